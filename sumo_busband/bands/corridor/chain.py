"""A corridor as a chain of states, in the tables that its dynamic programme reads.

A state is the two *places* at which the centre lines cross one signal's program. From one signal to the next both
move back by the same *step*, the difference of the offsets, unless a band breaks and starts afresh. The chain runs
in the busier direction, `out`; the other direction, `back`, is followed against its traffic.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.objective import BandLink, effective_width
from sumo_busband.bands.problem import TICKS, Part, StopLine

MOST_SWEEP_WORK = 500_000_000
"""About a second and a half. A corridor that needs more is swept only under a time limit."""


class Scoring(NamedTuple):
    """How bands are scored: a part's penalty, and a street's weights and directional ratio (zero for none)."""

    penalty: float
    uniform: bool
    weights: tuple[float, float]
    ratio: float


class Terms(NamedTuple):
    """What one direction's width at a signal bears on: the link that it began at, and the weight of those to come."""

    entry: BandLink
    stake: float


class LinkTables(NamedTuple):
    """One direction on one link. The tables' rows are steps, and their columns places.

    `here` and `there` are the bandwidth at the two ends: exact where the queue comes from the other end, and behind the
    shortest queue otherwise. An unbroken band reaches each place at the far end from `source`, or -1 if none does,
    and its link then adds at most `gain`; `onward` is the inverse of `source`. No later
    stop line narrows a band at the far end below `least`.
    """

    link: BandLink
    near: Terms
    far: Terms
    here: Floats
    there: Floats
    source: Ints
    onward: Ints
    gain: Floats
    least: Floats


def is_corridor(part: Part) -> bool:
    """Whether the part is a single street on a whole-second cycle, with at most one signal locked."""
    orders = [[stop_line.signal for stop_line in stretch.stop_lines] for stretch in part.stretches]
    return (
        len(part.streets) == 1
        and sorted(orders[0]) == part.signals
        and all(order == orders[0][::-1] for order in orders[1:])
        and part.cycle == part.seconds
        and len(part.movable) >= len(part.signals) - 1
    )


def sweep_work(part: Part) -> int:
    """The steps between states in one sweep of a corridor, which grow with the cube of its cycle."""
    out, *back = ([len(_places(stop_line)) for stop_line in stretch.stop_lines] for stretch in part.stretches)
    return part.seconds * sum(math.prod(places) for places in zip(out, *(each[::-1] for each in back), strict=True))


def rules_of(part: Part) -> Scoring:
    (street,) = part.streets
    return Scoring(part.penalty, street.uniform, street.weights, street.ratio)


def tables_of(part: Part, index: int) -> tuple[LinkTables, LinkTables]:
    """Both directions between the chain's signal `index` and the next."""
    out, *back = part.stretches
    return (
        _tables(out.stop_lines, out.links, index, out.uniform),
        _tables(back[0].stop_lines[::-1], back[0].links[::-1], index, out.uniform) if back else _unused(part.seconds),
    )


def offsets_from(part: Part, steps: Sequence[int]) -> Ints:
    """The offsets that take these steps. The locked signal, or else the first, keeps its own."""
    signals = [stop_line.signal for stop_line in part.stretches[0].stop_lines]
    along = np.cumsum([0, *steps])
    anchor = next((index for index, signal in enumerate(signals) if signal in part.locked), 0)
    offsets = part.existing.copy()
    offsets[signals] = (along - along[anchor] + offsets[signals[anchor]]) % part.seconds
    return offsets


def _tables(stop_lines: Sequence[StopLine], links: Sequence[BandLink], index: int, uniform: bool) -> LinkTables:
    near, far, link = stop_lines[index], stop_lines[index + 1], links[index]
    steps = np.arange(int(near.cycle))[:, None]
    here, there = _bandwidths(near, far, steps), _bandwidths(far, near, -steps)
    column = np.full(TICKS * len(steps), -1)
    column[_places(near)] = np.arange(here.shape[1])
    source = column[(_places(far) + TICKS * steps) % len(column)]
    leaving = here[steps, source] * (source >= 0)
    gain = effective_width(leaving, there, link.sd) * (0.0 if uniform else link.weight)
    source[(leaving == 0) | (there == 0)] = -1
    onward = np.full(here.shape, -1)
    step, place = np.nonzero(source >= 0)
    onward[step, source[step, place]] = place
    if index + 1 == len(links):
        least = np.full(there.shape[1], np.inf)
    else:
        least = _bandwidths(far, stop_lines[index + 2], steps).min(axis=0) * links[index + 1].free
    terms = _terms(links, index), _terms(links, index + 1)
    return LinkTables(link, *terms, here, there, source, onward, gain, least)


def _unused(seconds: int) -> LinkTables:
    """The missing direction of a one-way corridor: a single place, always open and worth nothing."""
    ones, same, terms = np.ones((seconds, 1)), np.zeros((seconds, 1), np.intp), Terms(BandLink(0.0), 0.0)
    return LinkTables(BandLink(0.0), terms, terms, ones, ones, same, same, 0 * ones, np.ones(1))


def _places(stop_line: StopLine) -> Ints:
    return np.flatnonzero(stop_line.bandwidth(np.arange(TICKS * int(stop_line.cycle))))


def _bandwidths(stop_line: StopLine, neighbour: StopLine, lags: Ints) -> Floats:
    bandwidth = stop_line.bandwidth(_places(stop_line), lags if stop_line.feeder == neighbour.signal else None)
    return bandwidth * np.ones((len(lags), 1))


def _terms(links: Sequence[BandLink], stop_line: int) -> Terms:
    entry = next((link for link in reversed(links[:stop_line]) if link.free), BandLink(0.0))
    end = next((index for index in range(stop_line, len(links)) if links[index].free), len(links))
    return Terms(entry, float(sum(link.weight for link in links[stop_line : end + 1])))
