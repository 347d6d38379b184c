"""Temporary folders that do not outlive a killed command."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

SWEEPER = ("/bin/sh", "-c", 'read -r _; rm -rf -- "$0"')
"""Waits for its input to close, as it does however this process ends, and then removes the folder."""


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A new folder, which is removed after the block. On Linux and macOS that holds even if this process is killed."""
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="busband-", ignore_cleanup_errors=True))
        if os.name == "posix":
            with suppress(OSError):
                stack.enter_context(_start_sweeper(folder))
        yield Path(folder)


def _start_sweeper(folder: str) -> subprocess.Popen[bytes]:
    """It gets a session of its own, so that Ctrl-C in the terminal does not end it too."""
    return subprocess.Popen(
        [*SWEEPER, folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
