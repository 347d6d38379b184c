"""From the runs of each plan to its measures, and to its changes with their confidence intervals."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean, stdev

import numpy as np
from scipy.special import stdtrit

from sumo_busband.evaluation import Change, LineMeasures, PassageMeasures, Row, Trajectory, Verdict
from sumo_busband.network import Line
from sumo_busband.simulation.approaches import mean_approaches
from sumo_busband.simulation.buses import Bus
from sumo_busband.simulation.interventions import priority_measures
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.run import mean
from sumo_busband.simulation.windows import PeriodTimings, Windows

CONFIDENCE = 0.95
COUNTS = (
    *("buses", "cars", "pedestrians", "bicycles", "loaded", "uncounted"),
    *("green_extensions", "early_greens", "green_taken"),
)
"""The measures of which more is neither better nor worse."""
HIGHER_IS_BETTER = ("no_halt_share", "in_band_share")


def run_measures(result: Result, windows: Windows, periods: Sequence[PeriodTimings] = ()) -> dict[str, float]:
    """All measures of one run that followed its buses. Shares of halts are among the buses that meet a signal."""
    buses = result.buses
    signalled = [bus for bus in buses if bus.halts]
    arrivals = [_in_band(bus, passage, windows, periods) for bus in signalled for passage in range(len(bus.halts))]
    kinds = Counter(event.kind for event in result.interventions)
    return {
        **result.measures,
        "bus_travel_time": mean(bus.travel_time for bus in buses),
        "bus_travel_time_sd": _spread_within_lines(buses),
        "signal_halts": mean(sum(bus.halts) for bus in signalled),
        "no_halt_share": mean(not any(bus.halts) for bus in signalled),
        "in_band_share": mean(arrival for arrival in arrivals if arrival is not None),
        "stop_overflow": sum(len(bus.held_at) for bus in buses) / (sum(len(bus.stays) for bus in buses) or 1),
        "bus_headway_sd": _pooled_sd(_headways(line) for line in _by_line(buses).values()),
        "green_extensions": kinds["extension"],
        "early_greens": kinds["early green"],
        "green_taken": sum(max(event.taken.values(), default=0.0) for event in result.interventions),
    }


def halt_shares(buses: Iterable[Bus]) -> tuple[float, ...]:
    """The share of buses with 0, 1, 2 ... signal halts."""
    counts = Counter(sum(bus.halts) for bus in buses if bus.halts)
    return tuple(counts[halts] / counts.total() for halts in range(max(counts, default=-1) + 1))


def half_interval(values: Sequence[float]) -> float:
    return float(stdtrit(len(values) - 1, (1 + CONFIDENCE) / 2)) * stdev(values) / math.sqrt(len(values))


def paired_change(before: Sequence[float], after: Sequence[float], higher_is_better: bool = False) -> Change:
    """Student's interval of the differences, seed by seed. The verdict is clear only if it excludes zero."""
    differences = [new - old for old, new in zip(before, after, strict=True)]
    change = fmean(differences)
    if len(differences) < 2:
        return Change(change, None, "no clear difference")
    half = half_interval(differences)
    verdict: Verdict = "better" if (change > 0) == higher_is_better else "worse"
    return Change(change, (change - half, change + half), verdict if abs(change) > half else "no clear difference")


