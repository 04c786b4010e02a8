"""Which line here is which line of a document.

An id counts only where the project bears it out: its line with that id says, or once said, the
same, or stands on the same row of the same sheet. So the ids of another project match nothing.
"""

from collections.abc import Hashable

from fmea_graph.model.document import LineEntry
from fmea_graph.model.nodes import Line, Project, Source
from fmea_graph.model.statement import Statement
from fmea_graph.model.text import text_key
from fmea_graph.services.importing.matching import match_rows
from fmea_graph.services.importing.returning.task import Return


def pair_lines(task: Return) -> bool:
    """Fills in `lines` and `related`. True if every id was borne out."""
    draft, document = task.draft, task.file.document
    here = {line.id: line for line in draft.all(task.project, Line)}
    claims: dict[int, int] = {}
    for at, entry in enumerate(document.lines):
        line_id = task.id_of(Line, entry.id)
        # Of two entries with one id, one is a copy.
        if line_id and (
            line_id not in claims or _is_copy(task, claims[line_id], entry, here.get(line_id))
        ):
            claims[line_id] = at
    sure = {i for i, at in claims.items() if i in here and here[i].said == document.lines[at].said}
    task.history.load(claims.keys() - sure)
    sheets = _same_sheets(task)
    for line_id in claims.keys() - sure:
        entry = document.lines[claims[line_id]]
        states = [*task.history.states(line_id, Line), *filter(None, [here.get(line_id)])]
        on_row = entry.source in sheets and any(
            line.source == task.id_of(Source, entry.source) and entry.row in task.history.rows(line)
            for line in states
        )
        if on_row or any(_texts_of(line) & _texts_of(entry) for line in states):
            sure.add(line_id)
    same_name = text_key(draft.one(task.project, Project).name) == text_key(document.name)
    task.related = bool(sheets) or len(sure) * 2 > len(claims) > 0
    if task.related or same_name:
        doubtful = (i for i in claims.keys() - sure if i in here)
        sure.update([i for i in doubtful if _is_near(here[i].said, document.lines[claims[i]].said)])
        task.related = task.related or len(sure) * 2 > len(claims) > 0
    task.lines = {claims[i]: i for i in sure if i in here}
    _pair_by_texts(task, [line for line in here.values() if line.id not in sure])
    task.lines = {claims[i]: i for i in sure} | task.lines
    return len(sure) == len(document.lines)


def _is_copy(task: Return, first: int, entry: LineEntry, line: Line | None) -> bool:
    earlier = task.file.document.lines[first]
    return line is not None and entry.said == line.said != earlier.said


def _same_sheets(task: Return) -> set[int]:
    """The document's sources that are here under the same id, with the same content."""
    found = set()
    for entry in task.file.document.sources:
        source = task.draft.find(task.id_of(Source, entry.id), Source)
        if source and entry.digest and source.digest == entry.digest and source.name == entry.name:
            found.add(entry.id)
    return found


def _texts(said: Statement) -> tuple[str, ...]:
    texts = ("\n".join(said.item_path), said.function, said.effect, said.mode, said.cause)
    return tuple(text_key(text or "") for text in texts)


def _texts_of(line: Line | LineEntry) -> set[Hashable]:
    return {_texts(said) for said in (line.said, line.sheet_said) if said}


def _is_near(ours: Statement, theirs: Statement) -> bool:
    """One text was reworded; but another cause under the same mode may be another line."""
    old, new = _texts(ours), _texts(theirs)
    if old[:4] == new[:4]:
        return ours.occurrence == theirs.occurrence and ours.detection == theirs.detection
    return sum(a != b for a, b in zip(old, new, strict=True)) == 1


def _pair_by_texts(task: Return, free: list[Line]) -> None:
    """Within sheets of one name as when a sheet is imported again; else by equal texts."""
    document = task.file.document
    names = {s.id: text_key(s.name) for s in task.draft.all(task.project, Source)}
    theirs = {s.id: text_key(s.name) for s in document.sources}
    groups: dict[Hashable, tuple[list[Line], list[int]]] = {}
    for line in sorted(free, key=lambda line: line.sheet_order):
        groups.setdefault(names.get(line.source or 0) or _texts(line.said), ([], []))[0].append(
            line
        )
    for at, entry in enumerate(document.lines if free else ()):
        if at not in task.lines:
            for key in (theirs.get(entry.source or 0), _texts(entry.said)):
                if key in groups:
                    groups[key][1].append(at)
                    break
    for lines, places in groups.values():
        entries = [document.lines[at] for at in places]
        said = [[n.sheet_said or n.said for n in side] for side in (lines, entries)]
        for new, old in (match_rows(said[0], said[1]) if places else {}).items():
            task.lines[places[new]] = lines[old].id
