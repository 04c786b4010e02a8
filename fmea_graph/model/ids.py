"""Node ids. An id tells a node's project and kind, so a project's lines are one range of keys.

In decimal, 2_5_000000012 is project 2, kind 5 (line), serial 12; users see `line-2-12`.
A project's own id is its number. Serials are never used twice.
"""

import re
from enum import IntEnum

SERIALS = 10**9
_PROJECT = 10 * SERIALS
_PUBLIC = re.compile(r"([a-z]+)-([0-9]{1,6})-([0-9]{1,9})")


class Kind(IntEnum):
    PROJECT = 0
    SOURCE = 1
    ITEM = 2
    FUNCTION = 3
    FAILURE = 4
    LINE = 5
    ACTION = 6


_NAMES = tuple(kind.name.lower() for kind in Kind)


def base(project: int, kind: Kind) -> int:
    """The number below the first id of that kind in that project."""
    return 0 if kind is Kind.PROJECT else project * _PROJECT + kind * SERIALS


def base_of(node_id: int) -> int:
    return node_id - node_id % SERIALS


def project_of(node_id: int) -> int:
    return node_id // _PROJECT or node_id


def kind_of(node_id: int) -> int:
    """The value of the node's `Kind`."""
    return node_id // SERIALS % 10


def serial_of(node_id: int) -> int:
    return node_id % SERIALS


def public(node_id: int) -> str:
    """The id as users see and type it."""
    return f"{_NAMES[kind_of(node_id)]}-{project_of(node_id)}-{node_id % SERIALS}"


def parse(text: str) -> int | None:
    """The id that `public` wrote, or None for any other text."""
    match = _PUBLIC.fullmatch(text.strip().lower())
    if not match or match[1] not in _NAMES:
        return None
    return base(int(match[2]), Kind[match[1].upper()]) + int(match[3])
