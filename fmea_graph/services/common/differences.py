"""How two states of some nodes differ, field by field, in the trade's terms."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any, Literal

import msgspec
from msgspec.structs import astuple, replace

from fmea_graph.model import ids
from fmea_graph.model.fields import PUBLIC_NAMES
from fmea_graph.model.ids import Kind
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.merge import differing, fields_of, stated_fields
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project, Source
from fmea_graph.model.paths import path_text
from fmea_graph.model.profile import Profile
from fmea_graph.model.table import Table
from fmea_graph.model.wording import gist
from fmea_graph.services.common.lookup import name_of
from fmea_graph.services.common.scored_lines import ScoredLine, scored
from fmea_graph.services.graph.view import View

Pair = tuple[Node | None, Node | None]
"""A node before and after; None where it is absent."""

_SCORES = ("rpn", "ap")


class Difference(msgspec.Struct, frozen=True, gc=False):
    """Something that was added or removed, or one changed field of it."""

    project: str
    kind: str
    """`project`, `source`, `item`, `function`, `failure`, `line` or `action`."""
    id: str
    name: str
    state: Literal["added", "removed", "changed"]
    field: str | None = None
    before: Any = None
    after: Any = None
    """For what was added or removed as a whole, `after` or `before` says what it is."""
    inherited: bool = False
    """The figure follows from a change elsewhere: to the line's effect, or above the line."""


def table_of(found: Sequence[Difference], *notes: str) -> Table:
    return Table(Difference.__struct_fields__, [astuple(row) for row in found], notes)


def between(before: View, after: View, node_ids: Collection[int]) -> list[Difference]:
    """How these nodes differ between two states of one database."""
    old, new = before.many(node_ids, Node), after.many(node_ids, Node)
    pairs = [(old.get(i), new.get(i)) for i in {**old, **new} if ids.kind_of(i) != Kind.REMOVAL]
    return differences(
        before, after, sorted(pairs, key=lambda p: _order(after if p[1] else before, p))
    )


def differences(before: View, after: View, pairs: Sequence[Pair]) -> list[Difference]:
    was = _Side(before, [old for old, _ in pairs if old])
    now = _Side(after, [new for _, new in pairs if new])
    found: list[Difference] = []
    for old, new in pairs:
        if old and new:
            found += _changed(was, now, old, new)
        elif new and _is_told(new):
            found.append(Difference(*now.subject(new), "added", after=now.gist(new)))
        elif old and _is_told(old):
            found.append(Difference(*was.subject(old), "removed", before=was.gist(old)))
        # A mode that is removed with its lines is not listed, but its rating and links are.
        node, side = (new, now) if new else (old, was)
        if not (old and new) and isinstance(node, Failure | Item) and _holds_work(node):
            blank = replace(node, **_NO_WORK[type(node)])
            found += _changed(side, side, *((blank, node) if new else (node, blank)))
    return found


_NO_WORK: dict[type[Node], dict[str, Any]] = {
    Failure: {"rating": None, "linked": (), "influences": ()},
    Item: {"interfaces": ()},
}


def _holds_work(node: Node) -> bool:
    return any(getattr(node, field) != blank for field, blank in _NO_WORK[type(node)].items())


def _is_told(node: Node) -> bool:
    if isinstance(node, Item | Function):
        return node.name is not None
    return not isinstance(node, Failure)


def _order(view: View, pair: Pair) -> tuple[Any, ...]:
    node = pair[1] or pair[0]
    assert node is not None
    return node.project, node.KIND, view.row_order(node) if isinstance(node, Line) else (node.id,)


def _changed(was: "_Side", now: "_Side", old: Node, new: Node) -> Iterator[Difference]:
    first, second = was.values(old), now.values(new)
    fields = differing(first, second)
    if old.id == new.id:
        # A link whose other end was renamed is the same link.
        same = {k for k, v in _links(old).items() if v == _links(new)[k]}
        fields = [field for field in fields if field not in same]
    own = {"stated_severity", "own_severity", "default_severity", "effect", "other_effects"}
    inherited = "severity" in fields and isinstance(new, Line) and own.isdisjoint(fields)
    follows = inherited and {"occurrence", "detection"}.isdisjoint(fields)
    for field in fields:
        flag = inherited if field == "severity" else follows and field in _SCORES
        values = first.get(field), second.get(field)
        yield Difference(*now.subject(new), "changed", field, *values, flag)


