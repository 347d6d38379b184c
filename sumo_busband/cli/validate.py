"""`validate`: simulate the scenario as it stands and under each plan, and print what changed."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, ValidateOutputs
from sumo_busband.cli.inputs import read_input
from sumo_busband.evaluation import Evaluation
from sumo_busband.options import Banding, Conditions, Execution, Sample, Schedule
from sumo_busband.output.evaluations import evaluation_csv, evaluation_json
from sumo_busband.output.plan_files import PlanFiles, timings_of_periods, timings_of_rows
from sumo_busband.output.results import json_bytes
from sumo_busband.output.run_tables import evaluation_text
from sumo_busband.runtime.files.output import together, write_file
from sumo_busband.runtime.progress import Progress
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.validate import AnyPlan, validate


def run(given: Given) -> None:
    outputs = ValidateOutputs.among(given)
    plans = given.get("plans", ())
    verbose = given.get("verbose", False)
    with console.progress(verbose) as progress:
        console.announce(progress, "Reading the scenario")
        scenario = read_input(given, outputs.files)
        evaluation = evaluate(scenario, plans, given, progress)
        console.announce(progress, "Writing")
        with together():
            if outputs.json:
                write_file(outputs.json, json_bytes(evaluation_json(evaluation)))
            if outputs.csv:
                write_file(outputs.csv, evaluation_csv(evaluation))
            if outputs.report:
                write_file(outputs.report, _report(scenario, plans, evaluation, Banding.among(given)))
    print(evaluation_text(evaluation, verbose))


def _report(scenario: Scenario, plans: Sequence[PlanFiles], evaluation: Evaluation, banding: Banding) -> bytes:
    from sumo_busband.output.report.page import validation_report  # heavy: Jinja

    periods = timings_of_periods(scenario, plans, evaluation, banding)
    return validation_report(timings_of_rows(scenario, plans, banding), evaluation, periods)


def evaluate(scenario: Scenario, plans: Sequence[AnyPlan], given: Given, progress: Progress) -> Evaluation:
    """Validates the plans with the options that were given."""
    options: dict[str, Any] = {}
    for option_set in (Sample, Execution, Conditions, Banding):
        options |= vars(option_set.among(given))
    periods = Schedule.among(given).periods
    return validate(scenario, plans, periods=periods, progress=partial(progress, "Simulating"), **options)
