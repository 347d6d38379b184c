"""`validate`: simulate the scenario as it stands and under each plan, and print what changed."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from sumo_busband.cli import console
from sumo_busband.cli.arguments import add_input_options, names, number, paths, read_input, seconds
from sumo_busband.evaluation import Evaluation
from sumo_busband.options import Options
from sumo_busband.plan import BandModel

if TYPE_CHECKING:
    from sumo_busband.scenario.reader import Scenario

MOST_SEEDS = 10_000
PASSED_ON = (
    *("seeds", "jobs", "scheduler", "engine", "gui", "patience", "warmup", "car_scale", "release_in_band"),
    *("dwell_sd", "bus_load", "car_load", "reliability"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT [PLAN ...] [options]"
    add_input_options(parser)
    parser.add_argument(
        "plans",
        nargs="*",
        type=paths,
        default=[],
        metavar="PLAN",
        help="an additional file, or several joined by commas",
    )
    add = parser.add_argument_group("output").add_argument
    add("--json", type=Path, metavar="FILE", help="all results, for programs")
    add("--csv", type=Path, metavar="FILE", help="one row a plan, for spreadsheets")
    add("--report", type=Path, metavar="FILE", help="an HTML report that opens offline")
    add = parser.add_argument_group("model").add_argument
    add("--model", choices=get_args(BandModel), default="m2", help="whose bands count (default: %(default)s)")
    add("--dwell-sd", type=number, metavar="S", help="draw every dwell from a normal distribution with this deviation")
    add("--bus-load", type=number, metavar="N", help=f"people a bus (default: {Options.bus_load:g})")
    add("--car-load", type=number, metavar="N", help=f"people a car (default: {Options.car_load:g})")
    add("--reliability", type=number, metavar="P", help=f"chance of a free berth (default: {Options.reliability:g})")
    add_run_options(parser)


def add_run_options(parser: argparse.ArgumentParser) -> None:
    add = add_executor_options(parser).add_argument
    add("--seeds", type=_seeds, metavar="LIST", help="such as 1,2,3 or 1-10 (default: 1-5)")
    add("--gui", action="store_true", help="show the last plan's first run in sumo-gui")
    add("--warmup", type=_not_negative(seconds), metavar="S", help="do not count the vehicles of the first S seconds")
    add("--car-scale", type=_not_negative(number), metavar="X", help="simulate X times as many cars")
    add("--release-in-band", action="store_true", help="start each bus so that it meets its first signal in the band")
    add("--patience", type=seconds, metavar="S", help="stop a SUMO that makes no progress for S seconds (default: 300)")


def add_executor_options(parser: argparse.ArgumentParser) -> Any:
    group = parser.add_argument_group("simulation")
    add = group.add_argument
    add("--jobs", type=_jobs, metavar="N", help="runs at a time (default: one for each processor)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--engine", choices=("auto", "traci", "libsumo"), default="auto", help="auto takes libsumo if it is installed")
    return group


def _not_negative(convert: Callable[[str], float]) -> Callable[[str], float]:
    """Checked while parsing, since with `--validate` the runs come only after a long search."""

    def checked(text: str) -> float:
        if convert(text) < 0:
            raise argparse.ArgumentTypeError(f"must be 0 or more, not {text}")
        return convert(text)

    return checked


def _jobs(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 up, not '{text}'")
    return int(text)


def _seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in names(text):
        first, dash, last = part.partition("-")
        last = last if dash else first
        if not (first.isdecimal() and last.isdecimal() and 0 <= int(last) - int(first) < MOST_SEEDS):
            raise argparse.ArgumentTypeError(f"'{part}' is neither a seed, as 7, nor a rising range of them, as 1-10")
        seeds += range(int(first), int(last) + 1)
    if len(set(seeds)) < len(seeds):
        raise argparse.ArgumentTypeError(f"'{text}' names a seed twice, and one run cannot count as two")
    return seeds


def run(args: argparse.Namespace) -> int:
    from sumo_busband.export.evaluations import evaluation_csv, evaluation_json
    from sumo_busband.export.results import json_bytes
    from sumo_busband.files.output import together, write_file

    with console.step("Reading the scenario", args.verbose):
        scenario = read_input(args, [args.json, args.csv, args.report], [path for plan in args.plans for path in plan])
    evaluation = evaluate(scenario, args.plans, args)
    with console.step("Writing", args.verbose), together():
        if args.json:
            write_file(args.json, json_bytes(evaluation_json(evaluation)))
        if args.csv:
            write_file(args.csv, evaluation_csv(evaluation))
        if args.report:
            write_file(args.report, _report(scenario, evaluation, args))
    print_evaluation(evaluation, whole=args.verbose)
    return 0


def evaluate(scenario: "Scenario", plans: list[Any], args: argparse.Namespace) -> Evaluation:
    from sumo_busband.simulation.validate import validate

    given = {name: value for name in PASSED_ON if (value := getattr(args, name)) is not None}
    if args.model in get_args(BandModel):
        given["model"] = args.model
    with console.progress("Simulating") as advance:
        return validate(scenario, plans, progress=advance, **given)


def print_evaluation(evaluation: Evaluation, whole: bool = False) -> None:
    from sumo_busband.cli.run_tables import evaluation_text

    print(evaluation_text(evaluation, whole))


def _report(scenario: "Scenario", evaluation: Evaluation, args: argparse.Namespace) -> bytes:
    from sumo_busband.export.programs import apply_plan
    from sumo_busband.planning import assess
    from sumo_busband.report.page import validation_report

    chosen = {name: getattr(args, name) for name in ("dwell_sd", "bus_load", "car_load", "reliability")}
    options = Options(**{name: value for name, value in chosen.items() if value is not None})
    networks = [scenario.network, *(apply_plan(scenario, plan) for plan in args.plans)]
    timings = [assess(options.applied_to(network), args.model, options.reliability) for network in networks]
    return validation_report(timings, evaluation)
