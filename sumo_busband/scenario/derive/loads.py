"""Counts the vehicles on each edge and turn, by their types."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.vehicle_types import Mix, VehicleType, average, class_of

Turn = tuple[str, str]
"""From one edge to the next."""

NO_EDGE = ""
"""What follows the last edge of a route."""


class Loads:
    """How many vehicles of these journeys use each edge and each turn within the period.

    `typical` is their mean vehicle, and the `fallback` where there are none.
    """

    def __init__(self, journeys: Sequence[Journey], fallback: VehicleType) -> None:
        self._edges: defaultdict[str, dict[Mix, float]] = defaultdict(dict)
        self._turns: defaultdict[Turn, dict[Mix, float]] = defaultdict(dict)
        self._mean_vehicles: dict[str, VehicleType] = {}

        # Most journeys are single cars of a few types. Counting those together is much faster than one by one.
        alike: defaultdict[tuple[Mix, float], list[tuple[str, ...]]] = defaultdict(list)
        for journey in journeys:
            alike[journey.mix, journey.vehicles].append(journey.edges)
        totals: defaultdict[Mix, float] = defaultdict(float)
        for (mix, vehicles), routes in alike.items():
            totals[mix] += vehicles * len(routes)
            self._count(routes, mix, vehicles)

        self.total = sum(totals.values())
        self._all_types = _by_type(totals) or {fallback: 1.0}
        self.typical = average(self._all_types)

    def _count(self, routes: Sequence[tuple[str, ...]], mix: Mix, vehicles: float) -> None:
        """Adds so many `vehicles` on each of the routes."""
        uses = Counter(turn for route in routes for turn in pairwise((*route, NO_EDGE)))
        for turn, count in uses.items():
            edge, _ = turn
            for counts in (self._edges[edge], self._turns[turn]):
                counts[mix] = counts.get(mix, 0.0) + count * vehicles

    def on_edge(self, edge: str) -> float:
        return sum(self._edges.get(edge, {}).values())

    def on_turn(self, turn: Turn) -> float:
        return sum(self._turns.get(turn, {}).values())

    def types(self, edge: str) -> dict[VehicleType, float]:
        """How many of each type use an edge. One that none use is taken to have the mix of the whole."""
        return _by_type(self._edges.get(edge, {})) or self._all_types

    def mean_vehicle(self, edge: str) -> VehicleType:
        if edge not in self._mean_vehicles:
            self._mean_vehicles[edge] = average(self.types(edge))
        return self._mean_vehicles[edge]

    def main_class_on_edge(self, edge: str) -> str:
        return _main_class(self._edges.get(edge, {}))

    def main_class_on_turn(self, turn: Turn) -> str:
        return _main_class(self._turns.get(turn, {}))


def _by_type(mixes: Mapping[Mix, float]) -> dict[VehicleType, float]:
    counts: defaultdict[VehicleType, float] = defaultdict(float)
    for mix, count in mixes.items():
        for kind, share in mix:
            counts[kind] += count * share
    return counts


def _main_class(mixes: Mapping[Mix, float]) -> str:
    """The class of most of these vehicles."""
    counts: defaultdict[str, float] = defaultdict(float)
    for mix, count in mixes.items():
        counts[class_of(mix)] += count
    return max(sorted(counts), key=counts.__getitem__, default="passenger")
