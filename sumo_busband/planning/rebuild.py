"""From a plan whose timings were edited to one whose switching rules and transitions fit them again."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_busband.bands.timings import assess, timing_findings
from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.planning.periods import SHORTEST_PERIOD, Span, plan_of_periods, without_a_transition
from sumo_busband.priority.refit import refitted
from sumo_busband.scenario.edited_programs import as_it_is_held
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Controls, Signal
from sumo_busband.simulation.check_lights import check_plan
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.sumo.logics import EDITED, ProgramSource, read_logic, stated_durations
from sumo_busband.sumo.plan_file import TRANSITION, planned_with, schedule_id
from sumo_busband.timing.cycles import held_to_cycle
from sumo_busband.timing.limits import actuated_phases, green_limits
from sumo_busband.wording.rules import priority_cut_for_waits


class _Change(NamedTuple):
    """From this `time` on, a schedule leads a signal to this `program`: one of the plan's, or None for its own."""

    time: float
    program: ProgramSource | None


def rebuild(scenario: Scenario, plan_files: str | Path | Iterable[str | Path]) -> Plan:
    """The plan of these files with the timings that they state, and with its switching rules rebuilt around those.

    Durations, offsets, minDur and maxDur may have been edited. The detectors and the bounds on priority stay, and a
    plan with periods gets new transitions. The lights are checked in SUMO, but no traffic is run. Raises InputError
    where they fail.
    """
    paths = [Path(plan_files)] if isinstance(plan_files, str | Path) else [Path(file) for file in plan_files]
    edited = _EditedPlan(scenario, paths)
    if spans := edited.periods():
        plan = plan_of_periods(spans, [edited.rebuilt(span) for span in spans])
        faults = without_a_transition(plan, scenario.begin)
    else:
        plan = edited.rebuilt()
        faults = {}
    for name, fault in (faults or check_plan(pack_streets(scenario.setup), plan)).items():
        raise edited.error(name, f"cannot be rebuilt: {fault.rstrip('.')}; mend its timings")
    return plan


