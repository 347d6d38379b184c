"""What the reader calls signals and approaches: their streets, where the network names them."""

from collections import Counter
from collections.abc import Iterable

from sumo_busband.network import Movement, Network
from sumo_busband.signals import Signal
from sumo_busband.wording.catalogue import Names
from sumo_busband.wording.words import heading, short_names, shortened

LONGEST_STREETS = 44
"""Characters in the name of a street or a junction."""
TURNS = {"s": "through", "l": "left", "L": "left", "r": "right", "R": "right", "t": "U-turn"}
"""By SUMO's letter for a direction."""


class StreetNames(Names):
    """Calls things in a finding by their streets and names. What the network does not name keeps its id."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._signals = signal_names(network.signals.values())

    def signal(self, name: str, streets: str = "") -> str:
        """The label that the signal has all over the page, which already gives its `streets`."""
        if name in self._signals:
            return f"'{self._signals[name]}'"
        return super().signal(name, streets)

    def stop(self, name: str) -> str:
        stop = self._network.stops.get(name)
        if stop and stop.name:
            return f"'{stop.name}'"
        return super().stop(name)

    def edge(self, name: str) -> str:
        if self._has_street(name):
            return f"'{approach_name(self._network, name)}'"
        return super().edge(name)

    def movement(self, name: str) -> str:
        movement = self._network.movements.get(name)
        if movement and self._has_street(movement.from_edge):
            return f"'{approach_name(self._network, movement.from_edge)}: {turn_name(movement)}'"
        return super().movement(name)

    def _has_street(self, edge: str) -> bool:
        return edge in self._network.edges and bool(self._network.edges[edge].name)


def signal_names(signals: Iterable[Signal]) -> dict[str, str]:
    """By id, a label that no other signal has. Those on the same streets are numbered from the west."""
    from_the_west = sorted(signals, key=lambda signal: signal.position)
    labels = short_names(signal.id for signal in from_the_west if not signal.name)
    streets = {signal.id: shortened(signal.name, LONGEST_STREETS) for signal in from_the_west if signal.name}
    uses = Counter([*labels.values(), *streets.values()])
    seen: Counter[str] = Counter()
    for signal, label in streets.items():
        seen[label] += 1
        labels[signal] = label if uses[label] == 1 else f"{label} ({seen[label]})"
    return labels


def approach_name(network: Network, edge_id: str) -> str:
    """The edge's street, or else its id, and the way in which its traffic heads at its end."""
    edge = network.edges.get(edge_id)
    if edge is None:
        return shortened(edge_id, LONGEST_STREETS)
    street = shortened(edge.name.strip() or edge_id, LONGEST_STREETS)
    if len(edge.shape) < 2:
        return street
    return f"{street}, {heading(*edge.shape[-2:])}"


def turn_name(movement: Movement) -> str:
    return TURNS.get(movement.direction, "through")
