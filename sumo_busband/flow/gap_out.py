"""How long a green lasts that detectors end: until its queues have cleared and a gap comes in the traffic."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sumo_busband.flow.lanes import Stream
from sumo_busband.rules import GreenLimits


class GapOut(NamedTuple):
    """The times are those that give the mean greens of SUMO's controllers on generated networks."""

    gap: float = 3.0
    """Seconds without a vehicle after which a green ends."""
    zone_gap: float = 4.2
    """The same for a NEMA controller. Its detectors are zones, which a vehicle takes time to pass."""
    scatter: float = 0.55
    """The share by which the green that is needed is shorter in a third of the cycles, and longer in another."""
    busiest: float = 0.95
    """The highest flow ratio that a lane counts with. At 1 its queue would never clear."""
    densest: float = 2.0
    """Vehicles a second at which no gap comes anyway."""
    longest_green: float = 120.0
    """Seconds that stand in for a maxDur that the program leaves open."""
    rounds: int = 8
    """Each green depends on the others through the cycle, so all are worked out so many times over."""


GAP_OUT = GapOut()


class WatchedLane:
    """A lane as a controller's detector sees it, with all the `streams` that may use it."""

    def __init__(self, streams: Sequence[Stream]) -> None:
        self.streams = streams
        self.flow = sum(stream.flow for stream in streams)
        self.rates = [self._rate(phase) for phase in range(len(streams[0].usable))]
        """The vehicles a second that its queue sends in each phase: none while some of them face a red."""

    def _rate(self, phase: int) -> float:
        used = [stream for stream in self.streams if stream.flow]
        if not all(stream.usable[phase] for stream in used):
            return 0.0
        return self.flow / sum(stream.flow / stream.saturation / stream.usable[phase] for stream in used)

    def queue_before(self, green: Sequence[int], durations: Sequence[float]) -> float:
        """The vehicles that wait as the phases `green` begin, if none were left when they last ended."""
        count = len(durations)
        queue = 0.0
        for step in range(1, count - len(green) + 1):
            phase = (green[-1] + step) % count
            queue = max(0.0, queue + (self.flow - self.rates[phase]) * durations[phase])
        return queue

    def clearing_time(self, green: Sequence[int], durations: Sequence[float]) -> float:
        """The seconds in which that queue clears, with those who join it. Zero if it cannot go then."""
        rate = max(self.rates[phase] for phase in green)
        if not rate:
            return 0.0
        return self.queue_before(green, durations) / max(rate - self.flow, (1 - GAP_OUT.busiest) * rate)


def mean_green(clearing_times: Iterable[float], flow: float, gap: float, limits: GreenLimits) -> float:
    """It lasts until the slowest queue has cleared, and then until a `gap` comes in the `flow` over its detectors."""
    flow = min(flow, GAP_OUT.densest)
    until_gap = math.expm1(flow * gap) / flow if flow else 0.0
    needed = max(clearing_times, default=0.0) + until_gap
    greens = [limits.nearest(needed * (1 + sign * GAP_OUT.scatter)) for sign in (-1, 0, 1)]
    return sum(greens) / len(greens)
