"""Small random changes to timings, within what the options allow."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sumo_busband.flow.model import FlowModel
from sumo_busband.options import Options
from sumo_busband.planning.selection.history import Signals
from sumo_busband.search.annealing import is_movable
from sumo_busband.search.choices import Choices


@dataclass(frozen=True)
class Odds:
    borrowing: float = 0.25
    """The chance that a change takes timings from another candidate."""
    splitting: float = 0.4
    """The chance that it moves green from one phase to another. The rest shift offsets."""
    mean_green: float = 3.3
    """The mean seconds of green that are moved."""
    mean_shift: float = 6.7
    """The mean seconds by which offsets are shifted."""


ODDS = Odds()


class Variations:
    """Signals are named by their place in the network. `neighbourhood` gives one, then those most tied to it."""

    def __init__(self, model: FlowModel, options: Options, neighbourhood: Callable[[int], Sequence[int]]) -> None:
        self._choices = Choices(model, options)
        self._reference = model.network.reference
        self._neighbourhood = neighbourhood
        self.unlocked = [index for index, signal in enumerate(model.network.signals.values()) if not signal.locked]

    def at(
        self,
        index: int,
        signals: Signals,
        donors: Sequence[Signals],
        rng: np.random.Generator,
        movable: Collection[int],
    ) -> Signals:
        """Other splits at a signal; or for it and some `movable` neighbours, a donor's timings or other offsets."""
        near = self._neighbourhood(index)
        size = round(len(near) ** rng.random())
        group = [other for other in near[:size] if other in movable]
        draw = rng.random()
        if draw < ODDS.borrowing or not is_movable(signals[index]):
            return self._borrowed(index, group, signals, donors[int(rng.integers(len(donors)))], rng)
        if draw < ODDS.borrowing + ODDS.splitting and (resplit := self._resplit(index, signals, rng)):
            return resplit
        shift = rng.geometric(1 / ODDS.mean_shift) * rng.choice((-1, 1))
        return self._shifted(signals, group, int(shift))

    def _borrowed(
        self, index: int, group: Sequence[int], signals: Signals, donor: Signals, rng: np.random.Generator
    ) -> Signals:
        """Half the time the group is also shifted, so that the signal at `index` keeps its offset."""
        mixed = tuple(donor[place] if place in group else signal for place, signal in enumerate(signals))
        if rng.random() < 0.5:
            return self._shifted(mixed, group, round(signals[index].offset - donor[index].offset))
        return mixed

    def _resplit(self, index: int, signals: Signals, rng: np.random.Generator) -> Signals | None:
        """None where fewer than two greens can move by a second."""
        signal = signals[index]
        limits = self._choices.limits(signal)
        adjustable = [phase for phase, each in enumerate(limits) if each.longest - each.shortest >= 1]
        if len(adjustable) < 2:
            return None
        giver, taker = rng.choice(adjustable, 2, replace=False).tolist()
        durations = list(signal.durations)
        room = min(durations[giver] - limits[giver].shortest, limits[taker].longest - durations[taker])
        moved = max(0, int(min(rng.geometric(1 / ODDS.mean_green), room)))
        durations[giver] -= moved
        durations[taker] += moved
        resplit = (*signals[:index], signal.with_durations(durations), *signals[index + 1 :])
        return self._shifted(resplit, [index], moved * int(rng.choice((-1, 0, 1))))

    def _shifted(self, signals: Signals, group: Sequence[int], shift: int) -> Signals:
        shifted = list(signals)
        for index in group:
            signal = signals[index]
            if shift and is_movable(signal) and signal.id != self._reference:
                shifted[index] = replace(signal, offset=(signal.offset + shift) % signal.cycle // 1)
        return tuple(shifted)
