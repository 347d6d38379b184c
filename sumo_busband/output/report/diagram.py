"""The geometry of a time-space diagram, which the page and matplotlib both draw.

A point is (simulation time in seconds, metres on the distance axis). Whatever belongs to a signal is given once,
and repeats with that signal's cycle, but for the lights of a run.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from sumo_busband.evaluation import PassageMeasures, Trajectory
from sumo_busband.network import Leg, Line, Point
from sumo_busband.output.report.axis import LineAxis, opposite_axis, own_axis
from sumo_busband.output.report.case import Case, vehicles_of
from sumo_busband.output.report.polyline import between, simplify
from sumo_busband.plan import BandPassage
from sumo_busband.signals import GO, Signal
from sumo_busband.wording.words import number

FEWEST_CYCLES, MOST_CYCLES = 3, 6
MOST_TRACES = 15
MARGIN_SHARE, LEAST_MARGIN, MOST_MARGIN = 0.06, 40.0, 200.0
STUB_SHARE = 0.35
TRACE_TOLERANCE = 0.4
TRACES_A_VIEW = 3
"""Lights are drawn as they ran for one width of the diagram for every so many traces that the page has room for."""

Light = Literal["red", "yellow", "green", "queue", "free"]


class Span(NamedTuple):
    light: Light
    start: float
    length: float


@dataclass(frozen=True)
class StopLineMark:
    """One passage: its lights, and the outlines of the band as it arrives (if it starts here) and leaves.

    If the lights are those that `ran` in a simulation, they have their true times and do not repeat.
    `offset` counts from the reference signal.
    """

    signal: str
    name: str
    position: float
    cycle: float
    spans: tuple[Span, ...]
    band: BandPassage | None
    outlines: tuple[tuple[Point, ...], ...]
    measured: PassageMeasures | None
    offset: float | None
    ran: bool


@dataclass(frozen=True)
class StopMark:
    name: str
    position: float
    dwell: float
    dwell_sd: float


@dataclass(frozen=True)
class Trace:
    """A simulated bus. `start` is when it really was at the first of its `points`."""

    vehicle: str
    start: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Direction:
    """One line in the diagram. It runs up the axis if `sense` is 1, and down if -1."""

    line: str
    name: str
    vehicles: str
    sense: int
    stop_lines: tuple[StopLineMark, ...]
    stops: tuple[StopMark, ...]
    traces: tuple[Trace, ...]


@dataclass(frozen=True)
class Diagram:
    """A line, then its opposite if it has one, and the `times` and `positions` that show them well.

    `period` is the time after which all its signals repeat, or None if they drift apart. Where there is one,
    each trace is moved by whole periods into view. `run` are the times for which lights are drawn as they ran, if
    any are. `cycles` says the signals' cycles in words, and `reference` names the signal from which offsets count.
    `selection` are the positions that show the selected signals, where the line has others too.
    """

    directions: tuple[Direction, ...]
    times: tuple[float, float]
    positions: tuple[float, float]
    period: float | None
    run: tuple[float, float] | None
    cycles: str
    reference: str | None
    selection: tuple[float, float] | None


def draw_up(case: Case, line: Line, *, cycles: int | None = None, most_traces: int = MOST_TRACES) -> Diagram:
    """The diagram of `line` under the case's timings, `cycles` long or else fitted to one trip."""
    own = own_axis(line)
    axes = [axis for axis in (own, opposite_axis(own, case.lines.values())) if axis]
    length = own.anchors[-1][1]
    margin = min(max(LEAST_MARGIN, MARGIN_SHARE * length), MOST_MARGIN) if length else 3 * LEAST_MARGIN
    passed = (axis.line.passages[index].signal for axis in axes for index in axis.drawn)
    signals = [case.network.signals[id_] for id_ in passed]
    cycle, period = max(signal.cycle for signal in signals), _period(signals)
    trip = sum(leg.travel_time for leg in line.legs[1:-1])
    duration = cycle * (cycles or min(max(FEWEST_CYCLES, math.ceil(trip / cycle) + 2), MOST_CYCLES))

    run = None
    if case.row and any(signal.id in case.row.lights for signal in signals):
        first = line.legs[0].distance - margin
        buses = (bus for bus in case.row.trajectories if bus.line == line.id)
        entries = [_time_at(bus, first) for bus in buses]
        start = _busiest_start(entries, duration, case.network.begin)
        end = min(start + duration * most_traces / TRACES_A_VIEW, case.network.end)
        run, period = (start, max(end, start + duration)), None
    directions = [_direction(case, axis, margin, most_traces, run) for axis in axes]
    if period:
        start = 0.0
        directions = [replace(each, traces=_folded(each.traces, period, duration)) for each in directions]
    elif run is None:
        start = _busiest_start([trace.start for trace in directions[0].traces], duration, case.network.begin)
    reference = case.signal_names[case.reference] if case.reference else None
    frame = (start, start + duration), (-margin, length + margin)
    return Diagram(tuple(directions), *frame, period, run, _cycles(signals), reference, _selection(case, own, margin))


