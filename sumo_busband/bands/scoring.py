"""The exact worth of given offsets: every centre line is tried, with as few breaks as will do.

A *plan* here is a row of offsets. Many plans are scored at once, since the searches try every offset of a signal.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.objective import NO_LINK, BandLink, Tally, across, broken, narrowed
from sumo_busband.bands.problem import Best, Part, StopLine, Street, Stretch

BREAK_COST = 1e4
"""What a break costs when two bands of one stretch are compared. It is more than any stretch is worth."""


class Piece(NamedTuple):
    """An unbroken band from stop line `first` to stop line `last` of a stretch, about the centre line `tick`."""

    first: int
    last: int
    tick: int

    def stop_lines_of(self, stretch: Stretch) -> tuple[StopLine, ...]:
        return stretch.stop_lines[self.first : self.last + 1]

    def links_of(self, stretch: Stretch) -> tuple[BandLink, ...]:
        return stretch.links[self.first : self.last]


class LaidPiece(NamedTuple):
    """An unbroken band, with its width at each of its stop lines."""

    piece: Piece
    widths: Floats


class StretchBand(NamedTuple):
    """The best band of a stretch under one plan.

    `worth` is what the directional ratio leaves of it, and `worth_alone` what it would be without that rule.
    """

    stretch: Stretch
    pieces: list[Piece]
    worth: float
    worth_alone: float


class _Bands(NamedTuple):
    """The bands that have come as far as some stop line. Each array has one row for each band."""

    plan: Ints
    tick: Ints
    breaks: Ints
    first: Ints
    """The stop line at which the band's last unbroken piece began."""
    tally: Tally


class BestBands:
    """The best band of one stretch under each row of `offsets`: its number of `breaks`, and its `worth`.

    From signal to signal it follows every centre line that is still in the green. The best of them may also break, onto
    any centre line that no band with as few breaks has reached.
    """

    def __init__(self, stretch: Stretch, offsets: Ints) -> None:
        self._stretch = stretch
        self._offsets = offsets
        self._endings: list[tuple[Ints, Ints]] = []
        """For each stop line, and by plan: where the last piece of the best band so far began, and its tick."""
        bands = self._opening()
        best = self._note_best(bands)
        entry = NO_LINK
        for index, link in enumerate(stretch.links):
            if link.free:
                entry = link
            bands = self._across_link(index, bands, best, entry)
            best = self._note_best(bands)
        self.breaks: Ints = bands.breaks[best]
        self.worth: Floats = self._worth(bands)[best]

    def pieces(self, plan: int = 0) -> list[Piece]:
        """The unbroken pieces of the best band under one plan, in the order of travel."""
        pieces = []
        last = len(self._endings) - 1
        while last >= 0:
            first, tick = self._endings[last]
            piece = Piece(int(first[plan]), last, int(tick[plan]))
            pieces.append(piece)
            last = piece.first - 1
        return pieces[::-1]

    def _bandwidth_at(self, index: int) -> Floats:
        return self._stretch.stop_lines[index].bandwidth_under(self._offsets, self._stretch.ticks)

    def _worth(self, bands: _Bands) -> Floats:
        worth: Floats = bands.tally.width if self._stretch.uniform else bands.tally.worth
        return worth

    def _opening(self) -> _Bands:
        """One band for each centre line that passes the first stop line."""
        bandwidth = self._bandwidth_at(0)
        plan, tick = np.nonzero(bandwidth)
        zeros = np.zeros(len(plan))
        tally = Tally(banked=zeros, before=zeros, width=bandwidth[plan, tick], span=zeros, worth=zeros)
        return _Bands(plan, tick, breaks=np.zeros_like(plan), first=np.zeros_like(plan), tally=tally)

    def _note_best(self, bands: _Bands) -> Ints:
        """The row of each plan's best band. It is remembered for `pieces`."""
        merit = self._worth(bands) - BREAK_COST * bands.breaks
        best = _leaders(bands.plan, merit, len(self._offsets))
        self._endings.append((bands.first[best], bands.tick[best]))
        return best

    def _across_link(self, index: int, bands: _Bands, best: Ints, entry: BandLink) -> _Bands:
        """The bands at the far end of link `index`: first those that go on, then those that break on it."""
        bandwidth = self._bandwidth_at(index + 1)
        going = np.flatnonzero(bandwidth[bands.plan, bands.tick])

        fewest_breaks = bands.breaks[best]
        leading = going[bands.breaks[going] == fewest_breaks[bands.plan[going]]]
        vacant = bandwidth > 0
        vacant[bands.plan[leading], bands.tick[leading]] = False
        new_plan, new_tick = np.nonzero(vacant)
        breaking = best[new_plan]

        plan = np.concatenate([bands.plan[going], new_plan])
        tick = np.concatenate([bands.tick[going], new_tick])
        breaks = np.concatenate([bands.breaks[going], bands.breaks[breaking] + 1])
        first = np.concatenate([bands.first[going], np.full(len(breaking), index + 1)])
        tally = _joined(
            across(_rows(bands.tally, going), self._stretch.links[index]),
            broken(_rows(bands.tally, breaking), self._stretch.uniform),
        )
        return _Bands(plan, tick, breaks, first, narrowed(tally, entry, bandwidth[plan, tick]))


