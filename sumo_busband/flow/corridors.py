"""The corridors that buses share, where nearly every bus is a line of its own, as in an imported network."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from sumo_busband.network import Line, Network
from sumo_busband.wording.words import heading

FEW_BUSES, MANY_LINES = 3, 12
"""Lines with at most so many buses in the period are pooled, if there are more than so many of them."""
FEWEST_SHARING, FADING = 2, 0.3
"""A corridor's link has at least so many buses, and this share of those on the busiest link of all."""
MOST_STREETS = 2

Step = tuple[str, str]
"""Two movements that a bus makes one after the other."""
Rider = tuple[Line, int]
"""A line that takes a step, and the index of the first of the two among its passages."""


class BandedLines(NamedTuple):
    """The chosen lines that get bands of their `own`, and the `corridors` that get them for the `pooled` ones."""

    own: list[Line]
    corridors: list[Line]
    pooled: list[Line]


def banded_lines(network: Network) -> BandedLines:
    chosen, period = [line for line in network.lines if line.chosen], network.end - network.begin
    rare = [line for line in chosen if round(line.flow * period) <= FEW_BUSES]
    if len(rare) <= MANY_LINES:
        return BandedLines(chosen, [], [])
    riders: dict[Step, list[Rider]] = defaultdict(list)
    for line in rare:
        for index, (here, there) in enumerate(pairwise(line.passages)):
            riders[here.movement, there.movement].append((line, index))
    buses = {step: round(sum(line.flow for line, _ in own) * period, 3) for step, own in riders.items()}
    corridors = [_corridor([riders[step] for step in pairwise(path)]) for path in _paths(buses)]
    own = [line for line in chosen if round(line.flow * period) > FEW_BUSES]
    return BandedLines(own, list(_named(network, corridors)), rare)


def _paths(buses: Mapping[Step, float]) -> Iterator[list[str]]:
    """From the busiest step that is left, both ways along the busiest. No movement lies on two paths."""
    fewest = max(FEWEST_SHARING, FADING * max(buses.values(), default=0.0))
    steps = sorted((step for step in buses if buses[step] >= fewest), key=lambda step: (-buses[step], step))
    after, before, taken = defaultdict(list), defaultdict(list), set[str]()
    for here, there in steps:
        after[here].append(there)
        before[there].append(here)
    for step in steps:
        if taken.isdisjoint(step) and step[0] != step[1]:
            path = list(step)
            taken.update(step)
            for neighbours in (after, before):
                while following := next((name for name in neighbours[path[-1]] if name not in taken), None):
                    path.append(following)
                    taken.add(following)
                path.reverse()
            yield path


def _corridor(steps: Sequence[Sequence[Rider]]) -> Line:
    """Each link is driven as the bus of median travel time drives it. The flow is the mean over the links."""
    usual = [sorted(own, key=lambda r: r[0].legs[r[1] + 1].travel_time)[len(own) // 2] for own in steps]
    (first, start), (last, end) = usual[0], usual[-1]
    return replace(
        first,
        flow=fmean(sum(line.flow for line, _ in own) for own in steps),
        passages=(first.passages[start], *(line.passages[index + 1] for line, index in usual)),
        legs=(first.legs[start], *(line.legs[index + 1] for line, index in usual), last.legs[end + 2]),
        departures=(),
        vehicles=(),
        name="",
    )


def _named(network: Network, corridors: Sequence[Line]) -> Iterator[Line]:
    """By its longest streets and its heading, or where the network names no streets, by the signals at its ends."""
    taken = {line.id for line in network.lines}
    for corridor in corridors:
        lengths: Counter[str] = Counter()
        for edge in (network.edges[name] for leg in corridor.legs[1:-1] for name in leg.edges if name in network.edges):
            lengths[edge.name.strip()] += math.ceil(edge.length)
        del lengths[""]
        longest = {street for street, _ in lengths.most_common(MOST_STREETS)}
        first, last = (network.signals[corridor.passages[index].signal] for index in (0, -1))
        way = " and ".join(street for street in lengths if street in longest) or f"{first.id} to {last.id}"
        name = plain = f"{way}, {heading(first.position, last.position)}"
        for number in range(2, len(taken) + 3):
            name = f"{plain} ({number})" if name in taken else name
        taken.add(name)
        yield replace(corridor, id=name)
