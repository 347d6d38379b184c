"""A scenario as it was read, as JSON."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from sumo_busband.network import Line, Movement, Network
from sumo_busband.output.results import FORMAT
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal, Window
from sumo_busband.sumo import binaries
from sumo_busband.wording.words import per_hour


def scenario_json(scenario: Scenario) -> dict[str, Any]:
    """The whole network under the names of its fields, in seconds, metres and vehicles a second."""
    network = scenario.network
    return {
        "format": FORMAT,
        "versions": binaries.versions(),
        "config": str(scenario.config) if scenario.config else None,
        "net_file": str(scenario.net_file),
        "route_files": list(map(str, scenario.route_files)),
        "additional_files": list(map(str, scenario.additional_files)),
        "begin": network.begin,
        "end": network.end,
        "car_flow": network.car_flow,
        "bus_flow": network.bus_flow,
        "car_spacing": network.car_spacing,
        "signals": [_signal_json(signal) for signal in network.signals.values()],
        "lines": [_line_json(network, line) for line in network.lines],
        "stops": [asdict(stop) for stop in network.stops.values()],
        "movements": [_movement_json(network, movement) for movement in network.movements.values()],
        "lanes": [asdict(lane) for lane in network.lanes.values()],
        "links": [asdict(link) for link in network.links],
        "edges": [asdict(edge) for edge in network.edges.values()],
        "findings": [asdict(finding) for finding in network.findings],
    }


def _signal_json(signal: Signal) -> dict[str, Any]:
    fields = asdict(signal)
    del fields["source"]
    return fields | {"cycle": signal.cycle, "crossings": sorted(signal.crossings)}


def _line_json(network: Network, line: Line) -> dict[str, Any]:
    fields: dict[str, Any] = asdict(line) | {"name": line.label, "buses_per_hour": per_hour(line.flow)}
    for entry, passage in zip(fields["passages"], line.passages, strict=True):
        entry["greens"] = _greens_json(network.signals[passage.signal], passage.indices)
    for entry, leg in zip(fields["legs"], line.legs, strict=True):
        entry["travel_time"] = leg.travel_time
    return fields


def _movement_json(network: Network, movement: Movement) -> dict[str, Any]:
    return asdict(movement) | {"greens": _greens_json(network.signals[movement.signal], car_indices(movement))}


def _greens_json(signal: Signal, indices: Iterable[int]) -> list[dict[str, float]]:
    return [green._asdict() for green in running_greens(signal, indices)]


def car_indices(movement: Movement) -> set[int]:
    """The state indices that the movement's cars obey, or all of its indices if it is for buses only."""
    for_cars = [connection for connection in movement.connections if connection.cars]
    return {connection.index for connection in for_cars or movement.connections}


def running_greens(signal: Signal, indices: Iterable[int]) -> list[Window]:
    """The greens of these state indices, in simulation time modulo the cycle."""
    greens = signal.greens(set(indices))
    return sorted(Window((signal.offset + green.start) % signal.cycle, green.length) for green in greens)
