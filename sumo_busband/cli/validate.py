"""`validate`: simulate the scenario as it stands and under each plan, and print what changed."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from sumo_busband.bands.timings import assess
from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, ValidateOutputs
from sumo_busband.cli.inputs import read_input
from sumo_busband.evaluation import Evaluation
from sumo_busband.network import Network
from sumo_busband.options import Banding, Conditions, Execution, Sample, Schedule
from sumo_busband.output.evaluations import evaluation_csv, evaluation_json
from sumo_busband.output.results import json_bytes
from sumo_busband.output.run_tables import evaluation_text
from sumo_busband.plan import Timings
from sumo_busband.runtime.files.output import together, write_file
from sumo_busband.runtime.progress import Progress
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.validate import AnyPlan, networks_by_period, validate


def run(given: Given) -> None:
    outputs, plans, verbose = ValidateOutputs.among(given), given.get("plans", ()), given.get("verbose", False)
    with console.progress(verbose) as progress:
        progress("Reading the scenario", 0, 0)
        scenario = read_input(given, outputs.files)
        evaluation = evaluate(scenario, plans, given, progress)
        progress("Writing", 0, 0)
        with together():
            if outputs.json:
                write_file(outputs.json, json_bytes(evaluation_json(evaluation)))
            if outputs.csv:
                write_file(outputs.csv, evaluation_csv(evaluation))
            if outputs.report:
                write_file(outputs.report, _report(scenario, plans, evaluation, Banding.among(given)))
    print(evaluation_text(evaluation, verbose))


def _report(scenario: Scenario, plans: Sequence[Sequence[Path]], evaluation: Evaluation, banding: Banding) -> bytes:
    def assessed(part: Scenario, networks: Iterable[Network]) -> list[Timings]:
        return [assess(banding.applied_to(part.network.with_signals(n.signals.values())), banding) for n in networks]

    spans = [(period.begin, period.end) for period in evaluation.periods]
    timings = zip(*(networks_by_period(scenario, paths, spans) for paths in ((), *plans)), strict=True)
    periods = [assessed(scenario.between(*span), networks) for span, networks in zip(spans, timings, strict=True)]
    whole = assessed(scenario, [scenario.network, *(apply_plan(scenario, paths) for paths in plans)])
    from sumo_busband.output.report.page import validation_report  # heavy: Jinja

    return validation_report(whole, evaluation, periods)


def evaluate(scenario: Scenario, plans: Sequence[AnyPlan], given: Given, progress: Progress) -> Evaluation:
    options = {
        name: value
        for each in (Sample, Execution, Conditions, Banding)
        for name, value in vars(each.among(given)).items()
    }
    periods = Schedule.among(given).periods
    return validate(scenario, plans, periods=periods, progress=partial(progress, "Simulating"), **options)