class _EditedPlan:
    def __init__(self, scenario: Scenario, paths: Sequence[Path]) -> None:
        self._scenario = scenario
        self._paths = paths
        self._existing = scenario.network.signals
        read = apply_plan(scenario, paths).signals.values()
        self._throughout = {signal.id: signal for signal in read if signal != self._existing[signal.id]}
        """The programs that run whenever the scenario's own would."""
        self._by_period: dict[str, list[_Change]] = {}
        for name, changes in self._schedules():
            self._throughout.pop(name, None)
            copies = [_read(change.program, self._existing[name]) for change in changes if change.program]
            if not (self._existing[name].switched or ProgramSource.parse(self._existing[name].source).placed):
                self._by_period[name] = changes
            elif copies:  # it takes over in each spell of the scenario's program, with a copy for each
                self._throughout[name] = max(copies, key=lambda signal: signal.locked == EDITED)

    @cached_property
    def _controls(self) -> dict[str, Controls]:
        """Those that the plan was made with, for each signal that had others than the defaults."""
        logics = (logic for path in self._paths for logic in xml.elements(path, ["tlLogic"]))
        controls = {logic.get("id", ""): own for logic in logics if (own := planned_with(logic))}
        return {name: own for name, own in controls.items() if name in self._existing}

    def error(self, signal: str, words: str) -> InputError:
        return InputError(f"{', '.join(map(str, self._paths))}: signal '{signal}' {words}")

    def _schedules(self) -> Iterator[tuple[str, list[_Change]]]:
        elements = [each for path in self._paths for each in xml.elements(path, ["tlLogic", "WAUT", "wautJunction"])]
        wauts = {each.get("id"): each for each in elements if each.tag == "WAUT"}
        for link in (each for each in elements if each.tag == "wautJunction"):
            name = link.get("junctionID", "")
            source = ProgramSource.parse(self._existing[name].source) if name in self._existing else None
            waut = wauts.get(link.get("wautID"))
            if source is None or waut is None or waut.get("id") != schedule_id(source.unused, name):
                raise self.error(name, "is switched by a WAUT that sumo-busband did not write; plan it anew")
            logics = (each for each in elements if each.tag == "tlLogic" and each.get("id") == name)
            programs = {logic.get("programID"): source._replace(logic=logic) for logic in logics}
            yield name, [_Change(time, programs.get(program)) for time, program in _changes(waut)]

    def periods(self) -> list[Span]:
        """Each signal's transition waits for the end of a phase, so a period begins with the first of them."""
        network = self._scenario.network
        times = [self._scenario.begin]
        for time in sorted(change.time for changes in self._by_period.values() for change in changes[1:]):
            if len(times) == 1 or time >= times[-1] + SHORTEST_PERIOD / 2:
                times.append(time)
        if len(times) == 1:
            return []
        if any(changes[-1].program for changes in self._by_period.values()):  # there is no way back to running free
            times.append(max(network.end, times[-1] + SHORTEST_PERIOD))
        return [Span(begin, end) for begin, end in pairwise(times) if begin < end]

    def rebuilt(self, span: Span | None = None) -> Plan:
        """The plan for one period, or for the whole time."""
        read = dict(self._throughout)
        for name, changes in self._by_period.items():
            last = [change for change in changes if span is None or change.time < span.end][-1]
            if last.program:
                read[name] = _read(last.program, self._existing[name])
        options = Options()
        existing = options.applied_to(self._demand(span))
        existing = existing.with_signals(
            replace(existing.signals[name], controls=own) for name, own in self._controls.items()
        )
        signals = [self._as_stated(existing, signal) for signal in read.values()]
        after = assess(existing.with_signals(signals), options)
        assert after.prediction
        delay = after.prediction.person_delay
        plan = Plan("auto", after, assess(existing, options), "feasible", delay, None, solve_seconds=0.0, checked=True)
        changed = (each for each in timing_findings(plan) if each.kind != "left-alone")
        return replace(plan, findings=(*_priority_cut(read, signals), *changed))

    def _demand(self, span: Span | None) -> Network:
        network = self._scenario.network
        if span is None or span.end <= network.begin or network.end <= span.begin:
            return network
        return self._scenario.between(max(span.begin, network.begin), min(span.end, network.end)).network

    def _as_stated(self, network: Network, read: Signal) -> Signal:
        """The existing signal with the timings that its program in the plan states."""
        existing = network.signals[read.id]
        source = ProgramSource.parse(read.source)
        program = source.ruled
        signal = program.stated if program else read
        if signal.locked == EDITED:
            signal = replace(signal.with_durations(stated_durations(source.logic)), locked=None)
        has_same_lights = [phase.state for phase in signal.phases] == [phase.state for phase in existing.phases]
        if not has_same_lights or (signal.locked and not existing.locked):
            raise self.error(
                read.id,
                "differs from the scenario's in more than its timings, or its conditions were edited; "
                "make such a change in the scenario, and plan anew",
            )
        stated = replace(
            existing,
            phases=signal.phases,
            offset=signal.offset % signal.cycle,
            control=signal.control,
            rules=signal.rules,
            rings=signal.rings,
        )
        if program is None:
            return _held_anew(network, stated) if read.locked == EDITED else stated
        rebuilt = refitted(network, program.written, stated)
        if rebuilt.rules and not existing.rules:  # the times at which they rest follow from the new transitions
            return replace(rebuilt, rules=replace(rebuilt.rules, active=None))
        return rebuilt


def _held_anew(network: Network, signal: Signal) -> Signal:
    """A coordinated program whose greens end as its durations say."""
    limits = green_limits(network.signals[signal.id])
    around = [own._replace(shortest=min(own.shortest, now)) for own, now in zip(limits, signal.durations, strict=True)]
    return held_to_cycle(network, signal, around, actuated_phases(signal))


def _changes(waut: xml.Element) -> Iterator[tuple[float, str]]:
    """The programs of one of our schedules, each with the time at which the transition to it starts."""
    yield -math.inf, waut.get("startProg", "")
    start = math.inf
    for switch in waut.iterchildren("wautSwitch"):
        start = min(start, xml.time(switch, "time", 0.0))
        if TRANSITION not in switch.get("to", ""):
            yield start, switch.get("to", "")
            start = math.inf


def _read(program: ProgramSource, existing: Signal) -> Signal:
    signal = read_logic(program.logic, program.begin, program.step)
    signal = as_it_is_held(signal, program.logic, [ProgramSource.parse(existing.source).logic])
    return replace(signal, source=str(program))


def _priority_cut(read: Mapping[str, Signal], rebuilt: Iterable[Signal]) -> Iterator[Finding]:
    for signal in rebuilt:
        if _bounds(signal) < _bounds(read[signal.id]):
            yield priority_cut_for_waits(signal.id, *_bounds(signal))


def _bounds(signal: Signal) -> tuple[float, float]:
    return (signal.rules.extension, signal.rules.truncation) if signal.rules else (0.0, 0.0)
