"""Compiled work in other threads, so that this one can watch the clock and hear Ctrl-C."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from typing import TypeVar

from sumo_busband.runtime.budget import Budget

POLL = 0.01
"""Seconds between two looks at the budget while jobs run."""
T = TypeVar("T")


class OutOfTimeError(Exception):
    """The budget was spent before the jobs were done."""


def processors() -> int:
    """How many processors this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def side_by_side(jobs: Iterable[Callable[[], T]], budget: Budget | None = None) -> list[T]:
    """The jobs' results, in order. Give a `budget` only for jobs that do not heed it themselves.

    When that is spent, OutOfTimeError is raised there and then, and a running job is left to finish unheeded.
    """
    pool = ThreadPoolExecutor(processors())
    try:
        futures = [pool.submit(job) for job in jobs]
        while wait(futures, timeout=POLL).not_done:
            if budget is not None and budget.remaining == 0:
                break
        if budget is not None and budget.spent():
            raise OutOfTimeError
        return [future.result() for future in futures]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def imported(module: str, budget: Budget) -> bool:
    """Import a module that is slow to load. False if the budget is spent first."""
    if budget.spent():
        return False
    try:
        side_by_side([lambda: import_module(module)], budget)
    except OutOfTimeError:
        return False
    return True
