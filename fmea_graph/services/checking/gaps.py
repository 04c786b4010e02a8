"""Rules on what is missing: functions, failures, effects and causes."""

from collections.abc import Iterator

from fmea_graph.model.nodes import Line
from fmea_graph.services.checking.finding import Fault, quoted
from fmea_graph.services.checking.subject import Subject


def items_without_function(subject: Subject) -> Iterator[Fault]:
    """An item that only holds other items needs none."""
    if subject.is_catalog:
        return
    excused = {function.item for function in subject.functions.values() if function.name}
    first_lines = {line.item: line for line in reversed(subject.lines)}
    excused |= {item.parent or 0 for item in subject.items.values()} - first_lines.keys()
    for item in subject.items.values():
        if item.id in excused or item.contributes:
            continue
        line = first_lines.get(item.id)
        add = subject.commands.run("add function", "TEXT", item=item)
        yield Fault(
            line,
            f"{quoted(item.name)} has no function." if item.name else "No function is named.",
            "Say what it must do",
            [subject.commands.set(line, function="TEXT") if line else add],
        )


def functions_without_failure(subject: Subject) -> Iterator[Fault]:
    """A function also fails through those that support it, and the items that contribute."""
    excused = {failure.function for failure in subject.failures.values()}
    excused |= {upper for function in subject.functions.values() for upper in function.supports}
    failing = {line.item for line in subject.lines}
    excused |= {function for item in failing for function, _ in subject.items[item].contributes}
    for function in subject.functions.values():
        if function.name and function.id not in excused:
            item = subject.items[function.item]
            of_item = f" of {quoted(item.name)}" if item.name else ""
            yield Fault(
                None,
                f"The function {quoted(function.name)}{of_item} has no failure mode.",
                "Say how it can fail",
                [subject.commands.add_line(item, function, "TEXT")],
            )


def modes_without_effect(subject: Subject) -> Iterator[Fault]:
    for mode, lines in () if subject.is_catalog else subject.lines_of.items():
        if mode not in subject.worst_above and not any(map(_leads_on, lines)):
            yield Fault(
                lines[0],
                f"The mode {quoted(lines[0].said.mode)} has no effect.",
                "Name its effect, or link it to the level above",
                [subject.commands.set(lines[0], effect="TEXT")],
            )


def modes_without_cause(subject: Subject) -> Iterator[Fault]:
    """The lowest level may be a plain list of causes, which are unrated and have none."""
    for mode, lines in () if subject.is_catalog else subject.lines_of.items():
        listed = mode in subject.worst_above and all(n.said.occurrence is None for n in lines)
        explained = any(line.cause is not None or line.id in subject.fed for line in lines)
        if not (listed or explained or mode in subject.fed):
            yield Fault(
                lines[0],
                f"The mode {quoted(lines[0].said.mode)} has no cause.",
                "Name its cause",
                [subject.commands.set(lines[0], cause="TEXT")],
            )


def _leads_on(line: Line) -> bool:
    return bool(line.effects or line.feeds or line.said.local_effect)
