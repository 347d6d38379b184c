"""The candidates of one choice, and what their runs have shown so far."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from sumo_busband.plan import Delays
from sumo_busband.signals import Signal
from sumo_busband.simulation.arrivals import MovementDelay
from sumo_busband.wording.words import unused_name

Signals = tuple[Signal, ...]
"""The program of every signal, in the network's order."""


class Candidate(NamedTuple):
    """Programs that are worth a run. The `name` is for the user, and says what sets them apart."""

    name: str
    signals: Signals


@dataclass(frozen=True)
class Run:
    """One candidate on one seed. `by_signal` is the part of the `delays` that arose on each signal's approaches."""

    delays: Delays
    by_signal: Mapping[str, Delays] = field(default_factory=dict)
    by_movement: Mapping[str, MovementDelay] = field(default_factory=dict)
    buses: float = math.inf
    """How many bus trips the mean is of."""


@dataclass(eq=False)
class Measured:
    """A candidate with its runs by seed. It has `failed` once SUMO has failed under it."""

    candidate: Candidate
    runs: dict[int, Run] = field(default_factory=dict)
    failed: bool = False

    @property
    def signals(self) -> Signals:
        return self.candidate.signals

    def mean(self, seeds: Iterable[int]) -> Delays:
        return Delays.mean(self.runs[seed].delays for seed in seeds)

    def seeds_shared_with(self, other: "Measured") -> list[int]:
        return [seed for seed in self.runs if seed in other.runs]


class History:
    """All candidates in the order in which they were proposed, from the `base` on. The `leader` is the best so far."""

    def __init__(self, base: Candidate) -> None:
        self.base = Measured(base)
        self.leader = self.base
        self.rounds = 0
        """How often the proposer has answered."""
        self._measured = {base.signals: self.base}

    def __iter__(self) -> Iterator[Measured]:
        return iter(self._measured.values())

    def __len__(self) -> int:
        return len(self._measured)

    def add(self, candidates: Iterable[Candidate]) -> list[Measured]:
        """Those of the candidates whose programs are new. A name that is taken gets a number."""
        added = []
        for candidate in candidates:
            if candidate.signals not in self._measured:
                name = unused_name(candidate.name, taken={each.candidate.name for each in self})
                measured = Measured(Candidate(name, candidate.signals))
                self._measured[candidate.signals] = measured
                added.append(measured)
        return added
