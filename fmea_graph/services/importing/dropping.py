"""What else would be lost with lines that a file no longer has."""

from collections.abc import Collection, Iterable

from fmea_graph.model.links import Link
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.model.statement import Statement
from fmea_graph.model.text import text_key
from fmea_graph.services.graph.draft import Draft

_MENTIONS = (Link.SHOWS_AS, Link.CAUSES, Link.RESULTS_IN)


def at_stake(
    draft: Draft, lines: Collection[Line], added: Iterable[Statement]
) -> dict[int, list[Node]]:
    """By line: what was linked to it by hand, and failures with work that only these lines name.

    `added` are the rows that the file has brought, which may name those failures too.
    """
    found: dict[int, list[Node]] = {}
    dropped = {line.id for line in lines}
    for node in draft.holding([Link.BY_HAND], dropped, Node):
        for other in dropped.intersection(getattr(node, "linked", ())):
            found.setdefault(other, []).append(node)
    failures = draft.many({other for line in lines for other in _failures(line)}, Failure)
    worked = {i for i, f in failures.items() if f.rating is not None or f.linked or f.influences}
    if worked:
        texts = {
            text_key(text or "") for said in added for text in (said.mode, said.effect, said.cause)
        }
        worked = {i for i in worked if failures[i].key not in texts}
    for line in draft.holding(_MENTIONS, worked, Line):
        if line.id not in dropped:
            worked.difference_update(_failures(line))
    for line in lines if worked else ():
        for failure in worked.intersection(_failures(line)):
            found.setdefault(line.id, []).append(failures[failure])
    return found


def _failures(line: Line) -> tuple[int, ...]:
    return line.mode, line.cause or 0, *line.effects
