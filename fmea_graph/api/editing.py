"""The API for editing by hand.

Every edit is one change and gives an `Edit`. Each takes `why`, for the history; `dry_run`, which
writes nothing; and `based_on`, the `KnowledgeBase.revision` at which the data was read.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from fmea_graph.api.base import Handle, Names, ProjectHandle, T, listed_names
from fmea_graph.model.paths import ItemName

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class Editing(ProjectHandle[T]):
    """An item is named by its id, its name, or its path: `"Car / Brake"` or `["Car", "Brake"]`."""

    def structure(self) -> T:
        """The items, each followed by those under it, with functions, modes and interfaces."""
        from fmea_graph.services.editing.tree import structure

        return self._tabulate(structure(self._db, self.name))

    def add_item(
        self, name: ItemName, *, parent: ItemName | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Adds an item, and any missing items above it in its path."""
        from fmea_graph.services.editing.structure import add_item

        return add_item(self._db, how, self.name, name, parent)

    def add_function(self, item: ItemName, name: str, **how: Unpack["EditOptions"]) -> "Edit":
        """Gives an item a function."""
        from fmea_graph.services.editing.structure import add_function

        return add_function(self._db, how, self.name, item, name)

    def add_interface(
        self, item: ItemName, to: ItemName, name: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Adds an interface from one item to another. `name` says what is exchanged."""
        from fmea_graph.services.editing.structure import add_interface

        return add_interface(self._db, how, self.name, (item, to), name)

    def add_line(
        self,
        mode: str,
        *,
        why: str | None = None,
        dry_run: bool = False,
        based_on: int | None = None,
        **fields: Any,
    ) -> "Edit":
        """Adds a line with any of the fields of `set`. Its item and function may be new."""
        from fmea_graph.services.editing.lines import add_line

        how: EditOptions = {"why": why, "dry_run": dry_run, "based_on": based_on}
        return add_line(self._db, how, self.name, {"mode": mode, **fields})

    def add_control(
        self, line: str, text: str, *, kind: str, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Adds a `prevention` or `detection` control to those that the line has."""
        from fmea_graph.services.editing.lines import add_control

        return add_control(self._db, how, self.name, line, text, kind)

    def set(
        self,
        target: Names,
        /,
        *,
        why: str | None = None,
        dry_run: bool = False,
        based_on: int | None = None,
        **fields: Any,
    ) -> "Edit":
        """Sets fields of one line or several. A number may be text; None or a blank clears.

        Fields have the names of the columns of `lines(details=True)`. `severity` rates the line's
        end effect, and so every line with that effect; `own_severity` rates this line alone.
        `extra` maps the headers of additional columns to their texts.

        The target may be a failure: `name` renames it everywhere, `severity` rates an end effect,
        and other fields go to the lines with it as their cause or, if there are none, their mode.
        """
        from fmea_graph.services.editing.lines import set_fields

        how: EditOptions = {"why": why, "dry_run": dry_run, "based_on": based_on}
        return set_fields(self._db, how, self.name, listed_names(target), fields)

    def set_item(
        self,
        item: ItemName,
        *,
        name: str | None = None,
        parent: ItemName | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Renames an item, or moves it with all under it; `parent=""` is the top. Ids stay."""
        from fmea_graph.services.editing.structure import set_item

        return set_item(self._db, how, self.name, item, name, parent)

    def set_function(
        self,
        function: str,
        *,
        name: str | None = None,
        item: ItemName | None = None,
        supports: Names | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Renames a function, moves it to another item, or sets the functions that it supports."""
        from fmea_graph.services.editing.structure import set_function

        upper = None if supports is None else listed_names(supports)
        return set_function(self._db, how, self.name, function, name, item, upper)

    def set_project(
        self,
        *,
        name: str | None = None,
        kind: str | None = None,
        header: Mapping[str, Any] | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Sets the project's name, kind or header fields. A header field of None is removed."""
        from fmea_graph.services.editing.projects import set_project

        result = set_project(self._db, how, self.name, name, kind, header or {})
        for row in result.differences if result.change else ():
            if (row.kind, row.field) == ("project", "name"):
                self.name = row.after
        return result

    def link(
        self, lower: str, upper: str, *, to_project: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Makes a failure or a line lead to an upper one, and so take its severity.

        `to_project` is the project of `upper`, if it is another. Later imports keep the link.
        """
        from fmea_graph.services.editing.linking import link

        return link(self._db, how, self.name, (lower, upper), to_project)

    def unlink(
        self, lower: str, upper: str, *, to_project: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Cuts the link between the two, whether it was made by hand or by their texts."""
        from fmea_graph.services.editing.unlinking import unlink

        return unlink(self._db, how, self.name, (lower, upper), to_project)

    def merge(
        self, name: str, into: str, *, kind: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Merges a failure into another. `kind` may be `item` or `function` instead."""
        from fmea_graph.services.editing.removing import merge

        return merge(self._db, how, self.name, (name, into), kind)

    def remove(
        self, name: Names, *, kind: str | None = None, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Removes lines or failures, and all that depends on them; `dry_run` shows what that is.

        Name a `function`, `item`, `source` or `action` by its id, or give that `kind`.
        """
        from fmea_graph.services.editing.removing import remove

        return remove(self._db, how, self.name, listed_names(name), kind)

    def remove_interface(
        self, item: ItemName, to: ItemName, **how: Unpack["EditOptions"]
    ) -> "Edit":
        """Removes the interface between two items."""
        from fmea_graph.services.editing.removing import remove_interface

        return remove_interface(self._db, how, self.name, (item, to))


class AddingProjects(Handle[T]):
    def add_project(
        self,
        name: str,
        *,
        kind: str = "design",
        header: Mapping[str, Any] | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Adds an empty project: system, design, process, service, software, or a catalog."""
        from fmea_graph.services.editing.projects import add_project

        return add_project(self._db, how, name, kind, header or {})

    def remove_project(self, name: str, **how: Unpack["EditOptions"]) -> "Edit":
        """Removes a project with all in it. Its history stays, and `undo` brings it back."""
        from fmea_graph.services.editing.removing import remove_project

        return remove_project(self._db, how, name)
