"""The timings: planned by the models, and then chosen by SUMO where the options ask for that."""

import math
from collections.abc import Sequence
from dataclasses import replace

from sumo_busband.bands.timings import assess, restated
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Decision
from sumo_busband.planning.draft import Draft, Repair, by_the_models
from sumo_busband.planning.proposers.regrouping import Regrouping
from sumo_busband.planning.repair import left_alone, with_repairs
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.planning.selection.select import Shortlist, select
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.planning.steps.candidates import (
    candidate_of,
    criterion_for,
    criterion_for_timings,
    groupings,
    least_change,
    with_chosen,
)
from sumo_busband.planning.steps.context import Context
from sumo_busband.planning.steps.settings import CHOOSING, REFINEMENT
from sumo_busband.search.shortlist import WITHOUT_RETIMING, Alternatives
from sumo_busband.timing.groups import signal_groups


def planned_by_the_models(repairs: Sequence[Repair], context: Context) -> Draft:
    """The first draft, around the signals that the `repairs` leave alone."""
    options = context.options
    if context.refines:
        return _first_round(repairs, context)
    return _by_the_models(_restricted(context.scenario.network, repairs, options), context)


def _by_the_models(network: Network, context: Context) -> Draft:
    options = context.options
    budget = context.budget.another(options.time_limit)
    alternatives: Alternatives = "where unsure" if context.request.chooses_in_traffic else "none"
    return by_the_models(network, options, budget, context.progress, alternatives)


def _first_round(repairs: Sequence[Repair], context: Context) -> Draft:
    """The very timings that there would be without --refine, so that refining cannot lose them.

    They are found on the network as it was read, and then predicted on the calibrated one.
    """
    options = context.options
    seconds = min(options.time_limit or math.inf, REFINEMENT.model_share * context.allowance.seconds)
    with context.allowance.spending() as left:
        as_read = _restricted(context.network_as_read, repairs, options)
        draft = by_the_models(as_read, options, left.another(seconds), lambda *_: context.tell(), "always")
        existing = assess(_restricted(context.scenario.network, repairs, options), options)
        assert existing.prediction
        objective = existing.prediction.person_delay
        unchanged = replace(draft.plan, planned=existing, existing=existing, objective=objective, cut_short=None)
        plans = {name: restated(unchanged, options, plan.changed) for name, plan in draft.shortlist.plans.items()}
    shortlist = replace(draft.shortlist, plans=plans)
    return replace(draft, plan=shortlist.favourite, without_rules=shortlist.favourite, shortlist=shortlist)


def _restricted(network: Network, repairs: Sequence[Repair], options: Options) -> Network:
    return options.applied_to(network.with_signals(left_alone(network, repairs)))


def with_timings(draft: Draft, context: Context) -> Draft:
    """SUMO chooses them under --refine and --max-car-loss, and under --retime where the flow model may be wrong."""
    if draft.interrupted or draft.plan.cut_short or draft.traffic_fails:
        return draft
    if context.refines:
        decision = _refined(draft, context)
    elif not draft.shortlist.needs_runs or len(draft.shortlist.plans) == 1:
        return draft
    elif context.options.max_car_loss is None:
        decision = _best_of_shortlist(draft, context)
    else:
        decision = _best_within_cap(draft, context)
    plan = with_chosen(draft.plan, decision, context.options)
    return replace(draft.decided(decision), plan=plan, without_rules=plan)


def with_the_whole_cap(draft: Draft, context: Context) -> Draft:
    """Timings leave what cars may lose to priority. Where no signal then gets rules, they are planned again with it."""
    options = context.options
    was_left_unused = options.priority and options.max_car_loss and draft.plan.signals == draft.without_rules.signals
    if not was_left_unused or context.refines or draft.interrupted or draft.plan.cut_short:
        return draft
    context = context.with_options(replace(options, priority=False, late=None))
    again = _by_the_models(draft.plan.existing.network, context)
    plan = with_repairs(again.plan, draft.repairs, options)
    draft = replace(draft, plan=plan, without_rules=plan, shortlist=again.shortlist, interrupted=again.interrupted)
    return with_timings(draft, context)


def _best_of_shortlist(draft: Draft, context: Context) -> Decision:
    candidates = _shortlisted(draft, context)
    base = next(candidate for candidate in candidates if candidate.name == WITHOUT_RETIMING)
    runs = CHOOSING.most_runs
    if context.options.asks_for_rules:
        runs -= CHOOSING.runs_for_rules
    stop = Stop(seeds=CHOOSING.seeds, most_runs=runs, budget=context.budget)
    groups = signal_groups(draft.plan.existing.network, within=CHOOSING.platoon_reach)
    criterion = criterion_for(draft.plan, context.options)
    return select("timings", base, Shortlist(candidates), context.evaluator, criterion, stop, groups)


def _best_within_cap(draft: Draft, context: Context) -> Decision:
    """The cap counts from the existing timings, so they are the plan to beat."""
    criterion = criterion_for_timings(draft.plan, context.options)
    proposer = Regrouping(_shortlisted(draft, context), groupings(draft.plan), criterion)
    stop = Stop(seeds=CHOOSING.seeds, most_runs=CHOOSING.runs_under_a_cap, budget=context.budget)
    return select("timings", least_change(draft.plan), proposer, context.evaluator, criterion, stop)


def _refined(draft: Draft, context: Context) -> Decision:
    from sumo_busband.planning.proposers.timings import BetterTimings  # heavy: Numba

    options = context.options
    network = draft.plan.existing.network
    criterion = criterion_for_timings(draft.plan, options)
    groups = signal_groups(network, within=CHOOSING.platoon_reach)
    with context.allowance.spending() as left:
        budget = left.less(context.seconds_to_confirm)
        if options.asks_for_rules:
            budget = budget.share(1 - REFINEMENT.rules_share)
        proposer = BetterTimings(network, options, criterion, _shortlisted(draft, context), context.round_size, budget)
        stop = replace(context.refining_stop(REFINEMENT.search_seeds, budget), fewest_seeds=1)  # fresh ones follow
        evaluator = context.abridged_evaluator(network)
        return select("timings", least_change(draft.plan), proposer, evaluator, criterion, stop, groups)


def _shortlisted(draft: Draft, context: Context) -> list[Candidate]:
    """The models' plans, with the repairs that their favourite needed."""
    plans = draft.shortlist.plans
    return [candidate_of(name, with_repairs(plan, draft.repairs, context.options)) for name, plan in plans.items()]
