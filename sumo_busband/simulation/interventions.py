"""The green extensions and early greens of a run, from the lights that SUMO showed and where its buses were.

A fixed-time signal is compared with its plan. The greens of one that also answers to traffic have no planned length,
so each is compared with its mean length while no bus was about. Times are seconds.
"""

import math
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from statistics import fmean
from typing import Literal, NamedTuple

from sumo_busband.evaluation import PriorityMeasures
from sumo_busband.network import Movement
from sumo_busband.rules import Detector
from sumo_busband.signals import GO, Signal
from sumo_busband.simulation.buses import position_at
from sumo_busband.sumo.outputs import DrivenRoute, Position, Switch

CLEARING = 3.0
"""The seconds for which, after its front has crossed the stop line, a bus may still be what holds the green."""
NOTICEABLE = 0.5
"""A green that is longer, shorter or later by fewer seconds counts as undisturbed."""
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


class _Green(NamedTuple):
    """Phases in a row that show the same lights, and were `planned` to last so many seconds.

    It starts `behind` its plan by some seconds, which are negative if it is ahead.
    """

    start: float
    end: float
    phases: tuple[int, ...]
    planned: float
    behind: float

    @property
    def length(self) -> float:
        return self.end - self.start

    def overlaps(self, visit: _Visit) -> bool:
        return visit.enters <= self.end and visit.leaves >= self.start

    def serves(self, visit: _Visit) -> bool:
        return not set(self.phases).isdisjoint(visit.phases)


class _Exit(NamedTuple):
    """A bus that drove from the edge at this `place` of its route on to the next."""

    route: DrivenRoute
    place: int
    trace: Sequence[Position]


def interventions(
    watched: Iterable[PrioritySignal],
    switches: Mapping[str, list[Switch]],
    routes: Mapping[str, DrivenRoute],
    positions: Mapping[str, list[Position]],
) -> Iterator[Intervention]:
    """Every green extension and early green at these signals. `positions` are those of the buses."""
    exits: dict[str, list[_Exit]] = defaultdict(list)
    for vehicle in positions.keys() & routes.keys():
        for place, edge in enumerate(routes[vehicle].edges_left):
            exits[edge].append(_Exit(routes[vehicle], place, positions[vehicle]))
    for each in watched:
        greens = list(_greens(each, switches.get(each.signal.id, ())))
        visits = sorted(_visits(each.signal, exits))
        yield from _interventions(each, greens, visits)


def _visits(signal: Signal, exits: Mapping[str, list[_Exit]]) -> Iterator[_Visit]:
    """Each time that one of the signal's zones saw a bus."""
    if not signal.rules:
        return
    for zone in signal.rules.detectors:
        if zone.kind != "bus":
            continue
        for route, place, trace in exits.get(zone.approach, ()):
            goes_its_way = zone.exit in ("", route.edges[place + 1])
            is_of_its_types = not zone.types or route.type in zone.types
            if goes_its_way and is_of_its_types:
                crossed = route.exits[place]
                yield _Visit(_entry_time(zone, trace, crossed), crossed + CLEARING, zone.phases)


def _entry_time(zone: Detector, trace: Sequence[Position], crossed: float) -> float:
    """The last time at which a bus that `crossed` the stop line then was still short of the zone."""
    beyond = position_at(trace, crossed)
    stop_line = beyond.odometer
    if beyond.edge != zone.approach:
        stop_line -= beyond.along
    inside = bisect_left(trace, stop_line - zone.far, key=lambda position: position.odometer)
    return trace[max(inside - 1, 0)].time


def _greens(watched: PrioritySignal, switches: Sequence[Switch]) -> Iterator[_Green]:
    """Those of the program that runs for most of the time, which leaves out the transitions between two plans."""
    signal = watched.signal
    count = len(signal.phases)
    pairs = [(switch, after) for switch, after in pairwise(switches[1:]) if watched.begin <= switch.time < watched.end]
    programs = Counter(switch.program for switch, _ in pairs)
    program = max(programs, key=lambda name: programs[name], default="")
    behind = 0.0
    for switch, after in pairs:
        first = switch.phase
        if switch.program != program or after.program != program or first >= count:
            continue
        phases = tuple((first + step) % count for step in range((after.phase - first) % count))
        planned = sum(signal.durations[phase] for phase in phases)
        behind = _behind_plan(signal, switch, expected=behind)
        shown = _Green(switch.time, after.time, phases, planned, behind)
        behind += shown.length - shown.planned
        if phases and signal.phases[first].is_green and signal.phases[first].state == switch.state:
            yield shown


def _behind_plan(signal: Signal, switch: Switch, expected: float) -> float:
    """How late the switch is. The clock says so only up to whole cycles, so the nearest to `expected` is taken."""
    off_plan = switch.time - signal.offset - sum(signal.durations[: switch.phase])
    behind = expected + math.remainder(off_plan - expected, signal.cycle)
    is_in_step = abs(math.remainder(behind, signal.cycle)) < NOTICEABLE
    return 0.0 if is_in_step else behind


