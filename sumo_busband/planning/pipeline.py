"""From a Scenario to a checked Plan: plan, decide in SUMO, check, and plan again."""

import math
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING, Any

from sumo_busband.bands.planner import check_solver
from sumo_busband.bands.timings import predicted, restated
from sumo_busband.errors import InputError, nearest
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Conditions, Execution, ModelExport, Options, Refining, Schedule
from sumo_busband.plan import Plan
from sumo_busband.planning.model_file import check_model_path, model_file
from sumo_busband.planning.optimize import passive_plans, with_band_payoff
from sumo_busband.planning.periods import plan_periods
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.runtime.progress import Progress, silent
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.calibrate import calibrate
from sumo_busband.simulation.check_lights import Faults, check_plan
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.timing.changes import unmet_options
from sumo_busband.timing.cycles import as_fixed_time

if TYPE_CHECKING:
    from sumo_busband.planning.refinement.decide import Trial

REPLANS = 2
FAILED = "SUMO does not run it as planned"
PLANNING_OPTIONS = frozenset(
    name for each in (Options, Schedule, ModelExport, Refining, Execution) for name in each.declared()
)


def make_plan(scenario: Scenario, *, progress: Progress = silent, **options: Any) -> Plan:
    """Plan a scenario as the command line does, and check in SUMO that the lights show the plan.

    `options` are those of `optimize`, and `periods`, `write_model`, `calibrate`, `refine`, `refine_runs`, `jobs`,
    `scheduler`, `engine` and `patience`. `progress` is told each stage, and how much of how much of it is done.
    """
    if unknown := sorted(options.keys() - PLANNING_OPTIONS):
        raise InputError(f"there is no option '{unknown[0]}'; {nearest(unknown[0], PLANNING_OPTIONS)}")
    chosen, refining, times = Options.among(options), Refining.among(options), Schedule.among(options).periods
    if refining.refine_runs and not refining.refine:
        raise InputError("--refine-runs bounds the search of --refine; add --refine S")
    check_solver(chosen)
    if model_path := ModelExport.among(options).write_model:
        check_model_path(model_path)
        check_writable(model_path, scenario.network.sources)
        plan = make_plan(scenario, progress=progress, **{**options, "write_model": None})
        write_file(model_path, model_file(plan, chosen, model_path))
        return plan
    if not times:
        return _Planner(scenario, options, progress).plan()
    shared = {**options, "refine": refining.refine and refining.refine / (len(times) - 1)}
    return plan_periods(scenario, times, chosen, progress, lambda part, tell: _Planner(part, shared, tell).plan())


