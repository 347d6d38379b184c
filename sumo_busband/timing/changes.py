"""Finds what a plan does to each signal, to pedestrians, and to the approach that pays most."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from sumo_busband.findings import Finding
from sumo_busband.network import Movement, Network
from sumo_busband.plan import Plan, Prediction
from sumo_busband.signals import Crosswalk, Signal
from sumo_busband.timing.common_cycle import banded_signals
from sumo_busband.timing.cycles import nearest_cycle
from sumo_busband.timing.limits import LONGEST_RED, cycle_limits, green_limits
from sumo_busband.timing.waits import longest_wait
from sumo_busband.wording import changes as say

NOTICEABLE = 0.5
"""Seconds. A smaller change in a delay, a green or a wait is not worth a word."""
MUCH_LONGER = 1.25
"""A red that was too long already gets a warning only if it grows by this factor."""


def describe_changes(plan: Plan) -> Iterator[Finding]:
    existing = plan.existing.network
    banded = {signal.id for signal in banded_signals(existing)}
    common_cycle = plan.cycle
    if plan.existing.prediction and plan.planned.prediction:
        yield from _worst_hit(existing, plan.existing.prediction, plan.planned.prediction)
        if plan.model != "auto":
            yield from _harm(plan.model, plan.existing.prediction, plan.planned.prediction)
    for before in existing.signals.values():
        after = plan.signals[before.id]
        yield from _long_red(before, after)
        yield from _pedestrians(before, after)
        is_apart = after.runs_free or after.cycle != common_cycle
        if before.locked:
            yield say.signal_locked(before.id, before.name, reason=before.locked)
        elif difference := _difference(before, after):
            yield difference
        elif before.id in banded and is_apart and not after.rules:
            yield _why_apart(before, common_cycle)


def unmovable_greens(network: Network) -> Iterator[Finding]:
    """The signals at which retiming has nothing to work with."""
    unlocked = (signal for signal in network.signals.values() if not signal.locked)
    stuck = [signal.id for signal in unlocked if not any(limits.is_adjustable for limits in green_limits(signal))]
    if stuck:
        yield say.greens_cannot_move(tuple(stuck))


def unmet_options(network: Network, cycles: tuple[int, int] | None, fixed_time: bool) -> Iterator[Finding]:
    """What was asked for, and is beyond the signals that may change."""
    unlocked = [signal for signal in network.signals.values() if not signal.locked]
    nema = [signal.id for signal in unlocked if not signal.can_run_fixed_time]
    if fixed_time and nema:
        yield say.fixed_time_leaves_out_nema(tuple(nema))
    if cycles and unlocked:
        shortest, longest = cycles
        if not any(shortest <= nearest_cycle(signal, shortest) <= longest for signal in unlocked):
            middle = (shortest + longest) / 2
            closest = min(unlocked, key=lambda signal: abs(nearest_cycle(signal, middle) - middle))
            nearest = nearest_cycle(closest, middle)
            yield say.no_signal_can_run_cycle(shortest, longest, nearest, _limit_on_cycle(closest, middle))


def _limit_on_cycle(signal: Signal, cycle: float) -> say.CycleLimit:
    """What keeps the signal from this cycle."""
    if nearest_cycle(signal, cycle) in cycle_limits(signal):
        return "greens"
    without_crossings = replace(signal, crossings=frozenset())
    return "crossings" if nearest_cycle(without_crossings, cycle) > nearest_cycle(signal, cycle) else "reds"


def _harm(model: str, before: Prediction, after: Prediction) -> Iterator[Finding]:
    bus_rise = _noticeable(after.bus_delay - before.bus_delay)
    person_rise = _noticeable(after.person_delay - before.person_delay)
    if bus_rise or person_rise:
        yield say.bands_raise_delay(model, bus_rise, person_rise)


def _noticeable(rise: float) -> float | None:
    return rise if rise >= NOTICEABLE else None


def _long_red(before: Signal, after: Signal) -> Iterator[Finding]:
    if after.cycle <= LONGEST_RED:
        return
    red = _longest_red(after)
    if red > max(LONGEST_RED, MUCH_LONGER * _longest_red(before)):
        yield say.long_red(after.id, after.name, red)


def _longest_red(signal: Signal) -> float:
    timings = replace(signal, rules=None)
    return max(longest_wait(timings, [link]) for link in range(len(signal.phases[0].state)))


class _WalkTimes(NamedTuple):
    """A crossing's green in a cycle, and the longest time between two."""

    green: float
    wait: float


def _pedestrians(before: Signal, after: Signal) -> Iterator[Finding]:
    if after == before:
        return
    losing = []
    for walk in before.crosswalks:
        old = _walk_times(before, walk)
        new = _walk_times(after, walk)
        has_less_green = new.wait > 0 and new.green <= old.green - NOTICEABLE
        if has_less_green or new.wait >= old.wait + NOTICEABLE:
            losing.append(say.CrossingChange(walk.id, old.green, new.green, old.wait, new.wait))
    if losing:
        yield say.pedestrians_lose(after.id, after.name, tuple(losing), at_worst=after.rules is not None)


def _walk_times(signal: Signal, walk: Crosswalk) -> _WalkTimes:
    """Under switching rules, the worst that buses or traffic can bring about."""
    at_shortest = signal
    rules = signal.rules
    if rules:
        shortest = rules.floors if rules.gap_control else [limits.shortest for limits in rules.limits]
        at_shortest = signal.with_durations(shortest)
    green = sum(window.length for window in at_shortest.greens(walk.indices))
    return _WalkTimes(round(green, 1), round(longest_wait(signal, walk.indices), 1))


def _difference(before: Signal, after: Signal) -> Finding | None:
    """None where only the offset or the rules differ."""
    new_lengths = _phase_lengths(after)
    phases = tuple(
        say.PhaseChange(name, length, new_lengths[name])
        for name, length in _phase_lengths(before).items()
        if length != new_lengths[name]
    )
    control = after.control if after.control != before.control else None
    recalled = tuple(sorted(after.on_max_recall - before.on_max_recall))
    if not (phases or control or recalled or before.cycle != after.cycle):
        return None
    return say.signal_changed(before.id, before.name, before.cycle, after.cycle, phases, control, recalled)


def _phase_lengths(signal: Signal) -> dict[str, float]:
    """By the numbers that the controller knows them by."""
    if signal.skips_phases:
        return {phase.name: signal.ring_green(phase) for phase in sorted(signal.rings)}
    return {str(index): duration for index, duration in enumerate(signal.durations)}


def _why_apart(signal: Signal, common_cycle: float | None) -> Finding:
    own_cycle = signal.cycle if signal.keeps_cycle else None
    if common_cycle is None or (nearest := nearest_cycle(signal, common_cycle)) == common_cycle:
        return say.off_common_cycle(signal.id, signal.name, own_cycle)
    limit = _limit_on_cycle(signal, common_cycle)
    return say.cycle_out_of_reach(signal.id, signal.name, own_cycle, common_cycle, nearest, limit)


def _worst_hit(network: Network, before: Prediction, after: Prediction) -> Iterator[Finding]:
    """The approach at which a car's predicted delay rises most."""
    approaches: dict[tuple[str, str], list[Movement]] = defaultdict(list)
    for movement in network.movements.values():
        if movement.car_flow > 0:
            approaches[movement.signal, movement.from_edge or movement.id].append(movement)
    if not approaches:
        return
    old = {approach: _car_delay(movements, before) for approach, movements in approaches.items()}
    new = {approach: _car_delay(movements, after) for approach, movements in approaches.items()}
    worst = max(approaches, key=lambda approach: new[approach] - old[approach])
    if new[worst] >= old[worst] + NOTICEABLE:
        signal, edge = worst
        yield say.worst_hit_approach(signal, edge, delay_before=old[worst], delay_after=new[worst])


def _car_delay(movements: Sequence[Movement], prediction: Prediction) -> float:
    delays = [prediction.movement_delay[movement.id] for movement in movements]
    return fmean(delays, weights=[movement.car_flow for movement in movements])
