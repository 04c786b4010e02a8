"""Nothing that we write takes the place of a database, an original or a read-only file."""

import os
import sqlite3
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import fmea_graph
from fmea_graph import InputError
from fmea_graph.model.files import replacing
from tests.files.samples import INFLUENCES, PUMP

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links, modes and devices")

# Each kind of file that a command writes: its ending, and the words before its name.
WRITERS = {
    "text": (".tsv", "lines", "-o"),
    "table": (".csv", "rank", "-o"),
    "edit": (".json", "set", "A", "--occurrence", "9", "-o"),
    "workbook": (".xlsx", "export", "-o"),
    "yaml": (".yaml", "export", "-o"),
    "report": (".html", "report", "--without", "analyses", "--without", "risks", "-o"),
    "chart": (".svg", "matrix", "-o"),
    "diagram": (".png", "trace", "up", "Wear", "-o"),
    "profile": (".toml", "profile", "show", "-o"),
    "form": (".toml", "import", "pump.csv", "--save-form"),
    "backup": (".jsonl", "backup", "--overwrite"),
}


@pytest.fixture(params=WRITERS)
def writer(request, pump):
    """A file that the command can write, and the command."""
    ending, *words = WRITERS[request.param]
    return Path(f"out{ending}"), words


def contents():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def refused(fmea, *words):
    """The message, of a command that failed and changed no file."""
    before = contents()
    result = fmea(*words)
    assert (result.exit_code, contents()) == (1, before)
    return result.stderr


def other_database(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE parts (name)")


def test_any_database_is_known_by_its_content(fmea, writer):
    target, words = writer
    other_database(target)
    assert f"Cannot write {target}: it is a database" in refused(fmea, *words, target)


@posix
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_the_database_behind_a_link(fmea, writer, location, link):
    target, words = writer
    link(target, location)
    assert "it is the database itself" in refused(fmea, *words, target)


def test_the_database_and_its_journal_by_name(fmea, pump):
    assert "the database itself" in refused(fmea, "lines", "-o", "plant.sqlite")
    other_database("theirs")
    for journal in ("plant.sqlite-journal", "theirs-journal", "theirs-wal"):
        assert "journal" in refused(fmea, "lines", "-o", journal)
    assert fmea("lines", "-o", "my-journal").exit_code == 0


def test_a_journal_by_its_content(fmea, pump):
    other_database("theirs")
    with closing(sqlite3.connect("theirs")) as connection:
        connection.execute("PRAGMA synchronous = OFF")  # So the header is written at once.
        connection.execute("INSERT INTO parts VALUES ('seal')")
        Path("rescued").write_bytes(Path("theirs-journal").read_bytes())
    assert "journal" in refused(fmea, "lines", "-o", "rescued")


def test_a_database_that_the_same_command_would_create(fmea):
    assert "the database itself" in refused(fmea, "add", "project", "p", "-o", "plant.sqlite")


def test_overwrite_gives_up_no_database(fmea, pump):
    other_database("out.csv")
    assert "it is a database" in refused(fmea, "export", "-o", "out.csv", "--overwrite")


def test_a_read_only_file(fmea, writer):
    target, words = writer
    target.write_text("released", encoding="utf-8")
    target.chmod(0o444)
    assert "it is read-only" in refused(fmea, *words, target)


@posix
def test_a_link_is_written_through_and_its_file_keeps_its_mode(fmea, writer):
    target, words = writer
    Path("shared").mkdir()
    real = "shared" / target
    real.write_text("older", encoding="utf-8")
    real.chmod(0o640)
    target.symlink_to(real)
    assert fmea(*words, target).exit_code == 0
    assert target.is_symlink() and real.read_bytes() != b"older"
    assert (stat.S_IMODE(real.stat().st_mode), list(real.parent.iterdir())) == (0o640, [real])


@posix
def test_the_scratch_file_is_no_more_open_than_the_older_one(tmp_path):
    target = tmp_path / "secret.jsonl"
    target.touch(0o600)
    with replacing(target) as scratch:
        assert stat.S_IMODE(scratch.stat().st_mode) == 0o600
    assert stat.S_IMODE(target.stat().st_mode) == 0o600


@posix
def test_a_new_file_has_the_usual_mode_and_may_have_the_longest_name(fmea, pump):
    target = Path("x" * 251 + ".csv")
    assert fmea("lines", "-o", target).exit_code == 0
    assert target.stat().st_mode == pump.stat().st_mode


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="needs root")
def test_owner_and_group_stay(fmea, pump):
    Path("out.csv").touch()
    os.chown("out.csv", 1234, 5678)
    assert fmea("lines", "-o", "out.csv").exit_code == 0
    status = Path("out.csv").stat()
    assert (status.st_uid, status.st_gid, status.st_size > 0) == (1234, 5678, True)


