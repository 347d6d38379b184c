"""The entry point: picks the command, and turns every failure into one message and an exit status."""

import argparse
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

from sumo_busband import __version__
from sumo_busband.cli import configuration, console
from sumo_busband.cli.arguments import Parser
from sumo_busband.errors import BusbandError, InputError

PROGRAM = "sumo-busband"
COMMANDS = {
    "plan": "Plan signal timings that carry buses through on green, and write them as SUMO programs.",
    "inspect": "Show what was read: lines, signals, greens, distances, stops, dwell and flows.",
    "validate": "Simulate the scenario as it stands and under each plan, whoever made it.",
    "study": "Run a grid of scenarios, models, demand levels, dwell spreads and seeds.",
}
"""Each is a module of this package with `add_arguments(parser)` and `run(args)`. The word `plan` may be left out."""

FAILED, BAD_INPUT = 1, 2


def main(argv: Sequence[str] | None = None) -> int:
    """Runs one command. Returns 0 when done, 2 for bad input or usage, and 1 for any other failure."""
    atexit.register(gc.freeze)  # spares the last collection, which takes long once Numba is loaded
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = argparse.Namespace(verbose=False)
    try:
        parser, words = _choose_command(sys.argv[1:] if argv is None else argv)
        args = configuration.read_options(parser, words)
        with console.plain_warnings(args.verbose):
            status: int = configuration.save_options(parser, args) if args.save_configuration else args.run(args)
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
        if args.verbose:
            traceback.print_exc()
        console.note(f"error: a fault in {PROGRAM} itself ({error!r}); run again with -v to see where")
    return FAILED


def build_parser(command: str) -> Parser:
    module = import_module(f"sumo_busband.cli.{command}")
    planning = command == "plan"
    others = "".join(f"\n  {name:10}{job}" for name, job in COMMANDS.items() if name != "plan")
    parser = Parser(
        prog=PROGRAM if planning else f"{PROGRAM} {command}",
        description=COMMANDS[command],
        epilog=f"other commands, each with its own --help:{others}" if planning else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
        add_help=False,
    )
    module.add_arguments(parser)
    add = parser.add_argument_group("general").add_argument
    add("-c", "--configuration-file", type=Path, metavar="FILE", help="read options from a file in SUMO's XML style")
    add("-C", "--save-configuration", type=Path, metavar="FILE", help="write the given options to such a file and stop")
    add("-v", "--verbose", action="store_true", help="name each step, and shorten no list")
    add("-V", "--version", action="version", version=f"{PROGRAM} {__version__}")
    add("-h", "--help", action="help", help="show this help")
    parser.set_defaults(run=module.run)
    return parser


def _choose_command(words: Sequence[str]) -> tuple[Parser, Sequence[str]]:
    first = words[0] if words else ""
    if first in COMMANDS:
        return build_parser(first), words[1:]
    if first.isalpha() and not Path(first).exists() and (close := get_close_matches(first, COMMANDS, n=1)):
        raise InputError(f"'{first}' is neither a file nor a command; the nearest command is '{close[0]}'")
    return build_parser("plan"), words
