"""The exact worth of given offsets: every centre line is tried, with as few breaks as will do."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.objective import BandLink, Tally, across, broken, narrowed
from sumo_busband.bands.problem import Part, Street, Stretch

_BREAK = 1e4
"""More than any one stretch is worth."""


class Piece(NamedTuple):
    """An unbroken band from stop line `first` to stop line `last`, about the centre line `tick`."""

    first: int
    last: int
    tick: int


class Sweep:
    """The best band of one stretch under each row of `offsets`: its `breaks` and its `worth`.

    From signal to signal it follows every centre line that is still in the green. The best of them may also break, onto
    any centre line that no band with as few breaks has reached.
    """

    def __init__(self, stretch: Stretch, offsets: Ints) -> None:
        bandwidth = stretch.stop_lines[0].bandwidth_under(offsets, stretch.ticks)
        plan, tick = np.nonzero(bandwidth)
        breaks = first = np.zeros_like(plan)
        zeros, entry = np.zeros(len(plan)), BandLink(0.0)
        tally = Tally(zeros, zeros, bandwidth[plan, tick], zeros, zeros)
        self._endings: list[tuple[Ints, Ints]] = []
        for index in range(len(stretch.stop_lines)):
            worth = tally.width if stretch.uniform else tally.worth
            best = _leaders(plan, worth - _BREAK * breaks, len(offsets))
            self._endings.append((first[best], tick[best]))
            if index == len(stretch.links):
                break
            link, bandwidth = (
                stretch.links[index],
                stretch.stop_lines[index + 1].bandwidth_under(offsets, stretch.ticks),
            )
            going = np.flatnonzero(bandwidth[plan, tick])
            vacant = bandwidth > 0
            ahead = going[breaks[going] == breaks[best][plan[going]]]
            vacant[plan[ahead], tick[ahead]] = False
            new_plan, new_tick = np.nonzero(vacant)
            rows = np.concatenate([going, best[new_plan]])
            fresh = np.arange(len(rows)) >= len(going)
            plan, tick, breaks = plan[rows], np.concatenate([tick[going], new_tick]), breaks[rows] + fresh
            first, entry = np.where(fresh, index + 1, first[rows]), link if link.free else entry
            parts = across(_rows(tally, going), link), broken(_rows(tally, best[new_plan]), stretch.uniform)
            tally = narrowed(Tally(*map(np.concatenate, zip(*parts, strict=True))), entry, bandwidth[plan, tick])
        self.breaks: Ints = breaks[best]
        self.worth: Floats = worth[best]

    def pieces(self, plan: int = 0) -> list[Piece]:
        pieces: list[Piece] = []
        last = len(self._endings) - 1
        while last >= 0:
            first, tick = self._endings[last]
            pieces.append(Piece(int(first[plan]), last, int(tick[plan])))
            last = pieces[-1].first - 1
        return pieces[::-1]


def piece_band(stretch: Stretch, piece: Piece, offsets: Ints, uniform_width: float) -> tuple[int, Floats]:
    """A piece's centre line and its width at each stop line. Where the worth leaves a choice, it takes the widest."""
    stop_lines, links = stretch.stop_lines[piece.first : piece.last + 1], stretch.links[piece.first : piece.last]
    bandwidths = np.array([stop_line.bandwidth_under(offsets[None], stretch.ticks)[0] for stop_line in stop_lines])
    tick = int(bandwidths.min(axis=0).argmax()) if stretch.uniform or not links else piece.tick
    if stretch.uniform:
        return tick, np.full(len(stop_lines), uniform_width)
    cuts = [0, *(index + 1 for index, link in enumerate(links) if link.free), len(stop_lines)]
    return tick, np.concatenate([np.full(b - a, bandwidths[a:b, tick].min()) for a, b in pairwise(cuts)])


def street_bands(street: Street, offsets: Ints) -> Iterator[tuple[Stretch, Sweep, float]]:
    """Each stretch's best band under one plan, and the width that the directional ratio leaves a uniform one."""
    sweeps = [Sweep(stretch, offsets[None]) for stretch in street.stretches]
    return zip(street.stretches, sweeps, street.balanced([float(sweep.worth[0]) for sweep in sweeps]), strict=True)


def _rows(tally: Tally, rows: Ints) -> Tally:
    return Tally(*(column[rows] for column in tally))


def _leaders(group: Ints, merit: Floats, groups: int) -> Ints:
    """For each group, its first row of the greatest merit."""
    top = np.full(groups, -np.inf)
    np.maximum.at(top, group, merit)
    rows = np.flatnonzero(merit == top[group])
    first = np.full(groups, len(group))
    np.minimum.at(first, group[rows], rows)
    return first


def street_scores(streets: Sequence[Street], offsets: Ints, penalty: float) -> Floats:
    """[street, plan]: the objective less the penalty for breaks, under each row of `offsets`."""
    scores = []
    for street in streets:
        sweeps = [Sweep(stretch, offsets) for stretch in street.stretches]
        scores.append(street.value([sweep.worth for sweep in sweeps]) - penalty * sum(s.breaks for s in sweeps))
    return np.array(scores)


def score(part: Part, offsets: Ints) -> float:
    return float(street_scores(part.streets, offsets[None], part.penalty).sum())
