"""`fmea trace up` and `fmea trace down`."""

from collections.abc import Iterator

import click

from fmea_graph.api.project import Project
from fmea_graph.cli.options import opened_project, output_options
from fmea_graph.cli.output import Output
from fmea_graph.cli.terminal import say, width, wrapped
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.tracing.chain import TracedFailure, TracedLine
from fmea_graph.services.tracing.trace import Trace
from fmea_graph.services.tracing.tree import Branch, Traced, tree_of

_COLUMNS = ("id", "name", "item", "depth", "severity")
_ROOM_FOR_TEXT = 44
_MOST_NAMES = 6


@click.group("trace")
def trace_command() -> None:
    """Follow a failure up to its effects or down to its causes.

    \b
    Examples:
      fmea trace up "Cable cut"
      fmea trace down "Velocity cannot" -o chain.svg
    """


@trace_command.command("up")
@click.argument("name")
@opened_project
@output_options
def up_command(name: str, project: Project[Table], out: Output) -> None:
    """Show what a failure or a line leads to.

    NAME is a failure's id, its text or a part of it, or a line's id or label. With -o FILE.svg
    or -o FILE.png, the chain is drawn.

    \b
    Example:
      fmea trace up "Cable cut"
    """
    show_trace(project.trace_up(name), out)


@trace_command.command("down")
@click.argument("name")
@opened_project
@output_options
def down_command(name: str, project: Project[Table], out: Output) -> None:
    """Show what causes a failure or a line.

    NAME is a failure's id, its text or a part of it, or a line's id or label. With -o FILE.svg
    or -o FILE.png, the chain is drawn.

    \b
    Example:
      fmea trace down "Velocity cannot be determined"
    """
    show_trace(project.trace_down(name), out)


def show_trace(trace: Trace, out: Output) -> None:
    if out.path and out.ending in (".svg", ".png"):
        if out.form != "table":
            raise click.UsageError(f"--format {out.form} cannot be written as {out.ending}.")
        for note in trace.draw(out.path):
            say(note)
        say(f"Wrote {out.path}")
        return
    rows = [[getattr(failure, key) for key in _COLUMNS] for failure in trace.failures]
    out.result(Table(_COLUMNS, rows), text=lambda: _text(trace))


def _text(trace: Trace) -> Iterator[str]:
    # A chain too deep for the terminal continues as a tree of its own.
    trees = [tree_of(trace)]
    for tree in trees:
        if tree is not trees[0]:
            yield ""
        waiting = [(tree, "", "")]
        while waiting:
            branch, first, rest = waiting.pop()
            if branch.children and branch is not tree and len(rest) > width() - _ROOM_FOR_TEXT:
                yield from wrapped(f"{_name(branch.node)} (continued below)", first, rest)
                trees.append(branch)
                continue
            yield from _rows(trace, branch, first, rest)
            for child in reversed(branch.children):
                last = child is branch.children[-1]
                prefixes = ("└─ ", "   ") if last else ("├─ ", "│  ")
                waiting.append((child, rest + prefixes[0], rest + prefixes[1]))
    yield ""
    yield from _summary(trace)


def _rows(trace: Trace, branch: Branch, first: str, rest: str) -> Iterator[str]:
    node, under = branch.node, rest + ("│  " if branch.children else "   ")
    if isinstance(node, TracedFailure):
        role = {"effect": "End effect: ", "next-effect": "Next-higher effect: "}.get(node.kind, "")
        title = role + _with_item(node.item, node.name)
        severity = "not rated" if node.severity is None else f"S {node.severity}"
        yield from wrapped(f"{title} ({severity}){_project(trace, node)}", first, under)
    else:
        line = node.line
        title = f"{line.line} {_with_item(line.item, line.mode)}{_project(trace, node)}"
        yield from wrapped(title, first, under)
        if line.cause and trace.direction == "down":
            yield from wrapped(f"Cause: {line.cause}", under, under)
        yield from wrapped(_ratings(node), under, under)
    if branch.shared:
        yield from wrapped(f"Also, shown elsewhere: {_names(branch.shared)}", under, under)
    if branch.loops:
        yield from wrapped(f"Loops back to: {_names(branch.loops)}", under, under)


def _ratings(node: TracedLine) -> str:
    line = node.line
    figures = {"S": line.severity, "O": line.occurrence, "D": line.detection, "RPN": line.rpn}
    known = [f"{name} {value:g}" for name, value in figures.items() if value is not None]
    text = ", ".join(known + [f"AP {line.ap}"] * bool(line.ap)) or "Not rated"
    if node.severity_from == f"line {line.line}":
        return f"{text}; S is its own"
    return f"{text}; S from {node.severity_from}" if node.severity_from else text


def _summary(trace: Trace) -> Iterator[str]:
    noun = "end effect" if trace.direction == "up" else "root cause"
    yield f"{counted(len(trace.lines), 'line')}, {counted(len(trace.ends), noun)}" + (
        ":" if trace.ends else "."
    )
    for failure in trace.ends:
        yield from wrapped(_with_item(failure.item, failure.name), "  ", "    ")
    labels = {
        n.line.id: n.line.line for n in (trace.start, *trace.lines) if isinstance(n, TracedLine)
    }
    for loop in trace.loops:
        yield from wrapped(
            "A loop runs through " + ", ".join(labels[line] for line in loop), "", "  "
        )


def _project(trace: Trace, node: Traced) -> str:
    return "" if node.project == trace.start.project else f" [in {node.project}]"


def _with_item(item: str | None, text: str) -> str:
    return f"{item}: {text}" if item else text


def _name(node: Traced) -> str:
    return node.line.line if isinstance(node, TracedLine) else node.name


def _names(nodes: list[Traced]) -> str:
    names = list(dict.fromkeys(map(_name, nodes)))
    more = len(names) - _MOST_NAMES
    return "; ".join(names[:_MOST_NAMES]) + (f"; and {more:,} more" if more > 0 else "")
