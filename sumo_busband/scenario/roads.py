"""A SUMO network, streamed into the few facts that a plan needs: lanes, the ways between them, and right of way."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sumo_busband.errors import InputError, nearest
from sumo_busband.network import Point
from sumo_busband.scenario.params import read_params
from sumo_busband.scenario.vehicle_types import UNCOUNTED, class_name
from sumo_busband.signals import Crosswalk
from sumo_busband.sumo import xml

SIGHT = 4.5
"""Metres before a give-way line from which a driver sees its foes, unless the connection says otherwise."""


class Permission(NamedTuple):
    """The vehicle classes that are `listed`, or all but those."""

    listed: frozenset[str]
    only: bool

    def allows(self, vehicle_class: str) -> bool:
        return vehicle_class == "ignoring" or (vehicle_class in self.listed) == self.only

    @property
    def is_path(self) -> bool:
        """Whether it lets in nothing but bicycles, pedestrians and their like."""
        return self.only and self.listed <= UNCOUNTED | {"scooter", "wheelchair"}


@dataclass(slots=True, eq=False)
class RoadLane:
    id: str
    edge: str
    index: int
    length: float
    speed: float
    permission: Permission
    shape: str
    class_speeds: dict[str, float]

    def limit(self, vehicle_class: str) -> float:
        return self.class_speeds.get(vehicle_class, self.speed)

    @property
    def points(self) -> tuple[Point, ...]:
        corners = (corner.split(",") for corner in self.shape.split())
        return tuple((float(corner[0]), float(corner[1])) for corner in corners)


class Road(NamedTuple):
    """A normal edge, between the junctions `start` and `end`."""

    start: str
    end: str
    lanes: list[RoadLane]
    name: str = ""


@dataclass(slots=True, eq=False)
class Way:
    """A connection. `via` is its first lane inside the junction, and `state` its right of way without a signal."""

    source: RoadLane
    target: RoadLane
    via: RoadLane | None
    signal: str | None
    index: int
    direction: str
    state: str
    sight: float
    permission: Permission

    @property
    def _permissions(self) -> tuple[Permission, ...]:
        return self.permission, self.source.permission, self.target.permission, (self.via or self.source).permission

    def allows(self, vehicle_class: str) -> bool:
        return all(permission.allows(vehicle_class) for permission in self._permissions)

    @property
    def is_path(self) -> bool:
        return any(permission.is_path for permission in self._permissions)


class Junction(NamedTuple):
    """At a signal, `responses[i]` marks from its right end the ways that the i-th way from `lanes` yields to."""

    kind: str
    position: Point
    lanes: list[str]
    responses: list[str]
    params: dict[str, float]


@dataclass
class Roads:
    """`ways` join normal edges. `onward` is the way out of each lane inside a junction."""

    path: Path
    edges: dict[str, Road] = field(default_factory=dict)
    lanes: dict[str, RoadLane] = field(default_factory=dict)
    junctions: dict[str, Junction] = field(default_factory=dict)
    ways: dict[tuple[str, str], list[Way]] = field(default_factory=dict)
    leaving: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    entering: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    onward: dict[str, Way] = field(default_factory=dict)
    controlled: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    crossings: defaultdict[str, defaultdict[RoadLane, set[int]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(set))
    )
    programs: list[xml.Element] = field(default_factory=list)

    def interior(self, way: Way) -> list[RoadLane]:
        """The lanes inside the junction. There are two where turning traffic waits between them."""
        lanes: list[RoadLane] = []
        lane = way.via
        while lane is not None and lane not in lanes:
            lanes.append(lane)
            lane = self.onward[lane.id].via if lane.id in self.onward else None
        return lanes

    def junctions_of(self, signal: str) -> list[str]:
        ways = self.controlled.get(signal, ())
        return sorted({self.edges[way.source.edge].end for way in ways} & self.junctions.keys())

    def crosswalks(self, signal: str) -> tuple[Crosswalk, ...]:
        found = self.crossings.get(signal, {}).items()
        return tuple(sorted(Crosswalk(lane.edge, tuple(sorted(indices)), lane.length) for lane, indices in found))

    def streets_at(self, signal: str) -> str:
        """The names of the two streets with the most lanes into a signal, as in "Main St / 1st Ave"."""
        names = Counter(self.edges[way.source.edge].name.strip() for way in self.controlled.get(signal, ()))
        return " / ".join([name for name, _ in names.most_common() if name][:2])

    def unknown_edge(self, edge: str) -> str:
        """The end of a message about an edge that is not here."""
        return f"edge '{edge}', which {self.path} does not have; {nearest(edge, self.edges)}"


def read_roads(path: Path, included: list[Path], *, interiors: bool = True) -> Roads:
    """Reads a network. Without `interiors`, vehicles jump across junctions, as under SUMO's --no-internal-links."""
    if (root := xml.root_tag(path)) != "net":
        raise InputError(f"{path}: holds <{root}>, not a SUMO network; name a .sumocfg or a .net.xml from netconvert")
    reader = _Reader(Roads(path), interiors)
    handlers = {
        "type": reader.add_type,
        "edge": reader.add_edge,
        "junction": reader.add_junction,
        "connection": reader.add_connection,
        "tlLogic": reader.roads.programs.append,
    }
    for element in xml.elements(path, handlers, included):
        handlers[element.tag](element)
    if not reader.roads.edges:
        raise InputError(f"{path}: the network has no edges; build it again with netconvert")
    return reader.roads


