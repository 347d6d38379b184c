"""For how long a link may wait for its next green.

A crossing may wait `--max-pedestrian-wait`, and any link `LONGEST_RED`. One that waits longer today may go on doing
so. `red_limits` turns that into limits on runs of phases, and the functions after it keep timings within those:

| timings | kept by |
| --- | --- |
| the greens on a cycle | `with_short_reds`, and `holding_reds` while a search moves them |
| the maxDur of actuated greens | `longest_within`, and on a cycle `actuated_within` |
| green extension and early green | `with_short_reds_under_rules` |
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from sumo_busband.rules import GreenLimits, Rules
from sumo_busband.signals import GO, Signal
from sumo_busband.timing.limits import LONGEST_RED, Limits, actuated_phases, running_limits

ROUNDING = 1e-6
"""Seconds. Sums of durations that differ by less are equal."""
CATCHING_UP = 10.0
"""The seconds of a cycle that switching rules leave free, so that a signal which is late can get back into step."""

Run = tuple[int, ...]
"""Phases that follow each other. A run may wrap the end of the program."""


class RedLimit(NamedTuple):
    """Some link waits through these `phases`, so together they may last only the `longest` seconds."""

    phases: Run
    longest: float

    def slack(self, durations: Sequence[float]) -> float:
        """The seconds by which the wait may still grow under these durations."""
        return round(self.longest - sum(durations[index] for index in self.phases), 3)


def wait_limit(signal: Signal, link: int) -> float:
    """The seconds to which this link's wait may grow."""
    if link in signal.crossings:
        return min(signal.controls.max_pedestrian_wait, LONGEST_RED)
    return LONGEST_RED


def reds(signal: Signal, links: Collection[int]) -> Iterator[Run]:
    """The phases between each two greens of these links."""
    count = len(signal.phases)
    waits = [not any(phase.state[link] in GO for link in links) for phase in signal.phases]
    for first in range(count):
        if waits[first] and not waits[first - 1]:
            order = ((first + step) % count for step in range(count))
            yield tuple(takewhile(waits.__getitem__, order))


@lru_cache(maxsize=4096)
def red_limits(existing: Signal) -> tuple[RedLimit, ...]:
    """Traffic decides the waits at a free-running signal, so only the shortest count as those of today."""
    shortest = [limits.shortest for limits in running_limits(existing)]
    today = list(existing.durations)
    if existing.runs_free:
        for index in actuated_phases(existing):
            today[index] = shortest[index]
    longest: dict[Run, float] = {}
    for link in range(len(existing.phases[0].state)):
        runs = []
        for red in reds(existing, [link]):
            before = _ending_early(existing, red) if link in existing.crossings else ()
            runs.append((before + red, sum(shortest[index] for index in before)))
        waits = [sum(today[index] for index in run) - unspent for run, unspent in runs]
        allowed = max([wait_limit(existing, link), *waits])
        for run, unspent in runs:
            longest[run] = min(longest.get(run, math.inf), allowed + unspent)
    return tuple(RedLimit(run, seconds) for run, seconds in longest.items())


def _ending_early(signal: Signal, red: Run) -> Run:
    """The stages of a NEMA controller that add to this red whatever they leave unused of their splits.

    They are those from the start of its cycle, unless the red follows a coordinated phase, which ends on time.
    """
    on_time = [stage for phase in signal.rings if phase.coordinated for stage in phase.stages]
    return tuple(range(red[0])) if on_time and red[0] <= min(on_time) else ()


def with_short_reds(red_runs: Sequence[RedLimit], durations: Sequence[float], limits: Limits) -> list[float] | None:
    """The durations, with whole seconds moved from the reds that are too long; None if the `limits` forbid that.

    Each limit bounds the time between two changes of phase. So this is a system of difference constraints on how far
    each change is shifted, which the Bellman-Ford algorithm solves.
    """
    if all(red.slack(durations) >= 0 for red in red_runs):
        return list(durations)
    count = len(durations)
    constraints = [(red.phases[0], (red.phases[-1] + 1) % count, red.slack(durations)) for red in red_runs]
    for index, (duration, own) in enumerate(zip(durations, limits, strict=True)):
        following = (index + 1) % count
        constraints += [(index, following, own.longest - duration), (following, index, duration - own.shortest)]
    whole = [(start, end, math.floor(slack + ROUNDING)) for start, end, slack in constraints if slack < math.inf]
    shifts = [0] * count
    for _ in range(count + 1):
        before = list(shifts)
        for start, end, slack in whole:
            shifts[end] = min(shifts[end], shifts[start] + slack)
        if shifts == before:
            return [duration + shifts[(index + 1) % count] - shifts[index] for index, duration in enumerate(durations)]
    return None


def holding_reds(existing: Signal, durations: Sequence[float], limits: Limits) -> Limits:
    """Narrower limits around these durations, within which no split of the same cycle makes a red too long.

    On one cycle a red grows by what the other phases give up, so they share its slack.
    """
    rooms = [max(0.0, duration - own.shortest) for duration, own in zip(durations, limits, strict=True)]
    givers = []
    for red in red_limits(existing):
        first = red.phases[-1] + 1
        others = [(first + step) % len(durations) for step in range(-len(red.phases) % len(durations))]
        givers.append((others, red.slack(durations)))
    narrowed = list(limits)
    for index, room in enumerate(_shared(rooms, givers)):
        if room < rooms[index]:
            narrowed[index] = limits[index]._replace(shortest=durations[index] - room)
    return narrowed


