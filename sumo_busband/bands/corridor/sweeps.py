"""Dynamic programming along one corridor: optimal bands with their proof, far sooner than the MILP.

A sweep backwards bounds what each state can still gain, and finds the fewest breaks. Sweeps forwards then carry
partial plans from signal to signal. Each allows less slack than the last, and so keeps more plans and proves more.
`chain` explains states, and `plans` explains slack.
"""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.corridor import kernels
from sumo_busband.bands.corridor.chain import Scoring, TwoWayTables, offsets_from, scoring_of, tables_of
from sumo_busband.bands.corridor.kernels import Aim, Layer
from sumo_busband.bands.corridor.plans import (
    BACK,
    COLUMNS,
    MOST_PLANS,
    OUT,
    PARENT,
    SCORE,
    SLACK,
    SPARE_ROWS,
    STEP,
    WIDTH,
)
from sumo_busband.bands.problem import Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError, side_by_side

THREADS = 2

History = list[NDArray[np.int32]]
"""For each signal, the parent and the step of each of its plans."""


class Sweep(NamedTuple):
    """How exact one sweep forwards is. Its plan is within `slack` seconds of the optimum.

    Where more than `crowd` plans gather at a signal, it allows more slack than that, to keep time and memory in hand.
    """

    slack: float
    crowd: int = 100_000


QUICK = Sweep(slack=math.inf)
"""Keeps one plan in each state, and proves nothing."""
ROUGH = Sweep(slack=1.0)
"""Gives a long corridor a good plan early, for the sake of a time limit."""
EXACT = Sweep(slack=0.0)
"""Allows only the slack that a proof can bear."""
EXACT_WITH_MORE_PLANS = (Sweep(slack=0.0, crowd=400_000), Sweep(slack=0.0, crowd=1_600_000))
"""These may take minutes, and are tried only under a time limit."""

LONG_CORRIDOR = 24
"""Signals. On a longer corridor the rough sweep comes before the exact one."""


class Slack:
    """How much slack a sweep takes."""

    OF_TOLERANCE = 0.9
    """The share of the tolerance that a proof may use. The rest covers rounding."""
    OF_OBJECTIVE = 0.007
    """Narrow bands are proven to this share of the objective, where that is less."""
    GROWTH = 4
    """The factor by which a link's slack grows after each crowded signal."""
    DECAY = 2
    """The factor by which it falls back after each signal that is not."""
    BELOW_ZERO = 1e-7
    """Seconds by which the score to beat lies below that of bands worth nothing, so that they are kept too."""


def solve_corridor(part: Part, start: Best, prove: bool, budget: Budget) -> Best:
    """Improve on `start` by a sweep that keeps one plan in each state; to `prove`, go on to the optimum."""
    sweeps = [QUICK]
    if prove:
        if len(part.signals) > LONG_CORRIDOR:
            sweeps.append(ROUGH)
        sweeps.append(EXACT)
        if budget.remaining < math.inf:
            sweeps += EXACT_WITH_MORE_PLANS
    best = start
    with suppress(OutOfTimeError):
        programme = _Programme(part, budget)
        best = best.merged(replace(best, bound=programme.bound))
        for sweep in sweeps:
            if not part.proves(best):
                best = best.merged(programme.run(sweep, best))
    return best


def bounds_to_go(part: Part, links: range, budget: Budget) -> list[Floats]:
    """For each signal along these links, and by state, a bound on the score still to come before their end."""
    scoring = scoring_of(part)
    bounds: list[Floats] = []
    for index in reversed(links):
        out, back = tables_of(part, index)
        if not bounds:
            last_states = (out.far_width.shape[1], back.far_width.shape[1])
            bounds.append(np.full(last_states, _score_of_no_links(scoring)))
        ahead = bounds[-1]
        by_thread = np.full((THREADS, out.near_width.shape[1], back.near_width.shape[1]), -np.inf)
        jobs = []
        for thread, to_go in enumerate(by_thread):
            steps = np.arange(thread, part.seconds, THREADS)
            scratch = np.empty((kernels.SCRATCH_ROWS, max(ahead.shape)))
            jobs.append(partial(kernels.look_back, scoring, out, back, ahead, steps, scratch, to_go))
        side_by_side(jobs, budget)
        bounds.append(by_thread.max(axis=0))
    return bounds[::-1]


def _score_of_no_links(scoring: Scoring) -> float:
    """Links only narrow uniform bands, so these start above any objective, yet below the cost of a break."""
    if scoring.uniform:
        return scoring.penalty - 0.5
    return 0.0


class _Plans(NamedTuple):
    """The plans at one signal: their `rows` in the order of their states, and the `counts` of each state."""

    rows: Floats
    counts: Ints

    def layer(self) -> Layer:
        """The same, indexed for the kernels."""
        ends = np.cumsum(self.counts).reshape(self.counts.shape)
        firsts = ends - self.counts
        tops = np.full(self.counts.shape, -np.inf)
        has_plans = self.counts > 0
        tops[has_plans] = np.maximum.reduceat(self.rows[:, SCORE] + self.rows[:, SLACK], firsts[has_plans])
        return Layer(self.rows, spans=np.stack([firsts, ends], axis=-1), tops=tops)


