"""Limits that every solution keeps anyway, but that a solver would need thousands of branches to find.

Out along a street and back is a loop, which unbroken bands must close in whole cycles. So a short run of links needs
some number of breaks whatever the offsets, and with no more than those it allows the bands only so much. The runs
are measured on the corridor's tables, and how they fit together is left to the solver.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sumo_busband.bands.corridor.chain import is_slow_to_sweep
from sumo_busband.bands.corridor.sweeps import bounds_to_go
from sumo_busband.bands.problem import Part
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError

LONGEST_LOOP = 6
"""Links. Of longer runs only those that reach the end of the street are measured, and only for their breaks."""


class Loop(NamedTuple):
    """The links `first` to `last` of the busier direction, with the same links of the other.

    With no more than their `fewest_breaks`, the street's uniform bands are worth at most `most_worth`.
    Other bands get no such limit, which would slow a solver down.
    """

    first: int
    last: int
    fewest_breaks: int
    most_worth: float


def loops(corridor: Part, budget: Budget) -> Iterator[Loop]:
    """The runs of a two-way corridor, until the budget is spent."""
    if is_slow_to_sweep(corridor):
        return
    link_count = len(corridor.signals) - 1
    with suppress(OutOfTimeError):
        for end in range(link_count, 0, -1):
            start = 0 if end == link_count else max(0, end - LONGEST_LOOP)
            bounds = bounds_to_go(corridor, range(start, end), budget)
            for first in range(start, end):
                best_score = float(bounds[first - start].max())
                has_limit = corridor.streets[0].uniform and end - first <= LONGEST_LOOP
                most_worth = corridor.objective_in(best_score) if has_limit else math.inf
                yield Loop(first, end - 1, corridor.breaks_in(best_score), most_worth)
