"""Sends a result where `--format` and `-o` say."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import click
import msgspec

from fmea_graph.cli.streams import ONLY_OUTPUT_LOST
from fmea_graph.cli.tables import Col, render
from fmea_graph.cli.terminal import escaped_json, printable, say
from fmea_graph.model.errors import InputError
from fmea_graph.model.files import replacing
from fmea_graph.model.messages import to_json
from fmea_graph.model.table import Table
from fmea_graph.writing.csv_table import write_csv

FORMATS = ("table", "json", "csv")
# For each ending that is refused.
_ADVICE = {
    **dict.fromkeys(
        (".xlsx", ".xlsm", ".xls", ".ods"),
        " Excel opens a .csv file, and `fmea export` writes the project as a workbook.",
    ),
    **dict.fromkeys(
        (".pdf", ".html", ".htm", ".doc", ".docx", ".pptx"), " For a document, use `fmea report`."
    ),
    **dict.fromkeys((".xml", ".graphml"), " `fmea export` writes the project in that format."),
    **dict.fromkeys((".db", ".svg", ".png", ".jpg", ".jpeg"), ""),
}


class Output:
    def __init__(self, form: str | None, path: Path | None) -> None:
        self.path = path
        self.ending = path.suffix.lower() if path else ""
        self.form = form or {".json": "json", ".csv": "csv"}.get(self.ending, "table")
        self.follows_edit = False

    def table(self, table: Table, show: Sequence[Col] | None = None) -> None:
        """JSON and CSV hold every column; `show` picks those that people read."""
        self.result(table, text=lambda: render(table, show, styled=self.styled))

    def result(
        self, table: Table, *, text: Callable[[], Iterable[str]], json: Any | None = None
    ) -> None:
        """Writes `text` for people, the table as CSV, and `json` or else the table as JSON."""
        with self._stream() as stream:
            if self.form == "csv" and self.path:
                write_csv(stream, table.columns, table.rows)
            elif self.form == "csv":
                write_csv(stream, table.columns, table.rows, clean=printable, line_end="\n")
            elif self.form == "json":
                encoded = to_json(table.records() if json is None else json)
                stream.write(escaped_json(msgspec.json.format(encoded).decode()) + "\n")
            else:
                for line in text():
                    click.echo(line, file=stream)
        for note in table.notes:
            say(note)

    @property
    def styled(self) -> bool:
        return self.path is None and sys.stdout.isatty()

    @contextmanager
    def _stream(self) -> Iterator[TextIO]:
        if self.path is None:
            yield sys.stdout
            sys.stdout.flush()
            return
        if self.ending in _ADVICE:
            raise click.UsageError(
                f"This command writes text, JSON or CSV, not {self.ending}.{_ADVICE[self.ending]}"
            )
        # Excel takes a CSV file for UTF-8 only if it has a byte-order mark.
        encoding, newline = ("utf-8-sig", "") if self.form == "csv" else ("utf-8", None)
        try:
            with (
                replacing(self.path) as scratch,
                scratch.open("w", encoding=encoding, newline=newline) as stream,
            ):
                yield stream
        except InputError as error:
            if self.follows_edit:
                raise InputError(f"{error} {ONLY_OUTPUT_LOST}") from error
            raise
        say(f"Wrote {self.path}")
