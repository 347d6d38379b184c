"""Where a line, and the line that runs against it, lie on a diagram's distance axis. Distances are metres."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from sumo_busband.flow.opposites import meetings, opposition
from sumo_busband.network import Line


@dataclass(frozen=True)
class LineAxis:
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


def own_axis(line: Line) -> LineAxis:
    """The line to scale, with its first stop line at zero."""
    lengths = (leg.distance for leg in line.legs[1 : len(line.passages)])
    return LineAxis(line, tuple(enumerate(accumulate(lengths, initial=0.0))), 1)


def opposite_axis(own: LineAxis, others: Iterable[Line]) -> LineAxis | None:
    """The line that most nearly runs against `own`, stretched to meet it at each signal that they share."""
    ours, cars = own.line.passages, own.line.vehicle_class == "passenger"
    alike = (other for other in others if other.id != own.line.id and (other.vehicle_class == "passenger") == cars)
    best = max(alike, key=lambda other: (opposition(other.passages, ours), other.flow), default=None)
    if best is None or not opposition(best.passages, ours):
        return None
    return LineAxis(best, tuple((theirs, own.anchors[at][1]) for theirs, at in meetings(best.passages, ours)), -1)
