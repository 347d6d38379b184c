"""Runs of only the traffic that bears on the signals which a plan may change."""

import zlib
from collections.abc import Mapping

from sumo_busband.network import Network
from sumo_busband.scenario.demand import VEHICLES
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.outputs import DrivenRoute

WORTH_CUTTING = 0.15
"""The share of the cars that must be far away for them to be left out."""


def without_distant_cars(bundle: Bundle, network: Network, routes: Mapping[str, DrivenRoute]) -> Bundle:
    """Without the cars, and flows of cars, that drove on no nearby edge in the run that gave these `routes`."""
    nearby = _nearby_edges(network)
    distant = {
        name
        for name, route in routes.items()
        if bundle.kinds.get(route.type, "car") == "car" and nearby.isdisjoint(route.edges)
    }
    if not distant or len(distant) < WORTH_CUTTING * len(routes):
        return bundle
    needless = _with_their_flows(distant) - _with_their_flows(routes.keys() - distant)
    for file in bundle.demand:
        root = xml.parse(zlib.decompress(bundle.files[file]))
        for vehicle in list(root.iter(*VEHICLES)):
            parent = vehicle.getparent()
            waits_for_a_person = vehicle.get("depart") == "triggered"
            if parent is not None and vehicle.get("id") in needless and not waits_for_a_person:
                parent.remove(vehicle)
        bundle = bundle.with_file(file, xml.serialize(root, indent=False))
    return bundle


def _with_their_flows(vehicles: set[str]) -> set[str]:
    """SUMO names a flow's vehicles by its id, a dot and a number."""
    return vehicles | {name.rpartition(".")[0] for name in vehicles}


def _nearby_edges(network: Network) -> set[str]:
    """The ways to the signals that may change and to their neighbours, which shape and take up their platoons."""
    signal_of = {name: movement.signal for name, movement in network.movements.items()}
    unlocked = {signal.id for signal in network.signals.values() if not signal.locked}
    near = set(unlocked)
    for link in network.links:
        if link.source and unlocked & (ends := {signal_of[link.source], signal_of[link.target]}):
            near |= ends
    edges = {edge for link in network.links if signal_of[link.target] in near for edge in link.edges}
    return edges | {movement.from_edge for movement in network.movements.values() if movement.signal in near}
