"""Runs commands in processes of their own, for tests that stop or starve them."""

import csv
import subprocess
import sys
from contextlib import contextmanager

from msgspec.structs import replace

from fmea_graph.model.kinds import Link
from tests.store.graphs import everything

# It loads its modules before it says so, so that a signal falls in the work and not in the start.
_PROGRAM = """
import signal, sys
from fmea_graph.cli import main
main.get_command(None, sys.argv[3])
import fmea_graph.services.importing.worksheets
if "://" in sys.argv[2]:
    import fmea_graph.store.neo4j
signal.signal(signal.SIGINT, signal.default_int_handler)
{prelude}
print(flush=True)
main()
"""


@contextmanager
def started(location, *arguments, prelude=""):
    """A running `fmea` command, which has done nothing yet."""
    program = _PROGRAM.format(prelude=prelude)
    command = [sys.executable, "-B", "-c", program, "--db", location, *map(str, arguments)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, encoding="utf-8") as process:
        try:
            assert process.stdout.readline() == "\n", process.stderr.read()
            yield process
        finally:
            process.kill()


def worksheet(path, lines, occurrence=3):
    """Every line has a cause of its own, and all have the one effect "Stall", of severity 9."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["No", "Item", "Failure mode", "Effect", "S", "Cause", "O", "D"])
        for n in range(lines):
            texts = [f"A{n}", f"Part {n // 20}", f"Mode {n // 4}", "Stall"]
            writer.writerow([*texts, 9, f"Cause {n}", occurrence, 4])
    return path


def state(store):
    """All that the store holds, its links included, but for the time of each change."""
    with store.read() as reader:
        nodes, changes, past = everything(store)
        node_ids = [node.id for node in nodes]
        links = [[node.id for node in reader.linking_to([link], node_ids)] for link in Link]
    return nodes, [replace(change, time="") for change in changes], past, links


def put_back(store, saved):
    with store.write() as writer:
        writer.clear()
        writer.load(*saved[:3])
