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
from sumo_busband.scenario.demand import TRIP_ATTRIBUTES, Demand
from sumo_busband.scenario.departures import depart_at, vehicle_of
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.stops import Places, StoppingPlace
from sumo_busband.scenario.vehicle_types import VehicleType, mean_driver
from sumo_busband.signals import Signal
from sumo_busband.sumo import outputs, xml
from sumo_busband.sumo.bundle import FLOW_TAGS, Bundle, RefusalError, escape_free_text, pin_flow
from sumo_busband.sumo.config import Setup

SAMPLE, SAMPLE_WITH_RIDERS = 24, 2000
"""The most buses of one journey that run. Passengers need all of theirs."""
SHORTEST_RUN = 900.0
"""Seconds for which a bus is followed, however late in the period it sets off."""
SPACING = 97.0
"""Seconds between the copies of one vehicle that stand for its several types or routes."""
OPTIONS = {
    "route-steps": "0",
    "scale": "1",
    "max-depart-delay": "-1",
    "max-num-vehicles": "-1",
    "random-depart-offset": "0",
}
OPTIONS |= {"collision.action": "none", "load-state": "", "load-state.offset": "", "load-state.remove-vehicles": ""}


class Instruction(NamedTuple):
    """What the files say of one `<stop>`. In the run its `duration` is the mean, `rounded` to whole steps."""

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
    """One bus, which was `due` to set off and did at `start`. `exits` has a time for each edge that it got through."""

    journey: Journey
    vehicle: VehicleType
    due: float
    start: float
    edges: tuple[str, ...]
    exits: tuple[float, ...]
    places: tuple[float, float]
    visits: tuple[Visit, ...]
    arrived: bool


