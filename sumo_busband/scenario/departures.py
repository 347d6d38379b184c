"""When vehicles and flows set off within the period, by SUMO's rules. Times are seconds."""

import math
from collections.abc import Sequence
from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import spell, to_seconds
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import FLOW_RATES
from sumo_busband.sumo.config import Setup

HOUR = 3600.0
TICKS_PER_SECOND = 1000
"""SUMO counts time in whole milliseconds."""
ROUNDING_ERROR = 1e-9
"""A number far smaller than any that matters, which keeps the error of a division from adding a vehicle."""
LARGEST_FLOW = 1_000_000
"""Vehicles that one flow may send within the period."""

_WAITING = ("triggered", "containerTriggered", "split")
"""Values of `depart` for a vehicle that waits for someone or something, and so has no time of its own."""


class ChanceGap:
    """How long the start or the end of a period may lack departures by chance. A longer gap is cut off."""

    HEADWAYS = 5
    """Random traffic leaves a gap of so many mean headways less than once in a hundred times."""
    SECONDS = 60.0
    """However dense the traffic, a gap up to this long stays."""


class Departures(NamedTuple):
    """Those of one vehicle or flow within the period, which lie between `first` and `last`.

    Where they are random, `headway` is None and `vehicles` is the expected number. Otherwise they are `headway` apart,
    from `first` on. `origin` is the moment from which its stops' `until` counts, and None if there is no such moment.
    If it `is_flow`, then `last` is the end of the flow, not a departure.
    """

    name: str
    vehicles: float
    first: float
    last: float
    headway: float | None
    origin: float | None
    is_flow: bool = False

    @property
    def evenly(self) -> "Departures":
        """These, or for random ones as many at their mean headway, and at least one."""
        if self.headway is not None or not self.vehicles:
            return self
        headway = (self.last - self.first) / self.vehicles
        return self._replace(headway=headway, vehicles=max(1, math.ceil(round(self.vehicles, 2))))

    @property
    def times(self) -> list[float]:
        return [round(self.time_of(index), 3) for index in range(int(self.vehicles))]

    def time_of(self, index: int) -> float:
        return self.first + index * (self.headway or 0.0)


def read_departures(element: xml.Element, setup: Setup) -> Departures:
    name = xml.required(element, "id")
    if element.tag == "flow":
        return _flow(element, name, setup)
    if xml.required(element, "depart") in _WAITING:
        is_first_part = setup.begin == setup.flow_span[0]  # a scenario that is cut into parts counts it once
        vehicles = 1 if is_first_part else 0
        return Departures(name, vehicles, first=setup.begin, last=setup.begin, headway=None, origin=None)
    depart = _start(element, "depart", setup)
    in_period = setup.begin <= depart and (setup.end is None or depart < setup.end)
    vehicles = 1 if in_period else 0
    return Departures(name, vehicles, first=depart, last=depart, headway=0.0, origin=depart)


def vehicle_of(element: xml.Element, departures: Departures, index: int) -> xml.Element:
    """A copy of a vehicle, or one vehicle of a flow with even `departures`, that sets off at a stated time."""
    vehicle = deepcopy(element)
    if element.tag == "flow":
        has_route = "route" in element.attrib or element.find("route") is not None
        vehicle.tag = "vehicle" if has_route else "trip"
        vehicle.set("id", f"{departures.name}.{index}")
        etree.strip_attributes(vehicle, "begin", "end", "number", *FLOW_RATES)
    due = departures.time_of(index)
    depart_at(vehicle, due, before=due if departures.origin is None else departures.origin)
    return vehicle


def depart_at(vehicle: xml.Element, time: float, before: float) -> None:
    """Moves the vehicle's departure from `before` to `time`, and its timetable with it."""
    vehicle.set("depart", spell(time))
    for stop in vehicle.iter("stop"):
        for name in ("until", "arrival"):
            planned = stated_time(stop, name)
            if planned is not None:
                stop.set(name, spell(planned + time - before))


def stated_time(stop: xml.Element, name: str) -> float | None:
    """A time of a `<stop>`, or None where it has none. SUMO also takes a negative time as none."""
    time = xml.time(stop, name, None)
    if time is None or time < 0:
        return None
    return time


def demand_period(setup: Setup, departures: Sequence[Departures]) -> tuple[float, float]:
    """The part of the period that has demand: an idle start, or time left for the streets to drain, is cut off."""
    if not departures:
        end = setup.begin + HOUR if setup.end is None else setup.end
        return setup.begin, end
    first = min(each.first for each in departures)
    last = max(each.last for each in departures)
    vehicles = sum(each.vehicles for each in departures)
    headway = (last - first) / max(vehicles - 1, 1)
    if headway == 0:  # all set off together, which says nothing of the period
        end = max(setup.begin + HOUR, last + 1) if setup.end is None else setup.end
        return setup.begin, end

    chance_gap = max(ChanceGap.HEADWAYS * headway, ChanceGap.SECONDS)
    begin = setup.begin if first - setup.begin <= chance_gap else math.floor(first)
    if last_flows := [each for each in departures if each.is_flow and each.last >= last]:
        # The period takes in the busiest flow's last headway, so that its rate comes out as the user wrote it.
        busiest = max(last_flows, key=lambda flow: flow.vehicles)
        after_whole_headways = begin + round(busiest.vehicles * (busiest.headway or 0.0), 3)
        end = max(last, math.floor(after_whole_headways))
        return begin, end if setup.end is None else min(end, setup.end)
    if setup.end is not None and setup.end - last <= chance_gap:
        return begin, setup.end
    # The gaps before the first departure and after the last make one mean headway together.
    after_last = max(headway - (first - begin), 1 / TICKS_PER_SECOND)
    return begin, float(math.ceil(last + after_last))


