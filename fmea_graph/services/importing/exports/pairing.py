"""Pairs the lines of a document with those of the project.

An id is trusted only if the project's line with that id has, or once had, the same texts or the
same row of the same sheet. So the ids of another project match nothing.
"""

from collections.abc import Hashable

from fmea_graph.model.exchange.document import LineEntry
from fmea_graph.model.nodes import Action, Line, Project, Source
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.common.row_matching import match_rows
from fmea_graph.services.importing.actions import actions_by_line
from fmea_graph.services.importing.exports.context import Reimport


def pair_lines(context: Reimport) -> bool:
    """Fills in `lines` and `related`. True if every id is trusted."""
    draft, document = context.draft, context.file.document
    ours = {line.id: line for line in draft.all(context.project, Line)}
    claims: dict[int, int] = {}
    for at, entry in enumerate(document.lines):
        line_id = context.id_of(Line, entry.id)
        # Of two entries with one id, one is a copy.
        if line_id and (
            line_id not in claims or _is_copy(context, claims[line_id], entry, ours.get(line_id))
        ):
            claims[line_id] = at
    sure = {i for i, at in claims.items() if i in ours and ours[i].said == document.lines[at].said}
    context.history.load(claims.keys() - sure)
    sheets = _same_sheets(context)
    for line_id in claims.keys() - sure:
        entry = document.lines[claims[line_id]]
        states = context.history.versions(line_id, Line)
        on_row = entry.source in sheets and any(
            line.source == context.id_of(Source, entry.source)
            and entry.row in context.history.rows(line)
            for line in states
        )
        if on_row or any(_texts_of(line) & _texts_of(entry) for line in states):
            sure.add(line_id)
    same_name = text_key(draft.one(context.project, Project).name) == text_key(document.name)
    context.related = bool(sheets) or len(sure) * 2 > len(claims) > 0
    if context.related or same_name:
        doubtful = (i for i in claims.keys() - sure if i in ours)
        sure.update([i for i in doubtful if _is_near(ours[i].said, document.lines[claims[i]].said)])
        context.related = context.related or len(sure) * 2 > len(claims) > 0
    context.lines = {claims[i]: i for i in sure if i in ours}
    _pair_by_texts(context, [line for line in ours.values() if line.id not in sure])
    context.lines = {claims[i]: i for i in sure} | context.lines
    return len(sure) == len(document.lines)


def pair_by_ids(context: Reimport) -> None:
    """In the project that was exported."""
    for at, entry in enumerate(context.file.document.lines):
        context.lines[at] = context.id_of(Line, entry.id)
        for index, action in enumerate(entry.actions):
            context.actions[at, index] = context.id_of(Action, action.id)


def pair_as_before(context: Reimport, imports: list[Source]) -> None:
    """As in the earlier imports of this export, whose edits may have changed a line's texts."""
    known = {row.key: row.line for source in imports for row in source.returned or () if row.line}
    actions = actions_by_line(context.draft, context.project)
    for at, entry in enumerate(context.file.document.lines):
        if line := known.get(str(entry.id)) or context.lines.get(at):
            context.lines[at], free = line, list(actions.get(line, ()))
            for index, own in enumerate(entry.actions):
                alike = [action for action in free if action.said.text == own.said.text]
                context.actions[at, index] = free.pop(free.index(alike[0])).id if alike else 0


def _is_copy(context: Reimport, first: int, entry: LineEntry, line: Line | None) -> bool:
    earlier = context.file.document.lines[first]
    return line is not None and entry.said == line.said != earlier.said


def _same_sheets(context: Reimport) -> set[int]:
    """The document's sources that the project has under the same id, with the same content."""
    found = set()
    for entry in context.file.document.sources:
        source = context.draft.find(context.id_of(Source, entry.id), Source)
        if source and entry.digest and source.digest == entry.digest and source.name == entry.name:
            found.add(entry.id)
    return found


def _texts(said: LineValues) -> tuple[str, ...]:
    texts = ("\n".join(said.item_path), said.function, said.effect, said.mode, said.cause)
    return tuple(text_key(text or "") for text in texts)


def _texts_of(line: Line | LineEntry) -> set[Hashable]:
    return {_texts(said) for said in (line.said, line.sheet_said) if said}


def _is_near(ours: LineValues, theirs: LineValues) -> bool:
    """One text was reworded; but another cause under the same mode may be another line."""
    old, new = _texts(ours), _texts(theirs)
    if old[:4] == new[:4]:
        return ours.occurrence == theirs.occurrence and ours.detection == theirs.detection
    return sum(a != b for a, b in zip(old, new, strict=True)) == 1


def _pair_by_texts(context: Reimport, free: list[Line]) -> None:
    """Within sheets of one name as when a sheet is imported again; else by equal texts."""
    document = context.file.document
    names = {s.id: text_key(s.name) for s in context.draft.all(context.project, Source)}
    theirs = {s.id: text_key(s.name) for s in document.sources}
    groups: dict[Hashable, tuple[list[Line], list[int]]] = {}
    for line in sorted(free, key=lambda line: line.sheet_order):
        group = names.get(line.source or 0) or _texts(line.said)
        groups.setdefault(group, ([], []))[0].append(line)
    for at, entry in enumerate(document.lines if free else ()):
        if at not in context.lines:
            for key in (theirs.get(entry.source or 0), _texts(entry.said)):
                if key in groups:
                    groups[key][1].append(at)
                    break
    for lines, places in groups.values():
        entries = [document.lines[at] for at in places]
        said = [[n.sheet_said or n.said for n in side] for side in (lines, entries)]
        for new, old in (match_rows(said[0], said[1]) if places else {}).items():
            context.lines[places[new]] = lines[old].id
