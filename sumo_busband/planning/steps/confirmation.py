"""Under --refine, the finished plan meets the existing timings on seeds that had no part in choosing it."""

from dataclasses import replace

from sumo_busband.planning.draft import Draft
from sumo_busband.planning.selection.select import Shortlist, select
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.planning.steps.candidates import candidate_of, criterion_for, existing_candidate, with_chosen
from sumo_busband.planning.steps.context import Context
from sumo_busband.planning.steps.settings import REFINEMENT


def confirmed(draft: Draft, context: Context) -> Draft:
    if not context.refines:
        return draft
    if context.budget.interrupted:
        draft = replace(draft, interrupted=True)
    elif tuple(draft.plan.signals.values()) != existing_candidate(draft.plan).signals:
        draft = _on_fresh_seeds(draft, context)
    return replace(draft, plan=replace(draft.plan, solve_seconds=context.allowance.spent))


def _on_fresh_seeds(draft: Draft, context: Context) -> Draft:
    """Against the existing timings, even the smallest rise in delay counts."""
    base = existing_candidate(draft.plan)
    candidates = [candidate_of("refined plan", draft.plan), candidate_of("refined plan, no rules", draft.without_rules)]
    criterion = replace(criterion_for(draft.without_rules, context.options), tie=0.0)
    with context.allowance.spending() as left:
        stop = Stop(seeds=REFINEMENT.fresh_seeds, first_seeds=2, budget=left, may_overrun=True)
        decision = select("confirmation", base, Shortlist(candidates), context.evaluator, criterion, stop)
    draft = replace(draft.decided(decision), plan=with_chosen(draft.plan, decision, context.options))
    if decision.chosen is decision.base:
        return replace(draft, without_rules=draft.plan, strategist=None)
    return draft
