"""What an engineer can act on: breaks, the signal that limits a band, saturated approaches and crowded stops."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.problem import NARROWEST, Street, Stretch
from sumo_busband.bands.scoring import Piece
from sumo_busband.bands.stops import overflow_chance
from sumo_busband.findings import Finding
from sumo_busband.plan import Band, BandPassage


def fixed_break(layout: BandLayout, number: int, index: int, following: int) -> str | None:
    """Why no offsets can carry a band from one passage to a following one, or None."""
    closed = layout.closed.get((number, following)) or layout.closed.get((number, index))
    here, there = (layout.network.signals[layout.lines[number].passages[i].signal] for i in (index, following))
    if closed is None and here.cycle != there.cycle:
        return f"their cycles differ ({here.cycle:g} s and {there.cycle:g} s)"
    return closed


def missed_green(layout: BandLayout, stretch: Stretch, piece: Piece) -> str:
    """Why the band of `piece` does not reach the next stop line under these offsets."""
    stop_lines = stretch.stop_lines[piece.first : piece.last + 2]
    uncapped = [replace(stop_line, cap=np.inf) for stop_line in stop_lines]
    unqueued = [replace(stop_line, clearance=np.zeros_like(stop_line.clearance)) for stop_line in uncapped]
    for relaxed, reason in (
        (stop_lines, "a band carried further would have to break at a later signal"),
        (uncapped, "a band through both would bring a stop more buses than it has berths"),
        (unqueued, "a band through both would run into a queue"),
    ):
        if np.min(
            [stop_line.bandwidth_under(layout.offsets[None], stretch.ticks) for stop_line in relaxed], axis=0
        ).any():
            return reason
    return f"no band of {NARROWEST:g} s that has come this far meets the green there"


def limit(
    layout: BandLayout, street: Street, stretch: Stretch, entries: Mapping[int, BandPassage], held_to_ratio: bool
) -> Finding | None:
    """What holds a stretch's band to its narrowest width."""
    if not stretch.links:
        return None
    line = layout.lines[stretch.line]
    width = min(entries[stop_line.passage].band_width for stop_line in stretch.stop_lines)
    opening = f"The band of {layout.title(line)} is held to {width:.1f} s"
    if held_to_ratio:
        other = next(layout.lines[other.line] for other in street.stretches if other is not stretch)
        return Finding("limit", line.id, f"{opening} by the directional ratio with {layout.title(other)}.")
    edges = []
    for stop_line in stretch.stop_lines:
        entry = entries[stop_line.passage]
        if entry.band_width > width + 1e-6:
            continue
        opens = (entry.band_start - entry.green_start + 1e-6) % stop_line.cycle
        spare = entry.green_length - entry.queue_clearance - width
        early = "the queue" if entry.queue_clearance > 0 else "the start of green"
        late = "the end of green"
        if stop_line.cap < min(entry.green_length, width + 1):
            early = late = "the berths of the stop beyond"
        edges.append((round(opens - entry.queue_clearance, 3), spare, early, entry.signal))
        edges.append((round(entry.green_length - opens - width, 3), spare, late, entry.signal))
    _, _, cause, signal = min(edges)
    return Finding("limit", line.id, f"{opening} by {cause} at signal '{signal}'.")


def collect(layout: BandLayout, bands: Sequence[Band], limits: Sequence[Finding | None]) -> tuple[Finding, ...]:
    found = (*_breaks(layout, bands), *filter(None, limits), *_saturated(layout), *_overflowing(layout))
    return tuple(dict.fromkeys(found))


def _breaks(layout: BandLayout, bands: Sequence[Band]) -> Iterator[Finding]:
    for band in bands:
        signalled = (
            entry for entry in band.passages if entry.green_length < layout.network.signals[entry.signal].cycle
        )
        for here, there in pairwise(signalled):
            if here.break_reason:
                place = f"between signals '{here.signal}' and '{there.signal}'"
                if here.signal == there.signal:
                    place = f"between two stop lines of signal '{here.signal}'"
                message = f"The band of {layout.title(band.line)} breaks {place}: {here.break_reason}."
                yield Finding("break", band.line.id, message)


def _saturated(layout: BandLayout) -> Iterator[Finding]:
    worst = {
        layout.lines[number].passages[index].movement: saturation
        for (number, index), saturation in sorted(layout.saturation.items(), key=lambda item: item[1])
    }
    for name, saturation in reversed(worst.items()):
        yield Finding(
            "saturated",
            name,
            f"The queue of movement '{name}' at signal '{layout.network.movements[name].signal}' does not clear: "
            f"its cars need {saturation:.0%} of its green, so no band passes there.",
        )


def _overflowing(layout: BandLayout) -> Iterator[Finding]:
    """Stops that the buses of one cycle, released by one green, would overfill; the worst first."""
    cycles: dict[str, float] = {}
    for line in layout.lines:
        for passage, leg in zip(line.passages, line.legs[1:], strict=True):
            for call in leg.calls:
                cycles[call.stop] = max(cycles.get(call.stop, 0.0), layout.network.signals[passage.signal].cycle)
    stops = layout.network.stops
    chances = {name: overflow_chance(layout.stop_flow[name] * cycles[name], stops[name].berths) for name in cycles}
    for name, chance in sorted(chances.items(), key=lambda item: -item[1]):
        berths, flow = stops[name].berths, layout.stop_flow[name]
        if chance > 1 - layout.reliability:
            yield Finding(
                "overflow",
                name,
                f"Stop '{name}' is likely to overflow: if its {flow * 3600:.0f} buses an hour come at random, "
                f"{chance:.0%} of cycles bring more than the {berths} that it holds.",
            )
