"""The keys of a corridor file, each with the values that it takes and its default."""

import re
from typing import Any

from sumo_busband.builder.arterial import Layout
from sumo_busband.builder.program import YELLOW
from sumo_busband.builder.toml_reader import Key
from sumo_busband.options import values
from sumo_busband.options.values import SHORTEST_CYCLE, SWITCH, ValueKind
from sumo_busband.signals import LONGEST_CYCLE, SHORTEST_GREEN

DIRECTIONS = ("outbound", "inbound")

LONGEST_STREET = 200_000
LONGEST_POCKET = 500
"""Metres. Like the other upper limits here, they only catch a slip or a wrong unit."""
WEEK = 7 * 86400


def _between(low: float, high: float, unit: str = "") -> ValueKind:
    return values.number("", lambda value: low <= value <= high, f"from {low:,g} to {high:,g}{unit}")


def _whole(low: int, high: int) -> ValueKind:
    kind = values.number("", lambda n: low <= n <= high and n == int(n), f"a whole number from {low} to {high}")
    return kind._replace(check=lambda value: int(kind.check(value)))


def _word(noun: str, *choices: str) -> ValueKind:
    return values.choice(noun, choices)._replace(parse=str.lower)


def _check_name(value: Any) -> str:
    if type(value) is int:  # a number without quotes will do, but not true or false
        value = str(value)
    text: str = values.words("").check(value)
    if found := re.search(r"[\x00-\x1f\ufffe\uffff]", text):
        raise ValueError(f"holds the control character {found[0]!r}; take it out")
    return text


def _check_id(value: Any) -> str:
    text = _check_name(value)
    if found := re.search(r"""^:|[\s|\\'";,<>&]""", text):
        raise ValueError(f"SUMO allows no {found[0]!r} in an id; write it as one word, and give the words as `name`")
    return text


_NAME = Key(ValueKind(metavar="", parse=str, check=_check_name), default="")
_POSITION = Key(_between(0, LONGEST_STREET, " m"))
_SHARE = Key(_between(0, 1, " (0.1 is one car in ten)"), default=0.0, paired=True)
_CARS = _between(0, 20_000, " an hour")
_POCKET = values.number(
    "",
    lambda length: length == 0 or Layout.SHORTEST_POCKET <= length <= LONGEST_POCKET,
    f"0, or from {Layout.SHORTEST_POCKET} to {LONGEST_POCKET} m",
)
_DURATION = values.number("TIME", lambda time: 0 < time <= WEEK, "above 0 and at most a week")
_SIDE_STREET = _word("kind of side street", "two-way", "entering", "leaving", "none")
_TABLES = Key(ValueKind(metavar="", parse=str))
"""A list of tables, which are checked one by one."""

OWN_KEYS = {
    "id": Key(ValueKind(metavar="", parse=str, check=_check_id), default=""),
    "name": _NAME,
    "position": _POSITION,
}
"""What each signal and each stop has for itself alone."""

SIGNAL_KEYS = {
    "cycle": Key(_between(SHORTEST_CYCLE, LONGEST_CYCLE, " s"), default=90.0),
    "green": Key(_between(SHORTEST_GREEN, LONGEST_CYCLE, " s"), paired=True),
    "green_start": Key(_between(0, LONGEST_CYCLE, " s"), default=0.0, paired=True),
    "left_green": Key(_between(0, LONGEST_CYCLE, " s"), default=0.0),
    "yellow": Key(_between(1, 10, " s"), default=YELLOW),
    "all_red": Key(_between(0, 20, " s"), default=0.0),
    "offset": Key(_between(-LONGEST_CYCLE, LONGEST_CYCLE, " s"), default=0.0),
    "actuated": Key(SWITCH, default=False),
    "left_share": _SHARE,
    "right_share": _SHARE,
    "pocket": Key(_POCKET),
    "sides": Key(_SIDE_STREET, default="two-way", paired=True),
    "side_lanes": Key(_whole(1, 4), default=1, paired=True),
    "side_cars": Key(_CARS, default=150.0, paired=True),
    "side_left_share": _SHARE,
    "side_right_share": _SHARE,
}
STOP_KEYS = {
    "direction": Key(_word("direction", *DIRECTIONS, "both"), default="both"),
    "dwell": Key(_between(0, 600, " s"), default=20.0),
    "dwell_sd": Key(_between(0, 200, " s"), default=0.0),
    "berths": Key(_whole(1, 10), default=2),
    "bay": Key(SWITCH, default=False),
}
STREET_KEYS = {
    "name": _NAME,
    "length": _POSITION,
    "duration": Key(_DURATION, default=3600.0),
    "speed": Key(_between(5, 130, " km/h"), default=50.0, paired=True),
    "lanes": Key(_whole(0, 8), default=2, paired=True),
    "one_way": Key(SWITCH, default=False),
    "bus_lanes": Key(SWITCH, default=False, paired=True),
    "cars": Key(_CARS, default=600.0, paired=True),
    "buses": Key(_between(0, 600, " an hour"), default=12.0, paired=True),
    "headways": Key(_word("kind of headway", "random", "regular"), default="random"),
}

TOP_KEYS = STREET_KEYS | SIGNAL_KEYS | STOP_KEYS | {"signal": _TABLES, "stop": _TABLES}
"""A signal's or a stop's key may also stand at the top, where it holds for every table that leaves it out."""

WORTH_NAMING = ("cycle", "green", "speed", "lanes", "cars", "buses", "side_cars", "dwell")
"""Keys whose default shapes a plan so much that the user is told of it."""
