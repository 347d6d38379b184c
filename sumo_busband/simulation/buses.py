"""What happened to each bus: when it crossed each stop line, where it halted, and why. Times are seconds."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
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


class SignalisedTurn(NamedTuple):
    """The end of `edge`, `length` from its start, crossed toward `to_edge`."""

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
        movements = (network.movements[passage.movement] for passage in line.passages)
        return cls(
            line, tuple(SignalisedTurn(m.from_edge, m.to_edge, network.edges[m.from_edge].length) for m in movements)
        )

    def places_in(self, edges: Sequence[str]) -> list[int] | None:
        """Where in a route each stop line lies, or None if the route misses one."""
        turns = enumerate(pairwise(edges))
        places = [next((at for at, turn in turns if turn == (edge, to)), -1) for edge, to, _ in self.stop_lines]
        return None if -1 in places else places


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
        """From when it was due to leave."""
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
        name = vehicle
        while name and name not in self._by_vehicle:
            name = name.rpartition(".")[0]
        route = self._routes.get(vehicle)
        variants = self._by_vehicle.get(name, [])
        return next((c for c in variants if route is None or c.places_in(route.edges) is not None), None)


class Observer:
    """Holds each bus's positions against the stop lines of its itinerary and against all stays at stops."""

    def __init__(
        self, routes: Mapping[str, DrivenRoute], positions: Mapping[str, list[Position]], stays: Iterable[Stay]
    ) -> None:
        self._routes, self._positions = routes, positions
        self._by_vehicle: dict[str, list[Stay]] = defaultdict(list)
        self._by_stop: dict[str, list[Stay]] = defaultdict(list)
        for stay in sorted(stays, key=lambda stay: stay.start):
            self._by_vehicle[stay.vehicle].append(stay)
            self._by_stop[stay.stop or stay.lane].append(stay)

    def follow(self, trip: Trip, itinerary: Itinerary | None, keep_trace: bool) -> Bus:
        """A bus that never got into the network counts as halted before its first signal."""
        trace, route = self._positions.get(trip.vehicle), self._routes.get(trip.vehicle)
        if itinerary is None or (trip.first_edge and not trace):
            return Bus(trip, None)
        halts = [0] * len(itinerary.stop_lines)
        if not trace or route is None:
            return Bus(trip, itinerary.line.id, tuple(int(passage == 0) for passage in range(len(halts))))
        crossings = tuple(_crossings(itinerary, route, trace))
        stays = tuple(self._by_vehicle[trip.vehicle])
        places = [(stay, position_at(trace, stay.start).odometer) for stay in stays]
        held_at = {}
        for halt in _halts(trace, stays):
            if any(halt.time < stay.start and place - halt.odometer < DOCKING for stay, place in places):
                continue
            stay = self._blocked_stay(halt, places)
            passage = sum(crossing.time < halt.time for crossing in crossings)
            if stay is None and passage < len(halts):
                halts[passage] += 1
            elif stay is not None and halt.time < stay.start:
                held_at[stay] = stay.stop or stay.lane
        bus = Bus(trip, itinerary.line.id, tuple(halts), crossings, stays, tuple(held_at.values()))
        return replace(bus, trace=tuple(trace)) if keep_trace else bus

    def _blocked_stay(self, halt: Position, own: Iterable[tuple[Stay, float]]) -> Stay | None:
        """The bus's own stay at a stop where, at the time of `halt`, another bus stands in its way."""
        for stay, place in own:
            if -1 <= place - halt.odometer <= STOP_REACH:
                others = (other for other in self._by_stop[stay.stop or stay.lane] if other.vehicle != stay.vehicle)
                if any(other.start <= min(halt.time, stay.start) and halt.time <= other.end + 1 for other in others):
                    return stay
        return None


def position_at(trace: Sequence[Position], time: float) -> Position:
    return trace[min(_index_at(trace, time), len(trace) - 1)]


def _index_at(trace: Sequence[Position], time: float) -> int:
    return bisect_left(trace, time - 1e-6, key=lambda position: position.time)


def _crossings(itinerary: Itinerary, route: DrivenRoute, trace: Sequence[Position]) -> Iterator[Mark]:
    for stop_line, place in zip(itinerary.stop_lines, itinerary.places_in(route.edges) or (), strict=True):
        if place >= len(route.exits):
            return
        index = _index_at(trace, route.exits[place])
        before, after = trace[max(index - 1, 0)], trace[min(index, len(trace) - 1)]
        driven = after.odometer - before.odometer
        to_go = stop_line.length - before.along if before.edge == stop_line.edge else driven / 2
        share = min(max(to_go / driven, 0.0), 1.0) if driven > 0 else 1.0
        yield Mark(before.time + share * (after.time - before.time), before.odometer + share * driven)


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
