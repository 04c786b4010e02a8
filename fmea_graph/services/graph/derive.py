"""Brings all that is derived up to date with a draft's edits."""

from collections import defaultdict
from dataclasses import dataclass, field

from fmea_graph.model import ids
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.links import MENTIONS
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node, Project, Source
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.item_assignment import place_lines
from fmea_graph.services.graph.joining import effects_said, join
from fmea_graph.services.graph.next_higher import feed
from fmea_graph.services.graph.rating_transfer import hand_down_ratings
from fmea_graph.services.graph.removal import redirect, remove_dependants
from fmea_graph.services.graph.severity import inherit
from fmea_graph.services.graph.structure import drop_unused, keep_linked

Before = dict[int, Node | None]
_ANCHORING = frozenset(kind.type for kind in KINDS.values() if kind.anchors)


def derive(draft: Draft) -> None:
    """Removes dependants, places and joins lines, and inherits severity, in that order."""
    before: Before = {}
    unlinked: list[Failure] = []
    # Dropping a link to a removed failure is an edit too, and can let a cause join anew.
    while draft.underived or unlinked:
        edits, gone = _join_edited(draft, unlinked)
        before = edits | before
        unlinked = _unlinked(draft, edits)
        redirect(draft, gone)
    if before:
        feed(draft, before)
        inherit(draft, draft.take_underived() | before)
        draft.take_underived()
        hand_down_ratings(draft, before)
        derive(draft)


def _join_edited(draft: Draft, unlinked: list[Failure]) -> tuple[Before, dict[int, int | None]]:
    """Gives the earlier state of each edited node, and the successor of each removed one."""
    anchoring = [n for i in draft.underived if (n := draft.edits[i]) and type(n) in _ANCHORING]
    removed = [old for i, old in draft.underived.items() if old and draft.edits[i] is None]
    remove_dependants(draft, removed)
    keep_linked(draft, anchoring)
    edits = draft.take_underived()
    gone: dict[int, int | None] = {i: None for i in edits if draft.edits[i] is None}
    for project, work in _work(draft, edits, unlinked).items():
        if draft.find(project, Project):
            gone |= _rejoin(draft, project, work)
    return draft.take_underived() | edits, gone


@dataclass
class _Work:
    """What must be worked out again in one project."""

    texts: set[str] = field(default_factory=set)
    lines: dict[int, Line] = field(default_factory=dict)
    moving: dict[int, Line] = field(default_factory=dict)
    """Lines whose item or function may have changed."""
    moved_from: dict[int, Line] = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    functions: set[int] = field(default_factory=set)

    def add_line(self, old: Line | None, new: Line | None) -> None:
        """Notes only the parts that differ, so that a new cause does not load a common effect."""
        moves = cause_differs = effects_differ = True
        if old and new:
            moves = _mode_part(old) != _mode_part(new)
            cause_differs = _cause_part(old) != _cause_part(new)
            effects_differ = _effect_part(old) != _effect_part(new)
        if new and (moves or cause_differs or effects_differ):
            self.lines[new.id] = new
        if moves and new:
            self.moving[new.id] = new
        if moves and old:
            self.moved_from[old.id] = old
        for line in (old, new):
            if line is None:
                continue
            said = line.said
            if moves:
                self.texts.add(said.mode)
            if cause_differs and said.cause is not None:
                self.texts.add(said.cause)
            for text, _, _ in effects_said(said) if effects_differ else ():
                self.texts.add(text)


def _unlinked(draft: Draft, edits: Before) -> list[Failure]:
    """End effects that lost a link made by hand, which may have been all that kept them."""
    lost: set[int] = set()
    for node_id, old in edits.items():
        if old and isinstance(old, Line | Failure) and old.linked:
            lost.update(set(old.linked).difference(getattr(draft.edits[node_id], "linked", ())))
    return [failure for failure in draft.many(lost, Failure).values() if failure.kind == "effect"]


def _work(draft: Draft, edits: Before, unlinked: list[Failure]) -> dict[int, _Work]:
    work: dict[int, _Work] = defaultdict(_Work)
    removed_failures: list[int] = []
    for node_id, old in edits.items():
        new = draft.edits[node_id]
        node = new or old
        if isinstance(node, Line):
            work[ids.project_of(node_id)].add_line(old, new)  # type: ignore[arg-type]
        elif isinstance(node, Failure) and _identity(old) != _identity(new):
            work[node.project].texts.update(f.name for f in (old, new) if isinstance(f, Failure))
            work[node.project].functions.add(node.function or 0)
            removed_failures.extend([node_id] if new is None else [])
        elif isinstance(node, Item):
            work[node.project].items += [item for item in (old, new) if isinstance(item, Item)]
        elif isinstance(node, Function):
            work[node.project].functions.add(node_id)
            holders = [function.item for function in (old, new) if isinstance(function, Function)]
            work[node.project].items += draft.many(holders, Item).values()
        elif isinstance(old, Source) and isinstance(new, Source) and old.has_tree != new.has_tree:
            for line in draft.all(new.project, Line):
                if line.source == node_id and line.id not in work[new.project].moving:
                    _redo(work[new.project], line)
    for failure in unlinked:
        work[failure.project].texts.add(failure.name)
    for line in draft.linking_to(MENTIONS, removed_failures, Line):
        _redo(work[line.project], line)
    return work


def _redo(work: _Work, line: Line) -> None:
    work.add_line(None, line)
    work.moved_from.setdefault(line.id, line)


def _rejoin(draft: Draft, project: int, work: _Work) -> dict[int, int | None]:
    """Gives the successor of each failure that it removed."""
    places = {}
    if work.moving or work.moved_from or work.items:
        places = place_lines(draft, project, work.moving.values(), work.moved_from, work.items)
    # Lines with a bare item name that the change sends elsewhere in the tree.
    for line in draft.many(places.keys() - work.moving.keys(), Line).values():
        if places[line.id][0] != line.item:
            work.lines[line.id] = work.moved_from[line.id] = line
            work.texts.add(line.said.mode)
    left = draft.many({line.mode for line in work.moved_from.values()}, Failure).values()
    functions = work.functions | {mode.function or 0 for mode in left}
    items = {line.item for line in work.moved_from.values()}
    items.update(end for item in work.items for end in (item.id, item.parent) if end)
    gone = join(draft, project, work.texts, work.lines, places)
    drop_unused(draft, functions, items)
    return gone


def _mode_part(line: Line) -> tuple[object, ...]:
    said = line.said
    return said.item_path, said.function, said.mode, line.source, line.item, line.mode


def _cause_part(line: Line) -> tuple[object, ...]:
    return line.said.cause, line.source, line.cause_link, line.cut, line.cause


def _effect_part(line: Line) -> tuple[object, ...]:
    return effects_said(line.said), line.source, line.named_effects, line.linked


def _identity(node: Node | None) -> tuple[object, ...] | None:
    if not isinstance(node, Failure):
        return None
    return node.name, node.kind, node.function, node.stated_severity
