"""On Windows, paths are expanded and texts are not. Click is made to take its Windows path."""

import os
import runpy
import sys
from importlib.metadata import entry_points
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from fmea_graph.cli import paths
from tests.files.samples import INFLUENCES, PUMP


@pytest.fixture
def on_windows(monkeypatch, tmp_path):
    """Only for those two modules, since pathlib cannot be told that it is on another system."""
    for module in (click.core, paths):
        monkeypatch.setattr(module, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    (tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE", "PLANT"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture(params=["fmea", "python -m fmea_graph"])
def typed(request, on_windows, monkeypatch, location):
    """Runs a command from `sys.argv`, and gives its exit status."""

    def run(*words, db=location):
        monkeypatch.setattr(sys, "argv", ["fmea", "--db", db, *words])
        with pytest.raises(SystemExit) as ending:
            if request.param == "fmea":
                entry_points(group="console_scripts")["fmea"].load()()
            else:
                runpy.run_module("fmea_graph", run_name="__main__")
        return ending.value.code

    return run


def sheets(*names):
    for name in names:
        Path(name).write_text(PUMP, encoding="utf-8")


def sources(kb):
    return kb.log()["summary"].tolist()


def test_click_itself_would_expand_a_text(on_windows, monkeypatch):
    sheets("a.csv")
    monkeypatch.setattr(sys, "argv", ["echo", "*.csv"])
    echo = click.command()(click.argument("text")(lambda text: text))
    assert echo.main(standalone_mode=False) == "a.csv"


@pytest.mark.parametrize("text", ["~10% drift", "~", "~/s", "*", "pump.cs?", "$PLANT", "%PLANT%"])
def test_a_text_stays_a_text(typed, pump, kb, text):
    assert typed("set", "A", "--cause", text, "-m", text) == 0
    assert kb.project().lines()["cause"].tolist() == [text, "Fatigue"]
    assert text in kb.log()["why"].tolist()


def test_patterns_find_files(typed, kb):
    sheets("b.csv", "a[1].csv", "~$b.csv", "c.tsv")
    assert typed("import", "*.csv", "?.tsv", "-p", "p") == 0
    assert sources(kb) == ["Imported 6 lines from a[1].csv, b.csv, c.tsv"]


@pytest.mark.parametrize("name", ["a[1].csv", "%PLANT%.csv", "~draft.csv", "50%% $$.csv"])
def test_a_file_that_really_has_such_a_name(typed, kb, name):
    sheets(name, "a1.csv")
    assert typed("import", name) == 0
    assert sources(kb) == [f"Imported 2 lines from {name}"]


def test_a_name_with_brackets_means_no_other_file(typed, pump, capsys):
    sheets("a1.csv")
    assert typed("import", "a[1].csv") == 1 and "no such file: a[1].csv" in capsys.readouterr().err
    assert typed("lines", "-o", "a[1].csv") == 0
    assert Path("a[1].csv").exists() and Path("a1.csv").read_text(encoding="utf-8") == PUMP


@pytest.mark.parametrize("home", ["~", "%PLANT%", "$PLANT"])
def test_every_kind_of_path_is_expanded(typed, home):
    sheets("home/pump.csv")
    Path("home/team.txt").write_text(INFLUENCES, encoding="utf-8")
    for words in (
        ("profile", "show", "process", "-o", f"{home}/ours.toml"),
        ("import", f"{home}/*.csv", "--profile", f"{home}/ours.toml", f"--save-form={home}/f.toml"),
        ("import", f"{home}/pump.csv", "--form", f"{home}/f.toml"),
        ("influence", "import", f"{home}/t*.txt"),
        ("export", "-o", f"{home}/pump.yaml"),
        ("backup", f"{home}/plant.jsonl"),
        ("restore", f"{home}/*.jsonl", "--overwrite"),
    ):
        assert typed(*words, db=f"{home}/my.db") == 0
    made = {"my.db", "ours.toml", "f.toml", "pump.yaml", "plant.jsonl"}
    assert {path.name for path in Path("home").iterdir()} == made | {"pump.csv", "team.txt"}


def test_a_backslash_after_the_tilde(on_windows, tmp_path):
    assert paths.NAME_OR_INPUT.convert(r"~\x.xlsx", None, None) == rf"{tmp_path / 'home'}\x.xlsx"


def test_a_pattern_for_one_file_must_match_one(typed, capsys):
    sheets("a.jsonl", "b.jsonl")
    assert typed("restore", "*.jsonl") == 2
    assert "*.jsonl matches 2 files" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="is about the other systems")
def test_elsewhere_the_shell_has_decided(fmea):
    sheets("a.csv")
    assert "no such file: *.csv" in fmea("import", "*.csv").stderr
