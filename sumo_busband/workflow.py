"""From a Scenario to a checked Plan: plan, decide in SUMO, check, and plan again."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from sumo_busband.errors import InputError, nearest
from sumo_busband.export.check import Faults, check_plan
from sumo_busband.network import Finding, Network
from sumo_busband.options import Conditions, Execution, Options, Refining
from sumo_busband.plan import Plan
from sumo_busband.planning import optimize, predicted, restated
from sumo_busband.runtime.progress import Progress, silent
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.calibrate import calibrate
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.timing.cycles import as_fixed_time

REPLANS = 2
FAILED = "SUMO does not run it as planned"
PLANNING_OPTIONS = frozenset(Options.declared() | Refining.declared() | Execution.declared())


def make_plan(scenario: Scenario, *, progress: Progress = silent, **options: Any) -> Plan:
    """Plan a scenario as the command line does, and check in SUMO that the lights show the plan.

    `options` are those of `optimize`, and `calibrate`, `refine`, `refine_runs`, `jobs`, `scheduler`, `engine` and
    `patience`. `progress` is told each stage, and how much of how much of it is done.
    """
    if unknown := sorted(options.keys() - PLANNING_OPTIONS):
        raise InputError(f"there is no option '{unknown[0]}'; {nearest(unknown[0], PLANNING_OPTIONS)}")
    chosen, refining, where = Options.among(options), Refining.among(options), Execution.among(options)
    if refining.refine:
        from sumo_busband.refinement.refine import refine  # heavy: Numba

        report = partial(progress, "Refining in SUMO")
        plan = refine(
            scenario, refining.refine, refine_runs=refining.refine_runs, progress=report, **vars(where), **vars(chosen)
        )
        return _checked(scenario, plan, chosen, None, progress)
    if refining.refine_runs:
        raise InputError("--refine-runs bounds the search of --refine; add --refine S")
    if refining.calibrate:
        progress("Calibrating in SUMO", 0, 0)
        scenario = calibrate(scenario, conditions=Conditions.among(options))

    def plan_for(network: Network) -> Plan:
        progress("Planning (Ctrl-C keeps the best plan so far)", 0, 0)
        return optimize(network, **vars(chosen))

    return predicted(_checked(scenario, plan_for(scenario.network), chosen, plan_for, progress))


def _checked(
    scenario: Scenario, plan: Plan, options: Options, replan: Callable[[Network], Plan] | None, progress: Progress
) -> Plan:
    """A signal that fails is put on fixed time, if it adapts. Failing that it is left as it is.

    The rest is then planned again, unless the search was cut short. Every round settles a signal, so they end.
    """
    streets, replans = pack_streets(scenario.setup), 0
    mended: Faults = {}
    while True:
        progress("Checking the lights in SUMO", 0, 0)
        if not (faults := check_plan(streets, plan)):
            break
        adaptive = [s for s in plan.changed if s.id in faults and s.control == "coordinated"]
        if adaptive:
            mended |= {signal.id: faults[signal.id] for signal in adaptive}
            plan = restated(plan, options, planned=map(as_fixed_time, adaptive))
            continue
        left = [_left_alone(plan, name, fault) for name, fault in faults.items()]
        if replan and replans < REPLANS and not plan.cut_short:
            plan, replans = replan(plan.existing.network.with_signals(left)), replans + 1
        else:
            plan = restated(plan, options, planned=left, existing=left)
    notes = (
        Finding(
            "warning",
            signal.id,
            f"Signal '{signal.id}' is put on fixed time, since SUMO cannot hold it to the plan "
            f"while it adapts: {mended[signal.id]}.",
        )
        for signal in plan.changed
        if signal.id in mended and signal.control == "fixed"
    )
    failed = (s for s in plan.signals.values() if s.locked and s.locked.startswith(FAILED))
    return replace(
        plan,
        checked=True,
        findings=(
            *plan.findings,
            *notes,
            *(Finding("warning", s.id, f"Signal '{s.id}' is left as it is: {s.locked}.") for s in failed),
        ),
    )


def _left_alone(plan: Plan, name: str, fault: str) -> Signal:
    """The existing signal, locked. One that does not even show its own greens counts as running free."""
    existing = plan.existing.network.signals[name]
    control = "actuated" if plan.signals[name] == existing else existing.control
    return replace(existing, control=control, locked=existing.locked or f"{FAILED}: {fault}")
