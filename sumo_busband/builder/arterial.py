"""An arterial by its numbers, and the scenario that they make. Units: seconds, metres, vehicles an hour.

It runs from west to east. That way is *outbound*, and a pair is outbound, inbound; or for side arms north, south.
"""

import warnings
from bisect import bisect
from collections.abc import Container, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_busband.builder.program import Program
from sumo_busband.builder.streets import Node, Roadway, Streets
from sumo_busband.builder.traffic import BERTH, BusLine, BusStop, turning_flows, write_scenario
from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.sumo.xml import Element

NAME = "corridor"
SIDE_LENGTH, SIDE_SPEED = 200, 11.11
BEFORE_POCKET = 30
"""The least road between a junction's centre and the start of the next one's pocket."""


class Turning(NamedTuple):
    """The shares of an approach's cars that turn. That of a turn which does not exist goes to the others."""

    left: float = 0.0
    right: float = 0.0

    @property
    def straight(self) -> float:
        return round(1 - self.left - self.right, 9)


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
    """A side street, whose `cars` are `entering` the junction. A one-way street lacks that, or `leaving`."""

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
        """The nodes along the street."""
        ids = [signal.id for signal in self.signals]
        return [_unused("W", ids), *ids, _unused("E", ids)]

    @cached_property
    def _arms(self) -> list[tuple[Node, SideArm, CrossStreet]]:
        return [
            (Node(_unused(signal.id + side, self._ids), signal.position, y), arm, signal)
            for signal in self.signals
            for side, y, arm in zip("ns", (SIDE_LENGTH, -SIDE_LENGTH), signal.arms, strict=True)
            if arm
        ]

    @cached_property
    def streets(self) -> Streets:
        west, east = Node(self._ids[0], self.start, 0), Node(self._ids[-1], self.end, 0)
        along = [west, *(Node(s.id, s.position, 0, s.program) for s in self.signals), east]
        pockets = {signal.id: signal.pocket for signal in self.signals}
        streets = []
        for link in pairwise(along):
            for way, (a, b) in zip(self.ways, (link, link[::-1]), strict=True):
                pocket = min(pockets.get(b.id, 0), abs(a.x - b.x) - BEFORE_POCKET)
                pocket *= pocket >= BEFORE_POCKET
                streets += [
                    Roadway(a.id, b.id, way.lanes, way.speed, way.bus_lane, pocket, True, self.name)
                ] * way.exists
        for node, arm, signal in self._arms:
            ends = [(node.id, signal.id)] * arm.entering + [(signal.id, node.id)] * arm.leaving
            streets += [Roadway(a, b, arm.lanes, SIDE_SPEED, one_way=True, name=signal.name) for a, b in ends]
        return Streets([*along, *(node for node, _, _ in self._arms)], streets)

    def bus_lines(self) -> list[BusLine]:
        routes = zip(self.ways, (self._ids, self._ids[::-1]), strict=True)
        return [BusLine(way.line, nodes, way.buses, self.regular_buses) for way, nodes in routes if way.exists]

    def bus_stops(self) -> list[BusStop]:
        taken = {stop.id for stop in self.stops}
        placed: list[BusStop] = []
        for stop in self.stops:
            start, end, in_pocket, distance = self._place(stop)
            name = stop.id or _unused(f"stop_{start}_{end}", taken)
            new = BusStop(
                start, end, distance, stop.dwell, stop.dwell_sd, stop.berths, stop.bay, in_pocket, name, stop.name
            )
            for other, given in zip(placed, self.stops, strict=False):
                if other.lane == new.lane and -BERTH * other.berths < distance - other.distance < BERTH * new.berths:
                    raise InputError(
                        f"{stop.source}: it overlaps the stop at {given.position:g} m, at {BERTH:g} m a berth; "
                        "move it, or make the two one stop with more berths"
                    )
            taken.add(name)
            placed.append(new)
        return placed

    def _place(self, stop: ArterialStop) -> tuple[str, str, bool, float]:
        """The nearest place on the stop's link at which all its berths lie along one edge."""
        link = bisect([signal.position for signal in self.signals], stop.position)
        start, end = self._ids[link : link + 2][:: -1 if stop.inbound else 1]
        places = []
        for in_pocket, edge in enumerate(self.streets.edges[start, end]):
            first, last = self.streets.kerbs[edge]
            wanted, length = (first - stop.position if stop.inbound else stop.position - first), abs(last - first)
            if length >= BERTH * stop.berths:
                distance = min(max(round(wanted), BERTH * stop.berths), int(length))
                places.append((abs(distance - wanted), bool(in_pocket), distance))
        if not places:
            raise InputError(
                f"{stop.source}: its berths need {BERTH * stop.berths:g} m of kerb, which the street from '{start}' to "
                f"'{end}' does not have; give it fewer berths"
            )
        moved, pocketed, distance = min(places)
        if moved > 1:
            message = f"{stop.source}: moved by {moved:.0f} m, so that its berths lie clear of a junction or a taper"
            warnings.warn(message, BusbandWarning, stacklevel=2)
        return start, end, pocketed, distance

    def car_flows(self, unit: float = 1) -> list[Element]:
        """One flow for each route, in multiples of `unit` cars an hour."""
        inputs = {self._ids[0]: self.ways[0].cars, self._ids[-1]: self.ways[1].cars}
        inputs |= {node.id: arm.cars for node, arm, _ in self._arms}
        turning = {(node.id, signal.id): arm.turning for node, arm, signal in self._arms}
        for west, signal, east in zip(self._ids, self.signals, self._ids[2:], strict=False):
            turning[west, signal.id], turning[east, signal.id] = signal.turning
        shares = {way: {"r": each.right, "s": each.straight, "l": each.left} for way, each in turning.items()}
        entering = {node: cars for node, cars in inputs.items() if cars}
        return turning_flows(self.streets, entering, shares, self.duration, unit)

    def write(self, folder: Path) -> Path:
        """Write FOLDER/corridor.sumocfg and its files, and return its path."""
        parts = self.streets, self.bus_lines(), self.bus_stops(), self.car_flows()
        return write_scenario(folder, NAME, *parts, self.duration)


def _unused(name: str, taken: Container[str]) -> str:
    number, candidate = 1, name
    while candidate in taken:
        number += 1
        candidate = f"{name}.{number}"
    return candidate
