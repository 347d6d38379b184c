"""Building blocks of a MILP in Pyomo: families of named variables and constraints, choices, and curves."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Integers, Reals, Set, Var

from sumo_busband.bands.arrays import Floats
from sumo_busband.bands.problem import ROUNDING

Term = Any
"""A Pyomo variable, a linear expression of them, or a number."""
Index = tuple[str | int, ...]
"""What a variable or a constraint is about: a line, a signal and the like."""

NEGLIGIBLE = 1e-7
"""A slope, a bend or a piece of a curve that is smaller than this is left out. Solvers work no more finely."""
NEAR_WHOLE = 0.01
"""A bend that lies this close to a whole number gets no corner of its own."""


class Linear:
    """A Pyomo model that grows one variable and one constraint at a time.

    Each belongs to a *family*, which is an indexed component of the model: `pyomo.bandwidth["east", "S1"]`.
    """

    def __init__(self, name: str) -> None:
        self.pyomo = ConcreteModel(name)

    def real(self, family: str, index: Index, low: float, high: float, domain: Any = Reals) -> Term:
        """A new variable between these bounds."""
        variable = self._family(family, index, Var)[tuple(index)]
        variable.domain = domain
        variable.bounds = (float(low), float(high))
        return variable

    def integer(self, family: str, index: Index, low: float = 0, high: float = 1) -> Term:
        """A new whole-number variable, by default a binary.

        Where no whole number lies between the bounds it takes the next, and the constraints decide.
        """
        first = math.ceil(low - ROUNDING)
        last = max(first, math.floor(high + ROUNDING))
        return self.real(family, index, first, last, Integers)

    def require(self, family: str, index: Index, constraint: Any) -> None:
        self._family(family, index, Constraint)[tuple(index)] = constraint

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
        is_concave = (np.diff(slopes) < -NEGLIGIBLE).any(axis=0)
        pieces_after_bends = (np.flatnonzero(is_concave) + 1).tolist()
        filled = self._filled_pieces(family, index, lengths, pieces_after_bends)
        self.require(f"{family}_sum", index, x == float(xs[0]) + sum(filled))

        terms = []
        for curve, own_slopes in zip(curves, np.where(np.abs(slopes) > NEGLIGIBLE, slopes, 0.0), strict=True):
            rise = sum(slope * piece for slope, piece in zip(own_slopes.tolist(), filled, strict=True))
            terms.append(float(curve[0]) + rise)
        return terms

    def _filled_pieces(self, family: str, index: Index, lengths: Floats, bends: Sequence[int]) -> list[Term]:
        """How much of each piece is filled. None after a bend is begun until all before that bend are full."""
        beyond = {bend: self.integer(f"{family}_bend", (*index, bend)) for bend in bends}
        filled = [
            self.real(f"{family}_piece", (*index, piece), low=0, high=length) for piece, length in enumerate(lengths)
        ]
        for first, end in pairwise([0, *bends, len(lengths)]):
            for piece in range(first, end):
                length = float(lengths[piece])
                if first in beyond:
                    self.require(f"{family}_begun", (*index, piece), filled[piece] <= length * beyond[first])
                if end in beyond:
                    self.require(f"{family}_filled", (*index, piece), filled[piece] >= length * beyond[end])
        return filled

    def _family(self, name: str, index: Index, make: Callable[[Any], Any]) -> Any:
        """The family with room for one more member. Any other index is an error, so a misspelt id adds nothing."""
        if self.pyomo.component(name) is None:
            self.pyomo.add_component(name, make(Set(dimen=None)))
        family = self.pyomo.component(name)
        family.index_set().add(tuple(index))
        return family


def corners(xs: Floats, ys: Floats, error: float) -> list[int]:
    """The indices of a few points, chosen greedily, such that the lines between them pass within `error` of all."""
    kept = [0]
    for end in range(2, len(xs)):
        first = kept[-1]
        on_line = np.interp(xs[first:end], xs[[first, end]], ys[[first, end]])
        if np.abs(on_line - ys[first:end]).max() > error:
            kept.append(end - 1)
    return [*kept, len(xs) - 1]


def fewest_pieces(xs: Floats, ys: Floats) -> tuple[Floats, Floats]:
    """The xs and ys of the corners of a curve through values at whole numbers.

    A bend between two whole numbers shows as two corners side by side. It is put back where their lines meet.
    """
    kept = corners(xs, ys, NEGLIGIBLE)
    xs, ys = xs[kept], ys[kept]
    slopes = np.diff(ys) / np.diff(xs)
    points = [(xs[0], ys[0])]
    corner = 1
    while corner < len(xs):
        share = _bend_after(corner, xs, slopes)
        if share is None:
            points.append((xs[corner], ys[corner]))
            corner += 1
        else:
            points.append((xs[corner] + share, ys[corner] + share * slopes[corner - 1]))
            corner += 2
    corner_xs, corner_ys = np.array(points).T
    return corner_xs, corner_ys


def _bend_after(corner: int, xs: Floats, slopes: Floats) -> float | None:
    """How far beyond a corner the pieces on either side of it and of the next corner meet, if between the two."""
    if corner + 2 >= len(xs) or xs[corner + 1] - xs[corner] != 1:
        return None
    before, between, after = slopes[corner - 1 : corner + 2]
    if before == after:
        return None
    share = float((between - after) / (before - after))
    return share if NEAR_WHOLE < share < 1 - NEAR_WHOLE else None
