"""What happened to each bus: when it crossed each stop line, where it halted, and why. Times are seconds."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.network import Line, Network
from sumo_busband.sumo.outputs import DrivenRoute, Position, Stay, Trip

HALTING_SPEED = 0.1
"""SUMO's own threshold, in m/s."""
CREEPING_SPEED = 1.0
"""A halted bus that inches forward below this speed has not yet left its halt."""
DOCKING = 1.0
"""Metres before its place at a stop within which a standing bus is arriving there. SUMO counts that as a halt."""
STOP_REACH = 45.0
"""Metres before its place at a stop within which a bus is held by another that stands there: three bus lengths."""
OVERSHOOT = 1.0
"""Metres beyond its place at a stop within which a bus still counts as being at that stop."""
PULLING_OUT = 1.0
"""Seconds after the end of its dwell for which a bus still stands in the way of the next."""
TIME_TOLERANCE = 1e-6
"""Times that differ by fewer seconds are the same, but for rounding."""


class SignalisedTurn(NamedTuple):
    """The stop line at the end of `edge`, which is `length` metres long, crossed toward `to_edge`."""

    edge: str
    to_edge: str
    length: float


@dataclass(frozen=True)
class Itinerary:
    """A line with the stop line of each passage: all that a run needs to know of the network."""

    line: Line
    stop_lines: tuple[SignalisedTurn, ...]

    @classmethod
    def of(cls, line: Line, network: Network) -> "Itinerary":
        stop_lines = []
        for passage in line.passages:
            movement = network.movements[passage.movement]
            length = network.edges[movement.from_edge].length
            stop_lines.append(SignalisedTurn(movement.from_edge, movement.to_edge, length))
        return cls(line, tuple(stop_lines))

    def places_in(self, edges: Sequence[str]) -> list[int] | None:
        """Where in a route each stop line lies, or None if the route does not cross them all in this order."""
        turns = list(pairwise(edges))
        places = []
        search_from = 0
        for stop_line in self.stop_lines:
            try:
                place = turns.index((stop_line.edge, stop_line.to_edge), search_from)
            except ValueError:
                return None
            places.append(place)
            search_from = place + 1
        return places


class Mark(NamedTuple):
    """A moment of a trip, and the metres driven by then."""

    time: float
    odometer: float


@dataclass(frozen=True)
class Bus:
    """One bus. `line` is None if it took a way that no line describes, or SUMO gave no positions of it.

    `halts[i]` counts its halts on the way to passage i, apart from those at stops and behind buses at stops.
    `crossings` has an entry for each passage that it reached. `held_at` are the stops that it found full.
    """

    trip: Trip
    line: str | None
    halts: tuple[int, ...] = ()
    crossings: tuple[Mark, ...] = ()
    stays: tuple[Stay, ...] = ()
    held_at: tuple[str, ...] = ()
    trace: tuple[Position, ...] = ()

    @property
    def travel_time(self) -> float:
        """Counted from when the bus was due to leave, so that a wait to enter the network is part of it."""
        return self.trip.duration + self.trip.depart_delay


class Itineraries:
    """Finds a bus's line by its id, or its flow's, and by the route that it took."""

    def __init__(self, itineraries: Iterable[Itinerary], routes: Mapping[str, DrivenRoute]) -> None:
        self._routes = routes
        self._by_vehicle: dict[str, list[Itinerary]] = defaultdict(list)
        for itinerary in sorted(itineraries, key=lambda itinerary: -len(itinerary.stop_lines)):
            for vehicle in itinerary.line.vehicles:
                self._by_vehicle[vehicle].append(itinerary)

    def of(self, vehicle: str) -> Itinerary | None:
        """SUMO calls a flow's vehicles "flow.0", "flow.1" and so on. Of several lines, the longest that fits wins."""
        name = vehicle
        while name and name not in self._by_vehicle:
            name = name.rpartition(".")[0]
        route = self._routes.get(vehicle)
        for itinerary in self._by_vehicle.get(name, []):
            if route is None or itinerary.places_in(route.edges) is not None:
                return itinerary
        return None


class _Berthing(NamedTuple):
    """A bus's stay at a stop, and the metres that it had driven when it got there."""

    stay: Stay
    odometer: float

    def is_docking(self, halt: Position) -> bool:
        return halt.time < self.stay.start and self.odometer - halt.odometer < DOCKING

    def is_within_reach(self, halt: Position) -> bool:
        return -OVERSHOOT <= self.odometer - halt.odometer <= STOP_REACH


