"""Messages that say what a repair cannot restore, and what the user can do."""

from fmea_graph.model.ids import Kind
from fmea_graph.model.nodes import Action, Failure, Function, Line, Node

OF_EDITED = (
    "Its earlier values are not known, so a repair keeps what it states now and works out the "
    "rest from that. Read it, and correct it or restore a backup."
)
_FROM_LINES = "A repair rebuilds it from the lines, but not"
_REBUILT = {
    Kind.PROJECT: "A repair takes its last state from the history, or else a new name and the "
    "default profile. Check its name, kind, profile and baselines, or restore a backup.",
    Kind.SOURCE: "A repair keeps its lines, but may not know their file, so that importing the "
    "file again would add them twice. Restore a backup to get it back.",
    Kind.ITEM: f"{_FROM_LINES} its interfaces and correlations. If it had any, add them again.",
    Kind.FUNCTION: f"{_FROM_LINES} its links to the functions that it supports. If it had any, "
    "add them again.",
    Kind.FAILURE: f"{_FROM_LINES} its influences, or a rating that gave no line its severity. If "
    "it had any, set them again.",
}


def of_deleted(kind: Kind, is_rebuilt: bool) -> str:
    if is_rebuilt:
        return _REBUILT[kind]
    if kind in (Kind.LINE, Kind.ACTION):
        return "It cannot be rebuilt. Import its sheet again, add it again, or restore a backup."
    if kind is Kind.REMOVAL:
        return "It cannot be rebuilt, so importing its sheet again brings a removed row back."
    return "It cannot be rebuilt, since no line names it. Add it again, or restore a backup."


def of_dangling(node: Node, name: str) -> str | None:
    if name in node.DERIVED or (isinstance(node, Failure) and name == "function"):
        return None
    if isinstance(node, Action):
        text = f" '{node.said.text}'" if node.said.text else ""
        return f"A repair removes the action{text}. Add it to a line again."
    if isinstance(node, Line) and name == "source":
        return "A repair keeps the line as one that was added by hand."
    if isinstance(node, Function) and name == "item":
        return "A repair removes the function, unless a line names it."
    return "A repair drops that link. Make it again if you need it."
