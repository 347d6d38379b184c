"""Plane geometry on lists of points."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from sumolib import geomhelper

from sumo_busband.network import Point


def simplify(points: Sequence[Point], tolerance: float) -> list[Point]:
    """The fewest points that stay within `tolerance` of the line, by Douglas and Peucker's method."""
    if len(points) < 3:
        return list(points)
    plane = np.array([complex(*point) for point in points])
    kept = {0, len(points) - 1}
    pieces = [(0, len(points) - 1)]
    while pieces:
        first, last = pieces.pop()
        errors = _distances_from_chord(plane[first:last] - plane[first], chord=plane[last] - plane[first])
        if errors.max() > tolerance:
            worst = first + int(errors.argmax())
            kept.add(worst)
            pieces += [(first, worst), (worst, last)]
    return [points[index] for index in sorted(kept)]


def _distances_from_chord(points: NDArray[np.complex128], chord: complex) -> NDArray[np.float64]:
    """The chord starts at zero. Dividing by it turns it onto the real axis, so the imaginary part is the distance."""
    if chord == 0:
        return np.abs(points)
    return np.abs((points / chord).imag * abs(chord))


def between(points: Sequence[Point], low: float, high: float) -> list[Point]:
    """The part from y = `low` to y = `high` of a line whose y never falls."""
    part = []
    if points and low <= points[0][1] <= high:
        part.append(points[0])
    for (x0, y0), (x1, y1) in pairwise(points):
        for y in (low, high):
            if y0 < y < y1:
                part.append((x0 + (x1 - x0) * (y - y0) / (y1 - y0), y))
        if low <= y1 <= high:
            part.append((x1, y1))
    return part


def halfway(points: Sequence[Point]) -> Point:
    """The point that cuts the line into two of equal length."""
    x, y = geomhelper.positionAtShapeOffset(points, geomhelper.polyLength(points) / 2)
    return float(x), float(y)
