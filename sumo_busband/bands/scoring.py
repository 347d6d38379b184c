"""The exact worth of given offsets: every centre line is tried, with as few breaks as will do."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Flags, Floats, Ints
from sumo_busband.bands.problem import Hop, Part, Street, Stretch
from sumo_busband.bands.stops import effective_width

_BREAK = 1e4
"""More than any one stretch is worth."""


@dataclass(frozen=True)
class Tally:
    """The running worth of many bands that have come as far as the same gate.

    The last gates share one `width`, which later gates may still narrow; the hops between them weigh `span`.
    The band came to them over the hop `entry` with the width `before`, and all earlier hops are `banked`.
    A uniform band is worth its width alone.
    """

    uniform: bool
    entry: Hop
    banked: Floats
    before: Floats
    width: Floats
    span: Floats

    @classmethod
    def opening(cls, uniform: bool, room: Floats) -> "Tally":
        zeros = np.zeros_like(room)
        return cls(uniform, Hop(0.0), zeros, zeros, room, zeros)

    @property
    def worth(self) -> Floats:
        if self.uniform:
            return self.width
        worth = self.banked + self.span * self.width
        if self.entry.weight:
            worth += self.entry.weight * effective_width(self.before, self.width, self.entry.sd)
        return worth

    def __getitem__(self, rows: Ints | Flags) -> "Tally":
        return Tally(self.uniform, self.entry, self.banked[rows], self.before[rows], self.width[rows], self.span[rows])

    def narrowed(self, room: Floats) -> "Tally":
        return Tally(self.uniform, self.entry, self.banked, self.before, np.minimum(self.width, room), self.span)

    def across(self, hop: Hop, room: Floats, broken: Flags) -> "Tally":
        """The bands one hop on, at a gate with this much `room`. Those that are `broken` gain nothing from the hop."""
        if self.uniform:
            return self.narrowed(room)
        if hop.free:
            return Tally(False, hop, self.worth, self.width * ~broken, room, np.zeros_like(room))
        banked, width = self.banked.copy(), np.minimum(self.width, room)
        if broken.any():
            banked[broken], width[broken] = self[broken].worth, room[broken]
        return Tally(False, self.entry, banked, self.before * ~broken, width, (self.span + hop.weight) * ~broken)


class Piece(NamedTuple):
    """An unbroken band from gate `first` to gate `last`, about the centre line `tick`."""

    first: int
    last: int
    tick: int


class Sweep:
    """The best band of one stretch under each row of `offsets`: its `breaks` and its `worth`.

    Gate by gate it follows every centre line that is still in the green. The best of them may also break, onto any
    centre line that no band with as few breaks has reached.
    """

    def __init__(self, stretch: Stretch, offsets: Ints) -> None:
        room = stretch.gates[0].room_under(offsets, stretch.ticks)
        plan, tick = np.nonzero(room)
        breaks = first = np.zeros_like(plan)
        tally = Tally.opening(stretch.uniform, room[plan, tick])
        self._endings: list[tuple[Ints, Ints]] = []
        for index in range(len(stretch.gates)):
            best = _leaders(plan, tally.worth - _BREAK * breaks, len(offsets))
            self._endings.append((first[best], tick[best]))
            if index == len(stretch.hops):
                break
            room = stretch.gates[index + 1].room_under(offsets, stretch.ticks)
            going = np.flatnonzero(room[plan, tick])
            vacant = room > 0
            ahead = going[breaks[going] == breaks[best][plan[going]]]
            vacant[plan[ahead], tick[ahead]] = False
            new_plan, new_tick = np.nonzero(vacant)
            rows = np.concatenate([going, best[new_plan]])
            broken = np.arange(len(rows)) >= len(going)
            plan, tick, breaks = plan[rows], np.concatenate([tick[going], new_tick]), breaks[rows] + broken
            first = np.where(broken, index + 1, first[rows])
            tally = tally[rows].across(stretch.hops[index], room[plan, tick], broken)
        self.breaks: Ints = breaks[best]
        self.worth: Floats = tally[best].worth

    def pieces(self, plan: int = 0) -> list[Piece]:
        pieces: list[Piece] = []
        last = len(self._endings) - 1
        while last >= 0:
            first, tick = self._endings[last]
            pieces.append(Piece(int(first[plan]), last, int(tick[plan])))
            last = pieces[-1].first - 1
        return pieces[::-1]


def piece_band(stretch: Stretch, piece: Piece, offsets: Ints, uniform_width: float) -> tuple[int, Floats]:
    """A piece's centre line and its width at each gate. Where the worth leaves a choice, it has the most room."""
    gates, hops = stretch.gates[piece.first : piece.last + 1], stretch.hops[piece.first : piece.last]
    rooms = np.array([gate.room_under(offsets[None], stretch.ticks)[0] for gate in gates])
    tick = int(rooms.min(axis=0).argmax()) if stretch.uniform or not hops else piece.tick
    if stretch.uniform:
        return tick, np.full(len(gates), uniform_width)
    cuts = [0, *(index + 1 for index, hop in enumerate(hops) if hop.free), len(gates)]
    return tick, np.concatenate([np.full(b - a, rooms[a:b, tick].min()) for a, b in pairwise(cuts)])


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
