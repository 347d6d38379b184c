"""Dynamic programming along one corridor: optimal bands with their proof, far sooner than the MILP.

A sweep backwards bounds what each state can still gain, and finds the fewest breaks. Sweeps forwards then carry
partial plans from signal to signal. Each allows less slack than the last, and so keeps more plans and proves more.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.corridor import kernels
from sumo_busband.bands.corridor.chain import LinkTables, offsets_from, rules_of, tables_of
from sumo_busband.bands.problem import Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError, side_by_side

THREADS = 2
LONG = 24
"""Signals. On a longer corridor a rough sweep comes before the proof, for the sake of a time limit."""
ROUGH_SLACK = 1.0
RELATIVE_GAP = 0.007
"""Narrow bands are proven to this share of the objective, where that is less than the tolerance."""
CROWDS = 100_000, 400_000, 1_600_000
"""Plans at one signal beyond which a sweep allows more slack. All but the first are tried only under a time limit."""


def solve_corridor(part: Part, start: Best, prove: bool, budget: Budget) -> Best:
    """Improve on `start` by a sweep that keeps one plan in each state; to `prove`, go on to the optimum."""
    sweeps = [(math.inf, CROWDS[0])]
    if prove:
        sweeps += [(ROUGH_SLACK, CROWDS[0])] * (len(part.signals) > LONG)
        sweeps += [(0.0, crowd) for crowd in (CROWDS if budget.remaining < math.inf else CROWDS[:1])]
    best = start
    with suppress(OutOfTimeError):
        programme = _Programme(part, budget)
        best = best.merged(replace(best, bound=programme.bound))
        for slack, crowd in sweeps:
            if not part.proves(best):
                best = best.merged(programme.sweep(best, slack, crowd))
    return best


def bounds_to_go(part: Part, links: range, budget: Budget) -> list[Floats]:
    """For each signal along these links, and by state, a bound on the score still to come before their end."""
    rules = rules_of(part)
    bounds: list[Floats] = []
    for index in reversed(links):
        out, back = tables_of(part, index)
        if not bounds:
            last = part.penalty - 0.5 if rules.uniform else 0.0
            bounds.append(np.full((out.there.shape[1], back.there.shape[1]), last))
        tables = np.full((THREADS, out.here.shape[1], back.here.shape[1]), -np.inf)
        shares = (np.arange(thread, part.seconds, THREADS) for thread in range(THREADS))
        job = partial(kernels.look_back, rules, out, back, bounds[-1])
        scratch = np.empty((THREADS, 2, max(bounds[-1].shape)))
        side_by_side((partial(job, *own) for own in zip(shares, scratch, tables, strict=True)), budget)
        bounds.append(tables.max(axis=0))
    return bounds[::-1]


class _Programme:
    def __init__(self, part: Part, budget: Budget) -> None:
        self._part, self._budget = part, budget
        self._rules = rules_of(part)
        self._links = len(part.signals) - 1
        self._bounds_to_go = bounds_to_go(part, range(self._links), budget)
        self.bound = float(self._bounds_to_go[0].max())
        self._breaks = part.breaks_in(self.bound)

    def sweep(self, best: Best, slack: float, crowd: int) -> Best:
        """A plan within `slack`, or the proof's gap, of the optimum, unless more than `crowd` plans gather at a signal.

        Infinite slack keeps one plan in each state, and proves nothing.
        """
        objective = best.score + self._part.breaks_in(best.score) * self._part.penalty
        gap = min(0.9 * self._part.tolerance, RELATIVE_GAP * objective)
        slack = max(slack, gap)
        floor = max(best.score + gap, -self._breaks * self._part.penalty - 1e-7)
        plans, spans = self._opening(tables_of(self._part, 0), floor)
        history, allowed, haste = [], 0.0, 1
        for index in range(self._links):
            if not len(plans):
                break
            haste = 4 * haste if len(plans) > crowd else max(1, haste // 2)
            link, step_up = tables_of(self._part, index), slack * haste / self._links
            plans, spans = self._with_breaks(link, plans, spans, allowed + step_up / 2)
            allowed += step_up
            history.append(plans[:, [kernels.PARENT, kernels.STEP]].astype(np.int32))
            plans, spans = self._advanced(link, plans, spans, self._bounds_to_go[index + 1], floor, allowed)
        if not len(plans):
            return replace(best, bound=floor if slack < math.inf else math.inf)
        row, step = plans[plans[:, kernels.MERIT].argmax(), [kernels.PARENT, kernels.STEP]].astype(int)
        steps = []
        for layer in reversed(history):
            steps.append(step)
            row, step = layer[row]
        offsets = offsets_from(self._part, steps[::-1])
        bound = (plans[:, kernels.MERIT] + plans[:, kernels.SLACK]).max() if slack < math.inf else math.inf
        return Best(offsets, score(self._part, offsets), max(floor, float(bound)))

    def _opening(self, link: Sequence[LinkTables], floor: float) -> tuple[Floats, Ints]:
        """One plan for each hopeful state of the first signal, and the rows that each state spans."""
        hopeful = self._bounds_to_go[0] > floor
        plans = np.zeros((hopeful.sum(), kernels.COLUMNS))
        for side, tables, places in zip((kernels.OUT, kernels.BACK), link, np.nonzero(hopeful), strict=True):
            plans[:, side + 2] = tables.here.max(axis=0)[places]
        plans[:, kernels.MERIT] = self._part.penalty - 0.5 if self._rules.uniform else 0.0
        return plans, _spans(hopeful.astype(np.intp))

    def _with_breaks(
        self, link: Sequence[LinkTables], plans: Floats, spans: Ints, allowed: float
    ) -> tuple[Floats, Ints]:
        """The plans, and after them as one more outbound place those whose outbound band breaks here."""
        broken, counts = _scratch(spans.shape[1]), np.zeros(spans.shape[1], np.intp)
        if self._breaks:
            layer = _layer(plans, spans)
            side_by_side(
                [partial(kernels.break_out, self._rules, link[1].near, layer, allowed, broken, counts)], self._budget
            )
        return np.vstack([plans, broken[: counts.sum()]]), _spans(np.vstack([spans[..., 1] - spans[..., 0], counts]))

    def _advanced(
        self, link: Sequence[LinkTables], plans: Floats, spans: Ints, to_go: Floats, floor: float, allowed: float
    ) -> tuple[Floats, Ints]:
        layer, counts = _layer(plans, spans), np.zeros(to_go.shape, np.intp)
        places, reached = iter(range(len(to_go))), [plans[:0]] * len(to_go)

        def work() -> None:
            new = _scratch(to_go.shape[1] + 1)
            for p in places:
                if self._budget.remaining == 0:
                    return
                aim = kernels.Aim(p, to_go[p], to_go[p].max(), floor, allowed)
                first, end = kernels.advance(self._rules, link[0], link[1], layer, aim, new, counts[p])
                reached[p] = new[first:end].copy()

        side_by_side([work] * THREADS, self._budget)
        return np.vstack(reached), _spans(counts)


def _layer(plans: Floats, spans: Ints) -> kernels.Layer:
    tops = np.full(spans.shape[:2], -np.inf)
    filled = spans[..., 1] > spans[..., 0]
    tops[filled] = np.maximum.reduceat(plans[:, kernels.MERIT] + plans[:, kernels.SLACK], spans[filled, 0])
    return kernels.Layer(plans, spans, tops)


def _scratch(states: int) -> Floats:
    return np.empty((states * kernels.MOST_RIVALS + 2, kernels.COLUMNS))


def _spans(counts: Ints) -> Ints:
    """[u, v] -> the first row of each state's plans and the one after its last, for plans in the states' order."""
    ends = np.cumsum(counts).reshape(counts.shape)
    return np.stack([ends - counts, ends], axis=-1)
