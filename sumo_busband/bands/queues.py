"""How long the cars' queue takes to clear, from cumulative curves (in place of Chang et al., Eqs. 18-28)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats
from sumo_busband.network import Link, Movement, Network, Passage
from sumo_busband.signals import Signal, Window

BALANCING_ROUNDS = 30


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

    def clearance(self, lags: Floats) -> Floats:
        """Seconds into each green (rows) at which the queue is gone; the green's length where it never is.

        A lag (columns) is the upstream signal's offset minus this one's.
        """
        return np.array([self._clearance(index, lags[:, None]) for index in range(len(self.greens))])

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


class Traffic:
    """The cars of a network, looked up by the stop line that they queue at."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._feeding: dict[str, list[Link]] = defaultdict(list)
        for link in network.links:
            self._feeding[link.target].append(link)
        self._users: dict[str, dict[str, Movement]] = defaultdict(dict)
        for movement in network.movements.values():
            for lane in _car_lanes(movement):
                self._users[lane][movement.id] = movement

    def approach(self, passage: Passage, upstream: Signal | None) -> Approach:
        """Cars from `upstream` come evenly through their greens there, and all others evenly through the cycle."""
        signal = self._network.signals[passage.signal]
        lanes = sorted({connection.lane for connection in passage.connections})
        bus_lane = any(not self._users[lane] for lane in lanes)
        steady, platoons = 0.0, []
        for movement, share in [] if bus_lane else self._shares(lanes):
            steady += share * movement.car_flow
            for link in self._feeding[movement.id]:
                source = self._network.movements.get(link.source or "")
                if source is None or upstream is None or source.signal != upstream.id:
                    continue
                greens = upstream.greens([c.index for c in source.connections if c.cars])
                open_time = sum(green.length for green in greens)
                if link.car_flow > 0 and open_time > 0:
                    steady -= share * link.car_flow
                    rate = share * link.car_flow * upstream.cycle / open_time
                    platoons += [Platoon(start + link.travel_time, length, rate) for start, length in greens]
        capacity = sum(self._network.lanes[lane].saturation_flow for lane in lanes)
        return Approach(signal.cycle, signal.greens(passage.indices), capacity, max(steady, 0.0), tuple(platoons))

    def _shares(self, lanes: Sequence[str]) -> list[tuple[Movement, float]]:
        """The share of each movement's cars that uses `lanes`, when drivers even out the lanes open to them."""
        movements = self._sharing(lanes)
        flows = [dict.fromkeys(_car_lanes(movement), movement.car_flow) for movement in movements]
        for _ in range(BALANCING_ROUNDS if any(len(flow) > 1 for flow in flows) else 0):
            load: dict[str, float] = defaultdict(float)
            for movement, flow in zip(movements, flows, strict=True):
                scale = movement.car_flow / sum(flow.values())
                for lane in flow:
                    flow[lane] *= scale
                    load[lane] += flow[lane] / self._network.lanes[lane].saturation_flow
            flows = [{lane: cars / load[lane] for lane, cars in flow.items()} for flow in flows]
        shares = (sum(flow.get(lane, 0.0) for lane in lanes) / sum(flow.values()) for flow in flows)
        return [(movement, share) for movement, share in zip(movements, shares, strict=True) if share > 0]

    def _sharing(self, lanes: Sequence[str]) -> list[Movement]:
        """The movements with cars on `lanes`, and those that share a lane with them in turn."""
        found: dict[str, Movement] = {}
        waiting = list(lanes)
        while waiting:
            for movement in self._users[waiting.pop()].values():
                if movement.id not in found and movement.car_flow > 0:
                    found[movement.id] = movement
                    waiting += _car_lanes(movement)
        return list(found.values())


def _car_lanes(movement: Movement) -> list[str]:
    return sorted({connection.lane for connection in movement.connections if connection.cars})
