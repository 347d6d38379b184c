"""When vehicles and flows set off within the period, by SUMO's rules."""

import math
from collections.abc import Sequence
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import spell, to_seconds
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import FLOW_RATES
from sumo_busband.sumo.config import Setup

LARGEST_FLOW = 1_000_000
"""Vehicles that one flow may send within the period."""

_WAITING = ("triggered", "containerTriggered", "split")


class Departures(NamedTuple):
    """Those of one vehicle or flow within the period, which lie between `first` and `last`.

    `vehicles` is the expected number where they are random. Else they are `headway` apart, from `first` on.
    `origin` is the moment from which its stops' `until` counts, and None if there is no such moment.
    `lasts` says that `last` is the end of a flow, not a departure.
    """

    name: str
    vehicles: float
    first: float
    last: float
    headway: float | None
    origin: float | None
    lasts: bool = False

    @property
    def evenly(self) -> "Departures":
        """These, or for random ones as many at their mean headway, and at least one."""
        if self.headway is not None or not self.vehicles:
            return self
        headway = (self.last - self.first) / self.vehicles
        return self._replace(headway=headway, vehicles=max(1, math.ceil(round(self.vehicles, 2))))

    @property
    def times(self) -> list[float]:
        return [round(self.first + index * (self.headway or 0.0), 3) for index in range(int(self.vehicles))]


def read_departures(element: xml.Element, setup: Setup) -> Departures:
    name = xml.required(element, "id")
    if element.tag == "flow":
        return _flow(element, name, setup)
    if xml.required(element, "depart") in _WAITING:
        return Departures(name, int(setup.begin == setup.flow_span[0]), setup.begin, setup.begin, None, None)
    depart = _start(element, "depart", setup)
    inside = setup.begin <= depart and (setup.end is None or depart < setup.end)
    return Departures(name, int(inside), depart, depart, 0.0, depart)


def vehicle_of(element: xml.Element, departures: Departures, index: int) -> xml.Element:
    """A copy of a vehicle, or one vehicle of a flow with even `departures`, that sets off at a stated time."""
    vehicle, due = deepcopy(element), departures.first + index * (departures.headway or 0.0)
    if element.tag == "flow":
        vehicle.tag = "vehicle" if "route" in element.attrib or element.find("route") is not None else "trip"
        vehicle.set("id", f"{departures.name}.{index}")
        etree.strip_attributes(vehicle, "begin", "end", "number", *FLOW_RATES)
    depart_at(vehicle, due, due if departures.origin is None else departures.origin)
    return vehicle


def depart_at(vehicle: xml.Element, time: float, before: float) -> None:
    """The vehicle's own timetable moves with it."""
    vehicle.set("depart", spell(time))
    for stop in vehicle.iter("stop"):
        for name in ("until", "arrival"):
            if (planned := xml.time(stop, name, -1.0)) >= 0:
                stop.set(name, spell(planned + time - before))


def demand_period(setup: Setup, departures: Sequence[Departures]) -> tuple[float, float]:
    """The part of the period that has demand: an idle start, or time left for the streets to drain, is cut off."""
    if not departures:
        return setup.begin, setup.begin + 3600.0 if setup.end is None else setup.end
    first, last = min(each.first for each in departures), max(each.last for each in departures)
    headway = (last - first) / max(sum(each.vehicles for each in departures) - 1, 1)
    if headway == 0:
        return setup.begin, max(setup.begin + 3600.0, last + 1) if setup.end is None else setup.end
    chance_gap = max(5 * headway, 60.0)
    begin = setup.begin if first - setup.begin <= chance_gap else math.floor(first)
    if flows := [each for each in departures if each.lasts and each.last >= last]:
        busiest = max(flows, key=lambda flow: flow.vehicles)
        whole_headways = begin + round(busiest.vehicles * (busiest.headway or 0.0), 3)
        return begin, min(max(last, math.floor(whole_headways)), math.inf if setup.end is None else setup.end)
    if setup.end is not None and setup.end - last <= chance_gap:
        return begin, setup.end
    return begin, float(math.ceil(last + max(headway - (first - begin), 1e-3)))


def _start(element: xml.Element, attribute: str, setup: Setup) -> float:
    if element.get(attribute) in ("begin", "now", *_WAITING):
        return setup.flow_span[0]
    start = xml.time(element, attribute, setup.flow_span[0])
    if start < 0:
        raise xml.fault(element, f"has a negative {attribute}; write a time from 0 on")
    return start


def _headway(element: xml.Element) -> tuple[float | None, bool]:
    """The mean time between a flow's vehicles where it states one, and whether they come at random."""
    given = [name for name in FLOW_RATES if name in element.attrib]
    if len(given) > 1:
        raise xml.fault(element, f"has both {given[0]} and {given[1]}; keep one of them")
    if not given:
        return None, False
    name, text = given[0], element.get(given[0], "").strip()
    poisson = name == "period" and text.startswith("exp(")
    try:
        value = to_seconds(text[4:-1] if poisson else text)
    except ValueError:
        value = 0.0
    if value <= 0 or (name == "probability" and value > 1):
        hint = {"probability": " and up to 1"}.get(name, " (netedit rounds small rates to 0 on saving)" * poisson)
        raise xml.fault(element, f'has {name}="{text}"; write a number above 0{hint}')
    if poisson or name == "probability":
        return 1 / value, True
    return max(round(value if name == "period" else 3600 / value, 3), 1e-9), False


def _flow(element: xml.Element, name: str, setup: Setup) -> Departures:
    begin, number = _start(element, "begin", setup), xml.number(element, "number", math.inf)
    headway, random = _headway(element)
    open_end = setup.open_end(begin)
    end = xml.time(element, "end", open_end if headway is None or number == math.inf else math.inf)
    if end < begin or number < 0:
        raise xml.fault(element, "ends before it begins, or has a negative number; mend its begin, end and number")
    if headway is None:
        if number == math.inf:
            raise xml.fault(element, "has no number, period, vehsPerHour or probability; add one of them")
        headway = math.floor(1000 * (end - begin) / max(number, 1)) / 1000
    elif number < math.inf:
        end = min(end, begin + number * headway)
    first, last = max(begin, setup.begin), end if setup.end is None else min(end, setup.end)
    if random:
        count = max(last - first, 0.0) / headway
    elif headway == 0:
        count = number if first == begin <= last else 0
    else:
        skipped = math.ceil((first - begin) / headway - 1e-9)
        count = max(min(math.ceil((last - begin) / headway - 1e-9), number) - skipped, 0)
        first = begin + skipped * headway
    if count > LARGEST_FLOW:
        raise xml.fault(
            element,
            f"sends {count:,.0f} vehicles, and the limit is {LARGEST_FLOW:,} a flow; "
            "check its rate, or shorten the period with -b and -e",
        )
    if not count:
        first, last = begin, end
    return Departures(name, count, first, last, None if random else headway, None if random else begin, lasts=True)
