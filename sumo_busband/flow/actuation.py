"""How long the phases of a free-running actuated signal last on average."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import Queue, Stream, green_time
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, LONGEST_CYCLE, Phase, Signal
from sumo_busband.timing.limits import actuated_phases, running_limits


class Actuation(NamedTuple):
    """How the mean greens are estimated."""

    gap: float = 3.0
    """Seconds without a vehicle after which SUMO's actuated controller ends a green."""
    rounds: int = 12
    """Each green depends on the others through the cycle, so all are worked out so many times over."""
    longest_green: float = 120.0
    """Seconds that stand in for a maxDur that the program leaves open."""
    busiest: float = 0.95
    """The highest flow ratio that a lane counts with. At 1 its queue would never clear."""


ACTUATION = Actuation()


def runs_free(signal: Signal) -> bool:
    """Whether the flow model treats it as having no cycle, as it also does with one whose cycle is very long."""
    return signal.runs_free or signal.cycle > LONGEST_CYCLE


def running_durations(signal: Signal, queues: Sequence[Queue], behaviour: Behaviour) -> tuple[float, ...]:
    """The mean durations, shrunk to the longest cycle that the model lays out."""
    durations = _mean_durations(signal, queues, behaviour)
    scale = min(1.0, LONGEST_CYCLE / sum(durations))
    return tuple(duration * scale for duration in durations)


def _mean_durations(signal: Signal, queues: Sequence[Queue], behaviour: Behaviour) -> tuple[float, ...]:
    """A green lasts until its longest queue has cleared and then a gap comes, within its minDur and maxDur."""
    if signal.keeps_cycle:
        return signal.durations
    if signal.observed:
        return signal.observed
    limits = [_limits(signal, index) for index in range(len(signal.phases))]
    durations = [own.shortest for own in limits]
    for _ in range(ACTUATION.rounds):
        current = signal.with_durations(durations)
        needed = [behaviour.start_loss + _needed_green(current, phase, queues) for phase in current.phases]
        durations = [own.nearest(seconds) for own, seconds in zip(limits, needed, strict=True)]
    return tuple(durations)


def headroom(signal: Signal, durations: Sequence[float], queue: Queue) -> float:
    """By what factor the controller can raise a lane's capacity above its mean, by running its greens to maxDur."""

    def green_share(under: Sequence[float]) -> float:
        return green_time(signal.with_durations(under), queue[0]) / sum(under)

    usual_share = green_share(durations)
    if not usual_share:
        return 1.0
    stretched = list(durations)
    for index, phase in enumerate(signal.phases):
        if any(_lets_go(phase, stream) for stream in queue):
            stretched[index] = _limits(signal, index).longest
    return max(1.0, green_share(stretched) / usual_share)


def reserve(signal: Signal, queue: Queue) -> float:
    """The same for a coordinated NEMA controller, given with its mean greens and its splits as `max_duration`."""
    if not signal.skips_phases or not queue[0].phases:
        return 1.0
    phases = [signal.phases[index] for index in queue[0].phases]
    longest = sum(phase.max_duration or phase.duration for phase in phases)
    return longest / sum(phase.duration for phase in phases)


def _limits(signal: Signal, index: int) -> GreenLimits:
    """The durations that a phase takes as the signal runs. A NEMA controller's duration is its longest green."""
    running = running_limits(signal)[index]
    if index not in actuated_phases(signal):
        return GreenLimits.exactly(signal.durations[index]) if running.is_adjustable else running
    longest = signal.durations[index] if signal.skips_phases else running.longest
    if longest == math.inf:
        longest = ACTUATION.longest_green
    return GreenLimits(running.shortest, max(running.shortest, longest))


def _lets_go(phase: Phase, stream: Stream) -> bool:
    return any(phase.state[index] in GO for index in stream.indices)


def _needed_green(signal: Signal, phase: Phase, queues: Sequence[Queue]) -> float:
    """The seconds in which the longest of the phase's queues clears, and then those until a gap in all their flows."""
    clearing = 0.0
    flow = 0.0
    for queue in queues:
        if all(_lets_go(phase, stream) for stream in queue):
            flow_ratio = min(ACTUATION.busiest, sum(stream.flow / stream.saturation for stream in queue))
            red = signal.cycle - green_time(signal, queue[0])
            clearing = max(clearing, flow_ratio / (1 - flow_ratio) * red)
            flow += sum(stream.flow for stream in queue)
    until_gap = math.expm1(flow * ACTUATION.gap) / flow if flow else 0.0
    return clearing + until_gap
