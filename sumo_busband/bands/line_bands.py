"""From the evaluator's pieces of band to the `Band` of a whole line, with an entry for each of its passages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

from sumo_busband.bands.findings import fixed_break, missed_green
from sumo_busband.bands.layout import BandLayout, PassageKey, legs_between
from sumo_busband.bands.objective import effective_width
from sumo_busband.bands.problem import TICKS, StopLine, Stretch
from sumo_busband.bands.scoring import LaidPiece
from sumo_busband.network import Passage
from sumo_busband.plan import Band, BandPassage
from sumo_busband.signals import Window
from sumo_busband.wording.bands import BreakCause, break_reason
from sumo_busband.wording.catalogue import Names


class LineBand:
    """The band of one line while it is put together: `add` each of its stretches, and then `finish`."""

    def __init__(self, layout: BandLayout, number: int) -> None:
        self._layout = layout
        self._number = number
        self._line = layout.lines[number]
        self.entries: dict[int, BandPassage] = {}
        """The band at each passage that is not always green, by the index of the passage."""
        self.causes: dict[int, BreakCause] = {}
        """Why the band breaks after these passages."""

    def add(self, stretch: Stretch, pieces: Sequence[LaidPiece]) -> None:
        for laid in pieces:
            self._add_piece(stretch, laid)

    def finish(self) -> Band:
        """The band, with the closed and the always green passages, the breaks and the travel times filled in."""
        self._add_closed_passages()
        self._mark_breaks()
        passages = []
        for index in range(len(self._line.passages)):
            entry = self.entries[index] if index in self.entries else self._always_green(index)
            if index + 1 < len(self._line.passages):
                entry = replace(entry, travel_time=self._line.legs[index + 1].band_time)
            passages.append(entry)
        return Band(self._line, tuple(passages))

    def _add_piece(self, stretch: Stretch, laid: LaidPiece) -> None:
        piece = laid.piece
        stop_lines = piece.stop_lines_of(stretch)
        widths = [float(width) for width in laid.widths]
        effective = [
            float(effective_width(leaving, arriving, link.sd))
            for link, (leaving, arriving) in zip(piece.links_of(stretch), pairwise(widths), strict=True)
        ]
        if self._layout.model == "multiband" and effective:  # its widths belong to links, not to stop lines
            widths = [*effective, effective[-1]]
        effective.append(widths[-1])
        for stop_line, width, kept in zip(stop_lines, widths, effective, strict=True):
            self.entries[stop_line.passage] = _at_stop_line(self._layout, stop_line, piece.tick, width, kept)
        if stop_lines[-1] is not stretch.stop_lines[-1]:
            self.causes[stop_lines[-1].passage] = missed_green(self._layout, stretch, piece)

    def _add_closed_passages(self) -> None:
        for index, passage in enumerate(self._line.passages):
            key = PassageKey(self._number, index)
            if key in self._layout.closed:
                self.entries[index] = _without_band(self._layout, passage, saturated=key in self._layout.saturation)

    def _mark_breaks(self) -> None:
        """Add the breaks that no offsets can mend to those between the pieces, and note each in its entry."""
        for index, following in pairwise(sorted(self.entries)):
            if index not in self.causes:
                cause = fixed_break(self._layout, self._number, index, following)
                if cause is not None:
                    self.causes[index] = cause
        for index, cause in self.causes.items():
            self.entries[index] = _broken(self.entries[index], cause)

    def _always_green(self, index: int) -> BandPassage:
        """The band of the nearest passage that has one, carried here. The green is drawn as starting with it."""
        signal = self._layout.signal_at(self._line.passages[index])
        source = self._nearest_with_band(index)
        if source is None:
            start = 0.0
            width = signal.cycle
        else:
            arrival = self.entries[source].band_start + self._travel_time(source, index)
            start = arrival % (signal.cycle if signal.cycle else 1.0)
            width = self.entries[source].band_width
        return BandPassage(
            signal=signal.id,
            green_start=start,
            green_length=max(signal.cycle, width),
            queue_clearance=0.0,
            band_start=start,
            band_width=width,
            effective_width=width,
            travel_time=None,
        )

    def _nearest_with_band(self, index: int) -> int | None:
        """The last passage before this one that has an entry, unless the band breaks there; or else the next."""
        before = max((other for other in self.entries if other < index), default=None)
        if before is not None and before not in self.causes:
            return before
        return min((other for other in self.entries if other > index), default=None)

    def _travel_time(self, source: int, target: int) -> float:
        """The seconds from one passage to another. They are negative if the target comes first."""
        if target < source:
            return -self._travel_time(target, source)
        return sum(leg.band_time for leg in legs_between(self._line, source, target))


def shared_bands(layout: BandLayout, corridors: Sequence[Band]) -> Iterator[Band]:
    """The bands of the pooled lines. Each has the band of whichever corridor it is on, and none elsewhere."""
    on_corridor: dict[str, BandPassage] = {}
    next_on_corridor: dict[str, str | None] = {}
    for band in corridors:
        movements = [passage.movement for passage in band.line.passages]
        on_corridor.update(zip(movements, band.passages, strict=True))
        next_on_corridor.update(zip(movements, [*movements[1:], None], strict=True))
    off_corridor = cache(partial(_without_band, layout))

    for line in layout.pooled:
        entries = []
        for here, there, leg in zip(line.passages, [*line.passages[1:], None], line.legs[1:], strict=True):
            entry = on_corridor[here.movement] if here.movement in on_corridor else off_corridor(here)
            if there is None:
                entry = replace(entry, break_reason=None, effective_width=entry.band_width, travel_time=None)
            else:
                entry = replace(entry, travel_time=leg.band_time)
                if next_on_corridor.get(here.movement) != there.movement:
                    entry = _broken(entry, BreakCause("no-corridor"))
            entries.append(entry)
        yield Band(line, tuple(entries), shared=True)


def _broken(entry: BandPassage, cause: BreakCause) -> BandPassage:
    return replace(entry, break_reason=break_reason(Names(), cause), effective_width=0.0)


def _at_stop_line(layout: BandLayout, stop_line: StopLine, tick: int, width: float, effective: float) -> BandPassage:
    """The band about the centre line `tick`, in the green that it meets there."""
    offset = layout.offsets[stop_line.signal]
    lag = layout.offsets[stop_line.feeder] - offset
    into_green = stop_line.into_green[:, tick - TICKS * offset]
    met = next(index for index, green in enumerate(stop_line.greens) if into_green[index] < green.length)
    green_start = float(offset + stop_line.greens[met].start)
    centre = green_start + float(into_green[met])
    return BandPassage(
        signal=layout.signals[stop_line.signal].id,
        green_start=green_start % stop_line.cycle,
        green_length=stop_line.greens[met].length,
        queue_clearance=float(stop_line.clearance[met, lag]),
        band_start=round(centre - width / 2, ndigits=9) % stop_line.cycle,
        band_width=width,
        effective_width=effective,
        travel_time=None,
    )


def _without_band(layout: BandLayout, passage: Passage, saturated: bool = False) -> BandPassage:
    """A passage that has no band, shown with its longest green. If it is `saturated`, the queue fills that green."""
    signal = layout.signal_at(passage)
    greens = layout.greens(signal, passage.indices)
    longest = max(greens, key=lambda green: green.length, default=Window(start=0.0, length=0.0))
    start = float(layout.offsets[layout.index[signal.id]] + longest.start) % signal.cycle
    return BandPassage(
        signal=signal.id,
        green_start=start,
        green_length=longest.length,
        queue_clearance=longest.length if saturated else 0.0,
        band_start=start,
        band_width=0.0,
        effective_width=0.0,
        travel_time=None,
    )
