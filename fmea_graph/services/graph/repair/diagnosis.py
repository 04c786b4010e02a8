"""Finds the errors in the scanned records, and computes the correct records."""

from collections.abc import Collection, Iterator
from dataclasses import replace as copy_with

from msgspec.structs import asdict, replace

from fmea_graph.model import ids
from fmea_graph.model.ids import Kind
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.nodes import Failure, Function, Item, Line, Node
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.repair import loss_messages
from fmea_graph.services.graph.repair.rebuilding import rebuilt
from fmea_graph.services.graph.repair.references import dangling, without
from fmea_graph.services.graph.severity import recompute
from fmea_graph.store.property_graph import checksum_of
from fmea_graph.store.scan import Damage, Scan
from fmea_graph.store.scan_reader import MemoryReader

_FIGURES = {"severity", "own_severity", "reach", "stated_reach", "severity_from", "provisional"}


class Diagnosis:
    """All that is derived is worked out afresh in each project that shows any sign of an edit."""

    def __init__(self, scan: Scan, *, thorough: bool = False) -> None:
        self.scan = scan
        self._dangling = {
            node.id: found
            for node in scan.nodes.values()
            if (found := list(dangling(node, scan.nodes)))
        }
        homeless = ids.projects_of(scan.nodes) - scan.nodes.keys()
        self._broken = homeless | ids.projects_of([*self._dangling, *scan.altered, *scan.lost])
        whole = self._whole() if self._broken else scan.nodes
        projects = ids.projects_of(whole) if thorough else self._broken | scan.unverified
        self.after = _derived(copy_with(scan, nodes=whole), projects)
        """The records as they should be."""
        self.before = self._before(whole) if self._broken else whole
        """As they are, but with no id that leads nowhere. The history gets these."""
        self.gone = (scan.lost | scan.nodes.keys()) - self.before.keys()
        """The nodes that were lost for good, and those that cannot stand without them."""
        self.wrong_figures = [i for i in scan.nodes if self._differing(i) and self._is_figure(i)]
        """The nodes in which only severities are wrong."""
        self.damage = [*self._of_records(), *scan.damage]

    def _whole(self) -> dict[int, Node]:
        nodes = rebuilt(self.scan)
        _break_loops(nodes)
        while cuts := [
            (n.id, *cut) for n in nodes.values() for cut in dangling(n, nodes) if cut[1]
        ]:
            for node_id, name, other in cuts:
                nodes[node_id] = without(nodes[node_id], name, other)
            _drop_ownerless(nodes)
        _drop_ownerless(nodes)
        return nodes

    def _before(self, whole: dict[int, Node]) -> dict[int, Node]:
        """A node that had to be patched has no usable earlier state, so it takes its new one."""
        before = dict(whole)
        unusable = {i for i, node in whole.items() if node is not self.scan.nodes.get(i)}
        while True:
            for node_id in unusable:
                del before[node_id]
            before |= {i: self.after[i] for i in unusable if i in self.after}
            known = self.after | before
            unusable = {
                i
                for i, node in before.items()
                if node is not self.after.get(i) and any(dangling(node, known))
            }
            if not unusable:
                return before

    def _differing(self, node_id: int) -> set[str]:
        old, new = self.scan.nodes[node_id], self.after.get(node_id)
        if old == new:
            return set()
        now = asdict(new) if new else {}
        return {name for name, value in asdict(old).items() if now.get(name, self) != value}

    def _is_figure(self, node_id: int) -> bool:
        return self._differing(node_id) <= _FIGURES and self._is_restored(node_id)

    def _is_restored(self, node_id: int) -> bool:
        if node_id not in self.scan.altered:
            return True
        new = self.after.get(node_id)
        return new is not None and checksum_of(new) == self.scan.altered[node_id]

    def _of_records(self) -> Iterator[Damage]:
        scan, repaired = self.scan, copy_with(self.scan, nodes=self.after)
        missing = scan.lost | (self.before.keys() - scan.nodes.keys())
        for node_id in sorted(missing):
            loss: str | None = loss_messages.of_deleted(
                Kind(ids.kind_of(node_id)), node_id in self.after
            )
            yield Damage(node_id, f"The node {repaired.name(node_id)} was deleted.", loss)
        for node_id in sorted(scan.altered):
            if not (self._differing(node_id) and self._is_figure(node_id)):
                loss = None if self._is_restored(node_id) else loss_messages.OF_EDITED
                yield Damage(node_id, f"The node {scan.name(node_id)} was edited.", loss)
        for node_id, found in sorted(self._dangling.items()):
            for name, other in found:
                if other not in self.after or other in scan.nodes:
                    yield self._of_dangling(scan.nodes[node_id], name, other)
        for node_id in sorted(scan.nodes):
            names = self._differing(node_id) - _FIGURES
            if names and ids.project_of(node_id) not in self._broken:
                what = (
                    f"a wrong `{min(names)}`" if node_id in self.after else "no line that names it"
                )
                yield Damage(node_id, f"The node {scan.name(node_id)} has {what}.")

    def _of_dangling(self, node: Node, name: str, other: int) -> Damage:
        target = ids.public(other) if other in self.scan.lost else f"node {other}"
        problem = f"The node {self.scan.name(node.id)} has {target} as `{name}`, which is wrong."
        return Damage(node.id, problem, loss_messages.of_dangling(node, name))


def _break_loops(nodes: dict[int, Node]) -> None:
    """An item that lies under itself goes to the top."""
    for start in [node.id for node in nodes.values() if isinstance(node, Item)]:
        seen, item = set(), nodes.get(start)
        while isinstance(item, Item) and item.id not in seen:
            seen.add(item.id)
            item = nodes.get(item.parent or 0)
        if isinstance(item, Item):
            nodes[item.id] = replace(item, parent=None)


def _drop_ownerless(nodes: dict[int, Node]) -> None:
    for node in list(nodes.values()):
        if (owner := KINDS[type(node)].owner) and getattr(node, owner.field) == 0:
            del nodes[node.id]


def _derived(scan: Scan, projects: Collection[int]) -> dict[int, Node]:
    if not projects:
        return scan.nodes
    draft = Draft(MemoryReader(scan))
    for node in scan.nodes.values():
        if node.project in projects and isinstance(node, Line | Failure | Function | Item):
            draft.derive_again(node)
    derive(draft)
    net = (i for i, node in draft.edits.items() if isinstance(node, Line | Failure))
    recompute(draft, set(net))
    return {i: node for i, node in (scan.nodes | draft.edits).items() if node is not None}
