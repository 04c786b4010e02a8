"""From format 1 to today's, and the refusal on the way back, against the first release itself."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import openpyxl
import pytest

import fmea_graph
from fmea_graph.api.knowledge_base import connect_plain
from fmea_graph.model.changes import Change
from fmea_graph.store import open_store
from fmea_graph.store.base import FORMAT_VERSION
from fmea_graph.store.sqlite import database as sqlite_database
from tests.exchange.support import rewrite
from tests.store.processes import started, worksheet
from tests.support.neo4j_servers import unavailable
from tools import releases

FORMAT_1 = Path(__file__).with_name("format-1")
REFUSAL = f"has format version {FORMAT_VERSION}, and this fmea-graph reads up to 1."
on_a_file = pytest.mark.parametrize("location", ["sqlite"], indirect=True)


@pytest.fixture
def first(location, tmp_path):
    """Runs a command of the first release. It must succeed, unless `fails`."""
    try:
        program = releases.fmea_of(releases.installed(releases.FIRST))
    except releases.ReleaseError as error:
        unavailable(str(error))

    def run(*arguments, db=location, fails=False):
        command = [*program, "--db", *map(str, [db, *arguments])]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path)
        assert done.returncode == fails and "Traceback" not in done.stderr, done.stderr
        return " ".join(done.stderr.split()) if fails else done.stdout

    return run


@pytest.fixture
def stored(first):
    """The first release has put its 28 changes into the database."""
    first("restore", FORMAT_1 / "backup.jsonl")


@pytest.fixture
def raw(location, request):
    """Gives all that is stored, as it is stored."""
    if "://" not in location:
        folder = Path(location).parent
        return lambda: {file.name: file.read_bytes() for file in folder.iterdir()}
    run = request.getfixturevalue("neo4j_server").run
    return lambda: [
        run("MATCH (n) RETURN labels(n), n ORDER BY elementId(n)"),
        run("MATCH (a)-[r]->(b) RETURN a.uid, type(r), b.uid ORDER BY elementId(r)"),
    ]


def format_of(location):
    with closing(open_store(location)) as store, store.read() as reader:
        return reader.format


def test_reading_changes_nothing(stored, fmea, first, raw, tmp_path):
    before = raw()
    for command in ("lines", "check", "log", "diff", "export -o abs.xlsx", "undo --dry-run"):
        assert "Error" not in fmea(*command.split(), "-p", "abs").stderr
    assert fmea("backup", "all.jsonl").exit_code == 0
    assert raw() == before
    # So a backup from before the upgrade is a way back.
    first("restore", "all.jsonl", db=tmp_path / "back.db")


def test_a_write_that_changes_nothing_or_is_refused_upgrades_nothing(stored, fmea, raw):
    before = raw()
    assert fmea("set", "DL3", "--occurrence", 6, "-p", "abs").exit_code == 0
    assert fmea("set", "DL3", "--occurrence", 11, "-p", "abs").exit_code == 1
    assert raw() == before


def test_the_first_write_upgrades_and_the_first_release_then_refuses(stored, fmea, first, location):
    questions = ["lines -p abs --details", "lines -p abs --baseline 1", "diff -p abs", "log -p abs"]
    answers = [json.loads(first(*asked.split(), "--format", "json")) for asked in questions]

    said = " ".join(fmea("add", "project", "new").stderr.split())
    assert f"Upgraded {location} from format 1 to format {FORMAT_VERSION}" in said
    assert "Upgraded" not in fmea("add", "project", "newer").stderr
    for asked, answer in zip(questions, answers, strict=True):
        assert json.loads(fmea(*asked.split(), "--format", "json").stdout) == answer

    assert fmea("backup", "all.jsonl").exit_code == 0
    for command in ("projects", "set DL3 --occurrence 2 -p abs"):
        assert REFUSAL in first(*command.split(), fails=True)
    assert REFUSAL in first("restore", "all.jsonl", db="other.db", fails=True)


def test_work_of_the_first_release_can_be_undone_and_goes_on(first, kb, tmp_path):
    sheet = worksheet(tmp_path / "pump.csv", 6)
    first("import", sheet, "-p", "pump")
    first("remove", "A2", "--yes")
    first("import", rewrite(sheet, "A0,", "N1,Part 0,Leak,Stall,9,Rust,2,2\nA0,"))
    pump = kb.project()

    def rows():
        return dict(pump.lines(details=True)[["line", "row"]].values.tolist())

    pump.remove("A4")
    kb.import_files(rewrite(sheet, "A1,", "N2,Part 0,Noise,Stall,9,Play,2,2\nA1,"))
    assert list(rows().items()) == [
        ("N1", 2),
        ("A0", 3),
        ("N2", 4),
        ("A1", 5),
        ("A3", 7),
        ("A5", 9),
    ]
    kb.undo(2)
    kb.import_files(sheet)
    assert list(rows()) == ["N1", "A0", "N2", "A1", "A2", "A3", "A5"]
    assert list(rows().values()) == [2, 3, 4, 5, 6, 7, 9]
    assert list(pump.at(1).lines(details=True)["row"]) == [2, 3, 4, 5, 6, 7]


def test_exports_of_the_first_release_come_back_as_edits(first, kb, tmp_path):
    first("import", worksheet(tmp_path / "pump.csv", 3), "-p", "pump")
    for ending in ("xlsx", "yaml"):
        first("export", "-o", f"sent.{ending}")
    # The first release takes one edit from the YAML, and today's must let the file take it back.
    first("import", rewrite(tmp_path / "sent.yaml", "occurrence: 3", "occurrence: 8"))
    kb.project().set("A2", detection=1)

    book = openpyxl.load_workbook(tmp_path / "sent.xlsx")
    (cell,) = (cell for row in book.worksheets[0] for cell in row if cell.value == "Cause 1")
    cell.value = "Worn seal"
    book.save(tmp_path / "sent.xlsx")
    kb.import_files(tmp_path / "sent.xlsx")
    kb.import_files(rewrite(tmp_path / "sent.yaml", "occurrence: 8", "occurrence: 3"))
    assert kb.project().lines()[["cause", "occurrence", "detection"]].values.tolist() == [
        ["Cause 0", 3, 4],
        ["Worn seal", 3, 4],
        ["Cause 2", 3, 1],
    ]


@pytest.mark.parametrize(
    ("summary", "files"),
    [
        ("Imported 20 lines from a.csv, b from c.xlsx", ("a.csv", "b from c.xlsx")),
        ("Imported 1 line from pump, rev. B.yaml", ("pump, rev. B.yaml",)),
        ("Imported 1 line from pump", ("pump",)),
        ("Stored the influences among 3 failures from m.xlsx [Sheet 1]", ("m.xlsx",)),
        (
            "Imported the links of 2 items to 1 function from a.csv; "
            "the links of 1 item to 1 function from b.csv",
            ("a.csv", "b.csv"),
        ),
        ("Set line A1: cause 'Dust from filter.pad'", ()),
    ],
)
def test_the_files_of_a_change_of_format_1(summary, files):
    assert Change(1, "", "Quality", "import", summary).files_read() == files


def test_the_files_of_a_change_are_stored(kb, store, tmp_path):
    kb.import_files([worksheet(tmp_path / name, 2) for name in ("a.b, c.csv", "d.csv")], "pump")
    with store.read() as reader:
        assert reader.changes()[0].files_read() == ("a.b, c.csv", "d.csv")


@on_a_file
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_file_leaves_a_copy_that_the_first_release_opens(fmea, first, location):
    database = Path(shutil.copyfile(FORMAT_1 / "fmea.db", location))
    database.chmod(0o640)
    taken, copy = (database.with_name(f"fmea.format-1{n}.db") for n in ("", "-2"))
    taken.write_text("Someone else's", encoding="utf-8")
    lines = first("lines", "-p", "abs", "--format", "csv")

    assert copy.name in fmea("remove", "DL3", "--yes", "-p", "abs").stderr.replace("\n", "")
    assert first("lines", "-p", "abs", "--format", "csv", db=copy) == lines
    assert copy.stat().st_mode == database.stat().st_mode
    assert taken.read_text(encoding="utf-8") == "Someone else's"
    assert set(database.parent.iterdir()) == {database, taken, copy}


_DYING = """
from fmea_graph.store.neo4j.connection import Transaction
from fmea_graph.store.sqlite.database import SqliteStore
die, patiently = lambda *_: signal.raise_signal(signal.SIGKILL), SqliteStore._patiently
SqliteStore._patiently = lambda *given: (die if given[-1] == "COMMIT" else patiently)(*given)
Transaction.commit = die
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_upgrade_that_is_killed_leaves_format_1(stored, first, location):
    with started(location, "remove", "DL3", "--yes", "-p", "abs", prelude=_DYING) as process:
        process.communicate()
    assert process.returncode == -9
    first("set", "DL3", "--occurrence", 7, "-p", "abs")
    assert format_of(location) == 1


