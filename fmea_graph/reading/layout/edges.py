"""Finds a table's left and right edges, and gives each column a unique name."""

from itertools import groupby

from fmea_graph.reading.layout.header import Header, Heading
from fmea_graph.reading.roles import ACTIONS, RATINGS
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import SURE, vocabulary


def table_headings(table: SourceTable, header: Header, stated: set[int]) -> list[Heading]:
    """Without empty columns that have no header, and without tables at the side."""

    def used(heading: Heading) -> bool:
        return bool(heading.text) or heading.index in stated or any(table.cells[heading.index])

    blocks = [list(block) for is_used, block in groupby(header.headings, used) if is_used]
    main = max(blocks, key=lambda block: sum(h.meaning.quality for h in block), default=[])
    kept: list[Heading] = []
    for block in blocks:
        if (
            block is main
            or any(h.index in stated for h in block)
            or not _is_side_table(block, main)
        ):
            kept += block
        elif any(any(table.cells[heading.index]) for heading in block):
            place = "-".join(dict.fromkeys((block[0].letter, block[-1].letter)))
            table.notes.append(f"Left out the cells beside the table, in column {place}.")
    return [
        heading
        for before, heading in zip([None, *kept], kept, strict=False)
        if heading.parts
        or heading.index in stated
        or any(table.cells[heading.index])
        or (heading.groups and (before is None or before.groups != heading.groups))
    ]


def _is_side_table(block: list[Heading], main: list[Heading]) -> bool:
    texts = [heading.text for heading in block if heading.text]
    roles = {role for h in block for role, sure in h.meaning.roles.items() if sure >= SURE}
    if not texts:
        return True
    if roles & {"mode", "cause", "effect", "rpn", *ACTIONS} or any(
        heading.meaning.revised or heading.text.startswith("fmea:") for heading in block
    ):
        return False
    if len(block) > 1 and any(
        vocabulary().is_a("legend", text) or vocabulary().mentions("aside_part", text)
        for text in texts
    ):
        return True
    rated = any(h.meaning.letter or h.meaning.roles.keys() & set(RATINGS) for h in main)
    return rated and len(roles & set(RATINGS)) == 1 and len(block) > 1


def column_names(headings: list[Heading]) -> dict[int, str]:
    """A header that repeats gets its group's name before it, else a number after it."""
    names: dict[int, str] = {}
    seen: set[str] = set()
    for heading in headings:
        name = text = _one_line(heading.text) or f"Column {heading.letter}"
        if name.casefold() in seen and heading.groups and heading.parts:
            name = text = f"{_one_line(heading.groups[-1])}: {name}"
        count = 1
        while name.casefold() in seen:
            count += 1
            name = f"{text} ({count})"
        seen.add(name.casefold())
        names[heading.index] = name
    return names


def _one_line(text: str) -> str:
    parts = text.split()
    return ("" if "\n" in text and all(len(part) == 1 for part in parts) else " ").join(parts)
