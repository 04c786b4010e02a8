"""Our CSV is what Python's own writer gives for the same guarded cells."""

import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from fmea_graph.model.exchange.csv_guard import guard
from fmea_graph.writing.csv_table import write_csv

TEXT = st.text("aé1 ,\"'=+-@\t\r\n", max_size=4)
CELL = st.one_of(TEXT, st.none(), st.integers(-2, 2), st.sampled_from([1.0, -0.5]))


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.tuples(TEXT, CELL), max_size=4), st.integers(1, 2))
def test_it_agrees_with_the_csv_module(rows, width):
    columns, *rows = [row[:width] for row in [("=a", "b,c"), *rows]]
    ours, theirs = io.StringIO(newline=""), io.StringIO(newline="")
    write_csv(ours, columns, rows)
    csv.writer(theirs).writerows(
        [guard(cell) if isinstance(cell, str) else cell for cell in row] for row in [columns, *rows]
    )
    assert ours.getvalue() == theirs.getvalue()


def test_equal_numbers_of_other_types_stay_apart_in_a_long_table():
    values = [1] * 3000 + [1.0] * 3000 + [True] * 3000
    ours = io.StringIO(newline="")
    write_csv(ours, ["n"], [[value] for value in values])
    assert ours.getvalue().split() == ["n", *["1"] * 3000, *["1.0"] * 3000, *["true"] * 3000]
