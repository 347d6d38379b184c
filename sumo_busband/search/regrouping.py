"""Changes of whole programs, which annealing cannot make: another cycle for a signal, or its existing program back."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from sumo_busband.runtime.budget import Budget
from sumo_busband.search.annealing import Annealer, Candidate
from sumo_busband.search.choices import Choices
from sumo_busband.search.problem import Problem
from sumo_busband.signals import Signal

ALIGNING_STEP = 6
"""Seconds between the offsets that are tried for signals with a new program."""
WORTHWHILE = 0.001
"""The share of one signal's cost that changing it must save."""


def regrouped(
    problem: Problem, annealer: Annealer, found: Candidate, donors: Sequence[Candidate], budget: Budget
) -> Candidate:
    """Let signals leave the common cycle: for half of it, for their own, or in a group for that of a donor."""
    choices = problem.choices
    if choices.forced or len(choices.cycles) <= 1:
        return found
    common_cycle = _most_common_cycle(found.signals)
    for index, existing in enumerate(problem.network.signals.values()):
        if budget.spent():
            return found
        for program in _other_programs(choices, found.signals[index], existing, common_cycle):
            found = _grafted_if_better(annealer, found, {index: program})
    for donor in donors:
        for group in _better_parts(annealer, found, donor):
            if budget.spent():
                return found
            found = _grafted_if_better(annealer, found, {index: donor.signals[index] for index in group})
    return found


def without_idle_changes(annealer: Annealer, found: Candidate, before: Sequence[Signal], budget: Budget) -> Candidate:
    """Put back what gains next to nothing, so that the engineer is not sent to change a signal in vain."""
    slack = WORTHWHILE * found.cost / len(found.signals)
    for index, old in enumerate(before):
        new = found.signals[index]
        if (old.durations, old.control) == (new.durations, new.control) or budget.spent():
            continue
        undone = _grafted(annealer, found, {index: old})
        if annealer.score(undone) <= annealer.score(found) + slack:
            found = undone
    return annealer.with_offsets(found, [signal.offset for signal in before], slack)


def _most_common_cycle(signals: Sequence[Signal]) -> float | None:
    """None where all run free."""
    cycles = Counter(signal.cycle for signal in signals if signal.keeps_cycle)
    return cycles.most_common(1)[0][0] if cycles else None


def _other_programs(choices: Choices, now: Signal, existing: Signal, common_cycle: float | None) -> list[Signal]:
    """The signal as it exists, on the common cycle and on half of it, where that differs from how it runs `now`."""
    programs: list[Signal | None] = [existing]
    if common_cycle is not None:
        programs.append(choices.on_cycle(now, common_cycle))
        programs.append(choices.on_half_cycle(now, common_cycle))
    return [other for other in programs if other and (other.cycle, other.control) != (now.cycle, now.control)]


def _better_parts(annealer: Annealer, found: Candidate, donor: Candidate) -> list[list[int]]:
    """Groups of neighbours whose timings cost less in `donor`, each grown as far as the gain still rises."""
    gains = annealer.model.signal_costs(found.state) - annealer.model.signal_costs(donor.state)
    groups: list[list[int]] = []
    taken: set[int] = set()
    for index in np.argsort(-gains, kind="stable").tolist():
        has_other_cycle = donor.signals[index].cycle != found.signals[index].cycle
        if gains[index] > 0 and index not in taken and has_other_cycle:
            near = list(annealer.neighbourhood(index))
            size = int(np.argmax(np.cumsum(gains[near]))) + 1
            groups.append(near[:size])
            taken.update(near[:size])
    return groups


def _grafted(annealer: Annealer, found: Candidate, programs: Mapping[int, Signal]) -> Candidate:
    """`found`, with these programs for the signals at their places."""
    signals = [programs.get(index, now) for index, now in enumerate(found.signals)]
    return annealer.candidate(signals, like=found)


def _grafted_if_better(annealer: Annealer, found: Candidate, programs: Mapping[int, Signal]) -> Candidate:
    """The new programs are compared at the offsets that suit them best."""
    aligned = annealer.align(_grafted(annealer, found, programs), list(programs), step=ALIGNING_STEP)
    return min(found, aligned, key=annealer.score)
