"""The three-way merge that sheets, exports and catalogues share."""

import pytest

from fmea_graph.model.merge import merge

BASE = {"neither": 1, "ours": 1, "theirs": 1, "cleared": 1, "alike": 1, "both": 1, "earlier": 1}
OURS = BASE | {"ours": 2, "alike": 2, "both": 2, "earlier": 2}
THEIRS = BASE | {"theirs": 3, "cleared": None, "alike": 2, "both": 3, "new": 3}
UNCONTESTED = {"theirs": 3, "cleared": None, "new": 3}


@pytest.mark.parametrize(
    ("prefer", "won", "kept", "conflicts"),
    [
        (None, {}, [], ["earlier", "both"]),
        ("ours", {}, ["earlier", "both"], []),
        ("theirs", {"earlier": 1, "both": 3}, [], []),
    ],
)
def test_a_preferred_side_decides_only_what_both_changed(prefer, won, kept, conflicts):
    result = merge(BASE, OURS, THEIRS, prefer, unresolved=["earlier", "alike"])
    assert (result.taken, result.kept, result.conflicts) == (UNCONTESTED | won, kept, conflicts)
