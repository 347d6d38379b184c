"""Small seeded scenarios of many kinds, each with 3 to 9 signals, half an hour of traffic and 20 buses or more.

    python -m tools.varied FOLDER SEED

Any ten seeds in a row give each of `KINDS` once, and any forty give each kind at each of `LOADS`. Seeds 1 to 100 are
kept for judging plans. The flow model is fitted on seeds from 1001, and its accuracy is measured on seeds from 2001.
"""

import argparse
from collections import Counter
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path
from random import Random

import sumolib
from lxml import etree
from sumolib.net import Net

from sumo_busband.builder.elements import element, write_xml
from sumo_busband.builder.traffic import MOVING_START, poisson, write_config
from tools import varied_streets as streets
from tools.varied_streets import Lattice, Route, Street
from tools.varied_timings import Timings

KINDS = (
    "import with random buses",
    "import with lines",
    "fixed-time corridor",
    "actuated corridor",
    "grid",
    "free-running NEMA",
    "coordinated NEMA",
    "bicycles",
    "crossings",
    "permissive lefts",
)
LOADS = {"light": 0.4, "moderate": 0.57, "heavy": 0.73, "saturated": 0.88}
"""The v/c of the busiest stage under the existing timings, by a count that knows nothing of stops or blocking."""
END = 1800
"""Seconds of demand."""


@dataclass(frozen=True)
class Recipe:
    """An import has no `lattice`. `left` is the share of a main street's cars that turn left at each junction."""

    kind: str
    load: str
    signals: int
    lattice: Lattice | None
    timings: Timings
    left: float