def _rows(tally: Tally, rows: Ints) -> Tally:
    return Tally(*(column[rows] for column in tally))


def _joined(upper: Tally, lower: Tally) -> Tally:
    return Tally(*(np.concatenate(columns) for columns in zip(upper, lower, strict=True)))


def _leaders(group: Ints, merit: Floats, groups: int) -> Ints:
    """For each group, its first row of the greatest merit."""
    top = np.full(groups, -np.inf)
    np.maximum.at(top, group, merit)
    rows = np.flatnonzero(merit == top[group])
    first = np.full(groups, len(group))
    np.minimum.at(first, group[rows], rows)
    return first


def street_bands(street: Street, offsets: Ints) -> list[StretchBand]:
    """The best band of each of a street's stretches under one plan."""
    found = [BestBands(stretch, offsets[np.newaxis]) for stretch in street.stretches]
    alone = [float(each.worth[0]) for each in found]
    worths = street.balanced(alone)
    return [
        StretchBand(stretch, found[index].pieces(), worths[index], alone[index])
        for index, stretch in enumerate(street.stretches)
    ]


def lay_piece(band: StretchBand, piece: Piece, offsets: Ints) -> LaidPiece:
    """A piece of the band with its widths. Where the worth leaves a choice of centre line, it takes the widest."""
    stretch = band.stretch
    stop_lines = piece.stop_lines_of(stretch)
    links = piece.links_of(stretch)
    bandwidths = np.array([each.bandwidth_under(offsets[np.newaxis], stretch.ticks)[0] for each in stop_lines])
    if stretch.uniform or not links:
        piece = piece._replace(tick=int(bandwidths.min(axis=0).argmax()))
    if stretch.uniform:
        return LaidPiece(piece, np.full(len(stop_lines), float(band.worth)))
    widths = bandwidths[:, piece.tick].copy()
    after_free_links = [index + 1 for index, link in enumerate(links) if link.free]
    for first, end in pairwise([0, *after_free_links, len(stop_lines)]):
        widths[first:end] = widths[first:end].min()
    return LaidPiece(piece, widths)


def shifted_plans(part: Part, offsets: Ints, signals: Sequence[int]) -> Ints:
    """One plan for each second of the cycle: in row k, these signals start k seconds later than in `offsets`."""
    plans = np.tile(offsets, (part.seconds, 1))
    shifts = np.arange(part.seconds)[:, np.newaxis]
    plans[:, signals] = (plans[:, signals] + shifts) % part.seconds
    return plans


def street_scores(streets: Sequence[Street], offsets: Ints, penalty: float) -> Floats:
    """[street, plan]: the objective less the penalty for breaks, under each row of `offsets`."""
    scores = []
    for street in streets:
        found = [BestBands(stretch, offsets) for stretch in street.stretches]
        value = street.value([each.worth for each in found])
        breaks = sum(each.breaks for each in found)
        scores.append(value - penalty * breaks)
    return np.array(scores)


def score(part: Part, offsets: Ints) -> float:
    """One plan's objective less the penalty for its breaks."""
    return float(street_scores(part.streets, offsets[np.newaxis], part.penalty).sum())


def scored(part: Part, offsets: Ints) -> Best:
    """A plan with its score, and with no claim on how good another could be."""
    return Best(offsets, score(part, offsets), bound=math.inf)
