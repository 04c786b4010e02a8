"""The first page: what a manager can read in a minute."""

from collections import Counter
from collections.abc import Iterator

from fmea_graph.model.text import counted
from fmea_graph.services.actions import PENDING, is_overdue
from fmea_graph.services.checking.finding import quoted, some
from fmea_graph.services.checking.follow_up import is_answered
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.reporting.context import ReportContext
from fmea_graph.writing.charts.ranking import first_lines
from fmea_graph.writing.report.document import Share, Summary, Tile
from fmea_graph.writing.report.page import figure

_UNRATED = "#e4e8ec"


def summary(context: ReportContext) -> Summary:
    topics = {
        "Priority": _priority,
        "Highest risk": _highest_risk,
        "Worst effect": _worst_effect,
        "Single points": _single_points,
        "Actions": _revision,
        "Best next step": _best_fix,
        "Open findings": _findings,
    }
    said = [(topic, text) for topic, say in topics.items() if (text := say(context))]
    shares = [("Lines by AP", _shares(context, context.ranking))] if context.usable["ap"] else []
    if shares and (after := _shares(context, context.revised)) != shares[0][1]:
        shares.append(("As revised", after))
    return Summary(list(_tiles(context)), said, shares)


def _tiles(context: ReportContext) -> Iterator[Tile]:
    lines = context.ranking.lines
    modes = sum(failure.kind == "mode" for failure in context.failures)
    items = {rated.line.item for rated in lines if rated.line.said.item_path}
    yield _tile(modes, "failure mode", counted(len(items), "item") + " analysed" if items else "")
    count = max(context.usable["rpn"], context.usable["criticality"])
    yield _tile(len(lines), "line", f"{count:,} fully rated")
    if context.usable["rpn"] or context.usable["ap"]:
        high = sum(rated.score.high for rated in lines)
        detail = f"{_unanswered(context):,} without action or reason" if high else ""
        yield Tile(f"{high:,}", "with high priority", detail, alert=high > 0)
    actions = [action.said for own in context.actions.values() for action in own]
    waiting = sum(action.status in PENDING for action in actions)
    late = sum(is_overdue(action, context.today) for action in actions)
    done = sum(action.status == "done" for action in actions)
    yield _tile(waiting, "open action", f"{late:,} overdue, {done:,} done", alert=late > 0)
    levels = Counter(finding.level for finding in context.findings)
    warnings = f"and {counted(levels['warning'], 'warning')}"
    errors = _tile(levels["error"], "error", warnings, alert=levels["error"] > 0)
    yield errors._replace(label=f"{errors.label} in the analysis")


def _tile(number: int, noun: str, detail: str, *, alert: bool = False) -> Tile:
    count, _, label = counted(number, noun).partition(" ")
    return Tile(count, label, detail, alert)


def _unanswered(context: ReportContext) -> int:
    high = (rated.line for rated in context.ranking.lines if rated.score.high)
    return sum(not is_answered(line, context.actions.get(line.id, ())) for line in high)


def _priority(context: ReportContext) -> str:
    lines = context.ranking.lines
    if not lines:
        return "The project has no lines yet."
    count = sum(c.score.rpn is not None or c.score.ap is not None or c.score.high for c in lines)
    if not count:
        return "" if context.usable["criticality"] else "No line is fully rated yet."
    among = f"of the {counted(count, 'rated line')}"
    high, unanswered = sum(rated.score.high for rated in lines), _unanswered(context)
    if not high and context.may_be_on_a_short_scale:
        return (
            f"None {among} has high priority on scales of 1 to 10. But no rating is above 5: if "
            "the team rated from 1 to 5, Action Priority (AP) does not apply."
        )
    if not high:
        return f"None {among} has high priority."
    text = f"{high:,} {among} {'has' if high == 1 else 'have'} high priority"
    if unanswered:
        return f"{text}; for {unanswered:,} there is neither an action nor a reason for none."
    return f"{text}; for each there is an action, or a reason for none."


