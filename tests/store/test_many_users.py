"""Eight writers at once, each a process of its own, with readers looking on."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

import fmea_graph
from fmea_graph import ConflictError
from fmea_graph.model.nodes import Failure, Line
from tests.store.graphs import everything
from tests.store.processes import worksheet

WRITERS = 8

_WRITER = """
import sys, fmea_graph
location, number = sys.argv[1], int(sys.argv[2])
with fmea_graph.connect(location, author=f"writer {number}") as kb:
    kb.revision
    print(flush=True)
    sys.stdin.readline()
"""


def run_together(location, work, *arguments):
    """Runs `work` in all writers, which start at the same moment."""
    program, pipe = f"{_WRITER}    {work}\n", subprocess.PIPE
    with ExitStack() as stack:
        writers = []
        for number in range(WRITERS):
            command = [sys.executable, "-c", program, location, str(number), *map(str, arguments)]
            writers.append(stack.enter_context(subprocess.Popen(command, stdin=pipe, stdout=pipe)))
            stack.callback(writers[-1].kill)
        for writer in writers:
            writer.stdout.readline()
        for writer in writers:
            writer.stdin.close()
        assert [writer.wait(300) for writer in writers] == [0] * WRITERS


@pytest.mark.long
def test_eight_first_imports_into_a_new_database(kb, location, tmp_path):
    sheet = worksheet(tmp_path / "pump.csv", 20)
    run_together(location, "kb.import_files(sys.argv[3], project=f'p{number}')", sheet)
    projects = kb.projects()
    assert sorted(projects.name) == [f"p{number}" for number in range(WRITERS)]
    assert set(projects.lines) == {20} and kb.revision == WRITERS


@pytest.mark.long
def test_edits_of_different_things_all_land_with_the_right_severities(
    kb, store, location, tmp_path
):
    # Each writer has an effect of its own, and the line "Base" inherits the worst of the eight.
    upper = [f"U{n},Mode {n},Effect {n},10,Shared fault,1,1" for n in range(WRITERS)]
    header = "No,Failure mode,Effect,S,Cause,O,D"
    (tmp_path / "upper.csv").write_text("\n".join([header, *upper]), encoding="utf-8")
    (tmp_path / "lower.csv").write_text(f"{header}\nBase,Shared fault,,,Rust,2,2", encoding="utf-8")
    kb.import_files([tmp_path / "upper.csv", tmp_path / "lower.csv"], project="pump")

    work = "kb.project().impact(f'Effect {number}', severity=s, apply=True)"
    run_together(location, f"[{work} for s in (9, 8, [3, 7, 2, 5, 1, 6, 4, 2][number])]")
    assert list(kb.project().lines().severity) == [3, 7, 2, 5, 1, 6, 4, 2, 7]
    changes = everything(store)[1]
    assert [change.number for change in changes] == list(range(1, 2 + 3 * WRITERS))
    assert sorted(c.user for c in changes[1:]) == sorted(
        3 * [f"writer {n}" for n in range(WRITERS)]
    )


def test_of_conflicting_edits_one_lands_and_the_others_are_told(kb, sensor, location):
    seen, together = kb.revision, threading.Barrier(WRITERS)

    def rate(occurrence):
        with fmea_graph.connect(location) as own:
            project = own.project()
            together.wait(60)
            try:
                project.impact("DL3", occurrence=occurrence, apply=True, based_on=seen)
            except ConflictError as error:
                assert "occurrence changed since you read it" in str(error)
                return None
            return occurrence

    with ThreadPoolExecutor(WRITERS) as pool:
        (landed,) = filter(None, pool.map(rate, range(3, 3 + WRITERS)))
    assert sensor.lines().set_index("line").occurrence["DL3"] == landed
    assert kb.revision == seen + 1


@pytest.mark.long
def test_readers_never_see_half_a_change(kb, store, location, tmp_path):
    kb.import_files(worksheet(tmp_path / "pump.csv", 200), project="pump")
    done = threading.Event()

    def look():
        revisions = set()
        while not done.wait(0.01):
            with store.read() as reader:
                first = reader.revision()
                nodes = [*reader.all(1, Line), *reader.all(1, Failure)]
                assert len({node.severity for node in nodes}) == 1
                assert reader.revision() == first
                revisions.add(first)
        return revisions

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(look) for _ in range(3)]
        try:
            work = "kb.project().impact('Stall', severity=s, apply=True)"
            run_together(location, f"[{work} for s in (number + 1, 10)]")
        finally:
            done.set()
    assert len(set().union(*(reader.result() for reader in readers))) > 2


def test_neo4j_passwords_stay_out_of_messages_history_and_backups(neo4j_server, tmp_path):
    secret = neo4j_server.password
    location = neo4j_server.uri.replace("://", f"://{neo4j_server.username}:{secret}@")

    def fmea(*arguments):
        program = "from fmea_graph.cli import main; main()"
        command = [sys.executable, "-c", program, "--db", location, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8")
        assert secret not in done.stdout + done.stderr
        return done

    assert fmea("projects").stderr == f"{neo4j_server.uri} has no projects yet.\n"
    assert fmea("import", worksheet(tmp_path / "pump.csv", 4), "-p", "pump").returncode == 0
    assert fmea("query", "MATCH (n:Unknown) RETURN n.unknown").stderr == "No rows.\n"
    assert fmea("backup", tmp_path / "pump.jsonl").returncode == 0
    assert neo4j_server.uri in fmea("restore", tmp_path / "pump.jsonl").stderr
    assert secret not in (tmp_path / "pump.jsonl").read_text(encoding="utf-8")
    assert secret not in str(neo4j_server.run("MATCH (n) RETURN n"))
    with fmea_graph.connect(location) as kb, pytest.raises(fmea_graph.NotFoundError) as caught:
        kb.project(repr(kb))
    assert secret not in str(caught.value)
