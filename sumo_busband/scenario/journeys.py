"""Gives every group of vehicles its types and its edges: the routed traffic from which a network is derived."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from sys import intern
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.scenario.demand import Demand, Ends, Traits, VehicleGroup
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.routes import Route
from sumo_busband.scenario.routing import Query, check_request, find_routes, request_along, without_spare_districts
from sumo_busband.scenario.stops import StopRequest
from sumo_busband.scenario.vehicle_types import TRANSIT, Mix, TypeShare, VehicleType, by_class, class_of
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup
from sumo_busband.wording import reading

BICYCLE = "bicycle"
MOST_BUSES = 1_000_000
MOST_CARS = 100_000_000
"""More vehicles than these in one period are taken for a slip in a rate or a scale."""


class LapBounds:
    """What keeps the number of laps of a repeated route finite."""

    LEAST_SPEED = 1.0
    """In m/s, so that a closed lane does not take for ever."""
    SHORTEST_LAP = 10.0
    """Seconds that even the smallest loop is taken to last."""
    LONGEST_PERIOD = 86400.0
    """Seconds of the period that are filled with laps: a day."""


class Journey(NamedTuple):
    """The `share` of a group's vehicles that drive along `edges`. The types of its `mix` have one class.

    `route` is what SUMO must be given for that, before any laps, departEdge and arrivalEdge.
    """

    group: VehicleGroup
    share: float
    mix: Mix
    edges: tuple[str, ...]
    halts: tuple[StopRequest, ...]
    ends: Ends
    line: str
    load: float | None
    route: Route

    @property
    def vehicles(self) -> float:
        return self.share * self.group.vehicles

    @property
    def vehicle_class(self) -> str:
        return class_of(self.mix)

    @property
    def stops_on_road(self) -> bool:
        return any(not halt.parking for halt in self.halts)


class _Part(NamedTuple):
    """The `share` of a group's vehicles that are of one class."""

    traits: Traits
    group: VehicleGroup
    mix: Mix
    share: float

    @property
    def first_type(self) -> VehicleType:
        return self.mix[0].type

    @property
    def is_transit(self) -> bool:
        return class_of(self.mix) in TRANSIT

    @property
    def is_bicycle(self) -> bool:
        return class_of(self.mix) == BICYCLE


class _Unrouted(NamedTuple):
    """The `share` of a part for which duarouter must answer the `query`, as its `route` is empty or has gaps."""

    part: _Part
    route: Route
    share: float
    query: Query


