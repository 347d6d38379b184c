"""The geometry of the map, in the network's metres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sumo_busband.network import Leg, Line, Network, Point
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import approach_name
from sumo_busband.output.report.polyline import halfway, simplify
from sumo_busband.rules import Detector

MARGIN = 150.0
"""Metres shown around the selected signals."""
TOLERANCE = 1.5
"""Metres by which a thinned shape may lie off the street, about half a lane."""
MOST_STREETS = 15_000
"""Edges that a map draws, nearest first, which bounds the page's size."""
DETECTOR_NAMES = {"bus": "Bus detection zone", "traffic": "Loop for all traffic"}


@dataclass(frozen=True)
class MapPoint:
    """A signal or a stop."""

    id: str
    name: str
    position: Point


@dataclass(frozen=True)
class Map:
    """`bounds` are the south-west and north-east corners of the selection. `routes` follow the lines' order."""

    bounds: tuple[Point, Point]
    streets: list[list[Point]]
    routes: list[list[Point]]
    signals: list[MapPoint]
    stops: list[MapPoint]


@dataclass(frozen=True)
class Break:
    """A link on which the bands of these `lines` break, each for its reason."""

    position: Point
    reasons: list[str]
    lines: list[str]


@dataclass(frozen=True)
class DetectorMark:
    """`words` are the lines of its tooltip."""

    kind: str
    shape: list[Point]
    words: list[str]


def street_map(case: Case, lines: Iterable[Line]) -> Map:
    network = case.network
    selected_first = sorted(case.signal_order, key=lambda signal: signal not in case.selected)
    signals = [
        MapPoint(signal, case.signal_names[signal], network.signals[signal].position) for signal in selected_first
    ]
    stops = [MapPoint(stop.id, stop.name or stop.id, stop.position) for stop in network.stops.values()]
    bounds = _bounds([signal.position for signal in signals if signal.id in case.selected])
    shapes = [edge.shape for edge in network.edges.values() if edge.shape]
    shapes.sort(key=lambda shape: _outside(shape[0], bounds))
    streets = [_thinned(shape) for shape in shapes[:MOST_STREETS]]
    routes = [_thinned(_route(network, line)) for line in lines]
    return Map(bounds, streets, routes, signals, stops)


def detector_marks(case: Case) -> list[DetectorMark]:
    marks = []
    for signal in case.network.signals.values():
        if signal.rules is None:
            continue
        owner = f"{case.signal_names[signal.id]}: {signal.strategy}"
        for detector in signal.rules.detectors:
            if detector.shape:
                words = [DETECTOR_NAMES[detector.kind], _place(case.network, detector), owner]
                marks.append(DetectorMark(detector.kind, simplify(detector.shape, TOLERANCE), words))
    return marks


def _place(network: Network, detector: Detector) -> str:
    far = f"{detector.far:.0f}"
    near = f"{detector.near:.0f}"
    metres = far if far == near else f"{far} to {near}"
    return f"{approach_name(network, detector.approach)}, {metres} m before the stop line"


def band_breaks(case: Case) -> list[Break]:
    """One mark halfway along each link on which bands break, with every line's reason."""
    breaks: dict[frozenset[str], Break] = {}
    for band in case.timings.own_bands:
        for (here, there), leg in zip(pairwise(band.passages), band.line.legs[1:], strict=False):
            if here.break_reason:
                ends = [case.network.signals[each.signal].position for each in (here, there)]
                middle = halfway(_along(case.network, [leg]) or ends)
                mark = breaks.setdefault(frozenset((here.signal, there.signal)), Break(middle, [], []))
                mark.lines.append(band.line.id)
                mark.reasons.append(f"{case.line_name(band.line)}: {here.break_reason}")
    return list(breaks.values())


def _bounds(points: Sequence[Point]) -> tuple[Point, Point]:
    if not points:
        points = [(0.0, 0.0)]
    xs, ys = zip(*points, strict=True)
    return (min(xs) - MARGIN, min(ys) - MARGIN), (max(xs) + MARGIN, max(ys) + MARGIN)


def _outside(point: Point, bounds: tuple[Point, Point]) -> float:
    """How far the point lies beyond the bounds."""
    (west, south), (east, north) = bounds
    x, y = point
    return max(west - x, x - east, south - y, y - north)


def _route(network: Network, line: Line) -> list[Point]:
    """Along the line's streets, or from signal to signal where their shapes are unknown."""
    return _along(network, line.legs) or [network.signals[passage.signal].position for passage in line.passages]


def _along(network: Network, legs: Iterable[Leg]) -> list[Point]:
    points: list[Point] = []
    for leg in legs:
        for edge in leg.edges:
            if edge in network.edges:
                points += network.edges[edge].shape
    return points


def _thinned(points: Sequence[Point]) -> list[Point]:
    return [(round(x), round(y)) for x, y in simplify(points, TOLERANCE)]
