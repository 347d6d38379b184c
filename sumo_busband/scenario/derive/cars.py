"""Counts the cars on each edge and turn, and between one stop line and the next."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from sumo_busband.network import Link
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.courses import Surveyor
from sumo_busband.scenario.derive.driving import car_times
from sumo_busband.scenario.derive.movements import Loads, Turn, movement_id
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.vehicle_types import VehicleType, mean_driver
from sumo_busband.sumo.config import Setup

_FLYING = Ends(depart_position="0", depart_speed="max")


def derive_links(
    cars: Sequence[Journey],
    turns: Collection[Turn],
    platoons: Mapping[Turn, tuple[float, ...]],
    loads: Loads,
    surveyor: Surveyor,
    setup: Setup,
    seconds: float,
) -> tuple[Link, ...]:
    """A link for each pair of the signalised `turns` that cars make in a row, and one into each first turn."""
    paths: defaultdict[tuple[Turn | None, Turn], dict[tuple[tuple[str, ...], Ends], float]] = defaultdict(dict)
    for (edges, entry), vehicles in _count_paths(cars, turns).items():
        source = None if entry else (edges[0], edges[1])
        paths[source, (edges[-2], edges[-1])][edges, entry or _FLYING] = vehicles
    links = []
    for (source, target), counts in paths.items():
        edges, ends = max(counts, key=lambda path: (round(counts[path], 6), path[0], str(path[1])))
        distance, time = _measure(surveyor, edges, ends, loads.vehicle(target[0]), setup, source is not None)
        flow = sum(counts.values()) / seconds
        path = edges[1:-1] if source else edges[:-1]
        origin, shape = (movement_id(*source), ()) if source else (None, platoons.get(target, ()))
        links.append(Link(origin, movement_id(*target), flow, distance, time, path, shape))
    return tuple(sorted(links, key=lambda link: (link.target, link.source or "")))


def _count_paths(cars: Sequence[Journey], turns: Collection[Turn]) -> dict[tuple[tuple[str, ...], Ends | None], float]:
    """Vehicles by the edges from before one stop line to beyond the next. A trip's first path has its `Ends`."""
    counts: defaultdict[tuple[tuple[str, ...], Ends | None], float] = defaultdict(float)
    for journey in cars:
        edges, vehicles, start = journey.edges, journey.vehicles, 0
        entry: Ends | None = journey.ends
        for index, turn in enumerate(pairwise(edges)):
            if turn in turns:
                counts[edges[start : index + 2], entry] += vehicles
                start, entry = index, None
    return counts


def _measure(
    surveyor: Surveyor, edges: tuple[str, ...], ends: Ends, vehicle: VehicleType, setup: Setup, from_stop_line: bool
) -> tuple[float, float]:
    course = surveyor.course(edges, vehicle, ends)
    marks = list(course.marks) or [0]
    part = slice(marks[0] + 1 if from_stop_line else 0, marks[-1] + 1)
    times = car_times(course.segments, mean_driver(vehicle), course.speed, setup.step)
    distance = sum(segment.length for segment in course.segments[part])
    return round(distance, 2), round(sum(times[part]), 3)