class BusRun:
    """`trips` has the buses that got under way. `rider_fault` is what SUMO said if passengers had to be left out."""

    def __init__(self, setup: Setup, places: Places, demand: Demand, journeys: Sequence[Journey]) -> None:
        self.trips: list[BusTrip] = []
        self.rider_fault: str | None = None
        self._setup, self._places, self._demand = setup, places, demand
        self._instructions: list[Instruction] = []
        self._routes: list[xml.Element] = []
        self._buses: dict[str, tuple[Journey, VehicleType, xml.Element]] = {}
        by_group: dict[int, list[tuple[Journey, VehicleType]]] = defaultdict(list)
        for journey in journeys:
            by_group[id(journey.group)] += [(journey, vehicle) for vehicle, _ in journey.mix]
        for kinds in by_group.values():
            self._add_group(kinds)

    def run(self, streets: Bundle, roads: Roads, signals: Mapping[str, Signal], begin: float, end: float) -> None:
        """Raises RefusalError if SUMO will not run the buses."""
        if not self._buses:
            return
        turns = {turn for journey, *_ in self._buses.values() for turn in pairwise(journey.edges)}
        lanes = sorted({way.source.id for turn in turns for way in roads.ways.get(turn, ()) if way.signal})
        bundle = replace(streets.without("WAUT", "wautJunction"), begin=max(streets.begin, math.floor(begin)))
        bundle = bundle.with_additional(_all_green(signals))
        if not self._setup.flag("mesosim"):
            bundle = bundle.with_additional(outputs.stop_line_meters(lanes, switches=False))
        stop = SHORTEST_RUN + max(end, *(float(bus.get("depart", 0)) for *_, bus in self._buses.values()))
        try:
            self._simulate(bundle, self._riders(), stop)
        except RefusalError as refusal:
            if not self._demand.riders:
                raise
            self._simulate(bundle, [], stop)
            self.rider_fault = str(refusal)

    def _add_group(self, kinds: Sequence[tuple[Journey, VehicleType]]) -> None:
        """A group's departures are dealt out among its routes and types."""
        group, most = kinds[0][0].group, SAMPLE_WITH_RIDERS if self._demand.riders else SAMPLE
        members = [(element, member.evenly) for element, member in zip(group.elements, group.members, strict=True)]
        stride = math.ceil(sum(member.vehicles for _, member in members) / most / len(kinds))
        slots = [(element, member, index) for element, member in members for index in range(int(member.vehicles))][
            ::stride
        ]
        for number, (journey, vehicle) in enumerate(kinds):
            route = self._named_route(journey)
            for slot in range(number, max(len(slots), len(kinds)), len(kinds)):
                lap, place = divmod(slot, len(slots))
                bus = vehicle_of(*slots[place])
                depart_at(bus, float(bus.get("depart", 0)) + lap * SPACING, float(bus.get("depart", 0)))
                while bus.get("id") in self._buses:
                    bus.set("id", f"{bus.get('id')}+")
                self._pin(bus, journey, vehicle, route)
                self._buses[bus.get("id", "")] = journey, vehicle, bus

    def _named_route(self, journey: Journey) -> str:
        route = etree.Element("route") if journey.route.source is None else deepcopy(journey.route.source)
        route.attrib.update({"id": f"busband.{len(self._routes)}", "edges": journey.route.edges})
        route.set("repeat", str(journey.route.repeat))
        self._label_stops(route)
        self._routes.append(route)
        return route.get("id", "")

    def _pin(self, bus: xml.Element, journey: Journey, vehicle: VehicleType, route: str) -> None:
        """Leaves nothing about the bus to chance but its driver's dawdling."""
        bus.tag = "vehicle"
        etree.strip_attributes(bus, *TRIP_ATTRIBUTES)
        etree.strip_elements(bus, "routeDistribution")
        bus.attrib.update({"type": vehicle.name, "speedFactor": spell(mean_driver(vehicle).factor)})
        if (own := bus.find("route")) is None:
            bus.set("route", route)
        else:
            own.attrib.update({"edges": journey.route.edges, "repeat": str(journey.route.repeat)})
        self._label_stops(bus)

    def _label_stops(self, owner: xml.Element) -> None:
        """SUMO's output repeats a stop's tripId, which so leads back to what the files say of it."""
        for stop in list(owner.iter("stop")):
            if place := self._places.place(stop, owner):
                duration = read_spread(stop, "duration", Spread(0.0)).at_least(0.0)
                duration = duration if place.dwell is None else duration._replace(mean=place.dwell)
                rounded = round(duration.mean / self._setup.step) * self._setup.step
                if "duration" in stop.attrib or place.dwell:
                    stop.set("duration", spell(rounded))
                triggered = stop.get("triggered", "0").lower() not in ("false", "0", "") or "expected" in stop.attrib
                stop.set("tripId", str(len(self._instructions)))
                jumps, has_arrival = (xml.time(stop, name, -1.0) >= 0 for name in ("jump", "arrival"))
                self._instructions.append(Instruction(place, duration, rounded, triggered, jumps, has_arrival))
            elif (parent := stop.getparent()) is not None:
                parent.remove(stop)

    def _riders(self) -> list[xml.Element]:
        """They walk where they might have driven. Those that start inside a car stay away."""
        riders = [
            deepcopy(rider) for rider in self._demand.riders if rider.get("depart", rider.get("begin")) != "triggered"
        ]
        for rider in riders:
            if rider.tag in FLOW_TAGS:
                pin_flow(rider, self._setup)
            for stage in rider.iter("personTrip"):
                stage.set("modes", "public")
                etree.strip_attributes(stage, "vTypes")
        return riders

    def _simulate(self, bundle: Bundle, riders: Sequence[xml.Element], stop: float) -> None:
        buses = sorted(
            (bus for *_, bus in self._buses.values()), key=lambda bus: (float(bus.get("depart", 0)), bus.get("id"))
        )
        root = etree.Element("routes")
        root.extend(map(deepcopy, (*self._demand.route_types, *self._routes, *buses, *riders)))
        for kind in root.iter("vType"):
            etree.strip_attributes(kind, "scale")
        escape_free_text(root)
        bundle = replace(bundle.with_file("buses.xml", xml.serialize(root, indent=False)), routes=("buses.xml",))
        with bundle.unpacked() as folder:
            bundle.run(folder, OPTIONS | outputs.output_options(1, stop, positions=False, all_routes=True))
            self.trips = list(self._read(folder, stop))

    def _read(self, folder: Path, stop: float) -> Iterator[BusTrip]:
        stays: dict[str, list[outputs.Stay]] = defaultdict(list)
        step, timed = self._setup.step, defaultdict(list)
        routes = outputs.read_routes(folder, step)
        for stay in outputs.read_stays(folder, step, stop):
            stays[stay.vehicle] += [stay] * stay.label.isdecimal()
        for events in outputs.read_crossings(folder, step).values():
            for event in events:
                timed[event.vehicle].append(event.time)
        for trip in sorted(outputs.read_trips(folder, stop)):
            if trip.vehicle in self._buses and trip.first_edge and (route := routes.get(trip.vehicle)):
                edges = route.edges[route.edges.index(trip.first_edge) :][: len(route.exits)]
                exact = (
                    next((at for at in timed[trip.vehicle] if time - step < at <= time), time - step / 2)
                    for time in route.exits
                )
                visits = (
                    Visit(bisect_right(route.exits, stay.start + 1e-6), self._instructions[int(stay.label)], stay)
                    for stay in sorted(stays[trip.vehicle], key=lambda stay: stay.start)
                )
                times = trip.due + step, trip.due + trip.depart_delay + step
                yield BusTrip(
                    *self._buses[trip.vehicle][:2],
                    *times,
                    edges,
                    tuple(exact),
                    trip.places,
                    tuple(visits),
                    trip.arrived,
                )


def _all_green(signals: Mapping[str, Signal]) -> bytes:
    """Each link keeps the right of way that it mostly has when it goes.

    A NEMA program sets the lights as it loads, and they stay so until a phase ends. Hence the short first one.
    """
    root = etree.Element("additional")
    for signal in signals.values():
        logic = etree.SubElement(root, "tlLogic", id=signal.id, type="static", programID="busband.green")
        for duration in ("1", "1000"):
            etree.SubElement(logic, "phase", duration=duration, state=signal.usual_go)
    return xml.serialize(root)
