import os
import stat
from pathlib import Path

import pytest

FULL = Path("/dev/full")
EDIT = ("set", "A", "--occurrence", "9")

pytestmark = pytest.mark.skipif(not FULL.exists(), reason="this system has no /dev/full")


@pytest.fixture
def full():
    with FULL.open("w") as stream:
        yield stream


@pytest.mark.parametrize(
    "words", [["lines"], ["lines", "--format", "json"], ["--help"], ["--version"]], ids=" ".join
)
def test_a_full_standard_output(process, pump, full, words):
    done = process(*words, stdout=full)
    assert done.returncode == 1 and len(done.stderr.splitlines()) == 1
    assert done.stderr.startswith("Error: Cannot write to standard output: No space left")


def test_an_edit_still_says_that_it_was_recorded(process, pump, full, kb):
    done = process(*EDIT, stdout=full)
    assert (done.returncode, kb.revision) == (1, 2)
    assert "Recorded as change 2." in done.stderr and "Only the output is lost" in done.stderr


def test_an_edit_whose_file_cannot_be_written(fmea, pump, kb):
    """With a device of our own, so that a fault replaces that and no file of the system."""
    try:
        os.mknod("full.json", stat.S_IFCHR | 0o600, FULL.stat().st_rdev)
        Path("full.json").open("w").close()
    except PermissionError:
        pytest.skip("devices cannot be made here")
    result = fmea(*EDIT, "-o", "full.json")
    assert (result.exit_code, kb.revision, Path("full.json").is_char_device()) == (1, 2, True)
    assert "No space left" in result.stderr and "that is saved" in result.stderr


def test_a_full_standard_error_fails_but_cuts_nothing_short(process, pump, full):
    done = process(*EDIT, stderr=full)
    assert done.returncode == 1 and "3→9" in done.stdout


@pytest.mark.parametrize("words", [["lines"], ["--help"], ["lines", "-o", "out"]], ids=" ".join)
def test_a_closed_pipe_is_quiet(process, pump, words):
    Path("out").symlink_to("/dev/stdout")
    reading, writing = os.pipe()
    os.close(reading)
    done = process(*words, stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, "")


def test_no_standard_output_at_all(process, pump):
    done = process("lines", preexec_fn=lambda: os.close(1))
    assert done.returncode == 1 and "standard output: It is closed" in done.stderr
