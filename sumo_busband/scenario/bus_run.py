"""One run of a scenario's public transport and its passengers alone, with every light green.

A sample of each journey's buses takes part. Each drives at its type's mean speed and dwells for the mean of a random
duration, so that a few of them tell the mean of all.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import spell
from sumo_busband.scenario.demand import TRIP_ATTRIBUTES, Demand, VehicleGroup
from sumo_busband.scenario.departures import Departures, depart_at, stated_time, vehicle_of
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.stops import Places, StoppingPlace
from sumo_busband.scenario.vehicle_types import VehicleType, mean_driver
from sumo_busband.signals import Signal
from sumo_busband.sumo import outputs, xml
from sumo_busband.sumo.bundle import FLOW_TAGS, Bundle, RefusalError, escape_free_text, pin_flow
from sumo_busband.sumo.config import Setup


class Sample:
    """Which of a journey's buses run, and for how long."""

    BUSES = 24
    """The most buses of one journey. That is enough for a mean, and keeps the run short."""
    BUSES_WITH_RIDERS = 2000
    """The same where there are passengers. They need all of their buses, or too many would board each."""
    SPACING = 97.0
    """Seconds between the copies of one vehicle that stand for its several types or routes, so that none meet."""
    SHORTEST_RUN = 900.0
    """Seconds for which a bus is followed, however late in the period it sets off."""
    SEED = 1
    """SUMO's seed. It is fixed, so that a scenario always reads the same."""


SAME_MOMENT = 1e-6
"""Seconds within which two of SUMO's times are the same but for rounding."""

_SUMO_OPTIONS = {
    # Every bus of the sample sets off, once and on time.
    "route-steps": "0",
    "scale": "1",
    "max-depart-delay": "-1",
    "max-num-vehicles": "-1",
    "random-depart-offset": "0",
    # With every light green, crossing buses may overlap.
    "collision.action": "none",
    # The streets start empty.
    "load-state": "",
    "load-state.offset": "",
    "load-state.remove-vehicles": "",
}


class Instruction(NamedTuple):
    """What the files say of one `<stop>`. In the run its `duration` is the mean, `rounded` to whole steps.

    A `triggered` stop waits for someone. From one that `jumps`, the bus moves to its next edge without driving.
    """

    place: StoppingPlace
    duration: Spread
    rounded: float
    triggered: bool
    jumps: bool
    has_arrival: bool


class Visit(NamedTuple):
    """A bus at a stop, on the edge with this index in its route."""

    edge: int
    stated: Instruction
    stay: outputs.Stay


class BusTrip(NamedTuple):
    """One bus, which was `due` to set off and did at `start`. `exits` has a time for each edge that it got through.

    The positions are metres into its first edge and its last.
    """

    journey: Journey
    vehicle: VehicleType
    due: float
    start: float
    edges: tuple[str, ...]
    exits: tuple[float, ...]
    depart_position: float
    arrival_position: float
    visits: tuple[Visit, ...]
    arrived: bool


class _Variant(NamedTuple):
    """One of the routes of a group's vehicles, with one of their types."""

    journey: Journey
    vehicle: VehicleType


class _Departure(NamedTuple):
    """The vehicle with this `number` among the `departures` of one `<vehicle>` or `<flow>`."""

    element: xml.Element
    departures: Departures
    number: int


class _Bus(NamedTuple):
    """A bus of the sample, with the `<vehicle>` that SUMO is given."""

    journey: Journey
    vehicle: VehicleType
    element: xml.Element


