"""Groups buses, coaches and trams into lines, and lists the stops that they serve."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.network import Call, Leg, Line, Movement, Passage, Stop
from sumo_busband.scenario.derive.courses import SignalAhead
from sumo_busband.scenario.derive.legs import TimedWay
from sumo_busband.scenario.derive.movements import movement_id
from sumo_busband.scenario.distributions import Spread, pooled, weighted_mean
from sumo_busband.scenario.stops import StoppingPlace
from sumo_busband.scenario.vehicle_types import VehicleType, average
from sumo_busband.sumo.config import Setup

MOST_NAMES_LISTED = 3
"""A line's label names up to so many of its flows or vehicles, and counts them if there are more."""


class _Service(NamedTuple):
    """What the vehicles of one line share. `name` is their `line` attribute, which may be empty."""

    name: str
    passages: tuple[Passage, ...]
    stops: tuple[str, ...]


class _StopUse(NamedTuple):
    """One way in which a stop is used: by this type of `vehicle`, `parked` off the road or not."""

    place: StoppingPlace
    parked: bool
    vehicle: VehicleType


def derive_lines(
    setup: Setup, ways: Sequence[TimedWay], movements: Mapping[str, Movement], seconds: float
) -> tuple[Line, ...]:
    """One line for the vehicles that share their `line`, their signalised movements and their stops."""
    services: defaultdict[_Service, list[TimedWay]] = defaultdict(list)
    for way in ways:
        if way.stop_lines:
            passages = tuple(_passage(stop_line, movements) for stop_line in way.stop_lines)
            stops = tuple(call.stop for leg in way.legs for call in leg.calls)
            services[_Service(way.journey.line, passages, stops)].append(way)
    punctual = setup.number("random-depart-offset", default=0.0) == 0
    lines = [_line(service, own, seconds, punctual) for service, own in services.items()]
    return _with_unique_ids(lines, reserved={way.journey.line for way in ways})


def derive_stops(ways: Sequence[TimedWay]) -> dict[str, Stop]:
    """The stops that are served, each with the berths that it has for its commonest vehicle."""
    uses: defaultdict[str, Counter[_StopUse]] = defaultdict(Counter)
    for way in ways:
        for use in dict.fromkeys(_StopUse(visit.stated.place, visit.stay.parked, way.vehicle) for visit in way.served):
            uses[use.place.id][use] += math.ceil(way.vehicles)
    return {name: _stop(counts) for name, counts in sorted(uses.items())}


def _stop(counts: Counter[_StopUse]) -> Stop:
    place, parked, vehicle = max(counts, key=lambda use: (counts[use], use.vehicle.length))
    return Stop(
        id=place.id,
        berths=place.berths_for(vehicle, parked),
        name=place.name,
        edge=place.lane.edge,
        lane=place.lane.id,
        position=place.position,
        bay=parked or not place.lane.permission.allows("passenger"),
        dwell=place.dwell,
        dwell_sd=place.dwell_sd,
    )


def _passage(stop_line: SignalAhead, movements: Mapping[str, Movement]) -> Passage:
    movement = movements[movement_id(stop_line.ways[0].turn)]
    usable = {(way.source.id, way.index) for way in stop_line.ways}
    connections = tuple(each for each in movement.connections if (each.lane, each.index) in usable)
    return Passage(movement.id, movement.signal, connections)


def _line(service: _Service, ways: Sequence[TimedWay], seconds: float, punctual: bool) -> Line:
    """Its vehicles are `punctual` unless SUMO is told to shift their departures at random."""
    by_path: defaultdict[tuple[str, ...], float] = defaultdict(float)
    by_type: defaultdict[VehicleType, float] = defaultdict(float)
    for way in ways:
        by_path[way.edges] += way.vehicles
        by_type[way.vehicle] += way.vehicles
    busiest_first = sorted(ways, key=lambda way: (-by_path[way.edges], way.edges, -way.vehicles))
    legs = tuple(_pooled_leg(busiest_first, index) for index in range(len(service.passages) + 1))

    members = [member for way in busiest_first for member in way.journey.group.members]
    members.sort(key=lambda member: (member.first, member.name))
    vehicle_ids = tuple(dict.fromkeys(member.name for member in members))
    loads = [(way.journey.load, way.vehicles) for way in busiest_first if way.journey.load is not None]
    vehicle = average(by_type)
    return Line(
        id=service.name or _common_name(vehicle_ids),
        flow=sum(by_type.values()) / seconds,
        passages=service.passages,
        legs=legs,
        departures=_departures(busiest_first, approach=legs[0]) if punctual else (),
        vehicles=vehicle_ids,
        load=weighted_mean(loads) if loads else None,
        vehicle_class=vehicle.vehicle_class,
        vehicle_length=round(vehicle.length, 3),
        acceleration=round(vehicle.accel, 3),
        deceleration=round(vehicle.decel, 3),
        name="" if service.name else _merged_name(vehicle_ids),
        types=tuple(sorted({kind.name for kind in by_type})),
    )


