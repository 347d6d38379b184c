"""Compiled work in other threads, so that this one can watch the clock and hear Ctrl-C."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from importlib import import_module
from typing import TypeVar

from sumo_busband.runtime.budget import Budget

POLL = 0.01
T = TypeVar("T")


class OutOfTimeError(Exception):
    """The budget was spent before the jobs were done."""


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(jobs: Iterable[Callable[[], T]], budget: Budget | None = None) -> list[T]:
    """The jobs' results, in order. Give a `budget` only for jobs that do not heed it themselves.

    When that is spent, OutOfTimeError is raised there and then, and a running job is left to finish unheeded.
    """
    pool = ThreadPoolExecutor(processors())
    try:
        futures = [pool.submit(job) for job in jobs]
        while wait(futures, POLL).not_done and (budget is None or budget.remaining > 0):
            pass
        if budget and budget.spent():
            raise OutOfTimeError
        return [future.result() for future in futures]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def imported(module: str, budget: Budget) -> bool:
    """Import a module that is slow to load, unless the budget is spent first."""
    with suppress(OutOfTimeError):
        return not budget.spent() and bool(side_by_side([lambda: import_module(module)], budget))
    return False
