"""A command's parser, made from its declared options. It refuses a wrong word with the nearest valid one."""

import argparse
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from sumo_busband.cli.commands import COMMANDS, MAIN_COMMAND, PLANS, PROGRAM, Command, spellings
from sumo_busband.errors import InputError, nearest
from sumo_busband.options import Option
from sumo_busband.options.values import FILES, SWITCH, ValueKind, spell_value
from sumo_busband.version import __version__


class Parser(argparse.ArgumentParser):
    """Raises InputError in place of printing the usage and leaving."""

    def __init__(self, command: Command) -> None:
        super().__init__(
            prog=command.prog,
            usage=f"%(prog)s {command.usage} [options]",
            description=command.job,
            epilog=_other_commands() if command is MAIN_COMMAND else None,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            add_help=False,
        )
        for heading, section in command.sections.items():
            group = self.add_argument_group(heading)
            for name, declared in section.items():
                flags = [name] if declared.positional else spellings(name, declared)
                group.add_argument(*flags, **_keywords(declared))
        self._add_general(group.add_argument)

    @staticmethod
    def _add_general(add: Callable[..., object]) -> None:
        """The options that no configuration file can hold. They close the last section."""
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
        """Turns argparse's "argument -o/--output: ..." into "--output: ..."."""
        raise InputError(re.sub(r"^argument (-\w/)?", "", message))

    def read(self, words: Sequence[str]) -> dict[str, Any]:
        """The options that were given, by name. They and the positional arguments may come in any order."""
        parsed, unknown = self.parse_known_intermixed_args(words)
        for word in unknown:
            if word.startswith("-"):
                flag, _, _ = word.partition("=")
                self.error(f"{self.prog} has no option {flag}; {nearest(flag, self._option_string_actions)}")
        if unknown:
            self.error(f"'{unknown[0]}' is one argument too many; join lists with commas, and see {self.prog} --help")
        given = {}
        for name, value in vars(parsed).items():
            if value not in (None, []):
                given[name] = tuple(value) if isinstance(value, list) else value
        return given


def _other_commands() -> str:
    lines = [f"  {command.name:10}{command.job}" for command in COMMANDS.values() if command is not MAIN_COMMAND]
    return "\n".join(["other commands, each with its own --help:", *lines])


def _keywords(declared: Option) -> dict[str, Any]:
    """What argparse needs to know of an option. It is told no default, so that it returns only what was given."""
    kind = declared.kind
    if kind is SWITCH:
        return {"action": "store_true", "default": None, "help": declared.help}
    keywords: dict[str, Any] = {
        "type": _converter(FILES if kind is PLANS else kind),
        "metavar": declared.positional or kind.metavar,
        "help": declared.help,
    }
    if declared.default:
        keywords["help"] += f" (default: {spell_value(declared.default)})"
    if declared.positional:
        keywords["nargs"] = "*" if kind is PLANS else "?"
    else:
        keywords["action"] = "extend" if kind.gathers else "store"
    return keywords


def _converter(kind: ValueKind) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return kind.check(kind.parse(text))
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert
