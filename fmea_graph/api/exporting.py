"""Exports."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from fmea_graph.api.base import FilePath, Handle, ProjectHandle, T

if TYPE_CHECKING:
    from fmea_graph.services.common.originals import Kind


def spare_originals(
    kb: Handle[T], path: Path, reading: Iterable[FilePath] = (), kind: "Kind | None" = None
) -> None:
    """For our own faces, before they write a result to `path`."""
    from fmea_graph.services.common.originals import require_free

    require_free(kb._db, path, kind=kind, reading=reading)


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
        comes back through `import_files`. A file that has the name of an imported one is
        replaced only with `overwrite`, and a database or a read-only file never.
        """
        from fmea_graph.services.exporting.files import export

        return export(self._db, self.name, Path(file), form, plain, overwrite=overwrite)
