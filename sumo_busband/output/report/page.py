"""The report: one HTML file that opens offline and prints."""

from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from sumo_busband.bands.timings import predicted
from sumo_busband.evaluation import ApproachMeasures, Evaluation
from sumo_busband.findings import Finding
from sumo_busband.network import Line
from sumo_busband.output.report import palette, sheets
from sumo_busband.output.report.approaches import approach_rows, worst_first
from sumo_busband.output.report.case import (
    EXISTING,
    Case,
    ReportPart,
    cases_of,
    parts_of,
    vehicles_of,
    with_one_reference,
)
from sumo_busband.output.report.diagram import MOST_TRACES, draw_up
from sumo_busband.output.report.document import render
from sumo_busband.output.report.findings import grouped, wording_for
from sumo_busband.output.report.groups import ring_slots
from sumo_busband.output.report.lines import line_columns
from sumo_busband.output.report.names import approach_name
from sumo_busband.output.report.outcome import between_plans, outcome, whole_day
from sumo_busband.output.report.streets import DETECTOR_NAMES, band_breaks, detector_marks, street_map
from sumo_busband.plan import Plan, Timings
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.signals import changes
from sumo_busband.wording.kinds import VERDICT
from sumo_busband.wording.words import MODEL_NAMES, number

TRACED_PASSAGES = 6000
"""How many crossings of a stop line by a simulated bus a page draws at most, which bounds its size."""

APPROACH_COLUMNS: Mapping[str, Callable[[ApproachMeasures], str]] = {
    "Volume (veh/h)": lambda approach: number(3600 * approach.flow, 0),
    "Capacity (veh/h)": lambda approach: number(round(3600 * approach.capacity, -1), 0),
    "v/c": lambda approach: f"{approach.saturation:.2f}",
    "Delay (s)": lambda approach: number(approach.delay, 0),
    "LOS": lambda approach: approach.level_of_service,
    "95th-percentile queue (m)": lambda approach: number(approach.queue, 0),
}


def write_report(plan: Plan, path: str | Path, evaluation: Evaluation | None = None) -> None:
    """Write the plan as an HTML page, whole or not at all. With an `evaluation` of it, the figures are simulated."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_report(plan, evaluation))


def plan_report(plan: Plan, evaluation: Evaluation | None = None) -> bytes:
    """The page for a plan. Without an `evaluation` its delays are predicted."""
    periods = tuple(replace(period, plan=predicted(period.plan)) for period in plan.periods)
    plan = replace(plan, periods=periods) if periods else predicted(plan)
    parts, cases = parts_of(plan, evaluation), cases_of(plan, evaluation)
    return _page("Bus progression plan", cases, parts, plan.findings, plan, evaluation)


def timings_report(plan: Plan, alone: bool) -> bytes:
    """The page for timings that no search made here: a plan's beside the existing ones, or those `alone`."""
    cases = cases_of(plan)[: 1 if alone else 2]
    return _page("Signal timings", cases, [ReportPart(cases)], plan.findings, None, None)


def validation_report(
    timings: Sequence[Timings], evaluation: Evaluation, periods: Sequence[Sequence[Timings]] = ()
) -> bytes:
    """The page for anyone's plans. `timings` go with the evaluation's rows, and so do those of each of its periods."""
    names = [EXISTING, *_plan_names([row.plan for row in evaluation.rows[1:]])]
    cases = tuple(Case(*each) for each in zip(names, timings, evaluation.rows, strict=True))
    parts = [
        ReportPart(
            tuple(Case(*each) for each in zip(names, own, part.evaluation.rows, strict=True)), (part.begin, part.end)
        )
        for own, part in zip(periods, evaluation.periods, strict=False)
    ] or [ReportPart(cases)]
    findings = [
        replace(finding, message=f"{label}: {finding.message}") if label else finding
        for part in parts
        for case in part.cases[1:] or part.cases
        for label in [part.label(case.name if len(cases) > 2 else "")]
        for finding in case.timings.findings
    ]
    return _page("Signal plans in simulation", cases, parts, findings, None, evaluation)


def _plan_names(paths: Sequence[str]) -> list[str]:
    """File names alone, unless that makes two plans look alike."""
    names = [",".join(PurePath(part).name for part in path.split(",")) for path in paths]
    uses = Counter([EXISTING, *names])
    return [name if uses[name] == 1 else f"{index + 1}: {paths[index]}" for index, name in enumerate(names)]


