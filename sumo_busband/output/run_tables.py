"""The tables that `validate` and `study` print: plain text, never wrapped, so that they survive a pipe."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any

from sumo_busband import measures
from sumo_busband.evaluation import ApproachMeasures, Change, Evaluation, LineMeasures, PriorityMeasures, Row
from sumo_busband.measures import DELAYS, Measure
from sumo_busband.output.judgements import notice_paragraphs
from sumo_busband.output.tables import table
from sumo_busband.wording.words import period_name, shortened

PRINTED = (
    *DELAYS,
    measures.PEDESTRIAN_DELAY,
    measures.BICYCLE_DELAY,
    measures.BUS_HALTS,
    measures.NO_HALT_SHARE,
    measures.BUS_TRAVEL_TIME,
    measures.BUS_TRAVEL_TIME_SD,
    measures.BUS_HEADWAY_SD,
    measures.STOP_OVERFLOW,
    measures.TELEPORTS,
)
"""The rows of a validation's table. The result files have every measure."""
CHANGE_HEADER = ("change", "", "95% interval", "verdict")

STUDY_CELL = ("scenario", "demand", "dwell_sd", "model")
"""The columns of a study in which the runs of one cell of its grid agree."""
STUDY_COLUMNS = {
    "bus (s)": measures.BUS_DELAY,
    "car (s)": measures.CAR_DELAY,
    "person (s)": measures.PERSON_DELAY,
    "stops": measures.BUS_HALTS,
    "no stop": measures.NO_HALT_SHARE,
}
"""Under headings that are cut short, so that the table fits a terminal."""
STUDY_PRIORITY_COLUMNS = {"extensions": measures.GREEN_EXTENSIONS, "early greens": measures.EARLY_GREENS}

LISTED_LINES = 6
"""The busiest lines, which are listed without -v."""
LISTED_HALTS = 3
"""Buses with 0, 1 and 2 halts at signals have a column each, and the rest share one."""
LONGEST_NAME = 40
"""Characters in the name of a plan, line, signal or edge."""


def evaluation_text(evaluation: Evaluation, whole: bool) -> str:
    """`whole` lists every line with each of its signals, the approaches that get worse, and each signal's priority."""
    return "\n\n".join(_paragraphs(evaluation, whole))


def _paragraphs(evaluation: Evaluation, whole: bool) -> Iterator[str]:
    existing, *plans = evaluation.rows
    for row in evaluation.rows:
        yield from notice_paragraphs(row.judgement, "" if row is existing else row.plan, whole)
    yield _what_was_run(evaluation)
    if not plans:
        yield _alone(existing)
    for row in plans:
        yield _comparison(existing, row, row.changes, PRINTED)
    by_name = {row.plan: row for row in plans}
    for comparison in evaluation.comparisons:
        yield _comparison(by_name[comparison.against], by_name[comparison.plan], comparison.changes, DELAYS)
    if evaluation.periods:
        yield _changes_by_period(evaluation) if plans else _delays_by_period(evaluation)
    if plans and len(evaluation.seeds) < 2:
        yield "One seed gives no confidence interval and no verdict; give several with --seeds."
    for row in evaluation.rows:
        if row.priority:
            yield _priority(row, whole)
    for row in plans:
        if row.approaches:
            yield _approaches(existing, row, whole)
    yield _lines(evaluation.rows, whole)
    if whole:
        header = ["line", "signal", "plan", "stops per trip", "in band"]
        yield table(header, _passages(evaluation.rows), sides="lllrr")
    yield from _missing_vehicles(evaluation.rows)


def _what_was_run(evaluation: Evaluation) -> str:
    existing = evaluation.rows[0]
    text = f"Simulated {_figure(existing, measures.BUSES)} buses and {_figure(existing, measures.CARS)} cars a run"
    if evaluation.conditions:
        text += f", with {' and '.join(evaluation.conditions)}"
    seeds = ", ".join(map(str, evaluation.seeds))
    if len(evaluation.seeds) > 1:
        return f"{text}; means of seeds {seeds}."
    return f"{text}; seed {seeds}."


def _figure(row: Row, measure: Measure) -> str:
    return measure.text(row.measures[measure.key])


