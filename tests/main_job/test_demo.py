"""`fmea demo`, which keeps to a folder of its own."""

import pytest
from click.testing import CliRunner

from fmea_graph.api.examples import EXAMPLES
from fmea_graph.cli import main


def demo(*arguments, **options):
    return CliRunner().invoke(main, ["demo", *arguments], catch_exceptions=False, **options)


def test_the_demo_shows_the_main_job_twice_and_leaves_the_users_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for _ in range(2):
        result = demo(env={"FMEA_DB": "mine.db"})
        assert result.exit_code == 0
        assert "40→120" in result.stdout
        assert result.stdout.rstrip().endswith("serve")
    assert [path.name for path in tmp_path.iterdir()] == ["fmea-demo"]
    assert "Cable cut" in (tmp_path / "fmea-demo" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_each_example_is_shown(tmp_path_factory, example):
    result = demo(example.name, "--folder", str(tmp_path_factory.getbasetemp() / "demo"))
    assert result.exit_code == 0
    assert result.stdout.count("\n$ fmea ") == len(example.commands) + 1
