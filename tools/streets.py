"""Right-angled street networks with lawful signal programs, built by netconvert. Units: seconds, metres."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_busband.sumo import binaries

YELLOW, ALL_RED = 3, 2
SHORTEST_GREEN = 8
PLAIN_FILES = ("node", "edge", "connection", "tllogic")


@dataclass(frozen=True)
class Program:
    """East-west `green`, then `left` seconds for its left turns (0: no such phase), then north-south for the rest."""

    cycle: float
    green: float
    left: float = 0
    offset: float = 0
    actuated: bool = False

    @property
    def side_green(self) -> float:
        return self.cycle - self.green - 2 * (YELLOW + ALL_RED) - (self.left + YELLOW if self.left else 0)


@dataclass(frozen=True)
class Node:
    """A signalised junction, or without a `program` the end of a street."""

    id: str
    x: float
    y: float
    program: Program | None = None


@dataclass(frozen=True)
class Street:
    """A two-way street. A kerbside `bus_lane` and a left-turn `pocket` of that length add to `lanes` each way."""

    start: str
    end: str
    lanes: int = 1
    speed: float = 13.89
    bus_lane: bool = False
    pocket: float = 0

    @property
    def width(self) -> int:
        return self.lanes + self.bus_lane


class Turn(NamedTuple):
    """One lane-to-lane way through a junction, between the neighbouring nodes `source` and `target`."""

    source: str
    target: str
    direction: str
    from_lane: int
    to_lane: int


def element(tag: str, *children: etree._Element, **attributes: object) -> etree._Element:
    """An XML element. A trailing underscore is dropped from a name, as is an attribute that is None."""
    texts = {
        name.rstrip("_"): f"{value:.8g}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
        if value is not None
    }
    made = etree.Element(tag, texts)
    made.extend(children)
    return made


def write_xml(path: Path, root: str, children: Iterable[etree._Element]) -> Path:
    tree = element(root, *children)
    etree.indent(tree, "    ")
    path.write_bytes(etree.tostring(tree, encoding="UTF-8", xml_declaration=True) + b"\n")
    return path


def run_sumo(program: str, *arguments: object, cwd: Path | None = None) -> str:
    """Run one of SUMO's programs, and return its warnings. Raises RuntimeError if it fails."""
    done = binaries.run(program, [str(argument) for argument in arguments], cwd)
    if done.returncode:
        raise RuntimeError(f"{program} failed: {done.stderr}")
    return done.stderr


class Streets:
    """The edge from node A to node B is `A_B`. Where it ends in a pocket, that last part is the edge `A_B.pocket`."""

    def __init__(self, nodes: Iterable[Node], streets: Iterable[Street]) -> None:
        self.nodes = {node.id: node for node in nodes}
        self.streets = {way: s for s in streets for way in ((s.start, s.end), (s.end, s.start))}
        self.neighbours: dict[str, list[str]] = {name: [] for name in self.nodes}
        for start, end in self.streets:
            self.neighbours[start].append(end)

    def length(self, start: str, end: str) -> float:
        """From centre to centre."""
        a, b = self.nodes[start], self.nodes[end]
        return abs(a.x - b.x) + abs(a.y - b.y)

    def exits(self, source: str, junction: str) -> dict[str, str]:
        """The nodes that lie right (r), straight on (s) and left (l) for a driver from `source` at `junction`."""
        a, b = self.nodes[source], self.nodes[junction]
        found = {}
        for c in (self.nodes[name] for name in self.neighbours[junction] if name != source):
            cross = (b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x)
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

    def write(self, path: Path) -> Path:
        """Build the network file, without netconvert's header, which holds the time and temporary paths."""
        parts = [*self._nodes(), *self._edges(), *self._junctions()]
        options = ["-o", "net.xml", "--no-turnarounds"]
        with tempfile.TemporaryDirectory() as scratch:
            for kind in PLAIN_FILES:
                write_xml(Path(scratch, kind), f"{kind}s", (part for file, part in parts if file == kind))
                options += [f"--{kind}-files", kind]
            run_sumo("netconvert", *options, cwd=Path(scratch))
            text = Path(scratch, "net.xml").read_bytes()
        path.write_bytes(b'<?xml version="1.0" encoding="UTF-8"?>\n' + text[text.index(b"<net ") :])
        return path

    def _nodes(self) -> Iterator[tuple[str, etree._Element]]:
        for node in self.nodes.values():
            kind = "traffic_light" if node.program else None
            yield "node", element("node", id=node.id, x=node.x, y=node.y, type=kind)

    def _edges(self) -> Iterator[tuple[str, etree._Element]]:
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

    def _junctions(self) -> Iterator[tuple[str, etree._Element]]:
        for node in self.nodes.values():
            if node.program is None:
                continue
            turns = [turn for source in self.neighbours[node.id] for turn in self._turns(source, node.id)]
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

    def _program(self, node: Node, program: Program, turns: Sequence[Turn]) -> etree._Element:
        if program.side_green < SHORTEST_GREEN:
            raise ValueError(f"signal {node.id} leaves its side street only {program.side_green:g} s of green")

        def light(turn: Turn, lights: str) -> str:
            """Pick from `lights`: east-west, its left turns, north-south, its left turns."""
            shown = lights[2 * (self.nodes[turn.source].x == node.x) + (turn.direction == "l")]
            over_bus_lane = turn.direction == "r" and turn.from_lane and self.streets[turn.source, node.id].bus_lane
            return "g" if shown == "G" and over_bus_lane else shown

        def phase(duration: float, lights: str) -> etree._Element:
            adapts = program.actuated and "G" in lights
            limits = {"minDur": max(5, round(duration / 3)), "maxDur": round(duration * 1.3)} if adapts else {}
            return element("phase", duration=duration, state="".join(light(t, lights) for t in turns), **limits)

        lefts = [(YELLOW, "ygrr"), (program.left, "rGrr"), (YELLOW, "ryrr")] if program.left else [(YELLOW, "yyrr")]
        side = [(program.side_green, "rrGg"), (YELLOW, "rryy"), (ALL_RED, "rrrr")]
        phases = [phase(*step) for step in [(program.green, "Ggrr"), *lefts, (ALL_RED, "rrrr"), *side]]
        kind = "actuated" if program.actuated else "static"
        return element("tlLogic", *phases, id=node.id, type=kind, programID="0", offset=program.offset)


def _edge(name: str, start: str, end: str, street: Street, lanes: int) -> etree._Element:
    bus_lane = [element("lane", index=0, allow="bus")] if street.bus_lane else []
    return element("edge", *bus_lane, id=name, from_=start, to=end, numLanes=lanes, speed=street.speed)
