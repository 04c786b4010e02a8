"""Takes back a change that others have followed: field by field, and never at their cost."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.errors import ConflictError
from fmea_graph.model.links import Link
from fmea_graph.model.merge import differing, fields_of, stated_fields, with_fields
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node, Project
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.settling import settle
from fmea_graph.services.graph.structure import drop_unused, is_bare, lines_under, subtree
from fmea_graph.services.graph.view import View
from fmea_graph.services.history.past import PastReader
from fmea_graph.services.naming import called

_LINKS = ("linked", "influences", "interfaces", "contributes", "supports")
_LISTS = frozenset({*_LINKS, "cut", "conflicts", "removed", "removed_tasks", "checks_off"})
"""Each entry of these is a field of its own."""
_YIELDING = frozenset({"row", "digest", "rated_over", "kept", "extra_columns", "cut", "conflicts"})
"""Bookkeeping: a later value of these stands, and is in nobody's way."""
_FROM_LINES = frozenset({"name", "kind", "function", "stated_severity"})
"""What a failure takes from its lines' texts."""


def revert(
    draft: Draft, change: Change, before: Mapping[int, Node | None], after: Mapping[int, Node]
) -> None:
    """`before` and `after` hold each node that the change touched."""
    _Reverter(draft, change).run(before, after)


