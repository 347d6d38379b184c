"""The stages of annealing, and how much of a search's work each one gets."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sumo_busband.runtime.budget import Budget
from sumo_busband.search.annealing import Annealer, Candidate, Effort, search_work


@dataclass(frozen=True)
class Schedule:
    """One stage of annealing. It ends when it has used up either its `moves` or its `effort`."""

    moves: int
    """The most moves for each signal."""
    effort: float
    """The most work, as a share of the whole search's."""
    heat: float
    """The share of a signal's cost that a move may add at the start."""
    stream: int
    """Part of the random seed, so that no two stages draw the same moves."""

    def split_among(self, searches: int) -> "Schedule":
        """The stage for each of so many searches that share its effort."""
        return replace(self, effort=self.effort / searches)

    def within(self, share: float) -> "Schedule":
        """The stage as part of a step that has this share of the whole search's work."""
        return replace(self, effort=self.effort * share)


HOT = 0.03
"""The heat at which a search leaves its start behind."""
WARM = HOT / 5
COOL = HOT / 10
"""The heat at which it only refines its start."""

SCREEN = Schedule(moves=250, effort=0.35, heat=HOT, stream=0)
"""A short search on each cycle. All of them share the effort."""
DEEPEN = Schedule(moves=700, effort=0.75, heat=HOT, stream=1)
POLISH = Schedule(moves=250, effort=0.25, heat=COOL, stream=2)
"""These two follow each other for a finalist, and their efforts are shares of what that finalist gets."""
POLISH_FREED = Schedule(moves=250, effort=0.04, heat=COOL, stream=4)
"""For the other signals, once the actuated ones run free again."""
POLISH_TO_CAP = Schedule(moves=125, effort=0.015, heat=COOL, stream=5)
"""For timings that their own layout puts above the cap on bus delay."""
SETTLE_JOINED = Schedule(moves=250, effort=0.05, heat=HOT, stream=6)
POLISH_JOINED = Schedule(moves=250, effort=0.04, heat=COOL, stream=7)
"""These two are for timings whose signals were just put on one cycle."""
POLISH_WARILY = Schedule(moves=250, effort=0.06, heat=WARM, stream=8)
"""In a model whose queues block far more."""
DEEPEN_AGAIN = Schedule(moves=700, effort=0.06, heat=HOT, stream=9)
POLISH_AGAIN = Schedule(moves=250, effort=0.02, heat=COOL, stream=10)
"""These two are for each further search under a cap that proved costly."""


class Scaling(NamedTuple):
    """How the stages change with the problem."""

    retiming_moves: int = 2
    """The factor on each stage's moves where splits are free."""
    retiming_work: int = 8
    """The factor on the whole search's work where splits are free."""
    full_heat_signals: int = 10
    """A network of more signals is kept cooler."""
    cooling_exponent: float = 0.3
    """Its heat falls with this power of their number."""


SCALING = Scaling()


class Scheduler:
    """Runs the stages of one search of so many `signals`, and tells `tell` the share of it that is done.

    `effort` is 1 for a full search.
    """

    def __init__(self, signals: int, *, effort: float, retimes: bool, tell: Callable[[float], None]) -> None:
        self._moves = effort * signals
        self._work = effort * search_work(signals)
        if retimes:
            self._moves *= SCALING.retiming_moves
            self._work *= SCALING.retiming_work
        self._cooling = min(1.0, (SCALING.full_heat_signals / max(signals, 1)) ** SCALING.cooling_exponent)
        self._tell = tell
        self._done = 0.0

    def run(
        self,
        schedule: Schedule,
        annealer: Annealer,
        start: Candidate,
        budget: Budget,
        *,
        seed: int = 0,
        branch: int | None = None,
    ) -> Candidate:
        """The best candidate that the stage meets. `branch` tells apart runs of one stage that share a `seed`."""

        def tell(done: float) -> None:
            self._done += schedule.effort * done
            self._tell(self._done)

        entropy = [seed, schedule.stream]
        if branch is not None:
            entropy.append(branch)
        effort = Effort(moves=schedule.moves * self._moves, work=schedule.effort * self._work, tell=tell)
        return annealer.anneal(start, effort, schedule.heat * self._cooling, np.random.default_rng(entropy), budget)
