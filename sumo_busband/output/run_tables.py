"""The tables that `validate` and `study` print: plain text, never wrapped, so that they survive a pipe."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

from sumo_busband.evaluation import Change, Evaluation, Row
from sumo_busband.output.tables import table
from sumo_busband.wording.words import period_name, shortened

MEASURES = {
    "bus_delay": ("bus delay (s)", ".1f"),
    "car_delay": ("car delay (s)", ".1f"),
    "person_delay": ("person delay (s)", ".1f"),
    "pedestrian_delay": ("pedestrian delay (s)", ".1f"),
    "bicycle_delay": ("bicycle delay (s)", ".1f"),
    "bus_halts": ("stops in traffic per bus trip", ".2f"),
    "no_halt_share": ("buses with no stop at a signal", ".1%"),
    "bus_travel_time": ("bus travel time (s)", ".1f"),
    "bus_travel_time_sd": ("its deviation (s)", ".1f"),
    "bus_headway_sd": ("deviation of headways (s)", ".1f"),
    "stop_overflow": ("buses that find a bus stop full", ".1%"),
    "teleports": ("teleports", ".1f"),
}
STUDY_CELL = ("scenario", "demand", "dwell_sd", "model")
STUDY_MEASURES = ("bus_delay", "car_delay", "person_delay", "bus_halts", "no_halt_share")
STUDY_COUNTS = ("green_extensions", "early_greens")
DELAYS = ("bus_delay", "car_delay", "person_delay")
LISTED_LINES = 6
LONGEST_NAME = 40


def evaluation_text(evaluation: Evaluation, whole: bool) -> str:
    """`whole` lists every line with each of its signals, the approaches that get worse, and each signal's priority."""
    first, *plans = evaluation.rows
    seeds, counts = ", ".join(map(str, evaluation.seeds)), first.measures
    vehicles = f"{counts['buses']:.0f} buses and {counts['cars']:.0f} cars a run"
    conditions = f", with {' and '.join(evaluation.conditions)}" if evaluation.conditions else ""
    parts = [f"Simulated {vehicles}{conditions}; {'means of seeds' if len(evaluation.seeds) > 1 else 'seed'} {seeds}."]
    if not plans:
        rows = ([label, format(counts[name], form)] for name, (label, form) in MEASURES.items() if name in counts)
        parts.append(table(["", first.plan], rows, "lr"))
    parts += [_comparison(first, row, row.changes) for row in plans]
    named = {row.plan: row for row in plans}
    parts += [_comparison(named[c.against], named[c.plan], c.changes, DELAYS) for c in evaluation.comparisons]
    if evaluation.periods:
        parts.append(_periods(evaluation))
    if plans and len(evaluation.seeds) < 2:
        parts.append("One seed gives no confidence interval and no verdict; give several with --seeds.")
    parts += [_priority(row, whole) for row in evaluation.rows if row.priority]
    parts += [_approaches(first, row, whole) for row in plans if row.approaches]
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


def _comparison(first: Row, row: Row, changes: Mapping[str, Change], names: Iterable[str] = MEASURES) -> str:
    rows = ([MEASURES[name][0], *_change(first, row, name, changes[name])] for name in names if name in changes)
    return table(["", _short(first.plan), _short(row.plan), "change", "", "95% interval", "verdict"], rows, "lrrrrrl")


def _change(first: Row, row: Row, name: str, change: Change) -> list[str]:
    before, form = first.measures[name], MEASURES[name][1]
    unit = "" if "%" not in form else " points"
    return [
        format(before, form),
        format(row.measures[name], form),
        format(change.mean, f"+{form}").rstrip("%") + unit,
        f"{change.mean / before:+.1%}" if before and "%" not in form else "",
        " to ".join(format(end, f"+{form}").rstrip("%") for end in change.interval or ()),
        change.verdict if change.interval else "",
    ]


def _periods(evaluation: Evaluation) -> str:
    cells = []
    for period in evaluation.periods:
        name, (first, *plans) = period_name(period.begin, period.end), period.evaluation.rows
        if not plans:
            cells.append([name, *(f"{first.measures[measure]:.1f}" for measure in DELAYS)])
        for row, measure in ((row, measure) for row in plans for measure in DELAYS):
            start = [name, _short(row.plan)] if measure == DELAYS[0] else ["", ""]
            cells.append([*start, MEASURES[measure][0], *_change(first, row, measure, row.changes[measure])])
    if len(evaluation.rows) == 1:
        return table(["period", *(MEASURES[measure][0] for measure in DELAYS)], cells)
    header = ["period", "plan", "", evaluation.rows[0].plan, "planned", "change", "", "95% interval", "verdict"]
    return table(header, cells, "lllrrrrrl")


def _priority(row: Row, whole: bool) -> str:
    counts = row.measures
    told = (
        f"Under {row.plan}, buses got {counts['green_extensions']:.1f} green extensions and "
        f"{counts['early_greens']:.1f} early greens a run, which took {counts['green_taken']:.0f} s from other greens."
    )
    cells = []
    for signal in row.priority if whole else ():
        start = [_short(signal.signal), f"{signal.green_extensions:.1f}", f"{signal.early_greens:.1f}"]
        losses = [[_short(edge), f"{seconds:.0f}"] for edge, seconds in signal.green_taken.items()] or [["", ""]]
        cells += [[*(start if loss is losses[0] else [""] * 3), *loss] for loss in losses]
    header = ["signal", "extensions", "early greens", "approach", "green taken (s)"]
    return f"{told}\n{table(header, cells, 'lrrlr')}" if cells else told


def _approaches(first: Row, row: Row, whole: bool) -> str:
    before = {(approach.signal, approach.edge): approach for approach in first.approaches}
    pairs = ((before.get((new.signal, new.edge), new), new) for new in row.approaches)
    worse = [(old, new) for old, new in pairs if new.is_worse_than(old)]
    told = f"Under {row.plan}, approaches that get worse: {len(worse)} of {len(row.approaches)}"
    if not (worse and whole):
        return f"{told}{', which -v lists' * bool(worse)}."
    forms = {"saturation": ".2f", "delay": ".1f", "level_of_service": "", "queue": ".0f"}
    cells = (
        [
            _short(new.signal),
            _short(new.edge),
            *(f"{getattr(old, name):{form}} to {getattr(new, name):{form}}" for name, form in forms.items()),
        ]
        for old, new in worse
    )
    return f"{told}.\n{table(['signal', 'approach', 'v/c', 'delay (s)', 'level', 'queue (m)'], cells, 'llrrrr')}"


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
    served = any(run.get(name) for runs in cells.values() for run in runs for name in STUDY_COUNTS)
    forms = {name: MEASURES[name][1] for name in STUDY_MEASURES} | dict.fromkeys(STUDY_COUNTS if served else (), ".1f")
    means = (
        [*cell, str(len(runs)), *(format(fmean(run.get(m, 0) for run in runs), form) for m, form in forms.items())]
        for cell, runs in cells.items()
    )
    header = ["scenario", "demand", "dwell sd", "model", "runs", "bus (s)", "car (s)", "person (s)", "stops", "no stop"]
    return table([*header, *(["extensions", "early greens"] * served)], means, "llll" + "r" * (1 + len(forms)))


def _short(name: str) -> str:
    return shortened(name, LONGEST_NAME)
