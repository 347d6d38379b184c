"""A corridor as a chain of states, in the tables that its dynamic programme reads.

A state is the two *places* at which the centre lines cross one signal's program. From one signal to the next both
move back by the same *step*, the difference of the offsets, unless a band breaks and starts afresh. The chain runs
in the busier direction, `out`; the other direction, `back`, is followed against its traffic.

Only the places at which some band fits get a column in the tables.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.objective import NO_LINK, BandLink, effective_width
from sumo_busband.bands.problem import TICKS, Part, StopLine

MOST_SWEEP_WORK = 500_000_000
"""Steps between states that take about a second and a half. More are made only under a time limit."""
NOWHERE = -1
"""In place of a column, where no unbroken band leads."""


class Scoring(NamedTuple):
    """How bands are scored: a part's penalty, and a street's weights and directional ratio (zero for none)."""

    penalty: float
    uniform: bool
    weights: tuple[float, float]
    ratio: float


class WidthTerms(NamedTuple):
    """The terms of the objective that depend on one direction's width at a signal."""

    entry: BandLink
    """The last free link before the signal, where this width began."""
    weight_ahead: float
    """The weight of the links after the signal, up to and with the next free one."""


class LinkTables(NamedTuple):
    """One direction on one link, whose *near* end comes first along the chain.

    A bandwidth is exact where the queue comes from the link's other end, and behind the shortest queue otherwise.
    """

    link: BandLink
    near: WidthTerms
    far: WidthTerms
    near_width: Floats
    """[step, near place]: the bandwidth."""
    far_width: Floats
    """[step, far place]: the bandwidth."""
    source: Ints
    """[step, far place]: the near place from which an unbroken band comes, or `NOWHERE`."""
    onward: Ints
    """[step, near place]: the far place that an unbroken band reaches, or `NOWHERE`."""
    gain: Floats
    """[step, far place]: the most that the link adds to the score, if the band is unbroken."""
    least: Floats
    """[far place]: a width below which no later stop line narrows the band."""


class TwoWayTables(NamedTuple):
    out: LinkTables
    back: LinkTables


def is_corridor(part: Part) -> bool:
    """Whether the part is a single street on a whole-second cycle, with at most one signal locked."""
    if len(part.streets) != 1 or not part.has_whole_cycle:
        return False
    out, *back = part.stretches
    passes_each_once = sorted(out.route) == part.signals
    comes_back_the_same_way = all(stretch.route == out.route[::-1] for stretch in back)
    locked = len(part.signals) - len(part.movable)
    return passes_each_once and comes_back_the_same_way and locked <= 1


def is_slow_to_sweep(corridor: Part) -> bool:
    """Whether one sweep takes seconds. Its steps between states grow with the cube of the cycle."""
    places: dict[int, list[int]] = {signal: [] for signal in corridor.signals}
    for stop_line in corridor.stop_lines:
        places[stop_line.signal].append(len(_places(stop_line)))
    states = sum(math.prod(counts) for counts in places.values())
    return corridor.seconds * states > MOST_SWEEP_WORK


def scoring_of(corridor: Part) -> Scoring:
    (street,) = corridor.streets
    return Scoring(corridor.penalty, street.uniform, street.weights, street.ratio)


def tables_of(corridor: Part, index: int) -> TwoWayTables:
    """Both directions between the chain's signal `index` and the next."""
    (street,) = corridor.streets
    out = street.stretches[0]
    out_tables = _tables(out.stop_lines, out.links, index, street.uniform)
    if not street.is_two_way:
        return TwoWayTables(out_tables, _unused(corridor.seconds))
    back = street.stretches[1]
    return TwoWayTables(out_tables, _tables(back.stop_lines[::-1], back.links[::-1], index, street.uniform))


def offsets_from(corridor: Part, steps: Sequence[int]) -> Ints:
    """The offsets that take these steps. The locked signal, or else the first, keeps its own."""
    signals = corridor.stretches[0].route
    along = np.cumsum([0, *steps])
    anchor = next((index for index, signal in enumerate(signals) if signal in corridor.locked), 0)
    offsets = corridor.existing.copy()
    offsets[signals] = (along - along[anchor] + offsets[signals[anchor]]) % corridor.seconds
    return offsets


def _tables(stop_lines: Sequence[StopLine], links: Sequence[BandLink], index: int, uniform: bool) -> LinkTables:
    link = links[index]
    near = stop_lines[index]
    far = stop_lines[index + 1]
    steps = np.arange(int(near.cycle))[:, np.newaxis]
    near_width = _bandwidths(near, far, steps)
    far_width = _bandwidths(far, near, -steps)

    near_column = np.full(TICKS * len(steps), NOWHERE)
    near_column[_places(near)] = np.arange(near_width.shape[1])
    source = near_column[(_places(far) + TICKS * steps) % len(near_column)]
    leaving_width = np.where(source == NOWHERE, 0.0, near_width[steps, source])
    source[(leaving_width == 0) | (far_width == 0)] = NOWHERE

    onward = np.full(near_width.shape, NOWHERE)
    step, far_place = np.nonzero(source != NOWHERE)
    onward[step, source[step, far_place]] = far_place

    weight = 0.0 if uniform else link.weight  # a uniform band is worth its narrowest width, not a sum over links
    gain = effective_width(leaving_width, far_width, link.sd) * weight

    if index + 1 == len(links):
        least = np.full(far_width.shape[1], np.inf)
    elif links[index + 1].free:
        least = _bandwidths(far, stop_lines[index + 2], steps).min(axis=0)
    else:
        least = np.zeros(far_width.shape[1])
    return LinkTables(
        link, _terms(links, index), _terms(links, index + 1), near_width, far_width, source, onward, gain, least
    )


def _unused(seconds: int) -> LinkTables:
    """The missing direction of a one-way corridor: a single place, always open and worth nothing."""
    terms = WidthTerms(NO_LINK, weight_ahead=0.0)
    shape = (seconds, 1)
    return LinkTables(
        link=NO_LINK,
        near=terms,
        far=terms,
        near_width=np.ones(shape),
        far_width=np.ones(shape),
        source=np.zeros(shape, np.intp),
        onward=np.zeros(shape, np.intp),
        gain=np.zeros(shape),
        least=np.ones(1),
    )


def _places(stop_line: StopLine) -> Ints:
    """The places at which a band fits behind the shortest queue."""
    return np.flatnonzero(stop_line.bandwidth(np.arange(TICKS * int(stop_line.cycle))))


def _bandwidths(stop_line: StopLine, neighbour: StopLine, lags: Ints) -> Floats:
    """[lag, place]: the bandwidth at a stop line when its neighbour's offset is `lag` seconds above its own."""
    places = _places(stop_line)
    if stop_line.feeder == neighbour.signal:
        return stop_line.bandwidth(places, lags)
    return np.tile(stop_line.bandwidth(places), (len(lags), 1))


def _terms(links: Sequence[BandLink], stop_line: int) -> WidthTerms:
    entry = next((link for link in reversed(links[:stop_line]) if link.free), NO_LINK)
    weights = []
    for link in links[stop_line:]:
        weights.append(link.weight)
        if link.free:
            break
    return WidthTerms(entry, float(sum(weights)))
