"""Rules on what is missing: functions, failures, effects and causes."""

from collections.abc import Iterator

from fmea_graph.model.nodes import Line
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted


def items_without_function(context: CheckContext) -> Iterator[RawFinding]:
    """An item that only holds other items needs none."""
    if context.is_catalog:
        return
    excused = {function.item for function in context.functions.values() if function.name}
    first_lines = {line.item: line for line in reversed(context.lines)}
    excused |= {item.parent or 0 for item in context.items.values()} - first_lines.keys()
    for item in context.items.values():
        if item.id in excused or item.contributes:
            continue
        line = first_lines.get(item.id)
        add = context.commands.run("add function", "TEXT", item=item)
        yield RawFinding(
            line,
            f"{quoted(item.name)} has no function." if item.name else "No function is named.",
            "Say what it must do",
            [context.commands.set(line, function="TEXT") if line else add],
        )


def functions_without_failure(context: CheckContext) -> Iterator[RawFinding]:
    """A function also fails through those that support it, and the items that contribute."""
    excused = {failure.function for failure in context.failures.values()}
    excused |= {upper for function in context.functions.values() for upper in function.supports}
    failing = {line.item for line in context.lines}
    excused |= {function for item in failing for function, _ in context.items[item].contributes}
    for function in context.functions.values():
        if function.name and function.id not in excused:
            item = context.items[function.item]
            of_item = f" of {quoted(item.name)}" if item.name else ""
            yield RawFinding(
                None,
                f"The function {quoted(function.name)}{of_item} has no failure mode.",
                "Say how it can fail",
                [context.commands.add_line(item, function, "TEXT")],
            )


def modes_without_effect(context: CheckContext) -> Iterator[RawFinding]:
    for mode, lines in () if context.is_catalog else context.lines_of.items():
        if mode not in context.worst_above and not any(map(_leads_on, lines)):
            yield RawFinding(
                lines[0],
                f"The mode {quoted(lines[0].said.mode)} has no effect.",
                "Name its effect, or link it to the level above",
                [context.commands.set(lines[0], effect="TEXT")],
            )


def modes_without_cause(context: CheckContext) -> Iterator[RawFinding]:
    """The lowest level may be a plain list of causes, which are unrated and have none."""
    for mode, lines in () if context.is_catalog else context.lines_of.items():
        listed = mode in context.worst_above and all(n.said.occurrence is None for n in lines)
        explained = any(line.cause is not None or line.id in context.fed for line in lines)
        if not (listed or explained or mode in context.fed):
            yield RawFinding(
                lines[0],
                f"The mode {quoted(lines[0].said.mode)} has no cause.",
                "Name its cause",
                [context.commands.set(lines[0], cause="TEXT")],
            )


def _leads_on(line: Line) -> bool:
    return bool(line.effects or line.feeds or line.said.local_effect)
