"""A kind of node that is only declared goes through the exports, and so does a field."""

import pytest

from fmea_graph import InputError
from fmea_graph.model.exchange import document
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Project, Source
from tests.model.test_adding_things import insert, run, source  # noqa: F401

NODES = """class Gauge(Node, frozen=True):
    KIND = Kind.GAUGE

    item: int
    name: str
    resolution: float | None = None
    guards: tuple[tuple[int, int], ...] = ()
    action: int | None = None


class Gate(Node, frozen=True):
    KIND = Kind.GATE

    name: str
    parent: int | None = None
    inputs: tuple[int, ...] = ()


"""
KINDS = """    NodeKind(
        Gauge,
        owner=Reference("item", Link.HAS_GAUGE, Item),
        links=(
            Reference("guards", Link.GUARDS, Line, carries="rating"),
            Reference("action", Link.ASKED_BY, Action),
        ),
    ),
    NodeKind(
        Gate,
        owner=Reference("parent", Link.HAS_GATE, Gate),
        links=(Reference("inputs", Link.READS, Gauge),),
    ),
"""


@pytest.mark.long
def test_invented_kinds_are_exported_and_imported(source, local):  # noqa: F811
    model = source / "fmea_graph" / "model"
    links = enumerate(["HAS_GAUGE", "GUARDS", "ASKED_BY", "HAS_GATE", "READS"], 90)
    insert(model / "ids.py", "    REMOVAL = ", "    GAUGE = 90\n    GATE = 91\n")
    insert(model / "nodes.py", "NODE_TYPES: ", NODES)
    insert(model / "kinds.py", "    Item,\n    Line,\n", "    Gate,\n    Gauge,\n")
    insert(model / "kinds.py", "    BY_HAND = ", "".join(f"    {n} = {at}\n" for at, n in links))
    insert(model / "kinds.py", "    NodeKind(Removal", KINDS)
    insert(model / "values.py", "    test_weight:", "    asil: str | None = None\n")
    insert(model / "fields.py", '    Field("test_weight"', '    Field("asil", "ASIL"),\n')
    scratch = f"--basetemp={source / 'scratch'}"
    tests = "tests/exchange/invented_kinds.py"
    run(source, "pytest", tests, "--tb=short", "-k", "not neo4j", scratch)

    # This source knows none of them. A CSV file holds lines only, so no gauge.
    for ending in ("xlsx", "csv", "xml", "yaml"):
        files = {f.stem[:-4]: f for f in source.glob(f"scratch/test_only*0/*-out.{ending}")}
        assert local.import_files(files["usual"], ending).changed
        for name in ("field",) if ending == "csv" else ("field", "pump"):
            with pytest.raises(InputError, match=r"format version 2.*Upgrade fmea-graph"):
                local.import_files(files[name], name)


@pytest.mark.parametrize(
    ("kind", "entry", "held_otherwise"),
    [
        (Project, document.Document, {"id", "baselines"}),
        (Source, document.SourceEntry, set()),
        (Item, document.PartEntry, {"id", "name", "parent", "kept"}),
        (Function, document.PartEntry, {"id", "name", "item", "kept"}),
        (Failure, document.FailureEntry, {"id", "name", "kind", "function", "stated_severity"}),
        (Line, document.LineEntry, {"first_row", "position", "published"}),
        (Action, document.ActionEntry, {"line"}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_an_entry_that_is_written_by_hand_has_every_stated_field(kind, entry, held_otherwise):
    """The others are in its `Ref` or its place in the document, or stay in the database."""
    stated = set(kind.__struct_fields__) - kind.DERIVED
    assert stated - set(entry.__struct_fields__) == held_otherwise
