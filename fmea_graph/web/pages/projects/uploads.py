"""Uploaded worksheets, and the trial import that shows how they are read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from fmea_graph.api.knowledge_base import KnowledgeBase
from fmea_graph.model.errors import FmeaError
from fmea_graph.model.table import Table
from fmea_graph.services.importing.report import ImportReport, SheetReport
from fmea_graph.web.session import Record


@dataclass
class Upload:
    """A file, and what the user has said about how to read it."""

    path: Path
    roles: dict[str, str] = field(default_factory=dict)
    """By a column's header or letter."""
    scales: dict[str, str] = field(default_factory=dict)
    settings: Record = field(default_factory=dict)
    """Other arguments of `import_files`."""
    shows_options: bool = False

    @property
    def mapping(self) -> dict[str, list[str]]:
        mapping: dict[str, list[str]] = {}
        for name, role in self.roles.items():
            mapping.setdefault(role, []).append(name)
        return mapping

    @property
    def options(self) -> Record:
        return {"mapping": self.mapping, "scales": dict(self.scales), **self.settings}


@dataclass
class Reading:
    upload: Upload
    columns: list[Record] = field(default_factory=list)
    sheets: list[SheetReport] = field(default_factory=list)
    error: FmeaError | None = None


def read_alike(uploads: list[Upload]) -> Iterator[list[Upload]]:
    """Groups files with equal options, since one import has one set of options."""
    return (list(group) for _, group in groupby(uploads, lambda upload: upload.options))


def import_group(kb: KnowledgeBase[Table], group: list[Upload], how: Record) -> ImportReport:
    return kb.import_files([upload.path for upload in group], **how, **group[0].options)


def try_out(
    kb: KnowledgeBase[Table], uploads: list[Upload], target: Record
) -> tuple[list[Reading], list[ImportReport | FmeaError]]:
    """Files are tried together, so that lower levels show the severities that they inherit."""
    how, readings = target | {"dry_run": True}, []
    outcomes: list[ImportReport | FmeaError] = []
    for group in read_alike(uploads):
        own = [_read_columns(kb, upload) for upload in group]
        try:
            outcomes.append(report := import_group(kb, group, how))
            for reading in own:
                reading.sheets = [s for s in report.sheets if s.file == reading.upload.path.name]
        except FmeaError as error:
            for reading in own:
                _try_alone(kb, reading, how, error if len(own) == 1 else None)
            if not any(reading.error for reading in own):
                outcomes.append(error)
        readings += own
    return readings, outcomes


def _read_columns(kb: KnowledgeBase[Table], upload: Upload) -> Reading:
    how = {key: upload.settings.get(key) for key in ("header_row", "encoding")}
    try:
        return Reading(
            upload, kb.read_columns(upload.path, mapping=upload.mapping, **how).records()
        )
    except FmeaError:
        # The trial says what is wrong with the file, and one of our own exports needs no columns.
        return Reading(upload)


def _try_alone(
    kb: KnowledgeBase[Table], reading: Reading, how: Record, known: FmeaError | None
) -> None:
    reading.error = known
    if known is None:
        try:
            reading.sheets = import_group(kb, [reading.upload], how).sheets
        except FmeaError as error:
            reading.error = error
