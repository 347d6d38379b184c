"""The geometry of the map, in the network's metres."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sumo_busband.network import Leg, Line, Network, Point
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import approach_name
from sumo_busband.output.report.polyline import halfway, simplify
from sumo_busband.output.report.sheets import signal_order

MARGIN = 150.0
TOLERANCE = 1.5
MOST_STREETS = 15_000
DETECTOR_NAMES = {"bus": "Bus detection zone", "traffic": "Loop for all traffic"}


@dataclass(frozen=True)
class MapPoint:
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
    position: Point
    reasons: list[str]
    lines: list[str]


@dataclass(frozen=True)
class DetectorMark:
    kind: str
    shape: list[Point]
    words: list[str]


def street_map(case: Case, lines: Iterable[Line]) -> Map:
    network = case.network
    order = sorted(signal_order(case), key=lambda id_: id_ not in case.selected)
    signals = [MapPoint(id_, case.signal_names[id_], network.signals[id_].position) for id_ in order]
    stops = [MapPoint(stop.id, stop.name or stop.id, stop.position) for stop in network.stops.values()]
    bounds = _bounds(signal.position for signal in signals if signal.id in case.selected)
    shapes = sorted((edge.shape for edge in network.edges.values() if edge.shape), key=lambda s: _outside(s[0], bounds))
    streets = [_thinned(shape) for shape in shapes[:MOST_STREETS]]
    routes = [_thinned(_route(network, line)) for line in lines]
    return Map(bounds, streets, routes, signals, stops)


def detector_marks(case: Case) -> list[DetectorMark]:
    marks = []
    for signal in case.network.signals.values():
        for each in (each for each in signal.rules.detectors if each.shape) if signal.rules else ():
            reach = " to ".join(dict.fromkeys(f"{metres:.0f}" for metres in (each.far, each.near)))
            place = f"{approach_name(case.network, each.approach)}, {reach} m before the stop line"
            words = [DETECTOR_NAMES[each.kind], place, f"{case.signal_names[signal.id]}: {signal.strategy}"]
            marks.append(DetectorMark(each.kind, simplify(each.shape, TOLERANCE), words))
    return marks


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


def _bounds(points: Iterable[Point]) -> tuple[Point, Point]:
    xs, ys = zip(*(list(points) or [(0.0, 0.0)]), strict=True)
    return (min(xs) - MARGIN, min(ys) - MARGIN), (max(xs) + MARGIN, max(ys) + MARGIN)


def _outside(point: Point, bounds: tuple[Point, Point]) -> float:
    """How far the point lies beyond the bounds."""
    (west, south), (east, north) = bounds
    return max(west - point[0], point[0] - east, south - point[1], point[1] - north)


def _route(network: Network, line: Line) -> list[Point]:
    """Along the line's streets, or from signal to signal where their shapes are unknown."""
    return _along(network, line.legs) or [network.signals[passage.signal].position for passage in line.passages]


def _along(network: Network, legs: Iterable[Leg]) -> list[Point]:
    edges = (network.edges[edge] for leg in legs for edge in leg.edges if edge in network.edges)
    return [point for edge in edges for point in edge.shape]


def _thinned(points: Sequence[Point]) -> list[Point]:
    return [(round(x), round(y)) for x, y in simplify(points, TOLERANCE)]
