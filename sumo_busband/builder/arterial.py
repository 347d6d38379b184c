"""An arterial by its numbers, and the scenario that they make. Units: seconds, metres, vehicles an hour.

It runs from west to east. That way is *outbound*, and the other *inbound*. A pair of values is for outbound and
inbound, or for the side streets to the north and the south.
"""

import warnings
from bisect import bisect
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_busband.builder.program import Program
from sumo_busband.builder.streets import LEFT, RIGHT, STRAIGHT, Node, Roadway, Streets
from sumo_busband.builder.traffic import BERTH, BusLine, BusStop, turning_flows, write_scenario
from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.sumo.xml import Element

NAME = "corridor"
"""Of the configuration and the network that are written."""


class Layout:
    """The parts of the street that its numbers do not give."""

    SIDE_LENGTH = 200
    """Metres of each side street."""
    SIDE_SPEED = 11.11
    """The limit on side streets in m/s, which is 40 km/h."""
    BEFORE_POCKET = 30
    """The least metres between a junction's centre and the start of the next one's pocket."""
    SHORTEST_POCKET = 30
    """Metres below which a pocket would hold too few cars, and is not built."""
    UNNOTICED_MOVE = 1
    """Metres by which a stop may be moved without a warning, since places are rounded to whole metres anyway."""


class Turning(NamedTuple):
    """The shares of an approach's cars that turn. That of a turn which does not exist goes to the others."""

    left: float = 0.0
    right: float = 0.0

    @property
    def straight(self) -> float:
        return round(1 - self.left - self.right, 9)

    @property
    def by_direction(self) -> dict[str, float]:
        return {RIGHT: self.right, STRAIGHT: self.straight, LEFT: self.left}


class Carriageway(NamedTuple):
    """One direction, with the `cars` and the `buses` of its `line` that enter it. `lanes` are those for cars."""

    line: str
    lanes: int
    speed: float
    bus_lane: bool
    cars: float
    buses: float

    @property
    def exists(self) -> bool:
        return bool(self.lanes or self.bus_lane)


class SideArm(NamedTuple):
    """A side street, from which so many `cars` come. A one-way street has only its `entering` or `leaving` lanes."""

    cars: float
    lanes: int
    turning: Turning
    entering: bool = True
    leaving: bool = True


class CrossStreet(NamedTuple):
    """A signal, its side `arms` (None for one that is missing), and the arterial's `turning` and `pocket` there."""

    id: str
    position: float
    program: Program
    arms: tuple[SideArm | None, SideArm | None]
    turning: tuple[Turning, Turning]
    pocket: float = 0
    name: str = ""


class ArterialStop(NamedTuple):
    """The first bus halts with its front at `position`. `source` says where the user gave the stop."""

    inbound: bool
    position: float
    dwell: float
    dwell_sd: float = 0
    berths: int = 2
    bay: bool = False
    id: str = ""
    name: str = ""
    source: str = "a stop"


class _SideStreet(NamedTuple):
    """An `arm` of a `signal`, with the node at its far `end`."""

    end: Node
    arm: SideArm
    signal: CrossStreet


class _Spot(NamedTuple):
    """A place for a stop, `distance` metres into an edge and `moved` metres from where the user wants it."""

    moved: float
    in_pocket: bool
    distance: float


