"""Simulate a scenario as it stands and under some plans, on the same seeds, and compare."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.errors import InputError
from sumo_busband.evaluation import AS_IS, Comparison, Evaluation, PeriodEvaluation, Row
from sumo_busband.findings import Judgement
from sumo_busband.network import Network
from sumo_busband.options import Banding, Conditions, Sample, Schedule
from sumo_busband.plan import Model, Plan, Timings
from sumo_busband.scenario.plan_reader import File, apply_plan, networks_by_period, periods_of, plan_paths
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.check import judged
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Job, Record, Result
from sumo_busband.simulation.scores import make_row, paired_changes
from sumo_busband.simulation.windows import PeriodTimings, Windows, band_windows
from sumo_busband.sumo.plan_file import plan_file
from sumo_busband.wording.words import period_name, unused_name

AnyPlan = Plan | File | Sequence[File]
RunProgress = Callable[[int, int], None]
"""Told the number of finished runs and of all runs."""


class Span(NamedTuple):
    """A time of day, in seconds of simulation time."""

    begin: float
    end: float

    def has_demand(self, network: Network) -> bool:
        return self.end > network.begin and self.begin < network.end


class _RunKey(NamedTuple):
    """`row` is the place of the run's timings in the evaluation. The existing timings have row 0."""

    row: int
    seed: int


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
    progress: RunProgress | None = None,
    **conditions: Any,
) -> Evaluation:
    """Each of `plans` is a Plan, an additional file, or a list of files that are loaded together.

    Runs go to `jobs` local processes, or to the Dask cluster at `scheduler`. `model` and `reliability` give the
    bands of timings that come without any. The other options are those of `Conditions`: `warmup`, `dwell_sd`,
    `car_scale`, `release_in_band`, `bus_load`, `car_load`, `engine`, `gui` and `patience`.
    `periods` are the times between which the results are also given one by one, unless a Plan has its own.
    Without them, files that switch programs are measured between their switches.
    `progress` is told the number of finished runs and of all runs.
    """
    seeds = Sample.among({"seeds": seeds}).seeds
    settings = Conditions(**conditions)
    banding = Banding(model=model, reliability=reliability, dwell_sd=settings.dwell_sd)
    plans = [plans] if isinstance(plans, Plan | str | PathLike) else list(plans)
    plans = [plan.files if isinstance(plan, Plan) and plan.files else plan for plan in plans]
    if settings.gui and scheduler is not None:
        raise InputError("--gui shows runs on this machine, and cannot go with --scheduler; leave out one of them")
    spans = _spans(scenario.network, Schedule(periods=tuple(periods)).periods, plans)
    if settings.release_in_band and spans:
        raise InputError("--release-in-band needs one band for the whole run, and cannot go with periods")
    if not spans and not settings.release_in_band:
        files = [plan_paths(plan) for plan in plans if not isinstance(plan, Plan)]
        spans = [Span(*times) for times in periods_of(scenario, files)]

    bench = Bench(scenario, settings)
    variants = _Variants(scenario, bench, banding, spans).of(plans)
    judgements = _judgements(scenario, plans)
    results = _run_all(_jobs(bench, variants, seeds), jobs, scheduler, progress)

    def evaluated(results: Mapping[object, Result]) -> Evaluation:
        rows = _rows(scenario.network, variants, seeds, results)
        return Evaluation(seeds, rows, settings.in_words(), bench.versions, _comparisons(rows[1:]))

    by_period = []
    for index, span in enumerate(spans):
        in_period = {key: result.periods[index] for key, result in results.items()}
        by_period.append(PeriodEvaluation(span.begin, span.end, evaluated(in_period)))
    whole = evaluated(results)
    rows = tuple(replace(row, judgement=judgements.get(index)) for index, row in enumerate(whole.rows))
    return replace(whole, rows=rows, periods=tuple(by_period))


def _judgements(scenario: Scenario, plans: Sequence[AnyPlan]) -> dict[int, Judgement]:
    """By row. A plan that planning has checked is not judged again."""
    if not plans:
        return {0: judged(scenario, ())}
    rows = enumerate(plans, start=1)
    return {row: judged(scenario, plan) for row, plan in rows if not (isinstance(plan, Plan) and plan.checked)}


def _jobs(bench: Bench, variants: Sequence[Variant], seeds: Sequence[int]) -> list[Job]:
    """Every plan on every seed. Under --gui, only the last plan's run on the first seed is shown."""
    shown = _RunKey(row=len(variants) - 1, seed=seeds[0])
    hidden = replace(bench.conditions, gui=False)
    jobs = []
    for seed in seeds:
        for row, variant in enumerate(variants):
            job = bench.job(variant, seed, _records(seed, seeds), key=_RunKey(row, seed))
            jobs.append(job if job.key == shown else replace(job, conditions=hidden))
    return jobs


def _records(seed: int, seeds: Sequence[int]) -> list[Record]:
    """The first seed gives the diagrams their trajectories.

    Approaches are measured on the first half of the seeds only, since that makes a run about a quarter longer.
    """
    records: list[Record] = ["traces" if seed == seeds[0] else "buses"]
    if seed in seeds[: math.ceil(len(seeds) / 2)]:
        records.append("approaches")
    return records


def _run_all(
    batch: Sequence[Job], jobs: int | None, scheduler: str | None, progress: RunProgress | None
) -> dict[object, Result]:
    """Each job's result, by its key."""
    results: dict[object, Result] = {}
    report = progress or (lambda done, total: None)
    report(0, len(batch))
    with open_executor(jobs, scheduler) as executor:
        for job, result in executor.run(batch):
            results[job.key] = result
            report(len(results), len(batch))
    return results


