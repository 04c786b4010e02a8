"""Reads the files of an import, each by its kind."""

import os
from collections.abc import Sequence
from typing import Any

from msgspec.structs import asdict, replace

from fmea_graph.model.errors import InputError, combined
from fmea_graph.model.exchange.csv_guard import unguard
from fmea_graph.model.exchange.document import EditedExport
from fmea_graph.model.sheet import Row, Sheet
from fmea_graph.reading.exchange.formats import Format, format_of
from fmea_graph.reading.options import ReadOptions

FilePath = str | os.PathLike[str]


class Files:
    """Our own exports are read first, since one may name the project and bring its profile."""

    def __init__(self, paths: Sequence[FilePath], reading: ReadOptions) -> None:
        self.exports: list[EditedExport] = []
        self._others: list[tuple[FilePath, Format]] = []
        self._errors: list[InputError] = []
        for path in paths:
            try:
                kind = format_of(path)
                if own := _own(path, kind, reading):
                    self.exports.append(own)
                else:
                    self._others.append((path, kind))
            except InputError as error:
                self._errors.append(error)

    def sheets(self, reading: ReadOptions) -> list[Sheet]:
        """The sheets of all the other files, or the problems of all files in one error."""
        sheets: list[Sheet] = []
        errors = self._errors
        for path, kind in self._others:
            try:
                sheets += _sheets(path, kind, reading)
            except InputError as error:
                errors.append(error)
        if errors:
            raise combined(errors) if errors[1:] else errors[0]
        return sheets


def _own(path: FilePath, kind: Format, reading: ReadOptions) -> EditedExport | None:
    if kind == "yaml":
        from fmea_graph.reading.exchange.yaml_text import read_yaml

        return read_yaml(path, reading.encoding)
    if kind == "own xml":
        from fmea_graph.reading.exchange.msr_sheets import read_own_msr

        return read_own_msr(path, reading.encoding)
    if kind == "own worksheet":
        from fmea_graph.reading.exchange.own_worksheet import read_own_worksheet

        return read_own_worksheet(path, reading.encoding, reading.sheets)
    return None


def _sheets(path: FilePath, kind: Format, reading: ReadOptions) -> list[Sheet]:
    if kind in ("xml", "own xml"):
        from fmea_graph.reading.exchange.msr_sheets import read_msr

        return read_msr(path, reading)
    from fmea_graph.reading.worksheets import read_worksheets

    sheets = list(map(_without_our_columns, read_worksheets(path, reading)))
    if kind == "guarded text":
        return [
            replace(
                sheet, rows=_unguarded(sheet.rows), extra_columns=_unguarded(sheet.extra_columns)
            )
            for sheet in sheets
        ]
    return sheets


def _without_our_columns(sheet: Sheet) -> Sheet:
    """An export that has lost its hidden data is a worksheet like any other."""
    ours = {name for name in sheet.extra_columns if name.startswith("fmea:")}
    if not ours:
        return sheet
    rows = [
        Row(
            row.number,
            replace(row.said, extra={k: v for k, v in row.said.extra.items() if k not in ours}),
            row.actions,
        )
        for row in sheet.rows
    ]
    note = "It is an export without its hidden data, so it was read as a worksheet of its own."
    columns = tuple(name for name in sheet.extra_columns if name not in ours)
    return replace(sheet, rows=rows, extra_columns=columns, notes=(*sheet.notes, note))


def _unguarded(value: Any) -> Any:
    if isinstance(value, str):
        return unguard(value)
    if isinstance(value, tuple | list):
        return type(value)(map(_unguarded, value))
    if isinstance(value, dict):
        return {unguard(key): _unguarded(entry) for key, entry in value.items()}
    return (
        type(value)(**_unguarded(asdict(value))) if hasattr(value, "__struct_fields__") else value
    )
