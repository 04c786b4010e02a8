"""Starts and finishes an edit, and builds the result that every edit gives."""

from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Concatenate, ParamSpec, TypedDict, TypeVar

from fmea_graph.model import ids
from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Line, Node, Project
from fmea_graph.model.results import Result
from fmea_graph.model.typed_values import optional_text
from fmea_graph.services.common.differences import Difference, between
from fmea_graph.services.common.outcome import LineChange, changed_lines
from fmea_graph.services.common.scored_lines import ratings_of, scored
from fmea_graph.services.graph.database import Database, writes
from fmea_graph.services.graph.draft import Draft

_LONGEST_SUMMARY = 200

P = ParamSpec("P")
R = TypeVar("R")


class EditOptions(TypedDict, total=False):
    """What every edit takes beside its own arguments."""

    why: str | None
    dry_run: bool
    based_on: int | None


class Edit(Result, frozen=True):
    """What an edit did or, as a dry run, would do."""

    summary: str
    change: int | None
    """Its number in the history. None for a dry run, and where nothing changes."""
    id: str | None
    """Of what was added."""
    changed: list[LineChange]
    """Each line whose texts or figures differ, by inheritance too, in any project."""
    differences: list[Difference]
    """All that differs, field by field."""
    notes: list[str]


def edit(
    command: str,
) -> Callable[
    [Callable[Concatenate[Draft, P], R]], Callable[Concatenate[Database, EditOptions, P], R]
]:
    """Turns a function that edits a draft into a service that takes a database and options."""

    def decorate(
        work: Callable[Concatenate[Draft, P], R],
    ) -> Callable[Concatenate[Database, EditOptions, P], R]:
        @wraps(work)
        def service(db: Database, how: EditOptions, /, *args: P.args, **kwargs: P.kwargs) -> R:
            return make_edit(db, how, command, lambda draft: work(draft, *args, **kwargs))

        return service

    return decorate


@writes
def make_edit(
    db: Database, how: EditOptions, command: str, work: Callable[[Draft], R], *, first: bool = False
) -> R:
    """`work` may run twice, so files are read before. With `first` it may create the database."""
    with db.change(command, may_be_first=first, **checked(how)) as draft:
        return work(draft)


def checked(how: EditOptions) -> EditOptions:
    if unknown := how.keys() - EditOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    based_on: object = how.get("based_on")
    if based_on is not None and (isinstance(based_on, bool) or not isinstance(based_on, int)):
        raise InputError(f"`based_on` must be the number of a change, not {based_on!r}.")
    how["why"] = optional_text("The reason", how.get("why"))
    return how


def finish(draft: Draft, *, added: Node | None = None, notes: Iterable[str] = ()) -> Edit:
    """Derives the draft, and reports what it changes."""
    changed = _changed_lines(draft)
    summary = " ".join(draft.summary.split())
    if len(summary) > _LONGEST_SUMMARY:
        summary = summary[: _LONGEST_SUMMARY - 1] + "…"
    draft.summary = summary
    return Edit(
        summary if draft.has_changes() else "Nothing changes",
        None,
        ids.public(added.id) if added else None,
        changed,
        between(draft.stored, draft, list(draft.edits)),
        list(dict.fromkeys([*notes, *_revised_in_vain(draft)])),
    )


def _revised_in_vain(draft: Draft) -> Iterator[str]:
    for old, new in draft.differences(Line):
        if old and new and new.said.revised_severity not in (None, old.said.revised_severity):
            typed, counts = new.said.revised_severity, ratings_of(new, revised=True)[0]
            if typed != counts:
                yield (
                    f"{new.label} states severity {typed}, so a revised {typed} means "
                    f'"unchanged", and its revised severity is {counts}.'
                )


def _changed_lines(draft: Draft) -> list[LineChange]:
    """A new profile gives lines new scores although nothing that they hold changes."""
    changed = changed_lines(draft)
    known = {line.id for change in changed if (line := change.after)}
    for old, new in draft.differences(Project):
        if old and new and old.profile != new.profile:
            lines = [line for line in draft.lines(new.id) if ids.public(line.id) not in known]
            for was, now in zip(scored(draft.stored, lines), scored(draft, lines), strict=True):
                changed += [LineChange(new.name, now.line, was, now)] if was != now else []
    return changed
