"""The rule on what was changed both here and in a file that was imported since."""

from collections.abc import Iterator

from fmea_graph.model.cells import action_cells
from fmea_graph.model.merge import fields_of
from fmea_graph.model.nodes import Action, Line, Source
from fmea_graph.model.sheet import ReturnedRow
from fmea_graph.services.checking.finding import Fault, quoted
from fmea_graph.services.checking.subject import Subject
from fmea_graph.services.importing.merging import field_name
from fmea_graph.services.naming import action_label


def conflicts(subject: Subject) -> Iterator[Fault]:
    yield from _with_sheets(subject)
    yield from _with_returned_exports(subject)
    yield from _over_effects(subject)


def _with_sheets(subject: Subject) -> Iterator[Fault]:
    for line in subject.lines:
        clashes = [_clash(line, name) for name in line.conflicts]
        for action in subject.actions_of.get(line.id, ()):
            clashes += [_clash(action, name) for name in action.conflicts]
        if clashes:
            yield _fault(subject, line, clashes, subject.view.find(line.source or 0, Source))


def _with_returned_exports(subject: Subject) -> Iterator[Fault]:
    for source in subject.view.all(subject.project.id, Source):
        for row in (row for row in source.returned or () if row.refused):
            line = subject.view.find(row.line, Line) if row.line else None
            if (line or not row.line) and (clashes := list(_refused(subject, line, row, source))):
                yield _fault(subject, line, clashes, source)


def _refused(
    subject: Subject, line: Line | None, row: ReturnedRow, source: Source
) -> Iterator[str]:
    """A row without a line is the title block. A cell that has the file's value now is settled."""
    from fmea_graph.services.exporting.page import shown_cells
    from fmea_graph.services.importing.returning.cells import clash
    from fmea_graph.services.importing.returning.values import is_same

    own = shown_cells(subject.view, line) if line else subject.project.header
    actions = [action_cells(a.said) for a in subject.actions_of.get(row.line, ())]
    for name, theirs in row.refused.items():
        ours = [cells.get(name, "") for cells in (actions if name.startswith("action.") else [own])]
        if ours and not any(is_same(name, text, theirs, retyped=True) for text in ours):
            yield f"the {clash(name, ours, theirs, source.file)}"


def _fault(subject: Subject, line: Line | None, clashes: list[str], source: Source | None) -> Fault:
    text = "; ".join(clashes)
    file, sheet = (source.file, source.sheet) if source else ("FILE", None)
    return Fault(
        line,
        f"{text[0].upper()}{text[1:]}.",
        "Import the sheet again, and prefer `local` or `file`",
        [subject.commands.run("import", file, sheet=sheet, prefer="local")],
    )


def _over_effects(subject: Subject) -> Iterator[Fault]:
    for effect in subject.failures.values():
        stated = effect.stated_severity
        if effect.rating not in (None, stated) and effect.rated_over != stated:
            yield Fault(
                next(iter(subject.lines_naming.get(effect.id, ())), None),
                f"{quoted(effect.name)} was rated {effect.rating} here, and its sheet has since "
                f"gone from {_shown(effect.rated_over)} to {_shown(stated)}.",
                "Confirm one of the two",
                [subject.commands.set(effect, severity=effect.rating)],
            )


def _clash(node: Line | Action, name: str) -> str:
    if name == "row":
        return "its sheet has dropped the row, but it holds work that was done here"
    ours, theirs = (fields_of(said).get(name) for said in (node.said, node.sheet_said or node.said))
    if isinstance(node, Line) and name == "severity" and node.rating is not None:
        ours = node.rating
    of = f" of action {action_label(node)}" if isinstance(node, Action) else ""
    return f"the {field_name(name)}{of} is {_shown(ours)} here and {_shown(theirs)} in its sheet"


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        value = " / ".join(str(part[0] if isinstance(part, tuple) else part) for part in value)
    if value is None or value == "":
        return "blank"
    return f"{value:g}" if isinstance(value, int | float) else quoted(str(value))
