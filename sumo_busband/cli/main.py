"""The entry point: picks the command, and turns every failure into one message and an exit status."""

import atexit
import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence
from difflib import get_close_matches
from importlib import import_module
from pathlib import Path

from sumo_busband.cli import configuration, console
from sumo_busband.cli.commands import COMMANDS, MAIN_COMMAND, PROGRAM, Command, Given
from sumo_busband.errors import BusbandError, InputError
from sumo_busband.runtime.termination import termination_as_ctrl_c

DONE = 0
FAILED = 1
BAD_INPUT = 2

COLLECTION_THRESHOLDS = (100_000, 20, 100)
"""Garbage is collected seldom, since libraries and scenarios are many small objects that all stay."""


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command. Returns 0 when done, 2 for bad input, 3 for a breach, and 1 for any other failure."""
    _prepare_process()
    verbose = False
    try:
        command, words = _choose_command(sys.argv[1:] if argv is None else argv)
        given = configuration.read_options(command, words)
        verbose = given.get("verbose", False)
        with termination_as_ctrl_c(), console.plain_warnings(verbose):
            status = _run(command, given)
        sys.stdout.flush()
        return status
    except BusbandError as error:
        console.note(f"error: {error}")
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except KeyboardInterrupt:
        console.note("error: interrupted")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush would fail again
    except (OSError, MemoryError) as error:
        console.note(f"error: {str(error) or 'out of memory'}")
    except Exception as error:
        if verbose:
            traceback.print_exc()
        console.note(f"error: a fault in {PROGRAM} itself ({error!r}); run again with -v to see where")
    return FAILED


def _run(command: Command, given: Given) -> int:
    """A command returns a status only where it has one of its own."""
    if "save_configuration" in given:
        configuration.save_options(command, given)
        return DONE
    module = import_module(f"sumo_busband.cli.{command.name}")  # only now are heavy libraries loaded
    return module.run(given) or DONE


def _prepare_process() -> None:
    atexit.register(gc.freeze)  # spares the last collection, which takes long once Numba is loaded
    gc.set_threshold(*COLLECTION_THRESHOLDS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a street's name may not fit the terminal's encoding


def _choose_command(words: Sequence[str]) -> tuple[Command, Sequence[str]]:
    """The command, and the words that are left for it."""
    first = words[0] if words else ""
    if first in COMMANDS:
        return COMMANDS[first], words[1:]
    is_bare_word = first.isalpha() and not Path(first).exists()
    if is_bare_word and (close := get_close_matches(first, COMMANDS, n=1)):
        raise InputError(f"'{first}' is neither a file nor a command; the nearest command is '{close[0]}'")
    return MAIN_COMMAND, words
