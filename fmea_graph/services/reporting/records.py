"""The sections that are the record itself: actions, findings, the worksheet and the scales."""

from collections.abc import Iterator
from itertools import groupby

from msgspec.structs import asdict

from fmea_graph.model.nodes import Action, Line, Source
from fmea_graph.model.paths import path_text
from fmea_graph.model.profile import RATINGS, Profile
from fmea_graph.model.profile_toml import descriptions
from fmea_graph.model.text import counted
from fmea_graph.model.wording import as_heading
from fmea_graph.services.actions import is_overdue, is_revised
from fmea_graph.services.common.scored_lines import is_inherited
from fmea_graph.services.methods.base import RatedLine
from fmea_graph.services.reporting.context import LINE, RATING_COLUMNS, SCORE_COLUMNS, ReportContext
from fmea_graph.writing.report.document import Cell, Column, Part, Row, Value, grid_of

_FINDINGS_OF_A_RULE = {"error": 20, "warning": 5, "note": 3}
_WORKSHEET = (
    *(Column("Line", 5), Column("Item", 11), Column("Function", 11), Column("Failure mode", 12)),
    *(Column("Effect", 13), Column("S", 3.4, "center"), Column("Class", 4.6, "center")),
    *(Column("Cause", 14), Column("Prevention control", 11), RATING_COLUMNS[1]),
    *(Column("Detection control", 11), RATING_COLUMNS[2], *SCORE_COLUMNS),
    *(Column("Action", 14), Column("Revised", 8)),
)
_IN_COLUMNS = {
    *("mode", "label", "item_path", "function", "effect", "cause", "rpn", "ap", "extra"),
    *("prevention_control", "detection_control", "other_effects", "next_effect", "local_effect"),
    *("classification", "no_action_reason", "severity_class"),
    *(f"{prefix}{rating}" for rating in RATINGS for prefix in ("", "revised_")),
}


def actions(context: ReportContext) -> Iterator[Part]:
    columns = [LINE, Column("Failure mode and cause", 22), Column("Action", 30)]
    columns += [Column("Owner", 10), Column("Due", 9), Column("Status", 9)]
    pairs = [
        (now, then)
        for now, then in zip(context.ranking.lines, context.revised.lines, strict=True)
        if now.line.id in context.actions or now.line.said.no_action_reason
    ]
    pairs.sort(key=lambda pair: (not pair[0].score.high, -(pair[0].score.rpn or 0)))
    rows: list[list[Value]] = []
    for now, then in pairs:
        said = now.line.said
        item = f"{said.item_path[-1]}: " if said.item_path else ""
        about: list[Value] = [now.line.label, Cell(item + said.mode, below=said.cause)]
        figures = [_scored(now), _scored(then) if is_revised(now.line) else None]
        entries = [_action_cells(context, a) for a in context.actions.get(now.line.id, ())]
        if said.no_action_reason:
            entries.append([Cell("No action", below=said.no_action_reason), None, None, None])
        rows += [[*about, *cells, *figures] for cells in entries]
    if rows:
        revised = any(is_revised(now.line) for now, _ in pairs)
        columns += [Column("Before" if revised else "Rating", 13), Column("After", 13)]
        intro = "The riskiest lines first."
        pending = any(a.said.status != "done" for own in context.actions.values() for a in own)
        if revised and pending:
            intro += " Until an action is done, the figures after it are a forecast."
        yield Part(intro=intro, grid=grid_of(columns, rows, dense=len(rows) > 30))
    elif context.ranking.lines:
        yield Part(intro="No action is recorded.")


def findings(context: ReportContext) -> Iterator[Part]:
    rows: list[list[Value]] = []
    for _, found in groupby(context.findings, key=lambda finding: finding.code):
        group = list(found)
        rule, most = group[0], _FINDINGS_OF_A_RULE[group[0].level]
        listed = [Cell(f"{f.line}: {f.problem}" if f.line else f.problem) for f in group[:most]]
        listed += [Cell(f"… and {len(group) - most:,} more", "repeated")] * (len(group) > most)
        level = Cell(rule.level.capitalize(), "alert" if rule.level == "error" else "")
        rows.append([level, Cell(rule.title, "strong", below=rule.code), len(group), listed])
    columns = [Column("Level", 8), Column("Rule", 24), Column("Count", 7, "center")]
    off = context.project.checks_off
    yield Part(
        intro="Problems in the analysis itself, from an automatic check. An error contradicts the "
        "record or the method; a warning is a gap or a rating to defend; a note is a guess from "
        "the wording."
        if rows
        else "The automatic check of the analysis has no findings.",
        grid=grid_of([*columns, Column("Findings", 63)], rows) if rows else None,
        notes=[f"Turned off in this project: {', '.join(off)}."] if off else [],
    )


