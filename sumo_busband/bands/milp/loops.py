"""Limits that every solution keeps anyway, but that a solver would need thousands of branches to find.

Out along a street and back is a loop, which unbroken bands must close in whole cycles. So a short run of links needs
some number of breaks whatever the offsets, and with no more than those it allows the bands only so much. The runs
are measured on the corridor's tables, and how they fit together is left to the solver.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from sumo_busband.bands.corridor.chain import MOST_SWEEP_WORK, sweep_work
from sumo_busband.bands.corridor.sweeps import bounds_to_go
from sumo_busband.bands.problem import Part
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError

LONGEST_LOOP = 6
"""Links. Of longer runs only those that reach the end of the street are measured, and only for their breaks."""


class Loop(NamedTuple):
    """The links `first` to `last` of the busier direction, and their fewest `breaks`.

    With no more than those, the street's uniform bands are worth at `most` this. Other bands get no such limit,
    which would slow a solver down.
    """

    first: int
    last: int
    breaks: int
    most: float


def loops(corridor: Part, budget: Budget) -> Iterator[Loop]:
    """The runs of a two-way corridor, until the budget is spent."""
    count = len(corridor.signals) - 1
    if sweep_work(corridor) > MOST_SWEEP_WORK:
        return
    with suppress(OutOfTimeError):
        for end in range(count, 0, -1):
            links = range(0 if end == count else max(0, end - LONGEST_LOOP), end)
            for first, bounds in zip(links, bounds_to_go(corridor, links, budget), strict=False):
                breaks = corridor.breaks_in(score := float(bounds.max()))
                is_limited = corridor.streets[0].uniform and end - first <= LONGEST_LOOP
                yield Loop(first, end - 1, breaks, score + breaks * corridor.penalty if is_limited else math.inf)
