"""The band models as one mixed-integer linear programme. Equation numbers are those of Chang, Kim and Cheng (2017).

M-1 and MAXBAND have uniform stretches. In M-2 the links with a stop are free, and in MULTIBAND all are.
Each method adds one family of constraints, which docs/models.md lists by name. The symbols are the report's:

    θ   a signal's offset                       b   the bandwidth at a stop line
    s   the start of green in its program       w   the time from the start of green to the band's centre line
    g   the length of that green                τ   the queue clearance time
    C   the cycle                               t   the travel time to the next stop line

The variable `centre` is s + w. `offsets` has θ, and `clearance` has τ.
"""

import math
from itertools import pairwise

import numpy as np
from pyomo.contrib.fbbt.fbbt import compute_bounds_on_expr

from sumo_busband.bands.corridor.chain import is_corridor
from sumo_busband.bands.milp.clearance import Green, add_clearance_times
from sumo_busband.bands.milp.linear import Linear, Term, corners
from sumo_busband.bands.milp.loops import loops
from sumo_busband.bands.milp.offsets import Offsets, travel_time
from sumo_busband.bands.objective import BandLink, folded_mean
from sumo_busband.bands.problem import NARROWEST, SUM_ROUNDING, TICKS, Part, StopLine, StopLineName, Street, Stretch
from sumo_busband.runtime.budget import Budget

CURVE_ERROR = 0.2
"""The share of the tolerance within which each of the effective width's two terms is drawn."""
CURVE_POINTS = 400
"""The points of such a curve among which its corners are chosen."""


