"""Right-angled street networks with lawful signal programs, built by netconvert. Units: seconds, metres."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote_from_bytes, unquote_to_bytes

from lxml import etree

from sumo_busband.builder.conflicts import without_conflicting_greens
from sumo_busband.builder.elements import element
from sumo_busband.builder.program import ACROSS, ACROSS_LEFT, ALONG_LEFT, EAST, WEST, Interval, Program
from sumo_busband.errors import SimulationError
from sumo_busband.rules import GreenLimits
from sumo_busband.runtime.files.output import write_file
from sumo_busband.sumo import binaries
from sumo_busband.sumo.xml import Element, serialize

RIGHT = "r"
STRAIGHT = "s"
LEFT = "l"
"""SUMO's letters for the direction of a turn."""
KERB_LANE = 0
"""The number of the lane at the kerb, which is the bus lane where there is one."""
_PLAIN_BYTES = bytes(range(128)).replace(b"%", b"")
"""netconvert takes some bytes of UTF-8 in an id for umlauts, and respells them. So it is given all others escaped."""


class ActuatedGreen:
    """How far detectors may move a green of an actuated signal from the duration that its program gives."""

    SHORTEST = 5
    """Seconds below which no green is cut."""
    SHRINK = 3
    """A green may be cut to its duration divided by this."""
    STRETCH = 1.3
    """A green may be extended to its duration times this."""


@dataclass(frozen=True)
class Node:
    """A signalised junction, or without a `program` the end of a street."""

    id: str
    x: float
    y: float
    program: Program | None = None


@dataclass(frozen=True)
class Roadway:
    """A street between two nodes. A kerbside `bus_lane` and a left-turn `pocket` of that length add to `lanes`.

    It runs both ways alike, unless it is `one_way`: two of those make a street whose directions differ.
    """

    start: str
    end: str
    lanes: int = 1
    speed: float = 13.89
    bus_lane: bool = False
    pocket: float = 0
    one_way: bool = False
    name: str = ""

    @property
    def first_car_lane(self) -> int:
        return KERB_LANE + 1 if self.bus_lane else KERB_LANE

    @property
    def width(self) -> int:
        """The lanes in one direction, with the bus lane and without the pocket."""
        return self.first_car_lane + self.lanes

    @property
    def ways(self) -> list[tuple[str, str]]:
        """The nodes from and to which each of its directions runs."""
        if self.one_way:
            return [(self.start, self.end)]
        return [(self.start, self.end), (self.end, self.start)]


class Turn(NamedTuple):
    """One lane-to-lane way through a junction, between the neighbouring nodes `source` and `target`."""

    source: str
    target: str
    direction: str
    from_lane: int
    to_lane: int


class Kerb(NamedTuple):
    """The x at which an edge's kerb lane starts and ends, in the direction of travel."""

    start: float
    end: float


@dataclass
class _PlainFiles:
    """The elements of netconvert's four input files."""

    nodes: list[Element] = field(default_factory=list)
    edges: list[Element] = field(default_factory=list)
    connections: list[Element] = field(default_factory=list)
    signals: list[Element] = field(default_factory=list)

    def build(self) -> bytes:
        """The network file, without netconvert's header, which holds the time and temporary paths."""
        files = {"node": self.nodes, "edge": self.edges, "connection": self.connections, "tllogic": self.signals}
        options = ["-o", "net.xml", "--no-turnarounds"]
        with tempfile.TemporaryDirectory() as scratch:
            for kind, elements in files.items():
                content = serialize(element(f"{kind}s", *elements))
                Path(scratch, kind).write_bytes(quote_from_bytes(content, safe=_PLAIN_BYTES).encode())
                options += [f"--{kind}-files", kind]
            done = binaries.run("netconvert", options, Path(scratch))
            if done.returncode:
                raise SimulationError(f"netconvert could not build the streets: {binaries.complaint(done.stderr)}")
            text = Path(scratch, "net.xml").read_bytes()
        network = unquote_to_bytes(text[text.index(b"<net ") :])
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + without_conflicting_greens(network)


