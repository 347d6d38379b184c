"""The `inspect` command: everything that was read from a scenario or derived from it, for an engineer to check."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sumo_busband.cli import console
from sumo_busband.cli.arguments import add_input_options, read_input
from sumo_busband.network import Call, Line, Movement, Network
from sumo_busband.signals import Signal, Window

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

    from sumo_busband.scenario.reader import Scenario

MOST_ROWS, MOST_DETAILS = 200, 50
"""Without --verbose: the rows of a table, and the lines and signals that get a table of their own."""
LONGEST_NAME = 32
_PIPED_WIDTH = 200

Row = Sequence[str | float | None]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    output = parser.add_argument_group("output")
    output.add_argument("--json", type=Path, metavar="FILE", help="all that was read, for programs")


def run(args: argparse.Namespace) -> int:
    from sumo_busband.export.results import json_bytes
    from sumo_busband.files.output import write_file

    with console.step("Reading the scenario", args.verbose):
        scenario = read_input(args, [args.json], strict=False)
    if args.json:
        write_file(args.json, json_bytes(scenario_json(scenario)))
    show_scenario(scenario, whole=args.verbose)
    return 0


def show_scenario(scenario: "Scenario", screen: "Console | None" = None, *, whole: bool = False) -> None:
    """Prints the scenario as tables. Long tables and long ids are cut short unless `whole`."""
    from rich.console import Console

    if screen is None:
        screen = Console(markup=False, highlight=False, emoji=False)
        screen.width = screen.width if screen.is_terminal else _PIPED_WIDTH * (5 if whole else 1)
    network = scenario.network
    screen.print("\n".join(_overview(scenario)), markup=False, soft_wrap=True)
    for title, header, rows in _tables(network, whole):
        if rows:
            screen.print(f"\n{title}", style="bold", markup=False, soft_wrap=True)
            screen.print(_table(header, rows if whole else rows[:MOST_ROWS], whole))
        if len(rows) > MOST_ROWS and not whole:
            screen.print(f"... and {len(rows) - MOST_ROWS} more; -v or --json gives them all")
    if max(len(network.lines), len(network.signals)) > MOST_DETAILS and not whole:
        screen.print(f"\nOnly the first {MOST_DETAILS} lines and signals have their own table; -v gives them all")
    if network.findings:
        screen.print("\nAssumed, left alone, or worth knowing", style="bold")
    for finding in network.findings:
        screen.print(f"- {finding.message}", markup=False, soft_wrap=True)


def scenario_json(scenario: "Scenario") -> dict[str, Any]:
    """The whole network under the names of its fields, in seconds, metres and vehicles a second."""
    network = scenario.network
    movements = [
        asdict(movement) | {"greens": [green._asdict() for green in _car_greens(network, movement)]}
        for movement in network.movements.values()
    ]
    return {
        "format": 1,
        "config": scenario.config and str(scenario.config),
        "net_file": str(scenario.net_file),
        "route_files": list(map(str, scenario.route_files)),
        "additional_files": list(map(str, scenario.additional_files)),
        **{name: getattr(network, name) for name in ("begin", "end", "car_flow", "bus_flow", "car_spacing")},
        "signals": [_signal_json(signal) for signal in network.signals.values()],
        "lines": [_line_json(network, line) for line in network.lines],
        "stops": [asdict(stop) for stop in network.stops.values()],
        "movements": movements,
        "lanes": [asdict(lane) for lane in network.lanes.values()],
        "links": [asdict(link) for link in network.links],
        "edges": [asdict(edge) for edge in network.edges.values()],
        "findings": [asdict(finding) for finding in network.findings],
    }


def _signal_json(signal: Signal) -> dict[str, Any]:
    fields = {name: value for name, value in asdict(signal).items() if name != "source"}
    return fields | {"cycle": signal.cycle, "crossings": sorted(signal.crossings)}


def _line_json(network: Network, line: Line) -> dict[str, Any]:
    fields: dict[str, Any] = asdict(line) | {"buses_per_hour": 3600 * line.flow}
    for entry, passage in zip(fields["passages"], line.passages, strict=True):
        entry["greens"] = [green._asdict() for green in _greens(network.signals[passage.signal], passage.indices)]
    for entry, leg in zip(fields["legs"], line.legs, strict=True):
        entry["travel_time"] = leg.travel_time
    return fields


def _overview(scenario: "Scenario") -> Iterator[str]:
    network = scenario.network
    files = {
        "Configuration": [scenario.config] if scenario.config else [],
        "Network": [scenario.net_file],
        "Routes": list(scenario.route_files),
        "Additional": list(scenario.additional_files),
    }
    yield from (f"{title + ':':<15}{', '.join(map(str, paths))}" for title, paths in files.items() if paths)
    yield f"{'Period:':<15}{_text(network.begin)} to {_text(network.end)} s"
    yield f"{'Traffic:':<15}{_text(3600 * network.bus_flow)} buses and {3600 * network.car_flow:.0f} cars an hour"
    yield f"{'Greens:':<15}in simulation time modulo the cycle; nominal where a signal is actuated"


def _tables(network: Network, whole: bool) -> Iterator[tuple[str, Sequence[str], list[Row]]]:
    """Each table's title, header and rows."""
    yield (
        "Signals",
        ("signal", "control", "cycle s", "offset s", "phases s", "left alone because"),
        [
            (each.id, each.control, each.cycle, each.offset, " ".join(map(_text, each.durations)), each.locked)
            for each in network.signals.values()
        ],
    )
    yield (
        "Lines",
        ("line", "class", "an hour", "headways", "load", "signals", "stops", "length m", "travel s"),
        [_line_row(line) for line in network.lines],
    )
    for line in network.lines[: None if whole else MOST_DETAILS]:
        yield (
            f"Line {line.id}: each row leads up to a stop line",
            ("signal", "distance m", "running s", "travel s", "stops: dwell s (sd)", "green s"),
            list(_leg_rows(network, line)),
        )
    served: dict[str, list[str]] = {name: [] for name in network.stops}
    for line in network.lines:
        for name in set(_stops(line)):
            served[name].append(line.id)
    yield (
        "Stops",
        ("stop", "name", "lane", "berths", "stands", "lines"),
        [
            (stop.id, stop.name, stop.lane, stop.berths, "clear" if stop.bay else "in traffic", " ".join(served[name]))
            for name, stop in network.stops.items()
        ],
    )
    at_signal: dict[str, list[Row]] = {name: [] for name in network.signals}
    for movement in network.movements.values():
        at_signal[movement.signal].append(_movement_row(network, movement))
    for name, rows in list(at_signal.items())[: None if whole else MOST_DETAILS]:
        header = ("from", "to", "turn", "green s", "cars/h", "lanes", "bus\nlanes", "saturation\nveh/h")
        yield f"Movements at signal {name}", header, rows


