"""From one set of timings to another with no light cut short."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, count, pairwise
from typing import NamedTuple

from sumo_busband.rules import GreenLimits
from sumo_busband.signals import Phase, Signal
from sumo_busband.timing.cycles import EndRange, end_ranges, fit_durations
from sumo_busband.timing.limits import Limits, actuated_phases, green_limits
from sumo_busband.timing.waits import RedLimit, longest_wait, reds, wait_limit, with_short_reds

MOST_CYCLES = 3
"""Of the new timings, within which a signal is in step."""
LATEST = 30 * 86400.0
"""The time at which a day's schedule has surely ended."""


@dataclass(frozen=True)
class TransitionTuning:
    """How a transition is chosen and prepared for."""

    gentle_strain: float = 0.25
    """The share by which greens may stretch or shrink before a longer transition is preferred."""
    resting_cycles: int = 2
    """Cycles before a transition from which a signal shows its plan whoever comes."""
    shortest: float = 1
    """Seconds that a transition takes at least."""
    certain_within: float = 0.1
    """Seconds. A phase whose end the detectors can move by less ends at a known time."""


TUNING = TransitionTuning()


class Transition(NamedTuple):
    """A fixed-time `program` that takes over from the old timings at `start`, and hands over to the new at `end`.

    It begins with the phase that has the index `first` in both.
    """

    program: Signal
    start: float
    end: float
    first: int

    def order(self, signal: Signal) -> list[int]:
        """The index that each of its phases has among the `signal`'s."""
        return [(self.first + step) % len(signal.phases) for step in range(len(self.program.phases))]

    def in_whole_cycles(self, signal: Signal) -> Signal:
        """The program, followed by the `signal`'s phases that lead back to its first.

        They are never shown. But SUMO takes any program for a loop, and warns of a yellow or a green that this lacks.
        """
        shown = self.program.phases
        size = len(signal.phases)
        places = [(self.first + len(shown) + step) % size for step in range(-len(shown) % size)]
        rest = (Phase(signal.durations[place], signal.phases[place].state) for place in places)
        whole = replace(self.program, phases=(*shown, *rest))
        return replace(whole, offset=round(self.start % whole.cycle, 3))


class Stage(NamedTuple):
    """Timings, and the way to them from those before. The first of a day has none."""

    signal: Signal
    way: Transition | None


class PhaseStart(NamedTuple):
    """The `phase` with this index starts at this simulation `time`."""

    phase: int
    time: float


class Candidate(NamedTuple):
    """A possible `way`, and its `strain`: the greatest share by which a phase differs from its new duration."""

    way: Transition
    strain: float


def day_plan(existing: Signal, periods: Sequence[tuple[float, float, Signal]], begin: float) -> list[Stage] | None:
    """The timings that follow each other in a run from `begin`, or None if there is no way between two.

    Each of the `periods` is its begin, its end and its timings. The existing ones come before and after them.
    A program that runs free can neither be left nor joined at a known second, so there is no way back to it.
    Rules rest while a transition is near.
    """
    (_, opening), *later = _timings_due(existing, periods, begin)
    stages = [Stage(opening, way=None)]
    for due, signal in later:
        current = stages[-1]
        if signal == current.signal:
            continue
        earliest = max(due, current.way.end) if current.way else due
        way = transition(current.signal, signal, green_limits(existing), earliest)
        if way is None:
            return None
        stages.append(Stage(signal, way))
    if len(stages) == 1:
        return stages
    ways_out = [*(stage.way for stage in stages[1:]), None]
    return [_with_resting_rules(stage, way_out) for stage, way_out in zip(stages, ways_out, strict=True)]


def visit(existing: Signal, new: Signal, start: float | None, stop: float) -> list[Stage] | None:
    """The `new` timings from `start` on, and the existing ones again from `stop`; None if there is no way or no time.

    With no `start` the new ones run from the outset, and with an infinite `stop` to the end.
    """
    limits = green_limits(existing)
    way_in = None
    if start is not None:
        way_in = transition(existing, new, limits, start)
        if way_in is None or way_in.end > stop:
            return None
    stage = Stage(new, way_in)
    if stop == math.inf:
        return [_with_resting_rules(stage, way_out=None) if way_in and not existing.rules else stage]
    way_out = transition(new, existing, limits, stop)
    return None if way_out is None else [_with_resting_rules(stage, way_out), Stage(existing, way_out)]


def _timings_due(
    existing: Signal, periods: Sequence[tuple[float, float, Signal]], begin: float
) -> list[tuple[float, Signal]]:
    """Each set of timings of the day, with the time from which it is wanted."""
    first_begin, _, _ = periods[0]
    _, last_end, _ = periods[-1]
    due = [(start, signal) for start, _, signal in periods]
    if first_begin > begin:
        due.insert(0, (begin, existing))
    if existing.keeps_cycle:
        due.append((last_end, existing))
    return due


def _with_resting_rules(stage: Stage, way_out: Transition | None) -> Stage:
    """The stage with its rules active only from after the way in until a while before the way out.

    No bus may extend the way's last green, nor add to a crossing's wait that began during it.
    """
    signal = stage.signal
    if not signal.rules:
        return stage
    settling = signal.cycle if signal.crossings else TUNING.shortest
    start = stage.way.end + settling if stage.way else 0.0
    stop = way_out.start - TUNING.resting_cycles * signal.cycle if way_out else LATEST
    rules = replace(signal.rules, active=(start, stop))
    return Stage(replace(signal, rules=rules), stage.way)


