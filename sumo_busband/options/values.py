"""Values as people and SUMO write them, and the kinds of value that an option can take."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice, pairwise
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from sumo_busband.errors import nearest
from sumo_busband.signals import LONGEST_CYCLE

SHORTEST_CYCLE = 10
"""Seconds. No common cycle may be shorter."""
MOST_SEEDS = 10_000
"""In one list. A longer one is taken for a slip of the hand."""
LARGEST_SEED = 2**31 - 1
"""SUMO reads a seed as a 32-bit integer."""

_LARGEST_NUMBER = 1e19
_MINUTE = 60
_HOUR = 60 * _MINUTE
_DAY = 24 * _HOUR
_TRUE_WORDS = ("true", "1", "yes", "on", "x", "t")
_FALSE_WORDS = ("false", "0", "no", "off", "-", "f")


def to_number(text: str) -> float:
    """Like `float`, but raises ValueError for what Python reads as a number and SUMO does not."""
    value = float(text)
    if math.isnan(value) or abs(value) >= _LARGEST_NUMBER or "_" in text:
        raise ValueError(f"not a finite number: {text!r}")
    return value


def to_seconds(text: str) -> float:
    """Seconds from any of SUMO's spellings: 90.5, 14:13:00 or 1:14:13:00. Raises ValueError for others."""
    if ":" not in text:
        return to_number(text)
    parts = [to_number(part) for part in text.split(":")]
    if len(parts) not in (3, 4):
        raise ValueError(f"not a time: {text!r}")
    units = (1, _MINUTE, _HOUR, _DAY)
    return sum(part * unit for part, unit in zip(reversed(parts), units, strict=False))


def typed_time(text: str) -> float:
    """Like `to_seconds`, and also as people type it, where 7:00 is seven o'clock."""
    if text.count(":") != 1:
        return to_seconds(text)
    hours, minutes = text.strip().split(":")
    are_minutes = minutes.isdecimal() and len(minutes) == 2 and int(minutes) < 60
    if not (hours.isdecimal() and are_minutes):
        raise ValueError(f"not a time: {text!r}")
    return float(_HOUR) * int(hours) + _MINUTE * int(minutes)


def is_switch(text: str) -> bool:
    """Whether SUMO reads the text as true or as false."""
    return text.strip().lower() in (*_TRUE_WORDS, *_FALSE_WORDS)


def is_true(text: str | None) -> bool:
    """Whether SUMO reads the text as true."""
    return text is not None and text.strip().lower() in _TRUE_WORDS


def spell(value: float) -> str:
    """A number as SUMO's files hold it: to the millisecond, without trailing zeros."""
    rounded = round(value, ndigits=3) + 0.0  # adding zero turns -0.0 into 0.0
    return f"{rounded:.3f}".rstrip("0").rstrip(".")


def spell_value(value: object, separator: str = ",") -> str:
    """An option's value as it is typed. Lists of lists are parted by semicolons."""
    if isinstance(value, Mapping):
        return ",".join(f"{key}={spell_value(item)}" for key, item in value.items())
    if isinstance(value, tuple):
        if any(isinstance(part, tuple) for part in value):
            separator = ";"
        return separator.join(spell_value(part) for part in value)
    if isinstance(value, bool | float):
        return str(value).lower().removesuffix(".0")
    if isinstance(value, Path):
        return value.as_posix()
    return str(value)


class ValueKind(NamedTuple):
    """`parse` reads a value from text. `check` takes one from anywhere, and gives it in its usual form.

    Both raise ValueError, with the cause and the way out. `metavar` stands for the value in the help.
    An option whose kind `gathers` may be given several times, and its lists are then joined.
    """

    metavar: str
    parse: Callable[[str], Any]
    check: Callable[[Any], Any] = lambda value: value
    gathers: bool = False


def _refusing(read: Callable[[str], Any], cause: str) -> Callable[[str], Any]:
    """A parser that says "'text' is `cause`" in place of Python's own message."""

    def parse(text: str) -> Any:
        try:
            return read(text)
        except ValueError:
            raise ValueError(f"'{text}' is {cause}") from None

    return parse


