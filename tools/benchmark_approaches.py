"""Predicted v/c and level of service against SUMO. Prints the Markdown table of docs/report.md.

    python -m tools.benchmark_approaches [SCENARIO.sumocfg ...] [--seeds N] [-v]

A generated corridor is always among the scenarios. Each approach's capacity is measured in plain SUMO by flooding it:
its own vehicles come several times over, with their turning shares, while the signal's other approaches keep their
traffic and all other signals show green. Delay and queues are those of `validate`.
"""

import argparse
import math
import tempfile
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from lxml import etree

from sumo_busband import Network, Scenario, read_scenario, validate
from sumo_busband.builder.elements import element, write_xml
from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.model import predict
from sumo_busband.simulation.approaches import mean_approaches
from tools.scenarios import random_corridor
from tools.streets import run_sumo
from tools.tables import markdown

FIRST_SEED = 101
FILLING, FLOODING = 300, 1200
"""The seconds at which the counting of a flooded approach begins and ends."""
FLOOD = 0.65
"""Vehicles sent for each second of green on each lane, which is more than any lane can take."""
SHORTEST_RUN_UP, RUN_UP = 100.0, 300.0
GOLDEN = (math.sqrt(5) - 1) / 2
MAIN_SHARE = 0.15
"""A movement with less of its approach's flow is too thin to count on its own."""


class Driven(NamedTuple):
    type: str
    edges: tuple[str, ...]


def driven_routes(scenario: Scenario, folder: Path) -> list[Driven]:
    output = folder / "driven.xml"
    options = "--vehroute-output", output, "--vehroute-output.last-route", "--vehroute-output.write-unfinished"
    run_sumo("sumo", "-c", scenario.config, "--seed", FIRST_SEED, "--end", scenario.network.end + 900, *options)
    return [
        Driven(vehicle.get("type", "DEFAULT_VEHTYPE").partition("@")[0], tuple(vehicle[0].get("edges").split()))
        for vehicle in etree.parse(output).iter("vehicle")
    ]


def through(network: Network, routes: Sequence[Driven], edge: str) -> list[Driven]:
    """The routes that cross this edge's stop line, cut to the edge beyond it and to the run-up that most of them take.

    One run-up for all keeps their turning shares in a queue. It starts at the signal before, unless that is close.
    """
    signalled = {movement.from_edge for movement in network.movements.values()}
    own = [(kind, edges, edges.index(edge)) for kind, edges in routes if edge in edges[:-1]]
    run_ups: Counter[tuple[str, ...]] = Counter()
    for _, edges, last in own:
        first = last
        while first and sum(network.edges[name].length for name in edges[first : last + 1]) < (
            SHORTEST_RUN_UP if edges[first - 1] in signalled else RUN_UP
        ):
            first -= 1
        run_ups[edges[first : last + 1]] += 1
    return [Driven(kind, (*run_ups.most_common(1)[0][0], edges[last + 1])) for kind, edges, last in own]


def drawn(usual: Sequence[Driven], count: int, random: Random) -> list[tuple[float, Driven]]:
    """Departures at random times, with the turns dealt out evenly so that any stretch of them has the usual shares."""
    by_turn = sorted(usual, key=lambda route: route.edges)
    times = sorted(random.uniform(0, FLOODING) for _ in range(count if usual else 0))
    return [(time, by_turn[int(number * GOLDEN % 1 * len(usual))]) for number, time in enumerate(times)]


