import json

import pytest

from fmea_graph.api.examples import EXAMPLES


@pytest.fixture
def example(kb):
    """Loads a shipped example, and gives its project."""

    def load(name):
        next(example for example in EXAMPLES if example.name == name).load(kb)
        return kb.project(name)

    return load


@pytest.fixture
def file(tmp_path):
    """Writes lines of text, and gives the path."""

    def write(*lines, name="sheet.csv"):
        path = tmp_path / name
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write


@pytest.fixture
def sheet(kb, file):
    """Imports lines of CSV, and gives the project."""

    def load(*lines, project="p", name="sheet.csv"):
        kb.import_files(file(*lines, name=name), project)
        return kb.project(project)

    return load


@pytest.fixture
def as_json(fmea):
    def run(*arguments):
        result = fmea(*arguments, "--format", "json")
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return run
