"""A grid of scenarios, demand levels, dwell spreads, models and seeds, run to one table."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any

from sumo_busband.errors import InputError, SimulationError
from sumo_busband.evaluation import AS_IS
from sumo_busband.options import Conditions, Engine, Execution, Options
from sumo_busband.runtime.files.output import check_writable
from sumo_busband.scenario.reader import check_car_scale, read_scenario
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.scores import halt_shares, run_measures
from sumo_busband.study.cell import Cell, StudyRun
from sumo_busband.study.file import Study, read_study
from sumo_busband.study.store import Store
from sumo_busband.sumo.binaries import version_cells

DECIMALS = 4
"""Of each measure in the store and in the table."""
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
    if not isinstance(study, Study):
        study = read_study(Path(study))
    report = progress or (lambda stage, done, total: None)
    _check(study)
    execution = Execution(jobs=jobs, scheduler=scheduler, engine=engine, patience=patience)
    with open_executor(jobs, scheduler) as executor:
        plans = list(product(_cells(study, execution, outputs), study.models))
        kept = Store(Path(store))
        runs: list[StudyRun] = []
        for done, (cell, model) in enumerate(plans):
            report("plans", done, len(plans))
            runs += cell.runs(cell.variant(model, kept, execution))
        report("plans", len(plans), len(plans))
        return _complete(study, runs, kept, executor, report)


def _check(study: Study) -> None:
    """Refuse any value out of range before the long work starts."""
    if study.conditions.get("release_in_band") and study.plan_options.get("periods"):
        raise InputError(
            f"{study.path}: release_in_band needs one band for the whole run, and cannot go with periods; "
            "leave out one of them"
        )
    try:
        for model in set(study.models) - {AS_IS}:
            Options.among(study.options_for(model))
    except InputError as error:
        raise InputError(f"{study.path}: {error}") from None


def _cells(study: Study, execution: Execution, outputs: Collection[Path]) -> Iterator[Cell]:
    for source in study.sources:
        scenario = read_scenario(source.path)
        for path in outputs:
            check_writable(path, scenario.network.sources)
        check_car_scale(scenario, max(study.car_scales))
        for car_scale, dwell_sd in product(study.car_scales, study.dwell_sds):
            conditions = Conditions(
                car_scale=car_scale,
                dwell_sd=dwell_sd,
                engine=execution.engine,
                patience=execution.patience,
                **study.conditions,
            )
            yield Cell(study, source, scenario, conditions)


def _complete(
    study: Study, runs: Sequence[StudyRun], store: Store, executor: Executor, report: StudyProgress
) -> StudyResults:
    """Does the runs that the store lacks, seed by seed, so that a study stopped early has something for every cell."""
    by_name = {run.name: run for run in runs}
    finished = {}
    for name in by_name:
        entry = store.get(name)
        if entry is not None:
            finished[name] = entry
    reused = sum(run.name in finished for run in runs)
    missing = [run.job for run in by_name.values() if run.name not in finished]
    missing.sort(key=lambda job: study.seeds.index(job.seed))

    failures = []
    report("runs", len(finished), len(by_name))
    for job, outcome in executor.attempt(missing):
        run = by_name[str(job.key)]
        if isinstance(outcome, SimulationError):
            failures.append(f"{run.columns['scenario']}, demand {run.columns['demand']}: {outcome}")
        else:
            finished[run.name] = _measures(outcome, run)
            store.put(run.name, finished[run.name])
        report("runs", len(finished) + len(failures), len(by_name))

    rows = tuple(
        {**run.columns, **finished[run.name], **version_cells(run.job.versions)} for run in runs if run.name in finished
    )
    return StudyResults(study.title, rows, reused, tuple(failures))


def _measures(result: Result, run: StudyRun) -> dict[str, float]:
    share_by_halts = dict(enumerate(halt_shares(result.buses)))
    bus_load, car_load = run.job.loads
    measures = run_measures(result, run.variant.windows, run.variant.periods) | {
        "one_halt_share": share_by_halts.get(1, 0.0),
        "two_halts_share": share_by_halts.get(2, 0.0),
        "more_halts_share": sum((share for halts, share in share_by_halts.items() if halts > 2), start=0.0),
        "bus_load": bus_load,
        "car_load": car_load,
    }
    return {name: round(value, DECIMALS) for name, value in measures.items()}
