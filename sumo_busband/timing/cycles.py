"""Lawful changes to one signal's program: another cycle, and holding an actuated program to it."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from sumo_busband.network import Line, Network, Passage
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, Phase, RingPhase, Signal, Window
from sumo_busband.timing.limits import (
    Limits,
    actuated_phases,
    cycle_limits,
    green_limits,
    running_limits,
    summed_limits,
)
from sumo_busband.timing.waits import ROUNDING, actuated_within, red_limits, with_short_reds

SLACK = 0.01
"""SUMO carries an early start of green over the end of the cycle only if latestEnd lies after earliestEnd.

No other phase gets it: such a phase may run a step over, and one that starts too late for its window waits a cycle.
"""
WORTH_RECALL = 4 / 3600
"""The buses a second for which a NEMA phase is shown in full in every cycle."""
LAPS_TO_SETTLE = 3
"""The cycles through which a coordinated program is followed. In the last it is taken to be in step."""


class EndRange(NamedTuple):
    """The seconds of the cycle between which a phase ends."""

    earliest: float
    latest: float


def fit_durations(wanted: Sequence[float], limits: Limits, cycle: float) -> list[float] | None:
    """Durations within `limits` that add up to `cycle`, in proportion to `wanted`; None if there are none.

    Phases change by whole seconds, but for one that takes up any fraction.
    """
    possible = summed_limits(limits)
    if not possible.shortest - ROUNDING <= cycle <= possible.longest + ROUNDING:
        return None
    durations = [own.nearest(duration) for duration, own in zip(wanted, limits, strict=True)]
    while True:
        missing = round(cycle - sum(durations), 3)
        if missing == 0:
            return durations
        if missing > 0:
            rooms = [own.longest - now for now, own in zip(durations, limits, strict=True)]
        else:
            rooms = [now - own.shortest for now, own in zip(durations, limits, strict=True)]
        sign = math.copysign(1, missing)
        index = _next_to_change(durations, wanted, rooms, sign)
        change = min(1.0, abs(missing), rooms[index])
        durations[index] = round(durations[index] + sign * change, 3)


def _next_to_change(durations: Sequence[float], wanted: Sequence[float], rooms: Sequence[float], sign: float) -> int:
    """Of the phases with room, that with the least of what it wants gains a second, or that with the most loses one."""

    def share_midway(index: int) -> float:
        return sign * (durations[index] + sign / 2) / max(wanted[index], 1e-3)

    return min((index for index, room in enumerate(rooms) if room > ROUNDING), key=share_midway)


def planned_durations(existing: Signal, wanted: Sequence[float], limits: Limits, cycle: float) -> list[float] | None:
    """As `fit_durations` gives them, but with no red longer than this signal may have."""
    durations = fit_durations(wanted, limits, cycle)
    return None if durations is None else with_short_reds(red_limits(existing), durations, limits)


def on_cycle(signal: Signal, cycle: float) -> Signal | None:
    """The existing signal with its adjustable greens scaled to `cycle`, or None if its limits forbid that."""
    durations = planned_durations(signal, signal.durations, green_limits(signal), cycle)
    return None if durations is None else signal.with_durations(durations)


def allows_cycle(signal: Signal, cycle: float) -> bool:
    """Whether the limits of its greens and of its reds let the existing signal run this cycle."""
    limits = cycle_limits(signal)
    if not limits.shortest <= cycle <= limits.longest:
        return False
    is_short = all(cycle <= red.longest and len(red.phases) <= len(signal.phases) for red in red_limits(signal))
    return is_short or on_cycle(signal, cycle) is not None


def nearest_cycle(signal: Signal, cycle: float) -> float:
    """The cycle nearest to this one that the existing signal may run."""
    shortest, longest = cycle_limits(signal)
    nearest = min(max(cycle, shortest), longest)
    if allows_cycle(signal, nearest):
        return nearest
    shorter = range(math.ceil(shortest), math.ceil(nearest))
    allowed = bisect_left(shorter, True, key=lambda each: not allows_cycle(signal, each))
    return shorter[allowed - 1] if allowed else shortest


def as_fixed_time(signal: Signal) -> Signal:
    phases = tuple(replace(phase, earliest_end=None, latest_end=None) for phase in signal.phases)
    return replace(signal, control="fixed", phases=phases)


def coordinate(network: Network, signal: Signal, *, fixed_time: bool) -> Signal:
    """`signal`, whose durations are planned, as a program that keeps its cycle.

    An actuated one stays actuated unless `fixed_time`.
    """
    existing = network.signals[signal.id]
    if existing.is_fixed_time or existing.rules:
        return signal
    if existing.skips_phases:
        return with_bus_recalls(network, replace(signal, control="coordinated", observed=None))
    if fixed_time:
        return as_fixed_time(signal)
    if (
        existing.adapts_within_cycle
        and existing.durations == signal.durations
        and _buses_are_certain(network, existing)
    ):
        return signal
    return held_to_cycle(network, signal, green_limits(existing), actuated_phases(existing))


def _bus_passages(network: Network, signal: Signal) -> Iterator[tuple[Line, Passage]]:
    """Each time that a chosen line passes the signal."""
    for line in network.lines:
        if line.chosen:
            yield from ((line, passage) for passage in line.passages if passage.signal == signal.id)


def _buses_are_certain(network: Network, signal: Signal) -> bool:
    """Whether the chosen lines get all of their greens, whatever the detectors say."""
    served = {passage.indices for _, passage in _bus_passages(network, signal)}
    return all(certain_greens(signal, indices) == signal.greens(indices) for indices in served)


def _lets_go(phase: Phase | RingPhase, indices: Collection[int]) -> bool:
    return any(phase.state[index] in GO for index in indices)


def with_bus_recalls(network: Network, signal: Signal) -> Signal:
    """A NEMA controller whose phases for buses, where they are not the coordinated ones, are on maximum recall.

    Otherwise such a phase ends at the first gap, or is skipped, and a bus that was aimed at it waits a whole cycle.
    """
    flows: dict[str, float] = defaultdict(float)
    for line, passage in _bus_passages(network, signal):
        serving = [phase for phase in signal.rings if _lets_go(phase, passage.indices)]
        if serving and not any(phase.coordinated for phase in serving):
            longest = max(serving, key=signal.ring_green)
            flows[longest.name] += line.flow
    rings = (phase._replace(recall="max") if flows[phase.name] >= WORTH_RECALL else phase for phase in signal.rings)
    return replace(signal, rings=tuple(rings))


def held_to_cycle(network: Network, signal: Signal, limits: Limits, actuated: list[int]) -> Signal:
    """The signal with these phases `actuated` within a cycle.

    No phase may end later than planned, and one that gives a chosen line green may not end earlier, so the bands'
    greens are certain. Any other ends as soon as its traffic allows and hands the time on, as far as the next
    green's maxDur allows.
    """
    bus_indices = {index for _, passage in _bus_passages(network, signal) for index in passage.indices}
    certain = _certain_phases(signal, actuated, bus_indices)
    limits = actuated_within(network.signals[signal.id], signal, limits, actuated)
    ends = list(accumulate(signal.durations))
    phases = list(signal.phases)
    for index, following in zip(actuated, actuated[1:] + actuated[:1], strict=True):
        can_give = signal.durations[index] - limits[index].shortest
        next_can_take = limits[following].longest - signal.durations[following]
        early_by = 0.0 if index in certain else min(next_can_take, can_give)
        phases[index] = replace(
            phases[index],
            min_duration=limits[index].shortest,
            max_duration=limits[index].longest,
            earliest_end=ends[index] - early_by,
            latest_end=ends[index],
        )
    if actuated:
        first, last = actuated[0], actuated[-1]
        if phases[last].earliest_end != ends[last]:
            phases[first] = replace(phases[first], latest_end=ends[first] + SLACK)
    for index, phase in enumerate(signal.phases):
        if index not in actuated:
            phases[index] = _unactuated(phase, before=network.signals[signal.id].phases[index])
    return replace(signal, control="coordinated", phases=tuple(phases), observed=None)


def _unactuated(phase: Phase, before: Phase) -> Phase:
    """A phase that lasts its duration. Only a green that is as long as `before` keeps its minDur and maxDur."""
    if phase.duration != before.duration or not phase.is_green:
        phase = replace(phase, min_duration=None, max_duration=None)
    return replace(phase, earliest_end=None, latest_end=None)


def _certain_phases(signal: Signal, actuated: Sequence[int], bus_indices: Collection[int]) -> set[int]:
    """The actuated phases that must end on time: those on which the end of a bus green hangs, or else the longest."""
    certain = set()
    for index in actuated:
        if any(_lets_go(phase, bus_indices) for phase in _until_next_actuated(signal, index, actuated)):
            certain.add(index)
    if certain or not actuated:
        return certain
    by_duration = sorted(actuated, key=lambda index: signal.durations[index])
    return {by_duration[-1]}


def _until_next_actuated(signal: Signal, first: int, actuated: Collection[int]) -> Iterator[Phase]:
    """An actuated phase, and those after it whose ends move with its own."""
    yield signal.phases[first]
    for step in range(1, len(signal.phases)):
        index = (first + step) % len(signal.phases)
        if index in actuated:
            return
        yield signal.phases[index]


@lru_cache(maxsize=4096)
def end_ranges(signal: Signal) -> tuple[EndRange, ...]:
    """The earliest and the latest second of the cycle at which each phase ends, once a signal is in step."""
    actuated = actuated_phases(signal)
    planned_ends = list(accumulate(signal.durations))
    if not signal.adapts_within_cycle or not actuated:
        return tuple(EndRange(end, end) for end in planned_ends)
    running = running_limits(signal)
    cycle = signal.cycle
    earliest = latest = 0.0
    for lap in range(LAPS_TO_SETTLE):
        ranges = []
        lap_start = lap * cycle
        for index, phase in enumerate(signal.phases):
            limits = running[index] if index in actuated else GreenLimits.exactly(phase.duration)
            stated = _stated_ends(phase, planned_ends[index], lap_start, cycle)
            earliest = min(max(earliest + limits.shortest, stated.earliest), earliest + limits.longest)
            forced_off = min(latest + min(limits.longest, cycle), stated.latest)
            latest = max(latest + limits.shortest, earliest, forced_off)
            ranges.append(EndRange(earliest - lap_start, latest - lap_start))
    return tuple(ranges)


def at_latest_ends(signal: Signal) -> Signal:
    """A coordinated program with the durations that it shows when every green is used to its latestEnd."""
    ends = [round(each.latest, 3) for each in end_ranges(signal)]
    start = ends[-1] - signal.cycle
    held = signal.with_durations([round(end - before, 3) for before, end in pairwise([start, *ends])])
    return held if abs(start) < ROUNDING and min(held.durations) > 0 else signal


def _stated_ends(phase: Phase, planned_end: float, lap_start: float, cycle: float) -> EndRange:
    """The phase's earliestEnd and latestEnd, each at its return that is nearest to the planned end in this lap."""

    def in_lap(stated: float) -> float:
        return lap_start + planned_end + math.remainder(round(stated, 1) - planned_end, cycle)

    return EndRange(
        earliest=-math.inf if phase.earliest_end is None else in_lap(phase.earliest_end),
        latest=math.inf if phase.latest_end is None else in_lap(phase.latest_end),
    )


