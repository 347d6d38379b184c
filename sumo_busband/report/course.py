"""Where a line, and the line that runs against it, lie on a diagram's distance axis. Distances are metres."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from sumo_busband.network import Line


@dataclass(frozen=True)
class Course:
    """A line on the axis. `anchors` give the axis position of some of its passages, by index and in order.

    The line is drawn from its first anchor to its last. It runs up the axis if `sense` is 1, and down if -1.
    """

    line: Line
    anchors: tuple[tuple[int, float], ...]
    sense: int

    @cached_property
    def stop_lines(self) -> tuple[float, ...]:
        """How far each passage is from the start of the line."""
        return tuple(accumulate(leg.distance for leg in self.line.legs[: len(self.line.passages)]))

    @property
    def drawn(self) -> range:
        return range(self.anchors[0][0], self.anchors[-1][0] + 1)

    def position(self, distance: float) -> float:
        """The axis position of the point `distance` from the start of the line."""
        distances, positions = self._knots
        inside = min(max(distance, distances[0]), distances[-1])
        return float(np.interp(inside, distances, positions) + self.sense * (distance - inside))

    @cached_property
    def _knots(self) -> NDArray[np.float64]:
        return np.transpose([(self.stop_lines[index], position) for index, position in self.anchors])


def own_course(line: Line) -> Course:
    """The line to scale, with its first stop line at zero."""
    lengths = (leg.distance for leg in line.legs[1 : len(line.passages)])
    return Course(line, tuple(enumerate(accumulate(lengths, initial=0.0))), 1)


def opposite_course(own: Course, others: Iterable[Line]) -> Course | None:
    """The line that passes most of the same signals in reverse order, stretched to meet `own` at each of them."""
    best, best_rank = None, (2.0, -np.inf, 0.0)
    for other in others:
        shared = _shared_in_reverse(own.line, other)
        signals = len({other.passages[theirs].signal for theirs, _ in shared})
        rank = (signals, -len(other.passages), other.flow)
        if rank > best_rank:
            anchors = tuple((theirs, own.anchors[ours][1]) for theirs, ours in shared)
            best, best_rank = Course(other, anchors, -1), rank
    return best


def _shared_in_reverse(line: Line, other: Line) -> list[tuple[int, int]]:
    """Pairs of an index of `other`'s passages and one of `line`'s, where they meet head-on at one signal."""
    if other.id == line.id or (other.vehicle_class == "passenger") != (line.vehicle_class == "passenger"):
        return []
    theirs = [passage.signal for passage in other.passages]
    ours = [passage.signal for passage in reversed(line.passages)]
    blocks = SequenceMatcher(None, theirs, ours, autojunk=False).get_matching_blocks()
    pairs = [(a + step, len(ours) - 1 - b - step) for a, b, size in blocks for step in range(size)]
    return [(a, b) for a, b in pairs if other.passages[a].movement != line.passages[b].movement]
