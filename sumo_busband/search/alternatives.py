"""Other timings to set beside those that the search found: with actuated signals free, on one cycle, or wary."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from sumo_busband.flow.model import FlowModel
from sumo_busband.runtime.budget import Budget
from sumo_busband.search.annealing import Annealer, Candidate
from sumo_busband.search.choices import Choices
from sumo_busband.search.problem import Problem, search_each
from sumo_busband.search.schedules import POLISH_FREED, POLISH_JOINED, POLISH_WARILY, SETTLE_JOINED
from sumo_busband.signals import Signal
from sumo_busband.timing.common_cycle import separate_neighbours


class Joining(NamedTuple):
    """Where the search for timings on one cycle starts."""

    starts: int = 3
    """From so many timings at most."""
    joined_starts: int = 2
    """So many of them are the plan itself, put on a cycle. The others come from the screening."""


class Wariness(NamedTuple):
    """How far the flow model may be wrong about long queues."""

    saturation: float = 0.9
    """The degree of saturation from which it may rank plans wrongly."""
    blocking: float = 4.0
    """The factor by which it may miss blocking and spillback."""
    doubt: float = 2.0
    """The factor by which a lane's capacity may be less certain than it thinks."""


JOINING = Joining()
WARINESS = Wariness()


def freed(problem: Problem, annealer: Annealer, found: Candidate, budget: Budget) -> Candidate:
    """`found`, with the signals that run free today doing so again; or the existing timings, where that is worse."""
    existing = problem.existing
    signals = [old if old.runs_free else new for old, new in zip(existing.signals, found.signals, strict=True)]
    polished = problem.scheduler.run(POLISH_FREED, annealer, annealer.candidate(signals), budget)
    judged = problem.within_cap(polished, existing.bus_delay, budget)
    return judged if judged.is_no_worse_than(existing) else existing


def joined(
    problem: Problem, annealer: Annealer, found: Candidate, screened: Sequence[Candidate], budget: Budget
) -> Candidate | None:
    """The best timings with fewer neighbours on separate cycles than in `found`, if no worse than the existing ones."""

    def pairs_apart(signals: Sequence[Signal]) -> int:
        return len(separate_neighbours(problem.network.with_signals(signals)))

    apart_now = pairs_apart(found.signals)
    if apart_now == 0 or budget.spent():
        return None
    on_each_cycle = [_on_cycle(problem.choices, found.signals, cycle) for cycle in problem.choices.cycles]
    fewest = min(pairs_apart(signals) for signals in on_each_cycle)
    if fewest >= apart_now:
        return None

    own = [annealer.candidate(signals) for signals in on_each_cycle if pairs_apart(signals) == fewest]
    starts = sorted(own, key=annealer.score)[: JOINING.joined_starts]
    starts += [candidate for candidate in screened if pairs_apart(candidate.signals) == fewest]
    starts = starts[: JOINING.starts]

    def settle(number: int) -> Candidate:
        settled = problem.scheduler.run(SETTLE_JOINED, annealer, starts[number], budget, seed=number)
        return problem.scheduler.run(POLISH_JOINED, annealer, settled, budget, seed=number)

    existing = problem.existing
    best = min(search_each(settle, len(starts), budget) or starts, key=annealer.score)
    best = problem.within_cap(best, existing.bus_delay, budget)
    return best if best.is_no_worse_than(existing) else None


def wary(problem: Problem, found: Candidate, budget: Budget) -> Candidate:
    """`found`, timed for queues that block far more than the model thinks; or itself, where no lane is nearly full.

    Capacity is worth more than the model thinks where a queue never clears. So its signal takes the longest cycle.
    """
    saturations = problem.judged(found).state.lanes["saturation"]
    if saturations.max(initial=0.0) <= WARINESS.saturation or budget.spent():
        return found
    model = _wary_model(problem.model_of(found.signals)).with_saturation_limits(problem.saturation_limits)
    busiest_lane = model.layout.lanes[int(saturations.argmax())]
    index = model.layout.signals[busiest_lane[0].movement.signal]
    signals = list(found.signals)
    if saturations.max() > 1 and signals[index].keeps_cycle:
        signals[index] = _on_longest_cycle(problem.choices, signals[index])
    annealer = Annealer(model, problem.choices.limits, bus_cap=math.inf)
    return problem.judged(problem.scheduler.run(POLISH_WARILY, annealer, annealer.candidate(signals), budget))


def _on_cycle(choices: Choices, signals: Sequence[Signal], cycle: float) -> list[Signal]:
    """Those that run free go on doing so."""
    return [signal if signal.runs_free else choices.joined(signal, cycle) for signal in signals]


def _on_longest_cycle(choices: Choices, signal: Signal) -> Signal:
    for cycle in reversed(choices.cycles):
        if cycle > signal.cycle:
            longer = choices.on_cycle(signal, cycle)
            if longer is not None:
                return longer
    return signal


def _wary_model(model: FlowModel) -> FlowModel:
    usual = model.layout.behaviour
    behaviour = usual._replace(
        blocking=WARINESS.blocking * usual.blocking,
        spillback=WARINESS.blocking * usual.spillback,
        doubt=WARINESS.doubt * usual.doubt,
    )
    return FlowModel(model.network, behaviour)
