"""Each approach's volume, capacity, delay and queue in a run. Times are seconds.

A vehicle is due at a stop line when it would get there alone, from the stop line before or from when it was due to
leave. Its delay, the queue that it stood in and the green that it used follow from that time and its crossing.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.lanes import BUS_GAP
from sumo_busband.network import Network
from sumo_busband.signals import GO
from sumo_busband.simulation.buses import Bus
from sumo_busband.sumo.outputs import DrivenRoute, StopLineEvent, Switch, Trip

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
    """When a lane has green, as a clock that runs only then."""

    def __init__(self, switches: Sequence[Switch], indices: Iterable[int], stopped_at: float) -> None:
        indices = tuple(indices)
        shown = {state: any(state[index] in GO for index in indices) for state in {each.state for each in switches}}
        green = np.array([shown[switch.state] for switch in switches], bool)
        self._times = np.array([*(switch.time for switch in switches), stopped_at])
        self._total = np.concatenate(([0.0], np.cumsum(np.diff(self._times) * green)))
        self.starts: list[float] = self._times[1:-1][green[1:] & ~green[:-1]].tolist()

    def between(self, starts: Sequence[float], ends: Sequence[float]) -> list[float]:
        """The seconds of green from each start to its end."""
        before, after = (np.interp(times, self._times, self._total) for times in (starts, ends))
        return np.maximum(after - before, 0.0).tolist()  # type: ignore[no-any-return]


class StopLineLog:
    """All that crossed the stop lines in one run. `trips` are those of cars and buses."""

    def __init__(
        self,
        network: Network,
        trips: Iterable[Trip],
        buses: Iterable[Bus],
        routes: Mapping[str, DrivenRoute],
        crossings: Mapping[str, list[StopLineEvent]],
        switches: Mapping[str, list[Switch]],
        stopped_at: float,
    ) -> None:
        self._network, self._crossings, self._stopped_at = network, crossings, stopped_at
        self._turns = {(movement.from_edge, movement.to_edge): movement.id for movement in network.movements.values()}
        self._links = {(link.source, link.target, link.edges): link.travel_time for link in network.links}
        self._lines = {line.id: line for line in network.lines}
        self._lanes: dict[tuple[str, str], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        for movement in network.movements.values():
            for connection in movement.connections:
                self._lanes[movement.signal, movement.from_edge][connection.lane].add(connection.index)
        followed = {bus.trip.vehicle: bus for bus in buses}
        self._by_edge: dict[str, dict[str, list[Arrival]]] = defaultdict(lambda: defaultdict(list))
        for trip in (trip for trip in trips if trip.vehicle in routes):
            for edge, arrival in self._arrivals(trip, routes[trip.vehicle], followed.get(trip.vehicle)):
                self._by_edge[edge][trip.vehicle].append(arrival)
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

    def _arrivals(self, trip: Trip, route: DrivenRoute, bus: Bus | None) -> Iterator[tuple[str, Arrival]]:
        """A bus is allowed its line's running time and its own dwell."""
        line = self._lines.get(bus.line or "") if bus else None
        legs = {passage.movement: leg for passage, leg in zip(line.passages, line.legs, strict=False)} if line else {}
        room = line.vehicle_length + BUS_GAP if line else self._network.car_spacing
        source, start, since = None, 0, trip.due
        for place, (turn, crossed) in enumerate(zip(pairwise(route.edges), route.exits, strict=False)):
            if target := self._turns.get(turn):
                path = route.edges[start : place + 1]
                alone = legs[target].running_time if target in legs else self._links.get((source, target, path))
                dwell = sum(stay.end - stay.start for stay in bus.stays if since <= stay.start < crossed) if bus else 0
                due = since + dwell + (self._at_the_limit(path) if alone is None else alone)
                yield turn[0], Arrival(due, crossed, 0.0, room, trip.due)
                source, start, since = target, place + 1, crossed

    def _at_the_limit(self, path: Sequence[str]) -> float:
        edges = (self._network.edges[name] for name in path if name in self._network.edges)
        return sum(edge.length / edge.speed for edge in edges)

    def _saturation(self, lane: str, begin: float, end: float) -> float:
        """The green that the lane's vehicles used, over all its green.

        One in a queue uses the green since the one ahead crossed, and any other the headway of saturation flow.
        """
        arrivals, greens, network = self._by_lane[lane], self._greens[lane], self._network
        headway = 1 / network.lanes[lane].saturation_flow
        ahead = [-np.inf, *(arrival.crossed for arrival in arrivals)]
        starts = [max(before, arrival.due - headway) for before, arrival in zip(ahead, arrivals, strict=False)]
        used = 0.0
        for arrival, taken in zip(arrivals, greens.between(starts, ahead[1:]), strict=True):
            if begin <= arrival.trip_due < end:
                queued = arrival.delay > HELD_UP and (taken <= 2 * headway or arrival.speed < CRAWLING)
                used += taken if queued else headway
        simulated = min(end, self._stopped_at)
        (green,) = greens.between([begin], [simulated])
        return used / green * (simulated - begin) / (end - begin) if green else 0.0

    def _queue(self, lane: str, begin: float, end: float) -> float:
        """A percentile of how far back the lane's queue reached in each cycle."""
        arrivals, last = self._by_lane[lane], min(end, self._stopped_at)
        starts = [start for start in self._greens[lane].starts if begin <= start < last]
        longest = max((arrival.delay for arrival in arrivals), default=0.0)
        times = starts or np.arange(begin, last, QUEUE_SAMPLE).tolist() or [begin]
        return float(np.percentile([_back_of_queue(arrivals, time, longest) for time in times], PERCENTILE))


def _matched(events: Iterable[StopLineEvent], visits: Mapping[str, list[Arrival]]) -> Iterator[Arrival]:
    """The arrivals that came by one lane, with the time and speed that its meter saw."""
    for event in events:
        if own := visits.get(event.vehicle):
            due, _, _, room, trip_due = min(own, key=lambda arrival: abs(arrival.crossed - event.time))
            yield Arrival(due, event.time, event.speed, room, trip_due)


def _back_of_queue(arrivals: Sequence[Arrival], green: float, longest_delay: float) -> float:
    """Metres of the vehicles that stand at the start of a green, or join them before they have moved off."""
    metres, last_due = 0.0, green
    for index in range(bisect_left(arrivals, green, key=lambda arrival: arrival.crossed), len(arrivals)):
        arrival = arrivals[index]
        if arrival.crossed > last_due + longest_delay:
            break
        if arrival.due <= last_due:
            metres, last_due = metres + arrival.room, last_due + QUEUE_GROWTH
    return metres


def mean_approaches(runs: Sequence[Sequence[ApproachMeasures]]) -> tuple[ApproachMeasures, ...]:
    """Means over the runs. Delay is that of all their vehicles."""
    seen: dict[tuple[str, str], list[ApproachMeasures]] = defaultdict(list)
    for approach in (approach for run in runs for approach in run):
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
