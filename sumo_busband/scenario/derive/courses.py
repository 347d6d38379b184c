"""Lays a route out as segments of road, through junctions and stops, and marks its stop lines."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.network import Edge
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.driving import Segment
from sumo_busband.scenario.roads import RoadLane, Roads, Way
from sumo_busband.scenario.stops import StopRequest, on_lane
from sumo_busband.scenario.vehicle_types import TRANSIT, VehicleType
from sumo_busband.signals import GO, Signal
from sumo_busband.values import to_number


class SignalAhead(NamedTuple):
    """The end of the route's edge number `edge`, where a signal controls the `ways` that the vehicle may take."""

    edge: int
    ways: list[Way]


@dataclass
class Course:
    """`marks` holds what lies at the end of a segment, by the segment's number. `speed` is that at departure.

    A speed limit holds for `trail` metres beyond its segment: a tram keeps to it until its rear has left.
    """

    speed: float
    trail: float
    segments: list[Segment] = field(default_factory=list)
    marks: dict[int, SignalAhead | StopRequest] = field(default_factory=dict)
    _trailing: list[tuple[float, float]] = field(default_factory=list)

    def extend(self, length: float, limit: float, clear_ahead: float = math.inf, cars: float = 0.0) -> None:
        length, done = max(length, 0.0), 0.0
        if not self.trail:
            self.segments.append(Segment(length, limit, clear_ahead, cars))
            return
        trailing = [(left, lower) for left, lower in self._trailing if lower < limit]
        for end in sorted({left for left, _ in trailing if left < length} | {length}):
            lowest = min((lower for left, lower in trailing if left > done), default=limit)
            self.segments.append(Segment(end - done, lowest, clear_ahead if end == length else math.inf, cars))
            done = end
        self._trailing = [(left - length, lower) for left, lower in self._trailing if left > length]
        self._trailing.append((self.trail, limit))

    def mark(self, mark: SignalAhead | StopRequest) -> None:
        self.marks[len(self.segments) - 1] = mark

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
        self._states: dict[Way, str] = {}

    def course(
        self, edges: Sequence[str], vehicle: VehicleType, ends: Ends, halts: Sequence[StopRequest] = (), label: str = ""
    ) -> Course:
        """With a `label` to name the vehicle by, a route that its class may not take is refused."""
        kind = vehicle.vehicle_class
        speed = max(_number(ends.depart_speed or self._default_speed, math.inf), 0.0)
        course = Course(speed, vehicle.length if kind == "tram" else 0.0)
        position = self._start(edges[0], vehicle, ends, halts)
        halts_on = _locate(edges, halts)
        for index, edge in enumerate(edges):
            lane = self._fastest_lane(edge, kind)
            limit, cars = lane.limit(kind), self._cars_beside(edge, kind) if kind in TRANSIT else 0.0
            for halt in halts_on.get(index, ()):
                lane, place = halt.place.lane, halt.place
                if halt.speed > 0:
                    course.extend(place.start - position, limit, cars=cars)
                    course.extend(place.end - max(position, place.start), halt.speed)
                else:
                    course.extend(place.end - position, limit, 0.0, cars)
                    course.mark(halt)
                position = max(position, place.end)
            if index == len(edges) - 1:
                end = on_lane(_number(ends.arrival_position, lane.length), lane.length)
                course.extend(end - position, limit, cars=cars)
                break
            if (edge, edges[index + 1]) not in self._roads.ways or _jumps(halts_on.get(index, ())):
                position = 0.0
                continue
            course.extend(lane.length - position, limit, cars=cars)
            ways = self._ways(edge, edges[index + 1], kind, label)
            way = next((way for way in ways if way.source is lane), ways[0])
            controlled = [each for each in ways if each.signal in self._signals and not each.is_path]
            self._cross(course, way, kind, SignalAhead(index, controlled) if controlled else None)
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

    def _start(self, edge: str, vehicle: VehicleType, ends: Ends, halts: Sequence[StopRequest]) -> float:
        length = self._roads.edges[edge].lanes[0].length
        if ends.depart_position == "stop" and halts and halts[0].place.lane.edge == edge:
            return halts[0].place.end
        anywhere = (ends.depart_position or "").startswith("random")
        return on_lane(_number(ends.depart_position, length / 2 if anywhere else vehicle.length + 0.1), length)

    def _ways(self, source: str, target: str, vehicle_class: str, label: str) -> list[Way]:
        key = source, target, vehicle_class
        if key not in self._open:
            self._open[key] = [way for way in self._roads.ways[source, target] if way.allows(vehicle_class)]
        if label and not self._open[key]:
            raise InputError(
                f"{label} goes from edge '{source}' to '{target}', where no lane lets a {vehicle_class} through; "
                "mend its route or the lanes' permissions"
            )
        return self._open[key] or self._roads.ways[source, target]

    def _cross(self, course: Course, way: Way, vehicle_class: str, stop_line: SignalAhead | None) -> None:
        """A driver without priority slows down at the stop line, or inside the junction if it has a place to wait."""
        state, interior = self._state(way), self._roads.interior(way)
        yields = state in "gom=swZ"
        if state in "sw":
            course.segments[-1] = course.segments[-1]._replace(clear_ahead=0.0)
        elif yields and state != "Z" and len(interior) < 2:
            course.give_way(way.sight)
        if stop_line:
            course.mark(stop_line)
        for index, lane in enumerate(interior):
            course.extend(lane.length, lane.limit(vehicle_class))
            if yields and index < len(interior) - 1:
                course.give_way(self._roads.onward[lane.id].sight)

    def _state(self, way: Way) -> str:
        """The right of way that vehicles mostly have when they go."""
        if way.signal is None or way.signal not in self._signals:
            return way.state
        if way not in self._states:
            seconds = dict.fromkeys(GO, 0.0)
            for phase in self._signals[way.signal].phases:
                if phase.state[way.index] in seconds:
                    seconds[phase.state[way.index]] += phase.duration
            self._states[way] = max(seconds, key=seconds.__getitem__)
        return self._states[way]


def _number(text: str | None, default: float) -> float:
    """SUMO's keywords, such as "max" or "base", give the default."""
    try:
        return default if text is None or text.isalpha() else to_number(text)
    except ValueError:
        return default


def _jumps(halts: Sequence[StopRequest]) -> bool:
    return bool(halts) and halts[-1].jump is not None


def _locate(edges: Sequence[str], halts: Sequence[StopRequest]) -> dict[int, list[StopRequest]]:
    """The halts on each of a route's edges. On a route that loops, each lies at the first chance after the last."""
    located: dict[int, list[StopRequest]] = {}
    index, position = 0, 0.0
    for halt in halts:
        edge = halt.place.lane.edge
        start = index + (halt.place.end < position)
        index = edges.index(edge, start) if edge in edges[start:] else edges.index(edge)
        position = halt.place.end
        located.setdefault(index, []).append(halt)
        located[index].sort(key=lambda halt: halt.place.end)
    return located
