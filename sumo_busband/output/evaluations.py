"""The results of `validate` and `study` as JSON and as CSV. Measures stand under their keys in `measures`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.output.results import FORMAT, approaches_json, breach_json, finding_json, rounded
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.sumo.binaries import version_cells

DECIMALS = 4
"""Of every simulated figure in a file."""


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    """`approaches` are those of the last row, so that they stand beside a plan's predicted ones."""
    periods = [
        {"begin": period.begin, "end": period.end, **_results(period.evaluation, with_trajectories=False)}
        for period in evaluation.periods
    ]
    return {
        "format": FORMAT,
        "versions": evaluation.versions,
        "breaches": [{"plan": row.plan, **breach_json(each)} for row in evaluation.rows for each in row.breaches],
        "findings": [
            {"plan": row.plan, **finding_json(each)}
            for row in evaluation.rows
            if row.judgement
            for each in row.judgement.findings
        ],
        "seeds": list(evaluation.seeds),
        "conditions": list(evaluation.conditions),
        **_results(evaluation, with_trajectories=True),
        "periods": periods,
    }


def evaluation_csv(evaluation: Evaluation) -> bytes:
    """One row a plan: each measure, then for each its change, the interval's ends and the verdict.

    The rows of any periods follow those of the whole, and have their times.
    """
    versions = version_cells(evaluation.versions)
    rows = [{**_row_cells(row), **versions} for row in evaluation.rows]
    for period in evaluation.periods:
        times = {"period_begin": period.begin, "period_end": period.end}
        rows += [{**_row_cells(row), **versions, **times} for row in period.evaluation.rows]
    return csv_bytes(rounded(rows, DECIMALS))


def study_json(title: str, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "versions": {name: rows[0][f"{name}_version"] for name in ("sumo", "sumo_busband")},
        "title": title,
        "rows": list(rows),
    }


def _results(evaluation: Evaluation, with_trajectories: bool) -> dict[str, Any]:
    rows = []
    for row in evaluation.rows:
        entry = _row_json(row, evaluation)
        if with_trajectories:
            entry["trajectories"] = [vars(trajectory) for trajectory in row.trajectories]
        rows.append(entry)
    comparisons = [asdict(comparison) for comparison in evaluation.comparisons]
    return dict(rounded({"rows": rows, "approaches": rows[-1]["approaches"], "comparisons": comparisons}, DECIMALS))


def _row_json(row: Row, evaluation: Evaluation) -> dict[str, Any]:
    existing = evaluation.rows[0]
    approaches_before = None if row is existing else existing.approaches
    return {
        "plan": row.plan,
        **row.measures,
        "changes": {key: asdict(change) for key, change in row.changes.items()},
        "halt_shares": row.halt_shares,
        "lines": [{"id": line, **asdict(measures)} for line, measures in row.lines.items()],
        "overflow": row.overflow,
        "runs": [{"seed": seed, **run} for seed, run in zip(evaluation.seeds, row.runs, strict=False)],
        "approaches": approaches_json(row.approaches, approaches_before),
        "priority": [asdict(signal) for signal in row.priority],
    }


def _row_cells(row: Row) -> dict[str, object]:
    cells: dict[str, object] = {"plan": row.plan, **row.measures}
    for key, change in row.changes.items():
        low, high = change.interval or (None, None)
        cells[f"{key}_change"] = change.mean
        cells[f"{key}_change_low"] = low
        cells[f"{key}_change_high"] = high
        cells[f"{key}_verdict"] = change.verdict
    return cells
