"""The corridors that buses share, where nearly every bus is a line of its own, as in an imported network."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from sumo_busband.network import Leg, Line, Network
from sumo_busband.wording.words import heading


class Pooling(NamedTuple):
    """When lines are pooled into corridors, and how far a corridor reaches."""

    few_buses: int = 3
    """A line with at most so many buses in the period is rare."""
    many_lines: int = 12
    """Rare lines are pooled if there are more than so many of them."""
    fewest_sharing: int = 2
    """Each link of a corridor has at least so many buses in the period."""
    share_of_busiest: float = 0.3
    """It also has at least this share of those on the busiest link of all."""
    streets_in_name: int = 2
    """A corridor is named after so many streets at most."""


POOLING = Pooling()


class Step(NamedTuple):
    """Two movements that a bus makes one after the other."""

    here: str
    there: str


class Rider(NamedTuple):
    """A line that takes a step, from its passage with the index `place` to the next."""

    line: Line
    place: int

    @property
    def leg(self) -> Leg:
        return self.line.legs[self.place + 1]


class BandedLines(NamedTuple):
    """The chosen lines that get bands of their `own`, and the `corridors` that get them for the `pooled` ones."""

    own: list[Line]
    corridors: list[Line]
    pooled: list[Line]


def banded_lines(network: Network) -> BandedLines:
    period = network.end - network.begin

    def is_rare(line: Line) -> bool:
        return round(line.flow * period) <= POOLING.few_buses

    chosen = [line for line in network.lines if line.chosen]
    rare = [line for line in chosen if is_rare(line)]
    if len(rare) <= POOLING.many_lines:
        return BandedLines(own=chosen, corridors=[], pooled=[])
    riders: dict[Step, list[Rider]] = defaultdict(list)
    for line in rare:
        for place, (here, there) in enumerate(pairwise(line.passages)):
            riders[Step(here.movement, there.movement)].append(Rider(line, place))
    buses = {step: round(_flow(own) * period, 3) for step, own in riders.items()}
    corridors = []
    for path in _paths(buses):
        corridors.append(_corridor([riders[Step(here, there)] for here, there in pairwise(path)]))
    frequent = [line for line in chosen if not is_rare(line)]
    return BandedLines(own=frequent, corridors=list(_named(network, corridors)), pooled=rare)


def _flow(riders: Sequence[Rider]) -> float:
    return sum(rider.line.flow for rider in riders)


def _paths(buses: Mapping[Step, float]) -> Iterator[list[str]]:
    """Chains of movements: from the busiest step that is left, both ways along the busiest. No two share one."""
    fewest = max(POOLING.fewest_sharing, POOLING.share_of_busiest * max(buses.values(), default=0.0))
    steps = sorted((step for step in buses if buses[step] >= fewest), key=lambda step: (-buses[step], step))
    after = defaultdict(list)
    before = defaultdict(list)
    for step in steps:
        after[step.here].append(step.there)
        before[step.there].append(step.here)
    taken: set[str] = set()
    for step in steps:
        if taken.isdisjoint(step) and step.here != step.there:
            taken.update(step)
            downstream = _take_onward(step.there, after, taken)
            upstream = _take_onward(step.here, before, taken)
            yield [*reversed(upstream), step.here, step.there, *downstream]


def _take_onward(movement: str, neighbours: Mapping[str, Sequence[str]], taken: set[str]) -> list[str]:
    """The chain beyond `movement`, always to the first neighbour that is not `taken`. Its movements then are."""
    chain: list[str] = []
    while free := [name for name in neighbours.get(movement, ()) if name not in taken]:
        movement = free[0]
        chain.append(movement)
        taken.add(movement)
    return chain


def _corridor(steps: Sequence[Sequence[Rider]]) -> Line:
    """Each link is driven as the bus of median travel time drives it. The flow is the mean over the links."""
    usual = [_median(riders) for riders in steps]
    first = usual[0]
    last = usual[-1]
    onward_passages = [rider.line.passages[rider.place + 1] for rider in usual]
    return replace(
        first.line,
        flow=fmean(_flow(riders) for riders in steps),
        passages=(first.line.passages[first.place], *onward_passages),
        legs=(first.line.legs[first.place], *(rider.leg for rider in usual), last.line.legs[last.place + 2]),
        departures=(),
        vehicles=(),
        name="",
    )


def _median(riders: Sequence[Rider]) -> Rider:
    by_travel_time = sorted(riders, key=lambda rider: rider.leg.travel_time)
    return by_travel_time[len(riders) // 2]


def _named(network: Network, corridors: Sequence[Line]) -> Iterator[Line]:
    """Each with an id that no other line has."""
    taken = {line.id for line in network.lines}
    for corridor in corridors:
        description = _description(network, corridor)
        name = description
        number = 1
        while name in taken:
            number += 1
            name = f"{description} ({number})"
        taken.add(name)
        yield replace(corridor, id=name)


def _description(network: Network, corridor: Line) -> str:
    """Its longest streets and its heading. Where the network names no streets, the signals at its ends stand in."""
    lengths: Counter[str] = Counter()
    for leg in corridor.legs[1:-1]:
        for name in leg.edges:
            edge = network.edges.get(name)
            if edge and edge.name.strip():
                lengths[edge.name.strip()] += math.ceil(edge.length)
    longest = {street for street, _ in lengths.most_common(POOLING.streets_in_name)}
    streets = [street for street in lengths if street in longest]
    first = network.signals[corridor.passages[0].signal]
    last = network.signals[corridor.passages[-1].signal]
    way = " and ".join(streets) if streets else f"{first.id} to {last.id}"
    return f"{way}, {heading(first.position, last.position)}"
