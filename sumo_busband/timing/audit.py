"""Whether the lights that a signal showed are lawful, and those that were planned."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import GO, Signal, Window
from sumo_busband.timing.limits import lawful_limits

Shown = Sequence[tuple[float, str]]
"""Each state with the time at which it began."""


def breaches(existing: Signal, shown: Shown, step: float) -> Iterator[str]:
    """Every state must be one of the existing program's, be followed as it is there, and last within its limits."""
    if existing.skips_phases:
        yield from _ring_breaches(existing, shown, step)
        return
    lawful = _lawful_steps(existing)
    changes = [next(same) for _, same in groupby(shown, lambda change: change[1])]
    for (start, state), (end, following) in list(pairwise(changes))[1:]:  # the first may be joined midway
        if (state, following) not in lawful:
            yield f"at {end:g} s the lights {state} are followed by {following}"
        elif not any(low - step < end - start < high + step for low, high in lawful[state, following]):
            low, high = lawful[state, following][0]
            limit = f"at least {low:g}" if end - start < low else f"at most {high:g}"
            yield f"at {start:g} s the lights {state} last {end - start:g} s, where {limit} s is lawful"


def _ring_breaches(signal: Signal, shown: Shown, step: float) -> Iterator[str]:
    """Rings skip phases and pair them freely, so each protected link's green and yellow are judged instead."""
    for link in range(len(signal.phases[0].state)):
        serving = [phase for phase in signal.rings if phase.state[link] in "Gg"]
        if not serving or any(phase.state[link] == "g" for phase in serving):
            continue
        least = {"G": min(phase.min_green for phase in serving), "y": min(phase.yellow for phase in serving)}
        changes = [(light, next(same)[0]) for light, same in groupby(shown, lambda change: change[1][link])]  # noqa: B023
        for (light, start), (_, end) in list(pairwise(changes))[1:]:
            if end - start <= least.get(light, 0.0) - step:
                yield f"at {start:g} s link {link} shows '{light}' for {end - start:g} s, under {least[light]:g} s"


def _lawful_steps(signal: Signal) -> dict[tuple[str, str], list[tuple[float, float]]]:
    """For each state and the next different one, the ranges of time for which the first may show."""
    states, limits = [phase.state for phase in signal.phases], lawful_limits(signal)
    if signal.rules:
        limits = [
            GreenLimits(low, high) for low, (_, high) in zip(signal.rules.floors, signal.rules.limits, strict=True)
        ]
    first = next((index for index, state in enumerate(states) if state != states[index - 1]), 0)
    runs = [list(run) for _, run in groupby(range(first - len(states), first), states.__getitem__)]
    steps: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for run, following in pairwise([*runs, runs[0]]):
        low, high = (sum(limits[index][end] for index in run) for end in (0, 1))
        steps.setdefault((states[run[0]], states[following[0]]), []).append((low, high))
    return steps


def missed_green(
    shown: Shown, indices: Collection[int], green: Window, cycle: float, span: tuple[float, float], step: float
) -> float | None:
    """The first moment within `span` at which the lights are not green, though `green` says so in every cycle."""
    times, length = [time for time, _ in shown], green.length - 2 * step
    for number in range(
        math.ceil((span[0] - green.start) / cycle), math.floor((span[1] - green.start - length) / cycle)
    ):
        start = green.start + number * cycle + step
        for time, state in shown[max(bisect_right(times, start) - 1, 0) : bisect_right(times, start + length)]:
            if length >= 0 and not any(state[index] in GO for index in indices):
                return max(time, start)
    return None
