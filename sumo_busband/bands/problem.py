"""A band model as bare numbers, shared by the evaluator, the searches and the MILP.

Offsets are whole seconds. A band's centre line is named by its *tick*: the half second of the cycle at which it
crosses the first stop line of its stretch.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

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


def signed_range(count: int) -> Floats:
    """0 ... count - 1, then -count ... -1: a table over these is read with a difference as its index."""
    return np.concatenate([np.arange(count), np.arange(-count, 0)]).astype(float)


@dataclass(frozen=True, eq=False)
class StopLine:
    """A stop line that a band must pass, `time` after the first of its stretch.

    `passage` counts along the line; `signal` and `feeder` index the offsets. `clearance[green, lag]` is the queue
    clearance time when the feeder's offset is `lag` seconds above the signal's; where the queue depends on no
    neighbour, the feeder is the signal itself. `cap` is the widest band that the stops ahead can hold.
    `name` is the ids of its line and its signal, with #2 after the signal's where the line meets it a second time.
    """

    passage: int
    signal: int
    feeder: int
    cycle: float
    time: float
    greens: tuple[Window, ...]
    clearance: Floats
    cap: float = math.inf
    name: tuple[str, str] = ("", "")

    @cached_property
    def into_green(self) -> Floats:
        """[green, place]: seconds from the start of green to the centre line, where place = tick - TICKS * offset."""
        arrivals = signed_range(TICKS * math.ceil(self.cycle)) / TICKS + self.time
        return np.array([(arrivals - green.start) % self.cycle for green in self.greens])

    @cached_property
    def _left_of_green(self) -> Floats:
        """Like `into_green`, to the end of green; zero where the stop's capacity rules the centre line out."""
        left = np.array([[green.length] for green in self.greens]) - self.into_green
        return np.where(np.minimum(self.into_green, left) <= self.cap / 2 + 1e-9, left, 0.0)

    def bandwidth(self, place: Ints, lag: Ints | None = None) -> Floats:
        """The widest band about a centre line, or zero (Eqs. 3-6, 14-17). With no `lag`, behind the shortest queue."""
        half = np.zeros(())
        for into, left, clearance in zip(self.into_green, self._left_of_green, self.clearance, strict=True):
            queue = clearance.min() if lag is None else clearance[lag]
            half = np.maximum(half, np.minimum(into[place] - queue, left[place]))
        return np.where(half >= NARROWEST / 2 - 1e-9, 2 * half, 0.0)

    def bandwidth_under(self, offsets: Ints, ticks: Ints) -> Floats:
        """[plan, tick]: the bandwidth under each row of `offsets`."""
        own = offsets[:, [self.signal]]
        return self.bandwidth(ticks - TICKS * own, offsets[:, [self.feeder]] - own)

    @cached_property
    def _centres(self) -> list[float]:
        """The ends of each span of the program in which a centre line may lie, behind the shortest queue."""
        ends = []
        for (start, length), clearance in zip(self.greens, self.clearance, strict=True):
            first, last = float(clearance.min()) + NARROWEST / 2, length - NARROWEST / 2
            first = first if first <= self.cap / 2 else max(first, length - self.cap / 2)
            ends += [start + first, start + last] if first <= last else []
        return ends

    @property
    def earliest(self) -> float:
        """The first second of the program at which a centre line can cross."""
        return min(self._centres)

    @property
    def latest(self) -> float:
        return max(self._centres)

    @cached_property
    def widest(self) -> float:
        """The most bandwidth that any offsets give."""
        return float(self.bandwidth(np.arange(self.into_green.shape[1])).max())


@dataclass(frozen=True, eq=False)
class Stretch:
    """A part of a line that some offsets might carry one band through. A `uniform` one has a single width."""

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
    def ticks(self) -> Ints:
        return np.arange(math.ceil(TICKS * self.stop_lines[0].cycle))


@dataclass(frozen=True, eq=False)
class Street:
    """One stretch, or two that run against each other, the busier first."""

    stretches: tuple[Stretch, ...]

    @property
    def uniform(self) -> bool:
        return self.stretches[0].uniform

    @cached_property
    def signals(self) -> frozenset[int]:
        return frozenset().union(*(stretch.signals for stretch in self.stretches))

    @cached_property
    def ratio(self) -> float:
        """The quieter direction's flow over the busier one's, or 0 where no directional ratio applies."""
        if not self.uniform or len(self.stretches) == 1:
            return 0.0
        busier, quieter = (stretch.flow for stretch in self.stretches)
        return 1.0 if math.isclose(busier, quieter) else quieter / busier

    @cached_property
    def weights(self) -> tuple[float, float]:
        busier, *quieter = (float(stretch.weight) for stretch in self.stretches)
        return busier, sum(quieter, 0.0)

    def balanced(self, widths: list[Seconds]) -> list[Seconds]:
        return list(balanced(self.ratio, widths[0], widths[-1]))[: len(widths)]

    def total(self, worths: list[Seconds]) -> Seconds:
        """The objective, from each stretch's worth: its width if uniform, else its weighted effective widths."""
        return weighted(self.weights, (worths[0], worths[-1])) if self.uniform else sum(worths)

    def value(self, worths: list[Seconds]) -> Seconds:
        """The `total` that is left once the directional ratio is kept."""
        return self.total(self.balanced(worths))

    @cached_property
    def ceiling(self) -> float:
        """A value that no offsets exceed."""
        worths = [
            min(stop_line.widest for stop_line in s.stop_lines)
            if s.uniform
            else sum(
                link.weight * min(s.stop_lines[i].widest, s.stop_lines[i + 1].widest) for i, link in enumerate(s.links)
            )
            for s in self.stretches
        ]
        return float(self.value([np.array(worth) for worth in worths]))


@dataclass(frozen=True, eq=False)
class Part:
    """Streets that share signals with each other and with no others, and so run on one cycle.

    `existing` and `names` hold the offsets and ids of all the network's signals. A plan's *score* is its objective
    less `penalty` for each break, which is more than any bands are worth: no width pays for a break.
    The parts share the `TOLERANCE`.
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
    def signals(self) -> list[int]:
        return sorted(frozenset().union(*(street.signals for street in self.streets)))

    @cached_property
    def movable(self) -> list[int]:
        return [signal for signal in self.signals if signal not in self.locked]

    @property
    def cycle(self) -> float:
        return self.stretches[0].stop_lines[0].cycle

    @property
    def seconds(self) -> int:
        """How many offsets a signal can take."""
        return math.ceil(self.cycle)

    @property
    def floating(self) -> bool:
        """Whether all offsets can shift together without changing a band."""
        return self.cycle == self.seconds and len(self.movable) == len(self.signals)

    @cached_property
    def size(self) -> int:
        return sum(len(stretch.stop_lines) for stretch in self.stretches)

    @cached_property
    def ceiling(self) -> float:
        return sum(street.ceiling for street in self.streets)

    @property
    def penalty(self) -> float:
        return float(math.ceil(self.ceiling) + 1)

    def breaks_in(self, score: float) -> int:
        return -math.floor((score + 1e-6) / self.penalty)

    def proves(self, best: "Best") -> bool:
        return best.bound - best.score <= self.tolerance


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
        winner = other if other.score > self.score + 1e-9 else self
        tighter = other if other.bound < self.bound else self
        return replace(winner, bound=max(winner.score, tighter.bound), bound_by=tighter.bound_by)