def _links(node: Node) -> dict[str, tuple[tuple[int, Any], ...]]:
    """The node's stated links by their public names."""
    stated = KINDS[type(node)].stated
    return {r.public or r.field: r.pairs(node) for r in stated if r.public != ""}


def _profile_fields(profile: Profile) -> Iterator[tuple[str, Any]]:
    """By the keys of its TOML file: `profile.rpn`, `profile.severity.scale`."""
    from fmea_graph.model.profile_toml import profile_settings

    for key, value in profile_settings(profile).items():
        if isinstance(value, dict):
            yield from ((f"profile.{key}.{inner}", part) for inner, part in value.items())
        else:
            yield f"profile.{key}", value


class _Side:
    """Some nodes in one state, as users know them."""

    def __init__(self, view: View, nodes: Sequence[Node]) -> None:
        self.view = view
        lines = [node for node in nodes if isinstance(node, Line)]
        self.scores: dict[int, ScoredLine] = dict(
            zip((line.id for line in lines), scored(view, lines), strict=True)
        )
        view.many({node.line for node in nodes if isinstance(node, Action)}, Line)
        view.load_items(n.item for n in nodes if isinstance(n, Function))
        view.load_items(n.id for n in nodes if isinstance(n, Item))

    def subject(self, node: Node) -> tuple[str, str, str, str]:
        project = self.view.project_of(node).name
        return project, node.KIND.name.lower(), ids.public(node.id), name_of(self.view, node)

    def gist(self, node: Node) -> str | None:
        if isinstance(node, Line):
            return gist(node.said)
        return node.said.text if isinstance(node, Action) else None

    def values(self, node: Node) -> dict[str, Any]:
        links = {field: self._names(node, others) for field, others in _links(node).items()}
        values = {**self._plain(node), **links}
        return {field: None if value == () else value for field, value in values.items()}

    def _plain(self, node: Node) -> dict[str, Any]:
        if isinstance(node, Line):
            return self._line(node)
        if isinstance(node, Action):
            return {k: v for k, v in fields_of(node.said).items() if k != "status_text"}
        if isinstance(node, Failure):
            rating = node.stated_severity if node.rating is None else node.rating
            return {"name": node.name, "severity": rating}
        if isinstance(node, Project):
            own = {k: v for k, v in fields_of(node).items() if k not in ("id", "profile")}
            return own | dict(_profile_fields(node.profile))
        if isinstance(node, Source):
            return {"name": node.name}
        kind = KINDS[type(node)]
        hidden = {"id", *kind.bookkeeping, *(reference.field for reference in kind.stated)}
        return {field: value for field, value in stated_fields(node).items() if field not in hidden}

    def _line(self, line: Line) -> dict[str, Any]:
        score = self.scores[line.id]
        values = {
            PUBLIC_NAMES.get(k, k): v for k, v in fields_of(line.said).items() if k != "item_path"
        }
        return {
            "item": path_text(score.item_path or ()) or None,
            **values,
            "own_severity": line.rating,
            "default_severity": line.default_severity,
            "catalog_version": line.origin.version if line.origin else None,
            "severity": score.severity,
            "rpn": score.rpn,
            "ap": score.ap,
        }

    def _names(self, holder: Node, links: Iterable[tuple[int, Any]]) -> str | None:
        names = []
        for other_id, value in links:
            other = self.view.one(other_id, Node)
            name = name_of(self.view, other)
            if other.project != holder.project:
                name += f" in {self.view.project_of(other).name}"
            value = f"{value:g}" if isinstance(value, float) else value
            names.append(name if value is None else f"{name} ({value})")
        return "; ".join(names) or None
