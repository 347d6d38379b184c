"""Changes to the demand of a run: dwell drawn at random, more or fewer cars, and buses released inside a band."""

import copy
import math
import random
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from lxml import etree

from sumo_busband.files import xml

Kind = Literal["bus", "car", "other"]

KIND_OF_CLASS: dict[str, Kind] = {
    **dict.fromkeys(("bus", "tram", "coach", "public_transport", "lightrail"), "bus"),
    **dict.fromkeys(("bicycle", "pedestrian"), "other"),
}
DEFAULT_CAR = "DEFAULT_VEHTYPE"
BUILT_IN_KINDS: dict[str, Kind] = {DEFAULT_CAR: "car", "DEFAULT_BIKETYPE": "other", "DEFAULT_PEDTYPE": "other"}
VEHICLES = ("vehicle", "trip", "flow")
DEPARTING = (*VEHICLES, "person", "personFlow", "container", "containerFlow", "interval")
FLOW_TIMING = ("begin", "end", "number", "period", "probability", "vehsPerHour", "perHour")
LONGEST_DWELL = 86400


class Release(NamedTuple):
    """The departure times, from `start` for `width` in every `cycle`, that bring a bus into its band."""

    cycle: float
    start: float
    width: float

    def next_departure(self, time: float, draw: random.Random) -> float:
        return time + (round(self.start + draw.random() * self.width) - time) % self.cycle


def vehicle_kinds(roots: Sequence[xml.Element]) -> dict[str, Kind]:
    """What each vehicle type counts as. A distribution counts as a bus if all its members do."""
    kinds = dict(BUILT_IN_KINDS)
    for element in _all(roots, "vType"):
        inherited = "car" if "vClass" in element.attrib else kinds.get(element.get("refId", ""), "car")
        kinds[element.get("id") or element.get("refId", "")] = KIND_OF_CLASS.get(element.get("vClass", ""), inherited)
    for element in _all(roots, "vTypeDistribution"):
        members = [member.get("id") or member.get("refId", "") for member in element.iter("vType")]
        if {kinds.get(member) for member in members + element.get("vTypes", "").split()} == {"bus"}:
            kinds[element.get("id", "")] = "bus"
    return kinds


def spread_dwell(roots: Sequence[xml.Element], kinds: Mapping[str, Kind], deviation: float) -> None:
    """Draw each bus's dwell from a normal distribution about its mean, cut off at zero."""
    for stop in _all(roots, "stop"):
        owner = next(stop.iterancestors(*DEPARTING), None)
        if owner is None or owner.tag == "interval":
            for_buses = "busStop" in stop.attrib or "trainStop" in stop.attrib
        else:
            for_buses = owner.tag in VEHICLES and kinds.get(owner.get("type", DEFAULT_CAR)) == "bus"
        if for_buses and (mean := _mean_duration(stop)):
            drawn = f"normc({xml.spell(mean)},{xml.spell(deviation)},0,{LONGEST_DWELL})"
            stop.set("duration", drawn if deviation else xml.spell(mean))


def _mean_duration(stop: xml.Element) -> float | None:
    if distribution := re.match(r"\s*normc?\(([^,]+),", stop.get("duration", "")):
        return xml.to_number(distribution[1])
    return xml.time(stop, "duration", None)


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


def release_buses(path: Path, releases: Mapping[str, Release], period: tuple[float, float], seed: int) -> None:
    """Rewrite a run's demand file so that each of these vehicles and flows waits for a random moment of its band."""
    root = xml.document(path)
    buses = [element for element in root.iter(*VEHICLES) if element.get("id") in releases]
    for element in buses:
        name, parent = element.get("id", ""), element.getparent()
        assert parent is not None
        draw = random.Random(f"{seed} {name}")
        vehicles = list(_vehicles_of(element, period)) if element.tag == "flow" else [element]
        parent.remove(element)
        for vehicle in vehicles:
            if math.isfinite(due := _departure(vehicle)):
                _depart_at(vehicle, releases[name].next_departure(due, draw), due)
            root.append(vehicle)
    if buses:
        root[:] = sorted(root, key=_departure)
        path.write_bytes(xml.serialize(root, indent=False))


def _vehicles_of(flow: xml.Element, period: tuple[float, float]) -> Iterator[xml.Element]:
    """A flow's vehicles, evenly spaced at its mean headway."""
    interval = flow.getparent()
    assert interval is not None
    begin = xml.time(flow, "begin", xml.time(interval, "begin", period[0]))
    end = xml.time(flow, "end", xml.time(interval, "end", period[1]))
    number = xml.number(flow, "number", math.inf)
    headway = _headway(flow) or (end - begin) / max(number, 1)
    for index in range(int(min(number, math.ceil(round((min(end, period[1]) - begin) / headway, 6))))):
        vehicle = copy.deepcopy(flow)
        vehicle.tag = "vehicle" if "route" in flow.attrib or flow.find("route") is not None else "trip"
        vehicle.set("id", f"{flow.get('id')}.{index}")
        etree.strip_attributes(vehicle, *FLOW_TIMING)
        _depart_at(vehicle, begin + index * headway, begin)
        yield vehicle


def _headway(flow: xml.Element) -> float | None:
    if rate := re.match(r"\s*exp\((.+)\)", flow.get("period", "")):
        return 1 / xml.to_number(rate[1])
    hourly = xml.number(flow, "vehsPerHour", xml.number(flow, "perHour", 3600 * xml.number(flow, "probability", 0.0)))
    return 3600 / hourly if hourly else xml.time(flow, "period", None)


def _depart_at(vehicle: xml.Element, time: float, before: float) -> None:
    """The vehicle's own timetable moves with it."""
    vehicle.set("depart", xml.spell(time))
    for stop in vehicle.iter("stop"):
        for name in ("until", "arrival"):
            if (planned := xml.time(stop, name, None)) is not None:
                stop.set(name, xml.spell(planned + time - before))


def _departure(element: xml.Element) -> float:
    """When SUMO needs the element: definitions, and vehicles that wait for a trigger, come before all others."""
    try:
        return xml.to_seconds(element.get("depart") or element.get("begin") or "")
    except ValueError:
        return -math.inf


def _all(roots: Sequence[xml.Element], *tags: str) -> Iterator[xml.Element]:
    for root in roots:
        yield from root.iter(*tags)