class _Reverter:
    def __init__(self, draft: Draft, change: Change) -> None:
        self.draft, self.change = draft, change

    def run(self, before: Mapping[int, Node | None], after: Mapping[int, Node]) -> None:
        draft = self.draft
        for node_id, old in before.items():
            self._take_back(old, after.get(node_id), draft.find(node_id, Node))
        self._check_structure()
        planned = dict(draft.edits)
        self._check_links([node for node in planned.values() if node])
        settle(draft)
        # What a function or an item has left again may hold nothing now.
        left = [node for node in after.values() if isinstance(node, Item | Function)]
        holders = {n.item if isinstance(n, Function) else n.parent or n.id for n in left}
        drop_unused(draft, [], holders)
        settle(draft)
        self._check_losses(planned)

    def _take_back(self, old: Node | None, new: Node | None, now: Node | None) -> None:
        if old and not new:
            if now is None:
                self.draft.put(old)
            return
        if new is None:
            return
        if old is None and isinstance(new, Failure | Item | Function):
            # Lines make and drop these, so only what was done to them by hand is taken back.
            old = _bare(new)
            if now and not isinstance(now, Failure) and _place(now) != _place(new) and _work(new):
                self._refuse(new.id, "was renamed or moved")
        if old is None:
            if now and (fields := _edited(new, now)):
                self._refuse(new.id, f"has another {_spoken(fields)}", fields)
            self.draft.remove(new.id)
        elif now is not None:
            self.draft.put(self._merged(old, new, now))
        elif _edited(old, new) and (_work(old) or not isinstance(old, Failure | Item | Function)):
            self._refuse(new.id, "was removed")

    def _merged(self, old: Node, new: Node, now: Node) -> Node:
        was, became, current = _stated(old), _stated(new), _stated(now)
        values, clashes = {}, []
        for field in differing(was, became):
            if current.get(field) in (became.get(field), was.get(field)):
                values[field] = was.get(field)
            elif field in _LISTS:
                values[field] = _merged_list(was[field], became[field], current[field])
                if field in _LINKS and len(set(_others(values[field]))) < len(values[field]):
                    clashes.append(field)
            elif field not in _YIELDING:
                clashes.append(field)
        if clashes:
            self._refuse(now.id, f"has another {_spoken(clashes)}", clashes)
        return _with_stated(now, values) if values else now

    def _check_structure(self) -> None:
        """Whatever comes back, or gets its old name or place, must find that place free."""
        draft = self.draft
        edited = [n for n in draft.edits.values() if isinstance(n, Project | Item | Function)]
        stored = draft.stored.many([node.id for node in edited], Node)
        moved = [n for n in edited if n.id not in stored or _place(stored[n.id]) != _place(n)]
        for node in moved:
            seen = {node.id}
            above = node if isinstance(node, Item) else None
            while above and above.parent:
                if above.parent in seen:
                    self._refuse(above.id, "was moved")
                seen.add(above.parent)
                above = draft.find(above.parent, Item)
        for twin, node in _twins(draft, moved):
            if node.id in stored or isinstance(node, Project) or _work(node):
                self._refuse(twin.id, "has taken that name")
            self._leave_out(node)
        while orphans := [node for node in moved if self._is_orphan(node)]:
            for node in orphans:
                if node.id in stored or _work(node):
                    self._refuse(_holder(node), "was removed")
                self._leave_out(node)
        for node in moved:
            if node.id in stored and isinstance(node, Item | Function):
                self._check_lines_follow(node)

    def _is_orphan(self, node: Node) -> bool:
        holder = _holder(node)
        return bool(holder and self.draft.edits.get(node.id) and not self.draft.find(holder, Node))

    def _leave_out(self, node: Node) -> None:
        """Its lines will find or make another."""
        self.draft.remove(node.id)
        del self.draft.edits[node.id], self.draft.unsettled[node.id]

    def _check_lines_follow(self, node: Item | Function) -> None:
        """A line that came since would go on naming the item or function by its newer name."""
        draft, stored = self.draft, self.draft.stored
        if isinstance(node, Item):
            lines = lines_under(stored, [item.id for item in subtree(stored, node.id)])
        else:
            modes = stored.holding([Link.FAILS_AS], [node.id], Failure)
            lines = stored.holding([Link.SHOWS_AS], [mode.id for mode in modes], Line)
        stored.many({line.mode for line in lines}, Failure)
        for old in lines:
            line = draft.find(old.id, Line)
            if line is None or _where(line) != _where(old):
                continue
            function = draft.one(stored.one(old.mode, Failure).function or 0, Function)
            path = draft.path(function.item)[-1 if is_bare(draft, line) else 0 :]
            if (tuple(map(text_key, path)), function.key) != _where(line):
                self._refuse(line.id, f"was put under {called(stored, stored.one(node.id, Node))}")

    def _check_links(self, nodes: list[Node]) -> None:
        """What comes back may point at something that has gone since."""
        draft = self.draft
        draft.many({other for node in nodes for other in _needs(node)}, Node)
        for node in nodes:
            for other in _needs(node):
                if draft.find(other, Node) is None:
                    if draft.stored.find(other, Node):
                        self._refuse(node.id, "depends on what it added, and was changed")
                    self._refuse(other, "was removed")
            if isinstance(node, Line) and node.cut:
                draft.update(node, cut=tuple(draft.many(node.cut, Node)))

    def _check_losses(self, planned: Mapping[int, Node | None]) -> None:
        """Settling removes what depends on a removed node, and none of that may be later work."""
        for old, new in self.draft.differences(Node):
            wanted = planned.get(old.id, old) if old else None
            if wanted is None:
                continue
            if _work(wanted) > (_work(new) if new else 0):
                self._refuse(wanted.id, "would lose what was done to it")

    def _refuse(self, node_id: int, reason: str, fields: Iterable[str] = ()) -> NoReturn:
        reader, number = self.draft.reader, self.change.number
        later = reader.changes(after=number)
        pasts = reader.past_of([node_id], after=number)
        states = [*(past.node for past in pasts), self.draft.stored.find(node_id, Node)]
        culprits = {change.number for change in later if change.has_created(node_id)}
        for past, following in zip(pasts, states[1:], strict=True):
            edited = _edited(past.node, following) if past.node and following else None
            if edited is None or set(edited) & set(fields or edited):
                culprits.add(past.change)
        culprit = later[max(culprits) - number - 1] if culprits else None
        view: View = self.draft.stored
        if states[-1] is None:
            pasts = [past for past in reader.past_of([node_id]) if past.node]
            view = View(PastReader(reader, pasts[-1].change - 1)) if pasts else view
        node = view.find(node_id, Node)
        name = called(view, node) if node else ids.public(node_id)
        cause = (
            f" since change {culprit.number} by {culprit.user} ({culprit.summary}). "
            "Undo that first, or edit by hand."
            if culprit
            else "."
        )
        raise ConflictError(f"Change {number} cannot be undone: {name} {reason}{cause}")


