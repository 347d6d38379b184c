"""Each approach's volume, capacity, delay and queue in a run. Times are seconds.

A vehicle's delay, the queue that it stood in and the green that it used follow from when it was due at the stop line
and when it crossed.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.lanes import BUS_GAP
from sumo_busband.network import Network
from sumo_busband.signals import GO
from sumo_busband.simulation.arrivals import Arrivals, Journey
from sumo_busband.sumo.outputs import StopLineEvent, Switch

HELD_UP = 5.0
"""The delay beyond which a vehicle may have queued. A slow driver loses less on one link."""
CRAWLING = 5.0
"""The speed in m/s below which a vehicle at the stop line is starting off, giving way or blocked."""
QUEUE_GROWTH = 1.5
"""How much later than the one ahead a vehicle may be due and still have to stop: a second for the start to reach its
place, and half a second that it would have needed to drive the place's length."""
QUEUE_SAMPLE = 60.0
"""Between two looks at the queue of a lane that never has red."""
PERCENTILE = 95


class Arrival(NamedTuple):
    """A vehicle at a stop line. `trip_due` is when it was due to leave, and `room` the road that it takes up."""

    due: float
    crossed: float
    speed: float
    room: float
    trip_due: float

    @property
    def delay(self) -> float:
        return self.crossed - self.due


class LaneGreens:
    """When a lane has green, as a clock that runs only then. `starts` are the times at which it turns green."""

    def __init__(self, switches: Sequence[Switch], indices: Iterable[int], stopped_at: float) -> None:
        indices = tuple(indices)
        states = {switch.state for switch in switches}
        is_green = {state: any(state[index] in GO for index in indices) for state in states}
        green = np.array([is_green[switch.state] for switch in switches], bool)
        self._times = np.array([*(switch.time for switch in switches), stopped_at])
        green_seconds = np.where(green, np.diff(self._times), 0.0)
        self._green_so_far = np.concatenate(([0.0], np.cumsum(green_seconds)))
        turns_green = green[1:] & ~green[:-1]
        self.starts: list[float] = self._times[1:-1][turns_green].tolist()

    def between(self, starts: Sequence[float], ends: Sequence[float]) -> list[float]:
        """The seconds of green from each start to its end."""
        at_starts = np.interp(starts, self._times, self._green_so_far)
        at_ends = np.interp(ends, self._times, self._green_so_far)
        seconds: list[float] = np.maximum(at_ends - at_starts, 0.0).tolist()
        return seconds


class StopLineLog:
    """All that crossed the stop lines in one run. `journeys` are those of cars and buses."""

    def __init__(
        self,
        network: Network,
        journeys: Iterable[Journey],
        crossings: Mapping[str, list[StopLineEvent]],
        switches: Mapping[str, list[Switch]],
        stopped_at: float,
    ) -> None:
        self._network = network
        self._crossings = crossings
        self._stopped_at = stopped_at
        self._lanes = _lanes_by_approach(network)
        self._by_edge = _arrivals_by_edge(network, journeys)
        self._by_lane: dict[str, list[Arrival]] = {}
        self._greens: dict[str, LaneGreens] = {}
        for (signal, edge), lanes in self._lanes.items():
            for lane, indices in lanes.items():
                self._by_lane[lane] = list(_matched(crossings.get(lane, ()), self._by_edge[edge]))
                self._greens[lane] = LaneGreens(switches.get(signal, ()), indices, stopped_at)

    def measures(self, begin: float, end: float) -> Iterator[ApproachMeasures]:
        """Of the vehicles that were due to leave between these times. Only lanes that the signal controls count."""
        for (signal, edge), lanes in self._lanes.items():
            metered = dict.fromkeys(event.vehicle for lane in lanes for event in self._crossings.get(lane, ()))
            arrivals = (arrival for vehicle in metered for arrival in self._by_edge[edge].get(vehicle, ()))
            delays = [arrival.delay for arrival in arrivals if begin <= arrival.trip_due < end]
            saturation = max(self._saturation(lane, begin, end) for lane in lanes)
            if delays and saturation:
                queue = max(self._queue(lane, begin, end) for lane in lanes)
                flow = len(delays) / (end - begin)
                yield ApproachMeasures(signal, edge, flow, saturation, max(fmean(delays), 0.0), queue)

    def _saturation(self, lane: str, begin: float, end: float) -> float:
        """The green that the lane's vehicles used, over all its green.

        One in a queue uses the green since the one ahead crossed, and any other the headway of saturation flow.
        """
        arrivals = self._by_lane[lane]
        greens = self._greens[lane]
        headway = 1 / self._network.lanes[lane].saturation_flow
        crossed = [arrival.crossed for arrival in arrivals]
        ahead_crossed = [-np.inf, *crossed]
        starts = [max(ahead, arrival.due - headway) for ahead, arrival in zip(ahead_crossed, arrivals, strict=False)]
        used = 0.0
        for arrival, taken in zip(arrivals, greens.between(starts, crossed), strict=True):
            if begin <= arrival.trip_due < end:
                queued = arrival.delay > HELD_UP and (taken <= 2 * headway or arrival.speed < CRAWLING)
                used += taken if queued else headway
        simulated = min(end, self._stopped_at)
        (green,) = greens.between([begin], [simulated])
        if not green:
            return 0.0
        return used / green * (simulated - begin) / (end - begin)

    def _queue(self, lane: str, begin: float, end: float) -> float:
        """A percentile of how far back the lane's queue reached in each cycle."""
        arrivals = self._by_lane[lane]
        last = min(end, self._stopped_at)
        times = [start for start in self._greens[lane].starts if begin <= start < last]
        if not times:
            times = np.arange(begin, last, QUEUE_SAMPLE).tolist() or [begin]
        longest = max((arrival.delay for arrival in arrivals), default=0.0)
        return float(np.percentile([_back_of_queue(arrivals, time, longest) for time in times], PERCENTILE))


