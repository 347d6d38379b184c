"""From the buses that SUMO ran to the legs of their way: running times, dwells and timetables."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean, pstdev
from typing import NamedTuple

from sumo_busband.network import Call, Leg
from sumo_busband.scenario.bus_run import BusTrip, Sample, Visit
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.courses import Course, SignalAhead, Surveyor
from sumo_busband.scenario.derive.driving import behind_bicycles, driver_spread, hindrance
from sumo_busband.scenario.distributions import Spread
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.stops import StoppingPlace
from sumo_busband.scenario.vehicle_types import VehicleType

UNHINDERED = 4.0
"""Seconds by which a bus may be slower on a leg than the quickest quarter. Beyond that another was in its way."""
ON_TIME = 4.0
"""Seconds after its time in the timetable within which a bus must leave a stop to count as having waited for it."""
BEFORE_FIRST = -1
"""The number of the segment or edge before a course's first, at whose end the bus sets off."""

Edges = tuple[str, ...]
StopVisits = tuple[Visit, ...]
"""The visits to one stop: one for each of the trips that are timed together, in their order."""


class TimedWay(NamedTuple):
    """The `vehicles` of a journey that are of one type and took the same `edges`.

    `served` are their stays at stops. A way `is_cut` if it ends before the route does.
    """

    journey: Journey
    vehicle: VehicleType
    vehicles: float
    edges: Edges
    stop_lines: list[SignalAhead]
    legs: list[Leg]
    served: list[Visit]
    is_cut: bool


class _Border(NamedTuple):
    """Where a leg starts or ends: at the end of the course's `segment` and of the route's `edge` with these numbers."""

    segment: int
    edge: int


class _RunningTimes(NamedTuple):
    """Seconds of driving from the start of a leg to each of its stops and to its end, without any time at stops."""

    to_stops: list[float]
    to_end: float


class _Dwell(NamedTuple):
    """One bus's dwell, and the `least` that it would stand if it were late."""

    spread: Spread
    least: float


def timed_ways(trips: Sequence[BusTrip], surveyor: Surveyor, end: float) -> Iterator[TimedWay]:
    """A way counts as far as its first bus can get by the `end` of the period, or within `Sample.SHORTEST_RUN`."""
    alike = defaultdict(list)
    for trip in trips:
        alike[id(trip.journey), trip.vehicle].append(trip)
    for sample in alike.values():
        journey = sample[0].journey
        vehicles_of_type = journey.vehicles * dict(journey.mix)[sample[0].vehicle]
        first_due = min(trip.due for trip in sample)
        ways = _ways_taken(sample, seconds=max(end - first_due, Sample.SHORTEST_RUN))
        for way in dict.fromkeys(ways):
            if way:
                on_way = [trip for trip in sample if _starts_with(trip.edges, way)]
                yield _timed(on_way, way, vehicles_of_type * ways.count(way) / len(ways), surveyor)


def _ways_taken(trips: Sequence[BusTrip], seconds: float) -> list[Edges]:
    """Each bus's edges within so many `seconds`. A slow one counts for the longest way that it was still on."""
    reached = []
    for trip in trips:
        exits_in_time = [time for time in trip.exits if time <= trip.due + seconds]
        reached.append(trip.edges[: len(exits_in_time)])
    longest_first = sorted(dict.fromkeys(reached), key=len, reverse=True)
    ways = []
    for edges in reached:
        ways.append(next(way for way in longest_first if _starts_with(way, edges)))
    return ways


def _starts_with(edges: Edges, start: Edges) -> bool:
    return edges[: len(start)] == start


def _timed(candidates: Sequence[BusTrip], edges: Edges, vehicles: float, surveyor: Surveyor) -> TimedWay:
    """Times the way along `edges` by the bus that reached the most stops, and by all that reached the same."""

    def visits(trip: BusTrip) -> list[Visit]:
        return [visit for visit in trip.visits if visit.edge < len(edges)]

    def places(trip: BusTrip) -> list[StoppingPlace]:
        return [visit.stated.place for visit in visits(trip)]

    model = max(candidates, key=lambda trip: len(visits(trip)))
    trips = [trip for trip in candidates if places(trip) == places(model)]
    by_stop: list[StopVisits] = list(zip(*map(visits, trips), strict=True))
    served = [stop for stop in by_stop if _anyone_stood(stop)]

    is_cut = not model.arrived or len(model.edges) > len(edges)
    arrival_position = None if is_cut else str(model.arrival_position)
    ends = Ends(depart_position=str(model.depart_position), arrival_position=arrival_position)
    course = surveyor.course(edges, model.vehicle, ends)

    # A bus that jumps from its last stop on an edge does not meet the stop line there.
    jumps_from = {visit.edge: visit.stated.jumps for visit in visits(model)}
    stop_lines = {segment: line for segment, line in course.stop_lines.items() if not jumps_from.get(line.edge)}
    borders = [
        _Border(segment=BEFORE_FIRST, edge=BEFORE_FIRST),
        *(_Border(segment, line.edge) for segment, line in stop_lines.items()),
        _Border(segment=len(course.segments), edge=len(edges) - 1),
    ]
    return TimedWay(
        journey=model.journey,
        vehicle=model.vehicle,
        vehicles=vehicles,
        edges=edges,
        stop_lines=list(stop_lines.values()),
        legs=list(_legs(trips, served, course, borders)),
        served=[visit for stop in served for visit in stop],
        is_cut=is_cut,
    )


