"""Servers that are down, mute or unwilling: one clear message each, and never the password."""

import socket
import traceback
from contextlib import closing
from urllib.parse import quote

import pytest

from fmea_graph.model.errors import StoreError
from fmea_graph.store import open_store
from fmea_graph.store.neo4j import connection
from tests.store.graphs import everything, pump, write

SECRET = "p@ss/w#rd:42"


def refusal(location, **login):
    """The message. Nothing that a traceback would show may hold the password."""
    with pytest.raises(StoreError) as caught, closing(open_store(location, **login)) as store:
        everything(store)
    assert "w#rd" not in "".join(traceback.format_exception(caught.value))
    return str(caught.value)


@pytest.fixture
def own_port():
    """A loopback port that is ours, and takes no connection until it listens."""
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        yield bound


@pytest.mark.parametrize("scheme", ["bolt", "neo4j", "bolt+s", "neo4j+s"])
def test_a_server_that_is_down(own_port, scheme):
    place = f"127.0.0.1:{own_port.getsockname()[1]}"
    message = refusal(f"{scheme}://neo4j:{SECRET}@{place}")
    assert message.startswith(f"Cannot reach Neo4j at {scheme}://{place}.")


@pytest.mark.parametrize("scheme", ["bolt", "bolt+s"])
def test_a_server_that_never_answers(own_port, monkeypatch, scheme):
    monkeypatch.setattr(connection, "LOGIN_SECONDS", 0.5)
    own_port.listen()
    assert "Cannot reach Neo4j" in refusal(f"{scheme}://127.0.0.1:{own_port.getsockname()[1]}")


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("http://neo4j:{secret}@127.0.0.1:{port}", "starts with bolt:// or neo4j://"),
        ("bolt://", "no usable host or port"),
        ("bolt://neo4j:{secret}@127.0.0.1:port", "no usable host or port"),
        ("bolt://127.0.0.1:{port}/plant", "NEO4J_DATABASE"),
        ("bolt://127.0.0.1:{port}?password=w#rd", "takes nothing after"),
    ],
)
def test_an_address_that_cannot_be_one(own_port, address, message):
    assert message in refusal(address.format(secret=SECRET, port=own_port.getsockname()[1]))


def test_neo4j_with_a_wrong_password_or_none(neo4j_server, monkeypatch):
    # Not the real user: three failures in a row would lock that one out for some seconds.
    assert "NEO4J_PASSWORD" in refusal(neo4j_server.uri, username="nobody", password=SECRET)
    monkeypatch.delenv("NEO4J_PASSWORD")
    assert "NEO4J_PASSWORD" in refusal(neo4j_server.uri)


def test_neo4j_without_that_database(neo4j_server):
    assert "no such database" in refusal(neo4j_server.uri, database="missing")


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_neo4j_takes_the_login_from_the_address(neo4j_server, monkeypatch, scheme):
    monkeypatch.delenv("NEO4J_PASSWORD")
    place = neo4j_server.uri.partition("://")[2]
    login = f"{neo4j_server.username}:{quote(neo4j_server.password, safe='')}"
    with closing(open_store(f"{scheme}://{login}@{place}")) as store:
        write(store, pump())
        assert everything(store)[0] == pump()
        assert store.location == f"{scheme}://{place}"