def _page(
    kind: str,
    cases: Sequence[Case],
    parts: Sequence[ReportPart],
    findings: Sequence[Finding],
    plan: Plan | None,
    evaluation: Evaluation | None,
) -> bytes:
    """`cases` are those of the whole run, and the same as those of its one part unless it has periods."""
    parts = with_one_reference(parts)
    sources, by_period = cases[0].network.sources, parts[0].period is not None
    whole = [ReportPart(whole_day(cases, parts))] if by_period else []
    main = max(reversed(parts), key=lambda part: len(part.cases[-1].lines)).cases[-1]
    lines = {**main.lines, **{k: v for part in parts for k, v in part.cases[-1].lines.items() if k not in main.lines}}
    order, sheet_cases = sheets.signal_order(parts[0].cases[0]), sheets.distinct_cases(parts)
    approaches = [(title, each, approach_rows(each, order)) for title, each in _comparisons([*parts, *whole])]
    named = len(cases) > 2 or bool(evaluation and not plan)
    return render(
        "report.html",
        heading=kind,
        title=sources[0].name if sources else "",
        cases=cases,
        parts=parts,
        last=main,
        lines=lines,
        order=order,
        plan=plan,
        evaluation=evaluation,
        outcomes=[
            (part.label(case.name * named, "All periods" * by_period), outcome(part.cases[0], case, part in whole))
            for part in (*whole, *parts)
            for case in part.cases[1:] or part.cases
        ],
        plan_comparisons=between_plans(cases, evaluation) if evaluation else [],
        verdicts=[finding.message for finding in findings if finding.kind == VERDICT.name],
        groups=grouped(cases, findings),
        approach_tables=[table for table in approaches if table[-1]],
        approach_columns=APPROACH_COLUMNS,
        controls=[
            (part.label(case.name * named), case)
            for part in parts
            for case in part.cases[1:] or part.cases
            if any(signal.rules for signal in case.network.signals.values())
        ],
        line_tables=[(title, each, line_columns(each, lines)) for title, each in _comparisons(parts)],
        sheet_cases=sheet_cases,
        sheets=[sheet for sheet in sheets.timing_sheets(sheet_cases) if sheet.shown],
        reference=sheet_cases[0].reference,
        csv=b64encode(sheets.parts_csv(parts)).decode(),
        drawing=_drawing(parts, list(lines.values())),
        model_names=MODEL_NAMES,
        detector_names=DETECTOR_NAMES,
        sentence=wording_for(cases[0]),
        approach_name=approach_name,
        worst_first=worst_first,
        ring_slots=ring_slots,
        vehicles_of=vehicles_of,
        **{helper.__name__: helper for helper in (sheets.phase_kind, sheets.phase_range, sheets.runs_of, sheets.ticks)},
    )


def _comparisons(parts: Sequence[ReportPart]) -> Iterator[tuple[str, Sequence[Case]]]:
    """Each plan beside the existing timings, or those alone, under a title."""
    for part in parts:
        pairs: list[Sequence[Case]] = [(part.cases[0], case) for case in part.cases[1:]]
        for cases in pairs or [part.cases]:
            yield part.label(" → ".join(case.name for case in cases), "All periods" * (len(parts) > 1)), cases


def _drawing(parts: Sequence[ReportPart], lines: Sequence[Line]) -> dict[str, object]:
    """What the page's scripts draw: the diagrams of each part's cases, in the order of the lines, and the map."""
    cases = [(part, case) for part in parts for case in part.cases]
    passages = len(cases) * sum(len(line.passages) for line in lines)
    traces = min(max(TRACED_PASSAGES // max(passages, 1), 1), MOST_TRACES)
    return {
        "cases": [
            {
                "name": part.label(case.name),
                "diagrams": [draw_up(case, case.lines.get(line.id, line), most_traces=traces) for line in lines],
                "breaks": band_breaks(case),
                "retimed": [
                    id_ for id_, new in case.network.signals.items() if changes(part.cases[0].network.signals[id_], new)
                ],
                "priority": [id_ for id_, signal in case.network.signals.items() if signal.priority],
                "detectors": detector_marks(case),
            }
            for part, case in cases
        ],
        "map": street_map(parts[0].cases[0], lines),
        "selected": sorted(parts[0].cases[0].selected),
        "thickness": palette.THICKNESS,
        "roomy": palette.ROOMY,
        "thinnest": palette.THINNEST,
        "legend": palette.LEGEND,
        "detector_names": DETECTOR_NAMES,
    }
