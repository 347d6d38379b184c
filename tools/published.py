"""Repeat the experiments of Chang, Kim and Cheng (2017), and print our tables beside theirs.

    python -m tools.published [constant-dwell] [evaluation1] [evaluation2] [corridors]

Finished runs are kept in the store, so a stopped command goes on from where it was.
"""

import argparse
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_busband.cli.console import note
from sumo_busband.simulation.scores import paired_change
from sumo_busband.study.file import Study, StudyScenario, read_study
from sumo_busband.study.grid import run_study
from sumo_busband.wording import MODEL_NAMES
from tools.scenarios import random_corridor
from tools.tables import markdown

Run = Mapping[str, Any]

CHECKOUT = Path(__file__).resolve().parents[1]
EXPERIMENTS = {
    "constant-dwell": "evaluation1.toml",  # only M-1 at demand 1 and 2, where the report has no halt at all
    "evaluation1": "evaluation1.toml",
    "evaluation2": "evaluation2.toml",
    "corridors": "evaluation2.toml",
}
BASELINE = "multiband"
CORRIDORS, CORRIDOR_SEEDS = 10, (101, 102, 103)

PUBLISHED_NO_HALT = {
    ("multiband", 0): (48, 49, 48, 47, 28),
    ("multiband", 5): (38, 39, 38, 37, 27),
    ("multiband", "as-is"): (35, 33, 30, 32, 22),
    ("m1", 0): (100, 100, 90, 61, 56),
    ("m1", 5): (100, 95, 90, 56, 56),
    ("m1", "as-is"): (83, 70, 68, 54, 46),
    ("m2", 5): (84, 84, 74, 72, 43),
    ("m2", "as-is"): (83, 78, 76, 59, 41),
}
"""Table 3: the per cent of buses with no halt, at demand levels 1 to 5."""
PUBLISHED_CHANGES = {
    "multiband": ("", "", "", "", "2.07"),
    "m1": ("-14%", "+2.02%", "-6.20%", "-7.3%", "1.64"),
    "m2": ("-17.03%", "+14.75%", "-1.55%", "-3.8%", "1.69"),
}
"""Section 4.3, in the order of `DELAYS`, then the halts a bus."""
DELAYS = {"bus delay": "bus_delay", "car delay": "car_delay", "person delay": "person_delay", "with 40 a bus": "fuller"}


def grouped(runs: Iterable[Run], key: str) -> dict[Any, list[Run]]:
    groups = defaultdict(list)
    for run in runs:
        groups[run[key]].append(run)
    return dict(groups)


def halts_table(runs: Sequence[Run]) -> str:
    """The per cent of buses with no halt, pooled over the seeds."""
    rows = []
    for spread, at_spread in grouped(runs, "dwell_sd").items():
        for model, of_model in grouped(at_spread, "model").items():
            published = PUBLISHED_NO_HALT.get((model, spread))
            cells = []
            for level, cell in grouped(of_model, "demand").items():
                share = fmean([run["no_halt_share"] for run in cell], [run["buses"] for run in cell])
                cells.append(f"{100 * share:.1f}" + (f" ({published[int(level) - 1]})" if published else ""))
            rows.append(["12/15 s" if spread == "as-is" else f"{spread:g} s", MODEL_NAMES[model], *cells])
    return markdown(["dwell deviation", "model", *(f"demand {level}" for level in grouped(runs, "demand"))], rows)


def delay_table(runs: Sequence[Run], sample: str, published: Mapping[str, Sequence[str]]) -> str:
    """Each model's mean change against MULTIBAND over the values of `sample`, with its 95% confidence interval."""
    by_model = {model: grouped(map(_with_fuller_buses, own), sample) for model, own in grouped(runs, "model").items()}

    def means(model: str, measure: str) -> list[float]:
        return [fmean(run[measure] for run in group) for group in by_model[model].values()]

    rows = []
    for model in by_model:
        cells = [
            f"{fmean(means(model, measure)):.1f} s"
            if model == BASELINE
            else _relative(means(BASELINE, measure), means(model, measure))
            for measure in DELAYS.values()
        ]
        name = MODEL_NAMES.get(model, f"`{model}`")
        rows.append([name, *cells, f"{fmean(means(model, 'signal_halts')):.2f}"])
        if model in published:
            rows.append([f"*{name}, published*", *published[model]])
    return markdown(["model", *DELAYS, "signal halts a bus"], rows)


def _with_fuller_buses(run: Run) -> Run:
    """Adds person delay with 40 people a bus (Eq. 41)."""
    people = [40 * run["buses"], run["car_load"] * run["cars"]]
    return {**run, "fuller": fmean([run["bus_delay"], run["car_delay"]], people)}


def _relative(before: Sequence[float], after: Sequence[float]) -> str:
    change = paired_change([1.0] * len(before), [new / old for old, new in zip(before, after, strict=True)])
    margin = "" if change.interval is None else f" ± {100 * (change.interval[1] - change.mean):.1f}"
    return f"{change.mean:+.1%}{margin}"


def on_random_corridors(study: Study, folder: Path) -> Study:
    """The same models and loads on five-signal corridors, counting every vehicle of one hour."""
    seeds = range(1, CORRIDORS + 1)
    sources = (
        StudyScenario(f"corridor {seed}", "", random_corridor(folder / f"corridor{seed}", 5, seed)) for seed in seeds
    )
    conditions = {name: value for name, value in study.conditions.items() if name != "warmup"}
    return replace(study, sources=tuple(sources), seeds=CORRIDOR_SEEDS, conditions=conditions)


def experiment(name: str, args: argparse.Namespace) -> str:
    study = read_study(CHECKOUT / "studies" / EXPERIMENTS[name])
    if name == "corridors":
        study = on_random_corridors(study, args.store)
    if args.models:
        study = replace(study, models=tuple(dict.fromkeys([BASELINE, *args.models.split(",")])))
    if name == "constant-dwell":
        study = replace(study, models=("m1",), dwell_sds=(0.0,), sources=study.sources[:2])
    study = replace(study, seeds=study.seeds[: args.seeds])

    def report(stage: str, done: int, total: int) -> None:
        if done % 10 == 0:
            note(f"{name}: {done} of {total} {stage}")

    results = run_study(study, args.store, jobs=args.jobs, progress=report)
    if results.failures:
        raise SystemExit(f"{name}: {len(results.failures)} runs failed, the first with: {results.failures[0]}")
    if EXPERIMENTS[name] == "evaluation1.toml":
        return halts_table(results.rows)
    return delay_table(results.rows, *(("scenario", {}) if name == "corridors" else ("seed", PUBLISHED_CHANGES)))


def main() -> None:
    known = list(EXPERIMENTS)
    parser = argparse.ArgumentParser(description="Repeat the published experiments.")
    parser.add_argument("names", nargs="*", metavar="|".join(known), help="default: all")
    parser.add_argument("--seeds", type=int, metavar="N", help="only the first N seeds")
    parser.add_argument("--models", metavar="LIST", help="only these, such as m1,auto; MULTIBAND always runs")
    parser.add_argument("--jobs", type=int, metavar="N", help="runs at a time (default: one for each processor)")
    parser.add_argument("--store", type=Path, default=CHECKOUT / "build" / "published", help="default: build/published")
    args = parser.parse_args()
    if not set(args.names) <= set(known):
        parser.error(f"choose from {', '.join(known)}")
    args.store.mkdir(parents=True, exist_ok=True)
    for name in args.names or known:
        print(f"{name}\n\n{experiment(name, args)}\n", flush=True)


if __name__ == "__main__":
    main()
