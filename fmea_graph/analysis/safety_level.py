"""The five safety levels of Tchórzewska-Cieślak, Pietrucha-Urbanik and Szpak, by RPN.

Each bound belongs to the level below it.

>>> safety_level(100), safety_level(101)
('intolerable', 'unacceptable')
"""

from bisect import bisect_left
from collections.abc import Sequence

LEVELS = ("neglected", "tolerable", "controlled", "intolerable", "unacceptable")
BOUNDS = (20, 40, 60, 100)


def safety_level(rpn: float, bounds: Sequence[float] = BOUNDS) -> str:
    return LEVELS[bisect_left(bounds, rpn)]
