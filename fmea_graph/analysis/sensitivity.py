"""Sensitivity of the total risk to each line, after Ványi and Pokorádi.

    K = RPN / sum of all RPNs        K_S = S x K,  K_O = O x K,  K_D = D x K

Lines are ranked by K_S, and are critical above a threshold. K shrinks as a project grows, so
the paper's 0.75 suits a dozen lines, not a thousand.

>>> sensitivity(10, 3, 3, rpn=90, total=450, threshold=0.75)
Sensitivity(k=0.2, k_s=2.0, k_o=0.6, k_d=0.6, critical=True)
"""

from typing import NamedTuple


class Sensitivity(NamedTuple):
    k: float
    k_s: float
    k_o: float
    k_d: float
    critical: bool


def sensitivity(
    severity: int, occurrence: int, detection: int, *, rpn: float, total: float, threshold: float
) -> Sensitivity:
    # Dividing last keeps equal products equal, so that they tie.
    k_s = severity * rpn / total
    return Sensitivity(
        rpn / total, k_s, occurrence * rpn / total, detection * rpn / total, k_s > threshold
    )
