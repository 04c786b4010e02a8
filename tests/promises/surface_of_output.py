"""The keys that the commands really write, found by running each on the examples."""

import json
import shlex
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path

from click.testing import CliRunner

import fmea_graph
from fmea_graph.api.examples import EXAMPLES, example_folder
from fmea_graph.cli import main
from tests.promises.surface_of_python import RESULTS

SENSOR, COSTS, DOOR = "-p wheel-speed-sensor", "-p process-costs", "-p sliding-door"
# In this order. Before the bar is what the promise names; after it, the rest of the command.
RUNS = f"""
projects |
import | seaport.csv -p port --dry-run
lines | {SENSOR}
lines --details | {SENSOR}
rank | {SENSOR}
rank --before-after | -p car-battery
rank --by ap | {SENSOR}
rank --by severity | {SENSOR}
rank --by sensitivity | {SENSOR}
rank --by erpn | {COSTS}
rank --by criticality | -p criticality
rank --by rf | {DOOR}
trace up | "Cable cut" {SENSOR}
trace down | "Velocity cannot" {SENSOR}
impact | "Cable cut" --occurrence 9 {SENSOR}
check | {SENSOR}
check --details | {SENSOR}
check --rules | {SENSOR}
check --off | loop {SENSOR}
check --repair | {SENSOR}
matrix | {SENSOR}
matrix --criticality | -p criticality
compare | {COSTS}
fixes | {SENSOR}
must-test | {SENSOR}
single-points | -p criticality
dematel | {COSTS}
influence list | {COSTS}
influence set | F1 F2 4 {COSTS}
influence import | process-influence.csv {COSTS}
design matrix | {DOOR}
design coupling | {DOOR}
design items | {DOOR}
design functions | {DOOR}
design set | Guide "Stop door" 9 {DOOR}
design support | "Hold open" "Open and close" --add {DOOR}
design import | sliding-door-matrix.csv {DOOR}
profile list |
profile show | technical-safety
profile show | five-level-ap
profile show | strict-ap
profile show | own-methods
profile show | s-times-o
profile show | matrix-colours
profile show | severity-override
profile scales | design
profile set | risk-categories -p ballpoint-pen
rank | -p ballpoint-pen
add project | pump
add item | "Pump / Seal" -p pump
add function | "Keep oil in" --item Seal -p pump
add interface | Pump Seal -p pump
add line | Leaks --item Seal --effect Fire --severity 9 --cause Wear --cpk 1 -p pump
add line | Torn --item Seal -p pump
add line | Ripped --item Seal -p pump
add control | L1 Test --kind detection -p pump
baseline NAME | A -p pump
baseline | -p pump
occurrence | -p pump
occurrence --cpk | 1
occurrence --apply | -p pump
set line | L1 --detection 3 -p pump
set item | Seal --name Lip -p pump
set function | "Keep oil in" --name Seal -p pump
set project | --header product=Pump -p pump
link | L2 L1 -p pump
unlink | L2 L1 -p pump
merge | Ripped Torn -p pump
remove | L3 --yes -p pump
undo |
action add | L1 Coat -p pump
action set | A1 --owner Design -p pump
action close | A1 --occurrence 1 -p pump
action none | L2 Accepted -p pump
action list | -p pump
log |
log --details | --top 1
diff | -p pump
catalog publish | parts --item Cogwheel {SENSOR}
catalog use | parts --line DL1 -p truck
catalog suggest | -p truck
set line | DL1 --occurrence 9 -p parts
catalog status |
catalog update | -p truck
catalog list |
catalog search | dust
"""
# Their keys are the user's own words.
FREE = ("header", "extra", "zones", "descriptions", "methods", "colours")
# The commands whose CSV has fixed columns other than the keys of their JSON.
OWN_CSV = ("import", "impact", "set line", "catalog update", "dematel", "design coupling")
_RESULT_WITH = {frozenset(kind.__struct_fields__): name for name, kind in RESULTS.items()}


def runs():
    return [tuple(map(str.strip, line.split("|"))) for line in RUNS.strip().splitlines()]


def outputs(folder: Path) -> list[tuple[str, str, object]]:
    """For each run, its name, its format, and its JSON or its first row of CSV."""
    with fmea_graph.connect(folder / "fmea.db") as kb:
        for example in EXAMPLES:
            example.load(kb)
    found = []
    with chdir(example_folder()):
        for name, rest in runs():
            words = ["--db", str(folder / "fmea.db"), *name.removesuffix(" NAME").split()]
            words += shlex.split(rest)
            if name in OWN_CSV:
                trial = ["--dry-run"] * (name in ("set line", "catalog update"))
                header = _run(*words, *trial, "--format", "csv").splitlines()[0]
                found.append((name, "csv", dict.fromkeys(header.split(","))))
            found.append((name, "json", json.loads(_run(*words, "--format", "json"))))
    return found


def _run(*words):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.stdout.strip() not in ("", "[]"), (words, result.output)
    return result.stdout


def promises(folder: Path, found: list[tuple[str, str, object]]) -> Iterator[str]:
    """`found` is what `outputs` gave for that folder."""
    for name, form, value in found:
        yield from (f"{form} fmea {name}: {key}" for key in _keys(value, ""))
    with fmea_graph.connect(folder / "fmea.db") as kb:
        pump = kb.project("pump")
        without_a_command = {
            "Project.structure": pump.structure(),
            "Project.failures": pump.failures(),
            "Project.methods": pump.methods(),
            "KnowledgeBase.read_columns": kb.read_columns(example_folder() / "seaport.csv"),
        }
    for name, frame in without_a_command.items():
        yield from (f"table {name}: {key}" for key in _keys(frame.to_dict("records"), ""))


def _keys(value, path):
    """A result type stands for its fields, which are promised with the type."""
    if isinstance(value, list):
        for part in value:
            yield from _keys(part, f"{path}[]")
    elif isinstance(value, dict) and (result := _RESULT_WITH.get(frozenset(value))) and path:
        yield f"{path} is {result}"
    elif isinstance(value, dict) and result:
        yield result
    elif isinstance(value, dict):
        for key, part in value.items():
            inner = f"{path}.{key}".removeprefix(".")
            yield inner
            yield from () if key in FREE else _keys(part, inner)