def _start(element: xml.Element, attribute: str, setup: Setup) -> float:
    scenario_begin = setup.flow_span[0]
    if element.get(attribute) in ("begin", "now", *_WAITING):
        return scenario_begin
    start = xml.time(element, attribute, scenario_begin)
    if start < 0:
        raise xml.fault(element, f"has a negative {attribute}; write a time from 0 on")
    return start


class _Rate(NamedTuple):
    """The mean time between a flow's vehicles, and whether they come at random."""

    headway: float
    is_random: bool


def _stated_rate(element: xml.Element) -> _Rate | None:
    """None for a flow that gives only its number of vehicles."""
    given = [name for name in FLOW_RATES if name in element.attrib]
    if len(given) > 1:
        raise xml.fault(element, f"has both {given[0]} and {given[1]}; keep one of them")
    if not given:
        return None
    name = given[0]
    text = element.get(name, "").strip()
    is_poisson = name == "period" and text.startswith("exp(")
    try:
        value = to_seconds(text.removeprefix("exp(")[:-1] if is_poisson else text)
    except ValueError:
        value = 0.0

    advice = f'has {name}="{text}"; write a number above 0'
    if name == "probability" and not 0 < value <= 1:
        raise xml.fault(element, f"{advice} and up to 1")
    if is_poisson and value <= 0:
        raise xml.fault(element, f"{advice} (netedit rounds small rates to 0 on saving)")
    if value <= 0:
        raise xml.fault(element, advice)

    if is_poisson or name == "probability":  # both are in vehicles a second
        return _Rate(headway=1 / value, is_random=True)
    headway = value if name == "period" else HOUR / value
    return _Rate(headway=max(round(headway, 3), ROUNDING_ERROR), is_random=False)


class _Flow(NamedTuple):
    """A flow as its file gives it, whatever the period. `number` is infinite where only its end stops it."""

    begin: float
    end: float
    number: float
    rate: _Rate


def _stated_flow(element: xml.Element, setup: Setup) -> _Flow:
    begin = _start(element, "begin", setup)
    number = xml.number(element, "number", math.inf)
    rate = _stated_rate(element)
    ends_by_number = rate is not None and number < math.inf
    end = xml.time(element, "end", math.inf if ends_by_number else setup.open_end(begin))
    if end < begin or number < 0:
        raise xml.fault(element, "ends before it begins, or has a negative number; mend its begin, end and number")
    if rate is None:
        if number == math.inf:
            raise xml.fault(element, "has no number, period, vehsPerHour or probability; add one of them")
        ticks = math.floor(TICKS_PER_SECOND * (end - begin) / max(number, 1))
        rate = _Rate(headway=ticks / TICKS_PER_SECOND, is_random=False)
    elif ends_by_number:
        end = min(end, begin + number * rate.headway)
    return _Flow(begin, end, number, rate)


def _flow(element: xml.Element, name: str, setup: Setup) -> Departures:
    """The part of a flow that lies within the period. One that misses the period keeps its own begin and end."""
    flow = _stated_flow(element, setup)
    headway = flow.rate.headway
    first = max(flow.begin, setup.begin)
    last = flow.end if setup.end is None else min(flow.end, setup.end)
    if flow.rate.is_random:
        vehicles = max(last - first, 0.0) / headway
    elif headway == 0:  # all set off together
        vehicles = flow.number if first == flow.begin <= last else 0
    else:
        before_period = math.ceil((first - flow.begin) / headway - ROUNDING_ERROR)
        by_end_of_period = min(math.ceil((last - flow.begin) / headway - ROUNDING_ERROR), flow.number)
        vehicles = max(by_end_of_period - before_period, 0)
        first = flow.begin + before_period * headway
    if vehicles > LARGEST_FLOW:
        raise xml.fault(
            element,
            f"sends {vehicles:,.0f} vehicles, and the limit is {LARGEST_FLOW:,} a flow; "
            "check its rate, or shorten the period with -b and -e",
        )
    if not vehicles:
        first, last = flow.begin, flow.end
    if flow.rate.is_random:
        return Departures(name, vehicles, first, last, headway=None, origin=None, is_flow=True)
    return Departures(name, vehicles, first, last, headway=headway, origin=flow.begin, is_flow=True)
