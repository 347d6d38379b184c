"""A corridor file: its keys with their defaults, and the checks that an `Arterial` can be built from them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from sumo_busband.builder.arterial import Arterial, ArterialStop, Carriageway, CrossStreet, SideArm, Turning
from sumo_busband.builder.program import YELLOW, Program
from sumo_busband.builder.toml_reader import Key, TomlFile, TomlTable
from sumo_busband.errors import InputError
from sumo_busband.options import values
from sumo_busband.options.values import SHORTEST_CYCLE, SWITCH, ValueKind
from sumo_busband.signals import LONGEST_CYCLE, SHORTEST_GREEN

MOST_TABLES, LONGEST_STREET = 1000, 200_000
CLOSEST_SIGNALS = 40
LEAD_IN, RUN_OUT, BEYOND_STOP = 200, 300, 160
"""Metres of street: the least before the first signal, the default after the last, and the least around a stop."""
POCKET, GREEN_SHARE = 60, 0.55
DIRECTIONS = ("outbound", "inbound")


def _between(low: float, high: float, unit: str = "") -> ValueKind:
    return values.number("", lambda value: low <= value <= high, f"from {low:,g} to {high:,g}{unit}")


def _whole(low: int, high: int) -> ValueKind:
    kind = values.number("", lambda n: low <= n <= high and n == int(n), f"a whole number from {low} to {high}")
    return kind._replace(check=lambda value: int(kind.check(value)))


def _word(noun: str, *choices: str) -> ValueKind:
    return values.choice(noun, choices)._replace(parse=str.lower)


def _check_name(value: Any) -> str:
    text: str = values.words("").check(str(value) if type(value) is int else value)
    if found := re.search(r"[\x00-\x1f\ufffe\uffff]", text):
        raise ValueError(f"holds the control character {found[0]!r}; take it out")
    return text


def _check_id(value: Any) -> str:
    text = _check_name(value)
    if found := re.search(r"""^:|[\s|\\'";,<>&]""", text):
        raise ValueError(f"SUMO allows no {found[0]!r} in an id; write it as one word, and give the words as `name`")
    return text


_ID, _NAME = Key(ValueKind("", str, _check_id), ""), Key(ValueKind("", str, _check_name), "")
_POSITION = Key(_between(0, LONGEST_STREET, " m"))
_CARS, _SHARE = _between(0, 20_000, " an hour"), Key(_between(0, 1, " (0.1 is one car in ten)"), 0.0, True)
SIGNAL_KEYS = {
    "cycle": Key(_between(SHORTEST_CYCLE, LONGEST_CYCLE, " s"), 90.0),
    "green": Key(_between(SHORTEST_GREEN, LONGEST_CYCLE, " s"), None, True),
    "green_start": Key(_between(0, LONGEST_CYCLE, " s"), 0.0, True),
    "left_green": Key(_between(0, LONGEST_CYCLE, " s"), 0.0),
    "yellow": Key(_between(1, 10, " s"), YELLOW),
    "all_red": Key(_between(0, 20, " s"), 0.0),
    "offset": Key(_between(-LONGEST_CYCLE, LONGEST_CYCLE, " s"), 0.0),
    "actuated": Key(SWITCH, False),
    "left_share": _SHARE,
    "right_share": _SHARE,
    "pocket": Key(values.number("", lambda length: length == 0 or 30 <= length <= 500, "0, or from 30 to 500 m")),
    "sides": Key(_word("kind of side street", "two-way", "entering", "leaving", "none"), "two-way", True),
    "side_lanes": Key(_whole(1, 4), 1, True),
    "side_cars": Key(_CARS, 150.0, True),
    "side_left_share": _SHARE,
    "side_right_share": _SHARE,
}
STOP_KEYS = {
    "direction": Key(_word("direction", *DIRECTIONS, "both"), "both"),
    "dwell": Key(_between(0, 600, " s"), 20.0),
    "dwell_sd": Key(_between(0, 200, " s"), 0.0),
    "berths": Key(_whole(1, 10), 2),
    "bay": Key(SWITCH, False),
}
"""These and `SIGNAL_KEYS` may also stand at the top, where they hold for every table that leaves them out."""
STREET_KEYS = {
    "name": _NAME,
    "length": _POSITION,
    "duration": Key(values.number("TIME", lambda time: 0 < time <= 7 * 86400, "above 0 and at most a week"), 3600.0),
    "speed": Key(_between(5, 130, " km/h"), 50.0, True),
    "lanes": Key(_whole(0, 8), 2, True),
    "one_way": Key(SWITCH, False),
    "bus_lanes": Key(SWITCH, False, True),
    "cars": Key(_CARS, 600.0, True),
    "buses": Key(_between(0, 600, " an hour"), 12.0, True),
    "headways": Key(_word("kind of headway", "random", "regular"), "random"),
}
WORTH_NAMING = ("cycle", "green", "speed", "lanes", "cars", "buses", "side_cars", "dwell")
"""Keys whose default shapes a plan so much that the user is told of it."""


class CorridorDescription(NamedTuple):
    """`defaulted` are those of `WORTH_NAMING` that the file leaves out somewhere, with the value that they took."""

    arterial: Arterial
    defaulted: Mapping[str, str]


def read_corridor(path: Path) -> CorridorDescription:
    file = TomlFile(path)
    lists = dict.fromkeys(("signal", "stop"), Key(ValueKind("", str)))
    top = TomlTable(path, file.content, STREET_KEYS | SIGNAL_KEYS | STOP_KEYS | lists, file.lines(""))
    signals, stops = list(_tables(file, top, "signal", SIGNAL_KEYS)), list(_tables(file, top, "stop", STOP_KEYS))
    if not signals:
        raise InputError(f"{path}: has no signal; add the lines [[signal]] and position = 300 for each")
    signals.sort(key=lambda table: table["position"])
    for before, table in pairwise(signals):
        if table["position"] - before["position"] < CLOSEST_SIGNALS:
            message = f"lies within {CLOSEST_SIGNALS} m of the signal at {before['position']:g} m"
            raise table.fault("position", f"{message}; positions are metres from the start of the street")
    _check_ids_differ(signals)
    _check_ids_differ(stops)
    ways, taken = _ways(top), {table["id"] for table in signals}
    spare = (name for number in range(len(signals) + 1, 3 * MOST_TABLES) if (name := f"S{number}") not in taken)
    crossings = [
        _cross_street(table, table["id"] or (f"S{number}" if f"S{number}" not in taken else next(spare)), ways)
        for number, table in enumerate(signals, 1)
    ]
    halts = [stop for table in stops for stop in _stops(table, ways, crossings)]
    start = min(0, crossings[0].position - LEAD_IN, *(stop.position - BEYOND_STOP for stop in halts))
    end = _end(top, crossings[-1].position, halts)
    arterial = Arterial(ways, crossings, halts, start, end, top["duration"], top["headways"] == "regular", top["name"])
    return CorridorDescription(arterial, _defaulted(top, signals, stops))


def _tables(file: TomlFile, top: TomlTable, kind: str, keys: Mapping[str, Key]) -> Iterator[TomlTable]:
    entries, own = top[kind] or [], {"id": _ID, "name": _NAME, "position": _POSITION, **keys}
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise top.fault(kind, f"must be a list of tables; start each with [[{kind}]], in double brackets")
    if len(entries) > MOST_TABLES:
        raise top.fault(kind, f"there are {len(entries):,}, and the limit is {MOST_TABLES:,}; split the street")
    for index, entry in enumerate(entries):
        title = f"{kind} {entry['id']!r}" if "id" in entry else f"{kind} {index + 1}"
        misplaced = [name for name in entry if name not in own and name in STREET_KEYS]
        given = {name: value for name, value in entry.items() if name not in misplaced}
        table = TomlTable(file.path, given, own, file.lines(kind, index), title, {name: top[name] for name in keys})
        if misplaced:
            raise table.fault(misplaced[0], "holds for the whole street; move it above the first [[table]]")
        if table["position"] is None:
            raise table.fault("", "has no position; add one, in metres from the start of the street")
        yield table


def _check_ids_differ(tables: Sequence[TomlTable]) -> None:
    seen = set()
    for table in (table for table in tables if table["id"]):
        if table["id"] in seen:
            raise table.fault("id", "is used twice; give each its own")
        seen.add(table["id"])


def _for_those_that_exist(table: TomlTable, name: str, exists: Sequence[object], lack: str) -> list[float]:
    """One number for both goes to those that can have it. In a pair, the other's must be zero."""
    if isinstance(table.given.get(name), list) and any(n and not e for n, e in zip(table[name], exists, strict=True)):
        raise table.fault(name, f"gives traffic to {lack}; write 0 for it")
    return [amount * bool(there) for amount, there in zip(table[name], exists, strict=True)]


def _ways(top: TomlTable) -> tuple[Carriageway, Carriageway]:
    lanes, bus_lanes = list(top["lanes"]), list(top["bus_lanes"])
    if top["one_way"]:
        if isinstance(top.given.get("lanes"), list) and lanes[1]:
            raise top.fault("lanes", "gives inbound lanes to a street that is one_way; write one number")
        lanes[1] = 0
        bus_lanes[1] &= isinstance(top.given.get("bus_lanes"), list)
    if not any(lanes):
        raise top.fault("lanes", "must be above 0 in at least one direction")
    cars = _for_those_that_exist(top, "cars", lanes, "a direction with no lane for cars")
    buses = _for_those_that_exist(top, "buses", list(map(max, lanes, bus_lanes)), "a direction with no lane")
    speeds = [round(speed / 3.6, 2) for speed in top["speed"]]
    outbound, inbound = map(Carriageway, DIRECTIONS, lanes, speeds, bus_lanes, cars, buses)
    return outbound, inbound


def _turning(table: TomlTable, left: str, right: str) -> tuple[Turning, Turning]:
    first, second = map(Turning, table[left], table[right])
    if min(first.straight, second.straight) < 0:
        raise table.fault(left, f"and {right} add up to more than 1; they are shares of the approach's cars")
    return first, second


def _cross_street(table: TomlTable, name: str, ways: Sequence[Carriageway]) -> CrossStreet:
    sides, lanes = table["sides"], table["side_lanes"]
    entering = [side in ("two-way", "entering") for side in sides]
    cars = _for_those_that_exist(table, "side_cars", entering, "a side street from which no car can enter")
    north, south = (
        None
        if sides[arm] == "none"
        else SideArm(cars[arm], lanes[arm], shares, entering[arm], sides[arm] != "entering")
        for arm, shares in enumerate(_turning(table, "side_left_share", "side_right_share"))
    )
    turning = _turning(table, "left_share", "right_share")
    turns_left = table["left_green"] or any(each.left for each in turning)
    pocket = POCKET * bool(turns_left) if table["pocket"] is None else table["pocket"]
    program = _program(table, ways)
    return CrossStreet(name, table["position"], program, (north, south), turning, pocket, table["name"])


def _program(table: TomlTable, ways: Sequence[Carriageway]) -> Program:
    cycle, left, starts = table["cycle"], table["left_green"], table["green_start"]
    greens = [green or max(SHORTEST_GREEN, round(GREEN_SHARE * cycle)) for green in table["green"]]
    if not all(way.exists for way in ways):
        only = ways[1].exists
        greens, starts = [greens[only]] * 2, (starts[only],) * 2
    if min(starts) > 0:
        raise table.fault("green_start", "must be 0 for the direction that starts first; shift both with offset")
    if 0 < left < SHORTEST_GREEN:
        raise table.fault("left_green", f"must be 0, or at least {SHORTEST_GREEN:g} s, not {left:g}")
    clearances = table["yellow"], table["all_red"]
    program = Program(
        cycle, greens[0], left, table["offset"] % cycle, table["actuated"], greens[1], starts, *clearances
    )
    if (short := SHORTEST_GREEN - program.side_green) > 0:
        raise table.fault(
            "green",
            f"{max(program.ends):g} s in a cycle of {cycle:g} s leaves the side street under {SHORTEST_GREEN:g} s; "
            f"shorten it, or lengthen the cycle, by at least {short:g} s",
        )
    return program


def _stops(table: TomlTable, ways: Sequence[Carriageway], signals: Sequence[CrossStreet]) -> Iterator[ArterialStop]:
    if at := [signal.id for signal in signals if signal.position == table["position"]]:
        raise table.fault("position", f"is that of signal '{at[0]}'; move the stop to before or after the junction")
    served = [way for way in ways if way.exists and table["direction"] in (way.line, "both")]
    if not served:
        raise table.fault("direction", f"the street has no {table['direction']} lane; change it, or remove the stop")
    for way in served:
        name = f"{table['id']}.{way.line}" if table["id"] and len(served) > 1 else table["id"]
        given = (table[key] for key in ("position", "dwell", "dwell_sd", "berths", "bay"))
        yield ArterialStop._make((way is ways[1], *given, name, table["name"], table.place()))


def _end(top: TomlTable, last_signal: float, stops: Sequence[ArterialStop]) -> float:
    """Buses need room to start before an inbound stop, so the street goes on beyond one that lies at its very end."""
    length: float | None = top["length"]
    if length is not None and length < (least := max([last_signal + CLOSEST_SIGNALS, *(s.position for s in stops)])):
        raise top.fault("length", f"must take in the last signal and every stop: at least {least:g} m, not {length:g}")
    return max([length or last_signal + RUN_OUT, *(stop.position + BEYOND_STOP for stop in stops)])


def _defaulted(top: TomlTable, signals: Sequence[TomlTable], stops: Sequence[TomlTable]) -> dict[str, str]:
    found = {}
    for keys, tables in ((STREET_KEYS, [top]), (SIGNAL_KEYS, signals), (STOP_KEYS, stops)):
        for name in (name for name in WORTH_NAMING if name in keys and name not in top.given):
            if any(name not in table.given for table in tables):
                found[name] = f"{GREEN_SHARE:.0%} of the cycle" if name == "green" else f"{keys[name].default:g}"
    return found
