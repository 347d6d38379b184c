"""The tables that `validate` and `study` print: plain text, never wrapped, so that they survive a pipe."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.wording import shortened, table

MEASURES = {
    "bus_delay": ("bus delay (s)", ".1f"),
    "car_delay": ("car delay (s)", ".1f"),
    "person_delay": ("person delay (s)", ".1f"),
    "bus_halts": ("stops in traffic per bus trip", ".2f"),
    "no_halt_share": ("buses with no stop at a signal", ".1%"),
    "bus_travel_time": ("bus travel time (s)", ".1f"),
    "bus_travel_time_sd": ("its deviation (s)", ".1f"),
    "stop_overflow": ("buses that find a bus stop full", ".1%"),
    "teleports": ("teleports", ".1f"),
}
STUDY_CELL = ("scenario", "demand", "dwell_sd", "model")
STUDY_MEASURES = ("bus_delay", "car_delay", "person_delay", "bus_halts", "no_halt_share")
LISTED_LINES = 6
LONGEST_NAME = 40


def evaluation_text(evaluation: Evaluation, whole: bool) -> str:
    """`whole` lists every line, and each of its signals."""
    first, *plans = evaluation.rows
    seeds, counts = ", ".join(map(str, evaluation.seeds)), first.measures
    vehicles = f"{counts['buses']:.0f} buses and {counts['cars']:.0f} cars a run"
    conditions = f", with {' and '.join(evaluation.conditions)}" if evaluation.conditions else ""
    parts = [f"Simulated {vehicles}{conditions}; {'means of seeds' if len(evaluation.seeds) > 1 else 'seed'} {seeds}."]
    if not plans:
        rows = ([label, format(counts[name], form)] for name, (label, form) in MEASURES.items())
        parts.append(table(["", first.plan], rows, "lr"))
    parts += [_comparison(first, row) for row in plans]
    if plans and len(evaluation.seeds) < 2:
        parts.append("One seed gives no confidence interval and no verdict; give several with --seeds.")
    parts.append(_lines(evaluation.rows, whole))
    if whole:
        parts.append(
            table(["line", "signal", "plan", "stops per trip", "in band"], _passages(evaluation.rows), "lllrr")
        )
    parts += [
        f"Under {row.plan}, {left:.1f} vehicles a run had not arrived when it ended, and count with their delay so far."
        for row in evaluation.rows
        if (left := row.measures["unfinished"])
    ]
    parts += [
        f"Under {row.plan}, SUMO discarded {gone:.1f} of {row.measures['loaded']:.1f} vehicles a run, "
        "by max-depart-delay, a scale or a faulty route. Their delay is in no figure."
        for row in evaluation.rows
        if (gone := row.measures.get("discarded"))
    ]
    return "\n\n".join(parts)


def _comparison(first: Row, row: Row) -> str:
    rows = []
    for name, (label, form) in MEASURES.items():
        before, change = first.measures[name], row.changes[name]
        unit = "" if "%" not in form else " points"
        relative = f"{change.mean / before:+.1%}" if before and "%" not in form else ""
        interval = " to ".join(format(end, f"+{form}").rstrip("%") for end in change.interval or ())
        values = (
            format(before, form),
            format(row.measures[name], form),
            format(change.mean, f"+{form}").rstrip("%") + unit,
        )
        rows.append([label, *values, relative, interval, change.verdict if change.interval else ""])
    return table(["", first.plan, _short(row.plan), "change", "", "95% interval", "verdict"], rows, "lrrrrrl")


def _lines(rows: Sequence[Row], whole: bool) -> str:
    busiest = sorted(rows[0].lines, key=lambda line: -rows[0].lines[line].buses)
    listed = busiest if whole else busiest[:LISTED_LINES]
    cells = []
    for line in listed:
        for row in rows:
            if (buses := row.lines.get(line)) is not None:
                shares = (*buses.halt_shares, 0.0, 0.0, 0.0)
                halts = (f"{share:.0%}" for share in (*shares[:3], sum(shares[3:])))
                times = (f"{time:.1f}" for time in (buses.delay, buses.travel_time, buses.travel_time_sd))
                cells.append([_short(line) if row is rows[0] else "", _short(row.plan), *times, *halts])
    header = ["line", "plan", "delay (s)", "travel (s)", "sd (s)", "0 stops", "1", "2", "more"]
    rest = len(busiest) - len(listed)
    return table(header, cells, "llrrrrrrr") + (f"\nand {rest} more lines, which -v lists" if rest else "")


def _passages(rows: Sequence[Row]) -> Iterator[list[str]]:
    for line, measures in rows[0].lines.items():
        for index in range(len(measures.passages)):
            for row in (row for row in rows if line in row.lines):
                passage = row.lines[line].passages[index]
                in_band = "no band" if passage.in_band is None else f"{passage.in_band:.0%}"
                yield [_short(line), _short(passage.signal), _short(row.plan), f"{passage.halts:.2f}", in_band]


def study_text(rows: Iterable[Mapping[str, Any]]) -> str:
    """Each cell's means over its seeds."""
    cells = defaultdict(list)
    for row in rows:
        cells[tuple(str(row[column]).removesuffix(".0") for column in STUDY_CELL)].append(row)
    means = (
        [*cell, str(len(runs)), *(format(fmean(run[m] for run in runs), MEASURES[m][1]) for m in STUDY_MEASURES)]
        for cell, runs in cells.items()
    )
    header = ["scenario", "demand", "dwell sd", "model", "runs", "bus (s)", "car (s)", "person (s)", "stops", "no stop"]
    return table(header, means, "llllrrrrrr")


def _short(name: str) -> str:
    return shortened(name, LONGEST_NAME)
