"""The bands of any timings, whoever made them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands import findings
from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.objective import effective_width
from sumo_busband.bands.problem import TICKS, StopLine, Stretch
from sumo_busband.bands.scoring import Piece, piece_band, street_bands
from sumo_busband.findings import Finding
from sumo_busband.network import Network, Passage
from sumo_busband.plan import Band, BandModel, BandPassage, Timings

Entries = dict[int, BandPassage]
"""A line's band, by the index of the passage."""


@dataclass(frozen=True)
class Progression:
    """The bands under one set of timings.

    `objective` is in seconds: for M-1 and MAXBAND the sum of the widths, each times its line's flow over the busiest
    line's; for M-2 and MULTIBAND the weighted mean of the links' effective widths. `breaks` counts the breaks that
    depend on the offsets. Timings are compared by `rank`, so that no width pays for a break.
    """

    bands: tuple[Band, ...]
    objective: float
    findings: tuple[Finding, ...]
    breaks: int = 0
    corridors: tuple[Band, ...] = ()

    def timings(self, network: Network) -> Timings:
        return Timings(network, self.bands, findings=self.findings, corridors=self.corridors)

    @property
    def rank(self) -> tuple[int, float]:
        """Higher is better: fewer breaks first, then the objective."""
        return -self.breaks, self.objective


class LaidPiece(NamedTuple):
    """An unbroken band, with its width at each of its stop lines."""

    piece: Piece
    widths: Floats


def evaluate_bands(
    network: Network,
    model: BandModel,
    reliability: float = 0.9,
    given: Mapping[tuple[str, str], Sequence[LaidPiece]] | None = None,
) -> Progression:
    """The best bands that `model` finds in the network's timings as they stand, one for each line.

    Bands that are `given`, by the name of their stretch's first stop line, are taken as they are.
    """
    layout = BandLayout(network, model, reliability)
    entries: list[Entries] = [{} for _ in layout.lines]
    objective, breaks, limits = 0.0, 0, []
    for street in layout.streets:
        worths = []
        for stretch, sweep, worth in street_bands(street, layout.offsets):
            own = (given or {}).get(stretch.stop_lines[0].name)
            pieces = own or [_laid(stretch, piece, layout.offsets, worth) for piece in sweep.pieces()]
            for piece, widths in pieces:
                entries[stretch.line] |= _piece(layout, stretch, piece, widths)
            breaks += len(pieces) - 1
            worths.append(_worth(stretch, own) if own else worth)
            if not own:
                limits.append(findings.limit(layout, street, stretch, entries[stretch.line], worth < sweep.worth[0]))
        objective += float(street.total(worths))
    bands = tuple(_band(layout, number, own) for number, own in enumerate(entries))
    corridors = tuple(band for band in bands if band.line.id in layout.corridors)
    by_line = {band.line.id: band for band in (*bands, *_shared_bands(layout, corridors))}
    chosen = tuple(by_line[line.id] for line in network.lines if line.chosen)
    return Progression(chosen, objective, findings.collect(layout, bands, limits), breaks, corridors)


def _shared_bands(layout: BandLayout, corridors: Sequence[Band]) -> Iterator[Band]:
    """A pooled line has the band of whichever corridor it is on, and none elsewhere."""
    inside: dict[str, tuple[BandPassage, Passage | None]] = {}
    for band in corridors:
        for passage, entry, following in zip(
            band.line.passages, band.passages, [*band.line.passages[1:], None], strict=True
        ):
            inside[passage.movement] = entry, following
    outside = cache(partial(_closed, layout))
    for line in layout.pooled:
        entries = []
        for here, there, leg in zip(line.passages, [*line.passages[1:], None], line.legs[1:], strict=True):
            entry, following = inside.get(here.movement) or (outside(here), None)
            if there is None:
                entry = replace(entry, break_reason=None, effective_width=entry.band_width)
            elif following is None or following.movement != there.movement:
                entry = replace(entry, break_reason="no corridor that buses share goes this way", effective_width=0.0)
            entries.append(replace(entry, travel_time=leg.band_time if there else None))
        yield Band(line, tuple(entries), shared=True)


def _laid(stretch: Stretch, piece: Piece, offsets: Ints, uniform_width: float) -> LaidPiece:
    tick, widths = piece_band(stretch, piece, offsets, float(uniform_width))
    return LaidPiece(piece._replace(tick=tick), widths)


