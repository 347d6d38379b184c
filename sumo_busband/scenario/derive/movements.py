"""The streets as a plan sees them: edges, signalised movements, and the lanes at their stop lines."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise

from sumo_busband.network import Connection, Edge, Lane, LaneMap, Movement
from sumo_busband.scenario.derive.driving import saturation_flow
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.roads import RoadLane, Roads, Way
from sumo_busband.scenario.vehicle_types import TRANSIT, Mix, VehicleType, average

Turn = tuple[str, str]
"""From one edge to the next."""

LONGEST_QUEUE = 2000.0
"""Metres upstream of a stop line within which a lane's start is looked for."""


def movement_id(source: str, target: str) -> str:
    return f"{source}->{target}"


class Loads:
    """How many of some vehicles use each edge and each turn, by their types. `fallback` stands in where none do."""

    def __init__(self, journeys: Sequence[Journey], fallback: VehicleType) -> None:
        self.total = 0.0
        self._edges: defaultdict[str, dict[Mix, float]] = defaultdict(dict)
        self._turns: defaultdict[Turn, dict[Mix, float]] = defaultdict(dict)
        self._vehicles: dict[str, VehicleType] = {}
        alike: defaultdict[tuple[Mix, float], list[tuple[str, ...]]] = defaultdict(list)
        for journey in journeys:
            alike[journey.mix, journey.vehicles].append(journey.edges)
        mixes: defaultdict[Mix, float] = defaultdict(float)
        for (mix, vehicles), routes in alike.items():
            mixes[mix] += vehicles * len(routes)
            for turn, count in Counter(turn for route in routes for turn in pairwise((*route, ""))).items():
                for counts in (self._edges[turn[0]], self._turns[turn]):
                    counts[mix] = counts.get(mix, 0.0) + count * vehicles
        self.total = sum(mixes.values())
        self._all = _types(mixes) or {fallback: 1.0}
        self.typical = average(self._all)

    def on_edge(self, edge: str) -> float:
        return sum(self._edges.get(edge, {}).values())

    def on_turn(self, turn: Turn) -> float:
        return sum(self._turns.get(turn, {}).values())

    def types(self, edge: str) -> dict[VehicleType, float]:
        """How many of each type use an edge. One that none use is taken to have the mix of the whole."""
        return _types(self._edges.get(edge, {})) or self._all

    def vehicle(self, edge: str) -> VehicleType:
        """The mean vehicle on an edge."""
        if edge not in self._vehicles:
            self._vehicles[edge] = average(self.types(edge))
        return self._vehicles[edge]

    def main_class(self, place: str | Turn) -> str:
        """The class of most vehicles on an edge or a turn."""
        classes: defaultdict[str, float] = defaultdict(float)
        counts = self._edges.get(place, {}) if isinstance(place, str) else self._turns.get(place, {})
        for mix, count in counts.items():
            classes[mix[0][0].vehicle_class] += count
        return max(sorted(classes), key=classes.__getitem__, default="passenger")


def _types(mixes: Mapping[Mix, float]) -> dict[VehicleType, float]:
    counts: defaultdict[VehicleType, float] = defaultdict(float)
    for mix, count in mixes.items():
        for kind, share in mix:
            counts[kind] += count * share
    return counts


def signalised_turns(roads: Roads, signals: Collection[str]) -> dict[Turn, list[Way]]:
    """The ways across each stop line, without those that only bicycles and pedestrians use."""
    turns: dict[Turn, list[Way]] = {}
    for signal in signals:
        for way in roads.controlled.get(signal, ()):
            turn = way.source.edge, way.target.edge
            if not way.is_path and turns.get(turn, [way])[0].signal == signal:
                turns.setdefault(turn, []).append(way)
    return dict(sorted(turns.items()))


