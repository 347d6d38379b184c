"""Reads a corridor file, and checks that an `Arterial` can be built from it. `corridor_keys` lists its keys."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from pathlib import Path
from typing import NamedTuple

from sumo_busband.builder.arterial import Arterial, ArterialStop, Carriageway, CrossStreet, SideArm, Turning
from sumo_busband.builder.corridor_keys import (
    DIRECTIONS,
    OWN_KEYS,
    SIGNAL_KEYS,
    STOP_KEYS,
    STREET_KEYS,
    TOP_KEYS,
    WORTH_NAMING,
)
from sumo_busband.builder.program import Program
from sumo_busband.builder.toml_reader import TOP, WHOLE_TABLE, Key, TomlFile, TomlTable
from sumo_busband.errors import InputError
from sumo_busband.signals import SHORTEST_GREEN

OUTBOUND, INBOUND = range(2)
NORTH, SOUTH = range(2)
"""The places in a pair of values, for the arterial's directions and for its side streets."""

MOST_TABLES = 1000
"""Signals, or stops, in one file."""
KMH_PER_MS = 3.6
DEFAULT_GREEN_SHARE = 0.55
"""The arterial's share of the cycle where no `green` is given."""


class Lengths:
    """Metres of street."""

    BETWEEN_SIGNALS = 40
    """The least, so that two junctions do not touch."""
    LEAD_IN = 200
    """The least before the first signal, to hold its queue."""
    RUN_OUT = 300
    """After the last signal, where no `length` is given."""
    AROUND_STOP = 160
    """The least between a stop and an end of the street, which the longest stop's berths fit into."""
    POCKET = 60
    """Of a left-turn pocket, where cars turn left and no `pocket` is given."""


class CorridorDescription(NamedTuple):
    """`defaulted` are those of `WORTH_NAMING` that the file leaves out somewhere, with the value that they took."""

    arterial: Arterial
    defaulted: Mapping[str, str]


def read_corridor(path: Path) -> CorridorDescription:
    """Raises InputError for any fault, with its line."""
    file = TomlFile(path)
    top = TomlTable(path, file.content, TOP_KEYS, file.lines(TOP))
    signal_tables = list(_tables(file, top, "signal", SIGNAL_KEYS))
    stop_tables = list(_tables(file, top, "stop", STOP_KEYS))
    if not signal_tables:
        raise InputError(f"{path}: has no signal; add the lines [[signal]] and position = 300 for each")
    signal_tables.sort(key=lambda table: table["position"])
    _check_spacing(signal_tables)
    _check_ids_differ(signal_tables)
    _check_ids_differ(stop_tables)

    ways = _ways(top)
    ids = _signal_ids(signal_tables)
    signals = [_cross_street(table, name, ways) for table, name in zip(signal_tables, ids, strict=True)]
    stops = [stop for table in stop_tables for stop in _stops(table, ways, signals)]
    arterial = Arterial(
        ways,
        signals,
        stops,
        start=_start(signals[0].position, stops),
        end=_end(top, signals[-1].position, stops),
        duration=top["duration"],
        regular_buses=top["headways"] == "regular",
        name=top["name"],
    )
    return CorridorDescription(arterial, _defaulted(top, signal_tables, stop_tables))


def _tables(file: TomlFile, top: TomlTable, kind: str, keys: Mapping[str, Key]) -> Iterator[TomlTable]:
    """The [[signal]] or [[stop]] tables. Each takes from the `top` those of the `keys` that it leaves out."""
    entries = top[kind] or []
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise top.fault(kind, f"must be a list of tables; start each with [[{kind}]], in double brackets")
    if len(entries) > MOST_TABLES:
        raise top.fault(kind, f"there are {len(entries):,}, and the limit is {MOST_TABLES:,}; split the street")
    allowed = {**OWN_KEYS, **keys}
    inherited = {name: top[name] for name in keys}
    for index, entry in enumerate(entries):
        title = f"{kind} {entry['id']!r}" if "id" in entry else f"{kind} {index + 1}"
        misplaced = [name for name in entry if name not in allowed and name in STREET_KEYS]
        given = {name: value for name, value in entry.items() if name not in misplaced}
        table = TomlTable(file.path, given, allowed, file.lines(kind, index), title, inherited)
        if misplaced:
            raise table.fault(misplaced[0], "holds for the whole street; move it above the first [[table]]")
        if table["position"] is None:
            raise table.fault(WHOLE_TABLE, "has no position; add one, in metres from the start of the street")
        yield table


