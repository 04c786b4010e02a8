"""Keeps what we write from replacing the database, or a file that its data came from."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal

from fmea_graph.model.errors import InputError
from fmea_graph.model.files import database_of_journal, real_path, require_replaceable, same_file
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Source
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.database import Database
from fmea_graph.services.graph.view import View
from fmea_graph.store.past import PastStore

Kind = Literal["export", "profile", "form"]
"""What we write so that it is edited, read back and then written again."""


def require_free(
    db: Database,
    path: Path,
    *,
    kind: Kind | None = None,
    reading: Iterable[str | os.PathLike[str]] = (),
    overwrite: bool = False,
) -> None:
    """Call it before `replacing`. `reading`: the files that the same command reads.

    `overwrite` gives up an imported file, but never a database or a read-only file.
    """
    # Before the file is opened: to close it would drop our own locks on it.
    parts = {"the database itself": path, "the journal of the database": database_of_journal(path)}
    for part, file in parts.items():
        if file and "://" not in db.store.location and same_file(file, Path(db.store.location)):
            raise InputError(f"Cannot write {path}: it is {part}. Give another name.")
    require_replaceable(path)
    if overwrite or not path.is_file():
        return
    if any(same_file(path, Path(file)) for file in reading):
        raise InputError(f"Cannot write {path}: this command reads it. Give another name.")
    # A baseline does not know what was imported after it.
    store = db.store.present if isinstance(db.store, PastStore) else db.store
    with store.read() as reader:
        for name, whose in _originals(View(reader), kind):
            if _is_named(path, name):
                text = f"{whose} a file named {name}, and this would replace {path}."
                if kind == "export":
                    raise InputError(Message(text, Remedy.OTHER_FILE_NAME))
                raise InputError(f"{text} Give another name.")


def _originals(view: View, kind: Kind | None) -> Iterator[tuple[str, str]]:
    """The name of each file, and the start of a sentence about it."""
    seen = set()
    for project in view.projects():
        for source in view.all(project.id, Source):
            seen.add(source.file)
            if source.returned is None and not source.copy:
                yield source.file, f"'{project.name}' was imported from"
    for change in reversed(view.reader.changes()):
        for file in change.files_read():
            if file not in seen and kind not in _kinds(change.command, file):
                seen.add(file)
                yield file, f"Change {change.number} read"


def _kinds(command: str, file: str) -> tuple[Kind, ...]:
    """What a file may be that a command read, and that is no imported worksheet."""
    if command == "import":
        return ("form", "profile") if file.lower().endswith(".toml") else ("export",)
    return ("profile",) if command == "profile" else ()


def _is_named(path: Path, name: str) -> bool:
    """The database keeps no folders, since it moves between machines."""
    names = (text_key(path.name), text_key(real_path(path).name))
    return text_key(name) in names or same_file(path, path.parent / Path(name).name)
