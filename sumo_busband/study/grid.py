"""A grid of scenarios, demand levels, dwell spreads, models and seeds, run to one table."""

import hashlib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.errors import InputError, SimulationError
from sumo_busband.evaluation import AS_IS
from sumo_busband.options import Conditions, Engine, Execution, Options, Riders
from sumo_busband.planning.pipeline import make_plan
from sumo_busband.runtime.files.output import check_writable
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.demand import BandWindow
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Job, Result
from sumo_busband.simulation.scores import halt_shares, run_measures
from sumo_busband.simulation.windows import band_windows
from sumo_busband.study.file import Study, StudyScenario, read_study
from sumo_busband.study.store import Store
from sumo_busband.sumo.binaries import version_cells
from sumo_busband.sumo.plan_file import plan_file

AUTO_ONLY = ("retime", "refine", "refine_runs")
StudyProgress = Callable[[str, int, int], None]
"""Told the stage, "plans" or "runs", and how many of how many are finished."""


@dataclass(frozen=True)
class StudyResults:
    """One row a run, in the grid's order. `reused` of them were in the store. A failed run has no row."""

    title: str
    rows: tuple[Mapping[str, Any], ...]
    reused: int
    failures: tuple[str, ...]


def run_study(
    study: Study | str | PathLike[str],
    store: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    engine: Engine = Execution.engine,
    patience: float = Execution.patience,
    outputs: Collection[Path] = (),
    progress: StudyProgress | None = None,
) -> StudyResults:
    """Do the plans and runs that the folder `store` lacks, and keep each there as soon as it is finished.

    `outputs` are files that the caller will write, refused here if a scenario reads them.
    """
    study = study if isinstance(study, Study) else read_study(Path(study))
    report = progress or (lambda stage, done, total: None)
    _check(study)
    where = Execution.among(locals())
    with open_executor(jobs, scheduler) as executor:
        cells = list(_cells(study, where, outputs))
        kept = Store(Path(store))
        runs: list[_StudyRun] = []
        for done, (cell, model) in enumerate(plans := list(product(cells, study.models))):
            report("plans", done, len(plans))
            runs += cell.runs(cell.variant(model, kept, where))
        report("plans", len(plans), len(plans))
        return _complete(study, runs, kept, executor, report)


def _check(study: Study) -> None:
    """Refuse any value out of range before the long work starts."""
    try:
        for model in set(study.models) - {AS_IS}:
            Options.among(_plan_options(study, model))
    except InputError as error:
        raise InputError(f"{study.path}: {error}") from None


def _plan_options(study: Study, model: str) -> dict[str, Any]:
    """Only `auto` can retime and be refined, so the published models keep their place in a study that does."""
    options = {key: value for key, value in study.plan_options.items() if key not in AUTO_ONLY or model == "auto"}
    return {"model": model, **options, **{k: v for k, v in study.conditions.items() if k in Riders.declared()}}


@dataclass(frozen=True)
class _StudyRun:
    """`job.key` is the run's name in the store."""

    columns: Mapping[str, Any]
    variant: Variant
    job: Job