def worksheet(context: ReportContext) -> Iterator[Part]:
    lines = context.ranking.lines
    context.view.load_items({rated.line.item for rated in lines})
    sources = {source.id: source.name for source in context.view.all(context.project.id, Source)}
    pairs = zip(lines, context.revised.lines, strict=True)
    for source, found in groupby(pairs, key=lambda pair: pair[0].line.source):
        sheet = list(found)
        earlier = [None, *(now.line for now, _ in sheet)]
        rows = [_row(context, *pair, above) for pair, above in zip(sheet, earlier, strict=False)]
        inherits = any(is_inherited(now.line) for now, _ in sheet)
        yield Part(
            f"{sources.get(source or 0, 'Added by hand')} ({counted(len(rows), 'line')})",
            grid=grid_of(_WORKSHEET, rows, dense=True),
            notes=["↑ The severity is inherited from the effects that the line reaches."]
            * inherits,
        )


def scales(context: ReportContext) -> Iterator[Part]:
    """Only where a profile was chosen: a sheet may have been rated on any tables."""
    profile = context.project.profile
    texts = [descriptions(profile, rating) for rating in RATINGS]
    if context.usable["rpn"] and any(texts) and profile != Profile():
        columns = [Column(name.capitalize(), 30) for name in RATINGS]
        values = sorted({value for scale in texts for value in scale}, reverse=True)
        rows = [[value, *(scale.get(value) for scale in texts)] for value in values]
        yield Part(
            intro=f"The scales of the project's rating profile '{profile.name}'. "
            f"RPN = {profile.rpn or 'S × O × D'}.",
            grid=grid_of([Column("Rating", 5, "center"), *columns], rows, dense=True),
        )


def _action_cells(context: ReportContext, action: Action) -> list[Value]:
    said = action.said
    status = Cell(said.status.replace("-", " "), below=said.closed)
    late = Cell("overdue", "alert") if is_overdue(said, context.today) else None
    return [Cell(said.text, below=said.evidence), said.owner, said.due, late or status]


def _scored(rated: RatedLine) -> Cell:
    rpn, ap = rated.score.rpn, rated.score.ap
    named = {"RPN": None if rpn is None else f"{rpn:g}", "AP": ap}
    scores = ", ".join(f"{name}\xa0{value}" for name, value in named.items() if value)
    ratings = " ".join(
        f"{k}{v}" for k, v in zip("SOD", rated.ratings, strict=True) if v is not None
    )
    return Cell(scores, "alert" if rated.score.high else "", below=ratings)


def _row(context: ReportContext, rated: RatedLine, revised: RatedLine, above: Line | None) -> Row:
    line, said, path = rated.line, rated.line.said, context.view.path(rated.line.item)
    same_item = above is not None and above.item == line.item
    same_function = same_item and above is not None and above.said.function == said.function
    same_mode = above is not None and above.mode == line.mode
    taken = [action.said for action in context.actions.get(line.id, ())]
    doing = [Cell(t.text or t.evidence, below=_progress(t.owner, t.due, t.status)) for t in taken]
    doing += [Cell("No action", below=said.no_action_reason)] * bool(said.no_action_reason)
    cells: list[Value] = [
        line.label,
        Cell(path[-1], "repeated" if same_item else "", below=path_text(path[:-1]))
        if path
        else None,
        Cell(said.function, "repeated" if same_function else ""),
        Cell(said.mode, "repeated" if same_mode else ""),
        _effects(line),
        f"{line.severity}↑" if is_inherited(line) else line.severity,
        " ".join(filter(None, (said.severity_class, said.classification))),
        *(said.cause, said.prevention_control, said.occurrence),
        *(said.detection_control, said.detection, rated.score.rpn, context.ap(rated.score.ap)),
        doing,
        _scored(revised) if is_revised(line) else None,
    ]
    return Row(cells, _remark(line))


def _effects(line: Line) -> list[Cell]:
    said = line.said
    others = [text if s is None else f"{text} (S {s})" for text, s in said.other_effects]
    lower = {"Local": said.local_effect, "Next level": said.next_effect}
    texts = [said.effect, *others, *(f"{name}: {text}" for name, text in lower.items() if text)]
    return [Cell(text) for text in texts if text]


def _progress(owner: str | None, due: str | None, status: str) -> str:
    return ", ".join(filter(None, (owner, due, None if status == "open" else status)))


def _remark(line: Line) -> str:
    """All else that the line holds, so that the worksheet is whole."""
    fields = {
        as_heading(name): f"{value:.10g}" if isinstance(value, float) else value
        for name, value in asdict(line.said).items()
        if value is not None and name not in _IN_COLUMNS
    }
    return " · ".join(
        f"{name}: {value}" for name, value in (*fields.items(), *line.said.extra.items())
    )
