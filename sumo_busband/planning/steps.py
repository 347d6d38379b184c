"""The steps of the pipeline for one period. Each takes a draft and gives a draft, and every choice is a `select`."""

import math
import time
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from sumo_busband.bands.timings import restated, with_predictions
from sumo_busband.plan import Decision, Plan
from sumo_busband.planning.draft import Draft, Repair, by_the_models
from sumo_busband.planning.focus import without_distant_cars
from sumo_busband.planning.periods import Part
from sumo_busband.planning.repair import left_alone, with_repairs
from sumo_busband.planning.request import Request
from sumo_busband.planning.selection.criterion import CommonCycle, Criterion
from sumo_busband.planning.selection.evaluator import Evaluator, InSumo
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.planning.selection.select import Shortlist, select
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.runtime.budget import Allowance, Budget
from sumo_busband.search.shortlist import WITHOUT_RETIMING, Alternatives
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.calibrate import calibrated
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.sumo.outputs import DrivenRoute
from sumo_busband.timing.groups import signal_groups
from sumo_busband.timing.limits import with_min_green

if TYPE_CHECKING:
    from sumo_busband.priority.strategies import Strategist

REFINING = "Refining in SUMO"
EXISTING = "existing timings"
NO_RULES = "no rules"


@dataclass(frozen=True)
class Choosing:
    """What the choices take without --refine."""

    most_runs: int = 16
    """For the timings and the rules together."""
    runs_for_rules: int = 7
    """So many of them are kept for the rules, where those are asked for."""
    seeds: range = range(2001, 2007)
    """Apart from the seeds that anyone is likely to validate on."""
    platoon_reach: float = 45.0
    """Seconds of driving within which signals are so closely coordinated that they take their timings from one plan."""


@dataclass(frozen=True)
class Refinement:
    """How --refine spends its time."""

    model_share: float = 0.15
    """The most that the models' own search takes."""
    rules_share: float = 0.4
    """Of the time for runs, what the switching rules get, where those are asked for."""
    confirming_share: float = 0.05
    """The least that is kept for the fresh seeds."""
    search_seeds: range = range(1000, 1008)
    fresh_seeds: range = range(500_000, 500_010)
    doubt: float = 1.0
    """Standard errors. A search has many more candidates to come, so it drops one sooner than a shortlist does."""
    drain: float = 900.0
    """Seconds after the period at which a run of the search for timings ends."""


CHOOSING = Choosing()
REFINEMENT = Refinement()


@dataclass(frozen=True)
class Calibration:
    """What the calibration run showed besides the network: every vehicle's route, and the seconds that a run takes."""

    routes: Mapping[str, DrivenRoute]
    seconds: float