@pytest.mark.parametrize("name", ["mine.tsv", "mine.txt", "mine.md", "mine.html", "mine"])
def test_an_original_of_any_ending(fmea, name):
    head, *rows = (f"|{row.replace(',', '|')}|" for row in PUMP.splitlines())
    markdown = "\n".join([head, "|---" * 8 + "|", *rows])
    Path(name).write_text(markdown if name.endswith(".md") else PUMP, encoding="utf-8")
    assert fmea("import", name, "-p", "pump").exit_code == 0
    command = "report" if name.endswith(".html") else "lines"
    assert f"'pump' was imported from a file named {name}" in refused(fmea, command, "-o", name)
    assert "was imported" in refused(fmea, "backup", name, "--overwrite")


@posix
def test_an_original_behind_a_link(fmea, pump):
    Path("link.csv").symlink_to(pump)
    Path("twin.csv").hardlink_to(pump)
    for name in ("link.csv", "twin.csv"):
        assert "was imported" in refused(fmea, "lines", "-o", name)


def test_an_original_that_came_after_the_baseline(fmea, pump):
    fmea("baseline", "A")
    Path("later.csv").write_text(PUMP.replace("Leaks", "Tears"), encoding="utf-8")
    fmea("import", "later.csv", "-p", "later")
    words = ("export", "-p", "pump", "--baseline", "A", "-o", "later.csv")
    assert "'later' was imported" in refused(fmea, *words)


def test_matrices(fmea, pump, examples):
    Path("team.csv").write_text(INFLUENCES, encoding="utf-8")
    assert "this command reads it" in refused(fmea, "dematel", "team.csv", "-o", "team.csv")
    assert fmea("influence", "import", "team.csv").exit_code == 0
    Path("door.csv").write_bytes((examples / "sliding-door-matrix.csv").read_bytes())
    assert fmea("design", "import", "door.csv").exit_code == 0
    for change, name in ((2, "team.csv"), (3, "door.csv")):
        for command in ("lines", "export"):
            assert f"Change {change} read a file named {name}" in refused(fmea, command, "-o", name)


def test_a_file_that_is_being_imported(fmea):
    Path("new.csv").write_text(PUMP, encoding="utf-8")
    assert "this command reads it" in refused(fmea, "import", "new.csv", "-o", "./new.csv")


def test_yaml_that_came_back_is_replaced_only_by_an_export(fmea, pump):
    kept = Path("pump.yaml")
    fmea("export", "-o", kept)
    kept.write_bytes(kept.read_bytes().replace(b"Wear", b"Heat"))
    assert fmea("import", kept).exit_code == 0
    assert "Change 2 read" in refused(fmea, "lines", "-o", kept)
    fmea("set", "A", "--cause", "Dirt")
    assert fmea("export", "-o", kept).exit_code == 0 and b"Dirt" in kept.read_bytes()


def test_a_worksheet_that_came_back_is_no_original(fmea, pump):
    sent = Path("sent.csv")
    fmea("export", "-o", sent)
    sent.write_bytes(sent.read_bytes().replace(b",Wear,", b",Heat,"))
    assert "1 changed" in fmea("import", sent).stderr
    assert [fmea(command, "-o", sent).exit_code for command in ("export", "lines")] == [0, 0]


def test_profiles_and_forms_are_replaced_only_by_their_like(fmea, pump):
    show = ("profile", "show", "process", "-o", "ours.toml")
    save = ("import", pump, "-p", "new", "--save-form")
    assert fmea(*show).exit_code == fmea("profile", "set", "ours.toml").exit_code == 0
    assert fmea("import", pump, "--save-form", "form.toml").exit_code == 0
    assert fmea(*save, "form.toml", "--form", "form.toml").exit_code == 0
    for name in ("ours.toml", "form.toml"):
        assert f"read a file named {name}" in refused(fmea, "lines", "-p", "new", "-o", name)
    assert "read a file named ours.toml" in refused(fmea, *save, "ours.toml")
    assert fmea(*show).exit_code == fmea(*save, "form.toml").exit_code == 0


@posix
def test_pictures_from_python(kb, pump):
    project = kb.project()
    other_database("db.svg")
    Path("link.svg").symlink_to(pump)
    before = contents()
    for name, cause in (("db.svg", "it is a database"), ("link.svg", "a file of another kind")):
        with pytest.raises(InputError, match=cause):
            fmea_graph.chart(project.matrix(), name)
        with pytest.raises(InputError, match=cause):
            project.trace_up("Wear").draw(name)
    assert contents() == before


@posix
def test_a_pipe_is_written_to(fmea, pump):
    os.mkfifo("pipe")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(Path("pipe").read_text, encoding="utf-8")
        assert fmea("backup", "pipe").exit_code == 0
    assert "Fatigue" in received.result() and Path("pipe").is_fifo()


@posix
def test_standard_output_by_name(process, pump):
    """Through a link of our own, so that a fault replaces that and no file of the system."""
    Path("out").symlink_to("/dev/stdout")
    assert "Fatigue" in process("lines", "-o", "out").stdout
    Path("log").write_text("earlier\n", encoding="utf-8")
    with Path("log").open("a") as log:
        assert process("lines", "-o", "out", stdout=log).returncode == 0
    text = Path("log").read_text(encoding="utf-8")
    assert text.startswith("earlier\n") and "Fatigue" in text
