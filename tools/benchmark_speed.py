"""How fast plans come, against baselines in the same run. Prints the Markdown table of docs/speed.md.

    python -m tools.benchmark_speed [SCENARIO.sumocfg ...] [--cases NAME ...] [--seeds N]

Each SCENARIO adds rows for the default command. All but the rows on confirming have --no-confirm.
The product is timed through its command line, in a new process each
time; a row gives its worst seed. The MILP baselines run on the first seed. The default command is held to its target
without the time in which it waits for SUMO, which runs the buses alone and checks the lights.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import psutil

from sumo_busband import read_scenario
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.model import PartModel
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.plan import BandModel
from sumo_busband.planning.steps.countdown import FIRST_RUNS
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import processors
from sumo_busband.sumo import binaries
from tools import peers
from tools.appendix_b import AppendixB, WithoutCuts
from tools.scenarios import grid, imported, random_corridor
from tools.tables import markdown

HEADER = ["case", "target", "measured", "baselines", "met"]
MILP_SECONDS = 15

Row = tuple[str, str, str, str, bool | None]


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    in_sumo: float
    result: dict

    @property
    def proven(self) -> bool:
        return self.result["status"] == "optimal"


def timed(command: Sequence[object], folder: Path, **variables: str) -> Run:
    """A command's wall-clock time, the peak memory of it and its children, and the time for which one was `sumo`."""
    start = last = time.perf_counter()
    peak, in_sumo = 0, 0.0
    with tempfile.TemporaryFile("w+") as log:
        environment = {**binaries.environment(), **variables}
        process = subprocess.Popen(list(map(str, command)), cwd=folder, env=environment, stdout=log, stderr=log)
        while process.poll() is None:
            before, last = last, time.perf_counter()
            with suppress(psutil.NoSuchProcess):
                children = (parent := psutil.Process(process.pid)).children()
                in_sumo += (last - before) * any(child.name() == "sumo" for child in children)
                peak = max(peak, sum(each.memory_info().rss for each in (parent, *children)))
            time.sleep(0.03)
        if process.returncode:
            log.seek(0)
            raise RuntimeError(f"{command} failed: {log.read()}")
    return Run(time.perf_counter() - start, peak / 1e9, in_sumo, {})