def _worth(stretch: Stretch, pieces: Sequence[LaidPiece]) -> float:
    if stretch.uniform:
        return min(float(widths.min()) for _, widths in pieces)
    return sum(
        link.weight * float(effective_width(a, b, link.sd))
        for piece, widths in pieces
        for link, (a, b) in zip(stretch.links[piece.first :], pairwise(widths), strict=False)
    )


def _piece(layout: BandLayout, stretch: Stretch, piece: Piece, widths: Floats) -> Entries:
    stop_lines, links = stretch.stop_lines[piece.first : piece.last + 1], stretch.links[piece.first : piece.last]
    effective = [float(effective_width(widths[i], widths[i + 1], link.sd)) for i, link in enumerate(links)]
    if layout.model == "multiband" and links:
        widths = np.array([*effective, effective[-1]])
    entries = {
        stop_line.passage: _entry(layout, stop_line, piece.tick, float(width), kept)
        for stop_line, width, kept in zip(stop_lines, widths, [*effective, float(widths[-1])], strict=True)
    }
    if piece.last < len(stretch.links):
        reason = findings.missed_green(layout, stretch, piece)
        entries[stop_lines[-1].passage] = replace(entries[stop_lines[-1].passage], break_reason=reason)
    return entries


def _entry(layout: BandLayout, stop_line: StopLine, tick: int, width: float, effective: float) -> BandPassage:
    offset = layout.offsets[stop_line.signal]
    into = stop_line.into_green[:, tick - TICKS * offset]
    chosen = next(index for index, green in enumerate(stop_line.greens) if into[index] < green.length)
    start = float(offset + stop_line.greens[chosen].start)
    return BandPassage(
        signal=layout.signals[stop_line.signal].id,
        green_start=start % stop_line.cycle,
        green_length=stop_line.greens[chosen].length,
        queue_clearance=float(stop_line.clearance[chosen, layout.offsets[stop_line.feeder] - offset]),
        band_start=round(start + float(into[chosen]) - width / 2, 9) % stop_line.cycle,
        band_width=width,
        effective_width=effective,
        travel_time=None,
    )


def _band(layout: BandLayout, number: int, banded: Entries) -> Band:
    """A line's band: its stop lines' entries, with closed and always green passages and the breaks filled in."""
    line = layout.lines[number]
    entries = banded | {
        index: _closed(layout, passage, (number, index) in layout.saturation)
        for index, passage in enumerate(line.passages)
        if (number, index) in layout.closed
    }
    for index, following in pairwise(sorted(entries)):
        reason = entries[index].break_reason or findings.fixed_break(layout, number, index, following)
        if reason:
            entries[index] = replace(entries[index], break_reason=reason, effective_width=0.0)
    times = [*(leg.band_time for leg in line.legs[1:-1]), None]
    passages = (
        replace(entries.get(index) or _always_green(layout, number, index, entries), travel_time=times[index])
        for index in range(len(line.passages))
    )
    return Band(line, tuple(passages))


def _closed(layout: BandLayout, passage: Passage, saturated: bool = False) -> BandPassage:
    signal = layout.network.signals[passage.signal]
    start, length = max(layout.greens(signal, passage.indices), key=lambda green: green.length, default=(0.0, 0.0))
    start = float(layout.offsets[layout.index[signal.id]] + start) % signal.cycle
    return BandPassage(signal.id, start, length, length * saturated, start, 0.0, 0.0, None)


def _always_green(layout: BandLayout, number: int, index: int, entries: Entries) -> BandPassage:
    """The band of the nearest passage that has one, carried here; the green is drawn around it."""
    line = layout.lines[number]
    signal = layout.network.signals[line.passages[index].signal]
    source = max((other for other in entries if other < index), default=None)
    if source is None or entries[source].break_reason:
        source = min((other for other in entries if other > index), default=None)
    if source is None:
        return BandPassage(signal.id, 0.0, signal.cycle, 0.0, 0.0, signal.cycle, signal.cycle, None)
    low, high = sorted((source, index))
    time = sum(leg.band_time for leg in line.legs[low + 1 : high + 1]) * (1 if source < index else -1)
    cycle, width = signal.cycle or 1.0, entries[source].band_width
    start = (entries[source].band_start + time) % cycle
    return BandPassage(signal.id, start, max(signal.cycle, width), 0.0, start, width, width, None)
