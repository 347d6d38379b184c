"""Plans raced against each other in SUMO, on common seeds."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from statistics import fmean

from sumo_busband.errors import SimulationError
from sumo_busband.refinement.capacities import RECORD, movement_delays
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.job import Job, Result

BUS_WEIGHT, BUS_LOSS_WEIGHT = 0.3, 2.0
"""What a share of bus delay saved, and a share added, counts beside the same share of person delay."""
DISCARDED_DELAY = 600.0
"""Seconds charged for a vehicle that SUMO discards, as under max-depart-delay, so that no plan gains by that."""
GRACE = 0.015
"""By how much a challenger may trail after one seed and still run on. It shrinks with every further seed."""


@dataclass(eq=False)
class Entry:
    """One set of timings, with its measures by seed and the delay of each movement in its first run."""

    signals: tuple[Signal, ...]
    variant: Variant
    runs: dict[int, dict[str, float]] = field(default_factory=dict)
    delays: dict[str, float] | None = None

    def mean(self, measure: str, seeds: Iterable[int] | None = None) -> float:
        return fmean(self.runs[seed][measure] for seed in seeds or self.runs)


class Race:
    """The leader gains a seed each round. A challenger runs the leader's seeds, newest first, until it falls behind.

    So bad plans cost one run, and no plan takes the lead on fewer seeds than the one that it replaces.
    """

    def __init__(self, bench: Bench, executor: Executor, existing: Entry, report: Callable[[], None]) -> None:
        self._bench, self._executor, self._report = bench, executor, report
        self.existing = self.leader = existing
        self.entries = [existing]
        self._seeds: list[int] = []
        self.runs, self._busy = 0, 0.0

    @property
    def seconds_a_run(self) -> float:
        """The wall time that each further run adds."""
        return self._busy / max(self.runs, 1)

    def round(self, challengers: Sequence[Entry], seed: int, budget: Budget) -> None:
        self._seeds.insert(0, seed)
        self.entries += [entry for entry in challengers if entry not in self.entries]
        alive, count = list(challengers), 1
        while True:
            seeds = self._seeds[:count]
            self.run([(entry, seed) for entry in (self.leader, *alive) for seed in seeds], budget)
            if not all(seed in self.leader.runs for seed in seeds):
                return
            alive = [entry for entry in alive if all(seed in entry.runs for seed in seeds)]
            alive.sort(key=lambda entry: self._score(entry, seeds))
            if count >= len(self._seeds):
                self.leader = min((self.leader, *alive), key=lambda entry: self._score(entry, seeds))
                return
            bar = self._score(self.leader, seeds) + GRACE / count
            alive = [entry for entry in alive if self._score(entry, seeds) < bar][: (len(alive) + 1) // 2]
            if not alive:
                return
            count *= 2

    def runners_up(self, count: int) -> list[Entry]:
        """The plans that have done best but for the leader, after any that have not run yet."""
        others = [entry for entry in self.entries[1:] if entry is not self.leader]
        ranked = self.existing.runs
        return sorted(others, key=lambda e: self._score(e, list(e.runs)) if e.runs and ranked else -math.inf)[:count]

    def run(self, wanted: Iterable[tuple[Entry, int]], budget: Budget) -> None:
        """Make the runs that are still missing. A plan under which SUMO fails is left without them."""

        def jobs() -> Iterator[Job]:
            for number, (entry, seed) in enumerate(missing):
                if budget.remaining > 0:
                    yield self._bench.job(entry.variant, seed, RECORD if entry.delays is None else (), key=number)

        missing = [(entry, seed) for entry, seed in wanted if seed not in entry.runs]
        start = time.monotonic()
        with closing(self._executor.attempt(jobs(), start + budget.remaining)) as outcomes:
            for job, outcome in outcomes:
                assert isinstance(job.key, int)
                entry, seed = missing[job.key]
                if not isinstance(outcome, SimulationError):
                    self._note(entry, seed, outcome)
                elif entry is self.existing:
                    raise outcome
                self._report()
        self._busy += time.monotonic() - start

    def _note(self, entry: Entry, seed: int, result: Result) -> None:
        self.runs += 1
        entry.runs[seed] = measures = dict(result.measures)
        for name in ("bus_delay", "car_delay", "person_delay"):
            measures[name] += DISCARDED_DELAY * measures["discarded"] / (measures["loaded"] or 1)
        if result.survey:
            entry.delays = movement_delays(self._bench.network, result, self._bench.bundle.kinds)

    def _score(self, entry: Entry, seeds: Sequence[int]) -> float:
        person, bus = (
            entry.mean(name, seeds) / (self.existing.mean(name) or 1) for name in ("person_delay", "bus_delay")
        )
        return person + BUS_WEIGHT * bus + BUS_LOSS_WEIGHT * max(0.0, bus - 1)
