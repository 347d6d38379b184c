"""How often the default plan does harm, on seeded networks of many kinds. Prints the tables of docs/choosing.md.

    python -m tools.benchmark_harm [--networks 1-100] [--release FOLDER] [--referee FILE] [--audit FILE]

Each plan is scored on seeds that had no part in choosing it. Plans and scores are kept in the store, so a stopped
command goes on from where it was. After a change to the product, give --plan-again.
"""

import argparse
import hashlib
import json
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from sumo_busband.cli.console import note
from sumo_busband.options.values import SEEDS
from sumo_busband.plan import Delays
from sumo_busband.sumo import binaries
from tools import varied
from tools.tables import markdown

HARM = 0.03
"""A plan does harm if it raises bus delay or person delay by more than this share."""
MEASURES = ("bus_delay", "car_delay", "person_delay")
PROJECT = Path(__file__).parents[1]


class Planner(NamedTuple):
    """The `source` is the folder that holds the package."""

    name: str
    source: Path
    options: tuple[str, ...] = ()


class Outcome(NamedTuple):
    """Of one plan on one network. `change` has each delay's change as a share, and `runs` those spent on choosing."""

    seed: int
    change: Delays
    is_changed: bool
    breaches: bool
    runs: int

    @property
    def does_harm(self) -> bool:
        return max(self.change.bus, self.change.person) > HARM


class Case:
    """One generated network, with its plans and their scores."""

    def __init__(self, seed: int, args: argparse.Namespace) -> None:
        self._seed = seed
        self._args = args
        self._folder = args.store.resolve() / str(seed)
        written = sorted((self._folder / "scenario").glob("*.sumocfg"))
        self._config = written[0] if written else varied.write(self._folder / "scenario", seed)

    def outcomes(self, planners: Sequence[Planner]) -> list[Outcome]:
        plans = [self._plan(planner) for planner in planners]
        changing = [plan for plan in plans if b"<tlLogic" in plan.read_bytes()]
        existing, *planned = self._scores(changing)
        scores = dict(zip(changing, planned, strict=True))
        outcomes = []
        for plan in plans:
            change = Delays(*(new / old - 1 for new, old in zip(scores.get(plan, existing), existing, strict=True)))
            decisions = json.loads(plan.with_name("plan.json").read_bytes()).get("decisions", [])
            runs = sum(decision["runs"] for decision in decisions)
            outcomes.append(Outcome(self._seed, change, plan in scores, plan in scores and self._breaches(plan), runs))
        cells = (f"{planner.name} {in_per_cent(each.change)}" for planner, each in zip(planners, outcomes, strict=True))
        note(f"{self._seed}, {varied.describe(self._seed)}: {'; '.join(cells)}")
        return outcomes

    def _plan(self, planner: Planner) -> Path:
        plan = self._folder / planner.name.strip("-") / "plan.add.xml"
        if not plan.exists() or (self._args.plan_again and planner.source == PROJECT):
            plan.parent.mkdir(exist_ok=True)
            outputs = "-o", plan, "--json", plan.with_name("plan.json")
            done = busband(planner.source, self._config, *outputs, "--jobs", 1, "-v", *planner.options)
            done.check_returncode()
            plan.with_name("summary.txt").write_text(done.stdout)
        return plan

    def _scores(self, plans: Sequence[Path]) -> list[Delays]:
        """Those of the existing timings, and then of each plan. Plans with the same programs are run once."""
        scorer = "referee" if self._args.referee else "validate"
        prefix = f"{scorer}-{'-'.join(map(str, self._args.seeds))}"
        existing = self._folder / f"{prefix}-existing.json"
        kept = [self._folder / f"{prefix}-{digest(plan)}.json" for plan in plans]
        missing = {path: plan for path, plan in zip(kept, plans, strict=True) if not path.exists()}
        if missing or not existing.exists():
            for path, row in zip([existing, *missing], self._simulated(list(missing.values())), strict=True):
                path.write_text(json.dumps([row[measure] for measure in MEASURES]))
        return [Delays(*json.loads(path.read_bytes())) for path in (existing, *kept)]

    def _simulated(self, plans: Sequence[Path]) -> list[dict[str, float]]:
        seeds = ",".join(map(str, self._args.seeds))
        if self._args.referee:
            done = python(PROJECT, self._args.referee, self._config, *plans, "--seeds", seeds, "--json")
            done.check_returncode()
            return list(json.loads(done.stdout).values())
        results = self._folder / "validation.json"
        done = busband(PROJECT, "validate", self._config, *plans, "--seeds", seeds, "--jobs", 1, "--json", results)
        done.check_returncode()
        return list(json.loads(results.read_bytes())["rows"])

    def _breaches(self, plan: Path) -> bool:
        judge = "audit" if self._args.audit else "check"
        kept = self._folder / f"{judge}-{digest(plan)}.json"
        if not kept.exists():
            if self._args.audit:
                done = python(PROJECT, self._args.audit, self._config, plan)
            else:
                done = busband(PROJECT, "check", self._config, plan)
            kept.write_text(json.dumps([done.returncode, done.stdout + done.stderr]))
        status, _ = json.loads(kept.read_bytes())
        return status != 0


