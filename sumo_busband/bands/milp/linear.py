"""Building blocks of a MILP in Pyomo: families of named variables and constraints, choices, and curves."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Integers, Reals, Set, Var

from sumo_busband.bands.arrays import Floats

Term = Any
"""A Pyomo variable, a linear expression of them, or a number."""
Index = tuple[str | int, ...]
"""What a variable or a constraint is about: a line, a signal and the like."""


class Linear:
    """A Pyomo model that grows one variable and one constraint at a time.

    Each belongs to a *family*, which is an indexed component of the model: `pyomo.bandwidth["east", "S1"]`.
    """

    def __init__(self, name: str) -> None:
        self.pyomo = ConcreteModel(name)

    def _family(self, name: str, index: Index, make: Callable[[Any], Any]) -> Any:
        """The family with room for one more member. Any other index is an error, so a misspelt id adds nothing."""
        if self.pyomo.component(name) is None:
            self.pyomo.add_component(name, make(Set(dimen=None)))
        self.pyomo.component(name).index_set().add(index)
        return self.pyomo.component(name)

    def real(self, family: str, index: Index, low: float, high: float, domain: Any = Reals) -> Term:
        variable = self._family(family, index, Var)[index]
        variable.domain, variable.bounds = domain, (float(low), float(high))
        return variable

    def integer(self, family: str, index: Index, low: float = 0, high: float = 1) -> Term:
        """Where no whole number lies between the bounds it takes the next, and the constraints decide."""
        first = math.ceil(low - 1e-9)
        return self.real(family, index, first, max(first, math.floor(high + 1e-9)), Integers)

    def require(self, family: str, index: Index, constraint: Any) -> None:
        self._family(family, index, Constraint)[index] = constraint

    def one_of(self, family: str, index: Index, count: int) -> list[Term]:
        """Binaries of which exactly one is set."""
        if count == 1:
            return [1]
        choices = [self.integer(family, (*index, number)) for number in range(count)]
        self.require(f"one_{family}", index, sum(choices) == 1)
        return choices

    def at_least(self, family: str, index: Index, x: Term, xs: Floats, curves: Sequence[Floats]) -> list[Term]:
        """For each curve over the points `xs`, a term no less than its piecewise-linear function of `x`.

        `x` fills the pieces from left to right. Where all curves are convex that order is the best anyway, so only
        a concave bend costs a binary, which says that `x` lies beyond it.
        """
        lengths = np.diff(xs)
        slopes = np.diff(curves) / lengths
        bends = (np.flatnonzero((np.diff(slopes) < -1e-7).any(axis=0)) + 1).tolist()
        beyond = {piece: self.integer(f"{family}_bend", (*index, piece)) for piece in bends}
        filled = [self.real(f"{family}_piece", (*index, piece), 0, length) for piece, length in enumerate(lengths)]
        for first, end in pairwise([0, *bends, len(lengths)]):
            for piece in range(first, end):
                length = float(lengths[piece])
                if first in beyond:
                    self.require(f"{family}_begun", (*index, piece), filled[piece] <= length * beyond[first])
                if end in beyond:
                    self.require(f"{family}_filled", (*index, piece), filled[piece] >= length * beyond[end])
        self.require(f"{family}_sum", index, x == float(xs[0]) + sum(filled))
        return [
            float(curve[0]) + sum(slope * piece for slope, piece in zip(own.tolist(), filled, strict=True))
            for curve, own in zip(curves, np.where(np.abs(slopes) > 1e-7, slopes, 0.0), strict=True)
        ]


def corners(xs: Floats, ys: Floats, error: float) -> list[int]:
    """As few of the points as a greedy choice needs for the lines between them to pass within `error` of all."""
    kept = [0]
    for end in range(2, len(xs)):
        ends = [kept[-1], end]
        if np.abs(np.interp(xs[kept[-1] : end], xs[ends], ys[ends]) - ys[kept[-1] : end]).max() > error:
            kept.append(end - 1)
    return [*kept, len(xs) - 1]


def fewest_pieces(xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    """The corners of a curve through values at whole numbers.

    A bend between two whole numbers shows as two corners side by side. It is put back where their lines meet.
    """
    kept = corners(xs, ys, 1e-7)
    xs, ys = xs[kept], ys[kept]
    slopes, points, at = np.diff(ys) / np.diff(xs), [(xs[0], ys[0])], 1
    while at < len(xs):
        share = 0.0
        if at + 2 < len(xs) and xs[at + 1] - xs[at] == 1 and slopes[at - 1] != slopes[at + 1]:
            share = (slopes[at] - slopes[at + 1]) / (slopes[at - 1] - slopes[at + 1])
        between = 0.01 < share < 0.99
        points.append((xs[at] + share, ys[at] + share * slopes[at - 1]) if between else (xs[at], ys[at]))
        at += 1 + between
    across, up = np.array(points).T
    return across, up