def _cycles(signals: Sequence[Signal]) -> str:
    cycles = [number(cycle) for cycle in sorted({signal.cycle for signal in signals if signal.keeps_cycle})]
    if len(cycles) < 2:
        return f"cycle {cycles[0]} s" if cycles else "no fixed cycle"
    return f"cycles {' and '.join(cycles) if len(cycles) == 2 else f'{cycles[0]} to {cycles[-1]}'} s"


def _selection(case: Case, axis: LineAxis, margin: float) -> tuple[float, float] | None:
    """From the signal before the first selected one to the signal after the last."""
    inside = [index for index, passage in enumerate(axis.line.passages) if passage.signal in case.selected]
    last = len(axis.anchors) - 1
    if not inside or (inside[0] <= 1 and inside[-1] >= last - 1):
        return None
    low, high = axis.anchors[max(inside[0] - 1, 0)][1], axis.anchors[min(inside[-1] + 1, last)][1]
    margin = min(margin, max(LEAST_MARGIN, MARGIN_SHARE * (high - low)))
    return low - margin, high + margin


def _direction(case: Case, axis: LineAxis, margin: float, most: int, run: tuple[float, float] | None) -> Direction:
    line = axis.line
    reach = axis.stop_lines[axis.drawn[0]] - margin, axis.stop_lines[axis.drawn[-1]] + margin
    return Direction(
        line.id,
        case.line_name(line),
        vehicles_of(line),
        axis.sense,
        tuple(_stop_line(case, axis, index, margin, run) for index in axis.drawn),
        tuple(_stops(case, axis, *reach)),
        tuple(_traces(case, axis, *reach, most, run)),
    )


def _stop_line(case: Case, axis: LineAxis, index: int, margin: float, run: tuple[float, float] | None) -> StopLineMark:
    line, indices = axis.line, axis.line.passages[index].indices
    signal = case.network.signals[line.passages[index].signal]
    band = case.bands[line.id].passages if line.id in case.bands else ()
    measures = case.row.lines.get(line.id) if case.row else None
    switches = case.row.lights.get(signal.id) if case.row else None
    spans = list(_lights_as_run(switches, indices, run) if switches and run else _lights(signal, indices))
    outlines: tuple[tuple[Point, ...], ...] = ()
    if band and signal.keeps_cycle:
        here = band[index]
        if here.queue_clearance > 0 and not switches:
            spans.append(Span("queue", here.green_start, min(here.queue_clearance, here.green_length)))
        if here.band_width > 0:
            outlines = tuple(_outlines(axis, band, index, margin))
    return StopLineMark(
        signal.id,
        case.signal_names[signal.id],
        axis.position(axis.stop_lines[index]),
        signal.cycle,
        tuple(spans),
        band[index] if band else None,
        outlines,
        measures.passages[index] if measures and len(measures.passages) == len(line.passages) else None,
        case.offset(signal.id),
        bool(switches),
    )


def _light(state: str, indices: frozenset[int]) -> Light:
    shown = {state[index] for index in indices}
    return "green" if shown & set(GO) else "yellow" if shown & set("yY") else "red"


def _lights(signal: Signal, indices: frozenset[int]) -> Iterator[Span]:
    """What the line sees through one cycle."""
    if signal.runs_free:
        yield Span("free", 0.0, signal.cycle)
        return
    time = signal.offset
    for colour, phases in groupby(signal.phases, key=lambda phase: _light(phase.state, indices)):
        length = sum(phase.duration for phase in phases)
        yield Span(colour, time % signal.cycle, length)
        time += length


def _lights_as_run(
    switches: Sequence[tuple[float, str]], indices: frozenset[int], run: tuple[float, float]
) -> Iterator[Span]:
    """What the line saw between these times, up to the signal's last switch."""
    starts = [(colour, next(own)[0]) for colour, own in groupby(switches, key=lambda each: _light(each[1], indices))]
    for (colour, start), (_, end) in pairwise([*starts, (starts[-1][0], switches[-1][0])]):
        if end > max(start, run[0]) and start < run[1]:
            yield Span(colour, start, end - start)


