"""Loads a plan with its scenario, and checks that SUMO shows the lights that were planned."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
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


class Cycles:
    """How long the lights are watched, in cycles of the signal."""

    SETTLING = 4
    """Within these a signal must have come into step, after SUMO starts or switches to its program."""
    WATCHED = 3
    """It is then watched for at least these, however short the period is."""
    WITH_BUSES = 10
    """For these its bus detectors are set at random, to try green extension and early green."""


Faults = dict[str, str]
"""By signal, the first thing in which SUMO departs from the plan."""


class Promise(NamedTuple):
    """From `start` to `stop`, each of these sets of `links` gets the greens that `signal` has for it."""

    signal: Signal
    links: set[frozenset[int]]
    start: float
    stop: float


class _Run(NamedTuple):
    """One run with no traffic, until `end`. Where buses may move the greens, it need only be lawful."""

    forcing: Forcing | None
    end: float
    keeps_greens: bool = True


def check_plan(streets: Bundle, plan: Plan) -> Faults:
    """What goes wrong when the plan's file is loaded last. A program that SUMO refuses is a fault of its signal."""
    try:
        return faults_in(streets.with_additional(plan_file(plan)), plan)
    except RefusalError as refusal:
        return _refused(streets, plan.changed) or dict.fromkeys(_changed(plan), f"SUMO fails ({refusal})")


def faults_in(bundle: Bundle, plan: Plan) -> Faults:
    """Runs files that should show the plan: with every detector empty, with all occupied, and with buses about."""
    promises = _promises(plan, bundle.begin)
    signals = [promise.signal for promise in chain.from_iterable(promises.values())]
    if not signals:
        return {}
    runs = _runs(plan, signals, bundle.begin)
    watched = side_by_side(partial(watch, bundle, run.end, run.forcing) for run in runs)

    changed = _changed(plan)
    faults: Faults = {}
    for run, lights in zip(runs, watched, strict=True):
        for name, own_promises in promises.items():
            if name in faults:
                continue
            seen = lights.get(name, [])
            to_keep = own_promises if run.keeps_greens else []
            fault = next(_departures(plan, name, name in changed, seen, to_keep, run.end), None)
            if fault:
                faults[name] = fault
    return faults


def _runs(plan: Plan, signals: Sequence[Signal], begin: float) -> list[_Run]:
    """Detectors are forced only if some signal would answer to them."""
    cycle = min(max(signal.cycle for signal in signals), LONGEST_CYCLE)
    end = plan.existing.network.end
    if plan.periods:  # the way back to the existing timings is watched too
        end = plan.periods[-1].end + (MOST_CYCLES + Cycles.WATCHED) * cycle
    end = max(end, begin + (Cycles.SETTLING + Cycles.WATCHED) * cycle)
    runs = [_Run(forcing=None, end=end)]
    if any(signal.adapts for signal in signals):
        runs.append(_Run(all_occupied, end))
    if any(signal.priority for signal in signals):
        end_with_buses = end if plan.periods else begin + Cycles.WITH_BUSES * cycle
        runs.append(_Run(buses_come_and_go, end_with_buses, keeps_greens=False))
    return runs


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
    plan: Plan, name: str, is_changed: bool, seen: Sequence[Switch], promises: Sequence[Promise], end: float
) -> Iterator[str]:
    """Each way in which the lights that were `seen` at this signal, in a run until `end`, depart from the plan."""
    if not seen:
        yield "SUMO shows no lights there"
    if is_changed:
        yield from _faults_of_new_program(plan, name, seen)
    for promise in promises:
        if promise.signal.keeps_cycle:
            yield from _missed_greens(promise, seen, end, plan.existing.network.step)


def _faults_of_new_program(plan: Plan, name: str, seen: Sequence[Switch]) -> Iterator[str]:
    """Its switching rules must run, and its lights must be lawful by the existing program."""
    existing = plan.existing.network.signals[name]
    step = plan.existing.network.step
    source = ProgramSource.parse(existing.source)
    if plan.signals[name].rules and not any(switch.program.startswith(source.unused) for switch in seen):
        yield "its switching rules do not run, since only an additional file can hold their detectors"
    for start, stop in source.spells:
        judged = seen if plan.periods else _while_planned(seen, source.takeover(start), stop)
        yield from breaches(existing, _lights(judged), step)


def _missed_greens(promise: Promise, seen: Sequence[Switch], end: float, step: float) -> Iterator[str]:
    """Links that have the same greens are checked once for them all."""
    signal = promise.signal
    shown = _lights(seen)
    span = promise.start, min(promise.stop, end)
    links_by_greens = {certain_greens(signal, links): links for links in sorted(promise.links, key=sorted)}
    for greens, links in links_by_greens.items():
        for green in greens:
            on_the_clock = Window(signal.offset + green.start, green.length)
            time = missed_green(shown, links, on_the_clock, signal.cycle, span, step)
            if time is not None:
                running = next(switch.program for switch in reversed(seen) if switch.time <= time)
                yield f"at {time:g} s its program '{running}' leaves out a green of link {min(links)}"


def _lights(switches: Sequence[Switch]) -> list[tuple[float, str]]:
    return [(switch.time, switch.state) for switch in switches]


def _while_planned(seen: Sequence[Switch], start: float, stop: float) -> list[Switch]:
    """The switches between these times, from the first change of program on: before it, the old one still ran."""
    within = [switch for switch in seen if start <= switch.time < stop]
    for index, switch in enumerate(within):
        if switch.program != within[0].program:
            return within[index:]
    return within


def _refused(streets: Bundle, signals: Sequence[Signal]) -> Faults:
    """The signals whose programs SUMO will not load, found by loading half of them at a time."""
    try:
        watch(streets.with_additional(plan_xml(signals)), streets.begin + 1)
    except RefusalError as refusal:
        if len(signals) <= 1:
            return {signal.id: f"SUMO refuses its planned program ({refusal})" for signal in signals}
        return _refused(streets, signals[::2]) | _refused(streets, signals[1::2])
    return {}
