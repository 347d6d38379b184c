"""Tuning the switching rules: other strategies for single signals and for groups."""

from itertools import product

import numpy as np

from sumo_busband.planning.selection.history import Candidate, History
from sumo_busband.priority.equip import Strategy
from sumo_busband.priority.strategies import Strategist

FEWEST_PROPOSALS = 3
ATTEMPTS = 30
"""Draws for one proposal. Many give programs that have been tried, and when all do, the tuning ends."""
STRATEGIES = (None, *(Strategy(*switches) for switches in product((False, True), repeat=len(Strategy._fields))))
"""None stands for no rules."""


class OtherStrategies:
    """First proposes the rules that were `chosen`, and then the leader with one signal or one group changed."""

    def __init__(self, strategist: Strategist, chosen: Candidate, without_rules: Candidate, width: int) -> None:
        self._strategist = strategist
        self._chosen = chosen
        self._without_rules = {signal.id: signal for signal in without_rules.signals}
        self._wanted = max(FEWEST_PROPOSALS, width)

    def ask(self, history: History) -> list[Candidate]:
        if history.rounds == 0:
            return [self._chosen]
        rng = np.random.default_rng(history.rounds)
        seen = {measured.signals for measured in history}
        found: list[Candidate] = []
        for _ in range(ATTEMPTS * self._wanted):
            candidate = self._varied(history, rng)
            if candidate.signals not in seen:
                seen.add(candidate.signals)
                found.append(candidate)
            if len(found) == self._wanted:
                break
        return found

    def _varied(self, history: History, rng: np.random.Generator) -> Candidate:
        groups = self._strategist.groups
        names = groups[rng.integers(len(groups))]
        if rng.random() < 0.5:
            names = [names[rng.integers(len(names))]]
        strategy = STRATEGIES[rng.integers(len(STRATEGIES))]
        signals = {signal.id: signal for signal in history.leader.signals}
        for name in names:
            signals[name] = self._without_rules[name] if strategy is None else self._strategist.signal(name, strategy)
        return Candidate(f"another strategy at {names[0]}", tuple(signals.values()))
