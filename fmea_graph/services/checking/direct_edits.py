"""Words the damage of a diagnosis as findings."""

from fmea_graph.model import ids
from fmea_graph.model.nodes import Line
from fmea_graph.services.checking.finding import Finding
from fmea_graph.services.checking.registry import DIRECT_EDIT
from fmea_graph.services.graph.repair.diagnosis import Diagnosis
from fmea_graph.store.scan import Damage, Scan


def direct_edits(diagnosis: Diagnosis, but: int | None = None) -> list[Finding]:
    """Wrong severities are left out in the project `but`, and where other damage explains them."""
    scan = diagnosis.scan
    figures = [
        Damage(node_id, f"The node {scan.name(node_id)} has a wrong severity.")
        for node_id in sorted(diagnosis.wrong_figures)
        if ids.project_of(node_id) != but and (node_id in scan.altered or not diagnosis.damage)
    ]
    return [_finding(scan, damage) for damage in (*diagnosis.damage, *figures)]


def _finding(scan: Scan, damage: Damage) -> Finding:
    node = scan.nodes.get(damage.node or 0)
    line = node if isinstance(node, Line) else None
    return Finding(
        code=DIRECT_EDIT.code,
        level=DIRECT_EDIT.level,
        line=line.label if line else None,
        id=ids.public(line.id) if line else None,
        place=scan.name(line.project) if line else None,
        title=DIRECT_EDIT.title,
        problem=f"{damage.problem} {damage.loss}" if damage.loss else damage.problem,
        remedy="Rebuild what can be rebuilt",
        commands=("fmea check --repair",),
    )
