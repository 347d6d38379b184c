"""Which lines run against each other."""

from collections.abc import Sequence
from difflib import SequenceMatcher

from sumo_busband.network import Passage


def meetings(one: Sequence[Passage], other: Sequence[Passage]) -> list[tuple[int, int]]:
    """Pairs of an index of `one` and one of `other`, in the order of `one`, where the two meet head-on at a signal."""
    forwards, backwards = [each.signal for each in one], [each.signal for each in reversed(other)]
    if len({*forwards} & {*backwards}) < 2:
        return []
    blocks = SequenceMatcher(None, forwards, backwards, autojunk=False).get_matching_blocks()
    pairs = [(a + step, len(other) - 1 - b - step) for a, b, size in blocks for step in range(size)]
    return [(a, b) for a, b in pairs if one[a].movement != other[b].movement]


def opposition(one: Sequence[Passage], other: Sequence[Passage]) -> float:
    """The share of the longer one's links between signals that the two drive against each other, from 0 to 1."""
    met = len({one[index].signal for index, _ in meetings(one, other)})
    return (met - 1) / (max(len({each.signal for each in way}) for way in (one, other)) - 1) if met > 1 else 0.0
