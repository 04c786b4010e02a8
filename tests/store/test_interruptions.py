"""Whatever stops a write, the database holds all of the change or none of it."""

import signal
import sys
import time
from pathlib import Path
from random import Random

import pytest

from tests.store.processes import put_back, started, state, worksheet

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")
on_a_file = pytest.mark.parametrize("location", ["sqlite"], indirect=True)

LINES = 300
PROJECTS = (1, 2, 3)
EDIT = ["set", "Stall", "--severity", "4", "-p", "pump"]


@pytest.fixture
def pump(kb, tmp_path):
    kb.import_files(worksheet(tmp_path / "pump.csv", LINES), project="pump")


def an_import(fmea, folder):
    return ["import", worksheet(folder / "pump.csv", 2 * LINES, occurrence=5), "-p", "pump"]


def an_edit(fmea, folder):
    return EDIT


def a_catalogue_update(fmea, folder):
    assert fmea("catalog", "publish", "seals", "--from", "pump").exit_code == 0
    assert fmea("catalog", "use", "seals", "-p", "fan").exit_code == 0
    assert fmea("set", "Stall", "--severity", "4", "-p", "seals").exit_code == 0
    return ["catalog", "update", "-p", "fan"]


def a_restore(fmea, folder):
    assert fmea("backup", folder / "pump.jsonl").exit_code == fmea(*EDIT).exit_code == 0
    return ["restore", folder / "pump.jsonl", "--overwrite"]


WRITES = [an_import, an_edit, a_catalogue_update, a_restore]


@pytest.mark.long
@pytest.mark.parametrize("prepare", WRITES)
def test_killed_or_interrupted_at_random_moments(pump, fmea, store, location, tmp_path, prepare):
    command = prepare(fmea, tmp_path)
    before = state(store)
    for _ in range(2):  # A server's first run is much slower than its later ones.
        put_back(store, before)
        with started(location, *command) as process:
            start = time.monotonic()
            assert process.communicate() and process.returncode == 0
            seconds = time.monotonic() - start
    after = state(store)
    assert after != before

    random, turns, now = Random(0), 9, after
    for turn in range(turns):
        if now != before:
            put_back(store, before)
        stop = signal.SIGINT if turn % 3 == 1 else signal.SIGKILL
        with started(location, *command) as process:
            time.sleep(seconds * (turn + random.random()) / turns)
            process.send_signal(stop)
            _, errors = process.communicate(timeout=60)
        # A commit under way ends first, and no lock may be left behind.
        with store.write(first=PROJECTS):
            now = state(store)
        assert now in (before, after)
        assert "fmea_graph" not in errors, errors


def dying_after_apply(how):
    return f"""
import os
from fmea_graph.store.neo4j.writer import Neo4jWriter
from fmea_graph.store.sqlite.transaction import Transaction
def dying(apply):
    return lambda self, changes: (apply(self, changes), signal.raise_signal(signal.{how}))
Neo4jWriter.apply, Transaction.apply = dying(Neo4jWriter.apply), dying(Transaction.apply)
"""


@pytest.mark.parametrize(("how", "status"), [("SIGKILL", -9), ("SIGINT", 1)])
def test_stopped_when_all_is_written_but_not_committed(pump, store, location, how, status):
    before = state(store)
    with started(location, *EDIT, prelude=dying_after_apply(how)) as process:
        _, errors = process.communicate()
    assert process.returncode == status and "Traceback" not in errors
    with store.write(first=PROJECTS):
        assert state(store) == before


def test_a_wait_for_another_writer_is_announced_and_ends_with_ctrl_c(pump, store, location):
    before = state(store)
    with store.write(first=PROJECTS), started(location, *EDIT) as process:
        assert process.stderr.readline().startswith("Waiting for other work on")
        process.send_signal(signal.SIGINT)
        assert process.stderr.read().split()[-1] == "Aborted!"
    with store.write(first=PROJECTS):
        assert state(store) == before


def no_room_beyond(size):
    """To the process, the disk is full when a file reaches this size."""
    return f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


@on_a_file
@pytest.mark.parametrize("share", [0.01, 0.5, 1.0, 1.3])
def test_a_full_disk(pump, fmea, store, location, tmp_path, share):
    before, limit = state(store), int(share * Path(location).stat().st_size)
    with started(location, *an_import(fmea, tmp_path), prelude=no_room_beyond(limit)) as process:
        _, errors = process.communicate()
    assert process.returncode == 1 and "disk is full" in errors and "Traceback" not in errors
    assert state(store) == before


@on_a_file
def test_killed_with_the_file_half_rewritten(pump, fmea, store, location, tmp_path):
    before, content = state(store), Path(location).read_bytes()
    prelude = no_room_beyond(len(content) + 10_000)
    prelude += "; resource.setrlimit(resource.RLIMIT_CORE, (0, 0))"
    prelude += "; signal.signal(signal.SIGXFSZ, signal.SIG_DFL)"
    with started(location, *an_import(fmea, tmp_path), prelude=prelude) as process:
        process.communicate()
    assert process.returncode == -signal.SIGXFSZ
    assert Path(location).read_bytes()[: len(content)] != content
    assert state(store) == before


@pytest.mark.parametrize("command", [["backup", "--overwrite"], ["lines", "-o"]], ids=str)
def test_a_full_disk_leaves_the_older_output(pump, location, tmp_path_factory, command):
    output = tmp_path_factory.mktemp("output") / "pump.json"
    output.write_text("older", encoding="utf-8")
    with started(location, *command, output, prelude=no_room_beyond(20_000)) as process:
        _, errors = process.communicate()
    assert process.returncode == 1 and "Cannot write" in errors and "Traceback" not in errors
    assert [path.read_text(encoding="utf-8") for path in output.parent.iterdir()] == ["older"]
