"""For how long each phase may be shown.

Three functions give a `GreenLimits` for each phase of a signal. Each builds on the one before.

`lawful_limits`: what the lights may show without a breach, by the program's own word. The check of the lights
(`audit`) judges by these, so they must admit whatever the user's own program shows.

`running_limits`: what a controller can be set to. They are the lawful limits, except that no green may shrink to
nothing and that an intergreen is fixed, even one that states a range. Whatever predicts or reads an actuated program
uses these: `actuated_phases`, `cycles.end_ranges`, the flow model and the reader of SUMO's programs.

`green_limits`: what a plan may choose. They are the running limits with the minimum green and the pedestrians'
crossing times kept, which an existing program need not keep. Every search, the switching rules and the transitions
obey these, and `cycle_limits` is their sum. `waits` adds the limits on runs of phases that keep reds short.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, takewhile
from typing import NamedTuple

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, MIN_GREEN, Crosswalk, Phase, Signal

LONGEST_RED = 180.0
"""Seconds beyond which drivers stop believing a signal."""

Limits = Sequence[GreenLimits]
"""Those of each phase of a program."""


@dataclass(frozen=True)
class Floors:
    """The seconds to which phases of some kinds may be cut. One that is shorter already stays as it is."""

    shared_walk: float = 10.0
    """A phase that pedestrians share with traffic, where it states no minDur."""
    clearance: float = 20.0
    """A phase that may be a clearance, where it states no minDur."""
    any_phase: float = 1.0
    """A phase's minDur may be 0, but SUMO refuses a phase of no duration."""


FLOORS = Floors()


class CycleLimits(NamedTuple):
    """The seconds that a signal's cycle may take."""

    shortest: float
    longest: float


def lawful_limits(signal: Signal) -> Limits:
    """For how long each phase may be shown, by the program's own word or else by its kind.

    On an adaptive program minDur and maxDur apply in place of the duration. A phase at whose start no link gains
    green or right of way may be a clearance, as after a walk, and is protected unless it states a minDur.
    """
    limits = []
    for phase, is_clearance in zip(signal.phases, _clearances(signal.phases), strict=True):
        if signal.adapts and _states_limits(phase):
            limits.append(_stated_limits(phase))
        elif is_clearance and phase.min_duration is None:
            protected = min(phase.duration, FLOORS.clearance)
            limits.append(phase.limits._replace(shortest=max(phase.limits.shortest, protected)))
        else:
            limits.append(phase.limits)
    return limits


def _states_limits(phase: Phase) -> bool:
    return phase.min_duration is not None or phase.max_duration is not None


def _stated_limits(phase: Phase) -> GreenLimits:
    shortest = phase.duration if phase.min_duration is None else phase.min_duration
    longest = math.inf if phase.max_duration is None else max(shortest, phase.max_duration)
    return GreenLimits(shortest, longest)


def _clearances(phases: Sequence[Phase]) -> list[bool]:
    """Whether each phase may be a clearance. Phases that show the same lights in a row count as one.

    Such a row may wrap the end of the program, so the answers are those of a second lap.
    """
    found = []
    is_clearance = False
    for before, phase in pairwise((phases[-1], *phases, *phases)):
        if before.state != phase.state:
            is_clearance = not any(_gains(then, now) for then, now in zip(before.state, phase.state, strict=False))
        found.append(is_clearance)
    return found[len(phases) :]


def _gains(then: str, now: str) -> bool:
    """Whether a link gains right of way or green when its light changes so."""
    return (now == "G" and then != "G") or (now == "g" and then not in "Gg")


@lru_cache(maxsize=4096)
def running_limits(signal: Signal) -> Limits:
    """Between which durations the program itself may choose. Intergreens are fixed."""
    limits = []
    for phase, lawful in zip(signal.phases, lawful_limits(signal), strict=True):
        shortest = max(lawful.shortest, min(FLOORS.any_phase, phase.duration))
        longest = max(shortest, lawful.longest) if phase.is_green else shortest
        limits.append(GreenLimits(shortest, longest))
    return tuple(limits)


def actuated_phases(signal: Signal) -> list[int]:
    """The phases whose length the controller chooses as it runs."""
    if not signal.adapts:
        return []
    limits = running_limits(signal)
    return [index for index, phase in enumerate(signal.phases) if _states_limits(phase) and limits[index].is_adjustable]


@lru_cache(maxsize=4096)
def green_limits(signal: Signal) -> Limits:
    """Each phase's shortest and longest planned duration, with the minimum green and pedestrians' times kept.

    Switching rules are written for one set of durations, so a signal that has some keeps those.
    """
    if signal.rules:
        return tuple(GreenLimits.exactly(duration) for duration in signal.durations)
    limits = _with_floors(signal)
    for walk in signal.crosswalks:
        walking_time = walk.length / signal.controls.walking_speed
        for phases in _walking_phases(signal, walk):
            _keep_walking_time(signal, limits, phases, walking_time)
    return tuple(limits)


