"""What plans buy in SUMO, beside SUMO's own tools. Prints the Markdown table of docs/delay.md.

    python -m tools.benchmark_quality [SCENARIO.sumocfg ...] [--generated] [--nema] [--corridor BUSES] [--columns ...]

Plans and finished runs are kept in the store, so a stopped command goes on from where it was. Empty it after a
change to the product.
"""

import argparse
import json
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean

from lxml import etree

from sumo_busband.errors import SimulationError
from sumo_busband.options import Options
from sumo_busband.priority.strategies import Strategist
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.sumo.plan_file import plan_xml
from tools import peers
from tools.nema import nema_corridor
from tools.scenarios import grid, imported, random_corridor
from tools.tables import markdown

SEEDS = range(101, 111)
OURS = {
    "default": [],
    "retime": ["--retime"],
    "priority": ["--priority"],
    "adaptive": ["--retime", "--priority", "--actuate"],
    "refine": ["--retime", "--refine"],
}
PEERS = {
    "priority-alone": "priority on the existing timings",
    "actuated": "plain `actuated`",
    "coordinator": "tlsCoordinator.py",
    "adaptation": "tlsCycleAdaptation.py, then tlsCoordinator.py",
}
COLUMNS = (*OURS, *PEERS)
LIGHT = {"cycle": 90, "cars": 700, "buses": 20, "dwell": 20, "dwell_sd": 8}
GENERATED = {
    "busy corridor": partial(random_corridor, signals=5, seed=11),
    "light corridor": partial(random_corridor, signals=8, seed=12, **LIGHT),
    "corridor with bus lanes": partial(random_corridor, signals=6, seed=13, bus_lanes=True, **LIGHT),
    "actuated corridor": partial(random_corridor, signals=5, seed=14, actuated=True, **LIGHT),
    "NEMA corridor": partial(nema_corridor, seed=15),
    "3x3 grid": partial(grid, size=3, seed=16),
    "busy 3x3 grid": partial(grid, size=3, seed=17, vehicles=5000),
    "actuated 4x4 grid": partial(grid, size=4, seed=18, actuated=True),
    "small import": partial(imported, streets=30, seed=19),
    "larger import": partial(imported, streets=60, seed=20),
}
NEMA = {f"NEMA corridor {seed}": partial(nema_corridor, seed=seed) for seed in range(1, 6)}

Runs = dict[str, dict[str, float]]


def plan_files(column: str, scenario: Scenario, folder: Path, args: argparse.Namespace) -> list[Path]:
    if column in OURS:
        plan = folder / "plan.add.xml"
        if not plan.exists():
            options = [*OURS[column], *([str(args.refine), "--jobs", str(args.jobs)] if column == "refine" else [])]
            command = [sys.executable, "-m", "sumo_busband", str(scenario.config), "-o", str(plan), *options]
            (folder / "summary.txt").write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
        return [plan]
    if column == "actuated":
        return [peers.actuate(scenario, folder)]
    if column == "priority-alone":
        return [priority_alone(scenario, folder / "plan.add.xml")]
    peers.route(scenario, folder)
    if column == "coordinator":
        return [peers.coordinate(scenario, folder)]
    splits = peers.adapt_cycles(scenario, folder)
    return [splits, peers.coordinate(scenario, folder, splits)]


def priority_alone(scenario: Scenario, path: Path) -> Path:
    network = scenario.network
    strategist = Strategist(network, network, Options(priority=True))
    signals = strategist.signals(next(iter(strategist.choices().values())))
    path.write_bytes(plan_xml(signal for signal in signals if signal != network.signals[signal.id]))
    return path


