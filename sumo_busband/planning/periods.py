"""A plan for each time of day, joined into one that SUMO switches between."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sumo_busband.bands.timings import restated
from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import SCHEDULE
from sumo_busband.options import Options
from sumo_busband.plan import Period, Plan
from sumo_busband.runtime.progress import Progress
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.check_lights import check_plan
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.timing.transitions import LATEST, MOST_CYCLES, day_plan
from sumo_busband.wording.words import count, period_name

SHORTEST_PERIOD = 600.0

Reasons = dict[str, str]
"""By signal, why it must stay as it is."""


def plan_periods(
    scenario: Scenario,
    times: Sequence[float],
    options: Options,
    progress: Progress,
    plan_one: Callable[[Scenario, Progress], Plan],
) -> Plan:
    """A signal that cannot get lawfully from one period to the next is left as it is, and the rest planned again."""
    spans, left = _spans(scenario, times), dict(_unschedulable(scenario, times))
    parts = [scenario.between(*within) for _, within in spans]

    def planned() -> list[Period]:
        periods = []
        for (span, _), part in zip(spans, parts, strict=True):
            part = replace(part, network=part.network.with_signals(_locked(scenario, left)))
            plan = plan_one(part, lambda stage, *done: progress(f"{period_name(*span)}: {stage}", *done))  # noqa: B023
            if plan.cut_short == "interrupt":
                raise KeyboardInterrupt
            periods.append(Period(*span, plan))
        return _free_signals_alike(periods, options)

    periods, streets, replanned = planned(), pack_streets(scenario.setup), False
    while True:
        plan = replace(_busiest(periods), periods=tuple(periods))
        progress("Checking the changes of plan in SUMO", 0, 0)
        if not (faults := _without_a_way(plan, scenario.begin) or check_plan(streets, plan)):
            break
        left |= {name: f"it cannot change plans by the time of day: {fault}" for name, fault in faults.items()}
        if not replanned:
            periods, replanned = planned(), True
            continue
        same = [
            replace(each, control="actuated") if plan.signals[each.id].locked else each
            for each in _locked(scenario, left)
            if each.id in faults
        ]
        periods = [replace(period, plan=restated(period.plan, options, same, same)) for period in periods]
    findings = (Finding("warning", SCHEDULE, message) for message in _remarks(periods, len(times) - 1, left))
    return replace(plan, findings=(*findings, *plan.findings), checked=True)


def _spans(scenario: Scenario, times: Sequence[float]) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    """Each period that has traffic, and the part of it that does."""
    network, origin = scenario.network, scenario.config or scenario.net_file
    if "load-state" in scenario.options:
        raise InputError(f"{origin}: starts from a saved state, which holds one moment; leave out it or --periods")
    if times[-1] >= LATEST or any(end - begin < SHORTEST_PERIOD for begin, end in pairwise(times)):
        raise InputError(
            f"periods: each must last {SHORTEST_PERIOD:g} s or more, and all must end within {LATEST / 86400:g} days"
        )
    spans = [((begin, end), (max(begin, network.begin), min(end, network.end))) for begin, end in pairwise(times)]
    if not (spans := [(span, within) for span, within in spans if within[0] < within[1]]):
        traffic, asked = period_name(network.begin, network.end), period_name(times[0], times[-1])
        raise InputError(f"{origin}: its traffic runs {traffic}, outside the periods ({asked}); mend --periods")
    return spans


def _unschedulable(scenario: Scenario, times: Sequence[float]) -> Iterator[tuple[str, str]]:
    covered = times[0] <= scenario.begin and times[-1] >= scenario.network.end
    for signal in (signal for signal in scenario.network.signals.values() if not signal.locked):
        source = ProgramSource.parse(signal.source)
        if source.placed or [start for start, _ in source.spells] != [source.begin] or source.spells[0][1] < LATEST:
            yield signal.id, "a WAUT of the scenario switches it already (take that out to plan it by periods)"
        elif not signal.can_change_program:
            yield signal.id, "it is a NEMA controller, whose rings stand at no known place when a WAUT switches"
        elif signal.rules:
            yield signal.id, "it has switching rules, which buses move at any time"
        elif signal.runs_free and not covered:
            yield (
                signal.id,
                "it runs free, so SUMO cannot switch it at a known phase (let the periods cover the whole run)",
            )


def _locked(scenario: Scenario, reasons: Reasons) -> list[Signal]:
    return [replace(scenario.network.signals[name], locked=reason) for name, reason in reasons.items()]


def _busiest(periods: Sequence[Period]) -> Plan:
    def people(plan: Plan) -> float:
        network = plan.existing.network
        return network.car_flow * network.car_load + network.bus_flow * network.bus_load

    return max((period.plan for period in periods), key=people)


def _free_signals_alike(periods: Sequence[Period], options: Options) -> list[Period]:
    """A signal that runs free in some period runs that program all day, since it cannot be switched."""
    plans = (*(period.plan for period in periods), _busiest(periods))
    free = {s.id: s for plan in plans for s in plan.signals.values() if s.runs_free and not s.locked}
    differing = ([s for s in free.values() if s != period.plan.signals[s.id]] for period in periods)
    return [
        replace(period, plan=restated(period.plan, options, signals)) if signals else period
        for period, signals in zip(periods, differing, strict=True)
    ]


def _without_a_way(plan: Plan, begin: float) -> Reasons:
    return {
        name: f"its green limits allow no transition within {MOST_CYCLES} cycles"
        for name, existing in plan.existing.network.signals.items()
        if day_plan(existing, [(each.begin, each.end, each.plan.signals[name]) for each in plan.periods], begin) is None
    }


def _remarks(periods: Sequence[Period], asked: int, left: Reasons) -> Iterator[str]:
    yield (
        f"Plans for {count(len(periods), 'period')}, switched by a WAUT and in step within {MOST_CYCLES} cycles. "
        "Outside them the existing programs run."
    )
    if asked > len(periods):
        yield f"The scenario has no traffic in {asked - len(periods)} of the {asked} periods, so those get no plan."
    yield from (f"Signal '{name}' is left as it is all day: {reason}." for name, reason in left.items())
