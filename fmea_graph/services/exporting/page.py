"""Lays a project's lines out as the rows of a worksheet."""

from collections.abc import Sequence
from itertools import product

from fmea_graph.analysis.criticality import mode_criticality
from fmea_graph.analysis.scoring import Scorer, scorer
from fmea_graph.model import ids
from fmea_graph.model.exchange.cells import (
    action_cells,
    differences,
    line_cells,
    overlaid,
    path_cells,
)
from fmea_graph.model.exchange.document import Document, LineEntry, Stamp
from fmea_graph.model.nodes import Line
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.model.sheet import Cells
from fmea_graph.services.common.scored_lines import is_inherited, ratings_of, severity_origins
from fmea_graph.services.graph.view import View
from fmea_graph.writing.worksheet.headings import form_title, headings
from fmea_graph.writing.worksheet.page import Page, PageRow

_MOST_AP_ENTRIES = 7_000
"""A formula in Excel may have 8,192 characters."""


def exported_cells(entry: LineEntry, shown: Cells) -> Cells:
    """A line's cells as they were exported, from the export's hidden data."""
    return overlaid({"label": f"L{entry.id}"} | line_cells(entry.said), shown)


def shown_cells(view: View, line: Line) -> Cells:
    """With the place in the tree and the severities that the line has, not those that it states."""
    cells = {"label": line.label} | line_cells(line.said)
    if (path := view.path(line.item)) != line.said.item_path:
        cells |= path_cells(path)
    if line.severity != line.said.severity:
        cells = overlaid(cells, {"severity": _text(line.severity)})
        if line.said.revised_severity is not None:
            revised = ratings_of(line, revised=True)[0]
            cells = overlaid(cells, {"revised_severity": _text(revised)})
    return cells


def usual_form(lines: Sequence[Line]) -> str:
    classed = any(n.said.severity_class or n.said.failure_rate is not None for n in lines)
    rated = any(line.severity is not None for line in lines)
    return "mil-std-1629a" if classed and not rated else "aiag-vda"


def page_of(
    view: View,
    document: Document,
    lines: Sequence[Line],
    stamp: Stamp,
    form: str | None,
    plain: bool,
) -> tuple[Page, dict[int, Cells]]:
    """The page, and by line the cells that do not show what it says."""
    score, origins = scorer(document.profile), severity_origins(view, lines)
    rows, shown, used = [], {}, set[str]()
    for line, entry in zip(lines, document.lines, strict=True):
        serial, cells = ids.serial_of(line.id), shown_cells(view, line)
        if line.severity != line.said.severity or view.path(line.item) != line.said.item_path:
            shown[serial] = differences(exported_cells(entry, {}), cells)
        cells |= _computed(line, score)
        if is_inherited(line) and (origin := origins.get(line.severity_from or 0)):
            cells |= {} if origin == line.said.effect else {"severity_from": origin}
        key = f"x{stamp.proof}.{serial}"
        actions = [action_cells(action.said) for action in entry.actions] or [{}]
        rows.append(PageRow(key, cells | actions[0], serial))
        rows += [PageRow(f"{key}.{at}", more, serial) for at, more in enumerate(actions) if at]
    for row in rows:
        used.update(row.cells)
    own = [name for source in document.sources for name in source.extra_columns]
    own += sorted(field.removeprefix("extra.") for field in used if field.startswith("extra."))
    page = Page(
        form_title(form, document.kind) if form else "",
        document.name,
        document.header,
        document.profile,
        headings(form, document.kind, used, list(dict.fromkeys(own))),
        rows,
        plain,
        _ap_table(document.profile, score) if form else None,
    )
    return page, shown


def _computed(line: Line, score: Scorer) -> Cells:
    said, first = line.said, score(*ratings_of(line))
    cells = {"rpn": _text(first.rpn), "ap": first.ap or ""}
    if (said.revised_severity, said.revised_occurrence, said.revised_detection) != (None,) * 3:
        revised = score(*ratings_of(line, revised=True))
        cells |= {"revised_rpn": _text(revised.rpn), "revised_ap": revised.ap or ""}
    if said.failure_rate is not None and said.mode_ratio is not None and said.hours is not None:
        figures = (said.failure_rate, said.mode_ratio, said.hours, said.effect_probability)
        cells["criticality"] = _text(mode_criticality(*figures).criticality)
    return {field: text for field, text in cells.items() if text}


def _ap_table(profile: Profile, score: Scorer) -> str | None:
    """None where the profile has no AP, or one that does not need all three ratings."""
    triples = list(product(*map(profile.values, RATINGS)))
    if len(triples) > _MOST_AP_ENTRIES or len(profile.ap_levels) > 9:
        return None
    lowest = triples[0]
    partial = ((*lowest[:at], None, *lowest[at + 1 :]) for at in range(3))
    if score(*lowest).ap is None or any(score(*ratings).ap for ratings in partial):
        return None
    return "".join(str(profile.ap_levels.index(score(*t).ap or "") + 1) for t in triples)


def _text(figure: float | None) -> str:
    return "" if figure is None else f"{figure:.15g}"
