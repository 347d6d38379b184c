"""Where the candidates stand after the runs so far: who leads, who still has a chance, and why the others lost.

Two candidates are only ever compared on the seeds that both have run, since the demand of a seed moves both alike.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from statistics import fmean

from sumo_busband.plan import Delays, Rejection
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import History, Measured
from sumo_busband.planning.selection.stop import Stop

OVER_THE_CAP = 10.0
"""Where some plan must win although all do harm, what a per cent of car delay beyond the cap adds to its score."""


class Standings:
    """A view of the history as it is now. Make a new one after further runs."""

    def __init__(self, history: History, criterion: Criterion, stop: Stop) -> None:
        self._history = history
        self._criterion = criterion
        self._stop = stop
        self._base = history.base
        self._base_is_allowed = criterion.allows(history.base.signals)
        self._must_do_no_harm = self._base_is_allowed or any(map(self._is_harmless, history))
        """Where the user has ruled out the base and every other plan loses to it, the best of them wins."""
        self.leader = self._new_leader()

    def contenders(self, field: Sequence[Measured]) -> list[Measured]:
        """Those of the `field` that may yet beat the leader, the likeliest first. The base is not among them."""
        others = [each for each in field if each is not self.leader and each is not self._base]
        hopeful = [each for each in others if self._has_a_chance(each)]
        return sorted(hopeful, key=lambda each: (not self._is_eligible(each), self._lag(each, self.leader)))

    def must_meet_base_again(self, measured: Measured) -> bool:
        """Whether it is still open if this candidate may take the base's place."""
        if measured is self._base:
            return False
        seeds = measured.seeds_shared_with(self._base)
        if measured is self.leader and len(seeds) < self._stop.fewest_seeds:
            return True
        if not seeds:
            return False
        if not self._base_is_allowed:  # it wins anyway, but the user is to be told whether it loses
            return self._worst_loss(measured, -self._stop.doubt) < 0 < self._worst_loss(measured, self._stop.doubt)
        may_do_harm = self._worst_loss(measured, self._stop.doubt) > self._stop.worthwhile
        may_be_behind = self._lag(measured, self._base) + self._margin(seeds) > self._stop.worthwhile
        return may_do_harm or may_be_behind

    def why_lost(self, measured: Measured) -> Rejection:
        """For any candidate but the leader."""
        if not self._criterion.allows(measured.signals):
            return "not-allowed"
        if measured.failed:
            return "failed"
        if not measured.seeds_shared_with(self.leader):
            return "not-run"
        for rejection, loss in self._losses(measured).items():
            if loss > 0 and self._must_do_no_harm:
                return rejection
        may_beat_base = not measured.seeds_shared_with(self._base) or self._lag(measured, self._base) < 0
        if may_beat_base and self._lag(measured, self.leader) < 0:
            return "too-few-runs"
        return "behind"

    def _new_leader(self) -> Measured:
        """The lead passes only to a candidate that has run all of the leader's seeds, so never by a lucky few."""
        eligible = [each for each in self._history if self._is_eligible(each)]
        if not eligible:
            return self._base
        holder = self._history.leader if self._history.leader in eligible else eligible[0]
        seeds = list(holder.runs)
        if not seeds:
            return holder
        as_well_tried = [each for each in eligible if each.runs.keys() >= holder.runs.keys()]
        return min([holder, *as_well_tried], key=lambda each: self._score(each, seeds))

    def _is_eligible(self, measured: Measured) -> bool:
        if measured is self._base:
            return self._base_is_allowed
        if measured.failed or not measured.runs:
            return False
        if not self._must_do_no_harm or not measured.seeds_shared_with(self._base):
            return True
        if not self._base_is_allowed:
            return self._is_harmless(measured)
        is_sure = self._worst_loss(measured, self._stop.doubt) <= self._stop.rules_out
        return is_sure and self._is_harmless(measured) and self._lag(measured, self._base) < 0

    def _is_harmless(self, measured: Measured) -> bool:
        if measured is self._base or measured.failed or not measured.seeds_shared_with(self._base):
            return False
        return self._worst_loss(measured, errors=0) <= 0

    def _has_a_chance(self, measured: Measured) -> bool:
        seeds = measured.seeds_shared_with(self.leader)
        if measured.failed or not seeds:
            return False
        if self._must_do_no_harm and self._worst_loss(measured, -self._stop.doubt) > 0:
            return False
        best_case = self._lag(measured, self.leader) - self._margin(seeds)
        return best_case < -self._stop.worthwhile

    def _losses(self, measured: Measured) -> dict[Rejection, float]:
        """Against the base, on the seeds that both have run."""
        seeds = measured.seeds_shared_with(self._base)
        if not seeds:
            return {}
        return self._criterion.losses(measured.mean(seeds), self._base.mean(seeds))

    def _worst_loss(self, measured: Measured, errors: float) -> float:
        """The largest of its losses, with so many standard errors added to each."""
        losses = self._losses(measured)
        return max((loss + errors * self._error_of(measured, kind) for kind, loss in losses.items()), default=0.0)

    def _error_of(self, measured: Measured, kind: Rejection) -> float:
        """The standard error of one loss. What is usual counts as one observation beside those of the seeds."""
        seeds = measured.seeds_shared_with(self._base)
        usual = self._stop.usual_noise
        if kind == "worse-for-buses":
            buses = max(1.0, self._base.runs[seeds[0]].buses)
            usual = max(usual, self._stop.noise_of_one_bus / math.sqrt(buses))
        by_seed = [self._criterion.losses(measured.mean([seed]), self._base.mean([seed])) for seed in seeds]
        losses = [each.get(kind, 0.0) for each in by_seed]
        mean = fmean(losses)
        squares = usual**2 + sum((loss - mean) ** 2 for loss in losses)
        deviation = math.sqrt(squares / len(seeds))
        return deviation / math.sqrt(len(seeds))

    def _lag(self, measured: Measured, other: Measured) -> float:
        """By how much its score is worse than the other's."""
        seeds = measured.seeds_shared_with(other)
        return self._score(measured, seeds) - self._score(other, seeds)

    def _score(self, measured: Measured, seeds: Sequence[int]) -> float:
        delays = measured.mean(seeds)
        base = Delays.mean(map(self._base_on, seeds))
        score = self._criterion.score(delays, base)
        if not self._must_do_no_harm:
            score += OVER_THE_CAP * max(0.0, self._criterion.losses(delays, base).get("worse-for-cars", 0.0))
        return score

    def _base_on(self, seed: int) -> Delays:
        """On a seed that the base has not run, its mean stands in."""
        if seed in self._base.runs:
            return self._base.runs[seed].delays
        return self._base.mean(self._base.runs)

    def _margin(self, seeds: Sequence[int]) -> float:
        """The least difference in score that is clear on so many seeds."""
        return self._stop.doubt * self._noise / math.sqrt(len(seeds))

    @cached_property
    def _noise(self) -> float:
        """The deviation between seeds of a candidate's lag behind the leader, pooled over all candidates."""
        squares = self._stop.usual_noise**2
        observations = 1
        for measured in self._history:
            seeds = measured.seeds_shared_with(self.leader)
            if measured is self.leader or len(seeds) < 2:
                continue
            lags = [self._score(measured, [seed]) - self._score(self.leader, [seed]) for seed in seeds]
            mean = fmean(lags)
            squares += sum((lag - mean) ** 2 for lag in lags)
            observations += len(lags) - 1
        return math.sqrt(squares / observations)
