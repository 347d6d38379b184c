"""The parameters linkMinDur and linkMaxDur of an actuated program, as limits of its phases.

SUMO applies them to the whole green of one link, which may run through several phases. A Signal has limits only for
phases, so here they bound the last green phase of that run, less what the others take at their shortest.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from sumo_busband.signals import Phase
from sumo_busband.sumo import xml


def with_link_limits(phases: Sequence[Phase], params: Mapping[str, xml.Element]) -> tuple[Phase, ...]:
    """`params` are the program's, by their keys, such as "linkMinDur:3" for the link at index 3."""
    bounded = list(phases)
    for key, param in params.items():
        name, _, link = key.partition(":")
        if name not in ("linkMinDur", "linkMaxDur") or not link.isdecimal() or int(link) >= len(phases[0].state):
            continue
        limit = xml.time(param, "value", 0.0)
        for run in _green_runs(phases, int(link)):
            last = next((index for index in run if phases[index].is_green), run[0])
            seconds = limit - sum(_shortest(bounded[index]) for index in run) + _shortest(bounded[last])
            if name == "linkMinDur":
                bounded[last] = _at_least(bounded[last], seconds)
            else:
                bounded[last] = _at_most(bounded[last], seconds)
    return tuple(bounded)


def _green_runs(phases: Sequence[Phase], link: int) -> Iterator[list[int]]:
    """Each green of the link as the places of its phases, last first. Those of the cycle before are negative."""
    is_green = [phase.state[link] in "Gg" for phase in phases]
    for last in range(len(phases)):
        if is_green[last] and not is_green[(last + 1) % len(phases)]:
            backwards = range(last, last - len(phases), -1)
            yield list(takewhile(lambda index: is_green[index], backwards))


def _shortest(phase: Phase) -> float:
    return phase.min_duration or phase.duration


def _longest(phase: Phase) -> float:
    if phase.max_duration:
        return phase.max_duration
    return math.inf if phase.min_duration else phase.duration


def _at_least(phase: Phase, seconds: float) -> Phase:
    if seconds <= _shortest(phase):
        return phase
    longest = max(seconds, _longest(phase))
    return replace(phase, min_duration=seconds, max_duration=None if longest == math.inf else longest)


def _at_most(phase: Phase, seconds: float) -> Phase:
    """A phase with no minimum is not actuated, so SUMO never cuts it."""
    if seconds >= _longest(phase) or not phase.min_duration:
        return phase
    return replace(phase, max_duration=max(seconds, phase.min_duration))
