"""The choice of cycle: a short search on each, then a deep one on the most promising."""

from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.runtime.budget import Budget
from sumo_busband.search.annealing import Annealer, Candidate
from sumo_busband.search.problem import Problem, search_each
from sumo_busband.search.regrouping import regrouped, without_idle_changes
from sumo_busband.search.schedules import DEEPEN, POLISH, SCREEN


class Rounds(NamedTuple):
    """How the search is shared between screening and the finalists."""

    finalists: int = 4
    """So many cycles are searched in depth."""
    few_signals: int = 15
    """On more signals than this, half as many are, unless splits are free."""
    screening_time: float = 0.45
    """The share of the time left that screening may take."""
    deepening_time: float = 0.95
    """The share of the time left after it that the finalists may take."""
    effort_after_screening: float = 0.6
    """The share of the whole search's work that the finalists get."""
    effort_on_one_cycle: float = 0.95
    """The same, where there are no cycles to screen."""


ROUNDS = Rounds()


class Shortlist(NamedTuple):
    """Both lists have the best first."""

    screened: list[Candidate]
    """The result of the short search from each start and on each cycle."""
    deepened: list[Candidate]
    """The same, with the finalists among them searched in depth."""


def shortlist(problem: Problem, budget: Budget, seed: int = 0) -> Shortlist:
    """Good timings on every cycle, and better ones on the most promising."""
    annealer = problem.annealer
    if len(problem.choices.cycles) > 1:
        screened = screen(problem, budget.share(ROUNDS.screening_time), seed)
        effort = ROUNDS.effort_after_screening
    else:
        screened = sorted(problem.starts, key=annealer.score)
        effort = ROUNDS.effort_on_one_cycle
    deepening = budget.share(ROUNDS.deepening_time)
    count = min(finalist_count(problem), len(screened))

    def deepen(place: int) -> Candidate:
        own_seed = seed * ROUNDS.finalists + place
        start = screened[place]
        return improved(problem, annealer, start, deepening, effort=effort / count, seed=own_seed, donors=screened)

    deepened = search_each(deepen, count, deepening)
    return Shortlist(screened, sorted([*deepened, *screened[len(deepened) :]], key=annealer.score))


def finalist_count(problem: Problem) -> int:
    return ROUNDS.finalists if _is_thorough(problem) else ROUNDS.finalists // 2


def screen(problem: Problem, budget: Budget, seed: int = 0) -> list[Candidate]:
    """A short search from each start, and from the band solution on each cycle. The best come first."""
    annealer = problem.annealer
    starts = problem.starts
    cycles = problem.choices.cycles
    count = len(starts) + len(cycles)

    def search(number: int) -> Candidate:
        if number < len(starts):
            start = starts[number]
        else:
            cycle = cycles[number - len(starts)]
            start = annealer.candidate([problem.choices.joined(signal, cycle) for signal in starts.banded.signals])
        return problem.scheduler.run(SCREEN.split_among(count), annealer, start, budget, seed=seed, branch=number)

    return sorted(search_each(search, count, budget) or starts, key=annealer.score)


def improved(
    problem: Problem,
    annealer: Annealer,
    start: Candidate,
    budget: Budget,
    *,
    effort: float,
    seed: int = 0,
    donors: Sequence[Candidate] = (),
) -> Candidate:
    """A search in depth, with this share of the whole search's work. It may take groups of programs from `donors`."""
    found = start
    if _is_thorough(problem):
        found = regrouped(problem, annealer, found, donors, budget)
    found = problem.scheduler.run(DEEPEN.within(effort), annealer, found, budget, seed=seed)
    found = regrouped(problem, annealer, found, donors, budget)
    found = problem.scheduler.run(POLISH.within(effort), annealer, found, budget, seed=seed)
    return without_idle_changes(annealer, found, problem.starts.existing.signals, budget)


def _is_thorough(problem: Problem) -> bool:
    return len(problem.network.signals) <= ROUNDS.few_signals or problem.choices.retimes
