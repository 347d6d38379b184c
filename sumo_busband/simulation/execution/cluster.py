"""Runs on a Dask cluster. Its workers need this package and no file, and its scheduler needs only Dask."""

import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib import import_module
from typing import Any
from uuid import uuid4

import distributed

from sumo_busband.errors import BusbandWarning, InputError, SimulationError
from sumo_busband.simulation.execution.base import Executor, Finished, Outcome, Ticket
from sumo_busband.simulation.execution.worker import Abandoned, Worker
from sumo_busband.simulation.job import Job
from sumo_busband.version import __version__

CONNECT_SECONDS = 10
"""The scheduler must answer within this time."""
RECOUNT_SECONDS = 2.0
"""Workers may join and leave, so the cluster's threads are counted again after this time."""

_this_thread = threading.local()


class Cluster(Executor):
    """One run for each thread of the cluster, or at most `limit`. Dask repeats the runs of a worker that dies."""

    def __init__(self, address: str, limit: int | None = None) -> None:
        dask: Any = distributed
        try:
            self._client = dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"no Dask scheduler answers at '{address}' ({error}); give the address that `dask scheduler` prints"
            ) from None
        self._address = address
        self._limit = limit
        self._check_versions()
        self._count_threads()
        if not self._threads:
            warnings.warn(f"the cluster at {address} has no workers; runs wait for one", BusbandWarning, stacklevel=2)

    @property
    def workers(self) -> int:
        if time.monotonic() - self._counted_at > RECOUNT_SECONDS:
            self._count_threads()
        threads = max(1, self._threads)
        return min(threads, self._limit or threads)

    def _check_versions(self) -> None:
        """Another version of this package might measure differently, or not understand a job."""
        versions = self._client.run(lambda: import_module("sumo_busband").__version__, on_error="return")
        for worker, version in versions.items():
            if isinstance(version, ImportError):
                fault = f"cannot load sumo-busband {__version__} ({version})"
            elif isinstance(version, str) and version != __version__:
                fault = f"has sumo-busband {version}, not {__version__}"
            else:
                continue
            self.close()
            raise InputError(f"the Dask worker at {worker} {fault}; install that there")

    def _count_threads(self) -> None:
        if self._client.status != "running":
            raise self._lost()
        try:
            self._threads = int(sum(self._client.nthreads().values()))
        except OSError:
            raise self._lost() from None
        self._counted_at = time.monotonic()

    def _lost(self) -> SimulationError:
        return SimulationError(f"the connection to the Dask scheduler at {self._address} was lost")

    def _submit(self, job: Job, number: int, finished: Finished) -> Ticket:
        if self._client.status != "running":
            raise self._lost()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # data placed on a worker would die with it
            future = self._client.submit(pickle.loads, pickle.dumps(_RunOnOpening(job)), key=f"busband-{uuid4().hex}")
        future.add_done_callback(lambda _: finished.put(number))
        return Ticket(lambda: self._outcome(job, future), lambda: self._cancel(future))

    def _outcome(self, job: Job, future: Any) -> Outcome:
        try:
            outcome: Outcome = future.result()
        except distributed.KilledWorker:
            return SimulationError(f"every Dask worker that took {job.label} died; see their logs")
        except ImportError as error:  # it joined after the check of versions
            raise InputError(
                f"a Dask worker cannot do {job.label} ({error}); install sumo-busband {__version__} on every worker"
            ) from None
        except CancelledError:
            raise self._lost() from None
        return outcome

    def _cancel(self, future: Any) -> None:
        if self._client.status == "running":
            with suppress(OSError):
                future.cancel()

    def close(self) -> None:
        """Dask logs a traceback on closing a lost connection, which has been reported already."""
        log = logging.getLogger("distributed.client")
        was_disabled = log.disabled
        log.disabled = True
        try:
            self._client.close()
        finally:
            log.disabled = was_disabled


class _RunOnOpening:
    """Its pickle, when loaded, does the job and gives the outcome.

    The scheduler unpickles every task. It sees only `pickle.loads` and bytes, and so needs nothing of this package.
    """

    def __init__(self, job: Job) -> None:
        self._job = job

    def __reduce__(self) -> tuple[Callable[[Job], Outcome | None], tuple[Job]]:
        return _run_on_worker, (self._job,)


def _run_on_worker(job: Job) -> Outcome | None:
    """Dask cannot stop a task that is under way, so the task watches whether it is still wanted."""
    host: Any = distributed.get_worker()
    task = host.state.tasks[host.get_current_task()]
    if not hasattr(_this_thread, "worker"):
        _this_thread.worker = Worker()
    worker: Worker = _this_thread.worker
    try:
        return worker.run(job, lambda: bool(task.state == "cancelled"))
    except SimulationError as error:
        return error
    except Abandoned:
        return None
