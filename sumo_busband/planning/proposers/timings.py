"""Refining the timings: those that are worth a run next, given what the runs so far have shown."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.planning.proposers.surrogate import Observation, Surrogate
from sumo_busband.planning.proposers.variations import Variations
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import Candidate, History, Signals
from sumo_busband.runtime.budget import Budget
from sumo_busband.search.auto import in_force
from sumo_busband.search.design import Designer, with_emphasis
from sumo_busband.signals import Control, Signal


@dataclass(frozen=True)
class Proposing:
    fewest: int = 4
    """Candidates in one round."""
    wide_rounds: tuple[int, ...] = (2, 7, 15, 31)
    """Rounds in which half of the candidates come from a new search of all cycles. The others only vary the leader."""
    thinking_share: float = 0.25
    """Of the time that is left, the most that one round's proposals take."""
    steps: int = 250
    """The changes that are tried on the model for one candidate."""
    explored: float = 0.3
    """The share of the signals that every second candidate changes whatever the model says."""
    blind_draws: int = 3
    """Such a change is the best of so many."""
    attempts: int = 5
    """When so many tries in a row give only timings that have run already, the search ends."""
    remembered: int = 120
    """The latest runs, which correct each approach's delay."""
    fewest_cars: int = 5
    """The mean delay of fewer at one movement says too little."""


PROPOSING = Proposing()

Cost = Callable[[Sequence[Signal]], float]


class BetterTimings:
    """First proposes the `shortlist`, and then timings near the leader's. A round has at least `width` of them."""

    def __init__(
        self,
        network: Network,
        options: Options,
        criterion: Criterion,
        shortlist: Sequence[Candidate],
        width: int,
        budget: Budget,
    ) -> None:
        self._network = network
        self._options = options
        self._criterion = criterion
        self._shortlist = shortlist
        self._wanted = max(PROPOSING.fewest, width)
        self._budget = budget
        model = FlowModel(network)
        self._designer = Designer(model, network, options)
        self._variations = Variations(model, options, self._designer.neighbourhood)

    def ask(self, history: History) -> Sequence[Candidate]:
        if history.rounds == 0:
            return self._shortlist
        if not self._variations.unlocked:
            return ()
        thinking = self._budget.share(PROPOSING.thinking_share)
        known = {measured.signals for measured in history}
        for attempt in range(PROPOSING.attempts):
            proposals = (self._candidate(history, signals) for signals in self._timings(history, attempt, thinking))
            if new := [candidate for candidate in proposals if candidate.signals not in known]:
                return new
        return ()

    def _candidate(self, history: History, signals: Signals) -> Candidate:
        programs = in_force(self._network, signals, self._options).signals
        return Candidate(f"refined in round {history.rounds}", tuple(programs.values()))

    def _as_searched(self, programs: Signals) -> Signals:
        """The programs' timings alone, without what a controller needs to run them."""

        def timings(signal: Signal) -> Signal:
            before = self._network.signals[signal.id]
            if signal.runs_free or before.locked:
                return before
            control: Control = "fixed" if before.is_fixed_time else "coordinated"
            return replace(before.with_durations(signal.durations), offset=signal.offset, control=control)

        return tuple(map(timings, programs))

    def _timings(self, history: History, attempt: int, budget: Budget) -> Iterator[Signals]:
        leader = self._as_searched(history.leader.signals)
        emphasis = self._bus_emphasis(history)
        anew: list[Signals] = []
        if history.rounds in PROPOSING.wide_rounds and attempt == 0:
            anew = self._on_other_cycles(leader, emphasis, history.rounds, budget)[: self._wanted // 2]
        yield from anew

        model = self._designer.model_of(leader)
        latest = self._observations(history)[-PROPOSING.remembered :]
        cost = Surrogate(model, latest, emphasis).cost
        allowed = (measured for measured in history if measured.runs and self._criterion.allows(measured.signals))
        donors = [self._as_searched(measured.signals) for measured in allowed] or [leader]
        for number in range(self._wanted - len(anew)):
            rng = np.random.default_rng([history.rounds, attempt, number])
            yield self._near(leader, number, cost, donors, rng, budget)

    def _observations(self, history: History) -> list[Observation]:
        """The leader's runs come last, so that they are never forgotten."""
        seen = []
        for measured in sorted(history, key=lambda each: each is history.leader):
            signals = self._as_searched(measured.signals)
            for seed, run in measured.runs.items():
                delays = run.by_movement.items()
                cars = {name: at.car_seconds / at.cars for name, at in delays if at.cars >= PROPOSING.fewest_cars}
                buses = {name: at.bus_seconds / at.buses for name, at in delays if at.buses}
                seen.append(Observation(signals, seed, cars, buses))
        return seen

    def _on_other_cycles(self, leader: Signals, emphasis: float, seed: int, budget: Budget) -> list[Signals]:
        """The best on several cycles by the flow model, which sets out from the leader too."""
        designer = with_emphasis(self._network, self._network.with_signals(leader), self._options, emphasis)
        return [candidate.signals for candidate in designer.finalists(budget, seed)]

    def _near(
        self,
        leader: Signals,
        number: int,
        cost: Cost,
        donors: Sequence[Signals],
        rng: np.random.Generator,
        budget: Budget,
    ) -> Signals:
        """The leader, improved signal by signal. Every second candidate explores, and later ones try less."""
        variations = self._variations
        signals = leader
        explores = number % 2 == 1
        blind = [index for index in variations.unlocked if explores and rng.random() < PROPOSING.explored]
        for index in blind:
            draws = (variations.at(index, signals, donors, rng, movable=[index]) for _ in range(PROPOSING.blind_draws))
            signals = min((each for each in draws if each != signals), key=cost, default=signals)

        lowest = cost(signals)
        movable = set(variations.unlocked) - set(blind)
        steps = PROPOSING.steps // (1 + number // 2) if movable else 0
        for index in rng.choice(sorted(movable), steps).tolist():
            if budget.spent():
                break
            other = variations.at(index, signals, donors, rng, movable)
            if other != signals and (others_cost := cost(other)) < lowest:
                signals = other
                lowest = others_cost
        return signals

    def _bus_emphasis(self, history: History) -> float:
        """What a second of a bus passenger counts in the criterion's score, in seconds of anyone else."""
        network = self._network
        in_buses = sum(line.flow * (network.bus_load if line.load is None else line.load) for line in network.lines)
        in_cars = network.car_flow * network.car_load
        if not (in_buses and in_cars and history.base.runs):
            return 1.0
        base = history.base.mean(history.base.runs)
        if not base.bus:
            return 1.0
        weights = self._criterion.weights
        return 1 + weights.bus / weights.person * (in_buses + in_cars) * base.person / (in_buses * base.bus)
