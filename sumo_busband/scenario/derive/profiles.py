"""How the cars of each turn are spread over the period and over a cycle, going by when they set off."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

import numpy as np

from sumo_busband.scenario.departures import Departures
from sumo_busband.scenario.derive.movements import Turn
from sumo_busband.scenario.journeys import Journey

SHORTEST_SLICE, MOST_SLICES = 60.0, 240
"""A slice is about a cycle long, so that a signal cannot serve its cars by luck of timing."""
HARMONICS, BEYOND_CHANCE = 3, 15.0
"""A platoon's shape is made of so many waves. Chance gives each a power of 1, and all this much once in 25,000."""


def flow_profiles(
    cars: Sequence[Journey], turns: Collection[Turn], begin: float, end: float
) -> dict[Turn, tuple[float, ...]]:
    """Each turn's flow in equal slices of the period, over its mean. A turn whose flow is steady is left out."""
    slices = max(1, min(int((end - begin) / SHORTEST_SLICE), MOST_SLICES))
    counts = {turn: [0.0] * slices for turn in turns}
    alike: dict[tuple[tuple[int, float], ...], dict[Turn, float]] = defaultdict(lambda: defaultdict(float))
    for journey in cars:
        if vehicles := sum(
            (spread := _by_slice(journey.group.members, begin, (end - begin) / slices, slices)).values()
        ):
            on_turn = alike[tuple((index, round(count / vehicles, 12)) for index, count in spread.items())]
            for turn in pairwise(journey.edges):
                on_turn[turn] += journey.share * vehicles
    for shares, on_turn in alike.items():
        for turn in filter(counts.__contains__, on_turn):
            for index, share in shares:
                counts[turn][index] += share * on_turn[turn]
    used = ((turn, row, sum(row) / slices) for turn, row in counts.items() if any(row))
    profiles = {turn: tuple(round(count / mean, 2) for count in row) for turn, row, mean in used}
    return {turn: profile for turn, profile in profiles.items() if set(profile) != {1.0}}


def _by_slice(members: Sequence[Departures], begin: float, length: float, slices: int) -> dict[int, float]:
    counts: dict[int, float] = {}
    for member in members:
        first, last = (min(max((time - begin) / length, 0.0), slices - 1e-9) for time in (member.first, member.last))
        for index in range(int(first), int(last) + 1):
            share = (min(last, index + 1) - max(first, index)) / (last - first) if last > first else 1.0
            counts[index] = counts.get(index, 0.0) + share * member.vehicles
    return counts


def entering_platoons(
    cars: Sequence[Journey], turns: Collection[Turn], cycles: Iterable[float]
) -> dict[Turn, tuple[float, ...]]:
    """For a first turn whose cars set off in step with one of these cycles: their flow in each of its seconds.

    A scenario that was cut from a larger one has such platoons, from the signals that were cut off.
    """
    members: dict[Turn | None, list[tuple[float, float, bool]]] = defaultdict(list)
    for journey in cars:
        own = members[next((turn for turn in pairwise(journey.edges) if turn in turns), None)]
        own += [(each.first, journey.share * each.vehicles, each.first == each.last) for each in journey.group.members]
    beats, found = sorted({int(cycle) for cycle in cycles if cycle == int(cycle) and cycle > 2 * HARMONICS}), {}
    for turn, rows in members.items():
        if turn is None or len(rows) < BEYOND_CHANCE / HARMONICS or not beats:
            continue
        times, vehicles, is_single = np.array(rows).T
        single, rates = vehicles * is_single, 2j * np.pi * np.arange(1, HARMONICS + 1) / np.array(beats)[:, None]
        waves = np.exp(-rates[..., None] * times) @ single
        powers = np.abs(waves) ** 2 / (single @ single or 1.0)
        if powers[best := int(powers.sum(axis=1).argmax())].sum() > BEYOND_CHANCE:
            trusted = waves[best] * (1 - 1 / np.maximum(powers[best], 1.0)) / vehicles.sum()
            flows = np.maximum(0.0, 1 + 2 * (np.exp(np.outer(np.arange(beats[best]), rates[best])) @ trusted).real)
            found[turn] = tuple((flows / flows.mean()).round(2).tolist())
    return found
