"""Finds the columns of the item tree."""

from fmea_graph.reading.layout.choices import Choices
from fmea_graph.reading.layout.header import Heading
from fmea_graph.reading.roles import LEVELS
from fmea_graph.reading.vocabulary import EXACT, HINT, SURE, vocabulary


def choose_items(columns: Choices) -> None:
    """Takes each column with an item's header, or else the likeliest one before the mode."""
    mode = columns.column_of("mode") or 0
    quality = {at: max(columns.quality(at, level) for level in LEVELS) for at in columns.free()}
    sure = [at for at in quality if quality[at] >= SURE]
    named = [at for at in sure if not is_numbering(columns, at)]
    for at in sure:
        if at not in named and columns.evidence[at].distinct:
            columns.take(at, "label", "its values number the rows")
    if any(at < mode for at in named):  # "Part" among the actions is a spare part
        named = [at for at in named if at < mode or at - 1 in (mode, *sure)]
    likely = [at for at in quality if at < mode and HINT <= quality[at] < SURE]
    likely = [at for at in likely if not is_numbering(columns, at)]
    for at in named or sorted(likely, key=lambda at: -quality[at])[:1] or sure[:1]:
        if at not in columns.choices:
            columns.take(at, "item", columns.reason(quality[at]))
    before = [at for at in columns.free() if at < mode and columns.evidence[at].prose]
    if columns.column_of("item") is None and len(before) == 1 and _groups(columns, before[0], mode):
        columns.take(before[0], "item", "it comes before the failure modes and groups them")


def is_numbering(columns: Choices, column: int) -> bool:
    """Figures, or a code for each row under the bare word "Item"."""
    found = columns.evidence[column]
    others = any(columns.quality(at, "item") >= SURE for at in columns.headings if at != column)
    if others and found.labels and columns.table.names[column].lower() == "item":
        return True
    return bool(found.filled) and all(cell.replace(".", "").isdigit() for cell in found.filled)


def _groups(columns: Choices, column: int, mode: int) -> bool:
    """Whether each of an unknown column's texts heads one run of rows, a mode on its first."""
    heading, modes = columns.headings[column], columns.evidence[mode]
    if heading.meaning.roles or vocabulary().mentions("veto", heading.text):
        return False
    starts = [""]
    for text, failure in zip(columns.evidence[column].cells, modes.cells, strict=True):
        if text not in ("", starts[-1]):
            if not failure or text in starts:
                return False
            starts.append(text)
    return 1 < len(starts) - 1 < len(modes.filled)


def item_order(headings: list[Heading], columns: list[int]) -> list[int]:
    """From the top of the tree down: left to right, unless the headers say otherwise."""
    meanings = {heading.index: heading.meaning.roles for heading in headings}

    def level(column: int) -> int:
        found = (at for at, name in enumerate(LEVELS) if meanings[column].get(name, 0) >= EXACT)
        return next(found, LEVELS.index("item"))

    return sorted(columns, key=level)
