"""Projects that random edits have made, exported and imported."""

import random
from contextlib import suppress

import pytest

from fmea_graph import FmeaError
from tests.exchange.support import RETURNING, graph, lines

TEXTS = [f"Failure {letter}" for letter in "ABCDEFG"]
ITEMS = ["Pump", "Seal", "Valve", "Hose"]


def write_sheets(folder, chance):
    files = []
    for name in ("upper", "middle", "lower"):
        rows = ["Subsystem,Item,Failure mode,Effect,S,Cause,O,D,Recommended action"]
        for _ in range(5):
            mode, effect, cause = chance.sample(TEXTS, 3)
            parent = chance.choice(["-", "Drive"]) if name == "upper" else "-"
            effect, severity = chance.choice(
                [(effect, "-"), ("Fire", 9), ("Noise", 3), ("Noise", 4), ("-", "-")]
            )
            item, action = chance.choice(ITEMS), chance.choice(["", "Test it"])
            rows.append(f"{parent},{item},{mode},{effect},{severity},{cause},2,3,{action}")
        files.append(folder / f"{name}.csv")
        files[-1].write_text("\n".join(rows), encoding="utf-8")
    return files


def edit(project, chance, count):
    for _ in range(count):
        table = project.lines(details=True)
        one, other = (table.iloc[chance.randrange(len(table))] for _ in range(2))
        effect = chance.choice(one["effect_ids"] or [one["mode_id"]])
        method, names, values = chance.choice(
            [
                (
                    "set",
                    [one["id"]],
                    {
                        chance.choice(["occurrence", "severity", "own_severity"]): chance.randint(
                            1, 10
                        )
                    },
                ),
                (
                    "set",
                    [one["id"]],
                    {chance.choice(["mode", "cause", "effect"]): chance.choice(TEXTS)},
                ),
                ("link", [one["mode_id"], chance.choice([other["mode_id"], other["id"]])], {}),
                ("link", [other["id"], effect], {}),
                ("unlink", [one["id"], effect], {}),
                ("unlink", [one["cause_id"] or one["mode_id"], one["id"]], {}),
                ("remove", [one["id"]], {}),
                (
                    "add_line",
                    [chance.choice(TEXTS)],
                    {"item": chance.choice(ITEMS), "cause": chance.choice(TEXTS)},
                ),
                ("add_action", [one["id"], "Review it"], {}),
                ("set_influence", [one["mode_id"], other["mode_id"], 2], {}),
                ("add_interface", chance.sample(ITEMS, 2), {}),
                ("set_item", [chance.choice(ITEMS)], {"parent": chance.choice(ITEMS)}),
            ]
        )
        with suppress(FmeaError):
            getattr(project, method)(*names, **values)


def stated(project):
    """Of equal ratings, either may be the one that a severity is said to come from."""
    return [
        {k: v for k, v in line.items() if k not in ("severity_from", "inherited")}
        for line in lines(project).values()
    ]


@pytest.mark.long
@pytest.mark.parametrize("seed", range(8))
def test_every_export_comes_back(local, tmp_path, seed):
    chance = random.Random(seed)
    sheets = write_sheets(tmp_path, chance)
    local.import_files(sheets, "p")
    project = local.project("p")
    edit(project, chance, 25)
    files = [project.export(tmp_path / f"out.{ending}") for ending in RETURNING]
    for file in files:
        assert not local.import_files(file).changed, file.name
        local.import_files(file, file.suffix)
        assert stated(local.project(file.suffix)) == stated(project), file.name
    for ending in (".xlsx", ".yaml"):
        assert graph(local.project(ending), tmp_path) == graph(project, tmp_path)
        assert local.import_files(sheets, ending).differences == []
    edit(project, chance, 12)
    for file in files:
        report = local.import_files(file)
        assert (report.differences, report.changed) == ([], False), file.name
