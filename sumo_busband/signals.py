"""Signal programs: phases, their limits, and the green windows that they give. Times are seconds."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from sumo_busband.rules import GreenLimits, Rules

GO = "GgsoO"
"""States in which a vehicle may cross the stop line: green, stop-then-go, and signal off."""
YIELDING = "gso"
"""Those of `GO` in which it gives way to its foes."""

SHORTEST_GREEN = 5.0
"""The lower limit of a green that states no minimum of its own."""
SHORTEST_ADJUSTABLE = 6.0
"""A shorter green that states no minimum is taken for a clearance, and keeps its length."""
MIN_GREEN = 7.0
"""A plan cuts no green for vehicles to less, unless the phase or the user states another minimum."""
WALKING_SPEED = 1.2
"""In m/s, for the time that pedestrians need to cross."""
MAX_PEDESTRIAN_WAIT = 120.0
"""A plan lets no crossing's wait for its next green grow beyond this, unless the user states another limit."""
LONGEST_CYCLE = 600
"""A program that takes longer has no rhythm that traffic could follow, and is left alone."""

Control = Literal["fixed", "actuated", "coordinated"]
"""Fixed time; actuated and free-running, so that its offset means nothing; or actuated and held to a cycle."""
CONTROL_NAMES = {"fixed": "fixed time", "coordinated": "coordinated actuated", "actuated": "free-running actuated"}


class Window(NamedTuple):
    """A green. `start` lies within the cycle; the end may lie beyond it."""

    start: float
    length: float


@dataclass(frozen=True)
class Phase:
    """One phase. `earliest_end` and `latest_end` count from the start of a coordinated program's cycle."""

    duration: float
    state: str
    min_duration: float | None = None
    max_duration: float | None = None
    earliest_end: float | None = None
    latest_end: float | None = None

    @property
    def is_green(self) -> bool:
        """Whether it lets someone go, and is no intergreen."""
        return "g" in self.state.lower() and not any(light in self.state for light in "yYu")

    @property
    def limits(self) -> GreenLimits:
        """The shortest and longest duration on fixed time. Intergreens and short clearances are fixed."""
        is_clearance = self.min_duration is None and self.duration < SHORTEST_ADJUSTABLE
        is_pinned = self.min_duration is not None and self.min_duration == self.max_duration
        if not self.is_green or is_clearance or is_pinned:
            return GreenLimits.exactly(self.duration)
        shortest = SHORTEST_GREEN if self.min_duration is None else self.min_duration
        longest = math.inf if self.max_duration is None else self.max_duration
        return GreenLimits(shortest=min(self.duration, shortest), longest=max(self.duration, longest))


class Crosswalk(NamedTuple):
    """A pedestrian crossing, `length` metres long and shown at these state `indices`."""

    id: str
    indices: tuple[int, ...]
    length: float


class RingPhase(NamedTuple):
    """A numbered phase of a NEMA controller, in `ring` 0 or 1 and on the `side` 0 or 1 of its barrier.

    It shows `state` during the signal's phases at the places `stages`, whose durations add up to its longest green.
    A `coordinated` one ends at the same second of every cycle, and starts early by what the others leave unused.
    One with no `recall` is skipped when nobody calls it, and one on "max" recall leaves nothing unused.
    """

    name: str
    ring: int
    side: int
    state: str
    min_green: float
    yellow: float
    red: float
    coordinated: bool
    stages: tuple[int, ...] = ()
    recall: Literal["min", "max"] | None = None


class Controls(NamedTuple):
    """What the user asks of one signal. None leaves the choice to the options, and then to the defaults."""

    min_green: float | None = None
    max_extension: float | None = None
    max_truncation: float | None = None
    walking_speed: float = WALKING_SPEED
    max_pedestrian_wait: float = MAX_PEDESTRIAN_WAIT


