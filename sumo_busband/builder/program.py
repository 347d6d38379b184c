"""The signal program of a right-angled junction. Times are seconds."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.signals import SHORTEST_GREEN

YELLOW = 3
ALL_RED = 2

EAST, WEST, ALONG_LEFT, ACROSS, ACROSS_LEFT = range(5)
"""The signal groups: eastbound, westbound, the left turns of both, north-south, and its left turns."""


class Interval(NamedTuple):
    """One phase. `lights` has one of SUMO's letters for each signal group, in the order of their numbers."""

    duration: float
    lights: str


class _Green(NamedTuple):
    """A signal group shows `light` from `start` to `end`, then yellow until `yellow_end`, and red at other times."""

    light: str
    start: float
    end: float
    yellow_end: float

    def light_at(self, time: float) -> str:
        if self.start <= time < self.end:
            return self.light
        if self.end <= time < self.yellow_end:
            return "y"
        return "r"


@dataclass(frozen=True)
class Program:
    """East-west `green`, then `left` seconds for its left turns (0: no such phase), then north-south for the rest.

    Westbound may have a `west_green` of its own. `starts` are the times at which the eastbound and the westbound green
    begin.
    """

    cycle: float
    green: float
    left: float = 0
    offset: float = 0
    actuated: bool = False
    west_green: float | None = None
    starts: tuple[float, float] = (0, 0)
    yellow: float = YELLOW
    all_red: float = ALL_RED

    @property
    def ends(self) -> tuple[float, float]:
        """The times at which the eastbound and the westbound green end."""
        east_start, west_start = self.starts
        return east_start + self.green, west_start + (self.west_green or self.green)

    @property
    def side_green(self) -> float:
        """What the cycle has left for north-south traffic."""
        intergreens = 2 * (self.yellow + self.all_red)
        left_phase = self.left + self.yellow if self.left else 0
        return self.cycle - max(self.ends) - intergreens - left_phase

    def phases(self) -> list[Interval]:
        if self.side_green < SHORTEST_GREEN:
            raise ValueError(f"the side street is left with {self.side_green:g} s of green")
        clearance = [Interval(self.all_red, "rrrrr")] if self.all_red else []
        phases = self._east_west_phases()
        if self.left:
            phases += [Interval(self.left, "rrGrr"), Interval(self.yellow, "rryrr")]
        phases += clearance
        phases += [Interval(round(self.side_green, 3), "rrrGg"), Interval(self.yellow, "rrryy")]
        phases += clearance
        return phases

    def _east_west_phases(self) -> list[Interval]:
        """From the start of the cycle to the end of the later direction's yellow.

        Left turns may go, giving way, for as long as either direction has green. So none meets a yellow while
        the opposing traffic still runs. If their own phase follows, they keep going until then.
        """
        east, west = (self._green("G", start, end) for start, end in zip(self.starts, self.ends, strict=True))
        left_turns = self._green("g", start=0, end=self.cycle if self.left else max(self.ends))
        changes: set[float] = {0}
        for green in (east, west):
            changes.update((green.start, green.end, green.yellow_end))
        phases = []
        for time, until in pairwise(sorted(changes)):
            lights = east.light_at(time) + west.light_at(time) + left_turns.light_at(time)
            phases.append(Interval(round(until - time, 3), f"{lights}rr"))
        return phases

    def _green(self, light: str, start: float, end: float) -> _Green:
        end = round(end, 3)
        return _Green(light, start, end, yellow_end=round(end + self.yellow, 3))
