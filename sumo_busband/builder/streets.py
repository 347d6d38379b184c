"""Right-angled street networks with lawful signal programs, built by netconvert. Units: seconds, metres."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_busband.builder.elements import element
from sumo_busband.builder.program import ACROSS, ACROSS_LEFT, ALONG_LEFT, EAST, WEST, Program
from sumo_busband.errors import SimulationError
from sumo_busband.runtime.files.output import write_file
from sumo_busband.sumo import binaries
from sumo_busband.sumo.xml import Element, serialize

PLAIN_FILES = ("node", "edge", "connection", "tllogic")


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
    def width(self) -> int:
        return self.lanes + self.bus_lane

    @property
    def ways(self) -> list[tuple[str, str]]:
        return [(self.start, self.end), (self.end, self.start)][: 2 - self.one_way]


class Turn(NamedTuple):
    """One lane-to-lane way through a junction, between the neighbouring nodes `source` and `target`."""

    source: str
    target: str
    direction: str
    from_lane: int
    to_lane: int


class Streets:
    """The edge from node A to node B is `A_B`. Where it ends in a pocket, that last part is the edge `A_B.pocket`."""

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
        a, b = self.nodes[start], self.nodes[end]
        return abs(a.x - b.x) + abs(a.y - b.y)

    def exits(self, source: str, junction: str) -> dict[str, str]:
        """The nodes that lie right (r), straight on (s) and left (l) for a driver from `source` at `junction`.

        Nobody turns into or out of a street that has only a bus lane.
        """
        a, b = self.nodes[source], self.nodes[junction]
        found = {}
        for c in (self.nodes[name] for name in self.neighbours[junction] if name != source):
            cross = (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x)
            if cross == 0 or (self.streets[source, junction].lanes and self.streets[junction, c.id].lanes):
                found["s" if cross == 0 else "l" if cross > 0 else "r"] = c.id
        return {direction: found[direction] for direction in "rsl" if direction in found}

    @cached_property
    def edges(self) -> dict[tuple[str, str], list[str]]:
        """The one or two edges between each pair of neighbours."""
        return {
            (a, b): [f"{a}_{b}", f"{a}_{b}.pocket"] if street.pocket and "l" in self.exits(a, b) else [f"{a}_{b}"]
            for (a, b), street in self.streets.items()
        }

    def route(self, nodes: Sequence[str]) -> str:
        return " ".join(edge for way in pairwise(nodes) for edge in self.edges[way])

    @cached_property
    def network(self) -> bytes:
        """The network file, without netconvert's header, which holds the time and temporary paths."""
        parts = [*self._nodes(), *self._edges(), *self._junctions()]
        options = ["-o", "net.xml", "--no-turnarounds"]
        with tempfile.TemporaryDirectory() as scratch:
            for kind in PLAIN_FILES:
                plain = element(f"{kind}s", *(part for file, part in parts if file == kind))
                Path(scratch, kind).write_bytes(serialize(plain))
                options += [f"--{kind}-files", kind]
            done = binaries.run("netconvert", options, Path(scratch))
            if done.returncode:
                raise SimulationError(f"netconvert could not build the streets: {binaries.complaint(done.stderr)}")
            text = Path(scratch, "net.xml").read_bytes()
        return b'<?xml version="1.0" encoding="UTF-8"?>\n' + text[text.index(b"<net ") :]

    @cached_property
    def kerbs(self) -> dict[str, tuple[float, float]]:
        """The x at which each edge's kerb lane starts and ends, once the junctions have taken their room."""
        net = etree.fromstring(self.network)
        (location,) = net.iter("location")
        shift = float(location.get("netOffset", "").split(",")[0])
        shapes = {edge.get("id", ""): edge[0].get("shape", "").split() for edge in net.iter("edge")}
        xs = {name: [float(point.split(",")[0]) - shift for point in shape] for name, shape in shapes.items()}
        return {edge: (xs[edge][0], xs[edge][-1]) for edges in self.edges.values() for edge in edges}

    def write(self, path: Path) -> Path:
        write_file(path, self.network)
        return path

    def _nodes(self) -> Iterator[tuple[str, Element]]:
        for node in self.nodes.values():
            kind = "traffic_light" if node.program else None
            yield "node", element("node", id=node.id, x=node.x, y=node.y, type=kind)

    def _edges(self) -> Iterator[tuple[str, Element]]:
        for (start, end), street in self.streets.items():
            main, *pocket = self.edges[start, end]
            fork = f"{main}.fork" if pocket else end
            yield "edge", _edge(main, start, fork, street, street.width)
            if not pocket:
                continue
            a, b = self.nodes[start], self.nodes[end]
            share = street.pocket / self.length(start, end)
            yield "node", element("node", id=fork, x=b.x + share * (a.x - b.x), y=b.y + share * (a.y - b.y))
            yield "edge", _edge(pocket[0], fork, end, street, street.width + 1)
            for lane in range(street.width + 1):
                source = min(lane, street.width - 1)
                yield "connection", element("connection", from_=main, to=pocket[0], fromLane=source, toLane=lane)

    def _junctions(self) -> Iterator[tuple[str, Element]]:
        for node in self.nodes.values():
            if node.program is None:
                continue
            turns = [turn for source in self._sources[node.id] for turn in self._turns(source, node.id)]
            yield "tllogic", self._program(node, node.program, turns)
            for index, turn in enumerate(turns):
                way = {
                    "from_": self.edges[turn.source, node.id][-1],
                    "to": self.edges[node.id, turn.target][0],
                    "fromLane": turn.from_lane,
                    "toLane": turn.to_lane,
                }
                yield "connection", element("connection", **way)
                yield "tllogic", element("connection", **way, tl=node.id, linkIndex=index)

    def _turns(self, source: str, junction: str) -> Iterator[Turn]:
        inward = self.streets[source, junction]
        for direction, target in self.exits(source, junction).items():
            outward = self.streets[junction, target]
            first_in, first_out = int(inward.bus_lane), int(outward.bus_lane)
            if direction == "l":
                yield Turn(source, target, "l", inward.width - (not inward.pocket), outward.width - 1)
                continue
            if inward.bus_lane:
                yield Turn(source, target, direction, 0, 0)
            for lane in range(inward.lanes if direction == "s" else 1):
                yield Turn(source, target, direction, first_in + lane, first_out + min(lane, outward.lanes - 1))

    def _program(self, node: Node, program: Program, turns: Sequence[Turn]) -> Element:
        def light(turn: Turn, lights: str) -> str:
            x = self.nodes[turn.source].x
            groups = (ACROSS, ACROSS_LEFT) if x == node.x else (EAST if x < node.x else WEST, ALONG_LEFT)
            shown = lights[groups[turn.direction == "l"]]
            over_bus_lane = turn.direction == "r" and turn.from_lane and self.streets[turn.source, node.id].bus_lane
            return "g" if shown == "G" and over_bus_lane else shown

        def phase(duration: float, lights: str) -> Element:
            adapts = program.actuated and "G" in lights and "y" not in lights
            shortest, longest = min(duration, max(5, round(duration / 3))), max(duration, round(duration * 1.3))
            limits = {"minDur": shortest, "maxDur": longest} if adapts else {}
            return element("phase", duration=duration, state="".join(light(t, lights) for t in turns), **limits)

        phases = (phase(*step) for step in program.phases())
        kind = "actuated" if program.actuated else "static"
        return element("tlLogic", *phases, id=node.id, type=kind, programID="0", offset=program.offset)


def _edge(name: str, start: str, end: str, street: Roadway, lanes: int) -> Element:
    bus_lane = [element("lane", index=0, allow="bus")] if street.bus_lane else []
    return element(
        "edge", *bus_lane, id=name, from_=start, to=end, numLanes=lanes, speed=street.speed, name=street.name or None
    )
