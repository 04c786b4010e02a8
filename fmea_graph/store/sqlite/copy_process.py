"""Runs a user's Cypher on a copy of the file's graph, in a process that can be stopped.

The process is `memory_copy.py`. It takes a `Request` as one line, says READY when the copy is
made, and ends with a `Reply`.
"""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import msgspec

from fmea_graph.model.errors import InputError, StoreError
from fmea_graph.model.table import Table
from fmea_graph.store.query import Query, faulty

READY = b"ready\n"


class Request(msgspec.Struct, frozen=True):
    path: str
    query: Query


class Reply(msgspec.Struct, frozen=True):
    table: Table | None = None
    input_error: str | None = None
    store_error: str | None = None


def query_a_copy(location: str, path: Path, query: Query) -> Table:
    if find_spec("grafeo") is None:
        raise InputError(
            f"{location} is a file, and Cypher on a file needs the query extra, under Python 3.12 "
            'or later: pip install "grafeo>=0.6,<0.7". On Neo4j it needs nothing more.'
        )
    reply = _ask(Request(str(path), query))
    if reply.store_error:
        raise StoreError(reply.store_error)
    if reply.table is None:
        raise InputError(str(reply.input_error))
    return reply.table


def _ask(request: Request) -> Reply:
    # -P keeps the user's current folder off the module path.
    command = [sys.executable, "-P", "-m", "fmea_graph.store.sqlite.memory_copy"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin and process.stdout
        try:
            process.stdin.write(msgspec.json.encode(request) + b"\n")
            process.stdin.flush()
            # It says no more until it has our go-ahead, so this buffers nothing of the reply.
            process.stdout.readline()
            answer, _ = process.communicate(b"\n", timeout=request.query.seconds)
            return msgspec.json.decode(answer, type=Reply)
        except subprocess.TimeoutExpired:
            raise request.query.too_slow() from None
        except (OSError, msgspec.DecodeError) as error:
            raise faulty("the engine ended without an answer, perhaps out of memory.") from error
        finally:
            process.kill()
