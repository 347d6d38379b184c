"""What a validated run costs, and whether every way of running gives the same answer. Prints a Markdown table.

    python -m tools.benchmark_validation [SCENARIO.sumocfg ...] [--seeds N] [--rounds N]

Without a scenario it takes the five-signal corridor with 1,300 cars and 60 buses an hour each way.
"""

import argparse
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from sumo_busband.files.scenario import Scenario, read_scenario

from sumo_busband.evaluation import Evaluation
from sumo_busband.files import binaries
from sumo_busband.simulation.bench import DRAIN
from sumo_busband.simulation.validate import validate
from tools.local_cluster import local_cluster
from tools.scenarios import random_corridor

HEADER = ["scenario", "plain `sumo`, a run", "TraCI", "libsumo", "two jobs against one", "all results identical"]


def plain_sumo(config: Path, end: float | None, seeds: Sequence[int]) -> None:
    """The same simulated time as a validated run, with no output but those that the scenario names."""
    for seed in seeds:
        command = [binaries.binary("sumo"), "-c", config, "--seed", str(seed), "--no-warnings", "--no-step-log"]
        command += [] if end is None else ["--end", str(end + DRAIN)]
        subprocess.run(command, env=binaries.environment(), check=True, capture_output=True)


def fastest(ways: dict[str, Callable[[], object]], rounds: int) -> tuple[dict[str, float], dict[str, object]]:
    """Each way's best wall-clock time and its result. The ways take turns, so that a busy spell hits them alike."""
    seconds, results = dict.fromkeys(ways, float("inf")), {}
    for _ in range(rounds):
        for name, way in ways.items():
            start = time.perf_counter()
            results[name] = way()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
    return seconds, results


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
    seconds, results = fastest(ways, rounds)
    identical = results["traci"] == results["libsumo"] == results["two"] == on_cluster(scenario, seeds, folder)
    ratios = (
        seconds["traci"] / seconds["plain"],
        seconds["libsumo"] / seconds["plain"],
        seconds["libsumo"] / seconds["two"],
    )
    return [name, f"{seconds['plain'] / len(seeds):.1f} s", *(f"{r:.2f}" for r in ratios), "yes" if identical else "NO"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("configs", nargs="*", type=Path, help="each with all its files in its own folder")
    parser.add_argument("--seeds", type=int, default=10, help="runs in one validation")
    parser.add_argument("--rounds", type=int, default=1, help="repeats, of which the fastest counts")
    args = parser.parse_args()
    for row in (HEADER, ["---"] * len(HEADER)):
        print(f"| {' | '.join(row)} |")
    for config in args.configs or [None]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            if config is None:
                name, copy = "five-signal corridor", random_corridor(folder / "scenario")
            else:  # plain sumo writes beside the scenario
                name, copy = config.resolve().parent.name, folder / "scenario" / config.name
                shutil.copytree(config.parent, copy.parent, copy_function=shutil.copyfile)
                copy.parent.chmod(0o700)
            print(f"| {' | '.join(benchmark(name, copy, range(1, args.seeds + 1), args.rounds, folder))} |", flush=True)


if __name__ == "__main__":
    main()