def recipe(seed: int) -> Recipe:
    random = Random(f"recipe {seed}")
    kind = KINDS[seed % len(KINDS)]
    load = list(LOADS)[(seed // len(KINDS) + seed % len(KINDS)) % len(LOADS)]
    main = Street(random.choice([1, 2, 2]), random.choice([13.89, 13.89, 16.67]), pockets=random.random() < 0.6)
    side = Street(1, random.choice([11.11, 13.89]), pockets=False)
    lattice = Lattice(1, random.randint(3, 5), main, side, tees=0.2)
    timings = Timings("fixed", random.choice([60, 70, 80, 90, 100, 120]), good=random.random() < 0.45)
    left = random.uniform(0.04, 0.1)
    if kind.startswith("import"):
        return Recipe(kind, load, random.randint(4, 9), None, Timings("as imported", 90, good=False), left)
    if kind == "fixed-time corridor":
        timings = replace(timings, mixed_cycles=not timings.good and random.random() < 0.7)
    elif kind == "actuated corridor":
        timings = replace(timings, control=random.choice(["actuated", "actuated", "as imported"]))
    elif kind == "grid":
        rows, columns = random.choice([(2, 2), (2, 3), (2, 3), (3, 3)])
        lattice = Lattice(rows, columns, replace(main, lanes=1) if rows == 3 else main, side)
        timings = replace(timings, mixed_cycles=not timings.good and random.random() < 0.3)
    elif "NEMA" in kind:
        eight_phases = random.random() < 0.6
        lattice = Lattice(1, random.randint(3, 4), replace(main, pockets=True), replace(side, pockets=eight_phases))
        control = "free NEMA" if kind == "free-running NEMA" else "coordinated NEMA"
        timings = replace(timings, control=control, cycle=random.choice([90, 100, 120]))
    elif kind == "crossings":
        lattice = Lattice(1, random.randint(3, 4), replace(main, pockets=False), side, sidewalks=True)
        timings = replace(timings, cycle=max(timings.cycle, 70))
    elif kind == "permissive lefts":
        left = random.uniform(0.12, 0.22)
    if kind in ("grid", "bicycles", "crossings", "permissive lefts") and random.random() < 0.35:
        timings = replace(timings, control="actuated")
    return Recipe(kind, load, lattice.rows * lattice.columns, lattice, timings, left)


def describe(seed: int) -> str:
    """Such as "grid, heavy, 6 signals, fixed, good timings". The kind and the load come first."""
    drawn = recipe(seed)
    words = [drawn.kind, drawn.load, f"{drawn.signals} signals"]
    if drawn.kind in ("grid", "bicycles", "crossings", "permissive lefts"):
        words.append(drawn.timings.control)
    if "NEMA" in drawn.kind and drawn.lattice.side.pockets:
        words.append("eight phases")
    if drawn.timings.mixed_cycles:
        words.append("mixed cycles")
    if drawn.timings.good and drawn.timings.control in ("fixed", "coordinated NEMA"):
        words.append("good timings")
    return ", ".join(words)


def write(folder: Path, seed: int) -> Path:
    """Fill the folder with the seed's scenario, and return its .sumocfg."""
    drawn, random = recipe(seed), Random(f"scenario {seed}")
    folder.mkdir(parents=True, exist_ok=True)
    net_file = folder / "varied.net.xml"
    if drawn.lattice:
        drawn.lattice.write(net_file, _program_options(drawn, random), random)
    else:
        streets.write_import(net_file, drawn.signals, ["--tls.default-type", "actuated"], random)
    net = sumolib.net.readNet(str(net_file))
    if drawn.lattice:
        cars = streets.turning_routes(net, random.uniform(0.35, 0.8), drawn.left, random)
    else:
        cars = streets.shortest_routes(net, random)
    bicycles = _bicycles(net, cars, random) if drawn.kind == "bicycles" else Counter()
    scale = LOADS[drawn.load] / drawn.timings.apply(net_file, net, cars + bicycles, random)

    traffic = [element("vType", id="bicycle", vClass="bicycle")] if bicycles else []
    for number, (route, share) in enumerate(cars.items()):
        traffic.append(_flow(f"car{number}", route, poisson(scale * share), **MOVING_START))
    for number, (route, share) in enumerate(bicycles.items()):
        traffic.append(_flow(f"bicycle{number}", route, poisson(scale * share), type="bicycle", departSpeed="max"))
    if drawn.kind == "crossings":
        traffic += _walkers(net, random)
    if drawn.kind == "import with random buses":
        buses, stops = _random_buses(cars, random), []
    else:
        buses, stops = _lines(_line_routes(drawn, net, cars, random), random)
    route_files = [
        write_xml(folder / "buses.rou.xml", "routes", [element("vType", id="bus", vClass="bus"), *buses]),
        write_xml(folder / "traffic.rou.xml", "routes", traffic),
    ]
    stop_file = write_xml(folder / "stops.add.xml", "additional", stops)
    config = write_config(folder / "varied.sumocfg", net_file, route_files, stop_file, END)
    # Cars that block each other inside a junction would stand for minutes, and one such accident decides a run.
    unblocking = element("processing", element("ignore-junction-blocker", value=20))
    return write_xml(config, "configuration", [*etree.parse(config).getroot(), unblocking])


def _program_options(drawn: Recipe, random: Random) -> list[str]:
    """How netconvert is to lay out the phases."""
    options = {
        "default-type": "actuated" if drawn.timings.control in ("actuated", "as imported") else "static",
        "allred.time": random.choice([0, 1, 2]),
        "left-green.time": 0 if drawn.kind == "permissive lefts" else random.choice([0, 6, 6]),
        "crossing-clearance.time": random.choice([5, 8, 12]),
    }
    return [f"--tls.{name}={value}" for name, value in options.items()]


def _flow(name: str, route: Route, period: object, **attributes: object) -> etree._Element:
    edges = element("route", edges=" ".join(edge.getID() for edge in route))
    return element("flow", edges, id=name, begin=0, end=END, period=period, **attributes)


def _bicycles(net: Net, cars: Counter[Route], random: Random) -> Counter[Route]:
    """They ride straight on in the cars' lanes: across the main street, along it, or both."""
    along, across = random.choice([(0, 1.5), (0, 0.7), (0.25, 0), (0.15, 0.7)])
    bicycles = Counter()
    for start in streets.entries(net):
        entering = sum(share for route, share in cars.items() if route[0] is start)
        for_each_car = along if streets.runs_east_west(start) else across
        bicycles[streets.drive(start, random)] = entering * for_each_car * random.uniform(0.3, 1.5)
    return +bicycles


def _walkers(net: Net, random: Random) -> list[etree._Element]:
    """At each signal, 120 to 360 people an hour walk from the last metres of one street to those of another."""
    flows = []
    for node in net.getNodes():
        if node.getType() == "traffic_light":
            ways = list(permutations(node.getIncoming(), 2))
            period = poisson(random.uniform(120, 360) / len(ways))
            for start, end in ways:
                walk = element("walk", from_=start.getID(), to=end.getID(), arrivalPos=-15)
                timing = {"begin": 0, "end": END, "period": period, "departPos": round(start.getLength() - 15)}
                flows.append(element("personFlow", walk, id=f"walkers{len(flows)}", **timing))
    return flows


def _random_buses(cars: Counter[Route], random: Random) -> list[etree._Element]:
    """Trips without a line or stops, as randomTrips.py gives them."""
    departures = sorted(random.randrange(END - 60) for _ in range(random.randint(35, 65)))
    routes = random.choices(list(cars), k=len(departures))
    return [
        element("trip", id=f"bus{number}", type="bus", depart=depart, from_=route[0].getID(), to=route[-1].getID())
        for number, (depart, route) in enumerate(zip(departures, routes, strict=True))
    ]


def _line_routes(drawn: Recipe, net: Net, cars: Counter[Route], random: Random) -> list[Route]:
    """Each route runs both ways. One follows a main street, and the others go where some cars do."""
    longest = sorted(cars, key=streets.signals_on, reverse=True)[: len(cars) // 3]
    if drawn.lattice:
        main = random.choice([edge for edge in streets.entries(net) if streets.runs_east_west(edge)])
        others = random.choice([0, 0, 1]) if drawn.lattice.rows == 1 else random.randint(1, 2)
        routes = [streets.drive(main, random), *random.sample(longest, others)]
    else:
        routes = random.sample(longest, random.randint(2, 3))
    return [way for route in routes for way in (route, streets.way_back(net, route)) if way]


def _lines(routes: list[Route], random: Random) -> tuple[list[etree._Element], list[etree._Element]]:
    """The flows of 56 to 90 buses an hour in all, and their stops, which lie on about every second street."""
    regular, in_bays = random.random() < 0.6, random.random() < 0.3
    volume = random.uniform(56, 90) / len(routes)
    stops, dwells = {}, {}
    for edge in dict.fromkeys(edge for route in routes for edge in route[1:-1]):
        if edge.getLength() > 90 and random.random() < 0.55:
            kerb = next(lane for lane in edge.getLanes() if lane.allows("bus"))
            end = round(random.uniform(55, edge.getLength() - 25))
            stops[edge] = element("busStop", id=f"stop{len(stops)}", lane=kerb.getID(), startPos=end - 30, endPos=end)
            dwells[edge] = f"normc({random.randint(10, 25)},{random.randint(2, 6)},0,100)"
    flows = []
    for number, route in enumerate(routes, 1):
        period = round(3600 / volume * random.uniform(0.9, 1.1)) if regular else poisson(volume)
        flow = _flow(f"line{number}", route, period, type="bus", line=f"line{number}", departSpeed="max")
        for edge in route:
            if edge in stops:
                parking = "true" if in_bays else None
                flow.append(element("stop", busStop=stops[edge].get("id"), duration=dwells[edge], parking=parking))
        flows.append(flow)
    return flows, list(stops.values())


def main() -> None:
    parser = argparse.ArgumentParser(description="Write the scenario of a seed, and print its kind and its .sumocfg.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("seed", type=int)
    args = parser.parse_args()
    print(describe(args.seed), write(args.folder, args.seed), sep="\n")


if __name__ == "__main__":
    main()