def _check_spacing(signals: Sequence[TomlTable]) -> None:
    for before, table in pairwise(signals):
        if table["position"] - before["position"] < Lengths.BETWEEN_SIGNALS:
            raise table.fault(
                "position",
                f"lies within {Lengths.BETWEEN_SIGNALS} m of the signal at {before['position']:g} m; "
                "positions are metres from the start of the street",
            )


def _check_ids_differ(tables: Sequence[TomlTable]) -> None:
    seen = set()
    for table in tables:
        if table["id"] in seen:
            raise table.fault("id", "is used twice; give each its own")
        if table["id"]:
            seen.add(table["id"])


def _signal_ids(signals: Sequence[TomlTable]) -> Iterator[str]:
    """A signal with no id is S1, S2 and so on by its place. If another has that id, it gets a number after the last."""
    taken = {table["id"] for table in signals}
    spare = (f"S{number}" for number in count(len(signals) + 1) if f"S{number}" not in taken)
    for number, table in enumerate(signals, start=1):
        if table["id"]:
            yield table["id"]
        elif f"S{number}" not in taken:
            yield f"S{number}"
        else:
            yield next(spare)


def _volumes(table: TomlTable, name: str, *, possible: Sequence[bool], otherwise: str) -> list[float]:
    """A pair of volumes. One number for both goes only where it is `possible`; in a pair, the other must be zero.

    `otherwise` says in a message what cannot have traffic.
    """
    volumes = []
    for volume, is_possible in zip(table[name], possible, strict=True):
        if volume and not is_possible and table.gives_pair(name):
            raise table.fault(name, f"gives traffic to {otherwise}; write 0 for it")
        volumes.append(volume if is_possible else 0.0)
    return volumes


def _ways(top: TomlTable) -> tuple[Carriageway, Carriageway]:
    """A one-way street has no inbound lanes, but for a contraflow bus lane that is asked for in a pair."""
    lanes = list(top["lanes"])
    bus_lanes = list(top["bus_lanes"])
    if top["one_way"]:
        if top.gives_pair("lanes") and lanes[INBOUND]:
            raise top.fault("lanes", "gives inbound lanes to a street that is one_way; write one number")
        lanes[INBOUND] = 0
        if not top.gives_pair("bus_lanes"):
            bus_lanes[INBOUND] = False
    if not any(lanes):
        raise top.fault("lanes", "must be above 0 in at least one direction")

    open_to_cars = [number > 0 for number in lanes]
    open_to_buses = [open_to_cars[way] or bus_lanes[way] for way in (OUTBOUND, INBOUND)]
    cars = _volumes(top, "cars", possible=open_to_cars, otherwise="a direction with no lane for cars")
    buses = _volumes(top, "buses", possible=open_to_buses, otherwise="a direction with no lane")

    def carriageway(way: int) -> Carriageway:
        speed = round(top["speed"][way] / KMH_PER_MS, 2)
        return Carriageway(DIRECTIONS[way], lanes[way], speed, bus_lanes[way], cars[way], buses[way])

    return carriageway(OUTBOUND), carriageway(INBOUND)


def _turning(table: TomlTable, left_key: str, right_key: str) -> tuple[Turning, Turning]:
    first, second = (Turning(left, right) for left, right in zip(table[left_key], table[right_key], strict=True))
    if first.straight < 0 or second.straight < 0:
        raise table.fault(left_key, f"and {right_key} add up to more than 1; they are shares of the approach's cars")
    return first, second


def _cross_street(table: TomlTable, signal_id: str, ways: Sequence[Carriageway]) -> CrossStreet:
    arms = _side_arms(table)
    turning = _turning(table, "left_share", "right_share")
    pocket = table["pocket"]
    if pocket is None:
        has_left_turns = table["left_green"] or any(each.left for each in turning)
        pocket = Lengths.POCKET if has_left_turns else 0
    return CrossStreet(signal_id, table["position"], _program(table, ways), arms, turning, pocket, table["name"])


def _side_arms(table: TomlTable) -> tuple[SideArm | None, SideArm | None]:
    kinds = table["sides"]
    entering = [kind in ("two-way", "entering") for kind in kinds]
    leaving = [kind in ("two-way", "leaving") for kind in kinds]
    cars = _volumes(table, "side_cars", possible=entering, otherwise="a side street from which no car can enter")
    turning = _turning(table, "side_left_share", "side_right_share")

    def arm(side: int) -> SideArm | None:
        if kinds[side] == "none":
            return None
        return SideArm(cars[side], table["side_lanes"][side], turning[side], entering[side], leaving[side])

    return arm(NORTH), arm(SOUTH)