class Streets:
    """The edge from node A to node B is `A_B`. Where it ends in a pocket, that last part is the edge `A_B.pocket`.

    `streets` has the roadway from each node to each of its `neighbours`.
    """

    def __init__(self, nodes: Iterable[Node], streets: Iterable[Roadway]) -> None:
        self.nodes = {node.id: node for node in nodes}
        self.streets = {way: street for street in streets for way in street.ways}
        self.neighbours: dict[str, list[str]] = {name: [] for name in self.nodes}
        self._sources: dict[str, list[str]] = {name: [] for name in self.nodes}
        for start, end in self.streets:
            self.neighbours[start].append(end)
            self._sources[end].append(start)

    def length(self, start: str, end: str) -> float:
        """From centre to centre."""
        return abs(self.nodes[start].x - self.nodes[end].x) + abs(self.nodes[start].y - self.nodes[end].y)

    def exits(self, source: str, junction: str) -> dict[str, str]:
        """The nodes that lie `RIGHT`, `STRAIGHT` on and `LEFT` for a driver from `source` at `junction`, in that order.

        Nobody turns into or out of a street that has only a bus lane.
        """
        found = {}
        for target in self.neighbours[junction]:
            if target == source:
                continue
            direction = _direction(self.nodes[source], self.nodes[junction], self.nodes[target])
            if direction == STRAIGHT or (self.streets[source, junction].lanes and self.streets[junction, target].lanes):
                found[direction] = target
        return {direction: found[direction] for direction in (RIGHT, STRAIGHT, LEFT) if direction in found}

    @cached_property
    def edges(self) -> dict[tuple[str, str], list[str]]:
        """The one or two edges between each pair of neighbours. A pocket is built only where there is a left turn."""
        edges = {}
        for (start, end), street in self.streets.items():
            edges[start, end] = [f"{start}_{end}"]
            if street.pocket and LEFT in self.exits(start, end):
                edges[start, end].append(f"{start}_{end}.pocket")
        return edges

    def route(self, nodes: Sequence[str]) -> str:
        """The edges along these nodes, between spaces."""
        return " ".join(edge for way in pairwise(nodes) for edge in self.edges[way])

    @cached_property
    def network(self) -> bytes:
        """The network file. The same streets always give the same bytes."""
        plain = _PlainFiles()
        for node in self.nodes.values():
            kind = "traffic_light" if node.program else None
            plain.nodes.append(element("node", id=node.id, x=node.x, y=node.y, type=kind))
        for start, end in self.streets:
            self._add_street(plain, start, end)
        for node in self.nodes.values():
            if node.program:
                self._add_signal(plain, node, node.program)
        return plain.build()

    @cached_property
    def kerbs(self) -> dict[str, Kerb]:
        """Of each edge, once the junctions have taken their room."""
        net = etree.fromstring(self.network)
        (location,) = net.iter("location")
        shift = _x_of(location.get("netOffset", ""))  # netconvert moves the network to start at 0
        kerbs = {}
        for edge in net.iter("edge"):
            if edge.get("function") != "internal":
                points = edge[KERB_LANE].get("shape", "").split()
                kerbs[edge.get("id", "")] = Kerb(start=_x_of(points[0]) - shift, end=_x_of(points[-1]) - shift)
        return kerbs

    def write(self, path: Path) -> Path:
        write_file(path, self.network)
        return path

    def _add_street(self, plain: _PlainFiles, start: str, end: str) -> None:
        """One direction. A pocket is an edge of its own with one more lane, which the leftmost lane feeds."""
        street = self.streets[start, end]
        edges = self.edges[start, end]
        if len(edges) == 1:
            plain.edges.append(_edge(edges[0], start, end, street, lanes=street.width))
            return
        main, pocket = edges
        fork = f"{main}.fork"
        upstream = self.nodes[start]
        junction = self.nodes[end]
        share = street.pocket / self.length(start, end)
        x = junction.x + share * (upstream.x - junction.x)
        y = junction.y + share * (upstream.y - junction.y)
        plain.nodes.append(element("node", id=fork, x=x, y=y))
        plain.edges.append(_edge(main, start, fork, street, lanes=street.width))
        plain.edges.append(_edge(pocket, fork, end, street, lanes=street.width + 1))
        for lane in range(street.width + 1):
            feeder = min(lane, street.width - 1)
            plain.connections.append(element("connection", from_=main, to=pocket, fromLane=feeder, toLane=lane))

    def _add_signal(self, plain: _PlainFiles, node: Node, program: Program) -> None:
        turns = [turn for source in self._sources[node.id] for turn in self._turns(source, node.id)]
        phases = [self._phase(node, turns, interval, program.actuated) for interval in program.phases()]
        kind = "actuated" if program.actuated else "static"
        plain.signals.append(element("tlLogic", *phases, id=node.id, type=kind, programID="0", offset=program.offset))
        for index, turn in enumerate(turns):
            way = {
                "from_": self.edges[turn.source, node.id][-1],
                "to": self.edges[node.id, turn.target][0],
                "fromLane": turn.from_lane,
                "toLane": turn.to_lane,
            }
            plain.connections.append(element("connection", **way))
            plain.signals.append(element("connection", **way, tl=node.id, linkIndex=index))

    def _turns(self, source: str, junction: str) -> Iterator[Turn]:
        """Left turns leave from the leftmost lane or the pocket, right turns from the bus lane and the next to it."""
        inward = self.streets[source, junction]
        for direction, target in self.exits(source, junction).items():
            outward = self.streets[junction, target]
            if direction == LEFT:
                leftmost = inward.width if inward.pocket else inward.width - 1
                yield Turn(source, target, LEFT, from_lane=leftmost, to_lane=outward.width - 1)
                continue
            if inward.bus_lane:
                yield Turn(source, target, direction, from_lane=KERB_LANE, to_lane=KERB_LANE)
            car_lanes = inward.lanes if direction == STRAIGHT else 1
            for lane in range(car_lanes):
                to_lane = outward.first_car_lane + min(lane, outward.lanes - 1)
                yield Turn(source, target, direction, from_lane=inward.first_car_lane + lane, to_lane=to_lane)

    def _phase(self, node: Node, turns: Sequence[Turn], interval: Interval, actuated: bool) -> Element:
        state = "".join(self._light(node, turn, interval.lights) for turn in turns)
        is_green = "G" in interval.lights and "y" not in interval.lights
        if not (actuated and is_green):
            return element("phase", duration=interval.duration, state=state)
        limits = _actuated_limits(interval.duration)
        return element("phase", duration=interval.duration, state=state, minDur=limits.shortest, maxDur=limits.longest)

    def _light(self, node: Node, turn: Turn, lights: str) -> str:
        """What a turn is shown while the signal groups have these `lights`. Cars give way across a bus lane."""
        shown = lights[_signal_group(self.nodes[turn.source], node, turn.direction)]
        has_bus_lane = self.streets[turn.source, node.id].bus_lane
        crosses_bus_lane = has_bus_lane and turn.direction == RIGHT and turn.from_lane != KERB_LANE
        return "g" if shown == "G" and crosses_bus_lane else shown


