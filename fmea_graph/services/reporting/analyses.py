"""One part of the report for each analysis that has data."""

from collections.abc import Iterator

from fmea_graph.model.assessments import DesignMatrix, Ranking
from fmea_graph.model.errors import InputError
from fmea_graph.model.paths import path_text
from fmea_graph.model.profile import STANDARD_SCALE
from fmea_graph.services.methods import dematel, design
from fmea_graph.services.methods.compare import compare
from fmea_graph.services.methods.matrix import criticality_matrix
from fmea_graph.services.methods.occurrence import occurrence_table
from fmea_graph.services.methods.ranking import rank
from fmea_graph.services.methods.sensitivity import functions_to_test
from fmea_graph.services.reporting.context import (
    RATING_COLUMNS,
    SCORE_COLUMNS,
    TOP,
    ReportContext,
    cut_note,
    for_readers,
)
from fmea_graph.services.reporting.overview import chart
from fmea_graph.writing.charts.ranking import first_lines
from fmea_graph.writing.report.document import Cell, Column, Part, Value, grid_of

_MOST_ROWS = 25
_MOST_ITEMS = 200
_FUNCTIONS_ACROSS = 12
_STRENGTHS = ("#dcebf7", "#86b8de", "#0b477d")
_METHOD_NAMES = {"rpn": "RPN", "ap": "AP", "erpn": "ERPN", "rf": "RF"}


def analyses(context: ReportContext) -> Iterator[Part]:
    for analysis in _ANALYSES:
        yield from analysis(context)


def _best_fixes(context: ReportContext) -> Iterator[Part]:
    if (found := context.fixes) and found.fixes:
        titles = ("Lines", "High priority removed", "RPN removed", "RPN removed so far", "Cost")
        rows = [
            (
                *(fix.rank, fix.cause, len(fix.line_ids), fix.high_removed if found.high else None),
                *(fix.rpn_removed, fix.total_rpn_removed, fix.cost),
            )
            for fix in found.fixes
        ]
        yield Part(
            "What to fix first",
            "What each cause would take off the risk if its occurrence fell to the lowest rating."
            + " It starts from the revised ratings." * context.is_revised,
            grid=grid_of([_figure("Rank", 4.5), Column("Cause", 45), *map(_figure, titles)], rows),
        )


def _sensitivity(context: ReportContext) -> Iterator[Part]:
    if context.usable["sensitivity"] < 2:
        return
    ranking = _ranked(context, "sensitivity", TOP + 2)
    yield Part(
        "Sensitivity",
        "K is a line's share of the sum of all RPNs. K_S, K_O and K_D are K times its severity, "
        "occurrence and detection, so K_S brings severe lines forward.",
        chart(ranking),
        notes=_notes(context, "sensitivity", ranking),
    )
    named = [row for row in functions_to_test(context.ranking).records() if row["function"]]
    if tested := [row for row in named if row["must_test"]]:
        columns = [Column("Function", 45), _figure("K_S"), _figure("Weight"), Column("Lines", 25)]
        rows = [
            (
                Cell(r["function"], below=r["item"]),
                r["k_s"],
                r["weight"],
                ", ".join(r["lines"][:12]),
            )
            for r in tested[:_MOST_ROWS]
        ]
        notes = cut_note(_MOST_ROWS, len(tested), "functions")
        intro = "Each has a line whose K_S is above the threshold."
        yield Part("Functions that must be tested", intro, grid=grid_of(columns, rows), notes=notes)


def _costs(context: ReportContext) -> Iterator[Part]:
    if context.usable["erpn"]:
        ranking = _ranked(context, "erpn", TOP)
        keys = {"PO": "po", "PD": "pd", "SI": "si", "SE": "se", "SC": "sc", "ERPN": "erpn"}
        more = [(RATING_COLUMNS[0], "severity"), (SCORE_COLUMNS[0], "rpn")]
        more += _figures(keys, 6)
        yield Part(
            "Cost-based RPN",
            "The extended RPN (ERPN) weighs a failure by what it costs inside (SI), at the "
            "customer (SE) and in casualties (SC), and by the chance that it occurs (PO) and is "
            "found (PD).",
            chart(ranking),
        )
        grid = context.ranking_grid(ranking, more, TOP)
        yield Part(grid=grid, notes=_notes(context, "erpn", ranking))


def _criticality(context: ReportContext) -> Iterator[Part]:
    if not context.usable["criticality"]:
        return
    ranking = _ranked(context, "criticality", _MOST_ROWS)
    keys = {
        **{"Class": "severity_class", "Phase": "mission_phase", "Failure rate": "failure_rate"},
        **{"Mode ratio": "mode_ratio", "Effect probability": "effect_probability"},
        **{"Hours": "hours", "Mode criticality": "criticality"},
        **{"Item criticality": "item_criticality", "Level": "probability_level"},
    }
    yield Part(
        "Criticality (MIL-STD-1629A)",
        "Mode criticality is failure rate per million hours × mode ratio × effect probability × "
        "hours. Item criticality is its sum over one item and severity class.",
        grid=context.ranking_grid(ranking, _figures(keys), _MOST_ROWS),
        notes=_notes(context, "criticality", ranking),
    )
    matrix = criticality_matrix(context.ranking)
    if any(cell.modes for cell in matrix.cells):
        intro = "Class I is catastrophic, IV minor. Level A is frequent, E extremely unlikely."
        yield Part("Criticality matrix", intro, chart(matrix), notes=for_readers(matrix.notes))


