"""Imports the items and functions that a document lists apart from its lines."""

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import Ref
from fmea_graph.model.nodes import Function, Item, Node
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.structure import Tree
from fmea_graph.services.importing.exports.context import Reimport
from fmea_graph.services.importing.exports.refs import Finder


def import_structure(context: Reimport) -> None:
    """Before the lines are placed, since a bare name joins the item that the tree has."""
    draft, parts = context.draft, [entry.part for entry in context.file.document.structure]
    tree = Tree(draft, context.project, [name for part in parts for name in part.item])
    find = Finder(context)
    found = [
        (p, find(p) if context.related else None) for p in parts if p.kind in ("item", "function")
    ]
    former = _former_names(context) if context.related and not all(i for _, i in found) else set()
    for part, node_id in found:
        if node_id is None:
            if former & _names_in(part):
                continue
            item = tree.item(tuple(filter(text_key, part.item)))
            node_id = item if part.kind == "item" else tree.function(item, part.name)
            if context.related:
                context.difference(draft.one(node_id, Node), f"{part.kind} added")
        draft.update(draft.one(node_id, Node), kept=True)


def _names_in(part: Ref) -> set[tuple[type[Node], str | None]]:
    own = (Function, part.name) if part.kind == "function" else (Item, "".join(part.item[-1:]))
    return {(kind, text_key(name or "")) for kind, name in (own, *((Item, n) for n in part.item))}


def _former_names(context: Reimport) -> set[tuple[type[Node], str | None]]:
    """Of the items and functions that were removed, renamed or moved in the project."""
    found = set[tuple[type[Node], str | None]]()
    for kind in (Item, Function):
        base = ids.base(context.project, kind.KIND)
        used = range(base + 1, context.draft.reader.last_id(base) + 1)
        context.history.load(used)
        now = {node.id: _place(node) for node in context.draft.all(context.project, kind)}
        earlier = (node for node_id in used for node in context.history.earlier(node_id, Node))
        found |= {(kind, node.key) for node in earlier if _place(node) != now.get(node.id)}
    return found


def _place(node: Node) -> tuple[str | None, int | None]:
    return node.key, getattr(node, "parent", None)
