"""Progress and warnings, which go to standard error. Results go to standard output."""

import shutil
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from sumo_busband.errors import BusbandWarning
from sumo_busband.runtime.progress import COMPILING, Progress, time_left

LOGGED_STEPS = 10
"""The lines that a log gets for a stage whose work is counted."""
SILENCE = 10.0
"""Seconds after which a log gets a line, although nothing has finished."""
SILENT_SHARE = 0.2
"""In long work that silence grows to this share of the time so far, so that a night's log stays short."""


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def terminal_width() -> int | None:
    """In characters, or None where the results go to a file or a pipe."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else None


@contextmanager
def plain_warnings(verbose: bool) -> Iterator[None]:
    """Shows each of the product's warnings once, as one line. Those of libraries are shown only if `verbose`."""
    shown = set()

    def show(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        is_wanted = verbose or issubclass(category, BusbandWarning)
        if is_wanted and str(message) not in shown:
            shown.add(str(message))
            note(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", BusbandWarning)
        warnings.showwarning = show
        yield


def progress(verbose: bool) -> AbstractContextManager[Progress]:
    """Shows the stage in hand: as a bar on a terminal, and elsewhere as lines for a log."""
    if verbose or not sys.stderr.isatty():
        return _logged(verbose)
    return _drawn()


def announce(progress: Progress, stage: str) -> None:
    """Names a stage whose amount of work is not known."""
    progress(stage, 0, 0)


@contextmanager
def _drawn() -> Iterator[Progress]:
    from rich import console, progress  # heavy: Rich, which --help does not need

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[left]}"),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )

    def draw(stage: str, done: float, total: float) -> None:
        known_total = total or None  # without a total, Rich draws a bar that pulses
        is_shown = any(task.description == stage and task.total == known_total for task in bar.tasks)
        if not is_shown:
            for finished in bar.task_ids:
                bar.remove_task(finished)
            bar.add_task(stage, total=known_total, left="")
        task = bar.tasks[0]
        bar.update(task.id, completed=done, left=time_left(task.elapsed or 0.0, done, total))

    with bar:
        yield draw


@contextmanager
def _logged(verbose: bool) -> Iterator[Progress]:
    log = _Log(verbose)
    finished = threading.Event()
    threading.Thread(target=log.show_life_until, args=(finished,), daemon=True).start()
    try:
        yield log.tell
    finally:
        finished.set()


class _Log:
    """Progress as lines: each tenth of a stage that is counted, and a sign of life from any stage that takes long."""

    def __init__(self, verbose: bool) -> None:
        self._verbose = verbose
        self._started = time.monotonic()
        self._stage = "Starting"
        self._total = 0.0
        self._stage_started = self._started
        self._time_left = ""
        self._written: set[tuple[str, int | None]] = set()

    def tell(self, stage: str, done: float, total: float) -> None:
        if stage != self._stage or total != self._total:
            self._stage = stage
            self._total = total
            self._stage_started = time.monotonic()
        self._time_left = time_left(time.monotonic() - self._stage_started, done, total) if done < total else ""
        is_wanted = total > 1 or self._verbose or stage == COMPILING
        step = int(LOGGED_STEPS * done / total) if total else None
        if not is_wanted or (stage, step) in self._written:
            return
        self._written.add((stage, step))
        if total == 0:
            note(f"{stage} ...")
        elif total == 1:
            self._write(stage, f"{done:.0%}")
        else:
            self._write(stage, f"{done:.0f} of {total:.0f}")

    def show_life_until(self, finished: threading.Event) -> None:
        while not finished.wait(max(SILENCE, SILENT_SHARE * self._elapsed())):
            self._write(self._stage, f"{self._elapsed():.0f} s so far")

    def _elapsed(self) -> float:
        return time.monotonic() - self._started

    def _write(self, stage: str, amount: str) -> None:
        if left := self._time_left:
            note(f"{stage}: {amount}, {left}")
        else:
            note(f"{stage}: {amount}")
