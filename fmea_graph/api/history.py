"""History, baselines and undo."""

from typing import TYPE_CHECKING, Self, Unpack

from fmea_graph.api.base import Handle, ProjectHandle, T

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class History(ProjectHandle[T]):
    def log(self, line: str | None = None, *, details: bool = False, top: int | None = None) -> T:
        """The changes to the project, or to one line and its actions, latest first.

        The line may have been removed. For a line, or with `details`, each change has its
        `differences`, field by field.
        """
        from fmea_graph.services.history.log import log

        return self._tabulate(log(self._db, self.name, line, details=details, top=top))

    def baseline(self, name: str, *, remove: bool = False, **how: Unpack["EditOptions"]) -> "Edit":
        """Names the project's present state, or with `remove` removes the name."""
        from fmea_graph.services.history.baselines import mark

        return mark(self._db, how, self.name, name, remove=remove)

    def baselines(self) -> T:
        """The named revisions, oldest first."""
        from fmea_graph.services.history.baselines import list_baselines

        return self._tabulate(list_baselines(self._db, self.name))

    def at(self, revision: str | int) -> Self:
        """The project as it was at a baseline, or after the change of that number. Read-only."""
        from fmea_graph.services.history.baselines import as_it_was

        db, name = as_it_was(self._db, self.name, revision)
        return type(self)(db, self._tabulate, name)

    def diff(
        self,
        old: str | int | None = None,
        new: str | int | None = None,
        *,
        to_project: str | None = None,
    ) -> T:
        """What differs between two revisions, inherited figures included: a row for each field.

        By default from the latest baseline to now. With `to_project`, from this project to that
        one; `old` is then a revision of this one, `new` of that one, and both default to now.
        """
        from fmea_graph.services.history.comparing import diff

        return self._tabulate(diff(self._db, self.name, old, new, to_project))

    def undo(self, change: int | None = None, **how: Unpack["EditOptions"]) -> "Edit":
        """Like `KnowledgeBase.undo`, among the changes that were made to this project."""
        from fmea_graph.services.history.undoing import undo

        result = undo(self._db, how, self.name, change)
        for row in result.differences if result.change else ():
            if (row.kind, row.field, row.before) == ("project", "name", self.name):
                self.name = row.after
        return result


class WholeHistory(Handle[T]):
    def log(self, *, details: bool = False, top: int | None = None) -> T:
        """The changes to all projects, removed ones too, latest first."""
        from fmea_graph.services.history.log import log

        return self._tabulate(log(self._db, None, None, details=details, top=top))

    def undo(self, change: int | None = None, **how: Unpack["EditOptions"]) -> "Edit":
        """Undoes a change, and records that as a new change. To redo, undo the undo.

        The default is the latest change, skipping undos and undone changes. Raises `ConflictError`
        if a later change depends on it.
        """
        from fmea_graph.services.history.undoing import undo

        return undo(self._db, how, None, change)
