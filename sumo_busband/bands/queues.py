"""How long the cars' queue takes to clear, from cumulative curves (in place of Chang et al., Eqs. 18-28)."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats
from sumo_busband.bands.problem import ROUNDING, signed_range
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.lanes import LaneUse
from sumo_busband.network import Link, Movement, Network, Passage
from sumo_busband.signals import Signal, Window

REMEMBERED = 4096
"""Approaches whose clearance times are kept. One network is evaluated under many offsets, with the same tables."""
MOST_GREENS = 8
"""Greens in one cycle that may carry a band. The cars from a movement with more greens count as a steady stream."""


class Platoon(NamedTuple):
    """Cars that reach the stop line at `rate` for `length` seconds, from `start` in the upstream signal's program."""

    start: float
    length: float
    rate: float


@dataclass(frozen=True)
class Approach:
    """The lanes that a line queues in. Cars arrive in `platoons` and, besides those, at a `steady` rate.

    Rates and the saturation flow are in cars a second.
    """

    cycle: float
    greens: tuple[Window, ...]
    saturation_flow: float
    steady: float = 0.0
    platoons: tuple[Platoon, ...] = ()

    @property
    def green_time(self) -> float:
        """Seconds of green in a cycle."""
        return sum(green.length for green in self.greens)

    @property
    def saturation(self) -> float:
        """Arrivals over capacity: v/c."""
        arrivals = self.steady * self.cycle + sum(platoon.rate * platoon.length for platoon in self.platoons)
        return arrivals / (self.saturation_flow * self.green_time)

    @property
    def usable(self) -> list[int]:
        """The indices of the greens that may carry a band: the longest ones, in their running order."""
        longest_first = sorted(range(len(self.greens)), key=lambda index: -self.greens[index].length)
        return sorted(longest_first[:MOST_GREENS])

    def clearance(self, lags: Floats) -> Floats:
        """[usable green, lag]: seconds into the green at which the queue is gone, or its length if that is never.

        A lag is the upstream signal's offset minus this one's.
        """
        return np.array([self._clearance(index, lags[:, np.newaxis]) for index in self.usable])

    def _arrived(self, time: Floats) -> Floats:
        """The cumulative arrivals at a time of the upstream program."""
        count = self.steady * time
        for start, length, rate in self.platoons:
            cycles = np.floor((time - start) / self.cycle)
            in_last_cycle = np.minimum(time - start - cycles * self.cycle, length)
            count = count + rate * (cycles * length + in_last_cycle)
        return count

    def _waiting(self, index: int, opens: Floats) -> Floats:
        """The queue at the start of a green: what came since the last green that emptied it, less what left since."""
        queue = np.zeros_like(opens)
        served = 0.0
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
        times = self._turning_points(green, opens)
        arrivals = self._arrived(opens + times) - self._arrived(opens)
        queue = self._waiting(index, opens) + arrivals - self.saturation_flow * times
        return _first_zero(times, queue, otherwise=green.length)

    def _turning_points(self, green: Window, opens: Floats) -> Floats:
        """[lag, point]: the seconds into a green at which it begins, a platoon begins or ends, and the green ends."""
        changes = []
        for platoon in self.platoons:
            changes += [platoon.start, platoon.start + platoon.length]
        within_green = np.minimum((np.array(changes) - opens) % self.cycle, green.length)
        ends = np.broadcast_to([0.0, green.length], (len(opens), 2))
        return np.sort(np.hstack([ends, within_green]))


def _first_zero(times: Floats, queue: Floats, otherwise: float) -> Floats:
    """For each row, the time at which the straight lines between its queue lengths first reach zero."""
    gone = queue <= ROUNDING
    rows = np.arange(len(times))
    after = gone.argmax(axis=1)
    before = np.maximum(after - 1, 0)
    share = queue[rows, before] / np.maximum(queue[rows, before] - queue[rows, after], ROUNDING)
    moment = times[rows, before] + share * (times[rows, after] - times[rows, before])
    return np.where(gone.any(axis=1), moment, otherwise)


class CarArrivals:
    """The cars of a network, looked up by the stop line that they queue at. `greens` gives a signal's windows."""

    def __init__(self, network: Network, greens: Callable[[Signal, Collection[int]], tuple[Window, ...]]) -> None:
        self._network = network
        self._greens = greens
        self._lanes = LaneUse(network, Behaviour()).lanes
        self._feeding: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            self._feeding[link.target].append(link)

    def approach(self, passage: Passage, upstream: Signal | None) -> Approach:
        """Cars from `upstream` come evenly through their greens there, and all others evenly through the cycle."""
        signal = self._network.signals[passage.signal]
        lanes = sorted({connection.lane for connection in passage.connections})
        steady = 0.0
        rates: dict[Window, float] = defaultdict(float)
        for movement, cars in self._cars_ahead(lanes):
            steady += cars
            for link in self._feeding[movement.id]:
                greens = self._releasing_greens(link, upstream)
                green_time = sum(green.length for green in greens)
                if green_time == 0:
                    continue
                flow = link.car_flow * cars / movement.car_flow
                if flow > 0:
                    steady -= flow
                    for green in greens:
                        rates[Window(green.start + link.travel_time, green.length)] += flow / green_time
        return Approach(
            cycle=signal.cycle,
            greens=self._greens(signal, passage.indices),
            saturation_flow=sum(self._network.lanes[lane].saturation_flow for lane in lanes),
            steady=max(steady, 0.0),
            platoons=tuple(Platoon(*window, rate * signal.cycle) for window, rate in rates.items()),
        )

    def _cars_ahead(self, lanes: Collection[str]) -> Iterator[tuple[Movement, float]]:
        """Each movement with its cars a second on each of these lanes. A bus that has a bus lane meets none."""
        if any(self._is_bus_lane(lane) for lane in lanes):
            return
        for lane in lanes:
            for stream in self._lanes[lane]:
                if stream.cars:
                    yield stream.movement, stream.cars

    def _is_bus_lane(self, lane: str) -> bool:
        return not any(stream.open_to_cars for stream in self._lanes[lane])

    def _releasing_greens(self, link: Link, upstream: Signal | None) -> tuple[Window, ...]:
        """The greens of `upstream` that send a link's cars off as platoons. There are none if they come steadily."""
        if link.source is None or upstream is None:
            return ()
        source = self._network.movements.get(link.source)
        if source is None or source.signal != upstream.id:
            return ()
        greens = self._greens(upstream, frozenset(each.index for each in source.connections if each.cars))
        return greens if len(greens) <= MOST_GREENS else ()


@lru_cache(maxsize=REMEMBERED)
def clearance_table(approach: Approach, lag_varies: bool) -> Floats:
    """[green, lag]: the clearance times at all whole-second lags.

    Between two stop lines of one signal the lag cannot vary, and every column is then that of lag zero.
    """
    lags = signed_range(math.ceil(approach.cycle))
    if not lag_varies:
        lags = np.zeros_like(lags)
    return approach.clearance(lags)
