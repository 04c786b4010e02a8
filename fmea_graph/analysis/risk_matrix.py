"""The risk matrix on any two ratings, and the criticality matrix of MIL-STD-1629A.

A cell counts the failure modes that have a line in it. Its zone comes from the profile's
matrix zones, else its risk categories, else Action Priority. Where those depend on the third
rating, the cell shows the worst that it can hold.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

from fmea_graph.analysis.criticality import PROBABILITY_LEVELS, SEVERITY_CLASSES
from fmea_graph.analysis.scoring import band_of, has_ap, scorer
from fmea_graph.model.assessments import MatrixCell, RiskMatrix
from fmea_graph.model.profile import RATINGS, Profile

# Each is darker than the one before, so the order survives grey print and colour blindness.
_RAMP = ((0xEA, 0xF3, 0xF8), (0xFE, 0xE0, 0x8B), (0xF5, 0x8A, 0x3C), (0xA8, 0x1C, 0x27))


class Entry(NamedTuple):
    """One line's place in a matrix."""

    row: int | str
    column: int | str
    mode: int
    line: str


def risk_matrix(entries: Iterable[Entry], profile: Profile, rows: str, columns: str) -> RiskMatrix:
    zoned_by, names, zone_of = _zoning(profile, rows, columns)
    colours = palette(names, profile)

    def look(row: int, column: int) -> tuple[str | None, str]:
        zone = zone_of(row, column)
        return zone, colours[zone] if zone else shade(0)

    down, across = tuple(reversed(profile.values(rows))), tuple(profile.values(columns))
    cells = _cells(entries, down, across, look)
    return RiskMatrix(rows, columns, down, across, cells, colours, zoned_by)


def criticality_matrix(entries: Iterable[Entry]) -> RiskMatrix:
    """The standard names no zones: criticality just rises along the diagonal."""
    down, across = PROBABILITY_LEVELS, SEVERITY_CLASSES[::-1]

    def look(level: str, severity_class: str) -> tuple[None, str]:
        steps = down[::-1].index(level) + across.index(severity_class)
        return None, shade(steps / (len(down) + len(across) - 2))

    cells = _cells(entries, down, across, look)
    return RiskMatrix("probability_level", "severity_class", down, across, cells, {}, None)


def palette(names: Sequence[str], profile: Profile) -> dict[str, str]:
    """A colour for each of these levels, which come mildest first."""
    return {
        name: profile.colours.get(name) or shade(place / max(1, len(names) - 1))
        for place, name in enumerate(names)
    }


def shade(share: float) -> str:
    """From pale at 0 to dark red at 1."""
    place = share * (len(_RAMP) - 1)
    step = min(int(place), len(_RAMP) - 2)
    pairs = zip(_RAMP[step], _RAMP[step + 1], strict=True)
    return "#" + "".join(f"{round(low + (high - low) * (place - step)):02x}" for low, high in pairs)


def _cells(
    entries: Iterable[Entry],
    rows: Sequence[int | str],
    columns: Sequence[int | str],
    look: Callable[[Any, Any], tuple[str | None, str]],
) -> tuple[MatrixCell, ...]:
    held = defaultdict(list)
    for entry in entries:
        held[entry.row, entry.column].append(entry)
    return tuple(
        MatrixCell(
            row,
            column,
            len({entry.mode for entry in held[row, column]}),
            tuple(entry.line for entry in held[row, column]),
            *look(row, column),
        )
        for row, column in product(rows, columns)
    )


def _zoning(
    profile: Profile, rows: str, columns: str
) -> tuple[str | None, list[str], Callable[[int, int], str | None]]:
    """What the zones show, their names from the mildest, and the zone of each cell."""
    if zones := profile.matrix_zones:
        names = [band.name for band in zones]
        return f"{rows} × {columns}", names, lambda row, column: band_of(zones, row * column)
    if profile.categories:
        title, key, names = "risk category", "category", [band.name for band in profile.categories]
    elif has_ap(profile):
        title, key, names = "Action Priority", "ap", list(reversed(profile.ap_levels))
    else:
        return None, [], lambda row, column: None
    (third,) = set(RATINGS) - {rows, columns}
    score = scorer(profile)
    possible = {
        (row, column): {
            getattr(score(*map({rows: row, columns: column, third: value}.get, RATINGS)), key)
            for value in profile.values(third)
        }
        for row, column in product(profile.values(rows), profile.values(columns))
    }
    if any(len(levels) > 1 for levels in possible.values()):
        title += f" at the worst {third}"
    return title, names, lambda row, column: max(possible[row, column], key=names.index)
