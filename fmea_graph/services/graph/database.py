"""The way in for every service: a view to read, or a draft that becomes one change set."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from functools import wraps
from itertools import count
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from msgspec.structs import replace

from fmea_graph.model import ids
from fmea_graph.model.changes import Change, ChangeSet, runs
from fmea_graph.model.errors import ConflictError, DirectEditError, NotFoundError
from fmea_graph.model.kinds import KINDS
from fmea_graph.model.merge import differing, stated_fields
from fmea_graph.model.nodes import Failure, Line, Node, Project
from fmea_graph.model.typed_values import LONGEST_NAME, optional_text
from fmea_graph.model.wording import field_name
from fmea_graph.services.graph.derive import derive
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.view import View
from fmea_graph.store.base import OvertakenError, Store

REPAIR = "repair"
"""The command of a repair in the history."""
_MOST_TRIES = 20
_SIGNS_OF_DAMAGE = (LookupError, AttributeError, AssertionError, TypeError, ValueError)

P = ParamSpec("P")
R = TypeVar("R")
Service = Callable[Concatenate["Database", P], R]


class Database:
    def __init__(self, store: Store, author: str | None = None) -> None:
        self.store = store
        self.author = author
        self.locked_first: frozenset[int] = frozenset()
        self.recorded: int | None = None
        """The number of the change that was last written through this object."""

    @contextmanager
    def view(self) -> Iterator[View]:
        with self._naming_damage(), self.store.read() as reader:
            yield View(reader)

    @contextmanager
    def change(
        self,
        command: str,
        *,
        why: str | None = None,
        dry_run: bool = False,
        based_on: int | None = None,
        may_be_first: bool = False,
    ) -> Iterator[Draft]:
        """A draft that is derived and applied when the block ends well, if it changes anything.

        With `dry_run` it is dropped instead. With `based_on`, the revision that the user was
        looking at, it is refused if it changes a field that someone has changed since. Only a
        change that `may_be_first` creates the database.
        """
        if dry_run:
            with self._naming_damage(), self.store.read() as reader:
                yield Draft(reader, is_dry_run=True)
            return
        if not may_be_first:
            self._require_content()
        with self._naming_damage(), self.store.write(self.locked_first) as writer:
            draft = Draft(writer)
            yield draft
            derive(draft)
            if based_on is not None:
                _refuse_stale(draft, based_on)
            if (changes := self.change_set(draft, command, why)).after:
                self.recorded = writer.apply(changes)

    @contextmanager
    def _naming_damage(self) -> Iterator[None]:
        """The rules rely on a whole graph. When they stumble, this looks whether it is one."""
        try:
            yield
        except _SIGNS_OF_DAMAGE as error:
            from fmea_graph.services.graph.repair.diagnosis import Diagnosis

            if damage := Diagnosis(
                self.store.scan() or self.store.contents(), thorough=True
            ).damage:
                raise DirectEditError(damage[0].problem) from error
            raise

    def _require_content(self) -> None:
        with self.store.read() as reader:
            if not reader.revision():
                raise NotFoundError(f"{self.store.location} has no projects yet.")

    def change_set(self, draft: Draft, command: str, why: str | None) -> ChangeSet:
        _raise_catalog_versions(draft)
        earlier = draft.not_new(draft.edits)
        stored = draft.stored.many(earlier, Node)
        after = {i: node for i, node in draft.edits.items() if node != stored.get(i)}
        change = Change(
            number=draft.reader.revision() + 1,
            time=datetime.now(UTC).isoformat(timespec="seconds"),
            user=optional_text("The author's name", self.author or _login_name(), LONGEST_NAME)
            or "unknown",
            command=command,
            summary=draft.summary or command,
            why=why,
            projects=tuple(sorted(ids.projects_of(after))),
            created=runs(after.keys() - earlier),
            undoes=draft.undoes,
            files=draft.files,
        )
        return ChangeSet(change, {i: stored.get(i) for i in after if i in earlier}, after)


def writes(service: Service[P, R]) -> Service[P, R]:
    """Marks a service that makes a change, and puts the change's number into its result.

    It is run again if another change overtakes it, so it must be safe to repeat.
    """

    @wraps(service)
    def repeated(db: Database, /, *args: P.args, **kwargs: P.kwargs) -> R:
        own = Database(db.store, db.author)
        for tries in count(1):
            try:
                result: Any = service(own, *args, **kwargs)
                break
            except OvertakenError as error:
                if tries == _MOST_TRIES:
                    raise
                own.locked_first |= error.projects
        is_numbered = own.recorded is not None and hasattr(result, "change")
        return cast(R, replace(result, change=own.recorded) if is_numbered else result)

    return repeated


def _raise_catalog_versions(draft: Draft) -> None:
    """Any change to a catalogue makes a new version of it."""
    projects = draft.many(ids.projects_of(draft.edits), Project).values()
    if catalogs := {project.id: project for project in projects if project.kind == "catalog"}:
        changed = {node.project for pair in draft.differences(Node) for node in pair if node}
        for number in changed.intersection(catalogs):
            stored = draft.stored.find(number, Project) or catalogs[number]
            draft.update(catalogs[number], version=stored.version + 1)


class StaleError(ConflictError):
    """`clash` is the message without its advice, for the workbench, which has its own."""

    def __init__(self, clash: str) -> None:
        self.clash = clash
        super().__init__(f"{clash} Read it again, then repeat your edit.")


def _refuse_stale(draft: Draft, revision: int) -> None:
    edited = {old.id: (old, new) for old, new in draft.differences(Node) if old}
    for past in draft.reader.past_of(edited, after=revision):
        now, wanted = edited[past.id]
        current = stated_fields(now)
        theirs = set(differing(stated_fields(past.node) if past.node else {}, current))
        ours = differing(current, stated_fields(wanted) if wanted else {})
        harmless = KINDS[type(now)].never_stale
        if clashes := [name for name in ours if name in theirs and name not in harmless]:
            latest = draft.reader.past_of([past.id], after=revision)[-1].change
            change = draft.reader.changes(after=latest - 1)[0]
            fields = ", ".join(field_name(name.removeprefix("said.")) for name in clashes)
            raise StaleError(
                f"{_named(now)}: {fields} changed since you read it (change {change.number} by "
                f"{change.user}). Nothing was written."
            )


def _named(node: Node) -> str:
    if isinstance(node, Line):
        return f"Line {node.label}"
    return f"'{node.name}'" if isinstance(node, Failure | Project) else ids.public(node.id)


def _login_name() -> str:
    import getpass

    with suppress(OSError, KeyError, ImportError):
        return os.environ.get("FMEA_AUTHOR") or getpass.getuser()
    return "unknown"
