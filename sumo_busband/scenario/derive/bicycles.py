"""Finds where bicycles ride among other traffic, and not on a lane of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sumo_busband.network import Movement
from sumo_busband.scenario.departures import Departures
from sumo_busband.scenario.derive.loads import Loads
from sumo_busband.scenario.journeys import BICYCLE, Journey
from sumo_busband.scenario.roads import RoadLane, Roads
from sumo_busband.scenario.vehicle_types import VehicleType


class Bicycles:
    """Those of these journeys that set off between `begin` and `end`. Flows are bicycles a second.

    In SUMO's sublane model they ride `abreast`, and a car can pass one within its lane.
    """

    def __init__(self, roads: Roads, journeys: Sequence[Journey], begin: float, end: float, abreast: bool) -> None:
        self.abreast = abreast
        self._roads = roads
        self._seconds = end - begin
        within = [each._replace(share=each.share * _share_between(each.group.members, begin, end)) for each in journeys]
        self._loads = Loads(within, fallback=VehicleType(vehicle_class=BICYCLE))

    def sharing(self, edge: str, vehicle_class: str) -> float:
        """The flow on an edge in lanes that this class uses too."""
        riding = self._loads.on_edge(edge)
        if riding and any(lane.permission.allows(vehicle_class) for lane in _ridden(self._roads.edges[edge].lanes)):
            return riding / self._seconds
        return 0.0

    def added_to(self, movements: Mapping[str, Movement]) -> dict[str, Movement]:
        return {name: self._with_bicycles(movement) for name, movement in movements.items()}

    def _with_bicycles(self, movement: Movement) -> Movement:
        turn = movement.from_edge, movement.to_edge
        riding = self._loads.on_turn(turn)
        if not riding:
            return movement
        ridden = {lane.id for lane in _ridden([way.source for way in self._roads.ways[turn] if way.allows(BICYCLE)])}
        lanes = tuple(dict.fromkeys(each.lane for each in movement.connections if each.lane in ridden))
        if not lanes:
            return movement
        return replace(movement, bicycle_flow=riding / self._seconds, bicycle_lanes=lanes)


def _ridden(lanes: Sequence[RoadLane]) -> list[RoadLane]:
    """Bicycles keep to the kerb where no cars may drive there. Among cars they queue in every lane."""
    allowed = sorted((lane for lane in lanes if lane.permission.allows(BICYCLE)), key=lambda lane: lane.index)
    if allowed and not allowed[0].permission.allows("passenger"):
        return allowed[:1]
    return allowed


def _share_between(members: Sequence[Departures], begin: float, end: float) -> float:
    """The period is that of the buses and the cars, and bicycles may ride on beyond it."""
    within = 0.0
    for each in members:
        if each.last > each.first:
            overlap = max(0.0, min(each.last, end) - max(each.first, begin))
            within += each.vehicles * overlap / (each.last - each.first)
        elif begin <= each.first <= end:
            within += each.vehicles
    return within / sum(each.vehicles for each in members)
