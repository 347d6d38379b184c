"""Simulated annealing over offsets and splits, with every signal's cycle given."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.arrays import Array, State
from sumo_busband.flow.kernel import BUS_DELAY, COST, SearchLimits, penalised, try_moves
from sumo_busband.flow.model import FlowModel
from sumo_busband.runtime.budget import Budget
from sumo_busband.search.moves import MoveSampler, neighbourhood
from sumo_busband.signals import Signal
from sumo_busband.timing.limits import Limits


class AnnealingTuning(NamedTuple):
    """How fast the search cools, and how far it follows the effects of a move."""

    cooling_rate: float = 1.2
    """The temperature reaches zero after one over this share of the effort. From there on only gains are kept."""
    least_gain: float = 1e-9
    """Person-seconds a second that a move must save then, so that rounding does not count as a gain."""
    hope: float = 0.02
    """The share of a signal's cost that a move may be thought to win back further downstream."""
    negligible: float = 0.5
    """Vehicles a cycle by which a move may change departures without being followed further."""


TUNING = AnnealingTuning()


def search_work(signals: int) -> float:
    """The kernel's work, in lane-seconds, for a whole search of so many signals.

    Up to 50 signals it falls, as reading the scenario takes more of the same time. From there it grows, a little
    slower than the network.
    """
    millions = max(150 - signals, 100 * (signals / 50) ** 0.85)
    return float(millions * 1e6)


class Effort(NamedTuple):
    """A search ends after so many `moves`, or so much `work` in the kernel's count. It tells each share done."""

    moves: float
    work: float = math.inf
    tell: Callable[[float], None] = lambda _: None


@dataclass(frozen=True)
class Candidate:
    """Timings, in the order of the network's signals, and what the flow model makes of them."""

    signals: tuple[Signal, ...]
    state: State

    @property
    def cost(self) -> float:
        """Everyone's delay in person-seconds a second, with the penalty for lanes beyond their limits."""
        return float(self.state.totals[COST])

    @property
    def bus_delay(self) -> float:
        """That of the chosen lines' passengers, in person-seconds a second."""
        return float(self.state.totals[BUS_DELAY])

    def is_no_worse_than(self, other: "Candidate") -> bool:
        """Neither for everyone nor for buses."""
        return self.cost <= other.cost and self.bus_delay <= other.bus_delay


