"""What the lights of one signal are held to: its own programs, its crossings, and which of its links conflict."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import Phase, RingPhase, Signal
from sumo_busband.timing.limits import lawful_limits

Pair = tuple[int, int]
"""Two links of a signal, the lower first."""
Steps = Mapping[str, Mapping[str, Sequence[GreenLimits]]]
"""By some lights and the next different ones, for how long the first may show at each place where they follow so."""


@dataclass(frozen=True)
class Program:
    """A program as its file spells it. `successors` are, for each phase, the places of those that may follow it.

    One that `adapts` ends its phases by its detectors. A NEMA controller has only `rings`.
    """

    phases: tuple[Phase, ...] = ()
    successors: tuple[tuple[int, ...], ...] = ()
    adapts: bool = False
    rings: tuple[RingPhase, ...] = ()

    @property
    def states(self) -> list[str]:
        return [phase.state for phase in self.phases] + [phase.state for phase in self.rings]

    @property
    def skips_phases(self) -> bool:
        """Whether it may leave out a phase that nobody calls."""
        return bool(self.rings) or (self.adapts and any(len(each) > 1 for each in self.successors))

    def steps(self) -> Iterator[tuple[str, str, GreenLimits]]:
        """Each change of the lights, with the limits of those that end. Like phases in a row count as one."""
        for before, successors in enumerate(self.successors):
            for first in successors:
                if self.phases[first].state != self.phases[before].state:
                    yield from self._ways_out(before, [first])

    def _ways_out(self, before: int, row: list[int]) -> Iterator[tuple[str, str, GreenLimits]]:
        lights = self.phases[row[0]].state
        for following in self.successors[row[-1]]:
            if self.phases[following].state != lights:
                yield lights, self.phases[following].state, self._limits(before, row)
            elif following not in row:
                yield from self._ways_out(before, [*row, following])

    def _limits(self, before: int, row: list[int]) -> GreenLimits:
        """Those of the phases in a `row` together. The phase `before` them tells whether they may be a clearance."""
        phases = tuple(self.phases[index] for index in (before, *row))
        _, *limits = lawful_limits(Signal("", phases, control="actuated" if self.adapts else "fixed"))
        may_repeat = any(
            following in row[: place + 1] for place, at in enumerate(row) for following in self.successors[at]
        )
        longest = math.inf if may_repeat else sum(each.longest for each in limits)
        return GreenLimits(sum(each.shortest for each in limits), longest)

    def protected_together(self) -> Iterator[set[int]]:
        """Each set of links that may have right of way at one time."""
        yield from map(protected, self.states)
        for one, other in combinations(self.rings, 2):
            if one.ring != other.ring and one.side == other.side:
                yield protected(one.state) | protected(other.state)


def protected(lights: str) -> set[int]:
    """The links that have green with right of way."""
    return {link for link, light in enumerate(lights) if light == "G"}


@dataclass(frozen=True)
class Standard:
    """`programs` are those that the `signal` runs without a plan. Lengths may be off by less than the `tolerance`.

    `foes` are the links whose paths cross or merge. Where they are not known, any two links are taken to.
    """

    signal: Signal
    programs: Sequence[Program]
    tolerance: float
    foes: Collection[Pair] | None = None

    @cached_property
    def rings(self) -> list[RingPhase]:
        """The phases of a NEMA controller, which has no fixed order."""
        return [phase for program in self.programs for phase in program.rings]

    @cached_property
    def states(self) -> set[str]:
        return {state for program in self.programs for state in program.states}

    @cached_property
    def steps(self) -> Steps:
        steps: dict[str, dict[str, list[GreenLimits]]] = defaultdict(lambda: defaultdict(list))
        for program in self.programs:
            for lights, following, limits in program.steps():
                steps[lights][following].append(limits)
        return {lights: dict(ways) for lights, ways in steps.items()}

    @cached_property
    def walking_times(self) -> dict[int, float]:
        """By pedestrian link, the seconds that its crossing takes."""
        speed = self.signal.controls.walking_speed
        return {link: walk.length / speed for walk in self.signal.crosswalks for link in walk.indices}

    def serves(self, link: int) -> bool:
        """Whether its own programs ever show this link anything but red."""
        return any(state[link : link + 1] not in ("r", "") for state in self.states)

    def conflicts(self, lights: str, *, own_too: bool) -> list[Pair]:
        """The foes that have right of way together. Without `own_too`, only those that never do in its own programs."""
        links = protected(lights)
        own = [] if own_too else self._protected_together
        if any(links <= together for together in own):
            return []
        pairs = (pair for pair in combinations(sorted(links), 2) if self.foes is None or pair in self.foes)
        return [pair for pair in pairs if not any(together.issuperset(pair) for together in own)]

    @cached_property
    def _protected_together(self) -> list[set[int]]:
        return [links for program in self.programs for links in program.protected_together()]
