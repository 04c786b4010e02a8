"""Keeps the project's own severity ratings through an import, and reports severities that fall."""

from collections.abc import Collection, Iterator

from fmea_graph.model.kinds import Link
from fmea_graph.model.merge import Side, decide
from fmea_graph.model.nodes import Failure, Line, Project
from fmea_graph.model.wording import shown
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.edits import rate_effect
from fmea_graph.services.graph.rating_transfer import can_hold
from fmea_graph.services.importing.merging import both_values
from fmea_graph.services.importing.report import Remark

_MOST_NAMED = 10


def effect_conflicts(draft: Draft, project: Project, prefer: Side) -> list[Remark]:
    """End effects that were rated in the project, and whose stated severity has changed since."""
    found, outcome = [], decide(prefer)
    for effect in draft.all(project.id, Failure):
        if effect.rating is None or effect.rated_over == effect.stated_severity:
            continue
        if outcome != "conflict" or effect.rating == effect.stated_severity:
            rate_effect(draft, effect, None if outcome == "taken" else effect.rating)
        else:
            found.append(Remark("end effect", effect.name, _both(effect, effect.stated_severity)))
    return found


def keep_ratings(
    draft: Draft, project: Project, prefer: Side, from_exports: Collection[int]
) -> tuple[list[Remark], list[str]]:
    """Conflicts and notes. A line that a sheet separates from a rated effect keeps the rating.

    For a derived draft. The `from_exports` lines came in an export, which showed the rating.
    """
    if draft.is_new(project.id):
        return [], []
    edited = draft.stored.many([i for i in draft.edits if not draft.is_new(i)], Line).values()
    named = draft.stored.many({e for line in edited for e in line.named_effects}, Failure)
    rated = {i: effect for i, effect in named.items() if effect.rating is not None}
    still_named = {f.key for f in draft.named(project.id, Failure, [f.key for f in rated.values()])}
    conflicts, notes = [], []
    reported: set[int] = set()
    for old in draft.stored.linking_to([Link.RESULTS_IN], rated, Line):
        left = [rated[e] for e in old.effects if e in rated and e in old.named_effects]
        line = draft.find(old.id, Line)
        if line is None or old.id in from_exports:
            reported.update(effect.id for effect in left if line or effect.key not in still_named)
            continue
        keys = {f.key for f in draft.many(line.named_effects, Failure).values()}
        left = [f for f in left if f.id not in line.named_effects and f.key in keys]
        if not left:
            continue
        reported.update(effect.id for effect in left)
        effect = max(left, key=lambda f: f.rating or 0)
        outcome = decide(prefer) if old.said.severity != line.said.severity else "kept"
        handed_down = old.rating != line.rating == effect.rating
        if (effect.rating == line.severity and not handed_down) or outcome == "taken":
            continue
        was = f"{line.label}: '{effect.name}' was rated {effect.rating} in the project"
        if not handed_down and not can_hold(line, effect.rating or 0):
            notes.append(f"{was}, but the line now has severity {line.severity}.")
        elif outcome == "conflict":
            draft.update(line, rating=effect.rating, conflicts=(*line.conflicts, "severity"))
            message = _both(effect, line.said.severity)
            conflicts.append(Remark(draft.place(line), line.label, message))
        else:
            draft.update(line, rating=effect.rating)
            notes.append(f"{was}. The line keeps that as its own rating.")
    return conflicts, notes + list(_notes_on_the_rest(draft, rated.values(), reported))


def fallen_elsewhere(draft: Draft, read: Collection[int]) -> list[str]:
    """Of a derived draft: the lines, in any project, that lose severity and were not read."""
    unread = [i for i in draft.edits if not draft.is_new(i) and i not in read]
    before = draft.stored.many(unread, Line)
    fallen = [
        line
        for line in draft.many(sorted(before), Line).values()
        if (line.severity or 0) < (before[line.id].severity or 0)
    ]
    named = ", ".join(
        f"{line.label} of '{draft.project_of(line).name}' "
        f"{before[line.id].severity} -> {shown(line.severity)}"
        for line in fallen[:_MOST_NAMED]
    )
    more = f" and {len(fallen) - _MOST_NAMED:,} more" if len(fallen) > _MOST_NAMED else ""
    return [f"Severity falls on other lines: {named}{more}."] if fallen else []


def _notes_on_the_rest(
    draft: Draft, rated: Collection[Failure], reported: set[int]
) -> Iterator[str]:
    for effect in rated:
        now = draft.find(effect.id, Failure)
        if now is None and effect.id not in reported:
            yield f"The project's rating of {effect.rating} for '{effect.name}' no longer counts."
        elif now and now.key != effect.key and now.rating not in (None, now.stated_severity):
            yield f"'{effect.name}' is now '{now.name}', and keeps its rating of {now.rating}."


def _both(effect: Failure, stated: int | None) -> str:
    return both_values("severity", shown(effect.rating), shown(stated))
