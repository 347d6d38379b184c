"""Runs of only the time and the traffic that bear on the signals which a plan may change."""

import zlib
from collections.abc import Mapping

from sumo_busband.network import Network
from sumo_busband.scenario.demand import VEHICLES
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.outputs import DrivenRoute

WORTH_CUTTING = 0.15
"""The share of the cars that must be far away for them to be left out."""


def nearby_edges(network: Network) -> set[str]:
    """The ways to the signals that may change and to their neighbours, which shape and take up their platoons."""
    at = {name: movement.signal for name, movement in network.movements.items()}
    free = {signal.id for signal in network.signals.values() if not signal.locked}
    pairs = [{at[link.source], at[link.target]} for link in network.links if link.source]
    near = free.union(*(pair for pair in pairs if pair & free))
    edges = {edge for link in network.links if at[link.target] in near for edge in link.edges}
    return edges | {movement.from_edge for movement in network.movements.values() if movement.signal in near}


def without_distant_cars(bundle: Bundle, network: Network, routes: Mapping[str, DrivenRoute]) -> Bundle:
    """Without the cars, and flows of cars, that drove on no nearby edge in the run that gave these `routes`."""
    nearby, needed, distant = nearby_edges(network), set[str](), list[str]()
    for name, route in routes.items():
        if bundle.kinds.get(route.type, "car") != "car" or not nearby.isdisjoint(route.edges):
            needed |= {name, name.rpartition(".")[0]}
        else:
            distant.append(name)
    if len(distant) < WORTH_CUTTING * len(routes) or not distant:
        return bundle
    idle = {each for name in distant for each in (name, name.rpartition(".")[0])} - needed
    for file in bundle.demand:
        root = xml.parse(zlib.decompress(bundle.files[file]))
        for element in [each for each in root.iter(*VEHICLES) if each.get("id") in idle]:
            if (parent := element.getparent()) is not None and element.get("depart") != "triggered":
                parent.remove(element)
        bundle = bundle.with_file(file, xml.serialize(root, indent=False))
    return bundle
