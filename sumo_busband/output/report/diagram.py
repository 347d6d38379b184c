"""Lays out a time-space diagram, which the page and matplotlib both draw. `marks` has what it is made of."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_busband.evaluation import Trajectory
from sumo_busband.network import Line
from sumo_busband.output.report.axis import LineAxis, opposite_axis, own_axis
from sumo_busband.output.report.case import Case, keep_in_step, vehicles_of
from sumo_busband.output.report.marks import Diagram, Direction, Interval, StopMark, Trace
from sumo_busband.output.report.polyline import between, simplify
from sumo_busband.output.report.stop_lines import stop_line_mark
from sumo_busband.signals import Signal
from sumo_busband.wording.words import number


class Frame:
    """How much time and road a diagram shows."""

    SPARE_CYCLES = 2
    """Cycles beyond those that one trip takes, so that a whole band shows wherever in the cycle it starts."""
    FEWEST_CYCLES = 3
    MOST_CYCLES = 6
    """With more, the greens get too short to read."""
    ROUND_START = 10
    """Seconds: a diagram of simulation time starts at a multiple of this."""
    MARGIN_SHARE = 0.06
    """The road shown beyond the first and the last stop line, as a share of that between them."""
    LEAST_MARGIN = 40.0
    """Metres."""
    MOST_MARGIN = 200.0
    """Metres."""
    LONE_MARGIN = 120.0
    """Metres on each side of a line's only stop line."""


class Traces:
    """How many simulated buses a diagram shows, and how exactly."""

    MOST = 15
    """Buses in one direction. More would hide the band."""
    PER_VIEW = 3
    """Lights are drawn as they ran for one width of the diagram for every so many buses that it may show."""
    TOLERANCE = 0.4
    """How far a thinned trace may lie from the simulated one, in seconds and metres alike."""


def draw_up(case: Case, line: Line, *, cycles: int | None = None, most_traces: int = Traces.MOST) -> Diagram:
    """The diagram of `line` under the case's timings, `cycles` long or else fitted to one trip."""
    own = own_axis(line)
    opposite = opposite_axis(own, case.lines.values())
    axes = [own, opposite] if opposite else [own]
    signals = []
    for axis in axes:
        signals += [case.network.signals[axis.line.passages[index].signal] for index in axis.drawn]
    length = own.anchors[-1].position
    margin = _margin(length) if length else Frame.LONE_MARGIN
    cycle = max(signal.cycle for signal in signals)
    duration = cycle * (cycles or _cycles_for_a_trip(line, cycle))

    run = None
    if case.row and any(signal.id in case.row.lights for signal in signals):
        run = _part_of_run(case, line, margin, duration, most_traces)
    period = None if run else _period(signals)
    directions = [_direction(case, axis, margin, most_traces, run) for axis in axes]
    if run:
        start = run.start
    elif period:
        start = 0.0
        directions = [replace(each, traces=_folded(each.traces, period, duration)) for each in directions]
    else:
        start = _busiest_start([trace.start for trace in directions[0].traces], duration, case.network.begin)
    return Diagram(
        directions=tuple(directions),
        times=Interval(start, start + duration),
        positions=Interval(-margin, length + margin),
        period=period,
        run=run,
        cycles=_cycles_text(signals),
        reference=case.signal_names[case.reference] if case.reference else None,
        selection=_selection(case, own, margin),
    )


def _margin(length: float) -> float:
    """The metres shown at each end of a stretch of this length."""
    return min(max(Frame.LEAST_MARGIN, Frame.MARGIN_SHARE * length), Frame.MOST_MARGIN)


def _cycles_for_a_trip(line: Line, cycle: float) -> int:
    trip = sum(leg.travel_time for leg in line.legs[1:-1])
    wanted = math.ceil(trip / cycle) + Frame.SPARE_CYCLES
    return min(max(Frame.FEWEST_CYCLES, wanted), Frame.MOST_CYCLES)


def _part_of_run(case: Case, line: Line, margin: float, duration: float, most_traces: int) -> Interval:
    """The times for which lights are drawn as they ran: from when the line is busiest, and at least one view long."""
    bottom = line.legs[0].distance - margin
    entries = [_time_at(bus, bottom) for bus in _simulated_buses(case, line)]
    start = _busiest_start(entries, duration, case.network.begin)
    end = min(start + duration * most_traces / Traces.PER_VIEW, case.network.end)
    return Interval(start, max(end, start + duration))


def _period(signals: Sequence[Signal]) -> float | None:
    """The longest cycle if every other divides it. A free-running signal has no greens to keep in step with."""
    cycles = [signal.cycle for signal in signals if signal.keeps_cycle]
    if cycles and keep_in_step(cycles):
        return max(cycles)
    return None


