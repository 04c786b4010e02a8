"""Works out what an import did to the graph: joins, inheritance, wrong RPNs and loops."""

from collections.abc import Collection, Iterable, Sequence

from fmea_graph.analysis.scoring import scorer
from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Node, Project, Source
from fmea_graph.model.sheet import Sheet
from fmea_graph.services.common.lookup import describe, listed
from fmea_graph.services.common.scored_lines import ratings_of, scored
from fmea_graph.services.graph.arrows import successors
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View
from fmea_graph.services.importing.merging import Merged
from fmea_graph.services.importing.report import ImportReport, Join, Remark, SheetReport

_FIRST_LINES = 5


def summarise(
    draft: Draft, project: Project, results: Sequence[tuple[Sheet, Merged]], conflicts: list[Remark]
) -> ImportReport:
    """For a derived draft."""
    lines = draft.lines(project.id)
    joins = _joins(draft, project, lines)
    earlier = {}
    if not draft.is_new(project.id):
        earlier = _joins(draft.stored, project, draft.stored.lines(project.id))
    read = [draft.many(merged.lines, Line).values() for _, merged in results]
    remarked = [
        line
        for (_, merged), own in zip(results, read, strict=True)
        for line in own
        if merged.remarked is None or line.id in merged.remarked
    ]
    return ImportReport(
        project=project.name,
        sheets=[_sheet(draft, project, *pair, n) for pair, n in zip(results, read, strict=True)],
        changed=draft.has_changes(),
        joined=[join for key, join in joins.items() if key not in earlier],
        unjoined=[join for key, join in earlier.items() if key not in joins],
        ambiguous={text: _candidates(draft, modes) for text, modes in draft.unjoined.items()},
        inherited=sum(
            n.said.severity is None and n.severity_from not in (None, n.id) for n in lines
        ),
        raised=_raised(draft, lines, {line.id for line in remarked}),
        wrong_rpns=_wrong_rpns(draft, project, remarked),
        differences=[remark for _, merged in results for remark in merged.differences],
        conflicts=[remark for _, merged in results for remark in merged.conflicts] + conflicts,
        loops=_loops(draft),
    )


def _loops(draft: Draft) -> list[list[str]]:
    """The labels of the lines in each loop that the import has made or touched."""
    # Under `worst-effect`, `derive` also counts a mode and its lines as a loop; the arrows do not.
    nodes = draft.many(draft.in_loops, Node)
    loops = [sorted(members) for members in components(successors(nodes.values())) if members[1:]]
    return [[line.label for line in draft.many(loop, Line).values()] for loop in sorted(loops)]


def _sheet(
    draft: Draft, project: Project, sheet: Sheet, merged: Merged, lines: Collection[Line]
) -> SheetReport:
    score = scorer(project.profile)
    return SheetReport(
        file=sheet.file,
        sheet=sheet.name,
        lines=len(sheet.rows),
        rated=sum(score(*ratings_of(line)).rpn is not None for line in lines),
        added=merged.added,
        changed=merged.changed,
        removed=merged.removed,
        continued=sheet.continued,
        columns=sheet.columns,
        first_lines=scored(draft, draft.many(merged.lines[:_FIRST_LINES], Line).values()),
        skipped=sheet.skipped,
        notes=(*sheet.notes, *merged.notes),
    )


def _joins(view: View, project: Project, lines: Sequence[Line]) -> dict[tuple[object, ...], Join]:
    """By the mode, the source that names it, and whether it does so as a cause."""
    stating = {line.mode: line.source for line in reversed(lines)}
    found: dict[tuple[int, int | None, bool], None] = {}
    for line in lines:
        if line.cause in stating:
            found[line.cause, line.source, True] = None
        for effect in line.named_effects:
            if effect in stating:
                found[effect, line.source, False] = None
    modes = view.many({mode for mode, _, _ in found}, Failure)
    names: dict[int | None, str] = {s.id: s.name for s in view.all(project.id, Source)}
    joins: dict[tuple[object, ...], Join] = {}
    for mode, naming, as_cause in found:
        sides = [names.get(source, "lines added by hand") for source in (stating[mode], naming)]
        joins[mode, naming, as_cause] = Join(
            modes[mode].name, *(sides if as_cause else sides[::-1])
        )
    return joins


def _candidates(draft: Draft, modes: list[int]) -> list[str]:
    return listed(describe(draft, list(draft.many(modes[:15], Failure).values())), len(modes))


def _raised(draft: Draft, lines: Sequence[Line], read: Collection[int]) -> list[Remark]:
    """Of the sheets that were read, and of other lines that the import has changed."""
    return [
        Remark(draft.place(line), line.label, f"states {stated} and inherits {line.severity}")
        for line in lines
        if (stated := line.said.severity) is not None
        and (line.severity or 0) > stated
        and line.severity_from != line.id
        and (line.id in read or line.id in draft.edits)
    ]


def _wrong_rpns(draft: Draft, project: Project, lines: Iterable[Line]) -> list[Remark]:
    """Against the row's own figures, since an inherited severity is no mistake in the sheet."""
    score = scorer(project.profile)
    found = []
    for line in lines:
        said = line.sheet_said or line.said
        if said.rpn is not None:
            severity = line.severity if said.severity is None else said.severity
            ratings = (severity, said.occurrence, said.detection)
            rpn = score(*ratings).rpn
            if rpn is not None and rpn != said.rpn:
                given = zip("SOD", ratings, strict=True)
                figures = ", ".join(f"{name} {value}" for name, value in given if value is not None)
                message = f"states RPN {said.rpn:g}, but {figures} give {rpn:g}"
                found.append(Remark(draft.place(line), line.label, message))
    return found
