"""What the reader calls signals and approaches: their streets, where the network names them."""

from collections import Counter
from collections.abc import Iterable

from sumo_busband.network import Network
from sumo_busband.signals import Signal
from sumo_busband.wording.words import heading, short_names, shortened

LONGEST_STREETS = 44
TURNS = {"s": "through", "l": "left", "L": "left", "r": "right", "R": "right", "t": "U-turn"}


def signal_names(signals: Iterable[Signal]) -> dict[str, str]:
    """By id, a label that no other signal has. Those on the same streets are numbered from the west."""
    labels = {
        signal.id: shortened(signal.name, LONGEST_STREETS) for signal in sorted(signals, key=lambda s: s.position)
    }
    ids = short_names(id_ for id_, label in labels.items() if not label)
    uses = Counter((*labels.values(), *ids.values()))
    seen: Counter[str] = Counter()
    for id_, label in labels.items():
        seen[label] += 1
        labels[id_] = ids[id_] if not label else label if uses[label] == 1 else f"{label} ({seen[label]})"
    return labels


def approach_name(network: Network, name: str) -> str:
    """Its street or else its edge, and the way in which its traffic heads."""
    edge = network.edges.get(name)
    street = shortened(edge.name.strip() if edge and edge.name.strip() else name, LONGEST_STREETS)
    if edge is None or len(edge.shape) < 2:
        return street
    return f"{street}, {heading(*edge.shape[-2:])}"
