"""What an engineer can act on: breaks, the signal that limits a band, saturated approaches and crowded stops.

This module works out the facts. `wording/bands.py` has their sentences.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.layout import BandLayout, PassageKey
from sumo_busband.bands.problem import NARROWEST, SUM_ROUNDING, StopLine, Street, Stretch
from sumo_busband.bands.scoring import Piece, StretchBand
from sumo_busband.bands.stops import overflow_chance
from sumo_busband.findings import Finding
from sumo_busband.plan import Band, BandPassage
from sumo_busband.wording.bands import (
    BandEdge,
    BreakCause,
    band_breaks,
    band_limited_at_signal,
    band_limited_by_ratio,
    queue_blocks_band,
    stop_overflows,
)

HOUR = 3600
NEAR_CAP = 1.0
"""Seconds. A band that comes this close to a stop's capacity is limited by it, since ticks cost it the rest."""


class _Margin(NamedTuple):
    """The seconds between one edge of a band and what would cut it off there. The smallest limits the band.

    Of equal ones, that at the stop line with the least `spare_green` does.
    """

    seconds: float
    spare_green: float
    edge: BandEdge
    signal: str


def fixed_break(layout: BandLayout, number: int, index: int, following: int) -> BreakCause | None:
    """Why no offsets can carry the band of line `number` from one passage to a following one, or None."""
    for key in (PassageKey(number, following), PassageKey(number, index)):
        if key in layout.closed:
            return layout.closed[key]
    passages = layout.lines[number].passages
    here = layout.signal_at(passages[index])
    there = layout.signal_at(passages[following])
    if here.cycle != there.cycle:
        return BreakCause("different-cycles", seconds=(here.cycle, there.cycle))
    return None


def missed_green(layout: BandLayout, stretch: Stretch, piece: Piece) -> BreakCause:
    """Why the band of `piece` does not reach the next stop line under these offsets.

    One rule after another is lifted. The cause is the one without which a band gets through.
    """

    def has_band(stop_lines: Sequence[StopLine]) -> bool:
        bandwidths = [each.bandwidth_under(layout.offsets[np.newaxis], stretch.ticks) for each in stop_lines]
        return bool(np.min(bandwidths, axis=0).any())

    with_next = [*piece.stop_lines_of(stretch), stretch.stop_lines[piece.last + 1]]
    if has_band(with_next):
        return BreakCause("later-break")
    without_stops = [replace(each, cap=np.inf) for each in with_next]
    if has_band(without_stops):
        return BreakCause("berths")
    without_queues = [replace(each, clearance=np.zeros_like(each.clearance)) for each in without_stops]
    if has_band(without_queues):
        return BreakCause("queue")
    return BreakCause("missed-green", seconds=(NARROWEST,))


def limit(layout: BandLayout, street: Street, band: StretchBand, entries: Mapping[int, BandPassage]) -> Finding:
    """What holds a stretch's band to its narrowest width. `entries` are its line's, by the index of the passage."""
    stretch = band.stretch
    line = layout.lines[stretch.line].id
    is_corridor = line in layout.corridors
    width = min(entries[stop_line.passage].band_width for stop_line in stretch.stop_lines)
    if band.worth < band.worth_alone:
        opposite = next(layout.lines[other.line].id for other in street.stretches if other is not stretch)
        return band_limited_by_ratio(line, is_corridor, width, opposite, opposite in layout.corridors)
    margins: list[_Margin] = []
    for stop_line in stretch.stop_lines:
        entry = entries[stop_line.passage]
        if entry.band_width <= width + SUM_ROUNDING:
            margins += _margins(stop_line, entry, width)
    tightest = min(margins)
    return band_limited_at_signal(line, is_corridor, width, tightest.signal, by=tightest.edge)


def _margins(stop_line: StopLine, entry: BandPassage, width: float) -> list[_Margin]:
    """The margins before and after a band of this width, to the millisecond."""
    early: BandEdge = "queue" if entry.queue_clearance > 0 else "start-of-green"
    late: BandEdge = "end-of-green"
    if stop_line.cap < min(entry.green_length, width + NEAR_CAP):
        early = late = "berths"
    opens = (entry.band_start - entry.green_start + SUM_ROUNDING) % stop_line.cycle
    spare_green = entry.green_length - entry.queue_clearance - width
    return [
        _Margin(round(opens - entry.queue_clearance, ndigits=3), spare_green, early, entry.signal),
        _Margin(round(entry.green_length - opens - width, ndigits=3), spare_green, late, entry.signal),
    ]


def breaks(layout: BandLayout, band: Band, causes: Mapping[int, BreakCause]) -> Iterator[Finding]:
    """A band's breaks, whose `causes` are by the index of the passage before. Always green signals are passed over."""
    signalled = [
        (index, entry)
        for index, entry in enumerate(band.passages)
        if entry.green_length < layout.network.signals[entry.signal].cycle
    ]
    is_corridor = band.line.id in layout.corridors
    for (index, here), (_, there) in pairwise(signalled):
        if index in causes:
            yield band_breaks(band.line.id, is_corridor, here.signal, there.signal, causes[index])


def saturated(layout: BandLayout) -> Iterator[Finding]:
    """The movements whose queue lets no band through, the worst first."""
    worst: dict[str, float] = {}
    for key, saturation in sorted(layout.saturation.items(), key=lambda item: item[1]):
        movement = layout.lines[key.line].passages[key.passage].movement
        worst[movement] = saturation
    for movement, saturation in reversed(worst.items()):
        yield queue_blocks_band(movement, layout.network.movements[movement].signal, float(saturation))


def overflowing(layout: BandLayout) -> Iterator[Finding]:
    """The stops that the buses of one cycle, released by one green, would overfill; the worst first."""
    stops = layout.network.stops
    chances = {
        stop: overflow_chance(layout.stop_flow[stop] * cycle, stops[stop].berths)
        for stop, cycle in _cycles_before_stops(layout).items()
    }
    for stop, chance in sorted(chances.items(), key=lambda item: -item[1]):
        if chance > 1 - layout.reliability:
            yield stop_overflows(stop, layout.stop_flow[stop] * HOUR, stops[stop].berths, chance)


def _cycles_before_stops(layout: BandLayout) -> dict[str, float]:
    """For each stop behind a signal, the longest cycle among the signals that send buses to it."""
    cycles: dict[str, float] = {}
    for line in layout.lines:
        for passage, leg in zip(line.passages, line.legs[1:], strict=True):
            for call in leg.calls:
                cycles[call.stop] = max(cycles.get(call.stop, 0.0), layout.signal_at(passage).cycle)
    return cycles
