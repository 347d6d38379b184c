"""The pool of worker processes on this machine, and the choice between it and a Dask cluster."""

import queue
import threading
from concurrent.futures import ThreadPoolExecutor

from sumo_busband.errors import InputError, SimulationError
from sumo_busband.options import Execution
from sumo_busband.runtime.threads import processors
from sumo_busband.simulation.execution.base import Executor, Finished, Outcome, Ticket
from sumo_busband.simulation.execution.worker import Worker
from sumo_busband.simulation.job import Job


class ProcessPool(Executor):
    """Worker processes on this machine, each watched by a thread. The one that was used last is used first."""

    def __init__(self, workers: int) -> None:
        self._most = workers
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self._threads = ThreadPoolExecutor(workers)
        self._closed = False

    @property
    def workers(self) -> int:
        return self._most

    def _submit(self, job: Job, number: int, finished: Finished) -> Ticket:
        cancelled = threading.Event()
        future = self._threads.submit(self._run, job, cancelled)
        future.add_done_callback(lambda _: finished.put(number))
        return Ticket(future.result, cancelled.set)

    def _run(self, job: Job, cancelled: threading.Event) -> Outcome:
        try:
            worker = self._idle.get_nowait()
        except queue.Empty:  # made only when needed, however many are allowed
            worker = Worker()
        try:
            return worker.run(job, lambda: self._closed or cancelled.is_set())
        except SimulationError as error:
            return error
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(cancel_futures=True)
        while not self._idle.empty():
            self._idle.get().close()


def open_executor(jobs: int | None = None, scheduler: str | None = None) -> Executor:
    """The Dask cluster at `scheduler`, or else `jobs` local processes: by default one for each processor."""
    jobs = Execution(jobs=jobs).jobs  # refuses a number that is out of range
    if scheduler is None:
        return ProcessPool(jobs or processors())
    try:
        from sumo_busband.simulation.execution.cluster import Cluster  # heavy: Dask, which is optional
    except ModuleNotFoundError:
        raise InputError("--scheduler needs Dask; install sumo-busband[cluster]") from None
    return Cluster(scheduler, jobs)
