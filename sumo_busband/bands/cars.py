"""The car paths that MAXBAND and MULTIBAND serve: the bus lines' streets, driven at car speed with no stops."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from sumo_busband.network import Leg, Line, Network, Passage


def car_paths(network: Network, lines: list[Line]) -> list[Line]:
    """One path for each line, under the line's id. Its flow is the mean of its `link_flows`."""
    times = {(link.source, link.target): link.travel_time for link in network.links}
    paths = []
    for line in lines:
        movements = [None, *(passage.movement for passage in line.passages), ""]
        legs = tuple(
            Leg(leg.distance, times.get((source, target or "")) or _driving_time(network, leg, source), edges=leg.edges)
            for leg, (source, target) in zip(line.legs, pairwise(movements), strict=True)
        )
        passages = tuple(_by_car(network, passage) for passage in line.passages)
        paths.append(Line(line.id, 0.0, passages, legs, vehicle_class="passenger", vehicle_length=5.0))
    flows = link_flows(network, paths)
    return [replace(path, flow=fmean(flow or [0.0])) for path, flow in zip(paths, flows, strict=True)]


def link_flows(network: Network, paths: list[Line]) -> list[list[float]]:
    """The cars that make each path's movements after its first. Paths that overlap share them."""
    users = Counter(passage.movement for path in paths for passage in path.passages[1:])
    return [[network.movements[p.movement].car_flow / users[p.movement] for p in path.passages[1:]] for path in paths]


def flow_ratios(network: Network, paths: list[Line]) -> list[list[float]]:
    """MULTIBAND's weight for each link: flow over saturation flow (Gartner et al. 1991)."""
    return [
        [flow / _saturation_flow(network, passage) for flow, passage in zip(flows, path.passages[1:], strict=True)]
        for path, flows in zip(paths, link_flows(network, paths), strict=True)
    ]


def _saturation_flow(network: Network, passage: Passage) -> float:
    return sum(network.lanes[lane].saturation_flow for lane in sorted({c.lane for c in passage.connections}))


def _by_car(network: Network, passage: Passage) -> Passage:
    connections = tuple(c for c in network.movements[passage.movement].connections if c.cars)
    return replace(passage, connections=connections or passage.connections)


def _driving_time(network: Network, leg: Leg, source: str | None) -> float:
    """The time at the speed limits, for a leg that no car of the scenario drives."""
    edges = [network.edges[edge] for edge in leg.edges if edge in network.edges]
    length = sum(edge.length for edge in edges)
    if length > 0:
        return leg.distance * sum(edge.length / edge.speed for edge in edges) / length
    return leg.distance / network.movements[source].speed if source and leg.calls else leg.running_time
