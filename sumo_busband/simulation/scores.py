"""From the runs of each plan to its measures, and to its changes with their confidence intervals."""

import math
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean, stdev

import numpy as np
from scipy.special import stdtrit

from sumo_busband import measures
from sumo_busband.errors import BusbandWarning
from sumo_busband.evaluation import Change, LineMeasures, PassageMeasures, Row, Trajectory
from sumo_busband.network import Line
from sumo_busband.simulation.approaches import mean_approaches
from sumo_busband.simulation.buses import Bus
from sumo_busband.simulation.interventions import priority_measures
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.run import mean
from sumo_busband.simulation.windows import PeriodTimings, Windows

CONFIDENCE = 0.95


def run_measures(result: Result, windows: Windows, periods: Sequence[PeriodTimings] = ()) -> dict[str, float]:
    """All measures of one run that followed its buses. Shares of halts are among the buses that meet a signal."""
    buses = result.buses
    signalled = [bus for bus in buses if bus.halts]
    arrivals = []
    for bus in signalled:
        arrivals += [_in_band(bus, passage, windows, periods) for passage in range(len(bus.halts))]
    calls = sum(len(bus.stays) for bus in buses)
    held_calls = sum(len(bus.held_at) for bus in buses)
    kinds = Counter(event.kind for event in result.interventions)
    return {
        **result.measures,
        measures.BUS_TRAVEL_TIME.key: mean(bus.travel_time for bus in buses),
        measures.BUS_TRAVEL_TIME_SD.key: _travel_time_sd(buses),
        measures.SIGNAL_HALTS.key: mean(sum(bus.halts) for bus in signalled),
        measures.NO_HALT_SHARE.key: mean(not any(bus.halts) for bus in signalled),
        measures.IN_BAND_SHARE.key: mean(arrival for arrival in arrivals if arrival is not None),
        measures.STOP_OVERFLOW.key: held_calls / max(calls, 1),
        measures.BUS_HEADWAY_SD.key: _pooled_sd(_headways(line) for line in _by_line(buses).values()),
        measures.GREEN_EXTENSIONS.key: kinds["extension"],
        measures.EARLY_GREENS.key: kinds["early green"],
        measures.GREEN_TAKEN.key: sum(max(event.taken.values(), default=0.0) for event in result.interventions),
    }


def halt_shares(buses: Iterable[Bus]) -> tuple[float, ...]:
    """The share of buses with 0, 1, 2 ... halts at signals, among those that meet a signal."""
    counts = Counter(sum(bus.halts) for bus in buses if bus.halts)
    if not counts:
        return ()
    return tuple(counts[halts] / counts.total() for halts in range(max(counts) + 1))


def half_interval(values: Sequence[float]) -> float:
    """Half the width of Student's confidence interval for the mean of two or more values."""
    quantile = float(stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2))
    return quantile * stdev(values) / math.sqrt(len(values))


def paired_change(before: Sequence[float], after: Sequence[float], higher_is_better: bool = False) -> Change:
    """Student's interval of the differences, seed by seed. The verdict is clear only if it excludes zero."""
    differences = [new - old for old, new in zip(before, after, strict=True)]
    change = fmean(differences)
    if len(differences) < 2:
        return Change(change, None, "no clear difference")
    half = half_interval(differences)
    interval = (change - half, change + half)
    if abs(change) > half:
        improves = change > 0 if higher_is_better else change < 0
        return Change(change, interval, "better" if improves else "worse")
    return Change(change, interval, "no clear difference")


def paired_changes(before: Sequence[Mapping[str, float]], after: Sequence[Mapping[str, float]]) -> dict[str, Change]:
    """The change in each measure that can be better or worse, and that every run has."""
    changes = {}
    for key in after[0]:
        measure = measures.MEASURES[key]
        if measure.is_judged and all(key in run for run in (*before, *after)):
            old = [run[key] for run in before]
            new = [run[key] for run in after]
            changes[key] = paired_change(old, new, higher_is_better=measure.better == "higher")
    return changes


def make_row(
    name: str,
    results: Sequence[Result],
    lines: Sequence[Line],
    windows: Windows,
    baseline: Row | None,
    periods: Sequence[PeriodTimings] = (),
) -> Row:
    """One plan's row, with its changes against `baseline`. The detail pools the buses of all seeds."""
    runs = [run_measures(result, windows, periods) for result in results]
    buses = [bus for result in results for bus in result.buses]
    is_whole_run = measures.UNCOUNTED.key in results[0].measures  # a single period may well have no buses
    if lines and is_whole_run and not buses:
        warnings.warn(
            f"the scenario has buses, but none counted in the runs of '{name}', so its figures for buses mean nothing; "
            "check that SUMO sends them off, and after any warm-up",
            BusbandWarning,
            stacklevel=2,
        )
    return Row(
        plan=name,
        measures=_means(runs),
        changes={} if baseline is None else paired_changes(baseline.runs, runs),
        halt_shares=halt_shares(buses),
        lines=_measures_by_line(results, lines, windows, periods),
        overflow=_overflow(buses),
        trajectories=_trajectories(results[0], lines),
        runs=tuple(runs),
        approaches=mean_approaches([result.approaches for result in results if result.approaches]),
        priority=priority_measures([result.interventions for result in results]),
        lights=results[0].lights,
    )


