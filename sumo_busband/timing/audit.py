"""Whether the lights that a signal showed are lawful, and those that were planned."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, Signal, Window
from sumo_busband.timing.limits import Limits, lawful_limits

Shown = Sequence[tuple[float, str]]
"""Each state with the time at which it began."""


class Spell(NamedTuple):
    """The `lights` showed unchanged from `start` to `end`, and then gave way to the `following` ones."""

    lights: str
    following: str
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


def breaches(existing: Signal, shown: Shown, step: float) -> Iterator[str]:
    """Every state must be one of the existing program's, be followed as it is there, and last within its limits."""
    if existing.skips_phases:
        yield from _ring_breaches(existing, shown, step)
        return
    lawful = _lawful_changes(existing)
    for spell in _whole_spells(shown):
        allowed = lawful.get((spell.lights, spell.following))
        if allowed is None:
            yield f"at {spell.end:g} s the lights {spell.lights} are followed by {spell.following}"
        elif not any(limits.shortest - step < spell.length < limits.longest + step for limits in allowed):
            yield _wrong_length(spell, allowed[0])


def _wrong_length(spell: Spell, limits: GreenLimits) -> str:
    limit = f"at least {limits.shortest:g}" if spell.length < limits.shortest else f"at most {limits.longest:g}"
    return f"at {spell.start:g} s the lights {spell.lights} last {spell.length:g} s, where {limit} s is lawful"


def _whole_spells(shown: Shown) -> list[Spell]:
    """Those that were seen from start to end. The first is left out, because it may have been joined midway."""
    changes: list[tuple[float, str]] = []
    before = None
    for time, lights in shown:
        if lights != before:
            changes.append((time, lights))
        before = lights
    return [Spell(lights, following, start, end) for (start, lights), (end, following) in pairwise(changes[1:])]


def _ring_breaches(signal: Signal, shown: Shown, step: float) -> Iterator[str]:
    """Rings skip phases and pair them freely, so each protected link's green and yellow are judged instead."""
    for link in range(len(signal.phases[0].state)):
        serving = [phase for phase in signal.rings if phase.state[link] in "Gg"]
        if not serving or any(phase.state[link] == "g" for phase in serving):
            continue
        least = {"G": min(phase.min_green for phase in serving), "y": min(phase.yellow for phase in serving)}
        for spell in _whole_spells([(time, state[link]) for time, state in shown]):
            light = spell.lights
            if light in least and spell.length <= least[light] - step:
                yield (
                    f"at {spell.start:g} s link {link} shows '{light}' for {spell.length:g} s, under {least[light]:g} s"
                )


def _lawful_changes(signal: Signal) -> dict[tuple[str, str], list[GreenLimits]]:
    """For each state and the next different one, the limits of each place in the program where they follow so."""
    states = [phase.state for phase in signal.phases]
    limits = _judged_limits(signal)
    runs = _runs_of_one_state(states)
    changes: dict[tuple[str, str], list[GreenLimits]] = {}
    for run, following in pairwise([*runs, runs[0]]):
        together = GreenLimits(
            shortest=sum(limits[index].shortest for index in run),
            longest=sum(limits[index].longest for index in run),
        )
        changes.setdefault((states[run[0]], states[following[0]]), []).append(together)
    return changes


def _judged_limits(signal: Signal) -> Limits:
    """A signal with switching rules is judged by what those allow."""
    if not signal.rules:
        return lawful_limits(signal)
    return [
        GreenLimits(floor, limits.longest)
        for floor, limits in zip(signal.rules.floors, signal.rules.limits, strict=True)
    ]


def _runs_of_one_state(states: Sequence[str]) -> list[list[int]]:
    """The phases, grouped where several in a row show the same lights. A group may wrap the end of the program."""
    first_change = next((index for index, state in enumerate(states) if state != states[index - 1]), 0)
    order = [*range(first_change, len(states)), *range(first_change)]
    return [list(run) for _, run in groupby(order, key=lambda index: states[index])]


def missed_green(
    shown: Shown, indices: Collection[int], green: Window, cycle: float, span: tuple[float, float], step: float
) -> float | None:
    """The first moment within `span` at which the lights are not green, though `green` says so in every cycle.

    One `step` at each end of the green is not judged.
    """
    length = green.length - 2 * step
    if length < 0:
        return None
    begin, end = span
    times = [time for time, _ in shown]
    first_cycle = math.ceil((begin - green.start) / cycle)
    end_cycle = math.floor((end - green.start - length) / cycle)
    for number in range(first_cycle, end_cycle):
        start = green.start + number * cycle + step
        showing_at_start = max(bisect_right(times, start) - 1, 0)
        for time, state in shown[showing_at_start : bisect_right(times, start + length)]:
            if not any(state[index] in GO for index in indices):
                return max(time, start)
    return None
