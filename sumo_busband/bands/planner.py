"""From a network to a band model's plan: the common cycle, then the offsets."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.solve import SolvingWay, solve_bands
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import BandModel, Method, Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.timing.common_cycle import banded_signals, can_run, cycles_between, on_common_cycle, usual_cycle

CYCLE_SHARE = 0.5
"""The share of the time in which the cycle is chosen, where the user gives a range."""


class BandStart(NamedTuple):
    network: Network
    method: Method


def band_start(network: Network, options: Options, budget: Budget) -> BandStart:
    """The network under M-2's quick solution, from which the search on person delay sets out."""
    cycle = usual_cycle(network)
    if options.cycle_range:
        shortest, longest = options.cycle_range
        cycle = min(max(cycle, shortest), longest)
    joined = on_common_cycle(network, cycle, fixed_time=options.fixed_time)
    way = SolvingWay(options.method, options.solver)
    solution = solve_bands(joined, "m2", options.reliability, budget, prove=way.method == "milp", way=way)
    return BandStart(with_offsets(joined, solution.offsets), solution.method)


def check_solver(options: Options) -> None:
    """Raises InputError if the chosen solver cannot be used. HiGHS comes with the package."""
    if options.solver != "highs":
        from sumo_busband.bands.milp.solvers import try_solver  # heavy: Pyomo

        try_solver(options.solver)


def with_bands(network: Network, model: BandModel, reliability: float) -> tuple[Timings, float]:
    """The network's timings with their bands, and the model's objective for them."""
    progression = evaluate_bands(network, model, reliability)
    return progression.timings(network), progression.objective


def plan_bands(network: Network, options: Options, budget: Budget) -> Plan:
    model = options.band_model
    with budget.interruptible():
        existing, _ = with_bands(network, model, options.reliability)
        search = budget.less(budget.elapsed)  # evaluating the plan will take as long as the existing timings did
        joined = _on_best_cycle(network, options, search.share(CYCLE_SHARE))
        way = SolvingWay(options.method, options.solver)
        solution = solve_bands(joined, model, options.reliability, search, way=way)
        planned, objective = with_bands(with_offsets(joined, solution.offsets), model, options.reliability)
    return Plan(
        model,
        planned,
        existing,
        status="optimal" if solution.proven else "feasible",
        objective=objective,
        bound=solution.bound,
        solve_seconds=budget.elapsed,
        cut_short=budget.cut_short,
        method=solution.method,
        found_by=solution.found_by,
        bound_by=solution.bound_by,
    )


def _on_best_cycle(network: Network, options: Options, budget: Budget) -> Network:
    """The network on its common cycle. Within a range, that with the fewest breaks and then the widest bands.

    Those nearest to the usual one are tried first, for the sake of a time limit.
    """
    usual = usual_cycle(network)
    cycles = [usual] if options.cycle_range is None else _most_widely_possible(network, *options.cycle_range)
    if len(cycles) == 1:
        return on_common_cycle(network, cycles[0], fixed_time=options.fixed_time)
    ranked = []
    for cycle in sorted(cycles, key=lambda cycle: abs(math.log(cycle / usual))):
        joined = on_common_cycle(network, cycle, fixed_time=options.fixed_time)
        solution = solve_bands(joined, options.band_model, options.reliability, budget, prove=False)
        timings, objective = with_bands(with_offsets(joined, solution.offsets), options.band_model, options.reliability)
        breaks = sum(band.breaks for band in timings.own_bands)
        share_of_cycle = objective / cycle
        ranked.append(((breaks, -share_of_cycle, cycle), timings.network))
        if budget.spent():
            break
    _, best = min(ranked, key=lambda entry: entry[0])
    return best


def _most_widely_possible(network: Network, shortest: int, longest: int) -> list[float]:
    """The cycles in this range that the most banded signals can run."""
    signals = banded_signals(network)
    cycles = cycles_between(shortest, longest, (signal.cycle for signal in signals))
    joiners = {cycle: sum(can_run(signal, cycle) for signal in signals) for cycle in cycles}
    return [cycle for cycle in cycles if joiners[cycle] == max(joiners.values())]


def with_offsets(network: Network, offsets: Mapping[str, float]) -> Network:
    return network.with_signals(replace(network.signals[name], offset=offset) for name, offset in offsets.items())
