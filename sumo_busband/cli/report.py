"""`report`: draw the scenario's timings, or a plan's beside them, with no search and no traffic run."""

from dataclasses import replace

from sumo_busband.bands.timings import assess
from sumo_busband.cli import console
from sumo_busband.cli.commands import DrawingOutputs, Given
from sumo_busband.cli.inputs import read_input
from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation
from sumo_busband.network import NOT_SELECTED, Network
from sumo_busband.options import Focus
from sumo_busband.output.report.sheets import timing_csv
from sumo_busband.output.results import json_bytes, timings_json
from sumo_busband.plan import Plan
from sumo_busband.runtime.files.output import together, write_file
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.timing.changes import describe_changes


def run(given: Given) -> None:
    outputs, focus, plans = DrawingOutputs.among(given), Focus.among(given), given.get("plans", ())
    if len(plans) > 1:
        raise InputError("report draws one plan; join its files by commas, or compare several plans with validate")
    check_plot(outputs)
    if not outputs.files:
        raise InputError(
            "there is nothing to write; add --report FILE, --json FILE, --plot FILE or --timing-sheet FILE"
        )
    with console.progress(given.get("verbose", False)) as progress:
        progress("Reading the scenario", 0, 0)
        scenario = read_input(given, outputs.files, strict=False)
        if not scenario.network.signals:
            raise InputError(f"{scenario.net_file}: has no signal whose timings could be drawn")
        existing = focus.applied_to(scenario.network)
        plan = _compared(existing, apply_plan(scenario, plans[0]) if plans else existing, focus)
        progress("Writing", 0, 0)
        with together():
            if outputs.json:
                write_file(outputs.json, json_bytes(timings_json(plan)))
            if outputs.report:
                from sumo_busband.output.report.page import timings_report  # heavy: Jinja

                write_file(outputs.report, timings_report(plan, alone=not plans))
            write_drawings(plan, outputs, existing=not plans)
    print(f"Wrote {', '.join(map(str, outputs.files))}.")


def check_plot(outputs: DrawingOutputs) -> None:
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


def _compared(existing: Network, read: Network, focus: Focus) -> Plan:
    """The timings that were `read` as a plan, under the same selection as the `existing` ones."""
    outside = {signal.id for signal in existing.signals.values() if signal.locked == NOT_SELECTED}
    signals = (replace(s, locked=NOT_SELECTED) if s.id in outside else s for s in read.signals.values())
    before = assess(existing, focus)
    after = before if read is existing else assess(existing.with_signals(signals), focus)
    plan = Plan(focus.model, after, before, "feasible", 0.0, None, 0.0)
    changed = {signal.id for signal in plan.changed}
    comparable = all(len(s.phases) == len(existing.signals[s.id].phases) for s in plan.changed)
    described = describe_changes(replace(plan, model="auto")) if changed and comparable else ()
    return replace(plan, findings=(*(each for each in described if each.kind != "left-alone"), *after.findings))
