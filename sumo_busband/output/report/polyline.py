"""Plane geometry on lists of points."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from sumolib import geomhelper

from sumo_busband.network import Point


def simplify(points: Sequence[Point], tolerance: float) -> list[Point]:
    """The fewest points that stay within `tolerance` of the line, by Douglas and Peucker's method."""
    if len(points) < 3:
        return list(points)
    plane = np.array([complex(*point) for point in points])
    keep, pieces = {0, len(points) - 1}, [(0, len(points) - 1)]
    while pieces:
        first, last = pieces.pop()
        chord, offsets = plane[last] - plane[first], plane[first:last] - plane[first]
        errors = np.abs((offsets / chord).imag * abs(chord) if chord else offsets)
        if errors.max() > tolerance:
            worst = first + int(errors.argmax())
            keep.add(worst)
            pieces += [(first, worst), (worst, last)]
    return [points[index] for index in sorted(keep)]


def between(points: Sequence[Point], low: float, high: float) -> list[Point]:
    """The part from y = `low` to y = `high` of a line whose y never falls."""
    part = [point for point in points[:1] if low <= point[1] <= high]
    for (x0, y0), (x1, y1) in pairwise(points):
        part += [(x0 + (x1 - x0) * (y - y0) / (y1 - y0), y) for y in (low, high) if y0 < y < y1]
        if low <= y1 <= high:
            part.append((x1, y1))
    return part


def halfway(points: Sequence[Point]) -> Point:
    """The point that cuts the line into two of equal length."""
    x, y = geomhelper.positionAtShapeOffset(points, geomhelper.polyLength(points) / 2)
    return float(x), float(y)
