"""A band model as bare numbers, shared by the evaluator, the searches and the MILP.

From small to large: a line's band passes *stop lines*. Those that one band could join form a *stretch*. A *street* is
a stretch together with its opposite direction, and streets that share signals form a *part*, which is solved by itself.

Offsets are whole seconds. A band's centre line is named by its *tick*: the half second of the cycle at which it
crosses the first stop line of its stretch. Its *place* at a signal is the same, counted from that signal's offset.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.objective import BandLink, Seconds, balanced, weighted
from sumo_busband.plan import Method
from sumo_busband.signals import Window

TICKS = 2
"""Places for a centre line in one second."""
NARROWEST = 2.0
"""Seconds. Anything narrower is not a band that a driver could hold."""
TOLERANCE = 0.1
"""A plan is proven optimal when no other can raise the objective by more than this many seconds."""
ROUNDING = 1e-9
"""Two numbers that are closer than this differ only by the rounding of floating-point arithmetic."""
SUM_ROUNDING = 1e-6
"""The same for results of many operations, such as a score."""


def signed_range(count: int) -> Floats:
    """0 ... count - 1, then -count ... -1. A table over these can be indexed with a negative difference too."""
    return np.concatenate([np.arange(count), np.arange(-count, 0)]).astype(float)


class StopLineName(NamedTuple):
    """The ids that index a stop line's variables in the MILP. A line's second passage of signal S1 is "S1#2"."""

    line: str
    signal: str


@dataclass(frozen=True, eq=False)
class StopLine:
    """A stop line that a band must pass."""

    name: StopLineName
    passage: int
    """Its index among the passages of its line."""
    signal: int
    """The index of its signal among the offsets."""
    feeder: int
    """The signal whose platoons make its queue. Where the queue depends on no neighbour, this is its own signal."""
    cycle: float
    greens: tuple[Window, ...]
    clearance: Floats
    """[green, lag]: the queue clearance time when the feeder's offset is `lag` seconds above the signal's."""
    cap: float = math.inf
    """The widest band that the stops before the next signal can hold, in seconds."""
    time: float = 0.0
    """The travel time from the first stop line of its stretch."""

    @cached_property
    def into_green(self) -> Floats:
        """[green, place]: seconds from the start of green to the centre line, where place = tick - TICKS * offset."""
        arrivals = signed_range(TICKS * math.ceil(self.cycle)) / TICKS + self.time
        return np.array([(arrivals - green.start) % self.cycle for green in self.greens])

    @cached_property
    def _left_of_green(self) -> Floats:
        """Like `into_green`, to the end of green; zero where the stop's capacity rules the centre line out."""
        lengths = np.array([[green.length] for green in self.greens])
        left = lengths - self.into_green
        is_near_an_edge = np.minimum(self.into_green, left) <= self.cap / 2 + ROUNDING
        return np.where(is_near_an_edge, left, 0.0)

    def bandwidth(self, place: Ints, lag: Ints | None = None) -> Floats:
        """The widest band about a centre line, or zero (Eqs. 3-6, 14-17). With no `lag`, behind the shortest queue."""
        half = np.zeros(())
        for into, left, clearance in zip(self.into_green, self._left_of_green, self.clearance, strict=True):
            queue = clearance.min() if lag is None else clearance[lag]
            half_in_this_green = np.minimum(into[place] - queue, left[place])
            half = np.maximum(half, half_in_this_green)
        return np.where(half >= NARROWEST / 2 - ROUNDING, 2 * half, 0.0)

    def bandwidth_under(self, offsets: Ints, ticks: Ints) -> Floats:
        """[plan, tick]: the bandwidth under each row of `offsets`."""
        own = offsets[:, [self.signal]]
        return self.bandwidth(place=ticks - TICKS * own, lag=offsets[:, [self.feeder]] - own)

    @cached_property
    def _centre_limits(self) -> list[float]:
        """For each green, the first and last second of the program at which a centre line may cross."""
        limits = []
        for green, clearance in zip(self.greens, self.clearance, strict=True):
            first = float(clearance.min()) + NARROWEST / 2
            last = green.length - NARROWEST / 2
            if first > self.cap / 2:  # the stop's capacity leaves only the end of green
                first = max(first, green.length - self.cap / 2)
            if first <= last:
                limits += [green.start + first, green.start + last]
        return limits

    @property
    def earliest(self) -> float:
        """The first second of the program at which a centre line can cross."""
        return min(self._centre_limits)

    @property
    def latest(self) -> float:
        """The last second of the program at which a centre line can cross."""
        return max(self._centre_limits)

    @cached_property
    def widest(self) -> float:
        """The most bandwidth that any offsets give."""
        places = np.arange(self.into_green.shape[1])
        return float(self.bandwidth(places).max())


@dataclass(frozen=True, eq=False)
class Stretch:
    """A part of a line that some offsets might carry one band through. `links[i]` leaves `stop_lines[i]`.

    `line` is an index into the layout's lines, and `flow` is that line's flow over the busiest line's.
    A `uniform` stretch has a single width, as in M-1 and MAXBAND.
    """

    line: int
    flow: float
    stop_lines: tuple[StopLine, ...]
    links: tuple[BandLink, ...]
    uniform: bool

    @cached_property
    def weight(self) -> float:
        return sum(link.weight for link in self.links)

    @cached_property
    def signals(self) -> frozenset[int]:
        """The signals whose offsets matter to it."""
        return frozenset(signal for stop_line in self.stop_lines for signal in (stop_line.signal, stop_line.feeder))

    @property
    def route(self) -> list[int]:
        """The signals that it passes, in order."""
        return [stop_line.signal for stop_line in self.stop_lines]

    @property
    def ticks(self) -> Ints:
        """All centre lines that its band could have."""
        return np.arange(math.ceil(TICKS * self.stop_lines[0].cycle))

    @property
    def ceiling(self) -> float:
        """A worth that no offsets exceed: each stop line is taken at its widest."""
        widest = [stop_line.widest for stop_line in self.stop_lines]
        if self.uniform:
            return min(widest)
        return sum(link.weight * min(ends) for link, ends in zip(self.links, pairwise(widest), strict=True))


