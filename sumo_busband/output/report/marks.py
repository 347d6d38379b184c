"""The things that a time-space diagram shows. The page's scripts read them by these names.

A point is (simulation time in seconds, metres on the distance axis). Whatever belongs to a signal is given once,
and repeats with that signal's cycle, but for the lights of a run.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from sumo_busband.evaluation import PassageMeasures
from sumo_busband.network import Point
from sumo_busband.plan import BandPassage

Light = Literal["red", "yellow", "green", "queue", "free"]
"""`queue` is the part of a green in which the queue clears, and `free` the whole bar of a free-running signal."""


class Interval(NamedTuple):
    """A stretch of time in seconds, or of distance in metres."""

    start: float
    end: float


class Span(NamedTuple):
    """A light that shows for `length` seconds."""

    light: Light
    start: float
    length: float


@dataclass(frozen=True)
class StopLineMark:
    """One passage: its lights, and the outlines of the band as it arrives (if it starts here) and leaves.

    If the lights are those that `ran` in a simulation, they have their true times and do not repeat.
    `offset` counts from the reference signal.
    """

    signal: str
    name: str
    position: float
    cycle: float
    spans: tuple[Span, ...]
    band: BandPassage | None
    outlines: tuple[tuple[Point, ...], ...]
    measured: PassageMeasures | None
    offset: float | None
    ran: bool


@dataclass(frozen=True)
class StopMark:
    """A bus stop, with the line's mean dwell there and its standard deviation."""

    name: str
    position: float
    dwell: float
    dwell_sd: float


@dataclass(frozen=True)
class Trace:
    """A simulated bus. `start` is when it really was at the first of its `points`."""

    vehicle: str
    start: float
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Direction:
    """One line in the diagram. It runs up the axis if `sense` is 1, and down if -1."""

    line: str
    name: str
    vehicles: str
    sense: int
    stop_lines: tuple[StopLineMark, ...]
    stops: tuple[StopMark, ...]
    traces: tuple[Trace, ...]

    @property
    def runs_up(self) -> bool:
        return self.sense > 0


@dataclass(frozen=True)
class Diagram:
    """A line, then its opposite if it has one, and the `times` and `positions` that show them well.

    `period` is the time after which all its signals repeat, or None if they drift apart. Where there is one,
    each trace is moved by whole periods into view. `run` are the times for which lights are drawn as they ran, if
    any are. `cycles` says the signals' cycles in words, and `reference` names the signal from which offsets count.
    `selection` are the positions that show the selected signals, where the line has others too.
    """

    directions: tuple[Direction, ...]
    times: Interval
    positions: Interval
    period: float | None
    run: Interval | None
    cycles: str
    reference: str | None
    selection: Interval | None

    @property
    def stop_lines(self) -> list[StopLineMark]:
        """Those of both directions."""
        return [stop_line for direction in self.directions for stop_line in direction.stop_lines]


def repeats(start: float, end: float, cycle: float, times: Interval) -> list[float]:
    """The shifts by whole cycles that bring some of the time from `start` to `end` within `times`."""
    first = math.ceil((times.start - end) / cycle)
    last = math.floor((times.end - start) / cycle)
    return [turn * cycle for turn in range(first, last + 1)]
