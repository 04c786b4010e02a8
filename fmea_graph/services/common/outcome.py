"""What a change set does to the lines, whether it is applied or only tried."""

from collections.abc import Collection

import msgspec

from fmea_graph.model.loops import components
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.model.results import Result
from fmea_graph.services.common.scored_lines import ScoredLine, scored
from fmea_graph.services.graph.arrows import successors
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View


class LineChange(msgspec.Struct, frozen=True):
    project: str
    line: str
    before: ScoredLine | None
    """None for a line that is added."""
    after: ScoredLine | None
    """None for a line that is removed."""


class Review(msgspec.Struct, frozen=True):
    """A line that the change leaves as it is, and that someone should look at."""

    project: str
    line: str
    reason: str


class Impact(Result, frozen=True):
    changed: list[LineChange]
    review: list[Review]
    effects: list[str]
    """The end effects that are reached, the worst first."""


def changed_lines(draft: Draft) -> list[LineChange]:
    """Derives the draft, and gives each line whose texts or figures then differ."""
    derive(draft)
    pairs = list(draft.differences(Line))
    old = [line for line, _ in pairs if line]
    new = [line for _, line in pairs if line]
    before = dict(zip((line.id for line in old), scored(draft.stored, old), strict=True))
    after = dict(zip((line.id for line in new), scored(draft, new), strict=True))
    latest = {n.id: (n, view) for view, lines in ((draft.stored, old), (draft, new)) for n in lines}
    return [
        LineChange(
            view.project_of(line).name,
            line.label,
            before.get(line.id),
            after.get(line.id),
        )
        for line, view in sorted(
            latest.values(), key=lambda p: (p[0].project, p[1].row_order(p[0]))
        )
        if before.get(line.id) != after.get(line.id)
    ]


def end_effects(nodes: Collection[Node]) -> list[str]:
    effects = [node for node in nodes if isinstance(node, Failure) and node.kind == "effect"]
    effects.sort(key=lambda effect: (-(effect.severity or 0), effect.name))
    return list(dict.fromkeys(effect.name for effect in effects))


def too_rare(lower: Collection[Line], above: dict[int, Node]) -> list[tuple[Line, Line]]:
    """Each line whose occurrence is below that of one of `lower` beneath it, with the commonest.

    A failure cannot be rarer than its causes. `above` is all that `lower` reaches.
    """
    arrows = successors(above.values())
    sources = {line.id: line for line in lower if line.said.occurrence is not None}
    commonest: dict[int, Line] = {}
    rare = []
    for members in reversed(list(components(arrows))):
        candidates = [source[m] for m in members for source in (commonest, sources) if m in source]
        if not candidates:
            continue
        cause = max(candidates, key=lambda line: (_occurrence(line), -line.id))
        for member in members:
            line = above[member]
            own = line.said.occurrence if isinstance(line, Line) else None
            if isinstance(line, Line) and own is not None and own < _occurrence(cause):
                rare.append((line, cause))
            for other in arrows[member]:
                if other not in commonest or _occurrence(commonest[other]) < _occurrence(cause):
                    commonest[other] = cause
    return sorted(rare, key=lambda pair: (pair[0].project, pair[0].sheet_order))


def rated_too_rare(view: View, lower: Collection[Line], above: dict[int, Node]) -> list[Review]:
    return [
        Review(
            view.project_of(line).name,
            line.label,
            f"Its occurrence is {line.said.occurrence}, but {cause.label} beneath it has "
            f"{cause.said.occurrence}",
        )
        for line, cause in too_rare(lower, above)
    ]


def _occurrence(line: Line) -> int:
    return line.said.occurrence or 0