@dataclass(frozen=True, eq=False)
class Street:
    """One stretch, or two that run against each other, the busier first.

    A stretch's *worth* is its width if it is uniform, and else the weighted sum of its links' effective widths.
    """

    stretches: tuple[Stretch, ...]

    @property
    def uniform(self) -> bool:
        return self.stretches[0].uniform

    @property
    def is_two_way(self) -> bool:
        return len(self.stretches) == 2

    @cached_property
    def signals(self) -> frozenset[int]:
        return frozenset().union(*(stretch.signals for stretch in self.stretches))

    @cached_property
    def size(self) -> int:
        """The number of its stop lines."""
        return sum(len(stretch.stop_lines) for stretch in self.stretches)

    @cached_property
    def ratio(self) -> float:
        """The quieter direction's flow over the busier one's, or 0 where no directional ratio applies."""
        if not (self.uniform and self.is_two_way):
            return 0.0
        busier, quieter = self.stretches
        if math.isclose(busier.flow, quieter.flow):
            return 1.0
        return quieter.flow / busier.flow

    @cached_property
    def weights(self) -> tuple[float, float]:
        """Those of the busier and the quieter direction."""
        quieter = self.stretches[1].weight if self.is_two_way else 0.0
        return float(self.stretches[0].weight), float(quieter)

    def balanced(self, worths: list[Seconds]) -> list[Seconds]:
        """What the directional ratio leaves of each stretch's worth."""
        if not self.is_two_way:
            return worths
        return list(balanced(self.ratio, *worths))

    def total(self, worths: list[Seconds]) -> Seconds:
        """The street's share of the objective, from each stretch's worth."""
        if self.uniform:
            return weighted(self.weights, (worths[0], worths[-1]))
        return sum(worths)

    def value(self, worths: list[Seconds]) -> Seconds:
        """The `total` that is left once the directional ratio is kept."""
        return self.total(self.balanced(worths))

    @cached_property
    def ceiling(self) -> float:
        """A value that no offsets exceed."""
        return float(self.value([stretch.ceiling for stretch in self.stretches]))


@dataclass(frozen=True, eq=False)
class Part:
    """Streets that share signals with each other and with no others, and so run on one cycle.

    `existing` and `names` hold the offsets and ids of all the network's signals. `tolerance` is this part's share
    of `TOLERANCE`. A plan's *score* is its objective less `penalty` for each break.
    """

    streets: tuple[Street, ...]
    existing: Ints
    locked: frozenset[int]
    tolerance: float = TOLERANCE
    names: tuple[str, ...] = ()

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        return tuple(stretch for street in self.streets for stretch in street.stretches)

    @cached_property
    def stop_lines(self) -> tuple[StopLine, ...]:
        return tuple(stop_line for stretch in self.stretches for stop_line in stretch.stop_lines)

    @cached_property
    def signals(self) -> list[int]:
        return sorted(frozenset().union(*(street.signals for street in self.streets)))

    @cached_property
    def movable(self) -> list[int]:
        return [signal for signal in self.signals if signal not in self.locked]

    @property
    def cycle(self) -> float:
        return self.stop_lines[0].cycle

    @property
    def seconds(self) -> int:
        """How many offsets a signal can take."""
        return math.ceil(self.cycle)

    @property
    def has_whole_cycle(self) -> bool:
        """Whether the cycle is a whole number of seconds. Only then do whole offsets wrap around it evenly."""
        return self.cycle == self.seconds

    @property
    def floating(self) -> bool:
        """Whether all offsets can shift together without changing a band."""
        return self.has_whole_cycle and len(self.movable) == len(self.signals)

    @property
    def size(self) -> int:
        """The number of its stop lines."""
        return len(self.stop_lines)

    @cached_property
    def ceiling(self) -> float:
        """An objective that no offsets exceed."""
        return sum(street.ceiling for street in self.streets)

    @property
    def penalty(self) -> float:
        """What a break costs. It is more than any bands are worth, so that no width pays for a break."""
        return float(math.ceil(self.ceiling) + 1)

    def breaks_in(self, score: float) -> int:
        """The number of breaks in a plan with this score."""
        return -math.floor((score + SUM_ROUNDING) / self.penalty)

    def objective_in(self, score: float) -> float:
        """The objective of a plan with this score."""
        return score + self.breaks_in(score) * self.penalty

    def proves(self, best: "Best") -> bool:
        """Whether its bound shows that plan to be optimal."""
        return best.bound - best.score <= self.tolerance

    def street_alone(self, street: Street) -> "Part":
        """One of its streets as a part of its own, with every signal free to move."""
        return replace(self, streets=(street,), locked=frozenset())


@dataclass(frozen=True)
class Best:
    """The best offsets found for a part, their score, a score that no offsets exceed, and what gave each."""

    offsets: Ints
    score: float
    bound: float
    found_by: Method = "search"
    bound_by: Method = "search"

    def merged(self, other: "Best") -> "Best":
        """The better plan with the tighter bound. A tie keeps this plan."""
        winner = other if other.score > self.score + ROUNDING else self
        tighter = other if other.bound < self.bound else self
        return replace(winner, bound=max(winner.score, tighter.bound), bound_by=tighter.bound_by)
