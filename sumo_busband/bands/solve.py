"""The offsets that give the best bands: which method takes which part of a network, and for how long."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from sumo_busband.bands.chain import is_corridor
from sumo_busband.bands.layout import Layout
from sumo_busband.bands.problem import Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.bands.search import search
from sumo_busband.budget import Budget
from sumo_busband.network import Network
from sumo_busband.plan import BandModel

FIRST_WORK, QUICK_WORK, FULL_WORK = 5, 40, 400
"""The neighbourhood search's work for each gate: for a first plan, for a start, and before a proof."""
MOST_WORK = 60_000
NODE_WORK = 100_000
"""With no time limit HiGHS gets this many nodes, divided by the number of gates."""
LARGEST_MILP = 120
"""Gates. Beyond this HiGHS's first node alone takes too long to try without a time limit."""


@dataclass(frozen=True)
class Solution:
    """Whole-second `offsets` for the signals that bear on a band and are free to move.

    No such offsets with as few breaks have an objective above `bound`. `proven` says that none have fewer breaks,
    and that the bound is within `problem.TOLERANCE` of this plan's objective.
    """

    offsets: Mapping[str, float]
    bound: float | None
    proven: bool


def solve_bands(
    network: Network, model: BandModel, reliability: float, budget: Budget, *, prove: bool = True
) -> Solution:
    """The offsets with the fewest breaks and, among those, the highest objective.

    With `prove` the search goes on to a proof, or to the budget's limit, or without one to a fixed amount of work.
    """
    layout = Layout(network, model, reliability)
    parts = sorted(layout.parts(), key=lambda part: part.size)
    plans = [_first_plan(part, budget) for part in parts]
    offsets: dict[str, float] = {}
    bound, proven = 0.0, True
    for index, (part, best) in enumerate(zip(parts, plans, strict=True)):
        if not part.proves(best):
            share = part.size / sum(later.size for later in parts[index:])
            best = (_corridor if is_corridor(part) else _network)(part, best, prove, budget.share(share))
        offsets |= {layout.signals[signal].id: float(best.offsets[signal]) for signal in part.movable}
        bound += min(part.ceiling, best.bound + part.breaks_in(best.score) * part.penalty)
        proven &= part.proves(best)
    return Solution(offsets, bound, proven)


def _first_plan(part: Part, budget: Budget) -> Best:
    existing = score(part, part.existing)
    if len(part.movable) <= part.floating:
        return Best(part.existing, existing, existing)
    return search(part, Best(part.existing, existing, part.ceiling), FIRST_WORK * part.size, budget)


def _corridor(part: Part, best: Best, prove: bool, budget: Budget) -> Best:
    from sumo_busband.bands.corridor import solve_corridor

    return solve_corridor(part, best, prove, budget)


def _network(part: Part, best: Best, prove: bool, budget: Budget) -> Best:
    work = min(MOST_WORK, (FULL_WORK if prove else QUICK_WORK) * part.size)
    limited = budget.remaining < math.inf
    if prove and limited and part.size > LARGEST_MILP:
        work = math.inf
    best = search(part, best, work, budget)
    if not prove or part.proves(best) or part.size > LARGEST_MILP or budget.spent():
        return best
    from sumo_busband.bands.milp import solve_milp

    return solve_milp(part, best, None if limited else NODE_WORK // part.size, budget)
