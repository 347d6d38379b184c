"""The lanes at stop lines, with their saturation flows and their room for a queue; and where detectors can lie."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from sumo_busband.network import Lane, LaneMap, Movement
from sumo_busband.scenario.derive.driving import saturation_flow
from sumo_busband.scenario.derive.loads import Loads
from sumo_busband.scenario.roads import RoadLane, Roads, Way
from sumo_busband.scenario.vehicle_types import TRANSIT, VehicleType

LONGEST_QUEUE = 2000.0
"""Metres upstream of a stop line within which a lane's start is looked for."""
U_TURNS = "tT"
"""SUMO's directions of a U-turn, where traffic keeps right and where it keeps left."""


class _Storage(NamedTuple):
    """The metres of a lane in which a queue has it to itself, and the lane upstream that it forks from, if any."""

    length: float
    trunk: str | None


def derive_lanes(
    roads: Roads, movements: Mapping[str, Movement], cars: Loads, buses: Loads, step: float
) -> dict[str, Lane]:
    """A lane that carries cars discharges at their rate, and any other at that of the buses."""
    approaches: defaultdict[str, list[RoadLane]] = defaultdict(list)
    car_lanes = set()
    for movement in movements.values():
        for connection in movement.connections:
            lane = roads.lanes[connection.lane]
            if lane not in approaches[movement.from_edge]:
                approaches[movement.from_edge].append(lane)
            if connection.cars:
                car_lanes.add(lane)

    signals = {movement.signal for movement in movements.values()}
    lanes = {}
    for edge, approach in approaches.items():
        for lane, storage in _storage(roads, approach, cars, signals).items():
            users = cars if lane in car_lanes else buses
            flow = _mixed_saturation_flow(lane, users.types(edge), step)
            lanes[lane.id] = Lane(
                id=lane.id, saturation_flow=round(flow, 4), length=round(storage.length, 2), trunk=storage.trunk
            )
    return dict(sorted(lanes.items()))


def _mixed_saturation_flow(lane: RoadLane, counts: Mapping[VehicleType, float], step: float) -> float:
    """All of these vehicles, over the seconds of green that they need together."""
    green = sum(count / saturation_flow(kind, lane.limit(kind.vehicle_class), step) for kind, count in counts.items())
    return sum(counts.values()) / green


def _storage(roads: Roads, approach: list[RoadLane], cars: Loads, signals: Collection[str]) -> dict[RoadLane, _Storage]:
    """Follows an approach's lanes up the busiest road, to where each forks off, meets a signal or begins."""
    found: dict[RoadLane, _Storage] = {}
    followed = {lane: lane for lane in approach}  # from each lane at the stop line to its continuation on `edge`
    edge = approach[0].edge
    length = 0.0
    seen = set()
    while followed:
        seen.add(edge)
        length += roads.edges[edge].lanes[0].length
        ways_in = [way for way in roads.entering.get(edge, ()) if not way.is_path and way.direction not in U_TURNS]
        busiest = max(ways_in, key=lambda way: (cars.on_turn(way.turn), way.direction == "s"), default=None)
        if busiest is None or busiest.signal in signals or busiest.source.edge in seen or length > LONGEST_QUEUE:
            break

        edge = busiest.source.edge
        from_edge = [way for way in ways_in if way.source.edge == edge]
        feeders = {lane: _feeder(continuation, from_edge) for lane, continuation in followed.items()}
        lanes_fed = Counter(feeders.values())
        followed = {}
        for lane, feeder in feeders.items():
            if feeder is None:
                found[lane] = _Storage(length, trunk=None)
            elif lanes_fed[feeder] > 1:
                found[lane] = _Storage(length, trunk=feeder.id)
            else:
                followed[lane] = feeder
        length += sum(lane.length for lane in roads.interior(busiest))
    return found | dict.fromkeys(followed, _Storage(length, trunk=None))


def _feeder(lane: RoadLane, ways_in: Sequence[Way]) -> RoadLane | None:
    """The lane upstream that fills `lane`: by one of these ways, or else by a lane change from its neighbour."""
    own = [way for way in ways_in if way.target is lane]
    if not own and not lane.permission.allows("passenger"):
        return None
    candidates = own or ways_in
    for_cars = [way for way in candidates if way.allows("passenger")]
    nearest = min(for_cars or own, key=lambda way: abs(way.target.index - lane.index), default=None)
    return nearest.source if nearest else None


def derive_lane_map(roads: Roads, paths: Iterable[Sequence[str]]) -> LaneMap:
    """Covers the edges of these paths only, since a city has many that lead to no signal."""
    road_lanes = {}
    open_to = {}
    onward: defaultdict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    edges = dict.fromkeys(edge for path in paths for edge in path if edge in roads.edges)
    for edge in edges:
        lanes = roads.edges[edge].lanes
        road_lanes[edge] = tuple(lane.id for lane in lanes if not lane.permission.is_path)
        for vehicle_class in sorted(TRANSIT):
            open_to[edge, vehicle_class] = tuple(lane.id for lane in lanes if lane.permission.allows(vehicle_class))
        for lane in lanes:
            for way in roads.leaving.get(lane.id, ()):
                if not way.is_path:
                    across_junction = sum(inside.length for inside in roads.interior(way))
                    onward[lane.id, way.target.edge][way.target.id] = across_junction
    return LaneMap(lanes=road_lanes, open_to=open_to, onward=dict(onward))
