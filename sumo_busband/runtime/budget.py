"""The clock of one optimisation: its time limit, and Ctrl-C."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sumo_busband.plan import CutShort


class Budget:
    """Searches are bounded by work done. They ask `spent` between steps, and return their best when it says so.

    A budget for one step reports to the `whole` search's, whose `cut_short` says whether any step ran out.
    """

    def __init__(
        self, seconds: float | None = None, whole: "Budget | None" = None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._clock: Callable[[], float] = whole._clock if whole else clock
        self._ctrl_c: threading.Event = whole._ctrl_c if whole else threading.Event()
        self._start = self._clock()
        self._seconds = math.inf if seconds is None else seconds
        self._whole: Budget = whole or self
        self.cut_short: CutShort | None = None

    @property
    def elapsed(self) -> float:
        return self._clock() - self._start

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        if self.interrupted:
            return 0.0
        return max(0.0, self._seconds - self.elapsed)

    @property
    def interrupted(self) -> bool:
        return self._ctrl_c.is_set()

    def spent(self) -> bool:
        """Whether to stop now. Ask only while there is work left, since a yes marks the search as cut short."""
        if self.remaining > 0:
            return False
        self.mark_cut_short()
        return True

    def leave_at_least(self, fraction: float) -> None:
        """Put the end off, if less than this `fraction` of the whole time is left."""
        if fraction:
            self._seconds = max(self._seconds, self.elapsed + fraction * self._seconds)

    def mark_cut_short(self) -> None:
        self._whole.cut_short = "interrupt" if self.interrupted else "time limit"

    def interrupt(self) -> None:
        """End this search and all that go with it, as Ctrl-C does."""
        self._ctrl_c.set()

    def share(self, fraction: float) -> "Budget":
        """A budget for one step: this `fraction` of the time that is left."""
        return Budget(self.remaining * fraction, self._whole)

    def unlimited(self) -> "Budget":
        """A budget that only Ctrl-C ends."""
        return Budget(None, self._whole)

    def less(self, seconds: float) -> "Budget":
        """A budget for all the time that is left but `seconds`, which the steps after it will need."""
        return Budget(max(0.0, self.remaining - seconds), self._whole)

    def another(self, seconds: float | None) -> "Budget":
        """A budget for a search of its own, which shares only Ctrl-C with this one."""
        other = Budget(seconds, clock=self._clock)
        other._ctrl_c = self._ctrl_c
        return other

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Make the first Ctrl-C end the search; a second one raises KeyboardInterrupt as usual."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return

        def on_ctrl_c(*_: object) -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            self.interrupt()

        before = signal.signal(signal.SIGINT, on_ctrl_c)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)


class Allowance:
    """Seconds that are spent in several goes, with other work in between. `whole` is the budget that hears Ctrl-C."""

    def __init__(self, seconds: float, whole: Budget) -> None:
        self.seconds = seconds
        self.whole = whole
        self._goes: list[float] = []
        self._running: Budget | None = None

    @property
    def spent(self) -> float:
        running = self._running.elapsed if self._running else 0.0
        return sum(self._goes) + running

    @contextmanager
    def spending(self) -> Iterator[Budget]:
        """A budget for all that is left. The time inside the block is taken off."""
        budget = self.whole.another(max(0.0, self.seconds - self.spent))
        self._running = budget
        try:
            yield budget
        finally:
            self._running = None
            self._goes.append(budget.elapsed)
