"""Copies what an entry has beside its lines' texts: labels, columns, items and functions."""

from collections import Counter
from collections.abc import Callable, Sequence

from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Function, Item, Line, Source
from fmea_graph.model.paths import path_text
from fmea_graph.model.text import text_key
from fmea_graph.services.catalog.entries import Entry
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.structure import Path, Tree


def free_labels(draft: Draft, project: int, lines: Sequence[Line]) -> dict[int, str]:
    """For each labelled line, a label that the project lacks: `DL3`, else `DL3.2`, `DL3.3` ..."""
    waiting = {line.id: line.said.label for line in lines if line.said.label}
    tries: Counter[str] = Counter()
    found: dict[int, str] = {}
    used: set[str | None] = set()
    while waiting:
        wanted = {}
        for line_id, label in waiting.items():
            tries[label] += 1
            wanted[line_id] = label if tries[label] == 1 else f"{label}.{tries[label]}"
        keys = set(map(text_key, wanted.values()))
        used.update(line.key for line in draft.named(project, Line, keys))
        for line_id, label in wanted.items():
            if text_key(label) not in used:
                used.add(text_key(label))
                found[line_id] = label
                del waiting[line_id]
    return found


def add_columns(draft: Draft, source: Source, lines: Sequence[Line]) -> None:
    """Records on the source the additional columns that its lines have."""
    known = draft.one(source.id, Source).extra_columns
    columns = dict.fromkeys([*known, *(column for line in lines for column in line.said.extra)])
    draft.update(source, extra_columns=tuple(columns))


def bring_structure(
    draft: Draft, project: int, entry: Entry, taken: dict[int, int], place: Callable[[Path], Path]
) -> list[str]:
    """Adds, once, the items and functions that have no lines, and the links among them.

    Gives the name of each that the project did not have.
    """
    functions = draft.linking_to([Link.PERFORMS], [item.id for item in entry.items], Function)
    nodes: list[Item | Function] = [*entry.items, *functions]
    new = [node for node in nodes if node.kept and node.id not in taken]
    items = {node.id: node.item if isinstance(node, Function) else node.id for node in new}
    paths = {i: place(entry.inner_path(item) or ()) for i, item in items.items()}
    tree = Tree(draft, project, {name for path in paths.values() for name in path})
    places = {node_id: tree.item(path) for node_id, path in paths.items()}
    tree.load_functions(places.values())
    added = []
    for node in new:
        copied, name = places[node.id], f"item {path_text(paths[node.id])}"
        if isinstance(node, Function):
            copied, name = tree.function(copied, node.name), f"function {node.name}"
        taken[node.id] = copied
        if copied in draft.underived and draft.is_new(copied):
            draft.update(draft.one(copied, type(node)), kept=True)
            added.append(name)
    for node in new:
        _link(draft, node, taken)
    return added


def _link(draft: Draft, node: Item | Function, taken: dict[int, int]) -> None:
    def exists(other: int) -> bool:
        return other in taken and bool(
            draft.find(taken[other], Item) or draft.find(taken[other], Function)
        )

    if isinstance(node, Function):
        function = draft.one(taken[node.id], Function)
        supports = [*function.supports, *(taken[o] for o in node.supports if exists(o))]
        draft.update(function, supports=tuple(dict.fromkeys(supports)))
        return
    item = draft.one(taken[node.id], Item)
    interfaces = {taken[o]: w for o, w in node.interfaces if exists(o)} | dict(item.interfaces)
    strengths = {taken[o]: s for o, s in node.contributes if exists(o)} | dict(item.contributes)
    draft.update(item, interfaces=tuple(interfaces.items()), contributes=tuple(strengths.items()))
