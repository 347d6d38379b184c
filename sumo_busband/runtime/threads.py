"""Compiled work in other threads, so that this one can watch the clock and hear Ctrl-C."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from importlib import import_module
from typing import TypeVar

from sumo_busband.runtime.budget import Budget

POLL = 0.01

T = TypeVar("T")
Run = Callable[[Iterable[Callable[[], object]]], None]


class _OutOfTimeError(Exception):
    pass


def processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(budget: Budget) -> Iterator[Run]:
    """Give a function that runs jobs side by side and waits for them.

    When the budget is spent the `with` block ends there and then, and a running job is left to finish unheeded.
    """
    pool = ThreadPoolExecutor(processors())

    def run(jobs: Iterable[Callable[[], object]]) -> None:
        futures = [pool.submit(job) for job in jobs]
        while wait(futures, POLL).not_done and budget.remaining > 0:
            pass
        if budget.spent():
            raise _OutOfTimeError
        for future in futures:
            future.result()

    try:
        yield run
    except _OutOfTimeError:
        pass
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def side_by_side(task: Callable[[int], T], count: int, budget: Budget) -> list[T]:
    """The results of tasks 0 to `count`, which heed the budget themselves, but for those with no time to start."""
    with ThreadPoolExecutor(processors()) as pool:
        results = list(pool.map(lambda index: None if budget.spent() else task(index), range(count)))
    return [result for result in results if result is not None]


def imported(module: str, budget: Budget) -> bool:
    """Import a module that is slow to load, unless the budget is spent first."""
    if not budget.spent():
        with workers(budget) as run:
            run([lambda: import_module(module)])
            return True
    return False
