"""The results of `validate` and `study` as JSON and as CSV."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.export.results import FORMAT, rounded
from sumo_busband.files.spreadsheet import csv_bytes

DECIMALS = 4


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    rows = [rounded(_row_json(row, evaluation.seeds), DECIMALS) for row in evaluation.rows]
    return {
        "format": FORMAT,
        "versions": evaluation.versions,
        "seeds": list(evaluation.seeds),
        "conditions": list(evaluation.conditions),
        "rows": rows,
    }


def evaluation_csv(evaluation: Evaluation) -> bytes:
    """One row a plan: each measure, then for each its change, the interval's ends and the verdict."""
    return csv_bytes(
        rounded(
            {"plan": row.plan, **row.measures, **dict(_change_cells(row)), **version_cells(evaluation.versions)},
            DECIMALS,
        )
        for row in evaluation.rows
    )


def study_json(title: str, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "versions": {name: rows[0][f"{name}_version"] for name in ("sumo", "sumo_busband")},
        "title": title,
        "rows": list(rows),
    }


def version_cells(versions: Mapping[str, str]) -> dict[str, str]:
    return {f"{name}_version": version for name, version in versions.items()}


def _row_json(row: Row, seeds: Sequence[int]) -> dict[str, Any]:
    return {
        "plan": row.plan,
        **row.measures,
        "changes": {measure: asdict(change) for measure, change in row.changes.items()},
        "halt_shares": row.halt_shares,
        "lines": [{"id": line, **asdict(measures)} for line, measures in row.lines.items()],
        "overflow": row.overflow,
        "runs": [{"seed": seed, **run} for seed, run in zip(seeds, row.runs, strict=False)],
        "trajectories": [vars(trajectory) for trajectory in row.trajectories],
    }


def _change_cells(row: Row) -> Iterator[tuple[str, object]]:
    for measure, change in row.changes.items():
        low, high = change.interval or (None, None)
        cells = {"change": change.mean, "change_low": low, "change_high": high, "verdict": change.verdict}
        yield from ((f"{measure}_{name}", value) for name, value in cells.items())
