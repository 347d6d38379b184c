"""Lays a route out as segments of road, through junctions, and marks its stop lines."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.network import Edge
from sumo_busband.options.values import to_number
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.driving import Segment
from sumo_busband.scenario.roads import RoadLane, Roads, Way
from sumo_busband.scenario.stops import on_lane
from sumo_busband.scenario.vehicle_types import TRANSIT, VehicleType
from sumo_busband.signals import Signal


class SignalAhead(NamedTuple):
    """The end of the route's edge number `edge`, where a signal controls the `ways` that the vehicle may take."""

    edge: int
    ways: list[Way]


@dataclass
class Course:
    """`marks` holds the stop line at the end of a segment, by the segment's number. `speed` is that at departure.

    `starts` has, for each edge, the metres from the departure to its start.
    """

    speed: float
    segments: list[Segment] = field(default_factory=list)
    marks: dict[int, SignalAhead] = field(default_factory=dict)
    starts: list[float] = field(default_factory=list)
    length: float = 0.0

    def extend(self, length: float, limit: float, cars: float = 0.0) -> None:
        self.segments.append(Segment(max(length, 0.0), limit, cars=cars))
        self.length += max(length, 0.0)

    def give_way(self, sight: float) -> None:
        """Makes the driver ready to stop at the end of the last segment, until that is only `sight` metres away."""
        last = self.segments.pop()
        seen = min(sight, last.length)
        self.segments += [last._replace(length=last.length - seen, clear_ahead=sight), last._replace(length=seen)]


class Surveyor:
    """Lays out courses on one network."""

    def __init__(
        self, roads: Roads, signals: Mapping[str, Signal], edges: Mapping[str, Edge], default_speed: str
    ) -> None:
        self._roads, self._signals, self._edges, self._default_speed = roads, signals, edges, default_speed
        self._open: dict[tuple[str, str, str], list[Way]] = {}
        self._lanes: dict[tuple[str, str], RoadLane] = {}

    def course(self, edges: Sequence[str], vehicle: VehicleType, ends: Ends) -> Course:
        kind, course = (
            vehicle.vehicle_class,
            Course(max(_number(ends.depart_speed or self._default_speed, math.inf), 0.0)),
        )
        length, anywhere = (
            self._roads.edges[edges[0]].lanes[0].length,
            (ends.depart_position or "").startswith("random"),
        )
        position = on_lane(_number(ends.depart_position, length / 2 if anywhere else vehicle.length + 0.1), length)
        for index, (edge, following) in enumerate(pairwise((*edges, ""))):
            lane = self._fastest_lane(edge, kind)
            end = lane.length if following else on_lane(_number(ends.arrival_position, lane.length), lane.length)
            course.starts.append(course.length - position)
            course.extend(end - position, lane.limit(kind), self._cars_beside(edge, kind) if kind in TRANSIT else 0.0)
            if following and (ways := self._ways(edge, following, kind)):
                controlled = [each for each in ways if each.signal in self._signals and not each.is_path]
                self._cross(
                    course,
                    next((w for w in ways if w.source is lane), ways[0]),
                    kind,
                    SignalAhead(index, controlled) if controlled else None,
                )
            position = 0.0
        return course

    def _fastest_lane(self, edge: str, vehicle_class: str) -> RoadLane:
        if (edge, vehicle_class) not in self._lanes:
            self._lanes[edge, vehicle_class] = max(
                self._roads.edges[edge].lanes,
                key=lambda lane: (lane.permission.allows(vehicle_class), lane.limit(vehicle_class)),
            )
        return self._lanes[edge, vehicle_class]

    def _cars_beside(self, name: str, vehicle_class: str) -> float:
        """The cars a second in each lane of an edge, or none if the class has a lane of its own there."""
        edge, permissions = self._edges[name], (lane.permission for lane in self._roads.edges[name].lanes)
        has_own_lane = any(each.allows(vehicle_class) and not each.allows("passenger") for each in permissions)
        return 0.0 if has_own_lane else edge.car_flow / max(edge.lanes, 1)

    def _ways(self, source: str, target: str, vehicle_class: str) -> list[Way]:
        key, ways = (source, target, vehicle_class), self._roads.ways.get((source, target), [])
        if key not in self._open:
            self._open[key] = [way for way in ways if way.allows(vehicle_class)] or ways
        return self._open[key]

    def _cross(self, course: Course, way: Way, vehicle_class: str, stop_line: SignalAhead | None) -> None:
        """A driver without priority slows down at the stop line, or inside the junction if it has a place to wait."""
        signal, interior = self._signals.get(way.signal or ""), self._roads.interior(way)
        state = signal.usual_go[way.index] if signal else way.state
        yields = state in "gom=swZ"
        if state in "sw":
            course.segments[-1] = course.segments[-1]._replace(clear_ahead=0.0)
        elif yields and state != "Z" and len(interior) < 2:
            course.give_way(way.sight)
        if stop_line:
            course.marks[len(course.segments) - 1] = stop_line
        for index, lane in enumerate(interior):
            course.extend(lane.length, lane.limit(vehicle_class))
            if yields and index < len(interior) - 1:
                course.give_way(self._roads.onward[lane.id].sight)


def _number(text: str | None, default: float) -> float:
    """SUMO's keywords, such as "max" or "base", give the default."""
    try:
        return default if text is None or text.isalpha() else to_number(text)
    except ValueError:
        return default
