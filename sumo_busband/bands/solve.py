"""The offsets that give the best bands: which method takes which part of a network, and for how long."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.corridor.chain import MOST_SWEEP_WORK, is_corridor, sweep_work
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.margins import with_margins
from sumo_busband.bands.problem import Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.bands.search import search
from sumo_busband.network import Network
from sumo_busband.options import MethodChoice
from sumo_busband.plan import BandModel, Method
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import imported

FIRST_WORK, QUICK_WORK, FULL_WORK = 5, 20, 150
"""The neighbourhood search's work for each stop line: for a first plan, for a start, and before a proof."""
MOST_QUICK_WORK, MOST_WORK = 12_000, 30_000
NODE_WORK = {"auto": 1_500_000, "milp": 15_000_000}
"""With no time limit HiGHS gets this many nodes, divided by the square of the number of stop lines."""
LONG_STREET = 8
"""Signals. From here on the corridor programme gives a network a better start than the search finds."""
LARGEST_MILP = 100
"""Stop lines. Beyond this HiGHS's first node alone takes longer than the search takes to find more."""


class SolvingWay(NamedTuple):
    """`milp` has the solver take every part, and `search` none. `auto` gives it those that only it may prove."""

    method: MethodChoice = "auto"
    solver: str = "highs"


QUICKEST = SolvingWay()


@dataclass(frozen=True)
class Solution:
    """`offsets`, moved by whole seconds, for the signals that bear on a band and are free to move.

    No such offsets with as few breaks have an objective above `bound`. `proven` says that none have fewer breaks,
    and that the bound is within `problem.TOLERANCE` of this plan's objective.
    `method`, `found_by` and `bound_by` are "milp" if the MILP ran on, improved, or bounded any part.
    """

    offsets: Mapping[str, float]
    bound: float | None
    proven: bool
    method: Method = "search"
    found_by: Method = "search"
    bound_by: Method = "search"


def solve_bands(
    network: Network,
    model: BandModel,
    reliability: float,
    budget: Budget,
    *,
    prove: bool = True,
    way: SolvingWay = QUICKEST,
) -> Solution:
    """The offsets with the fewest breaks and, among those, the highest objective.

    With `prove` the search goes on to a proof, or to the budget's limit, or without one to a fixed amount of work.
    """
    started = budget.elapsed
    layout = BandLayout(network, model, reliability)
    parts = sorted(layout.parts(), key=lambda part: part.size)
    plans = [_existing(part) for part in parts]
    # The margins and the caller's evaluation of the plan must fit in the budget too.
    evaluating = 2 * (budget.elapsed - started)
    budget = budget.share(1 - evaluating / budget.remaining if budget.remaining > evaluating else 0)
    plans = [search(part, best, FIRST_WORK * part.size, budget) for part, best in zip(parts, plans, strict=True)]
    offsets: dict[str, float] = {}
    bound, proven, solved = 0.0, True, False
    for index, (part, best) in enumerate(zip(parts, plans, strict=True)):
        own = budget.share(part.size / sum(later.size for later in parts[index:]))
        with_milp = way.method == "milp" or (way.method == "auto" and prove and _suits_milp(part))
        if not part.proves(best):
            best = (
                _corridor(part, best, prove, own) if is_corridor(part) else _network(part, best, prove, with_milp, own)
            )
        if with_milp and (way.method == "milp" or not part.proves(best)) and (result := _milp(part, best, way, own)):
            best, solved = result, True
        if not np.array_equal(best.offsets, part.existing):
            centred = with_margins(part, best.offsets)
            best = replace(best, offsets=centred, score=score(part, centred))
        plans[index] = best
        offsets |= layout.named(best.offsets, part.movable)
        bound += min(part.ceiling, max(best.bound, best.score) + part.breaks_in(best.score) * part.penalty)
        proven &= part.proves(best)
    ran = solved, any(best.found_by == "milp" for best in plans), any(best.bound_by == "milp" for best in plans)
    return Solution(offsets, bound, proven, *map(_method, ran))


def _method(is_milp: bool) -> Method:
    return "milp" if is_milp else "search"


def _existing(part: Part) -> Best:
    existing = score(part, part.existing)
    return Best(part.existing, existing, part.ceiling if len(part.movable) > part.floating else existing)


def _corridor(part: Part, best: Best, prove: bool, budget: Budget) -> Best:
    if sweep_work(part) > MOST_SWEEP_WORK:
        best = search(part, best, min(MOST_WORK, (FULL_WORK if prove else QUICK_WORK) * part.size), budget)
        if not prove or budget.remaining == math.inf:
            return best
    if not imported("sumo_busband.bands.corridor.sweeps", budget):
        return best
    from sumo_busband.bands.corridor.sweeps import solve_corridor  # heavy: Numba

    return solve_corridor(part, best, prove, budget)


def _network(part: Part, best: Best, prove: bool, milp_follows: bool, budget: Budget) -> Best:
    if not prove:
        return search(part, best, min(MOST_QUICK_WORK, QUICK_WORK * part.size), budget)
    if max(len(street.signals) for street in part.streets) >= LONG_STREET:
        best = _street_by_street(part, best, budget.share(0.5))
    if budget.remaining < math.inf and not milp_follows:
        return search(part, best, math.inf, budget)
    own = budget.share(0.5) if part.size > LARGEST_MILP else budget
    return search(part, best, min(MOST_WORK, FULL_WORK * part.size), own)


def _suits_milp(part: Part) -> bool:
    return part.size <= LARGEST_MILP and not is_corridor(part)


def _milp(part: Part, start: Best, way: SolvingWay, budget: Budget) -> Best | None:
    """None if no time is left for it. Where the MILP is asked for, the search's own proof does not count."""
    if not imported("sumo_busband.bands.milp.whole", budget):
        return None
    from sumo_busband.bands.milp.whole import solve_milp  # heavy: Pyomo

    nodes = None if budget.remaining < math.inf else max(1, NODE_WORK[way.method] // part.size**2)
    found = solve_milp(part, start, budget, way.solver, nodes)
    if way.method == "milp":
        start = replace(start, bound=part.ceiling + part.tolerance)
    return start.merged(found)


def _street_by_street(part: Part, best: Best, budget: Budget) -> Best:
    """Each street solved alone as a corridor, the most valuable first, and shifted to meet the offsets set so far."""
    offsets, settled = best.offsets.copy(), set(part.locked)
    for street in sorted(part.streets, key=lambda street: -street.ceiling):
        alone = replace(part, streets=(street,), locked=frozenset())
        if len(street.signals - settled) < 2 or not is_corridor(alone):
            continue
        own = _corridor(alone, _existing(alone), False, budget).offsets
        anchor, free = min(street.signals & settled or street.signals), sorted(street.signals - settled)
        offsets[free] = (own[free] - own[anchor] + offsets[anchor]) % part.seconds
        settled |= street.signals
    return best.merged(Best(offsets, score(part, offsets), math.inf))
