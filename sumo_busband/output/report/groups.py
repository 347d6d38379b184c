"""A program as an engineer reads it: signal groups, each with its greens and intergreens. Times are seconds."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from sumo_busband.network import Movement, Network
from sumo_busband.output.report.names import TURNS, approach_name
from sumo_busband.signals import GO, YIELDING, RingPhase, Signal, Window


class Bar(NamedTuple):
    """A part of the cycle in which a group shows `green`, `yielding` green, `yellow` or `red`."""

    light: str
    start: float
    length: float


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


def ring_slots(signal: Signal) -> list[list[RingSlot]]:
    """Each ring's phases in running order. None but a NEMA controller has any."""
    rings: dict[int, list[RingSlot]] = defaultdict(list)
    for phase in sorted((phase for phase in signal.rings if phase.stages), key=lambda each: (each.ring, each.stages)):
        ring, start = rings[phase.ring], sum(signal.durations[: phase.stages[0]])
        ring.append(RingSlot(phase, start, signal.ring_green(phase), not ring or ring[-1].phase.side != phase.side))
    return list(rings.values())


def signal_groups(
    network: Network, movements: Iterable[Movement], programs: Sequence[Signal]
) -> list[list[SignalGroup]]:
    """The groups of each of one signal's `programs`, which are the same links under the same names in all."""
    at_link: dict[int, list[Movement]] = defaultdict(list)
    for movement in movements:
        for index in {connection.index for connection in movement.connections}:
            at_link[index].append(movement)
    members: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for link in range(min(len(phase.state) for program in programs for phase in program.phases)):
        kind = "V" if at_link[link] else "P" if link in programs[0].crossings else "O"
        edge = at_link[link][0].from_edge if at_link[link] else ""
        members[kind, edge, *(_sequence(program, link) for program in programs)].append(link)
    named = []
    for kind, other in (("V", ""), ("P", "pedestrians"), ("O", "bicycles, or no traffic")):
        for number, links in enumerate((links for key, links in members.items() if key[0] == kind), 1):
            served = [movement for link in links for movement in at_link[link]]
            named.append((f"{kind}{number}", other or _serves(network, served), tuple(links)))
    return [_timed(program, named) for program in programs]


def _sequence(program: Signal, link: int) -> str:
    """A turn that always gives way goes with the green beside it."""
    lights = "".join(phase.state[link] for phase in program.phases).replace("Y", "y")
    return lights if "G" in lights else lights.replace("g", "G")


def _serves(network: Network, movements: Sequence[Movement]) -> str:
    turns = ", ".join(dict.fromkeys(TURNS.get(movement.direction, "through") for movement in movements))
    return ": ".join(filter(None, (approach_name(network, movements[0].from_edge), turns)))


def _timed(program: Signal, named: Sequence[tuple[str, str, tuple[int, ...]]]) -> list[SignalGroup]:
    bars = {links: _bars(program, links) for *_, links in named}
    return [
        SignalGroup(
            name,
            serves,
            links,
            tuple(_green(program.cycle, green, bars[links], bars.values()) for green in program.greens(links)),
            bars[links],
        )
        for name, serves, links in named
    ]


def _bars(program: Signal, links: Sequence[int]) -> tuple[Bar, ...]:
    def light(state: str) -> str:
        shown = {state[link] for link in links}
        if shown & set(GO):
            return "yielding" if shown <= set(YIELDING) else "green"
        return "yellow" if shown & set("yY") else "red"

    bars, time = [], 0.0
    for colour, phases in groupby(program.phases, key=lambda phase: light(phase.state)):
        bars.append(Bar(colour, time, round(sum(phase.duration for phase in phases), 3)))
        time = round(time + bars[-1].length, 3)
    return tuple(bars)


def _green(cycle: float, green: Window, own: Sequence[Bar], groups: Iterable[Sequence[Bar]]) -> GroupGreen:
    end = round((green.start + green.length) % cycle, 3)
    going = [bar for bar in own if bar.light in ("green", "yielding")]
    gaps = [round((start - end) % cycle, 3) for other in groups for start in _conflicting_starts(going, other)]
    following = next((bar for bar in own if bar.start >= end), own[0])
    yellow = following.length if following.light == "yellow" else 0.0
    if yellow and following is own[-1] and own[0].light == "yellow":
        yellow += own[0].length
    return GroupGreen(green.start, end or cycle, green.length, yellow, min(gaps, default=None))


def _conflicting_starts(going: Sequence[Bar], other: Sequence[Bar]) -> list[float]:
    """When another group's greens start, or only its protected ones if it may give way during these."""
    for lights in (("green", "yielding"), ("green",)):
        theirs = [bar for bar in other if bar.light in lights]
        if not any(a.start < b.start + b.length and b.start < a.start + a.length for a in going for b in theirs):
            return [bar.start for bar in theirs]
    return []
