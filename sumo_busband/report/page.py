"""The report: one HTML file that opens offline and prints."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from sumo_busband.evaluation import Evaluation
from sumo_busband.files.output import check_writable, write_file
from sumo_busband.network import Finding
from sumo_busband.plan import Plan, Timings
from sumo_busband.planning import predicted
from sumo_busband.report import palette
from sumo_busband.report.case import EXISTING, Case, cases_of, vehicles_of
from sumo_busband.report.diagram import MOST_TRACES, draw_up
from sumo_busband.report.document import render
from sumo_busband.report.findings import grouped
from sumo_busband.report.lines import line_columns
from sumo_busband.report.outcome import outcome
from sumo_busband.report.sheets import CONTROL_NAMES, phase_kind, phase_range, sheets_csv, timing_sheets
from sumo_busband.report.streets import band_breaks, street_map
from sumo_busband.signals import changes
from sumo_busband.wording import MODEL_NAMES

TRACED_PASSAGES = 6000
"""How many crossings of a stop line by a simulated bus a page draws at most, which bounds its size."""


def write_report(plan: Plan, path: str | Path, evaluation: Evaluation | None = None) -> None:
    """Write the plan as an HTML page, whole or not at all. With an `evaluation` of it, the figures are simulated."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_report(plan, evaluation))


def plan_report(plan: Plan, evaluation: Evaluation | None = None) -> bytes:
    """The page for a plan. Without an `evaluation` its delays are predicted."""
    plan = predicted(plan)
    return _page(cases_of(plan, evaluation), plan.findings, plan, evaluation)


def validation_report(timings: Sequence[Timings], evaluation: Evaluation) -> bytes:
    """The page for anyone's plans. `timings` go with the evaluation's rows, so the existing ones come first."""
    names = [EXISTING, *_plan_names([row.plan for row in evaluation.rows[1:]])]
    cases = [Case(*parts) for parts in zip(names, timings, evaluation.rows, strict=True)]
    findings = [
        replace(finding, message=f"{case.name}: {finding.message}") if len(cases) > 2 else finding
        for case in cases[1:] or cases
        for finding in case.timings.findings
    ]
    return _page(cases, findings, None, evaluation)


def _plan_names(paths: Sequence[str]) -> list[str]:
    """File names alone, unless that makes two plans look alike."""
    names = [",".join(PurePath(part).name for part in path.split(",")) for path in paths]
    uses = Counter([EXISTING, *names])
    return [name if uses[name] == 1 else f"{index + 1}: {paths[index]}" for index, name in enumerate(names)]


def _page(
    cases: Sequence[Case], findings: Iterable[Finding], plan: Plan | None, evaluation: Evaluation | None
) -> bytes:
    sources = cases[0].network.sources
    return render(
        "report.html",
        title=sources[0].name if sources else "",
        cases=cases,
        plan=plan,
        evaluation=evaluation,
        outcomes=[outcome(compared[0], compared[-1]) for compared in _comparisons(cases)],
        groups=grouped(cases, findings),
        line_tables=[(compared, line_columns(compared)) for compared in _comparisons(cases)],
        sheets=timing_sheets(cases),
        csv=b64encode(sheets_csv(cases)).decode(),
        drawing=_drawing(cases),
        model_names=MODEL_NAMES,
        control_names=CONTROL_NAMES,
        phase_kind=phase_kind,
        phase_range=phase_range,
        vehicles_of=vehicles_of,
    )


def _comparisons(cases: Sequence[Case]) -> list[Sequence[Case]]:
    """Each plan beside the existing timings, or those alone."""
    return [(cases[0], case) for case in cases[1:]] or [cases]


def _drawing(cases: Sequence[Case]) -> dict[str, object]:
    """What the page's scripts draw: each case's diagrams, in the order of the lines, and the map."""
    lines, existing = cases[-1].lines.values(), cases[0].network.signals
    passages = len(cases) * sum(len(line.passages) for line in lines)
    traces = min(max(TRACED_PASSAGES // max(passages, 1), 1), MOST_TRACES)
    return {
        "cases": [
            {
                "name": case.name,
                "diagrams": [draw_up(case, case.lines.get(line.id, line), most_traces=traces) for line in lines],
                "breaks": band_breaks(case),
                "retimed": [id_ for id_, new in case.network.signals.items() if changes(existing.get(id_, new), new)],
            }
            for case in cases
        ],
        "map": street_map(cases),
        "thickness": palette.THICKNESS,
        "roomy": palette.ROOMY,
        "thinnest": palette.THINNEST,
        "legend": palette.LEGEND,
    }
