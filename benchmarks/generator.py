"""Seeded worksheets that are shaped like a real analysis: three levels, joined by their texts.

Only the system level states severities. Each upper cause is a failure mode of the level below,
and the lowest level draws its causes from a shared stock, a few of which are very common.
"""

import random
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter

HEADER = (
    *("No", "Subsystem", "Component", "Function", "Failure mode", "Effect", "Severity", "Cause"),
    *("Occurrence", "Prevention control", "Detection control", "Detection", "Recommended action"),
)
LEVELS = {"System": 0.12, "Design": 0.28, "Component": 0.60}
PROBE = "Calibration shim left out"
"""A root cause with three lines above it at any size; the lowest is labelled `PROBE_LINE`."""
PROBE_LINE = "P3"

Cell = str | int | None


def _words(text: str) -> list[str]:
    return text.split(", ")


_PARTS = _words(
    "seal, bearing, shaft, valve, spring, gear, relay, sensor, harness, bracket, nozzle, piston, "
    "filter, clamp, coil, housing, diode, hose, rotor, latch, gasket, fuse, pulley, damper"
)
_PLACES = _words("front, rear, inner, outer, upper, lower, left, right, main, spare, inlet, outlet")
_FAULTS = _words(
    "leaks, cracks, seizes, drifts, slips, overheats, corrodes, shorts, sticks open, sticks shut, "
    "wears early, comes loose, vibrates, responds late, gives no output, deforms"
)
_DUTIES = _words("Carry load, Hold pressure, Transmit torque, Report position, Limit current")
_AGENTS = _words(
    "Salt spray, Thermal cycling, Wrong torque, Dust, Overload, Moisture, Fatigue, Wrong material, "
    "Poor lubrication, Voltage spike, Misalignment, Tool wear"
)
_HARMS = _words("Loss, Degradation, Unintended start, Delay, Noise during use, Interruption")
_SERVICES = _words("braking, steering, cooling, lighting, drive, charging, lifting, warning")
_PREVENTIONS = _words("Design rule, Supplier audit, Tolerance study, Derating, Proven part")
_TESTS = _words("Endurance test, End-of-line test, Visual inspection, Simulation, Salt spray test")


def project(lines: int, seed: int) -> dict[str, list[list[Cell]]]:
    """The rows of each level's sheet, `lines` in all."""
    rng = random.Random(seed)
    sizes = {level: round((lines - 3) * share) for level, share in LEVELS.items()}
    sizes["Component"] += lines - 3 - sum(sizes.values())
    effects = [
        (f"{rng.choice(_HARMS)} of {rng.choice(_SERVICES)} in state {number}", rng.randint(2, 10))
        for number in range(max(5, lines // 200))
    ]
    stock = [
        f"{rng.choice(_AGENTS)} at the {rng.choice(_PLACES)} {rng.choice(_PARTS)}, case {number}"
        for number in range(max(20, lines // 5))
    ]
    sheets: dict[str, list[list[Cell]]] = {}
    below: list[str] = []
    for level in reversed(LEVELS):
        rows = []
        for number, place in zip(range(sizes[level]), _places(rng, level), strict=False):
            effect = rng.choice(effects) if level == "System" else (None, None)
            cause = below[number % len(below)] if below else _stock_cause(rng, stock)
            rows.append([f"{level[0]}{number + 1}", *place, *effect, cause, *_ratings(rng)])
        below = list(dict.fromkeys(str(row[4]) for row in rows))
        rng.shuffle(below)
        sheets[level] = rows
    chain = ("Display reads low", "Gauge is offset", "Gauge seat too deep", PROBE)
    for depth, level in enumerate(LEVELS):
        effect = ("Tank overfilled", 7) if depth == 0 else (None, None)
        place = ("Gauge", f"Gauge {level.lower()}", "Show the level", chain[depth])
        sheets[level].append([f"P{depth + 1}", *place, *effect, chain[depth + 1], *_ratings(rng)])
    return {level: sheets[level] for level in LEVELS}


def workbook(folder: Path, lines: int, seed: int = 1) -> Path:
    """One sheet a level. An existing file of the same size and seed is used again."""
    path = folder / f"project-{lines}-{seed}.xlsx"
    if not path.exists():
        with xlsxwriter.Workbook(path.with_suffix(".part")) as book:
            for level, rows in project(lines, seed).items():
                sheet = book.add_worksheet(level)
                for number, row in enumerate([HEADER, *rows]):
                    sheet.write_row(number, 0, row)
        path.with_suffix(".part").replace(path)
    return path


def _places(rng: random.Random, level: str) -> Iterator[tuple[str, str, str, str]]:
    """Subsystem, component, function and mode, each mode once for each of its causes."""
    for number in range(10**9):
        part = f"{rng.choice(_PLACES).capitalize()} {rng.choice(_PARTS)} {level[0]}{number}"
        faults = rng.sample(_FAULTS, rng.randint(4, 10))
        duties = rng.sample(_DUTIES, 2)
        for index, fault in enumerate(faults):
            place = (f"{level} group {number // 25}", part, duties[2 * index // len(faults)])
            yield from [(*place, f"{part} {fault}")] * rng.randint(1, 5)


def _stock_cause(rng: random.Random, stock: list[str]) -> str:
    return stock[int(len(stock) * rng.random() ** 2)]


def _ratings(rng: random.Random) -> list[Cell]:
    occurrence, detection = round(rng.triangular(1, 9, 2)), round(rng.triangular(1, 10, 3))
    action = f"Review the {rng.choice(_PARTS)} drawing" if rng.random() < 0.05 else None
    return [occurrence, rng.choice(_PREVENTIONS), rng.choice(_TESTS), detection, action]
