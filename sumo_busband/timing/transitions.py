"""From one set of timings to another with no light cut short."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, count
from typing import NamedTuple

from sumo_busband.signals import Phase, Signal
from sumo_busband.timing.cycles import end_ranges, fit_durations
from sumo_busband.timing.limits import LONGEST_RED, Limits, green_limits, longest_red

MOST_CYCLES = 3
"""Of the new timings, within which a signal is in step."""
RESTING = 2
"""Cycles before a transition from which a signal shows its plan whoever comes."""
LATEST = 30 * 86400.0
"""The time at which a day's schedule has surely ended."""
GENTLE = 0.25
"""The share by which greens may stretch or shrink before a longer transition is preferred."""


class Transition(NamedTuple):
    """A fixed-time `program` that takes over from the old timings at `start`, and hands over to the new at `end`."""

    program: Signal
    start: float
    end: float


class Stage(NamedTuple):
    """Timings, and the way to them from those before. The first of a day has none."""

    signal: Signal
    way: Transition | None


def day_plan(existing: Signal, periods: Sequence[tuple[float, float, Signal]], begin: float) -> list[Stage] | None:
    """The timings that follow each other in a run from `begin`, or None if there is no way between two.

    The existing ones come before and after the `periods`. A program that runs free can neither be left nor joined at
    a known second, so there is no way back to it. Rules rest while a transition is near.
    """
    wanted = [(begin, existing)] * (periods[0][0] > begin) + [(start, signal) for start, _, signal in periods]
    wanted += [(periods[-1][1], existing)] * (existing.keeps_cycle)
    stages = [Stage(wanted[0][1], None)]
    for time, signal in wanted[1:]:
        if signal == (old := stages[-1]).signal:
            continue
        way = transition(old.signal, signal, green_limits(existing), max(time, old.way.end if old.way else time))
        if way is None:
            return None
        stages.append(Stage(signal, way))
    for index, (signal, way) in enumerate(stages):
        if signal.rules and len(stages) > 1:
            following = stages[index + 1].way if index + 1 < len(stages) else None
            stop = following.start - RESTING * signal.cycle if following else LATEST
            stages[index] = Stage(
                replace(signal, rules=replace(signal.rules, active=(way.end if way else 0.0, stop))), way
            )
    return stages


def transition(old: Signal, new: Signal, limits: Limits, time: float) -> Transition | None:
    """The way from `time` on, or None if the `limits` of the greens allow none within three cycles.

    It begins and ends with a phase at a second that no detector can move, so each program has shown its phases whole.
    """
    first, start = next(((phase, at) for phase, at in _certain_starts(old, time)), (0, math.inf))
    size, options = len(new.phases), []
    for last, end in _certain_starts(new, start + 1) if start < math.inf else ():
        if end > time + MOST_CYCLES * new.cycle:
            break
        for length in range((last - first) % size or size, (MOST_CYCLES + 1) * size + 1, size):
            order = [(first + step) % size for step in range(length)]
            wanted = [new.durations[index] for index in order]
            if durations := fit_durations(wanted, [limits[index] for index in order], round(end - start, 3)):
                phases = tuple(Phase(now, new.phases[i].state) for now, i in zip(durations, order, strict=True))
                strain = max(abs(now / usual - 1) for now, usual in zip(durations, wanted, strict=True))
                program = replace(
                    new, phases=phases, offset=round(start % (end - start), 3), control="fixed", rules=None
                )
                options.append((max(strain, GENTLE), Transition(program, start, end)))
    allowed = max(LONGEST_RED, longest_red(old), longest_red(new))
    ranked = (option for _, option in sorted(options, key=lambda option: option[0]))
    return next((option for option in ranked if _longest_red(old, option, first, new) <= allowed), None)


def _certain_starts(signal: Signal, time: float) -> Iterator[tuple[int, float]]:
    """Each phase that starts at a known second from `time` on, with that second. There is no end to them."""
    ranges = [(end, end) for end in accumulate(signal.durations)] if signal.rules else end_ranges(signal)
    size = len(signal.phases)
    ends = [(late, (index + 1) % size) for index, (early, late) in enumerate(ranges) if late - early < 0.1]
    if signal.keeps_cycle and ends:
        starts = sorted((round((signal.offset + round(end, 1) - time) % signal.cycle, 3), phase) for end, phase in ends)
        yield from ((phase, time + lap * signal.cycle + wait) for lap in count() for wait, phase in starts)


def _longest_red(old: Signal, way: Transition, first: int, new: Signal) -> float:
    last = (first + len(way.program.phases)) % len(new.phases)
    phases = (*old.phases[first:], *old.phases[:first], *way.program.phases, *new.phases[last:], *new.phases[:last])
    return longest_red(replace(way.program, phases=phases))
