"""Shows the progress of a long import. A short one shows none."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from fmea_graph.cli.terminal import printable, width

_SILENT_SECONDS = 1.5
_REDRAW_SECONDS = 0.25


class _Line:
    """One line that rewrites itself on a terminal; in a log, a line for each stage."""

    def __init__(self) -> None:
        self.stage = "Importing"
        self.finished = threading.Event()

    def update(self, stage: str, done: int, total: int) -> None:
        if done >= total:
            stage = "Importing"
        elif total > 1:
            stage = f"{stage} ({done + 1:,} of {total:,})"
        self.stage = " ".join(printable(stage).split())

    def draw(self) -> None:
        started, shown, wait = time.monotonic(), "", _SILENT_SECONDS
        live = sys.stderr.isatty()
        while not self.finished.wait(wait):
            wait = _REDRAW_SECONDS
            if live:
                text = f"{time.monotonic() - started:.0f} s  {self.stage} ..."[: width() - 10]
                click.echo("\r" + text.ljust(len(shown)), err=True, nl=False)
                shown = text
            elif self.stage != shown:
                shown = self.stage
                click.echo(f"{shown} ...", err=True)
        if live and shown:
            click.echo("\r" + " " * (width() - 1) + "\r", err=True, nl=False)


@contextmanager
def progress_line() -> Iterator[Callable[[str, int, int], None]]:
    line = _Line()
    drawing = threading.Thread(target=line.draw, daemon=True)
    drawing.start()
    try:
        yield line.update
    finally:
        line.finished.set()
        drawing.join()
