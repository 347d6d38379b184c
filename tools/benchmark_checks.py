"""What asking SUMO adds to a plan, against two seconds plus a third of a plain run. Prints a Markdown table.

    python -m tools.benchmark_checks [SCENARIO.sumocfg ...] [--grid N] [--time-limit S]

Times are processor seconds of this process and of SUMO's, so runs that go side by side count in full.
Each scenario is copied first, since plain `sumo` writes beside it.
"""

import argparse
import os
import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest.mock import patch

from sumo_busband.planning.pipeline import make_plan
from sumo_busband.scenario import reader
from sumo_busband.scenario.bus_run import BusRun
from sumo_busband.scenario.controllers import Controllers
from sumo_busband.sumo import binaries
from tools.scenarios import grid
from tools.tables import markdown

READING = (
    ("packing", reader, "pack_streets"),
    ("survey of signals", Controllers, "signals"),
    ("buses alone", BusRun, "__init__"),
    ("buses alone", BusRun, "run"),
)
CHECK = "check of lights"
PARTS = (*dict.fromkeys(part for part, *_ in READING), CHECK)


def clock() -> float:
    return sum(os.times()[:4])


@contextmanager
def metered(costs: Counter[str]) -> Iterator[None]:
    """Books the time within each step of `READING` to its part."""

    def timed(part: str, step: Callable) -> Callable:
        def run(*arguments: object, **keywords: object) -> object:
            start, result = clock(), step(*arguments, **keywords)
            costs[part] += clock() - start
            return result

        return run

    with ExitStack() as stack:
        for part, owner, name in READING:
            stack.enter_context(patch.object(owner, name, timed(part, getattr(owner, name))))
        yield


def measure(config: Path, time_limit: float) -> list[str]:
    costs: Counter[str] = Counter()
    with metered(costs):
        scenario = reader.read_scenario(config)
    stages: list[tuple[str, float]] = []
    make_plan(scenario, time_limit=time_limit, progress=lambda stage, *_: stages.append((stage, clock())))
    ends = [*(time for _, time in stages[1:]), clock()]
    costs[CHECK] = sum(end - start for (stage, start), end in zip(stages, ends, strict=True) if "lights" in stage)
    start, done = clock(), binaries.run("sumo", ["-c", config.name, "--no-warnings", "--no-step-log"], config.parent)
    done.check_returncode()
    plain, added = clock() - start, sum(costs.values())
    return [f"{seconds:.1f}" for seconds in (*(costs[part] for part in PARTS), added, 2 + plain / 3, plain)]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure what the runs of SUMO add to reading and planning.")
    parser.add_argument("configs", nargs="*", type=Path, metavar="SCENARIO")
    parser.add_argument("--grid", type=int, metavar="N", help="also a generated grid of N by N signals")
    parser.add_argument("--time-limit", type=float, default=10, metavar="S", help="of the search, which is not counted")
    args, rows = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as scratch:
        for number, config in enumerate(args.configs):
            copy = shutil.copytree(config.parent, Path(scratch, str(number)), copy_function=shutil.copyfile)
            copy.chmod(0o700)
            rows.append([config.resolve().parent.name, *measure(copy / config.name, args.time_limit)])
        if size := args.grid:
            rows.append([f"{size} by {size} grid", *measure(grid(Path(scratch, "grid"), size), args.time_limit)])
    print(markdown(["scenario", *PARTS, "added in all", "allowed", "plain `sumo`"], rows))


if __name__ == "__main__":
    main()
