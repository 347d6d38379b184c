"""Pairs the stretches that run against each other into two-way streets."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from sumo_busband.bands.problem import Street, Stretch
from sumo_busband.flow.opposites import opposition
from sumo_busband.network import Line, Passage

LEAST_OVERLAP = 0.5
"""Two stretches are opposite if each drives more than this share of the other's links backwards."""


class _Match(NamedTuple):
    """Two stretches, by index, that could form a street. The match with the lowest `rank` is made first."""

    rank: tuple[float, ...]
    one: int
    other: int


def pair_opposites(stretches: Sequence[Stretch], lines: Sequence[Line]) -> list[Street]:
    """The two-way streets, the best match first, and then a one-way street for each stretch that is left."""
    streets = []
    unpaired = set(range(len(stretches)))
    for _, one, other in sorted(_matches(stretches, lines)):
        if one in unpaired and other in unpaired:
            unpaired -= {one, other}
            busier_first = sorted((stretches[one], stretches[other]), key=lambda stretch: -stretch.flow)
            streets.append(Street(tuple(busier_first)))
    return streets + [Street((stretches[index],)) for index in sorted(unpaired)]


def _matches(stretches: Sequence[Stretch], lines: Sequence[Line]) -> list[_Match]:
    """The largest overlap ranks first, then the most buses in both directions. Travel times settle a tie."""
    ways = [_passages(stretch, lines) for stretch in stretches]
    matches = []
    for one, other in combinations(range(len(stretches)), 2):
        overlap = opposition(ways[one], ways[other])
        if overlap > LEAST_OVERLAP and stretches[one].line != stretches[other].line:
            pair = stretches[one], stretches[other]
            quieter, busier = sorted(stretch.flow for stretch in pair)
            times = sorted(stretch.stop_lines[-1].time for stretch in pair)
            matches.append(_Match((-overlap, -quieter, busier, *times), one, other))
    return matches


def _passages(stretch: Stretch, lines: Sequence[Line]) -> list[Passage]:
    return [lines[stretch.line].passages[stop_line.passage] for stop_line in stretch.stop_lines]
