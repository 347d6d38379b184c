"""`study`: run a study file's grid, and write one table."""

import argparse
from contextlib import ExitStack
from pathlib import Path

from sumo_busband.cli import console
from sumo_busband.cli.arguments import check_outputs
from sumo_busband.cli.run_tables import study_text
from sumo_busband.cli.validate import add_executor_options
from sumo_busband.errors import InputError, SimulationError
from sumo_busband.export.evaluations import study_json
from sumo_busband.export.results import json_bytes
from sumo_busband.files.output import together, write_file
from sumo_busband.files.spreadsheet import csv_bytes
from sumo_busband.study.file import Study, read_study
from sumo_busband.study.grid import StudyResults, run_study

STAGES = {"plans": "Planning", "runs": "Simulating"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE.toml [options]"
    parser.add_argument("study", nargs="?", type=Path, metavar="FILE.toml", help="the study file")
    add = parser.add_argument_group("output").add_argument
    add(
        "-o", "--output-file", "--csv", type=Path, metavar="FILE", help="one row a run, as CSV (default: FILE.csv here)"
    )
    add("--json", type=Path, metavar="FILE", help="the same rows as JSON")
    add("--report", type=Path, metavar="FILE", help="an HTML page that plots the grid")
    add("--store", type=Path, metavar="FOLDER", help="keeps finished runs (default: the table's name, ending in .runs)")
    add_executor_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.study is None:
        raise InputError("no study was given; name a .toml file, or see --help")
    study = read_study(args.study)
    table = args.output_file or Path(f"{args.study.stem}.csv")
    store = args.store or table.with_suffix(".runs")
    inputs = [args.study, args.configuration_file, *(source.path for source in study.sources)]
    check_outputs([table, args.json, args.report], inputs)
    try:
        results = _run_with_progress(study, store, [path for path in (table, args.json, args.report) if path], args)
    except KeyboardInterrupt:
        console.note(f"The finished runs are kept in {store}, and the same command goes on from there.")
        raise
    if results.rows:
        _write(results, table, args)
        print(study_text(results.rows), end="\n\n")
        print(f"Wrote {len(results.rows)} runs to {table}; {results.reused} of them were already in {store}.")
    if results.failures:
        raise SimulationError(
            f"{len(results.failures)} runs failed and have no row; the same command tries them again. "
            f"The first: {results.failures[0]}"
        )
    return 0


def _run_with_progress(study: Study, store: Path, outputs: list[Path], args: argparse.Namespace) -> StudyResults:
    with ExitStack() as bar:
        shown = {}

        def advance(stage: str, done: int, total: int) -> None:
            if stage not in shown:
                bar.close()
                shown[stage] = bar.enter_context(console.progress(STAGES[stage]))
            shown[stage](done, total)

        where = {"jobs": args.jobs, "scheduler": args.scheduler, "engine": args.engine}
        return run_study(study, store, outputs=outputs, progress=advance, **where)


def _write(results: StudyResults, table: Path, args: argparse.Namespace) -> None:
    with together():
        write_file(table, csv_bytes(results.rows))
        if args.json:
            write_file(args.json, json_bytes(study_json(results.title, results.rows)))
        if args.report:
            from sumo_busband.report.study import study_report

            write_file(args.report, study_report(results.rows, results.title))