def flooded_saturation(scenario: Scenario, routes: Sequence[Driven], approach: ApproachMeasures, folder: Path) -> float:
    """Flow over capacity. Of the main movements, the one that the flood multiplies least sets the capacity."""
    network, random = scenario.network, Random(FIRST_SEED)
    signal, period = network.signals[approach.signal], network.end - network.begin
    movements = [movement for movement in network.movements.values() if movement.signal == signal.id]
    own = {c for movement in movements if movement.from_edge == approach.edge for c in movement.connections}
    greens = (signal.greens([c.index for c in own if c.lane == lane]) for lane in {c.lane for c in own})
    flood = FLOOD * sum(green.length for windows in greens for green in windows) / signal.cycle
    vehicles = []
    for edge in sorted({movement.from_edge for movement in movements}):
        usual = through(network, routes, edge)
        count = round(FLOODING * (max(flood, len(usual) / period) if edge == approach.edge else len(usual) / period))
        vehicles += drawn(usual, count, random)
    files = (*scenario.additional_files, *scenario.route_files)
    demand = [kind for path in files for kind in etree.parse(path).iter("vType")]
    start = {"departLane": "best", "departSpeed": "max"}
    for number, (time, (kind, edges)) in enumerate(sorted(vehicles)):
        route = element("route", edges=" ".join(edges))
        demand.append(element("vehicle", route, id=number, type=kind, depart=round(time), **start))
    programs = []
    for other in network.signals.values():
        shown = [(p.duration, p.state if other is signal else "G" * len(p.state)) for p in other.phases]
        phases = (element("phase", duration=duration, state=state) for duration, state in shown)
        programs.append(element("tlLogic", *phases, id=other.id, type="static", programID="flood"))
    run_sumo(
        "sumo",
        *("-n", scenario.net_file, "-r", write_xml(folder / "flood.rou.xml", "routes", demand), "--end", FLOODING + 60),
        *("-a", write_xml(folder / "flood.add.xml", "additional", programs), "--collision.action", "none"),
        *("--vehroute-output", folder / "flood.xml", "--vehroute-output.exit-times", "--seed", FIRST_SEED),
    )
    served: Counter[str] = Counter()
    for route in etree.parse(folder / "flood.xml").iter("route"):
        for turn, time in zip(pairwise(route.get("edges").split()), route.get("exitTimes").split(), strict=False):
            served[turn[1]] += turn[0] == approach.edge and FILLING <= float(time) < FLOODING
    flows = Counter(route.edges[-1] for route in through(network, routes, approach.edge))
    main = [name for name, flow in flows.items() if flow >= MAIN_SHARE * flows.total()]
    return max(flows[name] / period * (FLOODING - FILLING) / max(served[name], 1) for name in main)


def row(config: Path, seeds: int, folder: Path, verbose: bool) -> list[str]:
    scenario = read_scenario(config)
    routes, predicted = driven_routes(scenario, folder), {a.edge: a for a in predict(scenario.network).approaches}
    runs = (validate(scenario, seeds=[FIRST_SEED + number], jobs=1) for number in range(seeds))
    simulated = mean_approaches([run.rows[0].approaches for run in runs])
    found = [(predicted[a.edge], a, flooded_saturation(scenario, routes, a, folder)) for a in simulated]
    for guess, seen, flooded in found if verbose else ():
        figures = (
            f"v/c {a.saturation:.2f}, {a.delay:3.0f} s, {a.level_of_service}, {a.queue:3.0f} m" for a in (guess, seen)
        )
        print(f"{seen.edge:20} flooded v/c {flooded:.2f}; predicted {next(figures)}; simulated {next(figures)}")
    counts = (
        sum(abs(guess.saturation - flooded) <= 0.1 for guess, _, flooded in found),
        sum(abs(guess.saturation - seen.saturation) <= 0.1 for guess, seen, _ in found),
        sum(abs(ord(guess.level_of_service) - ord(seen.level_of_service)) <= 1 for guess, seen, _ in found),
    )
    queue = median(abs(guess.queue - seen.queue) for guess, seen, _ in found)
    return [config.stem, *(f"{count} of {len(found)}" for count in counts), f"{queue:.0f} m"]


def main() -> None:
    parser = argparse.ArgumentParser(description="Predicted v/c and level of service against SUMO.")
    parser.add_argument("configs", nargs="*", type=Path, metavar="SCENARIO")
    parser.add_argument("--seeds", type=int, default=5, metavar="N")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every approach")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        configs = [*args.configs, random_corridor(folder / "corridor", 4)]
        rows = [row(config, args.seeds, folder, args.verbose) for config in configs]
    agreement = ["v/c within 0.1 of the flooded", "of `validate`'s", "level of service within one grade"]
    print(markdown(["scenario", *agreement, "a queue's median error"], rows))


if __name__ == "__main__":
    main()
