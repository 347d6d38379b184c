"""The routes that vehicles took in a run, which can replace those of the scenario's files."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from sumo_busband.sumo import xml


def flow_key(flow: str) -> str:
    """What a flow's routes are filed under: its id and a dot, since a vehicle may have the same id as a flow."""
    return f"{flow}."


def read_taken_routes(routes: Path | Mapping[str, Iterable[str]]) -> dict[str, Counter[str]]:
    """How often each route was taken, by vehicle and by flow, from SUMO's vehroute output or from edges by vehicle."""
    edges_by_vehicle = _final_routes(routes) if isinstance(routes, Path) else routes.items()
    taken: dict[str, Counter[str]] = {}
    for vehicle, edges in edges_by_vehicle:
        route = " ".join(edge for edge in edges if not edge.startswith(":"))  # those lie inside junctions
        if not route:
            continue
        taken[vehicle] = Counter([route])
        flow, _, number = vehicle.rpartition(".")  # SUMO calls a flow's vehicles "flow.0", "flow.1" and so on
        if number.isdigit():
            taken.setdefault(flow_key(flow), Counter())[route] += 1
    return taken


def _final_routes(path: Path) -> Iterator[tuple[str, Iterable[str]]]:
    """A vehicle that was rerouted has several routes in the output. It drove the last."""
    for vehicle in xml.elements(path, {"vehicle"}):
        if routes := list(vehicle.iter("route")):
            yield vehicle.get("id", ""), routes[-1].get("edges", "").split()
