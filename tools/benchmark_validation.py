"""What a validated run costs, and whether every way of running gives the same answer. Prints a Markdown table.

    python -m tools.benchmark_validation [SCENARIO.sumocfg ...] [--seeds N] [--rounds N]

Without a scenario it takes the five-signal corridor with 1,300 cars and 60 buses an hour each way.
Ratios are of wall-clock time, which needs two idle cores. Those in brackets are of processor time.
"""

import argparse
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sumo_busband.evaluation import Evaluation
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.simulation.bench import DRAIN
from sumo_busband.simulation.validate import validate
from sumo_busband.sumo import binaries
from tools.local_cluster import local_cluster
from tools.scenarios import random_corridor
from tools.tables import markdown

HEADER = ["scenario", "plain `sumo`, a run", "TraCI", "libsumo", "two jobs against one", "all results identical"]


def plain_sumo(config: Path, end: float | None, seeds: Sequence[int]) -> None:
    """The same simulated time as a validated run, with no output but those that the scenario names."""
    for seed in seeds:
        command = [binaries.binary("sumo"), "-c", config, "--seed", str(seed), "--no-warnings", "--no-step-log"]
        command += [] if end is None else ["--end", str(end + DRAIN)]
        subprocess.run(command, env=binaries.environment(), check=True, capture_output=True)


class Cost(NamedTuple):
    wall: float
    processor: float

    @classmethod
    def so_far(cls) -> "Cost":
        return cls(time.perf_counter(), sum(os.times()[:4]))

    def against(self, other: "Cost") -> str:
        return f"{self.wall / other.wall:.2f} ({self.processor / (other.processor or float('nan')):.2f})"


def fastest(ways: dict[str, Callable[[], object]], rounds: int) -> tuple[dict[str, Cost], dict[str, object]]:
    """Each way's cost in its best round, and its result. The ways take turns, so that a busy spell hits them alike."""
    costs, results = {}, {}
    for _ in range(rounds):
        for name, way in ways.items():
            start = Cost.so_far()
            results[name] = way()
            cost = Cost(*(after - before for before, after in zip(start, Cost.so_far(), strict=True)))
            costs[name] = min(costs.get(name, cost), cost)
    return costs, results


def on_cluster(scenario: Scenario, seeds: Sequence[int], folder: Path) -> Evaluation:
    with local_cluster(folder) as cluster:
        return validate(scenario, seeds=seeds, scheduler=cluster.address)


def benchmark(name: str, config: Path, seeds: Sequence[int], rounds: int, folder: Path) -> list[str]:
    scenario = read_scenario(config)
    run = partial(validate, scenario, seeds=seeds)
    ways = {
        "plain": partial(plain_sumo, config, scenario.end, seeds),
        "traci": partial(run, jobs=1, engine="traci"),
        "libsumo": partial(run, jobs=1, engine="libsumo"),
        "two": partial(run, jobs=2, engine="libsumo"),
    }
    costs, results = fastest(ways, rounds)
    identical = results["traci"] == results["libsumo"] == results["two"] == on_cluster(scenario, seeds, folder)
    plain = costs["plain"]
    return [
        name,
        f"{plain.wall / len(seeds):.1f} s ({plain.processor / len(seeds):.1f} s)",
        costs["traci"].against(plain),
        costs["libsumo"].against(plain),
        f"{costs['libsumo'].wall / costs['two'].wall:.2f}",
        "yes" if identical else "NO",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("configs", nargs="*", type=Path, help="each with all its files in its own folder")
    parser.add_argument("--seeds", type=int, default=4, help="runs in one validation")
    parser.add_argument("--rounds", type=int, default=1, help="repeats, of which the fastest counts")
    args = parser.parse_args()
    rows = []
    for config in args.configs or [None]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            if config is None:
                name, copy = "five-signal corridor", random_corridor(folder / "scenario")
            else:  # plain sumo writes beside the scenario
                name, copy = config.resolve().parent.name, folder / "scenario" / config.name
                shutil.copytree(config.parent, copy.parent, copy_function=shutil.copyfile)
                copy.parent.chmod(0o700)
            rows.append(benchmark(name, copy, range(1, args.seeds + 1), args.rounds, folder))
    print(markdown(HEADER, rows))


if __name__ == "__main__":
    main()
