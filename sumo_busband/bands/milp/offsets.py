"""The MILP's offsets, and the lags between neighbouring signals in which its constraints are written."""

from itertools import pairwise
from typing import NamedTuple

from pyomo.core import Reals

from sumo_busband.bands.milp.linear import Linear, Term
from sumo_busband.bands.problem import Part, StopLine

LAG_MARGIN = 1.0
"""Seconds by which the range of a lag reaches beyond what an unbroken band needs, for rounding."""


class Pair(NamedTuple):
    """Two neighbouring signals by index. Their lag is the offset of the `lower` less that of the `higher`."""

    lower: int
    higher: int

    @classmethod
    def of(cls, one: int, other: int) -> "Pair":
        return cls(min(one, other), max(one, other))


class Offsets:
    """The variables `offset`, `lag` and `lag_cycles` of one part, and the constraints that tie them together.

    On a whole-second cycle a lag counts up to whole cycles. It is given the range in which the first band between the
    two signals needs no count of cycles, so that a two-way link has only one such count, as in MAXBAND.
    """

    def __init__(self, milp: Linear, part: Part, breakable: bool) -> None:
        self._milp = milp
        self._part = part
        self._breakable = breakable
        self.by_signal: dict[int, Term] = {}
        self.lags: dict[Pair, Term] = {}
        self._first_links: dict[Pair, tuple[StopLine, StopLine]] = {}
        """The ends of the link that sets the range of each lag."""

    def add_offsets(self) -> None:
        """A locked signal keeps its offset. So does the first, where all could shift together."""
        part = self._part
        for signal in part.signals:
            name = (part.names[signal],)
            offset = self._milp.integer("offset", name, low=0, high=part.seconds - 1)
            if signal in part.locked or (part.floating and signal == part.signals[0]):
                self._milp.require("kept_offset", name, offset == int(part.existing[signal]))
            self.by_signal[signal] = offset

    def add_lags(self) -> None:
        """One lag for each two signals that a band or a platoon joins."""
        pairs = {Pair.of(stop_line.feeder, stop_line.signal) for stop_line in self._part.stop_lines}
        for stretch in self._part.stretches:
            for here, there in pairwise(stretch.stop_lines):
                pair = Pair.of(here.signal, there.signal)
                pairs.add(pair)
                if self._part.has_whole_cycle and here.signal != there.signal:
                    self._first_links.setdefault(pair, (here, there))
        for pair in sorted(pairs):
            if pair.lower != pair.higher:
                self._add_lag(pair)

    def lag(self, one: int, other: int) -> Term:
        """The offset of signal `one` less that of `other`, up to whole cycles."""
        if one == other:
            return 0
        lag = self.lags[Pair.of(one, other)]
        return lag if one < other else -lag

    def sets_range_of_lag(self, here: StopLine, there: StopLine) -> bool:
        """Whether the lag's range was chosen for this link, which then needs no count of cycles."""
        return self._first_links.get(Pair.of(here.signal, there.signal)) == (here, there)

    def names_of(self, pair: Pair) -> tuple[str, str]:
        return self._part.names[pair.lower], self._part.names[pair.higher]

    def leave_wholeness_to_lags(self) -> None:
        """Spare the solver some branching: from one offset that is kept, whole lags make every other whole."""
        if self._part.has_whole_cycle:
            for offset in self.by_signal.values():
                offset.domain = Reals

    def _add_lag(self, pair: Pair) -> None:
        part = self._part
        names = self.names_of(pair)
        lag = self._milp.integer("lag", names, *self._range_of_lag(pair))
        cycles = 0
        if part.has_whole_cycle:
            last = part.seconds - 1
            fewest = (lag.lb - last) / part.cycle
            most = (lag.ub + last) / part.cycle
            cycles = self._milp.integer("lag_cycles", names, fewest, most)
        difference = self.by_signal[pair.lower] - self.by_signal[pair.higher]
        self._milp.require("offset_lag", names, lag == difference + part.cycle * cycles)
        self.lags[pair] = lag

    def _range_of_lag(self, pair: Pair) -> tuple[float, float]:
        last = self._part.seconds - 1
        if not self._part.has_whole_cycle:
            return -last, last
        if pair not in self._first_links:
            return 0, last
        here, there = self._first_links[pair]
        low = there.earliest - here.latest - travel_time(here, there)
        high = there.latest - here.earliest - travel_time(here, there)
        margin = LAG_MARGIN
        if self._breakable:  # a broken band allows any lag, so the range must span a whole cycle
            margin = max(0.0, self._part.seconds + 1 - (high - low)) / 2
        low -= margin
        high += margin
        if here.signal == pair.lower:
            return low, high
        return -high, -low


def travel_time(here: StopLine, there: StopLine) -> float:
    """The seconds from one stop line to the next, less whole cycles."""
    return (there.time - here.time) % here.cycle