def _anyone_stood(stop: StopVisits) -> bool:
    return not all(visit.stay.passed for visit in stop)


def _legs(
    trips: Sequence[BusTrip], served: Sequence[StopVisits], course: Course, borders: Sequence[_Border]
) -> Iterator[Leg]:
    """A leg's time is that of the run, plus the estimated loss behind cars and bicycles, spread evenly along it."""
    vehicle = trips[0].vehicle
    metres_before = 0.0
    for start, end in pairwise(borders):
        segments = course.segments[start.segment + 1 : end.segment + 1]
        distance = sum(segment.length for segment in segments)
        in_traffic = sum(hindrance(segment, vehicle) for segment in segments) + behind_bicycles(segments, vehicle)
        between_drivers = sum(driver_spread(segment, vehicle) for segment in segments)
        stops = [stop for stop in served if start.edge < stop[0].edge <= end.edge]
        running = _mean_running_times(trips, stops, start, end)

        calls = []
        for stop, time in zip(stops, running.to_stops, strict=True):
            from_departure = course.starts[stop[0].edge] + stop[0].stated.place.end
            into_leg = min(max(from_departure - metres_before, 0.0), distance)
            running_time = time + in_traffic * into_leg / (distance or 1.0)
            calls.append(_call(stop, trips, into_leg, running_time))
        yield Leg(
            distance=distance,
            running_time=running.to_end + in_traffic,
            calls=tuple(calls),
            running_sd=math.hypot(between_drivers, in_traffic),
            edges=trips[0].edges[start.edge + 1 : end.edge + 1],
        )
        metres_before += distance


def _mean_running_times(
    trips: Sequence[BusTrip], stops: Sequence[StopVisits], start: _Border, end: _Border
) -> _RunningTimes:
    """The mean over the buses that no other bus held up."""
    each_bus = []
    for number, trip in enumerate(trips):
        visits = [stop[number] for stop in stops]
        each_bus.append(_running_times(trip, visits, start, end))
    lower_quartile = sorted(times.to_end for times in each_bus)[len(each_bus) // 4]
    unhindered = [times for times in each_bus if times.to_end <= lower_quartile + UNHINDERED]
    by_stop = zip(*(times.to_stops for times in unhindered), strict=True)
    return _RunningTimes(
        to_stops=[fmean(seconds) for seconds in by_stop], to_end=fmean(times.to_end for times in unhindered)
    )


def _running_times(trip: BusTrip, visits: Sequence[Visit], start: _Border, end: _Border) -> _RunningTimes:
    # `since` moves on by all the time that the bus stands, so that only its driving is left.
    since = trip.start if start.edge == BEFORE_FIRST else trip.exits[start.edge]
    to_stops = []
    for visit in visits:
        if not visit.stay.passed:
            since += visit.stay.blocked
        to_stops.append(max(visit.stay.start - since, 0.0))
        since += _seconds_stood(visit)
    return _RunningTimes(to_stops, to_end=max(trip.exits[end.edge] - since, 0.0))


def _seconds_stood(visit: Visit) -> float:
    return 0.0 if visit.stay.passed else visit.stay.end - visit.stay.start


def _dwell(visit: Visit) -> _Dwell:
    """A timetable goes before the dwell that the user gave the stop, and that before what the run shows."""
    stated = visit.stated
    stood = _seconds_stood(visit)
    left_on_time = visit.stay.until is not None and visit.stay.end <= visit.stay.until + ON_TIME
    if left_on_time and stood > stated.rounded:  # it waited for its timetable
        return _Dwell(stated.duration.at_least(stood), least=stated.duration.mean)
    if stood == stated.rounded or stated.place.dwell is not None:
        return _Dwell(stated.duration, least=stated.duration.mean)
    return _Dwell(Spread(stood, stated.duration.sd), least=stood)  # as when passengers board


def _call(stop: StopVisits, trips: Sequence[BusTrip], distance: float, running_time: float) -> Call:
    stated = stop[0].stated
    dwells = [_dwell(visit) for visit in stop]
    least = [dwell.least for dwell in dwells]
    dwell_sd = stated.place.dwell_sd
    if dwell_sd is None:
        dwell_sd = math.hypot(fmean(dwell.spread.sd for dwell in dwells), pstdev(least))
    timetable = [
        visit.stay.until - trip.due for visit, trip in zip(stop, trips, strict=True) if visit.stay.until is not None
    ]
    return Call(
        stop=stated.place.id,
        distance=distance,
        dwell=fmean(dwell.spread.mean for dwell in dwells),
        dwell_sd=dwell_sd,
        running_time=running_time,
        until=fmean(timetable) if timetable else None,
        least_dwell=fmean(least),
        has_arrival=stated.has_arrival,
    )
