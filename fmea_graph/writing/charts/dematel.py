"""The cause-and-effect diagram of DEMATEL: prominence across, relation upward."""

from collections import defaultdict
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

from fmea_graph.model.assessments import Dematel, Factor
from fmea_graph.writing.charts import style
from fmea_graph.writing.charts.placing import Point, place_labels

_MOST_LABELS = 60
_MOST_ARROWS = 120
_MOST_DOTS = 5000
_GROUPS = {"cause": ("^", style.RED), "effect": ("o", style.BLUE)}
_CORNERS = {
    "core drivers": (1, 1),
    "independent drivers": (0, 1),
    "independent": (0, 0),
    "driven": (1, 0),
}


@style.drawing()
def dematel_chart(result: Dematel) -> Figure:
    """Short names are put by their points. Longer ones get a number, with a key beside the plot."""
    shown = sorted(result.shown, key=lambda index: _point(result.factors[index]), reverse=True)
    shown = shown[:_MOST_LABELS]
    factors = [result.factors[index] for index in shown]
    keyed = len(factors) > 12 or any(len(_name(factor)) > 24 for factor in factors)
    part = f": {len(shown)} leading causes and effects of {len(result.factors):,}"
    title = "Cause and effect" + part * (len(shown) < len(result.factors))
    figure = style.new_figure(title, max(5.8, 1.3 + 0.17 * len(shown)), 10.5 if keyed else 8)
    if keyed:
        axes, key = figure.subplots(1, 2, width_ratios=(1.75, 1))
        _key(key, factors)
    else:
        axes = figure.subplots()
    _points(axes, result, shown)
    corners = _quadrants(axes, result)
    _arrows(axes, result, set(shown))
    figure.legend(loc="outside lower left", ncols=4, fontsize=8)
    sharing = defaultdict(list)
    for place, factor in enumerate(factors):
        sharing[_point(factor)].append(place)
    labels = [
        _numbers(places)
        if keyed
        else "\n".join(_name(factors[n]) + _rpn(factors[n]) for n in places)
        for places in sharing.values()
    ]
    place_labels(axes, list(sharing), labels, corners)
    return figure


def _point(factor: Factor) -> Point:
    return round(factor.prominence, 9), round(factor.relation, 9)


def _name(factor: Factor) -> str:
    item = f"{style.short(factor.item, 18)}: " if factor.item else ""
    return style.short(item + factor.name, 46)


def _rpn(factor: Factor) -> str:
    return "" if factor.rpn is None else f" (RPN {style.number(factor.rpn)})"


def _numbers(places: Sequence[int]) -> str:
    """Factors on one point follow each other in the key."""
    return f"{places[0] + 1}" + f"–{places[-1] + 1}" * (len(places) > 1)


def _key(axes: Axes, factors: Sequence[Factor]) -> None:
    axes.axis("off")
    axes.set(xlim=(0, 1), ylim=(max(len(factors), 24), -1.5))
    look = {"size": 7.5, "va": "center", "in_layout": False}
    if any(factor.rpn is not None for factor in factors):
        axes.text(1, -1, "RPN", look, ha="right", color=style.GREY)
    for row, factor in enumerate(factors):
        axes.text(0.05, row, str(row + 1), look, ha="right")
        axes.text(0.08, row, _name(factor), look)
        axes.text(1, row, "" if factor.rpn is None else style.number(factor.rpn), look, ha="right")


def _points(axes: Axes, result: Dematel, shown: Sequence[int]) -> None:
    named = set(shown)
    others = {_point(factor) for index, factor in enumerate(result.factors) if index not in named}
    if others:
        x, y = zip(*sorted(others), strict=True)
        many = len(others) > _MOST_DOTS
        axes.plot(x, y, ".", color="#aab2bd", markersize=4, label="other factors", rasterized=many)
    for group, (marker, colour) in _GROUPS.items():
        if points := [_point(result.factors[n]) for n in shown if result.factors[n].group == group]:
            x, y = zip(*points, strict=True)
            axes.plot(x, y, marker, color=colour, mec="white", mew=0.5, ms=8, label=group, zorder=4)
    axes.set(xlabel="Prominence, d + r", ylabel="Relation, d − r")


def _quadrants(axes: Axes, result: Dematel) -> list[Text]:
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    axes.axvline(result.mean_prominence, color=style.GREY, linewidth=0.8, linestyle="--")
    axes.margins(0.16)
    left, right = axes.get_xlim()
    # Room for the names of the quadrants on both sides of the mean.
    room = (right - left) / 4
    axes.set_xlim(
        min(left, result.mean_prominence - room), max(right, result.mean_prominence + room)
    )
    axes.set_ylim(axes.get_ylim())
    return [
        axes.text(
            0.01 + 0.98 * x,
            0.01 + 0.98 * y,
            name,
            transform=axes.transAxes,
            ha=("left", "right")[x],
            va=("bottom", "top")[y],
            color=style.GREY,
            size=8,
        )
        for name, (x, y) in _CORNERS.items()
    ]


def _arrows(axes: Axes, result: Dematel, shown: set[int]) -> None:
    arrows = [arrow for arrow in result.arrows if {arrow.source, arrow.target} <= shown]
    strongest = sorted(arrows, key=lambda arrow: -arrow.strength)[:_MOST_ARROWS]
    for arrow in strongest:
        start, end = _point(result.factors[arrow.source]), _point(result.factors[arrow.target])
        if start != end:
            patch = FancyArrowPatch(
                start,
                end,
                arrowstyle="-|>",
                connectionstyle="arc3,rad=0.2",
                mutation_scale=9,
                shrinkA=4,
                shrinkB=4,
                linewidth=0.4 + 0.8 * arrow.strength / strongest[0].strength,
                color=style.GREY,
                alpha=0.9 if len(strongest) < 30 else 0.5,
            )
            axes.add_artist(patch)
    part = f", the {len(strongest)} strongest of {len(arrows):,}" * (len(strongest) < len(arrows))
    label = f"total influence above {style.number(result.threshold)}{part}"
    axes.plot([], [], "->", color=style.GREY, markersize=4, linewidth=0.9, label=label)