def _stops(line: Line) -> list[str]:
    return [call.stop for leg in line.legs for call in leg.calls]


def _line_row(line: Line) -> Row:
    return (
        line.id,
        line.vehicle_class,
        3600 * line.flow,
        "fixed" if line.departures else "random",
        line.load,
        len(line.passages),
        len(_stops(line)),
        round(sum(leg.distance for leg in line.legs)),
        round(sum(leg.travel_time for leg in line.legs)),
    )


def _leg_rows(network: Network, line: Line) -> Iterator[Row]:
    for leg, passage in zip_longest(line.legs, line.passages):
        greens = _windows(network.signals[passage.signal], passage.indices) if passage else None
        calls = "\n".join(map(_call_text, leg.calls))
        yield (
            passage.signal if passage else "(end)",
            round(leg.distance),
            leg.running_time,
            leg.travel_time,
            calls,
            greens,
        )


def _call_text(call: Call) -> str:
    timetable = "" if call.until is None else f" until {_text(call.until)}"
    return f"{call.stop} at {call.distance:.0f} m: {_text(call.dwell)} ({_text(call.dwell_sd)}){timetable}"


def _movement_row(network: Network, movement: Movement) -> Row:
    car_lanes = {each.lane for each in movement.connections if each.cars}
    lanes = {each.lane for each in movement.connections}
    return (
        movement.from_edge,
        movement.to_edge,
        movement.direction,
        _windows(network.signals[movement.signal], _car_indices(movement)),
        round(3600 * movement.car_flow),
        len(car_lanes),
        len(lanes - car_lanes),
        round(3600 * sum(network.lanes[lane].saturation_flow for lane in sorted(car_lanes or lanes))),
    )


def _car_indices(movement: Movement) -> set[int]:
    """Those of all its connections, where none is for cars."""
    return {each.index for each in movement.connections if each.cars} or {each.index for each in movement.connections}


def _car_greens(network: Network, movement: Movement) -> list[Window]:
    return _greens(network.signals[movement.signal], _car_indices(movement))


def _greens(signal: Signal, indices: Iterable[int]) -> list[Window]:
    """In simulation time modulo the cycle."""
    return sorted(Window((signal.offset + start) % signal.cycle, length) for start, length in signal.greens({*indices}))


def _windows(signal: Signal, indices: Iterable[int]) -> str:
    greens = _greens(signal, indices)
    if greens and greens[0].length >= signal.cycle:
        return "always"
    return ", ".join(f"{_text(start)}-{_text(start + length)}" for start, length in greens) or "never"


def _text(value: str | float | None) -> str:
    return value if isinstance(value, str) else "" if value is None else f"{value:.1f}".removesuffix(".0")


def _table(header: Sequence[str], rows: Sequence[Row], whole: bool) -> "RenderableType":
    from rich import box
    from rich.table import Table
    from rich.text import Text

    def shortened(word: str) -> str:
        return word if whole or len(word) <= LONGEST_NAME else f"{word[: LONGEST_NAME - 13]}...{word[-10:]}"

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    columns = [index for index in range(len(header)) if any(row[index] not in (None, "") for row in rows)]
    for index in columns:
        is_number = any(isinstance(row[index], int | float) for row in rows)
        table.add_column(header[index], justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(" ".join(map(shortened, _text(row[index]).split(" ")))) for index in columns))
    return table
