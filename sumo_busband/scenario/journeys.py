"""Gives every group of vehicles its types and its edges: the routed traffic from which a network is derived."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from sys import intern
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.scenario.demand import Demand, Ends, Route, Traits, VehicleGroup
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.routing import Query, find_routes
from sumo_busband.scenario.stops import StopRequest
from sumo_busband.scenario.vehicle_types import TRANSIT, UNCOUNTED, Mix, VehicleType
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup

MOST_BUSES, MOST_CARS = 1_000_000, 100_000_000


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
        return self.share * sum(member.vehicles for member in self.group.members)

    @property
    def vehicle_class(self) -> str:
        return self.mix[0][0].vehicle_class


class _Part(NamedTuple):
    """The vehicles of a group that are of one class."""

    traits: Traits
    group: VehicleGroup
    mix: Mix
    share: float


class Traffic:
    """The journeys of the buses and of the cars, and what was assumed on the way to them."""

    def __init__(
        self, setup: Setup, roads: Roads, demand: Demand, districts: Sequence[xml.Element], seconds: float
    ) -> None:
        self.transit: list[Journey] = []
        self.cars: list[Journey] = []
        self.findings: list[Finding] = []
        self._setup, self._roads, self._demand, self._seconds = setup, roads, demand, seconds
        self._districts = {district.get("id", "") for district in districts}
        self._top_speed = max(lane.speed for lane in roads.lanes.values())
        self._dropped: list[str] = []
        self._disconnected: list[str] = []
        waiting = []
        for part in self._parts():
            for route, share in self._routes(part):
                edges = tuple(map(intern, route.edges.split()))
                if edges and edges[0] in roads.edges and not self._gaps(part, route, edges):
                    self._add(part, route, edges, share)
                elif query := self._query(part, route, edges):
                    waiting.append((part, route, share, query))
                else:
                    self._add_disconnected(part, route, share)
        found = find_routes(setup, dict.fromkeys(query for *_, query in waiting), districts)
        for part, route, share, query in waiting:
            if query in found:
                self._add(part, route._replace(edges=found[query]), tuple(map(intern, found[query].split())), share)
            elif route.edges:
                self._add_disconnected(part, route, share)
            else:
                self._drop(part, f"has no route that a {query.vehicle_class} vehicle may take; check its ends")
        self._report(sum(share * part.share * _size(part.group) for part, _, share, _ in waiting))

    def _parts(self) -> Iterator[_Part]:
        scale = self._setup.number("scale", 1.0)
        sent = {True: 0.0, False: 0.0}
        split: dict[str, list[tuple[Mix, float]]] = {}
        for traits, group in self._demand.groups.items():
            if traits.type not in split:
                split[traits.type] = list(_by_class(self._demand.types.mix(traits.type, group.label)))
            for mix, share in split[traits.type]:
                if traits.speed_factor and mix[0][0].vehicle_class in TRANSIT:
                    mix = tuple((replace(kind, factor=traits.speed_factor, factor_sd=0.0), p) for kind, p in mix)
                sent[mix[0][0].vehicle_class in TRANSIT] += share * scale * _size(group)
                if sent[True] > MOST_BUSES or sent[False] > MOST_CARS:
                    raise InputError(
                        f"{group.label} takes the demand beyond the limits of {MOST_BUSES:,} buses and {MOST_CARS:,} "
                        "cars; check the rates and any scale, or shorten the period with -b and -e"
                    )
                if share * scale > 0:
                    yield _Part(traits, group, mix, share * scale)

    def _routes(self, part: _Part) -> list[tuple[Route, float]]:
        """A route without edges is still to be found."""
        traits, label = part.traits, part.group.label
        routes = self._demand.routes(traits.choice, label) if traits.choice else [(Route(""), 1.0)]
        is_plain = len(routes) == 1 and not (
            routes[0][0].repeat or routes[0][0].halts or traits.halts or any(traits.ends[3:])
        )
        if not traits.taken or (part.mix[0][0].vehicle_class in TRANSIT and not is_plain):
            return routes
        given = routes[0][0]._replace(repeat=0)
        return [(given._replace(edges=route.edges), p) for route, p in self._demand.routes(traits.taken, label)]

    def _gaps(self, part: _Part, route: Route, edges: tuple[str, ...]) -> set[tuple[str, str]]:
        """The pairs of edges that neither a connection nor a jump joins."""
        gaps = {pair for pair in pairwise(edges) if pair not in self._roads.ways}
        jumps = {halt.place.lane.edge for halt in route.halts + part.traits.halts if halt.jumps} if gaps else ()
        return {(source, target) for source, target in gaps if source not in jumps or target not in self._roads.edges}

    def _query(self, part: _Part, route: Route, edges: tuple[str, ...]) -> Query | None:
        """What to ask duarouter for a trip, or for a route with gaps that SUMO is told to put up with and mends."""
        request = part.traits.request
        for name, text in request or (("via", route.edges),):
            for place in text.split() if name.startswith("via") else [text]:
                if name in ("from", "to", "via") and place not in self._roads.edges:
                    raise InputError(f"{part.group.label} uses {self._roads.unknown_edge(place)}")
                if "Junction" in name and place not in self._roads.junctions:
                    raise InputError(f"{part.group.label} uses junction '{place}', which {self._roads.path} lacks")
                is_used = name.endswith("Taz") and name.removesuffix("Taz") not in dict(request)
                if is_used and place not in self._districts and place not in self._roads.junctions:
                    raise InputError(
                        f"{part.group.label} uses district '{place}', which no file defines; add its file with -a"
                    )
        if edges:
            if not self._setup.lenient:
                source, target = min(self._gaps(part, route, edges))
                self._drop(part, f"goes from edge '{source}' to '{target}', which are not connected; mend its route")
            if not self._setup.reroutes:
                return None
            request = (("from", edges[0]), ("to", edges[-1]), *([("via", " ".join(edges[1:-1]))] * (len(edges) > 2)))
        request = tuple(pair for pair in request if not (pair[0].endswith("Taz") and pair[0][:-3] in dict(request)))
        kind = part.mix[0][0]
        stops = () if edges else tuple(halt.place for halt in part.traits.halts)
        return Query(request, stops, kind.vehicle_class, min(kind.max_speed, self._top_speed))

    def _add_disconnected(self, part: _Part, route: Route, share: float) -> None:
        self._add(part, route, tuple(map(intern, route.edges.split())), share)
        self._disconnected.append(part.group.label)

    def _drop(self, part: _Part, cause: str) -> None:
        if not self._setup.lenient:
            raise InputError(f"{part.group.label} {cause}")
        self._dropped.append(part.group.label)

    def _add(self, part: _Part, route: Route, edges: tuple[str, ...], share: float) -> None:
        traits, kind, halts = part.traits, part.mix[0][0], route.halts
        if route.repeat > 0:
            route = route._replace(repeat=self._laps(part, route, edges) - 1)
            edges *= route.repeat + 1
        self._check_stops(part, halts + traits.halts, edges)
        if kind.vehicle_class in TRANSIT and not self._setup.lenient:
            self._check_permissions(part, edges)
        if (traits.ends.depart_edge or traits.ends.arrival_edge) and not traits.taken:
            first, last = traits.ends.depart_edge or "", traits.ends.arrival_edge or ""
            edges = edges[int(first) if first.isdecimal() else 0 : int(last) + 1 if last.isdecimal() else None] or edges
        load = next((load for load in (traits.load, route.load, kind.load) if load is not None), None)
        journey = Journey(
            part.group, part.share * share, part.mix, edges, halts + traits.halts, traits.ends, traits.line, load, route
        )
        (self.transit if kind.vehicle_class in TRANSIT else self.cars).append(journey)

    def _check_stops(self, part: _Part, halts: tuple[StopRequest, ...], edges: tuple[str, ...]) -> None:
        """Names a stop that is not on the route by its line, which SUMO would not."""
        astray = [halt.place for halt in halts if halt.place.lane.edge not in edges]
        if astray and not part.traits.taken:
            place = astray[0]
            fault = f"{part.group.label} stops at '{place.id}' on edge '{place.lane.edge}', which is not on its route"
            if not self._setup.lenient:
                raise InputError(f"{fault}; mend the route or the stop")
            self.findings.append(Finding("note", place.id, f"{fault}, so that stop is skipped, as in SUMO."))

    def _check_permissions(self, part: _Part, edges: tuple[str, ...]) -> None:
        kind = part.mix[0][0].vehicle_class
        for source, target in dict.fromkeys(pairwise(edges)):
            if (ways := self._roads.ways.get((source, target))) and not any(way.allows(kind) for way in ways):
                raise InputError(
                    f"{part.group.label} goes from edge '{source}' to '{target}', where no lane lets a {kind} through; "
                    "mend its route or the lanes' permissions"
                )

    def _laps(self, part: _Part, route: Route, edges: tuple[str, ...]) -> int:
        """As many laps of a repeated route as the period has time for."""
        if self._gaps(part, route, (edges[-1], edges[0])) and not self._setup.lenient:
            raise InputError(f"{part.group.label} repeats a route whose last edge does not lead to its first; close it")
        lanes = [self._roads.edges[edge].lanes[-1] for edge in edges]
        driving = sum(lane.length / max(lane.speed, 1.0) for lane in lanes)
        lap_time = max(driving, route.cycle_time, 10.0)
        laps = min(route.repeat + 1, math.ceil(min(self._seconds, 86400.0) / lap_time) + 1)
        if laps <= route.repeat:
            message = f"{part.group.label} repeats its route {route.repeat} times; the period has time for {laps} laps."
            self.findings.append(Finding("assumed", "", message))
        return laps

    def _report(self, routed: float) -> None:
        if routed:
            message = (
                f"{routed:.0f} vehicles have no given route, and are taken to use the fastest on empty streets. "
                "SUMO routes them as they set off; --calibrate measures the routes that they take."
            )
            self.findings.append(Finding("assumed", "", message))
        if self._disconnected:
            message = (
                f"{self._disconnected[0]} has a route with a gap, at which SUMO lets it wait and then teleports it"
            )
            self.findings.append(
                Finding("warning", "", f"{message}{likewise(len(self._disconnected))}; mend the route.")
            )
        if self._dropped:
            message = f"{self._dropped[0]} has no route and is left out, as in SUMO{likewise(len(self._dropped))}."
            self.findings.append(Finding("note", "", message))


def likewise(cases: int) -> str:
    """Ends a sentence about the first of so many cases."""
    return f" (and {cases - 1:,} more like it)" if cases > 1 else ""


def _size(group: VehicleGroup) -> float:
    return sum(member.vehicles for member in group.members)


def _by_class(mix: Mix) -> Iterator[tuple[Mix, float]]:
    classes: dict[str, list[tuple[VehicleType, float]]] = {}
    for kind, share in mix:
        if kind.vehicle_class not in UNCOUNTED and kind.scale > 0:
            classes.setdefault(kind.vehicle_class, []).append((kind, share * kind.scale))
    for members in classes.values():
        total = sum(share for _, share in members)
        yield tuple((kind, share / total) for kind, share in members), total
