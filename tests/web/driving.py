"""Runs the server, and works the pages as a user does."""

import os
import signal
import subprocess
import sys
from urllib.parse import urlencode

from playwright.sync_api import expect

SENSOR = "wheel-speed-sensor"


class Server:
    def __init__(self, database, folder, flags=(), environment=()):
        self.folder = folder
        self.temporary = folder.with_name(f"{folder.name}-temporary")
        self._log = folder.with_suffix(".log")
        for made in (folder, self.temporary):
            made.mkdir()
        # NiceGUI behaves otherwise when it finds pytest's variables.
        usual = {k: v for k, v in os.environ.items() if not k.startswith(("PYTEST", "FMEA_"))}
        command = [sys.executable, "-m", "fmea_graph", "--db", database, "serve", "--port", "0"]
        # With a PATH of the test's own, whatever opens a browser is the test's too.
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [*command, *flags] if "PATH" in environment else [*command, "--no-browser", *flags],
                cwd=folder,
                env={**usual, "TMPDIR": str(self.temporary), **dict(environment)},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.url = self._process.stdout.readline().strip()
        assert self.url.startswith("http://"), self._log.read_text(encoding="utf-8")
        self.port = int(self.url.rpartition(":")[2])

    def stop(self):
        """As Ctrl+C does. Gives what it wrote beyond its greeting."""
        self._process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        try:
            self._process.communicate(timeout=30)
        finally:
            self._process.kill()
        return self._log.read_text(encoding="utf-8").partition("closes it.")[2].strip()


class Workbench:
    def __init__(self, page, url):
        self.page, self.url, self.problems = page, url, []
        self.received = []
        page.on(
            "console", lambda m: m.type in ("error", "warning") and self.problems.append(m.text)
        )
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", lambda request: self._check(request.url))
        page.on("websocket", self._listen)

    def _check(self, url):
        if not url.replace("ws://", "http://").startswith((f"{self.url}/", "data:", "blob:")):
            self.problems.append(f"outside request: {url}")

    def _listen(self, socket):
        self._check(socket.url)
        socket.on("framereceived", lambda frame: self.received.append(frame))

    def open(self, path, project=SENSOR, **query):
        self.page.goto(
            self.url
            + (path if path == "/" else f"{path}?{urlencode({'project': project, **query})}")
        )
        self.settle()

    def settle(self):
        self.page.wait_for_selector(".full, .sheet")
        expect(self.page.locator(".waiting, .busy")).to_have_count(0)

    @property
    def dialog(self):
        return self.page.locator(".dialog")

    def press(self, name):
        """A button, in the dialog if one is open."""
        scope = self.dialog if self.dialog.count() else self.page
        scope.get_by_role("button", name=name, exact=True).click()

    def submit(self, name):
        self.dialog.get_by_role("button", name=name, exact=True).click()
        expect(self.dialog).to_have_count(0)

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def choose(self, field, option):
        (self.field(field) if isinstance(field, str) else field).click()
        self.page.get_by_role("option", name=option).first.click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)

    def row(self, text, column="line"):
        named = self.page.locator(f'[col-id="{column}"]').get_by_text(text, exact=True)
        return self.page.locator(".ag-row").filter(has=named)

    def cell(self, line, column):
        return self.row(line).locator(f'[col-id="{column}"]')

    def type(self, line, column, text, end="Enter"):
        self.cell(line, column).click()
        self.page.keyboard.type(text)
        if end:
            self.page.keyboard.press(end)

    def box(self, text):
        """A box of the diagram, by a part of its tooltip."""
        return self.page.locator(".node:not(.line)", has=self.page.locator("title", has_text=text))

    def upload(self, *files):
        self.page.locator("input[type=file]").set_input_files(files)
        self.page.get_by_text("Check how it is read").wait_for()
        self.settle()

    def shows(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()


def line(project, label):
    return next(row for row in project.lines(details=True).records() if row["line"] == label)
