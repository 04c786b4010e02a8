"""The rows under a header that tell how to fill in the form."""

import re

from fmea_graph.reading import roles as r
from fmea_graph.reading.header import Header, is_number
from fmea_graph.reading.ratings import is_rating
from fmea_graph.reading.table import Table
from fmea_graph.reading.vocabulary import SURE, vocabulary

_RANGE = re.compile(r"(?<![\w.-])1\s*(?:(?:-|–|~|\.\.+|to)\s*(?:[3-7]|10)\b|=)")


def rating_headed(header: Header) -> list[int]:
    """The columns that may be ratings, by their headers alone."""
    return [
        heading.index
        for heading in header.headings
        if heading.meaning.letter or any(heading.meaning.roles.get(n, 0) >= SURE for n in r.RATINGS)
    ]


def guidance_rows(table: Table, header: Header) -> list[int]:
    """The rows right under the header that tell how to fill it in, or number its columns."""
    known, found = vocabulary(), []
    meanings = {heading.index: heading.meaning for heading in header.headings if heading.text}
    rated = [at for at in rating_headed(header) if any(map(is_number, table.cells[at][:9]))]
    for row in range(min(len(table), 5)):
        cells = {at: table.cells[at][row] for at in meanings if table.cells[at][row]}
        if not cells:
            continue
        texts = list(dict.fromkeys(text for text in cells.values() if not is_number(text)))
        guiding = sum(map(_is_guidance, texts))
        explained = sum(len(cells.get(at, "")) > 15 for at in rated)
        has_ratings = any(is_rating(cells.get(at, "")) for at in rated)
        if not (
            _numbers_columns(list(cells.values()))
            or (texts and known.is_a("example", texts[0]))
            or guiding >= max(3, len(texts) / 2)
            or (
                not has_ratings
                and (explained >= 2 or (guiding == len(texts) > 0 and len(cells) > 1))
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
        or text[0] + text[-1] in ("()", "[]", "{}", "<>", "（）")
        or _RANGE.search(text) is not None
        or vocabulary().begins_with("guidance", text)
    )


def _numbers_columns(texts: list[str]) -> bool:
    marks = [text.strip("()（）.") for text in texts]
    if len(marks) < 4 or not all(re.fullmatch(r"\d\d?[a-z]?|[A-Za-z]\d?", m) for m in marks):
        return False
    keys = [(int(re.sub(r"\D", "", m)), m) if m[0].isdigit() else (0, m.lower()) for m in marks]
    return keys == sorted(set(keys))
