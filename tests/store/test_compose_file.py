"""Neo4j's image logs a password that it refuses, so the Compose file must refuse it first."""

import os
import subprocess
from pathlib import Path

import pytest
import yaml

COMPOSE = Path(__file__).resolve().parents[2] / "docker-compose.yml"


@pytest.mark.skipif(os.name == "nt", reason="the check runs in the image's bash")
@pytest.mark.parametrize(
    ("password", "status"),
    [("12345678", 0), ("a $b 'c' *d", 0), ("1234567", 1), ("1234/5678", 1), ("12345678/", 1)],
)
def test_the_password_is_checked_in_silence_before_the_server_starts(password, status):
    services = yaml.safe_load(COMPOSE.read_text(encoding="utf-8"))["services"]
    [(name, wait)] = services["neo4j"]["depends_on"].items()
    assert wait == {"condition": "service_completed_successfully"}
    [variable] = services[name]["environment"]
    command = [part.replace("$$", "$") for part in services[name]["entrypoint"]]
    done = subprocess.run(command, env=os.environ | {variable: password}, capture_output=True)
    assert (done.returncode, done.stdout + done.stderr) == (status, b"")
