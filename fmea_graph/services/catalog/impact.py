"""Applies a what-if on a catalogue to its copies, as their next update would."""

from collections.abc import Collection

from fmea_graph.model import ids
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Project, Source
from fmea_graph.services.catalog.entries import uses_of
from fmea_graph.services.catalog.report import CatalogDifference
from fmea_graph.services.catalog.shared_fields import other_scales
from fmea_graph.services.catalog.sync import Choices
from fmea_graph.services.catalog.updating import update_copies
from fmea_graph.services.common.outcome import Review
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View


def _concerned(view: View, target: Failure | Line) -> list[Line]:
    """The lines whose pending changes are about the target."""
    if isinstance(target, Line):
        return [target]
    if target.kind in ("effect", "next-effect"):
        return [n for n in view.reach([target.id], "down").values() if isinstance(n, Line)]
    return view.linking_to([Link.CAUSES, Link.SHOWS_AS], [target.id], Line)


def into_copies(
    draft: Draft, target: Failure | Line, ratings: Collection[str]
) -> tuple[list[Line], list[Review]]:
    """Updates the copies of the lines that the draft changes, and of the target's lines.

    Gives those copies, and the ones among them that need a review.
    """
    derive(draft)
    changed = {line.id for pair in draft.differences(Line) for line in pair if line}
    only = sorted(changed.union(line.id for line in _concerned(draft.stored, target)))
    uses = uses_of(draft, target.project)
    updated = update_copies(draft, [(use, Choices(only=only)) for use in uses])
    copies: dict[int, int] = {}
    for source, _ in uses:
        copy = draft.one(source.id, Source).copy
        pairs = copy.pairs() if copy else {}
        copies |= {pairs[original]: original for original in only if original in pairs}
    lines = [line for line in draft.many(copies, Line).values() if line.origin]
    review = [_review(found) for found in updated.differences if found.state in _TO_REVIEW]
    for line in lines:
        if reason := _why_ignored(draft, line, ratings if copies[line.id] in changed else ()):
            review.append(Review(draft.project_of(line).name, line.label, reason))
    return lines, review


_TO_REVIEW = {"conflict": "It overrides the catalogue: ", "removed": "An update flags it: "}


def _review(found: CatalogDifference) -> Review:
    return Review(found.project, found.line or "", _TO_REVIEW[found.state] + found.message)


def _why_ignored(draft: Draft, line: Line, ratings: Collection[str]) -> str | None:
    """Why a new rating does not count for this copy."""
    assert line.origin is not None
    project = draft.project_of(line)
    catalog = draft.one(ids.project_of(line.origin.line), Project)
    for rating in other_scales(catalog, project):
        if rating in ratings:
            low, high = project.profile.limits(rating)
            return f"It rates {rating} from {low} to {high}, so the catalogue's does not carry over"
    before = draft.stored.find(line.id, Line) or line
    default = line.default_severity
    if before.default_severity != default and default != line.severity and not line.provisional:
        return f"It keeps the project's severity {line.severity}; the catalogue's is {default}"
    return None
