"""The delay that a run shows at each movement, in the flow model's terms."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import fmean

from sumo_busband.network import Network
from sumo_busband.simulation.job import Record, Result

RECORD: tuple[Record, ...] = ("traffic", "survey")
FEWEST_CARS = 5


def movement_delays(network: Network, result: Result, kinds: Mapping[str, str]) -> dict[str, float]:
    """A car's mean time from the last stop line, or from when it was due, less the time that it needs alone."""
    assert result.survey is not None and result.traffic is not None
    movements = {(movement.from_edge, movement.to_edge): movement.id for movement in network.movements.values()}
    free = {(link.source, link.target): link for link in network.links}
    cars = [route for route in result.survey.routes.values() if route.edges and kinds.get(route.type, "car") == "car"]
    entering: dict[str, int] = defaultdict(int)
    for route in cars:
        entering[route.edges[0]] += 1
    delays = defaultdict(list)
    for route in cars:
        first = route.edges[0]
        source, start = None, 0
        since = route.depart - result.traffic.entry_loss.get(first, 0.0) / entering[first]
        for place, left in enumerate(route.exits[: len(route.edges) - 1]):
            if target := movements.get((route.edges[place], route.edges[place + 1])):
                link = free.get((source, target))
                if link and link.edges == route.edges[start : place + 1]:
                    delays[target].append(left - since - link.travel_time)
                source, start, since = target, place + 1, left
    return {name: fmean(values) for name, values in delays.items() if len(values) >= FEWEST_CARS}
