"""Keeps an export or a table from replacing the worksheet that the data came from."""

from pathlib import Path

from fmea_graph.model.errors import InputError
from fmea_graph.model.nodes import Source
from fmea_graph.services.graph.database import Database

# YAML and GraphML are only ever ours, and YAML is meant to be written over, for git.
_OF_OTHERS = (".xlsx", ".csv", ".xml")


def refuse_original(db: Database, path: Path, remedy: str) -> None:
    """An export lacks the original's layout and its other sheets. A source keeps no folder."""
    if path.suffix.lower() not in _OF_OTHERS or not path.exists():
        return
    with db.view() as view:
        for project in view.projects():
            sheets = (s for s in view.all(project.id, Source) if s.returned is None and not s.copy)
            if any(sheet.file.casefold() == path.name.casefold() for sheet in sheets):
                raise InputError(
                    f"'{project.name}' was imported from a file named {path.name}, and this "
                    f"would replace {path}. {remedy}"
                )
