"""The main job on the command line: its JSON, its tables and its errors."""

import csv
import io
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import click
import pytest
from click.testing import CliRunner

from fmea_graph.cli import main
from fmea_graph.cli.terminal import wrapped


def commands(group=main, path=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield (*path, name), command
        if isinstance(command, click.Group):
            yield from commands(command, (*path, name))


def test_every_command_has_an_example():
    lacking = [path for path, command in commands() if f"fmea {' '.join(path)}" not in command.help]
    assert lacking == []


def test_a_line_in_json(fmea, sensor):
    lines = json.loads(fmea("lines", "--format", "json").stdout)
    assert {**lines[14], "id": None} == {
        "id": None,
        "line": "DL3",
        "item": "Inductive sensor",
        "item_path": ["Inductive sensor"],
        "function": None,
        "mode": "Sensor does not detect metal",
        "effect": "Velocity cannot be determined",
        "cause": "Cable cut",
        "severity": 10,
        "stated_severity": None,
        "occurrence": 2,
        "detection": 2,
        "rpn": 40,
        "ap": "L",
        "safety_level": "tolerable",
    }
    assert (lines[0]["item"], lines[0]["rpn"]) == (None, None)


def test_trace_and_impact_in_json(fmea, sensor):
    failures = json.loads(fmea("trace", "up", "Cable cut", "--format", "json").stdout)
    assert {tuple(failure) for failure in failures} == {("id", "name", "item", "depth", "severity")}
    assert "Cable cut" not in {failure["name"] for failure in failures}
    by_id = fmea("trace", "down", failures[0]["id"], "--format", "json")
    assert by_id.exit_code == 0

    impact = json.loads(fmea("impact", "Cable cut", "--occurrence", 6, "--format", "json").stdout)
    assert list(impact) == ["changed", "review", "effects"]
    assert list(impact["changed"][0]) == ["project", "line", "before", "after"]
    assert list(impact["review"][0]) == ["project", "line", "reason"]
    assert impact == sensor.impact("Cable cut", occurrence=6).to_dict()


def test_a_tree_shows_each_line_once_under_its_longest_chain(fmea, sensor):
    tree = fmea("trace", "down", "Velocity cannot").stdout.splitlines()
    rows = [row for row in tree if "─ " in row]
    assert [(row.index("─") // 3, row.split("─ ")[1][:3]) for row in rows] == [
        *[(0, "EL1"), (1, "SL3"), (2, "DL3"), (3, "CL3")],
        *[(0, "DL4"), (1, "CL4")],
    ]
    assert not any("elsewhere" in row for row in tree)
    assert any("S 10, O 3, D 3, RPN 90, AP L; S from Velocity cannot" in row for row in tree)


@pytest.mark.parametrize(
    "command", [["lines"], ["rank"], ["projects"], ["impact", "Velocity cannot", "--severity", "6"]]
)
def test_tables_fit_80_columns(fmea, sensor, command):
    result = fmea(*command, env={"COLUMNS": "80"})
    assert result.exit_code == 0
    assert 0 < max(map(len, result.stdout.splitlines())) <= 80


def test_a_users_text_is_no_formula_markup_or_control_code(fmea, kb, sheet, tmp_path):
    kb.import_files(sheet("a", "1,Pump,[bold]Stops,Flood,9,=1+1 \x1b[2J\x9b,2,2"))
    for command in (["lines"], ["trace", "down", "Flood"], ["lines", "--format", "json"]):
        output = fmea(*command, color=True).stdout
        assert "[bold]Stops" in output
        assert not {"\x1b", "\x9b"} & set(output)
    assert not {"\x1b", "\x9b"} & set(fmea("trace", "up", "=1+1 \x1b[2Jx").stderr)
    fmea("rank", "-o", "rank.csv")
    (row,) = csv.DictReader(io.StringIO((tmp_path / "rank.csv").read_text(encoding="utf-8-sig")))
    assert row["cause"].startswith("'=1+1")


def test_the_mining_truck(fmea, public_worksheets):
    account = fmea("import", public_worksheets / "mining-truck-fmea.csv", "-p", "truck")
    assert "row 289" in account.stderr
    lines = json.loads(fmea("rank", "--format", "json").stdout)
    assert (len(lines), sum(line["rpn"] for line in lines)) == (330, 4897)


def test_an_unknown_project_is_named(fmea, sensor):
    result = fmea("rank", "-p", "abz")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "no project 'abz'" in result.stderr


@pytest.mark.parametrize(
    "command",
    [["projects"], ["lines"], ["impact", "X", "--remove", "--apply"], ["import", "absent.csv"]],
)
def test_reading_or_failing_creates_no_database(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    CliRunner().invoke(main, command, catch_exceptions=False)
    assert list(tmp_path.iterdir()) == []


def test_someone_elses_database_is_left_alone(tmp_path, sensor_files):
    path = tmp_path / "shop.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE orders (id)")
    before = path.read_bytes()
    result = CliRunner().invoke(main, ["--db", str(path), "import", str(sensor_files[0])])
    assert (result.exit_code, path.read_bytes()) == (1, before)
    assert "not an fmea-graph database" in result.stderr


def test_a_small_command_loads_no_heavy_library(tmp_path, sensor_files):
    database = str(tmp_path / "fmea.db")
    CliRunner().invoke(main, ["--db", database, "import", *map(str, sensor_files), "-p", "abs"])
    script = (
        "import sys; from fmea_graph.cli import main\n"
        "for command in (['trace', 'up', 'DL3'], ['set', 'DL3', '--occurrence', '6']):\n"
        f"    main(['--db', {database!r}, *command], standalone_mode=False)\n"
        "print(sorted({'pandas', 'numpy', 'networkx', 'neo4j', 'nicegui'} & set(sys.modules)))"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert result.stdout.splitlines()[-1] == b"[]"


def test_a_hanging_paragraph_fits_the_terminal_whatever_its_letters(monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    for word in ("ab", "a→"):
        assert max(map(len, wrapped(f"{word} " * 50, "", "      "))) <= 40
