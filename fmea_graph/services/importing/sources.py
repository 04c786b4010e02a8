"""Finds the earlier source that a sheet is a new version of: by name, content or `replaces`."""

from collections.abc import Mapping, Sequence
from pathlib import PureWindowsPath

from fmea_graph.model.errors import InputError, NotFoundError
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Line, Project, Source
from fmea_graph.model.sheet import Sheet
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft


def sources_for(
    draft: Draft,
    project: Project,
    sheets: Sequence[Sheet],
    lines: Mapping[int | None, Sequence[Line]],
    replaces: str | None,
    *,
    whole: bool,
) -> list[Source | None]:
    """For each sheet, the source that it is a new version of.

    `lines` are the project's, by source. `whole`: no sheet of these files was passed over.
    """
    names = [_key(sheet.file, sheet.name) for sheet in sheets]
    if twice := next((s for s, n in zip(sheets, names, strict=True) if names.count(n) > 1), None):
        raise InputError(
            f"Two of the files are called {twice.file}. A source is identified by its file's name, "
            "so give each once, and rename one if they differ."
        )
    free = {_key(s.file, s.sheet): s for s in _sheets(draft, project)}
    found: list[Source | None] = [None] * len(sheets)
    if replaces:
        found = _replaced(free, sheets, replaces)
    for index, (sheet, name) in enumerate(zip(sheets, names, strict=True)):
        if not found[index] and name in free and not _moved_on(free[name], sheet, sheets, lines):
            found[index] = free.pop(name)
    for index, sheet in enumerate(sheets):
        same = next((name for name, source in free.items() if source.digest == sheet.digest), None)
        if found[index] is None and same:
            found[index] = free.pop(same)
    for index, sheet in enumerate(sheets):
        # A sheet that was renamed and changed, such as one named after its revision or date.
        left = [n for n in free if n[0] == names[index][0] and found[index] is None and whole]
        alike = next((n for n in left if repeats(sheet, lines.get(free[n].id, ()))), None)
        if alike:
            found[index] = free.pop(alike)
    return found


def _moved_on(
    source: Source,
    namesake: Sheet,
    sheets: Sequence[Sheet],
    lines: Mapping[int | None, Sequence[Line]],
) -> bool:
    """Its rows are on another tab of the file now, and its name has gone to other rows."""
    return (
        source.digest != namesake.digest
        and any(s.file == namesake.file and s.digest == source.digest for s in sheets)
        and not repeats(namesake, lines.get(source.id, ()))
    )


def repeats(sheet: Sheet, lines: Sequence[Line]) -> int:
    """How many of the lines appear in the sheet too, if most do; else 0."""
    if not len(sheet.rows) / 2 < len(lines) < len(sheet.rows) * 2:
        return 0
    rows = {(row.said.item_path[-1:], row.said.mode, row.said.cause) for row in sheet.rows}
    saids = (line.sheet_said or line.said for line in lines)
    same = sum((said.item_path[-1:], said.mode, said.cause) in rows for said in saids)
    return same if same * 2 > max(len(lines), len(sheet.rows)) else 0


def _sheets(draft: Draft, project: Project) -> list[Source]:
    return [s for s in draft.all(project.id, Source) if s.copy is None and s.returned is None]


def left_behind(draft: Draft, project: Project, sheets: Sequence[Sheet]) -> list[Source]:
    """Earlier sheets of the same files that this import does not bring."""
    files = {text_key(sheet.file) for sheet in sheets}
    brought = {_key(sheet.file, sheet.name) for sheet in sheets}
    sources = _sheets(draft, project)
    return [
        s for s in sources if text_key(s.file) in files and _key(s.file, s.sheet) not in brought
    ]


def _replaced(
    free: dict[tuple[str, str], Source], sheets: Sequence[Sheet], replaces: str
) -> list[Source | None]:
    wanted = text_key(PureWindowsPath(replaces).name)
    old = {n: s for n, s in free.items() if wanted in (n[0], text_key(s.name))}
    if not old:
        known = [source.name for source in free.values()]
        raise NotFoundError(f"No source of this project is called '{replaces}'.", known)
    if len({sheet.file for sheet in sheets}) > 1:
        raise InputError(f"Give one file to replace '{replaces}'.")
    if clash := next((s for s in sheets if _key(s.file, s.name) in free.keys() - old), None):
        raise InputError(f"{clash.file} is a source already, so it cannot replace '{replaces}'.")
    if len(old) == len(sheets) == 1:
        return [free.pop(next(iter(old)))]
    by_sheet = {name[1]: name for name in old}
    names = [by_sheet.get(text_key(sheet.name or "")) for sheet in sheets]
    if not any(names):
        text, source = f"No sheet has the name of one in '{replaces}'.", next(iter(old.values()))
        raise InputError(Message(text, Remedy.PICK_REPLACING_SHEET, source=source.name))
    return [free.pop(name) if name else None for name in names]


def _key(file: str, sheet: str | None) -> tuple[str, str]:
    return text_key(file), text_key(sheet or "")
