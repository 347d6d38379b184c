"""How long buses hold each other up at a stop. The greens before it bunch them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Call, Line, Network
from sumo_busband.signals import LONGEST_CYCLE, Window

BUSES = 1000
"""So many buses are played through at each stop."""
BUSY = 0.1
"""The mean number of buses at a stop below which they are taken never to meet."""


class _Caller(NamedTuple):
    """A line's call at a stop, on its leg with the index `leg`."""

    line: Line
    leg: int
    call: Call
    into_trip: float
    """The seconds from the start of the trip to the stop."""
    into_leg: float
    """Those from the start of the leg."""


class _Bus(NamedTuple):
    arrival: float
    dwell: float


def berth_waits(network: Network, samples: int, behaviour: Behaviour) -> dict[str, Array]:
    """For each busy stop, so many evenly spaced quantiles of the seconds that a bus loses there to others."""
    callers = defaultdict(list)
    for line in network.lines:
        if line.flow > 0:
            for caller in _callers(line):
                callers[caller.call.stop].append(caller)
    quantiles = (np.arange(samples) + 0.5) / samples
    waits = {}
    for stop, own in callers.items():
        buses_present = sum(caller.line.flow * (caller.call.dwell + behaviour.berth_clearance) for caller in own)
        if buses_present >= BUSY:
            waits[stop] = np.quantile(_played_waits(network, own, network.stops[stop].berths, behaviour), quantiles)
    return waits


def _callers(line: Line) -> Iterator[_Caller]:
    leg_start = 0.0
    for index, leg in enumerate(line.legs):
        standing = 0.0
        for call in leg.calls:
            into_trip = leg_start + call.running_time + standing
            yield _Caller(line, index, call, into_trip, into_leg=call.running_time + standing)
            standing += call.dwell
        leg_start += leg.travel_time


def _played_waits(network: Network, callers: Sequence[_Caller], berths: int, behaviour: Behaviour) -> list[float]:
    """The waits at one stop, in as many random plays of the period as give `BUSES` of them."""
    rng = np.random.default_rng(0)
    waits: list[float] = []
    while len(waits) < BUSES:
        offset = rng.uniform(0, LONGEST_CYCLE)
        buses: list[_Bus] = []
        for caller in callers:
            buses += _arrivals(network, caller, offset, rng, behaviour)
        waits += _waits_in_a_row(sorted(buses), berths, behaviour.berth_clearance)
    return waits


def _waits_in_a_row(buses: Sequence[_Bus], berths: int, clearance: float) -> Iterator[float]:
    """Berths lie in a row: a bus can neither reach one nor leave it past a bus that stands."""
    taken = 0
    pulls_in = -math.inf
    all_gone = -math.inf
    for arrival, dwell in buses:
        is_full = taken >= berths
        pulls_in = max(arrival, all_gone if is_full else pulls_in)
        if is_full or arrival >= all_gone:
            taken = 0
        taken += 1
        all_gone = max(all_gone, pulls_in + dwell + clearance)
        yield all_gone - arrival - dwell - clearance


def _arrivals(
    network: Network, caller: _Caller, offset: float, rng: np.random.Generator, behaviour: Behaviour
) -> Iterator[_Bus]:
    """One period's buses of a line. Those that meet red at the last signal come together.

    That signal is given any `offset`, so that the waits hold for all plans with its greens.
    """
    line = caller.line
    if line.departures:
        times = np.array(line.departures[:BUSES]) + caller.into_trip
    else:
        count = min(math.ceil(line.flow * (network.end - network.begin)), BUSES)
        times = network.begin + np.cumsum(rng.exponential(1 / line.flow, count))
    if caller.leg > 0:
        earlier_signals = caller.leg - 1
        times += rng.normal(0, behaviour.signal_wait * math.sqrt(earlier_signals), len(times))
        passage = line.passages[caller.leg - 1]
        signal = network.signals[passage.signal]
        times += _waits_for_green(times - caller.into_leg - offset, signal.greens(passage.indices), signal.cycle)
    dwells = np.maximum(0.0, rng.normal(caller.call.dwell, caller.call.dwell_sd, len(times)))
    return map(_Bus, times.tolist(), dwells.tolist())


def _waits_for_green(times: Array, greens: Sequence[Window], cycle: float) -> Array:
    """For buses at the stop line at these `times`, counted from a start of the cycle."""
    if not greens:
        return np.zeros(len(times))
    waits = []
    for green in greens:
        since_start = (times - green.start) % cycle
        waits.append(np.where(since_start >= green.length, cycle - since_start, 0.0))
    return np.asarray(np.min(waits, axis=0))
