"""Among offsets with equally good bands, those that keep the bands clear of the queues and of the end of green.

Real queues and running times vary about their means, and a band that touches an edge loses the buses there.
"""

from collections import defaultdict

import numpy as np

from sumo_busband.bands.arrays import Ints
from sumo_busband.bands.problem import Part, StopLine
from sumo_busband.bands.scoring import piece_band, street_bands

VARIATION = 5.0
"""Seconds. The risk at a stop line is taken to fall by the factor e with each such margin."""
ROUNDS = 4


def with_margins(part: Part, offsets: Ints) -> Ints:
    """Move one signal at a time to the least risk, with every band staying where it is and as wide."""
    bands: dict[int, list[tuple[StopLine, int, float]]] = defaultdict(list)
    for stretch, sweep, uniform_width in (band for street in part.streets for band in street_bands(street, offsets)):
        for piece in sweep.pieces():
            tick, widths = piece_band(stretch, piece, offsets, uniform_width)
            for stop_line, width in zip(stretch.stop_lines[piece.first :], widths, strict=False):
                for signal in {stop_line.signal, stop_line.feeder}:
                    bands[signal].append((stop_line, tick, width))
    for signal in part.movable * ROUNDS:
        plans = np.tile(offsets, (part.seconds, 1))
        plans[:, signal] = (offsets[signal] + np.arange(part.seconds)) % part.seconds
        margins = (
            np.array(
                [stop_line.bandwidth_under(plans, np.array([tick]))[:, 0] - w for stop_line, tick, w in bands[signal]]
            )
            / 2
        )
        risk = np.where(margins > -1e-9, np.exp(-np.abs(margins) / VARIATION), np.inf).sum(axis=0)
        offsets = plans[risk.argmin()] if risk.min() < risk[0] - 1e-9 else offsets
    return offsets
