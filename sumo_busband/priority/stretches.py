"""A stretch of the road before a stop line, as lanes for detectors and as a line for the map."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.network import Edge, Network, Point
from sumo_busband.rules import LaneSpan

OVERLAP = 1.0
"""Metres by which a stretch that would end inside a junction reaches into the edge beyond."""


class Placed(NamedTuple):
    """An edge that ends `near` metres before the stop line."""

    edge: Edge
    near: float

    @property
    def far(self) -> float:
        return self.near + self.edge.length


class UpstreamRoad:
    """The `edges` that lead to a stop line, as far back as their lanes join."""

    def __init__(self, network: Network, edges: Sequence[str]) -> None:
        self._onward = network.lane_map.onward
        self.edges = [Placed(network.edges[edges[-1]], 0.0)]
        for name in reversed(edges[:-1]):
            following = self.edges[0]
            ways = (self._onward.get((lane, following.edge.id), {}) for lane in network.lane_map.lanes.get(name, ()))
            if not (junctions := [length for way in ways for length in way.values()]):
                break
            self.edges.insert(0, Placed(network.edges[name], following.far + min(junctions)))

    @property
    def length(self) -> float:
        return self.edges[0].far

    def reach(self, seconds: float, pace: float) -> float:
        """The metres from which the stop line is `seconds` away, at `pace` times the speed limits."""
        metres = [0.0, *(placed.far for placed in reversed(self.edges))]
        times = np.cumsum(np.diff(metres) / [pace * max(placed.edge.speed, 1.0) for placed in reversed(self.edges)])
        return float(np.interp(seconds, [0.0, *times], metres))

    def spans(self, far: float, near: float, lanes_of: Callable[[str], Sequence[str]]) -> tuple[LaneSpan, ...]:
        """Chains of lanes that together cover all `lanes_of` each edge, and the junctions between them."""
        part, spans, covered = self._part(far, near), [], set[str]()
        for last in reversed(range(len(part))):
            for lane in (lane for lane in lanes_of(part[last].edge.id) if lane not in covered):
                chain, first = [lane], last
                while first and (feeders := self._feeders(part[first - 1], part[first], chain[0], lanes_of)):
                    chain.insert(0, min(feeders, key=covered.__contains__))
                    first -= 1
                covered.update(chain)
                start, end = self._ends(part[first], part[last], far, near)
                if end - start >= OVERLAP or len(chain) > 1:
                    spans.append(LaneSpan(tuple(chain), round(start, 2), round(end, 2)))
        return tuple(spans)

    def feeding(
        self, lane: str, far: float, near: float, lanes: Callable[[str], Sequence[str]]
    ) -> tuple[LaneSpan, ...]:
        """The one chain that ends in a lane of the last edge."""
        spans = self.spans(far, near, lambda edge: [lane] if edge == self.edges[-1].edge.id else lanes(edge))
        return tuple(span for span in spans if span.lanes[-1] == lane)

    def shape(self, far: float, near: float) -> tuple[Point, ...]:
        points: list[Point] = []
        for placed in (placed for placed in self._part(far, near) if len(placed.edge.shape) > 1):
            corners = np.array(placed.edge.shape)
            along = np.cumsum([0.0, *np.hypot(*np.diff(corners, axis=0).T)])
            start, end = np.array(self._ends(placed, placed, far, near)) * along[-1] / max(placed.edge.length, 0.1)
            places = [start, *along[(along > start) & (along < end)], end]
            points += zip(*(np.interp(places, along, axis).round(1).tolist() for axis in corners.T), strict=True)
        return tuple(points)

    def _part(self, far: float, near: float) -> list[Placed]:
        within = [placed for placed in self.edges if placed.near < far]
        beyond = next((index for index, placed in enumerate(within) if placed.near <= near), len(within))
        return within[: beyond + 1]

    def _feeders(self, before: Placed, at: Placed, lane: str, lanes_of: Callable[[str], Sequence[str]]) -> list[str]:
        return [each for each in lanes_of(before.edge.id) if lane in self._onward.get((each, at.edge.id), ())]

    @staticmethod
    def _ends(first: Placed, last: Placed, far: float, near: float) -> tuple[float, float]:
        end = min(max(last.far - near, OVERLAP), last.edge.length)
        return max(first.far - far, 0.0), end
