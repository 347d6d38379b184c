"""The switching rules of --priority and --actuate: chosen by SUMO, and under --refine then tuned."""

from dataclasses import replace

from sumo_busband.bands.timings import with_predictions
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.planning.selection.select import Shortlist, select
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
    if not context.refines:
        runs_left = CHOOSING.most_runs - sum(decision.runs for decision in draft.decisions)
        return _with_best_strategies(draft, max(runs_left, CHOOSING.runs_for_rules), context)
    with context.allowance.spending():
        draft = _with_best_strategies(draft, CHOOSING.most_runs, context)
    return _tuned(draft, context)


def _with_best_strategies(draft: Draft, most_runs: int, context: Context) -> Draft:
    from sumo_busband.priority.strategies import Strategist  # heavy: Numba

    options = context.options
    timings = with_predictions(draft.plan)
    keep_cycles = bool(context.request.periods) or options.cycle is not None
    strategist = Strategist(timings.existing.network, timings.planned.network, options, keep_cycles)
    candidates = [Candidate(name, strategist.signals(choice)) for name, choice in strategist.choices().items()]
    base = candidate_of(NO_RULES, timings)
    criterion = criterion_for(timings, options)
    stop = Stop(seeds=CHOOSING.seeds, most_runs=most_runs, budget=context.budget)
    decision = select("rules", base, Shortlist(candidates), context.evaluator, criterion, stop, strategist.groups)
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
    criterion = criterion_for(draft.without_rules, context.options)
    with context.allowance.spending() as left:
        stop = context.refining_stop(CHOOSING.seeds, left.less(context.seconds_to_confirm))
        tuning = select("tuning", base, proposer, context.evaluator, criterion, stop, draft.strategist.groups)
    return replace(draft.decided(tuning), plan=with_chosen(draft.plan, tuning, context.options))
