"""`report`: draw the scenario's timings, or a plan's beside them, with no search and no traffic run."""

from sumo_busband.cli import console
from sumo_busband.cli.commands import DrawingOutputs, Given, one_plan
from sumo_busband.cli.inputs import read_input
from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation
from sumo_busband.options import Focus
from sumo_busband.output.judgements import notice_paragraphs
from sumo_busband.output.plan_files import read_plan
from sumo_busband.output.report.sheets import timing_csv
from sumo_busband.output.results import json_bytes, timings_json
from sumo_busband.plan import Plan
from sumo_busband.runtime.files.output import together, write_file


def run(given: Given) -> None:
    outputs = DrawingOutputs.among(given)
    focus = Focus.among(given)
    files = one_plan(given, "report draws one plan; join its files by commas, or compare several plans with validate")
    verbose = given.get("verbose", False)
    check_plot(outputs)
    if not outputs.files:
        raise InputError(
            "there is nothing to write; add --report FILE, --json FILE, --plot FILE or --timing-sheet FILE"
        )
    with console.progress(verbose) as progress:
        console.announce(progress, "Reading the scenario")
        scenario = read_input(given, outputs.files, strict=False)
        plan = read_plan(scenario, files, **vars(focus))
        console.announce(progress, "Writing")
        with together():
            if outputs.json:
                write_file(outputs.json, json_bytes(timings_json(plan)))
            if outputs.report:
                from sumo_busband.output.report.page import timings_report  # heavy: Jinja

                write_file(outputs.report, timings_report(plan, alone=not files))
            write_drawings(plan, outputs, existing=not files)
    for paragraph in notice_paragraphs(plan.judgement, ",".join(map(str, files)), verbose):
        print(f"{paragraph}\n")
    print(f"Wrote {', '.join(map(str, outputs.files))}.")


def check_plot(outputs: DrawingOutputs) -> None:
    """Refuses a picture that could not be written, before any long work."""
    if outputs.plot:
        from sumo_busband.output.report.figure import plot_format  # heavy: matplotlib

        plot_format(outputs.plot)
    elif outputs.plot_line:
        raise InputError("--plot-line chooses what --plot draws; add --plot FILE")


def write_drawings(
    plan: Plan, outputs: DrawingOutputs, evaluation: Evaluation | None = None, existing: bool = False
) -> None:
    """The picture and the timing sheet, where they were asked for."""
    if outputs.plot:
        from sumo_busband.output.report.figure import plot_file  # heavy: matplotlib

        write_file(outputs.plot, plot_file(plan, outputs.plot, outputs.plot_line, evaluation, existing))
    if outputs.timing_sheet:
        write_file(outputs.timing_sheet, timing_csv(plan))