def _alone(row: Row) -> str:
    cells = [[measure.heading, _figure(row, measure)] for measure in PRINTED if measure.key in row.measures]
    return table(["", row.plan], cells)


def _comparison(before: Row, after: Row, changes: Mapping[str, Change], shown: Iterable[Measure]) -> str:
    cells = [_change_cells(before, after, each, changes[each.key]) for each in shown if each.key in changes]
    return table(["", _short(before.plan), _short(after.plan), *CHANGE_HEADER], cells, sides="lrrrrrl")


def _change_cells(before: Row, after: Row, measure: Measure, change: Change) -> list[str]:
    """The measure's heading, its two values, and the cells under `CHANGE_HEADER`."""
    old = before.measures[measure.key]
    difference = measure.change_text(change.mean)
    relative = ""
    if measure.is_share:
        difference += " points"
    elif old:
        relative = f"{change.mean / old:+.1%}"
    interval = ""
    verdict = ""
    if change.interval:
        interval = " to ".join(measure.change_text(end) for end in change.interval)
        verdict = change.verdict
    return [measure.heading, _figure(before, measure), _figure(after, measure), difference, relative, interval, verdict]


def _delays_by_period(evaluation: Evaluation) -> str:
    cells = []
    for period in evaluation.periods:
        existing = period.evaluation.rows[0]
        delays = [_figure(existing, measure) for measure in DELAYS]
        cells.append([period_name(period.begin, period.end), *delays])
    return table(["period", *(measure.heading for measure in DELAYS)], cells)


def _changes_by_period(evaluation: Evaluation) -> str:
    cells = []
    for period in evaluation.periods:
        existing, *plans = period.evaluation.rows
        for row in plans:
            changes = [_change_cells(existing, row, measure, row.changes[measure.key]) for measure in DELAYS]
            cells += _grouped([period_name(period.begin, period.end), _short(row.plan)], changes)
    header = ["period", "plan", "", evaluation.rows[0].plan, "planned", *CHANGE_HEADER]
    return table(header, cells, sides="lllrrrrrl")


def _grouped(shared: Sequence[str], rows: Sequence[Sequence[str]]) -> list[list[str]]:
    """Rows that begin with the same cells, which only the first of them shows."""
    first, *others = rows
    blanks = [""] * len(shared)
    return [[*shared, *first], *([*blanks, *row] for row in others)]


def _priority(row: Row, whole: bool) -> str:
    totals = (
        f"Under {row.plan}, buses got {_figure(row, measures.GREEN_EXTENSIONS)} green extensions and "
        f"{_figure(row, measures.EARLY_GREENS)} early greens a run, "
        f"which took {_figure(row, measures.GREEN_TAKEN)} s from other greens."
    )
    if not whole:
        return totals
    cells = []
    for signal in row.priority:
        cells += _priority_cells(signal)
    header = ["signal", "extensions", "early greens", "approach", measures.GREEN_TAKEN.heading]
    return f"{totals}\n{table(header, cells, sides='lrrlr')}"


def _priority_cells(signal: PriorityMeasures) -> list[list[str]]:
    """A row for each approach that lost green."""
    extensions = measures.GREEN_EXTENSIONS.text(signal.green_extensions)
    early_greens = measures.EARLY_GREENS.text(signal.early_greens)
    losses = [[_short(edge), measures.GREEN_TAKEN.text(seconds)] for edge, seconds in signal.green_taken.items()]
    if not losses:
        losses = [["", ""]]
    return _grouped([_short(signal.signal), extensions, early_greens], losses)


def _approaches(existing: Row, row: Row, whole: bool) -> str:
    before = {(approach.signal, approach.edge): approach for approach in existing.approaches}
    worse = []
    for new in row.approaches:
        old = before.get((new.signal, new.edge), new)
        if new.is_worse_than(old):
            worse.append(_approach_cells(old, new))
    tally = f"Under {row.plan}, approaches that get worse: {len(worse)} of {len(row.approaches)}"
    if not worse:
        return f"{tally}."
    if not whole:
        return f"{tally}, which -v lists."
    header = ["signal", "approach", "v/c", "delay (s)", "level", "queue (m)"]
    return f"{tally}.\n{table(header, worse, sides='llrrrr')}"


