"""Applies the project's renames and links to the new or reworded rows of a re-imported sheet."""

from msgspec.structs import replace

from fmea_graph.model.merge import with_fields
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.model.paths import path_text
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.view import View
from fmea_graph.services.importing.renames import Renames


def apply_renames(
    renames: Renames, line: Line, before: LineValues | None, now: LineValues, notes: list[str]
) -> Line:
    """A row that is new to an item or a function follows it where it was renamed or moved."""
    for text, edited in renames.reworded(now, before):
        note = (
            f"{line.label} says '{text}', where the sheet's other lines say '{edited}' since an "
            "edit in the project."
        )
        notes.append(Message(note, Remedy.MERGE))
    placed = renames.placed(now)
    was = before and (before.item_path, before.function)
    if placed is now or was == (now.item_path, now.function):
        return line
    unedited = [n for n in ("item_path", "function") if getattr(line.said, n) == getattr(now, n)]
    said = with_fields(line.said, {name: getattr(placed, name) for name in unedited})
    if said != line.said:
        notes.append(
            f"Rows that are new to '{_place(now)}' go to '{_place(said)}', as its other lines "
            "did in the project."
        )
    return replace(line, said=said, sheet_said=None if said == now else now)


def with_its_links(
    view: View, line: Line, was: LineValues, notes: list[str], *, by_ids: bool
) -> Line:
    """A link by hand is kept, with a note, when the text that it was made for changes.

    In a `by_ids` sheet the file's ids made the join, and they make the next one.
    """
    for name, others in (("cause", [line.cause_link]), ("effect", line.linked)):
        text = getattr(line.said, name) or ""
        old, new = text_key(getattr(was, name) or ""), text_key(text)
        for mode in view.many(others if old != new else (), Failure).values():
            if name == "cause" and by_ids and mode.key == old:
                line = replace(line, cause_link=None)
            elif mode.key != new and (name == "cause" or mode.key == old):
                note = (
                    f"The {name} of {line.label} is now {repr(text) if text else 'blank'}, but "
                    f"its link by hand to '{mode.name}' is kept."
                )
                notes.append(Message(note, Remedy.UNLINK))
    return line


def _place(said: LineValues) -> str:
    return ": ".join(filter(None, (path_text(said.item_path), said.function)))