@on_a_file
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits")
def test_without_room_for_the_copy_nothing_is_upgraded(location, raw):
    shutil.copyfile(FORMAT_1 / "fmea.db", location)
    before, limit = raw(), Path(location).stat().st_size - 5000
    prelude = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({limit}, {limit}))"
    with started(location, "remove", "DL3", "--yes", "-p", "abs", prelude=prelude) as process:
        _, errors = process.communicate()
    assert process.returncode == 1 and "must be copied before it is upgraded" in errors
    assert raw() == before


@on_a_file
def test_a_restore_over_a_file_of_format_1_upgrades_it(kb, location, tmp_path):
    with fmea_graph.connect(tmp_path / "new.db") as new:
        new.import_files(worksheet(tmp_path / "pump.csv", 2), "pump")
        new.project().remove("A1")
        new.backup(tmp_path / "new.jsonl")
    shutil.copyfile(FORMAT_1 / "fmea.db", location)
    kb.restore(tmp_path / "new.jsonl", overwrite=True)
    assert format_of(location) == FORMAT_VERSION
    with closing(sqlite3.connect(Path(location).with_name("fmea.format-1.db"))) as copy:
        assert copy.execute("SELECT count(*) FROM change").fetchone() == (28,)


@on_a_file
def test_an_upgrade_that_is_interrupted_while_it_waits_leaves_no_copy(location, raw, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    shutil.copyfile(FORMAT_1 / "fmea.db", location)
    before = raw()
    monkeypatch.setattr(sqlite_database, "PATIENCE_SECONDS", 0)
    with open_store(location).read() as reader, pytest.raises(KeyboardInterrupt):
        assert reader.revision() == 28
        connect_plain(location, notify=interrupt).add_project("new")
    assert raw() == before


@pytest.mark.parametrize("location", ["neo4j"], indirect=True)
def test_a_read_outlasts_the_upgrade_but_not_a_restore_by_the_first_release(
    stored, first, kb, store
):
    with store.read() as reader:
        first("restore", FORMAT_1 / "backup.jsonl", "--overwrite")
        with pytest.raises(fmea_graph.ConflictError, match="Try again"):
            reader.get([1])
    with store.read() as reader:
        kb.project("abs").set_project(name="renamed")
        assert reader.get([1])[1].name == "abs"


@pytest.mark.parametrize("location", ["neo4j"], indirect=True)
def test_an_upgraded_graph_is_the_one_that_a_restore_makes(stored, kb, neo4j_server, tmp_path):
    def graph():
        links = neo4j_server.run("MATCH (a)-[r]->(b) RETURN a.uid, type(r), b.uid")
        nodes = neo4j_server.run("MATCH (n) WHERE n.project > 0 RETURN n ORDER BY n.uid")
        for node in nodes:  # An upgrade rewrites no record, so it adds no checksums.
            node["n"].pop("checksum", None)
        return nodes, sorted(tuple(link.values()) for link in links)

    kb.project("abs").add_item("Harness")
    upgraded = graph()
    assert neo4j_server.run("MATCH (n:FmeaGraphGate) RETURN n") == []
    kb.backup(tmp_path / "all.jsonl")
    kb.restore(tmp_path / "all.jsonl", overwrite=True)
    assert graph() == upgraded
