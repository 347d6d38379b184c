"""The signal program of a right-angled junction. Times are seconds."""

from dataclasses import dataclass
from itertools import pairwise

from sumo_busband.signals import SHORTEST_GREEN

YELLOW, ALL_RED = 3, 2
EAST, WEST, ALONG_LEFT, ACROSS, ACROSS_LEFT = range(5)
"""The signal groups: eastbound, westbound, the left turns of both, north-south, and its left turns."""


@dataclass(frozen=True)
class Program:
    """East-west `green`, then `left` seconds for its left turns (0: no such phase), then north-south for the rest.

    Westbound may have a `west_green` of its own, and each direction's green begins at its one of `starts`.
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
        """Of the eastbound and the westbound green."""
        return self.starts[0] + self.green, self.starts[1] + (self.west_green or self.green)

    @property
    def side_green(self) -> float:
        lefts = self.left + self.yellow if self.left else 0
        return self.cycle - max(self.ends) - 2 * (self.yellow + self.all_red) - lefts

    def phases(self) -> list[tuple[float, str]]:
        """Each phase's duration, and its light for each signal group.

        Left turns may go, giving way, for as long as either direction has green. So none meets a yellow while
        the opposing traffic still runs.
        """
        if self.side_green < SHORTEST_GREEN:
            raise ValueError(f"the side street is left with {self.side_green:g} s of green")
        last = max(self.ends)

        def light(time: float, start: float, end: float, go: str) -> str:
            return "r" if time < start else go if time < end else "y" if time < round(end + self.yellow, 3) else "r"

        windows = [(start, round(end, 3), "G") for start, end in zip(self.starts, self.ends, strict=True)]
        changes = {0, *(time for start, end, _ in windows for time in (start, end, round(end + self.yellow, 3)))}
        windows.append((0, self.cycle if self.left else round(last, 3), "g"))
        along = [
            (round(until - time, 3), "".join(light(time, *window) for window in windows) + "rr")
            for time, until in pairwise(sorted(changes))
        ]
        lefts = [(self.left, "rrGrr"), (self.yellow, "rryrr")] if self.left else []
        clearance = [(self.all_red, "rrrrr")] if self.all_red else []
        return [*along, *lefts, *clearance, (round(self.side_green, 3), "rrrGg"), (self.yellow, "rrryy"), *clearance]
