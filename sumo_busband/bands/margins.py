"""Among offsets with equally good bands, those that keep the bands clear of the queues and of the end of green.

Real queues and running times vary about their means, and a band that touches an edge loses the buses there.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.bands.arrays import Floats, Ints
from sumo_busband.bands.problem import ROUNDING, Part, StopLine
from sumo_busband.bands.scoring import lay_piece, shifted_plans, street_bands

VARIATION = 5.0
"""Seconds. The risk of losing a bus at a stop line is taken to fall by the factor e with each such margin."""
ROUNDS = 4
"""How often each signal is moved. Moving one changes the queues, and so the margins, of its neighbours."""


class _Crossing(NamedTuple):
    """A band where it crosses a stop line: the tick of its centre line, and its width in seconds."""

    stop_line: StopLine
    tick: int
    width: float


def with_margins(part: Part, offsets: Ints) -> Ints:
    """Move one signal at a time to the least risk, with every band staying where it is and as wide."""
    crossings = _crossings_by_signal(part, offsets)
    for _ in range(ROUNDS):
        for signal in part.movable:
            plans = shifted_plans(part, offsets, [signal])
            risks = _risks(crossings[signal], plans)
            if risks.min() < risks[0] - ROUNDING:
                offsets = plans[risks.argmin()]
    return offsets


def _crossings_by_signal(part: Part, offsets: Ints) -> dict[int, list[_Crossing]]:
    """For each signal, the bands that its offset bears on: at its own stop lines, and at those that it feeds."""
    crossings: dict[int, list[_Crossing]] = defaultdict(list)
    for street in part.streets:
        for band in street_bands(street, offsets):
            for piece in band.pieces:
                laid = lay_piece(band, piece, offsets)
                for stop_line, width in zip(piece.stop_lines_of(band.stretch), laid.widths, strict=True):
                    for signal in {stop_line.signal, stop_line.feeder}:
                        crossings[signal].append(_Crossing(stop_line, laid.piece.tick, width))
    return crossings


def _risks(crossings: Sequence[_Crossing], plans: Ints) -> Floats:
    """For each row of `plans`, the summed risk at these crossings. It is infinite where a band no longer fits."""
    spare = []
    for stop_line, tick, width in crossings:
        room = stop_line.bandwidth_under(plans, np.array([tick]))[:, 0]
        spare.append(room - width)
    margins = np.array(spare) / 2
    risks: Floats = np.where(margins > -ROUNDING, np.exp(-np.abs(margins) / VARIATION), np.inf).sum(axis=0)
    return risks
