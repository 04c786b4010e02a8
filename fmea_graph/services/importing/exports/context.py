"""The state of importing one export, with the merges and remarks that its steps share."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.merge import Fields, Outcome, Side, decide, differing, merge
from fmea_graph.model.nodes import Action, Line, N, Node
from fmea_graph.model.wording import field_name, gist, shown
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import remove_lines
from fmea_graph.services.importing.exports.history import History
from fmea_graph.services.importing.merging import DROPPED, RESTORED, Merged, both_values
from fmea_graph.services.importing.report import Remark

_MOST_SKIPPED = 2_000_000


@dataclass
class Reimport:
    draft: Draft
    project: int
    file: EditedExport
    prefer: Side
    history: History
    merged: Merged
    lines: dict[int, int] = field(default_factory=dict)
    """By its index in the document, each line's id in the project. It may have been removed."""
    actions: dict[tuple[int, int], int] = field(default_factory=dict)
    """Likewise, by the indexes of the line and of the action."""
    others: dict[tuple[str, int | None], int] = field(default_factory=dict)
    """Likewise for sources, actions and generic nodes, by the `kind` and `id` of a `Ref`."""
    related: bool = False
    """The project is the one that was exported, or a copy of it."""
    changed: set[int] = field(default_factory=set)
    added: set[int] = field(default_factory=set)
    outdated: list[str] = field(default_factory=list)
    """The file's values that were replaced in the project since."""
    lost: list[str] = field(default_factory=list)
    """What could not be restored."""

    @property
    def is_yaml(self) -> bool:
        """People edit the document itself, so what it lacks may have been deleted."""
        return self.file.embedded is None

    def id_of(self, kind: type[Node], serial: int | None) -> int:
        return ids.base(self.project, kind.KIND) + serial if serial else 0

    def new_id(self, kind: type[Node], serial: int | None) -> int:
        """With that serial if it is still free, because a line's label is made from it."""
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
        unseen_edits: Collection[str] = (),
        words: Callable[[str], str] = field_name,
    ) -> Fields:
        """Merges a node with its entry in the document, and gives the values to take."""
        ours = read(node)
        # Preferring a YAML file takes its old values too, which restores a version from git.
        if self.is_yaml and self.prefer == "theirs":
            base = ours
        else:
            base = self.history.base(
                node, theirs, read, is_yaml=self.is_yaml, unseen_edits=unseen_edits
            )
        result, taken = merge(base, ours, theirs, self.prefer), {}
        for name in differing(ours, theirs):
            mine, new = shown(ours.get(name)), shown(theirs.get(name))
            if name in result.taken:
                taken[name] = result.taken[name]
                if not self.draft.is_new(node.id):
                    self.difference(node, f"{words(name)} {mine} -> {new}")
            elif name in result.conflicts:
                self.conflict(node, both_values(words(name), mine, new, "the file"))
            elif name not in result.kept:
                self.outdated.append(f"{self._about(node)[1]}, {words(name)}")
        return taken

    def drop(self, node: Node, *, has_local_work: bool) -> Outcome:
        """For a line or a generic node that the file no longer has."""
        outcome = decide(self.prefer, ours_changed=has_local_work)
        if outcome == "conflict":
            self.conflict(node, DROPPED.format("the file"))
        elif outcome == "taken" and isinstance(node, Line):
            self.difference(node, f"removed: {gist(node.said)}")
            self.merged.removed += 1
            remove_lines(self.draft, [node])
        elif outcome == "taken":
            self.difference(node, f"{node.KIND.name.lower()} removed")
            self.draft.remove(node.id)
        return outcome

    def restores(self, removed: Node, *, is_changed: bool) -> bool:
        """What was removed in the project stays removed, unless the file has changed it."""
        if restored := is_changed and decide(self.prefer) != "kept":
            self.conflict(removed, RESTORED.format("the file"))
        return restored

    def is_later(self, node: Node) -> bool:
        """The node was added after the export."""
        document = self.file.document
        last = {"line": document.last_line, "action": document.last_action, **document.last_ids}
        return ids.serial_of(node.id) > last.get(node.KIND.name.lower(), 0)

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
        if isinstance(node, Line):
            return place, node.label
        return place, getattr(node, "name", ids.public(node.id)) or "-"
