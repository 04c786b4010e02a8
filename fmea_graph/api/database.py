"""The whole database: backup, restore and Cypher."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from fmea_graph.api.base import FilePath, Handle, T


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
