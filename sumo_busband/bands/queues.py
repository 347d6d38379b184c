"""How long the cars' queue takes to clear, from cumulative curves (in place of Chang et al., Eqs. 18-28)."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats
from sumo_busband.bands.problem import signed_range
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import LaneUse
from sumo_busband.network import Link, Network, Passage
from sumo_busband.signals import Signal, Window

REMEMBERED = 4096
"""Approaches. One network is evaluated under many offsets, and its queues do not change with them."""
MOST_GREENS = 8
"""In one cycle. Of more, only the longest may carry a band, and the cars that they release count as a steady stream."""


class Platoon(NamedTuple):
    """Cars that reach the stop line at `rate` for `length` seconds, from `start` in the upstream signal's program."""

    start: float
    length: float
    rate: float


@dataclass(frozen=True)
class Approach:
    """The lanes that a line queues in. Cars arrive in `platoons` and, besides those, at a `steady` rate."""

    cycle: float
    greens: tuple[Window, ...]
    saturation_flow: float
    steady: float = 0.0
    platoons: tuple[Platoon, ...] = ()

    @property
    def saturation(self) -> float:
        """Arrivals over capacity."""
        arrivals = self.steady * self.cycle + sum(platoon.rate * platoon.length for platoon in self.platoons)
        return arrivals / (self.saturation_flow * sum(green.length for green in self.greens))

    @property
    def usable(self) -> list[int]:
        """The indices of the greens that may carry a band."""
        return sorted(sorted(range(len(self.greens)), key=lambda index: -self.greens[index].length)[:MOST_GREENS])

    def clearance(self, lags: Floats) -> Floats:
        """Seconds into each usable green (rows) at which the queue is gone; the green's length where it never is.

        A lag (columns) is the upstream signal's offset minus this one's.
        """
        return np.array([self._clearance(index, lags[:, None]) for index in self.usable])

    def _arrived(self, time: Floats) -> Floats:
        """The cumulative arrivals at a time of the upstream program."""
        count = self.steady * time
        for start, length, rate in self.platoons:
            cycles = np.floor((time - start) / self.cycle)
            count = count + rate * (cycles * length + np.minimum(time - start - cycles * self.cycle, length))
        return count

    def _waiting(self, index: int, opens: Floats) -> Floats:
        """The queue at the start of a green: what came since the last green that emptied it, less what left since."""
        queue, served = np.zeros_like(opens), 0.0
        for back in range(1, len(self.greens) + 1):
            earlier = self.greens[index - back]
            since = (self.greens[index].start - earlier.start - earlier.length) % self.cycle
            queue = np.maximum(queue, self._arrived(opens) - self._arrived(opens - since) - served)
            served += self.saturation_flow * earlier.length
        return queue

    def _clearance(self, index: int, lags: Floats) -> Floats:
        """The queue is linear between the moments at which the arrival rate changes, so its first zero is exact."""
        green = self.greens[index]
        opens = green.start - lags
        changes = np.array([time for start, length, _ in self.platoons for time in (start, start + length)])
        ends = np.broadcast_to([0.0, green.length], (len(lags), 2))
        times = np.sort(np.hstack([ends, np.minimum((changes - opens) % self.cycle, green.length)]))
        arrivals = self._arrived(opens + times) - self._arrived(opens)
        queue = self._waiting(index, opens) + arrivals - self.saturation_flow * times
        gone = queue <= 1e-9
        rows, after = np.arange(len(lags)), gone.argmax(axis=1)
        before = np.maximum(after - 1, 0)
        share = queue[rows, before] / np.maximum(queue[rows, before] - queue[rows, after], 1e-9)
        moment = times[rows, before] + share * (times[rows, after] - times[rows, before])
        return np.where(gone.any(axis=1), moment, green.length)


class CarArrivals:
    """The cars of a network, looked up by the stop line that they queue at. `greens` gives a signal's windows."""

    def __init__(self, network: Network, greens: Callable[[Signal, Collection[int]], tuple[Window, ...]]) -> None:
        self._network, self._greens = network, greens
        self._lanes = LaneUse(network, Behaviour()).lanes
        self._feeding: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            self._feeding[link.target].append(link)

    def approach(self, passage: Passage, upstream: Signal | None) -> Approach:
        """Cars from `upstream` come evenly through their greens there, and all others evenly through the cycle."""
        signal = self._network.signals[passage.signal]
        lanes = sorted({connection.lane for connection in passage.connections})
        bus_lane = not all(any(stream.open_to_cars for stream in self._lanes[lane]) for lane in lanes)
        steady = 0.0
        rates: dict[Window, float] = defaultdict(float)
        for stream in (stream for lane in lanes for stream in self._lanes[lane] if stream.cars and not bus_lane):
            steady += stream.cars
            for link in self._feeding[stream.movement.id]:
                source = self._network.movements.get(link.source or "")
                if source is None or upstream is None or source.signal != upstream.id:
                    continue
                greens = self._greens(upstream, frozenset(each.index for each in source.connections if each.cars))
                flow = link.car_flow * stream.cars / stream.movement.car_flow
                if flow > 0 and len(greens) <= MOST_GREENS and (open_time := sum(green.length for green in greens)):
                    steady -= flow
                    for start, length in greens:
                        rates[Window(start + link.travel_time, length)] += flow / open_time
        platoons = tuple(Platoon(*window, rate * signal.cycle) for window, rate in rates.items())
        capacity = sum(self._network.lanes[lane].saturation_flow for lane in lanes)
        return Approach(signal.cycle, self._greens(signal, passage.indices), capacity, max(steady, 0.0), platoons)


@lru_cache(maxsize=REMEMBERED)
def clearance_table(approach: Approach, moves: bool) -> Floats:
    """[green, lag]: the clearance times at all whole-second lags; all at lag zero unless the lag `moves`."""
    return approach.clearance(signed_range(math.ceil(approach.cycle)) * moves)
