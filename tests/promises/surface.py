"""All that the package promises today. As a program, it adds what is new to surface.txt."""

import tempfile
from pathlib import Path

from tests.promises import surface_of_commands, surface_of_output, surface_of_python

FILE = Path(__file__).with_name("surface.txt")
HOW_TO_ADD = "python -m tests.promises.surface"
_TITLE = f"""\
# What users may rely on for ever, one promise a line. Never change or remove a line.
# To add the new ones: {HOW_TO_ADD}
"""


def present(folder, outputs):
    return {
        *surface_of_python.promises(),
        *surface_of_commands.promises(),
        *surface_of_output.promises(folder, outputs),
    }


def promised():
    return {line for line in FILE.read_text("utf-8").splitlines() if not line.startswith("#")}


def add_new():
    with tempfile.TemporaryDirectory() as name:
        new = present(Path(name), surface_of_output.outputs(Path(name))) - promised()
    lines = "".join(f"{line}\n" for line in sorted(promised() | new))
    FILE.write_text(_TITLE + lines, encoding="utf-8", newline="\n")
    print(f"Added {len(new)} promises to {FILE.name}.")


if __name__ == "__main__":
    add_new()
