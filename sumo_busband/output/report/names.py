"""What the reader calls signals and approaches: their streets, where the network names them."""

from collections import Counter
from collections.abc import Iterable

from sumo_busband.network import Movement, Network
from sumo_busband.signals import Signal
from sumo_busband.wording.words import heading, short_names, shortened

LONGEST_STREETS = 44
"""Characters in the name of a street or a junction."""
TURNS = {"s": "through", "l": "left", "L": "left", "r": "right", "R": "right", "t": "U-turn"}
"""By SUMO's letter for a direction."""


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
