"""Shows what a change does to the lines: before beside after."""

from collections.abc import Iterator, Sequence

from fmea_graph.cli.tables import Col, before_after, render
from fmea_graph.cli.terminal import wrapped
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.common.outcome import Impact, LineChange

_FIGURES = {"S": "severity", "O": "occurrence", "D": "detection", "RPN": "rpn", "AP": "ap"}
_TEXTS = ("item", "function", "mode", "effect", "cause")


def change_table(changes: Sequence[LineChange]) -> Table:
    """Flat, for CSV."""
    figures = [(key, side) for key in _FIGURES.values() for side in ("before", "after")]
    rows = [
        (
            change.project,
            change.line,
            *(getattr(change.after or change.before, key) for key in _TEXTS),
            *(getattr(getattr(change, side), key, None) for key, side in figures),
        )
        for change in changes
    ]
    return Table(("project", "line", *_TEXTS, *(f"{key}_{side}" for key, side in figures)), rows)


def change_text(changes: Sequence[LineChange], *, home: str, styled: bool) -> Iterator[str]:
    """The project shows only where some line is not in `home`."""
    rows = [
        (
            change.project,
            change.line,
            _what(change),
            *(_figure(change, k) for k in _FIGURES.values()),
        )
        for change in changes
    ]
    titles = ("Project", "Line", "Failure mode", *_FIGURES)
    elsewhere = any(change.project != home for change in changes)
    show = [Col(title, title) for title in titles if elsewhere or title != "Project"]
    return render(Table(titles, rows), show, styled=styled)


def impact_text(impact: Impact, *, home: str, styled: bool) -> Iterator[str]:
    yield from change_text(impact.changed, home=home, styled=styled)
    if not impact.changed:
        yield "No line changes."
    if impact.effects:
        yield f"\nReaches {counted(len(impact.effects), 'end effect')}:"
    for effect in impact.effects:
        yield from wrapped(effect, "  ", "    ")
    if impact.review:
        yield f"\nReview {counted(len(impact.review), 'line')}:"
    for review in impact.review:
        where = "" if review.project == home else f" in {review.project}"
        yield from wrapped(f"{review.line}{where}: {review.reason}", "  ", "    ")


def _what(change: LineChange) -> str:
    before, after = change.before, change.after
    line = after or before
    assert line is not None
    text = line.mode + (f"; cause: {line.cause}" if line.cause else "")
    if before is None or after is None:
        return f"{'Added' if after else 'Removed'}: {text}"
    pairs = [(key, getattr(before, key), getattr(after, key)) for key in _TEXTS]
    reworded = [f"{key}: {old or '-'} → {new or '-'}" for key, old, new in pairs if old != new]
    return "; ".join(reworded) or text


def _figure(change: LineChange, key: str) -> str:
    sides = [getattr(line, key) for line in (change.before, change.after) if line]
    return before_after(sides[0], sides[-1])
