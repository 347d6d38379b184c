"""Signals that stand so close together that they are treated alike."""

from scipy.cluster.hierarchy import DisjointSet

from sumo_busband.network import Network


def signal_groups(network: Network, within: float) -> list[list[str]]:
    """Two signals are in one group if cars drive from the one to the other in under `within` seconds."""
    groups = DisjointSet(network.signals)
    for link in network.links:
        if link.source is not None and link.travel_time < within:
            groups.merge(network.movements[link.source].signal, network.movements[link.target].signal)
    return sorted(sorted(group) for group in groups.subsets())
