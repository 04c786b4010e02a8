"""Verifies links and stored severities, since people can edit a database directly."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from fmea_graph.model.errors import DirectEditError
from fmea_graph.model.nodes import Action, Failure, Function, Item, Line, Node
from fmea_graph.services.checking.context import CheckContext
from fmea_graph.services.checking.finding import RawFinding, quoted
from fmea_graph.services.graph.draft import Draft
from fmea_graph.services.graph.repair.references import REFERENCES, held
from fmea_graph.services.graph.severity import recompute


def whole_links(context: CheckContext) -> Iterable[RawFinding]:
    """Raises at the first id that leads nowhere, since no other rule could work."""
    groups: dict[type[Node], Iterable[Node]] = {
        Line: context.lines,
        Failure: context.failures.values(),
        Function: context.functions.values(),
        Item: context.items.values(),
        Action: context.actions,
    }
    named: set[int] = set()
    for kind, group in groups.items():
        for name in REFERENCES[kind]:
            for value in set(map(attrgetter(name), group)):
                named.update(held(value))
    named.difference_update(context.failures, context.functions, context.items)
    if missing := named - context.view.many(named, Node).keys():
        raise DirectEditError(f"The node {min(missing)} is missing.")
    return ()


def _recompute_all(draft: Draft, context: CheckContext) -> list[tuple[Node, Node]]:
    """Each node that is stored wrongly, as it is and as it should be.

    What lies above in other projects is worked out too, or a wrong figure there would be trusted.
    """
    upper, _ = context.abroad
    recompute(draft, [*context.failures, *(line.id for line in context.lines), *upper])
    return [(old, new) for old, new in draft.differences(Node) if old and new]


def stored_severities(context: CheckContext) -> Iterator[RawFinding]:
    for old, new in _recompute_all(Draft(context.view.reader), context):
        if old.project != context.project.id:
            continue
        assert isinstance(old, Line | Failure) and isinstance(new, Line | Failure)
        line: Line | None
        if isinstance(old, Line):
            line, what = old, "this line"
        else:
            lines = context.lines_of.get(old.id) or context.lines_naming.get(old.id, [])
            line, what = next(iter(lines), None), quoted(old.name)
        if old.severity != new.severity:
            problem = (
                f"The database holds {_shown(old.severity)} for {what}, but the ratings above it "
                f"give {_shown(new.severity)}."
            )
        else:
            problem = f"The database holds a wrong origin for the severity of {what}."
        remedy = "It was changed outside fmea-graph; work the severities out again"
        yield RawFinding(line, problem, remedy, [context.commands.run("check", repair=True)])


def _shown(severity: int | None) -> str:
    return "no severity" if severity is None else f"severity {severity}"
