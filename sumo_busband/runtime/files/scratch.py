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
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="busband-", ignore_cleanup_errors=True))
        if os.name == "posix":
            with suppress(OSError):
                quiet = subprocess.DEVNULL
                sweeper = subprocess.Popen(
                    [*SWEEPER, folder], stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
                )
                stack.enter_context(sweeper)
        yield Path(folder)
