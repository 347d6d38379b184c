"""The clock of one optimisation: its time limit, and Ctrl-C."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal


class Budget:
    """Searches are bounded by work done. They ask `spent` between steps, and return their best when it says so."""

    def __init__(
        self, seconds: float | None = None, whole: "Budget | None" = None, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._clock: Callable[[], float] = whole._clock if whole else clock
        self._start = self._clock()
        self._seconds = math.inf if seconds is None else seconds
        self._whole: Budget = whole or self
        self._interrupted = False
        self.cut_short: Literal["time limit", "interrupt"] | None = None

    @property
    def elapsed(self) -> float:
        return self._clock() - self._start

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a limit."""
        return 0.0 if self._whole._interrupted else max(0.0, self._seconds - self.elapsed)

    @property
    def interrupted(self) -> bool:
        return self._whole._interrupted

    def spent(self) -> bool:
        """Whether to stop now. Ask only while there is work left, since a yes marks the search as cut short."""
        if self.remaining > 0:
            return False
        self.mark_cut_short()
        return True

    def leave_at_least(self, fraction: float) -> None:
        """Put the end off, if less than this `fraction` of the whole time is left."""
        self._seconds = max(self._seconds, self.elapsed + fraction * self._seconds) if fraction else self._seconds

    def mark_cut_short(self) -> None:
        self._whole.cut_short = "interrupt" if self._whole._interrupted else "time limit"

    def share(self, fraction: float) -> "Budget":
        """A budget for one step: this `fraction` of the time that is left."""
        return Budget(self.remaining * fraction, self._whole)

    def unlimited(self) -> "Budget":
        """A budget that only Ctrl-C ends."""
        return Budget(None, self._whole)

    def less(self, seconds: float) -> "Budget":
        """A budget for all the time that is left but `seconds`, which the steps after it will need."""
        return Budget(max(0.0, self.remaining - seconds), self._whole)

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Make the first Ctrl-C end the search; a second one raises KeyboardInterrupt as usual."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return

        def interrupt(*_: object) -> None:
            if self._whole._interrupted:
                raise KeyboardInterrupt
            self._whole._interrupted = True

        before = signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, before)
