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
MOST_SEEDS, LARGEST_SEED = 10_000, 2**31 - 1
_LARGEST_NUMBER = 1e19


def to_number(text: str) -> float:
    """Like `float`, but raises ValueError for what Python reads as a number and SUMO does not."""
    value = float(text)
    if not abs(value) < _LARGEST_NUMBER or "_" in text:
        raise ValueError(f"not a finite number: {text!r}")
    return value


def to_seconds(text: str) -> float:
    """Seconds from any of SUMO's spellings: 90.5, 14:13:00 or 1:14:13:00. Raises ValueError for others."""
    if ":" not in text:
        return to_number(text)
    parts = [to_number(part) for part in text.split(":")]
    if len(parts) not in (3, 4):
        raise ValueError(f"not a time: {text!r}")
    return sum(part * unit for part, unit in zip(reversed(parts), (1, 60, 3600, 86400), strict=False))


def typed_time(text: str) -> float:
    """Also as people type it, where 7:00 is seven o'clock."""
    hours, colon, minutes = text.strip().partition(":")
    if not colon or ":" in minutes:
        return to_seconds(text)
    if not (hours.isdecimal() and minutes.isdecimal() and len(minutes) == 2 and int(minutes) < 60):
        raise ValueError(f"not a time: {text!r}")
    return 3600.0 * int(hours) + 60 * int(minutes)


def is_switch(text: str) -> bool:
    """Whether SUMO reads it as true or as false."""
    return is_true(text) or text.strip().lower() in ("false", "0", "no", "off", "-", "f")


def is_true(text: str | None) -> bool:
    """Whether SUMO reads the text as true."""
    return (text or "").strip().lower() in ("true", "1", "yes", "on", "x", "t")


def spell(value: float) -> str:
    """A number as SUMO's files hold it: to the millisecond, without trailing zeros."""
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def spell_value(value: object, separator: str = ",") -> str:
    """An option's value as it is typed. Lists of lists are parted by semicolons."""
    if isinstance(value, Mapping):
        return ",".join(f"{key}={spell_value(item)}" for key, item in value.items())
    if isinstance(value, tuple):
        return (";" if any(isinstance(part, tuple) for part in value) else separator).join(map(spell_value, value))
    if isinstance(value, bool | float):
        return str(value).lower().removesuffix(".0")
    return value.as_posix() if isinstance(value, Path) else str(value)


class ValueKind(NamedTuple):
    """`parse` reads a value from text. `check` takes one from anywhere, and gives it in its usual form.

    Both raise ValueError, with the cause and the way out. Values of a kind that `gathers` may be given bit by bit.
    """

    metavar: str
    parse: Callable[[str], Any]
    check: Callable[[Any], Any] = lambda value: value
    gathers: bool = False


def _refusing(read: Callable[[str], Any], cause: str) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        try:
            return read(text)
        except ValueError:
            raise ValueError(f"'{text}' is {cause}") from None

    return parse


def _typed(kind: type, what: str) -> Callable[[Any], Any]:
    def check(value: Any) -> Any:
        if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            raise ValueError(f"must hold {what}, not {value!r}")
        return value

    return check


def number(metavar: str, allowed: Callable[[float], bool], rule: str) -> ValueKind:
    """A finite number that is `allowed`. In seconds, whose `metavar` is S or TIME, it may be written as a time."""

    def check(value: Any) -> float:
        if not (math.isfinite(_typed(Real, "a number")(value)) and allowed(value)):
            raise ValueError(f"must be {rule}, not {value:g}")
        return float(value)

    if metavar == "TIME":
        return ValueKind(metavar, _refusing(typed_time, "not a time; write seconds, H:MM or H:MM:SS"), check)
    if metavar == "S":
        return ValueKind(metavar, _refusing(to_seconds, "not a number and not a time; write seconds or H:MM:SS"), check)
    return ValueKind(metavar, _refusing(to_number, "not a number; write one such as 12.5"), check)


def positive(metavar: str) -> ValueKind:
    return number(metavar, lambda value: value > 0, "above 0")


def not_negative(metavar: str) -> ValueKind:
    return number(metavar, lambda value: value >= 0, "0 or more")


def choice(noun: str, choices: Sequence[str]) -> ValueKind:
    def check(value: Any) -> Any:
        if value not in choices:
            raise ValueError(
                f"there is no {noun} '{value}'; {nearest(str(value).lower(), choices)} of {', '.join(choices)}"
            )
        return value

    return ValueKind("|".join(choices), str, check)


def _parts(text: str) -> list[str]:
    if not (parts := [part.strip() for part in text.split(",") if part.strip()]):
        raise ValueError("the list is empty; name one or more, joined by commas")
    return parts


def _switch(text: str) -> bool:
    if not is_switch(text):
        raise ValueError(f"'{text}' is neither true nor false")
    return is_true(text)


def _check_switch(value: Any) -> bool:
    if value not in (True, False):
        raise ValueError(f"must hold true or false, not {value!r}")
    return bool(value)


