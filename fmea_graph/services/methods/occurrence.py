"""Rates occurrence from the data on a project's lines."""

from fmea_graph.analysis.occurrence import from_cpk, from_days, from_failures
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Line
from fmea_graph.model.profile import STANDARD_SCALE
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.model.wording import some
from fmea_graph.services.common.edit import Edit, edit, finish
from fmea_graph.services.common.lookup import find_project
from fmea_graph.services.common.scored_lines import line_table
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line
from fmea_graph.services.methods.base import RankingContext, RatedLine, find_usable

_DATA = ("failures", "parts", "cpk", "days_between")


def occurrence_from(
    failures: float | None, parts: float | None, cpk: float | None, days_between: float | None
) -> int:
    """The worst rating that any of the data gives."""
    ratings = [] if failures is None or parts is None else [from_failures(failures, parts)]
    ratings += [] if cpk is None else [from_cpk(cpk)]
    ratings += [] if days_between is None else [from_days(days_between)]
    if not ratings:
        raise InputError("Give failures with parts, a Cpk, or the days between events.")
    return max(ratings)


def occurrence_table(context: RankingContext) -> Table:
    """The lines that have data, each with the rating that it gives."""
    found, notes = _from_data(context)
    table = line_table(context.view, [line for line, _ in found])
    rows = [
        (*row, *_data(line), rating) for row, (line, rating) in zip(table.rows, found, strict=True)
    ]
    if differing := [line.label for line, rating in found if line.said.occurrence != rating]:
        count = counted(len(differing), "line")
        notes.append(f"The data gives another occurrence on {count}: {some(differing)}.")
    return Table((*table.columns, *_DATA, "data_occurrence"), rows, tuple(notes))


@edit("occurrence")
def apply_occurrences(draft: Draft, name: str) -> Edit:
    found, notes = _from_data(RankingContext(draft, find_project(draft, name)))
    changed = [(line, rating) for line, rating in found if line.said.occurrence != rating]
    for line, rating in changed:
        edit_line(draft, line, {"occurrence": rating})
    draft.summary = f"Rated the occurrence of {counted(len(changed), 'line')} from data"
    return finish(draft, notes=notes)


def _from_data(context: RankingContext) -> tuple[list[tuple[Line, int]], list[str]]:
    if context.profile.occurrence.span != STANDARD_SCALE:
        raise InputError(
            f"The tables give 1 to 10, and '{context.project.name}' rates occurrence otherwise."
        )
    usable, notes = find_usable(context.lines, _lacks)
    found = []
    for rated in usable:
        try:
            found.append((rated.line, occurrence_from(*_data(rated.line))))
        except InputError as error:
            notes.append(f"Left out line {rated.line.label}: {error}")
    return found, notes


def _data(line: Line) -> tuple[float | None, float | None, float | None, float | None]:
    return line.said.failures, line.said.parts, line.said.cpk, line.said.days_between


def _lacks(rated: RatedLine) -> list[str]:
    failures, parts, cpk, days = _data(rated.line)
    if cpk is not None or days is not None or None not in (failures, parts):
        return []
    if failures is None and parts is None:
        return ["failures and parts, a Cpk or days between events"]
    return ["the number of parts" if parts is None else "the number of failures"]
