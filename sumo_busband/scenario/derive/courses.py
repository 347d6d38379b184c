"""Lays a route out as segments of road, through junctions, and marks its stop lines."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from sumo_busband.network import Edge
from sumo_busband.options.values import to_number
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.bicycles import Bicycles
from sumo_busband.scenario.derive.driving import Segment
from sumo_busband.scenario.roads import RoadLane, Roads, Way
from sumo_busband.scenario.stops import on_lane
from sumo_busband.scenario.vehicle_types import TRANSIT, VehicleType
from sumo_busband.signals import Signal

DEPART_CLEARANCE = 0.1
"""Metres between the start of the lane and the rear of a vehicle that SUMO inserts there."""


class RightOfWay:
    """SUMO's states of a connection in which a driver has no priority."""

    HALT = "sw"
    """A stop sign, or an all-way stop."""
    GIVE_WAY = "gom="
    """A permissive green, a flashing signal, a minor road, or priority to the right."""
    ZIPPER = "Z"
    """Merging in turn, for which nobody slows down at the line."""
    NO_PRIORITY = GIVE_WAY + HALT + ZIPPER


class SignalAhead(NamedTuple):
    """The end of the route's edge number `edge`, where a signal controls the `ways` that the vehicle may take."""

    edge: int
    ways: list[Way]


@dataclass
class Course:
    """A route as one vehicle drives it, setting off at `speed`.

    `stop_lines` are by the number of the segment at whose end they lie. `starts` has, for each edge, the metres from
    the departure to its start.
    """

    speed: float
    segments: list[Segment] = field(default_factory=list)
    stop_lines: dict[int, SignalAhead] = field(default_factory=dict)
    starts: list[float] = field(default_factory=list)
    length: float = 0.0

    def extend(
        self, length: float, limit: float, cars: float = 0.0, bicycles: float = 0.0, can_pass: bool = False
    ) -> None:
        length = max(length, 0.0)
        self.segments.append(Segment(length, limit, cars=cars, bicycles=bicycles, can_pass=can_pass))
        self.length += length

    def halt(self) -> None:
        """Makes the driver stop at the end of the last segment."""
        self.segments[-1] = self.segments[-1]._replace(clear_ahead=0.0)

    def give_way(self, sight: float) -> None:
        """Makes the driver ready to stop at the end of the last segment, until that is only `sight` metres away."""
        last = self.segments.pop()
        in_sight = min(sight, last.length)
        self.segments.append(last._replace(length=last.length - in_sight, clear_ahead=sight))
        self.segments.append(last._replace(length=in_sight))


class Surveyor:
    """Lays out courses on one network. `default_speed` is the departSpeed of a vehicle that states none."""

    def __init__(
        self,
        roads: Roads,
        signals: Mapping[str, Signal],
        edges: Mapping[str, Edge],
        bicycles: Bicycles,
        default_speed: str,
    ) -> None:
        self._roads = roads
        self._signals = signals
        self._edges = edges
        self._bicycles = bicycles
        self._default_speed = default_speed
        self._known_ways: dict[tuple[str, str, str], list[Way]] = {}
        self._known_lanes: dict[tuple[str, str], RoadLane] = {}

    def course(self, edges: Sequence[str], vehicle: VehicleType, ends: Ends) -> Course:
        vehicle_class = vehicle.vehicle_class
        depart_speed = _number(ends.depart_speed or self._default_speed, default=math.inf)
        course = Course(speed=max(depart_speed, 0.0))
        start = self._depart_position(edges[0], vehicle, ends)
        for index, (edge, following) in enumerate(zip_longest(edges, edges[1:])):
            lane = self._fastest_lane(edge, vehicle_class)
            end = lane.length
            if following is None:
                end = on_lane(_number(ends.arrival_position, default=lane.length), lane.length)
            cars = self._cars_beside(edge, vehicle_class) if vehicle_class in TRANSIT else 0.0
            bicycles = self._bicycles.sharing(edge, vehicle_class)
            can_pass = bicycles > 0 and self._can_pass_bicycles(edge, vehicle_class)
            course.starts.append(course.length - start)
            course.extend(end - start, lane.limit(vehicle_class), cars, bicycles, can_pass)
            start = 0.0

            if following and (ways := self._ways(edge, following, vehicle_class)):
                controlled = [way for way in ways if way.signal in self._signals and not way.is_path]
                stop_line = SignalAhead(index, controlled) if controlled else None
                taken = next((way for way in ways if way.source is lane), ways[0])
                self._cross(course, taken, vehicle_class, stop_line)
        return course

    def _depart_position(self, edge: str, vehicle: VehicleType, ends: Ends) -> float:
        """Where the vehicle's front starts, in metres into its first edge. A random place counts as the middle."""
        length = self._roads.edges[edge].lanes[0].length
        is_random = (ends.depart_position or "").startswith("random")
        default = length / 2 if is_random else vehicle.length + DEPART_CLEARANCE
        return on_lane(_number(ends.depart_position, default), length)

    def _fastest_lane(self, edge: str, vehicle_class: str) -> RoadLane:
        if (edge, vehicle_class) not in self._known_lanes:
            self._known_lanes[edge, vehicle_class] = max(
                self._roads.edges[edge].lanes,
                key=lambda lane: (lane.permission.allows(vehicle_class), lane.limit(vehicle_class)),
            )
        return self._known_lanes[edge, vehicle_class]

    def _cars_beside(self, name: str, vehicle_class: str) -> float:
        """The cars a second in each lane of an edge, or none if the class has a lane of its own there."""
        for lane in self._roads.edges[name].lanes:
            if lane.permission.allows(vehicle_class) and not lane.permission.allows("passenger"):
                return 0.0
        edge = self._edges[name]
        return edge.car_flow / max(edge.lanes, 1)

    def _can_pass_bicycles(self, edge: str, vehicle_class: str) -> bool:
        lanes = sum(lane.permission.allows(vehicle_class) for lane in self._roads.edges[edge].lanes)
        return lanes > 1 or self._bicycles.abreast

    def _ways(self, source: str, target: str, vehicle_class: str) -> list[Way]:
        """The connections between two edges that the class may use, or all of them if it may use none."""
        key = source, target, vehicle_class
        if key not in self._known_ways:
            ways = self._roads.ways.get((source, target), [])
            self._known_ways[key] = [way for way in ways if way.allows(vehicle_class)] or ways
        return self._known_ways[key]

    def _cross(self, course: Course, way: Way, vehicle_class: str, stop_line: SignalAhead | None) -> None:
        """A driver without priority slows down at the stop line, or inside the junction if it has a place to wait."""
        signal = self._signals.get(way.signal or "")
        state = signal.usual_go[way.index] if signal else way.state
        interior = self._roads.interior(way)
        can_wait_inside = len(interior) > 1
        if state in RightOfWay.HALT:
            course.halt()
        elif state in RightOfWay.GIVE_WAY and not can_wait_inside:
            course.give_way(way.sight)
        if stop_line:
            course.stop_lines[len(course.segments) - 1] = stop_line
        for lane in interior:
            course.extend(lane.length, lane.limit(vehicle_class))
            if state in RightOfWay.NO_PRIORITY and lane is not interior[-1]:
                course.give_way(self._roads.onward[lane.id].sight)


def _number(text: str | None, default: float) -> float:
    """SUMO's keywords, such as "max" or "base", give the default."""
    if text is None or text.isalpha():
        return default
    try:
        return to_number(text)
    except ValueError:
        return default
