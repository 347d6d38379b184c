"""Where a line, and the line that runs against it, lie on a diagram's distance axis. Distances are metres."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sumo_busband.flow.opposites import meetings, opposition
from sumo_busband.network import Line
from sumo_busband.output.report.case import is_for_cars

UP = 1
DOWN = -1


class Anchor(NamedTuple):
    """The `position` on the axis of the line's passage with this index."""

    passage: int
    position: float


@dataclass(frozen=True)
class LineAxis:
    """A line on the axis, which it runs `UP` or `DOWN` by its `sense`.

    It is drawn from the first of its `anchors` to the last, and stretched evenly between each and the next.
    """

    line: Line
    anchors: tuple[Anchor, ...]
    sense: int

    @cached_property
    def stop_lines(self) -> tuple[float, ...]:
        """How far each passage is from the start of the line."""
        return tuple(accumulate(leg.distance for leg in self.line.legs[: len(self.line.passages)]))

    @property
    def drawn(self) -> range:
        """The indices of the passages that the diagram shows."""
        return range(self.anchors[0].passage, self.anchors[-1].passage + 1)

    def position(self, distance: float) -> float:
        """The axis position of the point `distance` from the start of the line. Beyond the anchors it is to scale."""
        distances, positions = self._knots
        inside = min(max(distance, distances[0]), distances[-1])
        return float(np.interp(inside, distances, positions) + self.sense * (distance - inside))

    @cached_property
    def _knots(self) -> NDArray[np.float64]:
        """A row of the anchors' distances along the line, and a row of their positions."""
        return np.transpose([(self.stop_lines[anchor.passage], anchor.position) for anchor in self.anchors])


def own_axis(line: Line) -> LineAxis:
    """The line to scale, with its first stop line at zero."""
    links = line.legs[1 : len(line.passages)]
    positions = accumulate((link.distance for link in links), initial=0.0)
    return LineAxis(line, tuple(Anchor(passage, position) for passage, position in enumerate(positions)), UP)


def opposite_axis(own: LineAxis, others: Iterable[Line]) -> LineAxis | None:
    """The line that most nearly runs against `own`, stretched to meet it at each signal that they share."""
    line = own.line
    alike = [other for other in others if other.id != line.id and is_for_cars(other) == is_for_cars(line)]
    best = max(alike, key=lambda other: (opposition(other.passages, line.passages), other.flow), default=None)
    if best is None or not opposition(best.passages, line.passages):
        return None
    anchors = [Anchor(theirs, own.anchors[ours].position) for theirs, ours in meetings(best.passages, line.passages)]
    return LineAxis(best, tuple(anchors), DOWN)
