"""When each vehicle was due at each stop line, and when it crossed. Times are seconds.

A vehicle is due at a stop line when it would get there alone: from the stop line before, or from when it was due to
leave. A bus is allowed its line's running time and its own dwell.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.network import Line, Network
from sumo_busband.sumo.outputs import DrivenRoute, Stay, Trip


class Journey(NamedTuple):
    """One vehicle's trip, with its `passengers`. A bus also has its `stays` at stops, and its `line` if known."""

    trip: Trip
    route: DrivenRoute
    is_bus: bool = False
    passengers: float = 1.0
    line: Line | None = None
    stays: Sequence[Stay] = ()


class Crossing(NamedTuple):
    """A vehicle at the stop line of a `movement`, which ends `edge`."""

    movement: str
    edge: str
    due: float
    crossed: float


@dataclass
class MovementDelay:
    """The buses and the cars that made one movement, and the seconds that they and their passengers lost before it."""

    buses: int = 0
    cars: int = 0
    bus_seconds: float = 0.0
    car_seconds: float = 0.0
    person_seconds: float = 0.0


class Arrivals:
    """Follows vehicles from stop line to stop line."""

    def __init__(self, network: Network) -> None:
        self._edges = network.edges
        self._movements = {(each.from_edge, each.to_edge): each.id for each in network.movements.values()}
        self._travel_times = {(link.source, link.target, link.edges): link.travel_time for link in network.links}

    def crossings(self, journey: Journey, stopped_at: float | None = None) -> Iterator[Crossing]:
        """Given when the run `stopped_at`, a vehicle that was overdue at a stop line by then counts as crossing it."""
        route = journey.route
        running_times = _running_times(journey.line)
        source = None
        first_edge = 0
        since = journey.trip.due
        for place, turn in enumerate(pairwise(route.edges)):
            movement = self._movements.get(turn)
            if movement is None:
                continue
            has_crossed = place < len(route.exits)
            crossed = route.exits[place] if has_crossed else stopped_at
            if crossed is None:
                return
            path = route.edges[first_edge : place + 1]
            alone = running_times.get(movement, self._travel_times.get((source, movement, path)))
            if alone is None:
                alone = self._at_the_speed_limit(path)
            dwell = sum(stay.end - stay.start for stay in journey.stays if since <= stay.start < crossed)
            due = since + dwell + alone
            if has_crossed or due < crossed:
                yield Crossing(movement, turn[0], due, crossed)
            if not has_crossed:
                return
            source = movement
            first_edge = place + 1
            since = crossed

    def delays(self, journeys: Iterable[Journey], stopped_at: float) -> dict[str, MovementDelay]:
        """By movement. Those who were still queueing when the run stopped count with their delay so far."""
        delays: dict[str, MovementDelay] = defaultdict(MovementDelay)
        for journey in journeys:
            for crossing in self.crossings(journey, stopped_at):
                total = delays[crossing.movement]
                lost = crossing.crossed - crossing.due
                total.person_seconds += journey.passengers * lost
                if journey.is_bus:
                    total.buses += 1
                    total.bus_seconds += lost
                else:
                    total.cars += 1
                    total.car_seconds += lost
        return dict(delays)

    def _at_the_speed_limit(self, path: Sequence[str]) -> float:
        edges = (self._edges[name] for name in path if name in self._edges)
        return sum(edge.length / edge.speed for edge in edges)


def _running_times(line: Line | None) -> dict[str, float]:
    """By the movement that each leg leads to."""
    if line is None:
        return {}
    return {passage.movement: leg.running_time for passage, leg in zip(line.passages, line.legs, strict=False)}
