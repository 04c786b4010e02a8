"""Every way to type a name holds the limit of 200 characters. Longer stored names still work."""

from pathlib import Path

import pytest

import fmea_graph
from fmea_graph.model.nodes import Project
from fmea_graph.services.graph.database import Database

SHEET = "No,Item,Failure mode,Effect,S,Cause,O,D\nA,{},Leaks,Oil loss,6,Wear,3,4\n"
LONG = "n" * 201
WAYS = [
    "add project NAME",
    "set project -p pump --name NAME",
    "set project -p pump --header NAME=x",
    "import pump.csv -p NAME",
    "profile set process -p NAME",
    "design import matrix.csv -p NAME",
    "catalog publish NAME --from pump",
    "catalog publish parts --from pump --item Seal --name NAME",
    "catalog use parts -p NAME",
    "catalog use parts -p pump --item Seal --name NAME",
    "catalog use parts -p pump --item Seal --parent NAME",
    "add item NAME -p pump",
    "set item Seal --name NAME -p pump",
    "set A --item NAME -p pump",
    "set A --label NAME -p pump",
    "baseline NAME -p pump",
    "action add A Test --owner NAME -p pump",
]


@pytest.fixture
def location(tmp_path):
    """No store has a part in this."""
    return str(tmp_path / "fmea.db")


@pytest.fixture
def pump(fmea, examples):
    Path("pump.csv").write_text(SHEET.format("Seal"), encoding="utf-8")
    Path("matrix.csv").write_bytes((examples / "sliding-door-matrix.csv").read_bytes())
    assert fmea("import", "pump.csv").exit_code == 0
    assert fmea("catalog", "publish", "parts", "--item", "Seal").exit_code == 0


@pytest.mark.parametrize("way", WAYS)
def test_200_characters_pass_and_201_do_not(fmea, pump, kb, way):
    result = fmea(*way.replace("NAME", LONG).split())
    assert "has 201 characters, and may have 200" in result.stderr
    assert (result.exit_code, kb.revision) == (1, 2)
    assert (fmea(*way.replace("NAME", LONG[1:]).split()).exit_code, kb.revision) == (0, 3)


def test_the_author(fmea):
    assert "author's name has 201" in fmea("add", "project", "p", env={"FMEA_AUTHOR": LONG}).stderr
    assert fmea("add", "project", "p", env={"FMEA_AUTHOR": LONG[1:]}).exit_code == 0


def test_a_project_that_is_named_after_its_file(fmea, kb):
    Path(f"{LONG}.csv").write_text(SHEET.format("Seal"), encoding="utf-8")
    assert fmea("import", f"{LONG}.csv").exit_code == 0
    assert kb.project().name == LONG[:200]


@pytest.mark.parametrize("copy", ["p.yaml", "p.xlsx", "p.csv", "p.xml", "backup.jsonl"])
def test_longer_names_that_are_stored(fmea, store, kb, copy):
    with Database(store).change("add", may_be_first=True) as draft:
        draft.put(Project(draft.new_id(0, Project), LONG))
    Path("pump.csv").write_text(SHEET.format(LONG), encoding="utf-8")
    kb.import_files("pump.csv", LONG)
    assert fmea("set", "project", "--name", LONG, "--kind", "process").exit_code == 0
    assert fmea("add", "item", f"{LONG} / Lip").exit_code == 0
    with fmea_graph.connect("other.db") as other:
        if copy == "backup.jsonl":
            kb.backup(copy)
            other.restore(copy)
        else:
            other.import_files(kb.project().export(copy))
        assert other.project(LONG).lines()["item"].tolist() == [LONG]
