"""Each field of a line goes through edit, history, undo, backup, every export and its import."""

import csv

import pytest

import fmea_graph
from fmea_graph import InputError
from fmea_graph.model.fields import FIELDS
from fmea_graph.model.values import LineValues

PLAIN = [field for field in FIELDS.values() if field.holds.kind != "parts"]


def sample(field):
    """A value that it may hold, and that its neighbours do not have."""
    holds, number = field.holds, list(FIELDS).index(field.name)
    if field.name == "ap":
        return "M"
    if holds.choices:
        return holds.choices[-1]
    figures = {"rating": 2 + number % 8, "number": (number + 1) / 128}
    return figures.get(holds.kind, f"Text {number}")


def details(project):
    (line,) = project.lines(details=True).to_dict("records")
    return {field.name: line[{"label": "line"}.get(field.name, field.public)] for field in PLAIN}


@pytest.fixture
def pump(kb):
    kb.add_project("pump")
    kb.project().add_line("Leak", effect="Stall")
    return kb.project()


def test_the_declarations_and_the_record_name_the_same_fields():
    assert FIELDS.keys() == set(LineValues.__struct_fields__)
    for field in PLAIN:
        plain = {"rating": int, "number": float}.get(field.holds.kind, str)
        assert LineValues.__annotations__[field.name] in (plain, plain | None)
    assert len({field.title.casefold() for field in PLAIN}) == len(PLAIN)


def test_each_is_edited_logged_and_undone(pump):
    blank = details(pump)
    for field in PLAIN:
        edit = pump.set("line-1-1", **{field.public: sample(field)})
        assert details(pump) == blank | {field.name: sample(field)}
        (change,) = pump.log(top=1, details=True).to_dict("records")
        logged = {row["field"]: row["after"] for row in change["differences"]}
        assert (change["change"], logged[field.public]) == (edit.change, sample(field))
        pump.undo()
    assert details(pump) == blank


@pytest.mark.parametrize("ending", ["xlsx", "csv", "yaml", "xml", "jsonl"])
def test_each_survives_an_export_or_a_backup(kb, pump, tmp_path, ending):
    pump.set("line-1-1", **{field.public: sample(field) for field in PLAIN})
    file = tmp_path / f"pump.{ending}"
    with fmea_graph.connect(tmp_path / "other.db") as other:
        if ending == "jsonl":
            kb.backup(file)
            other.restore(file)
        else:
            other.import_files(pump.export(file))
        assert details(other.project()) == {field.name: sample(field) for field in PLAIN}


def test_each_has_a_column_whose_edits_are_imported(kb, pump, tmp_path):
    """But for the RPN and the AP, whose columns hold what we work out."""
    shown = [field for field in PLAIN if field.name not in ("rpn", "ap")]
    first = {"rating": 1, "number": 1.0}
    values = {f.public: first.get(f.holds.kind, (*f.holds.choices, f.title)[0]) for f in shown}
    pump.set("line-1-1", **values)
    with pump.export(tmp_path / "pump.csv").open(encoding="utf-8-sig", newline="") as file:
        header, row = csv.reader(file)
    for field in shown:
        row[header.index(field.title)] = sample(field)
    with (tmp_path / "pump.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header, row])
    kb.import_files(tmp_path / "pump.csv")
    found = details(pump) | {"severity": pump.lines()["severity"][0]}
    assert {f.name: found[f.name] for f in shown} == {f.name: sample(f) for f in shown}


@pytest.mark.parametrize("location", ["sqlite"], indirect=True)
@pytest.mark.parametrize("field", PLAIN, ids=lambda field: field.name)
def test_each_is_read_from_a_sheet_and_refuses_a_wrong_value(kb, tmp_path, field):
    def read(value):
        cells = {"mode": "Leak", "cause": "Wear", field.name: value}
        with (tmp_path / "pump.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([cells, cells.values()])
        units = {"failure_rate": "fpmh"} if field.name.endswith("failure_rate") else {}
        kb.import_files(tmp_path / "pump.csv", mapping={name: name for name in cells}, scales=units)

    read(sample(field))
    assert details(kb.project())[field.name] == sample(field)
    wrong = {"rating": 11, "number": "many", "choice": "Z"}.get(field.holds.kind)
    if wrong:
        with pytest.raises(InputError, match=f"{wrong}"):
            kb.project().set("line-1-1", **{field.public: wrong})
    if wrong and field.name != "rpn":
        with pytest.raises(InputError, match=f"{wrong}"):
            read(wrong)
