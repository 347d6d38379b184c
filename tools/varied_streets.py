"""The streets of `tools.varied`, with the programs that netconvert gives them, and the ways that traffic takes."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import sumolib
from sumolib.net import Net
from sumolib.net.edge import Edge

from sumo_busband.builder.elements import element, write_xml
from sumo_busband.sumo import binaries

Route = tuple[Edge, ...]
ARM, POCKET = 220, 70
"""Metres of a street that leads out of the network, and of a left-turn lane."""
SAMPLES = 400
"""Trips that are drawn to find the routes and their shares."""


@dataclass(frozen=True)
class Street:
    lanes: int
    speed: float
    pockets: bool


@dataclass(frozen=True)
class Lattice:
    """Signals in `rows` and `columns`. The `main` streets run from west to east, and the `side` streets across."""

    rows: int
    columns: int
    main: Street
    side: Street
    sidewalks: bool = False
    tees: float = 0
    """The share of a corridor's junctions that have no northern arm."""

    def write(self, path: Path, options: list[str], random: Random) -> None:
        """Node xIyJ is in column I and row J. Those in the outermost rows and columns are the ends of streets."""
        xs, ys = _places(self.columns, random), _places(self.rows, random)
        columns, rows = range(1, self.columns + 1), range(1, self.rows + 1)
        ways = [((i, j), (i + 1, j), self.main) for j in rows for i in range(self.columns + 1)]
        for i in columns:
            links = self.rows if random.random() < self.tees else self.rows + 1
            ways += [((i, j), (i, j + 1), self.side) for j in range(links)]
        used = sorted({node for start, end, _ in ways for node in (start, end)})
        signals = {(i, j) for i in columns for j in rows}
        nodes = [
            element("node", id=f"x{i}y{j}", x=xs[i], y=ys[j], type="traffic_light" if (i, j) in signals else None)
            for i, j in used
        ]
        edges = []
        for one, other, street in ways:
            for start, end in ((one, other), (other, one)):
                edges.append(self._edge("x{}y{}".format(*start), "x{}y{}".format(*end), street, end in signals))
        with TemporaryDirectory() as scratch:
            files = ["-n", write_xml(Path(scratch, "nodes.xml"), "nodes", nodes)]
            files += ["-e", write_xml(Path(scratch, "edges.xml"), "edges", edges)]
            crossings = ["--crossings.guess"] if self.sidewalks else []
            binaries.run(
                "netconvert", [*files, "--no-turnarounds", *crossings, *options, "-o", path]
            ).check_returncode()

    def _edge(self, start: str, end: str, street: Street, to_signal: bool):
        edge = element("edge", id=f"{start}_{end}", from_=start, to=end, numLanes=street.lanes, speed=street.speed)
        edge.set("priority", "2" if street is self.main else "1")
        if self.sidewalks:
            edge.set("sidewalkWidth", "2")
        if street.pockets and to_signal:
            edge.set("numLanes", str(street.lanes + 1))
            for position, lanes in ((0, street.lanes), (-POCKET, street.lanes + 1)):
                edge.append(element("split", pos=position, lanes=" ".join(map(str, range(lanes)))))
        return edge


def _places(signals: int, random: Random) -> list[int]:
    places = [0, ARM]
    for _ in range(signals - 1):
        places.append(places[-1] + random.randint(170, 480))
    return [*places, places[-1] + ARM]


def write_import(path: Path, signals: int, options: list[str], random: Random) -> None:
    """Crooked streets, with signals at the junctions that most trips pass and priority rules at the others."""
    shape = f"--rand --rand.iterations {3 * signals + 6} --rand.min-distance 130 --rand.max-distance 300"
    lanes = random.choice(["-L 1", "-L 2", "-L 2", "-L 1 --turn-lanes 1 --turn-lanes.length 50"])
    command = f"{shape} {lanes} --rand.min-angle 60 --no-turnarounds --seed {random.randrange(10**6)}".split()
    binaries.run("netgenerate", [*command, "-o", path]).check_returncode()
    passes = Counter()
    for route, trips in shortest_routes(sumolib.net.readNet(str(path)), random).items():
        for edge in route[:-1]:
            if len(edge.getToNode().getIncoming()) > 2:
                passes[edge.getToNode().getID()] += trips
    busiest = ",".join(name for name, _ in passes.most_common(signals))
    binaries.run("netgenerate", [*command, "--tls.set", busiest, *options, "-o", path]).check_returncode()


def shortest_routes(net: Net, random: Random) -> Counter[Route]:
    """Trips between any two streets, by the number that take each route."""
    edges = [edge for edge in net.getEdges() if edge.getLength() > 60]
    routes = Counter()
    while routes.total() < SAMPLES:
        route, _ = net.getShortestPath(*random.sample(edges, 2))
        if route and len(route) > 2:
            routes[tuple(route)] += 1
    return routes


def entries(net: Net) -> list[Edge]:
    """The edges by which traffic enters a lattice."""
    return [edge for edge in net.getEdges() if len(edge.getFromNode().getOutgoing()) == 1 and not _onward_to(edge)]


def _onward_to(edge: Edge) -> list[Edge]:
    return [before for before, links in edge.getIncoming().items() if links[0].getDirection() in "slr"]


def runs_east_west(edge: Edge) -> bool:
    (x0, y0), (x1, y1) = edge.getFromNode().getCoord(), edge.getToNode().getCoord()
    return abs(x1 - x0) > abs(y1 - y0)


def drive(start: Edge, random: Random, left: float = 0, right: float = 0) -> Route:
    """A way out of a lattice that turns by these shares, and twice as often out of a side street."""
    route = [start]
    while onward := {links[0].getDirection(): edge for edge, links in route[-1].getOutgoing().items()}:
        factor = 1 if runs_east_west(route[-1]) else 2
        shares = {"l": factor * left, "r": factor * right, "s": 1 - factor * (left + right)}
        # The small addition lets a driver who would never turn leave the stem of a T.
        (turn,) = random.choices(list(onward), [shares[turn] + 1e-9 for turn in onward])
        route.append(onward[turn])
    return tuple(route)


def turning_routes(net: Net, side_share: float, left: float, random: Random) -> Counter[Route]:
    """Trips through a lattice. A side street's lane brings about `side_share` of what a main street's does."""
    starts = entries(net)
    weights = []
    for edge in starts:
        lanes = sum(lane.allows("passenger") for lane in edge.getLanes())
        weights.append(lanes * random.uniform(0.7, 1.3) * (1 if runs_east_west(edge) else side_share))
    right = random.uniform(0.05, 0.12)
    routes = (drive(start, random, left, right) for start in random.choices(starts, weights, k=SAMPLES))
    return Counter(route for route in routes if len(set(route)) == len(route))


def way_back(net: Net, route: Route) -> Route | None:
    """The shortest way from the end of the route to its start, on the other side of the street."""
    first = min(route[-1].getToNode().getOutgoing(), key=lambda edge: _gap(edge.getToNode(), route[-1].getFromNode()))
    last = min(route[0].getFromNode().getIncoming(), key=lambda edge: _gap(edge.getFromNode(), route[0].getToNode()))
    back, _ = net.getShortestPath(first, last, vClass="bus")
    return tuple(back) if back else None


def _gap(one: sumolib.net.node.Node, other: sumolib.net.node.Node) -> float:
    return sumolib.geomhelper.distance(one.getCoord(), other.getCoord())


def signals_on(route: Route) -> int:
    return sum(bool(edge.getOutgoing()[onward][0].getTLSID()) for edge, onward in pairwise(route))
