"""The rule on what was changed both in the project and in a file that was imported since."""

from collections.abc import Iterator

from fmea_graph.model.exchange.cells import action_cells
from fmea_graph.model.merge import fields_of
from fmea_graph.model.nodes import Action, Line, Source
from fmea_graph.model.sheet import ReturnedRow
from fmea_graph.model.wording import field_name
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted
from fmea_graph.services.common.lookup import action_label
from fmea_graph.services.importing.merging import both_values


def conflicts(context: CheckContext) -> Iterator[RawFinding]:
    yield from _with_sheets(context)
    yield from _with_returned_exports(context)
    yield from _over_effects(context)


def _with_sheets(context: CheckContext) -> Iterator[RawFinding]:
    for line in context.lines:
        clashes = [_clash(line, name) for name in line.conflicts]
        for action in context.actions_of.get(line.id, ()):
            clashes += [_clash(action, name) for name in action.conflicts]
        if clashes:
            yield _fault(context, line, clashes, context.view.find(line.source or 0, Source))


def _with_returned_exports(context: CheckContext) -> Iterator[RawFinding]:
    for source in context.view.all(context.project.id, Source):
        for row in (row for row in source.returned or () if row.refused):
            line = context.view.find(row.line, Line) if row.line else None
            if (line or not row.line) and (clashes := list(_refused(context, line, row, source))):
                yield _fault(context, line, clashes, source)


def _refused(
    context: CheckContext, line: Line | None, row: ReturnedRow, source: Source
) -> Iterator[str]:
    """A row without a line is the title block. A cell that has the file's value now is settled."""
    from fmea_graph.services.exporting.page import shown_cells
    from fmea_graph.services.importing.exports.cells import clash
    from fmea_graph.services.importing.exports.values import is_same

    own = shown_cells(context.view, line) if line else context.project.header
    actions = [action_cells(a.said) for a in context.actions_of.get(row.line, ())]
    for name, theirs in row.refused.items():
        ours = [cells.get(name, "") for cells in (actions if name.startswith("action.") else [own])]
        if ours and not any(is_same(name, text, theirs, retyped=True) for text in ours):
            yield f"the {clash(name, ours, theirs, source.file)}"


def _fault(
    context: CheckContext, line: Line | None, clashes: list[str], source: Source | None
) -> RawFinding:
    text = "; ".join(clashes)
    file, sheet = (source.file, source.sheet) if source else ("FILE", None)
    return RawFinding(
        line,
        f"{text[0].upper()}{text[1:]}.",
        "Import the sheet again, and prefer `local` or `file`",
        [context.commands.run("import", file, sheet=sheet, prefer="local")],
    )


def _over_effects(context: CheckContext) -> Iterator[RawFinding]:
    for effect in context.failures.values():
        stated = effect.stated_severity
        if effect.rating not in (None, stated) and effect.rated_over != stated:
            yield RawFinding(
                next(iter(context.lines_naming.get(effect.id, ())), None),
                f"{quoted(effect.name)} was rated {effect.rating} in the project, and its sheet "
                f"has since gone from {_shown(effect.rated_over)} to {_shown(stated)}.",
                "Confirm one of the two",
                [context.commands.set(effect, severity=effect.rating)],
            )


def _clash(node: Line | Action, name: str) -> str:
    if name == "row":
        return "its sheet no longer has the row, but it was worked on in the project"
    ours, theirs = (fields_of(said).get(name) for said in (node.said, node.sheet_said or node.said))
    if isinstance(node, Line) and name == "severity" and node.rating is not None:
        ours = node.rating
    of = f" of action {action_label(node)}" if isinstance(node, Action) else ""
    return both_values(f"the {field_name(name)}{of}", _shown(ours), _shown(theirs), "its sheet")


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        value = " / ".join(str(part[0] if isinstance(part, tuple) else part) for part in value)
    if value is None or value == "":
        return "blank"
    return f"{value:g}" if isinstance(value, int | float) else quoted(str(value))
