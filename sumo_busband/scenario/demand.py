"""Reads vehicles, flows and trips, and gathers those that are alike. Flows are counted, never drawn."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.options.values import is_true
from sumo_busband.scenario.departures import Departures, read_departures
from sumo_busband.scenario.params import LOAD, read_params
from sumo_busband.scenario.stops import Places, StopRequest
from sumo_busband.scenario.vehicle_types import UNCOUNTED, VehicleTypes, shares
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup

VEHICLES = ("vehicle", "trip", "flow")
TRAVELLERS = ("person", "personFlow", "container", "containerFlow")
DEMAND_TAGS = frozenset(
    {*VEHICLES, *TRAVELLERS, "vType", "vTypeDistribution", "route", "routeDistribution", "interval"}
)

_ENDS = ("", "Taz", "Junction", "XY", "LonLat")
TRIP_ATTRIBUTES = frozenset(f"{side}{form}" for side in ("from", "to", "via") for form in _ENDS) | {"viaJunctions"}


class Route(NamedTuple):
    """`edges` are separated by spaces. The route is driven `repeat` more times, each lasting at least `cycle_time`.

    `source` is the element of a named route that says more than its edges.
    """

    edges: str
    halts: tuple[StopRequest, ...] = ()
    repeat: int = 0
    cycle_time: float = 0.0
    load: float | None = None
    source: xml.Element | None = None


class Ends(NamedTuple):
    """How a vehicle enters and leaves its route, in the words of its file."""

    depart_position: str | None = None
    depart_speed: str | None = None
    arrival_position: str | None = None
    depart_edge: str | None = None
    arrival_edge: str | None = None


Choice = tuple[tuple[Route | str, float], ...]
"""Routes, or their names, with their weights; -1 leaves the weight to the named route."""
Request = tuple[tuple[str, str], ...]
"""The attributes that say where a trip starts, passes and ends."""


class Traits(NamedTuple):
    """What the vehicles of one group share. They have a `choice` of routes, or else a `request` for one."""

    type: str
    choice: Choice
    request: Request
    halts: tuple[StopRequest, ...]
    ends: Ends
    line: str
    load: float | None
    speed_factor: float | None
    taken: Choice


@dataclass(slots=True)
class VehicleGroup:
    """`label` names the first member and its place, as a message begins. Only possible buses keep their `elements`."""

    label: str
    members: list[Departures] = field(default_factory=list)
    elements: list[xml.Element] = field(default_factory=list)


class Demand:
    """The vehicles of a scenario. `taken` gives, by vehicle or flow, routes that replace those of the files."""

    def __init__(self, setup: Setup, places: Places, taken: Mapping[str, Counter[str]]) -> None:
        self.types = VehicleTypes(setup)
        self.groups: dict[Traits, VehicleGroup] = {}
        self.outside: dict[str, tuple[float, float]] = {}
        """For each type, the span of the departures that miss the period."""
        self.unsorted: list[str] = []
        """The vehicles and flows that SUMO skips because they come too late in their file."""
        self.modes: set[str] = set()
        """How people travel, in the words of a personTrip; a ride counts as "public"."""
        self.riders: list[xml.Element] = []
        """The people and containers that may use public transport."""
        self.route_types: list[xml.Element] = []
        """The vehicle types that route files define."""
        self.reroutes = setup.reroutes
        """Whether some vehicles may leave their given routes."""
        self._setup, self._places, self._taken = setup, places, taken
        self._choices: dict[str, Choice] = {}
        self._probabilities: dict[str, float] = {}
        self._names: set[tuple[bool, str]] = set()
        self._latest = 0.0

    def read(self, path: Path, included: list[Path], *, is_route_file: bool) -> None:
        self._latest, must_be_sorted = 0.0, is_route_file and self._setup.number("route-steps", 200.0) > 0
        for element in _within_intervals(xml.elements(path, DEMAND_TAGS | {"calibrator"}, included)):  # not its flows
            if element.tag in VEHICLES:
                self._add_vehicle(element, must_be_sorted)
            elif element.tag in TRAVELLERS:
                self._add_traveller(element, must_be_sorted)
            elif element.tag.startswith("vType"):
                self.types.add(element)
                self.reroutes |= _asks_for_rerouting(element)
                self.route_types += [element] * is_route_file
            elif element.tag in ("route", "routeDistribution"):
                self._choices[xml.required(element, "id")] = self._choice(element, named=True)

    def counted_departures(self) -> list[Departures]:
        """Those of the buses and the cars."""
        return [
            member
            for traits, group in self.groups.items()
            if any(kind.vehicle_class not in UNCOUNTED for kind, _ in self.types.mix(traits.type, group.label))
            for member in group.members
        ]

    def routes(self, choice: Choice, label: str, within: tuple[str, ...] = ()) -> list[tuple[Route, float]]:
        """The routes behind a choice, with shares that add up to 1."""
        found: list[tuple[Route, float]] = []
        if len(choice) == 1 and isinstance(choice[0][0], Route):
            return [(choice[0][0], 1.0)]
        for route, weight in choice:
            if isinstance(route, Route):
                found.append((route, weight))
            elif route in self._choices and route not in within:
                weight = weight if weight >= 0 else self._probabilities.get(route, 1.0)
                inner = self.routes(self._choices[route], label, (*within, route))
                found += [(each, share * weight) for each, share in inner]
            else:
                raise InputError(f"{label} takes the route '{route}', which no file defines; add its file with -r")
        total = sum(weight for _, weight in found)
        if total <= 0:
            raise InputError(f"{label} draws from an empty route distribution; give it a route with a probability")
        return [(route, weight / total) for route, weight in found if weight > 0]

    def _choice(self, element: xml.Element, *, named: bool) -> Choice:
        if element.tag == "route":
            return ((self._route(element, named), 1.0),)
        choice: list[tuple[Route | str, float]] = [*shares(element, "routes")]
        for member in element.iterchildren("route"):
            route = member.get("refId") or self._route(member, named=True)
            choice.append((route, xml.number(member, "probability", 1.0)))
            if named and "id" in member.attrib:
                self._choices[member.get("id", "")] = ((route, 1.0),)
        return tuple(choice)

    def _route(self, element: xml.Element, named: bool) -> Route:
        edges = xml.required(element, "edges")
        if not named and len(element.attrib) == 1 and not len(element):
            return Route(edges)
        self._probabilities[element.get("id", "")] = xml.number(element, "probability", 1.0) or 1.0
        return Route(
            edges,
            self._places.halts(element) if named else (),
            int(xml.number(element, "repeat", 0)),
            xml.time(element, "cycleTime", 0.0),
            read_params(element).get(LOAD),
            element if named and (len(element) or "repeat" in element.attrib) else None,
        )

    def _add_traveller(self, element: xml.Element, must_be_sorted: bool) -> None:
        for stage in element:
            self.modes.update(stage.get("modes", "public" if stage.tag == "ride" else "").split())
            self.modes.update(["car"] if stage.get("vTypes") else [])
        rides = any(
            stage.tag in ("ride", "transport") or "public" in stage.get("modes", "") for stage in (element, *element)
        )
        if not (self._is_out_of_order(element) and must_be_sorted) and rides:
            self.riders.append(element)

    def _is_out_of_order(self, element: xml.Element) -> bool:
        """SUMO skips what sets off before something earlier in its file, unless that has a `line`."""
        attribute = "begin" if element.tag.lower().endswith("flow") else "depart"
        if element.get(attribute, "0")[:1].isalpha():
            return False
        start = xml.time(element, attribute, self._setup.flow_span[0])
        is_late = start < self._latest
        if not is_late and not element.get("line"):
            self._latest = start
        return is_late

    def _add_vehicle(self, element: xml.Element, must_be_sorted: bool) -> None:
        departures = read_departures(element, self._setup)
        get, name = element.get, departures.name
        kind, line = get("type") or "DEFAULT_VEHTYPE", get("line", "")
        if not departures.vehicles:
            first, last = self.outside.get(kind, (math.inf, -math.inf))
            self.outside[kind] = min(first, departures.first), max(last, departures.last)
        if must_be_sorted and self._is_out_of_order(element):
            self.unsorted += [f"{xml.place(element)}: '{name}'"] * bool(departures.vehicles)
            return
        if not departures.vehicles:
            return
        if (departures.lasts, name) in self._names:
            raise xml.fault(element, "is defined twice; rename one, or load only one of the files that hold it")
        self._names.add((departures.lasts, name))
        choice: Choice = ((route, 1.0),) if (route := get("route")) else ()
        halts: tuple[StopRequest, ...] = ()
        load, has_more = None, False
        for child in element:
            if child.tag in ("route", "routeDistribution"):
                choice = self._choice(child, named=False)
            has_more = has_more or child.tag != "route" or len(child) > 0
        if has_more:
            halts, load = self._places.halts(element), read_params(element).get(LOAD)
        self.reroutes |= is_true(get("reroute")) or (has_more and _asks_for_rerouting(element))
        request = () if choice else tuple((key, get(key, "")) for key in sorted(TRIP_ATTRIBUTES & {*element.keys()}))
        if not (choice or request or halts):
            raise xml.fault(element, "has no route; give it one, or 'from' and 'to'")
        taken = self._taken.get(f"{name}." if departures.lasts else name)
        traits = Traits(
            kind,
            choice,
            request,
            halts,
            Ends(get("departPos"), get("departSpeed"), get("arrivalPos"), get("departEdge"), get("arrivalEdge")),
            line,
            load,
            xml.number(element, "speedFactor", None),
            tuple((Route(edges), count) for edges, count in sorted(taken.items())) if taken else (),
        )
        if (group := self.groups.get(traits)) is None:
            group = self.groups[traits] = VehicleGroup(f"{xml.place(element)}: {element.tag} '{name}'")
        group.members.append(departures)
        if self.types.may_be_transit(kind):
            group.elements.append(element)


def read_taken_routes(routes: Path | Mapping[str, Iterable[str]]) -> dict[str, Counter[str]]:
    """How often each route was taken, from SUMO's vehroute output or from edges by vehicle.

    A flow's routes stand under its id and a dot, since a vehicle may have the same id.
    """
    taken: dict[str, Counter[str]] = {}
    for name, edges in _final_routes(routes) if isinstance(routes, Path) else routes.items():
        if route := " ".join(edge for edge in edges if not edge.startswith(":")):
            flow, _, number = name.rpartition(".")
            taken[name] = Counter([route])
            if number.isdigit():
                taken.setdefault(f"{flow}.", Counter())[route] += 1
    return taken


def _final_routes(path: Path) -> Iterator[tuple[str, Iterable[str]]]:
    for vehicle in xml.elements(path, {"vehicle"}):
        for route in list(vehicle.iter("route"))[-1:]:
            yield vehicle.get("id", ""), route.get("edges", "").split()


def _asks_for_rerouting(element: xml.Element) -> bool:
    keys = "has.rerouting.device", "device.rerouting.probability"
    return any(param.get("key") in keys and param.get("value") not in ("false", "0") for param in element.iter("param"))


def _within_intervals(elements: Iterator[xml.Element]) -> Iterator[xml.Element]:
    """An `<interval>` lends its begin and end to the flows inside it."""
    for element in elements:
        if element.tag != "interval":
            yield element
            continue
        for inner in element:
            for name in {"begin", "end"} & set(element.attrib) - set(inner.attrib):
                inner.set(name, element.get(name, ""))
            yield inner
