"""Runs a real Neo4j on loopback without Docker, from its Maven artifact.

Neo4j is GPL software: it runs as a separate process, and its jars stay in the user's cache.
`make neo4j` runs this file; the tests and the benchmark use `Server`.
"""

import argparse
import ctypes
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import neo4j

from tools.java import JavaError, java

POM = Path(__file__).with_name("neo4j-pom.xml")
START_SECONDS = 240
SETTINGS = """\
server.default_listen_address=127.0.0.1
server.bolt.listen_address=127.0.0.1:{port}
server.bolt.advertised_address=127.0.0.1:{port}
server.http.enabled=false
dbms.usage_report.enabled=false
server.bolt.telemetry.enabled=false
server.memory.pagecache.size={page_cache}
db.tx_log.preallocate=false
"""


class ServerError(Exception):
    """The server cannot be fetched or started."""


class Release(NamedTuple):
    artifact: str
    java: int
    """The oldest Java that runs it."""
    main_class: str
    settings: Mapping[str, str]


def _calendar_release(language: str) -> Release:
    settings = {
        "db.query.default_language": language,
        # It would else announce itself to the local network.
        "server.fleet_discovery.enabled": "false",
        "dbms.fleet_manager.enabled": "false",
    }
    return Release("2026.08.1", 21, "Neo4jCommunity", settings)


RELEASES = {
    "5.26": Release("5.26.30", 17, "CommunityEntryPoint", {}),
    "2026.08": _calendar_release("CYPHER_25"),
    "2026.08-cypher5": _calendar_release("CYPHER_5"),
}


def release(version: str | None = None) -> Release:
    """By its name in `RELEASES`, or its full number. Default: FMEA_TEST_NEO4J_VERSION, or 5.26."""
    version = version or os.environ.get("FMEA_TEST_NEO4J_VERSION") or "5.26"
    for name, known in RELEASES.items():
        if version in (name, known.artifact):
            return known
    raise ServerError(f"There is no Neo4j version '{version}'. Use one of: {', '.join(RELEASES)}.")


def missing_programs(version: str | None = None) -> list[str]:
    """What this route needs and the machine lacks."""
    is_fetched = _jar_folder(release(version)).is_dir()
    return [] if is_fetched or shutil.which("mvn") else ["mvn"]


def _cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "fmea-graph"


def _jar_folder(wanted: Release) -> Path:
    return _cache() / f"neo4j-{wanted.artifact}"


