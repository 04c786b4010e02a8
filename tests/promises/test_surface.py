"""Every public name, argument, flag, route and key stays as it was released."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import click
import msgspec
import pytest

import fmea_graph
from fmea_graph.cli import main
from tests.promises import surface, surface_of_output
from tests.promises.surface_of_commands import commands
from tests.promises.surface_of_python import EXPORTED, HOW, RESULTS, parts_of

ROOT = Path(__file__).resolve().parents[2]
LINE = {
    *("id", "line", "item", "item_path", "function", "mode", "effect", "cause", "severity"),
    *("stated_severity", "occurrence", "detection", "rpn", "ap", "safety_level"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("surface")


@pytest.fixture(scope="module")
def outputs(folder):
    return surface_of_output.outputs(folder)


@pytest.fixture(scope="module")
def present(folder, outputs):
    return surface.present(folder, outputs)


def test_no_promise_is_broken(present):
    if broken := sorted(surface.promised() - present):
        advice = "These were removed or changed. Users rely on them, so put them back:"
        pytest.fail("\n".join([advice, *broken]), pytrace=False)


def test_all_that_is_public_is_promised(present):
    if new := sorted(present - surface.promised()):
        advice = f"These are new. Make them private, or promise them with `{surface.HOW_TO_ADD}`:"
        pytest.fail("\n".join([advice, *new]), pytrace=False)


def test_the_keys_of_the_main_commands(outputs):
    of = {name: value for name, form, value in reversed(outputs) if form == "json"}
    assert set(of["lines"][0]) == LINE
    assert set(of["rank"][0]) == LINE | {"rank"}
    for direction in ("up", "down"):
        assert set(of[f"trace {direction}"][0]) == {"id", "name", "item", "depth", "severity"}
    impact = of["impact"]
    assert set(impact) == {"changed", "review", "effects"}
    assert set(impact["changed"][0]) == {"project", "line", "before", "after"}
    assert set(impact["changed"][0]["before"]) == set(impact["changed"][0]["after"]) == LINE
    assert set(impact["review"][0]) == {"project", "line", "reason"}
    assert {type(effect) for effect in impact["effects"]} == {str}
    assert set(of["check"][0]) == {"code", "level", "line", "message"}
    assert set(of["dematel"]) >= {"factors", "threshold"}
    assert set(of["dematel"]["factors"][0]) >= {"name", "d", "r", "prominence", "relation", "group"}


def flags_of(command):
    return {spelling for parameter in command.params for spelling in parameter.opts}


def test_the_output_of_every_command_is_promised():
    run = {re.sub(r" (--|NAME).*", "", f"fmea {name}") for name, _ in surface_of_output.runs()}
    with_json = {name for name, command in commands() if "--format" in flags_of(command)}
    # A query's keys are its own.
    assert with_json - run == {"fmea query"}


def methods():
    for kind in (fmea_graph.KnowledgeBase, fmea_graph.Project):
        for name, method in inspect.getmembers(kind, inspect.isfunction):
            yield from [] if name.startswith("_") else [(name, inspect.signature(method))]


def test_every_type_in_a_result_is_exported():
    nested = {
        part.__name__
        for kind in RESULTS.values()
        for field in msgspec.structs.fields(kind)
        for part in parts_of(field.type)
        if inspect.isclass(part) and issubclass(part, msgspec.Struct)
    }
    given = {signature.return_annotation for _, signature in methods()}
    assert nested | {name for name in given if isinstance(name, str)} <= set(EXPORTED)


def test_edits_are_alike():
    for name, signature in methods():
        if signature.return_annotation in ("Edit", "CatalogReport"):
            assert "how" in signature.parameters or HOW.keys() <= signature.parameters.keys(), name
    for name, command in commands():
        flags = flags_of(command)
        # `impact` is a dry run unless it is told to apply.
        assert ("--why" in flags) == ("--dry-run" in flags) or name == "fmea impact", name


def test_no_summary_is_cut_off_in_the_help():
    for name, group in commands():
        if isinstance(group, click.Group):
            text = group.get_help(click.Context(group, terminal_width=78))
            assert not re.search(r"\w\.\.\.$", text, re.MULTILINE), name


def test_messages_and_the_manual_name_only_flags_that_exist():
    known = {"--help"}.union(*(flags_of(command) for _, command in commands(main)))
    texts = {page.name: page.read_text("utf-8") for page in (ROOT / "docs").rglob("*.md")}
    # These speak of other programs' flags too, and the workbench's code of CSS variables.
    del texts["architecture.md"], texts["neo4j.md"], texts["performance.md"]
    for file in (ROOT / "fmea_graph").rglob("*.py"):
        nodes = (
            () if "web" in file.relative_to(ROOT).parts else ast.walk(ast.parse(file.read_bytes()))
        )
        texts[str(file)] = "\n".join(str(n.value) for n in nodes if isinstance(n, ast.Constant))
    flag = re.compile(r"(?<![\w-])--[a-z][a-z-]*[a-z]")
    assert {
        (name, f) for name, t in texts.items() for f in flag.findall(t) if f not in known
    } == set()


def test_importing_the_package_loads_no_heavy_library_and_few_services():
    code = "import sys, fmea_graph; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {"pandas", "numpy", "neo4j", "click", "fmea_graph.model.assessments"}
    assert not loaded & {
        f"fmea_graph.services.{name}" for name in ("editing", "methods", "catalog")
    }


def test_the_manual_lists_every_method():
    page = (ROOT / "docs" / "reference" / "api.md").read_text("utf-8")
    assert [name for name, _ in methods() if f"`{name}`" not in page] == []