def _program(table: TomlTable, ways: Sequence[Carriageway]) -> Program:
    cycle = table["cycle"]
    default_green = max(SHORTEST_GREEN, round(DEFAULT_GREEN_SHARE * cycle))
    greens = [green or default_green for green in table["green"]]
    starts = table["green_start"]
    if not all(way.exists for way in ways):  # the missing direction's green must not hold up the side street
        only = INBOUND if ways[INBOUND].exists else OUTBOUND
        greens = [greens[only], greens[only]]
        starts = (starts[only], starts[only])
    if min(starts) > 0:
        raise table.fault("green_start", "must be 0 for the direction that starts first; shift both with offset")
    left_green = table["left_green"]
    if 0 < left_green < SHORTEST_GREEN:
        raise table.fault("left_green", f"must be 0, or at least {SHORTEST_GREEN:g} s, not {left_green:g}")

    program = Program(
        cycle=cycle,
        green=greens[OUTBOUND],
        left=left_green,
        offset=table["offset"] % cycle,
        actuated=table["actuated"],
        west_green=greens[INBOUND],
        starts=starts,
        yellow=table["yellow"],
        all_red=table["all_red"],
    )
    shortfall = SHORTEST_GREEN - program.side_green
    if shortfall > 0:
        raise table.fault(
            "green",
            f"{max(program.ends):g} s in a cycle of {cycle:g} s leaves the side street under {SHORTEST_GREEN:g} s; "
            f"shorten it, or lengthen the cycle, by at least {shortfall:g} s",
        )
    return program


def _stops(table: TomlTable, ways: Sequence[Carriageway], signals: Sequence[CrossStreet]) -> Iterator[ArterialStop]:
    """A stop for each direction that the table serves. Two of them share its id, with the direction added."""
    for signal in signals:
        if signal.position == table["position"]:
            raise table.fault(
                "position", f"is that of signal '{signal.id}'; move the stop to before or after the junction"
            )
    served = [way for way in ways if way.exists and table["direction"] in (way.line, "both")]
    if not served:
        raise table.fault("direction", f"the street has no {table['direction']} lane; change it, or remove the stop")
    for way in served:
        stop_id = table["id"]
        if stop_id and len(served) > 1:
            stop_id = f"{stop_id}.{way.line}"
        yield ArterialStop(
            inbound=way is ways[INBOUND],
            position=table["position"],
            dwell=table["dwell"],
            dwell_sd=table["dwell_sd"],
            berths=table["berths"],
            bay=table["bay"],
            id=stop_id,
            name=table["name"],
            source=table.place(),
        )


def _start(first_signal: float, stops: Sequence[ArterialStop]) -> float:
    """The street starts at 0, or before that where the first signal or a stop needs more room."""
    before_stops = [stop.position - Lengths.AROUND_STOP for stop in stops]
    return min([0, first_signal - Lengths.LEAD_IN, *before_stops])


def _end(top: TomlTable, last_signal: float, stops: Sequence[ArterialStop]) -> float:
    """Buses need room to start before an inbound stop, so the street goes on beyond one that lies at its very end."""
    length: float | None = top["length"]
    least = max([last_signal + Lengths.BETWEEN_SIGNALS, *(stop.position for stop in stops)])
    if length is None:
        length = last_signal + Lengths.RUN_OUT
    elif length < least:
        raise top.fault("length", f"must take in the last signal and every stop: at least {least:g} m, not {length:g}")
    beyond_stops = [stop.position + Lengths.AROUND_STOP for stop in stops]
    return max([length, *beyond_stops])


def _defaulted(top: TomlTable, signals: Sequence[TomlTable], stops: Sequence[TomlTable]) -> dict[str, str]:
    found = {}
    for keys, tables in ((STREET_KEYS, [top]), (SIGNAL_KEYS, signals), (STOP_KEYS, stops)):
        for name in WORTH_NAMING:
            if name not in keys or name in top.given or all(name in table.given for table in tables):
                continue
            if name == "green":
                found[name] = f"{DEFAULT_GREEN_SHARE:.0%} of the cycle"
            else:
                found[name] = f"{keys[name].default:g}"
    return found
