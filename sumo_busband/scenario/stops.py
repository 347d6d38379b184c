"""Stopping places, and the stops that vehicles are told to make at them or anywhere on a lane."""

from collections.abc import Iterator
from typing import NamedTuple

from sumolib import geomhelper

from sumo_busband.network import Point
from sumo_busband.options.values import is_true, spell
from sumo_busband.scenario.departures import stated_time
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.params import BERTHS, DWELL, DWELL_SD, read_params, warn_of_stray_params
from sumo_busband.scenario.roads import RoadLane, Roads
from sumo_busband.scenario.vehicle_types import VehicleType
from sumo_busband.sumo import xml

PLACE_KINDS = {
    "busStop": "busStop",
    "trainStop": "busStop",
    "containerStop": "containerStop",
    "parkingArea": "parkingArea",
    "chargingStation": "chargingStation",
}
"""The elements that define a stopping place, and the id space that each belongs to."""

STOPPING_SLACK = 0.2
"""Metres of a stop that are lost because SUMO's vehicles halt a little short of their mark."""


class StoppingPlace(NamedTuple):
    """A stretch of lane where vehicles stop, from `start` to `end` metres into it.

    `dwell`, `dwell_sd` and `berths` are the user's, where given. `parking_length` is the kerb for parked vehicles,
    where that differs from the stretch's own length.
    """

    id: str
    lane: RoadLane
    start: float
    end: float
    name: str = ""
    off_road: bool = False
    dwell: float | None = None
    dwell_sd: float | None = None
    berths: float | None = None
    parking_length: float | None = None

    def berths_for(self, vehicle: VehicleType, parked: bool) -> int:
        """SUMO serves a vehicle once more than half of it is inside the stop. Parked ones share its parkingLength."""
        if self.berths:
            return int(self.berths)
        span = self.end - self.start
        length = vehicle.length
        if parked and self.parking_length:
            length *= span / self.parking_length
        behind_the_first = (span - length / 2 - STOPPING_SLACK) // (length + vehicle.gap)
        return 1 + max(int(behind_the_first), 0)

    @property
    def position(self) -> Point:
        """Its middle on the map. A lane's drawn shape may be longer or shorter than its stated length."""
        points = self.lane.points or ((0.0, 0.0),)
        along = geomhelper.polyLength(points) * (self.start + self.end) / 2 / (self.lane.length or 1.0)
        x, y = geomhelper.positionAtShapeOffset(points, along)
        return round(x, 2), round(y, 2)


class StopRequest(NamedTuple):
    """One `<stop>`, as far as routes depend on it. After one that `jumps`, the next edge need not be connected."""

    place: StoppingPlace
    parking: bool
    jumps: bool


class Places:
    """The stopping places of a scenario. If `lenient`, stops at `undefined` places are skipped, not refused."""

    def __init__(self, roads: Roads, *, lenient: bool) -> None:
        self.undefined: set[str] = set()
        self._roads = roads
        self._lenient = lenient
        self._places: dict[tuple[str, str], StoppingPlace] = {}

    def add(self, element: xml.Element) -> None:
        name = xml.required(element, "id")
        kind = PLACE_KINDS[element.tag]
        lane = self._lane(element)
        if (kind, name) in self._places:
            raise xml.fault(element, "is defined twice; remove one, or load its file only once")
        params = read_params(element)
        start, end = _span(element, lane, default_start=0.0)
        parking_spaces = xml.number(element, "roadsideCapacity", default=0) + len(element.findall("space"))
        self._places[kind, name] = StoppingPlace(
            id=name,
            lane=lane,
            start=start,
            end=end,
            name=element.get("name", ""),
            off_road=kind == "parkingArea" and not is_true(element.get("onRoad")),
            dwell=params.get(DWELL),
            dwell_sd=params.get(DWELL_SD),
            berths=params.get(BERTHS, parking_spaces or None),
            parking_length=xml.number(element, "parkingLength", None),
        )

    def halts(self, owner: xml.Element) -> tuple[StopRequest, ...]:
        """The stops of a vehicle and its own route, or of a named route."""
        halts = []
        for stop in _stops_of(owner):
            _check_stop(stop)
            if place := self.place(stop, owner):
                parking = place.off_road or is_true(stop.get("parking"))
                halts.append(StopRequest(place, parking, jumps=stated_time(stop, "jump") is not None))
        return tuple(halts)

    def place(self, stop: xml.Element, owner: xml.Element) -> StoppingPlace | None:
        """Where a `<stop>` is made. None if it names a place that no file defines, and SUMO would skip it."""
        for attribute, kind in PLACE_KINDS.items():
            if name := stop.get(attribute):
                return self._named_place(kind, name, owner)
        lane = self._lane(stop)
        if lane.id in self._roads.onward:  # inside a junction: take the start of the lane beyond
            lane = self._roads.onward[lane.id].target
            return StoppingPlace(f"{lane.id}@0", lane, start=0.0, end=0.0)
        start, end = _span(stop, lane, default_start=None)
        return StoppingPlace(f"{lane.id}@{spell(end)}", lane, start, end)

    def _named_place(self, kind: str, name: str, owner: xml.Element) -> StoppingPlace | None:
        if (kind, name) in self._places:
            return self._places[kind, name]
        if not self._lenient:
            raise xml.fault(owner, f"stops at '{name}', which no file defines; add its file with -a")
        self.undefined.add(name)
        return None

    def _lane(self, element: xml.Element) -> RoadLane:
        """The lane that the element names. Of an edge, it is the outermost that is no foot or cycle path."""
        if (edge := element.get("edge")) and "lane" not in element.attrib:
            if edge not in self._roads.edges:
                raise xml.fault(element, f"lies on {self._roads.unknown_edge(edge)}")
            lanes = self._roads.edges[edge].lanes
            return next((lane for lane in lanes if not lane.permission.is_path), lanes[0])
        name = xml.required(element, "lane")
        if name not in self._roads.lanes:
            raise xml.fault(element, f"lies on lane '{name}', which {self._roads.path} does not have; check the id")
        return self._roads.lanes[name]


def on_lane(position: float, length: float) -> float:
    """A position within a lane of that length. A negative one counts back from its end."""
    if position < 0:
        position += length
    return min(max(position, 0.0), length)


def _span(element: xml.Element, lane: RoadLane, default_start: float | None) -> tuple[float, float]:
    """The start and end of a place or a stop on its lane. With no `default_start`, it starts where it ends."""
    end = on_lane(xml.number(element, "endPos", lane.length), lane.length)
    start = xml.number(element, "startPos", end if default_start is None else default_start)
    return min(on_lane(start, lane.length), end), end


def _stops_of(owner: xml.Element) -> Iterator[xml.Element]:
    """Those inside a distribution belong to its routes, and are read with them."""
    for child in owner:
        if child.tag != "routeDistribution":
            yield from child.iter("stop")


def _check_stop(stop: xml.Element) -> None:
    """Reads the stop's times only to report a fault with its line, which is lost in the copy that SUMO runs."""
    warn_of_stray_params(stop)
    read_spread(stop, "duration", default=Spread(0.0))
    xml.time(stop, "until", None)
