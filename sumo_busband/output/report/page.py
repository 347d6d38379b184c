"""The report: one HTML file that opens offline and prints."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

from sumo_busband.bands.timings import predicted
from sumo_busband.evaluation import Evaluation
from sumo_busband.findings import Judgement
from sumo_busband.network import Line
from sumo_busband.output.judgements import notices
from sumo_busband.output.report import approaches, sheets
from sumo_busband.output.report.case import (
    EXISTING,
    Case,
    ReportPart,
    cases_of,
    parts_of,
    vehicles_of,
    with_one_reference,
)
from sumo_busband.output.report.document import render
from sumo_busband.output.report.drawing import drawing
from sumo_busband.output.report.findings import Sourced, grouped, verdicts
from sumo_busband.output.report.groups import ring_slots
from sumo_busband.output.report.lines import line_columns
from sumo_busband.output.report.names import StreetNames, approach_name
from sumo_busband.output.report.outcome import Outcome, between_plans, outcome, whole_day
from sumo_busband.output.report.streets import DETECTOR_NAMES
from sumo_busband.plan import Plan, Timings
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.wording.words import MODEL_NAMES, period_name, runs_of

ALL_PERIODS = "All periods"

TEMPLATE_HELPERS = {
    "approach_columns": approaches.COLUMNS,
    "approach_name": approach_name,
    "detector_names": DETECTOR_NAMES,
    "model_names": MODEL_NAMES,
    "phase_kind": sheets.phase_kind,
    "phase_range": sheets.phase_range,
    "ring_slots": ring_slots,
    "runs_of": runs_of,
    "ticks": sheets.ticks,
    "vehicles_of": vehicles_of,
    "worst_first": approaches.worst_first,
}
"""The words and functions that the templates use, whatever the page shows."""

Judged = Sequence[tuple[str, Judgement | None]]
"""What the page calls each plan, with the judgement of its lights. The existing timings have no name."""


class _Compared(NamedTuple):
    """A plan after the existing timings, or those alone."""

    title: str
    cases: Sequence[Case]


def write_report(plan: Plan, path: str | Path, evaluation: Evaluation | None = None) -> None:
    """Write the plan as an HTML page, whole or not at all. With an `evaluation` of it, the figures are simulated."""
    check_writable(path, [*plan.existing.network.sources, *plan.files])
    write_file(path, plan_report(plan, evaluation))


def plan_report(plan: Plan, evaluation: Evaluation | None = None) -> bytes:
    """The page for a plan. Without an `evaluation` its delays are predicted."""
    if plan.files:
        return timings_report(plan, alone=False, evaluation=evaluation)
    if plan.periods:
        plan = replace(plan, periods=tuple(replace(period, plan=predicted(period.plan)) for period in plan.periods))
    else:
        plan = predicted(plan)
    parts = parts_of(plan, evaluation)
    cases = cases_of(plan, evaluation)
    return _page(
        "Bus progression plan", cases, parts, _own_findings(plan), _judged(evaluation), plan=plan, evaluation=evaluation
    )


def timings_report(plan: Plan, alone: bool, evaluation: Evaluation | None = None) -> bytes:
    """The page for timings that no search made here: a plan's beside the existing ones, or those `alone`."""
    cases = cases_of(plan, evaluation)[:1] if alone else cases_of(plan, evaluation)
    parts = [ReportPart(cases)] if alone else parts_of(plan, evaluation)
    findings = [
        Sourced(finding, period_name(period.begin, period.end))
        for period in plan.periods
        for finding in period.plan.findings
    ]
    judged = [(_file_names(",".join(map(str, plan.files))), plan.judgement)]
    return _page("Signal timings", cases, parts, findings or _own_findings(plan), judged, evaluation=evaluation)


def validation_report(
    timings: Sequence[Timings], evaluation: Evaluation, periods: Sequence[Sequence[Timings]] = ()
) -> bytes:
    """The page for anyone's plans. `timings` go with the evaluation's rows, and so do those of each of its periods."""
    names = [EXISTING, *_plan_names([row.plan for row in evaluation.rows[1:]])]
    cases = _simulated_cases(names, timings, evaluation)
    parts = []
    for period_timings, period in zip(periods, evaluation.periods, strict=False):
        period_cases = _simulated_cases(names, period_timings, period.evaluation)
        parts.append(ReportPart(period_cases, (period.begin, period.end)))
    if not parts:
        parts = [ReportPart(cases)]
    findings = []
    for part in parts:
        for case in part.subjects:
            label = part.label(case.name if len(part.plans) > 1 else "")
            findings += [Sourced(finding, label) for finding in case.timings.findings]
    judged = [(name, row.judgement) for name, row in zip(["", *names[1:]], evaluation.rows, strict=True)]
    return _page("Signal plans in simulation", cases, parts, findings, judged, evaluation=evaluation)


def _judged(evaluation: Evaluation | None) -> Judged:
    """A plan of ours that planning did not check is judged when it is validated."""
    return [("the plan", evaluation.rows[-1].judgement)] if evaluation else []


