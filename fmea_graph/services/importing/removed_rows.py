"""Finds the work that would be lost with the lines that a file no longer has."""

from collections.abc import Collection, Iterable
from itertools import product

from fmea_graph.model import ids
from fmea_graph.model.exchange.document import GENERIC_KINDS
from fmea_graph.model.kinds import KINDS, Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.model.text import text_key
from fmea_graph.model.values import LineValues
from fmea_graph.services.graph.draft import Draft

_MENTIONS = (Link.SHOWS_AS, Link.CAUSES, Link.RESULTS_IN)


def lines_with_local_work(
    draft: Draft, lines: Collection[Line], added: Iterable[LineValues], *, by_ids: int = 0
) -> dict[int, list[Node]]:
    """By line: what was linked to it by hand, and failures with work that only these lines name.

    `added` are the rows that the file has brought, which may name those failures too.
    `by_ids` is a source whose links came from its file's ids, and so are nobody's work.
    """
    found = generic_dependants(draft, lines)
    dropped = {line.id for line in lines}
    for node in draft.linking_to([Link.BY_HAND], dropped, Node):
        for other in dropped.intersection(getattr(node, "linked", ())):
            found.setdefault(other, []).append(node)
    failures = draft.many({other for line in lines for other in _failures(line)}, Failure)
    worked = {i for i, f in failures.items() if f.rating is not None or f.linked or f.influences}
    modes = {line.mode for line in lines}
    for node in draft.linking_to([Link.BY_HAND], modes, Node):
        if node.id not in dropped and getattr(node, "source", None) != by_ids:
            ends = (*getattr(node, "linked", ()), getattr(node, "cause_link", None))
            worked.update(mode for mode in ends if mode in modes)
    # A mode lasts only while a line has it as its mode; any mention keeps another failure.
    worked = {i for i in worked if i in modes or failures[i].kind != "mode"}
    if worked:
        rows = list(added)
        texts = {text_key(text or "") for s in rows for text in (s.mode, s.effect, s.cause)}
        worked = {i for i in worked if i in modes or failures[i].key not in texts}
        again = set(map(_mode_said, rows))
        worked.difference_update(line.mode for line in lines if _mode_said(line.said) in again)
    for line in draft.linking_to(_MENTIONS, worked, Line):
        if line.id not in dropped:
            worked.difference_update(i for i in _failures(line) if i == line.mode or i not in modes)
    for line in lines if worked else ():
        for failure in worked.intersection(_failures(line)):
            found.setdefault(line.id, []).append(failures[failure])
    return found


def generic_dependants(draft: Draft, nodes: Collection[Node]) -> dict[int, list[Node]]:
    """By node: the nodes of a generic kind that it owns, or that link to it."""
    found: dict[int, list[Node]] = {}
    wanted = {node.id for node in nodes}
    for project, kind in product(ids.projects_of(wanted), GENERIC_KINDS.values()):
        for node in draft.all(project, kind):
            for other in wanted & {end for r in KINDS[kind].stated for end in r.ends(node)}:
                found.setdefault(other, []).append(node)
    return found


def _failures(line: Line) -> tuple[int, ...]:
    return line.mode, line.cause or 0, *line.effects


def _mode_said(said: LineValues) -> tuple[str, ...]:
    return tuple(map(text_key, (*said.item_path, said.function or "", said.mode)))
