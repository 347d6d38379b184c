"""The main command: read a scenario, make a plan, and write it."""

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, PlanOutputs
from sumo_busband.cli.inputs import read_input
from sumo_busband.cli.report import check_plot, write_drawings
from sumo_busband.cli.run_command import run_command
from sumo_busband.cli.validate import evaluate
from sumo_busband.errors import BusbandError, InputError, nearest
from sumo_busband.evaluation import Evaluation
from sumo_busband.flow.corridors import banded_lines
from sumo_busband.network import Network
from sumo_busband.options import Conditions, Execution, Sample
from sumo_busband.output.evaluations import evaluation_json
from sumo_busband.output.netedit import write_config, write_network
from sumo_busband.output.results import json_bytes, plan_json
from sumo_busband.output.run_tables import evaluation_text
from sumo_busband.output.summary import summarize
from sumo_busband.plan import Plan
from sumo_busband.planning.model_file import model_file
from sumo_busband.planning.optimize import preparing
from sumo_busband.planning.pipeline import run_pipeline
from sumo_busband.planning.request import PLANNING_OPTIONS, Request
from sumo_busband.runtime.files.output import together, write_file
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.bench import check_warmup
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.sumo.plan_file import write_plan


def run(given: Given) -> None:
    outputs = PlanOutputs.among(given)
    verbose = given.get("verbose", False)
    request = Request.of({name: given[name] for name in PLANNING_OPTIONS & given.keys()})
    _check_use(given, request, outputs)
    evaluation = None
    failure = None
    with console.progress(verbose) as progress:
        console.announce(progress, "Reading the scenario")
        with preparing(request.options):
            scenario = read_input(given, outputs.files)
        command = run_command(scenario, outputs, given.get("net_file"))
        _check_against(request.options.applied_to(scenario.network), given, outputs)
        plan = run_pipeline(scenario, request, progress)
        try:
            if given.get("validate") and plan.cut_short != "interrupt":
                evaluation = evaluate(scenario, [plan], given, progress)
        except (BusbandError, KeyboardInterrupt) as error:
            failure = error  # the plan may have taken long, and is sound without its validation
        console.announce(progress, "Writing")
        with together():
            _write(scenario, plan, evaluation, outputs)
            if outputs.write_model:
                write_file(outputs.write_model, model_file(plan, request.options, outputs.write_model))

    print(summarize(plan, whole=verbose))
    if evaluation:
        print(f"\n{evaluation_text(evaluation, verbose)}")
    written = [outputs.output_file, *(path for path in outputs.files if path != outputs.output_file)]
    print(f"\nWrote {', '.join(map(str, written))}. To run the plan:")
    print(f"  {command}")
    if failure:
        raise failure


def _check_use(given: Given, request: Request, outputs: PlanOutputs) -> None:
    """Refuses an option that would do nothing."""
    only_for_validation = (Sample.declared() | Conditions.declared()).keys() - PLANNING_OPTIONS
    if not request.confirms and not (request.chooses_in_traffic and request.options.asks_for_rules):
        only_for_validation.add("scheduler")
    for name in sorted(only_for_validation):
        if given.get(name, False) is not False and not given.get("validate"):
            raise InputError(f"--{name.replace('_', '-')} is for simulating the plan; add --validate")
    for name in ("max_extension", "max_truncation"):
        if name in given and not given.get("priority"):
            raise InputError(f"--{name.replace('_', '-')} limits priority; add --priority")
    if outputs.net_output and given.get("periods"):
        raise InputError("a network cannot hold the WAUT of --periods; leave out --net-output, or use --config-output")
    check_plot(outputs)


def _check_against(network: Network, given: Given, outputs: PlanOutputs) -> None:
    """Refuses, before planning, what could not be done afterwards."""
    lines = [line.id for group in banded_lines(network) for line in group]
    if outputs.plot_line and outputs.plot_line not in lines and given.get("model") not in ("maxband", "multiband"):
        raise InputError(f"there is no line '{outputs.plot_line}' to draw; {nearest(outputs.plot_line, lines)}")
    check_warmup(network, Conditions.among(given).warmup)
    if (where := Execution.among(given)).scheduler:
        open_executor(where.jobs, where.scheduler).close()


def _write(scenario: Scenario, plan: Plan, evaluation: Evaluation | None, outputs: PlanOutputs) -> None:
    write_plan(plan, outputs.output_file)
    if outputs.net_output:
        write_network(scenario, plan, outputs.net_output)
    if outputs.config_output:
        write_config(scenario, plan, outputs.config_output, outputs.output_file, outputs.net_output)
    if outputs.json:
        validation = evaluation_json(evaluation) if evaluation else None
        write_file(outputs.json, json_bytes(plan_json(plan) | {"validation": validation}))
    if outputs.report:
        from sumo_busband.output.report.page import write_report  # heavy: Jinja

        write_report(plan, outputs.report, evaluation)
    write_drawings(plan, outputs, evaluation)
