"""Lists the single-point failures of a project."""

from collections import defaultdict
from collections.abc import Mapping

from fmea_graph.analysis.single_points import Step, single_points
from fmea_graph.model import ids
from fmea_graph.model.nodes import Failure, Line, Node
from fmea_graph.model.table import Table
from fmea_graph.model.text import counted
from fmea_graph.services.common.scored_lines import line_table
from fmea_graph.services.methods.base import RankingContext
from fmea_graph.services.methods.criticality import inputs_of


def single_point_table(context: RankingContext) -> Table:
    """Class I first, then in sheet order. `class_from` is the line that states the class."""
    own = [rated.line for rated in context.lines]
    reached = context.view.reach([line.id for line in own], "up")
    net = _net(reached, revised=context.revised)
    found = single_points(net)
    lines = [line for line in own if line.id in found]
    lines.sort(key=lambda line: net[found[line.id]].severity_class != "I")
    table = line_table(context.view, lines, revised=context.revised)
    stating = context.view.many(found.values(), Line)
    rows = [
        (*row, net[upper := found[line.id]].severity_class, _named(stating[upper], line))
        for row, line in zip(table.rows, lines, strict=True)
    ]
    if not any(step.severity_class for step in net.values()):
        note = "No line has a severity class, so no single-point failure can be found."
    else:
        note = (
            f"{counted(len(rows), 'line')} of {len(own):,} can reach a class I or II effect with "
            "no compensating provision on the way."
        )
    return Table((*table.columns, "severity_class", "class_from"), rows, (note,))


def _named(upper: Line, line: Line) -> str:
    return upper.label if upper.project == line.project else ids.public(upper.id)


def _net(nodes: Mapping[int, Node], *, revised: bool) -> dict[int, Step]:
    """Failures are steps too, so that many lines into many lines make few links."""
    lines = [node for node in nodes.values() if isinstance(node, Line)]
    ends = {n.id for n in nodes.values() if isinstance(n, Failure) and n.kind == "effect"}
    caused = defaultdict(list)
    effects_of: defaultdict[int, set[int]] = defaultdict(set)
    for line in lines:
        effects_of[line.id].update(line.effects)
        if line.cause is not None:
            caused[line.cause].append(line.id)
            effects_of[line.cause].update(line.effects)
    net = {cause: Step(uppers, False, None, None) for cause, uppers in caused.items()}
    for line in lines:
        above = [node for node in (line.mode, *line.effects) if node in caused]
        above += line.feeds
        # A row that repeats the end effect of the line above it describes the same way up.
        own_end = any(
            effect in ends and not any(effect in effects_of[upper] for upper in above)
            for effect in line.effects
        )
        severity_class = inputs_of(line, revised=revised).severity_class
        net[line.id] = Step(above, own_end, severity_class, line.said.compensating_provision)
    return net
