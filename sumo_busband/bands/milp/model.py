"""The band models as one mixed-integer linear programme. Equation numbers are those of Chang, Kim and Cheng (2017).

M-1 and MAXBAND have uniform stretches. In M-2 the links with a stop are free, and in MULTIBAND all are.
Each method adds one family of constraints, which docs/models.md lists by name.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
from pyomo.contrib.fbbt.fbbt import compute_bounds_on_expr
from pyomo.core import Reals

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.corridor.chain import is_corridor
from sumo_busband.bands.milp.linear import Linear, Term, corners, fewest_pieces
from sumo_busband.bands.milp.loops import loops
from sumo_busband.bands.objective import BandLink, folded_mean
from sumo_busband.bands.problem import NARROWEST, TICKS, Part, StopLine, Street, Stretch
from sumo_busband.runtime.budget import Budget

CURVE_ERROR = 0.2
"""The share of the tolerance within which each of the effective width's two terms is drawn."""

Pair = tuple[int, int]
"""Two neighbouring signals, the lower index first."""


class PartModel:
    """The variables and constraints of one part, within a model that may hold others, for up to `most_breaks`.

    The greatest `worth` is never below the best objective, and above it by less than half the part's tolerance.
    Where no break is allowed the model has no variables for them, unless it is to stay `breakable`.
    """

    def __init__(self, milp: Linear, part: Part, most_breaks: int, breakable: bool = False) -> None:
        self.milp, self.part, self.most_breaks = milp, part, most_breaks
        self.breakable = breakable or most_breaks > 0
        self.whole = part.cycle == part.seconds
        self.offsets: dict[int, Term] = {}
        self.lags: dict[Pair, Term] = {}
        self.queues: dict[tuple[StopLine, int], Term] = {}
        self.centres: dict[StopLine, Term] = {}
        self.widths: dict[StopLine, Term] = {}
        self.breaks: dict[StopLine, Term] = {}
        """Whether the band breaks on the link that leaves a stop line."""
        self.worths: dict[Street, Term] = {}
        self.error = 0.0
        """The most by which the linearisation overrates the worth."""
        self._leading: dict[Pair, StopLine] = {}

    @property
    def worth(self) -> Term:
        return sum(self.worths.values())

    def build(self, budget: Budget) -> bool:
        """Add all variables and constraints. False if the budget is spent first."""
        self.set_offsets()
        self.link_offsets()
        self.clear_queues()
        for street in self.part.streets:
            if budget.spent():
                return False
            self.serve(street)
            self.limit_loops(street, budget)
        self.limit_breaks()
        return True

    def set_offsets(self) -> None:
        """A locked signal keeps its offset. So does the first, where all could shift together."""
        part = self.part
        for signal in part.signals:
            name = (part.names[signal],)
            self.offsets[signal] = self.milp.integer("offset", name, 0, part.seconds - 1)
            if signal in part.locked or (part.floating and signal == part.signals[0]):
                self.milp.require("kept_offset", name, self.offsets[signal] == int(part.existing[signal]))

    def imply_whole_offsets(self) -> None:
        """Spare the solver some branching: from one that is kept, whole lags make every offset whole."""
        for offset in self.offsets.values() if self.whole else ():
            offset.domain = Reals

    def link_offsets(self) -> None:
        """One lag, a difference of offsets, for each two neighbours.

        On a whole-second cycle a lag counts up to whole cycles. It is given the range in which the first band
        between the two needs no count of cycles, so that a two-way link has one such count, as in MAXBAND.
        """
        part, ranges = self.part, {}
        for here, there in (link for stretch in part.stretches for link in pairwise(stretch.stop_lines)):
            pair = _pair(here.signal, there.signal)
            if self.whole and here.signal != there.signal and pair not in ranges:
                self._leading[pair], time = here, _travel_time(here, there)
                low, high = there.earliest - here.latest - time, there.latest - here.earliest - time
                spare = max(0.0, part.seconds + 1 - (high - low)) / 2 if self.breakable else 1.0
                low, high = low - spare, high + spare
                ranges[pair] = (low, high) if here.signal < there.signal else (-high, -low)
        pairs = {_pair(each.feeder, each.signal) for stretch in part.stretches for each in stretch.stop_lines}
        pairs |= {_pair(a.signal, b.signal) for stretch in part.stretches for a, b in pairwise(stretch.stop_lines)}
        last = part.seconds - 1
        for a, b in sorted(pair for pair in pairs if pair[0] != pair[1]):
            names = part.names[a], part.names[b]
            lag = self.milp.integer("lag", names, *ranges.get((a, b), (0 if self.whole else -last, last)))
            span = (lag.lb - last) / part.cycle, (lag.ub + last) / part.cycle
            cycles = self.milp.integer("lag_cycles", names, *span) if self.whole else 0
            self.milp.require("offset_lag", names, lag == self.offsets[a] - self.offsets[b] + part.cycle * cycles)
            self.lags[a, b] = lag

    def lag(self, a: int, b: int) -> Term:
        """The offset of signal `a` less that of `b`, up to whole cycles."""
        return 0 if a == b else self.lags[a, b] if a < b else -self.lags[b, a]

    def clear_queues(self) -> None:
        """Each clearance time as a function of the lag to the feeding signal (in place of Eqs. 18-28)."""
        moving = defaultdict(list)
        for stop_line in (stop_line for stretch in self.part.stretches for stop_line in stretch.stop_lines):
            for green, table in enumerate(stop_line.clearance):
                self.queues[stop_line, green] = float(table[0])
                if stop_line.feeder != stop_line.signal and np.ptp(table) > 1e-9:
                    moving[_pair(stop_line.feeder, stop_line.signal)].append((stop_line, green))
        for (a, b), queues in moving.items():
            lags = np.arange(int(self.lags[a, b].lb), int(self.lags[a, b].ub) + 1)
            tables = [
                self._by_lag(stop_line, green, lags if stop_line.feeder == a else -lags) for stop_line, green in queues
            ]
            curves = [fewest_pieces(lags.astype(float), table) for table in tables]
            xs, names = np.unique(np.concatenate([xs for xs, _ in curves])), (self.part.names[a], self.part.names[b])
            xs = xs[np.diff(xs, prepend=-np.inf) > 1e-7]
            times = self.milp.at_least("queue", names, self.lags[a, b], xs, [np.interp(xs, *curve) for curve in curves])
            for (stop_line, green), table, time in zip(queues, tables, times, strict=True):
                index = _at(stop_line, green)
                self.queues[stop_line, green] = self.milp.real("clearance", index, table.min(), stop_line.cycle)
                self.milp.require("queue_clearance", index, self.queues[stop_line, green] >= time)

    def _by_lag(self, stop_line: StopLine, green: int, lags: Ints) -> Floats:
        return np.array(stop_line.clearance[green, lags % self.part.seconds if self.whole else lags])

    def serve(self, street: Street) -> None:
        """Add a street's bands, and their worth (Eqs. 1, 29-31)."""
        worths = [self.carry_band(stretch) for stretch in street.stretches]
        self.keep_directional_ratio(street, worths)
        self.worths[street] = street.total(worths)

    def carry_band(self, stretch: Stretch) -> Term:
        """One stretch's band. Returns its width if uniform, else its weighted effective widths."""
        stop_lines = stretch.stop_lines
        for stop_line in stop_lines:
            widest = min(each.widest for each in stop_lines) if stretch.uniform else stop_line.widest
            self.widths[stop_line] = self.milp.real("bandwidth", stop_line.name, NARROWEST, max(NARROWEST, widest))
            self.centres[stop_line] = self.milp.real("centre", stop_line.name, stop_line.earliest, stop_line.latest)
            self.keep_band_in_green(stop_line)
            if self.breakable or stop_line is stop_lines[0]:
                self.keep_centre_on_half_second(stop_line)
        worth = 0
        for link, (here, there) in zip(stretch.links, pairwise(stop_lines), strict=True):
            self.breaks[here] = self.milp.integer("broken", here.name) if self.breakable else 0
            self.progress(here, there)
            if not link.free:
                self.keep_width(here, there, 0 if stretch.uniform else self.breaks[here])
            if not stretch.uniform:
                worth += link.weight * self.effective_width(link, here, there)
        return self.widths[stop_lines[0]] if stretch.uniform else worth

    def keep_band_in_green(self, stop_line: StopLine) -> None:
        """The band opens after the queue has cleared and closes before yellow, in one green (Eqs. 3-6, 37-40)."""
        centre, half = self.centres[stop_line], self.widths[stop_line] / 2
        for green, chosen in enumerate(self.milp.one_of("green", stop_line.name, len(stop_line.greens))):
            (start, length), index = stop_line.greens[green], _at(stop_line, green)
            w, other = centre - start, 2 * stop_line.cycle * (1 - chosen)
            self.milp.require("after_queue", index, w - half >= self.queues[stop_line, green] - other)
            self.milp.require("before_yellow", index, w + half <= length + other)
            self.keep_within_berths(stop_line, green, w, other)

    def keep_within_berths(self, stop_line: StopLine, green: int, w: Term, other: Term) -> None:
        """The start or the end of green cuts the band off at the width that the next stop holds (Eqs. 14-17)."""
        length, reach, index = stop_line.greens[green].length, stop_line.cap / 2, _at(stop_line, green)
        if stop_line.cap < length:
            late = self.milp.integer("late", index)
            self.milp.require("berths_early", index, w <= reach + (length - reach) * late + other)
            self.milp.require("berths_late", index, w >= (length - reach) * late - other)

    def keep_centre_on_half_second(self, stop_line: StopLine) -> None:
        """The centre line is one that the evaluator tries. The report has no such rule, and no whole offsets."""
        centre, name, cycle = self.centres[stop_line], stop_line.name, stop_line.cycle
        if self.whole:
            time = centre - stop_line.time % (1 / TICKS)
            tick = self.milp.integer("tick", name, TICKS * centre.lb - 1, TICKS * centre.ub)
        else:
            cycles = self.milp.integer("tick_cycles", name, -2, 3)
            time = self.offsets[stop_line.signal] + centre - stop_line.time % cycle - cycle * cycles
            tick = self.milp.integer("tick", name, 0, math.ceil(TICKS * cycle) - 1)
        self.milp.require("half_second", name, TICKS * time == tick)

    def progress(self, here: StopLine, there: StopLine) -> None:
        """The centre line takes the travel time from one signal to the next, unless the band breaks (Eqs. 7-10)."""
        cycle, pair = here.cycle, _pair(here.signal, there.signal)
        early = (
            self.lag(here.signal, there.signal) + self.centres[here] + _travel_time(here, there) - self.centres[there]
        )
        low, high = compute_bounds_on_expr(early)
        if self._leading.get(pair) is not here:
            spare = cycle / 2 if self.breakable else 0
            early -= cycle * self.milp.integer("cycles", here.name, (low - spare) / cycle, (high + spare) / cycle)
            low, high = -spare, spare
        if self.breakable:
            slip = self.milp.real("slip", here.name, min(low, -1), max(high, 1))
            self.milp.require("slip_ahead", here.name, slip <= slip.ub * self.breaks[here])
            self.milp.require("slip_behind", here.name, slip >= slip.lb * self.breaks[here])
            early -= slip
        self.milp.require("progression", here.name, early == 0)

    def keep_directional_ratio(self, street: Street, widths: list[Term]) -> None:
        """The quieter direction keeps its share of the busier one's width, and at equal flows the same (Eq. 2)."""
        if street.ratio:
            busier, quieter = widths
            kept = quieter == busier if street.ratio == 1 else quieter >= street.ratio * busier
            self.milp.require("directional_ratio", street.stretches[1].stop_lines[0].name, kept)

    def keep_width(self, here: StopLine, there: StopLine, broken: Term) -> None:
        """The width stays the same: in M-1 everywhere, and in M-2 on an unbroken link without a stop (Eqs. 32-33)."""
        a, b = self.widths[here], self.widths[there]
        self.milp.require("no_narrower", here.name, a - b <= a.ub * broken)
        self.milp.require("no_wider", here.name, b - a <= b.ub * broken)

    def effective_width(self, link: BandLink, here: StopLine, there: StopLine) -> Term:
        """What a link carries: no more than the band at either end, and nothing if it is broken (Eqs. 32-36)."""
        a, b, name = self.widths[here], self.widths[there], here.name
        effective = self.milp.real("effective", name, 0, min(a.ub, b.ub))
        self.milp.require("effective_leaving", name, effective <= a)
        self.milp.require("effective_arriving", name, effective <= b)
        if self.breakable:
            self.milp.require("effective_unbroken", name, effective <= effective.ub * (1 - self.breaks[here]))
        if link.free and link.sd > 0:
            self.error += 2 * link.weight * self.part.tolerance * CURVE_ERROR
            self.milp.require("effective_width", name, effective <= self.kept_under_spread(name, a, b, link.sd))
        return effective

    def kept_under_spread(self, name: tuple[str, str], a: Term, b: Term, sd: float) -> Term:
        """sd * [h((a + b) / 2sd) - h((a - b) / 2sd)] (Eqs. 34-36), from above: h by its chords, then its tangents."""
        halves = np.linspace(0, (a.ub + b.ub) / 2, 400)
        xs = halves[corners(halves, folded_mean(halves, sd), self.part.tolerance * CURVE_ERROR)]
        ys = folded_mean(xs, sd)
        lost = self.milp.real("spread", name, 0, ys[-1])
        for number, (x, y) in enumerate(zip(xs.tolist(), ys.tolist(), strict=True)):
            slope = math.erf(x / sd / math.sqrt(2))
            self.milp.require("spread_narrowing", (*name, number), lost >= y + slope * ((a - b) / 2 - x))
            self.milp.require("spread_widening", (*name, number), lost >= y + slope * ((b - a) / 2 - x))
        (below,) = self.milp.at_least("chord", name, (a + b) / 2, xs, [-ys])
        return -below - lost

    def limit_loops(self, street: Street, budget: Budget) -> None:
        """Cuts that change no solution and speed up the proof: see `loops`."""
        alone = replace(self.part, streets=(street,), locked=frozenset())
        if len(street.stretches) < 2 or not is_corridor(alone) or not (street.uniform or self.breakable):
            return
        out, back = (stretch.stop_lines for stretch in street.stretches)
        for first, last, fewest, most in loops(alone, budget):
            links = [*out[first : last + 1], *back[::-1][first + 1 : last + 2]]
            breaks, index = sum(self.breaks[link] for link in links), (*out[first].name, out[last + 1].name[1])
            if fewest and self.breakable:
                self.milp.require("loop_breaks", index, breaks >= fewest)
            if most < street.ceiling - self.part.tolerance:
                spare = (street.ceiling - most) * (breaks - fewest)
                self.milp.require("loop_worth", index, self.worths[street] <= most + 1e-6 + spare)

    def limit_breaks(self) -> None:
        """The bands break no more often than they must."""
        if self.breakable:
            name = (self.part.names[self.part.signals[0]],)
            self.milp.require("fewest_breaks", name, sum(self.breaks.values()) <= self.most_breaks)


def _pair(a: int, b: int) -> Pair:
    return min(a, b), max(a, b)


def _travel_time(here: StopLine, there: StopLine) -> float:
    return (there.time - here.time) % here.cycle


def _at(stop_line: StopLine, green: int) -> tuple[str | int, ...]:
    """A green's number is named only where there are several."""
    return stop_line.name if len(stop_line.greens) == 1 else (*stop_line.name, green)
