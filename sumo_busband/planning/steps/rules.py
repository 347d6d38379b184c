"""The switching rules of --priority and --actuate: chosen by SUMO, and under --refine then tuned."""

from dataclasses import replace

from sumo_busband.bands.timings import restated, with_predictions
from sumo_busband.options import Options
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.proposers.regrouping import Regrouping
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.planning.selection.select import Proposer, Shortlist, select
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.planning.steps.candidates import candidate_of, criterion_for, with_chosen
from sumo_busband.planning.steps.context import Context
from sumo_busband.planning.steps.settings import CHOOSING

NO_RULES = "no rules"


def with_rules(draft: Draft, context: Context) -> Draft:
    if not context.options.asks_for_rules:
        return draft
    if context.budget.interrupted:
        return replace(draft, interrupted=True)
    if not context.request.chooses_in_traffic or draft.traffic_fails:
        return with_safest_rules(draft, context.options, keep_cycles=_keeps_cycles(context))
    if not context.refines:
        return _with_best_strategies(draft, _runs_for_rules(draft, context.options), context)
    with context.allowance.spending():
        draft = _with_best_strategies(draft, CHOOSING.most_runs, context)
    return _tuned(draft, context)


def with_safest_rules(draft: Draft, options: Options, keep_cycles: bool = False) -> Draft:
    """For where no run may decide."""
    from sumo_busband.priority.strategies import Strategist  # heavy: Numba

    plan = draft.plan
    strategist = Strategist(plan.existing.network, plan.planned.network, options, keep_cycles)
    return replace(draft, plan=restated(plan, options, strategist.signals(strategist.safest())), strategist=strategist)


def _keeps_cycles(context: Context) -> bool:
    return bool(context.request.periods) or context.options.cycle is not None


def _runs_for_rules(draft: Draft, options: Options) -> int:
    if options.max_car_loss is not None:
        return CHOOSING.runs_under_a_cap
    timings = draft.decision("timings")
    runs_left = CHOOSING.most_runs - (timings.runs if timings else 0)
    return max(runs_left, CHOOSING.runs_for_rules)


def _criterion(draft: Draft, options: Options) -> Criterion:
    """Rules are compared with the timings alone, so the cap for cars is what those timings have left of it."""
    criterion = criterion_for(draft.without_rules, options)
    against_existing = draft.decision("confirmation") or draft.decision("timings")
    if criterion.car_cap is None or against_existing is None or against_existing.chosen is None:
        return criterion
    compared = against_existing.chosen.beside(against_existing.base)
    if compared is None or not compared[0].car:
        return criterion
    timings, existing = compared
    return replace(criterion, car_cap=(1 + criterion.car_cap) * existing.car / timings.car - 1)


def _with_best_strategies(draft: Draft, most_runs: int, context: Context) -> Draft:
    from sumo_busband.priority.strategies import Strategist  # heavy: Numba

    options = context.options
    timings = with_predictions(draft.plan)
    strategist = Strategist(timings.existing.network, timings.planned.network, options, _keeps_cycles(context))
    candidates = [Candidate(name, strategist.signals(choice)) for name, choice in strategist.choices().items()]
    base = candidate_of(NO_RULES, timings)
    criterion = _criterion(draft, options)
    proposer: Proposer = Shortlist(candidates)
    if criterion.car_cap is not None:
        each_alone = [[name] for name in timings.signals]
        proposer = Regrouping(candidates, [strategist.groups, each_alone], criterion)
    stop = Stop(seeds=CHOOSING.seeds, most_runs=most_runs, budget=context.budget)
    decision = select("rules", base, proposer, context.evaluator, criterion, stop, strategist.groups)
    draft = replace(draft.decided(decision), plan=with_chosen(timings, decision, options), without_rules=timings)
    return replace(draft, strategist=strategist) if decision.chosen else draft


def _tuned(draft: Draft, context: Context) -> Draft:
    from sumo_busband.planning.proposers.rules import OtherStrategies  # heavy: Numba

    decision = draft.decisions[-1]
    if draft.interrupted or draft.strategist is None or decision.chosen is None or decision.chosen is decision.base:
        return draft
    base = candidate_of(NO_RULES, draft.without_rules)
    chosen = candidate_of(decision.chosen.name, draft.plan)
    proposer = OtherStrategies(draft.strategist, chosen, base, context.round_size)
    criterion = _criterion(draft, context.options)
    with context.allowance.spending() as left:
        stop = context.refining_stop(CHOOSING.seeds, left.less(context.seconds_to_confirm))
        tuning = select("tuning", base, proposer, context.evaluator, criterion, stop, draft.strategist.groups)
    return replace(draft.decided(tuning), plan=with_chosen(draft.plan, tuning, context.options))
