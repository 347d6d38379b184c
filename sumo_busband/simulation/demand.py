"""Changes to the demand of a run: dwell drawn at random, more or fewer cars, and buses released inside a band."""

import math
import random
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_busband.network import Line
from sumo_busband.options.values import spell, to_seconds
from sumo_busband.scenario.demand import TRAVELLERS, VEHICLES
from sumo_busband.scenario.departures import depart_at, read_departures, vehicle_of
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.vehicle_types import LIGHT_RAIL, TRANSIT, UNCOUNTED, class_name
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Kind
from sumo_busband.sumo.config import Setup

KIND_OF_CLASS: dict[str, Kind] = {**dict.fromkeys(TRANSIT - {LIGHT_RAIL}, "bus"), **dict.fromkeys(UNCOUNTED, "other")}
DEFAULT_CAR = "DEFAULT_VEHTYPE"
BUILT_IN_KINDS: dict[str, Kind] = {DEFAULT_CAR: "car", "DEFAULT_BIKETYPE": "other", "DEFAULT_PEDTYPE": "other"}
DEPARTING = (*VEHICLES, *TRAVELLERS)
LONGEST_DWELL = 86400
"""Seconds. SUMO's cut-off normal distribution needs an upper bound, and this one cuts nothing off."""


class BandWindow(NamedTuple):
    """From `start` for `width` in every `cycle`: a band at a stop line, or the departures that lead into it."""

    cycle: float
    start: float
    width: float

    def holds(self, time: float) -> bool:
        return (time - self.start) % self.cycle <= self.width

    def next_departure(self, time: float, draw: random.Random) -> float:
        """The first time from `time` on at which a random whole second of the window comes round."""
        second = round(self.start + draw.random() * self.width)
        return time + (second - time) % self.cycle


def light_rail_types(lines: Iterable[Line]) -> set[str]:
    """The ids of the types of light rail that run on these lines."""
    return {name for line in lines if line.vehicle_class == LIGHT_RAIL for name in line.types}


def vehicle_kinds(roots: Sequence[xml.Element], light_rail: Collection[str] = ()) -> dict[str, Kind]:
    """What each vehicle type counts as. Those of `light_rail` are buses, and so is a distribution of buses only."""
    kinds = dict(BUILT_IN_KINDS)
    for element in _all(roots, "vType"):
        inherited = "car" if "vClass" in element.attrib else kinds.get(element.get("refId", ""), "car")
        kind = KIND_OF_CLASS.get(class_name(element.get("vClass", "")), inherited)
        kinds[_type_id(element)] = kind
    for name in light_rail:
        kinds[name] = "bus"
    for element in _all(roots, "vTypeDistribution"):
        members = [_type_id(member) for member in element.iter("vType")] + element.get("vTypes", "").split()
        if {kinds.get(member) for member in members} == {"bus"}:
            kinds[element.get("id", "")] = "bus"
    return kinds


def _type_id(vehicle_type: xml.Element) -> str:
    return vehicle_type.get("id") or vehicle_type.get("refId", "")


def _is_bus(vehicle: xml.Element, kinds: Mapping[str, Kind]) -> bool:
    return kinds.get(vehicle.get("type", DEFAULT_CAR)) == "bus"


def _is_made_by_buses(stop: xml.Element, kinds: Mapping[str, Kind]) -> bool:
    """The stop of a route that stands alone has no vehicle type, so it is judged by where it is."""
    owner = next(stop.iterancestors(*DEPARTING), None)
    if owner is None:
        return "busStop" in stop.attrib or "trainStop" in stop.attrib
    return owner.tag in VEHICLES and _is_bus(owner, kinds)


def spread_dwell(roots: Sequence[xml.Element], kinds: Mapping[str, Kind], deviation: float) -> None:
    """Draw each bus's dwell from a normal distribution about its mean, cut off at zero."""
    for stop in _all(roots, "stop"):
        if not _is_made_by_buses(stop, kinds):
            continue
        mean = read_spread(stop, "duration", Spread(0.0)).mean
        if mean and deviation:
            stop.set("duration", f"normc({spell(mean)},{spell(deviation)},0,{LONGEST_DWELL})")
        elif mean:
            stop.set("duration", spell(mean))


def scale_cars(roots: Sequence[xml.Element], kinds: Mapping[str, Kind], factor: float) -> None:
    """Multiplies the number of cars, and of no other vehicles, by `factor`.

    Every type states its scale afterwards, since a bus type with a refId would otherwise inherit that of a car type.
    """
    scales: dict[str, float] = {}
    for element in _all(roots, "vType"):
        name = element.get("id")
        if not name:
            continue
        inherited = scales.get(element.get("refId", ""), 1.0)
        scale = xml.number(element, "scale", inherited)
        scales[name] = scale
        if kinds.get(name) == "car":
            scale *= factor
        element.set("scale", repr(scale))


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
    begin, end = period
    setup = Setup(path, begin=begin, end=end)
    root = xml.document(path)
    buses = [element for element in root.iter(*VEHICLES) if element.get("id") in releases and _is_bus(element, kinds)]
    for element in buses:
        name = element.get("id", "")
        parent = element.getparent()
        assert parent is not None
        draw = random.Random(f"{seed} {name}")
        vehicles = _vehicles_of(element, setup)
        parent.remove(element)
        for vehicle in vehicles:
            due = _departure(vehicle)
            if math.isfinite(due):
                depart_at(vehicle, releases[name].next_departure(due, draw), due)
            root.append(vehicle)
    if buses:
        root[:] = sorted(root, key=_departure)
        path.write_bytes(xml.serialize(root, indent=False))


def _vehicles_of(element: xml.Element, setup: Setup) -> list[xml.Element]:
    """A flow as single vehicles at even headways, so that each can be given its own departure."""
    if element.tag != "flow":
        return [element]
    for interval in element.iterancestors("interval"):
        for name, value in interval.items():
            if name not in element.attrib:
                element.set(name, value)
    departures = read_departures(element, setup).evenly
    return [vehicle_of(element, departures, index) for index in range(int(departures.vehicles))]


def _departure(element: xml.Element) -> float:
    """When SUMO needs the element: definitions, and vehicles that wait for a trigger, come before all others."""
    try:
        return to_seconds(element.get("depart") or element.get("begin") or "")
    except ValueError:
        return -math.inf


def _all(roots: Sequence[xml.Element], *tags: str) -> Iterator[xml.Element]:
    for root in roots:
        yield from root.iter(*tags)
