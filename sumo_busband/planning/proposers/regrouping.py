"""Proposers that go on where a shortlist's winner is not good enough: with other plans, and with parts of plans."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sumo_busband.planning.selection.combination import NAME, Group, combination
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import Candidate, History

MOST_COMBINATIONS = 3
"""So many rounds of them."""
CAP_MARGIN = 0.005
"""Each round aims this share further below the cap for cars, since the one before may just have missed it."""


class Regrouping:
    """Proposes the `first` candidates, and then the best of each group of signals, from all the runs so far.

    Each combination starts from the one before, so that what its runs have shown corrects the estimate.
    `groupings` are ways to group the signals, and the first that promises a gain is taken.
    """

    def __init__(self, first: Sequence[Candidate], groupings: Sequence[Sequence[Group]], criterion: Criterion) -> None:
        self._first = first
        self._groupings = groupings
        self._criterion = criterion
        self._combinations = 0

    def ask(self, history: History) -> Sequence[Candidate]:
        if history.rounds == 0:
            return self._first
        return self.combined(history)

    def combined(self, history: History) -> list[Candidate]:
        """The next combination, if there is one that is new and promises a gain."""
        criterion = self._criterion
        donors = [each for each in history if each.runs and not each.failed and criterion.allows(each.signals)]
        if self._combinations == MOST_COMBINATIONS or not donors:
            return []
        if criterion.car_cap is not None:
            criterion = replace(criterion, car_cap=criterion.car_cap - self._combinations * CAP_MARGIN)
        earlier = [each for each in donors if each.candidate.name.startswith(NAME)]
        start = earlier[-1] if earlier else history.leader
        known = {each.signals for each in history}
        for groups in self._groupings:
            found = combination(history, start, donors, groups, criterion)
            if found and found.signals not in known and criterion.allows(found.signals):
                self._combinations += 1
                return [found]
        return []


class Fallbacks:
    """Proposes the `plan` alone. Unless it lowers the score by `clear_gain`, the `others` follow, and combinations.

    The others are made only then, since that takes a search.
    """

    def __init__(
        self,
        plan: Candidate,
        others: Callable[[], Sequence[Candidate]],
        regrouping: Regrouping,
        criterion: Criterion,
        clear_gain: float,
    ) -> None:
        self._plan = plan
        self._others = others
        self._regrouping = regrouping
        self._criterion = criterion
        self._clear_gain = clear_gain

    def ask(self, history: History) -> Sequence[Candidate]:
        if history.rounds == 0:
            return [self._plan]
        if self._leader_gains_clearly(history):
            return []
        if history.rounds == 1:
            return [*self._regrouping.combined(history), *self._others()]
        return self._regrouping.combined(history)

    def _leader_gains_clearly(self, history: History) -> bool:
        seeds = history.leader.seeds_shared_with(history.base)
        if not seeds:
            return False
        delays = history.leader.mean(seeds)
        base = history.base.mean(seeds)
        gain = self._criterion.score(base, base) - self._criterion.score(delays, base)
        return self._criterion.admits(delays, base) and gain > self._clear_gain
