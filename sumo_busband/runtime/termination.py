"""A request to end from outside, as from `kill`, a batch system or a closed terminal, does what Ctrl-C does."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

REQUESTS_TO_END = ("SIGTERM", "SIGHUP", "SIGBREAK")
"""Each platform has only some of these signals."""
SAME_REQUEST = 1.0
"""Seconds within which a second signal repeats the first. `timeout` sends one to the process and one to its group."""


@contextmanager
def termination_as_ctrl_c() -> Iterator[None]:
    """Within the block, these signals go to whoever hears Ctrl-C then. One that is ignored, as by nohup, stays so."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    heard_at = -math.inf

    def on_request(_: int, frame: FrameType | None) -> None:
        nonlocal heard_at
        if time.monotonic() - heard_at < SAME_REQUEST:
            return
        heard_at = time.monotonic()
        on_ctrl_c = signal.getsignal(signal.SIGINT)
        if not callable(on_ctrl_c):  # a shell starts its background jobs with Ctrl-C ignored
            raise KeyboardInterrupt
        on_ctrl_c(signal.SIGINT, frame)

    known = [getattr(signal, name) for name in REQUESTS_TO_END if hasattr(signal, name)]
    taken = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, on_request)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