class Benchmark:
    def __init__(self, folder: Path, seeds: int) -> None:
        self.folder, self.seeds = folder, range(1, seeds + 1)
        self.corridor = cache(lambda signals, seed: random_corridor(folder / f"{signals}-{seed}", signals, seed))
        sumo = [binaries.binary("sumo"), "-c", self.corridor(5, 1), "--end", 3600, "--no-step-log"]
        self.hour = min(timed(sumo, folder).seconds for _ in range(3))
        for model in ("m2", "auto"):
            self.plan(self.corridor(5, 1), "--model", model)

    def span(self, seconds: float) -> str:
        return f"{seconds:.1f} s = {seconds / self.hour:.2f} H"

    def plan(self, config: Path, *options: object, **variables: str) -> Run:
        return self.confirmed_plan(config, "--no-confirm", *options, **variables)

    def confirmed_plan(self, config: Path, *options: object, **variables: str) -> Run:
        command = [sys.executable, "-m", "sumo_busband", config, "-o", "plan.add.xml", "--json", "plan.json", *options]
        run = timed(command, self.folder, **variables)
        return replace(run, result=json.loads((self.folder / "plan.json").read_text(encoding="utf-8")))

    def plans(self, signals: int, *options: object) -> list[Run]:
        return [self.plan(self.corridor(signals, seed), *options) for seed in self.seeds]

    def milp(
        self, signals: int, model: BandModel, limit: float, kind: type[PartModel] = WithoutCuts
    ) -> tuple[float, str]:
        """The time that a MILP takes with no start, at most `limit`, and how it ends."""
        [part] = BandLayout(read_scenario(self.corridor(signals, 1)).network, model, 0.9).parts()
        best = solve_milp(part, None, budget := Budget(limit), kind=kind)
        if budget.cut_short is None:
            return budget.elapsed, f"solved in {budget.elapsed:.1f} s"
        if (best.offsets == part.existing).all():
            return limit, f"no plan in {limit:.0f} s"
        breaks = part.breaks_in(best.score)
        return limit, f"unsolved in {limit:.0f} s, at {best.score + breaks * part.penalty:.1f} s with {breaks} breaks"

    def against_milp(self, signals: int, model: BandModel, first: Run) -> str:
        breaks = sum(line["breaks"] for line in first.result["lines"])
        ours = f"{first.result['objective']:.1f} s with {breaks} breaks"
        return f"plain MILP {self.milp(signals, model, MILP_SECONDS)[1]} (optimum {ours})"

    def coordinator(self, config: Path) -> float:
        """The seconds that duarouter and tlsCoordinator.py take."""
        scenario, start = read_scenario(config), time.perf_counter()
        peers.route(scenario, self.folder)
        peers.coordinate(scenario, self.folder)
        return time.perf_counter() - start

    def small(self) -> Iterator[Row]:
        runs = self.plans(5, "--model", "m2")
        slowest, solving = max(run.seconds for run in runs), runs[0].result["solve_seconds"]
        met = all(run.proven for run in runs) and slowest <= self.hour
        measured = f"{proofs(runs)}, {self.span(slowest)}"
        yield "M-2, 5 signals, whole command", "proven within 1 H", measured, self.against_milp(5, "m2", runs[0]), met
        seconds, ending = self.milp(5, "m2", 60 * solving, AppendixB)
        measured = f"{solving:.2f} s, {'' if ending.startswith('solved') else 'over '}{seconds / solving:.0f} times"
        target, met = "50 times as fast as Appendix B", seconds >= 50 * solving
        yield "M-2, 5 signals, solving", target, measured, f"Appendix B {ending}", met
        cold = self.plan(self.corridor(5, 1), "--model", "m2", NUMBA_CACHE_DIR=str(self.folder / "cold"))
        yield "the same command, first run after installing", "", self.span(cold.seconds), "", None

    def m1(self) -> Iterator[Row]:
        runs = self.plans(20, "--model", "m1")
        slowest = max(run.result["solve_seconds"] for run in runs)
        measured, met = f"{proofs(runs)}, {self.span(slowest)}", all(r.proven for r in runs) and slowest <= self.hour
        yield "M-1, 20 signals, solving", "proven within 1 H", measured, self.against_milp(20, "m1", runs[0]), met

    def m2(self) -> Iterator[Row]:
        runs = self.plans(10, "--model", "m2")
        slowest, gap = max(run.seconds for run in runs), max(shortfall(run, run.result["bound"]) for run in runs)
        measured, met = (
            f"{proofs(runs)}, gap {gap:.2%}, {self.span(slowest)}",
            gap <= 0.01 and slowest <= 10 * self.hour,
        )
        yield "M-2, 10 signals", "proven within 1% in 10 H", measured, self.against_milp(10, "m2", runs[0]), met
        for signals in (20, 40):
            quick, long = (self.plans(signals, "--model", "m2", "--time-limit", limit) for limit in (5, 120))
            gap = max(shortfall(run, best.result["objective"]) for run, best in zip(quick, long, strict=True))
            took, proving = (max(run.result["solve_seconds"] for run in runs) for runs in (quick, long))
            measured = f"{gap:.2%} below it in {took:.1f} s; the best is {proofs(long)} in {proving:.1f} s"
            baseline, met = self.against_milp(signals, "m2", long[0]), gap <= 0.01 and took <= 5.5
            yield f"M-2, {signals} signals", "in 5 s, within 1% of the best in 120 s", measured, baseline, met

    def default(self, case: str, config: Path, hours: float) -> Row:
        """The middle one of three runs."""
        run = sorted((self.plan(config) for _ in range(3)), key=lambda run: run.seconds)[1]
        own = run.seconds - run.in_sumo
        measured = f"{self.span(own)}, {run.gigabytes:.2f} GB; {run.seconds:.1f} s with SUMO"
        baseline, met = f"tlsCoordinator {self.coordinator(config):.1f} s", own <= hours * self.hour
        return f"default, {case}", f"{hours:g} H, 1 GB", measured, baseline, met and run.gigabytes < 1

    def corridors(self) -> Iterator[Row]:
        for signals, hours in ((10, 2), (50, 2), (100, 4)):
            yield self.default(f"corridor of {signals} signals", self.corridor(signals, 1), hours)

    def grids(self) -> Iterator[Row]:
        for size, hours in ((7, 2), (10, 4)):
            yield self.default(f"{size}x{size} grid", grid(self.folder / f"grid{size}", size), hours)
        yield self.default("7x7 grid, actuated", grid(self.folder / "actuated", 7, actuated=True), 2)
        yield self.default("import with 130 lines of one bus", imported(self.folder / "import"), 2)

    def city(self) -> Iterator[Row]:
        yield self.default("20x20 grid, 40 lines, 100,000 cars", grid(self.folder / "grid20", 20), 10)

    def limits(self) -> Iterator[Row]:
        """The search's own time, which is what --time-limit bounds."""
        for size, limit in ((3, 1), (10, 1), (10, 5), (20, 3), (20, 15)):
            run = self.plan(grid(self.folder / f"grid{size}", size), "--retime", "--time-limit", limit)
            took, target = run.result["solve_seconds"], limit + max(1, limit / 10)
            yield (
                f"--retime --time-limit {limit}, {size}x{size} grid",
                f"{target:g} s",
                f"{took:.1f} s",
                "",
                took <= target,
            )

    def first(self) -> Iterator[Row]:
        warm = self.plan(self.corridor(5, 1)).seconds
        cold = self.plan(self.corridor(5, 1), NUMBA_CACHE_DIR=str(self.folder / "first")).seconds
        yield "default, 5 signals, first run after installing", "", self.span(cold), f"later runs {warm:.1f} s", None

    def confirm(self) -> Iterator[Row]:
        yield self.confirmation("corridor of 5 signals", self.corridor(5, 1))
        yield self.confirmation("5x5 grid", grid(self.folder / "grid5", 5))

    def confirmation(self, case: str, config: Path) -> Row:
        """What the confirmation adds, in plain runs of the same scenario. Each time is the least of three."""
        sumo = [binaries.binary("sumo"), "-c", config, "--no-step-log", "--no-warnings"]
        plain, without, confirmed = [], [], []
        for _ in range(3):
            plain.append(timed(sumo, self.folder).seconds)
            without.append(self.plan(config).seconds)
            confirmed.append(self.confirmed_plan(config))
        added = min(run.seconds for run in confirmed) - min(without)
        runs = sum(decision["runs"] for decision in confirmed[0].result["decisions"])
        measured = f"{added:.1f} s = {added / min(plain):.1f} plain runs, for {runs} runs"
        met = added <= 3 * min(plain) if runs == FIRST_RUNS else None
        return f"confirming, {case}", "3 plain runs, for a clear gain", measured, f"a plain run {min(plain):.1f} s", met

    def real(self, config: Path) -> Iterator[Row]:
        copy = shutil.copytree(config.resolve().parent, self.folder / "real" / config.resolve().parent.name)
        yield self.default(copy.name, copy / config.name, 2)
        yield self.confirmation(copy.name, copy / config.name)


def proofs(runs: Sequence[Run]) -> str:
    proven = sum(run.proven for run in runs)
    return "proven" if proven == len(runs) else f"proven on {proven} of {len(runs)}"


def shortfall(run: Run, best: float) -> float:
    return abs(best - run.result["objective"]) / best


CASES = "small", "m1", "m2", "corridors", "grids", "city", "limits", "first", "confirm"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scenarios", nargs="*", type=Path)
    parser.add_argument("--cases", nargs="*", choices=CASES, default=list(CASES), help="default: all")
    parser.add_argument("--seeds", type=int, default=3, help="corridors of each size (default 3)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(Path(folder), args.seeds)
        print(f"H = {benchmark.hour:.1f} s, on {processors()} cores.\n\n{markdown(HEADER, [])}", flush=True)
        for rows in (*map(benchmark.real, args.scenarios), *(getattr(benchmark, name)() for name in args.cases)):
            for *cells, met in rows:
                row = [*cells, {True: "yes", False: "no", None: ""}[met]]
                print(markdown(HEADER, [row]).splitlines()[-1], flush=True)


if __name__ == "__main__":
    main()
