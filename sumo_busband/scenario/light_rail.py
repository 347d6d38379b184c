"""Tells light rail, which is transit, from the suburban trains and empty runs that share its class."""

from itertools import pairwise

from sumo_busband.scenario.journeys import Journey, Traffic
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.vehicle_types import LIGHT_RAIL


def leave_other_trains_out_of_transit(traffic: Traffic, roads: Roads) -> None:
    """A train of that class counts as a car, like any other train, unless it has a line and meets a traffic light."""
    transit = []
    for journey in traffic.transit:
        if journey.vehicle_class != LIGHT_RAIL or (journey.line and _meets_a_traffic_light(journey, roads)):
            transit.append(journey)
        else:
            traffic.cars.append(journey)
    traffic.transit = transit


def _meets_a_traffic_light(journey: Journey, roads: Roads) -> bool:
    """Rail signals and level crossings are none: they give way to the train by themselves."""
    for source, target in pairwise(journey.edges):
        if any(way.signal for way in roads.ways.get((source, target), ())):
            junction = roads.junctions.get(roads.edges[source].end)
            if junction is not None and not junction.kind.startswith("rail_"):
                return True
    return False
