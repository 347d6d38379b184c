"""The random changes of offsets and splits that annealing tries."""

import heapq
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.arrays import Array, State
from sumo_busband.flow.kernel import SearchLimits

BATCH = 100
"""Moves between two looks at the clock."""
DRAWN = 1000
"""Moves that are drawn at once. A multiple of `BATCH`."""


class MoveMix(NamedTuple):
    """How often each kind of move is drawn, and how large it is."""

    splits: float = 0.45
    """The share of a signal's moves that hand seconds from one green to another, where it has two to adjust."""
    groups: float = 0.5
    """The share of its other moves that shift its neighbours' offsets with its own."""
    jumps: float = 0.35
    """The share of the shifts that go anywhere in the cycle. The others are nudges."""
    one_second_nudges: float = 0.3
    """The share of the nudges that are one second long. Longer ones grow rarer geometrically."""
    one_second_splits: float = 0.35
    """The same, for the time that is handed from one green to another."""
    largest_group: int = 12
    """The most signals that are shifted together."""


MIX = MoveMix()


class MoveSampler:
    """Draws moves: a signal, or a group around it, shifted a little or anywhere; or seconds handed between phases.

    `signals` is the flow model's table of them, `movable` the rows that may change, and `groups` each row's
    `neighbourhood`. The `reference` signal keeps its offset. A move names its signals as a slice of `members`.
    """

    def __init__(
        self,
        signals: Array,
        state: State,
        limits: SearchLimits,
        movable: Sequence[int],
        groups: Sequence[Sequence[int]],
        reference: int | None,
    ) -> None:
        shiftable = set(movable) - {reference}
        own_groups = []
        for index in movable:
            own_groups.append([other for other in groups[index] if other == index or other in shiftable])
        self.members = np.array([other for group in own_groups for other in group], np.int64)

        # These have an entry for each movable signal.
        self._may_shift = np.array([index in shiftable for index in movable])
        self._group_sizes = np.array([len(group) for group in own_groups])
        self._group_starts = np.cumsum(self._group_sizes) - self._group_sizes
        self._cycles = state.timings["cycle"][movable]
        adjustable = np.flatnonzero(limits.longest - limits.shortest >= 1)
        self._first_green = np.searchsorted(adjustable, signals["phase0"][movable])
        self._green_counts = np.searchsorted(adjustable, signals["phase1"][movable]) - self._first_green

        # A move that changes no split names the last entry twice.
        self._greens = np.append(adjustable, 0)

    def batches(self, rng: np.random.Generator) -> Iterator[Array]:
        """Without end. The thresholds are those for a temperature of 1."""
        while True:
            yield from self._draw(DRAWN, rng).reshape(-1, BATCH)

    def _draw(self, count: int, rng: np.random.Generator) -> Array:
        signal = rng.integers(len(self._group_sizes), size=count)
        is_split = (self._green_counts[signal] > 1) & (rng.random(count) < MIX.splits)
        is_group = ~is_split & (rng.random(count) < MIX.groups)
        moves = np.zeros(count, arrays.MOVE)

        # Small groups are cheaper to work out, so they come more often.
        sizes = np.rint(self._group_sizes[signal] ** rng.random(count))
        moves["member0"] = self._group_starts[signal]
        moves["member1"] = moves["member0"] + np.where(is_group, sizes, 1)

        nudge = rng.geometric(MIX.one_second_nudges, count) * rng.choice((-1, 1), count)
        jump = np.floor(rng.random(count) * self._cycles[signal])
        # With a change of split, the offset stays or moves either way by the seconds that are handed over.
        direction = rng.integers(-1, 2, count)
        is_jump = rng.random(count) < MIX.jumps
        moves["shift"] = np.where(is_split, direction, np.where(is_jump, jump, nudge))
        moves["shift"] *= self._may_shift[signal]

        greens = np.maximum(self._green_counts[signal], 2)
        shorter = rng.integers(greens)
        longer = (shorter + rng.integers(1, greens)) % greens
        moves["shorter"] = self._greens[np.where(is_split, self._first_green[signal] + shorter, -1)]
        moves["longer"] = self._greens[np.where(is_split, self._first_green[signal] + longer, -1)]
        moves["amount"] = rng.geometric(MIX.one_second_splits, count)

        moves["threshold"] = rng.exponential(size=count)
        return moves


def neighbourhood(coupling: Sequence[dict[int, float]], start: int) -> list[int]:
    """A group of signals grown from `start` along the strongest ties, so that its first few shift well together."""
    group: list[int] = []
    frontier = [(-math.inf, start)]
    while frontier and len(group) < MIX.largest_group:
        _, index = heapq.heappop(frontier)
        if index not in group:
            group.append(index)
            for other, strength in coupling[index].items():
                heapq.heappush(frontier, (-strength, other))
    return group