@dataclass(frozen=True)
class Annealer:
    """Lowers the cost of candidates while their bus delay stays within `bus_cap`.

    `limits` gives, for a signal as it stands in a candidate, the range within which each phase may be retimed.
    """

    model: FlowModel
    limits: Callable[[Signal], Limits]
    bus_cap: float

    @cached_property
    def _groups(self) -> list[list[int]]:
        coupling = self.model.coupling
        return [neighbourhood(coupling, index) for index in range(len(coupling))]

    @cached_property
    def _reference(self) -> int | None:
        """The place of the signal whose offset must stay, if the user named one."""
        return self.model.layout.signals.get(self.model.network.reference or "")

    def with_cap(self, bus_cap: float) -> "Annealer":
        return replace(self, bus_cap=bus_cap)

    def candidate(self, signals: Sequence[Signal], like: Candidate | None = None) -> Candidate:
        """These timings in the flow model. It is quicker given a candidate that is much `like` them."""
        return Candidate(tuple(signals), self.model.state(signals, like.state if like else None))

    def score(self, candidate: Candidate) -> float:
        """What the search lowers: the cost, with bus delay counted extra, and steeply so above its cap."""
        return penalised(candidate.state.totals, self.bus_cap)

    def neighbourhood(self, signal: int) -> Sequence[int]:
        """The signal, then those most strongly tied to it."""
        return self._groups[signal]

    def anneal(
        self, start: Candidate, effort: Effort, heat: float, rng: np.random.Generator, budget: Budget
    ) -> Candidate:
        """The best candidate met with so much `effort`. `heat` is the share of a signal's cost that a move may add."""
        movable = [index for index, signal in enumerate(start.signals) if is_movable(signal)]
        if not movable or effort.moves < 1:
            effort.tell(1.0)
            return start
        tables = self.model.tables
        state = start.state.copy()
        kept = start.state.copy()
        scratch = self.model.scratch(state)
        limits = self._limits_of_splits(start)
        sampler = MoveSampler(tables.signals, state, limits, movable, self._groups, self._reference)
        temperature = heat * start.cost / len(start.signals)

        best_score = self.score(start)
        best_timings = start.state.timings
        best_durations = start.state.durations
        moves_made = 0
        work_done = 0.0
        progress = 0.0
        for moves in sampler.batches(rng):
            if progress >= 1 or budget.spent():
                break
            warmth = max(0.0, 1 - TUNING.cooling_rate * progress) ** 2
            moves["threshold"] = moves["threshold"] * temperature * warmth - TUNING.least_gain
            work_done += try_moves(tables, state, kept, scratch, limits, moves, sampler.members)
            moves_made += len(moves)
            score = penalised(state.totals, self.bus_cap)
            if score < best_score:
                best_score = score
                best_timings = state.timings.copy()
                best_durations = state.durations.copy()
            before = progress
            progress = min(1.0, max(moves_made / effort.moves, work_done / effort.work))
            effort.tell(progress - before)
        found = self.candidate(self._signals(start, movable, best_timings, best_durations))
        return min(start, found, key=self.score)

    def align(self, start: Candidate, group: Sequence[int], step: int) -> Candidate:
        """The candidate with the offsets of `group` shifted together, by `step` seconds, to where they cost least."""
        group = [index for index in group if is_movable(start.signals[index]) and index != self._reference]
        if not group:
            return start
        timings = start.state.timings
        shifts = np.arange(step, int(timings["cycle"][group].max()), step)
        moves = np.zeros(len(shifts), arrays.MOVE)
        moves["kind"] = arrays.PLACE
        moves["member1"] = len(group)
        moves["shift"] = timings["offset"][group[0]] + shifts
        state = self._after_shifts(start, moves, members=np.array(group, np.int64))
        return Candidate(tuple(self._signals(start, group, state.timings, state.durations)), state)

    def with_offsets(self, start: Candidate, offsets: Sequence[float], slack: float) -> Candidate:
        """The candidate with each of these offsets that costs less than `slack`."""
        members = np.arange(len(offsets))
        moves = np.zeros(len(offsets), arrays.MOVE)
        moves["kind"] = arrays.PLACE
        moves["member0"] = members
        moves["member1"] = members + 1
        moves["shift"] = offsets
        moves["threshold"] = slack
        differs = start.state.timings["offset"] != offsets
        movable = [is_movable(signal) for signal in start.signals]
        state = self._after_shifts(start, moves[differs & movable], members)

        signals = list(start.signals)
        for index in np.flatnonzero(np.isclose(state.timings["offset"], offsets)).tolist():
            signals[index] = replace(signals[index], offset=offsets[index])
        return self.candidate(signals)

    def _after_shifts(self, start: Candidate, moves: Array, members: Array) -> State:
        """The state in which the kernel ends after trying these moves, which change no split."""
        state = start.state.copy()
        kept = start.state.copy()
        limits = SearchLimits(state.durations, state.durations, self.bus_cap, self._hope(start))
        try_moves(self.model.tables, state, kept, self.model.scratch(state), limits, moves, members)
        return state

    def _hope(self, start: Candidate) -> float:
        return TUNING.hope * start.cost / len(start.signals)

    def _limits_of_splits(self, start: Candidate) -> SearchLimits:
        shortest = start.state.durations.copy()
        longest = start.state.durations.copy()
        for index, signal in enumerate(start.signals):
            if is_movable(signal):
                limits = self.limits(signal)
                shortest[self._phases(index)] = [own.shortest for own in limits]
                longest[self._phases(index)] = [own.longest for own in limits]
        return SearchLimits(shortest, longest, self.bus_cap, self._hope(start), TUNING.negligible)

    def _phases(self, signal: int) -> slice:
        """Where the signal's phases lie among a state's durations."""
        row = self.model.tables.signals[signal]
        return slice(row["phase0"], row["phase1"])

    def _signals(self, start: Candidate, moved: Sequence[int], timings: Array, durations: Array) -> list[Signal]:
        """The programs of `start`, with the kernel's offsets and durations at the `moved` signals."""
        signals = list(start.signals)
        for index in moved:
            signal = signals[index]
            own_durations = tuple(durations[self._phases(index)].round(3).tolist())
            if own_durations != signal.durations:
                signal = signal.with_durations(own_durations)
            offset = float(timings["offset"][index])
            if offset != signal.offset:
                signal = replace(signal, offset=(offset % signal.cycle) // 1)
            signals[index] = signal
        return signals


def is_movable(signal: Signal) -> bool:
    """Whether the search may change its offset and splits."""
    return not signal.locked and signal.keeps_cycle
