"""A command's parser, made from its declared options. It refuses a wrong word with the nearest valid one."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from sumo_busband.cli.commands import COMMANDS, PLANS, PROGRAM, Command, spellings
from sumo_busband.errors import InputError, nearest
from sumo_busband.options import Option
from sumo_busband.options.values import FILES, SWITCH, ValueKind, spell_value
from sumo_busband.version import __version__


class Parser(argparse.ArgumentParser):
    """Raises InputError in place of printing the usage and leaving."""

    def __init__(self, command: Command) -> None:
        others = "".join(f"\n  {name:10}{other.job}" for name, other in COMMANDS.items() if name != "plan")
        super().__init__(
            prog=command.prog,
            usage=f"%(prog)s {command.usage} [options]",
            description=command.job,
            epilog=f"other commands, each with its own --help:{others}" if command.name == "plan" else None,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            add_help=False,
        )
        for heading, section in command.sections.items():
            add = self.add_argument_group(heading).add_argument
            for name, declared in section.items():
                add(*([name] if declared.positional else spellings(name, declared)), **_argument(declared))
        add(
            "-c", "--configuration-file", type=Path, metavar="FILE", help="read options from a file in SUMO's XML style"
        )
        add(
            "-C",
            "--save-configuration",
            type=Path,
            metavar="FILE",
            help="write the given options to such a file and stop",
        )
        add("-V", "--version", action="version", version=f"{PROGRAM} {__version__}")
        add("-h", "--help", action="help", help="show this help")

    def error(self, message: str) -> NoReturn:
        raise InputError(re.sub(r"^argument (-\w/)?", "", message))

    def read(self, words: Sequence[str]) -> dict[str, Any]:
        """The options that were given, by name. They and the positional arguments may come in any order."""
        args, unknown = self.parse_known_intermixed_args(words)
        if option := next((word.partition("=")[0] for word in unknown if word.startswith("-")), None):
            self.error(f"{self.prog} has no option {option}; {nearest(option, self._option_string_actions)}")
        if unknown:
            self.error(f"'{unknown[0]}' is one argument too many; join lists with commas, and see {self.prog} --help")
        return {name: tuple(v) if isinstance(v, list) else v for name, v in vars(args).items() if v not in (None, [])}


def _argument(declared: Option) -> dict[str, Any]:
    kind, text = declared.kind, declared.help
    if kind is SWITCH:
        return {"action": "store_true", "default": None, "help": text}
    text += f" (default: {spell_value(declared.default)})" if declared.default else ""
    argument = {
        "type": _converter(FILES if kind is PLANS else kind),
        "metavar": declared.positional or kind.metavar,
        "help": text,
    }
    if declared.positional:
        return argument | {"nargs": "*" if kind is PLANS else "?"}
    return argument | {"action": "extend" if kind.gathers else "store"}


def _converter(kind: ValueKind) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return kind.check(kind.parse(text))
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert
