"""The rules that a signal has, around other timings."""

import math
from dataclasses import replace

from sumo_busband.network import Network
from sumo_busband.rules import GreenLimits, Rules
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import held_to_cycle
from sumo_busband.timing.limits import Limits, actuated_phases, green_limits
from sumo_busband.timing.waits import longest_wait, with_short_reds_under_rules


def refitted(network: Network, written: Signal, edited: Signal) -> Signal:
    """The `edited` signal with the detectors and the bounds of the rules that were `written` for it.

    Its own rules differ from those only where a minDur or a maxDur was edited. `network` has the existing programs.
    """
    assert written.rules and edited.rules
    if edited.runs_free:
        return _running_free(written.rules, edited)
    if (edited.durations, edited.rules) == (written.durations, written.rules):
        return edited
    existing = _with_waits_of(written, network.signals[edited.id])
    limits = _limits(green_limits(existing), written, edited)
    signal = replace(edited, rules=None)
    if signal.adapts_within_cycle:
        signal = held_to_cycle(
            network.with_signals([existing]), signal, limits, actuated_phases(replace(written, rules=None))
        )
    rules = written.rules
    growth = rules.extension or rules.truncation
    cut = rules.truncation or rules.extension
    ranges = []
    for now, own, old in zip(signal.durations, limits, rules.limits, strict=True):
        needed = max(own.shortest, old.shortest, now - cut)  # a longer green does not make its traffic need less
        longest = min(own.longest, signal.cycle if signal.adapts_within_cycle else now + growth)
        ranges.append(GreenLimits(now - max(0, math.floor(now - needed)), now + math.floor(longest - now)))
    floors = tuple(own.shortest for own in limits)
    signal = replace(signal, rules=replace(rules, limits=tuple(ranges), floors=floors))
    return with_short_reds_under_rules(existing, signal)


def _with_waits_of(written: Signal, existing: Signal) -> Signal:
    """The existing signal, whose crossings may wait as long as under the rules that were written, if that is longer."""
    waits = [longest_wait(written, [link]) for link in existing.crossings]
    allowed = max([existing.controls.max_pedestrian_wait, *waits])
    return replace(existing, controls=existing.controls._replace(max_pedestrian_wait=allowed))


def _limits(allowed: Limits, written: Signal, edited: Signal) -> Limits:
    """What the existing program `allowed` each phase, unless the edit says otherwise. They take in its duration."""
    assert written.rules and edited.rules
    limits = []
    for index, now in enumerate(edited.durations):
        before = written.rules.limits[index]
        if written.rules.floors[index] == before.longest:
            limits.append(GreenLimits.exactly(now))
            continue
        longest = edited.rules.limits[index].longest
        if longest == before.longest:
            longest = max(longest, allowed[index].longest)
        limits.append(GreenLimits(min(now, edited.rules.floors[index]), max(now, longest)))
    return limits


def _running_free(written: Rules, edited: Signal) -> Signal:
    """Where no bus comes, a green ends as long before its maxDur as it did."""
    rules = edited.rules
    assert rules
    phases = list(edited.phases)
    usual = list(written.usual)
    for index, (floor, limits) in enumerate(zip(rules.floors, rules.limits, strict=True)):
        usual[index] = max(floor, usual[index] + limits.longest - written.limits[index].longest)
        if phases[index].min_duration is not None:
            duration = GreenLimits(floor, usual[index]).nearest(phases[index].duration)
            phases[index] = replace(phases[index], duration=duration, min_duration=floor, max_duration=usual[index])
    return replace(edited, phases=tuple(phases), rules=replace(rules, usual=tuple(usual)))
