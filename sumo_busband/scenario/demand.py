"""Reads vehicles, flows and trips, and gathers those that are alike. A random flow counts by its mean."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sumo_busband.options.values import is_true
from sumo_busband.scenario.departures import Departures, read_departures
from sumo_busband.scenario.params import LOAD, read_params
from sumo_busband.scenario.routes import ROUTE_TAGS, Choice, Route, Routes, only
from sumo_busband.scenario.stops import Places, StopRequest
from sumo_busband.scenario.taken_routes import flow_key
from sumo_busband.scenario.vehicle_types import UNCOUNTED, VehicleTypes
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup

VEHICLES = ("vehicle", "trip", "flow")
TRAVELLERS = ("person", "personFlow", "container", "containerFlow")
TYPE_TAGS = ("vType", "vTypeDistribution")
DEMAND_TAGS = frozenset({*VEHICLES, *TRAVELLERS, *TYPE_TAGS, *ROUTE_TAGS, "interval"})

_PLACE_FORMS = ("", "Taz", "Junction", "XY", "LonLat")
TRIP_ATTRIBUTES = frozenset({"viaJunctions"}).union(
    f"{side}{form}" for side in ("from", "to", "via") for form in _PLACE_FORMS
)
"""The attributes that say where a trip starts, passes and ends: by edge, district, junction or coordinates."""

DEFAULT_ROUTE_STEPS = 200.0
"""Seconds that SUMO reads ahead in a route file. At 0 it reads the whole file, which then need not be sorted."""

Request = tuple[tuple[str, str], ...]
"""Those of `TRIP_ATTRIBUTES` that a trip has, with their values."""


class Ends(NamedTuple):
    """How a vehicle enters and leaves its route, in the words of its file."""

    depart_position: str | None = None
    depart_speed: str | None = None
    arrival_position: str | None = None
    depart_edge: str | None = None
    arrival_edge: str | None = None

    @property
    def shorten_route(self) -> bool:
        """Whether the vehicle may drive only a part of its route's edges."""
        return bool(self.depart_edge or self.arrival_edge)


class Traits(NamedTuple):
    """What the vehicles of one group share. They have a `choice` of routes, or else a `request` for one.

    `taken` are the routes that they took in a run, if those are to replace the routes of the files.
    """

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
    """Vehicles and flows that differ only in when they set off.

    `label` names the first member and its place, as a message begins. Only those that may be buses keep their
    `elements`, which the run of the buses needs.
    """

    label: str
    members: list[Departures] = field(default_factory=list)
    elements: list[xml.Element] = field(default_factory=list)

    @property
    def vehicles(self) -> float:
        return sum(member.vehicles for member in self.members)


class Span(NamedTuple):
    """The times of the first and the last of some departures."""

    first: float
    last: float