class _Benefit(NamedTuple):
    """An intervention, and the phase that it `favoured`."""

    intervention: Intervention
    favoured: int


def _interventions(
    watched: PrioritySignal, greens: Sequence[_Green], visits: Sequence[_Visit]
) -> Iterator[Intervention]:
    """Goes through the greens in order. Several that are cut for one bus make one early green.

    On a cycle, the greens after an extension are cut until the signal is back on its plan, and that is its cost.
    """
    signal = watched.signal
    buses_by_green = [_buses_during(green, visits) for green in greens]
    usual = _usual_lengths(signal, [green for green, buses in zip(greens, buses_by_green, strict=True) if not buses])
    unpaid: _Benefit | None = None
    early_greens: dict[_Visit, Intervention] = {}
    for green, buses in zip(greens, buses_by_green, strict=True):
        shortfall = usual.get(green.phases, green.planned) - green.length
        repaid = min(green.behind, shortfall)
        if unpaid and signal.keeps_cycle and repaid > NOTICEABLE:
            _charge(watched, unpaid, green, repaid)
            shortfall -= repaid

        ends_late_by = -shortfall if signal.runs_free else green.behind + green.length - green.planned
        cut = min(shortfall, -ends_late_by)
        waiting = _first_waiting(green, buses)
        if _was_extended(signal, green, buses, ends_late_by):
            unpaid = _Benefit(Intervention(signal.id, "extension", green.end), favoured=green.phases[-1])
            yield unpaid.intervention
        elif waiting and cut > NOTICEABLE:
            if waiting not in early_greens:
                early_greens[waiting] = Intervention(signal.id, "early green", green.end)
                yield early_greens[waiting]
            wanted = _first_after(green, waiting.phases, signal)
            _charge(watched, _Benefit(early_greens[waiting], wanted), green, cut)
        if ends_late_by <= NOTICEABLE:
            unpaid = None


def _buses_during(green: _Green, visits: Sequence[_Visit]) -> list[_Visit]:
    return [visit for visit in visits if green.overlaps(visit)]


def _first_waiting(green: _Green, buses: Sequence[_Visit]) -> _Visit | None:
    """The first bus that asks for another phase, and is still there when this green ends."""
    waiting = (bus for bus in buses if bus.phases and not green.serves(bus) and bus.leaves >= green.end)
    return next(waiting, None)


def _first_after(green: _Green, phases: Sequence[int], signal: Signal) -> int:
    return min(phases, key=lambda phase: (phase - green.phases[-1]) % len(signal.phases))


def _was_extended(signal: Signal, green: _Green, buses: Sequence[_Visit], ends_late_by: float) -> bool:
    """Whether it ended late, by more than its minimum green explains, while a bus that it serves still needed it."""
    assert signal.rules
    minimum_green = sum(signal.rules.limits[phase].shortest for phase in green.phases)
    extension = min(ends_late_by, green.length - minimum_green)
    if extension <= NOTICEABLE:
        return False
    needed_until = green.end if signal.runs_free else green.end - extension
    return any(green.serves(bus) and bus.enters < green.end and bus.leaves >= needed_until for bus in buses)


def _usual_lengths(signal: Signal, undisturbed: Iterable[_Green]) -> dict[tuple[int, ...], float]:
    """By their phases, the mean length of the greens that adapt to traffic, with no bus about."""
    if not signal.adapts:
        return {}
    lengths = defaultdict(list)
    for green in undisturbed:
        lengths[green.phases].append(green.length)
    return {phases: fmean(seen) for phases, seen in lengths.items() if len(seen) >= FEWEST_GREENS}


def _charge(watched: PrioritySignal, benefit: _Benefit, green: _Green, seconds: float) -> None:
    """The loss falls on the approaches with a movement that goes in this green, and not in the favoured phase."""

    def goes(movement: Movement, phase: int) -> bool:
        state = watched.signal.phases[phase].state
        return any(state[connection.index] in GO for connection in movement.connections)

    losers = [each for each in watched.movements if goes(each, green.phases[0]) and not goes(each, benefit.favoured)]
    taken = benefit.intervention.taken
    for edge in dict.fromkeys(movement.from_edge for movement in losers):
        taken[edge] = taken.get(edge, 0.0) + seconds


def priority_measures(runs: Sequence[Sequence[Intervention]]) -> tuple[PriorityMeasures, ...]:
    """Each signal's means over the runs."""
    by_signal = defaultdict(list)
    for event in chain.from_iterable(runs):
        by_signal[event.signal].append(event)
    return tuple(_mean_measures(signal, by_signal[signal], len(runs)) for signal in sorted(by_signal))


def _mean_measures(signal: str, events: Sequence[Intervention], runs: int) -> PriorityMeasures:
    kinds = Counter(event.kind for event in events)
    green_taken = {}
    for edge in sorted({edge for event in events for edge in event.taken}):
        green_taken[edge] = sum(event.taken.get(edge, 0.0) for event in events) / runs
    return PriorityMeasures(signal, kinds["extension"] / runs, kinds["early green"] / runs, green_taken)
