"""How long buses hold each other up at a stop. The greens before it bunch them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Call, Line, Network
from sumo_busband.signals import LONGEST_CYCLE

BUSES = 1000
"""So many are played through at each stop."""
BUSY = 0.1
"""The mean number of buses at a stop below which they are taken never to meet."""


class _Caller(NamedTuple):
    """A line's call on its leg `leg`, so many seconds `after` its start, of which `on_leg` are on that leg."""

    line: Line
    leg: int
    call: Call
    after: float
    on_leg: float


def berth_waits(network: Network, samples: int, behaviour: Behaviour) -> dict[str, Array]:
    """For each busy stop, evenly spaced quantiles of the time that a bus loses there to others."""
    callers = defaultdict(list)
    for caller in (caller for line in network.lines if line.flow > 0 for caller in _callers(line)):
        callers[caller.call.stop].append(caller)
    return {
        stop: np.quantile(
            _waits(network, own, network.stops[stop].berths, behaviour), (np.arange(samples) + 0.5) / samples
        )
        for stop, own in callers.items()
        if sum(caller.line.flow * (caller.call.dwell + behaviour.berth_clearance) for caller in own) >= BUSY
    }


def _callers(line: Line) -> Iterator[_Caller]:
    clock = 0.0
    for index, leg in enumerate(line.legs):
        standing = 0.0
        for call in leg.calls:
            yield _Caller(line, index, call, clock + call.running_time + standing, call.running_time + standing)
            standing += call.dwell
        clock += leg.travel_time


def _waits(network: Network, callers: Sequence[_Caller], berths: int, behaviour: Behaviour) -> list[float]:
    """Berths lie in a row: a bus can neither reach one nor leave it past a bus that stands."""
    rng = np.random.default_rng(0)
    waits: list[float] = []
    clearance = behaviour.berth_clearance
    while len(waits) < BUSES:
        offset = rng.uniform(0, LONGEST_CYCLE)
        buses = sorted(bus for caller in callers for bus in _arrivals(network, caller, offset, rng, behaviour))
        taken, start, free_at = 0, -math.inf, -math.inf
        for arrival, dwell in buses:
            full = taken >= berths
            start = max(arrival, free_at if full else start)
            taken = 1 if full or arrival >= free_at else taken + 1
            free_at = max(free_at, start + dwell + clearance)
            waits.append(free_at - arrival - dwell - clearance)
    return waits


def _arrivals(
    network: Network, caller: _Caller, offset: float, rng: np.random.Generator, behaviour: Behaviour
) -> Iterator[tuple[float, float]]:
    """One period's buses of a line, each with its dwell. Those that meet red at the last signal come together.

    That signal is given any `offset`, so that the waits hold for all plans with its greens.
    """
    line, call, period = caller.line, caller.call, network.end - network.begin
    times = np.array(line.departures[:BUSES]) + caller.after
    if not line.departures:
        times = network.begin + np.cumsum(rng.exponential(1 / line.flow, min(math.ceil(line.flow * period), BUSES)))
    if caller.leg:
        passage = line.passages[caller.leg - 1]
        signal = network.signals[passage.signal]
        times += rng.normal(0, behaviour.signal_wait * math.sqrt(caller.leg - 1), len(times))
        greens = signal.greens(passage.indices)
        into = [(times - caller.on_leg - offset - green.start) % signal.cycle for green in greens]
        reds = [(signal.cycle - at) * (at >= green.length) for at, green in zip(into, greens, strict=True)]
        times += np.min(reds or [0 * times], axis=0)
    dwells = np.maximum(0.0, rng.normal(call.dwell, call.dwell_sd, len(times)))
    return zip(times.tolist(), dwells.tolist(), strict=True)