class Demand:
    """The vehicles of a scenario. `taken` gives, by vehicle or flow, routes that replace those of the files."""

    def __init__(self, setup: Setup, places: Places, taken: Mapping[str, Counter[str]]) -> None:
        self.types = VehicleTypes(setup)
        self.routes = Routes(places)
        self.groups: dict[Traits, VehicleGroup] = {}
        self.outside: dict[str, Span] = {}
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
        self._setup = setup
        self._places = places
        self._taken = taken
        self._vehicle_ids: set[str] = set()
        self._flow_ids: set[str] = set()
        self._latest_start = 0.0
        """Of the elements so far in the file that is being read."""

    def read(self, path: Path, included: list[Path], *, is_route_file: bool) -> None:
        self._latest_start = 0.0
        must_be_sorted = is_route_file and self._setup.number("route-steps", DEFAULT_ROUTE_STEPS) > 0
        tags = DEMAND_TAGS | {"calibrator"}  # a calibrator is taken whole and dropped, so that its flows do not count
        for element in _within_intervals(xml.elements(path, tags, included)):
            if element.tag in VEHICLES:
                self._add_vehicle(element, must_be_sorted)
            elif element.tag in TRAVELLERS:
                self._add_traveller(element, must_be_sorted)
            elif element.tag in TYPE_TAGS:
                self.types.add(element)
                self.reroutes |= _asks_for_rerouting(element)
                if is_route_file:
                    self.route_types.append(element)
            elif element.tag in ROUTE_TAGS:
                self.routes.add(element)

    def counted_departures(self) -> list[Departures]:
        """Those of the buses and the cars."""
        departures = []
        for traits, group in self.groups.items():
            mix = self.types.mix(traits.type, group.label)
            if any(kind.vehicle_class not in UNCOUNTED for kind, _ in mix):
                departures += group.members
        return departures

    def _add_traveller(self, element: xml.Element, must_be_sorted: bool) -> None:
        for stage in element:
            default_modes = "public" if stage.tag == "ride" else ""
            self.modes.update(stage.get("modes", default_modes).split())
            if stage.get("vTypes"):
                self.modes.add("car")
        is_skipped = self._is_out_of_order(element) and must_be_sorted
        if not is_skipped and any(_may_ride(part) for part in (element, *element)):
            self.riders.append(element)

    def _is_out_of_order(self, element: xml.Element) -> bool:
        """SUMO skips what sets off before something earlier in its file, unless that earlier one has a `line`."""
        attribute = "begin" if element.tag.lower().endswith("flow") else "depart"
        is_keyword = element.get(attribute, "0")[:1].isalpha()  # such as "triggered"
        if is_keyword:
            return False
        start = xml.time(element, attribute, self._setup.flow_span[0])
        if start < self._latest_start:
            return True
        if not element.get("line"):
            self._latest_start = start
        return False

    def _add_vehicle(self, element: xml.Element, must_be_sorted: bool) -> None:
        departures = read_departures(element, self._setup)
        type_name = element.get("type") or "DEFAULT_VEHTYPE"
        is_skipped = must_be_sorted and self._is_out_of_order(element)
        if not departures.vehicles:
            self._note_outside_period(type_name, departures)
            return
        if is_skipped:
            self.unsorted.append(f"{xml.place(element)}: '{departures.name}'")
            return

        ids = self._flow_ids if departures.is_flow else self._vehicle_ids
        if departures.name in ids:
            raise xml.fault(element, "is defined twice; rename one, or load only one of the files that hold it")
        ids.add(departures.name)

        traits = self._traits(element, type_name, departures)
        group = self.groups.get(traits)
        if group is None:
            group = VehicleGroup(label=f"{xml.place(element)}: {element.tag} '{departures.name}'")
            self.groups[traits] = group
        group.members.append(departures)
        if self.types.may_be_transit(type_name):
            group.elements.append(element)

    def _note_outside_period(self, type_name: str, departures: Departures) -> None:
        known = self.outside.get(type_name, Span(departures.first, departures.last))
        self.outside[type_name] = Span(min(known.first, departures.first), max(known.last, departures.last))

    def _traits(self, element: xml.Element, type_name: str, departures: Departures) -> Traits:
        route_name = element.get("route")
        choice = only(route_name) if route_name else ()
        has_details = False  # stops or parameters; most cars have none, and are read faster for knowing it
        for child in element:
            if child.tag in ROUTE_TAGS:
                choice = self.routes.inside_vehicle(child)
            if child.tag != "route" or len(child) > 0:
                has_details = True

        halts: tuple[StopRequest, ...] = ()
        load = None
        if has_details:
            halts = self._places.halts(element)
            load = read_params(element).get(LOAD)
            self.reroutes |= _asks_for_rerouting(element)
        self.reroutes |= is_true(element.get("reroute"))

        request = () if choice else _request(element)
        if not (choice or request or halts):
            raise xml.fault(element, "has no route; give it one, or 'from' and 'to'")
        return Traits(
            type=type_name,
            choice=choice,
            request=request,
            halts=halts,
            ends=_ends(element),
            line=element.get("line", ""),
            load=load,
            speed_factor=xml.number(element, "speedFactor", None),
            taken=self._taken_by(departures),
        )

    def _taken_by(self, departures: Departures) -> Choice:
        counts = self._taken.get(flow_key(departures.name) if departures.is_flow else departures.name)
        if not counts:
            return ()
        return tuple((Route(edges), count) for edges, count in sorted(counts.items()))


def _request(element: xml.Element) -> Request:
    names = sorted(TRIP_ATTRIBUTES.intersection(element.keys()))
    return tuple((name, element.get(name, "")) for name in names)


def _ends(element: xml.Element) -> Ends:
    return Ends(
        depart_position=element.get("departPos"),
        depart_speed=element.get("departSpeed"),
        arrival_position=element.get("arrivalPos"),
        depart_edge=element.get("departEdge"),
        arrival_edge=element.get("arrivalEdge"),
    )


def _may_ride(stage: xml.Element) -> bool:
    return stage.tag in ("ride", "transport") or "public" in stage.get("modes", "")


def _asks_for_rerouting(element: xml.Element) -> bool:
    keys = ("has.rerouting.device", "device.rerouting.probability")
    return any(param.get("key") in keys and param.get("value") not in ("false", "0") for param in element.iter("param"))


def _within_intervals(elements: Iterator[xml.Element]) -> Iterator[xml.Element]:
    """An `<interval>` lends its begin and end to the flows inside it."""
    for element in elements:
        if element.tag != "interval":
            yield element
            continue
        for inner in element:
            for name in ("begin", "end"):
                if name in element.attrib and name not in inner.attrib:
                    inner.set(name, element.get(name, ""))
            yield inner
