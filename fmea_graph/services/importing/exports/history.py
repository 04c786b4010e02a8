"""What the history tells an import: the base of each value in a file, and who changed what."""

from collections.abc import Callable, Collection
from functools import cached_property

from fmea_graph.model.changes import Change, Past
from fmea_graph.model.merge import Fields, differing, stated_fields
from fmea_graph.model.nodes import Line, N, Node, Source
from fmea_graph.services.graph.draft import Draft

_PLACE = {"first_row", "position"}
_UNKNOWN = object()
"""A base that equals neither side, so that both count as changed."""


class History:
    def __init__(self, draft: Draft, file: str) -> None:
        self.draft, self.file = draft, file
        self._past: dict[int, list[Past]] = {}

    def load(self, node_ids: Collection[int]) -> None:
        """Fetches at once, ahead of many questions."""
        wanted = [i for i in node_ids if i not in self._past]
        self._past.update({node_id: [] for node_id in wanted})
        if stored := [node_id for node_id in wanted if not self.draft.is_new(node_id)]:
            for past in self.draft.reader.past_of(stored):
                self._past[past.id].append(past)

    def earlier(self, node_id: int, kind: type[N]) -> list[N]:
        """The node's earlier versions, the oldest first."""
        return [past.node for past in self._of(node_id) if isinstance(past.node, kind)]

    def versions(self, node_id: int, kind: type[N]) -> list[N]:
        """The earlier versions, and the present one unless the node was removed."""
        return [*self.earlier(node_id, kind), *self.draft.many([node_id], kind).values()]

    def rows(self, line: Line) -> set[int | None]:
        """Each row that the line has had in its sheet."""
        return {line.first_row, *(s.row_of(line) for s in self.versions(line.source or 0, Source))}

    def base(
        self,
        node: N,
        theirs: Fields,
        read: Callable[[N], Fields],
        *,
        is_yaml: bool,
        unseen_edits: Collection[str],
    ) -> Fields:
        """The base for a merge with a document, which does not tell what it started from.

        A value that the field once had is unchanged in the file, unless this YAML file itself
        replaced it then: so someone has changed it back. Any other value is the file's change.
        It meets one of ours if the field was edited last, and not imported. A YAML file is
        taken to know our edits, but for the `unseen_edits`.
        """
        ours, base = read(node), dict(theirs)
        names = differing(ours, theirs)
        earlier = self._of(node.id) if names else []
        past = [(p.change, read(p.node)) for p in earlier if isinstance(p.node, type(node))]
        for name in names:
            held = [change for change, old in past if old.get(name) == theirs.get(name)]
            last = [change for change, old in past if old.get(name) != ours.get(name)]
            if not held or (is_yaml and self._is_by_file(held[-1])):
                edited = last and self._changes[last[-1]].command != "import"
                is_unseen = edited and (name in unseen_edits or not is_yaml)
                base[name] = _UNKNOWN if is_unseen else ours.get(name)
        return base

    def was_edited(self, node: Node, after: int) -> bool:
        """Since that revision, something stated was changed, and not by this file."""
        past = [p for p in self._of(node.id) if p.change > after]
        states = [stated_fields(p.node) if p.node else {} for p in past] + [stated_fields(node)]
        for step, old, new in zip(past, states, states[1:], strict=False):
            if set(differing(old, new)) - _PLACE and not self._is_by_file(step.change):
                return True
        return False

    def was_added(self, node_id: int, after: int) -> bool:
        later = (change for number, change in self._changes.items() if number > after)
        return any(c.has_created(node_id) and not self._is_by_file(c.number) for c in later)

    def _is_by_file(self, number: int) -> bool:
        """The change is an import of this file, or the undoing of one."""
        change = self._changes[number]
        if change.undoes:
            return self._is_by_file(change.undoes)
        return change.command == "import" and self.file in change.files_read()

    def _of(self, node_id: int) -> list[Past]:
        if node_id not in self._past:
            self.load([node_id])
        return self._past[node_id]

    @cached_property
    def _changes(self) -> dict[int, Change]:
        return {change.number: change for change in self.draft.reader.changes()}
