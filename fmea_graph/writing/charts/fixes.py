"""Draws the best fixes as a waterfall chart: each bar starts where the one before ended."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fmea_graph.model.assessments import Fixes
from fmea_graph.writing.charts import style
from fmea_graph.writing.charts.ranking import label_bars


@style.drawing()
def fixes_chart(found: Fixes, most: int = style.MOST_ROWS) -> Figure:
    fixes, by_rpn = found.fixes[:most], found.by == "rpn"
    figure = style.row_figure("What to fix first", len(fixes), len(found.fixes), "fixes")
    axes = figure.subplots()
    gains = [fix.rpn_removed if by_rpn else fix.high_removed for fix in fixes]
    totals = [fix.total_rpn_removed if by_rpn else fix.total_high_removed for fix in fixes]
    starts = [total - gain for total, gain in zip(totals, gains, strict=True)]
    whole = found.rpn if by_rpn else found.high
    axes.barh(range(len(fixes)), starts, 0.68, color=style.PALE, label="the fixes before it")
    bars = axes.barh(range(len(fixes)), gains, 0.68, starts, color=style.BLUE, label="this fix")
    labels = [
        f"+{style.number(gain)} = {style.number(total)} ({total / whole:.0%})"
        for gain, total in zip(gains, totals, strict=True)
    ]
    label_bars(axes, bars, labels)
    costs = ["" if fix.cost is None else f"\ncost {style.number(fix.cost)}" for fix in fixes]
    names = [style.short(fix.cause, 56) + cost for fix, cost in zip(fixes, costs, strict=True)]
    style.label_rows(axes, names)
    what = "RPN" if by_rpn else "High-priority lines"
    axes.set(xlabel=f"{what} removed, of {style.number(whole)}", xlim=(0, totals[-1] * 1.4))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    figure.legend(loc="outside lower right", ncols=2)
    return figure
