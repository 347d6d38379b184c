"""Cars, buses and stops on generated streets, and the SUMO files that hold them. Volumes are vehicles an hour."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random

from lxml import etree

from tools.streets import Streets, element, write_xml

BERTH = 15.0
"""Metres of kerb for one bus."""
MOVING_START = {"departLane": "best", "departSpeed": "max"}


@dataclass(frozen=True)
class BusStop:
    """A stop on the way from node `start` to `end`. Buses halt `distance` metres into that edge."""

    start: str
    end: str
    distance: float
    dwell: float
    dwell_sd: float = 0
    berths: int = 2

    @property
    def id(self) -> str:
        return f"stop_{self.start}_{self.end}"

    @property
    def duration(self) -> float | str:
        """Cut off at zero, since a negative draw ends SUMO's run."""
        return f"normc({self.dwell:g},{self.dwell_sd:g},0,1000)" if self.dwell_sd else self.dwell


@dataclass(frozen=True)
class BusLine:
    """Buses along `nodes` that call at every stop on their way, at random headways unless `regular`."""

    id: str
    nodes: Sequence[str]
    volume: float
    regular: bool = False


def write_stops(path: Path, stops: Iterable[BusStop]) -> Path:
    places = (
        element(
            "busStop",
            id=stop.id,
            lane=f"{stop.start}_{stop.end}_0",
            startPos=stop.distance - BERTH * stop.berths,
            endPos=stop.distance,
        )
        for stop in stops
    )
    return write_xml(path, "additional", places)


def write_buses(path: Path, streets: Streets, lines: Iterable[BusLine], stops: Iterable[BusStop], end: float) -> Path:
    """One flow for each line, named as the line is."""
    on_way = {(stop.start, stop.end): stop for stop in stops}
    flows = [element("vType", id="bus", vClass="bus")]
    for line in (line for line in lines if line.volume):
        route = element("route", edges=streets.route(line.nodes))
        served = (on_way[way] for way in pairwise(line.nodes) if way in on_way)
        calls = (element("stop", busStop=stop.id, duration=stop.duration) for stop in served)
        timing = {"begin": 0, "end": end, "period": 3600 / line.volume if line.regular else poisson(line.volume)}
        flows.append(element("flow", route, *calls, id=line.id, type="bus", line=line.id, **timing, departSpeed="max"))
    return write_xml(path, "routes", flows)


def write_config(path: Path, net: Path, routes: Sequence[Path], stops: Path, end: float) -> Path:
    """A configuration for files that lie beside it."""
    inputs = element(
        "input",
        element("net-file", value=net.name),
        element("route-files", value=",".join(file.name for file in routes)),
        element("additional-files", value=stops.name),
    )
    period = element("time", element("begin", value=0), element("end", value=end))
    return write_xml(path, "configuration", [inputs, period])


def write_scenario(
    folder: Path,
    name: str,
    streets: Streets,
    lines: Iterable[BusLine],
    stops: Sequence[BusStop],
    cars: Sequence[etree._Element],
    end: float,
) -> Path:
    """Write NAME.net.xml, stops.add.xml, buses.rou.xml, cars.rou.xml (if there are cars) and NAME.sumocfg."""
    folder.mkdir(parents=True, exist_ok=True)
    routes = [write_buses(folder / "buses.rou.xml", streets, lines, stops, end)]
    if cars:
        routes.append(write_xml(folder / "cars.rou.xml", "routes", cars))
    net = streets.write(folder / f"{name}.net.xml")
    return write_config(folder / f"{name}.sumocfg", net, routes, write_stops(folder / "stops.add.xml", stops), end)


def poisson(volume: float) -> str:
    """The `period` of a flow whose vehicles come at random."""
    return f"exp({volume / 3600:.8f})"


def turning_flows(
    streets: Streets,
    inputs: Mapping[str, float],
    shares: Mapping[tuple[str, str], Mapping[str, float]],
    end: float,
    unit: float,
    regular: bool = False,
) -> list[etree._Element]:
    """Flows that enter at the nodes of `inputs` and split by the `shares` (r, s, l) of each approach.

    Every flow is a multiple of `unit` cars an hour, so that their number grows only as the demand does.
    Its cars come at random, or if `regular` at even headways from a random start.
    """
    rounding = Random(0)
    flows = []
    waiting = [([node, *streets.neighbours[node]], round(volume / unit)) for node, volume in inputs.items()]
    for nodes, units in waiting:
        exits = streets.exits(*nodes[-2:])
        if exits:
            parts = _apportion(units, [shares[nodes[-2], nodes[-1]][turn] for turn in exits], rounding)
            waiting += [([*nodes, node], part) for node, part in zip(exits.values(), parts, strict=True) if part]
        else:
            route = element("route", edges=streets.route(nodes))
            headway = round(3600 / (units * unit), 2)
            begin, period = (int(rounding.uniform(0, headway)), headway) if regular else (0, poisson(units * unit))
            timing = {"begin": begin, "end": end, "period": period}
            flows.append(element("flow", route, id=f"car{len(flows)}", **timing, **MOVING_START))
    return sorted(flows, key=lambda flow: float(flow.attrib["begin"]))


def _apportion(units: int, weights: Sequence[float], rounding: Random) -> Iterator[int]:
    """Whole numbers that add up to `units`, each less than 1 from its share and equal to it on average."""
    start = rounding.random()
    marks = [int(start + units * sum(weights[:count]) / sum(weights)) for count in range(len(weights) + 1)]
    return (after - before for before, after in pairwise(marks))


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
