"""Cars, buses and stops on generated streets, and the SUMO files that hold them. Volumes are vehicles an hour."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

from sumo_busband.builder.elements import element, write_xml
from sumo_busband.builder.streets import KERB_LANE, Streets
from sumo_busband.runtime.files.output import together
from sumo_busband.sumo.xml import Element

HOUR = 3600
BERTH = 15.0
"""Metres of kerb for one bus."""
LONGEST_DWELL = 1000
"""Seconds at which a random dwell is cut off. SUMO asks for such a bound, and no real dwell comes near it."""
MOVING_START = {"departLane": "best", "departSpeed": "max"}
"""Cars enter as if they came from further up the street."""
SEED = 0
"""Of the rounding of flows and their first departures, so that the same numbers always give the same files."""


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
        edge = f"{self.start}_{self.end}.pocket" if self.in_pocket else f"{self.start}_{self.end}"
        return f"{edge}_{KERB_LANE}"

    @property
    def length(self) -> float:
        return BERTH * self.berths

    def overlaps(self, other: "BusStop") -> bool:
        return self.lane == other.lane and -other.length < self.distance - other.distance < self.length

    @property
    def duration(self) -> float | str:
        """The dwell as SUMO takes it. A random one is cut off at zero, since a negative draw ends SUMO's run."""
        if not self.dwell_sd:
            return self.dwell
        return f"normc({self.dwell:g},{self.dwell_sd:g},0,{LONGEST_DWELL})"


@dataclass(frozen=True)
class BusLine:
    """Buses along `nodes` that call at every stop on their way, at random headways unless `regular`."""

    id: str
    nodes: Sequence[str]
    volume: float
    regular: bool = False


class ScenarioFiles(NamedTuple):
    config: Path
    net: Path
    stops: Path
    buses: Path
    cars: Path


def scenario_files(folder: Path, name: str) -> ScenarioFiles:
    return ScenarioFiles(
        config=folder / f"{name}.sumocfg",
        net=folder / f"{name}.net.xml",
        stops=folder / "stops.add.xml",
        buses=folder / "buses.rou.xml",
        cars=folder / "cars.rou.xml",
    )


def write_stops(path: Path, stops: Iterable[BusStop]) -> Path:
    places = (
        element(
            "busStop",
            id=stop.id,
            lane=stop.lane,
            startPos=stop.distance - stop.length,
            endPos=stop.distance,
            name=stop.name or None,
        )
        for stop in stops
    )
    return write_xml(path, "additional", places)


def write_buses(path: Path, streets: Streets, lines: Iterable[BusLine], stops: Iterable[BusStop], end: float) -> Path:
    """One flow for each line, named as the line is."""
    stops_by_way = defaultdict(list)
    for stop in sorted(stops, key=lambda stop: (stop.in_pocket, stop.distance)):
        stops_by_way[stop.start, stop.end].append(stop)
    elements = [element("vType", id="bus", vClass="bus")]
    for line in lines:
        if line.volume:
            served = [stop for way in pairwise(line.nodes) for stop in stops_by_way[way]]
            elements.append(_bus_flow(line, streets, served, end))
    return write_xml(path, "routes", elements)


def _bus_flow(line: BusLine, streets: Streets, served: Sequence[BusStop], end: float) -> Element:
    route = element("route", edges=streets.route(line.nodes))
    calls = [
        element("stop", busStop=stop.id, duration=stop.duration, parking="true" if stop.bay else None)
        for stop in served
    ]
    period = HOUR / line.volume if line.regular else poisson(line.volume)
    return element(
        "flow", route, *calls, id=line.id, type="bus", line=line.id, begin=0, end=end, period=period, departSpeed="max"
    )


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
    files = scenario_files(folder, name)
    folder.mkdir(parents=True, exist_ok=True)
    with together():
        route_files = [write_buses(files.buses, streets, lines, stops, end)]
        if cars:
            route_files.append(write_xml(files.cars, "routes", cars))
        streets.write(files.net)
        write_stops(files.stops, stops)
        return write_config(files.config, files.net, route_files, files.stops, end)


def poisson(volume: float) -> str:
    """The `period` of a flow whose vehicles come at random."""
    return f"exp({volume / HOUR:.8f})"


def turning_flows(
    streets: Streets,
    inputs: Mapping[str, float],
    shares: Mapping[tuple[str, str], Mapping[str, float]],
    end: float,
    unit: float,
    regular: bool = False,
) -> list[Element]:
    """Flows that enter at the nodes of `inputs` and split by the `shares` of each approach, by direction of turn.

    Every flow is a multiple of `unit` cars an hour, so that their number grows only as the demand does.
    Its cars come at random, or if `regular` at even headways from a random start.
    """
    chance = Random(SEED)
    flows: list[Element] = []
    # Each item is a route so far, as its nodes, with the units of traffic on it.
    waiting = deque(([node, *streets.neighbours[node]], round(volume / unit)) for node, volume in inputs.items())
    while waiting:
        nodes, units = waiting.popleft()
        source, junction = nodes[-2:]
        exits = streets.exits(source, junction)
        if exits:
            weights = [shares[source, junction][direction] for direction in exits]
            for target, part in zip(exits.values(), _apportion(units, weights, chance), strict=True):
                if part:
                    waiting.append(([*nodes, target], part))
        else:
            timing = _timing(units * unit, end, regular, chance)
            route = element("route", edges=streets.route(nodes))
            flows.append(element("flow", route, id=f"car{len(flows)}", **timing, **MOVING_START))
    return sorted(flows, key=lambda flow: float(flow.attrib["begin"]))


def _timing(volume: float, end: float, regular: bool, chance: Random) -> dict[str, object]:
    """The attributes that say when a flow's cars set off."""
    headway = round(HOUR / volume, 2)
    if regular:
        return {"begin": int(chance.uniform(0, headway)), "end": end, "period": headway}
    return {"begin": 0, "end": end, "period": poisson(volume)}


def _apportion(units: int, weights: Sequence[float], chance: Random) -> list[int]:
    """Whole numbers that add up to `units`, each less than 1 from its share and equal to it on average.

    Where no weight is above zero, as at the end of a side street whose cars were to go straight on, all are equal.
    """
    if not any(weights):
        weights = [1.0] * len(weights)
    # The running totals are rounded down after one random shift, which is what makes the parts right on average.
    shift = chance.random()
    totals = [int(shift + units * sum(weights[:count]) / sum(weights)) for count in range(len(weights) + 1)]
    return [after - before for before, after in pairwise(totals)]