def paired_changes(before: Sequence[Mapping[str, float]], after: Sequence[Mapping[str, float]]) -> dict[str, Change]:
    return {
        name: paired_change([run[name] for run in before], [run[name] for run in after], name in HIGHER_IS_BETTER)
        for name in after[0]
        if name not in COUNTS and all(name in run for run in (*before, *after))
    }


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
    by_line = [_by_line(result.buses) for result in results]
    calls = Counter(stay.stop or stay.lane for bus in buses for stay in bus.stays)
    held = Counter(stop for bus in buses for stop in bus.held_at)
    known = {line.id: line for line in lines}
    return Row(
        plan=name,
        measures={name: fmean(run[name] for run in runs if name in run) for run in runs for name in run},
        changes={} if baseline is None else paired_changes(baseline.runs, runs),
        halt_shares=halt_shares(buses),
        lines={
            line.id: _line_measures(line, [run.get(line.id, []) for run in by_line], windows, periods)
            for line in lines
            if any(line.id in run for run in by_line)
        },
        overflow={stop: held[stop] / count for stop, count in sorted(calls.items())},
        trajectories=tuple(_trajectory(bus, known[bus.line]) for bus in results[0].buses if bus.line and bus.trace),
        runs=tuple(runs),
        approaches=mean_approaches([result.approaches for result in results if result.approaches]),
        priority=priority_measures([result.interventions for result in results]),
        lights=results[0].lights,
    )


def _line_measures(
    line: Line, runs: Sequence[Sequence[Bus]], windows: Windows, periods: Sequence[PeriodTimings]
) -> LineMeasures:
    buses, passages = [bus for run in runs for bus in run], []
    for index, passage in enumerate(line.passages):
        arrivals = [inside for bus in buses if (inside := _in_band(bus, index, windows, periods)) is not None]
        halts = mean(bus.halts[index] for bus in buses)
        passages.append(PassageMeasures(passage.signal, halts, in_band=mean(arrivals) if arrivals else None))
    return LineMeasures(
        buses=len(buses) / len(runs),
        delay=mean(bus.trip.delay for bus in buses),
        travel_time=mean(bus.travel_time for bus in buses),
        travel_time_sd=_spread_within_lines(buses),
        halt_shares=halt_shares(buses),
        passages=tuple(passages),
        headway_sd=_pooled_sd(map(_headways, runs)),
    )


def _in_band(bus: Bus, passage: int, windows: Windows, periods: Sequence[PeriodTimings]) -> bool | None:
    """None where there is no band. A bus that waited at the red and then left inside it did not arrive inside it."""
    crossed = passage < len(bus.crossings)
    time = bus.crossings[passage].time if crossed else bus.trip.due
    own = next((period.windows for period in periods if period.begin <= time < period.end), windows).get(bus.line or "")
    if not own or (window := own[passage]) is None:
        return None
    return crossed and not bus.halts[passage] and window.holds(time)


def _by_line(buses: Iterable[Bus]) -> dict[str, list[Bus]]:
    by_line = defaultdict(list)
    for bus in buses:
        if bus.line is not None:
            by_line[bus.line].append(bus)
    return dict(by_line)


def _spread_within_lines(buses: Iterable[Bus]) -> float:
    return _pooled_sd([bus.travel_time for bus in line] for line in _by_line(buses).values())


def _headways(buses: Iterable[Bus]) -> list[float]:
    """The gaps between one line's buses at the end of their trips."""
    arrivals = sorted(bus.trip.due + bus.travel_time for bus in buses if bus.trip.arrived)
    return [later - earlier for earlier, later in pairwise(arrivals)]


def _pooled_sd(groups: Iterable[Sequence[float]]) -> float:
    """The standard deviation about each group's own mean."""
    varied = [times for times in groups if len(times) > 1]
    freedom = sum(len(times) - 1 for times in varied)
    return math.sqrt(sum(stdev(times) ** 2 * (len(times) - 1) for times in varied) / (freedom or 1))


def _trajectory(bus: Bus, line: Line) -> Trajectory:
    """The odometer, stretched a little between stop lines so that the bus meets each where the line has it."""
    odometer = np.array([position.odometer for position in bus.trace])
    driven = [0.0, *(crossing.odometer for crossing in bus.crossings)]
    drawn = [0.0, *accumulate(leg.distance for leg in line.legs)][: len(driven)]
    distances = odometer + np.interp(odometer, driven, np.subtract(drawn, driven))
    times = tuple(position.time for position in bus.trace)
    return Trajectory(line.id, bus.trip.vehicle, times, tuple(distances.round(1).tolist()))
