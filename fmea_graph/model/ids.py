"""Node ids. An id tells a node's project and kind, so a project's lines are one range of keys.

In decimal, 2_5_000000012 is project 2, kind 5 (line), serial 12; users see `line-2-12`.
The digit 9 and the next two stand for the kinds 9 to 108, which leaves seven digits for their
serials: 2_900_0000012 is of kind 9. A project's own id is its number. Serials are never used twice.
"""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import cache

SERIALS = 10**9
"""Above every serial."""
_PROJECT = 10 * SERIALS
_FIRST_LONG_KIND = 9
_LONG_KINDS = _FIRST_LONG_KIND * SERIALS
_FEWER_SERIALS = 10**7
_PUBLIC = re.compile(r"([a-z]+)-([0-9]{1,6})-([0-9]{1,9})")


class Kind(IntEnum):
    """The numbers are stored. 7 and 8 are free for kinds of which a project needs very many."""

    PROJECT = 0
    SOURCE = 1
    ITEM = 2
    FUNCTION = 3
    FAILURE = 4
    LINE = 5
    ACTION = 6
    REMOVAL = 9


def base(project: int, kind: int) -> int:
    """The number below the first id of that kind in that project."""
    if kind >= _FIRST_LONG_KIND:
        return project * _PROJECT + _LONG_KINDS + (kind - _FIRST_LONG_KIND) * _FEWER_SERIALS
    return project * _PROJECT + kind * SERIALS if kind else 0


def end(base: int) -> int:
    """The number above the last id of that base's kind and project."""
    return base + (SERIALS if base % _PROJECT < _LONG_KINDS else _FEWER_SERIALS)


def base_of(node_id: int) -> int:
    return node_id - serial_of(node_id)


def project_of(node_id: int) -> int:
    return node_id // _PROJECT or node_id


def projects_of(node_ids: Iterable[int]) -> set[int]:
    return {node_id // _PROJECT or node_id for node_id in node_ids}


def kind_of(node_id: int) -> int:
    """The value of the node's `Kind`."""
    digit = node_id // SERIALS % 10
    return digit if digit < _FIRST_LONG_KIND else digit + node_id % SERIALS // _FEWER_SERIALS


def serial_of(node_id: int) -> int:
    return node_id % (SERIALS if node_id % _PROJECT < _LONG_KINDS else _FEWER_SERIALS)


def public(node_id: int) -> str:
    """The id as users see and type it."""
    if node_id < SERIALS:
        return f"project-{node_id}-{node_id}"
    serial = serial_of(node_id)
    return f"{_prefix(node_id - serial)}{serial}"


@cache
def _prefix(base: int) -> str:
    return f"{Kind(kind_of(base)).name.lower()}-{project_of(base)}-"


def parse(text: str) -> int | None:
    """The id that `public` wrote, or None for any other text."""
    match = _PUBLIC.fullmatch(text.strip().lower())
    if not match or match[1].upper() not in Kind.__members__:
        return None
    below = base(int(match[2]), Kind[match[1].upper()])
    node_id = below + int(match[3])
    return node_id if node_id < end(below) else None
