"""Runs candidates on seeds, and makes no run twice."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from sumo_busband.errors import SimulationError
from sumo_busband.plan import Delays
from sumo_busband.planning.selection.history import Candidate, Run, Signals
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.job import Job, Result

DISCARDED_DELAY = 600.0
"""Seconds charged for a vehicle that SUMO discards, as under max-depart-delay, so that no plan gains by that."""

Outcome = Run | SimulationError


class Wanted(NamedTuple):
    candidate: Candidate
    seed: int


Simulate = Callable[[Sequence[Wanted], Budget], Iterable[tuple[Wanted, Outcome]]]
"""Makes these runs in any order, for as long as the budget lasts."""


class Evaluator:
    """One for each scenario, so that a later choice gets the runs of an earlier one for nothing.

    `tell` is told how many runs there have been, at the start of each batch and after each run.
    """

    def __init__(self, simulate: Simulate, tell: Callable[[int], None] = lambda runs: None) -> None:
        self._simulate = simulate
        self._tell = tell
        self._outcomes: dict[tuple[Signals, int], Outcome] = {}

    @property
    def runs(self) -> int:
        return len(self._outcomes)

    def has(self, wanted: Wanted) -> bool:
        return (wanted.candidate.signals, wanted.seed) in self._outcomes

    def run(self, wanted: Sequence[Wanted], budget: Budget) -> list[Outcome | None]:
        """The outcomes in the order asked for, with None where the budget ran out first."""
        missing = [each for each in wanted if not self.has(each)]
        if missing and budget.remaining > 0:
            self._tell(self.runs)
            for each, outcome in self._simulate(missing, budget):
                self._outcomes[each.candidate.signals, each.seed] = outcome
                self._tell(self.runs)
        return [self._outcomes.get((each.candidate.signals, each.seed)) for each in wanted]


class InSumo:
    """Simulates with SUMO. Only programs that differ from the `existing` ones are loaded, as in a written plan.

    Given a `latest_stop`, a run ends by then, and those on their way count with their delay so far.
    """

    def __init__(
        self, bench: Bench, executor: Executor, existing: Mapping[str, Signal], latest_stop: float | None = None
    ) -> None:
        self._bench = bench
        self._executor = executor
        self._existing = existing
        self._latest_stop = latest_stop

    def __call__(self, wanted: Sequence[Wanted], budget: Budget) -> Iterator[tuple[Wanted, Outcome]]:
        jobs = (self._job(each, number) for number, each in enumerate(wanted))
        with closing(self._executor.attempt(jobs, budget)) as outcomes:
            for job, outcome in outcomes:
                assert isinstance(job.key, int)
                if isinstance(outcome, SimulationError):
                    yield wanted[job.key], outcome
                else:
                    yield wanted[job.key], self._run(outcome)

    def _job(self, wanted: Wanted, number: int) -> Job:
        name, signals = wanted.candidate
        changed = [signal for signal in signals if not signal.locked and signal != self._existing[signal.id]]
        variant = self._bench.variant(changed, name)
        job = self._bench.job(variant, wanted.seed, record=["movements"], key=number)
        if self._latest_stop is None:
            return job
        return replace(job, stop=min(job.stop, self._latest_stop))

    def _run(self, result: Result) -> Run:
        measures = result.measures
        charge = DISCARDED_DELAY * measures["discarded"] / max(measures["loaded"], 1)
        delays = Delays(
            bus=measures["bus_delay"] + charge,
            car=measures["car_delay"] + charge,
            person=measures["person_delay"] + charge,
        )
        return Run(delays, self._by_signal(result), result.movements, buses=measures["buses"])

    def _by_signal(self, result: Result) -> dict[str, Delays]:
        """The seconds lost at each signal, spread over all buses, all cars and all persons of the run."""
        movements = self._bench.network.movements
        at_signal = defaultdict(list)
        for name, delay in result.movements.items():
            at_signal[movements[name].signal].append(delay)
        buses = result.measures["buses"] or 1
        cars = result.measures["cars"] or 1
        persons = result.persons or 1
        return {
            signal: Delays(
                bus=sum(each.bus_seconds for each in delays) / buses,
                car=sum(each.car_seconds for each in delays) / cars,
                person=sum(each.person_seconds for each in delays) / persons,
            )
            for signal, delays in at_signal.items()
        }
