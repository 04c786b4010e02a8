"""Notes on ratings that were read but look wrong: a bad revised RPN, or a short scale."""

import re
from itertools import compress
from math import prod

from fmea_graph.model.profile import STANDARD_SCALE, Profile
from fmea_graph.reading.roles import RATINGS
from fmea_graph.reading.rows.values import Fields
from fmea_graph.reading.table import SourceTable, row_list

_SHORT_SCALE = re.compile(r"\b1\s*(?:-|–|\.\.|to)\s*[3-7]\b")
_ENOUGH_LINES = 8


def note_wrong_revised_rpns(table: SourceTable, fields: Fields) -> None:
    """A revised RPN is not stored, so this is the one place to say that it is wrong."""

    def latest(role: str, row: int) -> int:
        ratings = (fields[name][row] for name in (f"revised_{role}", role) if name in fields)
        return next(filter(None, ratings), 1)

    stated = fields.get("revised_rpn", [])
    wrong = [
        table.numbers[row]
        for row in compress(range(len(stated)), stated)
        if prod(latest(role, row) for role in RATINGS) != stated[row]
    ]
    if wrong:
        table.notes.append(f"The revised RPN is not S x O x D in {row_list(wrong)}.")


def note_short_scale(table: SourceTable, fields: Fields, profile: Profile) -> None:
    """On a scale of 1 to 5 that is taken for 1 to 10, every AP would be too low."""
    rated = [role for role in RATINGS if any(fields.get(role, ()))]
    if not rated or profile.limits(rated[0]) != STANDARD_SCALE:
        return
    said = any(_SHORT_SCALE.search(table.names[at]) for at in table.columns(rated))
    many = sum(map(bool, fields[rated[0]])) >= _ENOUGH_LINES
    if said or (many and all(max(filter(None, fields[role])) <= 5 for role in rated)):
        table.notes.append(
            "Its ratings may be on a shorter scale than 1 to 10, for which AP and the safety "
            "levels are made. If so, give the project a profile such as 1-5."
        )
