"""The header node, and what it says of the database as a whole."""

from typing import NamedTuple

from fmea_graph.model.errors import DirectEditError
from fmea_graph.store.base import require_known_format
from fmea_graph.store.cypher import statement
from fmea_graph.store.neo4j.connection import Statements

HEADER = -1


class Head(NamedTuple):
    format: int
    restored: str | None
    """Tells one history from another, since a restore starts the numbers again."""
    revision: int


def head_of(statements: Statements) -> Head | None:
    """None before the first write. A database that is not ours to read is refused."""
    where = statements.location
    rows = statements.rows(statement("store/head"), header=HEADER)
    if not rows:
        if statements.value("find_strays", header=HEADER) is not None:
            raise DirectEditError(
                f"{where} has nodes labelled FmeaGraph but no FmeaGraphHeader node. If they are "
                "not from fmea-graph, use another database. Nothing was changed."
            )
        return None
    version, restored, latest = rows[0]
    if not isinstance(version, int):
        raise DirectEditError(f"The FmeaGraphHeader node in {where} has no format version.")
    require_known_format(version, where)
    return Head(version, restored, int(latest[0]) if latest else 0)


def whole_head_of(session: Statements) -> Head | None:
    """Read again after a restore, of whose commit the first reading may have seen only a part."""
    head, restored = head_of(session), None
    while head and head.restored != restored:
        restored = head.restored
        head = head_of(session)
    return head
