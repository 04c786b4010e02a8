"""What the history says of a value in a file: news, an old value, or a clash with an edit here."""

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import Any, Literal

from fmea_graph.model.changes import Change, Past
from fmea_graph.model.merge import differing, stated_fields
from fmea_graph.model.nodes import Line, N, Node, Source
from fmea_graph.services.graph.draft import Draft

Fields = dict[str, Any]
Verdict = Literal["news", "old", "edited here"]
_PLACE = {"first_row", "position"}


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

    def states(self, node_id: int, kind: type[N]) -> list[N]:
        """What the node has been, the oldest first."""
        return [past.node for past in self._of(node_id) if isinstance(past.node, kind)]

    def rows(self, line: Line) -> set[int | None]:
        """Each row on which the line has stood."""
        number = line.source or 0
        sheets = [*self.states(number, Source), *self.draft.many([number], Source).values()]
        return {line.first_row, *(sheet.row_of(line) for sheet in sheets)}

    def verdicts(
        self, node: N, theirs: Fields, read: Callable[[N], Fields], *, by_hand: bool
    ) -> Iterator[tuple[str, Verdict]]:
        """For each field in which the file differs.

        A value that the field once had is an old one, unless the file itself replaced it then, and
        is one that people edit `by_hand`: then they have changed it back.
        """
        ours = read(node)
        names = differing(ours, theirs)
        earlier = self._of(node.id) if names else []
        past = [(p.change, read(p.node)) for p in earlier if isinstance(p.node, type(node))]
        for name in names:
            held = [change for change, old in past if old.get(name) == theirs.get(name)]
            last = [change for change, old in past if old.get(name) != ours.get(name)]
            if held and not (by_hand and self.is_by_file(held[-1])):
                yield name, "old"
            elif last and self._changes[last[-1]].command != "import":
                yield name, "edited here"
            else:
                yield name, "news"

    def was_edited(self, node: Node, after: int) -> bool:
        """Since that revision, something stated was changed, and not by this file."""
        past = [p for p in self._of(node.id) if p.change > after]
        states = [stated_fields(p.node) if p.node else {} for p in past] + [stated_fields(node)]
        for step, old, new in zip(past, states, states[1:], strict=False):
            if set(differing(old, new)) - _PLACE and not self.is_by_file(step.change):
                return True
        return False

    def was_made(self, node_id: int, after: int) -> bool:
        later = (change for number, change in self._changes.items() if number > after)
        return any(c.has_created(node_id) and not self.is_by_file(c.number) for c in later)

    def is_by_file(self, number: int) -> bool:
        """The change is an import of this file, or the undoing of one."""
        change = self._changes[number]
        if change.undoes:
            return self.is_by_file(change.undoes)
        return change.command == "import" and self.file in change.files_read()

    def _of(self, node_id: int) -> list[Past]:
        if node_id not in self._past:
            self.load([node_id])
        return self._past[node_id]

    @cached_property
    def _changes(self) -> dict[int, Change]:
        return {change.number: change for change in self.draft.reader.changes()}
