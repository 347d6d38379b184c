"""From a plan whose timings were edited to one whose switching rules fit them again."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from sumo_busband.bands.timings import assess, timing_findings
from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.planning.periods import Day
from sumo_busband.priority.refit import refitted
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import silent
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.wording.rules import priority_cut_for_waits


def rebuild(scenario: Scenario, plan_files: str | Path | Iterable[str | Path]) -> Plan:
    """The plan of these files with the timings that they state, and with its switching rules rebuilt around those.

    Durations, offsets, minDur and maxDur may have been edited. The detectors and the bounds on priority stay.
    The lights are checked in SUMO, but no traffic is run. Raises InputError where they fail.
    """
    paths = [Path(plan_files)] if isinstance(plan_files, str | Path) else [Path(file) for file in plan_files]
    files = ", ".join(map(str, paths))
    if any(next(xml.elements(path, ["WAUT"]), None) is not None for path in paths):
        raise InputError(f"{files}: switches between programs, so it cannot be rebuilt; plan it anew")
    options = Options()
    day = Day(scenario, (), options, silent, Budget())
    plan = _rebuilt(scenario, paths, options)
    for name, fault in day.faults([plan]).items():
        raise InputError(f"{files}: signal '{name}' cannot be rebuilt, since {fault}; mend its timings")
    return replace(plan, checked=True)


def _rebuilt(scenario: Scenario, paths: Sequence[Path], options: Options) -> Plan:
    existing = options.applied_to(scenario.network)
    read = apply_plan(scenario, paths).signals
    signals = [_as_stated(existing, each, paths) for each in read.values() if each != scenario.network.signals[each.id]]
    before = assess(existing, options)
    after = assess(existing.with_signals(signals), options)
    assert after.prediction
    plan = Plan("auto", after, before, "feasible", after.prediction.person_delay, bound=None, solve_seconds=0.0)
    changes = (each for each in timing_findings(plan) if each.kind != "left-alone")
    return replace(plan, findings=(*_priority_cut(read, signals), *changes))


def _priority_cut(read: Mapping[str, Signal], rebuilt: Iterable[Signal]) -> Iterator[Finding]:
    for signal in rebuilt:
        before, after = _bounds(read[signal.id]), _bounds(signal)
        if after < before:
            yield priority_cut_for_waits(signal.id, *after)


def _bounds(signal: Signal) -> tuple[float, float]:
    return (signal.rules.extension, signal.rules.truncation) if signal.rules else (0.0, 0.0)


def _as_stated(network: Network, read: Signal, paths: Sequence[Path]) -> Signal:
    """The existing signal with the timings that its program in the plan states."""
    existing = network.signals[read.id]
    program = ProgramSource.parse(read.source).ruled
    signal = program.stated if program else read
    has_same_lights = [phase.state for phase in signal.phases] == [phase.state for phase in existing.phases]
    if not has_same_lights or (signal.locked and not existing.locked):
        raise InputError(
            f"{', '.join(map(str, paths))}: signal '{read.id}' differs from the scenario's in more than its timings, "
            "or its conditions were edited; make such a change in the scenario, and plan anew"
        )
    stated = replace(
        existing,
        phases=signal.phases,
        offset=signal.offset % signal.cycle,
        control=signal.control,
        rules=signal.rules,
        rings=signal.rings,
    )
    return refitted(network, program.written, stated) if program else stated
