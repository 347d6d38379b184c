"""What a time-space diagram shows at one stop line: the lights, and the band that leaves it."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from sumo_busband.evaluation import PassageMeasures
from sumo_busband.network import Leg, Line, Point
from sumo_busband.output.report.axis import LineAxis
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.marks import Interval, Light, Span, StopLineMark
from sumo_busband.output.report.polyline import between
from sumo_busband.plan import BandPassage
from sumo_busband.signals import GO, Signal

STUB_SHARE = 0.35
"""At a break, the band is drawn on for this share of the link at most, so that its two ends never meet."""

Outline = tuple[Point, ...]


def stop_line_mark(case: Case, axis: LineAxis, index: int, margin: float, run: Interval | None) -> StopLineMark:
    """The line's passage `index`. `margin` is the metres shown beyond its first and last stop line.

    A signal whose switches a simulation logged is drawn as it ran, during the times of `run`.
    """
    line = axis.line
    passage = line.passages[index]
    signal = case.network.signals[passage.signal]
    band = case.bands[line.id].passages if line.id in case.bands else ()
    switches = case.row.lights.get(signal.id) if case.row else None
    if switches and run:
        spans = list(_lights_as_run(switches, passage.indices, run))
    else:
        spans = list(_lights(signal, passage.indices))
    outlines: tuple[Outline, ...] = ()
    if band and signal.keeps_cycle:
        here = band[index]
        if here.queue_clearance > 0 and not switches:
            spans.append(Span("queue", here.green_start, min(here.queue_clearance, here.green_length)))
        if here.band_width > 0:
            outlines = tuple(_outlines(axis, band, index, margin))
    return StopLineMark(
        signal=signal.id,
        name=case.signal_names[signal.id],
        position=axis.position(axis.stop_lines[index]),
        cycle=signal.cycle,
        spans=tuple(spans),
        band=band[index] if band else None,
        outlines=outlines,
        measured=_measured(case, line, index),
        offset=case.offset(signal.id),
        ran=bool(switches),
    )


def _measured(case: Case, line: Line, index: int) -> PassageMeasures | None:
    """What simulation found at this passage, if it followed buses along the same passages."""
    if case.row is None or line.id not in case.row.lines:
        return None
    passages = case.row.lines[line.id].passages
    return passages[index] if len(passages) == len(line.passages) else None


def _light(state: str, indices: frozenset[int]) -> Light:
    """The best light that any of the line's lanes gets."""
    shown = {state[index] for index in indices}
    if shown & set(GO):
        return "green"
    if shown & set("yY"):
        return "yellow"
    return "red"


def _lights(signal: Signal, indices: frozenset[int]) -> Iterator[Span]:
    """What the line sees through one cycle."""
    if signal.runs_free:
        yield Span("free", start=0.0, length=signal.cycle)
        return
    time = signal.offset
    for light, phases in groupby(signal.phases, key=lambda phase: _light(phase.state, indices)):
        length = sum(phase.duration for phase in phases)
        yield Span(light, time % signal.cycle, length)
        time += length


def _lights_as_run(switches: Sequence[tuple[float, str]], indices: frozenset[int], run: Interval) -> Iterator[Span]:
    """What the line saw during the `run`, up to the signal's last switch. A switch is a time and a state."""
    lights: list[Light] = []
    starts = []
    for time, state in switches:
        light = _light(state, indices)
        if not lights or light != lights[-1]:
            lights.append(light)
            starts.append(time)
    last_switch, _ = switches[-1]
    ends = [*starts[1:], last_switch]
    for light, start, end in zip(lights, starts, ends, strict=True):
        if end > max(start, run.start) and start < run.end:
            yield Span(light, start, end - start)


def _outlines(axis: LineAxis, band: Sequence[BandPassage], index: int, margin: float) -> Iterator[Outline]:
    """The band from one stop line to the next. Where it begins or ends it gets a stub, which shows its slope."""
    here = band[index]
    arriving = axis.line.legs[index]
    leaving = axis.line.legs[index + 1]
    is_first = index == axis.drawn[0]
    is_last = index == axis.drawn[-1]

    def outline(centre: Sequence[Point], widths: Sequence[float]) -> Outline:
        """Along the early edge and back along the late one. `centre` counts from the middle of the band here."""
        middle = here.band_start + here.band_width / 2
        early = []
        late = []
        for (time, distance), width in zip(centre, widths, strict=True):
            position = axis.position(axis.stop_lines[index] + distance)
            early.append((middle + time - width / 2, position))
            late.append((middle + time + width / 2, position))
        return (*early, *reversed(late))

    if is_first or band[index - 1].break_reason or band[index - 1].band_width <= 0:
        reach = margin if is_first else min(margin, STUB_SHARE * arriving.distance)
        centre = [(time - arriving.travel_time, way - arriving.distance) for time, way in _centre_line(arriving)]
        stub = between(centre, low=-reach, high=0.0)
        yield outline(stub, [here.band_width] * len(stub))
    if is_last or here.break_reason:
        reach = margin if is_last else min(margin, STUB_SHARE * leaving.distance)
        stub = between(_centre_line(leaving), low=0.0, high=reach)
        yield outline(stub, [here.band_width] * len(stub))
    else:
        centre = _centre_line(leaving, here.travel_time)
        widths = [here.band_width] * len(centre)
        if leaving.calls:  # the band takes its next width as it leaves the last stop
            widths[-2] = widths[-1] = band[index + 1].band_width
        yield outline(centre, widths)


def _centre_line(leg: Leg, travel_time: float | None = None) -> list[Point]:
    """(seconds, metres) from the start of the leg, with a step at each stop, stretched to last `travel_time`."""
    knots = [(0.0, 0.0)]
    stood = 0.0
    for call in leg.calls:
        driven = call.running_time
        if not driven and leg.distance:
            driven = leg.running_time * call.distance / leg.distance
        arrival = driven + stood
        knots += [(arrival, call.distance), (arrival + call.dwell, call.distance)]
        stood += call.dwell
    knots.append((leg.travel_time, leg.distance))
    stretch = 1.0
    if travel_time and leg.travel_time:
        stretch = travel_time / leg.travel_time
    return [(time * stretch, distance) for time, distance in knots]
