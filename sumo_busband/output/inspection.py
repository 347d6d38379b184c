"""A scenario as it was read, as JSON."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from sumo_busband.network import Line, Movement, Network
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal, Window
from sumo_busband.sumo import binaries


def scenario_json(scenario: Scenario) -> dict[str, Any]:
    """The whole network under the names of its fields, in seconds, metres and vehicles a second."""
    network = scenario.network
    movements = [
        asdict(movement) | {"greens": [green._asdict() for green in _car_greens(network, movement)]}
        for movement in network.movements.values()
    ]
    return {
        "format": 1,
        "versions": binaries.versions(),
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
    fields: dict[str, Any] = asdict(line) | {"name": line.label, "buses_per_hour": 3600 * line.flow}
    for entry, passage in zip(fields["passages"], line.passages, strict=True):
        entry["greens"] = [
            green._asdict() for green in running_greens(network.signals[passage.signal], passage.indices)
        ]
    for entry, leg in zip(fields["legs"], line.legs, strict=True):
        entry["travel_time"] = leg.travel_time
    return fields


def car_indices(movement: Movement) -> set[int]:
    """Those of all its connections, where none is for cars."""
    return {each.index for each in movement.connections if each.cars} or {each.index for each in movement.connections}


def _car_greens(network: Network, movement: Movement) -> list[Window]:
    return running_greens(network.signals[movement.signal], car_indices(movement))


def running_greens(signal: Signal, indices: Iterable[int]) -> list[Window]:
    """In simulation time modulo the cycle."""
    return sorted(Window((signal.offset + start) % signal.cycle, length) for start, length in signal.greens({*indices}))
