"""The `inspect` command: everything that was read from a scenario or derived from it, for an engineer to check."""

import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, JsonOutput
from sumo_busband.cli.inputs import read_input
from sumo_busband.network import Call, Line, Movement, Network
from sumo_busband.output.inspection import car_indices, running_greens, scenario_json
from sumo_busband.output.results import json_bytes
from sumo_busband.output.tables import table
from sumo_busband.runtime.files.output import write_file
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.wording.words import shortened

MOST_ROWS, MOST_DETAILS = 200, 50
"""Without --verbose: the rows of a table, and the lines and signals that get a table of their own."""
LONGEST_NAME = 32
_PIPED_WIDTH = 200

Row = Sequence[str | float | None]


def run(given: Given) -> None:
    outputs, verbose = JsonOutput.among(given), given.get("verbose", False)
    with console.progress(verbose) as progress:
        progress("Reading the scenario", 0, 0)
        scenario = read_input(given, outputs.files, strict=False)
    if outputs.json:
        write_file(outputs.json, json_bytes(scenario_json(scenario)))
    print(*_overview(scenario), *_details(scenario.network, verbose), sep="\n")


def _details(network: Network, whole: bool) -> Iterator[str]:
    """Long tables and long ids are cut short unless `whole`."""
    for title, header, rows in _tables(network, whole):
        if rows:
            yield f"\n{title}\n{_table(header, rows if whole else rows[:MOST_ROWS], whole)}"
        if len(rows) > MOST_ROWS and not whole:
            yield f"... and {len(rows) - MOST_ROWS} more; -v or --json gives them all"
    if max(len(network.lines), len(network.signals)) > MOST_DETAILS and not whole:
        yield f"\nOnly the first {MOST_DETAILS} lines and signals have their own table; -v gives them all"
    if network.findings:
        yield "\nAssumed, left alone, or worth knowing"
    yield from (f"- {finding.message}" for finding in network.findings)


def _overview(scenario: Scenario) -> Iterator[str]:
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
        ("line", "name", "class", "an hour", "headways", "load", "signals", "stops", "length m", "travel s"),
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
        line.name,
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
        _windows(network.signals[movement.signal], car_indices(movement)),
        round(3600 * movement.car_flow),
        len(car_lanes),
        len(lanes - car_lanes),
        round(3600 * sum(network.lanes[lane].saturation_flow for lane in sorted(car_lanes or lanes))),
    )


def _windows(signal: Signal, indices: Iterable[int]) -> str:
    greens = running_greens(signal, indices)
    if greens and greens[0].length >= signal.cycle:
        return "always"
    return ", ".join(f"{_text(start)}-{_text(start + length)}" for start, length in greens) or "never"


def _text(value: str | float | None) -> str:
    return value if isinstance(value, str) else "" if value is None else f"{value:.1f}".removesuffix(".0")


def _table(header: Sequence[str], rows: Sequence[Row], whole: bool) -> str:
    """Without its empty columns."""

    def cell(value: str | float | None) -> str:
        return " ".join(word if whole else shortened(word, LONGEST_NAME) for word in _text(value).split(" "))

    columns = [index for index in range(len(header)) if any(row[index] not in (None, "") for row in rows)]
    sides = "".join("r" if any(isinstance(row[index], int | float) for row in rows) else "l" for index in columns)
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH * (5 if whole else 1)
    return table([header[i] for i in columns], ([cell(row[i]) for i in columns] for row in rows), sides, width)
