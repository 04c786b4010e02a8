"""Makes an edited or added row show the severity that its cell gives, as far as the rules allow."""

from collections.abc import Mapping

from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import edit_line, rate_effect


def show_severities(draft: Draft, wanted: Mapping[int, int]) -> list[Line]:
    """Gives the lines that inherit more all the same.

    A figure that the line has without stating it is left inherited.
    """
    for line in _unequal(draft, wanted):
        if line.said.severity != wanted[line.id]:
            edit_line(draft, line, {"severity": wanted[line.id]})
    lines = _unequal(draft, wanted)
    rated = {
        f.id: f
        for f in draft.many({e for n in lines for e in n.effects}, Failure).values()
        if f.rating is not None
    }
    figures: dict[int, set[int | None]] = {}
    for line in draft.linking_to([Link.RESULTS_IN], rated, Line):
        for effect in rated.keys() & line.effects:
            figures.setdefault(effect, set()).add(wanted.get(line.id))
    # An effect that was rated in the project follows its rows if they all agree.
    for effect, (figure, *more) in figures.items():
        if figure is not None and not more:
            rate_effect(draft, rated[effect], figure)
    for line in _unequal(draft, wanted):
        if line.rating is not None or (line.severity or 0) < wanted[line.id]:
            draft.update(line, rating=wanted[line.id])
    return _unequal(draft, wanted)


def _unequal(draft: Draft, wanted: Mapping[int, int]) -> list[Line]:
    derive(draft)
    return [line for line in draft.many(wanted, Line).values() if line.severity != wanted[line.id]]
