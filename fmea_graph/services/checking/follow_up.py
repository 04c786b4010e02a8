"""Rules on what is left to do: actions, and updates of a catalogue."""

from collections.abc import Iterable, Iterator

from fmea_graph.model import ids
from fmea_graph.model.messages import Message, Remedy
from fmea_graph.model.nodes import Action, Line
from fmea_graph.model.text import text_key
from fmea_graph.services.actions import is_overdue
from fmea_graph.services.catalog.status import outdated
from fmea_graph.services.checking.context import CheckContext, says_something
from fmea_graph.services.checking.finding import RawFinding, quoted, some
from fmea_graph.services.common.lookup import action_label
from fmea_graph.services.common.scored_lines import ratings_of


def is_answered(line: Line, actions: Iterable[Action]) -> bool:
    """It has an action, or a reason for none. A dropped action's evidence is such a reason."""
    texts = [line.said.no_action_reason]
    for action in actions:
        texts += [action.said.evidence, *[action.said.text] * (action.said.status != "dropped")]
    return any(says_something(text_key(text)) for text in texts if text)


def no_action(context: CheckContext) -> Iterator[RawFinding]:
    for line in () if context.is_catalog else context.lines:
        score = context.score(*ratings_of(line))
        if score.high and not is_answered(line, context.actions_of.get(line.id, ())):
            figures = {"AP": score.ap, "RPN": score.rpn, "category": score.category}
            given = ", ".join(f"{name} {v}" for name, v in figures.items() if v is not None)
            yield RawFinding(
                line,
                f"{quoted(line.said.mode)} has high priority{f' ({given})' if given else ''}, "
                "but neither an action nor a reason for none.",
                Message("", Remedy.ADD_ACTION_OR_REASON),
                [context.commands.run("action add", line, "TEXT")],
            )


def overdue(context: CheckContext) -> Iterator[RawFinding]:
    for action in context.actions:
        if is_overdue(task := action.said, context.today):
            name = " ".join(filter(None, [action_label(action), task.text and quoted(task.text)]))
            owner = f" from {quoted(task.owner)}" if task.owner else ""
            yield RawFinding(
                context.view.one(action.line, Line),
                f"Action {name} was due{owner} on {task.due}.",
                Message("", Remedy.POSTPONE_OR_CLOSE),
                [context.commands.run("action set", action, due="DATE")],
            )


def unearned(context: CheckContext) -> Iterator[RawFinding]:
    """Severity is left out, since it may have fallen by a change on the level above."""
    for line in context.lines:
        first, revised = ratings_of(line)[1:], ratings_of(line, revised=True)[1:]
        lowered = [
            f"{name} from {old} to {new}"
            for name, old, new in zip(("occurrence", "detection"), first, revised, strict=True)
            if old is not None and new is not None and new < old
        ]
        actions = context.actions_of.get(line.id, ())
        if lowered and all(action.said.status == "dropped" for action in actions):
            yield RawFinding(
                line,
                f"Revises {some(lowered)}, but has no action that would do so.",
                "Record the action, or clear the revised ratings",
                [context.commands.run("action add", line, "TEXT")],
            )


def outdated_copies(context: CheckContext) -> Iterator[RawFinding]:
    run = context.commands.run
    for found in outdated(context.view, context.project):
        line = context.view.find(ids.parse(found.id or "") or 0, Line)
        problem = f"The catalogue {quoted(found.catalog)} {_STATES[found.state]}: {found.message}"
        if found.pending or line is None:
            remedy: str = Message("", Remedy.REVIEW_UPDATE)
            command = run("catalog update", found.catalog)
        elif found.state == "conflict":
            remedy = "Prefer `local` or `catalog`"
            command = run("catalog update", line=line, prefer="local")
        else:
            remedy = "Say whether to `keep` or `delete` it"
            command = run("catalog update", line=line, removed="keep")
        yield RawFinding(line, problem.removesuffix(".") + ".", remedy, [command])


_STATES = {
    "added": "has more",
    "changed": "has changed it",
    "conflict": "and this project have both changed it",
    "removed": "has dropped it",
}
