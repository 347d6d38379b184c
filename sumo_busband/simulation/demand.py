"""Changes to the demand of a run: dwell drawn at random, more or fewer cars, and buses released inside a band."""

import copy
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from lxml import etree

from sumo_busband.scenario.demand import TRAVELLERS, VEHICLES
from sumo_busband.scenario.departures import read_departures
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.vehicle_types import TRANSIT, UNCOUNTED, class_name
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup
from sumo_busband.values import spell, to_seconds

Kind = Literal["bus", "car", "other"]

KIND_OF_CLASS: dict[str, Kind] = {**dict.fromkeys(TRANSIT, "bus"), **dict.fromkeys(UNCOUNTED, "other")}
DEFAULT_CAR = "DEFAULT_VEHTYPE"
BUILT_IN_KINDS: dict[str, Kind] = {DEFAULT_CAR: "car", "DEFAULT_BIKETYPE": "other", "DEFAULT_PEDTYPE": "other"}
DEPARTING = (*VEHICLES, *TRAVELLERS)
FLOW_TIMING = ("begin", "end", "number", "period", "probability", "vehsPerHour", "perHour")
LONGEST_DWELL = 86400


class BandWindow(NamedTuple):
    """From `start` for `width` in every `cycle`: a band at a stop line, or the departures that lead into it."""

    cycle: float
    start: float
    width: float

    def holds(self, time: float) -> bool:
        return (time - self.start) % self.cycle <= self.width

    def next_departure(self, time: float, draw: random.Random) -> float:
        return time + (round(self.start + draw.random() * self.width) - time) % self.cycle


def vehicle_kinds(roots: Sequence[xml.Element]) -> dict[str, Kind]:
    """What each vehicle type counts as. A distribution counts as a bus if all its members do."""
    kinds = dict(BUILT_IN_KINDS)
    for element in _all(roots, "vType"):
        inherited = "car" if "vClass" in element.attrib else kinds.get(element.get("refId", ""), "car")
        kind = KIND_OF_CLASS.get(class_name(element.get("vClass", "")), inherited)
        kinds[element.get("id") or element.get("refId", "")] = kind
    for element in _all(roots, "vTypeDistribution"):
        members = [member.get("id") or member.get("refId", "") for member in element.iter("vType")]
        if {kinds.get(member) for member in members + element.get("vTypes", "").split()} == {"bus"}:
            kinds[element.get("id", "")] = "bus"
    return kinds


def spread_dwell(roots: Sequence[xml.Element], kinds: Mapping[str, Kind], deviation: float) -> None:
    """Draw each bus's dwell from a normal distribution about its mean, cut off at zero."""
    for stop in _all(roots, "stop"):
        owner = next(stop.iterancestors(*DEPARTING), None)
        if owner is None:
            for_buses = "busStop" in stop.attrib or "trainStop" in stop.attrib
        else:
            for_buses = owner.tag in VEHICLES and kinds.get(owner.get("type", DEFAULT_CAR)) == "bus"
        if for_buses and (mean := read_spread(stop, "duration", Spread(0.0)).mean):
            drawn = f"normc({spell(mean)},{spell(deviation)},0,{LONGEST_DWELL})"
            stop.set("duration", drawn if deviation else spell(mean))


def scale_cars(roots: Sequence[xml.Element], kinds: Mapping[str, Kind], factor: float) -> None:
    for element in _all(roots, "vType"):
        if kinds.get(element.get("id", "")) == "car":
            element.set("scale", repr(xml.number(element, "scale", 1.0) * factor))


def car_scale_file(roots: Sequence[xml.Element], factor: float) -> xml.Element:
    """An additional file that scales SUMO's default car, unless the scenario defines that type itself."""
    root = etree.Element("additional")
    if all(element.get("id") != DEFAULT_CAR for element in _all(roots, "vType", "vTypeDistribution")):
        etree.SubElement(root, "vType", id=DEFAULT_CAR, scale=repr(factor))
    return root


def release_buses(
    path: Path, releases: Mapping[str, BandWindow], kinds: Mapping[str, Kind], period: tuple[float, float], seed: int
) -> None:
    """Rewrite a run's demand file so that each of these vehicles and flows waits for a random moment of its band.

    SUMO lets a car have the id of a flow of buses, and such a car keeps its time.
    """
    root, setup = xml.document(path), Setup(path, begin=period[0], end=period[1])
    named = (element for element in root.iter(*VEHICLES) if element.get("id") in releases)
    buses = [element for element in named if kinds.get(element.get("type", DEFAULT_CAR)) == "bus"]
    for element in buses:
        name, parent = element.get("id", ""), element.getparent()
        assert parent is not None
        draw = random.Random(f"{seed} {name}")
        vehicles = list(_vehicles_of(element, setup)) if element.tag == "flow" else [element]
        parent.remove(element)
        for vehicle in vehicles:
            if math.isfinite(due := _departure(vehicle)):
                _depart_at(vehicle, releases[name].next_departure(due, draw), due)
            root.append(vehicle)
    if buses:
        root[:] = sorted(root, key=_departure)
        path.write_bytes(xml.serialize(root, indent=False))


def _vehicles_of(flow: xml.Element, setup: Setup) -> Iterator[xml.Element]:
    """A flow's vehicles. Those of a random flow come evenly spaced, at its mean headway."""
    for interval in flow.iterancestors("interval"):
        flow.attrib.update({name: interval.attrib[name] for name in set(interval.keys()) - set(flow.keys())})
    departures = read_departures(flow, setup)
    if departures.headway is None and departures.vehicles:
        headway = (departures.last - departures.first) / departures.vehicles
        departures = departures._replace(headway=headway, vehicles=math.ceil(round(departures.vehicles, 2)))
    for index, due in enumerate(departures.times):
        vehicle = copy.deepcopy(flow)
        vehicle.tag = "vehicle" if "route" in flow.attrib or flow.find("route") is not None else "trip"
        vehicle.set("id", f"{flow.get('id')}.{index}")
        etree.strip_attributes(vehicle, *FLOW_TIMING)
        _depart_at(vehicle, due, due if departures.origin is None else departures.origin)
        yield vehicle


def _depart_at(vehicle: xml.Element, time: float, before: float) -> None:
    """The vehicle's own timetable moves with it."""
    vehicle.set("depart", spell(time))
    for stop in vehicle.iter("stop"):
        for name in ("until", "arrival"):
            if (planned := xml.time(stop, name, None)) is not None:
                stop.set(name, spell(planned + time - before))


def _departure(element: xml.Element) -> float:
    """When SUMO needs the element: definitions, and vehicles that wait for a trigger, come before all others."""
    try:
        return to_seconds(element.get("depart") or element.get("begin") or "")
    except ValueError:
        return -math.inf


def _all(roots: Sequence[xml.Element], *tags: str) -> Iterator[xml.Element]:
    for root in roots:
        yield from root.iter(*tags)