def _single_points(context: ReportContext) -> Iterator[Part]:
    if table := context.single_points:
        more = [(_figure("Class"), "severity_class"), (_figure("Stated on"), "class_from")]
        grid = context.ranking_grid(table, more, _MOST_ROWS) if table.rows else None
        notes = cut_note(_MOST_ROWS, len(table.rows))
        yield Part("Single-point failures", " ".join(table.notes), grid=grid, notes=notes)


def _design(context: ReportContext) -> Iterator[Part]:
    model = context.ranking.design
    if not model.levels:
        return
    if context.usable["rf"]:
        ranking = _ranked(context, "rf", _MOST_ROWS)
        keys = {"RPN": "rpn", "k": "k", "RF": "rf", "Needs a full FMEA": "needs_fmea"}
        yield Part(
            "RF index",
            f"RF is the RPN over the critical RPN of {context.ranking.thresholds.critical_rpn:g}, "
            "times k, which grows with the functions that an item affects. From 1 up, the item "
            "needs a full FMEA.",
            grid=context.ranking_grid(ranking, _figures(keys), _MOST_ROWS),
            notes=_notes(context, "rf", ranking),
        )
    yield _correlation(design.design_matrix(model, None))
    try:
        coupling = design.design_coupling(model, None, strong=False)
    except InputError:
        return
    yield Part("Coupling", " ".join(for_readers(coupling.notes)), chart(coupling))


def _correlation(matrix: DesignMatrix) -> Part:
    """As a table, which may run over several pages, where a chart would shrink to fit one."""
    title = "Correlation of items and functions"
    intro = "9: the function is lost without the item; 3: it is reduced; 1: slightly degraded."
    if len(matrix.functions) > _FUNCTIONS_ACROSS:
        return Part(title, intro, chart(matrix, None))
    columns = [Column("Part of", 12), Column("Item", 18)]
    columns += [*(Column(name, 8, "center") for name in matrix.functions), _figure("k", 5)]
    rows: list[list[Value]] = [
        [
            *(path_text(row.item_path[:-1]), row.item),
            *(Cell(s or None, colour=_STRENGTHS[(s >= 3) + (s >= 9)]) for s in row.strengths),
            row.k,
        ]
        for row in matrix.rows[:_MOST_ITEMS]
    ]
    notes = cut_note(_MOST_ITEMS, len(matrix.rows), "items")
    return Part(title, intro, grid=grid_of(columns, rows, dense=True), notes=notes)


def _influence(context: ReportContext) -> Iterator[Part]:
    """With only one level, the net would show nothing but that causes lead to effects."""
    lines = [rated.line for rated in context.ranking.lines]
    modes = {line.mode for line in lines}
    has_levels = any(line.cause in modes or line.feeds for line in lines)
    if not has_levels and not any(failure.influences for failure in context.failures):
        return
    title = "Influence (DEMATEL)"
    try:
        result = dematel.of_project(context.ranking, dematel.Settings(top=15), net=False)
    except InputError as error:
        yield Part(title, " ".join(for_readers(["It cannot be computed.", error])))
        return
    intro = "Failures to the right are the most involved. Those above the line drive the others."
    yield Part(title, intro, chart(result, None), notes=for_readers(result.notes))


def _own_methods(context: ReportContext) -> Iterator[Part]:
    for name, formula in context.project.profile.methods.items():
        if context.usable[name]:
            ranking = _ranked(context, name, TOP)
            more = [*zip(RATING_COLUMNS, ("severity", "occurrence", "detection"), strict=True)]
            grid = context.ranking_grid(ranking, [*more, (_figure(name), name)], TOP)
            notes = _notes(context, name, ranking)
            yield Part(f"Ranking by {name}", f"{name} = {formula}", grid=grid, notes=notes)


def _occurrence_data(context: ReportContext) -> Iterator[Part]:
    if context.project.profile.occurrence.span != STANDARD_SCALE:
        return
    if (table := occurrence_table(context.ranking)).rows:
        keys = {"Failures": "failures", "Parts": "parts", "Cpk": "cpk", "Days": "days_between"}
        keys |= {"O as rated": "occurrence", "O from data": "data_occurrence"}
        grid = context.ranking_grid(table, _figures(keys, 7), _MOST_ROWS)
        notes = cut_note(_MOST_ROWS, len(table.rows)) + for_readers(table.notes)
        yield Part("Occurrence from data", grid=grid, notes=notes)


def _comparison(context: ReportContext) -> Iterator[Part]:
    if context.usable["rpn"] < 3:
        return
    table = compare(context.ranking, by="rpn", top=None, trials=1, seed=0)
    # Severity also ranks the lines that nothing else does, and those have nothing to compare.
    if compared := sum(bool(row["spread"]) for row in first_lines(table, TOP)):
        names = [key.removeprefix("rank_") for key in table.columns if key.startswith("rank_")]
        more = [(_figure(f"Rank by {_METHOD_NAMES.get(n, n)}", 8), f"rank_{n}") for n in names]
        yield Part(
            "Where the methods disagree",
            "The lines whose rank differs most from one method to another.",
            grid=context.ranking_grid(table, more, compared),
        )


def _ranked(context: ReportContext, by: str, top: int) -> Ranking:
    return rank(context.ranking, by, top, before_after=False)


def _notes(context: ReportContext, method: str, ranking: Ranking) -> list[str]:
    return cut_note(len(ranking.rows), context.usable[method]) + for_readers(ranking.notes)


def _figure(title: str, width: float = 9) -> Column:
    return Column(title, width, "right")


def _figures(keys: dict[str, str], width: float = 9) -> list[tuple[Column, str]]:
    return [(_figure(title, width), key) for title, key in keys.items()]


_ANALYSES = (
    *(_best_fixes, _sensitivity, _costs, _criticality, _single_points, _design, _influence),
    *(_own_methods, _occurrence_data, _comparison),
)