class Steps:
    """All runs of the period come from one packed scenario and the one `pool`, which is opened at the first run."""

    def __init__(
        self,
        part: Part,
        request: Request,
        pool: Callable[[], Executor],
        allowance: Allowance,
        calibration: Calibration | None = None,
    ) -> None:
        self._scenario = part.scenario
        self._progress = part.progress
        self._request = request
        self._options = request.options
        self._refines = bool(request.refining.refine)
        self._pool = pool
        self._allowance = allowance
        self._calibration = calibration

    @classmethod
    def calibrated(cls, part: Part, request: Request, pool: Callable[[], Executor], allowance: Allowance) -> "Steps":
        """The steps on the calibrated scenario, if --calibrate or --refine asks for that."""
        if not (request.refining.calibrate or request.refining.refine):
            return cls(part, request, pool, allowance)
        part.progress("Calibrating in SUMO", 0, 0)
        start = time.monotonic()
        with allowance.spending():
            scenario, routes = calibrated(part.scenario, conditions=request.conditions, executor=pool())
        calibration = Calibration(routes, seconds=time.monotonic() - start)
        return cls(part._replace(scenario=scenario), request, pool, allowance, calibration)

    def by_the_models(self, repairs: Sequence[Repair]) -> Draft:
        """The models' plans, around the signals that the `repairs` leave alone."""
        options = self._options
        network = self._scenario.network
        network = options.applied_to(network.with_signals(left_alone(network, repairs)))
        if not self._refines:
            budget = self._allowance.whole.another(options.time_limit)
            alternatives: Alternatives = "none" if options.time_limit else "where unsure"
            return by_the_models(network, options, budget, self._progress, alternatives)

        with self._allowance.spending() as left:
            seconds = min(options.time_limit or math.inf, REFINEMENT.model_share * self._allowance.seconds)
            draft = by_the_models(network, options, left.another(seconds), lambda *_: self._tell(), "always")
        plan = replace(draft.plan, cut_short=None)  # refining goes on from wherever that search got to
        return replace(draft, plan=plan, without_rules=plan)

    def with_timings(self, draft: Draft) -> Draft:
        """SUMO chooses the timings under --refine, and under --retime where the flow model may be wrong."""
        if draft.interrupted or draft.plan.cut_short:
            return draft
        if self._refines:
            return self._with_refined_timings(draft)
        if not draft.shortlist.needs_runs or len(draft.shortlist.plans) == 1:
            return draft
        candidates = self._shortlisted(draft)
        base = next(candidate for candidate in candidates if candidate.name == WITHOUT_RETIMING)
        kept_for_rules = CHOOSING.runs_for_rules if self._options.asks_for_rules else 0
        stop = Stop(seeds=CHOOSING.seeds, most_runs=CHOOSING.most_runs - kept_for_rules, budget=self._allowance.whole)
        groups = signal_groups(draft.plan.existing.network, within=CHOOSING.platoon_reach)
        decision = select("timings", base, Shortlist(candidates), self._evaluator, self._criterion(draft), stop, groups)
        return self._with_chosen_timings(draft, decision)

    def _with_refined_timings(self, draft: Draft) -> Draft:
        from sumo_busband.planning.proposers.timings import BetterTimings  # heavy: Numba

        network = draft.plan.existing.network
        criterion = self._criterion(draft)
        with self._allowance.spending() as left:
            budget = left.less(self._seconds_to_confirm())
            if self._options.asks_for_rules:
                budget = budget.share(1 - REFINEMENT.rules_share)
            proposer = BetterTimings(network, self._options, criterion, self._shortlisted(draft), self._width, budget)
            stop = replace(self._searching(budget, REFINEMENT.search_seeds), fewest_seeds=1)
            groups = signal_groups(network, within=CHOOSING.platoon_reach)
            existing = Candidate(EXISTING, tuple(network.signals.values()))
            decision = select("timings", existing, proposer, self._abridged_evaluator(draft), criterion, stop, groups)
        return self._with_chosen_timings(draft, decision)

    def _with_chosen_timings(self, draft: Draft, decision: Decision) -> Draft:
        plan = self._chosen(draft.plan, decision)
        return replace(draft.decided(decision), plan=plan, without_rules=plan)

    def with_rules(self, draft: Draft) -> Draft:
        """SUMO chooses the switching rules for --priority and --actuate, and under --refine goes on to tune them."""
        if not self._options.asks_for_rules:
            return draft
        if self._allowance.whole.interrupted:
            return replace(draft, interrupted=True)
        from sumo_busband.priority.strategies import Strategist  # heavy: Numba

        plan = with_predictions(draft.plan)
        keep_cycles = bool(self._request.periods) or self._options.cycle is not None
        strategist = Strategist(plan.existing.network, plan.planned.network, self._options, keep_cycles)
        candidates = [Candidate(name, strategist.signals(choice)) for name, choice in strategist.choices().items()]
        base = Candidate(NO_RULES, tuple(plan.signals.values()))
        stop = Stop(seeds=CHOOSING.seeds, most_runs=self._runs_for_rules(draft), budget=self._allowance.whole)
        criterion = self._criterion(draft)
        with self._allowance.spending():
            decision = select("rules", base, Shortlist(candidates), self._evaluator, criterion, stop, strategist.groups)
        draft = replace(draft.decided(decision), without_rules=plan)
        if decision.chosen is None:
            return draft
        draft = replace(draft, plan=self._chosen(plan, decision), strategist=strategist)
        if self._refines and not draft.interrupted and decision.chosen is not decision.base:
            return self._with_tuned_rules(draft, strategist, Candidate(decision.chosen.name, decision.chosen.signals))
        return draft

    def _with_tuned_rules(self, draft: Draft, strategist: "Strategist", chosen: Candidate) -> Draft:
        from sumo_busband.planning.proposers.rules import OtherStrategies  # heavy: Numba

        base = Candidate(NO_RULES, tuple(draft.without_rules.signals.values()))
        proposer = OtherStrategies(strategist, chosen, base, self._width)
        with self._allowance.spending() as left:
            stop = self._searching(left.less(self._seconds_to_confirm()), CHOOSING.seeds)
            criterion = self._criterion(draft)
            decision = select("tuning", base, proposer, self._evaluator, criterion, stop, strategist.groups)
        return replace(draft.decided(decision), plan=self._chosen(draft.plan, decision))

    def confirmed(self, draft: Draft) -> Draft:
        """Under --refine, the finished plan meets the existing timings on seeds that had no part in choosing it."""
        if not self._refines:
            return draft
        if self._allowance.whole.interrupted:
            return replace(draft, interrupted=True)
        if draft.plan.changed:
            candidates = [Candidate("refined plan", tuple(draft.plan.signals.values()))]
            if draft.strategist:
                candidates.append(Candidate("refined plan, no rules", tuple(draft.without_rules.signals.values())))
            existing = Candidate(EXISTING, tuple(draft.plan.existing.network.signals.values()))
            with self._allowance.spending() as left:
                stop = Stop(seeds=REFINEMENT.fresh_seeds, first_seeds=2, budget=left, may_overrun=True)
                criterion = self._criterion(draft)
                decision = select("confirmation", existing, Shortlist(candidates), self._evaluator, criterion, stop)
            draft = replace(draft.decided(decision), plan=self._chosen(draft.plan, decision))
        return replace(draft, plan=replace(draft.plan, solve_seconds=self._allowance.spent))

    def _chosen(self, plan: Plan, decision: Decision) -> Plan:
        """The plan with the programs that were chosen, if any were. Even the existing ones get the minimum green."""
        if decision.chosen is None:
            return plan
        signals = decision.chosen.signals
        if decision.chosen.name == EXISTING:
            signals = tuple(map(with_min_green, signals))
        return restated(plan, self._options, signals)

    def _shortlisted(self, draft: Draft) -> list[Candidate]:
        """The models' plans, with the repairs that their favourite needed."""
        candidates = []
        for name, plan in draft.shortlist.plans.items():
            mended = with_repairs(plan, draft.repairs, self._options)
            candidates.append(Candidate(name, tuple(mended.signals.values())))
        return candidates

    def _criterion(self, draft: Draft) -> Criterion:
        if self._options.cycle_range is None:
            return Criterion()
        return Criterion(CommonCycle.kept_by(draft.without_rules.signals, *self._options.cycle_range))

    def _runs_for_rules(self, draft: Draft) -> int:
        if self._refines:
            return CHOOSING.most_runs
        return CHOOSING.most_runs - sum(decision.runs for decision in draft.decisions)

    def _searching(self, budget: Budget, seeds: Sequence[int]) -> Stop:
        runs = self._request.refining.refine_runs or math.inf
        return Stop(seeds=seeds, enough_runs=runs, budget=budget, doubt=REFINEMENT.doubt)

    @property
    def _width(self) -> int:
        """The candidates that keep all workers busy, unless the result must not depend on how many there are."""
        return 1 if self._request.refining.refine_runs else self._pool().workers

    def _seconds_to_confirm(self) -> float:
        """For two seeds of the existing timings and the plan, and of the plan without its rules."""
        assert self._calibration
        runs = 6 if self._options.asks_for_rules else 4
        needed = self._calibration.seconds * math.ceil(runs / self._pool().workers)
        return max(needed, REFINEMENT.confirming_share * self._allowance.seconds)

    @cached_property
    def _bench(self) -> Bench:
        return Bench(self._scenario, self._request.conditions)

    @cached_property
    def _evaluator(self) -> Evaluator:
        existing = self._options.applied_to(self._scenario.network).signals
        return Evaluator(InSumo(self._bench, self._pool(), existing), self._tell)

    def _abridged_evaluator(self, draft: Draft) -> Evaluator:
        """For runs of only the time and the traffic that bear on the signals which may change."""
        assert self._calibration
        network = draft.plan.existing.network
        bench = copy(self._bench)
        bench.bundle = without_distant_cars(bench.bundle, network, self._calibration.routes)
        in_sumo = InSumo(bench, self._pool(), network.signals, latest_stop=network.end + REFINEMENT.drain)
        return Evaluator(in_sumo, self._tell)

    def _tell(self, runs: int = 0) -> None:
        allowance = self._allowance
        if self._refines:
            self._progress(REFINING, min(allowance.spent, allowance.seconds), allowance.seconds)
        elif runs:
            self._progress(f"Deciding in SUMO (run {runs})", 0, 0)
        else:
            self._progress("Deciding in SUMO", 0, 0)
