"""A corridor as a chain of states, in the tables that its dynamic programme reads.

A state is the two *places* at which the centre lines cross one signal's program. From one signal to the next both
move back by the same *step*, the difference of the offsets, unless a band breaks and starts afresh. The chain runs
in the busier direction, `out`; the other direction, `back`, is followed against its traffic.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.problem import TICKS, Gate, Hop, Part
from sumo_busband.bands.stops import effective_width


class Rules(NamedTuple):
    """How bands are scored: a part's penalty, and a street's weights and directional ratio (zero for none)."""

    penalty: float
    uniform: bool
    out_weight: float
    back_weight: float
    ratio: float


class Terms(NamedTuple):
    """What one direction's width at a signal bears on: the hop that it began at, and the weight of those to come."""

    entry_weight: float
    entry_sd: float
    stake: float


class Crossing(NamedTuple):
    """One direction on one link. The tables' rows are steps, and their columns places.

    `here` and `there` are the room at the two ends: exact where the queue comes from the other end, and behind the
    shortest queue otherwise. An unbroken band reaches each place at the far end from `source`, or -1 if none does,
    and its hop then adds at most `gain`; `onward` is the inverse of `source`. No later
    gate narrows a band at the far end below `least`.
    """

    weight: float
    free: bool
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
    orders = [[gate.signal for gate in stretch.gates] for stretch in part.stretches]
    return (
        len(part.streets) == 1
        and sorted(orders[0]) == part.signals
        and all(order == orders[0][::-1] for order in orders[1:])
        and part.cycle == part.seconds
        and len(part.movable) >= len(part.signals) - 1
    )


def rules_of(part: Part) -> Rules:
    out, *back = part.stretches
    back_weight = back[0].weight if back else 0.0
    return Rules(part.penalty, out.uniform, float(out.weight), float(back_weight), part.streets[0].ratio or 0.0)


def link_of(part: Part, index: int) -> tuple[Crossing, Crossing]:
    """Both directions between the chain's signal `index` and the next."""
    out, *back = part.stretches
    return (
        _crossing(out.gates, out.hops, index, out.uniform),
        _crossing(back[0].gates[::-1], back[0].hops[::-1], index, out.uniform) if back else _unused(part.seconds),
    )


def offsets_from(part: Part, steps: Sequence[int]) -> Ints:
    """The offsets that take these steps. The locked signal, or else the first, keeps its own."""
    signals = [gate.signal for gate in part.stretches[0].gates]
    along = np.cumsum([0, *steps])
    anchor = next((index for index, signal in enumerate(signals) if signal in part.locked), 0)
    offsets = part.existing.copy()
    offsets[signals] = (along - along[anchor] + offsets[signals[anchor]]) % part.seconds
    return offsets


def _crossing(gates: Sequence[Gate], hops: Sequence[Hop], index: int, uniform: bool) -> Crossing:
    near, far, hop = gates[index], gates[index + 1], hops[index]
    steps = np.arange(int(near.cycle))[:, None]
    here, there = _rooms(near, far, steps), _rooms(far, near, -steps)
    column = np.full(TICKS * len(steps), -1)
    column[_places(near)] = np.arange(here.shape[1])
    source = column[(_places(far) + TICKS * steps) % len(column)]
    leaving = here[steps, source] * (source >= 0)
    gain = effective_width(leaving, there, hop.sd) * (0.0 if uniform else hop.weight)
    source[(leaving == 0) | (there == 0)] = -1
    onward = np.full(here.shape, -1)
    step, place = np.nonzero(source >= 0)
    onward[step, source[step, place]] = place
    if index + 1 == len(hops):
        least = np.full(there.shape[1], np.inf)
    else:
        least = _rooms(far, gates[index + 2], steps).min(axis=0) * hops[index + 1].free
    terms = _terms(hops, index), _terms(hops, index + 1)
    return Crossing(float(hop.weight), hop.free, *terms, here, there, source, onward, gain, least)


def _unused(seconds: int) -> Crossing:
    """The missing direction of a one-way corridor: a single place, always open and worth nothing."""
    ones, same, terms = np.ones((seconds, 1)), np.zeros((seconds, 1), np.intp), Terms(0.0, 0.0, 0.0)
    return Crossing(0.0, False, terms, terms, ones, ones, same, same, 0 * ones, np.ones(1))


def _places(gate: Gate) -> Ints:
    return np.flatnonzero(gate.room(np.arange(TICKS * int(gate.cycle))))


def _rooms(gate: Gate, neighbour: Gate, lags: Ints) -> Floats:
    room = gate.room(_places(gate), lags if gate.feeder == neighbour.signal else None)
    return room * np.ones((len(lags), 1))


def _terms(hops: Sequence[Hop], gate: int) -> Terms:
    entry = next((hop for hop in reversed(hops[:gate]) if hop.free), Hop(0.0))
    end = next((index for index in range(gate, len(hops)) if hops[index].free), len(hops))
    return Terms(float(entry.weight), float(entry.sd), float(sum(hop.weight for hop in hops[gate : end + 1])))
