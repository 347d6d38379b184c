"""The MILP's queue clearance times, each a piecewise-linear function of one lag (in place of Eqs. 18-28)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.milp.linear import NEGLIGIBLE, Index, Linear, Term, fewest_pieces
from sumo_busband.bands.milp.offsets import Offsets, Pair
from sumo_busband.bands.problem import ROUNDING, Part, StopLine


class Green(NamedTuple):
    """One of the greens of a stop line, by its number."""

    stop_line: StopLine
    number: int

    @property
    def name(self) -> Index:
        """The index of its variables and constraints. The number is part of it only where there are several."""
        if len(self.stop_line.greens) == 1:
            return self.stop_line.name
        return (*self.stop_line.name, self.number)


def add_clearance_times(milp: Linear, part: Part, offsets: Offsets) -> dict[Green, Term]:
    """Each green's clearance time: a number where the offsets do not matter, and else a variable `clearance`."""
    times: dict[Green, Term] = {}
    varying: dict[Pair, list[Green]] = defaultdict(list)
    for stop_line in part.stop_lines:
        for number, by_lag in enumerate(stop_line.clearance):
            green = Green(stop_line, number)
            if stop_line.feeder != stop_line.signal and np.ptp(by_lag) > ROUNDING:
                varying[Pair.of(stop_line.feeder, stop_line.signal)].append(green)
            else:
                times[green] = float(by_lag[0])
    for pair, greens in varying.items():
        times |= _follow_lag(milp, part, offsets, pair, greens)
    return times


def _follow_lag(milp: Linear, part: Part, offsets: Offsets, pair: Pair, greens: Sequence[Green]) -> dict[Green, Term]:
    """The clearance times that depend on the lag of one pair. Their curves share their corners, and so binaries."""
    lag = offsets.lags[pair]
    lags = np.arange(int(lag.lb), int(lag.ub) + 1)
    tables = [_by_lag(part, green, pair, lags) for green in greens]
    curves = [fewest_pieces(lags.astype(float), table) for table in tables]
    corners = np.unique(np.concatenate([xs for xs, _ in curves]))
    corners = corners[np.diff(corners, prepend=-np.inf) > NEGLIGIBLE]
    at_corners = [np.interp(corners, xs, ys) for xs, ys in curves]
    least_times = milp.at_least("queue", offsets.names_of(pair), lag, corners, at_corners)

    times = {}
    for green, table, least in zip(greens, tables, least_times, strict=True):
        times[green] = milp.real("clearance", green.name, low=table.min(), high=green.stop_line.cycle)
        milp.require("queue_clearance", green.name, times[green] >= least)
    return times


def _by_lag(part: Part, green: Green, pair: Pair, lags: Ints) -> Floats:
    """A green's clearance times at these lags of the pair. Its own table counts from the feeding signal."""
    if green.stop_line.feeder != pair.lower:
        lags = -lags
    if part.has_whole_cycle:
        lags = lags % part.seconds
    return np.array(green.stop_line.clearance[green.number, lags])