class BusRun:
    """`trips` has the buses that got under way. `rider_fault` is what SUMO said if passengers had to be left out."""

    def __init__(self, setup: Setup, places: Places, demand: Demand, journeys: Sequence[Journey]) -> None:
        self.trips: list[BusTrip] = []
        self.rider_fault: str | None = None
        self._setup = setup
        self._places = places
        self._demand = demand
        self._instructions: list[Instruction] = []
        self._routes: list[xml.Element] = []
        self._buses: dict[str, _Bus] = {}
        variants_by_group: dict[int, list[_Variant]] = defaultdict(list)
        for journey in journeys:
            variants_by_group[id(journey.group)] += [_Variant(journey, vehicle) for vehicle, _ in journey.mix]
        for variants in variants_by_group.values():
            self._add_group(variants)

    def run(self, streets: Bundle, roads: Roads, signals: Mapping[str, Signal], begin: float, end: float) -> None:
        """Raises RefusalError if SUMO will not run the buses."""
        if not self._buses:
            return
        bundle = replace(streets.without("WAUT", "wautJunction"), begin=max(streets.begin, math.floor(begin)))
        bundle = bundle.with_additional(_all_green(signals))
        if not self._setup.flag("mesosim"):  # that model has no positions on a lane to measure
            bundle = bundle.with_additional(outputs.stop_line_meters(self._signalised_lanes(roads), switches=False))
        last_departure = max(_depart(bus.element) for bus in self._buses.values())
        stop_time = max(end, last_departure) + Sample.SHORTEST_RUN
        try:
            self._simulate(bundle, self._riders(), stop_time)
        except RefusalError as refusal:
            if not self._demand.riders:
                raise
            self._simulate(bundle, riders=[], stop_time=stop_time)
            self.rider_fault = str(refusal)

    def _signalised_lanes(self, roads: Roads) -> list[str]:
        """The lanes from which the buses may cross a stop line."""
        turns = {turn for bus in self._buses.values() for turn in pairwise(bus.journey.edges)}
        ways = [way for turn in turns for way in roads.ways.get(turn, ())]
        return sorted({way.source.id for way in ways if way.signal})

    def _add_group(self, variants: Sequence[_Variant]) -> None:
        """Deals a group's departures out among its variants, in turn.

        Where there are more variants than departures, these are used again, each round a little later.
        """
        departures = self._sampled(variants[0].journey.group, len(variants))
        buses = max(len(departures), len(variants))
        for first, (journey, vehicle) in enumerate(variants):
            route_id = self._add_route(journey)
            for turn in range(first, buses, len(variants)):
                rounds, place = divmod(turn, len(departures))
                bus = vehicle_of(*departures[place])
                depart_at(bus, _depart(bus) + rounds * Sample.SPACING, before=_depart(bus))
                while bus.get("id") in self._buses:
                    bus.set("id", f"{bus.get('id')}+")
                self._remove_chance(bus, journey, vehicle, route_id)
                self._buses[bus.get("id", "")] = _Bus(journey, vehicle, bus)

    def _sampled(self, group: VehicleGroup, variants: int) -> list[_Departure]:
        """Departures from all over the period, so that no variant gets more buses than `Sample` allows."""
        most = Sample.BUSES_WITH_RIDERS if self._demand.riders else Sample.BUSES
        members = [member.evenly for member in group.members]
        departures = []
        for element, member in zip(group.elements, members, strict=True):
            departures += [_Departure(element, member, number) for number in range(int(member.vehicles))]
        stride = math.ceil(sum(member.vehicles for member in members) / most / variants)
        return departures[::stride]

    def _add_route(self, journey: Journey) -> str:
        """Writes the journey's route for SUMO, and returns its id."""
        route_id = f"busband.{len(self._routes)}"
        route = etree.Element("route") if journey.route.source is None else deepcopy(journey.route.source)
        route.attrib.update({"id": route_id, "edges": journey.route.edges, "repeat": str(journey.route.repeat)})
        self._label_stops(route)
        self._routes.append(route)
        return route_id

    def _remove_chance(self, bus: xml.Element, journey: Journey, vehicle: VehicleType, route_id: str) -> None:
        """Fixes the bus's type, speed, route and dwells. Only its driver's dawdling stays random."""
        bus.tag = "vehicle"
        etree.strip_attributes(bus, *TRIP_ATTRIBUTES)
        etree.strip_elements(bus, "routeDistribution")
        bus.attrib.update({"type": vehicle.name, "speedFactor": spell(mean_driver(vehicle).factor)})
        own_route = bus.find("route")
        if own_route is None:
            bus.set("route", route_id)
        else:
            own_route.attrib.update({"edges": journey.route.edges, "repeat": str(journey.route.repeat)})
        self._label_stops(bus)

    def _label_stops(self, owner: xml.Element) -> None:
        """Gives each stop its mean duration, and the number of its `Instruction` as a tripId.

        SUMO's output repeats the tripId, which so leads back to what the files say. A stop that no file defines goes.
        """
        for stop in list(owner.iter("stop")):
            place = self._places.place(stop, owner)
            if place:
                instruction = _instruction(stop, place, self._setup.step)
                if "duration" in stop.attrib or place.dwell:
                    stop.set("duration", spell(instruction.rounded))
                stop.set("tripId", str(len(self._instructions)))
                self._instructions.append(instruction)
            elif (parent := stop.getparent()) is not None:
                parent.remove(stop)

    def _riders(self) -> list[xml.Element]:
        """The passengers. They walk where they might have driven, and those that start inside a car stay away."""
        riders = []
        for original in self._demand.riders:
            if original.get("depart", original.get("begin")) == "triggered":
                continue
            rider = deepcopy(original)
            if rider.tag in FLOW_TAGS:
                pin_flow(rider, self._setup)
            for stage in rider.iter("personTrip"):
                stage.set("modes", "public")
                etree.strip_attributes(stage, "vTypes")
            riders.append(rider)
        return riders

    def _simulate(self, bundle: Bundle, riders: Sequence[xml.Element], stop_time: float) -> None:
        buses = [bus.element for bus in self._buses.values()]
        buses.sort(key=lambda bus: (_depart(bus), bus.get("id")))
        root = etree.Element("routes")
        root.extend(map(deepcopy, (*self._demand.route_types, *self._routes, *buses, *riders)))
        for kind in root.iter("vType"):
            etree.strip_attributes(kind, "scale")
        escape_free_text(root)
        bundle = replace(bundle.with_file("buses.xml", xml.serialize(root, indent=False)), routes=("buses.xml",))
        output_options = outputs.output_options(Sample.SEED, stop_time, positions=False, all_routes=True)
        with bundle.unpacked() as folder:
            bundle.run(folder, _SUMO_OPTIONS | output_options)
            self.trips = list(self._read_trips(folder, stop_time))

    def _read_trips(self, folder: Path, stop_time: float) -> Iterator[BusTrip]:
        step = self._setup.step
        routes = outputs.read_routes(folder, step)
        stays: dict[str, list[outputs.Stay]] = defaultdict(list)
        for stay in outputs.read_stays(folder, step, stop_time):
            if stay.label.isdecimal():
                stays[stay.vehicle].append(stay)
        stop_line_times: dict[str, list[float]] = defaultdict(list)
        for events in outputs.read_crossings(folder, step).values():
            for event in events:
                stop_line_times[event.vehicle].append(event.time)

        for trip in sorted(outputs.read_trips(folder, stop_time)):
            bus = self._buses.get(trip.vehicle)
            route = routes.get(trip.vehicle)
            if bus is None or route is None or not trip.first_edge:
                continue
            first = route.edges.index(trip.first_edge)
            depart_position, arrival_position = trip.places
            yield BusTrip(
                journey=bus.journey,
                vehicle=bus.vehicle,
                due=trip.due + step,
                start=trip.due + trip.depart_delay + step,
                edges=route.edges[first : first + len(route.exits)],
                exits=tuple(_exact_exit(time, stop_line_times[trip.vehicle], step) for time in route.exits),
                depart_position=depart_position,
                arrival_position=arrival_position,
                visits=self._visits(stays[trip.vehicle], route.exits),
                arrived=trip.arrived,
            )

    def _visits(self, stays: Sequence[outputs.Stay], exits: Sequence[float]) -> tuple[Visit, ...]:
        visits = []
        for stay in sorted(stays, key=lambda stay: stay.start):
            edges_behind = bisect_right(exits, stay.start + SAME_MOMENT)
            visits.append(Visit(edge=edges_behind, stated=self._instructions[int(stay.label)], stay=stay))
        return tuple(visits)


