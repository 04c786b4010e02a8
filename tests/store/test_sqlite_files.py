"""A file that is damaged, read-only, foreign or busy gets a clear message and is not touched."""

import os
import shutil
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path
from random import Random

import pytest

import fmea_graph
from fmea_graph import StoreError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.store import open_store
from fmea_graph.store.sqlite import database
from tests.store.graphs import ACTION, LINE, WEAR, everything, ladder, pump, write

NOBODY = 65534


@pytest.fixture
def path(tmp_path):
    write(open_store(tmp_path / "fmea.db"), ladder(levels=10, width=4))
    return tmp_path / "fmea.db"


def sql(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        for statement in statements:
            connection.execute(statement)


def assert_refused_and_untouched(path, message):
    before = path.read_bytes()
    with pytest.raises(StoreError, match=message):
        everything(open_store(path))
    with pytest.raises(StoreError, match=message):
        write(open_store(path), [Project(2, "fan")])
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("keep", [1, 50, 100, 4096, 10_000, -4096, -1])
def test_a_file_cut_short(path, keep):
    path.write_bytes(path.read_bytes()[:keep])
    assert_refused_and_untouched(path, "damaged or cut short|not an fmea-graph database")


@pytest.mark.parametrize(
    "content", [b"x", b"Item,Failure mode\n" * 500, b"PK\x03\x04" + bytes(5000)]
)
def test_a_file_of_another_kind(path, content):
    path.write_bytes(content)
    assert_refused_and_untouched(path, "is not an fmea-graph database")


@pytest.mark.parametrize("journal", ["DELETE", "WAL"])
def test_another_programs_database(path, journal):
    path.unlink()
    sql(path, f"PRAGMA journal_mode = {journal}", "CREATE TABLE node (id)")
    assert_refused_and_untouched(path, "is not an fmea-graph database")


def test_a_newer_format(path):
    sql(path, "PRAGMA user_version = 99")
    assert_refused_and_untouched(path, "has format version 99")


def test_a_changed_digit_is_not_read_as_a_rating(tmp_path):
    path = tmp_path / "fmea.db"
    write(open_store(path), pump())
    path.write_bytes(path.read_bytes().replace(b'"occurrence":3', b'"occurrence":2'))
    with pytest.raises(StoreError, match="damaged"):
        everything(open_store(path))


def test_random_damage_never_gets_into_a_backup(path, tmp_path):
    whole, random, refused = path.read_bytes(), Random(0), 0
    kb = fmea_graph.connect(path)
    kb.backup(tmp_path / "good")
    good = (tmp_path / "good").read_bytes().splitlines()[1:-1]
    for _ in range(300):
        at, noise = random.randrange(len(whole) - 512), random.randbytes(random.choice([1, 512]))
        path.write_bytes(whole[:at] + noise + whole[at + len(noise) :])
        try:
            kb.backup(tmp_path / "again", overwrite=True)
        except StoreError:
            refused += 1
        else:  # It fell on unused space, or on an index that a backup does not hold.
            assert (tmp_path / "again").read_bytes().splitlines()[1:-1] == good
    assert refused > 100


@contextmanager
def ordinary_user():
    """Root may write to anything."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root:
        os.seteuid(NOBODY)
    try:
        yield
    finally:
        if is_root:
            os.seteuid(0)


def test_a_read_only_file_can_be_read_and_no_more(path):
    expected = everything(open_store(path))
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copy(path, folder))
        Path(folder).chmod(0o777)
        copy.chmod(0o444)
        store = open_store(copy)
        with ordinary_user():
            assert everything(store) == expected
            with pytest.raises(StoreError, match="is read-only"):
                write(store, [Project(2, "fan")])
        assert copy.read_bytes() == path.read_bytes()


def test_places_that_cannot_hold_a_database(tmp_path):
    for use in (everything, lambda store: write(store, pump())):
        with pytest.raises(StoreError, match="is a folder"):
            use(open_store(tmp_path))
    with pytest.raises(StoreError, match="Check that its folder exists"):
        write(open_store(tmp_path / "missing" / "fmea.db"), pump())
    assert everything(open_store(tmp_path / "fmea.db")) == ([], [], [])
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["Prüfung 故障 #1 100%.db", "file;mode=ro&x.db"])
def test_any_file_name(tmp_path, name):
    write(open_store(tmp_path / name), pump())
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert everything(open_store(tmp_path / name))[0] == pump()


@pytest.mark.parametrize(
    ("folder", "service"),
    [
        ("OneDrive", "OneDrive"),
        ("OneDrive - Plant 2/Documents", "OneDrive"),
        ("CloudStorage/OneDrive-Personal", "OneDrive"),
        ("Dropbox (Personal)", "Dropbox"),
        ("Plant 2 Dropbox/Quality", "Dropbox"),
        ("Dropbox latch FMEA", None),
    ],
)
def test_a_database_made_in_a_synchronised_folder_warns_once(tmp_path, caplog, folder, service):
    (tmp_path / folder).mkdir(parents=True)
    for name in ("pump", "fan"):
        fmea_graph.connect(tmp_path / folder / "fmea.db").add_project(name)
    assert [f"in a {service} folder" in text for text in caplog.messages] == [True] * bool(service)


def test_a_file_that_another_program_keeps_locked(path, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0.2)
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StoreError, match="kept busy by another program"):
            everything(open_store(path))


def test_keyed_reads_search_an_index_and_scan_no_table(tmp_path):
    store = open_store(tmp_path / "fmea.db")
    write(store, pump())
    write(store, remove=[ACTION])
    statements = []
    with store.read() as reader:
        reader.connection.set_trace_callback(statements.append)
        reader.revision(), reader.last_id(0), reader.get([LINE]), reader.all(1, Line)
        reader.count(1, Line), reader.named(1, Failure, ["wear"]), reader.changes(1)
        reader.linking_to([Link.CAUSES], [WEAR]), reader.past_in(2), reader.past_of([ACTION], 1)
        reader.first_past_of([ACTION], 1)
        reader.reach([WEAR], "up"), reader.reach([LINE], "down")
        reader.connection.set_trace_callback(None)
        for statement in statements:
            plan = [row[3] for row in reader.connection.execute(f"EXPLAIN QUERY PLAN {statement}")]
            assert any(step.startswith("SEARCH") for step in plan), (statement, plan)
            assert all("json_each" in step for step in plan if "SCAN" in step), (statement, plan)
    assert len(statements) > 12


def test_damage_to_the_definitions_of_the_tables_is_told_in_words(path, tmp_path):
    whole, refused = path.read_bytes(), 0
    kb = fmea_graph.connect(path)
    for at in range(whole.index(b"CREATE"), 4096):
        path.write_bytes(whole[:at] + b"\x81" + whole[at + 1 :])
        try:
            kb.backup(tmp_path / "again", overwrite=True)
        except StoreError:
            refused += 1
    assert refused > 300
