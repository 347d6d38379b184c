"""Plans that come as files, whoever made them, with the bands and predicted delay that a report shows of them."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from lxml import etree

from sumo_busband.bands.timings import assess
from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation
from sumo_busband.findings import Finding
from sumo_busband.network import NOT_SELECTED, Network
from sumo_busband.options import Banding, Focus
from sumo_busband.plan import Period, Plan, Timings
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.scenario.plan_reader import Files, apply_plan, networks_by_period, periods_of, plan_paths
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.check import judged
from sumo_busband.sumo import xml
from sumo_busband.sumo.plan_file import plan_file
from sumo_busband.timing.changes import describe_changes

PlanFiles = Sequence[Path]
"""The additional files that together hold one plan."""


def read_plan(scenario: Scenario, files: Files, **options: Any) -> Plan:
    """Anyone's plan as SUMO runs it, beside the existing timings, and with the `breaches` of its lights.

    `files` is an additional file, or a list of those that are loaded together. With none, both sides are the existing
    timings. Files that switch programs give a plan with `periods`. `options` are those of the command `report`:
    `model`, `reliability`, `signals`, `reference`, `dwell_sd`, `bus_load`, `car_load` and `line_load`.
    """
    focus = Focus(**options)
    paths = plan_paths(files)
    if not scenario.network.signals:
        raise InputError(f"{scenario.net_file}: has no signal whose timings could be drawn")
    whole = apply_plan(scenario, paths) if paths else None
    if spans := periods_of(scenario, [paths]):
        existing, planned = (networks_by_period(scenario, each, spans) for each in ((), paths))
        periods = []
        for (begin, end), before, after in zip(spans, existing, planned, strict=True):
            demand = scenario.between(begin, end).network.with_signals(before.signals.values())
            periods.append(Period(begin, end, _beside(demand, after, focus)))
        plan = replace(max((period.plan for period in periods), key=_people), periods=tuple(periods))
    else:
        plan = _beside(scenario.network, whole, focus)
    judgement = judged(scenario, paths)
    return replace(plan, files=paths, judgement=judgement, checked=not (judgement.breaches or judgement.findings))


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes the programs that the plan changes as a SUMO additional file, whole or not at all.

    Of a plan from `read_plan` it writes all that its files hold.
    """
    check_writable(path, [*plan.existing.network.sources, *plan.files])
    write_file(path, _joined(plan.files) if plan.files else plan_file(plan))


def _joined(files: PlanFiles) -> bytes:
    root = etree.Element("additional")
    for file in files:
        own = xml.document(file, with_includes=True)
        root.extend(map(deepcopy, [own] if own.tag == "tlLogic" else own))
    return xml.serialize(root)


def _people(plan: Plan) -> float:
    network = plan.existing.network
    return network.car_flow * network.car_load + network.bus_flow * network.bus_load


def _beside(network: Network, timed: Network | None, focus: Focus) -> Plan:
    """The signals of `timed`, if any, beside those of this network and under its traffic."""
    existing = focus.applied_to(network)
    before = assess(existing, focus)
    after = assess(_in_selection(timed, existing), focus) if timed else before
    delay = after.prediction.person_delay if after.prediction and focus.model == "auto" else 0.0
    plan = Plan(focus.model, after, before, status="feasible", objective=delay, bound=None, solve_seconds=0.0)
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
