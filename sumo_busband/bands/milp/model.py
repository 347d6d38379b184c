"""The band models as one mixed-integer linear programme. Equation numbers are those of Chang, Kim and Cheng (2017).

M-1 and MAXBAND have uniform stretches. In M-2 the links with a stop are free, and in MULTIBAND all are.
"""

import math
from itertools import pairwise

import numpy as np
from pyomo.core import Objective, maximize
from scipy.cluster.hierarchy import DisjointSet

from sumo_busband.bands.milp.highs import maximise
from sumo_busband.bands.milp.linear import Linear, Term, corners
from sumo_busband.bands.objective import BandLink, folded_mean
from sumo_busband.bands.problem import NARROWEST, TICKS, Best, Part, StopLine, Street, Stretch
from sumo_busband.bands.scoring import score
from sumo_busband.runtime.budget import Budget


class BandMilp(Linear):
    """The MILP of one part, for plans with at most `most_breaks`.

    Its optimum is never below the best score, and above it by less than half the part's tolerance.
    """

    def __init__(self, part: Part, most_breaks: int) -> None:
        super().__init__()
        self.part, self.most_breaks = part, most_breaks
        self.whole = part.cycle == part.seconds
        self.offsets: dict[int, Term] = {}
        self.lags: dict[tuple[int, int], Term] = {}
        self.breaks: list[Term] = []
        self._queues: dict[tuple[int, int, bytes], Term] = {}

    def build(self, budget: Budget) -> bool:
        """Add all variables and constraints. False if the budget is spent first."""
        self.link_offsets()
        values = []
        for street in self.part.streets:
            if budget.spent():
                return False
            worths = [self.carry_band(stretch) for stretch in street.stretches]
            self.keep_directional_ratio(street, worths)
            values.append(street.total(worths))
        if self.most_breaks:
            self.require(sum(self.breaks) <= self.most_breaks)
        self.pyomo.objective = Objective(expr=sum(values) - self.part.penalty * sum(self.breaks), sense=maximize)
        return True

    def link_offsets(self) -> None:
        """One lag, a difference of offsets, for each two neighbours.

        On a whole-second cycle a lag lies within one cycle and the offsets add up along a spanning tree, so that
        only a link that closes a loop, and a locked signal, need a count of cycles.
        """
        part, last = self.part, self.part.seconds - 1
        pairs = {(stop_line.feeder, stop_line.signal) for stretch in part.stretches for stop_line in stretch.stop_lines}
        pairs |= {(a.signal, b.signal) for stretch in part.stretches for a, b in pairwise(stretch.stop_lines)}
        waiting = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})
        reach = part.seconds * (len(part.signals) + 1)
        for signal in part.signals:
            self.offsets[signal] = self.integer(-reach, reach) if self.whole else self.integer(0, last)
            if signal in part.locked or (part.floating and signal == part.signals[0]):
                cycles = (
                    self.integer(-reach / part.cycle, reach / part.cycle) if self.whole and not part.floating else 0
                )
                self.require(self.offsets[signal] == int(part.existing[signal]) + part.cycle * cycles)
        tree = DisjointSet(part.signals)
        for a, b in waiting:
            self.lags[a, b] = self.integer(0 if self.whole else -last, last)
            cycles = self.integer(-len(tree), len(tree)) if self.whole and not tree.merge(a, b) else 0
            self.require(self.lags[a, b] == self.offsets[a] - self.offsets[b] + part.cycle * cycles)

    def lag(self, a: int, b: int) -> Term:
        """The offset of signal `a` less that of `b`, up to whole cycles."""
        return 0 if a == b else self.lags[a, b] if a < b else -self.lags[b, a]

    def carry_band(self, stretch: Stretch) -> Term:
        """One stretch's band. Returns its width if uniform (Eq. 1), else its weighted effective widths (Eq. 29)."""
        stop_lines = stretch.stop_lines
        breaks = [self.integer(0, 1) if self.most_breaks else 0 for _ in stretch.links]
        self.breaks += breaks
        if stretch.uniform:
            widths = [self.real(NARROWEST, max(NARROWEST, min(stop_line.widest for stop_line in stop_lines)))] * len(
                stop_lines
            )
        else:
            widths = [self.real(NARROWEST, max(NARROWEST, stop_line.widest)) for stop_line in stop_lines]
        centres = [
            self.keep_band_in_green(stop_line, width) for stop_line, width in zip(stop_lines, widths, strict=True)
        ]
        if self.whole:
            self.require(TICKS * centres[0] == self.integer(0, TICKS * centres[0].ub))
        for index, broken in enumerate(breaks):
            self.progress(stop_lines[index], stop_lines[index + 1], centres[index], centres[index + 1], broken)
        if stretch.uniform:
            return widths[0]
        links = zip(stretch.links, pairwise(widths), breaks, strict=True)
        return sum(link.weight * self.effective_width(link, a, b, broken) for link, (a, b), broken in links)

    def keep_band_in_green(self, stop_line: StopLine, width: Term) -> Term:
        """The band opens after the queue has cleared and closes before yellow, in one green (Eqs. 3-6, 37-40).

        Returns the time of its centre in the signal's program.
        """
        centre = self.real(stop_line.greens[0].start, sum(stop_line.greens[-1]))
        for index, chosen in enumerate(self.one_of(len(stop_line.greens))):
            start, length = stop_line.greens[index]
            w, other = centre - start, 2 * stop_line.cycle * (1 - chosen)
            self.require(
                w - width / 2 >= self.queue_clearance(stop_line, index) - other, w + width / 2 <= length + other
            )
            self.keep_within_berths(w, length, stop_line.cap, other)
        return centre

    def keep_within_berths(self, w: Term, green: float, cap: float, other: Term) -> None:
        """The start or the end of green cuts the band off at the width that the next stop holds (Eqs. 14-17)."""
        if cap < green:
            late = self.integer(0, 1)
            self.require(w <= cap / 2 + (green - cap / 2) * late + other, w >= (green - cap / 2) * late - other)

    def queue_clearance(self, stop_line: StopLine, green: int) -> Term:
        """The clearance time as a function of the lag to the feeding signal (in place of Eqs. 18-28)."""
        table = stop_line.clearance[green]
        if stop_line.feeder == stop_line.signal or np.ptp(table) < 1e-9:
            return float(table[0])
        key = stop_line.feeder, stop_line.signal, table.tobytes()
        if key not in self._queues:
            lag = self.lags[min(key[:2]), max(key[:2])]
            lags = np.arange(int(lag.lb), int(lag.ub) + 1)
            times = table[lags if stop_line.feeder < stop_line.signal else -lags]
            self._queues[key] = self.at_least(lag, *corners(lags.astype(float), times, 1e-7))
        return self._queues[key]

    def progress(self, here: StopLine, there: StopLine, leaving: Term, arriving: Term, broken: Term) -> None:
        """The centre line takes the travel time from one signal to the next, unless the band breaks (Eqs. 7-10)."""
        cycle, time = here.cycle, (there.time - here.time) % here.cycle
        slip = 0
        if self.most_breaks:
            slip = self.integer(-cycle, cycle) / TICKS if self.whole else self.real(-cycle / 2, cycle / 2)
            self.require(slip <= cycle / 2 * broken, slip >= -cycle / 2 * broken)
        spare = (1.5 if self.most_breaks else 1) * cycle
        low, high = leaving.lb + time - arriving.ub - spare, leaving.ub + time - arriving.lb + spare
        cycles = self.integer(low / cycle, high / cycle)
        self.require(self.lag(here.signal, there.signal) + leaving + time == arriving + cycle * cycles + slip)

    def keep_directional_ratio(self, street: Street, widths: list[Term]) -> None:
        """The quieter direction keeps its share of the busier one's width, and at equal flows the same (Eq. 2)."""
        if street.ratio == 1:
            self.require(widths[1] == widths[0])
        elif street.ratio:
            self.require(widths[1] >= street.ratio * widths[0])

    def effective_width(self, link: BandLink, arriving: Term, departing: Term, broken: Term) -> Term:
        """The width changes only across a stop, and a broken link carries nothing (Eqs. 32-33)."""
        effective = self.real(0, min(arriving.ub, departing.ub))
        self.require(effective <= arriving, effective <= departing, effective <= effective.ub * (1 - broken))
        if not link.free:
            self.require(arriving - departing <= arriving.ub * broken, departing - arriving <= departing.ub * broken)
        elif link.sd > 0:
            self.require(effective <= self.kept_under_spread(arriving, departing, link.sd))
        return effective

    def kept_under_spread(self, a: Term, b: Term, sd: float) -> Term:
        """sd * [h((a + b) / 2sd) - h((a - b) / 2sd)] (Eqs. 34-36), from above: h by its chords, then its tangents."""
        error = self.part.tolerance / 5
        halves = np.linspace(0, (a.ub + b.ub) / 2, 400)
        xs, ys = corners(halves, folded_mean(halves, sd), error)
        spread = self.real(0, ys[-1])
        for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
            slope = math.erf(x / sd / math.sqrt(2))
            self.require(spread >= y + slope * ((a - b) / 2 - x), spread >= y + slope * ((b - a) / 2 - x))
        return -self.at_least((a + b) / 2, xs, -ys) - spread

    def start_from(self, plan: Best) -> None:
        """Give the lags of a known plan; HiGHS fills in the rest."""
        for (a, b), lag in self.lags.items():
            difference = int(plan.offsets[a] - plan.offsets[b])
            lag.set_value(difference % self.part.seconds if self.whole else difference)

    def solve(self, nodes: int | None, budget: Budget) -> Best:
        """The best plan within `nodes` of branch and bound, as the evaluator scores it; else the existing one."""
        outcome = maximise(self.pyomo, self.part.tolerance / 2, nodes, budget)
        offsets = self.part.existing.copy()
        for signal, offset in self.offsets.items() if outcome.found else ():
            offsets[signal] = round(offset.value) % self.part.seconds
        return Best(offsets, score(self.part, offsets), outcome.bound)


def solve_milp(part: Part, start: Best, nodes: int | None, budget: Budget) -> Best:
    """Improve on `start`, or prove it optimal."""
    milp = BandMilp(part, part.breaks_in(start.score))
    if not milp.build(budget):
        return start
    milp.start_from(start)
    return start.merged(milp.solve(nodes, budget))
