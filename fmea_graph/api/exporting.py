"""Exports."""

from pathlib import Path
from typing import Literal

from fmea_graph.api.base import FilePath, Handle, ProjectHandle, T


def spare_originals(kb: Handle[T], path: Path) -> None:
    """For our own faces, before they write a table to `path`."""
    from fmea_graph.services.originals import refuse_original

    refuse_original(kb._db, path, "Give another name.")


class Exporting(ProjectHandle[T]):
    def export(
        self,
        file: FilePath,
        *,
        form: Literal["aiag-vda", "aiag4", "mil-std-1629a"] | None = None,
        plain: bool = False,
        overwrite: bool = False,
    ) -> Path:
        """Writes `.xlsx`, `.csv`, `.xml` (MSR), `.graphml` or `.yaml`, whole or not at all.

        `form` lays out a workbook. `plain` leaves out the ids and hidden data with which a file
        comes back through `import_files`. A file that has the name of an imported worksheet is
        replaced only with `overwrite`.
        """
        from fmea_graph.services.exporting.files import export
        from fmea_graph.services.originals import refuse_original

        if not overwrite:
            refuse_original(self._db, Path(file), "Give another name, or --overwrite.")
        return export(self._db, self.name, file, form, plain)
