"""Do buses released inside a reported band really pass, and could the band be wider? Asks plain SUMO.

    python -m tools.check_bands [--corridors N]

The corridors have constant dwell and no cars. The product is seen only through its command line and its JSON.
"""

import argparse
import contextlib
import io
import json
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from lxml import etree

from sumo_busband.builder.elements import element, write_xml
from sumo_busband.cli.main import main as command_line
from tools.scenarios import Corridor, draw_corridor
from tools.streets import run_sumo
from tools.tables import markdown

BUSES = 30
"""For each line, one a cycle."""
CYCLES = (90, 120, 150)


@dataclass(frozen=True)
class Outcome:
    """`widest` is the widest band, equal in both directions, that the measured travel times allow."""

    band: float
    widest: float
    passed: int
    released: int


def empty_corridor(seed: int, signals: int = 6) -> Corridor:
    return draw_corridor(signals, seed, cycle=CYCLES[seed % len(CYCLES)], cars=0, buses=12, dwell=20, dwell_sd=0)


def check(corridor: Corridor, model: str, folder: Path) -> Outcome:
    """Plan the corridor, then release buses evenly over the narrowest width of each band, about its centre."""
    config, plan, results = corridor.write(folder), folder / "plan.add.xml", folder / "plan.json"
    with contextlib.redirect_stdout(io.StringIO()):
        if command_line([str(config), "--model", model, "-o", str(plan), "--json", str(results)]):
            raise RuntimeError(f"{config} could not be planned")
    times = _measure_times(corridor, folder)
    departures, widths = {}, []
    for line in json.loads(results.read_bytes())["lines"]:
        first, width = line["passages"][0], min(passage["band_width"] for passage in line["passages"])
        opens = first["band_start"] + (first["band_width"] - width) / 2 - times[line["id"]][first["signal"]]
        departures[line["id"]] = [
            round(opens + width * (n + 0.5) / BUSES) + (n + 1) * corridor.cycle for n in range(BUSES)
        ]
        widths.append(width)
    _drive(corridor, folder, departures, plan)
    released = sum(1 for _ in etree.parse(folder / "trips.xml").iter("tripinfo"))
    return Outcome(min(widths), widest_band(corridor, times), released - len(_halted(corridor, folder)), released)


def _halted(corridor: Corridor, folder: Path) -> set[str]:
    """The buses that stood anywhere but at a stop. SUMO's own count also has those that creep up to their stop."""
    stops = {stop.lane: stop.distance for stop in corridor.bus_stops()}
    return {
        bus.get("id")
        for bus in etree.parse(folder / "positions.xml").iterfind(".//vehicle")
        if float(bus.get("speed")) <= 0.1 and abs(float(bus.get("pos")) - stops.get(bus.get("lane"), -9)) > 1
    }


def widest_band(corridor: Corridor, times: Mapping[str, Mapping[str, float]]) -> float:
    """By trying every lag between the two bands. Each green must then hold both, and its offset is free."""
    cycle = corridor.cycle

    def width(lag: float) -> float:
        apart = ((lag + times["east"][name] - times["west"][name]) % cycle for name in corridor.signals)
        return min(
            junction.green - min(gap, cycle - gap) for junction, gap in zip(corridor.junctions, apart, strict=True)
        )

    return max(width(tenths / 10) for tenths in range(round(10 * cycle)))


def _measure_times(corridor: Corridor, folder: Path) -> dict[str, dict[str, float]]:
    """Each line's mean time from departure to each stop line, with every signal green."""
    streets = corridor.streets()
    probes = [
        element("tlLogic", next(program.iter("phase")), id=program.get("id"), type="static", programID="green")
        for program in etree.parse(folder / "corridor.net.xml").findall("tlLogic")
    ]
    for line in corridor.bus_lines():
        for way in pairwise(line.nodes[:-1]):
            lanes = (f"{streets.edges[way][-1]}_{index}" for index in range(corridor.lanes))
            probes += [
                element("instantInductionLoop", id=f"{way[1]}@{lane}", lane=lane, pos=-0.1, file="crossings.xml")
                for lane in lanes
            ]
    departures = dict.fromkeys(("east", "west"), range(0, 100 * BUSES, 100))
    _drive(corridor, folder, departures, write_xml(folder / "probes.add.xml", "additional", probes))
    seen: dict[str, dict[str, list[float]]] = {line: defaultdict(list) for line in departures}
    for event in etree.parse(folder / "crossings.xml").iterfind("instantOut[@state='enter']"):
        line, depart = event.get("vehID").split("@")
        seen[line][event.get("id").partition("@")[0]].append(float(event.get("time")) - float(depart))
    return {line: {name: statistics.fmean(each) for name, each in at.items()} for line, at in seen.items()}


def _drive(corridor: Corridor, folder: Path, departures: Mapping[str, Iterable[float]], programs: Path) -> None:
    """Run the corridor's own buses, but at these times, under the given programs."""
    routes = etree.parse(folder / "buses.rou.xml")
    buses = list(routes.findall("vType"))
    for depart, line in sorted((time, line) for line, times in departures.items() for time in times):
        parts = (element(part.tag, **part.attrib) for part in routes.find(f"flow[@id='{line}']"))
        buses.append(element("vehicle", *parts, id=f"{line}@{depart}", type="bus", depart=depart, departSpeed="max"))
    write_xml(folder / "released.rou.xml", "routes", buses)
    files = ["-n", "corridor.net.xml", "-r", "released.rou.xml", "-a", f"stops.add.xml,{programs.name}"]
    outputs = ["--tripinfo-output", "trips.xml", "--fcd-output", "positions.xml"]
    run_sumo("sumo", *files, *outputs, "--fcd-output.attributes", "speed,pos,lane", cwd=folder)


def _row(model: str, outcomes: Sequence[Outcome]) -> list[str]:
    passed, released = (sum(getattr(outcome, name) for outcome in outcomes) for name in ("passed", "released"))
    worst = min(outcome.passed / outcome.released for outcome in outcomes)
    errors = [outcome.band - outcome.widest for outcome in outcomes]
    against = f"{min(errors):+.1f} to {max(errors):+.1f} s" if model == "m1" else "not its objective"
    return [model, f"{passed} of {released} ({passed / released:.1%})", f"{worst:.1%}", against]


def main() -> None:
    parser = argparse.ArgumentParser(description="Check reported bands in plain SUMO.")
    parser.add_argument("--corridors", type=int, default=20, help="random six-signal corridors (default: 20)")
    corridors = [empty_corridor(seed) for seed in range(1, parser.parse_args().corridors + 1)]
    with tempfile.TemporaryDirectory() as scratch:
        rows = [
            _row(model, [check(corridor, model, Path(scratch)) for corridor in corridors]) for model in ("m1", "m2")
        ]
    print(markdown(["model", "buses with no halt", "worst corridor", "band less the widest possible"], rows))


if __name__ == "__main__":
    main()
