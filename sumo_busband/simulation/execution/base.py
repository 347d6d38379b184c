"""What the process pool and a cluster have in common: jobs in, outcomes back."""

import queue
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from typing import NamedTuple, Self

from sumo_busband.errors import SimulationError
from sumo_busband.runtime.budget import Budget
from sumo_busband.simulation.execution.worker import POLL_SECONDS
from sumo_busband.simulation.job import Job, Result

Outcome = Result | SimulationError


class Ticket(NamedTuple):
    """A submitted job. Cancelling it stops the run, also one that is under way."""

    result: Callable[[], Outcome]
    cancel: Callable[[], object]


Finished = queue.SimpleQueue[int]


class Executor(ABC):
    """Runs jobs, `workers` at a time. It stays open across batches; use it in a `with` block."""

    @property
    @abstractmethod
    def workers(self) -> int: ...

    @abstractmethod
    def _submit(self, job: Job, number: int, finished: Finished) -> Ticket:
        """Start `job`, and put `number` in `finished` when it has ended."""

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def run(self, jobs: Iterable[Job], budget: Budget | None = None) -> Generator[tuple[Job, Result], None, None]:
        """Like `attempt`, but the first run that fails raises its SimulationError."""
        with closing(self.attempt(jobs, budget)) as outcomes:
            for job, outcome in outcomes:
                if isinstance(outcome, SimulationError):
                    raise outcome
                yield job, outcome

    def attempt(self, jobs: Iterable[Job], budget: Budget | None = None) -> Generator[tuple[Job, Outcome], None, None]:
        """Yield each job with its outcome as it finishes.

        A job is taken from `jobs` only when a worker is free, so a generator may choose it in the light of the
        outcomes so far. Runs under way are abandoned when the `budget` has no time left, and when this is closed.
        """
        waiting = enumerate(jobs)
        running: dict[int, tuple[Job, Ticket]] = {}
        finished: Finished = queue.SimpleQueue()
        try:
            while budget is None or budget.remaining > 0:
                while len(running) < self.workers and (entry := next(waiting, None)):
                    number, job = entry
                    running[number] = job, self._submit(job, number, finished)
                if not running:
                    return
                try:
                    job, ticket = running.pop(finished.get(timeout=POLL_SECONDS))
                except queue.Empty:
                    continue
                yield job, ticket.result()
        finally:
            for _, ticket in running.values():
                ticket.cancel()
