"""Which lines run against each other."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from sumo_busband.network import Passage


class Meeting(NamedTuple):
    """Where two lines meet head-on at a signal: the index of that passage in `one`, and in the `other`."""

    one: int
    other: int


def meetings(one: Sequence[Passage], other: Sequence[Passage]) -> list[Meeting]:
    """In the order of `one`. Lines that share just one signal only cross."""
    forwards = [passage.signal for passage in one]
    backwards = [passage.signal for passage in reversed(other)]
    if len(set(forwards) & set(backwards)) < 2:
        return []
    found = []
    matcher = SequenceMatcher(a=forwards, b=backwards, autojunk=False)
    for forward_start, backward_start, size in matcher.get_matching_blocks():
        for step in range(size):
            meeting = Meeting(one=forward_start + step, other=len(other) - 1 - backward_start - step)
            if one[meeting.one].movement != other[meeting.other].movement:
                found.append(meeting)
    return found


def opposition(one: Sequence[Passage], other: Sequence[Passage]) -> float:
    """The share of the longer one's links between signals that the two drive against each other, from 0 to 1."""
    met = _signal_count([one[meeting.one] for meeting in meetings(one, other)])
    if met < 2:
        return 0.0
    return (met - 1) / (max(_signal_count(one), _signal_count(other)) - 1)


def _signal_count(passages: Sequence[Passage]) -> int:
    return len({passage.signal for passage in passages})
