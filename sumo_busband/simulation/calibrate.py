"""Replaces what was derived from a scenario's files by what one run of it measures."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from statistics import fmean

from sumo_busband.findings import Finding
from sumo_busband.network import Lane, Line, Network
from sumo_busband.options import Conditions, Sample
from sumo_busband.scenario.reader import Scenario, rebuild_network
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.buses import Bus
from sumo_busband.simulation.discharge import observed_durations, saturation_flows
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Result, Survey
from sumo_busband.simulation.running_times import measured_line
from sumo_busband.sumo.outputs import DrivenRoute
from sumo_busband.wording import calibration

CALIBRATION_SEED = 900
"""This seed lies far from those that anyone is likely to validate on, so that no plan is tested on its own data."""
HOUR = 3600


def calibrate(
    scenario: Scenario,
    *,
    seed: int = CALIBRATION_SEED,
    conditions: Conditions | None = None,
    executor: Executor | None = None,
) -> Scenario:
    """The scenario with measured running times, dwell, car flows, saturation flows and actuated phases.

    Whatever the run shows too little of keeps its derived value. The network's findings say what was replaced.
    """
    measured, _ = calibrated(scenario, seed=seed, conditions=conditions, executor=executor)
    return measured


def calibrated(
    scenario: Scenario, *, seed: int = CALIBRATION_SEED, conditions: Conditions | None, executor: Executor | None
) -> tuple[Scenario, Mapping[str, DrivenRoute]]:
    """The scenario as `calibrate` returns it, and the route that each vehicle took in the calibration run."""
    Sample(seeds=(seed,))  # refuses a seed that SUMO would not take
    bench = Bench(scenario, replace(conditions or Conditions(), warmup=0.0, release_in_band=False, gui=False))
    result = _run_as_it_stands(bench, seed, executor)
    survey = result.survey
    assert survey is not None

    derived = scenario.network
    rerouted = rebuild_network(scenario, {vehicle: route.edges for vehicle, route in survey.routes.items()})
    lines = tuple(measured_line(line, _buses_of(line, derived, result.buses), rerouted) for line in rerouted.lines)
    flows = saturation_flows(derived, survey, bench.bundle.kinds)
    actuated = _observed_signals(derived, survey)
    findings = (
        *rerouted.findings,
        _car_flow_finding(derived, rerouted, seed),
        _saturation_flow_finding(derived, flows),
        *(_line_finding(old, new) for old, new in zip(rerouted.lines, lines, strict=True)),
        *(_cycle_finding(signal) for signal in actuated),
    )
    lanes = _with_saturation_flows(rerouted.lanes, flows)
    measured = replace(rerouted.with_signals(actuated), lines=lines, lanes=lanes, findings=findings)
    return replace(scenario, network=measured), survey.routes


def _run_as_it_stands(bench: Bench, seed: int, executor: Executor | None) -> Result:
    """One run under the existing timings. The caller's executor stays open."""
    job = bench.job(bench.variant(), seed, ["traces", "survey", "stop lines"])
    with nullcontext(executor) if executor else open_executor(jobs=1) as runner:
        ((_, result),) = runner.run([job])
    return result


def _buses_of(line: Line, derived: Network, buses: Sequence[Bus]) -> list[Bus]:
    """The buses that drove this line.

    The run labelled each bus with a derived line. The routes that were taken may give that line another id, so the
    two are matched by their passages and their vehicles.
    """
    vehicles = set(line.vehicles)
    derived_ids = {old.id for old in derived.lines if old.passages == line.passages and vehicles & set(old.vehicles)}
    return [bus for bus in buses if bus.line in derived_ids]


def _with_saturation_flows(lanes: Mapping[str, Lane], flows: Mapping[str, float]) -> dict[str, Lane]:
    return {name: replace(lane, saturation_flow=flows.get(name, lane.saturation_flow)) for name, lane in lanes.items()}


def _observed_signals(network: Network, survey: Survey) -> list[Signal]:
    """The actuated signals that ran enough cycles to measure, each with its mean phase durations."""
    observed = []
    for signal in network.signals.values():
        if not signal.adapts:
            continue
        durations = observed_durations(signal, survey.switches.get(signal.id, ()), network.begin, network.end)
        if durations:
            observed.append(replace(signal, observed=durations))
    return observed


def _car_flow_finding(derived: Network, measured: Network, seed: int) -> Finding:
    changes = [abs(new.car_flow - derived.movements[name].car_flow) for name, new in measured.movements.items()]
    return calibration.car_flows_measured(seed=seed, largest_change=HOUR * max(changes, default=0.0))


def _saturation_flow_finding(derived: Network, flows: Mapping[str, float]) -> Finding:
    if not flows:
        return calibration.saturation_flows_not_measured()
    return calibration.saturation_flows_measured(
        measured_lanes=len(flows),
        lanes=len(derived.lanes),
        measured=HOUR * fmean(flows.values()),
        derived=HOUR * fmean(derived.lanes[lane].saturation_flow for lane in flows),
    )


def _line_finding(old: Line, new: Line) -> Finding:
    measured_legs = [after for before, after in zip(old.legs, new.legs, strict=True) if after != before]
    if not measured_legs:
        return calibration.line_not_measured(line=new.id)
    return calibration.line_measured(
        line=new.id,
        measured_legs=len(measured_legs),
        legs=len(new.legs),
        running_time=_total_running_time(new),
        derived_running_time=_total_running_time(old),
        dwell=_total_dwell(new),
        derived_dwell=_total_dwell(old),
    )


def _total_running_time(line: Line) -> float:
    return sum(leg.running_time for leg in line.legs)


def _total_dwell(line: Line) -> float:
    return sum(call.dwell for leg in line.legs for call in leg.calls)


def _cycle_finding(signal: Signal) -> Finding:
    mean_cycle = sum(signal.observed or ())
    return calibration.actuated_cycle_measured(signal=signal.id, mean_cycle=mean_cycle, written_cycle=signal.cycle)