class Observer:
    """Works out from a run's logs where each bus crossed its stop lines, and what it halted for."""

    def __init__(
        self, routes: Mapping[str, DrivenRoute], positions: Mapping[str, list[Position]], stays: Iterable[Stay]
    ) -> None:
        self._routes = routes
        self._positions = positions
        self._by_vehicle: dict[str, list[Stay]] = defaultdict(list)
        self._by_stop: dict[str, list[Stay]] = defaultdict(list)
        for stay in sorted(stays, key=lambda stay: stay.start):
            self._by_vehicle[stay.vehicle].append(stay)
            self._by_stop[stay.place].append(stay)

    def follow(self, trip: Trip, itinerary: Itinerary | None, keep_trace: bool) -> Bus:
        """A bus that never got into the network counts as halted before its first signal."""
        trace = self._positions.get(trip.vehicle)
        route = self._routes.get(trip.vehicle)
        if itinerary is None or (trip.first_edge and not trace):
            return Bus(trip, line=None)
        halts = [0] * len(itinerary.stop_lines)
        if not trace or route is None:
            if halts:
                halts[0] = 1
            return Bus(trip, itinerary.line.id, tuple(halts))

        crossings = tuple(_crossings(itinerary, route, trace))
        stays = tuple(self._by_vehicle[trip.vehicle])
        berthings = [_Berthing(stay, position_at(trace, stay.start).odometer) for stay in stays]
        found_full: dict[Stay, str] = {}
        for halt in _halts(trace, stays):
            if any(berthing.is_docking(halt) for berthing in berthings):
                continue
            blocked = self._blocked_stay(halt, berthings)
            if blocked is None:
                next_passage = sum(crossing.time < halt.time for crossing in crossings)
                if next_passage < len(halts):
                    halts[next_passage] += 1
            elif halt.time < blocked.start:
                found_full[blocked] = blocked.place
        kept_trace = tuple(trace) if keep_trace else ()
        return Bus(trip, itinerary.line.id, tuple(halts), crossings, stays, tuple(found_full.values()), kept_trace)

    def _blocked_stay(self, halt: Position, berthings: Iterable[_Berthing]) -> Stay | None:
        """The bus's own stay at a stop where, at the time of `halt`, another bus stands in its way."""
        for berthing in berthings:
            if not berthing.is_within_reach(halt):
                continue
            own = berthing.stay
            for other in self._by_stop[own.place]:
                came_first = other.vehicle != own.vehicle and other.start <= min(halt.time, own.start)
                if came_first and halt.time <= other.end + PULLING_OUT:
                    return own
        return None


def position_at(trace: Sequence[Position], time: float) -> Position:
    """The first position at or after this time, or else the last."""
    return trace[min(_index_at(trace, time), len(trace) - 1)]


def _index_at(trace: Sequence[Position], time: float) -> int:
    return bisect_left(trace, time - TIME_TOLERANCE, key=lambda position: position.time)


def _crossings(itinerary: Itinerary, route: DrivenRoute, trace: Sequence[Position]) -> Iterator[Mark]:
    """When the bus crossed each stop line that it reached."""
    places = itinerary.places_in(route.edges) or ()
    for stop_line, place in zip(itinerary.stop_lines, places, strict=True):
        if place >= len(route.exits):
            return
        index = _index_at(trace, route.exits[place])
        before = trace[max(index - 1, 0)]
        after = trace[min(index, len(trace) - 1)]
        yield _crossing_between(before, after, stop_line)


def _crossing_between(before: Position, after: Position, stop_line: SignalisedTurn) -> Mark:
    """Interpolates within one simulation step. A bus that drove the whole edge in that step crossed half way."""
    driven = after.odometer - before.odometer
    to_go = stop_line.length - before.along if before.edge == stop_line.edge else driven / 2
    share = min(max(to_go / driven, 0.0), 1.0) if driven > 0 else 1.0
    return Mark(before.time + share * (after.time - before.time), before.odometer + share * driven)


def _halts(trace: Sequence[Position], stays: Sequence[Stay]) -> Iterator[Position]:
    """The first position of each spell of standing outside the bus's stays. Entering at rest is no halt."""
    halted = False
    for position in trace[1:]:
        if position.speed > CREEPING_SPEED:
            halted = False
        elif position.speed <= HALTING_SPEED:
            if any(stay.start <= position.time < stay.end for stay in stays):
                halted = False
            elif not halted:
                halted = True
                yield position
