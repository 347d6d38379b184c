"""How the cars of each turn are spread over the period, going by when they set off."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise

from sumo_busband.scenario.departures import Departures
from sumo_busband.scenario.derive.movements import Turn
from sumo_busband.scenario.journeys import Journey

SHORTEST_SLICE, MOST_SLICES = 60.0, 240
"""A slice is about a cycle long, so that a signal cannot serve its cars by luck of timing."""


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
