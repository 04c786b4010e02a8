"""A project's actions, as an import needs them."""

from fmea_graph.model.nodes import Action, Line
from fmea_graph.services.graph.draft import Draft


def actions_by_line(draft: Draft, project: int) -> dict[int, list[Action]]:
    found: dict[int, list[Action]] = {}
    for action in draft.all(project, Action):
        found.setdefault(action.line, []).append(action)
    return found


def remove_action(draft: Draft, action: Action) -> None:
    """Importing its sheet again does not bring it back."""
    if action.imported:
        line = draft.one(action.line, Line)
        draft.update(line, removed_tasks=(*line.removed_tasks, action.sheet_said or action.said))
    draft.remove(action.id)