class PartModel:
    """The variables and constraints of one part, within a model that may hold others, for up to `most_breaks`.

    The greatest `worth` is never below the best objective, and above it by less than half the part's tolerance.
    Where no break is allowed the model has no variables for them, unless it is to stay `breakable`.
    """

    def __init__(self, milp: Linear, part: Part, most_breaks: int, breakable: bool = False) -> None:
        self.milp = milp
        self.part = part
        self.most_breaks = most_breaks
        self.breakable = breakable or most_breaks > 0
        self.offsets = Offsets(milp, part, self.breakable)
        self.clearances: dict[Green, Term] = {}
        self.centres: dict[StopLine, Term] = {}
        self.widths: dict[StopLine, Term] = {}
        self.breaks: dict[StopLine, Term] = {}
        """Whether the band breaks on the link that leaves a stop line."""
        self.worths: dict[Street, Term] = {}
        self.error = 0.0
        """The most by which the linearisation overrates the worth."""

    @property
    def worth(self) -> Term:
        return sum(self.worths.values())

    @property
    def break_count(self) -> Term:
        return sum(self.breaks.values())

    def build(self, budget: Budget) -> bool:
        """Add all variables and constraints. False if the budget is spent first."""
        self.offsets.add_offsets()
        self.offsets.add_lags()
        self.clearances = add_clearance_times(self.milp, self.part, self.offsets)
        for street in self.part.streets:
            if budget.spent():
                return False
            self.add_street(street)
            self.limit_loops(street, budget)
        self.limit_breaks()
        return True

    def add_street(self, street: Street) -> None:
        """A street's bands, and their worth (Eqs. 1, 29-31)."""
        worths = [self.add_band(stretch) for stretch in street.stretches]
        self.keep_directional_ratio(street, worths)
        self.worths[street] = street.total(worths)

    def add_band(self, stretch: Stretch) -> Term:
        """One stretch's band. Returns its width if it is uniform, and else its weighted effective widths."""
        first = stretch.stop_lines[0]
        for stop_line in stretch.stop_lines:
            widest = stretch.ceiling if stretch.uniform else stop_line.widest
            self.widths[stop_line] = self.milp.real("bandwidth", stop_line.name, NARROWEST, max(NARROWEST, widest))
            self.centres[stop_line] = self.milp.real("centre", stop_line.name, stop_line.earliest, stop_line.latest)
            self.keep_band_in_green(stop_line)
            if self.breakable or stop_line is first:  # wherever a centre line may begin
                self.keep_centre_on_half_second(stop_line)

        worth = 0
        for link, (here, there) in zip(stretch.links, pairwise(stretch.stop_lines), strict=True):
            self.breaks[here] = self.milp.integer("broken", here.name) if self.breakable else 0
            self.progress(here, there)
            if not link.free:
                self.keep_width(here, there, unless=0 if stretch.uniform else self.breaks[here])
            if not stretch.uniform:
                worth += link.weight * self.effective_width(link, here, there)
        return self.widths[first] if stretch.uniform else worth

    def keep_directional_ratio(self, street: Street, widths: list[Term]) -> None:
        """The quieter direction keeps its share of the busier one's width, and at equal flows the same (Eq. 2)."""
        if street.ratio == 0:
            return
        busier, quieter = widths
        name = street.stretches[1].stop_lines[0].name
        if street.ratio == 1:
            self.milp.require("directional_ratio", name, quieter == busier)
        else:
            self.milp.require("directional_ratio", name, quieter >= street.ratio * busier)

    def keep_band_in_green(self, stop_line: StopLine) -> None:
        """w - b/2 ≥ τ and w + b/2 ≤ g: the band opens after the queue and closes before yellow (Eqs. 3-6, 37-40).

        Of several greens the band takes one. For the others `waived` is so large that their constraints always hold.
        """
        b = self.widths[stop_line]
        choices = self.milp.one_of("green", stop_line.name, len(stop_line.greens))
        for number, ((s, g), chosen) in enumerate(zip(stop_line.greens, choices, strict=True)):
            green = Green(stop_line, number)
            w = self.centres[stop_line] - s
            waived = 2 * stop_line.cycle * (1 - chosen)
            self.milp.require("after_queue", green.name, w - b / 2 >= self.clearances[green] - waived)
            self.milp.require("before_yellow", green.name, w + b / 2 <= g + waived)
            self.keep_within_berths(green, w, g, waived)

    def keep_within_berths(self, green: Green, w: Term, g: float, waived: Term) -> None:
        """w ≤ b_max/2, or if the band is late, w ≥ g - b_max/2 (Eqs. 14-17).

        The start or the end of green then cuts the band off at b_max, the width that the next stop holds.
        """
        b_max = green.stop_line.cap
        if b_max >= g:
            return
        late = self.milp.integer("late", green.name)
        self.milp.require("berths_early", green.name, w <= b_max / 2 + (g - b_max / 2) * late + waived)
        self.milp.require("berths_late", green.name, w >= (g - b_max / 2) * late - waived)

    def keep_centre_on_half_second(self, stop_line: StopLine) -> None:
        """The centre line is one that the evaluator tries. The report has no such rule, and no whole offsets."""
        centre = self.centres[stop_line]
        name = stop_line.name
        cycle = stop_line.cycle
        if self.part.has_whole_cycle:  # then offsets and cycles are whole numbers of ticks, and can be left out
            time = centre - stop_line.time % (1 / TICKS)
            tick = self.milp.integer("tick", name, low=TICKS * centre.lb - 1, high=TICKS * centre.ub)
        else:
            cycles = self.milp.integer("tick_cycles", name, low=-2, high=3)
            time = self.offsets.by_signal[stop_line.signal] + centre - stop_line.time % cycle - cycle * cycles
            tick = self.milp.integer("tick", name, low=0, high=math.ceil(TICKS * cycle) - 1)
        self.milp.require("half_second", name, TICKS * time == tick)

    def progress(self, here: StopLine, there: StopLine) -> None:
        """θ + s + w + t = θ' + s' + w' + C n: the centre line takes the travel time to the next signal (Eqs. 7-10).

        Where the band breaks, the centre line may `slip` by any time.
        """
        cycle = here.cycle
        lag = self.offsets.lag(here.signal, there.signal)
        mismatch = lag + self.centres[here] + travel_time(here, there) - self.centres[there]
        low, high = compute_bounds_on_expr(mismatch)
        if not self.offsets.sets_range_of_lag(here, there):
            most_slip = cycle / 2 if self.breakable else 0
            n = self.milp.integer("cycles", here.name, (low - most_slip) / cycle, (high + most_slip) / cycle)
            mismatch -= cycle * n
            low, high = -most_slip, most_slip
        if self.breakable:
            slip = self.milp.real("slip", here.name, low=min(low, -1), high=max(high, 1))
            self.milp.require("slip_ahead", here.name, slip <= slip.ub * self.breaks[here])
            self.milp.require("slip_behind", here.name, slip >= slip.lb * self.breaks[here])
            mismatch -= slip
        self.milp.require("progression", here.name, mismatch == 0)

    def keep_width(self, here: StopLine, there: StopLine, unless: Term) -> None:
        """The width stays the same: in M-1 everywhere, and in M-2 on an unbroken link without a stop (Eqs. 32-33)."""
        a = self.widths[here]
        b = self.widths[there]
        self.milp.require("no_narrower", here.name, a - b <= a.ub * unless)
        self.milp.require("no_wider", here.name, b - a <= b.ub * unless)

    def effective_width(self, link: BandLink, here: StopLine, there: StopLine) -> Term:
        """What a link carries: no more than the band at either end, and nothing if it is broken (Eqs. 32-36)."""
        a = self.widths[here]
        b = self.widths[there]
        name = here.name
        effective = self.milp.real("effective", name, low=0, high=min(a.ub, b.ub))
        self.milp.require("effective_leaving", name, effective <= a)
        self.milp.require("effective_arriving", name, effective <= b)
        if self.breakable:
            self.milp.require("effective_unbroken", name, effective <= effective.ub * (1 - self.breaks[here]))
        if link.free and link.sd > 0:
            self.error += 2 * link.weight * self.part.tolerance * CURVE_ERROR
            self.milp.require("effective_width", name, effective <= self.kept_under_spread(name, a, b, link.sd))
        return effective

    def kept_under_spread(self, name: StopLineName, a: Term, b: Term, sd: float) -> Term:
        """sd h((a + b) / 2sd) - sd h((a - b) / 2sd): what is left of band a within band b (Eqs. 34-36).

        h is convex. So its chords overrate the first term and its tangents underrate the second, and the result is
        never too small. Only the chords need binaries.
        """
        points = np.linspace(0, (a.ub + b.ub) / 2, CURVE_POINTS)
        xs = points[corners(points, folded_mean(points, sd), error=self.part.tolerance * CURVE_ERROR)]
        ys = folded_mean(xs, sd)
        second_term = self.milp.real("spread", name, low=0, high=ys[-1])
        for number, (x, y) in enumerate(zip(xs.tolist(), ys.tolist(), strict=True)):
            slope = math.erf(x / sd / math.sqrt(2))
            self.milp.require("spread_narrowing", (*name, number), second_term >= y + slope * ((a - b) / 2 - x))
            self.milp.require("spread_widening", (*name, number), second_term >= y + slope * ((b - a) / 2 - x))
        (minus_first_term,) = self.milp.at_least("chord", name, (a + b) / 2, xs, [-ys])
        return -minus_first_term - second_term

    def limit_loops(self, street: Street, budget: Budget) -> None:
        """Cuts that change no solution and speed up the proof: see `loops`."""
        alone = self.part.street_alone(street)
        has_something_to_limit = street.uniform or self.breakable
        if not (street.is_two_way and is_corridor(alone) and has_something_to_limit):
            return
        out = street.stretches[0].stop_lines
        back = street.stretches[1].stop_lines[::-1]
        for loop in loops(alone, budget):
            link_starts = [*out[loop.first : loop.last + 1], *back[loop.first + 1 : loop.last + 2]]
            breaks = sum(self.breaks[stop_line] for stop_line in link_starts)
            index = (*out[loop.first].name, out[loop.last + 1].name.signal)
            if loop.fewest_breaks > 0 and self.breakable:
                self.milp.require("loop_breaks", index, breaks >= loop.fewest_breaks)
            if loop.most_worth < street.ceiling - self.part.tolerance:
                waived = (street.ceiling - loop.most_worth) * (breaks - loop.fewest_breaks)
                self.milp.require("loop_worth", index, self.worths[street] <= loop.most_worth + SUM_ROUNDING + waived)

    def limit_breaks(self) -> None:
        """The bands break no more often than they must."""
        if self.breakable:
            name = (self.part.names[self.part.signals[0]],)
            self.milp.require("fewest_breaks", name, self.break_count <= self.most_breaks)
