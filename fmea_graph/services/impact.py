"""What-if: what a change to a failure or a line does, and what it reaches."""

from collections.abc import Collection

import msgspec

from fmea_graph.model.errors import InputError
from fmea_graph.model.kinds import Link
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.services.common.lookup import find_failure_or_line, find_project
from fmea_graph.services.common.outcome import Impact, changed_lines, end_effects, rated_too_rare
from fmea_graph.services.editing.ends import rated_lines
from fmea_graph.services.graph.database import Database, writes
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import (
    edit_line,
    rate_effect,
    rate_line,
    remove_failure,
    remove_lines,
    require_rating,
)
from fmea_graph.services.tracing.trace import own_lines


class WhatIf(msgspec.Struct, frozen=True):
    severity: int | None = None
    occurrence: int | None = None
    detection: int | None = None
    remove: bool = False

    @property
    def ratings(self) -> dict[str, int]:
        given = (("severity", self.severity), ("occurrence", self.occurrence))
        return {k: v for k, v in (*given, ("detection", self.detection)) if v is not None}


@writes
def impact(
    db: Database,
    project_name: str | None,
    name: str,
    what_if: WhatIf,
    *,
    apply: bool = False,
    why: str | None = None,
    based_on: int | None = None,
) -> Impact:
    if what_if.remove and what_if.ratings:
        raise InputError("Either remove it or rate it, not both.")
    if apply and not what_if.remove and not what_if.ratings:
        raise InputError("There is nothing to apply. Give a new rating, or remove it.")
    with db.change("impact", why=why, dry_run=not apply, based_on=based_on) as draft:
        project = find_project(draft, project_name)
        target = find_failure_or_line(draft, project, name)
        lines = try_out(draft, project, target, what_if)
        starts = [target, *own_lines(draft.stored, target)]
        if not _is_copied(draft, project, lines):
            return outcome(draft, starts, lines)
        # The copies change only in a draft of their own, which is never applied.
        trial = Draft(draft.reader)
        try_out(trial, project, target, what_if)
        return _across_projects(trial, target, what_if, starts, lines)


def _is_copied(draft: Draft, project: Project, lines: Collection[Line]) -> bool:
    """Lines of an ordinary project can have copies too."""
    if project.kind == "catalog":
        return True
    derive(draft)
    touched = {old.id for old, _ in draft.differences(Line) if old}.union(n.id for n in lines)
    return bool(draft.stored.linking_to([Link.FROM_CATALOG], touched, Line))


def _across_projects(
    trial: Draft,
    target: Failure | Line,
    what_if: WhatIf,
    starts: Collection[Failure | Line],
    lines: Collection[Line],
) -> Impact:
    from fmea_graph.services.catalog.impact import into_copies

    copies, overriding = into_copies(trial, target, what_if.ratings)
    found = outcome(trial, starts, [*lines, *copies])
    reached = trial.stored.reach([start.id for start in starts], "up")
    reached |= trial.reach([copy.id for copy in copies], "up")
    return Impact(found.changed, overriding + found.review, end_effects(reached.values()))


def try_out(draft: Draft, project: Project, target: Failure | Line, what_if: WhatIf) -> list[Line]:
    """Makes the change in the draft, and gives the lines that it is about."""
    for rating, value in what_if.ratings.items():
        require_rating(project, rating, value)
    lines = [target] if isinstance(target, Line) else rated_lines(draft, target)
    name = f"'{target.name}'" if isinstance(target, Failure) else target.label
    ratings = what_if.ratings
    draft.summary = f"Rated {name}: " + ", ".join(f"{k} {v}" for k, v in ratings.items())
    if what_if.remove:
        draft.summary = f"Removed {name}"
        if isinstance(target, Line):
            remove_lines(draft, [target])
        else:
            remove_failure(draft, target)
    elif isinstance(target, Failure) and target.kind in ("effect", "next-effect"):
        _rate_effect(draft, target, what_if)
    else:
        severity = ratings.pop("severity", None)
        for line in lines:
            edit_line(draft, line, ratings)
            if severity is not None:
                rate_line(draft, line, severity)
    return lines


def outcome(draft: Draft, starts: Collection[Failure | Line], lines: Collection[Line]) -> Impact:
    """What the draft changes, the end effects of `starts`, and what to review above `lines`."""
    changed = changed_lines(draft)
    effects = end_effects(draft.stored.reach([start.id for start in starts], "up").values())
    now = draft.many([line.id for line in lines], Line)
    return Impact(changed, rated_too_rare(draft, now.values(), draft.reach(now, "up")), effects)


def _rate_effect(draft: Draft, effect: Failure, what_if: WhatIf) -> None:
    if what_if.occurrence is not None or what_if.detection is not None:
        raise InputError(
            f"'{effect.name}' is an effect, and an effect has only a severity. "
            "For occurrence or detection, name a cause or a line."
        )
    if what_if.severity is not None:
        if effect.kind != "effect":
            raise InputError(f"'{effect.name}' is a next-higher effect. Rate an end effect.")
        rate_effect(draft, effect, what_if.severity)
