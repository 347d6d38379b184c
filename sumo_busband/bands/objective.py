"""What a band is worth (Chang et al., Eqs. 1-2, 29-36), for the evaluator, the searches and the MILP alike.

Each function takes numbers or NumPy arrays of them, and the corridor's kernels compile these same functions.
That is why a zero is written as `0 * width`: it is a number or an array, just as the width is.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import erfc

Seconds = Any
"""A number, or an array with one for each of many bands."""

UNLIMITED = 1e9
"""Seconds. The width of a band that no stop line has narrowed yet."""

TABLE_STEPS = 1024
"""Rows of `EXCESS` for each standard deviation."""
TABLE_REACH = 6
"""Standard deviations that `EXCESS` covers. Beyond them it has fallen below 1e-9."""
_X = np.arange(TABLE_REACH * TABLE_STEPS + 2) / TABLE_STEPS
EXCESS = np.sqrt(2 / np.pi) * np.exp(-_X * _X / 2) - _X * erfc(_X / np.sqrt(2))
"""h(x) - x, with h as in `folded_mean`. Compiled code reads a table much faster than it computes erfc."""


class BandLink(NamedTuple):
    """The way from one stop line to the next. Its effective width counts `weight` times in the objective.

    The bandwidth may change across a `free` link: in M-2 one with a stop, and in MULTIBAND any.
    `sd` is the standard deviation of its travel time, in seconds.
    """

    weight: float
    free: bool = False
    sd: float = 0.0


NO_LINK = BandLink(weight=0.0)
"""Stands for the free link before a band's first stop line, where there is none."""


class Tally(NamedTuple):
    """The running account of a band that is followed from one stop line to the next.

    The stop lines since the last free link share one width, which a later stop line may still narrow. So the worth
    of the links between them, and of that free link, called the *entry*, is not final yet.
    """

    banked: Seconds
    """The final worth of all links before the entry."""
    before: Seconds
    """The width with which the band came to the entry."""
    width: Seconds
    """The width since the entry."""
    span: Seconds
    """The weight of the links since the entry."""
    worth: Seconds
    """What the whole band is worth if nothing narrows it further."""


def folded_mean(mean: Seconds, sd: float) -> Seconds:
    """The mean absolute value of a normal variable: sd * h(mean / sd), h(x) = x (2 Phi(x) - 1) + 2 phi(x)."""
    size = np.abs(mean)
    place = np.minimum(size * (TABLE_STEPS / sd), TABLE_REACH * TABLE_STEPS)
    row = np.intp(place)
    excess = EXCESS[row] + (place - row) * (EXCESS[row + 1] - EXCESS[row])
    return size + sd * excess


def effective_width(arriving: Seconds, departing: Seconds, sd: float) -> Seconds:
    """How much of the arriving band is inside the departing one after a dwell that varies by `sd` (Eqs. 34-36)."""
    if sd == 0:
        return np.minimum(arriving, departing)
    return folded_mean((arriving + departing) / 2, sd) - folded_mean((arriving - departing) / 2, sd)


def across(tally: Tally, link: BandLink) -> Tally:
    """The band at the far end of a link, before the stop line there has narrowed it (Eqs. 32-33)."""
    banked, before, width, span, worth = tally
    if link.free:
        return Tally(banked=worth, before=width, width=0 * width + UNLIMITED, span=0 * span, worth=worth)
    return Tally(banked, before, width, span + link.weight, worth + link.weight * width)


def broken(tally: Tally, uniform: bool) -> Tally:
    """Like `across`, for a band that breaks and so gains nothing from the link. A uniform band keeps its width."""
    if uniform:
        return tally
    _, before, width, span, worth = tally
    return Tally(banked=worth, before=0 * before, width=0 * width + UNLIMITED, span=0 * span, worth=worth)


def narrowed(tally: Tally, entry: BandLink, bandwidth: Seconds) -> Tally:
    """The band after a stop line that has room for this `bandwidth` (Eq. 29)."""
    banked, before, width, span, _ = tally
    width = np.minimum(width, bandwidth)
    worth = banked + span * width + entry.weight * effective_width(before, width, entry.sd)
    return Tally(banked, before, width, span, worth)


def balanced(ratio: float, busier: Seconds, quieter: Seconds) -> tuple[Seconds, Seconds]:
    """The widest bands within these two that keep the directional `ratio` (Eq. 2).

    At a ratio of 1 they are equal. A ratio of 0 stands for no rule.
    """
    if ratio != 0:
        busier = np.minimum(busier, quieter / ratio)
    if ratio == 1:
        return busier, busier
    return busier, quieter


def weighted(weights: tuple[float, float], widths: tuple[Seconds, Seconds]) -> Seconds:
    """The worth of a street's two uniform bands (Eq. 1). In the MILP the widths are its variables."""
    return weights[0] * widths[0] + weights[1] * widths[1]