def longest_within(existing: Signal, durations: Sequence[float], wanted: Sequence[float]) -> list[float]:
    """How far toward the `wanted` each of these durations may grow, so that no red is too long even if all do."""
    rooms = [max(0.0, most - duration) for duration, most in zip(durations, wanted, strict=True)]
    allowed = _shared(rooms, [(red.phases, red.slack(durations)) for red in red_limits(existing)])
    return [duration + room for duration, room in zip(durations, allowed, strict=True)]


def _shared(rooms: Sequence[float], slacks: Sequence[tuple[Sequence[int], float]]) -> list[float]:
    """The rooms, cut in proportion and to whole seconds wherever some phases together have more than their slack."""
    allowed = list(rooms)
    for phases, slack in slacks:
        total = sum(rooms[index] for index in phases)
        if total > max(0.0, slack):
            for index in phases:
                share = math.floor(max(0.0, slack) * rooms[index] / total + ROUNDING)
                allowed[index] = min(allowed[index], share)
    return allowed


def with_short_reds_under_rules(existing: Signal, signal: Signal) -> Signal:
    """A signal on a cycle, with only as much extension and truncation as its reds and its cycle allow.

    Where they allow neither, the signal detects no buses.
    """
    rules = signal.rules
    assert rules
    if not rules.priority:
        return signal
    for bounded in _with_less_priority(signal, rules):
        waits_are_short = all(
            _worst(signal, bounded, red.phases) <= red.longest + ROUNDING for red in red_limits(existing)
        )
        if waits_are_short and (bounded.extension or bounded.truncation) and _can_catch_up(signal, bounded):
            return replace(signal, rules=bounded)
    traffic = tuple(detector for detector in rules.detectors if detector.kind == "traffic")
    return replace(signal, rules=replace(rules, detectors=traffic, extension=0, truncation=0) if traffic else None)


def _with_less_priority(signal: Signal, rules: Rules) -> Iterator[Rules]:
    """The rules with their bounds cut by one second after another, and each green's growth with them.

    An actuated green keeps its room for as long as it can, since it takes up what others leave unused.
    """
    actuated = actuated_phases(signal)
    for seconds in range(math.floor(min(max(rules.extension, rules.truncation), signal.cycle)), 0, -1):
        extension = min(math.floor(rules.extension), seconds)
        bounded = replace(rules, extension=extension, truncation=min(math.floor(rules.truncation), seconds))
        limits = []
        for index, (phase, own) in enumerate(zip(signal.phases, rules.limits, strict=True)):
            handed_on = math.ceil(_gap_before(signal, (index,))) if index in actuated else 0
            limits.append(own._replace(longest=min(own.longest, phase.duration + max(seconds, handed_on))))
        if not signal.is_fixed_time:
            yield bounded
        yield replace(bounded, limits=tuple(limits))


def _can_catch_up(signal: Signal, rules: Rules) -> bool:
    """Whether it can get back into step when it is late, after an extension or because SUMO started it so.

    Its rules tell the time only within the cycle. The earliest and the latest end of a green must be told apart, and
    a green can shrink only by the part of the cycle that lies between those.
    """
    gap = max(_gap_before(signal, (index,)) for index in range(len(signal.phases)))
    spare = sum(duration - own.shortest for duration, own in zip(signal.durations, rules.limits, strict=True))
    return gap + rules.truncation + min(rules.extension, spare) + CATCHING_UP <= signal.cycle


def _worst(signal: Signal, rules: Rules, red: Run) -> float:
    """All of its phases run to their end. On a cycle, at most the green before it ends early and the last one late."""
    wait = sum(rules.limits[index].longest for index in red)
    if signal.runs_free:
        return wait
    moved = rules.extension + max(rules.truncation, _gap_before(signal, red))
    return min(wait, sum(signal.durations[index] for index in red) + moved)


def _gap_before(signal: Signal, red: Run) -> float:
    """The seconds by which this red starts early if nobody uses the actuated green before it."""
    actuated = actuated_phases(signal)
    if not actuated:
        return 0.0
    phase = signal.phases[max((index for index in actuated if index < red[0]), default=actuated[-1])]
    if phase.earliest_end is None or phase.latest_end is None:
        return 0.0
    return round((phase.latest_end - phase.earliest_end) % signal.cycle, 1)


def longest_wait(signal: Signal, links: Collection[int]) -> float:
    """The longest time between two greens of these links. Under switching rules, the worst that can come about."""
    runs = reds(signal, links)
    if rules := signal.rules:
        return max((_worst(signal, rules, red) for red in runs), default=0.0)
    return max((sum(signal.durations[index] for index in red) for red in runs), default=0.0)


def actuated_within(existing: Signal, signal: Signal, limits: Limits, actuated: Collection[int]) -> Limits:
    """The limits of a signal on a cycle, cut so that no red is too long even if every actuated green runs to its end.

    That happens while it is out of step, as when SUMO starts it in the middle of a cycle.
    """
    wanted = [
        min(own.longest, signal.cycle) if index in actuated else duration
        for index, (duration, own) in enumerate(zip(signal.durations, limits, strict=True))
    ]
    longest = longest_within(existing, signal.durations, wanted)
    return [GreenLimits(own.shortest, most) for own, most in zip(limits, longest, strict=True)]
