"""The car paths that MAXBAND and MULTIBAND serve: the bus lines' streets, driven at car speed with no stops."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from sumo_busband.network import Leg, Line, Network, Passage

CAR_LENGTH = 5.0
"""Metres, as for SUMO's default car."""

TravelTimes = Mapping[tuple[str | None, str | None], float]
"""The cars' seconds from one movement to the next. None stands for the start or the end of a trip."""


def car_paths(network: Network, lines: list[Line]) -> list[Line]:
    """One path for each line, under the line's id. Its flow is the mean of its `link_flows`."""
    times: TravelTimes = {(link.source, link.target): link.travel_time for link in network.links}
    paths = [_car_path(network, line, times) for line in lines]
    return [
        replace(path, flow=fmean(flows) if flows else 0.0)
        for path, flows in zip(paths, link_flows(network, paths), strict=True)
    ]


def link_flows(network: Network, paths: list[Line]) -> list[list[float]]:
    """For each path, the cars a second that make each movement after its first. Paths that overlap share them."""
    users = Counter(passage.movement for path in paths for passage in path.passages[1:])
    shares = {movement: network.movements[movement].car_flow / count for movement, count in users.items()}
    flows = []
    for path in paths:
        flows.append([shares[passage.movement] for passage in path.passages[1:]])
    return flows


def flow_ratios(network: Network, paths: list[Line]) -> list[list[float]]:
    """For each path, MULTIBAND's weight of each link: flow over saturation flow (Gartner et al. 1991)."""
    ratios = []
    for path, flows in zip(paths, link_flows(network, paths), strict=True):
        saturation_flows = [_saturation_flow(network, passage) for passage in path.passages[1:]]
        ratios.append([flow / most for flow, most in zip(flows, saturation_flows, strict=True)])
    return ratios


def _car_path(network: Network, line: Line, times: TravelTimes) -> Line:
    """The line's way as a car drives it, with no flow yet."""
    movements = [None, *(passage.movement for passage in line.passages), None]
    legs = []
    for leg, (source, target) in zip(line.legs, pairwise(movements), strict=True):
        time = times.get((source, target))
        if not time:
            time = _driving_time(network, leg, source)
        legs.append(Leg(leg.distance, time, edges=leg.edges))
    passages = tuple(_by_car(network, passage) for passage in line.passages)
    return Line(
        line.id, flow=0.0, passages=passages, legs=tuple(legs), vehicle_class="passenger", vehicle_length=CAR_LENGTH
    )


def _saturation_flow(network: Network, passage: Passage) -> float:
    lanes = sorted({connection.lane for connection in passage.connections})
    return sum(network.lanes[lane].saturation_flow for lane in lanes)


def _by_car(network: Network, passage: Passage) -> Passage:
    """The same movement by the lanes that are open to cars, if it has any."""
    connections = tuple(each for each in network.movements[passage.movement].connections if each.cars)
    if not connections:
        return passage
    return replace(passage, connections=connections)


def _driving_time(network: Network, leg: Leg, source: str | None) -> float:
    """The time at the speed limits, for a leg that no car of the scenario drives."""
    edges = [network.edges[edge] for edge in leg.edges if edge in network.edges]
    length = sum(edge.length for edge in edges)
    if length > 0:
        return leg.distance * sum(edge.length / edge.speed for edge in edges) / length
    if source and leg.calls:  # the bus's running time includes braking for its stops
        return leg.distance / network.movements[source].speed
    return leg.running_time