def _means(runs: Sequence[Mapping[str, float]]) -> dict[str, float]:
    """Each measure's mean over the runs that have it. A run without cyclists, say, has no bicycle delay."""
    values = defaultdict(list)
    for run in runs:
        for key, value in run.items():
            values[key].append(value)
    return {key: fmean(each) for key, each in values.items()}


def _overflow(buses: Sequence[Bus]) -> dict[str, float]:
    """For each stop, the share of calls at which the bus had to wait for a berth."""
    calls: Counter[str] = Counter()
    held: Counter[str] = Counter()
    for bus in buses:
        calls.update(stay.stop or stay.lane for stay in bus.stays)
        held.update(bus.held_at)
    return {stop: held[stop] / count for stop, count in sorted(calls.items())}


def _measures_by_line(
    results: Sequence[Result], lines: Sequence[Line], windows: Windows, periods: Sequence[PeriodTimings]
) -> dict[str, LineMeasures]:
    """Those of each line on which a bus ran."""
    by_line = [_by_line(result.buses) for result in results]
    found = {}
    for line in lines:
        runs = [run.get(line.id, []) for run in by_line]
        if any(runs):
            found[line.id] = _line_measures(line, runs, windows, periods)
    return found


def _line_measures(
    line: Line, runs: Sequence[Sequence[Bus]], windows: Windows, periods: Sequence[PeriodTimings]
) -> LineMeasures:
    """`runs` has the line's buses in each run."""
    buses = [bus for run in runs for bus in run]
    passages = []
    for index, passage in enumerate(line.passages):
        arrivals = [_in_band(bus, index, windows, periods) for bus in buses]
        banded = [inside for inside in arrivals if inside is not None]
        halts = mean(bus.halts[index] for bus in buses)
        passages.append(PassageMeasures(passage.signal, halts, in_band=mean(banded) if banded else None))
    return LineMeasures(
        buses=len(buses) / len(runs),
        delay=mean(bus.trip.delay for bus in buses),
        travel_time=mean(bus.travel_time for bus in buses),
        travel_time_sd=_travel_time_sd(buses),
        halt_shares=halt_shares(buses),
        passages=tuple(passages),
        headway_sd=_pooled_sd(_headways(run) for run in runs),
    )


def _in_band(bus: Bus, passage: int, windows: Windows, periods: Sequence[PeriodTimings]) -> bool | None:
    """Whether the bus arrived at this stop line inside its band, or None where there is no band.

    A bus that waited at the red and then left inside the band did not arrive inside it.
    """
    crossed = passage < len(bus.crossings)
    time = bus.crossings[passage].time if crossed else bus.trip.due
    line_windows = _windows_at(time, windows, periods).get(bus.line or "")
    if not line_windows:
        return None
    window = line_windows[passage]
    if window is None:
        return None
    return crossed and not bus.halts[passage] and window.holds(time)


def _windows_at(time: float, windows: Windows, periods: Sequence[PeriodTimings]) -> Windows:
    """The bands of the period in which `time` falls. Outside all periods, those of `windows` hold."""
    for period in periods:
        if period.begin <= time < period.end:
            return period.windows
    return windows


def _by_line(buses: Iterable[Bus]) -> dict[str, list[Bus]]:
    by_line = defaultdict(list)
    for bus in buses:
        if bus.line is not None:
            by_line[bus.line].append(bus)
    return dict(by_line)


def _travel_time_sd(buses: Iterable[Bus]) -> float:
    """The standard deviation of travel times about each line's own mean, in seconds."""
    travel_times = []
    for line in _by_line(buses).values():
        travel_times.append([bus.travel_time for bus in line])
    return _pooled_sd(travel_times)


def _headways(buses: Iterable[Bus]) -> list[float]:
    """The seconds between one line's buses at the end of their trips."""
    arrivals = sorted(bus.trip.due + bus.travel_time for bus in buses if bus.trip.arrived)
    return [later - earlier for earlier, later in pairwise(arrivals)]


def _pooled_sd(groups: Iterable[Sequence[float]]) -> float:
    """The standard deviation about each group's own mean. It is zero if no group has two values."""
    varied = [times for times in groups if len(times) > 1]
    if not varied:
        return 0.0
    squares = sum(stdev(times) ** 2 * (len(times) - 1) for times in varied)
    degrees_of_freedom = sum(len(times) - 1 for times in varied)
    return math.sqrt(squares / degrees_of_freedom)


def _trajectories(result: Result, lines: Sequence[Line]) -> tuple[Trajectory, ...]:
    by_id = {line.id: line for line in lines}
    return tuple(_trajectory(bus, by_id[bus.line]) for bus in result.buses if bus.line and bus.trace)


def _trajectory(bus: Bus, line: Line) -> Trajectory:
    """The bus's odometer, stretched a little between stop lines so that it meets each where the line has it."""
    odometer = np.array([position.odometer for position in bus.trace])
    driven = [0.0, *(crossing.odometer for crossing in bus.crossings)]
    drawn = [0.0, *accumulate(leg.distance for leg in line.legs)][: len(driven)]
    distances = odometer + np.interp(odometer, driven, np.subtract(drawn, driven))
    times = tuple(position.time for position in bus.trace)
    return Trajectory(line.id, bus.trip.vehicle, times, tuple(distances.round(decimals=1).tolist()))
