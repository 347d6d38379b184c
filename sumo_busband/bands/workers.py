"""Compiled work in other threads, so that this one can watch the clock and hear Ctrl-C."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from importlib import import_module

from sumo_busband.budget import Budget

THREADS = 2
POLL = 0.01

Run = Callable[[Iterable[Callable[[], object]]], None]


class _OutOfTimeError(Exception):
    pass


@contextmanager
def workers(budget: Budget) -> Iterator[Run]:
    """Give a function that runs jobs side by side and waits for them.

    When the budget is spent the `with` block ends there and then, and a running job is left to finish unheeded.
    """
    pool = ThreadPoolExecutor(THREADS)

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


def imported(module: str, budget: Budget) -> bool:
    """Import a module that is slow to load, unless the budget is spent first."""
    if not budget.spent():
        with workers(budget) as run:
            run([lambda: import_module(module)])
            return True
    return False
