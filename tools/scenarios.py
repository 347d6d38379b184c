"""Seeded SUMO scenarios: corridors, grids and imports. Each writer fills a folder and returns its .sumocfg.

    python -m tools.scenarios corridor FOLDER SIGNALS [--seed N]
    python -m tools.scenarios grid FOLDER SIZE [--seed N]
    python -m tools.scenarios import FOLDER STREETS [--seed N]

Times are seconds, lengths metres and volumes vehicles an hour.
"""

import argparse
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from random import Random

from lxml import etree

from sumo_busband.builder.arterial import Arterial, Carriageway, CrossStreet, SideArm, Turning
from sumo_busband.builder.elements import element, write_xml
from sumo_busband.builder.program import ALL_RED, YELLOW, Program
from sumo_busband.builder.streets import Node, Roadway, Streets
from sumo_busband.builder.traffic import MOVING_START, BusLine, BusStop, write_config, write_scenario, write_stops
from sumo_busband.sumo import binaries

LANE_CAPACITY = 1800
"""Cars that one lane discharges in an hour of green."""
ARTERIAL_TURNS, SIDE_TURNS = Turning(left=0.03, right=0.05), Turning(left=0.15, right=0.2)
END_LENGTH, POCKET = 300, 70


@dataclass(frozen=True)
class Junction:
    """One signal of a corridor: the arterial's `green` both ways, then `left` for its left turns, if above 0.

    `side_cars` enter from the north and from the south; None leaves that arm out.
    `cycle` is the corridor's unless given.
    """

    green: float
    offset: float = 0
    left: float = 0
    side_cars: tuple[float | None, float | None] = (0, 0)
    cycle: float | None = None
    id: str = ""


@dataclass(frozen=True)
class Stop:
    """A stop in each direction, at the share `position` of its link from the west."""

    dwell: float = 20
    dwell_sd: float = 0
    berths: int = 2
    position: float = 0.5


@dataclass(frozen=True)
class Corridor:
    """Shorthand for an `Arterial` that is the same both ways: from W through S1, S2 ... to E, with lines east and west.

    `spacings[i]` runs from the centre of `junctions[i]` to the next, and `stops[i]` lies on that link.
    `cars` and `buses` enter at each end. With `turns`, cars leave and join the arterial at every junction.
    """

    cycle: float
    junctions: Sequence[Junction]
    spacings: Sequence[float]
    stops: Mapping[int, Stop] = field(default_factory=dict)
    cars: float = 0
    buses: float = 12
    regular: bool = True
    turns: bool = False
    lanes: int = 2
    side_lanes: int = 1
    speed: float = 13.89
    bus_lanes: bool = False
    actuated: bool = False
    end: float = 3600

    @property
    def signals(self) -> list[str]:
        return [junction.id or f"S{number}" for number, junction in enumerate(self.junctions, 1)]

    @property
    def arterial(self) -> Arterial:
        places = [sum(self.spacings[:count]) for count in range(len(self.spacings) + 1)]
        along, across = (ARTERIAL_TURNS, SIDE_TURNS) if self.turns else (Turning(), Turning())
        crossings = [
            CrossStreet(
                name,
                x,
                Program(each.cycle or self.cycle, each.green, each.left, each.offset, self.actuated),
                tuple(None if cars is None else SideArm(cars, self.side_lanes, across) for cars in each.side_cars),
                (along, along),
                POCKET if self.turns else 0,
            )
            for name, each, x in zip(self.signals, self.junctions, places, strict=True)
        ]
        ways = tuple(
            Carriageway(line, self.lanes, self.speed, self.bus_lanes, self.cars, self.buses)
            for line in ("east", "west")
        )
        return Arterial(ways, crossings, (), -END_LENGTH, places[-1] + END_LENGTH, self.end, self.regular)

    def streets(self) -> Streets:
        return self.arterial.streets

    def bus_lines(self) -> list[BusLine]:
        return self.arterial.bus_lines()

    def bus_stops(self) -> list[BusStop]:
        found = []
        for link, stop in self.stops.items():
            west, east = self.signals[link : link + 2]
            for way, share in (((west, east), stop.position), ((east, west), 1 - stop.position)):
                found.append(BusStop(*way, round(share * self.spacings[link]), stop.dwell, stop.dwell_sd, stop.berths))
        return found

    def car_flows(self, unit: float = 5) -> list[etree._Element]:
        return self.arterial.car_flows(unit)

    def write(self, folder: Path) -> Path:
        parts = self.streets(), self.bus_lines(), self.bus_stops(), self.car_flows()
        return write_scenario(folder, "corridor", *parts, self.end)


