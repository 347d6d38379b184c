"""Groups buses, coaches and trams into lines, and times their legs."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.network import Call, Connection, Leg, Line, Movement, Passage, Stop
from sumo_busband.scenario.derive.courses import Course, SignalAhead, Surveyor
from sumo_busband.scenario.derive.driving import hindrance, running_times
from sumo_busband.scenario.derive.movements import movement_id
from sumo_busband.scenario.distributions import Spread, pooled
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.stops import StopRequest
from sumo_busband.scenario.vehicle_types import VehicleType, average
from sumo_busband.sumo.config import Setup


class _TypedJourney(NamedTuple):
    """The vehicles of one journey that are of one type."""

    journey: Journey
    vehicle: VehicleType
    vehicles: float
    legs: list[Leg]


def derive_lines(
    setup: Setup, journeys: Sequence[Journey], surveyor: Surveyor, movements: Mapping[str, Movement], seconds: float
) -> tuple[Line, ...]:
    """One line for the vehicles that share their `line`, their signalised movements and their stops."""
    alike: defaultdict[tuple[str, tuple[Passage, ...], tuple[str, ...]], list[_TypedJourney]] = defaultdict(list)
    for journey in journeys:
        for vehicle, share in journey.mix:
            label = "" if setup.lenient else journey.group.label
            course = surveyor.course(journey.edges, vehicle, journey.ends, journey.halts, label)
            marks = course.marks.values()
            if passages := tuple(_passage(mark, movements) for mark in marks if isinstance(mark, SignalAhead)):
                legs = _legs(course, journey.edges, vehicle, setup)
                stops = tuple(call.stop for leg in legs for call in leg.calls)
                alike[journey.line, passages, stops].append(
                    _TypedJourney(journey, vehicle, journey.vehicles * share, legs)
                )
    punctual = setup.number("random-depart-offset", 0.0) == 0
    lines = [_line(name, passages, runs, seconds, punctual) for (name, passages, _), runs in alike.items()]
    return _with_unique_ids(lines, {journey.line for journey in journeys})


def derive_stops(journeys: Sequence[Journey]) -> dict[str, Stop]:
    """The stops that are served, each with the berths that it has for its commonest vehicle."""
    users: defaultdict[str, Counter[tuple[StopRequest, VehicleType]]] = defaultdict(Counter)
    for journey in journeys:
        for halt in journey.halts:
            if halt.speed <= 0:
                users[halt.place.id][halt._replace(until=None), journey.mix[0][0]] += math.ceil(journey.vehicles)
    stops = {}
    for name, counts in sorted(users.items()):
        halt, vehicle = max(counts, key=lambda user: (counts[user], user[1].length))
        place, lane = halt.place, halt.place.lane
        bay = halt.parking or not lane.permission.allows("passenger")
        where = lane.edge, lane.id, place.position
        stops[name] = Stop(name, place.berths_for(vehicle), place.name, *where, bay, place.dwell, place.dwell_sd)
    return stops


def _passage(stop_line: SignalAhead, movements: Mapping[str, Movement]) -> Passage:
    first = stop_line.ways[0]
    movement = movements[movement_id(first.source.edge, first.target.edge)]
    usable = {(way.source.id, way.index) for way in stop_line.ways}
    connections: list[Connection] = [each for each in movement.connections if (each.lane, each.index) in usable]
    return Passage(movement.id, movement.signal, tuple(connections))


def _legs(course: Course, edges: tuple[str, ...], vehicle: VehicleType, setup: Setup) -> list[Leg]:
    legs: list[Leg] = []
    calls: list[Call] = []
    clock = distance = running = drivers = traffic = 0.0
    first_edge = 0

    def leg(end: int | None) -> Leg:
        return Leg(distance, running, tuple(calls), math.hypot(drivers, traffic), edges[first_edge:end])

    times = running_times(course.segments, vehicle, course.speed, setup)
    for index, (segment, time) in enumerate(zip(course.segments, times, strict=True)):
        lost = hindrance(segment, vehicle)
        distance, drivers, traffic = distance + segment.length, drivers + time.sd, traffic + lost
        clock, running = clock + time.mean + lost, running + time.mean + lost
        mark = course.marks.get(index)
        if isinstance(mark, StopRequest):
            calls.append(_call(mark, distance, running, clock))
            clock, running = clock + calls[-1].dwell + (mark.jump or 0.0), running + (mark.jump or 0.0)
        elif mark is not None:
            legs.append(leg(mark.edge + 1))
            calls, first_edge = [], mark.edge + 1
            distance = running = drivers = traffic = 0.0
    return [*legs, leg(None)]


def _call(halt: StopRequest, distance: float, running_time: float, arrival: float) -> Call:
    """`arrival` counts from the start of the trip. What the user says of a stop goes before what the vehicles say."""
    place = halt.place
    least = halt.duration.mean if place.dwell is None else place.dwell
    dwell = Spread(least, halt.duration.sd)
    if halt.until is not None and halt.until > arrival:
        dwell = dwell.at_least(halt.until - arrival)
    deviation = dwell.sd if place.dwell_sd is None else place.dwell_sd
    return Call(place.id, distance, dwell.mean, deviation, running_time, halt.until, least)


def _line(name: str, passages: tuple[Passage, ...], runs: list[_TypedJourney], seconds: float, punctual: bool) -> Line:
    on_path: defaultdict[tuple[str, ...], float] = defaultdict(float)
    of_type: defaultdict[VehicleType, float] = defaultdict(float)
    for run in runs:
        on_path[run.journey.edges] += run.vehicles
        of_type[run.vehicle] += run.vehicles
    runs.sort(key=lambda run: (-on_path[run.journey.edges], run.journey.edges, -run.vehicles))
    legs = tuple(_pooled_leg(runs, index, index in (0, len(passages))) for index in range(len(passages) + 1))
    members = [member for run in runs for member in run.journey.group.members]
    vehicles = tuple(dict.fromkeys(member.name for member in sorted(members, key=lambda each: (each.first, each.name))))
    loads = [(Spread(run.journey.load), run.vehicles) for run in runs if run.journey.load is not None]
    vehicle = average(of_type)
    return Line(
        name or _common_name(vehicles),
        sum(of_type.values()) / seconds,
        passages,
        legs,
        _departures(runs, legs[0]) if punctual else (),
        vehicles,
        pooled(loads).mean if loads else None,
        vehicle.vehicle_class,
        round(vehicle.length, 3),
        round(vehicle.accel, 3),
        round(vehicle.decel, 3),
    )


def _pooled_leg(runs: Sequence[_TypedJourney], index: int, is_outer: bool) -> Leg:
    """The leg of the first run, with the times of all. Before and after the signals, only of those on its path."""
    main = runs[0].legs[index]
    places = [call.stop for call in main.calls]
    legs = [
        (leg, weight)
        for leg, weight in ((run.legs[index], run.vehicles) for run in runs)
        if [call.stop for call in leg.calls] == places and (leg.edges == main.edges or not is_outer)
    ]
    running = pooled([(Spread(leg.running_time, leg.running_sd), weight) for leg, weight in legs])
    calls = (_pooled_call([(leg.calls[number], weight) for leg, weight in legs]) for number in range(len(places)))
    return Leg(round(main.distance, 2), round(running.mean, 3), tuple(calls), round(running.sd, 3), main.edges)


def _pooled_call(calls: Sequence[tuple[Call, float]]) -> Call:
    dwell = pooled([(Spread(call.dwell, call.dwell_sd), weight) for call, weight in calls])
    timetable = [(Spread(call.until), weight) for call, weight in calls if call.until is not None]
    return Call(
        calls[0][0].stop,
        round(calls[0][0].distance, 2),
        round(dwell.mean, 3),
        round(dwell.sd, 3),
        round(pooled([(Spread(call.running_time), weight) for call, weight in calls]).mean, 3),
        round(pooled(timetable).mean, 3) if timetable else None,
        round(pooled([(Spread(call.least_dwell), weight) for call, weight in calls]).mean, 3),
    )


def _departures(runs: Sequence[_TypedJourney], approach: Leg) -> tuple[float, ...]:
    """A vehicle that comes from elsewhere counts as setting off so as to reach the first stop line when it does."""
    times: list[float] = []
    for own in _by_group(runs).values():
        members = own[0].journey.group.members
        expected = sum(member.vehicles for member in members)
        if not math.isclose(sum(run.vehicles for run in own), expected) or any(m.headway is None for m in members):
            return ()
        leg = own[0].legs[0]
        lead = 0.0 if leg.edges == approach.edges else leg.travel_time - approach.travel_time
        times += [round(time + lead, 3) for member in members for time in member.times]
    return tuple(sorted(times))


def _by_group(runs: Sequence[_TypedJourney]) -> dict[int, list[_TypedJourney]]:
    groups: defaultdict[int, list[_TypedJourney]] = defaultdict(list)
    for run in runs:
        groups[id(run.journey.group)].append(run)
    return groups


def _common_name(vehicles: Sequence[str]) -> str:
    """For a line without a name: its only flow or vehicle, or the commonest of their ids without a running number."""
    if len(vehicles) == 1:
        return vehicles[0]
    stems = Counter(re.sub(r"[._:#-]\d+$", "", vehicle) or vehicle for vehicle in vehicles)
    return min(stems, key=lambda stem: (-stems[stem], stem))


def _with_unique_ids(lines: list[Line], reserved: set[str]) -> tuple[Line, ...]:
    """Of lines that share a name the busiest keeps it, and the others get ~2, ~3 and so on."""
    lines.sort(
        key=lambda line: (line.id, -round(line.flow, 9), [each.movement for each in line.passages], line.vehicles)
    )
    named: dict[str, Line] = {}
    for line in lines:
        name, number = line.id, 1
        while name in named or (number > 1 and name in reserved):
            number += 1
            name = f"{line.id}~{number}"
        named[name] = replace(line, id=name)
    return tuple(named.values())
