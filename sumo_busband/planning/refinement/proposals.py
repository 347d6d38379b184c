"""The plans that are worth a run next, given what the runs so far have shown."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.planning.refinement.capacities import capacity_factors, with_capacities
from sumo_busband.planning.refinement.race import Race
from sumo_busband.planning.refinement.surrogate import Surrogate
from sumo_busband.runtime.budget import Budget
from sumo_busband.search.annealing import is_movable
from sumo_busband.search.choices import Choices
from sumo_busband.search.design import Designer, favouring_buses
from sumo_busband.signals import Control, Signal

REMEMBERED, FITTED = 120, 20
"""The latest runs that correct each approach's delay, and those that correct the lanes' capacities."""
STEPS, EXPLORED = 250, 0.3
"""The changes tried for one proposal, and the share of signals that an exploring one changes blindly."""

Signals = tuple[Signal, ...]


class Proposer:
    def __init__(self, network: Network, options: Options) -> None:
        self._network, self._options = network, options
        self._model = FlowModel(network)
        self._choices = Choices(self._model, options)
        self._designer = Designer(self._model, network, options)
        self.free = [index for index, signal in enumerate(network.signals.values()) if not signal.locked]

    def as_searched(self, signal: Signal) -> Signal:
        """A planned program's timings alone, without what a controller needs to run them."""
        before = self._network.signals[signal.id]
        if signal.runs_free or before.locked:
            return before
        control: Control = "fixed" if before.is_fixed_time else "coordinated"
        return replace(before.with_durations(signal.durations), offset=signal.offset, control=control)

    def anew(self, race: Race, seed: int, wanted: int, budget: Budget) -> list[Signals]:
        """The best on several cycles, by the flow model with the capacities that the runs show."""
        seen = [(each.signals, each.cars) for each in race.seen[-FITTED:]]
        network = with_capacities(self._network, capacity_factors(self._network, seen))
        leader = self._network.with_signals(race.leader.signals)
        designer = favouring_buses(network, leader, self._options, race.bus_emphasis)
        return [candidate.signals for candidate in designer.finalists(budget, seed)[:wanted]]

    def nearby(self, race: Race, seed: int, wanted: int, budget: Budget) -> Iterator[Signals]:
        """The leader, improved by the corrected model. Every second one also tries some changes blindly."""
        if not race.seen:
            return
        model = self._designer.model_of(race.leader.signals)
        surrogate = Surrogate(model, race.seen[-REMEMBERED:], race.bus_emphasis)
        donors = list(dict.fromkeys(each.signals for each in race.seen))
        for number in range(wanted):
            rng, signals = np.random.default_rng([seed, number]), race.leader.signals
            blind = [index for index in self.free if number % 2 and rng.random() < EXPLORED]
            for index in blind:
                trials = (self._varied(signals, index, donors, rng, alone=True) for _ in range(3))
                signals = min((each for each in trials if each != signals), key=surrogate.cost, default=signals)
            cost = surrogate.cost(signals)
            for index in rng.choice(self.free, STEPS // (1 + number // 2)).tolist():
                if budget.spent():
                    break
                other = signals if index in blind else self._varied(signals, index, donors, rng)
                if other != signals and (new := surrogate.cost(other)) < cost:
                    signals, cost = other, new
            yield signals

    def _varied(
        self, signals: Signals, index: int, donors: Sequence[Signals], rng: np.random.Generator, alone: bool = False
    ) -> Signals:
        """Other splits at a signal; or for it and maybe its neighbours, another plan's timings or other offsets."""
        near, kind, new = self._designer.neighbourhood(index), rng.random(), list(signals)
        group = [other for other in near[: 1 if alone else round(len(near) ** rng.random())] if other in self.free]
        if kind < 0.25 or not is_movable(signals[index]):
            donor = donors[int(rng.integers(len(donors)))]
            shift = signals[index].offset - donor[index].offset if rng.random() < 0.5 else 0.0
            for other in group:
                new[other] = donor[other] if not self._choices.forced or donor is not donors[0] else new[other]
            return self._shifted(new, group, round(shift))
        limits, durations = self._choices.limits(signals[index]), list(signals[index].durations)
        adjustable = [phase for phase, (low, high) in enumerate(limits) if high - low >= 1]
        if kind < 0.65 and len(adjustable) > 1:
            shorter, longer = rng.choice(adjustable, 2, replace=False).tolist()
            room = min(durations[shorter] - limits[shorter][0], limits[longer][1] - durations[longer])
            amount = max(0, int(min(rng.geometric(0.3), room)))
            durations[shorter], durations[longer] = durations[shorter] - amount, durations[longer] + amount
            new[index] = signals[index].with_durations(durations)
            return self._shifted(new, [index], amount * int(rng.integers(-1, 2)))
        return self._shifted(new, group, int(rng.geometric(0.15) * rng.choice((-1, 1))))

    def _shifted(self, signals: list[Signal], group: Sequence[int], shift: int) -> Signals:
        for index in group:
            if shift and is_movable(signal := signals[index]) and signal.id != self._network.reference:
                signals[index] = replace(signal, offset=(signal.offset + shift) % signal.cycle // 1)
        return tuple(signals)
