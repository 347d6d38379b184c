"""For how long each phase may be shown: by its program, and under the floors that a plan keeps besides."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, takewhile

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, MIN_GREEN, Crosswalk, Phase, Signal

SHORTEST_WALK = 10.0
"""Seconds to which a phase that pedestrians share with traffic may be cut, where it states no minDur."""

LONGEST_CLEARANCE = 20.0
"""Seconds to which a longer phase that may be a clearance can be cut."""


LONGEST_RED = 180.0
"""Seconds beyond which drivers stop believing a signal."""

Limits = Sequence[GreenLimits]
"""Those of each phase of a program."""


def lawful_limits(signal: Signal) -> Limits:
    """For how long each phase may be shown, by the program's own word or else by its kind.

    On an adaptive program minDur and maxDur apply in place of the duration. A phase at whose start no link gains
    green or right of way may be a clearance, as after a walk, and is protected unless it states a minDur.
    """
    limits = []
    for phase, is_clearance in zip(signal.phases, _clearances(signal.phases), strict=True):
        low, high = phase.limits
        if signal.adapts and (phase.min_duration, phase.max_duration) != (None, None):
            low = phase.duration if phase.min_duration is None else phase.min_duration
            high = math.inf if phase.max_duration is None else max(low, phase.max_duration)
        elif is_clearance and phase.min_duration is None:
            low = max(low, min(phase.duration, LONGEST_CLEARANCE))
        limits.append(GreenLimits(low, high))
    return limits


def _clearances(phases: Sequence[Phase]) -> list[bool]:
    """Phases that show the same lights in a row count as one."""
    found, is_clearance = [], False
    for before, phase in pairwise((phases[-1], *phases, *phases)):
        if before.state != phase.state:
            lights = zip(before.state, phase.state, strict=False)
            is_clearance = not any(now == "G" != then or (now == "g" and then not in "Gg") for then, now in lights)
        found.append(is_clearance)
    return found[len(phases) :]


@lru_cache(maxsize=4096)
def running_limits(signal: Signal) -> Limits:
    """Between which durations the program itself may choose. Intergreens are fixed."""
    # minDur may be 0, but SUMO refuses a phase of no duration
    lows = [
        max(low, min(1.0, phase.duration)) for phase, (low, _) in zip(signal.phases, lawful_limits(signal), strict=True)
    ]
    highs = (
        high if phase.is_green else 0.0 for phase, (_, high) in zip(signal.phases, lawful_limits(signal), strict=True)
    )
    return tuple(GreenLimits(low, max(low, high)) for low, high in zip(lows, highs, strict=True))


def actuated_phases(signal: Signal) -> list[int]:
    """The phases whose length the controller chooses as it runs."""
    return [
        index
        for index, (phase, (low, high)) in enumerate(zip(signal.phases, running_limits(signal), strict=True))
        if signal.adapts and (phase.min_duration, phase.max_duration) != (None, None) and low < high
    ]


@lru_cache(maxsize=4096)
def green_limits(signal: Signal) -> Limits:
    """Each phase's shortest and longest planned duration, with the minimum green and pedestrians' times kept.

    Switching rules are written for one set of durations, so a signal that has some keeps those.
    """
    if signal.rules:
        return tuple(GreenLimits.exactly(duration) for duration in signal.durations)
    lows, highs = list(_floors(signal)), [h for _, h in running_limits(signal)]
    for walk in signal.crosswalks:
        for green, clearance in walk_phases(signal, walk):
            missing = math.ceil(walk.length / signal.controls.walking_speed - sum(lows[i] for i in green + clearance))
            for index in green + clearance:
                added = max(0.0, min(missing, min(signal.durations[index], highs[index]) - lows[index]))
                lows[index], missing = lows[index] + added, missing - math.floor(added)
    return tuple(map(GreenLimits, lows, highs))


def cycle_limits(signal: Signal) -> tuple[float, float]:
    """The shortest and the longest cycle that its green limits allow."""
    limits = green_limits(signal)
    return sum(low for low, _ in limits), sum(high for _, high in limits)


def _floors(signal: Signal) -> Iterator[float]:
    """A green that is already shorter than a floor is not cut. On an actuated program, the user's minimum is minDur."""
    given, actuated = signal.controls.min_green, set(actuated_phases(signal))
    for index, (phase, (low, high)) in enumerate(zip(signal.phases, running_limits(signal), strict=True)):
        green, floors = {link for link, light in enumerate(phase.state) if light in GO}, [low]
        if phase.min_duration is None and green & signal.crossings:
            floors.append(phase.duration if green <= signal.crossings else min(phase.duration, SHORTEST_WALK))
        if green - signal.crossings and given:
            floors.append(given if index in actuated else min(phase.duration, given))
        elif green - signal.crossings and phase.min_duration is None:
            floors.append(min(phase.duration, MIN_GREEN))
        yield min(max(floors), high)


def walk_phases(signal: Signal, walk: Crosswalk) -> Iterator[tuple[list[int], list[int]]]:
    """The phases of each green of a crossing, and those that clear it: until the next vehicles are let go."""
    states, count = [phase.state for phase in signal.phases], len(signal.phases)
    walking = [any(state[link] in GO for link in walk.indices) for state in states]

    def clears(index: int) -> bool:
        lights = enumerate(zip(states[index - 1], states[index], strict=True))
        released = (now in GO and then not in GO for link, (then, now) in lights if link not in signal.crossings)
        return not walking[index] and not any(released)

    for first in (index for index in range(count) if walking[index] and not walking[index - 1]):
        order = [(first + step) % count for step in range(count)]
        green = list(takewhile(walking.__getitem__, order))
        yield green, list(takewhile(clears, order[len(green) :]))


def with_min_green(signal: Signal) -> Signal:
    """An actuated program whose minDur is raised to the minimum green that the user gives."""
    phases, floors, limits = list(signal.phases), list(_floors(signal)), running_limits(signal)
    for index in actuated_phases(signal) if signal.controls.min_green and not (signal.locked or signal.rules) else ():
        if (low := floors[index]) > limits[index][0]:
            duration = max(phases[index].duration, low if signal.runs_free else 0.0)
            phases[index] = replace(phases[index], duration=duration, min_duration=low)
    raised = replace(signal, phases=tuple(phases))
    given = 0.0 if signal.locked else signal.controls.min_green or 0.0
    rings = (each._replace(min_green=max(each.min_green, min(given, raised.ring_green(each)))) for each in signal.rings)
    return replace(raised, rings=tuple(rings))


def longest_red(signal: Signal, links: Collection[int] | None = None) -> float:
    """The longest time between two greens of these links together, or else of any one link."""
    if links is None:
        return max(longest_red(signal, [link]) for link in range(len(signal.phases[0].state)))
    greens = signal.greens(links)
    return max(
        ((later.start - sum(green)) % signal.cycle for green, later in pairwise(greens + greens[:1])), default=0.0
    )