def _own_findings(plan: Plan) -> list[Sourced]:
    return [Sourced(finding) for finding in plan.findings]


def _simulated_cases(names: Sequence[str], timings: Sequence[Timings], evaluation: Evaluation) -> list[Case]:
    return [Case(name, own, row) for name, own, row in zip(names, timings, evaluation.rows, strict=True)]


def _plan_names(paths: Sequence[str]) -> list[str]:
    """File names alone, unless that makes two plans look alike."""
    names = [_file_names(path) for path in paths]
    uses = Counter([EXISTING, *names])
    return [name if uses[name] == 1 else f"{index + 1}: {paths[index]}" for index, name in enumerate(names)]


def _file_names(paths: str) -> str:
    """A plan's paths, which commas join, without their folders."""
    return ",".join(PurePath(path).name for path in paths.split(","))


def _page(
    heading: str,
    cases: Sequence[Case],
    parts: Sequence[ReportPart],
    findings: Sequence[Sourced],
    judged: Judged,
    *,
    plan: Plan | None = None,
    evaluation: Evaluation | None = None,
) -> bytes:
    """`cases` are those of the whole run, and the same as those of its one part unless it has periods.

    `plan` is given where we made it, so that the page can say how.
    """
    parts = with_one_reference(parts)
    all_periods = [ReportPart(whole_day(cases, parts))] if parts[0].period else []
    names_plans = evaluation is not None and plan is None  # validated files go by their names
    main = _main_case(parts)
    lines = _lines(main, parts)
    order = parts[0].existing.signal_order
    sheet_cases = sheets.distinct_cases(parts)
    sources = cases[0].network.sources
    streets = StreetNames(cases[0].network)
    return render(
        "report.html",
        heading=heading,
        title=sources[0].name if sources else "",
        notices=[notice for name, judgement in judged for notice in notices(judgement, name, streets)],
        cases=cases,
        parts=parts,
        main=main,
        lines=lines,
        order=order,
        plan=plan,
        evaluation=evaluation,
        outcomes=list(_outcomes(all_periods, parts, names_plans)),
        plan_comparisons=between_plans(cases, evaluation) if evaluation else [],
        verdicts=verdicts(cases[0], findings),
        groups=grouped(cases, findings),
        approach_tables=list(_approach_tables([*parts, *all_periods], order)),
        cases_with_rules=list(_cases_with_rules(parts, names_plans)),
        line_tables=[(title, compared, line_columns(compared, lines)) for title, compared in _comparisons(parts)],
        sheet_cases=sheet_cases,
        sheets=[sheet for sheet in sheets.timing_sheets(sheet_cases) if sheet.shown],
        reference=sheet_cases[0].reference,
        csv=b64encode(sheets.parts_csv(parts)).decode(),
        drawing=drawing(parts, list(lines.values())),
        **TEMPLATE_HELPERS,
    )


def _main_case(parts: Sequence[ReportPart]) -> Case:
    """The case that gives the page its order and names: the last plan, in the last period with the most lines."""
    last_plans = [part.cases[-1] for part in reversed(parts)]
    return max(last_plans, key=lambda case: len(case.lines))


def _lines(main: Case, parts: Sequence[ReportPart]) -> dict[str, Line]:
    """The lines of the main case, and then those that run only in other periods."""
    lines = dict(main.lines)
    for part in parts:
        lines |= {line.id: line for line in part.cases[-1].lines.values() if line.id not in main.lines}
    return lines


def _outcomes(
    all_periods: Sequence[ReportPart], parts: Sequence[ReportPart], names_plans: bool
) -> Iterator[tuple[str, Outcome]]:
    """Each plan's outcome under its title: for all periods together, if there are periods, and then for each part."""
    for part in (*all_periods, *parts):
        is_whole_day = part in all_periods
        for case in part.subjects:
            name = case.name if names_plans else ""
            title = part.label(name, whole=ALL_PERIODS if is_whole_day else "")
            yield title, outcome(part.existing, case, is_whole_day)


def _cases_with_rules(parts: Sequence[ReportPart], names_plans: bool) -> Iterator[tuple[str, Case]]:
    """The cases in which a signal has switching rules, each under its title."""
    for part in parts:
        for case in part.subjects:
            if any(signal.rules for signal in case.network.signals.values()):
                yield part.label(case.name if names_plans else ""), case


def _approach_tables(
    parts: Sequence[ReportPart], signals: Sequence[str]
) -> Iterator[tuple[str, Sequence[Case], list[approaches.ApproachRow]]]:
    """The title, the cases and the rows of each table that has any."""
    for title, cases in _comparisons(parts):
        rows = approaches.approach_rows(before=cases[0], after=cases[-1], signals=signals)
        if rows:
            yield title, cases, rows


def _comparisons(parts: Sequence[ReportPart]) -> Iterator[_Compared]:
    whole = ALL_PERIODS if len(parts) > 1 else ""
    for part in parts:
        if not part.plans:
            yield _Compared(part.label(part.existing.name, whole), [part.existing])
        for case in part.plans:
            yield _Compared(part.label(f"{part.existing.name} → {case.name}", whole), [part.existing, case])