def jars(wanted: Release) -> Path:
    """The folder of Neo4j's jars, which Maven fills the first time."""
    folder = _jar_folder(wanted)
    if folder.is_dir():
        return folder
    if (maven := shutil.which("mvn")) is None:
        raise ServerError("Fetching Neo4j needs Maven, and `mvn` was not found.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        copies = Path(scratch, "lib")
        command = [maven, "--batch-mode", "--quiet", "--file", str(POM)]
        command += [f"-Dneo4j.version={wanted.artifact}"]
        command += ["dependency:copy-dependencies", "-DincludeScope=runtime"]
        command += [f"-DoutputDirectory={copies}", f"-DmarkersDirectory={scratch}"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise ServerError(f"Maven could not fetch Neo4j:\n{done.stdout}{done.stderr}")
        with suppress(OSError):  # Another run may have filled the folder meanwhile.
            copies.rename(folder)
    return folder


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _end_with_parent() -> None:
    """Asks Linux to end the server when its starter is killed, so that none is left behind."""
    set_parent_death_signal = 1
    ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


class Server:
    """One Neo4j process, with its data in `home`. It can be stopped and started again."""

    username = "neo4j"

    def __init__(
        self,
        home: Path,
        *,
        port: int | None = None,
        password: str | None = None,
        heap: str = "1g",
        page_cache: str = "128m",
        version: str | None = None,
        certificates: Path | None = None,
        for_tests: bool = False,
    ) -> None:
        """With `certificates`, a folder with public.crt and private.key, it requires TLS.

        `for_tests` turns off Java's optimising compiler, which would take a core for minutes.
        """
        self._flags = [f"-Xmx{heap}", *["-XX:TieredStopAtLevel=1"] * for_tests]
        self.release = release(version)
        self._settings = dict(self.release.settings)
        if certificates:
            self._settings |= {
                "server.bolt.tls_level": "REQUIRED",
                "dbms.ssl.policy.bolt.enabled": "true",
                "dbms.ssl.policy.bolt.base_directory": certificates.resolve().as_posix(),
            }
        self.home = home.resolve()
        self.port = port or free_port()
        self.password = password or secrets.token_hex(12)
        self.uri = f"{'bolt+ssc' if certificates else 'bolt'}://127.0.0.1:{self.port}"
        self._page_cache = page_cache
        self._process: subprocess.Popen[bytes] | None = None

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    def start(self) -> None:
        """Returns when the server answers queries."""
        command = [java(self.release.java, _cache()), *self._flags]
        command += ["-cp", str(jars(self.release) / "*")]
        for package in ("java.nio", "java.io", "sun.nio.ch"):
            command.append(f"--add-opens=java.base/{package}=ALL-UNNAMED")
        command += [f"org.neo4j.server.{self.release.main_class}", "--console-mode"]
        command += [f"--home-dir={self.home}", f"--config-dir={self._configure()}"]
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                raise ServerError(f"Port {self.port} is in use.")
        with (self.home / "console.log").open("wb") as log:
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=subprocess.STDOUT,
                preexec_fn=_end_with_parent if sys.platform == "linux" else None,
            )
        try:
            self._wait(self._process)
        except BaseException:
            self.kill()
            raise

    def stop(self) -> None:
        """Lets the server shut down in good order."""
        if self._process is not None:
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(60)
        self.kill()

    def kill(self) -> None:
        """Ends the server at once, as a power cut would."""
        if self._process is not None:
            self._process.kill()
            self._process.wait()
            self._process = None

    def _configure(self) -> Path:
        # Without a neo4j.conf the server would start all the same, and report its usage.
        folder = self.home / "conf"
        folder.mkdir(parents=True, exist_ok=True)
        settings = SETTINGS.format(port=self.port, page_cache=self._page_cache)
        settings += "".join(f"{name}={value}\n" for name, value in self._settings.items())
        (folder / "neo4j.conf").write_text(settings, encoding="utf-8")
        return folder

    def _wait(self, process: subprocess.Popen[bytes]) -> None:
        deadline = time.monotonic() + START_SECONDS
        while process.poll() is None and time.monotonic() < deadline:
            try:
                self._log_in()
            except (neo4j.exceptions.DriverError, neo4j.exceptions.TransientError):
                time.sleep(0.25)
            else:
                return
        log = (self.home / "console.log").read_text(encoding="utf-8", errors="replace")
        raise ServerError(f"Neo4j did not start:\n{log[-3000:]}")

    def _log_in(self) -> None:
        try:
            self._run(self.password, "neo4j", "RETURN 1")
        except neo4j.exceptions.AuthError:
            change = "ALTER CURRENT USER SET PASSWORD FROM 'neo4j' TO $password"
            try:
                self._run("neo4j", "system", change)
            except neo4j.exceptions.ClientError as error:
                raise ServerError(f"Cannot set the password: {error.message}") from error
            self._run(self.password, "neo4j", "RETURN 1")

    def _run(self, password: str, database: str, statement: str) -> None:
        with (
            neo4j.GraphDatabase.driver(self.uri, auth=(self.username, password)) as driver,
            driver.session(database=database) as session,
        ):
            session.run(statement, password=self.password).consume()


@contextmanager
def scratch_server(heap: str = "1g", page_cache: str = "128m", **options: Any) -> Iterator[Server]:
    """An empty server on a free port, gone with all its data when the block ends."""
    with tempfile.TemporaryDirectory(prefix="fmea-neo4j-") as home:
        server = Server(Path(home), heap=heap, page_cache=page_cache, **options)
        server.start()
        try:
            yield server
        finally:
            server.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description="Runs Neo4j on loopback until Ctrl-C.")
    parser.add_argument("--home", type=Path, default=Path(".neo4j"), help="keeps the data")
    parser.add_argument("--port", type=int, default=7687)
    parser.add_argument("--version", help=f"one of {', '.join(RELEASES)}; default: 5.26")
    options = parser.parse_args()
    password = os.environ.get("NEO4J_PASSWORD")
    if not password or len(password) < 8:
        sys.exit("Set NEO4J_PASSWORD to a password of at least 8 characters.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        server = Server(
            options.home,
            port=options.port,
            password=password,
            heap="2g",
            page_cache="1g",
            version=options.version,
        )
        server.start()
        print(f"Neo4j keeps its data in {server.home}. Ctrl-C stops it. To use it:")
        print(f"  export FMEA_DB={server.uri} NEO4J_USERNAME={server.username}", flush=True)
        while True:
            time.sleep(3600)
    except (ServerError, JavaError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        server.stop()


if __name__ == "__main__":
    main()
