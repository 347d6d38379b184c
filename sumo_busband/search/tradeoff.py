"""Under --max-car-loss: plans from the kindest to cars to the best for buses, and the one that the cap allows."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from sumo_busband.flow.kernel import BUS_PREFERENCE
from sumo_busband.plan import Plan
from sumo_busband.runtime.budget import Budget
from sumo_busband.timing.changes import NOTICEABLE

USUAL_EMPHASIS = 1 + BUS_PREFERENCE
"""What a bus passenger's second counts in the usual search, in seconds of anyone else."""


FOR_CARS = {"timed for all persons alike": 1.0, "timed to favour cars": 0.25}
FOR_BUSES = {"timed to favour buses": 6.0, "timed for buses above all": 20.0}
"""By the name of its plan, each emphasis that is tried beside the usual one."""
BISECTIONS = 3
"""So many more plans lie between the best that keeps the cap and the nearest that is better for buses."""


class Searches(Protocol):
    def weighted(self, budget: Budget, emphasis: float) -> Plan:
        """The plan in which a bus passenger's second counts so many times."""

    def eased(self, budget: Budget, start: Plan, bus_delay: float, emphasis: float) -> Plan:
        """The `start`, searched again under a lower `emphasis`, for as far as its bus delay stays under this."""


def along_the_tradeoff(
    usual: Plan, unchanged: Plan | None, searches: Searches, cap: float, bolder: bool, budget: Budget
) -> dict[str, Plan]:
    """By name, with the favourite first: of those predicted to keep the `cap`, the one with the least bus delay.

    `unchanged` has the existing timings, unless the options rule them out. Without `bolder`, no plan favours buses
    more than the `usual` one.
    """
    plans = {"timed as usual": usual}
    for name, emphasis in (FOR_CARS | FOR_BUSES if bolder else FOR_CARS).items():
        if not budget.spent():
            plans[name] = searches.weighted(budget, emphasis)
    if unchanged:
        plans["existing timings"] = unchanged
    for number, plan in enumerate(_near_the_cap(usual, list(plans.values()), searches, cap, budget), start=1):
        plans[f"timed near the cap, {number}"] = plan
    return dict(sorted(plans.items(), key=lambda item: _rank(item[1], cap)))


def _near_the_cap(usual: Plan, plans: Sequence[Plan], searches: Searches, cap: float, budget: Budget) -> Iterator[Plan]:
    """A bisection on bus delay, since an emphasis may leap from one end of the trade-off to the other."""
    best = min(plans, key=lambda plan: _rank(plan, cap))
    bolder = [plan for plan in plans if _bus_delay(plan) < _bus_delay(best)]
    if not bolder or not _keeps(best, cap):
        return
    start = max(bolder, key=_bus_delay)
    too_low = _bus_delay(start)
    high_enough = _bus_delay(best)
    for _ in range(BISECTIONS):
        if high_enough - too_low < NOTICEABLE or budget.spent():
            return
        aim = (too_low + high_enough) / 2
        emphasis = USUAL_EMPHASIS if aim < _bus_delay(usual) else min(FOR_CARS.values())
        plan = searches.eased(budget, start, aim, emphasis)
        yield plan
        if _keeps(plan, cap):
            high_enough = min(aim, _bus_delay(plan))
        else:
            too_low = aim


def _bus_delay(plan: Plan) -> float:
    assert plan.planned.prediction
    return plan.planned.prediction.bus_delay


def _keeps(plan: Plan, cap: float) -> bool:
    """And is predicted to cost people as a whole nothing."""
    before = plan.existing.prediction
    after = plan.planned.prediction
    assert before and after
    return after.car_delay <= (1 + cap) * before.car_delay and after.person_delay <= before.person_delay


def _rank(plan: Plan, cap: float) -> tuple[int, float]:
    """Those that keep the cap by their bus delay, and after them the others by their car delay."""
    assert plan.planned.prediction
    if _keeps(plan, cap):
        return 0, plan.planned.prediction.bus_delay
    return 1, plan.planned.prediction.car_delay