@cache
def _permission(allow: str | None, disallow: str | None) -> Permission:
    listed = frozenset(map(class_name, (allow or disallow or "").split()))
    return Permission(frozenset(), not allow) if "all" in listed else Permission(listed, bool(allow))


def _integer(element: xml.Element, name: str, default: int) -> int:
    return int(xml.number(element, name, default))


def _measure(element: xml.Element, name: str) -> float:
    value = xml.number(element, name, -1.0)
    if value < 0:
        raise xml.fault(element, f"needs a {name} of at least 0; build the network again with netconvert")
    return value


class _Reader:
    def __init__(self, roads: Roads, interiors: bool) -> None:
        self.roads = roads
        self.interiors = interiors
        self.class_speeds: defaultdict[str, dict[str, float]] = defaultdict(dict)
        self.lanes_of: dict[str, list[RoadLane]] = {}
        self.functions: dict[str, str] = {}

    def add_type(self, element: xml.Element) -> None:
        for rule in element.iterchildren("restriction"):
            self.class_speeds[element.get("id", "")][rule.get("vClass", "")] = _measure(rule, "speed")

    def add_edge(self, element: xml.Element) -> None:
        name, function = xml.required(element, "id"), element.get("function", "normal")
        inside = function in ("internal", "crossing", "walkingarea")
        lanes = [
            RoadLane(
                xml.required(lane, "id"),
                name,
                index,
                _measure(lane, "length"),
                _measure(lane, "speed"),
                _permission(lane.get("allow"), lane.get("disallow")),
                "" if inside else lane.get("shape", ""),
                self.class_speeds[element.get("type", "")],
            )
            for index, lane in enumerate(element.iterchildren("lane"))
        ]
        if not lanes:
            raise xml.fault(element, "has no lanes; build the network again with netconvert")
        self.lanes_of[name] = lanes
        self.roads.lanes.update((lane.id, lane) for lane in lanes)
        if inside:
            self.functions[name] = function
        else:
            self.roads.edges[name] = Road(
                element.get("from", ""), element.get("to", ""), lanes, element.get("name", "")
            )
            read_params(element)  # none belongs here, which it warns of

    def add_junction(self, element: xml.Element) -> None:
        kind = element.get("type", "")
        if kind != "internal":
            requests = element.findall("request") if kind.startswith("traffic_light") else []
            requests.sort(key=lambda request: _integer(request, "index", 0))
            self.roads.junctions[xml.required(element, "id")] = Junction(
                kind,
                (xml.number(element, "x", 0.0), xml.number(element, "y", 0.0)),
                element.get("incLanes", "").split() if requests else [],
                [request.get("response", "") for request in requests],
                read_params(element),
            )

    def add_connection(self, element: xml.Element) -> None:
        roads = self.roads
        source, target = self._lane(element, "from"), self._lane(element, "to")
        index = _integer(element, "linkIndex", -1)
        signal = element.get("tl") if index >= 0 else None
        functions = self.functions.get(source.edge), self.functions.get(target.edge)
        if "crossing" in functions or "walkingarea" in functions:
            if signal and "crossing" in functions:
                roads.crossings[signal][source if functions[0] == "crossing" else target] |= {
                    index,
                    _integer(element, "linkIndex2", index),
                }
            return
        way = Way(
            source,
            target,
            roads.lanes.get(element.get("via", "")) if self.interiors else None,
            signal,
            index,
            element.get("dir", "s"),
            element.get("state", "M"),
            xml.number(element, "visibility", SIGHT),
            _permission(element.get("allow"), element.get("disallow")),
        )
        if functions[0] == "internal":
            roads.onward[source.id] = way
            return
        roads.ways.setdefault((source.edge, target.edge), []).append(way)
        roads.leaving[source.id].append(way)
        roads.entering[target.edge].append(way)
        if signal:
            roads.controlled[signal].append(way)

    def _lane(self, connection: xml.Element, side: str) -> RoadLane:
        edge, index = connection.get(side, ""), _integer(connection, f"{side}Lane", -1)
        lanes = self.lanes_of.get(edge, ())
        if not 0 <= index < len(lanes):
            raise xml.fault(
                connection, f"uses lane {index} of edge '{edge}', which is not there; build the network again"
            )
        return lanes[index]