def draw_corridor(
    signals: int = 5,
    seed: int = 1,
    *,
    cycle: float = 150,
    cars: float = 1300,
    buses: float = 60,
    dwell: float = 30,
    dwell_sd: float = 12,
    berths: int = 2,
    regular: bool = False,
    bus_lanes: bool = False,
    actuated: bool = False,
    end: float = 3600,
) -> Corridor:
    """A random arterial: links of 250 to 600 m, a stop on every second, greens of 45 to 65%, any offsets.

    Mean dwells lie within 20% of `dwell`. Lanes are added until no approach is more than about 75% saturated, and
    side streets bring as many cars as turn off. The seed alone decides lengths, shares of green and stop places.
    """
    random = Random(seed)
    side_cars = cars * (1 - ARTERIAL_TURNS.straight) / (1 - SIDE_TURNS.straight)
    junctions, side_share = [], 1.0
    for _ in range(signals):
        green = round(cycle * random.uniform(0.45, 0.65))
        has_left = random.random() < 0.4 and Program(cycle, green, 8).side_green >= 0.2 * cycle
        program = Program(cycle, green, 8 if has_left else 0, int(cycle * random.random()))
        sides = round(side_cars * random.uniform(0.8, 1.2)), round(side_cars * random.uniform(0.8, 1.2))
        junctions.append(Junction(green, program.offset, program.left, sides))
        side_share = min(side_share, program.side_green / cycle)
    spacings = [round(random.uniform(250, 600)) for _ in range(signals - 1)]
    stops = {
        link: Stop(round(dwell * random.uniform(0.8, 1.2)), dwell_sd, berths, random.uniform(0.4, 0.6))
        for link in range(random.randrange(2) if signals > 2 else 0, signals - 1, 2)
    }
    return Corridor(
        cycle,
        junctions,
        spacings,
        stops,
        cars,
        buses,
        regular,
        turns=True,
        lanes=max(2, math.ceil((cars + 2 * buses) / (0.75 * 0.45 * LANE_CAPACITY))),
        side_lanes=max(1, math.ceil(side_cars / (0.55 * side_share * LANE_CAPACITY))),
        bus_lanes=bus_lanes,
        actuated=actuated,
        end=end,
    )


def random_corridor(folder: Path, signals: int = 5, seed: int = 1, **options: float) -> Path:
    """Write `draw_corridor(signals, seed, **options)`."""
    return draw_corridor(signals, seed, **options).write(folder)


def grid_streets(size: int, random: Random, cycle: float = 90, actuated: bool = False) -> Streets:
    """Signals x1y1 to xNyN, 220 to 380 m apart, two lanes each way. The streets end at x0, y0, xN+1 and yN+1."""
    xs, ys = [0], [0]
    for places in (xs, ys):
        for _ in range(size + 1):
            places.append(places[-1] + round(random.uniform(220, 380)))
    inner = range(1, size + 1)
    streets = [Roadway(f"x{i}y{j}", f"x{i + 1}y{j}", 2) for j in inner for i in range(size + 1)]
    streets += [Roadway(f"x{i}y{j}", f"x{i}y{j + 1}", 2) for i in inner for j in range(size + 1)]
    nodes = []
    for i, x in enumerate(xs):
        for j, y in enumerate(ys):
            green = round((cycle - 2 * (YELLOW + ALL_RED)) * random.uniform(0.4, 0.6))
            program = Program(cycle, green, 0, int(cycle * random.random()), actuated)
            if i in inner or j in inner:
                nodes.append(Node(f"x{i}y{j}", x, y, program if i in inner and j in inner else None))
    return Streets(nodes, streets)


