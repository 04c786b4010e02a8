"""Installs an earlier release from this checkout's git history, for tests and benchmarks to run."""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

FIRST = "12b244c"
"""The commit of the first release, whose format is 1."""
_CHECKOUT = Path(__file__).resolve().parent.parent
_PROGRAM = (
    "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); "
    "runpy.run_module('fmea_graph', run_name='__main__')"
)


class ReleaseError(Exception):
    """The release cannot be installed."""


def installed(commit: str) -> Path:
    """The folder of its package, in the user's cache. It uses this environment's libraries."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "fmea-graph"
    folder = cache / f"release-{commit}-{sys.implementation.cache_tag}"
    if folder.is_dir():
        return folder
    if shutil.which("git") is None:
        raise ReleaseError(f"Installing the release {commit} needs git.")
    whole = _run("git", "-C", _CHECKOUT, "rev-parse", "--verify", f"{commit}^{{commit}}")
    cache.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        target, url = Path(scratch, "package"), f"git+{_CHECKOUT.as_uri()}@{whole.strip()}"
        _run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, url)
        with suppress(OSError):  # Another run may have filled the folder meanwhile.
            target.rename(folder)
    return folder


def fmea_of(package: Path) -> list[str]:
    """The `fmea` command of the package in that folder."""
    return [sys.executable, "-P", "-c", _PROGRAM, str(package)]


def _run(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        raise ReleaseError(f"An earlier release cannot be installed from git: {done.stderr}")
    return done.stdout
