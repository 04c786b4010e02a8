"""The manual is true: its examples run after `fmea demo`, and its links and reference hold."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from fmea_graph.cli import main
from fmea_graph.cli.root import COMMANDS
from tools import reference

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


def prose_of(page):
    return re.sub(r"^```.*?^```", "", text_of(page), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    """The file and the anchor of each link within the checkout."""
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        yield (page.parent / file).resolve() if file else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    assert [file for file, _ in links_of(page) if not file.exists()] == []
    assert [
        (f, anchor) for f, anchor in links_of(page) if anchor and anchor not in anchors_of(f)
    ] == []


def test_every_page_is_in_a_table_of_pages():
    tables = [ROOT / "README.md", ROOT / "docs" / "methods" / "README.md"]
    listed = {file for table in tables for file, _ in links_of(table)}
    assert [name_of(page) for page in PAGES[1:] if page not in listed] == []


@pytest.mark.parametrize("name", reference.PAGES)
def test_a_generated_page_is_current(name):
    assert text_of(reference.FOLDER / name) == reference.text_of(name), "Run `make docs`."


def test_every_command_is_in_the_written_manual():
    manual = "\n".join(text_of(page) for page in PAGES if page.parent != reference.FOLDER)
    names = [name for group in COMMANDS.values() for name in group]
    assert [name for name in names if not re.search(rf"fmea (--db \S+ )?{name}\b", manual)] == []
