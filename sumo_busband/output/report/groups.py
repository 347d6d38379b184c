"""A program as an engineer reads it: signal groups, each with its greens and intergreens. Times are seconds."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from sumo_busband.network import Movement, Network
from sumo_busband.output.report.names import approach_name, turn_name
from sumo_busband.signals import GO, YIELDING, RingPhase, Signal, Window

VEHICLES = "V"
PEDESTRIANS = "P"
OTHERS = "O"
"""The first letters of the groups' names."""
USERS = {PEDESTRIANS: "pedestrians", OTHERS: "bicycles, or no traffic"}
"""Whom a group serves, where it has no movement of vehicles."""
DECIMALS = 3
"""SUMO counts time in milliseconds."""

BarLight = Literal["green", "yielding", "yellow", "red"]


class Bar(NamedTuple):
    """A part of the cycle in which a group shows one light. Under a `yielding` green it must give way."""

    light: BarLight
    start: float
    length: float

    @property
    def is_green(self) -> bool:
        return self.light in ("green", "yielding")

    def overlaps(self, other: "Bar") -> bool:
        return self.start < other.start + other.length and other.start < self.start + self.length


class GroupGreen(NamedTuple):
    """`intergreen` runs from the end to the next start of a green that never shows with this one, if there is any."""

    start: float
    end: float
    length: float
    yellow: float
    intergreen: float | None


@dataclass(frozen=True)
class SignalGroup:
    """Links of one approach that always show the same. Times count from the start of phase 0."""

    name: str
    serves: str
    links: tuple[int, ...]
    greens: tuple[GroupGreen, ...]
    bars: tuple[Bar, ...]


class RingSlot(NamedTuple):
    """A NEMA phase at its longest green. One that opens a side of the barrier is `at_barrier`."""

    phase: RingPhase
    start: float
    green: float
    at_barrier: bool


class _Likeness(NamedTuple):
    """What the links of one group have in common. `lights` has their sequence of lights in each program."""

    letter: str
    edge: str
    lights: tuple[str, ...]


class _Members(NamedTuple):
    """A signal group before any program times it."""

    name: str
    serves: str
    links: tuple[int, ...]


def ring_slots(signal: Signal) -> list[list[RingSlot]]:
    """Each ring's phases in running order. Only a NEMA controller has any."""
    rings: dict[int, list[RingSlot]] = defaultdict(list)
    shown = [phase for phase in signal.rings if phase.stages]
    for phase in sorted(shown, key=lambda phase: (phase.ring, phase.stages)):
        ring = rings[phase.ring]
        start = sum(signal.durations[: phase.stages[0]])
        at_barrier = not ring or ring[-1].phase.side != phase.side
        ring.append(RingSlot(phase, start, signal.ring_green(phase), at_barrier))
    return list(rings.values())


def signal_groups(
    network: Network, movements: Iterable[Movement], programs: Sequence[Signal]
) -> list[list[SignalGroup]]:
    """The groups of each of one signal's `programs`, which are the same links under the same names in all."""
    at_link: dict[int, list[Movement]] = defaultdict(list)
    for movement in movements:
        for link in {connection.index for connection in movement.connections}:
            at_link[link].append(movement)
    alike: dict[_Likeness, list[int]] = defaultdict(list)
    link_count = min(len(phase.state) for program in programs for phase in program.phases)
    for link in range(link_count):
        alike[_likeness(link, at_link[link], programs)].append(link)
    groups = []
    for letter in (VEHICLES, PEDESTRIANS, OTHERS):
        lettered = [links for likeness, links in alike.items() if likeness.letter == letter]
        for number, links in enumerate(lettered, start=1):
            served = [movement for link in links for movement in at_link[link]]
            serves = _approach_and_turns(network, served) if letter == VEHICLES else USERS[letter]
            groups.append(_Members(f"{letter}{number}", serves, tuple(links)))
    return [_timed(program, groups) for program in programs]


def _likeness(link: int, movements: Sequence[Movement], programs: Sequence[Signal]) -> _Likeness:
    lights = tuple(_sequence(program, link) for program in programs)
    if movements:
        return _Likeness(VEHICLES, movements[0].from_edge, lights)
    if link in programs[0].crossings:
        return _Likeness(PEDESTRIANS, "", lights)
    return _Likeness(OTHERS, "", lights)


def _sequence(program: Signal, link: int) -> str:
    """The link's light in each phase. A turn that always gives way counts as green, to join the green beside it."""
    lights = "".join(phase.state[link] for phase in program.phases).replace("Y", "y")
    return lights if "G" in lights else lights.replace("g", "G")


def _approach_and_turns(network: Network, movements: Sequence[Movement]) -> str:
    """Such as "Main St, eastbound: through, right"."""
    approach = approach_name(network, movements[0].from_edge)
    turns = ", ".join(dict.fromkeys(map(turn_name, movements)))
    return f"{approach}: {turns}" if approach else turns


def _timed(program: Signal, groups: Sequence[_Members]) -> list[SignalGroup]:
    all_bars = [_bars(program, group.links) for group in groups]
    timed = []
    for group, bars in zip(groups, all_bars, strict=True):
        greens = tuple(_green(program.cycle, green, bars, all_bars) for green in program.greens(group.links))
        timed.append(SignalGroup(group.name, group.serves, group.links, greens, bars))
    return timed


def _light(state: str, links: Sequence[int]) -> BarLight:
    shown = {state[link] for link in links}
    if shown <= set(YIELDING):
        return "yielding"
    if shown & set(GO):
        return "green"
    if shown & set("yY"):
        return "yellow"
    return "red"


def _bars(program: Signal, links: Sequence[int]) -> tuple[Bar, ...]:
    bars = []
    time = 0.0
    for light, phases in groupby(program.phases, key=lambda phase: _light(phase.state, links)):
        length = round(sum(phase.duration for phase in phases), DECIMALS)
        bars.append(Bar(light, time, length))
        time = round(time + length, DECIMALS)
    return tuple(bars)


def _green(cycle: float, green: Window, bars: Sequence[Bar], all_bars: Iterable[Sequence[Bar]]) -> GroupGreen:
    """One green of the group that shows `bars`. A green that ends with the cycle is said to end there, not at 0."""
    end = round((green.start + green.length) % cycle, DECIMALS)
    intergreens = []
    for other in all_bars:
        intergreens += [round((start - end) % cycle, DECIMALS) for start in _conflicting_starts(bars, other)]
    return GroupGreen(
        start=green.start,
        end=end or cycle,
        length=green.length,
        yellow=_yellow_after(end, bars),
        intergreen=min(intergreens, default=None),
    )


def _yellow_after(end: float, bars: Sequence[Bar]) -> float:
    """The length of the yellow that follows the end of a green, which may run on into the next cycle."""
    following = next((bar for bar in bars if bar.start >= end), bars[0])
    if following.light != "yellow":
        return 0.0
    if following is bars[-1] and bars[0].light == "yellow":
        return following.length + bars[0].length
    return following.length


def _conflicting_starts(bars: Sequence[Bar], other: Sequence[Bar]) -> list[float]:
    """When those greens of another group start that never show with a green of `bars`.

    They are all of its greens, or only its protected ones if it may go during ours by giving way.
    """
    ours = [bar for bar in bars if bar.is_green]
    greens = [bar for bar in other if bar.is_green]
    protected = [bar for bar in other if bar.light == "green"]
    for theirs in (greens, protected):
        if not any(our.overlaps(their) for our in ours for their in theirs):
            return [bar.start for bar in theirs]
    return []
