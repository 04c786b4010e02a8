"""A Neo4j that fails in the middle of a write. These tests have a server of their own to stop."""

import socket
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

import fmea_graph
from fmea_graph import StoreError
from fmea_graph.model.nodes import Project
from fmea_graph.store import open_store
from tests.store import graphs
from tests.store.graphs import everything, write
from tests.store.processes import put_back, started, state, worksheet
from tests.support.neo4j_servers import own_server
from tools import neo4j_server

pytestmark = [pytest.mark.long, pytest.mark.xdist_group("outages")]

COMMIT = b"\x00\x02\xb0\x12\x00\x00"  # As Bolt sends it.


@pytest.fixture(scope="module")
def server():
    with own_server() as running:
        yield running


@pytest.fixture
def own_store(server, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", server.password)
    with closing(open_store(server.uri)) as store:
        put_back(store, ([], [], []))
        write(store, graphs.frame())
        yield store


def test_neo4j_killed_halfway(server, own_store, capfd):
    before = state(own_store)
    with pytest.raises(StoreError, match="Lost the connection"), own_store.write() as writer:
        writer.apply(graphs.change_set(writer, graphs.ladder(levels=20, width=4)))
        server.kill()
    with pytest.raises(StoreError, match="Cannot reach Neo4j"):
        everything(own_store)
    assert capfd.readouterr().err == ""

    server.start()
    assert state(own_store) == before
    assert write(own_store, [Project(2, "fan")]).change.number == 2


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's files")
def test_neo4j_with_a_full_disk(server, own_store, tmp_path):
    import resource

    before = state(own_store)
    log = max((server.home / "data/transactions/neo4j").glob("neostore.transaction.db.*"))
    room = log.stat().st_size + 100_000
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (room, room))
    sheet = worksheet(tmp_path / "fan.csv", 2000)
    with started(server.uri, "import", sheet, "-p", "fan") as process:
        _, errors = process.communicate(timeout=300)
    server.kill()
    server.start()
    assert process.returncode == 1 and "disk may be full" in errors and "Traceback" not in errors
    assert state(own_store) == before


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_read_only_database_is_read_and_backed_up(
    server, own_store, monkeypatch, tmp_path, scheme
):
    before = state(own_store)
    with monkeypatch.context() as patch:
        read_only = neo4j_server.SETTINGS + "server.databases.default_to_read_only=true\n"
        patch.setattr(neo4j_server, "SETTINGS", read_only)
        server.stop()
        server.start()
    try:
        with fmea_graph.connect(server.uri.replace("bolt", scheme)) as kb:
            assert kb.backup(tmp_path / "all.jsonl") == 1
            assert list(kb.query("MATCH (i:Item) RETURN i.name AS name")["name"]) == ["Seal"]
            with pytest.raises(StoreError, match="is read-only"):
                kb.project().add_item("Shaft")
    finally:
        server.stop()
        server.start()
    assert state(own_store) == before


def relay_until_commit(listener, port):
    """Passes one connection on to the server, and cuts it instead of answering a commit."""
    client, _ = listener.accept()
    committing = threading.Event()
    with client, socket.create_connection(("127.0.0.1", port)) as upstream:

        def forward():
            with suppress(OSError):
                while data := client.recv(65536):
                    if data.endswith(COMMIT):
                        committing.set()
                    upstream.sendall(data)

        threading.Thread(target=forward, daemon=True).start()
        while (data := upstream.recv(65536)) and not committing.is_set():
            client.sendall(data)
        client.shutdown(socket.SHUT_RDWR)


def test_neo4j_commit_without_an_answer_is_not_applied_twice(server, own_store):
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        listener.settimeout(60)
        pool.submit(relay_until_commit, listener, server.port)
        with (
            closing(open_store(f"bolt://127.0.0.1:{listener.getsockname()[1]}")) as relayed,
            pytest.raises(StoreError, match=r"while saving.*`fmea log` shows which"),
        ):
            write(relayed, [Project(2, "fan")])
    nodes, changes, _ = everything(own_store)
    assert (nodes[1].name, len(changes)) == ("fan", 2)
