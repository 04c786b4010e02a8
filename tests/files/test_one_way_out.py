"""Fails when code writes a file past the guard in `model/files.py`."""

import ast
from pathlib import Path

import click
import pytest

import fmea_graph
from fmea_graph.cli.paths import FileName
from tests.promises.surface_of_commands import commands

PACKAGE = Path(fmea_graph.__file__).parent
WRITING = {
    *("write_text", "write_bytes", "touch", "savefig", "save", "move_into", "truncate", "Workbook"),
    *("copyfile", "copy2", "copytree", "symlink_to", "hardlink_to", "to_csv", "to_excel", "fdopen"),
}
OF_MODULES = {"os.replace", "os.rename", "os.open", "shutil.copy", "shutil.move", "sqlite3.connect"}
OPENING = {"open", "ZipFile", "GzipFile", "FileIO"}

# The functions that write to something that is not their own `with replacing(...) as scratch`.
ELSEWHERE = {
    "are given a scratch path": {
        "services/backup/backup_file.py write_entries",
        "services/exporting/files.py _csv",
        "services/exporting/files.py _text_file",
        "writing/worksheet/workbook.py write_workbook",
    },
    "call one that uses the guard": {
        "api/charts.py chart",
        "services/tracing/chain_diagram.py save_chain",
        "writing/diagrams/files.py save",
    },
    "write to memory": {"reading/formats/archive.py packed", "writing/charts/output.py svg_text"},
    "fill a new temporary folder": {"web/parts/files.py _take"},
}
# Those that use the guard without `require_free`, which spares imported files.
WITHOUT_A_DATABASE = {
    "cli/demo.py _copy_examples",  # writes only what is missing
    "cli/output.py _stream",  # `output_options` has asked
    "reading/forms.py write_form",  # `import_files` has asked
    "services/backup/saving.py _of_scan",  # `backup` has asked
    "services/backup/saving.py _streamed",
    "writing/charts/output.py save",  # pictures only
    "writing/diagrams/files.py save",
}


def calls(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            yield getattr(node.func, "attr", getattr(node.func, "id", "")), node


def writes(name, call):
    if name in OPENING:
        given = [*call.args, *(k.value for k in call.keywords if k.arg == "mode")]
        modes = [a.value for a in given if isinstance(a, ast.Constant) and isinstance(a.value, str)]
        return any(set(mode) <= set("rwxabt+") and set(mode) & set("wxa+") for mode in modes)
    if (
        name in ("replace", "rename")
        and isinstance(call.func, ast.Attribute)
        and len(call.args) == 1
    ):
        return not call.keywords
    return name in WRITING or ast.unparse(call.func) in OF_MODULES


def writes_past_the_guard(function):
    guarded = any(name == "replacing" for name, _ in calls(function))
    for name, call in calls(function):
        paths = [getattr(call.func, "value", None), *call.args[:1]]
        to_scratch = guarded and any(getattr(path, "id", None) == "scratch" for path in paths)
        if writes(name, call) and not to_scratch:
            return True
    return False


@pytest.fixture(scope="module")
def functions():
    """All but the guard's own, and the store's, which keeps the database."""
    files = {path.relative_to(PACKAGE).as_posix(): path for path in PACKAGE.rglob("*.py")}
    return [
        (f"{name} {node.name}", node)
        for name, path in files.items()
        if name != "model/files.py" and not name.startswith("store/")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
    ]


def test_every_write_goes_to_a_scratch_file(functions):
    found = {place for place, function in functions if writes_past_the_guard(function)}
    assert found == set().union(*ELSEWHERE.values())


def test_every_use_of_the_guard_spares_originals(functions):
    called = [(place, {name for name, _ in calls(function)}) for place, function in functions]
    found = {
        place for place, names in called if {"replacing", "require_free"} & names == {"replacing"}
    }
    assert found == WITHOUT_A_DATABASE


@pytest.mark.parametrize(
    "code",
    [
        "path.write_text('')",
        "open(path, mode='a')",
        "gzip.open(path, 'wb')",
        "other.replace(path)",
        "with replacing(path) as scratch: figure.savefig(path)",
    ],
)
def test_such_code_would_be_found(code):
    assert writes_past_the_guard(ast.parse(code))


def test_every_argument_that_names_a_file_has_one_of_our_types():
    """They are expanded on Windows, and tell the guard what the command reads."""
    naming_files = {
        f"{name} {parameter.name}": parameter.type
        for name, command in commands()
        for parameter in command.params
        if isinstance(parameter.type, click.Path | click.File)
        or "FILE" in (parameter.metavar or "")
    }
    assert "fmea import files" in naming_files
    assert [name for name, kind in naming_files.items() if not isinstance(kind, FileName)] == []