def transition(old: Signal, new: Signal, limits: Limits, time: float) -> Transition | None:
    """The way from `time` on, or None if the `limits` of the greens allow none within three cycles.

    It begins and ends with a phase at a second that no detector can move, so each program has shown its phases whole.
    The soonest gentle way is taken, or else the gentlest. None may keep a link waiting beyond its limit,
    unless the old or the new timings do so themselves. Only for that do greens change out of proportion.
    """
    leaving = next(_certain_starts(old, time), None)
    if leaving is None:
        return None
    candidates = _candidates(leaving, new, limits, deadline=time + MOST_CYCLES * new.cycle)
    links = range(len(new.phases[0].state))
    at_rest = [replace(old, rules=None), replace(new, rules=None)]
    allowed = [max(wait_limit(new, link), *(longest_wait(each, [link]) for each in at_rest)) for link in links]
    mended = []
    for candidate in sorted(candidates, key=_roughness):
        way = _with_short_reds(candidate.way, old, new, limits, allowed)
        if way == candidate.way:
            return way
        if way:
            mended.append(Candidate(way, _strain(way, new)))
    return min(mended, key=_roughness).way if mended else None


def _roughness(candidate: Candidate) -> float:
    return max(candidate.strain, TUNING.gentle_strain)


def _strain(way: Transition, new: Signal) -> float:
    usual = (new.durations[index] for index in way.order(new))
    return max(abs(duration / own - 1) for duration, own in zip(way.program.durations, usual, strict=True))


def _candidates(leaving: PhaseStart, new: Signal, limits: Limits, deadline: float) -> Iterator[Candidate]:
    """Every way that joins the new timings by the `deadline`, the soonest first and then that with fewest phases."""
    size = len(new.phases)
    for joining in _certain_starts(new, leaving.time + TUNING.shortest):
        if joining.time > deadline:
            return
        fewest_phases = (joining.phase - leaving.phase) % size or size
        for more_laps in range(MOST_CYCLES + 1):
            order = [(leaving.phase + step) % size for step in range(fewest_phases + more_laps * size)]
            if candidate := _fitted(new, limits, order, start=leaving.time, end=joining.time):
                yield candidate


def _fitted(new: Signal, limits: Limits, order: Sequence[int], *, start: float, end: float) -> Candidate | None:
    """The way that shows the phases in this `order` from `start` to `end`, if their limits allow it."""
    wanted = [new.durations[index] for index in order]
    durations = fit_durations(wanted, [limits[index] for index in order], round(end - start, 3))
    if durations is None:
        return None
    phases = tuple(Phase(duration, new.phases[index].state) for duration, index in zip(durations, order, strict=True))
    program = replace(new, phases=phases, offset=round(start % (end - start), 3), control="fixed", rules=None)
    way = Transition(program, start, end, first=order[0])
    return Candidate(way, _strain(way, new))


def _certain_starts(signal: Signal, time: float) -> Iterator[PhaseStart]:
    """Each start of a phase at a known second, from `time` on. There are none, or there is no end to them."""
    if signal.runs_free:
        return
    # Rules rest near a transition, and the signal then shows its durations.
    ranges = [EndRange(end, end) for end in accumulate(signal.durations)] if signal.rules else end_ranges(signal)
    waits = []
    for index, ends in enumerate(ranges):
        if ends.latest - ends.earliest < TUNING.certain_within and not _may_be_a_step_late(signal, index):
            wait = round((signal.offset + round(ends.latest, 1) - time) % signal.cycle, 3)
            following = (index + 1) % len(signal.phases)
            waits.append((wait, following))
    if not waits:
        return
    waits.sort()
    for lap in count():
        for wait, phase in waits:
            yield PhaseStart(phase, time + lap * signal.cycle + wait)


def _may_be_a_step_late(signal: Signal, index: int) -> bool:
    """Whether this is a fixed phase after a green with `SLACK`. That green itself can be left at its planned end."""
    actuated = actuated_phases(signal)
    if signal.rules or not actuated or index in actuated:
        return False
    green = signal.phases[max((each for each in actuated if each < index), default=actuated[-1])]
    return green.earliest_end != green.latest_end


def _with_short_reds(
    way: Transition, old: Signal, new: Signal, limits: Limits, allowed: Sequence[float]
) -> Transition | None:
    """The way with its seconds moved so that no link waits longer than is `allowed` it; None if that cannot be.

    It is judged between the last cycle of the old timings, whose greens end as early as they may, and the first of
    the new.
    """
    if not old.rules:
        ends = [each.earliest for each in end_ranges(old)]
        old = old.with_durations([end - start for start, end in pairwise([ends[-1] - old.cycle, *ends])])
    order = way.order(new)
    before = old.phases[way.first :] + old.phases[: way.first]
    after = new.phases[order[-1] + 1 :] + new.phases[: order[-1] + 1]
    shown = replace(way.program, phases=before + way.program.phases + after)
    own = slice(len(before), len(before) + len(order))
    movable = [GreenLimits.exactly(duration) for duration in shown.durations]
    movable[own] = [limits[index] for index in order]
    red_runs = {RedLimit(run, longest) for link, longest in enumerate(allowed) for run in reds(shown, [link])}
    unbroken = [red for red in red_runs if red.phases[0] <= red.phases[-1]]
    durations = with_short_reds(unbroken, shown.durations, movable)
    return None if durations is None else way._replace(program=way.program.with_durations(durations[own]))
