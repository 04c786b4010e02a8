"""An occurrence of 1 to 10 from data: the lowest rating whose figure the data reaches.

The tables for parts and Cpk are those that Huber gives; the one for days is from
Tchórzewska-Cieślak, Pietrucha-Urbanik and Szpak.

>>> from_failures(3, 10_000), from_cpk(1.33), from_days(20_000)
(4, 3, 2)
"""

import math

from fmea_graph.model.errors import InputError

PARTS_PER_FAILURE = (1_500_000, 150_000, 15_000, 2_000, 400, 80, 20, 8, 3)
CPK = (1.67, 1.50, 1.33, 1.17, 1.00, 0.83, 0.67, 0.51, 0.33)
DAYS_BETWEEN = (20_000, 4_000, 1_000, 400, 80, 40, 20, 8, 2)


def from_failures(failures: float, parts: float) -> int:
    """Zero failures count as one: ten good parts do not prove a rate of one in a million."""
    if not (0 < parts < math.inf and 0 <= failures <= parts):
        raise InputError(
            f"{failures:g} failures in {parts:g} parts cannot be rated. There must be some "
            "parts, and between none and that many failures."
        )
    return 1 + sum(parts < figure * (failures or 1) for figure in PARTS_PER_FAILURE)


def from_cpk(cpk: float) -> int:
    """For a rating of 1, the Cpk must be above the table's figure, not equal to it."""
    if not math.isfinite(cpk):
        raise InputError(f"A Cpk must be a number, not {cpk}.")
    return 1 if cpk > CPK[0] else 2 + sum(cpk < figure for figure in CPK[1:])


def from_days(days: float) -> int:
    """For each rating, the days must be above the table's figure, not equal to it."""
    if not 0 < days < math.inf:
        raise InputError(f"The days between events must be more than 0, not {days:g}.")
    return 1 + sum(days <= figure for figure in DAYS_BETWEEN)