def local_trips(streets: Streets, count: int, end: float, random: Random) -> list[etree._Element]:
    """Cars that start on any street and pass two to seven signals, mostly straight on and never the same twice."""
    exits = {way: streets.exits(*way) for way in streets.streets}
    starts = [way for way, onward in exits.items() if onward]
    liking = {"r": 0.12, "s": 0.8, "l": 0.08}
    cars = []
    for index, depart in enumerate(sorted(random.uniform(0, end - 1) for _ in range(count))):
        nodes = list(random.choice(starts))
        for _ in range(random.randint(2, 7)):
            onward = {node: liking[turn] for turn, node in exits[nodes[-2], nodes[-1]].items() if node not in nodes}
            if not onward:
                break
            nodes += random.choices(list(onward), list(onward.values()))
        route = element("route", edges=streets.route(nodes))
        cars.append(element("vehicle", route, id=f"car{index}", depart=round(depart, 1), **MOVING_START))
    return cars


def grid(
    folder: Path,
    size: int = 5,
    seed: int = 1,
    *,
    lines: int | None = None,
    vehicles: int | None = None,
    cycle: float = 90,
    buses: float = 12,
    dwell: float = 20,
    dwell_sd: float = 5,
    regular: bool = False,
    actuated: bool = False,
    end: float = 3600,
) -> Path:
    """Write a `size` by `size` grid with crossing bus lines, and stops on every second link.

    `lines` counts each direction, and is twice `size` by default; every third route turns a corner.
    `vehicles` is the number of cars, by default 250 a signal and hour: 100,000 on 20 by 20.
    """
    random = Random(seed)
    streets = grid_streets(size, random, cycle, actuated)
    rows, columns = (random.sample(range(1, size + 1), size) for _ in range(2))
    count = 2 * size if lines is None else lines
    bus_lines, stops = [], {}
    for number in range(math.ceil(count / 2)):
        row, column = rows[number // 2 % size], columns[number // 2 % size]
        across, up = [f"x{i}y{row}" for i in range(size + 2)], [f"x{column}y{j}" for j in range(size + 2)]
        if number % 3 == 2:
            nodes = up[:row] + across[column:] if number % 2 else across[:column] + up[row:]
        else:
            nodes = up if number % 2 else across
        for suffix, way in (("a", nodes), ("b", nodes[::-1])):
            bus_lines.append(BusLine(f"{number + 1}{suffix}", way, buses, regular))
        for a, b in list(pairwise(nodes))[1:-1:2]:
            stops |= {way: BusStop(*way, streets.length(a, b) // 2, dwell, dwell_sd) for way in ((a, b), (b, a))}
    cars = local_trips(streets, round(250 * size**2 * end / 3600) if vehicles is None else vehicles, end, random)
    return write_scenario(folder, "grid", streets, bus_lines[:count], list(stops.values()), cars, end)


def imported(folder: Path, streets: int = 60, seed: int = 1, *, cars: int = 1500, buses: int = 130) -> Path:
    """An hour as an import gives it: crooked streets, actuated signals, and every bus a random trip."""
    folder.mkdir(parents=True, exist_ok=True)
    shape = f"--rand --rand.iterations {streets} --rand.min-distance 120 --rand.max-distance 300 --seed {seed} -L 2"
    signals = "--tls.guess --tls.guess.threshold 70 --tls.default-type actuated"
    net = folder / "import.net.xml"
    binaries.run("netgenerate", [*shape.split(), *signals.split(), "-o", net]).check_returncode()
    edges, random = [edge.get("id") for edge in etree.parse(net).iter("edge") if edge.get("from")], Random(seed)
    kinds = random.sample(["bus", "DEFAULT_VEHTYPE"], counts=[buses, cars], k=buses + cars)
    trips = [element("vType", id="bus", vClass="bus")]
    for number, kind in enumerate(kinds):
        way = dict(zip(("from", "to"), random.sample(edges, 2), strict=True))
        trips.append(element("trip", id=f"trip{number}", type=kind, depart=number * 3600 // len(kinds), **way))
    routes, stops = write_xml(folder / "trips.rou.xml", "routes", trips), write_stops(folder / "stops.add.xml", [])
    return write_config(folder / "import.sumocfg", net, [routes], stops, 3600)


def main() -> None:
    writers = {"corridor": random_corridor, "grid": grid, "import": imported}
    parser = argparse.ArgumentParser(description="Write a random scenario, and print its .sumocfg.")
    parser.add_argument("kind", choices=writers)
    parser.add_argument("folder", type=Path)
    parser.add_argument("size", type=int, help="signals of a corridor or along a grid's side; streets of an import")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    print(writers[args.kind](args.folder, args.size, args.seed))


if __name__ == "__main__":
    main()
