"""The API for importing files, and for previewing their columns."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from msgspec.structs import replace

from fmea_graph.api.base import FilePath, Files, Handle, T, listed_files
from fmea_graph.model.errors import InputError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import ProjectKind
from fmea_graph.model.profile import Profile

if TYPE_CHECKING:
    from fmea_graph.services.importing.report import ImportReport


class Importing(Handle[T]):
    def import_files(
        self,
        files: Files,
        project: str | None = None,
        *,
        kind: ProjectKind | None = None,
        profile: FilePath | None = None,
        sheets: str | Sequence[str] = (),
        mapping: Mapping[str, str | Sequence[str]] | None = None,
        form: FilePath | None = None,
        save_form: FilePath | None = None,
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
    ) -> "ImportReport":
        """Reads worksheets into a project, new or existing, as one change.

        Of a file that was imported before, only the differences are applied. Each argument is the
        command's flag of that name; `mapping` is `--map`, and `continue_blanks=False` is
        `--no-continue`. `progress` is called with a stage, the steps done and the steps in all.
        """
        from fmea_graph.reading.forms import check_form_path, write_form
        from fmea_graph.reading.options import ReadOptions
        from fmea_graph.services.common.originals import require_free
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
        paths = listed_files(files)
        if profile is not None:
            reading = replace(reading, profile=self._new_profile(profile, project))
        if save_form is not None:
            check_form_path(save_form)
            # Not `form`: saving it again is how a form file is improved.
            others = filter(None, [*paths, profile])
            require_free(self._db, Path(save_form), kind="form", reading=others)
        settings = tuple(Path(file).name for file in (profile, form) if file and Path(file).suffix)
        options = ImportOptions(
            kind=kind,
            replaces=replaces,
            prefer=prefer,
            dry_run=dry_run,
            why=why,
            also_read=settings,
        )
        report = import_files(self._db, paths, project, reading, options)
        if save_form is not None and report.sheets:
            try:
                write_form(save_form, report.sheets[0].columns, reading)
            except InputError as error:
                saved = f" The import is saved, as change {report.change}." * bool(report.change)
                raise InputError(f"{error}{saved}") from error
        return report

    def read_columns(
        self,
        file: FilePath,
        *,
        mapping: Mapping[str, str | Sequence[str]] | None = None,
        header_row: int | None = None,
        encoding: str | None = None,
    ) -> T:
        """Each column of each sheet, the role that an import would give it, and sample cells.

        It also works on a file that `import_files` refuses, so that you can find a `mapping`.
        """
        from fmea_graph.reading.layout.survey import survey_columns
        from fmea_graph.reading.options import ReadOptions

        options = ReadOptions(mapping=mapping or {}, header_row=header_row, encoding=encoding)
        return self._tabulate(survey_columns(file, options))

    def _new_profile(self, source: FilePath, project: str | None) -> Profile:
        from fmea_graph.services.common.lookup import project_named
        from fmea_graph.services.methods.profiles import load_profile

        profile = load_profile(source)
        with self._db.view() as view:
            known = project_named(view, project) if project else next(iter(view.projects()), None)
        if known is not None and known.profile != profile:
            raise InputError(Message(f"'{known.name}' has another profile.", Remedy.SET_PROFILE))
        return profile