class _Programme:
    """The sweeps of one corridor. Making it runs the sweep backwards, which gives the first `bound` on the score."""

    def __init__(self, part: Part, budget: Budget) -> None:
        self._part = part
        self._budget = budget
        self._scoring = scoring_of(part)
        self._links = len(part.signals) - 1
        self._bounds_to_go = bounds_to_go(part, range(self._links), budget)
        self.bound = float(self._bounds_to_go[0].max())
        self._fewest_breaks = part.breaks_in(self.bound)

    def run(self, sweep: Sweep, best: Best) -> Best:
        """One sweep forwards. It follows only the plans that may beat `best` by more than a proof's gap."""
        part = self._part
        gap = min(Slack.OF_TOLERANCE * part.tolerance, Slack.OF_OBJECTIVE * part.objective_in(best.score))
        floor = max(best.score + gap, -self._fewest_breaks * part.penalty - Slack.BELOW_ZERO)
        finished, history = self._carry_plans(sweep._replace(slack=max(sweep.slack, gap)), floor)

        bound = floor
        if sweep.slack == math.inf:
            bound = math.inf
        elif len(finished) > 0:
            bound = max(floor, float((finished[:, SCORE] + finished[:, SLACK]).max()))
        if len(finished) == 0:
            return replace(best, bound=bound)
        winner = finished[finished[:, SCORE].argmax()]
        offsets = offsets_from(part, _steps_of(winner, history))
        return Best(offsets, score(part, offsets), bound)

    def _carry_plans(self, sweep: Sweep, floor: float) -> tuple[Floats, History]:
        """The plans that reach the last signal, and the history that leads back from them.

        The sweep's slack is handed out link by link, half before the outbound band may break and half after.
        """
        plans = self._opening(floor)
        history = []
        allowed_slack = 0.0
        haste = 1
        for index in range(self._links):
            if len(plans.rows) == 0:
                break
            is_crowded = len(plans.rows) > sweep.crowd
            haste = Slack.GROWTH * haste if is_crowded else max(1, haste // Slack.DECAY)
            link_slack = sweep.slack * haste / self._links
            tables = tables_of(self._part, index)
            plans = self._with_breaks(tables, plans, allowed_slack + link_slack / 2)
            history.append(plans.rows[:, [PARENT, STEP]].astype(np.int32))
            allowed_slack += link_slack
            plans = self._advanced(tables, plans, self._bounds_to_go[index + 1], floor, allowed_slack)
        return plans.rows, history

    def _opening(self, floor: float) -> _Plans:
        """One plan for each state of the first signal that may beat the floor."""
        out, back = tables_of(self._part, index=0)
        hopeful = self._bounds_to_go[0] > floor
        out_places, back_places = np.nonzero(hopeful)
        rows = np.zeros((hopeful.sum(), COLUMNS))
        rows[:, OUT + WIDTH] = out.near_width.max(axis=0)[out_places]
        rows[:, BACK + WIDTH] = back.near_width.max(axis=0)[back_places]
        rows[:, SCORE] = _score_of_no_links(self._scoring)
        return _Plans(rows, counts=hopeful.astype(np.intp))

    def _with_breaks(self, tables: TwoWayTables, plans: _Plans, allowed_slack: float) -> _Plans:
        """The plans, and after them as one more outbound place those whose outbound band breaks on this link."""
        back_places = plans.counts.shape[1]
        broken = _room_for_plans(back_places)
        counts = np.zeros(back_places, np.intp)
        if self._fewest_breaks > 0:
            layer = plans.layer()
            job = partial(kernels.break_out, self._scoring, tables.back.near, layer, allowed_slack, broken, counts)
            side_by_side([job], self._budget)
        return _Plans(np.vstack([plans.rows, broken[: counts.sum()]]), np.vstack([plans.counts, counts]))

    def _advanced(
        self, tables: TwoWayTables, plans: _Plans, to_go: Floats, floor: float, allowed_slack: float
    ) -> _Plans:
        """The plans at the far end of a link. The threads take one outbound place after another from one queue."""
        out_places, back_places = to_go.shape
        layer = plans.layer()
        counts = np.zeros(to_go.shape, np.intp)
        reached = [np.empty((0, COLUMNS))] * out_places
        waiting = iter(range(out_places))

        def work() -> None:
            new = _room_for_plans(back_places + 1)  # one more state for the inbound bands that break
            for place in waiting:
                if self._budget.remaining == 0:
                    return
                aim = Aim(place, to_go[place], to_go[place].max(), floor, allowed_slack)
                first, end = kernels.advance(self._scoring, tables.out, tables.back, layer, aim, new, counts[place])
                reached[place] = new[first:end].copy()

        side_by_side([work] * THREADS, self._budget)
        return _Plans(np.vstack(reached), counts)


def _room_for_plans(states: int) -> Floats:
    return np.empty((states * MOST_PLANS + SPARE_ROWS, COLUMNS))


def _steps_of(plan: Floats, history: History) -> list[int]:
    """The steps of a finished plan from the first signal on, found by following its parents back."""
    parent = int(plan[PARENT])
    step = int(plan[STEP])
    steps = []
    for parents_and_steps in reversed(history):
        steps.append(step)
        parent, step = parents_and_steps[parent]
    return steps[::-1]
