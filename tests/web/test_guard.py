"""What the server refuses. Every request here goes to the test's own server on this machine."""

import http.client
import os
import select
import socket
import sys
from contextlib import closing

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from fmea_graph.cli import main
from fmea_graph.web.address import Address
from fmea_graph.web.guard import UPLOAD_BYTES

SECRET = "a long enough secret"
SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def status(server, path, headers=(), method="GET", body=None):
    with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=30)) as connection:
        connection.request(method, path, body, dict(headers))
        return connection.getresponse().status


def statuses(server, **headers):
    """Of a page, the websocket, and the polling that stands in for it."""
    return (
        status(server, "/", headers),
        status(server, f"{SOCKET}websocket", UPGRADE | headers),
        status(server, f"{SOCKET}polling", headers),
    )


def test_foreign_hosts_and_origins_are_refused(serve):
    server = serve()
    assert server.url.startswith("http://127.0.0.1:")
    assert statuses(server, Origin=server.url) == (200, 101, 200)
    assert status(server, "/", {"Host": f"localhost:{server.port}"}) == 200
    foreign = f"site.example:{server.port}"
    assert statuses(server, Host=foreign, Origin=f"http://{foreign}") == (403, 403, 403)
    for origin in ("http://site.example", "null", f"http://127.0.0.1:{server.port + 1}"):
        assert statuses(server, Origin=origin) == (403, 403, 403)


def test_which_names_a_shared_server_answers_to():
    shared = Address("0.0.0.0", names=("FMEA.example",))
    assert all(map(shared.answers_to, ["192.0.2.7", "fmea.example", "localhost", "::1"]))
    assert not any(map(shared.answers_to, ["site.example", "localhost.site.example"]))
    assert not Address().answers_to("192.0.2.7")


@pytest.mark.parametrize(
    ("flags", "secret", "words"),
    [
        (["--host", "0.0.0.0"], None, "FMEA_SECRET"),
        (["--allow-host", "fmea.example"], None, "FMEA_SECRET"),
        (["--host", "0.0.0.0"], "short", "12 characters"),
    ],
)
def test_a_shared_address_needs_a_secret(flags, secret, words):
    result = CliRunner().invoke(main, ["serve", *flags], env={"FMEA_SECRET": secret})
    assert result.exit_code == 1
    assert words in result.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="xdg-open is how Linux opens a browser")
def test_the_browser_is_opened_at_the_address(serve, tmp_path):
    os.mkfifo(pipe := tmp_path / "opened")
    (opener := tmp_path / "xdg-open").write_text(f'#!/bin/sh\necho "$1" > "{pipe}"\n')
    opener.chmod(0o755)
    with os.fdopen(os.open(pipe, os.O_RDWR)) as opened:
        server = serve(PATH=str(tmp_path))
        assert select.select([opened], [], [], 30)[0]
        assert opened.readline().strip() == server.url


def test_a_port_in_use_is_explained(database):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = CliRunner().invoke(main, ["--db", database, "serve", "--port", port])
    assert result.exit_code == 1
    assert f"Port {port} is in use" in result.stderr


def test_nothing_is_served_before_signing_in(serve):
    server = serve(FMEA_SECRET=SECRET)
    assert statuses(server) == (303, 403, 401)
    assert statuses(server, Cookie=f"fmea-session-{server.port}=guess") == (303, 403, 401)
    assert status(server, "/sign-in", method="POST", body="secret=wrong") == 401


def test_signing_in_opens_the_pages_in_ones_name(serve, visit, sensor):
    web = visit(serve(FMEA_SECRET=SECRET))
    web.page.goto(web.url)
    web.page.get_by_label("Your name").fill("Test lab")
    web.page.get_by_label("secret").fill(SECRET)
    web.press("Sign in")
    web.page.get_by_text("wheel-speed-sensor").click()
    web.type("SL3", "detection", "1")
    expect(web.cell("SL3", "rpn")).to_have_text("30")
    assert sensor.log(top=1).records()[0]["author"] == "Test lab"


def test_uploads_have_a_limit_in_the_page_and_in_the_server(serve, visit, tmp_path):
    server = serve()
    web = visit(server)
    web.open("/")
    with (large := tmp_path / "large.csv").open("wb") as file:
        file.truncate(UPLOAD_BYTES + 1)
    web.page.locator("input[type=file]").set_input_files(large)
    web.shows("at most 20 files and 50 MB")
    assert status(server, "/", {"Content-Length": str(2 * UPLOAD_BYTES)}, "POST") == 413


def test_a_body_of_no_stated_length_is_counted(serve):
    server = serve(FMEA_SECRET=SECRET)
    assert status(server, "/sign-in", method="POST", body=iter([b"x" * (2**16 + 1)])) == 413


def test_uploaded_files_go_when_the_server_stops(serve, visit, examples):
    server = serve()
    web = visit(server)
    web.open("/")
    web.upload(examples / "seaport.csv")
    assert [file.name for file in server.temporary.rglob("*.csv")] == ["seaport.csv"]
    web.page.goto("about:blank")
    server.stop()
    assert list(server.temporary.rglob("*.csv")) == []


def test_users_text_is_never_markup(web, kb):
    text = "<img src=x id=made> {{1+1}} `${1}` &amp; </script>"
    kb.add_project(text)
    project = kb.project(text)
    fields = dict.fromkeys(["function", "effect", "cause"], text)
    ratings = {"severity": 9, "occurrence": 8, "detection": 7}
    project.add_line(text, item=[text], extra={f":{text}": text}, why=text, **fields, **ratings)
    project.add_line("Below", effect=text, label="B")
    project.add_action("L1", text, owner=text)
    project.catalog_publish(f"Parts {text}")

    def assert_plain(place):
        expect(web.page.locator(place).first).to_contain_text(text)
        expect(web.page.locator("#made")).to_have_count(0)

    for path, query, place in (
        ("/", {}, ".tile"),
        ("/net", {"at": "L1"}, ".viewport"),
        ("/what-if", {"at": "L1"}, ".grid"),
        ("/analyses", {}, ".grid"),
        ("/actions", {}, ".grid"),
        ("/catalogs", {}, ".grid"),
        ("/history", {}, ".grid"),
        ("/worksheet", {}, ".ag-header"),
    ):
        web.open(path, text, **query)
        assert_plain(place)
    expect(web.cell("B", "severity").locator("span[title]")).to_have_attribute(
        "title", f"Inherited from “{text}”"
    )
    web.type("B", "cause", "img made", end=None)
    assert_plain(".choices")
    web.page.keyboard.press("Escape")
    web.type("L1", "detection", text)
    assert_plain(".dialog")