def _expect(value: Any, kind: type, what: str) -> None:
    """Refuses a value that is not of this type. True and False do not count as numbers."""
    if not isinstance(value, kind) or isinstance(value, bool):
        raise ValueError(f"must hold {what}, not {value!r}")


def number(metavar: str, allowed: Callable[[float], bool], rule: str) -> ValueKind:
    """A finite number that is `allowed`. In seconds, whose `metavar` is S or TIME, it may be written as a time."""

    def check(value: Any) -> float:
        _expect(value, Real, "a number")
        if not (math.isfinite(value) and allowed(value)):
            raise ValueError(f"must be {rule}, not {value:g}")
        return float(value)

    if metavar == "TIME":
        parse = _refusing(typed_time, "not a time; write seconds, H:MM or H:MM:SS")
    elif metavar == "S":
        parse = _refusing(to_seconds, "not a number and not a time; write seconds or H:MM:SS")
    else:
        parse = _refusing(to_number, "not a number; write one such as 12.5")
    return ValueKind(metavar, parse, check)


def positive(metavar: str) -> ValueKind:
    return number(metavar, lambda value: value > 0, "above 0")


def not_negative(metavar: str) -> ValueKind:
    return number(metavar, lambda value: value >= 0, "0 or more")


def choice(noun: str, choices: Sequence[str]) -> ValueKind:
    """One of a few words. The `noun` says in an error what they are."""

    def check(value: Any) -> Any:
        if value not in choices:
            hint = nearest(str(value).lower(), choices)
            raise ValueError(f"there is no {noun} '{value}'; {hint} of {', '.join(choices)}")
        return value

    return ValueKind("|".join(choices), str, check)


def words(metavar: str) -> ValueKind:
    """Any text."""
    return ValueKind(metavar, str, _check_text)


def _check_text(value: Any) -> str:
    _expect(value, str, "text in quotes")
    return str(value)


