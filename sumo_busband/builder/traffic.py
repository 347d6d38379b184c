"""Cars, buses and stops on generated streets, and the SUMO files that hold them. Volumes are vehicles an hour."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random

from sumo_busband.builder.elements import element, write_xml
from sumo_busband.builder.streets import Streets
from sumo_busband.runtime.files.output import together
from sumo_busband.sumo.xml import Element

BERTH = 15.0
"""Metres of kerb for one bus."""
MOVING_START = {"departLane": "best", "departSpeed": "max"}


@dataclass(frozen=True)
class BusStop:
    """A stop on the way from node `start` to `end`. Buses halt `distance` metres into that edge.

    `in_pocket` puts it on the last part of a way that ends in a pocket. In a `bay` buses stand clear of the traffic.
    """

    start: str
    end: str
    distance: float
    dwell: float
    dwell_sd: float = 0
    berths: int = 2
    bay: bool = False
    in_pocket: bool = False
    own_id: str = ""
    name: str = ""

    @property
    def id(self) -> str:
        return self.own_id or f"stop_{self.start}_{self.end}"

    @property
    def lane(self) -> str:
        return f"{self.start}_{self.end}{'.pocket' * self.in_pocket}_0"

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
            lane=stop.lane,
            startPos=stop.distance - BERTH * stop.berths,
            endPos=stop.distance,
            name=stop.name or None,
        )
        for stop in stops
    )
    return write_xml(path, "additional", places)


def write_buses(path: Path, streets: Streets, lines: Iterable[BusLine], stops: Iterable[BusStop], end: float) -> Path:
    """One flow for each line, named as the line is."""
    on_way = defaultdict(list)
    for stop in sorted(stops, key=lambda stop: (stop.in_pocket, stop.distance)):
        on_way[stop.start, stop.end].append(stop)
    flows = [element("vType", id="bus", vClass="bus")]
    for line in (line for line in lines if line.volume):
        route = element("route", edges=streets.route(line.nodes))
        served = (stop for way in pairwise(line.nodes) for stop in on_way[way])
        calls = (element("stop", busStop=s.id, duration=s.duration, parking="true" if s.bay else None) for s in served)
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
    cars: Sequence[Element],
    end: float,
) -> Path:
    """Write all of `scenario_files` or none, but no file of cars if there are none. Returns the configuration."""
    config, net, stops_file, *routes = scenario_files(folder, name)
    folder.mkdir(parents=True, exist_ok=True)
    with together():
        write_buses(routes[0], streets, lines, stops, end)
        if cars:
            write_xml(routes[1], "routes", cars)
        return write_config(config, streets.write(net), routes[: 1 + bool(cars)], write_stops(stops_file, stops), end)


def scenario_files(folder: Path, name: str) -> list[Path]:
    files = f"{name}.sumocfg", f"{name}.net.xml", "stops.add.xml", "buses.rou.xml", "cars.rou.xml"
    return [folder / file for file in files]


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
) -> list[Element]:
    """Flows that enter at the nodes of `inputs` and split by the `shares` (r, s, l) of each approach.

    Every flow is a multiple of `unit` cars an hour, so that their number grows only as the demand does.
    Its cars come at random, or if `regular` at even headways from a random start.
    """
    rounding = Random(0)
    flows: list[Element] = []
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
    """Whole numbers that add up to `units`, each less than 1 from its share and equal to it on average.

    Where no weight is above zero, as at the end of a side street whose cars were to go straight on, all are equal.
    """
    start, weights = rounding.random(), weights if any(weights) else [1.0] * len(weights)
    marks = [int(start + units * sum(weights[:count]) / sum(weights)) for count in range(len(weights) + 1)]
    return (after - before for before, after in pairwise(marks))
