"""Where runs happen: worker processes on this machine, or a Dask cluster."""

import math
import queue
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple, Self

from sumo_busband.errors import InputError, SimulationError
from sumo_busband.runtime.threads import processors
from sumo_busband.simulation.execution.worker import POLL_SECONDS, Worker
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

    def run(self, jobs: Iterable[Job], deadline: float = math.inf) -> Generator[tuple[Job, Result], None, None]:
        """Like `attempt`, but the first run that fails raises its SimulationError."""
        with closing(self.attempt(jobs, deadline)) as outcomes:
            for job, outcome in outcomes:
                if isinstance(outcome, SimulationError):
                    raise outcome
                yield job, outcome

    def attempt(self, jobs: Iterable[Job], deadline: float = math.inf) -> Generator[tuple[Job, Outcome], None, None]:
        """Yield each job with its outcome as it finishes.

        A job is taken from `jobs` only when a worker is free, so a generator may choose it in the light of the
        outcomes so far. Runs under way are abandoned at `deadline` (by `time.monotonic`) and when this is closed.
        """
        waiting = enumerate(jobs)
        running: dict[int, tuple[Job, Ticket]] = {}
        finished: Finished = queue.SimpleQueue()
        try:
            while time.monotonic() < deadline:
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


class ProcessPool(Executor):
    """Worker processes on this machine, each kept by a thread."""

    def __init__(self, workers: int) -> None:
        self._workers = [Worker() for _ in range(workers)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(workers)
        self._closed = False

    @property
    def workers(self) -> int:
        return len(self._workers)

    def _submit(self, job: Job, number: int, finished: Finished) -> Ticket:
        cancelled = threading.Event()
        future = self._threads.submit(self._run, job, cancelled)
        future.add_done_callback(lambda _: finished.put(number))
        return Ticket(future.result, cancelled.set)

    def _run(self, job: Job, cancelled: threading.Event) -> Outcome:
        worker = self._idle.get()
        try:
            return worker.run(job, lambda: self._closed or cancelled.is_set())
        except SimulationError as error:
            return error
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()


def open_executor(jobs: int | None = None, scheduler: str | None = None) -> Executor:
    """The Dask cluster at `scheduler`, or else `jobs` local processes: by default one for each processor."""
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs is {jobs}; it must be at least 1")
    if scheduler is None:
        return ProcessPool(jobs or processors())
    try:
        from sumo_busband.simulation.execution.cluster import Cluster
    except ModuleNotFoundError:
        raise InputError("--scheduler needs Dask; install sumo-busband[cluster]") from None
    return Cluster(scheduler, jobs)
