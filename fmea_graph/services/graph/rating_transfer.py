"""Keeps an end effect's rating when a failure mode with the same text replaces the effect."""

from collections.abc import Mapping

from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.services.graph.draft import Draft


def can_hold(line: Line, rating: int) -> bool:
    """An own rating raises a line or replaces its stated figure, but hides nothing above it."""
    own = line.rating is None and line.severity_from == line.id
    return rating > (line.severity or 0) or (own and rating != line.severity)


def hand_down_ratings(draft: Draft, before: Mapping[int, Node | None]) -> None:
    """Makes such a rating the lines' own, where it would be lost. Severities must be derived."""
    for old in filter(None, before.values()):
        if not isinstance(old, Line) or not isinstance(line := draft.edits[old.id], Line):
            continue
        if old.named_effects == line.named_effects or old.said.severity != line.said.severity:
            continue
        modes = {f.key for f in draft.many(line.effects, Failure).values() if f.kind == "mode"}
        left = set(old.effects).difference(line.effects) if modes else ()
        effects = (before.get(i) or draft.find(i, Failure) for i in left)
        ratings = (f.rating for f in effects if isinstance(f, Failure) and f.key in modes)
        rating = max((rating for rating in ratings if rating is not None), default=None)
        if rating is not None and can_hold(line, rating):
            draft.update(line, rating=rating)
