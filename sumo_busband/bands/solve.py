"""The offsets that give the best bands: which method takes which part of a network, and for how long."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.corridor.chain import is_corridor, is_slow_to_sweep
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.margins import with_margins
from sumo_busband.bands.problem import Best, Part
from sumo_busband.bands.scoring import score, scored
from sumo_busband.bands.search import search
from sumo_busband.network import Network
from sumo_busband.options import MethodChoice
from sumo_busband.plan import BandModel, Method
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import imported


@dataclass(frozen=True)
class Effort:
    """The work that the neighbourhood search gets for a part: so much for each stop line, up to a limit."""

    per_stop_line: int
    most: float

    def work_for(self, part: Part) -> float:
        return min(self.most, self.per_stop_line * part.size)


FIRST = Effort(per_stop_line=5, most=math.inf)
"""For a first plan of every part, so that a time limit leaves none as it was."""
QUICK = Effort(per_stop_line=20, most=12_000)
"""For a network whose bands are only the start of another search."""
QUICK_CORRIDOR = Effort(per_stop_line=20, most=30_000)
"""The same for a corridor whose cycle is too long for the exact search."""
FULL = Effort(per_stop_line=150, most=30_000)
"""For a band model's own plan."""

NODE_WORK = {"auto": 1_500_000, "milp": 15_000_000}
"""By method. With no time limit HiGHS gets this many nodes, divided by the square of the number of stop lines."""
LONG_STREET = 8
"""Signals. From here on, solving street by street gives a network a better start than the search finds."""
LARGEST_MILP = 100
"""Stop lines. Beyond this HiGHS's first node alone takes longer than the search takes to find more."""
CLOSING_EVALUATIONS = 2
"""Time is kept back for the margins and for the caller's evaluation. Each takes about as long as the first one."""


class SolvingWay(NamedTuple):
    """Which parts the `solver` gets: all under `milp`, none under `search`, and under `auto` those that need it."""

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


class _SolvedPart(NamedTuple):
    part: Part
    best: Best
    milp_ran: bool

    @property
    def objective_bound(self) -> float:
        """The highest objective that a plan with as few breaks could have."""
        part, best = self.part, self.best
        penalties = part.breaks_in(best.score) * part.penalty
        return min(part.ceiling, max(best.bound, best.score) + penalties)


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
    existing = [_existing(part) for part in parts]
    budget = _keeping_back(CLOSING_EVALUATIONS * (budget.elapsed - started), budget)
    starts = [search(part, best, FIRST.work_for(part), budget) for part, best in zip(parts, existing, strict=True)]

    solved = []
    offsets: dict[str, float] = {}
    for index, (part, start) in enumerate(zip(parts, starts, strict=True)):
        size_left = sum(later.size for later in parts[index:])
        result = _solve_part(part, start, prove, way, budget.share(part.size / size_left))
        solved.append(result)
        offsets |= layout.named(result.best.offsets, part.movable)
    return Solution(
        offsets,
        bound=sum((each.objective_bound for each in solved), start=0.0),
        proven=all(each.part.proves(each.best) for each in solved),
        method=_method(any(each.milp_ran for each in solved)),
        found_by=_method(any(each.best.found_by == "milp" for each in solved)),
        bound_by=_method(any(each.best.bound_by == "milp" for each in solved)),
    )


def _method(is_milp: bool) -> Method:
    return "milp" if is_milp else "search"


def _keeping_back(seconds: float, budget: Budget) -> Budget:
    if budget.remaining <= seconds:
        return budget.share(fraction=0)
    return budget.share(1 - seconds / budget.remaining)


def _existing(part: Part) -> Best:
    """The existing offsets. Where no move could change a band, their score is also the bound."""
    existing = score(part, part.existing)
    fewest_to_move = 2 if part.floating else 1
    bound = part.ceiling if len(part.movable) >= fewest_to_move else existing
    return Best(part.existing, existing, bound)


def _solve_part(part: Part, best: Best, prove: bool, way: SolvingWay, budget: Budget) -> _SolvedPart:
    """The search, then the MILP if it is asked for or could add a proof, and then the margins."""
    milp_asked_for = way.method == "milp"
    milp_could_prove = way.method == "auto" and prove and part.size <= LARGEST_MILP and not is_corridor(part)

    if not part.proves(best):
        if is_corridor(part):
            best = _search_corridor(part, best, prove, budget)
        else:
            best = _search_network(part, best, prove, budget, milp_follows=milp_asked_for or milp_could_prove)

    milp_ran = False
    if milp_asked_for or (milp_could_prove and not part.proves(best)):
        result = _run_milp(part, best, way, budget)
        if result is not None:
            best = result
            milp_ran = True

    if not np.array_equal(best.offsets, part.existing):
        centred = with_margins(part, best.offsets)
        best = replace(best, offsets=centred, score=score(part, centred))
    return _SolvedPart(part, best, milp_ran)


def _search_corridor(part: Part, best: Best, prove: bool, budget: Budget) -> Best:
    """The exact search. Where that is slow, the neighbourhood search goes first, and only a time limit allows more."""
    if is_slow_to_sweep(part):
        effort = FULL if prove else QUICK_CORRIDOR
        best = search(part, best, effort.work_for(part), budget)
        if not prove or budget.remaining == math.inf:
            return best
    if not imported("sumo_busband.bands.corridor.sweeps", budget):
        return best
    from sumo_busband.bands.corridor.sweeps import solve_corridor  # heavy: Numba

    return solve_corridor(part, best, prove, budget)


def _search_network(part: Part, best: Best, prove: bool, budget: Budget, *, milp_follows: bool) -> Best:
    """The neighbourhood search. Under a time limit it takes all the time, unless the MILP follows."""
    if not prove:
        return search(part, best, QUICK.work_for(part), budget)
    if max(len(street.signals) for street in part.streets) >= LONG_STREET:
        best = _street_by_street(part, best, budget.share(fraction=0.5))
    if budget.remaining < math.inf and not milp_follows:
        return search(part, best, work=math.inf, budget=budget)
    if part.size > LARGEST_MILP:
        budget = budget.share(fraction=0.5)
    return search(part, best, FULL.work_for(part), budget)


def _run_milp(part: Part, start: Best, way: SolvingWay, budget: Budget) -> Best | None:
    """None if no time is left for it. Where the MILP is asked for, the search's own proof does not count."""
    if not imported("sumo_busband.bands.milp.whole", budget):
        return None
    from sumo_busband.bands.milp.whole import solve_milp  # heavy: Pyomo

    nodes = None
    if budget.remaining == math.inf:
        nodes = max(1, NODE_WORK[way.method] // part.size**2)
    found = solve_milp(part, start, budget, way.solver, nodes)
    if way.method == "milp":
        start = replace(start, bound=part.ceiling + part.tolerance)
    return start.merged(found)


def _street_by_street(part: Part, best: Best, budget: Budget) -> Best:
    """Each street solved alone as a corridor, the most valuable first, and shifted to meet the offsets set so far."""
    offsets = best.offsets.copy()
    settled = set(part.locked)
    for street in sorted(part.streets, key=lambda street: -street.ceiling):
        alone = part.street_alone(street)
        free = sorted(street.signals - settled)
        if len(free) < 2 or not is_corridor(alone):
            continue
        own = _search_corridor(alone, _existing(alone), prove=False, budget=budget).offsets
        anchor = min(street.signals & settled, default=free[0])
        offsets[free] = (own[free] - own[anchor] + offsets[anchor]) % part.seconds
        settled |= street.signals
    return best.merged(scored(part, offsets))
