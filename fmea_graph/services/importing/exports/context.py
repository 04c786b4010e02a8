"""What the steps of one return share, and how they tell of what they do."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.nodes import Action, Line, N, Node
from fmea_graph.model.wording import field_name, shown
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.importing.exports.history import Fields, History
from fmea_graph.services.importing.merging import Merged, Prefer
from fmea_graph.services.importing.report import Remark

_MOST_SKIPPED = 2_000_000


@dataclass
class Reimport:
    draft: Draft
    project: int
    file: EditedExport
    prefer: Prefer
    history: History
    merged: Merged
    lines: dict[int, int] = field(default_factory=dict)
    """By its place in the document, the id here of each line; it may have been removed since."""
    actions: dict[tuple[int, int], int] = field(default_factory=dict)
    """Likewise, by the places of the line and of the action in it."""
    related: bool = False
    """The project is the one that was exported, or a copy of it."""
    changed: set[int] = field(default_factory=set)
    added: set[int] = field(default_factory=set)
    older: list[str] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)

    @property
    def by_hand(self) -> bool:
        """People edit the document itself, as in YAML."""
        return self.file.sent is None

    def id_of(self, kind: type[Node], serial: int | None) -> int:
        return ids.base(self.project, kind.KIND) + serial if serial else 0

    def new_id(self, kind: type[Node], serial: int | None) -> int:
        """With that serial if it is still to be had, because a line's label is made from it."""
        node_id = self.draft.new_id(self.project, kind)
        if serial and serial <= _MOST_SKIPPED:
            while ids.serial_of(node_id) < serial:
                node_id = self.draft.new_id(self.project, kind)
        return node_id

    def incoming_changes(
        self,
        node: N,
        theirs: Fields,
        read: Callable[[N], Fields],
        *,
        unaware: Collection[str] = (),
        words: Callable[[str], str] = field_name,
    ) -> Fields:
        """The values to take from the document. Of the `unaware` fields, it knows no edit."""
        ours, taken = read(node), {}
        for name, verdict in self.history.verdicts(node, theirs, read, by_hand=self.by_hand):
            mine, new = shown(ours.get(name)), shown(theirs.get(name))
            clash = verdict == "edited here" and (name in unaware or not self.by_hand)
            if verdict == "old" and not (self.by_hand and self.prefer == "file"):
                self.older.append(f"{self._about(node)[1]}, {words(name)}")
            elif not clash or self.prefer == "file":
                taken[name] = theirs.get(name)
                if not self.draft.is_new(node.id):
                    self.difference(node, f"{words(name)} {mine} -> {new}")
            elif self.prefer is None:
                self.conflict(node, f"{words(name)} is {mine} here and {new} in the file")
        return taken

    def difference(self, node: Node, message: str, row: int | None = None) -> None:
        self.merged.differences.append(Remark(*self._about(node, row), message))
        if isinstance(node, Line | Action):
            self.changed.add(node.line if isinstance(node, Action) else node.id)

    def conflict(self, node: Node, message: str, row: int | None = None) -> None:
        self.merged.conflicts.append(Remark(*self._about(node, row), message))

    def _about(self, node: Node, row: int | None = None) -> tuple[str, str]:
        place = self.file.file + (f", row {row}" if row else "")
        if isinstance(node, Action):
            node = self.draft.one(node.line, Line)
        return place, node.label if isinstance(node, Line) else getattr(node, "name", None) or "-"
