"""Replace what was derived from a scenario's files by what one run of it measures."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from statistics import fmean

from sumo_busband.findings import Finding
from sumo_busband.network import Line, Network
from sumo_busband.options import Conditions, Sample
from sumo_busband.scenario.reader import Scenario, rebuild_network
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.buses import Bus
from sumo_busband.simulation.discharge import observed_durations, saturation_flows
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Survey
from sumo_busband.simulation.running_times import measured_line
from sumo_busband.sumo.outputs import DrivenRoute

CALIBRATION_SEED = 900
"""Apart from the seeds that anyone is likely to validate on."""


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
    return calibrated(scenario, seed=seed, conditions=conditions, executor=executor)[0]


def calibrated(
    scenario: Scenario, *, seed: int = CALIBRATION_SEED, conditions: Conditions | None, executor: Executor | None
) -> tuple[Scenario, Mapping[str, DrivenRoute]]:
    """The same, and every vehicle's route in that run."""
    Sample(seeds=(seed,))
    bench = Bench(scenario, replace(conditions or Conditions(), warmup=0.0, release_in_band=False, gui=False))
    derived = scenario.network
    with nullcontext(executor) if executor else open_executor(1) as runner:
        ((_, result),) = runner.run([bench.job(bench.variant(), seed, ["traces", "survey", "stop lines"])])
    assert result.survey is not None
    network = rebuild_network(scenario, {vehicle: route.edges for vehicle, route in result.survey.routes.items()})
    lines = tuple(measured_line(line, _buses_of(line, derived, result.buses), network) for line in network.lines)
    flows = saturation_flows(derived, result.survey, bench.bundle.kinds)
    lanes = {
        name: replace(lane, saturation_flow=flows.get(name, lane.saturation_flow))
        for name, lane in network.lanes.items()
    }
    actuated = list(_observed_signals(derived, result.survey))
    measured = replace(network.with_signals(actuated), lines=lines, lanes=lanes)
    findings = (
        Finding("note", "", _flow_note(derived, measured, seed)),
        Finding("note", "", _lane_note(derived, flows)),
        *(Finding("note", new.id, _line_note(old, new)) for old, new in zip(network.lines, lines, strict=True)),
        *(Finding("note", signal.id, _signal_note(signal)) for signal in actuated),
    )
    return replace(scenario, network=replace(measured, findings=(*network.findings, *findings))), result.survey.routes


def _buses_of(line: Line, derived: Network, buses: Sequence[Bus]) -> list[Bus]:
    """The run knew the derived lines, whose names may differ from those that the routes taken give."""
    same = {old.id for old in derived.lines if old.passages == line.passages and set(old.vehicles) & set(line.vehicles)}
    return [bus for bus in buses if bus.line in same]


def _observed_signals(network: Network, survey: Survey) -> Iterator[Signal]:
    for signal in network.signals.values():
        switches = survey.switches.get(signal.id, ())
        if signal.adapts and (durations := observed_durations(signal, switches, network.begin, network.end)):
            yield replace(signal, observed=durations)


def _flow_note(derived: Network, measured: Network, seed: int) -> str:
    moves = [abs(movement.car_flow - derived.movements[name].car_flow) for name, movement in measured.movements.items()]
    return (
        f"Calibrated on one run with seed {seed}. Car flows follow the routes that were taken, "
        f"which changed a movement's by at most {3600 * max(moves, default=0):.0f} cars/h."
    )


def _lane_note(derived: Network, flows: Mapping[str, float]) -> str:
    if not flows:
        return "No lane discharged enough unhindered queues to measure, so all saturation flows stay as derived."
    before = fmean(derived.lanes[lane].saturation_flow for lane in flows)
    return (
        f"Saturation flow was measured on {len(flows)} of {len(derived.lanes)} lanes: on average "
        f"{3600 * fmean(flows.values()):.0f} cars an hour of green, in place of {3600 * before:.0f}."
    )


def _line_note(old: Line, new: Line) -> str:
    def running(line: Line) -> float:
        return sum(leg.running_time for leg in line.legs)

    def dwell(line: Line) -> float:
        return sum(call.dwell for leg in line.legs for call in leg.calls)

    measured = sum(before != after for before, after in zip(old.legs, new.legs, strict=True))
    if not measured:
        return f"No bus of line '{new.id}' could be measured, so its times stay as derived."
    return (
        f"Line '{new.id}' was measured on {measured} of {len(new.legs)} legs: running time {running(new):.1f} s "
        f"in place of {running(old):.1f} s, and dwell {dwell(new):.1f} s in place of {dwell(old):.1f} s."
    )


def _signal_note(signal: Signal) -> str:
    cycle = sum(signal.observed or ())
    return f"Actuated signal '{signal.id}' ran a mean cycle of {cycle:.0f} s, where {signal.cycle:g} s is written."
