"""Progress and warnings, which go to standard error. Results go to standard output."""

import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from sumo_busband.errors import BusbandWarning
from sumo_busband.runtime.progress import COMPILING, Progress, time_left

LOGGED_STEPS = 10
SILENCE = 10.0
"""Seconds after which a log gets a line, although nothing has finished."""


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def plain_warnings(verbose: bool) -> Iterator[None]:
    """Shows each of the product's warnings once, as one line. Those of libraries are shown only if `verbose`."""
    shown = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if (verbose or issubclass(category, BusbandWarning)) and str(message) not in shown:
            shown.add(str(message))
            note(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", BusbandWarning)
        warnings.showwarning = show
        yield


@contextmanager
def progress(verbose: bool) -> Iterator[Progress]:
    """Shows the stage in hand: as a bar on a terminal, and elsewhere as lines for a log."""
    with _logged(verbose) if verbose or not sys.stderr.isatty() else _drawn() as report:
        yield report


@contextmanager
def _drawn() -> Iterator[Progress]:
    from rich import console, progress  # heavy: Rich, which --help does not need

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[left]}"),
    )
    with progress.Progress(
        *columns, console=console.Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:

        def draw(stage: str, done: float, total: float) -> None:
            if [(task.description, task.total) for task in bar.tasks] != [(stage, total or None)]:
                for old in bar.task_ids:
                    bar.remove_task(old)
                bar.add_task(stage, total=total or None, left="")
            bar.update(bar.task_ids[0], completed=done, left=time_left(bar.tasks[0].elapsed or 0.0, done, total))

        yield draw


@contextmanager
def _logged(verbose: bool) -> Iterator[Progress]:
    """Each tenth of a stage that is counted, and a sign of life from any stage that takes long."""
    logged: set[tuple[str, int]] = set()
    finished, start = threading.Event(), time.monotonic()
    current, began, left = ("Starting", 0.0), start, ""

    def log(stage: str, done: float, total: float) -> None:
        nonlocal current, began, left
        current, began = (stage, total), began if (stage, total) == current else time.monotonic()
        left = f", {words}" if done < total and (words := time_left(time.monotonic() - began, done, total)) else ""
        part = stage, int(LOGGED_STEPS * done / total) if total else -1
        if (total > 1 or verbose or stage == COMPILING) and part not in logged:
            logged.add(part)
            amount = f"{done:.0%}" if total == 1 else f"{done:.0f} of {total:.0f}"
            note(f"{stage}: {amount}{left}" if total else f"{stage} ...")

    def keep_talking() -> None:
        while not finished.wait(max(SILENCE, (time.monotonic() - start) / 5)):
            note(f"{current[0]}: {time.monotonic() - start:.0f} s so far{left}")

    threading.Thread(target=keep_talking, daemon=True).start()
    try:
        yield log
    finally:
        finished.set()
