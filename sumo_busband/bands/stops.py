"""What a bus stop does to a band: its berths cap the width, and its dwell spread scatters the buses."""

import math
from functools import cache

import numpy as np

from sumo_busband.bands.arrays import Floats

TABLE_STEPS = 1024
TABLE_REACH = 6
EXCESS = np.array(
    [
        math.sqrt(2 / math.pi) * math.exp(-x * x / 2) - x * math.erfc(x / math.sqrt(2))
        for x in np.arange(TABLE_REACH * TABLE_STEPS + 2) / TABLE_STEPS
    ]
)
"""h(x) - x up to `TABLE_REACH`, where it has fallen below 1e-9. A table spares the import of SciPy."""
_SLOPES = np.diff(EXCESS)


def overflow_chance(buses: float, berths: int) -> float:
    """The chance that a Poisson count with mean `buses` exceeds the berths (Chang et al., Eq. 11)."""
    if buses <= 0:
        return 0.0
    return 1 - sum(math.exp(k * math.log(buses) - buses - math.lgamma(k + 1)) for k in range(berths + 1))


@cache
def buses_held(berths: int, reliability: float) -> float:
    """The largest mean count that stays within the berths with probability `reliability` (Eqs. 12-13)."""
    low, high = 0.0, 2.0 * berths + 50
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if overflow_chance(middle, berths) <= 1 - reliability else (low, middle)
    return low


def folded_mean(mean: Floats, sd: float) -> Floats:
    """The mean absolute value of a normal variable: sd * h(mean / sd), h(x) = x (2 Phi(x) - 1) + 2 phi(x)."""
    size = np.abs(mean)
    place = np.minimum(size * (TABLE_STEPS / sd), TABLE_REACH * TABLE_STEPS)
    row = place.astype(np.intp)
    folded: Floats = size + sd * (EXCESS[row] + (place - row) * _SLOPES[row])
    return folded


def effective_width(arriving: Floats, departing: Floats, sd: float) -> Floats:
    """How much of the arriving band is inside the departing one after a dwell that varies by `sd` (Eqs. 34-36)."""
    if sd == 0:
        return np.minimum(arriving, departing)
    return folded_mean((arriving + departing) / 2, sd) - folded_mean((arriving - departing) / 2, sd)