def _pooled_leg(ways: Sequence[TimedWay], index: int) -> Leg:
    """The leg with this `index` of the first way, with the times of all that make the same stops on it.

    Before the first signal and after the last, ways may start or end far apart. There only those on its path count.
    """
    main = ways[0].legs[index]
    is_between_signals = 0 < index < len(ways[0].legs) - 1
    weighted: list[tuple[Leg, float]] = []
    for way in ways:
        leg = way.legs[index]
        if _stops_on(leg) == _stops_on(main) and (is_between_signals or leg.edges == main.edges):
            weighted.append((leg, way.vehicles))
    running = pooled([(Spread(leg.running_time, leg.running_sd), weight) for leg, weight in weighted])
    calls = []
    for number in range(len(main.calls)):
        calls.append(_pooled_call([(leg.calls[number], weight) for leg, weight in weighted]))
    return Leg(
        distance=round(main.distance, 2),
        running_time=round(running.mean, 3),
        calls=tuple(calls),
        running_sd=round(running.sd, 3),
        edges=main.edges,
    )


def _stops_on(leg: Leg) -> list[str]:
    return [call.stop for call in leg.calls]


def _pooled_call(weighted: Sequence[tuple[Call, float]]) -> Call:
    """The first of these calls at one stop, with the mean times of all."""
    main, _ = weighted[0]
    dwell = pooled([(Spread(call.dwell, call.dwell_sd), weight) for call, weight in weighted])
    running_time = weighted_mean([(call.running_time, weight) for call, weight in weighted])
    least_dwell = weighted_mean([(call.least_dwell, weight) for call, weight in weighted])
    timetable = [(call.until, weight) for call, weight in weighted if call.until is not None]
    return Call(
        stop=main.stop,
        distance=round(main.distance, 2),
        dwell=round(dwell.mean, 3),
        dwell_sd=round(dwell.sd, 3),
        running_time=round(running_time, 3),
        until=round(weighted_mean(timetable), 3) if timetable else None,
        least_dwell=round(least_dwell, 3),
        has_arrival=any(call.has_arrival for call, _ in weighted),
    )


def _departures(ways: Sequence[TimedWay], approach: Leg) -> tuple[float, ...]:
    """When the line's vehicles set off. Empty where chance decides their times, or whether they take this line.

    A vehicle that does not come by the line's own `approach` counts as setting off on it at the time that would bring
    it to the first stop line when it does get there.
    """
    by_group: defaultdict[int, list[TimedWay]] = defaultdict(list)
    for way in ways:
        by_group[id(way.journey.group)].append(way)
    times: list[float] = []
    for own in by_group.values():
        group = own[0].journey.group
        all_on_this_line = math.isclose(sum(way.vehicles for way in own), group.vehicles)
        is_random = any(member.headway is None for member in group.members)
        if is_random or not all_on_this_line:
            return ()
        leg = own[0].legs[0]
        shift = 0.0 if leg.edges == approach.edges else leg.travel_time - approach.travel_time
        for member in group.members:
            times += [round(time + shift, 3) for time in member.times]
    return tuple(sorted(times))


def _common_name(vehicles: Sequence[str]) -> str:
    """For a line without a name: its only flow or vehicle, or the commonest of their ids without a running number."""
    if len(vehicles) == 1:
        return vehicles[0]
    stems = Counter(map(_stem, vehicles))
    return min(stems, key=lambda stem: (-stems[stem], stem))


def _merged_name(vehicles: Sequence[str]) -> str:
    """A label that says that a line holds more than the flow or vehicle that gave it its id. Empty if it does not."""
    stems = {_stem(vehicle) for vehicle in vehicles}
    if len(stems) < 2:
        return ""
    if len(vehicles) <= MOST_NAMES_LISTED:
        return " + ".join(vehicles)
    return f"{vehicles[0]} + {len(vehicles) - 1} more"


def _stem(vehicle: str) -> str:
    """An id without its running number: "bus" for "bus.12"."""
    return re.sub(r"[._:#-]\d+$", "", vehicle) or vehicle


def _with_unique_ids(lines: Sequence[Line], reserved: set[str]) -> tuple[Line, ...]:
    """Of lines that share a name the busiest keeps it. The others get ~2, ~3 and so on, but no `reserved` name."""

    def order(line: Line) -> tuple[str, float, list[str], tuple[str, ...]]:
        return line.id, -round(line.flow, 9), [passage.movement for passage in line.passages], line.vehicles

    named: dict[str, Line] = {}
    for line in sorted(lines, key=order):
        name = line.id
        number = 1
        while name in named or (number > 1 and name in reserved):
            number += 1
            name = f"{line.id}~{number}"
        named[name] = replace(line, id=name)
    return tuple(named.values())
