"""Simulated annealing over offsets and splits, with every signal's cycle given."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sumo_busband.flow import arrays
from sumo_busband.flow.arrays import Array, State
from sumo_busband.flow.kernel import BUS_DELAY, COST, SearchLimits, penalised, try_moves
from sumo_busband.flow.model import FlowModel
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.timing.limits import Limits

BATCH, DRAWN = 100, 1000
"""Moves between two looks at the clock, and moves that are drawn at once."""
LARGEST_GROUP = 12
HOPE = 0.02
"""The share of a signal's cost that a move may be thought to win back further downstream."""
NEGLIGIBLE = 0.5
"""Vehicles a cycle by which a move may change departures without being followed further."""


def search_work(signals: int) -> float:
    """The kernel's work for a whole search. Up to 50 signals it falls, as reading takes more of the same time."""
    return float(max(150 - signals, 100 * (signals / 50) ** 0.85) * 1e6)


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
        return float(self.state.totals[COST])

    @property
    def bus_delay(self) -> float:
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
        return [_nearest(self.model.coupling, index) for index in range(len(self.model.coupling))]

    @cached_property
    def _reference(self) -> int:
        """The place of the signal whose offset must stay, or -1."""
        return self.model.layout.signals.get(self.model.network.reference or "", -1)

    def with_cap(self, bus_cap: float) -> "Annealer":
        return replace(self, bus_cap=bus_cap)

    def candidate(self, signals: Sequence[Signal], like: Candidate | None = None) -> Candidate:
        return Candidate(tuple(signals), self.model.state(signals, like.state if like else None))

    def score(self, candidate: Candidate) -> float:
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
        net, state, kept = self.model.tables, _copy(start.state), _copy(start.state)
        rules, scratch = self._rules(start), self.model.scratch(state)
        proposer = _MoveSampler(net.signals, state, rules, movable, self._groups, self._reference)
        best = self.score(start), start.state.timings, start.state.durations
        temperature, done, work, share = heat * start.cost / len(start.signals), 0, 0.0, 0.0
        for moves in proposer.batches(rng):
            if share >= 1 or budget.spent():
                break
            moves["threshold"] = moves["threshold"] * temperature * max(0.0, 1 - 1.2 * share) ** 2 - 1e-9
            work, done = work + try_moves(net, state, kept, scratch, rules, moves, proposer.members), done + len(moves)
            if (score := penalised(state.totals, self.bus_cap)) < best[0]:
                best = score, state.timings.copy(), state.durations.copy()
            before, share = share, min(1.0, max(done / effort.moves, work / effort.work))
            effort.tell(share - before)
        found = self.candidate(self._signals(start, movable, *best[1:]))
        return min(start, found, key=self.score)

    def align(self, start: Candidate, group: Sequence[int], step: int = 4) -> Candidate:
        """The candidate with the offsets of `group` shifted together to where they cost least."""
        group = [index for index in group if is_movable(start.signals[index]) and index != self._reference]
        if not group:
            return start
        net, state, kept = self.model.tables, _copy(start.state), _copy(start.state)
        rules = SearchLimits(state.durations, state.durations, self.bus_cap, self._hope(start))
        shifts = np.arange(step, int(state.timings["cycle"][group].max()), step)
        moves = np.zeros(len(shifts), arrays.MOVE)
        moves["member1"], moves["kind"], moves["shift"] = (
            len(group),
            arrays.PLACE,
            state.timings["offset"][group[0]] + shifts,
        )
        try_moves(net, state, kept, self.model.scratch(state), rules, moves, np.array(group, np.int64))
        return Candidate(tuple(self._signals(start, group, state.timings, state.durations)), state)

    def with_offsets(self, start: Candidate, offsets: Sequence[float], slack: float) -> Candidate:
        """The candidate with each of these offsets that costs less than `slack`."""
        state, moves = _copy(start.state), np.zeros(len(offsets), arrays.MOVE)
        members = np.arange(len(offsets))
        moves["member0"], moves["member1"], moves["kind"] = members, members + 1, arrays.PLACE
        moves["shift"], moves["threshold"] = offsets, slack
        moves = moves[(state.timings["offset"] != offsets) & list(map(is_movable, start.signals))]
        rules = SearchLimits(state.durations, state.durations, self.bus_cap, self._hope(start))
        try_moves(self.model.tables, state, _copy(state), self.model.scratch(state), rules, moves, members)
        taken = np.isclose(state.timings["offset"], offsets).tolist()
        signals = zip(start.signals, offsets, taken, strict=True)
        return self.candidate([replace(now, offset=offset) if took else now for now, offset, took in signals])

    def _hope(self, start: Candidate) -> float:
        return HOPE * start.cost / len(start.signals)

    def _rules(self, start: Candidate) -> SearchLimits:
        shortest, longest = start.state.durations.copy(), start.state.durations.copy()
        for signal, record in zip(start.signals, self.model.tables.signals, strict=True):
            if is_movable(signal):
                phases = slice(record["phase0"], record["phase1"])
                shortest[phases], longest[phases] = zip(*self.limits(signal), strict=True)
        return SearchLimits(shortest, longest, self.bus_cap, self._hope(start), NEGLIGIBLE)

    def _signals(self, start: Candidate, moved: Sequence[int], timings: Array, durations: Array) -> list[Signal]:
        signals = list(start.signals)
        for index in moved:
            signal, record = signals[index], self.model.tables.signals[index]
            phases = tuple(durations[record["phase0"] : record["phase1"]].round(3).tolist())
            if phases != signal.durations:
                signal = signal.with_durations(phases)
            offset = float(timings["offset"][index])
            signals[index] = signal if offset == signal.offset else replace(signal, offset=offset % signal.cycle // 1)
        return signals


def is_movable(signal: Signal) -> bool:
    return not signal.locked and signal.keeps_cycle


class _MoveSampler:
    """Draws moves: a signal, or a group around it, shifted a little or anywhere; or seconds handed between phases."""

    def __init__(
        self,
        signals: Array,
        state: State,
        rules: SearchLimits,
        movable: Sequence[int],
        groups: Sequence[Sequence[int]],
        reference: int,
    ) -> None:
        allowed = set(movable)
        members = [[o for o in groups[index] if o in allowed and (o != reference or o == index)] for index in movable]
        self._may_shift = np.array(movable) != reference
        self.members = np.array([other for group in members for other in group], np.int64)
        self._sizes = np.array([len(group) for group in members])
        self._starts = np.cumsum(self._sizes) - self._sizes
        self._cycles = state.timings["cycle"][movable]
        adjustable = np.flatnonzero(rules.longest - rules.shortest >= 1)
        self._first = np.searchsorted(adjustable, signals["phase0"][movable])
        self._counts = np.searchsorted(adjustable, signals["phase1"][movable]) - self._first
        self._phases = np.append(adjustable, 0)

    def batches(self, rng: np.random.Generator) -> Iterator[Array]:
        """Without end. The thresholds are those for a temperature of 1."""
        while True:
            yield from self._draw(DRAWN, rng).reshape(-1, BATCH)

    def _draw(self, count: int, rng: np.random.Generator) -> Array:
        signal = rng.integers(len(self._sizes), size=count)
        splits = (self._counts[signal] > 1) & (rng.random(count) < 0.45)
        grouped = ~splits & (rng.random(count) < 0.5)
        moves = np.zeros(count, arrays.MOVE)
        moves["member0"] = self._starts[signal]
        sizes = np.rint(self._sizes[signal] ** rng.random(count))  # small groups are cheaper, so they come more often
        moves["member1"] = moves["member0"] + np.where(grouped, sizes, 1)
        nudge = rng.geometric(0.3, count) * rng.choice((-1, 1), count)
        jump = np.floor(rng.random(count) * self._cycles[signal])
        moves["shift"] = np.where(splits, rng.integers(-1, 2, count), np.where(rng.random(count) < 0.35, jump, nudge))
        moves["shift"] *= self._may_shift[signal]
        choices = np.maximum(self._counts[signal], 2)
        shorter = rng.integers(choices)
        longer = (shorter + rng.integers(1, choices)) % choices
        moves["shorter"] = self._phases[np.where(splits, self._first[signal] + shorter, -1)]
        moves["longer"] = self._phases[np.where(splits, self._first[signal] + longer, -1)]
        moves["amount"] = rng.geometric(0.35, count)
        moves["threshold"] = rng.exponential(size=count)
        return moves


def _nearest(coupling: Sequence[dict[int, float]], start: int) -> list[int]:
    """A group grown from `start` along the strongest ties, so that its first members are cheap to cut out."""
    group: dict[int, None] = {}
    frontier = [(-math.inf, start)]
    while frontier and len(group) < LARGEST_GROUP:
        _, index = heapq.heappop(frontier)
        if index not in group:
            group[index] = None
            for other, strength in coupling[index].items():
                heapq.heappush(frontier, (-strength, other))
    return list(group)


def _copy(state: State) -> State:
    return State(*(array.copy() for array in state))
