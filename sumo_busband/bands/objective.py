"""What a band is worth (Chang et al., Eqs. 1-2, 29-36), for the evaluator, the searches and the MILP alike.

Each function takes numbers or NumPy arrays of them, and the corridor's kernels compile these same functions.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import erfc

Seconds = Any
"""A number, or an array with one for each of many bands."""

TABLE_STEPS, TABLE_REACH = 1024, 6
_X = np.arange(TABLE_REACH * TABLE_STEPS + 2) / TABLE_STEPS
EXCESS = np.sqrt(2 / np.pi) * np.exp(-_X * _X / 2) - _X * erfc(_X / np.sqrt(2))
"""h(x) - x up to `TABLE_REACH`, where it has fallen below 1e-9. Compiled code reads a table far sooner than erfc."""

UNLIMITED = 1e9


class BandLink(NamedTuple):
    """The way from one stop line to the next. Its effective width counts `weight` times in the objective.

    The width may change across a `free` link, whose travel time varies by `sd`.
    """

    weight: float
    free: bool = False
    sd: float = 0.0


class Tally(NamedTuple):
    """The running `worth` of a band that has come as far as some stop line.

    The last stop lines share one `width`, which later ones may still narrow; the links between them weigh `span`.
    The band came to them over a free link, its *entry*, with the width `before`. All earlier links are `banked`.
    """

    banked: Seconds
    before: Seconds
    width: Seconds
    span: Seconds
    worth: Seconds


def folded_mean(mean: Seconds, sd: float) -> Seconds:
    """The mean absolute value of a normal variable: sd * h(mean / sd), h(x) = x (2 Phi(x) - 1) + 2 phi(x)."""
    size = np.abs(mean)
    place = np.minimum(size * (TABLE_STEPS / sd), TABLE_REACH * TABLE_STEPS)
    row = np.intp(place)
    return size + sd * (EXCESS[row] + (place - row) * (EXCESS[row + 1] - EXCESS[row]))


def effective_width(arriving: Seconds, departing: Seconds, sd: float) -> Seconds:
    """How much of the arriving band is inside the departing one after a dwell that varies by `sd` (Eqs. 34-36)."""
    if sd == 0:
        return np.minimum(arriving, departing)
    return folded_mean((arriving + departing) / 2, sd) - folded_mean((arriving - departing) / 2, sd)


def across(tally: Tally, link: BandLink) -> Tally:
    """The band at the far end of a link, before the stop line there has narrowed it (Eqs. 32-33)."""
    banked, before, width, span, worth = tally
    if link.free:
        return Tally(worth, width, 0 * width + UNLIMITED, 0 * span, worth)
    return Tally(banked, before, width, span + link.weight, worth + link.weight * width)


def broken(tally: Tally, uniform: bool) -> Tally:
    """Like `across`, for a band that breaks and so gains nothing from the link. A uniform one keeps its width."""
    return (
        tally
        if uniform
        else Tally(tally.worth, 0 * tally.before, 0 * tally.width + UNLIMITED, 0 * tally.span, tally.worth)
    )


def narrowed(tally: Tally, entry: BandLink, bandwidth: Seconds) -> Tally:
    """The band through a stop line that leaves it this `bandwidth` (Eq. 29)."""
    banked, before, width, span, _ = tally
    width = np.minimum(width, bandwidth)
    return Tally(
        banked, before, width, span, banked + span * width + entry.weight * effective_width(before, width, entry.sd)
    )


def balanced(ratio: float, busier: Seconds, quieter: Seconds) -> tuple[Seconds, Seconds]:
    """The widest bands within these that keep the directional `ratio` (Eq. 2): equal ones at 1, and any at 0."""
    busier = np.minimum(busier, quieter / ratio) if ratio else busier
    return busier, busier if ratio == 1 else quieter


def weighted(weights: tuple[float, float], widths: tuple[Seconds, Seconds]) -> Seconds:
    """The worth of a street's two uniform bands (Eq. 1). The MILP's widths are its variables."""
    return weights[0] * widths[0] + weights[1] * widths[1]
