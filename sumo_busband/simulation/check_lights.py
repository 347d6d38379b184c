"""Loads a plan with its scenario, and holds the lights that SUMO shows against it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sumo_busband.plan import Plan
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.signals import LONGEST_CYCLE, Signal, Window
from sumo_busband.sumo.bundle import Bundle, RefusalError
from sumo_busband.sumo.lights import Forcing, all_occupied, buses_come_and_go, watch
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.plan_file import plan_file, plan_xml
from sumo_busband.timing.audit import breaches, missed_green
from sumo_busband.timing.cycles import certain_greens
from sumo_busband.timing.transitions import MOST_CYCLES

SETTLING, WATCHED = 4, 3
"""Cycles within which a signal must be in step, and for which it is then watched however short the period is."""
WITH_BUSES = 10
"""Cycles for which priority is tried."""

Faults = dict[str, str]
"""By signal, the first thing in which SUMO departs from the plan."""


class Promise(NamedTuple):
    """From `start` to `stop`, each of these sets of `links` gets the greens that `signal` has for it."""

    signal: Signal
    links: set[frozenset[int]]
    start: float
    stop: float


def check_plan(streets: Bundle, plan: Plan) -> Faults:
    """What goes wrong when the plan's file is loaded last. A program that SUMO refuses is a fault of its signal."""
    try:
        return faults_in(streets.with_additional(plan_file(plan)), plan)
    except RefusalError as refusal:
        return _refused(streets, plan.changed) or dict.fromkeys(_changed(plan), f"SUMO fails ({refusal})")


def faults_in(bundle: Bundle, plan: Plan) -> Faults:
    """Runs files that should show the plan: with every detector empty, with all occupied, and with buses about."""
    promises, changed = _promises(plan, bundle.begin), _changed(plan)
    signals = [promise.signal for own in promises.values() for promise in own]
    if not signals:
        return {}
    cycle = min(max(signal.cycle for signal in signals), LONGEST_CYCLE)
    last = plan.periods[-1].end + (MOST_CYCLES + WATCHED) * cycle if plan.periods else plan.existing.network.end
    end = max(last, bundle.begin + (SETTLING + WATCHED) * cycle)
    runs: dict[Forcing | None, float] = {None: end}
    if any(signal.adapts for signal in signals):
        runs[all_occupied] = end
    if any(signal.priority for signal in signals):
        runs[buses_come_and_go] = end if plan.periods else bundle.begin + WITH_BUSES * cycle
    faults: Faults = {}
    watched = side_by_side(partial(watch, bundle, until, forcing) for forcing, until in runs.items())
    for forcing, lights in zip(runs, watched, strict=True):
        for name in (name for name in promises if name not in faults):
            seen, kept = lights.get(name, []), [] if forcing is buses_come_and_go else promises[name]
            found = _departures(plan, plan.signals[name], name in changed, seen, kept, end)
            if fault := next(found, None):
                faults[name] = fault
    return faults


def _changed(plan: Plan) -> set[str]:
    return {signal.id for own in [period.plan for period in plan.periods] or [plan] for signal in own.changed}


def _promises(plan: Plan, begin: float) -> dict[str, list[Promise]]:
    """A signal is judged for as long as the scenario would run the program that the plan replaces."""
    promises, step = defaultdict(list), plan.existing.network.step
    for period in plan.periods:
        for name, links in _promised_links(period.plan).items():
            signal = period.plan.signals[name]
            settled = max(period.begin + MOST_CYCLES * signal.cycle, begin + SETTLING * signal.cycle) + step
            promises[name].append(Promise(signal, links, settled, period.end))
    for name in _changed(plan) if plan.periods else ():
        if (existing := plan.existing.network.signals[name]).keeps_cycle:
            settled = plan.periods[-1].end + MOST_CYCLES * existing.cycle + step
            promises[name].append(Promise(existing, _each_link(existing), settled, math.inf))
    for name, links in () if plan.periods else _promised_links(plan).items():
        signal = plan.signals[name]
        for start, stop in ProgramSource.parse(plan.existing.network.signals[name].source).spells:
            promises[name].append(Promise(signal, links, max(start, begin) + SETTLING * signal.cycle + step, stop))
    return {name: promises[name] for name in plan.signals if name in promises}


def _promised_links(plan: Plan) -> dict[str, set[frozenset[int]]]:
    """By signal, the links whose greens must show: each one where it changes, and else those that carry a band."""
    promised = {signal.id: _each_link(signal) for signal in plan.changed}
    for band in plan.bands:
        for passage, entry in zip(band.line.passages, band.passages, strict=True):
            if entry.band_width and plan.signals[passage.signal].keeps_cycle:
                promised.setdefault(passage.signal, set()).add(passage.indices)
    return promised


def _each_link(signal: Signal) -> set[frozenset[int]]:
    return {frozenset([link]) for link in range(len(signal.phases[0].state))}


def _departures(
    plan: Plan, planned: Signal, changes: bool, seen: Sequence[Switch], promises: Sequence[Promise], end: float
) -> Iterator[str]:
    existing, step = plan.existing.network.signals[planned.id], plan.existing.network.step
    source, shown = ProgramSource.parse(existing.source), [(switch.time, switch.state) for switch in seen]
    if not shown:
        yield "SUMO shows no lights there"
    if planned.rules and changes and not any(switch.program.startswith(source.unused) for switch in seen):
        yield "its switching rules do not run, since only an additional file can hold their detectors"
    for start, stop in source.spells if changes else ():
        judged = shown if plan.periods else _while_planned(seen, start + step * (start > source.begin), stop)
        yield from breaches(existing, judged, step)
    for signal, links, start, stop in (promise for promise in promises if promise.signal.keeps_cycle):
        for windows, indices in {certain_greens(signal, each): each for each in sorted(links, key=sorted)}.items():
            for green in (Window(signal.offset + green.start, green.length) for green in windows):
                if (
                    time := missed_green(shown, indices, green, signal.cycle, (start, min(stop, end)), step)
                ) is not None:
                    running = next(switch.program for switch in reversed(seen) if switch.time <= time)
                    yield f"at {time:g} s its program '{running}' leaves out a green of link {min(indices)}"


def _while_planned(seen: Sequence[Switch], start: float, stop: float) -> list[tuple[float, str]]:
    """The lights from the last switch of program that the plan does not answer for."""
    own = [switch for switch in seen if start <= switch.time < stop]
    first = next((index for index, switch in enumerate(own) if switch.program != own[0].program), 0)
    return [(switch.time, switch.state) for switch in own[first:]]


def _refused(streets: Bundle, signals: Sequence[Signal]) -> Faults:
    """The signals whose programs SUMO will not load, found by halving."""
    try:
        watch(streets.with_additional(plan_xml(signals)), streets.begin + 1)
    except RefusalError as refusal:
        if len(signals) <= 1:
            return {signal.id: f"SUMO refuses its planned program ({refusal})" for signal in signals}
        return _refused(streets, signals[::2]) | _refused(streets, signals[1::2])
    return {}
