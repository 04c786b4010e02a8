"""The API for exports."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from fmea_graph.api.base import FilePath, Handle, ProjectHandle, T

if TYPE_CHECKING:
    from fmea_graph.services.common.originals import Kind


def require_free_path(
    kb: Handle[T], path: Path, reading: Iterable[FilePath] = (), kind: "Kind | None" = None
) -> None:
    """Refuses a path that would replace an input file. For the command line's `-o`."""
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

        `form` lays out a workbook. `plain` leaves out the ids and hidden data that `import_files`
        needs to apply edits. A file with the name of an imported one is replaced only with
        `overwrite`. A database or a read-only file is never replaced.
        """
        from fmea_graph.services.exporting.files import export

        return export(self._db, self.name, Path(file), form, plain, overwrite=overwrite)
