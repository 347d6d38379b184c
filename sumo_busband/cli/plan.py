"""The main command: read a scenario, make a plan, and write it."""

import argparse
import os
import shlex
import shutil
import subprocess
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

from sumo_busband.cli import console, validate
from sumo_busband.cli.arguments import Gather, add_input_options, names, number, read_input, seconds
from sumo_busband.errors import BusbandError, InputError, nearest
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Model, Plan
from sumo_busband.summary import summarize

if TYPE_CHECKING:
    from sumo_busband.evaluation import Evaluation
    from sumo_busband.scenario.reader import Scenario

DEFAULT_OUTPUT = Path("busband.add.xml")
OUTPUTS = ("output_file", "net_output", "config_output", "json", "report", "plot", "timing_sheet")
VALIDATE_ONLY = ("seeds", "gui", "warmup", "car_scale", "release_in_band")


class CycleRange(NamedTuple):
    shortest: float
    longest: float

    def __str__(self) -> str:
        return f"{self.shortest:g}:{self.longest:g}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [inspect | validate | study] INPUT [options]"
    add_input_options(parser)
    _add_outputs(parser)
    _add_model(parser)
    add = parser.add_argument_group("checking").add_argument
    add("--calibrate", action="store_true", help="measure running times, dwell and discharge rates in SUMO first")
    add("--refine", type=_budget, metavar="S", help="spend S seconds in SUMO, calibrating and then improving the plan")
    add("--validate", action="store_true", help="simulate the plan against the existing timings afterwards")
    validate.add_run_options(parser)