class _Planner:
    """Plans one period."""

    def __init__(self, scenario: Scenario, options: Mapping[str, Any], progress: Progress) -> None:
        self._scenario, self._progress, self._keep_cycles = scenario, progress, bool(options.get("periods"))
        self._options, self._refining = Options.among(options), Refining.among(options)
        self._where = Execution.among(options)
        self._passive = self._options.passive
        self._streets, self._open = pack_streets(scenario.setup), ExitStack()

    def plan(self) -> Plan:
        has_rules, seconds = self._options != self._passive, self._refining.refine or 0.0
        with self._open:
            budget = Budget(seconds)
            if seconds:
                plan = self._checked(self._refined(seconds, has_rules), None)
            else:
                if self._refining.calibrate:
                    self._progress("Calibrating in SUMO", 0, 0)
                    conditions = Conditions.among(vars(self._options) | vars(self._where))
                    self._scenario = calibrate(self._scenario, conditions=conditions)
                plan = self._checked(self._planned(self._scenario.network), self._planned)
            if has_rules and plan.cut_short != "interrupt":
                plan = self._with_rules(predicted(plan), budget.remaining)
        unmet = unmet_options(plan.existing.network, self._options.cycle_range, self._options.fixed_time)
        plan = replace(plan, findings=(*plan.findings, *unmet))
        return predicted(plan) if has_rules else with_band_payoff(plan, self._options)

    @cached_property
    def _trial(self) -> "Trial":
        from sumo_busband.planning.refinement.decide import open_trial  # heavy: Numba

        runs = count(1)
        self._progress("Deciding in SUMO", 0, 0)
        report = lambda: self._progress(f"Deciding in SUMO (run {next(runs)})", 0, 0)  # noqa: E731
        return self._open.enter_context(open_trial(self._scenario, self._options, self._where, report))

    def _refined(self, seconds: float, has_rules: bool) -> Plan:
        from sumo_busband.planning.refinement.refine import TUNING_SHARE, refine  # heavy: Numba

        options = {**vars(self._where), **vars(self._passive), "refine_runs": self._refining.refine_runs}
        seconds *= 1 - TUNING_SHARE * has_rules
        return refine(self._scenario, seconds, progress=partial(self._progress, "Refining in SUMO"), **options)

    def _planned(self, network: Network) -> Plan:
        """Under --retime, SUMO chooses wherever the flow model may be wrong."""
        options = self._passive
        plans = passive_plans(options.applied_to(network), options, self._progress, rivals=not options.time_limit)
        if len(plans) == 1 or plans[0].cut_short:
            return plans[0]
        from sumo_busband.planning.refinement.decide import best_plan  # heavy: Numba

        return best_plan(self._trial, plans)

    def _with_rules(self, passive: Plan, seconds: float) -> Plan:
        from sumo_busband.planning.refinement.decide import with_priority  # heavy: Numba

        runs = self._refining.refine_runs or math.inf
        plan = with_priority(
            self._trial, passive, self._options, keep_cycles=self._keep_cycles, seconds=seconds, runs=runs
        )
        warnings = list[Finding]()
        while plan.signals != passive.signals and (faults := self._faults(plan)):
            failed = [name for name in faults if plan.signals[name] != passive.signals[name]] or list(plan.signals)
            plan = restated(plan, self._options, [passive.signals[name] for name in failed])
            plan = replace(
                plan, findings=tuple(f for f in plan.findings if f.kind != "priority" or f.subject not in failed)
            )
            warnings += [
                Finding("warning", name, f"Signal '{name}' gets no switching rules: {FAILED}, as {fault}.")
                for name, fault in faults.items()
            ]
        return replace(plan, checked=True, findings=tuple(dict.fromkeys((*plan.findings, *warnings))))

    def _faults(self, plan: Plan) -> Faults:
        self._progress("Checking the lights in SUMO", 0, 0)
        return check_plan(self._streets, plan)

    def _checked(self, plan: Plan, replan: Callable[[Network], Plan] | None) -> Plan:
        """A signal that fails is put on fixed time, if it adapts. Failing that it is left as it is.

        The rest is then planned again, unless the search was cut short. Every round settles a signal, so they end.
        """
        replans, mended = 0, Faults()
        while faults := self._faults(plan):
            if adaptive := [
                s for s in plan.changed if s.id in faults and s.adapts_within_cycle and not (s.rules or s.rings)
            ]:
                mended |= {signal.id: faults[signal.id] for signal in adaptive}
                plan = restated(plan, self._passive, planned=map(as_fixed_time, adaptive))
                continue
            left = [_left_alone(plan, name, fault) for name, fault in faults.items()]
            if replan and replans < REPLANS and not plan.cut_short:
                plan, replans = replan(plan.existing.network.with_signals(left)), replans + 1
            else:
                plan = restated(plan, self._passive, planned=left, existing=left)
        warnings = [
            (signal, f"is put on fixed time, since {FAILED} while it adapts: {mended[signal.id]}")
            for signal in plan.changed
            if signal.id in mended and signal.is_fixed_time
        ]
        warnings += [(s, f"is left as it is: {s.locked}") for s in plan.signals.values() if FAILED in (s.locked or "")]
        findings = (Finding("warning", signal.id, f"Signal '{signal.id}' {what}.") for signal, what in warnings)
        return replace(plan, checked=True, findings=(*plan.findings, *findings))


def _left_alone(plan: Plan, name: str, fault: str) -> Signal:
    """The existing signal, locked. One that does not even show its own greens counts as running free."""
    existing = plan.existing.network.signals[name]
    control = "actuated" if plan.signals[name] == existing else existing.control
    return replace(existing, control=control, locked=existing.locked or f"{FAILED}: {fault}")
