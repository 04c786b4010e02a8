"""The pipe tables of a Markdown document, each named after the heading above it."""

import html
import re
from collections import Counter

from fmea_graph.reading import limits
from fmea_graph.reading.cells import Cell, Grid

_RULE_CELL = re.compile(r":?-+:?")
_HEADING = re.compile(r" {0,3}#{1,6}\s+(.*)")
_PIPE = re.compile(r"(?<!\\)\|")
_MARKUP = (
    (re.compile(r"<br\s*/?>|</li>|</p>", re.IGNORECASE), "\n"),
    (re.compile(r"</?(?:a|b|i|u|p|em|strong|span|div|font|ul|ol|li|sub|sup|code)\b[^<>]*>"), ""),
    (re.compile(r"!?\[([^\[\]]*)\]\([^()]*\)"), r"\1"),
    (re.compile(r"(?<!\\)\*\*|`"), ""),
    (re.compile(r"(?<![\w\\*])\*(?=\S)([^*]+)(?<=\S)\*(?!\w)"), r"\1"),
    (re.compile(r"(?<![\w\\])(__?)(?=\S)([^_]+)(?<=\S)\1(?!\w)"), r"\2"),
    (re.compile(r"\\([!-/:-@\[-`{-~])"), r"\1"),
)


def has_table(text: str) -> bool:
    return any(map(_is_rule, text.splitlines()))


def read_markdown(file: str, text: str, notes: tuple[str, ...] = ()) -> list[Grid]:
    """A row's number is its line in the document."""
    lines = [line.lstrip("> \t") for line in re.split(r"\r\n?|\n", text)]
    limits.check_size(file, None, len(lines), 1)
    grids, heading, seen, at, area = [], "Table", Counter[str](), 0, 0
    while at < len(lines):
        if at + 1 < len(lines) and "|" in lines[at] and _is_rule(lines[at + 1]):
            end = _table_end(lines, at + 2)
            rows = [_cells(file, lines[number], number) for number in range(at, end)]
            rows[1] = []
            fields = list(map(len, rows))
            width = max(fields)
            area += len(rows) * width
            limits.check_size(file, heading, len(rows), width)
            limits.check_cells(file, area)
            seen[heading] += 1
            name = heading if seen[heading] == 1 else f"{heading} ({seen[heading]})"
            padded = [row + [""] * (width - len(row)) for row in rows]
            grids.append(Grid(name, padded, first_row=at + 1, fields=fields, notes=notes))
            at = end
            continue
        if found := _HEADING.match(lines[at]):
            heading = _plain(found[1][:200].rstrip("# ")) or heading
        at += 1
    return grids


def _table_end(lines: list[str], at: int) -> int:
    """Authors also break a long table with an empty line and go on without a new header."""
    while at < len(lines):
        if "|" in lines[at] and not _HEADING.match(lines[at]):
            at += 1
            continue
        after = [line.strip() for line in lines[at : at + 3]] + ["", ""]
        if after[0] or not after[1].startswith("|") or _is_rule(after[2]):
            break
        at += 1
    return at


def _is_rule(line: str) -> bool:
    cells = line.strip().strip("|").split("|")
    return "|" in line and all(_RULE_CELL.fullmatch(cell.strip()) for cell in cells)


def _cells(file: str, line: str, index: int) -> list[Cell]:
    if _is_rule(line) or not line.strip():
        return []
    cells = _PIPE.split(line.strip().removeprefix("|"))
    if len(cells) > 1 and not cells[-1]:
        cells.pop()
    if max(map(len, cells)) > limits.CELL_CHARACTERS:
        cause = f"a cell is longer than {limits.CELL_CHARACTERS:,} characters"
        raise limits.unreadable(file, cause, cell=f"line {index + 1}")
    return [_plain(cell) for cell in cells]


def _plain(text: str) -> str:
    for pattern, replacement in _MARKUP:
        text = pattern.sub(replacement, text)
    return html.unescape(text).strip()
