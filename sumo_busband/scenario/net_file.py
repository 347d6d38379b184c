"""Streams a SUMO network file into `Roads`, so that even a city's is never in memory whole."""

from collections import defaultdict
from functools import cache
from pathlib import Path

from sumo_busband.errors import InputError
from sumo_busband.scenario.params import read_params, warn_of_stray_params
from sumo_busband.scenario.roads import Junction, Permission, Road, RoadLane, Roads, Way
from sumo_busband.scenario.vehicle_types import class_name
from sumo_busband.sumo import xml

DEFAULT_SIGHT = 4.5
"""Metres before a give-way line from which a driver sees its foes, unless the connection says otherwise."""
NO_INDEX = -1
"""Stands for the number of a lane or of a signal's link where the file gives none."""

_FOR_PEDESTRIANS = ("crossing", "walkingarea")
_INSIDE_JUNCTION = ("internal", *_FOR_PEDESTRIANS)
"""These two list values of an edge's `function`."""


def read_roads(path: Path, included: list[Path], *, interiors: bool = True) -> Roads:
    """Reads a network, and appends the files that it includes to `included`.

    Without `interiors`, vehicles jump across junctions, as under SUMO's --no-internal-links.
    """
    root = xml.root_tag(path)
    if root != "net":
        raise InputError(f"{path}: holds <{root}>, not a SUMO network; name a .sumocfg or a .net.xml from netconvert")
    roads = Roads(path)
    reader = _Reader(roads, interiors)
    handlers = {
        "type": reader.add_type,
        "edge": reader.add_edge,
        "junction": reader.add_junction,
        "connection": reader.add_connection,
        "tlLogic": roads.programs.append,
    }
    for element in xml.elements(path, handlers, included):
        handlers[element.tag](element)
    if not roads.edges:
        raise InputError(f"{path}: the network has no edges; build it again with netconvert")
    return roads


class _Reader:
    """Fills `roads` from a network's elements, in the order of the file."""

    def __init__(self, roads: Roads, interiors: bool) -> None:
        self._roads = roads
        self._interiors = interiors
        self._class_speeds_by_type: defaultdict[str, dict[str, float]] = defaultdict(dict)
        self._lanes_by_edge: dict[str, list[RoadLane]] = {}
        self._functions: dict[str, str] = {}
        """Of the edges inside junctions."""

    def add_type(self, element: xml.Element) -> None:
        speeds = self._class_speeds_by_type[element.get("id", "")]
        for rule in element.iterchildren("restriction"):
            speeds[rule.get("vClass", "")] = _measure(rule, "speed")

    def add_edge(self, element: xml.Element) -> None:
        name = xml.required(element, "id")
        function = element.get("function", "normal")
        is_inside = function in _INSIDE_JUNCTION
        lanes = [
            RoadLane(
                id=xml.required(lane, "id"),
                edge=name,
                index=index,
                length=_measure(lane, "length"),
                speed=_measure(lane, "speed"),
                permission=_permission(lane.get("allow"), lane.get("disallow")),
                shape="" if is_inside else lane.get("shape", ""),
                class_speeds=self._class_speeds_by_type[element.get("type", "")],
            )
            for index, lane in enumerate(element.iterchildren("lane"))
        ]
        if not lanes:
            raise xml.fault(element, "has no lanes; build the network again with netconvert")
        self._lanes_by_edge[name] = lanes
        self._roads.lanes.update((lane.id, lane) for lane in lanes)
        if is_inside:
            self._functions[name] = function
            return
        self._roads.edges[name] = Road(
            start=element.get("from", ""), end=element.get("to", ""), lanes=lanes, name=element.get("name", "")
        )
        warn_of_stray_params(element)

    def add_junction(self, element: xml.Element) -> None:
        kind = element.get("type", "")
        if kind == "internal":
            return
        requests = element.findall("request") if kind.startswith("traffic_light") else []
        requests.sort(key=lambda request: _integer(request, "index", default=0))
        self._roads.junctions[xml.required(element, "id")] = Junction(
            kind=kind,
            position=(xml.number(element, "x", default=0.0), xml.number(element, "y", default=0.0)),
            lanes=element.get("incLanes", "").split() if requests else [],
            responses=[request.get("response", "") for request in requests],
            params=read_params(element),
        )

    def add_connection(self, element: xml.Element) -> None:
        roads = self._roads
        source = self._lane(element, "from")
        target = self._lane(element, "to")
        index = _integer(element, "linkIndex", NO_INDEX)
        signal = element.get("tl") if index >= 0 else None
        from_function = self._functions.get(source.edge)
        to_function = self._functions.get(target.edge)
        if from_function in _FOR_PEDESTRIANS or to_function in _FOR_PEDESTRIANS:
            if signal and "crossing" in (from_function, to_function):
                crossing = source if from_function == "crossing" else target
                other_direction = _integer(element, "linkIndex2", default=index)
                roads.crossings[signal][crossing] |= {index, other_direction}
            return

        way = Way(
            source=source,
            target=target,
            via=roads.lanes.get(element.get("via", "")) if self._interiors else None,
            signal=signal,
            index=index,
            direction=element.get("dir", "s"),
            state=element.get("state", "M"),
            sight=xml.number(element, "visibility", DEFAULT_SIGHT),
            permission=_permission(element.get("allow"), element.get("disallow")),
        )
        if from_function == "internal":
            roads.onward[source.id] = way
            return
        roads.ways.setdefault(way.turn, []).append(way)
        roads.leaving[source.id].append(way)
        roads.entering[target.edge].append(way)
        if signal:
            roads.controlled[signal].append(way)

    def _lane(self, connection: xml.Element, side: str) -> RoadLane:
        """The lane at the connection's `side`, which is "from" or "to"."""
        edge = connection.get(side, "")
        index = _integer(connection, f"{side}Lane", NO_INDEX)
        lanes = self._lanes_by_edge.get(edge, ())
        if not 0 <= index < len(lanes):
            raise xml.fault(
                connection, f"uses lane {index} of edge '{edge}', which is not there; build the network again"
            )
        return lanes[index]


@cache
def _permission(allow: str | None, disallow: str | None) -> Permission:
    """As in SUMO, `disallow` counts only where there is no `allow`."""
    listed = frozenset(class_name(name) for name in (allow or disallow or "").split())
    if "all" in listed:  # to allow all is to forbid none, and to forbid all is to allow none
        return Permission(listed=frozenset(), only=not allow)
    return Permission(listed, only=bool(allow))


def _integer(element: xml.Element, name: str, default: int) -> int:
    return int(xml.number(element, name, default))


def _measure(element: xml.Element, name: str) -> float:
    """A length or a speed, which must be there."""
    value = xml.number(element, name, None)
    if value is None or value < 0:
        raise xml.fault(element, f"needs a {name} of at least 0; build the network again with netconvert")
    return value
