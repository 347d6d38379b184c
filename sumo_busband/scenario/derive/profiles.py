"""How the cars of each turn are spread over the period and over a cycle, going by when they set off."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_busband.scenario.departures import ROUNDING_ERROR, Departures
from sumo_busband.scenario.derive.loads import Turn
from sumo_busband.scenario.journeys import Journey


class Slices:
    """How the period is cut up to show the rise and fall of a flow."""

    SHORTEST = 60.0
    """Seconds. That is about a cycle, so that a signal cannot serve a slice's cars by luck of timing."""
    MOST = 240
    """A long period gets longer slices, and not more than these."""


class Platoons:
    """How a rhythm in the departures is told from chance, by the first terms of its Fourier series."""

    HARMONICS = 3
    """The sine waves that make up a platoon's shape: one of the cycle's length, one of half that, and so on."""
    BEYOND_CHANCE = 15.0
    """Random departures give each wave a power of 1 on average, and all together this much once in 25,000 times."""


_Shares = tuple[tuple[int, float], ...]
"""The numbers of some slices, each with its share of a journey's vehicles."""


def flow_profiles(
    cars: Sequence[Journey], turns: Collection[Turn], begin: float, end: float
) -> dict[Turn, tuple[float, ...]]:
    """Each turn's flow in equal slices of the period, over its mean. A turn whose flow is steady is left out."""
    slices = max(1, min(int((end - begin) / Slices.SHORTEST), Slices.MOST))
    slice_length = (end - begin) / slices

    # Many journeys are spread over the slices alike. Adding those up first is much faster than one by one.
    alike: dict[_Shares, dict[Turn, float]] = defaultdict(lambda: defaultdict(float))
    for journey in cars:
        by_slice = _by_slice(journey.group.members, begin, slice_length, slices)
        vehicles = sum(by_slice.values())
        if vehicles:
            shares = tuple((index, round(count / vehicles, 12)) for index, count in by_slice.items())
            by_turn = alike[shares]
            for turn in pairwise(journey.edges):
                by_turn[turn] += journey.share * vehicles

    counts = {turn: [0.0] * slices for turn in turns}
    for shares, by_turn in alike.items():
        for turn, vehicles in by_turn.items():
            if turn in counts:
                for index, share in shares:
                    counts[turn][index] += share * vehicles

    profiles = {}
    for turn, row in counts.items():
        if any(row):
            mean = sum(row) / slices
            profile = tuple(round(count / mean, 2) for count in row)
            if set(profile) != {1.0}:
                profiles[turn] = profile
    return profiles


def _by_slice(members: Sequence[Departures], begin: float, slice_length: float, slices: int) -> dict[int, float]:
    """How many of these vehicles set off in each slice that has any."""

    def in_slices(time: float) -> float:
        """The period's very end still lies in its last slice."""
        return min(max((time - begin) / slice_length, 0.0), slices - ROUNDING_ERROR)

    counts: dict[int, float] = {}
    for member in members:
        first = in_slices(member.first)
        last = in_slices(member.last)
        for index in range(int(first), int(last) + 1):
            overlap = min(last, index + 1) - max(first, index)
            share = overlap / (last - first) if last > first else 1.0
            counts[index] = counts.get(index, 0.0) + share * member.vehicles
    return counts


class _Entry(NamedTuple):
    """So many `vehicles` that set off from `time` on: all `at_once`, or else as a flow, which has no rhythm."""

    time: float
    vehicles: float
    at_once: bool


def entering_platoons(
    cars: Sequence[Journey], turns: Collection[Turn], cycles: Iterable[float]
) -> dict[Turn, tuple[float, ...]]:
    """For a first turn whose cars set off in step with one of these cycles: their flow in each of its seconds.

    A scenario that was cut from a larger one has such platoons, from the signals that were cut off.
    """
    too_short_for_waves = 2 * Platoons.HARMONICS
    whole_cycles = sorted({int(cycle) for cycle in cycles if cycle == int(cycle) and cycle > too_short_for_waves})
    if not whole_cycles:
        return {}
    entries: dict[Turn, list[_Entry]] = defaultdict(list)
    for journey in cars:
        first_turn = next((turn for turn in pairwise(journey.edges) if turn in turns), None)
        if first_turn is None:
            continue
        for member in journey.group.members:
            at_once = member.first == member.last
            entries[first_turn].append(_Entry(member.first, journey.share * member.vehicles, at_once))
    found = {}
    for turn, own in entries.items():
        if shape := _platoon_shape(own, whole_cycles):
            found[turn] = shape
    return found


def _platoon_shape(entries: Sequence[_Entry], cycles: Sequence[int]) -> tuple[float, ...] | None:
    """The flow in each second of the cycle that the departures fit best, over its mean. None if that may be chance."""
    if len(entries) < Platoons.BEYOND_CHANCE / Platoons.HARMONICS:  # too few, even if all were in step
        return None
    times, vehicles, at_once = np.array(entries).T
    timed_vehicles = np.where(at_once, vehicles, 0.0)

    # Each of these arrays has a row for each cycle and a column for each harmonic.
    harmonics = np.arange(1, Platoons.HARMONICS + 1)
    frequencies = 2j * np.pi * harmonics / np.array(cycles)[:, None]
    waves = np.exp(-frequencies[..., None] * times) @ timed_vehicles
    power_by_chance = timed_vehicles @ timed_vehicles or 1.0
    powers = np.abs(waves) ** 2 / power_by_chance

    best = int(powers.sum(axis=1).argmax())
    if powers[best].sum() <= Platoons.BEYOND_CHANCE:
        return None
    share_beyond_chance = 1 - 1 / np.maximum(powers[best], 1.0)
    amplitudes = waves[best] * share_beyond_chance / vehicles.sum()
    seconds = np.arange(cycles[best])
    swing = 2 * (np.exp(np.outer(seconds, frequencies[best])) @ amplitudes).real
    flows = np.maximum(0.0, 1 + swing)
    return tuple((flows / flows.mean()).round(2).tolist())
