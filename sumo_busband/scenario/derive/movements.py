"""The streets as a plan sees them: edges and signalised movements."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from sumo_busband.network import Connection, Edge, Movement
from sumo_busband.scenario.derive.loads import Loads, Turn
from sumo_busband.scenario.roads import Roads, Way


def movement_id(turn: Turn) -> str:
    source, target = turn
    return f"{source}->{target}"


def signalised_turns(roads: Roads, signals: Collection[str]) -> dict[Turn, list[Way]]:
    """The ways across each stop line, without those that only bicycles and pedestrians use.

    A turn whose lanes obey different signals belongs to the first of them.
    """
    turns: dict[Turn, list[Way]] = {}
    for signal in signals:
        for way in roads.controlled.get(signal, ()):
            if way.is_path:
                continue
            ways = turns.setdefault(way.turn, [])
            if not ways or ways[0].signal == signal:
                ways.append(way)
    return dict(sorted(turns.items()))


def derive_edges(roads: Roads, cars: Loads, seconds: float) -> dict[str, Edge]:
    """An edge is described by the lanes that its cars may use, or by all of its lanes if there are none such."""
    edges = {}
    for name, road in roads.edges.items():
        car_class = cars.main_class_on_edge(name)
        car_lanes = [lane for lane in road.lanes if lane.permission.allows(car_class) and not lane.permission.is_path]
        lanes = car_lanes or road.lanes
        middle = lanes[len(lanes) // 2]
        try:
            shape = middle.points
        except (ValueError, IndexError):  # a damaged shape only keeps the edge off the map
            shape = ()
        edges[name] = Edge(
            id=name,
            length=middle.length,
            speed=max(lane.speed for lane in lanes),
            lanes=len(car_lanes),
            car_flow=cars.on_edge(name) / seconds,
            shape=shape,
            name=road.name,
        )
    return edges


def derive_movements(
    roads: Roads,
    turns: Mapping[Turn, list[Way]],
    cars: Loads,
    profiles: Mapping[Turn, tuple[float, ...]],
    seconds: float,
) -> dict[str, Movement]:
    """A movement for each of the signalised `turns`. Its speed and waiting room are those of its first way for cars."""
    foes = _foes(roads, turns)
    movements = {}
    for turn, ways in turns.items():
        car_class = cars.main_class_on_turn(turn)
        for_cars = [way for way in ways if way.allows(car_class)]
        main = for_cars[0] if for_cars else ways[0]
        interior = roads.interior(main)
        connections = [Connection(lane=way.source.id, index=way.index, cars=way in for_cars) for way in ways]
        movement = Movement(
            id=movement_id(turn),
            signal=main.signal or "",
            connections=tuple(dict.fromkeys(connections)),
            car_flow=cars.on_turn(turn) / seconds if for_cars else 0.0,
            from_edge=main.source.edge,
            to_edge=main.target.edge,
            direction=main.direction.replace("T", "t"),  # "T" is a U-turn where traffic keeps left
            speed=min(lane.speed for lane in interior or (main.source, main.target)),
            yields_to=tuple(sorted(movement_id(foe) for foe in foes[turn] - {turn})),
            waiting_room=sum((lane.length for lane in interior[:-1]), start=0.0),
            profile=profiles.get(turn, ()),
        )
        movements[movement.id] = movement
    return movements


def _foes(roads: Roads, turns: Mapping[Turn, list[Way]]) -> defaultdict[Turn, set[Turn]]:
    """For each of the `turns`, those among them that it gives way to."""
    signalised = {way for ways in turns.values() for way in ways}
    foes: defaultdict[Turn, set[Turn]] = defaultdict(set)
    for junction in roads.junctions.values():
        ways = [way for lane in junction.lanes for way in roads.leaving.get(lane, ())]
        for way, response in zip(ways, junction.responses, strict=False):
            if way not in signalised:
                continue
            for other, mark in zip(ways, reversed(response), strict=False):
                if mark == "1" and other in signalised:
                    foes[way.turn].add(other.turn)
    return foes
