"""How long buses hold each other up at a stop. The existing greens bunch them, and every plan gets these waits."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.delay.arrays import Array
from sumo_busband.network import Call, Line, Network

BUSES = 1500
"""So many are played through at each stop."""
BUSY = 0.1
"""The mean number of buses at a stop below which they are taken never to meet."""
CLEARING = 8.0
"""Seconds for which a bus takes up its berth besides its dwell, in pulling in and out."""
SIGNAL_SD = 15.0
"""The deviation that each signal on its way adds to a bus's time."""


class _Caller(NamedTuple):
    """A line's call on its leg `leg`, so many seconds `after` its start."""

    line: Line
    leg: int
    call: Call
    after: float


def berth_waits(network: Network, samples: int) -> dict[str, Array]:
    """For each busy stop, evenly spaced quantiles of the time that a bus loses there to others."""
    callers = defaultdict(list)
    for caller in (caller for line in network.lines if line.flow > 0 for caller in _callers(line)):
        callers[caller.call.stop].append(caller)
    return {
        stop: np.quantile(_waits(network, own, network.stops[stop].berths), (np.arange(samples) + 0.5) / samples)
        for stop, own in callers.items()
        if sum(caller.line.flow * (caller.call.dwell + CLEARING) for caller in own) >= BUSY
    }


def _callers(line: Line) -> Iterator[_Caller]:
    clock = 0.0
    for index, leg in enumerate(line.legs):
        standing = 0.0
        for call in leg.calls:
            yield _Caller(line, index, call, clock + call.running_time + standing)
            standing += call.dwell
        clock += leg.travel_time


def _waits(network: Network, callers: Sequence[_Caller], berths: int) -> list[float]:
    """Berths lie in a row: a bus can neither reach one nor leave it past a bus that stands."""
    rng, period = np.random.default_rng(0), network.end - network.begin
    waits: list[float] = []
    while len(waits) < BUSES:
        buses = sorted(bus for caller in callers for bus in _arrivals(network, caller, period, rng))
        taken, start, free_at = 0, -math.inf, -math.inf
        for arrival, dwell in buses:
            full = taken >= berths
            start = max(arrival, free_at if full else start)
            taken = 1 if full or arrival >= free_at else taken + 1
            free_at = max(free_at, start + dwell + CLEARING)
            waits.append(free_at - arrival - dwell - CLEARING)
    return waits


def _arrivals(
    network: Network, caller: _Caller, period: float, rng: np.random.Generator
) -> Iterator[tuple[float, float]]:
    """One period's buses of a line, each with its dwell. Those that meet red at the last signal come together."""
    line, call = caller.line, caller.call
    times = np.array(line.departures[:BUSES]) + caller.after
    if not line.departures:
        times = network.begin + np.cumsum(rng.exponential(1 / line.flow, min(math.ceil(line.flow * period), BUSES)))
    if caller.leg:
        passage = line.passages[caller.leg - 1]
        signal = network.signals[passage.signal]
        red = signal.cycle - max((green.length for green in signal.greens(passage.indices)), default=signal.cycle)
        times += rng.normal(0, SIGNAL_SD * math.sqrt(caller.leg - 1), len(times))
        times += np.maximum(0.0, red - times % signal.cycle)
    dwells = np.maximum(0.0, rng.normal(call.dwell, call.dwell_sd, len(times)))
    return zip(times.tolist(), dwells.tolist(), strict=True)