def _approach_cells(old: ApproachMeasures, new: ApproachMeasures) -> list[str]:
    return [
        _short(new.signal),
        _short(new.edge),
        f"{old.saturation:.2f} to {new.saturation:.2f}",
        f"{old.delay:.1f} to {new.delay:.1f}",
        f"{old.level_of_service} to {new.level_of_service}",
        f"{old.queue:.0f} to {new.queue:.0f}",
    ]


def _lines(rows: Sequence[Row], whole: bool) -> str:
    existing = rows[0]
    busiest_first = sorted(existing.lines, key=lambda line: -existing.lines[line].buses)
    listed = busiest_first if whole else busiest_first[:LISTED_LINES]
    cells = []
    for line in listed:
        by_plan = [[_short(row.plan), *_line_cells(row.lines[line])] for row in rows if line in row.lines]
        cells += _grouped([_short(line)], by_plan)
    header = ["line", "plan", "delay (s)", "travel (s)", "sd (s)", "0 stops", "1", "2", "more"]
    text = table(header, cells, sides="llrrrrrrr")
    if left_out := len(busiest_first) - len(listed):
        text += f"\nand {left_out} more lines, which -v lists"
    return text


def _line_cells(line: LineMeasures) -> list[str]:
    shares = [0.0] * (LISTED_HALTS + 1)
    for halts, share in enumerate(line.halt_shares):
        shares[min(halts, LISTED_HALTS)] += share
    return [
        measures.BUS_DELAY.text(line.delay),
        measures.BUS_TRAVEL_TIME.text(line.travel_time),
        measures.BUS_TRAVEL_TIME_SD.text(line.travel_time_sd),
        *(f"{share:.0%}" for share in shares),
    ]


def _passages(rows: Sequence[Row]) -> Iterator[list[str]]:
    """A row for each line at each of its signals under each plan."""
    for line, existing in rows[0].lines.items():
        running = [row for row in rows if line in row.lines]
        for index in range(len(existing.passages)):
            for row in running:
                passage = row.lines[line].passages[index]
                halts = measures.SIGNAL_HALTS.text(passage.halts)
                in_band = "no band" if passage.in_band is None else f"{passage.in_band:.0%}"
                yield [_short(line), _short(passage.signal), _short(row.plan), halts, in_band]


def _missing_vehicles(rows: Sequence[Row]) -> Iterator[str]:
    """Vehicles whose delay is counted in part, or not at all."""
    for row in rows:
        if row.measures[measures.UNFINISHED.key]:
            yield (
                f"Under {row.plan}, {_figure(row, measures.UNFINISHED)} vehicles a run had not arrived when it ended, "
                "and count with their delay so far."
            )
    for row in rows:
        if row.measures.get(measures.DISCARDED.key):
            yield (
                f"Under {row.plan}, SUMO discarded {_figure(row, measures.DISCARDED)} of "
                f"{_figure(row, measures.LOADED)} vehicles a run, by max-depart-delay, a scale or a faulty route. "
                "Their delay is in no figure."
            )


def study_text(rows: Iterable[Mapping[str, Any]]) -> str:
    """For each cell of a study's grid, the means over its seeds. `rows` has one for each run."""
    runs_by_cell = defaultdict(list)
    columns = dict(STUDY_COLUMNS)
    for run in rows:
        cell = tuple(str(run[column]).removesuffix(".0") for column in STUDY_CELL)
        runs_by_cell[cell].append(run)
        if any(run.get(measure.key) for measure in STUDY_PRIORITY_COLUMNS.values()):
            columns |= STUDY_PRIORITY_COLUMNS
    cells = []
    for cell, runs in runs_by_cell.items():
        means = [_mean_text(runs, measure) for measure in columns.values()]
        cells.append([*cell, str(len(runs)), *means])
    header = ["scenario", "demand", "dwell sd", "model", "runs", *columns]
    return table(header, cells, sides="llll".ljust(len(header), "r"))


def _mean_text(runs: Sequence[Mapping[str, Any]], measure: Measure) -> str:
    return measure.text(fmean(run.get(measure.key, 0) for run in runs))


def _short(name: str) -> str:
    return shortened(name, LONGEST_NAME)