def _outlines(axis: LineAxis, band: Sequence[BandPassage], index: int, margin: float) -> Iterator[tuple[Point, ...]]:
    """The band from one stop line to the next. Where it begins or ends it gets a stub, which shows its slope."""
    here, before, after = band[index], axis.line.legs[index], axis.line.legs[index + 1]
    first, last = index == axis.drawn[0], index == axis.drawn[-1]

    def outline(centre: Sequence[Point], widths: Sequence[float]) -> tuple[Point, ...]:
        middle = here.band_start + here.band_width / 2
        knots = [(middle + time, axis.position(axis.stop_lines[index] + way)) for time, way in centre]
        early = [(time - width / 2, at) for (time, at), width in zip(knots, widths, strict=True)]
        late = [(time + width / 2, at) for (time, at), width in zip(knots, widths, strict=True)]
        return (*early, *reversed(late))

    if first or band[index - 1].break_reason or band[index - 1].band_width <= 0:
        reach = margin if first else min(margin, STUB_SHARE * before.distance)
        arriving = [(time - before.travel_time, way - before.distance) for time, way in _centre_line(before)]
        stub = between(arriving, -reach, 0.0)
        yield outline(stub, [here.band_width] * len(stub))
    if last or here.break_reason:
        stub = between(_centre_line(after), 0.0, margin if last else min(margin, STUB_SHARE * after.distance))
        yield outline(stub, [here.band_width] * len(stub))
    else:
        centre = _centre_line(after, here.travel_time)
        widths = [here.band_width] * len(centre)
        if after.calls:
            widths[-2:] = [band[index + 1].band_width] * 2
        yield outline(centre, widths)


def _centre_line(leg: Leg, travel_time: float | None = None) -> list[Point]:
    """(seconds, metres) from the start of the leg, with a step at each stop, stretched to last `travel_time`."""
    knots, stood = [(0.0, 0.0)], 0.0
    for call in leg.calls:
        driven = call.running_time or leg.running_time * call.distance / (leg.distance or 1.0)
        knots += [(driven + stood, call.distance), (driven + stood + call.dwell, call.distance)]
        stood += call.dwell
    knots.append((leg.travel_time, leg.distance))
    stretch = travel_time / leg.travel_time if travel_time and leg.travel_time else 1.0
    return [(time * stretch, way) for time, way in knots]


def _stops(case: Case, axis: LineAxis, low: float, high: float) -> Iterator[StopMark]:
    """The buses' stops, which are shown beside a car band too."""
    line = next((line for line in case.network.lines if line.id == axis.line.id), axis.line)
    for start, leg in zip((0.0, *axis.stop_lines), line.legs, strict=True):
        for call in leg.calls:
            if low <= start + call.distance <= high:
                stop = case.network.stops.get(call.stop)
                name = stop.name if stop and stop.name else call.stop
                yield StopMark(name, axis.position(start + call.distance), call.dwell, call.dwell_sd)


def _traces(
    case: Case, axis: LineAxis, low: float, high: float, most: int, run: tuple[float, float] | None
) -> Iterator[Trace]:
    """An even sample of the line's simulated buses, or of those in a part of the `run`, cut to the stretch shown."""
    buses = [bus for bus in case.row.trajectories if bus.line == axis.line.id] if case.row else []
    if run:
        buses = [bus for bus in buses if _time_at(bus, low) < run[1] and _time_at(bus, high) > run[0]]
        buses = sorted(buses, key=lambda bus: abs(_time_at(bus, low) - run[0]))[:most]
    for bus in buses[:: math.ceil(len(buses) / most) or 1]:
        inside = between(list(zip(bus.times, bus.distances, strict=True)), low, high)
        points = tuple((time, axis.position(way)) for time, way in simplify(inside, TRACE_TOLERANCE))
        if len(points) > 1:
            yield Trace(bus.vehicle, points[0][0], points)


def _time_at(bus: Trajectory, distance: float) -> float:
    return bus.times[min(bisect_left(bus.distances, distance), len(bus.times) - 1)]


def _period(signals: Sequence[Signal]) -> float | None:
    """The longest cycle if every other divides it. A free-running signal has no greens to keep in step with."""
    cycles = [signal.cycle for signal in signals if signal.keeps_cycle]
    if cycles and all(abs(math.remainder(max(cycles), cycle)) < 1e-6 for cycle in cycles):
        return max(cycles)
    return None


def _folded(traces: Sequence[Trace], period: float, duration: float) -> tuple[Trace, ...]:
    """The traces moved by whole periods into the first `duration` seconds, and dealt out over its cycles."""
    folded = []
    for turn, trace in enumerate(traces):
        spare = duration - (trace.points[-1][0] - trace.start)
        slots = max(1, int(abs(spare) // period))
        target = trace.start % period + period * (turn * slots // len(traces)) * (1 if spare > 0 else -1)
        folded.append(replace(trace, points=tuple((time - trace.start + target, at) for time, at in trace.points)))
    return tuple(folded)


def _busiest_start(starts: Sequence[float], duration: float, otherwise: float) -> float:
    """The start, on a round ten seconds, of the `duration` in which most buses set out."""
    best = max(starts, key=lambda start: sum(start <= other < start + duration / 2 for other in starts), default=None)
    return otherwise if best is None else 10 * math.floor(best / 10)


def repeats(start: float, end: float, cycle: float, times: tuple[float, float]) -> list[float]:
    """The shifts by whole cycles that bring some of the time from `start` to `end` within `times`."""
    first, last = math.ceil((times[0] - end) / cycle), math.floor((times[1] - start) / cycle)
    return [turn * cycle for turn in range(first, last + 1)]
