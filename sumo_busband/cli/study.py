"""`study`: run a study file's grid, and write one table."""

from pathlib import Path

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, StudyOutputs
from sumo_busband.errors import InputError, SimulationError
from sumo_busband.options import Execution
from sumo_busband.output.evaluations import study_json
from sumo_busband.output.results import json_bytes
from sumo_busband.output.run_tables import study_text
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.runtime.files.output import check_outputs, together, write_file
from sumo_busband.study.file import read_study
from sumo_busband.study.grid import StudyResults, run_study

STAGES = {"plans": "Planning", "runs": "Simulating"}


def run(given: Given) -> None:
    if "study" not in given:
        raise InputError("no study was given; name a .toml file, or see --help")
    source: Path = given["study"]
    study = read_study(source)
    table = given.get("output_file", Path(f"{source.stem}.csv"))
    outputs = StudyOutputs.among({**given, "output_file": table})
    store = outputs.store or table.with_suffix(".runs")
    scenarios = [scenario.path for scenario in study.sources]
    check_outputs(outputs.files, [study.path, given.get("configuration_file"), *scenarios])
    try:
        with console.progress(given.get("verbose", False)) as progress:
            results = run_study(
                study,
                store,
                outputs=outputs.files,
                progress=lambda stage, done, total: progress(STAGES[stage], done, total),
                **vars(Execution.among(given)),
            )
    except KeyboardInterrupt:
        console.note(f"The finished runs are kept in {store}, and the same command goes on from there.")
        raise
    if results.rows:
        _write(results, table, outputs)
        print(study_text(results.rows), end="\n\n")
        print(f"Wrote {len(results.rows)} runs to {table}; {results.reused} of them were already in {store}.")
    if results.failures:
        raise SimulationError(
            f"{len(results.failures)} runs failed and have no row; the same command tries them again. "
            f"The first: {results.failures[0]}"
        )


def _write(results: StudyResults, table: Path, outputs: StudyOutputs) -> None:
    with together():
        write_file(table, csv_bytes(results.rows))
        if outputs.json:
            write_file(outputs.json, json_bytes(study_json(results.title, results.rows)))
        if outputs.report:
            from sumo_busband.output.report.study import study_report  # heavy: matplotlib

            write_file(outputs.report, study_report(results.rows, results.title))
