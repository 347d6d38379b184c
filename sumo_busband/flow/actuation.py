"""How long the phases of a free-running actuated signal last on average."""

import math
from collections.abc import Sequence

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import Stream, green_time
from sumo_busband.signals import GO, LONGEST_CYCLE, Signal
from sumo_busband.timing.limits import actuated_phases, running_limits

GAP = 3.0
"""Seconds without a vehicle after which SUMO's actuated controller ends a green."""
ROUNDS = 12
LONGEST_GREEN = 120.0
"""Stands in for a maxDur that the program leaves open."""

Lanes = Sequence[Sequence[Stream]]


def runs_free(signal: Signal) -> bool:
    return signal.runs_free or signal.cycle > LONGEST_CYCLE


def running_durations(signal: Signal, lanes: Lanes, behaviour: Behaviour) -> tuple[float, ...]:
    """The mean durations, shrunk to the longest cycle that the model lays out."""
    durations = _mean_durations(signal, lanes, behaviour)
    return tuple(duration * min(1.0, LONGEST_CYCLE / sum(durations)) for duration in durations)


def _mean_durations(signal: Signal, lanes: Lanes, behaviour: Behaviour) -> tuple[float, ...]:
    """A green lasts until its longest queue has cleared and then a gap comes, within its minDur and maxDur."""
    if signal.keeps_cycle:
        return signal.durations
    if signal.observed:
        return signal.observed
    ranges = [_range(signal, index) for index in range(len(signal.phases))]
    durations = [low for low, _ in ranges]
    for _ in range(ROUNDS):
        current = signal.with_durations(durations)
        wanted = (behaviour.start_loss + _wanted(current, index, lanes) for index in range(len(durations)))
        durations = [min(max(want, low), high) for want, (low, high) in zip(wanted, ranges, strict=True)]
    return tuple(durations)


def headroom(signal: Signal, durations: Sequence[float], streams: Sequence[Stream]) -> float:
    """By what factor the controller can raise a lane's capacity above its mean, by running its greens to maxDur."""
    serving = (any(phase.state[index] in GO for s in streams for index in s.indices) for phase in signal.phases)
    longest = [_range(signal, index)[1] if serves else durations[index] for index, serves in enumerate(serving)]
    shares = [green_time(signal.with_durations(those), streams[0]) / sum(those) for those in (longest, durations)]
    return max(1.0, shares[0] / shares[1]) if shares[1] else 1.0


def reserve(signal: Signal, streams: Sequence[Stream]) -> float:
    """The same for a coordinated NEMA controller, given with its mean greens and its splits as `max_duration`."""
    phases = [signal.phases[index] for index in streams[0].phases] if signal.rings else []
    return (
        sum(phase.max_duration or phase.duration for phase in phases) / sum(p.duration for p in phases)
        if phases
        else 1.0
    )


def _range(signal: Signal, index: int) -> tuple[float, float]:
    low, high = running_limits(signal)[index]
    if index in actuated_phases(signal):
        high = signal.durations[index] if signal.rings else high
        return low, max(low, LONGEST_GREEN if high == math.inf else high)
    return (low, low) if low == high else (signal.phases[index].duration,) * 2


def _wanted(signal: Signal, index: int, lanes: Lanes) -> float:
    state = signal.phases[index].state
    clearing = flow = 0.0
    for streams in lanes:
        if all(any(state[light] in GO for light in stream.indices) for stream in streams):
            busy = min(0.95, sum(stream.flow / stream.saturation for stream in streams))
            clearing = max(clearing, busy / (1 - busy) * (signal.cycle - green_time(signal, streams[0])))
            flow += sum(stream.flow for stream in streams)
    return clearing + (math.expm1(flow * GAP) / flow if flow else 0.0)
