"""Plans raced against each other in SUMO, on common seeds."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from operator import gt
from statistics import fmean

from sumo_busband.errors import SimulationError
from sumo_busband.planning.refinement.capacities import movement_delays
from sumo_busband.planning.refinement.surrogate import Observation, bus_delays
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench, Variant
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.job import Job, Pace, Record, Result

BUS_WEIGHT, BUS_LOSS_WEIGHT = 0.5, 2.0
"""What a share of bus delay saved, and a share added, counts beside the same share of person delay."""
DISCARDED_DELAY = 600.0
"""Seconds charged for a vehicle that SUMO discards, as under max-depart-delay, so that no plan gains by that."""
GRACE = 0.015
"""By how much a challenger may trail after one seed and still run on. It shrinks with every further seed."""
HOPELESS = 0.06
"""By how much a run may fall behind the leader's on the same seed before it is given up."""
LEARNT: tuple[Record, ...] = ("survey", "buses")
SEARCH_DRAIN = 900.0
"""Seconds after the period at which a run of the search ends. Those on their way count with their delay so far."""
MOST_SEEDS = 8
"""The leader's newest seeds, on which a challenger must be ahead."""


@dataclass(eq=False)
class Entry:
    """One set of timings, with its measures by seed, and how its score grew in each of those runs."""

    signals: tuple[Signal, ...]
    variant: Variant
    runs: dict[int, dict[str, float]] = field(default_factory=dict)
    scores: dict[int, tuple[float, ...]] = field(default_factory=dict)

    def mean(self, measure: str, seeds: Iterable[int] | None = None) -> float:
        return fmean(self.runs[seed][measure] for seed in seeds or self.runs)


class Race:
    """The leader gains a seed each round. A challenger runs the leader's seeds, newest first, until it falls behind.

    So bad plans cost one run or a part of one, and no plan takes the lead by the luck of a few seeds.
    A race that `learns` keeps what each run has `seen` at every movement, and its runs end soon after the period.
    """

    def __init__(
        self, bench: Bench, executor: Executor, existing: Entry, report: Callable[[], None], learns: bool = False
    ) -> None:
        self._bench, self._executor, self._report, self._learns = bench, executor, report, learns
        self.existing = self.leader = existing
        self.entries = [existing]
        self.seen: list[Observation] = []
        self._seeds: list[int] = []
        self.runs, self._busy = 0, 0.0

    @property
    def seconds_a_run(self) -> float:
        """The wall time that each further run adds."""
        return self._busy / max(self.runs, 1)

    @property
    def bus_emphasis(self) -> float:
        """What a second of a bus passenger counts in the score, in seconds of anyone else."""
        bus, car = self._weights() or (1.0, 1.0)
        network = self._bench.network
        return bus / network.bus_load / (car / network.car_load) if car and network.bus_load else 1.0

    def round(self, challengers: Sequence[Entry], seed: int, budget: Budget) -> None:
        self._seeds = [seed, *self._seeds][:MOST_SEEDS]
        self.entries += [entry for entry in challengers if entry not in self.entries]
        alive, count = list(challengers), 1
        while True:
            seeds = self._seeds[:count]
            self.run([(entry, seed) for entry in (self.leader, *alive) for seed in seeds], budget, self.leader)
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

    def run(self, wanted: Iterable[tuple[Entry, int]], budget: Budget, leader: Entry | None = None) -> None:
        """Make the runs that are still missing. A plan is left without one in which SUMO fails, or which is given up
        far behind that of the `leader`.

        Which runs are given up, and the order in which they are noted, do not depend on the number of workers.
        """

        def bar(seed: int) -> tuple[float, ...]:
            return tuple(score + HOPELESS for score in leader.scores.get(seed, ())) if leader else ()

        def jobs() -> Iterator[Job]:
            for number, (entry, seed) in enumerate(missing):
                if budget.remaining > 0:
                    job = self._bench.job(entry.variant, seed, LEARNT if self._learns else (), key=number)
                    stop = min(job.stop, self._bench.network.end + SEARCH_DRAIN) if self._learns else job.stop
                    yield replace(job, stop=stop, pace=Pace(weights, bar(seed)) if weights else None)

        missing = [(entry, seed) for entry, seed in wanted if seed not in entry.runs]
        start, weights, results = time.monotonic(), self._weights() if leader else None, dict[int, Result]()
        with closing(self._executor.attempt(jobs(), start + budget.remaining)) as outcomes:
            for job, outcome in outcomes:
                assert isinstance(job.key, int)
                entry, seed = missing[job.key]
                if not isinstance(outcome, SimulationError):
                    results[job.key], entry.scores[seed] = outcome, outcome.scores
                elif entry is self.existing:
                    raise outcome
                self._report()
        for number, result in sorted(results.items()):
            entry, seed = missing[number]
            self.runs += 1
            if result.measures and not any(map(gt, result.scores, bar(seed))):
                self._note(entry, seed, result)
        self._busy += time.monotonic() - start

    def _note(self, entry: Entry, seed: int, result: Result) -> None:
        entry.runs[seed] = measures = dict(result.measures)
        for name in ("bus_delay", "car_delay", "person_delay"):
            measures[name] += DISCARDED_DELAY * measures["discarded"] / (measures["loaded"] or 1)
        if result.survey:
            network = self._bench.network
            cars = movement_delays(network, result, self._bench.bundle.kinds)
            self.seen.append(Observation(entry.signals, seed, cars, bus_delays(network, result.buses)))

    def _weights(self) -> tuple[float, float] | None:
        """What a second of one bus, and of one car, adds to the score; by the first run of the existing timings."""
        if not (run := next(iter(self.existing.runs.values()), None)):
            return None
        bus, car = self._bench.network.bus_load, self._bench.network.car_load
        lost = (bus * run["buses"] + car * run["cars"]) * run["person_delay"] or math.inf
        return bus / lost + BUS_WEIGHT / (run["buses"] * run["bus_delay"] or math.inf), car / lost

    def _score(self, entry: Entry, seeds: Sequence[int]) -> float:
        person, bus = (
            entry.mean(name, seeds) / (self.existing.mean(name) or 1) for name in ("person_delay", "bus_delay")
        )
        return person + BUS_WEIGHT * bus + BUS_LOSS_WEIGHT * max(0.0, bus - 1)