def _stated(node: Node) -> dict[str, Any]:
    """What a line's sheet said counts as fields of its own, under `sheet.`."""
    values = stated_fields(node)
    if isinstance(node, Line | Action):
        sheet = fields_of(values.pop("sheet_said") or node.said)
        if node.imported if isinstance(node, Action) else node.source and not node.origin:
            values |= {f"sheet.{field}": value for field, value in sheet.items()}
    elif isinstance(node, Failure):
        values = {field: value for field, value in values.items() if field not in _FROM_LINES}
    return values


def _with_stated(node: Node, values: Mapping[str, Any]) -> Node:
    def under(prefix: str) -> dict[str, Any]:
        return {k.removeprefix(prefix): v for k, v in values.items() if k.startswith(prefix)}

    own = {k: v for k, v in values.items() if not k.startswith(("said.", "sheet."))}
    merged = with_fields(node, own)
    if not isinstance(node, Line | Action):
        return merged
    said = with_fields(node.said, under("said."))
    if not any(field.startswith("sheet.") for field in _stated(merged)):
        return replace(merged, said=said, sheet_said=None)
    sheet = with_fields(node.sheet_said or node.said, under("sheet."))
    return replace(merged, said=said, sheet_said=None if sheet == said else sheet)


def _edited(old: Node, new: Node) -> list[str]:
    return [field for field in differing(_stated(old), _stated(new)) if field not in _YIELDING]


def _merged_list(was: tuple[Any, ...], became: tuple[Any, ...], now: tuple[Any, ...]) -> Any:
    taken, result = list(was), list(now)
    for entry in became:
        if entry in taken:
            taken.remove(entry)
        elif entry in result:
            result.remove(entry)
    # Two equal rows may both have been removed; anything else is listed once.
    return (*result, *(e for e in taken if e not in result or not isinstance(e, int | str | tuple)))


def _bare(node: Failure | Item | Function) -> Node:
    """The node as lines alone would have made it."""
    if isinstance(node, Failure):
        return replace(node, rating=None, rated_over=None, linked=(), influences=())
    if isinstance(node, Item):
        return Item(node.id, node.name, node.parent)
    return Function(node.id, node.item, node.name)


def _work(node: Node) -> int:
    """How many things that people stated would be lost with the node."""
    links = sum(len(getattr(node, field, ())) for field in _LINKS)
    if isinstance(node, Failure):
        return links + (node.rating is not None)
    if isinstance(node, Item | Function):
        return links + node.kept
    return links + 1 + (isinstance(node, Line) and node.cause_link is not None)


def _others(links: Iterable[Any]) -> list[int]:
    return [link[0] if isinstance(link, tuple) else link for link in links]


def _needs(node: Node) -> list[int]:
    """The nodes that its stated fields point at."""
    single = (getattr(node, field, None) for field in ("source", "cause_link", "line"))
    links = (other for field in _LINKS for other in _others(getattr(node, field, ())))
    return [node.project, *filter(None, single), *links]


def _holder(node: Node) -> int:
    return node.item if isinstance(node, Function) else getattr(node, "parent", None) or 0


def _place(node: Node) -> tuple[int, int, str]:
    return ids.base_of(node.id), _holder(node), text_key(getattr(node, "name", None) or "")


def _where(line: Line) -> tuple[tuple[str, ...], str]:
    return tuple(map(text_key, line.said.item_path)), text_key(line.said.function or "")


def _twins(draft: Draft, nodes: list[Project | Item | Function]) -> list[tuple[Node, Node]]:
    """Pairs of another node and one of these that bear one name in one place."""
    wanted = {_place(node): node for node in nodes}
    others: list[Node] = list(draft.projects())
    for project in {node.project for node in nodes}:
        others += draft.named(project, Item, {n.key for n in nodes if isinstance(n, Item)})
        others += draft.named(project, Function, {n.key for n in nodes if isinstance(n, Function)})
    pairs = ((other, wanted.get(_place(other))) for other in others)
    return [(other, node) for other, node in pairs if node and node.id != other.id]


def _spoken(fields: Iterable[str]) -> str:
    words = {"rating": "severity", "linked": "link", "cause_link": "link", "origin": "version"}
    plain = (field.removeprefix("said.").removeprefix("sheet.") for field in fields)
    spoken = (words.get(field, field.rpartition(".")[2].replace("_", " ")) for field in plain)
    return ", ".join(dict.fromkeys(spoken))