def _add_outputs(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    file: dict[str, Any] = {"type": Path, "metavar": "FILE"}
    add("-o", "--output-file", "--output", **file, default=DEFAULT_OUTPUT, help="the plan (default: %(default)s)")
    add("--net-output", **file, help="the network with the plan in it, for netedit")
    add("--config-output", **file, help="a .sumocfg that runs the scenario under the plan")
    add("--json", **file, help="the results, for programs")
    add("--report", **file, help="an HTML report that opens offline")
    add("--plot", **file, help="a time-space diagram, as .svg, .png or .pdf")
    add("--plot-line", metavar="ID", help="the line that --plot draws (default: the busiest)")
    add("--timing-sheet", **file, help="old and new timings of each signal, as CSV")


def _add_model(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("model").add_argument
    ids: dict[str, Any] = {"type": names, "action": Gather, "metavar": "IDS"}
    add("--model", choices=get_args(Model), help="auto (default) lowers person delay; the others are band models")
    add(
        "--time-limit", type=seconds, metavar="S", help="end the search after S seconds, and write the best plan so far"
    )
    add(
        "--cycle",
        type=_cycle,
        metavar="S|MIN:MAX",
        help="the common cycle (default: the existing one, or a chosen one)",
    )
    add("--retime", action="store_true", help="also choose the cycle and the green splits")
    add("--fixed-time", action="store_true", help="write actuated signals as fixed-time programs")
    add("--lines", **ids, help="the lines that get bands, joined by commas (default: all)")
    add("--lock", **ids, help="signals that stay as they are, joined by commas")
    add("--dwell-sd", type=number, metavar="S", help="standard deviation of dwell at every stop (default: as read)")
    add("--bus-load", type=number, metavar="N", help=f"people a bus (default: {Options.bus_load:g})")
    add("--car-load", type=number, metavar="N", help=f"people a car (default: {Options.car_load:g})")
    add("--reliability", type=number, metavar="P", help=f"chance of a free berth (default: {Options.reliability:g})")


def _cycle(text: str) -> float | CycleRange:
    try:
        low, colon, high = text.partition(":")
        return CycleRange(number(low), number(high)) if colon else number(low)
    except argparse.ArgumentTypeError:
        raise argparse.ArgumentTypeError(f"'{text}' is no cycle; write seconds, as 90, or a range, as 60:120") from None


def _budget(text: str) -> float:
    if seconds(text) <= 0:
        raise argparse.ArgumentTypeError(f"must be above 0 seconds, such as 600, not {text}")
    return seconds(text)


def run(args: argparse.Namespace) -> int:
    chosen = _given(args, Options)
    options = Options(**chosen)
    _check_simulation(args)
    with console.step("Reading the scenario", args.verbose):
        _check_plot(args)
        scenario = read_input(args, [getattr(args, name) for name in OUTPUTS])
    _check_ids(options.applied_to(scenario.network), args)
    _check_runs(scenario.network, args)
    plan = _make_plan(scenario, chosen, args)
    try:
        simulate = args.validate and plan.cut_short != "interrupt"
        evaluation = validate.evaluate(scenario, [plan], args) if simulate else None
    except (BusbandError, KeyboardInterrupt):
        _deliver(scenario, plan, None, args)  # the plan may have taken long, and is sound without its validation
        raise
    _deliver(scenario, plan, evaluation, args)
    return 0


def _check_simulation(args: argparse.Namespace) -> None:
    """Refuses, before the long work, a simulation option that is out of range or would do nothing."""
    for name in (*VALIDATE_ONLY, "scheduler"):
        value = getattr(args, name)
        if value is not None and value is not False and not (args.validate or (args.refine and name == "scheduler")):
            raise InputError(f"--{name.replace('_', '-')} is for simulating the plan; add --validate")
    if args.validate:
        from sumo_busband.simulation.bench import check_seeds
        from sumo_busband.simulation.job import Conditions

        Conditions(**_given(args, Conditions))
        check_seeds(args.seeds or [0])


def _check_runs(network: Network, args: argparse.Namespace) -> None:
    """Refuses, before planning, runs that could not be made afterwards."""
    if args.validate or args.refine:
        from sumo_busband.simulation.bench import check_warmup
        from sumo_busband.simulation.execution.executors import open_executor

        check_warmup(network, args.warmup or 0.0)
        open_executor(args.jobs, args.scheduler).close()


def _given(args: argparse.Namespace, kind: Any) -> dict[str, Any]:
    """The options that were given for the fields of a dataclass."""
    return {field.name: value for field in fields(kind) if (value := getattr(args, field.name, None)) is not None}


def _check_ids(network: Network, args: argparse.Namespace) -> None:
    lines = [line.id for line in network.lines if line.chosen]
    if args.plot_line and args.plot_line not in lines and args.model not in ("maxband", "multiband"):
        raise InputError(f"there is no line '{args.plot_line}' to draw; {nearest(args.plot_line, lines)}")


def _check_plot(args: argparse.Namespace) -> None:
    if args.plot:
        from sumo_busband.report.figure import plot_format

        plot_format(args.plot)
    elif args.plot_line:
        raise InputError("--plot-line chooses what --plot draws; add --plot FILE")


def _make_plan(scenario: "Scenario", chosen: dict[str, Any], args: argparse.Namespace) -> Plan:
    from sumo_busband.planning import optimize

    running = {name: value for name in ("engine", "patience") if (value := getattr(args, name)) is not None}
    if args.refine:
        from sumo_busband.refinement.refine import refine

        with console.progress("Refining in SUMO") as advance:
            running |= {"jobs": args.jobs, "scheduler": args.scheduler}
            return refine(scenario, args.refine, progress=advance, **running, **chosen)
    if args.calibrate:
        from sumo_busband.simulation.calibrate import calibrate
        from sumo_busband.simulation.job import Conditions

        with console.step("Calibrating in SUMO", args.verbose):
            scenario = calibrate(scenario, conditions=Conditions(**running))
    with console.step("Planning (Ctrl-C keeps the best plan so far)", args.verbose):
        return optimize(scenario.network, **chosen)


def _deliver(scenario: "Scenario", plan: Plan, evaluation: "Evaluation | None", args: argparse.Namespace) -> None:
    from sumo_busband.files.output import together

    with console.step("Writing", args.verbose), together():
        _write_sumo_files(scenario, plan, args)
        _write_results(plan, evaluation, args)
    print(summarize(plan, whole=args.verbose), end="\n\n")
    if evaluation:
        validate.print_evaluation(evaluation, args.verbose)
        print()
    print(f"Wrote {', '.join(str(path) for name in OUTPUTS if (path := getattr(args, name)))}. To run the plan:")
    print(f"  {_sumo_command(scenario, args)}")


def _write_sumo_files(scenario: "Scenario", plan: Plan, args: argparse.Namespace) -> None:
    from sumo_busband.export.netedit import write_config, write_network
    from sumo_busband.export.programs import write_plan

    write_plan(plan, args.output_file)
    if args.net_output:
        write_network(scenario, plan, args.net_output)
    if args.config_output:
        write_config(scenario, plan, args.config_output, args.output_file, args.net_output)


def _write_results(plan: Plan, evaluation: "Evaluation | None", args: argparse.Namespace) -> None:
    from sumo_busband.files.output import write_file

    if args.json:
        from sumo_busband.export.evaluations import evaluation_json
        from sumo_busband.export.results import json_bytes, plan_json

        write_file(args.json, json_bytes(plan_json(plan) | {"validation": evaluation and evaluation_json(evaluation)}))
    if args.report:
        from sumo_busband.report.page import write_report

        write_report(plan, args.report, evaluation)
    if args.plot:
        from sumo_busband.report.figure import plot_file

        write_file(args.plot, plot_file(plan, args.plot, args.plot_line, evaluation))
    if args.timing_sheet:
        from sumo_busband.report.sheets import timing_csv

        write_file(args.timing_sheet, timing_csv(plan))


def _sumo_command(scenario: "Scenario", args: argparse.Namespace) -> str:
    """A command that works as it is pasted, also where the environment is not activated."""
    from sumo_busband.sumo.binaries import binary

    words = ["sumo" if shutil.which("sumo") else str(binary("sumo"))]
    words += ["-c", str(args.config_output)] if args.config_output else _sumo_options(scenario, args)
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _sumo_options(scenario: "Scenario", args: argparse.Namespace) -> list[str]:
    """What the scenario's own configuration does not say. The plan comes last, since SUMO runs what it loads last."""
    from sumo_busband.sumo.config import Setup, read_config
    from sumo_busband.sumo.xml import spell

    def options(setup: Setup) -> dict[str, str]:
        routes, end = ",".join(map(str, setup.route_files)), -1 if setup.end is None else setup.end
        return {"-n": str(setup.net_file), "-r": routes, "-b": spell(setup.begin), "-e": spell(end)}

    words = ["-c", str(scenario.config)] if scenario.config else []
    usual = options(read_config(scenario.config, args.net_file) if scenario.config else Setup(Path()))
    for option, value in options(scenario.setup).items():
        if value != usual[option] or (option == "-n" and args.net_file):
            words += [option, value]
    return [*words, "-a", ",".join(map(str, [*scenario.additional_files, args.output_file]))]
