"""The manual's commands and examples run, each page in an empty folder after `fmea demo`."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from fmea_graph.cli import main
from fmea_graph.cli.root import COMMANDS

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def demo_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual") / "fmea-demo"
    CliRunner().invoke(main, ["demo", "--folder", str(folder)], catch_exceptions=False)
    return folder


def run_console(block):
    """What a page shows under a command must be in its output. `# exit 1` says that it fails."""
    for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = entry.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        assert program == "fmea", command
        result = CliRunner().invoke(main, arguments, catch_exceptions=False, env={"COLUMNS": "80"})
        assert result.exit_code == int("# exit 1" in command), f"{command}\n{result.output}"
        output = " ".join(result.output.split())
        for line in shown:
            for part in line.split("..."):
                assert " ".join(part.split()) in output, f"{command}\n{result.output}"


@pytest.mark.parametrize("page", [p for p in PAGES if BLOCK.search(text_of(p))], ids=name_of)
def test_a_pages_examples_run(page, demo_folder, tmp_path, monkeypatch):
    shutil.copytree(demo_folder, tmp_path / "fmea-demo")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "console":
            run_console(block)
        else:
            exec(compile(block, name_of(page), "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_command_is_in_the_manual():
    manual = "\n".join(map(text_of, PAGES))
    names = [name for group in COMMANDS.values() for name in group]
    assert [name for name in names if not re.search(rf"fmea (--db \S+ )?{name}\b", manual)] == []
