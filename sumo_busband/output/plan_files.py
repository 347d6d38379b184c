"""Plans that come as files, whoever made them, with the bands and predicted delay that a report shows of them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sumo_busband.bands.timings import assess
from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation
from sumo_busband.findings import Finding
from sumo_busband.network import NOT_SELECTED, Network
from sumo_busband.options import Banding, Focus
from sumo_busband.plan import Plan, Timings
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.timing.changes import describe_changes

PlanFiles = Sequence[Path]
"""The additional files that together hold one plan."""


def plan_from_files(scenario: Scenario, files: PlanFiles, focus: Focus) -> Plan:
    """The timings of these files beside the existing ones. With no files, both sides are the existing timings."""
    if not scenario.network.signals:
        raise InputError(f"{scenario.net_file}: has no signal whose timings could be drawn")
    existing = focus.applied_to(scenario.network)
    if files:
        planned = _in_selection(apply_plan(scenario, files), existing)
        before = assess(existing, focus)
        after = assess(planned, focus)
    else:
        before = after = assess(existing, focus)
    plan = Plan(focus.model, after, before, status="feasible", objective=0.0, bound=None, solve_seconds=0.0)
    return replace(plan, findings=(*_changes(plan), *after.findings))


def _in_selection(read: Network, existing: Network) -> Network:
    """The `existing` network with the timings that were `read`, and still with its own selection of signals."""
    outside = {signal.id for signal in existing.signals.values() if signal.locked == NOT_SELECTED}
    signals = []
    for signal in read.signals.values():
        signals.append(replace(signal, locked=NOT_SELECTED) if signal.id in outside else signal)
    return existing.with_signals(signals)


def _changes(plan: Plan) -> list[Finding]:
    """What the plan changes, if its programs can be compared with the existing ones phase by phase.

    Its maker is unknown, so nothing is said of a band model, nor of why a signal was left alone.
    """
    existing = plan.existing.network.signals
    is_comparable = all(len(signal.phases) == len(existing[signal.id].phases) for signal in plan.changed)
    if not plan.changed or not is_comparable:
        return []
    return [finding for finding in describe_changes(replace(plan, model="auto")) if finding.kind != "left-alone"]


def timings_of_rows(scenario: Scenario, plans: Sequence[PlanFiles], banding: Banding) -> list[Timings]:
    """The existing timings and then each plan's, as the rows of their validation stand."""
    networks = [scenario.network, *(apply_plan(scenario, files) for files in plans)]
    return [_assessed(scenario, network, banding) for network in networks]


def timings_of_periods(
    scenario: Scenario, plans: Sequence[PlanFiles], evaluation: Evaluation, banding: Banding
) -> list[list[Timings]]:
    """For each period of the evaluation, the timings of its rows under that period's demand."""
    from sumo_busband.simulation.validate import networks_by_period  # heavy: SciPy, which `report` does not need

    spans = [(period.begin, period.end) for period in evaluation.periods]
    no_plan = ()
    networks_by_plan = [networks_by_period(scenario, files, spans) for files in (no_plan, *plans)]
    periods = []
    for index, (begin, end) in enumerate(spans):
        demand = scenario.between(begin, end)
        periods.append([_assessed(demand, networks[index], banding) for networks in networks_by_plan])
    return periods


def _assessed(demand: Scenario, timed: Network, banding: Banding) -> Timings:
    """The signals of `timed` under the traffic of `demand`."""
    network = demand.network.with_signals(timed.signals.values())
    return assess(banding.applied_to(network), banding)
