import os
import subprocess
import sys

import pytest

from tests.files.samples import PUMP


@pytest.fixture
def location(tmp_path):
    """These tests are about files, so the database is one too, and not named like one."""
    return str(tmp_path / "plant.sqlite")


@pytest.fixture
def pump(fmea, tmp_path):
    """The worksheet that the database was made from."""
    sheet = tmp_path / "pump.csv"
    sheet.write_text(PUMP, encoding="utf-8")
    assert fmea("import", sheet).exit_code == 0
    return sheet


@pytest.fixture
def process(location, tmp_path):
    """Runs a command in a process of its own, with buffered output as users have it."""

    def run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options):
        command = [sys.executable, "-m", "fmea_graph", "--db", location, *arguments]
        env = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
        return subprocess.run(
            command, cwd=tmp_path, stdout=stdout, stderr=stderr, text=True, env=env, **options
        )

    return run