class _Cell:
    """One scenario at one demand level and dwell spread."""

    def __init__(self, study: Study, source: StudyScenario, scenario: Scenario, conditions: Conditions) -> None:
        self._study, self._source, self._scenario = study, source, scenario
        self._bench = Bench(scenario, conditions)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        """All that decides a run, but for its timings and its seed."""
        conditions = replace(self._bench.conditions, engine=Execution.engine, patience=Execution.patience)
        return self._bench.bundle.digest(), self._scenario.end, conditions, self._bench.versions

    def variant(self, model: str, store: Store, where: Execution) -> Variant:
        """The model's plan for this cell, made once for all seeds."""
        options = _plan_options(self._study, model)
        name = store.name("plan", self._identity, sorted(options.items()), _code_digest())
        if (entry := store.get(name)) is None:
            entry = self._plan(options, where)
            store.put(name, entry)
        windows = {line: [w and BandWindow(*map(float, w)) for w in each] for line, each in entry["windows"].items()}
        return self._bench.variant_from_xml(entry["xml"].encode(), model, windows)

    def _plan(self, options: dict[str, Any], where: Execution) -> dict[str, Any]:
        conditions = self._bench.conditions
        scenario, options = (
            self._scenario.with_car_scale(conditions.car_scale),
            options | {"dwell_sd": conditions.dwell_sd},
        )
        if options["model"] == AS_IS:
            chosen = Options.among(options | {"model": "m2"})
            bands = evaluate_bands(chosen.applied_to(scenario.network), "m2", chosen.reliability).bands
            return {"xml": "", "windows": band_windows(scenario.network, bands)}
        if path := options.get("write_model"):  # one file for each plan, beside the study
            cell = self._source.name, self._source.level, conditions.car_scale, conditions.dwell_sd, options["model"]
            name = re.sub(r"[^\w.-]+", "_", "-".join(str(part) for part in cell if part not in ("", None)))
            options["write_model"] = self._study.path.parent / path.with_name(f"{name}-{path.name}")
        plan = make_plan(scenario, **options, **vars(where))
        if plan.cut_short == "interrupt":
            raise KeyboardInterrupt
        text = plan_file(plan).decode() if plan.changed or plan.periods else ""
        return {"xml": text, "windows": band_windows(plan.planned.network, plan.bands)}

    def runs(self, variant: Variant) -> Iterator[_StudyRun]:
        conditions, level = self._bench.conditions, self._source.level
        scale = f"{conditions.car_scale:g}"
        columns = {
            "scenario": self._source.name,
            "demand": f"{level} x {scale}" if level and self._study.car_scales != (1,) else level or scale,
            "car_scale": conditions.car_scale,
            "dwell_sd": AS_IS if conditions.dwell_sd is None else conditions.dwell_sd,
            "model": variant.name,
        }
        timings = variant.bundle.digest(), sorted(variant.windows.items()), self._scenario.network.lines
        for seed in self._study.seeds:
            name = Store.name("run", self._identity, timings, variant.name, seed)
            yield _StudyRun(columns | {"seed": seed}, variant, self._bench.job(variant, seed, ["buses"], key=name))


def _cells(study: Study, where: Execution, outputs: Collection[Path]) -> Iterator[_Cell]:
    for source in study.sources:
        scenario = read_scenario(source.path)
        for path in outputs:
            check_writable(path, scenario.network.sources)
        for scale, spread in product(study.car_scales, study.dwell_sds):
            conditions = Conditions(
                car_scale=scale, dwell_sd=spread, engine=where.engine, patience=where.patience, **study.conditions
            )
            yield _Cell(study, source, scenario, conditions)


def _complete(
    study: Study, runs: list[_StudyRun], store: Store, executor: Executor, report: StudyProgress
) -> StudyResults:
    """Seed by seed, so that a study which is stopped early has something for every cell."""
    by_name = {str(run.job.key): run for run in runs}
    finished = {name: entry for name in by_name if (entry := store.get(name)) is not None}
    reused, failures = sum(run.job.key in finished for run in runs), []
    missing = [run.job for name, run in by_name.items() if name not in finished]
    report("runs", len(finished), len(by_name))
    for job, outcome in executor.attempt(sorted(missing, key=lambda job: study.seeds.index(job.seed))):
        run = by_name[name := str(job.key)]
        if isinstance(outcome, SimulationError):
            failures.append(f"{run.columns['scenario']}, demand {run.columns['demand']}: {outcome}")
        else:
            finished[name] = _measures(outcome, run)
            store.put(name, finished[name])
        report("runs", len(finished) + len(failures), len(by_name))
    rows = (
        {**run.columns, **finished[name], **version_cells(run.job.versions)}
        for run in runs
        if (name := str(run.job.key)) in finished
    )
    return StudyResults(study.title, tuple(rows), reused, tuple(failures))


def _measures(result: Result, run: _StudyRun) -> dict[str, float]:
    shares = (*halt_shares(result.buses), 0.0, 0.0, 0.0)
    measures = run_measures(result, run.variant.windows) | {
        "one_halt_share": shares[1],
        "two_halts_share": shares[2],
        "more_halts_share": sum(shares[3:]),
        "bus_load": run.job.loads[0],
        "car_load": run.job.loads[1],
    }
    return {name: round(value, 4) for name, value in measures.items()}


@cache
def _code_digest() -> str:
    """A plan is reused only by the very code that made it. Runs are reused whenever the plan comes out the same."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
