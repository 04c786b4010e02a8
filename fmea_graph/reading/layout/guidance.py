"""Finds the rows under a header that explain how to fill in the form."""

import re

from fmea_graph.reading.layout.header import Header, is_number, numbers_columns
from fmea_graph.reading.rows.ratings import is_rating
from fmea_graph.reading.table import SourceTable
from fmea_graph.reading.vocabulary import Meaning, vocabulary

_RANGE = re.compile(r"(?<![\w.-])1\s*(?:(?:-|–|~|\.\.+|to)\s*(?:[3-7]|10)\b|=)")
_NAMING = {"mode", "cause", "effect"}


def rating_headed(header: Header) -> list[int]:
    """The columns that may be ratings, by their headers alone."""
    return [heading.index for heading in header.headings if heading.meaning.is_rating]


def guidance_rows(table: SourceTable, header: Header) -> list[int]:
    """The rows right under the header that explain how to fill it in, or number its columns."""
    known, found = vocabulary(), []
    meanings = {heading.index: heading.meaning for heading in header.headings if heading.text}
    rated = [at for at in rating_headed(header) if any(map(is_number, table.cells[at][:9]))]
    for row in range(min(len(table), 5)):
        cells = {at: table.cells[at][row] for at in meanings if table.cells[at][row]}
        if not cells:
            continue
        texts = list(dict.fromkeys(text for text in cells.values() if not is_number(text)))
        # If the next row also describes its columns, both rows are lines in that style.
        alone = row + 1 < len(table) and not _describing(table, meanings, row + 1)
        describing = _describing(table, meanings, row) if alone else set()
        guiding = sum(text in describing or _is_guidance(text) for text in texts)
        bare = not any(meanings[at].roles.keys() & _NAMING for at in cells)
        explained = sum(bare or len(cells[at]) > 15 for at in rated if at in cells)
        ranges = sum(bool(_RANGE.search(cells.get(at, ""))) for at in rating_headed(header))
        has_ratings = any(is_rating(cells.get(at, "")) for at in rated)
        if not (
            numbers_columns(list(cells.values()))
            or (texts and known.is_a("example", texts[0]))
            or guiding >= max(3, len(texts) / 2)
            or (
                not has_ratings
                and (max(explained, ranges) >= 2 or (guiding == len(texts) > 0 and len(cells) > 1))
            )
        ):
            break
        found.append(row)
    return found


def _is_guidance(text: str) -> bool:
    """A question, an instruction, a placeholder or the range of a scale."""
    return (
        "?" in text
        or "？" in text
        or is_placeholder(text)
        or _RANGE.search(text) is not None
        or vocabulary().begins_with("guidance", text)
        or vocabulary().mentions("under_study", text)
    )


def is_placeholder(text: str) -> bool:
    return text[0] + text[-1] in ("()", "[]", "{}", "<>", "（）")


def _kinds(meaning: Meaning) -> set[str]:
    return {"effect" if role.endswith("_effect") else role for role in meaning.roles}


def _describing(table: SourceTable, meanings: dict[int, Meaning], row: int) -> set[str]:
    """The row's cells that describe their own column: "The part that is analysed"."""
    cells = ((table.cells[at][row], meaning) for at, meaning in meanings.items())
    return {
        text
        for text, meaning in cells
        if text.count(" ") > 1 and _kinds(vocabulary().meaning(text)) & _kinds(meaning)
    }