@dataclass(frozen=True)
class Signal:
    """The program that one controller runs.

    `phases` are in running order, and the first starts whenever (time - offset) mod cycle = 0.
    `locked` is the reason why a plan must leave the signal as it is, or None.
    `crossings` are the state indices of pedestrian crossings.
    `observed` are the mean phase durations of an actuated program, where a calibration run measured them.
    `source` is the program as its file spells it, packed as text that only `sumo.logics` can read.
    `name` is that of its streets, where the network has them, and `rules` are its detectors and switching rules.
    A NEMA controller has `rings`, and its `phases` are what both show together when every green runs to its end.
    The scenario may have `switched` it to or from this program during the run. Under the mesoscopic model it is
    `blind`: its detectors see nothing.
    """

    id: str
    phases: tuple[Phase, ...]
    offset: float = 0.0
    control: Control = "fixed"
    locked: str | None = None
    position: tuple[float, float] = (0.0, 0.0)
    crossings: frozenset[int] = frozenset()
    observed: tuple[float, ...] | None = field(default=None, compare=False)
    source: str = field(default="", repr=False, compare=False)
    name: str = field(default="", compare=False)
    rules: Rules | None = None
    crosswalks: tuple[Crosswalk, ...] = ()
    controls: Controls = Controls()  # noqa: RUF009 (a tuple)
    rings: tuple[RingPhase, ...] = ()
    switched: bool = field(default=False, compare=False)
    blind: bool = field(default=False, compare=False)

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def priority(self) -> bool:
        """Whether it detects buses, and gives them green extension and early green."""
        return self.rules is not None and self.rules.priority

    @property
    def is_fixed_time(self) -> bool:
        """Whether its greens take no notice of general traffic. Buses may still move them, by its `rules`."""
        return self.control == "fixed"

    @property
    def adapts(self) -> bool:
        """Whether its detectors end and extend greens, within a cycle or without one."""
        return self.control != "fixed"

    @property
    def adapts_within_cycle(self) -> bool:
        return self.control == "coordinated"

    @property
    def runs_free(self) -> bool:
        """Whether it has no cycle, so that its offset means nothing and no band can count on it."""
        return self.control == "actuated"

    @property
    def keeps_cycle(self) -> bool:
        """Whether its greens come round at known times, so that it can be coordinated with its neighbours."""
        return self.control != "actuated"

    @property
    def skips_phases(self) -> bool:
        """Whether it leaves out phases that nobody calls and pairs the others freely, as a NEMA controller does."""
        return bool(self.rings)

    @property
    def returns_early(self) -> bool:
        """Whether its main green starts as soon as the other phases have served their traffic."""
        return self.skips_phases and self.adapts_within_cycle

    @property
    def can_take_rules(self) -> bool:
        """Whether SUMO would obey switching rules here. Its NEMA controller does not."""
        return not self.rings and not self.blind

    @property
    def can_run_fixed_time(self) -> bool:
        """Whether its program can be written as a plain list of phases."""
        return not self.rings

    @property
    def can_change_program(self) -> bool:
        """Whether its place in the cycle can be known, which a change of plan by the time of day needs."""
        return not self.rings

    @property
    def can_be_joined(self) -> bool:
        """Whether it starts some phase at a known second, at which a transition can leave or join its program."""
        return self.can_change_program and self.keeps_cycle and not self.rules

    @property
    def strategy(self) -> str:
        """How it is controlled, in words."""
        words = CONTROL_NAMES[self.control]
        if self.rings:
            words += " (NEMA)"
        if self.priority:
            words += " with bus priority"
        return words

    @cached_property
    def durations(self) -> tuple[float, ...]:
        return tuple(phase.duration for phase in self.phases)

    @cached_property
    def cycle(self) -> float:
        return round(sum(self.durations), 3)

    @cached_property
    def usual_go(self) -> str:
        """For each link, the state in which it mostly goes. One that never goes has "G"."""
        seconds_by_link = [dict.fromkeys(GO, 0.0) for _ in self.phases[0].state]
        for phase in self.phases:
            for seconds, light in zip(seconds_by_link, phase.state, strict=False):
                if light in GO:
                    seconds[light] += phase.duration
        return "".join(max(seconds, key=seconds.__getitem__) for seconds in seconds_by_link)

    def greens(self, indices: Collection[int]) -> tuple[Window, ...]:
        """When any of the state `indices` lets vehicles go, counted from the start of the first phase."""
        windows: list[Window] = []
        time = 0.0
        was_green = False
        for phase in self.phases:
            is_green = any(phase.state[index] in GO for index in indices)
            if is_green and was_green:
                windows[-1] = Window(windows[-1].start, windows[-1].length + phase.duration)
            elif is_green:
                windows.append(Window(time, phase.duration))
            time += phase.duration
            was_green = is_green
        runs_into_next_cycle = was_green and len(windows) > 1 and windows[0].start == 0
        if runs_into_next_cycle:
            first = windows.pop(0)
            windows[-1] = Window(windows[-1].start, windows[-1].length + first.length)
        return tuple(windows)

    @property
    def on_max_recall(self) -> set[str]:
        """The names of the NEMA phases that always run to their longest green."""
        return {phase.name for phase in self.rings if phase.recall == "max"}

    def ring_green(self, phase: RingPhase) -> float:
        """The longest green of this NEMA phase."""
        return round(sum(self.durations[stage] for stage in phase.stages), 3)

    def with_durations(self, durations: Sequence[float]) -> "Signal":
        phases = (replace(phase, duration=float(new)) for phase, new in zip(self.phases, durations, strict=True))
        return replace(self, phases=tuple(phases))


def changes(old: Signal, new: Signal) -> list[str]:
    """What differs between two programs of a signal in a way that traffic would notice."""
    has_new_offset = old.runs_free or old.offset % old.cycle != new.offset % new.cycle
    found = []
    if has_new_offset and new.keeps_cycle:
        found.append("offset")
    if old.cycle != new.cycle:
        found.append("cycle")
    if old.durations != new.durations:
        found.append("phase lengths")
    if [phase.state for phase in old.phases] != [phase.state for phase in new.phases]:
        found.append("phase states")
    if old.control != new.control:
        found.append("control")
    if old.on_max_recall != new.on_max_recall:
        found.append("recalls")
    if old.rules != new.rules:
        found.append("bus priority" if old.priority or new.priority else "detectors")
    if not found and new.adapts and old.phases != new.phases:
        found.append("phase limits")
    return found


def named(signal: Signal) -> str:
    """For a sentence: the id that options take, and the streets, which several signals may share."""
    if signal.name:
        return f"'{signal.id}' ({signal.name})"
    return f"'{signal.id}'"
