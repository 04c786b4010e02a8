"""Node ids. An id tells a node's project and kind, so a project's lines are one range of keys.

In decimal, 2_5_000000012 is project 2, kind 5 (line), serial 12; users see `line-2-12`.
A project's own id is its number. Serials are never used twice.
"""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import cache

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
    return project * _PROJECT + kind * SERIALS if kind else 0


def base_of(node_id: int) -> int:
    return node_id - node_id % SERIALS


def project_of(node_id: int) -> int:
    return node_id // _PROJECT or node_id


def projects_of(node_ids: Iterable[int]) -> set[int]:
    return {node_id // _PROJECT or node_id for node_id in node_ids}


def kind_of(node_id: int) -> int:
    """The value of the node's `Kind`."""
    return node_id // SERIALS % 10


def serial_of(node_id: int) -> int:
    return node_id % SERIALS


def public(node_id: int) -> str:
    """The id as users see and type it."""
    if node_id < SERIALS:
        return f"project-{node_id}-{node_id}"
    return f"{_prefix(node_id // SERIALS)}{node_id % SERIALS}"


@cache
def _prefix(head: int) -> str:
    return f"{_NAMES[kind_of(head * SERIALS)]}-{project_of(head * SERIALS)}-"


def parse(text: str) -> int | None:
    """The id that `public` wrote, or None for any other text."""
    match = _PUBLIC.fullmatch(text.strip().lower())
    if not match or match[1] not in _NAMES:
        return None
    return base(int(match[2]), Kind[match[1].upper()]) + int(match[3])