def derive_edges(roads: Roads, cars: Loads, seconds: float) -> dict[str, Edge]:
    edges = {}
    for name, road in roads.edges.items():
        kind = cars.main_class(name)
        open_lanes = [lane for lane in road.lanes if lane.permission.allows(kind) and not lane.permission.is_path]
        lanes = open_lanes or road.lanes
        middle = lanes[len(lanes) // 2]
        try:
            shape = middle.points
        except (ValueError, IndexError):
            shape = ()
        speed = max(lane.speed for lane in lanes)
        edges[name] = Edge(name, middle.length, speed, len(open_lanes), cars.on_edge(name) / seconds, shape, road.name)
    return edges


def derive_movements(
    roads: Roads,
    turns: Mapping[Turn, list[Way]],
    cars: Loads,
    profiles: Mapping[Turn, tuple[float, ...]],
    seconds: float,
) -> dict[str, Movement]:
    foes = _foes(roads, turns)
    movements = {}
    for turn, ways in turns.items():
        kind = cars.main_class(turn)
        for_cars = [way for way in ways if way.allows(kind)]
        main = (for_cars or ways)[0]
        name, interior = movement_id(*turn), roads.interior(main)
        movements[name] = Movement(
            name,
            main.signal or "",
            tuple(dict.fromkeys(Connection(way.source.id, way.index, way in for_cars) for way in ways)),
            cars.on_turn(turn) / seconds if for_cars else 0.0,
            *turn,
            direction=main.direction.replace("T", "t"),
            speed=min(lane.speed for lane in interior or (main.source, main.target)),
            yields_to=tuple(sorted(movement_id(*foe) for foe in foes[turn] - {turn})),
            waiting_room=sum((lane.length for lane in interior[:-1]), 0.0),
            profile=profiles.get(turn, ()),
        )
    return movements


def derive_lanes(
    roads: Roads, movements: Mapping[str, Movement], cars: Loads, buses: Loads, step: float
) -> dict[str, Lane]:
    """A lane that carries cars discharges at their rate, and any other at that of the buses."""
    approaches: defaultdict[str, dict[RoadLane, bool]] = defaultdict(dict)
    for movement in movements.values():
        for connection in movement.connections:
            lane, carries = roads.lanes[connection.lane], approaches[movement.from_edge]
            carries[lane] = carries.get(lane, False) or connection.cars
    signals = {movement.signal for movement in movements.values()}
    lanes = {}
    for edge, carries in approaches.items():
        for lane, (length, trunk) in _storage(roads, list(carries), cars, signals).items():
            types = (cars if carries[lane] else buses).types(edge)
            green = sum(n / saturation_flow(kind, lane.limit(kind.vehicle_class), step) for kind, n in types.items())
            flow = sum(types.values()) / green
            lanes[lane.id] = Lane(lane.id, round(flow, 4), round(length, 2), trunk)
    return dict(sorted(lanes.items()))


def _foes(roads: Roads, turns: Mapping[Turn, list[Way]]) -> defaultdict[Turn, set[Turn]]:
    kept = {way: turn for turn, ways in turns.items() for way in ways}
    foes: defaultdict[Turn, set[Turn]] = defaultdict(set)
    for junction in roads.junctions.values():
        ways = [way for lane in junction.lanes for way in roads.leaving.get(lane, ())]
        for way, response in zip(ways, junction.responses, strict=False):
            if way in kept:
                marked = (foe for foe, bit in zip(ways, reversed(response), strict=False) if bit == "1")
                foes[kept[way]].update(kept[foe] for foe in marked if foe in kept)
    return foes


def _storage(
    roads: Roads, lanes: list[RoadLane], cars: Loads, signals: Collection[str]
) -> dict[RoadLane, tuple[float, str | None]]:
    """Follows an approach's lanes up the busiest road, to where each forks off, meets a signal or begins."""
    found: dict[RoadLane, tuple[float, str | None]] = {}
    traced = {lane: lane for lane in lanes}
    edge, length, seen = lanes[0].edge, 0.0, set()
    while traced:
        seen.add(edge)
        length += roads.edges[edge].lanes[0].length
        ways = [way for way in roads.entering.get(edge, ()) if not way.is_path and way.direction not in "tT"]
        main = max(ways, key=lambda way: (cars.on_turn((way.source.edge, edge)), way.direction == "s"), default=None)
        if main is None or main.signal in signals or main.source.edge in seen or length > LONGEST_QUEUE:
            break
        feeders = {lane: _feeder(upstream, ways, main.source.edge) for lane, upstream in traced.items()}
        shared = Counter(feeders.values())
        traced = {lane: feeder for lane, feeder in feeders.items() if feeder and shared[feeder] == 1}
        found |= {
            lane: (length, feeder.id if feeder else None) for lane, feeder in feeders.items() if lane not in traced
        }
        length += sum(lane.length for lane in roads.interior(main))
        edge = main.source.edge
    return found | dict.fromkeys(traced, (length, None))


def _feeder(lane: RoadLane, ways: Sequence[Way], upstream: str) -> RoadLane | None:
    """The lane of edge `upstream` that fills `lane`: by a way of its own, or else by a change from its neighbour."""
    from_upstream = [way for way in ways if way.source.edge == upstream]
    own = [way for way in from_upstream if way.target is lane]
    if not own and not lane.permission.allows("passenger"):
        return None
    for_cars = [way for way in own or from_upstream if way.allows("passenger")] or own
    nearest = min(for_cars, key=lambda way: abs(way.target.index - lane.index), default=None)
    return nearest.source if nearest else None


def derive_lane_map(roads: Roads, paths: Iterable[Sequence[str]]) -> LaneMap:
    """For the edges of these paths only, since a city has many that lead to no signal."""
    usable, open_to, onward = {}, {}, defaultdict[tuple[str, str], dict[str, float]](dict)
    for edge in dict.fromkeys(edge for path in paths for edge in path if edge in roads.edges):
        lanes = roads.edges[edge].lanes
        usable[edge] = tuple(lane.id for lane in lanes if not lane.permission.is_path)
        for kind in sorted(TRANSIT):
            open_to[edge, kind] = tuple(lane.id for lane in lanes if lane.permission.allows(kind))
        for way in (way for lane in lanes for way in roads.leaving.get(lane.id, ()) if not way.is_path):
            onward[way.source.id, way.target.edge][way.target.id] = sum(lane.length for lane in roads.interior(way))
    return LaneMap(usable, open_to, dict(onward))
