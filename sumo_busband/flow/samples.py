"""Sampled buses: when each would reach every stop line if no signal held it up on the way from the last one.

The samples are stratified and the same for every plan, so that plans differ by their timings alone.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from sumo_busband.flow.arrays import Array
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.network import Leg, Line, Network


class Sampling(NamedTuple):
    """How many buses are followed, and how far."""

    per_line: int = 192
    """The sampled trips of each line."""
    many_lines: int = 50
    """Beyond so many lines, as where every bus is a line of its own, there may be fewer."""
    per_bus: int = 12
    """There are then so many for each bus of a usual line."""
    longest_run: int = 12
    """A line is cut into runs of at most so many signals, so that a change is felt only nearby."""
    lead_in: int = 4
    """The signals before a run that are ridden too, but not counted, so that its buses arrive bunched as they would."""


SAMPLING = Sampling()


class Run(NamedTuple):
    """Passages `first` to `end` of a line, counted from `counted`, with a row of samples for each.

    Its buses are `scheduled` if they come at known times. `travel` and `earliest` are as in `SampledLeg`.
    """

    first: int
    counted: int
    end: int
    scheduled: bool
    travel: Array
    earliest: Array


class SampledLeg(NamedTuple):
    """Each sampled bus's seconds of `travel`, and the `earliest` time of arrival that its timetable allows."""

    travel: Array
    earliest: Array


class BusSampler:
    """The runs of a network's lines. It keeps those that hold under any timings."""

    def __init__(self, network: Network, behaviour: Behaviour) -> None:
        self.size = _sample_size(network)
        """The sampled trips of each line."""
        self._behaviour = behaviour
        self._kept: dict[str, list[Run]] = {}

    def runs(self, line: Line, berth_waits: Mapping[str, Array]) -> list[Run]:
        """`berth_waits` has, for busy stops, the waits for other buses. Only those depend on the greens."""
        if any(call.stop in berth_waits for leg in line.legs for call in leg.calls):
            return list(self._sample_runs(line, berth_waits))
        if line.id not in self._kept:
            self._kept[line.id] = list(self._sample_runs(line, berth_waits))
        return self._kept[line.id]

    def _sample_runs(self, line: Line, berth_waits: Mapping[str, Array]) -> Iterator[Run]:
        count = len(line.passages)
        rng = np.random.default_rng(count)
        pieces = math.ceil(count / SAMPLING.longest_run)
        for piece in range(pieces):
            counted = piece * count // pieces
            end = (piece + 1) * count // pieces
            first = max(0, counted - SAMPLING.lead_in)
            has_timetable = any(call.until is not None for leg in line.legs[:end] for call in leg.calls)
            scheduled = bool(line.departures) and (first == 0 or has_timetable)
            starts = self._departures(line) if scheduled else np.full(self.size, -np.inf)
            legs = [self._sample_leg(leg, starts, berth_waits, rng) for leg in line.legs[:end]]
            travel = np.array([leg.travel for leg in legs[first:]])
            earliest = np.array([leg.earliest for leg in legs[first:]])
            if scheduled:
                earliest[0] = self._arrivals(starts, legs[: first + 1], rng)
            else:
                travel[0] = 0.0
            yield Run(first, counted, end, scheduled, travel, earliest)

    def _departures(self, line: Line) -> Array:
        """The line's times of departure, shared evenly among the samples."""
        trips = np.arange(self.size) * len(line.departures) // self.size
        return np.array(line.departures)[trips]

    def _arrivals(self, starts: Array, legs: Sequence[SampledLeg], rng: np.random.Generator) -> Array:
        """When the buses reach the end of these legs, with a random wait at each signal between them."""
        times = np.maximum(starts + legs[0].travel, legs[0].earliest)
        for leg in legs[1:]:
            waits = self._behaviour.signal_wait * (1 + _normal(self.size, rng))
            times = np.maximum(times + leg.travel + waits, leg.earliest)
        return np.asarray(times)

    def _sample_leg(
        self, leg: Leg, starts: Array, berth_waits: Mapping[str, Array], rng: np.random.Generator
    ) -> SampledLeg:
        """`starts` are the times at which the trips begin, or minus infinity where those are unknown."""
        in_traffic = self._behaviour.bus_spread * leg.running_time
        deviation = math.hypot(leg.running_sd, in_traffic, self._behaviour.least_sd)
        running = np.maximum(0.0, leg.running_time + deviation * _normal(self.size, rng))
        standing = np.zeros(self.size)
        earliest = np.full(self.size, -np.inf)
        # Backwards, so that `standing` is the time at the stops that follow a call.
        for call in reversed(leg.calls):
            dwell = call.dwell
            if call.until is not None and np.isfinite(starts).all():
                running_after = np.maximum(0.0, running - call.running_time)
                earliest = np.maximum(earliest, starts + call.until + running_after + standing)
                dwell = call.least_dwell
            standing += np.maximum(0.0, dwell + call.dwell_sd * _normal(self.size, rng))
            if call.stop in berth_waits and call.until is None:
                standing += rng.permutation(berth_waits[call.stop])
        return SampledLeg(running + standing, earliest)


def _sample_size(network: Network) -> int:
    buses = [line.flow * (network.end - network.begin) for line in network.lines]
    if len(buses) <= SAMPLING.many_lines or not any(buses):
        return SAMPLING.per_line
    usual = sum(count**2 for count in buses) / sum(buses)  # on the line of a bus that is drawn at random
    return min(SAMPLING.per_line, SAMPLING.per_bus * max(1, round(usual)))


def _normal(size: int, rng: np.random.Generator) -> Array:
    """Evenly spaced quantiles of the standard normal distribution, in random order."""
    return rng.permutation(_quantiles(size))


@cache
def _quantiles(size: int) -> Array:
    return np.array([NormalDist().inv_cdf((sample + 0.5) / size) for sample in range(size)])
