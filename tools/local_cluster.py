"""A real Dask scheduler with worker processes, all on the loopback address, for tests and benchmarks."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from distributed import Client

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
START_SECONDS = 90
WITHOUT_PACKAGE = "import runpy, sys; sys.modules['sumo_busband'] = None; runpy.run_module('dask', run_name='__main__')"
"""Starts Dask as on a machine where sumo-busband is not installed."""


class LocalCluster(NamedTuple):
    address: str
    workers: list[subprocess.Popen[bytes]]


@contextmanager
def local_cluster(folder: Path, workers: int = 2) -> Iterator[LocalCluster]:
    """Each worker has one thread, and the scheduler cannot import sumo-busband. Logs go to `folder`."""
    with ExitStack() as stack:
        log = stack.enter_context((folder / "dask.log").open("wb"))

        def start(*words: str) -> subprocess.Popen[bytes]:
            command = [sys.executable, *words, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        start("-c", WITHOUT_PACKAGE, "scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        alone = ("--nthreads", "1", "--no-nanny", "--local-directory", ".")
        started = [start("-m", "dask", "worker", "--scheduler-file", "scheduler.json", *alone) for _ in range(workers)]
        address = _address(folder / "scheduler.json")
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=START_SECONDS)
        yield LocalCluster(address, started)


def _address(scheduler_file: Path) -> str:
    deadline = time.monotonic() + START_SECONDS
    while time.monotonic() < deadline:
        with suppress(OSError, ValueError):
            return json.loads(scheduler_file.read_text())["address"]
        time.sleep(0.1)
    raise TimeoutError(f"no Dask scheduler started; see dask.log in {scheduler_file.parent}")
