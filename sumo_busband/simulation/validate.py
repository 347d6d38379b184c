"""Simulate a scenario as it stands and under some plans, on the same seeds, and compare."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.export.programs import apply_plan
from sumo_busband.network import Network
from sumo_busband.options import Banding, Conditions, Sample
from sumo_busband.plan import Model, Plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.scores import make_row
from sumo_busband.simulation.windows import Windows, band_windows

File = str | PathLike[str]
AnyPlan = Plan | File | Sequence[File]


def validate(
    scenario: Scenario,
    plans: AnyPlan | Iterable[AnyPlan] = (),
    *,
    seeds: Iterable[int] = Sample.seeds,
    jobs: int | None = None,
    scheduler: str | None = None,
    model: Model = Banding.model,
    reliability: float = Banding.reliability,
    progress: Callable[[int, int], None] | None = None,
    **conditions: Any,
) -> Evaluation:
    """Each of `plans` is a Plan, an additional file, or a list of files that are loaded together.

    Runs go to `jobs` local processes, or to the Dask cluster at `scheduler`. `model` and `reliability` give the
    bands of timings that come without any. The other options are those of `Conditions`: `warmup`, `dwell_sd`,
    `car_scale`, `release_in_band`, `bus_load`, `car_load`, `engine`, `gui` and `patience`.
    `progress` is told the number of finished runs and of all runs.
    """
    seeds, settings = Sample.among(locals()).seeds, Conditions(**conditions)
    banding = Banding(model=model, reliability=reliability, dwell_sd=settings.dwell_sd)
    plans = [plans] if isinstance(plans, Plan | str | PathLike) else list(plans)
    if settings.gui and scheduler is not None:
        raise InputError("--gui shows runs on this machine, and cannot go with --scheduler; leave out one of them")
    bench = Bench(scenario, settings)
    variants = _variants(scenario, bench, plans, banding)
    hidden = replace(settings, gui=False)
    batch = [
        bench.job(variant, seed, ["traces" if seed == seeds[0] else "buses"], key=(number, seed))
        for seed in seeds
        for number, variant in enumerate(variants)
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
    for number, variant in enumerate(variants):
        runs = [results[number, seed] for seed in seeds]
        rows.append(make_row(variant.name, runs, scenario.network.lines, variant.windows, next(iter(rows), None)))
    return Evaluation(seeds, tuple(rows), settings.in_words(), bench.versions)


def _variants(scenario: Scenario, bench: Bench, plans: Sequence[AnyPlan], banding: Banding) -> list[Variant]:
    def windows_of(network: Network) -> Windows:
        return band_windows(
            network, evaluate_bands(banding.applied_to(network), banding.band_model, banding.reliability).bands
        )

    existing = next((plan.existing for plan in plans if isinstance(plan, Plan)), None)
    windows = windows_of(scenario.network) if existing is None else band_windows(scenario.network, existing.bands)
    variants = [bench.variant(windows=windows)]
    for plan in plans:
        if isinstance(plan, Plan):
            if plan.signals.keys() != scenario.network.signals.keys():
                raise InputError("the plan was made for other signals; validate it on the scenario that it came from")
            windows = band_windows(scenario.network.with_signals(plan.signals.values()), plan.bands)
            variants.append(bench.variant(plan.signals.values(), _unused(plan.model, variants), windows))
        else:
            paths = [Path(plan)] if isinstance(plan, str | PathLike) else [Path(path) for path in plan]
            name = _unused(",".join(map(str, paths)), variants)
            variants.append(bench.variant_from_files(paths, name, windows_of(apply_plan(scenario, paths))))
    return variants


def _unused(name: str, variants: Sequence[Variant]) -> str:
    taken = {variant.name for variant in variants}
    return next(n for n in (name, *(f"{name} ({i + 2})" for i in range(len(taken)))) if n not in taken)
