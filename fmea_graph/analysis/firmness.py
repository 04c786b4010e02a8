"""How firm a place in the top N is, when every occurrence and detection may be off by one.

Each trial draws one of a line's variants at random, ranks all lines, and notes which have a
rank of N or better. Ties share a rank, so the top may hold more than N.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

_CELLS = 2_000_000


def firmness(variants: Sequence[Sequence[Any]], top: int, trials: int, seed: int) -> list[float]:
    """The share of trials with each line in the top. `variants[v][line]` is a key to rank by."""
    count = len(variants[0])
    if count <= top:
        return [1.0] * count
    place = {key: place for place, key in enumerate(sorted(set().union(*variants)))}
    keys = np.array([[place[key] for key in variant] for variant in variants]).T
    # Only a line whose best beats the worst of N others needs trials.
    contenders = np.flatnonzero(keys.max(axis=1) >= np.partition(keys.min(axis=1), -top)[-top])
    random = np.random.default_rng(seed)
    hits = np.zeros(count)
    batch = max(1, _CELLS // len(contenders))
    for done in range(0, trials, batch):
        shape = min(batch, trials - done), len(contenders)
        drawn = keys[contenders, random.integers(len(variants), size=shape)]
        last_in = np.partition(drawn, -top, axis=1)[:, [-top]]
        hits[contenders] += (drawn >= last_in).sum(axis=0)
    return [float(share) for share in hits / trials]
