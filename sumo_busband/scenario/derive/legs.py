"""From the buses that SUMO ran to the legs of their way: running times, dwells and timetables."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean, pstdev
from typing import NamedTuple

from sumo_busband.network import Call, Leg
from sumo_busband.scenario.bus_run import SHORTEST_RUN, BusTrip, Visit
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.courses import SignalAhead, Surveyor
from sumo_busband.scenario.derive.driving import driver_spread, hindrance
from sumo_busband.scenario.distributions import Spread
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.vehicle_types import VehicleType

UNHINDERED = 4.0
"""Seconds by which a bus may be slower on a leg than the quickest quarter. Beyond that another was in its way."""


class TimedWay(NamedTuple):
    """The `vehicles` of a journey that are of one type and took the same `edges`. `served` are their stays at stops."""

    journey: Journey
    vehicle: VehicleType
    vehicles: float
    edges: tuple[str, ...]
    stop_lines: list[SignalAhead]
    legs: list[Leg]
    served: list[Visit]
    is_cut: bool


def timed_ways(trips: Sequence[BusTrip], surveyor: Surveyor, end: float) -> Iterator[TimedWay]:
    """A way counts as far as its first bus can get by the `end` of the period, or within `SHORTEST_RUN`."""
    alike = defaultdict(list)
    for trip in trips:
        alike[id(trip.journey), trip.vehicle].append(trip)
    for sample in alike.values():
        journey, vehicle, *_ = sample[0]
        allowed = max(end - min(trip.due for trip in sample), SHORTEST_RUN)
        reached = [trip.edges[: sum(time <= trip.due + allowed for time in trip.exits)] for trip in sample]
        furthest = sorted(dict.fromkeys(reached), key=len, reverse=True)
        ways = [next(way for way in furthest if way[: len(edges)] == edges) for edges in reached]
        for way in filter(None, dict.fromkeys(ways)):
            vehicles = journey.vehicles * dict(journey.mix)[vehicle] * ways.count(way) / len(ways)
            yield _timed([trip for trip in sample if trip.edges[: len(way)] == way], way, vehicles, surveyor)


def _timed(trips: Sequence[BusTrip], edges: tuple[str, ...], vehicles: float, surveyor: Surveyor) -> TimedWay:
    def visits(trip: BusTrip) -> list[Visit]:
        return [visit for visit in trip.visits if visit.edge < len(edges)]

    first = max(trips, key=lambda trip: len(visits(trip)))
    trips = [
        trip for trip in trips if [v.stated.place for v in visits(trip)] == [v.stated.place for v in visits(first)]
    ]
    is_cut = not first.arrived or len(first.edges) > len(edges)
    ends = Ends(depart_position=str(first.places[0]), arrival_position=None if is_cut else str(first.places[1]))
    course, legs = surveyor.course(edges, first.vehicle, ends), []
    served = [stays for stays in zip(*map(visits, trips), strict=True) if not all(v.stay.passed for v in stays)]
    jumps = {visit.edge: visit.stated.jumps for visit in visits(first)}  # over the stop line, after its last stop there
    marks = {number: mark for number, mark in course.marks.items() if not jumps.get(mark.edge)}
    bounds = [
        (-1, -1),
        *((number, mark.edge) for number, mark in marks.items()),
        (len(course.segments), len(edges) - 1),
    ]
    origin = 0.0
    for (after, before), (upto, last) in pairwise(bounds):
        segments = course.segments[after + 1 : upto + 1]
        distance, cars = sum(each.length for each in segments), sum(hindrance(each, first.vehicle) for each in segments)
        own = [stays for stays in served if before < stays[0].edge <= last]
        clocks = [_running_clock(trip, before, last, [stays[n] for stays in own]) for n, trip in enumerate(trips)]
        slowest = sorted(clock[-1] for clock in clocks)[len(clocks) // 4] + UNHINDERED
        *to_stops, running = map(fmean, zip(*(clock for clock in clocks if clock[-1] <= slowest), strict=True))
        calls = []
        for stays, time in zip(own, to_stops, strict=True):
            along = min(max(course.starts[stays[0].edge] + stays[0].stated.place.end - origin, 0.0), distance)
            calls.append(_call(stays, trips, along, time + cars * along / (distance or 1.0)))
        spread = math.hypot(sum(driver_spread(each, first.vehicle) for each in segments), cars)
        legs.append(Leg(distance, running + cars, tuple(calls), spread, edges[before + 1 : last + 1]))
        origin += distance
    stood = [visit for stays in served for visit in stays]
    return TimedWay(first.journey, first.vehicle, vehicles, edges, list(marks.values()), legs, stood, is_cut)


def _running_clock(trip: BusTrip, before: int, last: int, visits: Sequence[Visit]) -> list[float]:
    """The seconds of driving from the end of edge `before` to each of the visits, and to the end of edge `last`."""
    since, clock = trip.start if before < 0 else trip.exits[before], []
    for _, _, stay in visits:
        since += 0.0 if stay.passed else stay.blocked
        clock.append(max(stay.start - since, 0.0))
        since += 0.0 if stay.passed else stay.end - stay.start
    return [*clock, max(trip.exits[last] - since, 0.0)]


def _call(visits: Sequence[Visit], trips: Sequence[BusTrip], distance: float, running_time: float) -> Call:
    """What the user says of a stop goes before what the run shows, and a timetable before both."""
    stated, found = visits[0].stated, []
    for _, (place, duration, rounded, *_), stay in visits:
        stood = 0.0 if stay.passed else stay.end - stay.start
        if stay.until is not None and stay.end <= stay.until + UNHINDERED and stood > rounded:
            dwell, floor = duration.at_least(stood), duration.mean
        else:
            floor = duration.mean if stood == rounded or place.dwell is not None else stood
            dwell = Spread(floor, duration.sd)
        found.append((*dwell, floor))
    dwells, spreads, least = zip(*found, strict=True)
    timetable = [
        visit.stay.until - trip.due for visit, trip in zip(visits, trips, strict=True) if visit.stay.until is not None
    ]
    spread = math.hypot(fmean(spreads), pstdev(least)) if stated.place.dwell_sd is None else stated.place.dwell_sd
    return Call(
        stated.place.id,
        distance,
        fmean(dwells),
        spread,
        running_time,
        fmean(timetable) if timetable else None,
        fmean(least),
        stated.has_arrival,
    )
