"""From a network to a band model's plan: the common cycle, then the offsets."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.solve import SolvingWay, solve_bands
from sumo_busband.findings import Finding
from sumo_busband.network import NO_CHANGE, Network
from sumo_busband.options import Options
from sumo_busband.plan import BandModel, Method, Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.timing.common_cycle import banded_signals, can_run, cycles_between, on_common_cycle, usual_cycle


class BandStart(NamedTuple):
    network: Network
    method: Method


def band_start(network: Network, options: Options, budget: Budget) -> BandStart:
    """The network under M-2's quick solution, from which the search on person delay sets out."""
    check_solver(options)
    low, high = options.cycle_range or (0, math.inf)
    joined = on_common_cycle(network, min(max(usual_cycle(network), low), high), fixed_time=options.fixed_time)
    way = SolvingWay(options.method, options.solver)
    solution = solve_bands(joined, "m2", options.reliability, budget, prove=way.method == "milp", way=way)
    return BandStart(with_offsets(joined, solution.offsets), solution.method)


def check_solver(options: Options) -> None:
    """Raises InputError if the chosen solver cannot be used. HiGHS comes with the package."""
    if options.solver != "highs":
        from sumo_busband.bands.milp.solvers import try_solver  # heavy: Pyomo

        try_solver(options.solver)


def with_bands(network: Network, model: BandModel, reliability: float) -> tuple[Timings, float]:
    progression = evaluate_bands(network, model, reliability)
    return progression.timings(network), progression.objective


def plan_bands(network: Network, options: Options) -> Plan:
    check_solver(options)
    model, budget = options.band_model, Budget(options.time_limit)
    with budget.interruptible():
        existing, _ = with_bands(network, model, options.reliability)
        search = budget.less(budget.elapsed)
        joined = _best_cycle(network, model, options, search.share(0.5))
        solution = solve_bands(
            joined, model, options.reliability, search, way=SolvingWay(options.method, options.solver)
        )
        planned, objective = with_bands(with_offsets(joined, solution.offsets), model, options.reliability)
    status: Literal["optimal", "feasible"] = "optimal" if solution.proven else "feasible"
    plan = Plan(model, planned, existing, status, objective, solution.bound, budget.elapsed, (), budget.cut_short)
    plan = replace(plan, method=solution.method, found_by=solution.found_by, bound_by=solution.bound_by)
    if not plan.changed and not plan.cut_short:
        reason = (
            "no offsets give better bands than the existing ones"
            if banded_signals(network)
            else "no line passes two signals"
        )
        plan = replace(
            plan, findings=(Finding("note", NO_CHANGE, f"{reason}. The default model, auto, plans for delay."),)
        )
    return plan


def _best_cycle(network: Network, model: BandModel, options: Options, budget: Budget) -> Network:
    """The network on its common cycle. Within a range, that whose bands take the largest share of it.

    Those nearest to the usual one are tried first, for the sake of a time limit.
    """
    if options.cycle_range is None:
        return on_common_cycle(network, usual_cycle(network), fixed_time=options.fixed_time)
    signals = banded_signals(network)
    cycles = cycles_between(*options.cycle_range, (signal.cycle for signal in signals))
    joiners = {cycle: sum(can_run(signal, cycle) for signal in signals) for cycle in cycles}
    cycles = [cycle for cycle in cycles if joiners[cycle] == max(joiners.values())]
    scored, usual = [], usual_cycle(network)
    for cycle in sorted(cycles, key=lambda cycle: abs(math.log(cycle / usual))):
        joined = on_common_cycle(network, cycle, fixed_time=options.fixed_time)
        if len(cycles) == 1:
            return joined
        joined = with_offsets(joined, solve_bands(joined, model, options.reliability, budget, prove=False).offsets)
        progression = evaluate_bands(joined, model, options.reliability)
        scored.append(
            (
                -sum(band.breaks for band in progression.timings(joined).own_bands),
                progression.objective / cycle,
                -cycle,
                joined,
            )
        )
        if budget.spent():
            break
    return max(scored, key=lambda score: score[:3])[3]


def with_offsets(network: Network, offsets: Mapping[str, float]) -> Network:
    return network.with_signals(replace(network.signals[name], offset=offset) for name, offset in offsets.items())