def digest(plan: Path) -> str:
    """Of the programs, without the comment at the head of the file."""
    return hashlib.sha256(plan.read_bytes().partition(b"<additional")[2]).hexdigest()[:16]


def python(source: Path, *words: object) -> subprocess.CompletedProcess[str]:
    """With the package of this `source`, and with our SUMO on the path."""
    path = f"{Path(binaries.binary('sumo')).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PYTHONPATH": str(source), "PATH": path}
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, cwd=source, env=environment, capture_output=True, text=True, check=False)


def busband(source: Path, *words: object) -> subprocess.CompletedProcess[str]:
    return python(source, "-m", "sumo_busband", *words)


def in_per_cent(change: Delays) -> str:
    return " / ".join(f"{100 * share:+.1f}" for share in change) + "%"


def tables(planners: Sequence[Planner], by_planner: Sequence[Sequence[Outcome]]) -> Iterator[str]:
    rows = []
    for planner, outcomes in zip(planners, by_planner, strict=True):
        harmed = [str(each.seed) for each in outcomes if each.does_harm]
        breached = [str(each.seed) for each in outcomes if each.breaches]
        mean = in_per_cent(Delays.mean(each.change for each in outcomes))
        changed = sum(each.is_changed for each in outcomes)
        runs = f"{fmean(each.runs for each in outcomes):.1f}"
        rows.append([planner.name, changed, len(harmed), len(breached), mean, runs])
        note(f"{planner.name}: harm on [{', '.join(harmed)}], breaches on [{', '.join(breached)}]")
    yield markdown(["plan", "changed", "harmed", "with a breach", "mean change", "runs to choose"], rows)

    rows = []
    for kind in varied.KINDS:
        of_kind = [[each for each in outcomes if varied.recipe(each.seed).kind == kind] for outcomes in by_planner]
        if of_kind[0]:
            rows.append([kind, *(in_per_cent(Delays.mean(each.change for each in own)) for own in of_kind)])
    yield markdown(["kind", *(planner.name for planner in planners)], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Count the networks on which a plan does harm.")
    parser.add_argument("--networks", type=SEEDS.parse, default=range(1, 101), help="default: 1-100")
    parser.add_argument("--seeds", type=SEEDS.parse, default=range(101, 111), help="for scoring; default: 101-110")
    parser.add_argument("--release", type=Path, metavar="FOLDER", help="also plan with the source in this folder")
    parser.add_argument("--referee", type=Path, metavar="FILE", help="a script that scores, in place of `validate`")
    parser.add_argument("--audit", type=Path, metavar="FILE", help="a script that judges lights, in place of `check`")
    parser.add_argument("--plan-again", action="store_true", help="keep only the scores, and the release's plans")
    parser.add_argument("--jobs", type=int, default=2, metavar="N", help="networks at a time")
    parser.add_argument("--store", type=Path, default=Path("build", "harm"), help="default: build/harm")
    args = parser.parse_args()
    planners = [Planner("default", PROJECT), Planner("--no-confirm", PROJECT, ("--no-confirm",))]
    if args.release:
        planners.append(Planner("release", args.release.resolve()))
    with ThreadPoolExecutor(args.jobs) as pool:
        by_network = list(pool.map(lambda seed: Case(seed, args).outcomes(planners), args.networks))
    print(*tables(planners, list(zip(*by_network, strict=True))), sep="\n\n")


if __name__ == "__main__":
    main()