def _highest_risk(context: ReportContext) -> str:
    if context.top_risks is None or context.top_risks.figure == "severity":
        return ""
    top, *others = first_lines(context.top_risks, len(context.top_risks.rows))
    keys = {"RPN": "rpn", "AP": "ap", "criticality": "criticality", "class": "severity_class"}
    figures = ", ".join(
        f"{name} {value if isinstance(value, str) else figure(value)}"
        for name, key in keys.items()
        if (value := top.get(key)) is not None
    )
    of_item = f" of {quoted(top['item'])}" if top["item"] else ""
    cause = f", caused by {quoted(top['cause'])}" if top["cause"] else ""
    tie = " Other lines share its rank." if others and others[0]["rank"] == 1 else ""
    return f"{quoted(top['mode'])}{of_item}{cause} (line {top['line']}: {figures}).{tie}"


def _worst_effect(context: ReportContext) -> str:
    if not (effects := context.worst_effects):
        return ""
    worst = [quoted(effect.name) for effect in effects if effect.severity == effects[0].severity]
    highest = context.view.project_of(effects[0]).profile.limits("severity")[1]
    return f"{some(worst, most=2)}, with severity {effects[0].severity} of {highest}."


def _single_points(context: ReportContext) -> str:
    return " ".join(context.single_points.notes) if context.single_points else ""


def _revision(context: ReportContext) -> str:
    pairs = list(zip(context.ranking.lines, context.revised.lines, strict=True))
    changed = [now.line for now, then in pairs if now.ratings != then.ratings]
    if not changed:
        return "No line has revised ratings yet." if context.actions else ""
    # A line that only its revision rates would make the two sums incomparable.
    both = [pair for pair in pairs if None not in (pair[0].score.rpn, pair[1].score.rpn)]
    rpn = [figure(sum(pair[side].score.rpn or 0 for pair in both)) for side in (0, 1)]
    high = [sum(pair[side].score.high for pair in pairs) for side in (0, 1)]
    text = f"With the revised ratings of {counted(len(changed), 'line')}, the sum of RPNs goes "
    text += f"from {rpn[0]} to {rpn[1]}"
    text += f", and the high-priority lines from {high[0]:,} to {high[1]:,}." if any(high) else "."
    statuses = [{a.said.status for a in context.actions.get(line.id, ())} for line in changed]
    if forecast := sum("done" not in status for status in statuses):
        text += (
            f" On {counted(forecast, 'line')} that is a forecast: no action is recorded as done."
        )
    return text


def _best_fix(context: ReportContext) -> str:
    if context.fixes is None or not context.fixes.fixes:
        return ""
    fix = context.fixes.fixes[0]
    high = f" and take {counted(fix.high_removed, 'line')} out of high priority"
    return (
        f"{'After that, preventing' if context.is_revised else 'Preventing'} {quoted(fix.cause)} "
        f"would lower the sum of RPNs by {figure(fix.rpn_removed)} "
        f"of {figure(context.fixes.rpn)}{high if fix.high_removed else ''}."
    )


def _findings(context: ReportContext) -> str:
    errors = Counter(finding.title for finding in context.findings if finding.level == "error")
    if not errors:
        off = len(context.project.checks_off)
        turned_off = f", with {counted(off, 'rule')} turned off" if off else ""
        return f"The automatic check finds no error in the analysis{turned_off}."
    return " ".join(f"{title} ({count:,})." for title, count in errors.items())


def _shares(context: ReportContext, ranking: RankingContext) -> list[Share]:
    counts = Counter(rated.score.ap for rated in ranking.lines)
    levels = context.project.profile.ap_levels
    shares = [Share(level, counts[level], context.ap_colours[level]) for level in levels]
    return [share for share in (*shares, Share("no AP", counts[None], _UNRATED)) if share.lines]
