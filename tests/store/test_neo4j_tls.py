"""Each way in which an address and a server can disagree about TLS has its own message."""

import shutil
import subprocess
from contextlib import closing

import pytest

from fmea_graph.store import open_store
from tests.store.graphs import everything, pump, write
from tests.store.test_neo4j_connection import refusal
from tests.support.neo4j_servers import own_server, unavailable

pytestmark = pytest.mark.parametrize("scheme", ["bolt", "neo4j"])


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """Self-signed, and for 127.0.0.1 only."""
    if shutil.which("openssl") is None:
        unavailable("openssl is not installed")
    folder = tmp_path_factory.mktemp("certificates")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout private.key -out public.crt -days 2 "
        "-subj /CN=plant -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="module")
def server(certificates):
    with own_server(certificates=certificates) as running:
        yield running


@pytest.mark.long
def test_neo4j_with_a_certificate_of_an_unknown_issuer(server, scheme):
    message = refusal(f"{scheme}+s://127.0.0.1:{server.port}", password=server.password)
    assert "certificate that cannot be trusted: self" in message
    advised = f"{scheme}+ssc://127.0.0.1:{server.port}"
    assert message.endswith(f"use {advised}.")
    with closing(open_store(advised, password=server.password)) as store:
        write(store, pump())
        assert everything(store)[0] == pump()


@pytest.mark.long
def test_neo4j_with_a_trusted_certificate_needs_its_host_name(
    server, certificates, scheme, monkeypatch
):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificates / "public.crt"))
    message = refusal(f"{scheme}+s://localhost:{server.port}", password=server.password)
    assert "certificate is not valid for 'localhost'" in message
    right = f"{scheme}+s://127.0.0.1:{server.port}"
    with closing(open_store(right, password=server.password)) as store:
        write(store, pump())
        assert everything(store)[0] == pump()


@pytest.mark.long
def test_neo4j_that_requires_tls(server, scheme):
    message = refusal(f"{scheme}://127.0.0.1:{server.port}", password=server.password)
    assert message.endswith(f"If it requires TLS, use {scheme}+s://127.0.0.1:{server.port}.")


@pytest.mark.parametrize("secure", ["+s", "+ssc"])
def test_neo4j_without_tls(neo4j_server, scheme, secure):
    given, _, place = neo4j_server.uri.partition("://")
    if "+" in given:
        pytest.skip("the test server has TLS")
    message = refusal(f"{scheme}{secure}://{place}")
    assert message.endswith(f"did not start TLS. If it has no TLS, use {scheme}://{place}.")
