"""The results of `validate` and `study` as JSON and as CSV."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.output.results import FORMAT, approaches_json, rounded
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.sumo.binaries import version_cells

DECIMALS = 4


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    """`approaches` are those of the last row, so that they stand beside a plan's predicted ones."""
    periods = [
        {"begin": each.begin, "end": each.end, **_results(each.evaluation, False)} for each in evaluation.periods
    ]
    return {
        "format": FORMAT,
        "versions": evaluation.versions,
        "seeds": list(evaluation.seeds),
        "conditions": list(evaluation.conditions),
        **_results(evaluation, True),
        "periods": periods,
    }


def evaluation_csv(evaluation: Evaluation) -> bytes:
    """One row a plan: each measure, then for each its change, the interval's ends and the verdict.

    The rows of any periods follow those of the whole, and have their times.
    """
    parts: list[tuple[dict[str, float], Evaluation]] = [({}, evaluation)]
    parts += [({"period_begin": each.begin, "period_end": each.end}, each.evaluation) for each in evaluation.periods]
    versions = version_cells(evaluation.versions)
    return csv_bytes(
        rounded({"plan": row.plan, **row.measures, **dict(_change_cells(row)), **versions, **times}, DECIMALS)
        for times, part in parts
        for row in part.rows
    )


def study_json(title: str, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "versions": {name: rows[0][f"{name}_version"] for name in ("sumo", "sumo_busband")},
        "title": title,
        "rows": list(rows),
    }


def _results(evaluation: Evaluation, traced: bool) -> dict[str, Any]:
    rows = [_row_json(row, evaluation) for row in evaluation.rows]
    for entry, row in zip(rows, evaluation.rows if traced else (), strict=False):
        entry["trajectories"] = [vars(trajectory) for trajectory in row.trajectories]
    comparisons = [asdict(comparison) for comparison in evaluation.comparisons]
    return dict(rounded({"rows": rows, "approaches": rows[-1]["approaches"], "comparisons": comparisons}, DECIMALS))


def _row_json(row: Row, evaluation: Evaluation) -> dict[str, Any]:
    first = evaluation.rows[0]
    return {
        "plan": row.plan,
        **row.measures,
        "changes": {measure: asdict(change) for measure, change in row.changes.items()},
        "halt_shares": row.halt_shares,
        "lines": [{"id": line, **asdict(measures)} for line, measures in row.lines.items()],
        "overflow": row.overflow,
        "runs": [{"seed": seed, **run} for seed, run in zip(evaluation.seeds, row.runs, strict=False)],
        "approaches": approaches_json(row.approaches, None if row is first else first.approaches),
        "priority": [asdict(signal) for signal in row.priority],
    }


def _change_cells(row: Row) -> Iterator[tuple[str, object]]:
    for measure, change in row.changes.items():
        low, high = change.interval or (None, None)
        cells = {"change": change.mean, "change_low": low, "change_high": high, "verdict": change.verdict}
        yield from ((f"{measure}_{name}", value) for name, value in cells.items())
