"""Sampled buses: when each would reach every stop line if no signal held it up on the way from the last one.

The samples are stratified and the same for every plan, so that plans differ by their timings alone.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Leg, Line, Network

SAMPLES, SAMPLES_PER_BUS, MANY_LINES = 192, 12, 50
"""Sampled trips a line. Beyond so many lines, as where every bus is a trip of its own, they follow the buses."""
LONGEST_RUN, LEAD_IN = 12, 4
"""A long line is cut into runs, so that a change is felt only nearby. A run's lead-in is ridden but not counted."""


class Run(NamedTuple):
    """Passages `first` to `end` of a line, counted from `counted`, with a row of samples for each."""

    first: int
    counted: int
    end: int
    scheduled: bool
    travel: Array
    earliest: Array


def sample_size(network: Network) -> int:
    buses = [line.flow * (network.end - network.begin) for line in network.lines]
    if len(buses) <= MANY_LINES or not any(buses):
        return SAMPLES
    usual = sum(count**2 for count in buses) / sum(buses)  # on the line of a bus that is drawn at random
    return min(SAMPLES, SAMPLES_PER_BUS * max(1, round(usual)))


def sample_runs(line: Line, size: int, berth_waits: Mapping[str, Array], behaviour: Behaviour) -> Iterator[Run]:
    """`berth_waits` has, for busy stops, the waits for other buses."""
    rng = np.random.default_rng(len(line.passages))
    count = len(line.passages)
    pieces = math.ceil(count / LONGEST_RUN)
    for piece in range(pieces):
        counted, end = piece * count // pieces, (piece + 1) * count // pieces
        first = max(0, counted - LEAD_IN)
        timetabled = any(call.until is not None for leg in line.legs[:end] for call in leg.calls)
        scheduled = bool(line.departures) and (first == 0 or timetabled)
        starts = np.full(size, -np.inf)
        if scheduled:
            starts = np.array(line.departures)[np.arange(size) * len(line.departures) // size]
        rows = [_sample_leg(leg, starts, berth_waits, behaviour, rng) for leg in line.legs[:end]]
        travel, earliest = (np.array([row[column] for row in rows[first:]]) for column in (0, 1))
        if scheduled:
            times = starts
            for index, (way, soonest) in enumerate(rows[: first + 1]):
                times = np.maximum(
                    times + way + (behaviour.signal_wait * (1 + _normal(size, rng)) if index else 0.0), soonest
                )
            earliest[0] = times
        else:
            travel[0] = 0.0
        yield Run(first, counted, end, scheduled, travel, earliest)


def _sample_leg(
    leg: Leg, starts: Array, berth_waits: Mapping[str, Array], behaviour: Behaviour, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Each sample's travel time, and the earliest arrival that the timetable allows."""
    deviation = math.hypot(leg.running_sd, behaviour.bus_spread * leg.running_time, behaviour.least_sd)
    running = np.maximum(0.0, leg.running_time + deviation * _normal(len(starts), rng))
    standing, earliest = np.zeros(len(starts)), np.full(len(starts), -np.inf)
    for call in reversed(leg.calls):
        dwell = call.dwell
        if call.until is not None and np.isfinite(starts).all():
            after = np.maximum(0.0, running - call.running_time)
            earliest, dwell = np.maximum(earliest, starts + call.until + after + standing), call.least_dwell
        standing += np.maximum(0.0, dwell + call.dwell_sd * _normal(len(starts), rng))
        if call.stop in berth_waits and call.until is None:
            standing += rng.permutation(berth_waits[call.stop])
    return running + standing, earliest


def _normal(size: int, rng: np.random.Generator) -> Array:
    return rng.permutation(_quantiles(size))


@cache
def _quantiles(size: int) -> Array:
    return np.array([NormalDist().inv_cdf((sample + 0.5) / size) for sample in range(size)])
