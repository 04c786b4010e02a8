"""The store's operations, in SQL."""

import sqlite3
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

import msgspec

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, ChangeSet, Past
from fmea_graph.model.kinds import Link
from fmea_graph.model.links import INTO_FAILURE_OR_LINE, above
from fmea_graph.model.nodes import Line, N, Node
from fmea_graph.store.base import Direction, Writer
from fmea_graph.store.batches import batches
from fmea_graph.store.sqlite.bodies import DamageError, Row, changes_in, nodes_in, rows_of
from fmea_graph.store.sqlite.indexes import INDEXES, slot

_NODES_AT_ONCE = 2000
"""So few stay in the processor's cache while their rows are made."""
_ROWS_A_STATEMENT = 50

# Lists of any length go in as one JSON parameter.
_LISTED = "(SELECT value FROM json_each(?))"
_NODES = f"SELECT id, body, crc FROM node WHERE id IN {_LISTED} ORDER BY id"
_HOLDERS = f"SELECT holder FROM link WHERE other IN {_LISTED} AND type IN {_LISTED}"
_NAMED = f"SELECT id FROM name WHERE slot IN {_LISTED}"
_PAST = "SELECT change, id, body, crc FROM past WHERE"


class Transaction(Writer):
    def __init__(self, connection: sqlite3.Connection, version: int) -> None:
        self.connection, self.format = connection, version
        self._lines: dict[int, Node] = {}
        """Of the project that was last read whole, so that a traversal of it makes no copies."""

    def revision(self) -> int:
        return self._number("SELECT max(number) FROM change")

    def get(self, node_ids: Collection[int]) -> dict[int, Node]:
        rows = self.connection.execute(_NODES, (_listed(node_ids),))
        return {node.id: node for node in self._decoded(rows)}

    def all(self, project: int, kind: type[N]) -> list[N]:
        sql = "SELECT id, body, crc FROM node WHERE id BETWEEN ? AND ? ORDER BY id"
        nodes = nodes_in(self.connection.execute(sql, _range(project, kind)))
        if kind is Line:
            self._lines = {node.id: node for node in nodes}
        return nodes

    def count(self, project: int, kind: type[Node]) -> int:
        sql = "SELECT count(*) FROM node WHERE id BETWEEN ? AND ?"
        return self._number(sql, *_range(project, kind))

    def named(self, project: int, kind: type[N], keys: Collection[str]) -> list[N]:
        base, wanted = ids.base(project, kind.KIND), set(keys)
        found = self._nodes(_NAMED, _listed(slot(base, key) for key in wanted))
        return [node for node in found if isinstance(node, kind) and node.key in wanted]

    def linking_to(self, links: Collection[Link], others: Collection[int]) -> list[Node]:
        return self._nodes(_HOLDERS, _listed(others), _listed(links))

    def reach(self, node_ids: Collection[int], direction: Direction) -> dict[int, Node]:
        # Level by level, since recursive SQL would need the links indexed both ways.
        up = direction == "up"
        backward = (Link.CAUSES,) if up else INTO_FAILURE_OR_LINE
        found: dict[int, Node] = {}
        level = self.get(node_ids)
        while level:
            found.update(level)
            rows = self.connection.execute(_HOLDERS, (_listed(level), _listed(backward)))
            following = {holder for (holder,) in rows}
            for node in level.values():
                if isinstance(node, Line) and up:
                    following.update(above(node))
                elif isinstance(node, Line) and node.cause is not None:
                    following.add(node.cause)
            level = self.get([node_id for node_id in following if node_id not in found])
        return found

    def last_id(self, base: int) -> int:
        return self._number("SELECT max(last) FROM serial WHERE base = ?", base) or base

    def changes(self, after: int = 0) -> list[Change]:
        sql = "SELECT number, body, crc FROM change WHERE number > ? ORDER BY number"
        return changes_in(self.connection.execute(sql, (after,)))

    def past_in(self, change: int) -> list[Past]:
        return self._past(f"{_PAST} change = ? ORDER BY id", change)

    def past_of(self, node_ids: Collection[int], after: int = 0) -> list[Past]:
        # The plus keeps the planner on the index by id.
        sql = f"{_PAST} id IN {_LISTED} AND change > ? ORDER BY +change, id"
        return self._past(sql, _listed(node_ids), after)

    def first_past_of(self, node_ids: Collection[int], after: int) -> list[Past]:
        first = "SELECT rowid FROM past WHERE id = value AND change > ? ORDER BY change LIMIT 1"
        sql = f"{_PAST} rowid IN (SELECT ({first}) FROM json_each(?)) ORDER BY +change, id"
        return self._past(sql, after, _listed(node_ids))

    def verify(self) -> None:
        if self.connection.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
            raise DamageError

    def apply(self, changes: ChangeSet) -> int:
        number = changes.change.number
        gone = [(node_id,) for node_id, node in changes.after.items() if node is None]
        self.connection.executemany("DELETE FROM node WHERE id = ?", gone)
        for batch in batches(sorted(changes.after), _NODES_AT_ONCE):
            old, new = map(changes.before.get, batch), map(changes.after.get, batch)
            self._put_nodes(list(filter(None, old)), list(filter(None, new)))
        self._put_changes([changes.change])
        self._put_past(Past(number, *entry) for entry in sorted(changes.before.items()))
        return number

    def clear(self) -> None:
        for table in ("node", "link", "name", "serial", "change", "past"):
            self.connection.execute(f"DELETE FROM {table}")

    def load(self, nodes: Iterable[Node], changes: Iterable[Change], past: Iterable[Past]) -> None:
        for batch in batches(nodes, _NODES_AT_ONCE):
            self._put_nodes([], batch)
        self._put_changes(changes)
        self._put_past(past)

    def _put_nodes(self, old: list[Node], new: list[Node]) -> None:
        """Of the indexes, it writes only the rows that differ."""
        self._lines = {}
        self._insert("INSERT OR REPLACE INTO node", rows_of([node.id for node in new], new))
        for index in INDEXES:
            rows = index.rows_of(new)
            if stale := set(index.rows_of(old)):
                where = " AND ".join(f"{column} = ?" for column in index.columns)
                sql = f"DELETE FROM {index.table} WHERE {where}"
                self.connection.executemany(sql, stale.difference(rows))
                rows = [row for row in rows if row not in stale]
            # FAIL spares SQLite a journal for each statement; any error ends the transaction.
            self._insert(f"INSERT OR FAIL INTO {index.table}", rows)

    def _insert(self, into: str, rows: Sequence[tuple[object, ...]]) -> None:
        """Many rows a statement, which takes half the time of one each."""
        if not rows:
            return
        marks = f"({','.join('?' * len(rows[0]))})"
        # The rest go singly, since a statement of each other length would be compiled afresh.
        rest = len(rows) - len(rows) % _ROWS_A_STATEMENT
        if rest:
            values = [chain.from_iterable(rows[:rest])] * (len(rows[0]) * _ROWS_A_STATEMENT)
            sql = f"{into} VALUES {','.join([marks] * _ROWS_A_STATEMENT)}"
            self.connection.executemany(sql, zip(*values, strict=True))
        self.connection.executemany(f"{into} VALUES {marks}", rows[rest:])

    def _put_changes(self, changes: Iterable[Change]) -> None:
        for change in changes:
            self._insert("INSERT INTO change", rows_of([change.number], [change]))
            self.connection.executemany(
                "INSERT INTO serial VALUES (?, ?) "
                "ON CONFLICT (base) DO UPDATE SET last = max(last, excluded.last)",
                [(ids.base_of(last), last) for _, last in change.created],
            )

    def _put_past(self, past: Iterable[Past]) -> None:
        for batch in batches(past, _NODES_AT_ONCE):
            rows = rows_of([p.id for p in batch], [p.node for p in batch])
            numbered = [(p.change, *row) for p, row in zip(batch, rows, strict=True)]
            self._insert("INSERT INTO past", numbered)

    def _number(self, sql: str, *parameters: int) -> int:
        return int(self.connection.execute(sql, parameters).fetchone()[0] or 0)

    def _nodes(self, select_ids: str, *parameters: int | str) -> list[Node]:
        sql = f"SELECT id, body, crc FROM node WHERE id IN ({select_ids}) ORDER BY id"
        return self._decoded(self.connection.execute(sql, parameters))

    def _decoded(self, rows: Iterable[Row]) -> list[Node]:
        if not (known := self._lines):
            return nodes_in(rows)
        nodes: list[Node] = []
        for batch in batches(rows):
            others = iter(nodes_in(row for row in batch if row[0] not in known))
            nodes += [known.get(key) or next(others) for key, _, _ in batch]
        return nodes

    def _past(self, sql: str, *parameters: int | str) -> list[Past]:
        rows = self.connection.execute(sql, parameters).fetchall()
        nodes = nodes_in(row[1:] for row in rows)
        return [Past(row[0], row[1], node) for row, node in zip(rows, nodes, strict=True)]


def _listed(numbers: Iterable[int]) -> str:
    return msgspec.json.encode(list(numbers)).decode()


def _range(project: int, kind: type[Node]) -> tuple[int, int]:
    base = ids.base(project, kind.KIND)
    return base + 1, ids.end(base) - 1
