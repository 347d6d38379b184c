"""Counts the cars between one stop line and the next, and times their way."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.network import Link
from sumo_busband.scenario.demand import Ends
from sumo_busband.scenario.derive.courses import Surveyor
from sumo_busband.scenario.derive.driving import behind_bicycles, car_times
from sumo_busband.scenario.derive.loads import Loads, Turn
from sumo_busband.scenario.derive.movements import movement_id
from sumo_busband.scenario.journeys import Journey
from sumo_busband.scenario.vehicle_types import VehicleType, mean_driver

_AT_FULL_SPEED = Ends(depart_position="0", depart_speed="max")
"""How a car is taken to enter a path that starts before a stop line."""


class _Path(NamedTuple):
    """The `edges` up to and across a stop line.

    A trip's first path starts with the trip, and has its `departure`. Any other starts with the edge before the
    previous stop line.
    """

    edges: tuple[str, ...]
    departure: Ends | None

    @property
    def starts_trip(self) -> bool:
        return self.departure is not None

    @property
    def source(self) -> Turn | None:
        return None if self.starts_trip else (self.edges[0], self.edges[1])

    @property
    def target(self) -> Turn:
        return self.edges[-2], self.edges[-1]

    @property
    def ends(self) -> Ends:
        return _AT_FULL_SPEED if self.departure is None else self.departure

    @property
    def edges_before_stop_line(self) -> tuple[str, ...]:
        """From the departure or the previous stop line on."""
        return self.edges[:-1] if self.starts_trip else self.edges[1:-1]


def derive_links(
    cars: Sequence[Journey],
    turns: Collection[Turn],
    platoons: Mapping[Turn, tuple[float, ...]],
    loads: Loads,
    surveyor: Surveyor,
    step: float,
    seconds: float,
) -> tuple[Link, ...]:
    """A link for each pair of the signalised `turns` that cars make in a row, and one into each first turn."""
    paths_by_link: defaultdict[tuple[Turn | None, Turn], dict[_Path, float]] = defaultdict(dict)
    for path, vehicles in _count_paths(cars, turns).items():
        paths_by_link[path.source, path.target][path] = vehicles
    links = []
    for (source, target), counts in paths_by_link.items():
        path = _busiest(counts)
        approach, _ = target
        distance, travel_time = _measure(path, loads.mean_vehicle(approach), surveyor, step)
        link = Link(
            source=movement_id(source) if source else None,
            target=movement_id(target),
            car_flow=sum(counts.values()) / seconds,
            distance=distance,
            travel_time=travel_time,
            edges=path.edges_before_stop_line,
            platoons=() if source else platoons.get(target, ()),
        )
        links.append(link)
    return tuple(sorted(links, key=lambda link: (link.target, link.source or "")))


def _count_paths(cars: Sequence[Journey], turns: Collection[Turn]) -> dict[_Path, float]:
    """Cuts every journey at its stop lines, and adds up the vehicles on each piece."""
    counts: defaultdict[_Path, float] = defaultdict(float)
    for journey in cars:
        vehicles = journey.vehicles
        start = 0
        departure: Ends | None = journey.ends
        for index, turn in enumerate(pairwise(journey.edges)):
            if turn in turns:
                counts[_Path(journey.edges[start : index + 2], departure)] += vehicles
                start = index
                departure = None
    return counts


def _busiest(counts: Mapping[_Path, float]) -> _Path:
    """A tie goes by the paths themselves, so that the order of the vehicles in the files does not matter."""
    return max(counts, key=lambda path: (round(counts[path], 6), path.edges, str(path.ends)))


def _measure(path: _Path, vehicle: VehicleType, surveyor: Surveyor, step: float) -> tuple[float, float]:
    """The metres and the seconds from the departure or the previous stop line to the path's last stop line."""
    course = surveyor.course(path.edges, vehicle, path.ends)
    at_stop_lines = list(course.stop_lines) or [0]
    first = 0 if path.starts_trip else at_stop_lines[0] + 1
    part = slice(first, at_stop_lines[-1] + 1)
    times = car_times(course.segments, mean_driver(vehicle), course.speed, step)
    distance = sum(segment.length for segment in course.segments[part])
    travel_time = sum(times[part]) + behind_bicycles(course.segments[part], vehicle)
    return round(distance, 2), round(travel_time, 3)
