"""The times of day: a part of the scenario for each period, and one plan that SUMO switches between theirs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.bands.timings import restated
from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.options import Options
from sumo_busband.plan import Period, Plan
from sumo_busband.planning.draft import Draft, Repair
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import Progress
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.check_lights import check_plan
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.timing.transitions import LATEST, MOST_CYCLES, day_plan
from sumo_busband.wording import planning as say
from sumo_busband.wording.rules import plan_yields_to_schedule
from sumo_busband.wording.words import period_name

SHORTEST_PERIOD = 600.0
"""Seconds. A shorter period would be over soon after its signals had got into step."""
SECONDS_PER_DAY = 86400


class Span(NamedTuple):
    begin: float
    end: float


class Part(NamedTuple):
    """What one plan is made for. Its `progress` names the period."""

    scenario: Scenario
    progress: Progress


class Day:
    """A scenario, cut at the `times` into the periods that have traffic. With no times it is one part, and stays whole.

    It also checks the lights: of each period alone, and then through the changes of plan.
    """

    def __init__(
        self, scenario: Scenario, times: Sequence[float], options: Options, progress: Progress, budget: Budget
    ) -> None:
        self._budget = budget
        self._scenario = scenario
        self._times = times
        self._options = options
        self._progress = progress
        self._spans = _spans_with_traffic(scenario, times) if times else []
        self.parts = [self._part(span) for span in self._spans] or [Part(scenario, progress)]
        self.unschedulable = _unschedulable(scenario, times) if times else _without_time(scenario)
        """The signals that no plan can take over at the times that are asked for."""
        self._streets = [pack_streets(part.scenario.setup) for part in self.parts]
        self._passed: list[list[Mapping[str, Signal]]] = []

    def _part(self, span: Span) -> Part:
        def progress(stage: str, done: float, total: float) -> None:
            self._progress(f"{period_name(*span)}: {stage}", done, total)

        network = self._scenario.network
        return Part(self._scenario.between(max(span.begin, network.begin), min(span.end, network.end)), progress)

    def aligned(self, drafts: Sequence[Draft]) -> list[Draft]:
        """A signal that runs free in some period runs that program all day, since it cannot be switched.

        Where several periods have such a program, the busiest one's goes first.
        """
        plans = [draft.plan for draft in drafts]
        free: dict[str, Signal] = {}
        for plan in (*plans, _busiest(plans)):
            free |= {signal.id: signal for signal in plan.signals.values() if signal.runs_free and not signal.locked}
        aligned = []
        for draft in drafts:
            differing = [signal for signal in free.values() if signal != draft.plan.signals[signal.id]]
            if differing:
                draft = replace(draft, plan=restated(draft.plan, self._options, differing))
            aligned.append(draft)
        return aligned

    def faults(self, plans: Sequence[Plan]) -> dict[str, str]:
        """Plans that have passed are not run again."""
        programs = [plan.signals for plan in plans]
        if programs in self._passed:
            return {}
        was_interrupted = self._budget.interrupted
        faults = self._faults(plans)
        if self._budget.interrupted and not was_interrupted:
            faults = self._faults(plans)  # Ctrl-C also reaches SUMO, which then ends early
        if not faults:
            self._passed.append(programs)
        return faults

    def _faults(self, plans: Sequence[Plan]) -> dict[str, str]:
        faults = self._faults_within_periods(plans)
        if self._spans and not faults:
            return self._faults_between_periods(plans)
        return faults

    def _faults_within_periods(self, plans: Sequence[Plan]) -> dict[str, str]:
        faults: dict[str, str] = {}
        for part, streets, plan in zip(self.parts, self._streets, plans, strict=True):
            part.progress("Checking the lights in SUMO", 0, 0)
            faults |= check_plan(streets, plan)
        return {name: f"SUMO does not run it as planned: {fault}" for name, fault in faults.items()}

    def _faults_between_periods(self, plans: Sequence[Plan]) -> dict[str, str]:
        self._progress("Checking the changes of plan in SUMO", 0, 0)
        plan = plan_of_periods(self._spans, plans)
        faults = without_a_transition(plan, self._scenario.begin)
        if not faults:
            faults = check_plan(pack_streets(self._scenario.setup), plan)
        return {name: f"it cannot change plans by the time of day: {fault}" for name, fault in faults.items()}

    def joined(self, plans: Sequence[Plan], repairs: Sequence[Repair]) -> Plan:
        """One plan of the periods' finished ones, with the findings that concern the whole day."""
        if not self._spans:
            (plan,) = plans
            if switched := tuple(signal.id for signal in plan.changed if signal.switched):
                return replace(plan, findings=(*plan.findings, plan_yields_to_schedule(switched, MOST_CYCLES)))
            return plan
        plan = plan_of_periods(self._spans, plans)
        asked = len(self._times) - 1
        findings: list[Finding] = [say.periods_planned(len(plans), cycles=MOST_CYCLES)]
        if asked > len(plans):
            findings.append(say.periods_without_traffic(empty=asked - len(plans), periods=asked))
        if unfinished := [each for each in plan.periods if each.plan.cut_short == "interrupt"]:
            findings.append(say.periods_interrupted(tuple(period_name(each.begin, each.end) for each in unfinished)))
            plan = replace(plan, cut_short="interrupt")
        reasons: dict[str, str] = {}
        for repair in (*self.unschedulable, *repairs):
            if repair.remedy == "left alone":
                reasons.setdefault(repair.signal, repair.reason)
        findings += [say.left_as_it_is_all_day(name, reason) for name, reason in reasons.items()]
        return replace(plan, findings=(*findings, *plan.findings))


