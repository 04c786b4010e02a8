"""Importing files."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from fmea_graph.api.base import Handle, T
from fmea_graph.model.nodes import ProjectKind
from fmea_graph.services.importing.report import ImportReport

FilePath = str | os.PathLike[str]


class Importing(Handle[T]):
    def import_files(
        self,
        files: FilePath | Iterable[FilePath],
        project: str | None = None,
        *,
        kind: ProjectKind | None = None,
        sheets: str | Sequence[str] = (),
        mapping: Mapping[str, str | Sequence[str]] | None = None,
        form: FilePath | None = None,
        scales: Mapping[str, str | Mapping[str, int]] | None = None,
        encoding: str | None = None,
        decimal: str | None = None,
        header_row: int | None = None,
        skip_bad_rows: bool = False,
        continue_blanks: bool = True,
        replaces: str | None = None,
        prefer: Literal["file", "local"] | None = None,
        dry_run: bool = False,
        why: str | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> ImportReport:
        """Reads worksheets into a project, new or existing, as one change.

        A file that was imported before brings only its differences. Each argument is the
        command's flag of that name.
        """
        from fmea_graph.reading.options import ReadOptions
        from fmea_graph.services.importing.worksheets import ImportOptions, import_files

        reading = ReadOptions(
            sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
            mapping=mapping or {},
            form=form,
            scales=scales or {},
            encoding=encoding,
            decimal=decimal,
            header_row=header_row,
            skip_bad_rows=skip_bad_rows,
            continue_blanks=continue_blanks,
            progress=progress,
        )
        options = ImportOptions(
            kind=kind, replaces=replaces, prefer=prefer, dry_run=dry_run, why=why
        )
        paths = [files] if isinstance(files, str | os.PathLike) else list(files)
        return import_files(self._db, paths, project, reading, options)