@dataclass(frozen=True)
class Arterial:
    """The street from position `start` to `end`, with its `signals` in that order, and traffic for a `duration`."""

    ways: tuple[Carriageway, Carriageway]
    signals: Sequence[CrossStreet]
    stops: Sequence[ArterialStop]
    start: float
    end: float
    duration: float = 3600
    regular_buses: bool = False
    name: str = ""

    @cached_property
    def _ids(self) -> list[str]:
        """The nodes along the street, from its west end to its east end."""
        ids = [signal.id for signal in self.signals]
        return [_unused("W", ids), *ids, _unused("E", ids)]

    @cached_property
    def _side_streets(self) -> list[_SideStreet]:
        found = []
        for signal in self.signals:
            north, south = signal.arms
            for arm, suffix, y in ((north, "n", Layout.SIDE_LENGTH), (south, "s", -Layout.SIDE_LENGTH)):
                if arm:
                    end = Node(_unused(signal.id + suffix, self._ids), x=signal.position, y=y)
                    found.append(_SideStreet(end, arm, signal))
        return found

    @cached_property
    def streets(self) -> Streets:
        along = [
            Node(self._ids[0], x=self.start, y=0),
            *(Node(signal.id, x=signal.position, y=0, program=signal.program) for signal in self.signals),
            Node(self._ids[-1], x=self.end, y=0),
        ]
        side_ends = [side.end for side in self._side_streets]
        return Streets([*along, *side_ends], [*self._main_roadways(along), *self._side_roadways()])

    def _main_roadways(self, along: Sequence[Node]) -> Iterator[Roadway]:
        outbound, inbound = self.ways
        pockets = {signal.id: signal.pocket for signal in self.signals}
        for west, east in pairwise(along):
            for way, start, end in ((outbound, west, east), (inbound, east, west)):
                if not way.exists:
                    continue
                room = abs(start.x - end.x) - Layout.BEFORE_POCKET
                pocket = min(pockets.get(end.id, 0), room)
                if pocket < Layout.SHORTEST_POCKET:
                    pocket = 0
                yield Roadway(
                    start.id, end.id, way.lanes, way.speed, way.bus_lane, pocket, one_way=True, name=self.name
                )

    def _side_roadways(self) -> Iterator[Roadway]:
        for end, arm, signal in self._side_streets:
            if arm.entering:
                yield Roadway(end.id, signal.id, arm.lanes, Layout.SIDE_SPEED, one_way=True, name=signal.name)
            if arm.leaving:
                yield Roadway(signal.id, end.id, arm.lanes, Layout.SIDE_SPEED, one_way=True, name=signal.name)

    def bus_lines(self) -> list[BusLine]:
        outbound, inbound = self.ways
        routes = (outbound, self._ids), (inbound, self._ids[::-1])
        return [BusLine(way.line, nodes, way.buses, self.regular_buses) for way, nodes in routes if way.exists]

    def bus_stops(self) -> list[BusStop]:
        """Raises InputError for a stop that has no room, and warns of one that had to be moved."""
        taken = {stop.id for stop in self.stops}
        placed: list[BusStop] = []
        for stop in self.stops:
            start, end = self._link_of(stop)
            spot = self._nearest_spot(stop, start, end)
            new = BusStop(
                start,
                end,
                distance=spot.distance,
                dwell=stop.dwell,
                dwell_sd=stop.dwell_sd,
                berths=stop.berths,
                bay=stop.bay,
                in_pocket=spot.in_pocket,
                own_id=stop.id or _unused(f"stop_{start}_{end}", taken),
                name=stop.name,
            )
            for other, given in zip(placed, self.stops, strict=False):
                if new.overlaps(other):
                    raise InputError(
                        f"{stop.source}: it overlaps the stop at {given.position:g} m, at {BERTH:g} m a berth; "
                        "move it, or make the two one stop with more berths"
                    )
            taken.add(new.id)
            placed.append(new)
        return placed

    def _link_of(self, stop: ArterialStop) -> tuple[str, str]:
        """The nodes before and after the stop, for its buses."""
        signals_to_the_west = bisect([signal.position for signal in self.signals], stop.position)
        west, east = self._ids[signals_to_the_west : signals_to_the_west + 2]
        return (east, west) if stop.inbound else (west, east)

    def _nearest_spot(self, stop: ArterialStop, start: str, end: str) -> _Spot:
        """The nearest place between these nodes at which all of the stop's berths lie along one edge."""
        needed = BERTH * stop.berths
        edges = self.streets.edges[start, end]
        spots = []
        for edge in edges:
            kerb = self.streets.kerbs[edge]
            length = abs(kerb.end - kerb.start)
            if length >= needed:
                wanted = kerb.start - stop.position if stop.inbound else stop.position - kerb.start
                distance = min(max(round(wanted), needed), int(length))
                spots.append(_Spot(moved=abs(distance - wanted), in_pocket=edge != edges[0], distance=distance))
        if not spots:
            raise InputError(
                f"{stop.source}: its berths need {needed:g} m of kerb, which the street from '{start}' to "
                f"'{end}' does not have; give it fewer berths"
            )
        spot = min(spots)
        if spot.moved > Layout.UNNOTICED_MOVE:
            reason = "so that its berths lie clear of a junction or a taper"
            warnings.warn(f"{stop.source}: moved by {spot.moved:.0f} m, {reason}", BusbandWarning, stacklevel=2)
        return spot

    def car_flows(self, unit: float = 1) -> list[Element]:
        """One flow for each route, in multiples of `unit` cars an hour."""
        outbound, inbound = self.ways
        inputs = {self._ids[0]: outbound.cars, self._ids[-1]: inbound.cars}
        shares = {}
        for end, arm, signal in self._side_streets:
            inputs[end.id] = arm.cars
            shares[end.id, signal.id] = arm.turning.by_direction
        for west, signal, east in zip(self._ids, self.signals, self._ids[2:], strict=False):
            from_west, from_east = signal.turning
            shares[west, signal.id] = from_west.by_direction
            shares[east, signal.id] = from_east.by_direction
        entering = {node: cars for node, cars in inputs.items() if cars}
        return turning_flows(self.streets, entering, shares, self.duration, unit)

    def write(self, folder: Path) -> Path:
        """Writes FOLDER/corridor.sumocfg and its files, and returns its path."""
        return write_scenario(
            folder, NAME, self.streets, self.bus_lines(), self.bus_stops(), self.car_flows(), self.duration
        )


def _unused(name: str, taken: Container[str]) -> str:
    """The name, or if that is taken the first free one of name.2, name.3 and so on."""
    candidate = name
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{name}.{number}"
    return candidate
