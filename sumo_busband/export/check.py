"""Loads a plan with its scenario, and holds the lights that SUMO shows against it."""

from collections.abc import Iterator, Sequence
from functools import partial

from sumo_busband.export.programs import plan_xml
from sumo_busband.plan import Plan
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.signals import LONGEST_CYCLE, Signal, Window
from sumo_busband.sumo.bundle import Bundle, RefusalError
from sumo_busband.sumo.lights import Forcing, Lights, all_occupied, watch
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.sumo.outputs import Switch
from sumo_busband.timing.audit import breaches, missed_green
from sumo_busband.timing.cycles import certain_greens

SETTLING, WATCHED = 4, 3
"""Cycles within which a signal must be in step, and for which it is then watched however short the period is."""

Faults = dict[str, str]
"""By signal, the first thing in which SUMO departs from the plan."""


def check_plan(streets: Bundle, plan: Plan) -> Faults:
    """What goes wrong when the plan's file is loaded last. A program that SUMO refuses is a fault of its signal."""
    try:
        return faults_in(streets.with_additional(plan_xml(plan.changed)), plan)
    except RefusalError as refusal:
        return _refused(streets, plan.changed) or dict.fromkeys((s.id for s in plan.changed), f"SUMO fails ({refusal})")


def faults_in(bundle: Bundle, plan: Plan) -> Faults:
    """Runs files that should show the plan: with every detector empty and, where signals adapt, with all occupied."""
    greens = _promised_greens(plan)
    signals = [signal for signal in plan.signals.values() if signal.id in greens]
    if not signals:
        return {}
    cycle = min(max(signal.cycle for signal in signals), LONGEST_CYCLE)
    end = max(plan.existing.network.end, bundle.begin + (SETTLING + WATCHED) * cycle)
    forcings: list[Forcing | None] = [None, all_occupied] if any(s.control != "fixed" for s in signals) else [None]
    faults: Faults = {}
    for lights in side_by_side(partial(watch, bundle, end, forcing) for forcing in forcings):
        for signal in (signal for signal in signals if signal.id not in faults):
            if fault := next(_departures(plan, signal, lights, greens[signal.id], end), None):
                faults[signal.id] = fault
    return faults


def _promised_greens(plan: Plan) -> dict[str, set[frozenset[int]]]:
    """By signal, the links whose greens must show: each one where it changes, and else those that carry a band."""
    promised = {
        signal.id: {frozenset([link]) for link in range(len(signal.phases[0].state))} for signal in plan.changed
    }
    for band in plan.bands:
        for passage, entry in zip(band.line.passages, band.passages, strict=True):
            if entry.band_width and plan.signals[passage.signal].control != "actuated":
                promised.setdefault(passage.signal, set()).add(passage.indices)
    return promised


def _departures(plan: Plan, signal: Signal, lights: Lights, links: set[frozenset[int]], end: float) -> Iterator[str]:
    """The signal is judged for as long as the scenario would run the program that the plan replaces."""
    existing, network = plan.existing.network.signals[signal.id], plan.existing.network
    source, seen = ProgramSource.parse(existing.source), lights.get(signal.id, [])
    shown = [(switch.time, switch.state) for switch in seen]
    greens = (
        {}
        if signal.control == "actuated"
        else {certain_greens(signal, each): each for each in sorted(links, key=sorted)}
    )
    if not shown:
        yield "SUMO shows no lights there"
    for start, stop in ((start, min(stop, end)) for start, stop in source.spells):
        settled = start + SETTLING * signal.cycle + network.step
        if signal != existing:
            yield from breaches(
                existing, _while_planned(seen, start + network.step * (start > source.begin), stop), network.step
            )
        for windows, indices in greens.items():
            for green in (Window(signal.offset + green.start, green.length) for green in windows):
                if (
                    time := missed_green(shown, indices, green, signal.cycle, (settled, stop), network.step)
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
