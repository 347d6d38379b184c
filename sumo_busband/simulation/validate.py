"""Simulate a scenario as it stands and under some plans, on the same seeds, and compare."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.errors import InputError
from sumo_busband.evaluation import AS_IS, Comparison, Evaluation, PeriodEvaluation, Row
from sumo_busband.network import Network
from sumo_busband.options import Banding, Conditions, Sample, Schedule
from sumo_busband.plan import Model, Plan, Timings
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Record, Result
from sumo_busband.simulation.scores import make_row, paired_changes
from sumo_busband.simulation.windows import PeriodTimings, Windows, band_windows
from sumo_busband.sumo.plan_file import plan_file
from sumo_busband.wording.words import period_name

File = str | PathLike[str]
AnyPlan = Plan | File | Sequence[File]
Span = tuple[float, float]


def validate(
    scenario: Scenario,
    plans: AnyPlan | Iterable[AnyPlan] = (),
    *,
    seeds: Iterable[int] = Sample.seeds,
    jobs: int | None = None,
    scheduler: str | None = None,
    model: Model = Banding.model,
    reliability: float = Banding.reliability,
    periods: Sequence[float] = (),
    progress: Callable[[int, int], None] | None = None,
    **conditions: Any,
) -> Evaluation:
    """Each of `plans` is a Plan, an additional file, or a list of files that are loaded together.

    Runs go to `jobs` local processes, or to the Dask cluster at `scheduler`. `model` and `reliability` give the
    bands of timings that come without any. The other options are those of `Conditions`: `warmup`, `dwell_sd`,
    `car_scale`, `release_in_band`, `bus_load`, `car_load`, `engine`, `gui` and `patience`.
    `periods` are the times between which the results are also given one by one, unless a plan has its own.
    `progress` is told the number of finished runs and of all runs.
    """
    seeds, settings = Sample.among(locals()).seeds, Conditions(**conditions)
    banding = Banding(model=model, reliability=reliability, dwell_sd=settings.dwell_sd)
    plans = [plans] if isinstance(plans, Plan | str | PathLike) else list(plans)
    if settings.gui and scheduler is not None:
        raise InputError("--gui shows runs on this machine, and cannot go with --scheduler; leave out one of them")
    spans = _spans(scenario.network, Schedule(periods=tuple(periods)).periods, plans)
    if settings.release_in_band and spans:
        raise InputError("--release-in-band needs one band for the whole run, and cannot go with periods")
    bench = Bench(scenario, settings)
    variants = _Variants(scenario, bench, banding, spans).of(plans)
    hidden = replace(settings, gui=False)
    records: dict[int, list[Record]] = {seed: ["traces" if seed == seeds[0] else "buses"] for seed in seeds}
    for seed in seeds[: math.ceil(len(seeds) / 2)]:  # metering every car makes a run about a quarter longer
        records[seed].append("approaches")
    batch = [
        bench.job(variant, seed, records[seed], key=(number, seed))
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

    def evaluated(runs: Sequence[Sequence[Result]]) -> Evaluation:
        rows: list[Row] = []
        for variant, own in zip(variants, runs, strict=True):
            first = next(iter(rows), None)
            rows.append(make_row(variant.name, own, scenario.network.lines, variant.windows, first, variant.periods))
        pairs = combinations(rows[1:], 2)
        comparisons = (Comparison(new.plan, old.plan, paired_changes(old.runs, new.runs)) for old, new in pairs)
        return Evaluation(seeds, tuple(rows), settings.in_words(), bench.versions, tuple(comparisons))

    runs = [[results[number, seed] for seed in seeds] for number in range(len(variants))]
    parts = (
        PeriodEvaluation(*span, evaluated([[result.periods[index] for result in own] for own in runs]))
        for index, span in enumerate(spans)
    )
    return replace(evaluated(runs), periods=tuple(parts))


def networks_by_period(scenario: Scenario, paths: Sequence[File], spans: Sequence[Span]) -> list[Network]:
    """The scenario's network with the programs that run for most of each period, once these files are loaded."""
    narrowed = (replace(scenario.network, begin=begin, end=end) for begin, end in spans)
    return [apply_plan(replace(scenario, network=network), map(Path, paths)) for network in narrowed]