def _parse_list(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if not parts:
        raise ValueError("the list is empty; name one or more, joined by commas")
    return parts


def _parse_switch(text: str) -> bool:
    if not is_switch(text):
        raise ValueError(f"'{text}' is neither true nor false")
    return is_true(text)


def _check_switch(value: Any) -> bool:
    if value not in (True, False):
        raise ValueError(f"must hold true or false, not {value!r}")
    return bool(value)


def _parse_paths(text: str) -> tuple[Path, ...]:
    return tuple(Path(name) for name in _parse_list(text))


def _check_path(value: Any) -> Path:
    if not isinstance(value, PathLike):
        _expect(value, str, "a file's name")
    return Path(value)


def _check_count(value: Any) -> int:
    _expect(value, Integral, "a whole number")
    if value < 1:
        raise ValueError(f"must be a whole number from 1 up, not {value}")
    return int(value)


def _check_ids(value: Any) -> tuple[str, ...]:
    is_several = isinstance(value, Iterable) and not isinstance(value, str)
    ids = []
    for name in value if is_several else [value]:
        _expect(name, str, "ids in quotes")
        ids.append(str(name))
    return tuple(ids)


def _parse_cycle(text: str) -> float | tuple[float, float]:
    if ":" not in text:
        return to_number(text)
    shortest, longest = text.split(":", maxsplit=1)
    return to_number(shortest), to_number(longest)


def _check_cycle(value: Any) -> float | tuple[float, float]:
    ends = []
    for end in value if isinstance(value, Iterable) else [value]:
        _expect(end, Real, "a number")
        ends.append(float(end))
    if len(ends) not in (1, 2):
        raise ValueError("must hold one number, or the shortest and the longest")
    for end in ends:
        if not SHORTEST_CYCLE <= end <= LONGEST_CYCLE:
            raise ValueError(f"must be from {SHORTEST_CYCLE} to {LONGEST_CYCLE} s, not {end:g}")
    shortest, longest = ends[0], ends[-1]
    if shortest > longest:
        raise ValueError(f"the range {shortest:g}:{longest:g} runs backwards; write {longest:g}:{shortest:g}")
    if math.ceil(shortest) > longest:
        raise ValueError(f"must be a whole number of seconds, such as {round(shortest)}, not {shortest:g}")
    if len(ends) == 1:
        return shortest
    return shortest, longest


def _parse_seeds(text: str) -> list[int]:
    """A huge range is cut off at one seed too many, which is enough for `_check_seeds` to refuse it."""
    seeds: list[int] = []
    for part in _parse_list(text):
        first, dash, last = part.partition("-")
        if not dash:
            last = first
        if not (first.isdecimal() and last.isdecimal() and int(first) <= int(last)):
            raise ValueError(f"'{part}' is neither a seed, as 7, nor a rising range of them, as 1-10")
        room = MOST_SEEDS + 1 - len(seeds)
        seeds += range(int(first), int(last) + 1)[:room]
    return seeds


def _check_seeds(value: Any) -> tuple[int, ...]:
    seeds = list(islice(value, MOST_SEEDS + 1)) if isinstance(value, Iterable) else [value]
    if not seeds:
        raise ValueError("there are no seeds; give at least one, such as 1,2,3")
    if len(seeds) > MOST_SEEDS:
        raise ValueError(f"there are too many seeds: the limit is {MOST_SEEDS:,}; give fewer")
    for seed in seeds:
        _expect(seed, Integral, "whole numbers")
        if not 0 <= seed <= LARGEST_SEED:
            raise ValueError(f"seed {seed} is not a whole number from 0 to {LARGEST_SEED}")
    for seed, times in Counter(seeds).items():
        if times > 1:
            raise ValueError(f"seed {seed} is given twice, and one run cannot count as two; name each seed once")
    return tuple(int(seed) for seed in seeds)


def _parse_loads(text: str) -> dict[str, float]:
    loads = {}
    for part in _parse_list(text):
        line, _, load = (each.strip() for each in part.rpartition("="))
        if not line:
            raise ValueError(f"'{part}' is no load; write LINE=N, as in 7=45")
        if line in loads:
            raise ValueError(f"'{part}' names its line twice")
        loads[line] = _PASSENGERS.parse(load)
    return loads


def _check_loads(value: Any) -> dict[str, float]:
    _expect(value, Mapping, "lines with their passengers")
    return {line: _PASSENGERS.check(value[line]) for line in sorted(_check_ids(value))}


def _check_periods(value: Any) -> tuple[float, ...]:
    _expect(value, Iterable, "a list of times")
    if isinstance(value, str):
        value = _parse_list(value)
    times = []
    for time in value:
        seconds = TIME.parse(time) if isinstance(time, str) else time
        times.append(TIME.check(seconds))
    if len(times) == 1:
        raise ValueError("needs the start and the end of each period, such as 6:00,9:00,15:00")
    if not all(0 <= early < late for early, late in pairwise(times)):
        raise ValueError("the times must rise from 0 on; write a time after midnight as 25:00")
    return tuple(times)


_PASSENGERS = not_negative("N")
SWITCH = ValueKind("", _parse_switch, _check_switch)
COUNT = ValueKind("N", _refusing(int, "not a whole number from 1 up"), _check_count)
TIME = number("TIME", lambda _: True, "a finite time")
IDS = ValueKind("IDS", _parse_list, _check_ids, gathers=True)
CYCLE = ValueKind(
    "S|MIN:MAX", _refusing(_parse_cycle, "no cycle; write seconds, as 90, or a range, as 60:120"), _check_cycle
)
SEEDS = ValueKind("LIST", _parse_seeds, _check_seeds)
LOADS = ValueKind("ID=N,...", _parse_loads, _check_loads)
PERIODS = ValueKind("T0,T1,...", _parse_list, _check_periods)
FILE = ValueKind("FILE", Path, _check_path)
FILES = ValueKind("FILES", _parse_paths, gathers=True)
