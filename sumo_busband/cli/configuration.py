"""`-c` and `--save-configuration`: a command's options as a file. Its paths count from its own folder."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from sumo_busband.cli.arguments import Parser, check_outputs
from sumo_busband.errors import InputError, nearest

NOT_IN_FILES = ("help", "version", "configuration_file", "save_configuration")


def read_options(parser: Parser, words: Sequence[str]) -> argparse.Namespace:
    """The command line's options, and for those that it leaves out, the ones in the file of `-c`."""
    args = parser.read(words)
    path = args.configuration_file
    if path is None:
        return args
    from sumo_busband.cli import options_file

    if options_file.is_scenario(path) and hasattr(args, "scenario"):  # as in `sumo -c`
        return parser.read([str(path), *_without_configuration(words)])
    actions = {_name(action): action for action in _settable(parser)}
    actions |= {option.lstrip("-"): action for action in _settable(parser) for option in action.option_strings}
    defaults = {}
    for name, text, place in options_file.read_options(path):
        if name not in actions:
            raise InputError(f"{place}: {parser.prog} has no option '{name}'; {nearest(name, actions)}")
        action = actions[name]
        try:
            value = options_file.to_switch(text) if action.nargs == 0 else _convert(parser, action, text)
        except (argparse.ArgumentError, ValueError) as error:
            raise InputError(f"{place}: {name}: {getattr(error, 'message', error)}") from None
        defaults[action.dest] = _from_folder(value, path.parent)
    parser.set_defaults(**defaults)
    args = parser.read(words)
    args.from_file = set(defaults)
    return args


def save_options(parser: Parser, args: argparse.Namespace) -> int:
    """Writes the options that were given, in the sections of `--help`."""
    from sumo_busband.cli import options_file

    path = args.save_configuration
    given = {
        action: value
        for action in _settable(parser)
        if (value := getattr(args, action.dest)) != action.default or action.dest in getattr(args, "from_file", ())
    }
    check_outputs([path], [item for value in given.values() for item in _items(value) if isinstance(item, Path)])
    sections = {
        (group.title or "options").replace(" ", "_"): {
            _name(action): _spell(given[action], path.parent) for action in group._group_actions if action in given
        }
        for group in parser._action_groups
    }
    options_file.write_options(path, sections)
    print(f"Wrote {path}. Use it with: {parser.prog} -c {path}")
    return 0


def _settable(parser: Parser) -> list[argparse.Action]:
    return [action for action in parser._actions if action.dest not in NOT_IN_FILES]


def _name(action: argparse.Action) -> str:
    return next((option[2:] for option in action.option_strings if option.startswith("--")), action.dest)


def _without_configuration(words: Sequence[str]) -> list[str]:
    finder = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    finder.add_argument("-c", "--configuration-file")
    return finder.parse_known_args(words)[1]


def _convert(parser: Parser, action: argparse.Action, text: str) -> object:
    """The value as the command line would give it. Several positional arguments are parted by semicolons."""
    return parser._get_values(action, text.split(";") if action.nargs in ("*", "+") else [text])


def _items(value: object) -> Sequence[object]:
    return [item for part in value for item in _items(part)] if isinstance(value, list | tuple) else [value]


def _from_folder(value: object, folder: Path) -> object:
    if type(value) is list or type(value) is tuple:
        return type(value)(_from_folder(item, folder) for item in value)
    return folder / value if isinstance(value, Path) else value


def _spell(value: object, folder: Path) -> str:
    if type(value) is list or type(value) is tuple:
        nested = any(isinstance(item, list | tuple) for item in value)
        return (";" if nested else ",").join(_spell(item, folder) for item in value)
    if isinstance(value, Path):
        same_drive = value.resolve().drive == folder.resolve().drive
        return Path(os.path.relpath(value.resolve(), folder.resolve()) if same_drive else value.resolve()).as_posix()
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