def _depart(bus: xml.Element) -> float:
    return float(bus.get("depart", 0))


def _instruction(stop: xml.Element, place: StoppingPlace, step: float) -> Instruction:
    """A dwell that the user gave the place goes before the stop's own duration."""
    duration = read_spread(stop, "duration", default=Spread(0.0)).at_least(0.0)
    if place.dwell is not None:
        duration = duration._replace(mean=place.dwell)
    has_trigger = stop.get("triggered", "0").lower() not in ("false", "0", "")
    return Instruction(
        place,
        duration,
        rounded=round(duration.mean / step) * step,
        triggered=has_trigger or "expected" in stop.attrib,
        jumps=stated_time(stop, "jump") is not None,
        has_arrival=stated_time(stop, "arrival") is not None,
    )


def _exact_exit(step_end: float, stop_line_times: Sequence[float], step: float) -> float:
    """When, within a step, a bus left an edge: as a stop line's meter timed it, or else in the middle of the step."""
    for time in stop_line_times:
        if step_end - step < time <= step_end:
            return time
    return step_end - step / 2


def _all_green(signals: Mapping[str, Signal]) -> bytes:
    """An additional file in which every link is always green, with the right of way that it mostly has when it goes.

    A NEMA program sets the lights as it loads, and they stay so until a phase ends. Hence the short first one.
    """
    root = etree.Element("additional")
    for signal in signals.values():
        logic = etree.SubElement(root, "tlLogic", id=signal.id, type="static", programID="busband.green")
        etree.SubElement(logic, "phase", duration="1", state=signal.usual_go)
        etree.SubElement(logic, "phase", duration="1000", state=signal.usual_go)
    return xml.serialize(root)
