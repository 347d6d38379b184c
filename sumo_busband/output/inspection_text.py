"""A scenario as it was read, as tables of plain text for an engineer to check."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from sumo_busband.network import Call, Line, Movement, Network
from sumo_busband.output.inspection import car_indices, running_greens
from sumo_busband.output.tables import table
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.wording.words import per_hour, shortened


class Brief:
    """Where the text is cut short, unless it is asked for whole."""

    ROWS = 200
    """Rows in one table."""
    OWN_TABLES = 50
    """Lines, and signals, that get a table of their own."""
    NAME = 32
    """Characters in an id."""
    WIDTH = 200
    """Characters across a table, where no terminal sets the width."""


WHOLE_WIDTH = 1000
"""Characters across a table with ids in full, where no terminal sets the width."""
LABEL_WIDTH = 15

Cell = str | float | None
Cells = Sequence[Cell]


class _Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Cells]


def scenario_text(scenario: Scenario, whole: bool, width: int | None = None) -> str:
    """Long tables and long ids are cut short unless `whole`. `width` is that of the terminal, if there is one."""
    if width is None:
        width = WHOLE_WIDTH if whole else Brief.WIDTH
    return "\n".join([*_overview(scenario), *_details(scenario.network, whole, width)])


def _overview(scenario: Scenario) -> Iterator[str]:
    network = scenario.network
    buses = _text(per_hour(network.bus_flow))
    facts = {
        "Configuration:": str(scenario.config or ""),
        "Network:": str(scenario.net_file),
        "Routes:": ", ".join(map(str, scenario.route_files)),
        "Additional:": ", ".join(map(str, scenario.additional_files)),
        "Period:": f"{_text(network.begin)} to {_text(network.end)} s",
        "Traffic:": f"{buses} buses and {per_hour(network.car_flow):.0f} cars an hour",
        "Greens:": "in simulation time modulo the cycle; nominal where a signal is actuated",
    }
    for label, fact in facts.items():
        if fact:
            yield label.ljust(LABEL_WIDTH) + fact


def _details(network: Network, whole: bool, width: int) -> Iterator[str]:
    for title, header, rows in _tables(network, whole):
        shown = rows if whole else rows[: Brief.ROWS]
        if shown:
            yield f"\n{title}\n{_laid_out(header, shown, whole, width)}"
        if len(shown) < len(rows):
            yield f"... and {len(rows) - len(shown)} more; -v or --json gives them all"
    if not whole and max(len(network.lines), len(network.signals)) > Brief.OWN_TABLES:
        yield f"\nOnly the first {Brief.OWN_TABLES} lines and signals have their own table; -v gives them all"
    if network.findings:
        yield "\nAssumed, left alone, or worth knowing"
    for finding in network.findings:
        yield f"- {finding.message}"


def _tables(network: Network, whole: bool) -> Iterator[_Table]:
    most = None if whole else Brief.OWN_TABLES
    yield _signals(network)
    yield _lines(network)
    for line in network.lines[:most]:
        yield _legs(network, line)
    yield _stops(network)
    movements: dict[str, list[Movement]] = {signal: [] for signal in network.signals}
    for movement in network.movements.values():
        movements[movement.signal].append(movement)
    for signal in list(network.signals)[:most]:
        yield _movements(network, signal, movements[signal])


def _signals(network: Network) -> _Table:
    rows = []
    for signal in network.signals.values():
        phases = " ".join(map(_text, signal.durations))
        rows.append((signal.id, signal.control, signal.cycle, signal.offset, phases, signal.locked))
    return _Table("Signals", ("signal", "control", "cycle s", "offset s", "phases s", "left alone because"), rows)


def _lines(network: Network) -> _Table:
    header = ("line", "name", "class", "an hour", "headways", "load", "signals", "stops", "length m", "travel s")
    return _Table("Lines", header, [_line_cells(line) for line in network.lines])


def _line_cells(line: Line) -> Cells:
    return (
        line.id,
        line.name,
        line.vehicle_class,
        per_hour(line.flow),
        "fixed" if line.departures else "random",
        line.load,
        len(line.passages),
        len(_stops_of(line)),
        round(sum(leg.distance for leg in line.legs)),
        round(sum(leg.travel_time for leg in line.legs)),
    )


def _stops_of(line: Line) -> list[str]:
    return [call.stop for leg in line.legs for call in leg.calls]


def _legs(network: Network, line: Line) -> _Table:
    rows = []
    for leg, passage in zip_longest(line.legs, line.passages):
        signal = "(end)"
        greens = None
        if passage:
            signal = passage.signal
            greens = _greens_text(network.signals[signal], passage.indices)
        calls = "\n".join(map(_call_text, leg.calls))
        rows.append((signal, round(leg.distance), leg.running_time, leg.travel_time, calls, greens))
    header = ("signal", "distance m", "running s", "travel s", "stops: dwell s (sd)", "green s")
    return _Table(f"Line {line.id}: each row leads up to a stop line", header, rows)


def _call_text(call: Call) -> str:
    text = f"{call.stop} at {call.distance:.0f} m: {_text(call.dwell)} ({_text(call.dwell_sd)})"
    if call.until is not None:
        text += f" until {_text(call.until)}"
    return text


def _stops(network: Network) -> _Table:
    lines: dict[str, list[str]] = {stop: [] for stop in network.stops}
    for line in network.lines:
        for called_at in set(_stops_of(line)):
            lines[called_at].append(line.id)
    rows = []
    for stop in network.stops.values():
        stands = "clear" if stop.bay else "in traffic"
        rows.append((stop.id, stop.name, stop.lane, stop.berths, stands, " ".join(lines[stop.id])))
    return _Table("Stops", ("stop", "name", "lane", "berths", "stands", "lines"), rows)


def _movements(network: Network, signal: str, movements: Iterable[Movement]) -> _Table:
    header = ("from", "to", "turn", "green s", "cars/h", "bicycles/h", "lanes", "bus\nlanes", "saturation\nveh/h")
    return _Table(f"Movements at signal {signal}", header, [_movement_cells(network, each) for each in movements])


def _movement_cells(network: Network, movement: Movement) -> Cells:
    """The saturation flow is that of the lanes for cars, or of the bus lanes where there are no others."""
    lanes = {connection.lane for connection in movement.connections}
    car_lanes = {connection.lane for connection in movement.connections if connection.cars}
    saturation_flow = sum(network.lanes[lane].saturation_flow for lane in sorted(car_lanes or lanes))
    return (
        movement.from_edge,
        movement.to_edge,
        movement.direction,
        _greens_text(network.signals[movement.signal], car_indices(movement)),
        round(per_hour(movement.car_flow)),
        round(per_hour(movement.bicycle_flow)) or None,
        len(car_lanes),
        len(lanes - car_lanes),
        round(per_hour(saturation_flow)),
    )


def _greens_text(signal: Signal, indices: Iterable[int]) -> str:
    greens = running_greens(signal, indices)
    if not greens:
        return "never"
    if greens[0].length >= signal.cycle:
        return "always"
    return ", ".join(f"{_text(green.start)}-{_text(green.start + green.length)}" for green in greens)


def _text(value: Cell) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    return f"{value:.1f}".removesuffix(".0")


def _laid_out(header: Sequence[str], rows: Sequence[Cells], whole: bool, width: int) -> str:
    """The table without its empty columns, and with its numbers aligned right."""
    titles = []
    columns = []
    sides = ""
    for title, column in zip(header, zip(*rows, strict=True), strict=True):
        if all(cell in (None, "") for cell in column):
            continue
        titles.append(title)
        columns.append([_cell_text(cell, whole) for cell in column])
        sides += "r" if any(isinstance(cell, int | float) for cell in column) else "l"
    return table(titles, zip(*columns, strict=True), sides, width)


def _cell_text(cell: Cell, whole: bool) -> str:
    if whole:
        return _text(cell)
    return " ".join(shortened(word, Brief.NAME) for word in _text(cell).split(" "))
