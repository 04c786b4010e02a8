"""Exports."""

from pathlib import Path
from typing import Literal

from fmea_graph.api.base import FilePath, ProjectHandle, T


class Exporting(ProjectHandle[T]):
    def export(
        self,
        file: FilePath,
        *,
        form: Literal["aiag-vda", "aiag4", "mil-std-1629a"] | None = None,
        plain: bool = False,
    ) -> Path:
        """Writes `.xlsx`, `.csv`, `.xml` (MSR), `.graphml` or `.yaml`, whole or not at all.

        `form` lays out a workbook. `plain` leaves out the ids and hidden data with which a file
        comes back through `import_files`.
        """
        from fmea_graph.services.exporting.files import export

        return export(self._db, self.name, file, form, plain)
