"""Lays out columns of text. Rich's own tables are too slow: a millisecond a row."""

import re
from collections.abc import Callable, Sequence
from functools import cache

from fmea_graph.cli.terminal import wrapped_wide

Style = Callable[[int, int, str], str]
"""Colours a line of the cell in that row and column."""

_GAP = "  "
_SHORT = 12
_NARROWEST = 4


def lay_out(
    columns: Sequence[Sequence[str]], numeric: Sequence[bool], room: int, style: Style | None
) -> list[str]:
    """Each column begins with its title. Figures and short texts are never broken."""
    widths = _widths(columns, numeric, room)
    fitted = [
        list(map(cache(lambda text, w=size, r=right: _fitted(text, w, r)), column))
        for column, size, right in zip(columns, widths, numeric, strict=True)
    ]
    lines = []
    for row, cells in enumerate(zip(*fitted, strict=True)):
        height = max(map(len, cells))
        filled = []
        for index, (cell, size) in enumerate(zip(cells, widths, strict=True)):
            blanks = [" " * size] * (height - len(cell))
            shown = [style(row, index, part) for part in cell] if style else cell
            filled.append(shown + blanks if row else blanks + shown)
        lines += [_GAP.join(parts).rstrip() for parts in zip(*filled, strict=True)]
        if row == 0:
            lines.append("─" * (sum(widths) + len(_GAP) * (len(widths) - 1)))
    return lines


def _widths(columns: Sequence[Sequence[str]], numeric: Sequence[bool], room: int) -> list[int]:
    """The widest columns are narrowed first."""
    widths = [max(map(_size, "\n".join(column).expandtabs(4).split("\n"))) for column in columns]
    least = {
        index: max([_NARROWEST, *map(len, column[1:])] if figures else [_NARROWEST])
        for index, (column, figures) in enumerate(zip(columns, numeric, strict=True))
        if len(column[0]) > _SHORT or not (figures or widths[index] <= _SHORT)
    }
    for index in least:
        widths[index] = min(widths[index], max(room, least[index]))
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - room):
        if shrinkable := [index for index in least if widths[index] > least[index]]:
            widths[max(reversed(shrinkable), key=widths.__getitem__)] -= 1
    return widths


def _fitted(text: str, size: int, right: bool) -> list[str]:
    parts = [part for line in text.expandtabs(4).split("\n") for part in _wrapped(line, size)]
    if right:
        return [" " * (size - _size(part)) + part for part in parts]
    return [part + " " * (size - _size(part)) for part in parts]


def _wrapped(line: str, size: int) -> list[str]:
    if _size(line) <= size:
        return [line]
    if line.isascii():
        return re.findall(rf"\S(?:.{{0,{size - 2}}}\S)?(?!\S)|\S{{{size}}}", line) or [""]
    return wrapped_wide(line, size)


def _size(line: str) -> int:
    if line.isascii():
        return len(line)
    from rich.cells import cell_len

    return cell_len(line)