def _check_path(value: Any) -> Path:
    return Path(value if isinstance(value, PathLike) else _typed(str, "a file's name")(value))


def _check_count(value: Any) -> int:
    if _typed(Integral, "a whole number")(value) < 1:
        raise ValueError(f"must be a whole number from 1 up, not {value}")
    return int(value)


def _check_ids(value: Any) -> tuple[str, ...]:
    names = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return tuple(map(_typed(str, "ids in quotes"), names))


def _cycle(text: str) -> float | tuple[float, float]:
    low, colon, high = text.partition(":")
    return (to_number(low), to_number(high)) if colon else to_number(low)


def _check_cycle(value: Any) -> float | tuple[float, float]:
    ends = [float(_typed(Real, "a number")(end)) for end in (value if isinstance(value, Iterable) else [value])]
    if len(ends) not in (1, 2):
        raise ValueError("must hold one number, or the shortest and the longest")
    low, high = ends[0], ends[-1]
    if outside := [end for end in ends if not SHORTEST_CYCLE <= end <= LONGEST_CYCLE]:
        raise ValueError(f"must be from {SHORTEST_CYCLE} to {LONGEST_CYCLE} s, not {outside[0]:g}")
    if low > high:
        raise ValueError(f"the range {low:g}:{high:g} runs backwards; write {high:g}:{low:g}")
    if math.ceil(low) > high:
        raise ValueError(f"must be a whole number of seconds, such as {round(low)}, not {low:g}")
    return low if len(ends) == 1 else (low, high)


def _seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in _parts(text):
        first, dash, last = part.partition("-")
        last = last if dash else first
        if not (first.isdecimal() and last.isdecimal() and int(first) <= int(last)):
            raise ValueError(f"'{part}' is neither a seed, as 7, nor a rising range of them, as 1-10")
        seeds += range(int(first), int(last) + 1)[: MOST_SEEDS + 1 - len(seeds)]
    return seeds


def _check_seeds(value: Any) -> tuple[int, ...]:
    seeds = list(islice(value, MOST_SEEDS + 1)) if isinstance(value, Iterable) else [value]
    if not seeds:
        raise ValueError("there are no seeds; give at least one, such as 1,2,3")
    if len(seeds) > MOST_SEEDS:
        raise ValueError(f"there are too many seeds: the limit is {MOST_SEEDS:,}; give fewer")
    for seed in seeds:
        if not 0 <= _typed(Integral, "whole numbers")(seed) <= LARGEST_SEED:
            raise ValueError(f"seed {seed} is not a whole number from 0 to {LARGEST_SEED}")
    if repeated := [seed for seed, times in Counter(seeds).items() if times > 1]:
        raise ValueError(f"seed {repeated[0]} is given twice, and one run cannot count as two; name each seed once")
    return tuple(map(int, seeds))


def _loads(text: str) -> dict[str, float]:
    loads = {}
    for part in _parts(text):
        line, _, load = (each.strip() for each in part.rpartition("="))
        if not line or line in loads:
            raise ValueError(
                f"'{part}' " + ("names its line twice" if line else "is no load; write LINE=N, as in 7=45")
            )
        loads[line] = not_negative("N").parse(load)
    return loads


def _check_loads(value: Any) -> dict[str, float]:
    loads = _typed(Mapping, "lines with their passengers")(value)
    return {line: not_negative("N").check(loads[line]) for line in sorted(_check_ids(loads))}


def _check_periods(value: Any) -> tuple[float, ...]:
    given = _parts(value) if isinstance(value, str) else _typed(Iterable, "a list of times")(value)
    times = tuple(TIME.check(TIME.parse(time) if isinstance(time, str) else time) for time in given)
    if len(times) == 1:
        raise ValueError("needs the start and the end of each period, such as 6:00,9:00,15:00")
    if any(not 0 <= early < late for early, late in pairwise(times)):
        raise ValueError("the times must rise from 0 on; write a time after midnight as 25:00")
    return times


SWITCH = ValueKind("", _switch, _check_switch)
COUNT = ValueKind("N", _refusing(int, "not a whole number from 1 up"), _check_count)
TIME = number("TIME", lambda _: True, "a finite time")
IDS = ValueKind("IDS", _parts, _check_ids, gathers=True)
CYCLE = ValueKind("S|MIN:MAX", _refusing(_cycle, "no cycle; write seconds, as 90, or a range, as 60:120"), _check_cycle)
SEEDS = ValueKind("LIST", _seeds, _check_seeds)
LOADS = ValueKind("ID=N,...", _loads, _check_loads)
PERIODS = ValueKind("T0,T1,...", _parts, _check_periods)
FILE = ValueKind("FILE", Path, _check_path)
FILES = ValueKind("FILES", lambda text: tuple(map(Path, _parts(text))), gathers=True)


def words(metavar: str) -> ValueKind:
    return ValueKind(metavar, str, _typed(str, "text in quotes"))
