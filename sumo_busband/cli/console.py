"""Progress and warnings, which go to standard error. Results go to standard output."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sumo_busband.errors import BusbandWarning

LOGGED_STEPS = 10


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
def step(title: str, verbose: bool) -> Iterator[None]:
    """Work of unknown length: a spinner on a terminal, and a line of its own if `verbose`."""
    if verbose:
        note(f"{title} ...")
    if verbose or not sys.stderr.isatty():
        yield
        return
    from rich.console import Console

    with Console(stderr=True).status(title):
        yield


@contextmanager
def progress(title: str) -> Iterator[Callable[[float, float], None]]:
    """Gives a function to call with (done, total). It draws a bar on a terminal, and elsewhere logs each tenth."""
    if not sys.stderr.isatty():
        yield _logger(title)
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _logger(title: str) -> Callable[[float, float], None]:
    logged = set()

    def log(done: float, total: float) -> None:
        if total and (part := int(LOGGED_STEPS * done / total)) not in logged:
            logged.add(part)
            note(f"{title}: {done:.0f} of {total:.0f}")

    return log