def _cycles_text(signals: Sequence[Signal]) -> str:
    cycles = sorted({signal.cycle for signal in signals if signal.keeps_cycle})
    if not cycles:
        return "no fixed cycle"
    shortest = number(cycles[0])
    longest = number(cycles[-1])
    if len(cycles) == 1:
        return f"cycle {shortest} s"
    if len(cycles) == 2:
        return f"cycles {shortest} and {longest} s"
    return f"cycles {shortest} to {longest} s"


def _selection(case: Case, axis: LineAxis, margin: float) -> Interval | None:
    """From the signal before the first selected one to the signal after the last. None if that is the whole line."""
    selected = [index for index, passage in enumerate(axis.line.passages) if passage.signal in case.selected]
    if not selected:
        return None
    first = axis.anchors[max(selected[0] - 1, 0)]
    last = axis.anchors[min(selected[-1] + 1, len(axis.anchors) - 1)]
    if first == axis.anchors[0] and last == axis.anchors[-1]:
        return None
    margin = min(margin, _margin(last.position - first.position))
    return Interval(first.position - margin, last.position + margin)


def _direction(case: Case, axis: LineAxis, margin: float, most_traces: int, run: Interval | None) -> Direction:
    line = axis.line
    shown = Interval(axis.stop_lines[axis.drawn[0]] - margin, axis.stop_lines[axis.drawn[-1]] + margin)
    return Direction(
        line=line.id,
        name=case.line_name(line),
        vehicles=vehicles_of(line),
        sense=axis.sense,
        stop_lines=tuple(stop_line_mark(case, axis, index, margin, run) for index in axis.drawn),
        stops=tuple(_stops(case, axis, shown)),
        traces=tuple(_traces(case, axis, shown, most_traces, run)),
    )


def _stops(case: Case, axis: LineAxis, shown: Interval) -> Iterator[StopMark]:
    """The buses' stops on the `shown` metres of the line. A car band makes no calls, so the bus line is looked up."""
    line = next((line for line in case.network.lines if line.id == axis.line.id), axis.line)
    leg_starts = (0.0, *axis.stop_lines)
    for leg_start, leg in zip(leg_starts, line.legs, strict=True):
        for call in leg.calls:
            distance = leg_start + call.distance
            if shown.start <= distance <= shown.end:
                stop = case.network.stops.get(call.stop)
                name = stop.name if stop and stop.name else call.stop
                yield StopMark(name, axis.position(distance), call.dwell, call.dwell_sd)


def _simulated_buses(case: Case, line: Line) -> list[Trajectory]:
    if case.row is None:
        return []
    return [bus for bus in case.row.trajectories if bus.line == line.id]


def _traces(case: Case, axis: LineAxis, shown: Interval, most: int, run: Interval | None) -> Iterator[Trace]:
    """An even sample of the line's simulated buses, or the first in a part of the `run`, cut to the `shown` metres."""
    buses = _simulated_buses(case, axis.line)
    if run:
        buses = [bus for bus in buses if _time_at(bus, shown.start) < run.end and _time_at(bus, shown.end) > run.start]
        buses.sort(key=lambda bus: abs(_time_at(bus, shown.start) - run.start))
        sample = buses[:most]
    else:
        every = max(math.ceil(len(buses) / most), 1)
        sample = buses[::every]
    for bus in sample:
        inside = between(list(zip(bus.times, bus.distances, strict=True)), shown.start, shown.end)
        points = tuple((time, axis.position(distance)) for time, distance in simplify(inside, Traces.TOLERANCE))
        if len(points) > 1:
            start, _ = points[0]
            yield Trace(bus.vehicle, start, points)


def _time_at(bus: Trajectory, distance: float) -> float:
    """When the bus had come so far along its line, or when it was last seen if it never did."""
    index = bisect_left(bus.distances, distance)
    return bus.times[min(index, len(bus.times) - 1)]


def _folded(traces: Sequence[Trace], period: float, duration: float) -> tuple[Trace, ...]:
    """The traces moved by whole periods into the first `duration` seconds, and spread over the periods there.

    Traces that are longer than the diagram are spread to the left instead, so that each shows another part.
    """
    folded = []
    for index, trace in enumerate(traces):
        end, _ = trace.points[-1]
        spare = duration - (end - trace.start)
        slots = max(1, int(abs(spare) // period))
        slot = index * slots // len(traces)
        if spare <= 0:
            slot = -slot
        start = trace.start % period + period * slot
        points = tuple((time - trace.start + start, position) for time, position in trace.points)
        folded.append(replace(trace, points=points))
    return tuple(folded)


def _busiest_start(starts: Sequence[float], duration: float, otherwise: float) -> float:
    """The start of the view in whose first half most buses set out, so that they have the second half to arrive."""
    if not starts:
        return otherwise

    def buses_from(start: float) -> int:
        return sum(start <= other < start + duration / 2 for other in starts)

    return Frame.ROUND_START * math.floor(max(starts, key=buses_from) / Frame.ROUND_START)
