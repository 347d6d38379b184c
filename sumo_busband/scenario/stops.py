"""Stopping places, and the stops that vehicles are told to make at them or anywhere on a lane."""

from typing import NamedTuple

from sumolib import geomhelper

from sumo_busband.network import Point
from sumo_busband.options.values import is_true, spell
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.params import BERTHS, DWELL, DWELL_SD, read_params
from sumo_busband.scenario.roads import RoadLane, Roads
from sumo_busband.scenario.vehicle_types import VehicleType
from sumo_busband.sumo import xml

PLACE_KINDS = {"busStop": "busStop", "trainStop": "busStop"} | {
    kind: kind for kind in ("containerStop", "parkingArea", "chargingStation")
}
"""The elements that define a stopping place, and the id space that each belongs to."""


class StoppingPlace(NamedTuple):
    """A stretch of lane where vehicles stop. `dwell`, `dwell_sd` and `berths` are the user's, where given."""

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
        span = self.end - self.start
        length = vehicle.length * (span / self.parking_length if parked and self.parking_length else 1.0)
        return int(self.berths or 1 + max((span - length / 2 - 0.2) // (length + vehicle.gap), 0))

    @property
    def position(self) -> Point:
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
        self._roads, self._lenient = roads, lenient
        self._places: dict[tuple[str, str], StoppingPlace] = {}

    def add(self, element: xml.Element) -> None:
        name, kind, lane = xml.required(element, "id"), PLACE_KINDS[element.tag], self._lane(element)
        if (kind, name) in self._places:
            raise xml.fault(element, "is defined twice; remove one, or load its file only once")
        params = read_params(element)
        start, end = _span(element, lane, 0.0)
        spaces = xml.number(element, "roadsideCapacity", 0) + len(element.findall("space"))
        self._places[kind, name] = StoppingPlace(
            name,
            lane,
            start,
            end,
            element.get("name", ""),
            kind == "parkingArea" and not is_true(element.get("onRoad")),
            params.get(DWELL),
            params.get(DWELL_SD),
            params.get(BERTHS, spaces or None),
            xml.number(element, "parkingLength", None),
        )

    def halts(self, owner: xml.Element) -> tuple[StopRequest, ...]:
        """The stops of `owner` and its own route."""
        halts = []
        for stop in (stop for child in owner for stop in child.iter("stop") if child.tag != "routeDistribution"):
            read_params(stop)  # none belongs here, which it warns of
            read_spread(stop, "duration", Spread(0.0)), xml.time(stop, "until", None)  # names a fault by its line
            if place := self.place(stop, owner):
                parking = place.off_road or is_true(stop.get("parking"))
                halts.append(StopRequest(place, parking, xml.time(stop, "jump", -1.0) >= 0))
        return tuple(halts)

    def place(self, stop: xml.Element, owner: xml.Element) -> StoppingPlace | None:
        for attribute, kind in PLACE_KINDS.items():
            if name := stop.get(attribute):
                if (kind, name) not in self._places:
                    if not self._lenient:
                        raise xml.fault(owner, f"stops at '{name}', which no file defines; add its file with -a")
                    self.undefined.add(name)
                return self._places.get((kind, name))
        lane = self._lane(stop)
        if lane.id in self._roads.onward:  # inside a junction: take the start of the lane beyond
            lane = self._roads.onward[lane.id].target
            return StoppingPlace(f"{lane.id}@0", lane, 0.0, 0.0)
        start, end = _span(stop, lane, None)
        return StoppingPlace(f"{lane.id}@{spell(end)}", lane, start, end)

    def _lane(self, element: xml.Element) -> RoadLane:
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
    return min(max(position + length if position < 0 else position, 0.0), length)


def _span(element: xml.Element, lane: RoadLane, start: float | None) -> tuple[float, float]:
    end = on_lane(xml.number(element, "endPos", lane.length), lane.length)
    return min(on_lane(xml.number(element, "startPos", end if start is None else start), lane.length), end), end
