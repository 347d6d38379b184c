"""Puts the best candidate of each group of signals together.

Every run shows the delay at each signal. A candidate that lost as a whole, by jamming one junction, may still have
done best everywhere else. What the combination is worth is only an estimate, until it has been run itself.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from sumo_busband.plan import Delays
from sumo_busband.planning.selection.criterion import Criterion, Weights
from sumo_busband.planning.selection.history import Candidate, History, Measured
from sumo_busband.signals import Signal

NAME = "best of each group"
CLEAR_GAIN = 0.05
"""The share of a group's own part of the score that another candidate must save there. Less may be chance."""
WORTH_A_RUN = 0.01
"""The gain in score on the leader that the combination must promise in all."""
PRICES = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0, 5.6, 8.0, 16.0)
"""Weights that are added for cars, or for buses, in search of a combination that keeps the limit on their delay."""
NO_DELAYS = Delays(bus=0.0, car=0.0, person=0.0)

Group = Collection[str]
"""The ids of signals that bear on each other so much that they are taken from one candidate."""


class Swap(NamedTuple):
    """Other programs for one group, and the `change` in delay on its approaches that they brought."""

    signals: tuple[Signal, ...]
    change: Delays


class GroupSwaps(NamedTuple):
    """The `own` delay on a group's approaches, and the swaps that there are for it."""

    own: Delays
    swaps: list[Swap]


Choice = list[Swap | None]
"""For each group, its swap if it takes one."""


def combination(
    history: History, start: Measured, donors: Sequence[Measured], groups: Sequence[Group], criterion: Criterion
) -> Candidate | None:
    """The `start`, with each group from the donor that did clearly better there. None if little is won.

    The start need not be eligible: the swaps may be what brings it within the limits.
    """
    seeds = start.seeds_shared_with(history.base)
    if seeds:
        delays, base = start.mean(seeds), history.base.mean(seeds)
    else:
        delays, base = start.mean(start.runs), history.base.mean(history.base.runs)
    offers = [_swaps_for(group, start, donors) for group in groups]

    def score(swaps: Choice) -> float:
        """Infinite for a choice that breaks a limit."""
        expected = _total([delays, *(swap.change for swap in swaps if swap)])
        return criterion.score(expected, base) if criterion.admits(expected, base) else math.inf

    choices = [[_best_swap(offer, weights, base) for offer in offers] for weights in _weightings(criterion.weights)]
    no_swaps: Choice = [None] * len(offers)
    best = min([*choices, no_swaps], key=score)
    for place, offer in enumerate(offers):  # a weighting may leave room under a limit
        others = ([*best[:place], swap, *best[place + 1 :]] for swap in _clear_gains(offer, criterion.weights, base))
        best = min([best, *others], key=score)

    score_to_beat = _leaders_score(history, start, criterion, criterion.score(delays, base)) - WORTH_A_RUN
    if not any(best) or score(best) > score_to_beat:
        return None
    taken = {signal.id: signal for swap in best if swap for signal in swap.signals}
    return Candidate(NAME, tuple(taken.get(signal.id, signal) for signal in start.signals))


def _leaders_score(history: History, start: Measured, criterion: Criterion, starts_score: float) -> float:
    seeds = history.leader.seeds_shared_with(history.base)
    if history.leader is start or not seeds:
        return starts_score
    return criterion.score(history.leader.mean(seeds), history.base.mean(seeds))


def _weightings(weights: Weights) -> Iterator[Weights]:
    yield weights
    for price in PRICES:
        yield weights._replace(car=weights.car + price)
        yield weights._replace(bus=weights.bus + price)


def _swaps_for(group: Group, start: Measured, donors: Sequence[Measured]) -> GroupSwaps:
    """Each donor is compared with the start on the seeds that both have run."""
    own_signals = tuple(signal for signal in start.signals if signal.id in group)
    swaps = []
    for donor in donors:
        signals = tuple(signal for signal in donor.signals if signal.id in group)
        seeds = donor.seeds_shared_with(start)
        if seeds and signals != own_signals:
            swaps.append(Swap(signals, _less(_delay_at(group, donor, seeds), _delay_at(group, start, seeds))))
    return GroupSwaps(_delay_at(group, start, list(start.runs)), swaps)


def _best_swap(offer: GroupSwaps, weights: Weights, base: Delays) -> Swap | None:
    return min(_clear_gains(offer, weights, base), key=lambda swap: weights.of(swap.change, base), default=None)


def _clear_gains(offer: GroupSwaps, weights: Weights, base: Delays) -> list[Swap]:
    nothing = weights.of(NO_DELAYS, base)
    own_part = weights.of(offer.own, base) - nothing
    return [swap for swap in offer.swaps if nothing - weights.of(swap.change, base) > CLEAR_GAIN * abs(own_part)]


def _delay_at(group: Group, measured: Measured, seeds: Sequence[int]) -> Delays:
    """On the group's approaches, as a mean over the seeds."""
    by_seed = (measured.runs[seed].by_signal for seed in seeds)
    return Delays.mean(_total([by_signal.get(name, NO_DELAYS) for name in group]) for by_signal in by_seed)


def _total(parts: Sequence[Delays]) -> Delays:
    return Delays(*(sum(column) for column in zip(*parts, strict=True)))


def _less(one: Delays, other: Delays) -> Delays:
    return Delays(one.bus - other.bus, one.car - other.car, one.person - other.person)