def certain_greens(signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
    """The part of each green that shows whatever the detectors say."""
    if signal.returns_early:
        return _certain_ring_greens(signal, indices)
    greens = signal.greens(indices)
    if not signal.adapts_within_cycle or sum(green.length for green in greens) >= signal.cycle:
        return greens
    # By the second of the cycle at which the lights are planned to change: how much later or sooner they may.
    late_by = {}
    early_by = {}
    for duration_so_far, ends in zip(accumulate(signal.durations), end_ranges(signal), strict=True):
        planned = round(duration_so_far, 3)
        late_by[planned % signal.cycle] = ends.latest - planned
        early_by[planned % signal.cycle] = planned - ends.earliest
    certain = []
    for start, length in greens:
        late_start = late_by.get(round(start % signal.cycle, 3), 0.0)
        early_end = early_by.get(round((start + length) % signal.cycle, 3), 0.0)
        certain.append(Window((start + late_start) % signal.cycle, length - late_start - early_end))
    return tuple(sorted(green for green in certain if green.length > 0))


def _certain_ring_greens(signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
    """The coordinated phases. One on maximum recall starts, and so ends, as early as those before it let it."""
    serving = [phase for phase in signal.rings if _lets_go(phase, indices)]
    coordinated = {stage for phase in serving if phase.coordinated for stage in phase.stages}
    if coordinated:
        return _greens_during(signal, coordinated, indices)
    recalled: list[Window] = []
    for phase in serving:
        if phase.recall == "max":
            recalled += _greens_during(signal, phase.stages, indices)
    if not recalled:
        return ()
    start, length = min(recalled)
    return (Window(start, length - start),) if length > start else ()


def _greens_during(signal: Signal, stages: Collection[int], indices: Collection[int]) -> tuple[Window, ...]:
    """The greens of these state `indices` if all phases but the `stages` were red."""
    phases = (
        phase if index in stages else replace(phase, state="r" * len(phase.state))
        for index, phase in enumerate(signal.phases)
    )
    return replace(signal, phases=tuple(phases)).greens(indices)
