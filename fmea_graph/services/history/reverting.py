"""Undoes a change that is not the latest, field by field. It refuses to lose later work."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from fmea_graph.model import ids
from fmea_graph.model.changes import Change
from fmea_graph.model.errors import ConflictError
from fmea_graph.model.kinds import KINDS, Link
from fmea_graph.model.merge import differing
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node, Project
from fmea_graph.model.text import text_key
from fmea_graph.services.common.lookup import called
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.identity import identity_of
from fmea_graph.services.graph.sheet_rows import restore_order
from fmea_graph.services.graph.structure import is_bare, lines_under, subtree
from fmea_graph.services.graph.view import View
from fmea_graph.services.history.stated_fields import (
    edited_fields,
    field_names,
    merged_list,
    namesakes,
    needs,
    owner_of,
    place_of,
    stated,
    stated_place,
    with_stated,
    without_work,
    work_in,
)
from fmea_graph.store.past import PastReader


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
        self._keep_linked()
        self._leave_out_known_failures()
        planned = dict(draft.edits)
        self._check_links([node for node in planned.values() if node])
        derive(draft)
        self._check_losses(planned)
        restore_order(draft)

    def _take_back(self, old: Node | None, new: Node | None, now: Node | None) -> None:
        if old and not new:
            if now is None:
                self.draft.put(old)
            return
        if new is None:
            return
        if old is None and isinstance(new, Failure | Item | Function):
            # Lines make and drop these, so only what was done to them by hand is taken back.
            old = without_work(new)
            if (
                now
                and not isinstance(now, Failure)
                and place_of(now) != place_of(new)
                and work_in(new)
            ):
                self._refuse(new.id, "was renamed or moved")
        if old is None:
            if now and (fields := edited_fields(new, now)):
                self._refuse(new.id, f"has another {field_names(fields)}", fields)
            self.draft.remove(new.id)
        elif now is not None:
            self.draft.put(self._merged(old, new, now))
        elif edited_fields(old, new) and (
            work_in(old) or not isinstance(old, Failure | Item | Function)
        ):
            self._refuse(new.id, "was removed")

    def _merged(self, old: Node, new: Node, now: Node) -> Node:
        was, became, current = stated(old), stated(new), stated(now)
        values: dict[str, Any] = {}
        kind, clashes = KINDS[type(now)], []
        links = {r.field: r for r in kind.links if isinstance(current[r.field], tuple)}
        for field in differing(was, became):
            if current.get(field) in (became.get(field), was.get(field)):
                values[field] = was.get(field)
            elif field in links or field in kind.lists:
                values[field] = merged_list(was[field], became[field], current[field])
                has_values = field in links and links[field].carries
                if has_values and len(dict(values[field])) < len(values[field]):
                    clashes.append(field)
            elif field not in kind.bookkeeping:
                clashes.append(field)
        if clashes:
            self._refuse(now.id, f"has another {field_names(clashes)}", clashes)
        return with_stated(now, values) if values else now

    def _check_structure(self) -> None:
        """A node that is restored, renamed back or moved back needs its old place to be free."""
        draft = self.draft
        edited = [n for n in draft.edits.values() if isinstance(n, Project | Item | Function)]
        stored = draft.stored.many([node.id for node in edited], Node)
        moved = [n for n in edited if n.id not in stored or place_of(stored[n.id]) != place_of(n)]
        for node in moved:
            seen = {node.id}
            above = node if isinstance(node, Item) else None
            while above and above.parent:
                if above.parent in seen:
                    self._refuse(above.id, "was moved")
                seen.add(above.parent)
                above = draft.find(above.parent, Item)
        for namesake, node in namesakes(draft, moved):
            if node.id in stored or isinstance(node, Project) or work_in(node):
                self._refuse(namesake.id, "has taken that name")
            self._leave_out(node)
        while orphans := [node for node in moved if self._is_orphan(node)]:
            for node in orphans:
                if node.id in stored or work_in(node):
                    self._refuse(owner_of(node), "was removed")
                self._leave_out(node)
        for node in moved:
            if node.id in stored and isinstance(node, Item | Function):
                self._check_lines_follow(node)

    def _keep_linked(self) -> None:
        """An item or function that a later interface or link has for its end must stay."""
        draft = self.draft
        freed = {
            node.id: node
            for node in draft.edits.values()
            if isinstance(node, Item | Function) and not node.kept
        }
        links = [r.link for kind in KINDS.values() for r in kind.anchors if r.link]
        for holder in (*draft.linking_to(links, freed, Node), *filter(work_in, freed.values())):
            for end in freed.keys() & {holder.id, *needs(holder)}:
                if self.change.has_created(end):
                    self._refuse(holder.id, "has a link that depends on it")
                draft.update(freed[end], kept=True)

    def _leave_out_known_failures(self) -> None:
        """A removed failure is not restored if lines have made it again."""
        draft = self.draft
        edited = [node for node in draft.edits.values() if node]
        needed = {other for node in edited for other in (*needs(node), *getattr(node, "cut", ()))}
        plain = [n for n in edited if isinstance(n, Failure) and not (work_in(n) or n.id in needed)]
        back = [failure for failure in plain if draft.stored.find(failure.id, Failure) is None]
        for project in {failure.project for failure in back}:
            known = draft.stored.named(project, Failure, {failure.key for failure in back})
            identities = set(map(identity_of, known))
            for failure in back:
                if failure.project == project and identity_of(failure) in identities:
                    self._leave_out(failure)

    def _is_orphan(self, node: Node) -> bool:
        holder = owner_of(node)
        return bool(holder and self.draft.edits.get(node.id) and not self.draft.find(holder, Node))

    def _leave_out(self, node: Node) -> None:
        """Its lines will find or make another."""
        self.draft.remove(node.id)
        del self.draft.edits[node.id], self.draft.underived[node.id]

    def _check_lines_follow(self, node: Item | Function) -> None:
        """A later line would keep naming the item or function by its newer name."""
        draft, stored = self.draft, self.draft.stored
        if isinstance(node, Item):
            lines = lines_under(stored, [item.id for item in subtree(stored, node.id)])
        else:
            modes = stored.linking_to([Link.FAILS_AS], [node.id], Failure)
            lines = stored.linking_to([Link.SHOWS_AS], [mode.id for mode in modes], Line)
        stored.many({line.mode for line in lines}, Failure)
        for old in lines:
            line = draft.find(old.id, Line)
            if line is None or stated_place(line) != stated_place(old):
                continue
            function = draft.one(stored.one(old.mode, Failure).function or 0, Function)
            path = draft.path(function.item)[-1 if is_bare(draft, line) else 0 :]
            if (tuple(map(text_key, path)), function.key) != stated_place(line):
                self._refuse(line.id, f"was put under {called(stored, stored.one(node.id, Node))}")

    def _check_links(self, nodes: list[Node]) -> None:
        """A restored node may link to one that was removed since."""
        draft = self.draft
        draft.many({other for node in nodes for other in needs(node)}, Node)
        for node in nodes:
            for other in needs(node):
                if draft.find(other, Node) is None:
                    if draft.stored.find(other, Node):
                        self._refuse(node.id, "depends on what it added, and was changed")
                    self._refuse(other, "was removed")
            if isinstance(node, Line) and node.cut:
                draft.update(node, cut=tuple(draft.many(node.cut, Node)))

    def _check_losses(self, planned: Mapping[int, Node | None]) -> None:
        """`derive` removes what depends on a removed node, and none of that may be later work."""
        for old, new in self.draft.differences(Node):
            wanted = planned.get(old.id, old) if old else None
            if wanted is None:
                continue
            if work_in(wanted) > (work_in(new) if new else 0):
                self._refuse(wanted.id, "would lose what was done to it")

    def _refuse(self, node_id: int, reason: str, fields: Iterable[str] = ()) -> NoReturn:
        reader, number = self.draft.reader, self.change.number
        later = reader.changes(after=number)
        pasts = reader.past_of([node_id], after=number)
        states = [*(past.node for past in pasts), self.draft.stored.find(node_id, Node)]
        culprits = {change.number for change in later if change.has_created(node_id)}
        for past, following in zip(pasts, states[1:], strict=True):
            edited = edited_fields(past.node, following) if past.node and following else None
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