def _lanes_by_approach(network: Network) -> dict[tuple[str, str], dict[str, set[int]]]:
    """By signal and edge, each lane with the indices of the signal's state that it obeys."""
    lanes: dict[tuple[str, str], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for movement in network.movements.values():
        for connection in movement.connections:
            lanes[movement.signal, movement.from_edge][connection.lane].add(connection.index)
    return lanes


def _arrivals_by_edge(network: Network, journeys: Iterable[Journey]) -> dict[str, dict[str, list[Arrival]]]:
    """By edge and vehicle. Their speeds are not known yet."""
    arrivals = Arrivals(network)
    by_edge: dict[str, dict[str, list[Arrival]]] = defaultdict(lambda: defaultdict(list))
    for journey in journeys:
        room = journey.line.vehicle_length + BUS_GAP if journey.line else network.car_spacing
        for crossing in arrivals.crossings(journey):
            arrival = Arrival(crossing.due, crossing.crossed, speed=0.0, room=room, trip_due=journey.trip.due)
            by_edge[crossing.edge][journey.trip.vehicle].append(arrival)
    return by_edge


def _matched(events: Iterable[StopLineEvent], visits: Mapping[str, list[Arrival]]) -> Iterator[Arrival]:
    """The arrivals that came by one lane, with the time and speed that its meter saw."""
    for event in events:
        if own := visits.get(event.vehicle):
            nearest = min(own, key=lambda arrival: abs(arrival.crossed - event.time))
            yield nearest._replace(crossed=event.time, speed=event.speed)


def _back_of_queue(arrivals: Sequence[Arrival], green: float, longest_delay: float) -> float:
    """Metres of the vehicles that stand at the start of a green, or join them before they have moved off."""
    metres = 0.0
    last_due = green
    for index in range(bisect_left(arrivals, green, key=lambda arrival: arrival.crossed), len(arrivals)):
        arrival = arrivals[index]
        if arrival.crossed > last_due + longest_delay:
            break
        if arrival.due <= last_due:
            metres += arrival.room
            last_due += QUEUE_GROWTH
    return metres


def mean_approaches(runs: Sequence[Sequence[ApproachMeasures]]) -> tuple[ApproachMeasures, ...]:
    """Means over the runs. Delay is that of all their vehicles."""
    seen: dict[tuple[str, str], list[ApproachMeasures]] = defaultdict(list)
    for run in runs:
        for approach in run:
            seen[approach.signal, approach.edge].append(approach)
    return tuple(
        ApproachMeasures(
            signal,
            edge,
            flow=sum(each.flow for each in own) / len(runs),
            saturation=sum(each.saturation for each in own) / len(runs),
            delay=fmean([each.delay for each in own], [each.flow for each in own]),
            queue=sum(each.queue for each in own) / len(runs),
        )
        for (signal, edge), own in seen.items()
    )