def _keep_walking_time(signal: Signal, limits: list[GreenLimits], phases: Sequence[int], seconds: float) -> None:
    """Raise the `limits` of these phases in turn, none above its duration, until they last `seconds` together."""
    missing = math.ceil(seconds - sum(limits[index].shortest for index in phases))
    for index in phases:
        own = limits[index]
        room = min(signal.durations[index], own.longest) - own.shortest
        added = max(0.0, min(missing, room))
        limits[index] = own._replace(shortest=own.shortest + added)
        missing -= math.floor(added)


def cycle_limits(signal: Signal) -> CycleLimits:
    """The shortest and the longest cycle that its green limits allow."""
    return summed_limits(green_limits(signal))


def summed_limits(limits: Limits) -> CycleLimits:
    """The cycles that phases with these limits can add up to."""
    return CycleLimits(sum(own.shortest for own in limits), sum(own.longest for own in limits))


def _with_floors(signal: Signal) -> list[GreenLimits]:
    """The running limits, raised to the least green for pedestrians and for vehicles."""
    actuated = set(actuated_phases(signal))
    limits = []
    for index, (phase, running) in enumerate(zip(signal.phases, running_limits(signal), strict=True)):
        floor = max(_pedestrian_floor(signal, phase), _vehicle_floor(signal, phase, is_actuated=index in actuated))
        limits.append(running._replace(shortest=running.nearest(floor)))
    return limits


def _green_links(phase: Phase) -> set[int]:
    return {link for link, light in enumerate(phase.state) if light in GO}


def _pedestrian_floor(signal: Signal, phase: Phase) -> float:
    """A phase for pedestrians alone is not cut at all, unless it states a minDur."""
    green = _green_links(phase)
    if phase.min_duration is not None or not green & signal.crossings:
        return 0.0
    if green <= signal.crossings:
        return phase.duration
    return min(phase.duration, FLOORS.shared_walk)


def _vehicle_floor(signal: Signal, phase: Phase, *, is_actuated: bool) -> float:
    """A green that is already shorter than the minimum is not cut. If actuated, the user's minimum is its minDur."""
    if not _green_links(phase) - signal.crossings:
        return 0.0
    given = signal.controls.min_green
    if given:
        return given if is_actuated else min(phase.duration, given)
    if phase.min_duration is None:
        return min(phase.duration, MIN_GREEN)
    return 0.0


def _walking_phases(signal: Signal, walk: Crosswalk) -> Iterator[list[int]]:
    """The runs of phases that must each be long enough to walk a crossing.

    One is the clearance after each green: until vehicles next get green. It serves whoever steps off the kerb at the
    last moment (MUTCD 4E.06). Where that is too short already, the green and the clearance together are the other.
    """
    states = [phase.state for phase in signal.phases]
    count = len(states)

    def releases_vehicles(index: int) -> bool:
        lights = enumerate(zip(states[index - 1], states[index], strict=True))
        return any(now in "Gg" and then not in "Gg" and link not in signal.crossings for link, (then, now) in lights)

    for link in walk.indices:
        walking = [state[link] in GO for state in states]
        clearing = [not walking[index] and not releases_vehicles(index) for index in range(count)]
        for first in range(count):
            if walking[first] and not walking[first - 1]:
                order = [(first + step) % count for step in range(count)]
                green = list(takewhile(walking.__getitem__, order))
                clearance = list(takewhile(clearing.__getitem__, order[len(green) :]))
                yield clearance
                yield green + clearance


def with_min_green(signal: Signal) -> Signal:
    """An actuated program whose minDur is raised to the minimum green that the user gives."""
    given = signal.controls.min_green
    if not given or signal.locked:
        return signal
    raised = signal if signal.rules else _with_raised_min_durations(signal)
    rings = []
    for phase in signal.rings:
        reachable = min(given, raised.ring_green(phase))
        rings.append(phase._replace(min_green=max(phase.min_green, reachable)))
    return replace(raised, rings=tuple(rings))


def _with_raised_min_durations(signal: Signal) -> Signal:
    """Only a program with no cycle to keep can also lengthen a phase to its new minDur."""
    phases = list(signal.phases)
    floored = _with_floors(signal)
    running = running_limits(signal)
    for index in actuated_phases(signal):
        phase = phases[index]
        shortest = floored[index].shortest
        if shortest > running[index].shortest:
            duration = max(phase.duration, shortest) if signal.runs_free else phase.duration
            phases[index] = replace(phase, duration=duration, min_duration=shortest)
    return replace(signal, phases=tuple(phases))
