"""The extended, cost-based RPN, as Bujna and Kangalov apply it. For scales of 1 to 10.

    po = O / 10        pd = (10 - D) / 9
    si, se, sc = internal, external and casualty cost / the project's smallest positive cost
    ERPN = po x S x [pd x si + (1 - pd) x (poc x sc + (1 - poc) x se)]

A failure that is detected costs the internal figure. One that escapes costs the external
figure or, with probability poc, that of a casualty.

>>> extended_rpn(9, 2, 5, Costs(200, 280), unit=10).erpn
42.4
"""

from collections.abc import Iterable
from typing import NamedTuple

from fmea_graph.analysis.ranks import steady


class Costs(NamedTuple):
    internal: float
    external: float
    casualty: float | None = None
    casualty_probability: float = 0


class ExtendedRpn(NamedTuple):
    po: float
    pd: float
    si: float
    se: float
    sc: float | None
    poc: float
    erpn: float


def cost_unit(costs: Iterable[float | None]) -> float | None:
    """The smallest positive cost."""
    return min((cost for cost in costs if cost is not None and cost > 0), default=None)


def extended_rpn(
    severity: int, occurrence: int, detection: int, costs: Costs, unit: float
) -> ExtendedRpn:
    po, pd = occurrence / 10, (10 - detection) / 9
    si, se, poc = costs.internal / unit, costs.external / unit, costs.casualty_probability
    sc = None if costs.casualty is None else costs.casualty / unit
    if poc and sc is None:
        raise ValueError("a casualty probability needs a casualty cost")
    escaped = poc * (sc or 0) + (1 - poc) * se
    erpn = po * severity * (pd * si + (1 - pd) * escaped)
    return ExtendedRpn(po, pd, si, se, sc, poc, steady(erpn))