class Traffic:
    """The journeys of buses, cars and bicycles in a period of so many `seconds`, and what was assumed about them."""

    def __init__(
        self, setup: Setup, roads: Roads, demand: Demand, districts: Sequence[xml.Element], seconds: float
    ) -> None:
        self.transit: list[Journey] = []
        self.cars: list[Journey] = []
        self.bicycles: list[Journey] = []
        self.findings: list[Finding] = []
        self._setup = setup
        self._roads = roads
        self._demand = demand
        self._seconds = seconds
        self._district_ids = {district.get("id", "") for district in districts}
        self._top_speed = max(lane.speed for lane in roads.lanes.values())
        self._dropped: list[str] = []
        self._disconnected: list[str] = []

        unrouted = self._add_given_routes()
        self._add_found_routes(unrouted, districts)
        self._report(unrouted)

    def _add_given_routes(self) -> list[_Unrouted]:
        """Adds the vehicles whose files give them a route, and returns those that still need one."""
        unrouted = []
        for part in self._parts():
            for route, share in self._routes(part):
                edges = _edges_of(route)
                if edges and edges[0] in self._roads.edges and not self._gaps(part, route, edges):
                    self._add(part, route, edges, share)
                elif query := self._query(part, route, edges):
                    unrouted.append(_Unrouted(part, route, share, query))
                else:
                    self._add_disconnected(part, route, share)
        return unrouted

    def _add_found_routes(self, unrouted: Sequence[_Unrouted], districts: Sequence[xml.Element]) -> None:
        found = find_routes(self._setup, dict.fromkeys(each.query for each in unrouted), districts)
        for part, route, share, query in unrouted:
            if query in found:
                fastest = route._replace(edges=found[query])
                self._add(part, fastest, _edges_of(fastest), share)
            elif route.edges:
                self._add_disconnected(part, route, share)
            elif not part.is_bicycle:  # whose delay is not planned for, so that one without a route does no harm
                self._drop(part, f"has no route that a {query.vehicle_class} vehicle may take; check its ends")

    def _parts(self) -> Iterator[_Part]:
        scale = self._setup.number("scale", default=1.0)
        buses = 0.0
        cars = 0.0
        classes_of_type: dict[str, list[tuple[Mix, float]]] = {}
        for traits, group in self._demand.groups.items():
            if traits.type not in classes_of_type:
                whole = self._demand.types.mix(traits.type, group.label)
                classes_of_type[traits.type] = by_class(whole) + _bicycles_among(whole)
            for mix, share in classes_of_type[traits.type]:
                part = _Part(traits, group, mix, share * scale)
                if part.is_transit:
                    buses += part.share * group.vehicles
                    if traits.speed_factor:
                        part = part._replace(mix=_with_speed_factor(mix, traits.speed_factor))
                elif not part.is_bicycle:
                    cars += part.share * group.vehicles
                if buses > MOST_BUSES or cars > MOST_CARS:
                    raise InputError(
                        f"{group.label} takes the demand beyond the limits of {MOST_BUSES:,} buses and {MOST_CARS:,} "
                        "cars; check the rates and any scale, or shorten the period with -b and -e"
                    )
                if part.share > 0:
                    yield part

    def _routes(self, part: _Part) -> list[tuple[Route, float]]:
        """The part's routes with their shares. A route without edges is still to be found.

        Routes that were taken in a run replace the given ones, but not for a bus whose stops or laps depend on them.
        """
        traits = part.traits
        if traits.choice:
            given = self._demand.routes.resolve(traits.choice, part.group.label)
        else:
            given = [(Route(edges=""), 1.0)]
        if not traits.taken:
            return given
        first, _ = given[0]
        depends_on_route = len(given) > 1 or first.repeat or first.halts or traits.halts or traits.ends.shorten_route
        if part.is_transit and depends_on_route:
            return given
        taken = self._demand.routes.resolve(traits.taken, part.group.label)
        return [(first._replace(edges=route.edges, repeat=0), share) for route, share in taken]

    def _gaps(self, part: _Part, route: Route, edges: tuple[str, ...]) -> set[tuple[str, str]]:
        """The pairs of edges that neither a connection nor a jump joins."""
        gaps = {pair for pair in pairwise(edges) if pair not in self._roads.ways}
        if not gaps:
            return gaps
        jumps_from = {halt.place.lane.edge for halt in route.halts + part.traits.halts if halt.jumps}
        jumped = {(source, target) for source, target in gaps if source in jumps_from and target in self._roads.edges}
        return gaps - jumped

    def _query(self, part: _Part, route: Route, edges: tuple[str, ...]) -> Query | None:
        """What to ask duarouter for a trip, or for a route with gaps. None where SUMO would leave the gaps in."""
        traits = part.traits
        check_request(traits.request or (("via", route.edges),), part.group.label, self._roads, self._district_ids)
        if edges:
            if not self._setup.lenient:
                source, target = min(self._gaps(part, route, edges))
                raise InputError(
                    f"{part.group.label} goes from edge '{source}' to '{target}', which are not connected; "
                    "mend its route"
                )
            if not self._setup.reroutes:
                return None
            request = request_along(edges)
            stops = []
        else:
            request = without_spare_districts(traits.request)
            stops = [halt.place for halt in traits.halts]
        kind = part.first_type
        return Query(request, tuple(stops), kind.vehicle_class, max_speed=min(kind.max_speed, self._top_speed))

    def _add_disconnected(self, part: _Part, route: Route, share: float) -> None:
        self._add(part, route, _edges_of(route), share)
        self._disconnected.append(part.group.label)

    def _drop(self, part: _Part, cause: str) -> None:
        if not self._setup.lenient:
            raise InputError(f"{part.group.label} {cause}")
        self._dropped.append(part.group.label)

    def _add(self, part: _Part, route: Route, edges: tuple[str, ...], share: float) -> None:
        traits = part.traits
        halts = route.halts + traits.halts
        if route.repeat > 0:
            laps = self._laps(part, route, edges)
            route = route._replace(repeat=laps - 1)
            edges *= laps
        if not traits.taken:
            self._check_stops(part, halts, edges)
        if part.is_transit and not self._setup.lenient:
            self._check_permissions(part, edges)
        if traits.ends.shorten_route and not traits.taken:
            edges = _driven_part(edges, traits.ends)
        stated_loads = [load for load in (traits.load, route.load, part.first_type.load) if load is not None]
        journey = Journey(
            group=part.group,
            share=part.share * share,
            mix=part.mix,
            edges=edges,
            halts=halts,
            ends=traits.ends,
            line=traits.line,
            load=stated_loads[0] if stated_loads else None,
            route=route,
        )
        if part.is_transit:
            self.transit.append(journey)
        elif part.is_bicycle:
            self.bicycles.append(journey)
        else:
            self.cars.append(journey)

    def _check_stops(self, part: _Part, halts: tuple[StopRequest, ...], edges: tuple[str, ...]) -> None:
        """Reports a stop that is not on the route with the vehicle's line in the file, which SUMO would not."""
        off_route = [halt.place for halt in halts if halt.place.lane.edge not in edges]
        if not off_route:
            return
        place = off_route[0]
        if not self._setup.lenient:
            raise InputError(
                f"{part.group.label} stops at '{place.id}' on edge '{place.lane.edge}', which is not on its route; "
                "mend the route or the stop"
            )
        self.findings.append(reading.stop_off_route(stop=place.id, edge=place.lane.edge, vehicle=part.group.label))

    def _check_permissions(self, part: _Part, edges: tuple[str, ...]) -> None:
        kind = class_of(part.mix)
        for source, target in dict.fromkeys(pairwise(edges)):
            ways = self._roads.ways.get((source, target))
            if ways and not any(way.allows(kind) for way in ways):
                raise InputError(
                    f"{part.group.label} goes from edge '{source}' to '{target}', where no lane lets a {kind} through; "
                    "mend its route or the lanes' permissions"
                )

    def _laps(self, part: _Part, route: Route, edges: tuple[str, ...]) -> int:
        """As many laps of a repeated route as the period has time for."""
        if self._gaps(part, route, (edges[-1], edges[0])) and not self._setup.lenient:
            raise InputError(f"{part.group.label} repeats a route whose last edge does not lead to its first; close it")
        lanes = [self._roads.edges[edge].lanes[-1] for edge in edges]
        driving = sum(lane.length / max(lane.speed, LapBounds.LEAST_SPEED) for lane in lanes)
        lap_time = max(driving, route.cycle_time, LapBounds.SHORTEST_LAP)
        wanted = route.repeat + 1
        possible = math.ceil(min(self._seconds, LapBounds.LONGEST_PERIOD) / lap_time) + 1
        if possible >= wanted:
            return wanted
        self.findings.append(reading.laps_cut_to_period(vehicle=part.group.label, repeats=route.repeat, laps=possible))
        return possible

    def _report(self, unrouted: Sequence[_Unrouted]) -> None:
        if vehicles := sum(each.share * each.part.share * each.part.group.vehicles for each in unrouted):
            self.findings.append(reading.fastest_routes_assumed(vehicles=vehicles))
        if self._disconnected:
            self.findings.append(reading.route_with_gap(vehicle=self._disconnected[0], cases=len(self._disconnected)))
        if self._dropped:
            self.findings.append(reading.vehicle_without_route(vehicle=self._dropped[0], cases=len(self._dropped)))


def _bicycles_among(mix: Mix) -> list[tuple[Mix, float]]:
    """Each type of bicycle as a mix of its own, with its share of the whole."""
    return [((TypeShare(kind, 1.0),), share * kind.scale) for kind, share in mix if kind.vehicle_class == BICYCLE]


def _edges_of(route: Route) -> tuple[str, ...]:
    """Interned, so that a city's many routes share one string for each edge."""
    return tuple(map(intern, route.edges.split()))


def _driven_part(edges: tuple[str, ...], ends: Ends) -> tuple[str, ...]:
    """The edges from departEdge to arrivalEdge, where those are places in the route and not "random"."""
    start = 0
    if ends.depart_edge and ends.depart_edge.isdecimal():
        start = int(ends.depart_edge)
    stop = len(edges)
    if ends.arrival_edge and ends.arrival_edge.isdecimal():
        stop = int(ends.arrival_edge) + 1
    return edges[start:stop] or edges


def _with_speed_factor(mix: Mix, factor: float) -> Mix:
    """A vehicle's own speedFactor replaces the one that it would draw from its type."""
    return tuple(each._replace(type=replace(each.type, factor=factor, factor_sd=0.0)) for each in mix)
