"""The one way in which simulation chooses.

In each round the proposer's candidates run one seed beside the leader. The best of each group of signals is then put
together, and runs it too. Clear losers get no further run. The others get further seeds, until the leader is clear.
"""

import math
from collections.abc import Sequence
from typing import Protocol

from sumo_busband.errors import SimulationError
from sumo_busband.plan import CutShort, Decision, Rejection, Stage, Tried
from sumo_busband.planning.selection.combination import Group, combination
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.evaluator import Evaluator, Wanted
from sumo_busband.planning.selection.history import Candidate, History, Measured
from sumo_busband.planning.selection.standings import Standings
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.runtime.budget import Budget


class Proposer(Protocol):
    def ask(self, history: History) -> Sequence[Candidate]:
        """The candidates for the next round, the likeliest first, or none to end the choice."""


class Shortlist:
    """A proposer that answers once."""

    def __init__(self, candidates: Sequence[Candidate]) -> None:
        self._candidates = candidates

    def ask(self, history: History) -> Sequence[Candidate]:
        return self._candidates if history.rounds == 0 else ()


def select(
    stage: Stage,
    base: Candidate,
    proposer: Proposer,
    evaluator: Evaluator,
    criterion: Criterion,
    stop: Stop,
    groups: Sequence[Group] = (),
) -> Decision:
    """The best of the `base` and the proposer's candidates. Raises SimulationError if SUMO fails under the base.

    Which runs are made depends on their results alone, and not on the number of processes. So a choice with no time
    limit repeats.
    """
    with stop.budget.interruptible():
        return _Selection(base, evaluator, criterion, stop, groups).decide(stage, proposer)


class _OutOfTimeError(Exception):
    """The budget ended before the runs did."""


NextRun = tuple[Measured, int]


