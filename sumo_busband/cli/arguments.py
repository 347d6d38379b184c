"""What all commands share: a parser that refuses with the nearest valid choice, and the input options."""

import argparse
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from sumo_busband.cli.console import note
from sumo_busband.errors import InputError, nearest

if TYPE_CHECKING:
    from sumo_busband.scenario.reader import Scenario


class Parser(argparse.ArgumentParser):
    """Raises InputError in place of printing the usage and leaving."""

    def error(self, message: str) -> NoReturn:
        raise InputError(re.sub(r"^argument (-\w/)?", "", message))

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """Parses options and positional arguments in any order."""
        args, unknown = self.parse_known_intermixed_args(words)
        if option := next((word.partition("=")[0] for word in unknown if word.startswith("-")), None):
            self.error(f"{self.prog} has no option {option}; {nearest(option, self._option_string_actions)}")
        if unknown:
            self.error(f"'{unknown[0]}' is one argument too many; join lists with commas, and see {self.prog} --help")
        return args

    def _check_value(self, action: argparse.Action, value: Any) -> None:
        if action.choices is not None and value not in action.choices:
            choices = [str(choice) for choice in action.choices]
            hint = nearest(str(value).lower(), choices)
            raise argparse.ArgumentError(action, f"'{value}' is not one of {', '.join(choices)}; {hint}")


class Gather(argparse.Action):
    """A list option that may be repeated. It replaces what a configuration file gave."""

    def __call__(self, parser: Any, args: argparse.Namespace, values: Any, option: str | None = None) -> None:
        before = getattr(args, self.dest)
        setattr(args, self.dest, values if before is self.default else [*before, *values])


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"'{text}' is not a number; write one such as 12.5")
    return value


def seconds(text: str) -> float:
    """A time in any of SUMO's spellings."""
    from sumo_busband.sumo.xml import to_seconds

    try:
        return to_seconds(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not a time; write seconds or H:MM:SS") from None


def names(text: str) -> list[str]:
    found = [name.strip() for name in text.split(",") if name.strip()]
    if not found:
        raise argparse.ArgumentTypeError("the list is empty; name one or more, joined by commas")
    return found


def paths(text: str) -> list[Path]:
    return [Path(name) for name in names(text)]


def add_input_options(parser: argparse.ArgumentParser) -> None:
    """INPUT and the options that complete or override it. Add further positional arguments after these."""
    add = parser.add_argument_group("input").add_argument
    add("scenario", nargs="?", type=Path, metavar="INPUT", help="a .sumocfg, a netedit configuration or a network")
    add("-n", "--net-file", type=Path, metavar="FILE", help="the network")
    files: dict[str, Any] = {"type": paths, "action": Gather, "default": [], "metavar": "FILES"}
    add("-r", "--route-files", **files, help="route files, joined by commas")
    add("-a", "--additional-files", **files, help="additional files, joined by commas")
    add("-b", "--begin", type=seconds, metavar="TIME", help="start of the period, in seconds or H:MM:SS")
    add("-e", "--end", type=seconds, metavar="TIME", help="end of the period")
    add("--selection", type=Path, metavar="FILE", help="work only on this netedit selection of junctions or edges")


def read_input(
    args: argparse.Namespace, outputs: Iterable[Path | None] = (), others: Iterable[Path] = (), strict: bool = True
) -> "Scenario":
    """The scenario that the input options name. Refuses `outputs` that cannot be written, before any long work.

    `others` are further files that the command reads. Unless `strict`, it may have no buses or no signals.
    """
    from sumo_busband.scenario.reader import read_scenario

    if args.scenario is None and args.net_file is None:
        raise InputError("no scenario was given; name a .sumocfg or a network file, or see --help")
    outputs, others = list(outputs), [*others, *_claim_first_plan(args)]
    named = [args.scenario, args.net_file, args.selection, args.configuration_file, *others]
    check_outputs(outputs, [*named, *args.route_files, *args.additional_files])
    scenario = read_scenario(
        args.scenario,
        net_file=args.net_file,
        route_files=args.route_files,
        additional_files=args.additional_files,
        begin=args.begin,
        end=args.end,
        selection=args.selection,
        strict=strict,
    )
    check_outputs(outputs, scenario.network.sources)
    if scenario.discovered:
        note(scenario.discovered)
    return scenario


def _claim_first_plan(args: argparse.Namespace) -> list[Path]:
    """In `validate -n NET PLAN`, what stands in the place of INPUT is the first plan. Returns its files."""
    from sumo_busband.sumo.config import is_config

    if "plans" not in args or args.net_file is None or args.scenario is None:
        return []
    files = paths(str(args.scenario))
    if is_config(files[0]):
        return []
    args.scenario, args.plans = None, [files, *args.plans]
    return files


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuses an output that cannot be written, is an input, or is named twice. None stands for no file."""
    from sumo_busband.files.output import check_writable

    read = [path for path in inputs if path is not None]
    taken = set()
    for path in (path for path in outputs if path is not None):
        check_writable(path, read)
        if path.resolve() in taken:
            raise InputError(f"{path}: is named for two outputs; give each its own file")
        taken.add(path.resolve())
