"""Follows "Adding things" in docs/architecture.md on a copy of the source.

The tests over every field and every kind must then pass for the new ones too.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent.parent
pytestmark = pytest.mark.long


@pytest.fixture
def source(tmp_path):
    for folder in ("fmea_graph", "importers", "cypher", "tests", "tools"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__py*"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    return tmp_path


def insert(file, before, text):
    content = file.read_text(encoding="utf-8")
    assert content.count(before) == 1
    file.write_text(content.replace(before, text + before), encoding="utf-8")


def run(source, *arguments):
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=source, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def passed(source, test, tests="not neo4j"):
    return run(source, "pytest", f"tests/model/{test}.py", "-rp", "-k", tests)


def test_a_field_takes_three_files(source):
    model = source / "fmea_graph" / "model"
    insert(model / "values.py", "    test_weight:", "    asil: str | None = None\n")
    declared = '    Field("asil", "ASIL", one_of("QM", "A", "B", "C", "D")),\n'
    insert(model / "fields.py", '    Field("test_weight"', declared)
    insert(source / "importers/languages/en.toml", "cpk = ", 'asil = ["asil"]\n')
    assert "[asil-sqlite]" in passed(source, "test_every_field")

    sheet = "Failure mode,Effect,S,ASIL\nLeak,Stall,8,qm\nCrack,Fire,10,D\n"
    (source / "pump.csv").write_text(sheet, encoding="utf-8")
    run(source, "fmea_graph", "import", "pump.csv")
    run(source, "fmea_graph", "set", "L2", "--asil", "c")
    lines = run(source, "fmea_graph", "lines", "--details", "--format", "json")
    assert '"asil": "QM"' in lines and '"asil": "C"' in lines


def test_a_kind_takes_three_files(source):
    model = source / "fmea_graph" / "model"
    insert(model / "ids.py", "    REMOVAL = ", "    GAUGE = 10\n")
    node = """class Gauge(Node, frozen=True):
    KIND = Kind.GAUGE

    item: int
    name: str
    unit: str | None = None
    guards: tuple[tuple[int, int], ...] = ()


"""
    insert(model / "nodes.py", "NODE_TYPES: ", node)
    insert(model / "kinds.py", "    Item,\n    Line,\n", "    Gauge,\n")
    insert(model / "kinds.py", "    BY_HAND = ", "    HAS_GAUGE = 15\n    GUARDS = 16\n")
    kind = """    NodeKind(
        Gauge,
        owner=Reference("item", Link.HAS_GAUGE, Item),
        links=(Reference("guards", Link.GUARDS, Line, carries="rating"),),
    ),
"""
    insert(model / "kinds.py", "    NodeKind(Removal", kind)
    assert passed(source, "test_every_kind").count("Gauge]") == 3


def test_a_command_takes_a_service_a_method_a_function_and_its_name(source):
    package = source / "fmea_graph"
    (package / "services" / "editing" / "stamping.py").write_text(
        """
from fmea_graph.services.common.edit import edit, finish
from fmea_graph.services.common.lookup import find_project

@edit("stamp")
def stamp(draft, name):
    draft.update(find_project(draft, name), header={"revision": "Stamped"})
    draft.summary = "Stamped it"
    return finish(draft)
""",
        encoding="utf-8",
    )
    method = """    def stamp(self, **how):
        from fmea_graph.services.editing.stamping import stamp

        return stamp(self._db, how, self.name)

"""
    insert(package / "api" / "editing.py", "    def add_function(", method)
    (package / "cli" / "editing" / "stamping.py").write_text(
        """
import click
from fmea_graph.cli.editing.options import edit_options
from fmea_graph.cli.options import open_project, project_option

@click.command("stamp")
@project_option
@edit_options
def stamp_command(project, how):
    return open_project(project).stamp(**how)
""",
        encoding="utf-8",
    )
    insert(
        package / "cli" / "root.py", '        "action": ', '        "stamp": "editing.stamping",\n'
    )

    run(source, "fmea_graph", "add", "project", "pump")
    assert '"change": 2' in run(source, "fmea_graph", "stamp", "-m", "Audit", "--format", "json")
    assert "Stamped" in run(source, "fmea_graph", "projects", "--format", "json")
