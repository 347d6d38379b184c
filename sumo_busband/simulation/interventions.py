"""The green extensions and early greens of a run, from the lights that SUMO showed and where its buses were.

A fixed-time signal is held against its plan. The greens of one that also answers to traffic have no planned length,
so each is held against its mean length while no bus was about. Times are seconds.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from sumo_busband.evaluation import PriorityMeasures
from sumo_busband.network import Movement
from sumo_busband.signals import GO, Signal
from sumo_busband.simulation.buses import position_at
from sumo_busband.sumo.outputs import DrivenRoute, Position, Switch

CLEARING = 3.0
"""For how long after its front has crossed the stop line a bus may still be what holds the green."""
NOTICEABLE = 0.5
FEWEST_GREENS = 3
"""With fewer greens that no bus disturbed, their usual length is taken to be the stated one."""


class PrioritySignal(NamedTuple):
    """A signal with its movements, and the times between which it runs these rules."""

    signal: Signal
    movements: tuple[Movement, ...]
    begin: float = -math.inf
    end: float = math.inf


@dataclass
class Intervention:
    """One green held or brought forward. `taken` is the green that this cost each approach, by its edge."""

    signal: str
    kind: Literal["extension", "early green"]
    time: float
    taken: dict[str, float] = field(default_factory=dict)


class _Visit(NamedTuple):
    """A bus that asks for one of the `phases`, from when it enters its zone until it has cleared the stop line."""

    enters: float
    leaves: float
    phases: tuple[int, ...]


class _Spell(NamedTuple):
    """Phases in a row that show the same lights. It starts `behind` its plan, which is negative if it is ahead."""

    start: float
    end: float
    phases: tuple[int, ...]
    planned: float
    behind: float

    @property
    def length(self) -> float:
        return self.end - self.start


def interventions(
    watched: Iterable[PrioritySignal],
    switches: Mapping[str, list[Switch]],
    routes: Mapping[str, DrivenRoute],
    positions: Mapping[str, list[Position]],
) -> Iterator[Intervention]:
    crossings: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for vehicle in positions.keys() & routes.keys():
        for place, edge in enumerate(routes[vehicle].edges[:-1][: len(routes[vehicle].exits)]):
            crossings[edge].append((vehicle, place))
    for each in watched:
        visits = sorted(_visits(each.signal, crossings, routes, positions))
        yield from _interventions(each, list(_greens(each, switches.get(each.signal.id, ()))), visits)


def _visits(
    signal: Signal,
    crossings: Mapping[str, list[tuple[str, int]]],
    routes: Mapping[str, DrivenRoute],
    positions: Mapping[str, list[Position]],
) -> Iterator[_Visit]:
    for zone in (zone for zone in signal.rules.detectors if zone.kind == "bus") if signal.rules else ():
        for vehicle, place in crossings.get(zone.approach, ()):
            route, trace = routes[vehicle], positions[vehicle]
            if zone.exit in ("", route.edges[place + 1]) and (not zone.types or route.type in zone.types):
                crossed = route.exits[place]
                beyond = position_at(trace, crossed)
                entry = beyond.odometer - beyond.along * (beyond.edge != zone.approach) - zone.far
                inside = bisect_left(trace, entry, key=lambda position: position.odometer)
                yield _Visit(trace[max(inside - 1, 0)].time, crossed + CLEARING, zone.phases)


def _greens(watched: PrioritySignal, switches: Sequence[Switch]) -> Iterator[_Spell]:
    """Those of the program that runs for most of the time, which leaves out the transitions between two plans."""
    signal, count = watched.signal, len(watched.signal.phases)
    pairs = [pair for pair in pairwise(switches[1:]) if watched.begin <= pair[0].time < watched.end]
    programs = Counter(switch.program for switch, _ in pairs)
    program, behind = max(programs, key=programs.__getitem__, default=""), 0.0
    for switch, following in pairs:
        first = switch.phase
        if {switch.program, following.program} != {program} or first >= count:
            continue
        phases = tuple((first + step) % count for step in range((following.phase - first) % count))
        off_plan = switch.time - signal.offset - sum(signal.durations[:first])
        behind += math.remainder(off_plan - behind, signal.cycle)
        if abs(math.remainder(behind, signal.cycle)) < NOTICEABLE:
            behind = 0.0
        spell = _Spell(switch.time, following.time, phases, sum(signal.durations[i] for i in phases), behind)
        behind += spell.length - spell.planned
        if phases and signal.phases[first].is_green and signal.phases[first].state == switch.state:
            yield spell


def _interventions(
    watched: PrioritySignal, greens: Sequence[_Spell], visits: Sequence[_Visit]
) -> Iterator[Intervention]:
    """Several greens that are cut for one bus make one early green."""
    signal = watched.signal
    about = [[visit for visit in visits if visit.enters <= g.end and visit.leaves >= g.start] for g in greens]
    usual = _usual_lengths(signal, [green for green, buses in zip(greens, about, strict=True) if not buses])
    held: tuple[Intervention, int] | None = None
    hurried: dict[_Visit, Intervention] = {}
    for green, buses in zip(greens, about, strict=True):
        short = usual.get(green.phases, green.planned) - green.length
        if held and signal.keeps_cycle and (repaid := min(green.behind, short)) > NOTICEABLE:
            _charge(watched, *held, green, repaid)
            short -= repaid
        late = -short if signal.runs_free else green.behind + green.length - green.planned
        assert signal.rules
        extra = min(late, green.length - sum(signal.rules.limits[phase][0] for phase in green.phases))
        needed_until = green.end - (0.0 if signal.runs_free else extra)
        own = [bus for bus in buses if set(bus.phases) & set(green.phases)]
        waiting = [bus for bus in buses if bus not in own and bus.phases and bus.leaves >= green.end]
        if extra > NOTICEABLE and any(bus.enters < green.end and bus.leaves >= needed_until for bus in own):
            held = Intervention(signal.id, "extension", green.end), green.phases[-1]
            yield held[0]
        elif waiting and (cut := min(short, -late)) > NOTICEABLE:
            if waiting[0] not in hurried:
                yield hurried.setdefault(waiting[0], Intervention(signal.id, "early green", green.end))
            wanted = min(waiting[0].phases, key=lambda phase: (phase - green.phases[-1]) % len(signal.phases))
            _charge(watched, hurried[waiting[0]], wanted, green, cut)
        if late <= NOTICEABLE:
            held = None


def _usual_lengths(signal: Signal, undisturbed: Iterable[_Spell]) -> dict[tuple[int, ...], float]:
    lengths = defaultdict(list)
    for green in undisturbed if signal.adapts else ():
        lengths[green.phases].append(green.length)
    return {phases: fmean(seen) for phases, seen in lengths.items() if len(seen) >= FEWEST_GREENS}


def _charge(watched: PrioritySignal, event: Intervention, favoured: int, green: _Spell, seconds: float) -> None:
    """The loss falls on the approaches with a movement that goes in this green, and not in the `favoured` phase."""

    def goes(movement: Movement, phase: int) -> bool:
        return any(watched.signal.phases[phase].state[each.index] in GO for each in movement.connections)

    losers = (m.from_edge for m in watched.movements if goes(m, green.phases[0]) and not goes(m, favoured))
    for edge in dict.fromkeys(losers):
        event.taken[edge] = event.taken.get(edge, 0.0) + seconds


def priority_measures(runs: Sequence[Sequence[Intervention]]) -> tuple[PriorityMeasures, ...]:
    """Each signal's means over the runs."""
    by_signal = defaultdict(list)
    for event in (event for run in runs for event in run):
        by_signal[event.signal].append(event)
    measures = []
    for signal, events in sorted(by_signal.items()):
        kinds, edges = Counter(event.kind for event in events), sorted({e for event in events for e in event.taken})
        taken = {edge: sum(event.taken.get(edge, 0.0) for event in events) / len(runs) for edge in edges}
        measures.append(
            PriorityMeasures(signal, kinds["extension"] / len(runs), kinds["early green"] / len(runs), taken)
        )
    return tuple(measures)
