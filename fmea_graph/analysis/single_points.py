"""Single-point failures after MIL-STD-1629A.

A line is one if it reaches an end effect of class I or II with no compensating provision on
the way, its own line included. Each line is visited a fixed number of times, loops or not.
"""

import re
from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from fmea_graph.model.text import text_key

# What people write in the column to say that there is none.
_NONE = re.compile(
    r"no(ne)?( provisions?| identified)?|nil|n[/.]?a|not (applicable|available)|tb[cd]|[?0]|"
    r"keine?|nein|aucune?|néant|non|ningun[oa]|nessun[oa]|nenhuma?|brak|geen|"
    r"нет|无|無|没有|なし|없음|"
)


class Step(NamedTuple):
    """One line of the failure net."""

    above: Collection[int]
    """The lines that it leads to directly."""
    ends: bool
    """It names an end effect of its own, beside those of the lines above."""
    severity_class: str | None
    provision: str | None


def is_provision(text: str | None) -> bool:
    return not _NONE.fullmatch(text_key(text or "").strip("-–—/. "))


def single_points(net: Mapping[int, Step]) -> dict[int, int]:
    """Each single-point line, with the line that states the worst class that it reaches."""
    below: defaultdict[int, list[int]] = defaultdict(list)
    for line, step in net.items():
        for upper in step.above:
            below[upper].append(line)
    tops = [line for line, step in net.items() if step.ends or not step.above]
    # A loop that leads nowhere else is its own end.
    tops += net.keys() - _spread(tops, below, net.keys()).keys()
    unprotected = {line for line, step in net.items() if not is_provision(step.provision)}
    exposed = _spread(tops, below, unprotected)
    found: dict[int, int] = {}
    for severity_class in ("II", "I"):
        stating = (line for line in exposed if net[line].severity_class == severity_class)
        found |= _spread(stating, below, unprotected)
    return found


def _spread(
    starts: Iterable[int], below: Mapping[int, list[int]], through: Collection[int]
) -> dict[int, int]:
    """The lines at and beneath the starts, each with its nearest start."""
    reached = {line: line for line in starts if line in through}
    queue = deque(reached)
    while queue:
        upper = queue.popleft()
        for line in below.get(upper, ()):
            if line in through and line not in reached:
                reached[line] = reached[upper]
                queue.append(line)
    return reached