class _Selection:
    def __init__(
        self, base: Candidate, evaluator: Evaluator, criterion: Criterion, stop: Stop, groups: Sequence[Group]
    ) -> None:
        self._history = History(base)
        self._evaluator = evaluator
        self._criterion = criterion
        self._stop = stop
        self._groups = groups
        self._runs_before = evaluator.runs
        self._standings = Standings(self._history, criterion, stop)
        self._has_screened = False

    @property
    def _runs(self) -> int:
        return self._evaluator.runs - self._runs_before

    def decide(self, stage: Stage, proposer: Proposer) -> Decision:
        history = self._history
        finished_rounds = 0
        try:
            while candidates := proposer.ask(history):
                history.rounds += 1
                self._round(history.add(candidates))
                finished_rounds += 1
                if self._runs >= min(self._stop.enough_runs, self._stop.most_runs) or not self._stop.budget.remaining:
                    break
        except _OutOfTimeError:
            pass
        return self._decision(stage, is_complete=finished_rounds > 0 or history.rounds == 0)

    def _round(self, challengers: Sequence[Measured]) -> None:
        """The challengers meet the leader. Those that lost in earlier rounds stay out."""
        allowed = [each for each in challengers if self._criterion.allows(each.signals)]
        if not allowed:
            return
        leader = self._history.leader
        seeds = self._first_seeds()
        field = [leader, *allowed]
        self._screen(field, seeds)
        self._has_screened = True
        if combined := self._combination(field, seeds[0]):
            added = self._history.add([combined])
            self._screen(added, seeds)
            field += added
        while next_runs := self._next_runs(field):
            self._run(next_runs, self._stop.budget)

    def _first_seeds(self) -> Sequence[int]:
        """The leader's seeds take turns, so that a long search is not fitted to the traffic of one."""
        seeds = sorted(self._history.leader.runs, key=self._times_run) or self._stop.seeds
        return seeds[: self._stop.first_seeds]

    def _times_run(self, seed: int) -> int:
        return sum(seed in measured.runs for measured in self._history)

    def _screen(self, candidates: Sequence[Measured], seeds: Sequence[int]) -> None:
        """Where the runs do not suffice for all, the last go without. Enough are kept for the winner's seeds."""
        seeds_to_come = max(0, self._stop.fewest_seeds - max(len(seeds), len(self._history.base.runs)))
        kept_back = 2 * seeds_to_come  # for the winner and the base
        next_runs: list[NextRun] = []
        for measured in candidates:
            own = [(measured, seed) for seed in seeds if seed not in measured.runs]
            if self._cost([*next_runs, *own]) + kept_back <= self._runs_left:
                next_runs += own
        budget = self._stop.budget
        self._run(next_runs, budget.unlimited() if self._stop.may_overrun else budget)

    def _combination(self, candidates: Sequence[Measured], seed: int) -> Candidate | None:
        history = self._history
        if len(self._groups) < 2 or seed not in history.leader.runs:
            return None
        donors = [each for each in candidates if seed in each.runs and self._criterion.allows(each.signals)]
        return combination(history, history.leader, donors, self._groups, self._criterion)

    def _next_runs(self, field: Sequence[Measured]) -> list[NextRun]:
        """One more seed for each comparison that is still open, as far as the runs go. The better half goes first."""
        standings = self._standings
        leader = standings.leader
        base = self._history.base
        steps = []
        if standings.must_meet_base_again(leader):
            steps.append(self._one_more_seed(base, leader))
        contenders = [each for each in standings.contenders(field) if self._one_more_seed(each, leader)]
        for contender in contenders[: max(2, math.ceil(len(contenders) / 2))]:
            step = self._one_more_seed(contender, leader)
            _, seed = step[0]
            if seed not in base.runs and standings.must_meet_base_again(contender):
                step.append((base, seed))
            steps.append(step)

        next_runs: list[NextRun] = []
        for step in steps:
            with_step = list(dict.fromkeys([*next_runs, *step]))
            if self._cost(with_step) <= self._runs_left:
                next_runs = with_step
        return next_runs

    def _one_more_seed(self, measured: Measured, leader: Measured) -> list[NextRun]:
        """The runs that give the two another seed in common: one of the leader's, or else a new one."""
        for seed in (*leader.runs, *self._stop.seeds):
            if missing := [(each, seed) for each in (measured, leader) if seed not in each.runs]:
                return missing
        return []

    @property
    def _runs_left(self) -> float:
        if self._history.rounds > 1:
            return min(self._stop.most_runs, self._stop.enough_runs) - self._runs
        return self._stop.most_runs - self._runs

    def _cost(self, next_runs: Sequence[NextRun]) -> int:
        return sum(not self._evaluator.has(Wanted(measured.candidate, seed)) for measured, seed in next_runs)

    def _run(self, next_runs: Sequence[NextRun], budget: Budget) -> None:
        history = self._history
        outcomes = self._evaluator.run([Wanted(measured.candidate, seed) for measured, seed in next_runs], budget)
        for (measured, seed), outcome in zip(next_runs, outcomes, strict=True):
            if isinstance(outcome, SimulationError):
                if measured is history.base:
                    raise outcome
                measured.failed = True
            elif outcome is not None:
                measured.runs[seed] = outcome
        if history.base.runs:
            self._standings = Standings(history, self._criterion, self._stop)
            history.leader = self._standings.leader
        if None in outcomes:
            raise _OutOfTimeError

    def _decision(self, stage: Stage, is_complete: bool) -> Decision:
        """A first round that was cut short chooses only a leader that has shown itself on enough seeds."""
        history = self._history
        shown_on = history.leader.seeds_shared_with(history.base)
        has_met_others = self._has_screened or history.leader is not history.base
        has_shown_itself = has_met_others and len(shown_on) >= self._stop.fewest_seeds
        cut_short: CutShort | None = None
        if self._stop.budget.interrupted:
            cut_short = "interrupt"
        elif not is_complete:
            cut_short = "time limit"

        def tried(measured: Measured) -> Tried:
            rejected: Rejection | None
            if not (is_complete or has_shown_itself):
                rejected = "cut-short"
            elif measured is history.leader and self._criterion.allows(measured.signals):
                rejected = None
            else:
                rejected = self._standings.why_lost(measured)
            runs = {seed: run.delays for seed, run in measured.runs.items()}
            return Tried(measured.candidate.name, measured.signals, runs, rejected)

        return Decision(stage, tuple(map(tried, history)), self._runs, cut_short)
