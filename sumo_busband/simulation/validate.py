"""Simulate a scenario as it stands and under some plans, on the same seeds, and compare."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from sumo_busband.errors import InputError, nearest
from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.export.programs import apply_plan
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import BandModel, Plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import Bench, Candidate, check_seeds
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Conditions, Result
from sumo_busband.simulation.scores import make_row
from sumo_busband.simulation.windows import Windows, band_windows

DEFAULT_SEEDS = (1, 2, 3, 4, 5)

File = str | PathLike[str]
AnyPlan = Plan | File | Sequence[File]
Progress = Callable[[int, int], None]
"""Told the number of finished runs and of all runs."""


def validate(
    scenario: Scenario,
    plans: AnyPlan | Iterable[AnyPlan] = (),
    *,
    seeds: Iterable[int] = DEFAULT_SEEDS,
    jobs: int | None = None,
    scheduler: str | None = None,
    model: BandModel = "m2",
    reliability: float = 0.9,
    progress: Progress | None = None,
    **conditions: Any,
) -> Evaluation:
    """Each of `plans` is a Plan, an additional file, or a list of files that are loaded together.

    Runs go to `jobs` local processes, or to the Dask cluster at `scheduler`. `model` and `reliability` give the
    bands of timings that come without any. The other options are those of `Conditions`: `warmup`, `dwell_sd`,
    `car_scale`, `release_in_band`, `bus_load`, `car_load`, `engine`, `gui` and `patience`.
    """
    seeds, settings = check_seeds(seeds), Conditions(**conditions)
    if model not in get_args(BandModel):
        raise InputError(f"there is no band model '{model}'; {nearest(model, get_args(BandModel))}")
    options = Options(dwell_sd=settings.dwell_sd, reliability=reliability)
    plans = [plans] if isinstance(plans, Plan | str | PathLike) else list(plans)
    if settings.gui and scheduler is not None:
        raise InputError("--gui shows runs on this machine, and cannot go with --scheduler; leave out one of them")
    bench = Bench(scenario, settings)
    candidates = _candidates(scenario, bench, plans, model, options)
    hidden = replace(settings, gui=False)
    batch = [
        bench.job(candidate, seed, ["traces" if seed == seeds[0] else "buses"], key=(number, seed))
        for seed in seeds
        for number, candidate in enumerate(candidates)
    ]
    batch = [job if job.key == (len(plans), seeds[0]) else replace(job, conditions=hidden) for job in batch]
    results: dict[object, Result] = {}
    report = progress or (lambda done, total: None)
    report(0, len(batch))
    with open_executor(jobs, scheduler) as executor:
        for job, result in executor.run(batch):
            results[job.key] = result
            report(len(results), len(batch))
    rows: list[Row] = []
    for number, candidate in enumerate(candidates):
        runs = [results[number, seed] for seed in seeds]
        rows.append(make_row(candidate.name, runs, scenario.network.lines, candidate.windows, next(iter(rows), None)))
    return Evaluation(seeds, tuple(rows), settings.in_words())


def _candidates(
    scenario: Scenario, bench: Bench, plans: Sequence[AnyPlan], model: BandModel, options: Options
) -> list[Candidate]:
    def windows_of(network: Network) -> Windows:
        from sumo_busband.bands.evaluate import evaluate_bands

        return band_windows(network, evaluate_bands(options.applied_to(network), model, options.reliability).bands)

    existing = next((plan.existing for plan in plans if isinstance(plan, Plan)), None)
    windows = windows_of(scenario.network) if existing is None else band_windows(scenario.network, existing.bands)
    candidates = [bench.candidate(windows=windows)]
    for plan in plans:
        if isinstance(plan, Plan):
            if plan.signals.keys() != scenario.network.signals.keys():
                raise InputError("the plan was made for other signals; validate it on the scenario that it came from")
            windows = band_windows(scenario.network.with_signals(plan.signals.values()), plan.bands)
            candidates.append(bench.candidate(plan.signals.values(), _unused(plan.model, candidates), windows))
        else:
            paths = [Path(plan)] if isinstance(plan, str | PathLike) else [Path(path) for path in plan]
            name = _unused(",".join(map(str, paths)), candidates)
            candidates.append(bench.candidate_from_files(paths, name, windows_of(apply_plan(scenario, paths))))
    return candidates


def _unused(name: str, candidates: Sequence[Candidate]) -> str:
    taken = {candidate.name for candidate in candidates}
    return next(n for n in (name, *(f"{name} ({i + 2})" for i in range(len(taken)))) if n not in taken)
