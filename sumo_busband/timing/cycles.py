"""Lawful changes to one signal's program: another cycle, and holding an actuated program to it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate

from sumo_busband.network import Network
from sumo_busband.signals import GO, Phase, Signal

SHORTEST_WALK = 10.0
"""Seconds to which a phase that pedestrians share with traffic may be cut, where it states no minDur."""

SLACK = 0.01
"""SUMO carries an early start of green over the end of the cycle only if latestEnd lies after earliestEnd.

No other phase gets it: such a phase may run a step over, and one that starts too late for its window waits a cycle.
"""

Limits = Sequence[tuple[float, float]]


def green_limits(signal: Signal) -> list[tuple[float, float]]:
    """Each phase's shortest and longest duration, with pedestrians' greens protected."""
    return [_phase_limits(phase, signal) for phase in signal.phases]


def _phase_limits(phase: Phase, signal: Signal) -> tuple[float, float]:
    low, high = phase.limits
    low = max(low, min(1.0, phase.duration))  # minDur may be 0, but SUMO refuses a phase of no duration
    if signal.control != "fixed" and is_actuated(phase) and phase.max_duration is not None:
        high = max(low, phase.max_duration)  # the controller never runs a longer nominal duration
    green = {index for index, light in enumerate(phase.state) if light in GO}
    if phase.min_duration is not None or not green & signal.crossings:
        return low, high
    return (phase.duration if green <= signal.crossings else min(phase.duration, SHORTEST_WALK)), high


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


def coordinate(network: Network, signal: Signal, *, fixed_time: bool) -> Signal:
    """`signal`, whose durations are planned, as a program that keeps its cycle.

    An actuated one stays actuated unless `fixed_time`. No phase may end later than planned, and one that gives
    a chosen line green may not end earlier, so the bands' greens are certain. Any other ends as soon as its
    traffic allows and hands the time on, as far as the next green's maxDur allows.
    """
    existing = network.signals[signal.id]
    if existing.control == "fixed" or fixed_time:
        phases = tuple(replace(phase, earliest_end=None, latest_end=None) for phase in signal.phases)
        return signal if existing.control == "fixed" else replace(signal, control="fixed", phases=phases)
    if existing.control == "coordinated" and existing.durations == signal.durations:
        return signal
    limits = green_limits(existing)
    actuated = [index for index, phase in enumerate(existing.phases) if is_actuated(phase)]
    certain = _certain_phases(signal, actuated, _bus_indices(network, signal.id))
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
        if planned[index].duration != existing.phases[index].duration:
            planned[index] = replace(planned[index], min_duration=None, max_duration=None)
    return replace(signal, control="coordinated", phases=tuple(planned), observed=None)


def is_actuated(phase: Phase) -> bool:
    low, high = phase.limits
    return phase.min_duration is not None and low < high


def _bus_indices(network: Network, signal: str) -> set[int]:
    passages = (passage for line in network.lines if line.chosen for passage in line.passages)
    return {index for passage in passages if passage.signal == signal for index in passage.indices}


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
