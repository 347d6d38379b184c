"""Lawful changes to one signal's program: another cycle, and holding an actuated program to it."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from sumo_busband.network import Network
from sumo_busband.signals import GO, Signal, Window
from sumo_busband.timing.limits import Limits, actuated_phases, green_limits, running_limits

SLACK = 0.01
"""SUMO carries an early start of green over the end of the cycle only if latestEnd lies after earliestEnd.

No other phase gets it: such a phase may run a step over, and one that starts too late for its window waits a cycle.
"""
WORTH_RECALL = 4 / 3600
"""The buses a second for which a NEMA phase is shown in full in every cycle."""


def fit_durations(wanted: Sequence[float], limits: Limits, cycle: float) -> list[float] | None:
    """Durations within `limits` that add up to `cycle`, in proportion to `wanted`; None if there are none.

    Phases change by whole seconds, but for one that takes up any fraction.
    """
    if not sum(low for low, _ in limits) - 1e-6 <= cycle <= sum(high for _, high in limits) + 1e-6:
        return None
    durations = [min(max(duration, low), high) for duration, (low, high) in zip(wanted, limits, strict=True)]
    while abs(missing := round(cycle - sum(durations), 3)) > 0:
        sign = math.copysign(1, missing)
        slacks = [high - now if sign > 0 else now - low for now, (low, high) in zip(durations, limits, strict=True)]
        index = min(
            (index for index, slack in enumerate(slacks) if slack > 1e-6),
            key=lambda index: sign * (durations[index] + sign / 2) / max(wanted[index], 1e-3),
        )
        durations[index] = round(durations[index] + sign * min(1.0, abs(missing), slacks[index]), 3)
    return durations


def on_cycle(signal: Signal, cycle: float) -> Signal | None:
    """The signal with its adjustable greens scaled to `cycle`, or None if their limits forbid it."""
    durations = fit_durations(signal.durations, green_limits(signal), cycle)
    return None if durations is None else signal.with_durations(durations)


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
    if existing.rings:
        return with_bus_recalls(network, replace(signal, control="coordinated", observed=None))
    if fixed_time:
        return as_fixed_time(signal)
    passages = _bus_indices(network, signal.id)
    if (
        existing.adapts_within_cycle
        and existing.durations == signal.durations
        and all(certain_greens(existing, indices) == existing.greens(indices) for indices in passages)
    ):
        return signal
    return held_to_cycle(network, signal, green_limits(existing), actuated_phases(existing))


def with_bus_recalls(network: Network, signal: Signal) -> Signal:
    """A NEMA controller whose phases for buses, where they are not the coordinated ones, are on maximum recall.

    Otherwise such a phase ends at the first gap, or is skipped, and a bus that was aimed at it waits a whole cycle.
    """
    flows: dict[str, float] = defaultdict(float)
    for line in (line for line in network.lines if line.chosen):
        for passage in (passage for passage in line.passages if passage.signal == signal.id):
            serving = [phase for phase in signal.rings if any(phase.state[i] in GO for i in passage.indices)]
            if serving and not any(phase.coordinated for phase in serving):
                flows[max(serving, key=signal.ring_green).name] += line.flow
    rings = (p._replace(recall="max") if flows[p.name] >= WORTH_RECALL else p for p in signal.rings)
    return replace(signal, rings=tuple(rings))


def held_to_cycle(network: Network, signal: Signal, limits: Limits, actuated: list[int]) -> Signal:
    """The signal with these phases `actuated` within a cycle.

    No phase may end later than planned, and one that gives a chosen line green may not end earlier, so the bands'
    greens are certain. Any other ends as soon as its traffic allows and hands the time on, as far as the next
    green's maxDur allows.
    """
    existing = network.signals[signal.id]
    certain = _certain_phases(signal, actuated, frozenset().union(*_bus_indices(network, signal.id)))
    ends, planned = list(accumulate(signal.durations)), list(signal.phases)
    for index, following in zip(actuated, actuated[1:] + actuated[:1], strict=True):
        low, high = limits[index]
        slack = min(limits[following][1] - signal.durations[following], signal.durations[index] - low)
        planned[index] = replace(
            planned[index],
            min_duration=low,
            max_duration=min(high, signal.cycle),
            earliest_end=ends[index] - (0.0 if index in certain else slack),
            latest_end=ends[index],
        )
    if actuated and planned[actuated[-1]].earliest_end != ends[actuated[-1]]:
        planned[actuated[0]] = replace(planned[actuated[0]], latest_end=ends[actuated[0]] + SLACK)
    for index in set(range(len(planned))) - set(actuated):
        if planned[index].duration != existing.phases[index].duration or not planned[index].is_green:
            planned[index] = replace(planned[index], min_duration=None, max_duration=None)
        planned[index] = replace(planned[index], earliest_end=None, latest_end=None)
    return replace(signal, control="coordinated", phases=tuple(planned), observed=None)


@lru_cache(maxsize=4096)
def end_ranges(signal: Signal) -> tuple[tuple[float, float], ...]:
    """The earliest and the latest second of the cycle at which each phase ends, once a signal is in step."""
    actuated, limits, cycle = actuated_phases(signal), running_limits(signal), signal.cycle
    if not signal.adapts_within_cycle or not actuated:
        return tuple((end, end) for end in accumulate(signal.durations))
    ranges, early, late = [], 0.0, 0.0
    for lap in range(3):
        for index, (phase, end) in enumerate(zip(signal.phases, accumulate(signal.durations), strict=True)):
            low, high = limits[index] if index in actuated else (phase.duration, phase.duration)
            first, last = (
                default if stated is None else lap * cycle + end + math.remainder(round(stated, 1) - end, cycle)
                for stated, default in ((phase.earliest_end, -math.inf), (phase.latest_end, math.inf))
            )
            early = min(max(early + low, first), early + high)
            late = max(late + low, early, min(late + min(high, cycle), last))
            ranges.append((early - lap * cycle, late - lap * cycle))
    return tuple(ranges[-len(limits) :])


def certain_greens(signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
    """The part of each green that shows whatever the detectors say."""
    if signal.rings and signal.adapts_within_cycle:
        return _certain_ring_greens(signal, indices)
    greens, ends = signal.greens(indices), [round(end, 3) for end in accumulate(signal.durations)]
    if not signal.adapts_within_cycle or sum(green.length for green in greens) >= signal.cycle:
        return greens
    leeway = {
        end % signal.cycle: (early - end, late - end)
        for end, (early, late) in zip(ends, end_ranges(signal), strict=True)
    }
    found = []
    for start, length in greens:
        later, sooner = (
            leeway.get(round(time % signal.cycle, 3), (0.0, 0.0))[side]
            for time, side in ((start, 1), (start + length, 0))
        )
        found.append(Window((start + later) % signal.cycle, length - later + sooner))
    return tuple(sorted(green for green in found if green.length > 0))


def _certain_ring_greens(signal: Signal, indices: Collection[int]) -> tuple[Window, ...]:
    """The coordinated phases. One on maximum recall starts, and so ends, as early as those before it let it."""

    def greens(stages: Collection[int]) -> tuple[Window, ...]:
        phases = (p if i in stages else replace(p, state="r" * len(p.state)) for i, p in enumerate(signal.phases))
        return replace(signal, phases=tuple(phases)).greens(indices)

    serving = [phase for phase in signal.rings if any(phase.state[index] in GO for index in indices)]
    if coordinated := {stage for phase in serving if phase.coordinated for stage in phase.stages}:
        return greens(coordinated)
    recalled = {green for phase in serving if phase.recall == "max" for green in greens(phase.stages)}
    return tuple(Window(start, length - start) for start, length in sorted(recalled)[:1] if length > start)


def _bus_indices(network: Network, signal: str) -> set[frozenset[int]]:
    passages = (passage for line in network.lines if line.chosen for passage in line.passages)
    return {passage.indices for passage in passages if passage.signal == signal}


def _certain_phases(signal: Signal, actuated: Sequence[int], bus_indices: Collection[int]) -> set[int]:
    """The actuated phases that must end on time: those on which the end of a bus green hangs, or else the longest."""
    certain, count = set(), len(signal.phases)
    for index in actuated:
        for step in range(count):
            later = (index + step) % count
            if step and later in actuated:
                break
            if any(signal.phases[later].state[light] in GO for light in bus_indices):
                certain.add(index)
    return certain or set(sorted(actuated, key=lambda index: signal.durations[index])[-1:])