def simulate(bench: Bench, plan: Sequence[Path], seeds: Sequence[int], folder: Path, jobs: int) -> Runs:
    kept = folder / "runs.json"
    runs: Runs = json.loads(kept.read_text()) if kept.exists() else {}
    candidate = bench.variant_from_files(plan, folder.name)
    with open_executor(jobs) as executor:
        for job, result in executor.run(bench.job(candidate, seed) for seed in seeds if str(seed) not in runs):
            runs[str(job.seed)] = dict(result.measures)
            kept.write_text(json.dumps(runs))
    return {str(seed): runs[str(seed)] for seed in seeds}


def row(name: str, config: Path, args: argparse.Namespace) -> Iterator[str]:
    scenario, seeds = read_scenario(config.resolve()), SEEDS[: args.seeds]
    bench = Bench(scenario)

    def delays(column: str) -> list[float]:
        folder = args.store.resolve() / name / column
        folder.mkdir(parents=True, exist_ok=True)
        runs = simulate(
            bench, plan_files(column, scenario, folder, args) if column in COLUMNS else [], seeds, folder, args.jobs
        )
        return [fmean(run[measure] for run in runs.values()) for measure in ("bus_delay", "car_delay", "person_delay")]

    before = delays("as-is")
    yield from (name, " / ".join(f"{delay:.1f} s" for delay in before))
    for column in args.columns:
        try:
            yield " / ".join(f"{new / old - 1:+.1%}" for old, new in zip(before, delays(column), strict=True))
        except (subprocess.CalledProcessError, SimulationError) as error:
            print(f"{name}, {column}: {getattr(error, 'stderr', None) or error}", file=sys.stderr)
            yield "fails"


def actuated_copy(config: Path, folder: Path) -> Path:
    """The scenario with every adjustable green actuated."""
    copy = shutil.copytree(config.parent, folder, dirs_exist_ok=True, copy_function=shutil.copyfile) / config.name
    folder.chmod(0o755)
    peers.actuate(read_scenario(copy), folder)
    tree = etree.parse(copy)
    listed = tree.find(".//additional-files")
    listed = etree.SubElement(tree.getroot(), "additional-files") if listed is None else listed
    listed.set("value", ",".join(filter(None, (listed.get("value"), peers.ACTUATED))))
    tree.write(copy)
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description="Bus / car / person delay of each plan, against the existing timings.")
    parser.add_argument("configs", nargs="*", type=Path, metavar="SCENARIO")
    parser.add_argument("--generated", action="store_true", help="add ten generated networks of different kinds")
    parser.add_argument("--nema", action="store_true", help="add five corridors of NEMA controllers on equal offsets")
    parser.add_argument(
        "--corridor",
        type=int,
        action="append",
        default=[],
        metavar="BUSES",
        help="add five signals with so many buses an hour",
    )
    parser.add_argument("--actuated", action="store_true", help="work on actuated copies of the scenarios")
    parser.add_argument("--columns", nargs="+", choices=COLUMNS, default=COLUMNS)
    parser.add_argument("--refine", type=float, default=600, metavar="S")
    parser.add_argument("--seeds", type=int, metavar="N", help="only the first N of seeds 101 to 110")
    parser.add_argument("--jobs", type=int, default=2, metavar="N", help="runs at a time, in refining too")
    parser.add_argument("--store", type=Path, default=Path("build") / "quality")
    args = parser.parse_args()
    cases = {config.resolve().parent.name: config for config in args.configs}
    writers = (GENERATED if args.generated else {}) | (NEMA if args.nema else {})
    writers |= {f"{n} buses an hour": partial(random_corridor, **LIGHT | {"buses": n}) for n in args.corridor}
    cases |= {name: write(args.store / name / "scenario") for name, write in writers.items()}
    if args.actuated:
        cases = {f"{name} actuated": actuated_copy(path, args.store / f"{name} copy") for name, path in cases.items()}
    titles = PEERS | {name: f"`{' '.join(options)}`" if options else "default" for name, options in OURS.items()}
    header = ["scenario", "as it stands", *(titles[column] for column in args.columns)]
    print(markdown(header, [list(row(name, config, args)) for name, config in cases.items()]))


if __name__ == "__main__":
    main()