def _spans(network: Network, times: Sequence[float], plans: Sequence[AnyPlan]) -> list[Span]:
    own = {tuple((period.begin, period.end) for period in plan.periods) for plan in plans if isinstance(plan, Plan)}
    if len(own - {()}) > 1:
        raise InputError("the plans are for different periods; validate them one by one, or as files")
    if planned := max(own, default=()):
        return list(planned)
    spans = list(pairwise(times))
    for begin, end in spans:
        if end <= network.begin or begin >= network.end:
            raise InputError(
                f"the period {period_name(begin, end)} lies outside the scenario's demand, "
                f"{period_name(network.begin, network.end)}; give times within it"
            )
    return spans


class _Variants:
    """Makes what the bench runs of the scenario as it stands and of each plan, with their timings in each period."""

    def __init__(self, scenario: Scenario, bench: Bench, banding: Banding, spans: Sequence[Span]) -> None:
        self._scenario, self._bench, self._banding, self._spans = scenario, bench, banding, spans

    def of(self, plans: Sequence[AnyPlan]) -> list[Variant]:
        own = [plan for plan in plans if isinstance(plan, Plan)]
        if any(plan.signals.keys() != self._scenario.network.signals.keys() for plan in own):
            raise InputError("the plan was made for other signals; validate it on the scenario that it came from")
        variants = [self._as_it_stands(max(own, key=lambda plan: len(plan.periods), default=None))]
        for plan in plans:
            variant = self._of_plan(plan, variants[0]) if isinstance(plan, Plan) else self._of_files(plan)
            variants.append(replace(variant, name=_unused(variant.name, variants)))
        return variants

    def _as_it_stands(self, plan: Plan | None) -> Variant:
        """With the bands that a plan found in the existing timings, if there is one."""
        windows = self._promised(plan.existing) if plan else self._found(self._scenario.network)
        if plan and plan.periods:
            periods = self._as_planned([period.plan.existing for period in plan.periods])
        else:
            periods = self._as_read(())
        return Variant(AS_IS, self._bench.bundle, windows, (), periods)

    def _of_plan(self, plan: Plan, existing: Variant) -> Variant:
        bundle = self._bench.bundle
        bundle = bundle.with_additional(plan_file(plan)) if plan.changed or plan.periods else bundle
        periods = self._as_planned(
            [period.plan.planned for period in plan.periods] or [plan.planned] * len(self._spans)
        )
        if plan.periods:
            return replace(existing, name=plan.model, bundle=bundle, periods=periods)
        return Variant(plan.model, bundle, self._promised(plan.planned), plan.changed, periods)

    def _of_files(self, plan: File | Sequence[File]) -> Variant:
        paths = [Path(plan)] if isinstance(plan, str | PathLike) else [Path(path) for path in plan]
        network = apply_plan(self._scenario, paths)
        variant = self._bench.variant_from_files(paths, ",".join(map(str, paths)), self._found(network))
        return replace(variant, signals=tuple(network.signals.values()), periods=self._as_read(paths))

    def _as_planned(self, timings: Sequence[Timings]) -> tuple[PeriodTimings, ...]:
        return tuple(
            PeriodTimings(*span, tuple(each.network.signals.values()), self._promised(each))
            for span, each in zip(self._spans, timings, strict=True)
        )

    def _as_read(self, paths: Sequence[Path]) -> tuple[PeriodTimings, ...]:
        return tuple(
            PeriodTimings(network.begin, network.end, tuple(network.signals.values()), self._found(network))
            for network in networks_by_period(self._scenario, paths, self._spans)
        )

    def _promised(self, timings: Timings) -> Windows:
        return band_windows(self._scenario.network.with_signals(timings.network.signals.values()), timings.bands)

    def _found(self, network: Network) -> Windows:
        banding = self._banding
        bands = evaluate_bands(banding.applied_to(network), banding.band_model, banding.reliability).bands
        return band_windows(network, bands)


def _unused(name: str, variants: Sequence[Variant]) -> str:
    taken = {variant.name for variant in variants}
    return next(n for n in (name, *(f"{name} ({i + 2})" for i in range(len(taken)))) if n not in taken)
