"""The process in which runs happen, and the `Worker` that starts it and watches over it.

SUMO may crash or hang, and libsumo holds one simulation a process, so no run happens in the caller's process.
A worker takes jobs on its standard input, one after another, and ends with all that it started when that input
closes. So nothing outlives the caller, even one that is killed.
"""

import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Literal, NamedTuple

from sumo_busband.errors import BusbandError, SimulationError
from sumo_busband.simulation.job import Job, Result
from sumo_busband.simulation.run import run_job
from sumo_busband.sumo import binaries
from sumo_busband.sumo.engine import describe_exit
from sumo_busband.sumo.outputs import LOG, error_messages

POLL_SECONDS = 0.1
"""A wait for a run is broken this often, to see whether it is still wanted."""
GRACE_SECONDS = 0.5
"""A worker that is told to end gets this long, and is then killed."""
START_SECONDS = 60.0
"""However little patience a job has, the worker and SUMO get this long to start."""
STDOUT = 1
STDERR = 2


class Abandoned(Exception):
    """Nobody waits for this run any longer."""


class _Message(NamedTuple):
    """What the child tells its Worker.

    "started" comes with SUMO's process id, "done" with the Result, and "failed" with the exception.
    "alive" says that SUMO has made progress.
    """

    kind: Literal["started", "alive", "done", "failed"]
    content: Any = None


class Worker:
    """Runs jobs in a child process, which it starts when needed and replaces after a failure."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._messages: queue.SimpleQueue[_Message] = queue.SimpleQueue()
        self._sumo_pid: int | None = None

    def run(self, job: Job, abandoned: Callable[[], bool] = lambda: False) -> Result:
        """Run `job` in a scratch folder of its own. `abandoned` is asked ten times a second whether to give up."""
        with tempfile.TemporaryDirectory(prefix="busband-", ignore_cleanup_errors=True) as scratch:
            try:
                self._send(job, Path(scratch))
                return self._await_result(job, abandoned)
            except SimulationError as error:
                self.close()
                said = job.bundle.with_real_names(error_messages(Path(scratch)) or str(error))
                raise SimulationError(f"SUMO failed on {job.label}: {said}") from None
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        """End the child and its SUMO, and wait until they are gone."""
        process = self._process
        self._process = None
        if process is None or process.stdin is None:
            return
        with suppress(OSError), process.stdin:
            _write(process.stdin, None)  # in place of a job, this asks the child to end
        try:
            process.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
        if process.returncode and self._sumo_pid is not None:
            with suppress(OSError):
                os.kill(self._sumo_pid, getattr(signal, "SIGKILL", signal.SIGTERM))
        self._sumo_pid = None

    def _send(self, job: Job, folder: Path) -> None:
        if self._process is None or self._process.poll() is not None:
            self.close()
            self._process = _start_child()
            self._messages = queue.SimpleQueue()
            threading.Thread(target=_listen, args=(self._process, self._messages), daemon=True).start()
        with suppress(OSError):  # the listener reports a child that has died
            _write(self._process.stdin, (job, folder))

    def _await_result(self, job: Job, abandoned: Callable[[], bool]) -> Result:
        patience = job.conditions.patience
        allowed = max(patience, START_SECONDS)
        last_heard = time.monotonic()
        while not abandoned():
            try:
                kind, content = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if not job.conditions.gui and time.monotonic() - last_heard > allowed:
                    raise SimulationError(f"it made no progress for {allowed:g} s and was stopped") from None
                continue
            last_heard = time.monotonic()
            if kind == "alive":
                allowed = patience
            elif kind == "started":
                self._sumo_pid = content
            elif kind == "failed":
                raise content
            elif kind == "done":
                self._sumo_pid = None
                result: Result = content
                return result
        raise Abandoned


def _start_child() -> subprocess.Popen[bytes]:
    """The child gets a process group of its own: on Ctrl-C, SUMO would end early and leave plausible outputs."""
    start = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import serve; serve()"
    return subprocess.Popen(
        [sys.executable, "-c", start],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=binaries.environment() | {"OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _listen(process: subprocess.Popen[bytes], messages: queue.SimpleQueue[_Message]) -> None:
    """Passes on the child's messages, and a failure once it has ended."""
    assert process.stdout is not None
    with process.stdout, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(process.stdout))
    messages.put(_Message("failed", SimulationError(describe_exit(process.wait()))))


def _write(stream: IO[bytes] | None, message: object) -> None:
    assert stream is not None
    pickle.dump(message, stream)
    stream.flush()


class _Child:
    """The worker's own side. Its standard output and error, which SUMO shares, go to the log of the current run."""

    def __init__(self) -> None:
        self._answers = os.fdopen(os.dup(STDOUT), "wb")
        self._jobs: queue.SimpleQueue[tuple[Job, Path]] = queue.SimpleQueue()
        self._sumo: subprocess.Popen[bytes] | None = None
        self._folder: Path | None = None
        self._leaving = threading.Lock()

    def serve(self) -> None:
        threading.Thread(target=self._take_jobs, daemon=True).start()
        while True:
            job, self._folder = self._jobs.get()
            answer = self._attempt(job, self._folder)
            _redirect_output(Path(os.devnull))
            if answer.kind == "done":
                self._folder = None
            self._tell(answer)

    def _attempt(self, job: Job, folder: Path) -> _Message:
        try:
            _redirect_output(folder / LOG)
            os.chdir(folder)
            result = run_job(job, folder, self._started, lambda: self._tell(_Message("alive")))
            return _Message("done", result)
        except BusbandError as error:
            return _Message("failed", error)
        except OSError as error:
            return _Message("failed", SimulationError(str(error)))
        except Exception:
            return _Message("failed", RuntimeError(f"the worker failed on {job.label}:\n{traceback.format_exc()}"))
        finally:
            os.chdir(folder.parent)

    def _started(self, sumo: subprocess.Popen[bytes]) -> None:
        self._sumo = sumo
        self._tell(_Message("started", sumo.pid))

    def _tell(self, message: _Message) -> None:
        try:
            _write(self._answers, message)
        except OSError:
            self._leave(orphaned=True)

    def _take_jobs(self) -> None:
        """Runs in a thread of its own, so that the end of the input is noticed in the middle of a run."""
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                job = pickle.load(sys.stdin.buffer)
                if job is None:
                    self._leave(orphaned=False)
                self._jobs.put(job)
        self._leave(orphaned=True)

    def _leave(self, orphaned: bool) -> None:
        """Ends this process and its SUMO. The Worker reads the log and removes the folder, unless it is gone."""
        with self._leaving:
            if self._sumo is not None:
                self._sumo.kill()
                self._sumo.wait()
            if orphaned and self._folder is not None:
                shutil.rmtree(self._folder, ignore_errors=True)
            os._exit(0)


def _redirect_output(path: Path) -> None:
    with path.open("ab") as log:
        os.dup2(log.fileno(), STDOUT)
        os.dup2(log.fileno(), STDERR)


def serve() -> None:
    """The child's main function."""
    _Child().serve()