def _rows(
    network: Network, variants: Sequence[Variant], seeds: Sequence[int], results: Mapping[object, Result]
) -> tuple[Row, ...]:
    """One row for each variant, with its changes against the first."""
    rows: list[Row] = []
    for row, variant in enumerate(variants):
        runs = [results[_RunKey(row, seed)] for seed in seeds]
        baseline = rows[0] if rows else None
        rows.append(make_row(variant.name, runs, network.lines, variant.windows, baseline, variant.periods))
    return tuple(rows)


def _comparisons(rows: Sequence[Row]) -> tuple[Comparison, ...]:
    """Each plan against each one that was given before it."""
    return tuple(
        Comparison(later.plan, earlier.plan, paired_changes(earlier.runs, later.runs))
        for earlier, later in combinations(rows, 2)
    )


def _spans(network: Network, times: Sequence[float], plans: Sequence[AnyPlan]) -> list[Span]:
    """The periods that the plans were made for, or else those between the `times`."""
    schedules = {_planned_spans(plan) for plan in plans if isinstance(plan, Plan) and plan.periods}
    if len(schedules) > 1:
        raise InputError("the plans are for different periods; validate them one by one, or as files")
    if schedules:
        return list(schedules.pop())
    spans = [Span(begin, end) for begin, end in pairwise(times)]
    for span in spans:
        if not span.has_demand(network):
            raise InputError(
                f"the period {period_name(span.begin, span.end)} lies outside the scenario's demand, "
                f"{period_name(network.begin, network.end)}; give times within it"
            )
    return spans


def _planned_spans(plan: Plan) -> tuple[Span, ...]:
    return tuple(Span(period.begin, period.end) for period in plan.periods)


class _Variants:
    """Makes the scenario as it stands, and each plan, ready to run: its files, and its bands in each period."""

    def __init__(self, scenario: Scenario, bench: Bench, banding: Banding, spans: Sequence[Span]) -> None:
        self._scenario = scenario
        self._bench = bench
        self._banding = banding
        self._spans = spans

    def of(self, plans: Sequence[AnyPlan]) -> list[Variant]:
        """The existing timings first, and then the plans, each under a name of its own."""
        made_here = [plan for plan in plans if isinstance(plan, Plan)]
        if any(plan.signals.keys() != self._scenario.network.signals.keys() for plan in made_here):
            raise InputError("the plan was made for other signals; validate it on the scenario that it came from")
        existing = self._as_it_stands(max(made_here, key=lambda plan: len(plan.periods), default=None))
        variants = [existing]
        for plan in plans:
            variant = self._of_plan(plan, existing) if isinstance(plan, Plan) else self._of_files(plan)
            name = unused_name(variant.name, taken={each.name for each in variants})
            variants.append(replace(variant, name=name))
        return variants

    def _as_it_stands(self, plan: Plan | None) -> Variant:
        """With the bands that a plan found in the existing timings, if there is one."""
        windows = self._promised_windows(plan.existing) if plan else self._found_windows(self._scenario.network)
        if plan and plan.periods:
            periods = self._planned_periods([period.plan.existing for period in plan.periods])
        else:
            periods = self._read_periods(paths=())
        return Variant(AS_IS, self._bench.bundle, windows, periods=periods)

    def _of_plan(self, plan: Plan, existing: Variant) -> Variant:
        bundle = self._bench.bundle
        if plan.changed or plan.periods:
            bundle = bundle.with_additional(plan_file(plan))
        if plan.periods:  # outside its periods, the existing timings run
            periods = self._planned_periods([period.plan.planned for period in plan.periods])
            return replace(existing, name=plan.model, bundle=bundle, periods=periods)
        periods = self._planned_periods([plan.planned for _ in self._spans])
        return Variant(plan.model, bundle, self._promised_windows(plan.planned), plan.changed, periods)

    def _of_files(self, plan: File | Sequence[File]) -> Variant:
        paths = plan_paths(plan)
        network = apply_plan(self._scenario, paths)
        name = ",".join(map(str, paths))
        variant = self._bench.variant_from_files(paths, name, self._found_windows(network))
        return replace(variant, signals=tuple(network.signals.values()), periods=self._read_periods(paths))

    def _planned_periods(self, timings: Sequence[Timings]) -> tuple[PeriodTimings, ...]:
        return tuple(
            PeriodTimings(span.begin, span.end, tuple(each.network.signals.values()), self._promised_windows(each))
            for span, each in zip(self._spans, timings, strict=True)
        )

    def _read_periods(self, paths: Sequence[Path]) -> tuple[PeriodTimings, ...]:
        return tuple(
            PeriodTimings(network.begin, network.end, tuple(network.signals.values()), self._found_windows(network))
            for network in networks_by_period(self._scenario, paths, self._spans)
        )

    def _promised_windows(self, timings: Timings) -> Windows:
        """The bands that came with these timings, for the scenario's own lines."""
        network = self._scenario.network.with_signals(timings.network.signals.values())
        return band_windows(network, timings.bands)

    def _found_windows(self, network: Network) -> Windows:
        """The bands that the chosen model finds in timings that came without any."""
        banding = self._banding
        bands = evaluate_bands(banding.applied_to(network), banding.band_model, banding.reliability).bands
        return band_windows(network, bands)
