"""Building blocks of a MILP in Pyomo: bounded variables, choices, and piecewise-linear functions."""

from itertools import pairwise
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, ConstraintList, Integers, Reals, VarList

from sumo_busband.bands.arrays import Floats

Term = Any
"""A Pyomo variable, a linear expression of them, or a number."""


class Linear:
    """A Pyomo model that grows one variable and one constraint at a time."""

    def __init__(self) -> None:
        self.pyomo = ConcreteModel()
        self.pyomo.variables = VarList()
        self.pyomo.constraints = ConstraintList()

    def real(self, low: float, high: float, domain: Any = Reals) -> Term:
        variable = self.pyomo.variables.add()
        variable.domain, variable.bounds = domain, (float(low), float(high))
        return variable

    def integer(self, low: float, high: float) -> Term:
        return self.real(np.ceil(low - 1e-9), np.floor(high + 1e-9), Integers)

    def require(self, *constraints: Any) -> None:
        for constraint in constraints:
            self.pyomo.constraints.add(constraint)

    def one_of(self, count: int) -> list[Term]:
        """Binaries of which exactly one is set."""
        if count == 1:
            return [1]
        choices = [self.integer(0, 1) for _ in range(count)]
        self.require(sum(choices) == 1)
        return choices

    def at_least(self, x: Term, xs: Floats, ys: Floats) -> Term:
        """A term no less than the piecewise-linear function of `x` through these points.

        Where the function is convex its pieces are plain cuts, so only each concave bend costs a binary.
        """
        slopes = np.diff(ys) / np.diff(xs)
        runs = list(pairwise([0, *(np.flatnonzero(np.diff(slopes) < 0) + 1), len(slopes)]))
        shares, values = [], []
        for (first, last), chosen in zip(runs, self.one_of(len(runs)), strict=True):
            shares.append(self.real(min(xs[first], 0), max(xs[last], 0)))
            values.append(self.real(min(ys.min(), 0), max(ys.max(), 0)))
            self.require(shares[-1] >= float(xs[first]) * chosen, shares[-1] <= float(xs[last]) * chosen)
            for slope, at, height in zip(
                slopes[first:last].tolist(), xs[first:].tolist(), ys[first:].tolist(), strict=False
            ):
                self.require(values[-1] >= slope * shares[-1] + (height - slope * at) * chosen)
        self.require(x == sum(shares))
        return sum(values)


def corners(xs: Floats, ys: Floats, error: float) -> tuple[Floats, Floats]:
    """As few of the points as a greedy choice needs for the lines between them to pass within `error` of all."""
    kept = [0]
    for end in range(2, len(xs)):
        ends = [kept[-1], end]
        if np.abs(np.interp(xs[kept[-1] : end], xs[ends], ys[ends]) - ys[kept[-1] : end]).max() > error:
            kept.append(end - 1)
    kept.append(len(xs) - 1)
    return xs[kept], ys[kept]
