"""The whole database: backup, restore, repair and Cypher."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from fmea_graph.api.base import FilePath, Handle, T

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class WholeDatabase(Handle[T]):
    def backup(self, file: FilePath, *, overwrite: bool = False) -> int:
        """Writes all projects, catalogues and history to one file, gzipped if it ends in `.gz`.

        Returns the revision that it holds.
        """
        from fmea_graph.services.backup.saving import backup

        return backup(self._db, Path(file), overwrite=overwrite)

    def restore(self, file: FilePath, *, overwrite: bool = False) -> int:
        """Loads a backup of either store into this database, and returns its revision.

        The database must be empty, unless `overwrite` allows replacing all that it holds.
        """
        from fmea_graph.services.backup.restoring import restore

        return restore(self._db, Path(file), overwrite=overwrite)

    def check_database(self, *, details: bool = False) -> T:
        """What was changed outside fmea-graph, in the form of `Project.check`.

        It works even if the damage keeps every project from being opened.
        """
        from fmea_graph.services.checking.checks import check_database

        return self._tabulate(check_database(self._db, details=details))

    def repair(self, **how: Unpack["EditOptions"]) -> "Edit":
        """Rebuilds all that can be derived, as one change. Its `notes` say what cannot be."""
        from fmea_graph.services.common.repair import repair

        return repair(self._db, **how)

    def query(
        self,
        cypher: str | None = None,
        parameters: Mapping[str, Any] | None = None,
        *,
        recipe: str | None = None,
        timeout: float = 30,
    ) -> T:
        """Runs read-only Cypher, or the recipe of that name, for at most `timeout` seconds.

        On a file this needs Python 3.12 or later, and `pip install "grafeo>=0.6,<0.7"`.
        """
        from fmea_graph.services.query import query

        return self._tabulate(query(self._db, cypher, parameters, recipe, timeout))