def _direction(source: Node, junction: Node, target: Node) -> str:
    """Which way a driver turns, by the sign of the cross product of the ways in and out."""
    cross = (junction.x - source.x) * (target.y - junction.y) - (junction.y - source.y) * (target.x - junction.x)
    if cross == 0:
        return STRAIGHT
    return LEFT if cross > 0 else RIGHT


def _signal_group(source: Node, junction: Node, direction: str) -> int:
    if source.x == junction.x:
        return ACROSS_LEFT if direction == LEFT else ACROSS
    if direction == LEFT:
        return ALONG_LEFT
    return EAST if source.x < junction.x else WEST


def _actuated_limits(duration: float) -> GreenLimits:
    shortest = max(ActuatedGreen.SHORTEST, round(duration / ActuatedGreen.SHRINK))
    longest = round(duration * ActuatedGreen.STRETCH)
    return GreenLimits(shortest=min(duration, shortest), longest=max(duration, longest))


def _x_of(point: str) -> float:
    """Of a point that is written as "x,y"."""
    return float(point.split(",")[0])


def _edge(name: str, start: str, end: str, street: Roadway, lanes: int) -> Element:
    bus_lane = [element("lane", index=KERB_LANE, allow="bus")] if street.bus_lane else []
    return element(
        "edge", *bus_lane, id=name, from_=start, to=end, numLanes=lanes, speed=street.speed, name=street.name or None
    )