def plan_of_periods(spans: Sequence[Span], plans: Sequence[Plan]) -> Plan:
    periods = tuple(Period(span.begin, span.end, plan) for span, plan in zip(spans, plans, strict=True))
    return replace(_busiest(plans), periods=periods)


def _spans_with_traffic(scenario: Scenario, times: Sequence[float]) -> list[Span]:
    network = scenario.network
    origin = scenario.config or scenario.net_file
    if "load-state" in scenario.options:
        raise InputError(f"{origin}: starts from a saved state, which holds one moment; leave out it or --periods")
    spans = [Span(begin, end) for begin, end in pairwise(times)]
    if times[-1] >= LATEST or any(span.end - span.begin < SHORTEST_PERIOD for span in spans):
        days = LATEST / SECONDS_PER_DAY
        raise InputError(
            f"periods: each must last {SHORTEST_PERIOD:g} s or more, and all must end within {days:g} days"
        )
    with_traffic = [span for span in spans if max(span.begin, network.begin) < min(span.end, network.end)]
    if not with_traffic:
        traffic = period_name(network.begin, network.end)
        asked = period_name(times[0], times[-1])
        raise InputError(f"{origin}: its traffic runs {traffic}, outside the periods ({asked}); mend --periods")
    return with_traffic


def _unschedulable(scenario: Scenario, times: Sequence[float]) -> list[Repair]:
    covers_the_run = times[0] <= scenario.begin and times[-1] >= scenario.network.end
    unlocked = (signal for signal in scenario.network.signals.values() if not signal.locked)
    reasons = {signal.id: _why_unschedulable(signal, covers_the_run) for signal in unlocked}
    return [Repair(name, "left alone", reason) for name, reason in reasons.items() if reason]


def _without_time(scenario: Scenario) -> list[Repair]:
    """The signals that the scenario switches too often for a plan to get into step, run a cycle and lead back."""
    repairs = []
    for signal in scenario.network.signals.values():
        if signal.switched and signal.can_be_joined and not signal.locked:
            source = ProgramSource.parse(signal.source)
            in_step = (
                start if start == source.begin else start + MOST_CYCLES * signal.cycle for start, _ in source.spells
            )
            if all(stop - start < signal.cycle for start, (_, stop) in zip(in_step, source.spells, strict=True)):
                reason = "a WAUT of the scenario switches it too soon for a plan to take over and lead back"
                repairs.append(Repair(signal.id, "left alone", f"{reason} (take that out to plan it anew)"))
    return repairs


def _why_unschedulable(signal: Signal, covers_the_run: bool) -> str | None:
    if signal.switched or ProgramSource.parse(signal.source).placed:
        return "a WAUT of the scenario switches it already (take that out to plan it by periods)"
    if not signal.can_change_program:
        return "it is a NEMA controller, whose rings stand at no known place when a WAUT switches"
    if signal.rules:
        return "it has switching rules, which buses move at any time"
    if signal.runs_free and not covers_the_run:
        return "it runs free, so SUMO cannot switch it at a known phase (let the periods cover the whole run)"
    return None


def _busiest(plans: Sequence[Plan]) -> Plan:
    def people(plan: Plan) -> float:
        network = plan.existing.network
        return network.car_flow * network.car_load + network.bus_flow * network.bus_load

    return max(plans, key=people)


def without_a_transition(plan: Plan, begin: float) -> dict[str, str]:
    faults = {}
    for name, existing in plan.existing.network.signals.items():
        programs = [(period.begin, period.end, period.plan.signals[name]) for period in plan.periods]
        if day_plan(existing, programs, begin) is None:
            faults[name] = f"its green limits allow no transition within {MOST_CYCLES} cycles"
    return faults
