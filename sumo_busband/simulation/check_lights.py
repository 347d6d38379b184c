"""Loads a plan of ours with its scenario, and checks that SUMO's lights are safe and are those that were planned."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from sumo_busband.plan import Plan
from sumo_busband.signals import GO, Signal, Window
from sumo_busband.simulation.judging import Cycles, Judge, Run, own_switches, runs_for, watch_all
from sumo_busband.sumo.bundle import Bundle, RefusalError
from sumo_busband.sumo.lights import time_resolution, watch
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.plan_file import plan_file, plan_xml
from sumo_busband.timing.cycles import certain_greens
from sumo_busband.timing.transitions import MOST_CYCLES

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
        return faults_in(streets.with_additional(plan_file(plan)), plan, streets)
    except RefusalError as refusal:
        return _refused(streets, plan.changed) or dict.fromkeys(_changed(plan), f"SUMO fails ({refusal})")


def faults_in(bundle: Bundle, plan: Plan, streets: Bundle) -> Faults:
    """Runs files that should show the plan, and holds their lights against those of the scenario's own `streets`."""
    promises = _promises(plan, bundle.begin)
    if not promises:
        return {}
    runs = _runs(plan, [promise.signal for promise in chain.from_iterable(promises.values())], bundle.begin)
    watched = watch_all(bundle, runs)

    changed = _changed(plan)
    existing = [signal for signal in plan.existing.network.signals.values() if signal.id in changed]
    faults: Faults = {}
    for breach in Judge(streets, runs).breaches(existing, watched):
        faults.setdefault(breach.signal, breach.finding.message)
    resolution = time_resolution(bundle)
    for run, lights in zip(runs, watched, strict=True):
        for name, own_promises in promises.items():
            if name in faults:
                continue
            to_keep = [] if run.is_random else own_promises
            departures = _departures(plan, name, lights.get(name, []), to_keep, run.end, resolution)
            if fault := next(departures, None):
                faults[name] = fault
    return faults


def _runs(plan: Plan, signals: Sequence[Signal], begin: float) -> list[Run]:
    """The way back to the existing timings is watched too, and so is each switch of the scenario's own."""
    network = plan.existing.network
    existing = [network.signals[name] for name in _changed(plan)]
    switches = [*(period.end for period in plan.periods), *own_switches(existing, network.end)]
    return runs_for(signals, begin, network.end, last_switch=max(switches, default=None))


def _changed(plan: Plan) -> set[str]:
    """The ids of the signals that the plan changes at any time of day."""
    plans = [period.plan for period in plan.periods] or [plan]
    return {signal.id for each in plans for signal in each.changed}


def _promises(plan: Plan, begin: float) -> dict[str, list[Promise]]:
    """By signal, in the plan's order. `begin` is when the simulation starts."""
    by_signal = defaultdict(list)
    promises = _period_promises(plan, begin) if plan.periods else _whole_run_promises(plan, begin)
    for promise in promises:
        by_signal[promise.signal.id].append(promise)
    return {name: by_signal[name] for name in plan.signals if name in by_signal}


def _whole_run_promises(plan: Plan, begin: float) -> Iterator[Promise]:
    """A signal is judged for as long as the scenario would run the program that the plan replaces."""
    existing = plan.existing.network
    for name, links in _promised_links(plan).items():
        signal = plan.signals[name]
        for start, stop in ProgramSource.parse(existing.signals[name].source).spells:
            settled = max(start, begin) + Cycles.SETTLING * signal.cycle + existing.step
            yield Promise(signal, links, settled, stop)


def _period_promises(plan: Plan, begin: float) -> Iterator[Promise]:
    """Each period's timings once the transition to them is over, and after the last period the existing ones."""
    existing = plan.existing.network
    for period in plan.periods:
        for name, links in _promised_links(period.plan).items():
            signal = period.plan.signals[name]
            after_transition = period.begin + MOST_CYCLES * signal.cycle
            after_start = begin + Cycles.SETTLING * signal.cycle
            yield Promise(signal, links, max(after_transition, after_start) + existing.step, period.end)
    for name in _changed(plan):
        signal = existing.signals[name]
        if signal.keeps_cycle:
            settled = plan.periods[-1].end + MOST_CYCLES * signal.cycle + existing.step
            yield Promise(signal, _each_link(signal), settled, math.inf)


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
    plan: Plan, name: str, seen: Sequence[Switch], promises: Sequence[Promise], end: float, step: float
) -> Iterator[str]:
    """Each way in which the lights that were `seen` at this signal, in a run until `end`, depart from the plan."""
    if not seen:
        yield "SUMO shows no lights there"
    existing, planned = plan.existing.network.signals[name], plan.signals[name]
    if planned.rules and planned != existing:
        ours = ProgramSource.parse(existing.source).unused
        if not any(switch.program.startswith(ours) for switch in seen):
            yield "its switching rules do not run, since only an additional file can hold their detectors"
    for promise in promises:
        if promise.signal.keeps_cycle:
            yield from _missed_greens(promise, seen, end, step)


def _missed_greens(promise: Promise, seen: Sequence[Switch], end: float, step: float) -> Iterator[str]:
    """Links that have the same greens are checked once for them all."""
    signal = promise.signal
    span = promise.start, min(promise.stop, end)
    links_by_greens = {certain_greens(signal, links): links for links in sorted(promise.links, key=sorted)}
    for greens, links in links_by_greens.items():
        for green in greens:
            on_the_clock = Window(signal.offset + green.start, green.length)
            time = _missed_green(seen, links, on_the_clock, signal.cycle, span, step)
            if time is not None:
                running = next(switch.program for switch in reversed(seen) if switch.time <= time)
                yield f"at {time:g} s its program '{running}' leaves out a green of link {min(links)}"


def _missed_green(
    seen: Sequence[Switch],
    indices: Collection[int],
    green: Window,
    cycle: float,
    span: tuple[float, float],
    step: float,
) -> float | None:
    """The first moment within `span` at which the lights are not green, though `green` says so in every cycle.

    One `step` at each end of the green is not judged.
    """
    length = green.length - 2 * step
    if length < 0:
        return None
    begin, end = span
    times = [switch.time for switch in seen]
    first_cycle = math.ceil((begin - green.start) / cycle)
    end_cycle = math.floor((end - green.start - length) / cycle)
    for number in range(first_cycle, end_cycle):
        start = green.start + number * cycle + step
        showing_at_start = max(bisect_right(times, start) - 1, 0)
        for switch in seen[showing_at_start : bisect_right(times, start + length)]:
            if not any(switch.state[index] in GO for index in indices):
                return max(switch.time, start)
    return None


def _refused(streets: Bundle, signals: Sequence[Signal]) -> Faults:
    """The signals whose programs SUMO will not load, found by loading half of them at a time."""
    try:
        watch(streets.with_additional(plan_xml(signals)), streets.begin + 1)
    except RefusalError as refusal:
        if len(signals) <= 1:
            return {signal.id: f"SUMO refuses its planned program ({refusal})" for signal in signals}
        return _refused(streets, signals[::2]) | _refused(streets, signals[1::2])
    return {}
