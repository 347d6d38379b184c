"""From the runs of each plan to its measures, and to its changes with their confidence intervals."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from statistics import fmean, stdev

import numpy as np
from scipy.special import stdtrit

from sumo_busband.evaluation import Change, LineMeasures, PassageMeasures, Row, Trajectory, Verdict
from sumo_busband.network import Line
from sumo_busband.simulation.buses import Bus
from sumo_busband.simulation.demand import BandWindow
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.run import mean
from sumo_busband.simulation.windows import Windows

CONFIDENCE = 0.95
COUNTS = ("buses", "cars", "loaded", "uncounted")
HIGHER_IS_BETTER = ("no_halt_share", "in_band_share")


def run_measures(result: Result, windows: Windows) -> dict[str, float]:
    """All measures of one run that followed its buses. Shares of halts are among the buses that meet a signal."""
    buses = result.buses
    signalled = [bus for bus in buses if bus.halts]
    arrivals = [
        _in_band(bus, passage, window)
        for bus in signalled
        for passage, window in enumerate(windows.get(bus.line or "", ()))
        if window is not None
    ]
    return {
        **result.measures,
        "bus_travel_time": mean(bus.travel_time for bus in buses),
        "bus_travel_time_sd": _spread_within_lines(buses),
        "signal_halts": mean(sum(bus.halts) for bus in signalled),
        "no_halt_share": mean(not any(bus.halts) for bus in signalled),
        "in_band_share": mean(arrivals),
        "stop_overflow": sum(len(bus.held_at) for bus in buses) / (sum(len(bus.stays) for bus in buses) or 1),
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
        if name not in COUNTS
    }


def make_row(
    name: str, results: Sequence[Result], lines: Sequence[Line], windows: Windows, baseline: Row | None
) -> Row:
    """One plan's row, with its changes against `baseline`. The detail pools the buses of all seeds."""
    runs = [run_measures(result, windows) for result in results]
    buses = [bus for result in results for bus in result.buses]
    by_line = _by_line(buses)
    calls = Counter(stay.stop or stay.lane for bus in buses for stay in bus.stays)
    held = Counter(stop for bus in buses for stop in bus.held_at)
    known = {line.id: line for line in lines}
    return Row(
        plan=name,
        measures={measure: fmean(run[measure] for run in runs) for measure in runs[0]},
        changes={} if baseline is None else paired_changes(baseline.runs, runs),
        halt_shares=halt_shares(buses),
        lines={
            line.id: _line_measures(line, by_line[line.id], windows.get(line.id), len(results))
            for line in lines
            if line.id in by_line
        },
        overflow={stop: held[stop] / count for stop, count in sorted(calls.items())},
        trajectories=tuple(_trajectory(bus, known[bus.line]) for bus in results[0].buses if bus.line and bus.trace),
        runs=tuple(runs),
    )


def _line_measures(
    line: Line, buses: Sequence[Bus], windows: Sequence[BandWindow | None] | None, runs: int
) -> LineMeasures:
    passages = (
        PassageMeasures(
            passage.signal,
            halts=mean(bus.halts[index] for bus in buses),
            in_band=None if window is None else mean(_in_band(bus, index, window) for bus in buses),
        )
        for index, (passage, window) in enumerate(
            zip(line.passages, windows or [None] * len(line.passages), strict=True)
        )
    )
    return LineMeasures(
        buses=len(buses) / runs,
        delay=mean(bus.trip.delay for bus in buses),
        travel_time=mean(bus.travel_time for bus in buses),
        travel_time_sd=_spread_within_lines(buses),
        halt_shares=halt_shares(buses),
        passages=tuple(passages),
    )


def _in_band(bus: Bus, passage: int, window: BandWindow) -> bool:
    """A bus that waited at the red and then left inside the band did not arrive inside it."""
    return passage < len(bus.crossings) and not bus.halts[passage] and window.holds(bus.crossings[passage].time)


def _by_line(buses: Iterable[Bus]) -> dict[str, list[Bus]]:
    by_line = defaultdict(list)
    for bus in buses:
        if bus.line is not None:
            by_line[bus.line].append(bus)
    return dict(by_line)


def _spread_within_lines(buses: Iterable[Bus]) -> float:
    """The pooled standard deviation of travel time about each line's own mean."""
    groups = [[bus.travel_time for bus in line] for line in _by_line(buses).values() if len(line) > 1]
    freedom = sum(len(times) - 1 for times in groups)
    return math.sqrt(sum(stdev(times) ** 2 * (len(times) - 1) for times in groups) / (freedom or 1))


def _trajectory(bus: Bus, line: Line) -> Trajectory:
    """The odometer, stretched a little between stop lines so that the bus meets each where the line has it."""
    odometer = np.array([position.odometer for position in bus.trace])
    driven = [0.0, *(crossing.odometer for crossing in bus.crossings)]
    drawn = [0.0, *accumulate(leg.distance for leg in line.legs)][: len(driven)]
    distances = odometer + np.interp(odometer, driven, np.subtract(drawn, driven))
    times = tuple(position.time for position in bus.trace)
    return Trajectory(line.id, bus.trip.vehicle, times, tuple(distances.round(1).tolist()))
