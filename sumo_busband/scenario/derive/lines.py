"""Groups buses, coaches and trams into lines."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sumo_busband.network import Call, Connection, Leg, Line, Movement, Passage, Stop
from sumo_busband.scenario.derive.courses import SignalAhead
from sumo_busband.scenario.derive.legs import TimedWay
from sumo_busband.scenario.derive.movements import movement_id
from sumo_busband.scenario.distributions import Spread, pooled
from sumo_busband.scenario.stops import StoppingPlace
from sumo_busband.scenario.vehicle_types import VehicleType, average
from sumo_busband.sumo.config import Setup


def derive_lines(
    setup: Setup, ways: Sequence[TimedWay], movements: Mapping[str, Movement], seconds: float
) -> tuple[Line, ...]:
    """One line for the vehicles that share their `line`, their signalised movements and their stops."""
    alike: defaultdict[tuple[str, tuple[Passage, ...], tuple[str, ...]], list[TimedWay]] = defaultdict(list)
    for way in ways:
        if passages := tuple(_passage(stop_line, movements) for stop_line in way.stop_lines):
            alike[way.journey.line, passages, tuple(call.stop for leg in way.legs for call in leg.calls)].append(way)
    punctual = setup.number("random-depart-offset", 0.0) == 0
    lines = [_line(name, passages, runs, seconds, punctual) for (name, passages, _), runs in alike.items()]
    return _with_unique_ids(lines, {way.journey.line for way in ways})


def derive_stops(ways: Sequence[TimedWay]) -> dict[str, Stop]:
    """The stops that are served, each with the berths that it has for its commonest vehicle."""
    users: defaultdict[str, Counter[tuple[StoppingPlace, bool, VehicleType]]] = defaultdict(Counter)
    for way in ways:
        for place, parked in dict.fromkeys((visit.stated.place, visit.stay.parked) for visit in way.served):
            users[place.id][place, parked, way.vehicle] += math.ceil(way.vehicles)
    stops = {}
    for name, counts in sorted(users.items()):
        place, parked, vehicle = max(counts, key=lambda user: (counts[user], user[2].length))
        bay, where = (
            parked or not place.lane.permission.allows("passenger"),
            (place.lane.edge, place.lane.id, place.position),
        )
        stops[name] = Stop(
            name, place.berths_for(vehicle, parked), place.name, *where, bay, place.dwell, place.dwell_sd
        )
    return stops


def _passage(stop_line: SignalAhead, movements: Mapping[str, Movement]) -> Passage:
    first = stop_line.ways[0]
    movement = movements[movement_id(first.source.edge, first.target.edge)]
    usable = {(way.source.id, way.index) for way in stop_line.ways}
    connections: list[Connection] = [each for each in movement.connections if (each.lane, each.index) in usable]
    return Passage(movement.id, movement.signal, tuple(connections))


def _line(name: str, passages: tuple[Passage, ...], runs: list[TimedWay], seconds: float, punctual: bool) -> Line:
    on_path: defaultdict[tuple[str, ...], float] = defaultdict(float)
    of_type: defaultdict[VehicleType, float] = defaultdict(float)
    for run in runs:
        on_path[run.edges] += run.vehicles
        of_type[run.vehicle] += run.vehicles
    runs.sort(key=lambda run: (-on_path[run.edges], run.edges, -run.vehicles))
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
        name="" if name else _merged_name(vehicles),
        types=tuple(sorted({kind.name for kind in of_type})),
    )


def _pooled_leg(runs: Sequence[TimedWay], index: int, is_outer: bool) -> Leg:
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
        any(call.has_arrival for call, _ in calls),
    )


def _departures(runs: Sequence[TimedWay], approach: Leg) -> tuple[float, ...]:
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


def _by_group(runs: Sequence[TimedWay]) -> dict[int, list[TimedWay]]:
    groups: defaultdict[int, list[TimedWay]] = defaultdict(list)
    for run in runs:
        groups[id(run.journey.group)].append(run)
    return groups


def _common_name(vehicles: Sequence[str]) -> str:
    """For a line without a name: its only flow or vehicle, or the commonest of their ids without a running number."""
    if len(vehicles) == 1:
        return vehicles[0]
    stems = Counter(map(_stem, vehicles))
    return min(stems, key=lambda stem: (-stems[stem], stem))


def _merged_name(vehicles: Sequence[str]) -> str:
    """Says that a line holds more than the flow or vehicle that gave it its id."""
    if len({*map(_stem, vehicles)}) < 2:
        return ""
    return " + ".join(vehicles) if len(vehicles) <= 3 else f"{vehicles[0]} + {len(vehicles) - 1} more"


def _stem(vehicle: str) -> str:
    return re.sub(r"[._:#-]\d+$", "", vehicle) or vehicle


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
