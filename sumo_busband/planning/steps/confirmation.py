"""A plan of the default model meets the existing timings in traffic, on seeds that had no part in choosing it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from sumo_busband.bands.timings import restated
from sumo_busband.options import Options
from sumo_busband.plan import Decision, Plan
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.proposers.regrouping import Fallbacks, Regrouping
from sumo_busband.planning.repair import with_repairs
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.planning.selection.history import Candidate, Signals
from sumo_busband.planning.selection.select import select
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.planning.steps.candidates import (
    candidate_of,
    criterion_for,
    criterion_for_timings,
    existing_candidate,
    groupings,
    least_change,
    with_chosen,
)
from sumo_busband.planning.steps.context import Context
from sumo_busband.planning.steps.settings import CONFIRMING
from sumo_busband.runtime.budget import Budget

THE_PLAN = "the plan"
LOSSES = ("worse-for-persons", "worse-for-buses", "worse-for-cars")


def with_confirmed_timings(draft: Draft, context: Context) -> Draft:
    """Timings that are to get rules meet the existing ones first, so that the rules cannot hide their harm."""
    if context.refines or not context.options.asks_for_rules:
        return draft
    return _confirmed(draft, context, criterion_for_timings(draft.plan, context.options), clear_gain=0.0)


def confirmed(draft: Draft, context: Context) -> Draft:
    """The plan if it is no worse, or else the best that is: a part of it, another plan, or the existing timings."""
    draft = _confirmed(draft, context, criterion_for(draft.without_rules, context.options), CONFIRMING.clear_gain)
    if context.refines:
        return replace(draft, plan=replace(draft.plan, solve_seconds=context.allowance.spent))
    return draft


def given_up(drafts: Sequence[Draft], options: Options) -> list[Draft]:
    """The existing timings in all periods, where plans do not both pass the check and stand in traffic.

    Where the options rule those out, the drafts stay as they are.
    """
    if any(draft.interrupted or draft.traffic_fails for draft in drafts):
        return list(drafts)
    if not all(
        criterion_for(each.without_rules, options).allows(existing_candidate(each.plan).signals) for each in drafts
    ):
        return list(drafts)
    plans = [restated(draft.plan, options, existing_candidate(draft.plan).signals) for draft in drafts]
    return [
        replace(draft, plan=plan, without_rules=plan, strategist=None)
        for draft, plan in zip(drafts, plans, strict=True)
    ]


def _confirmed(draft: Draft, context: Context, criterion: Criterion, clear_gain: float) -> Draft:
    """A plan that lowers the score by less than `clear_gain` is not the only one to be tried."""
    if not context.request.confirms or draft.traffic_fails or _has_met_traffic(draft):
        return draft
    if context.budget.interrupted:
        return replace(draft, interrupted=True)
    # Here the smallest rise counts, and what cars lose counts only as person delay: to cap it is for the user.
    criterion = replace(criterion, tie=0.0, car_tolerance=math.inf)
    decision = _decision(draft, context, criterion, clear_gain)
    if not decision.base.runs and not decision.cut_short:  # there was nothing to try
        return draft
    if decision.cut_short == "interrupt" and _is_still_open(decision):
        candidates = tuple(replace(each, rejected="cut-short") for each in decision.candidates)
        decision = replace(decision, candidates=candidates)
    return _with(decision, draft, context)


def _has_met_traffic(draft: Draft) -> bool:
    last = draft.decision("confirmation")
    return bool(last and last.chosen and last.chosen.signals == tuple(draft.plan.signals.values()))


def _decision(draft: Draft, context: Context, criterion: Criterion, clear_gain: float) -> Decision:
    base = existing_candidate(draft.plan)
    stop = Stop(
        seeds=CONFIRMING.seeds,
        first_seeds=CONFIRMING.first_seeds,
        most_runs=CONFIRMING.most_runs,
        rules_out=CONFIRMING.rules_out,
        doubt=CONFIRMING.doubt,
        usual_noise=CONFIRMING.usual_noise,
        noise_of_one_bus=CONFIRMING.noise_of_one_bus,
        budget=context.budget,
    )
    with context.allowance.spending() as left, context.confirming(draft.plan):
        if context.refines:
            stop = replace(stop, budget=left, may_overrun=True)

        def others() -> list[Candidate]:
            context.progress("Looking for other plans to try", 0, 0)
            return list(islice(_other_plans(draft, context, stop.budget), CONFIRMING.most_others))

        regrouping = Regrouping((), groupings(draft.plan), criterion)
        plan = candidate_of(THE_PLAN, draft.plan)
        proposer = Fallbacks(plan, others, regrouping, criterion, clear_gain)
        return select("confirmation", base, proposer, context.evaluator, criterion, stop)


def _other_plans(draft: Draft, context: Context, budget: Budget) -> Iterator[Candidate]:
    """The likeliest first, and each once. The model's others are tried only in a plan's first confirmation."""
    unchanged = least_change(draft.plan)
    if unchanged != existing_candidate(draft.plan):
        yield unchanged
    timings = draft.without_rules.signals
    stripped = [
        timings[each.id] if each.rules != timings[each.id].rules else each for each in draft.plan.signals.values()
    ]
    if stripped != list(draft.plan.signals.values()):
        yield Candidate("the plan without rules", tuple(stripped))
        return
    if context.refines or draft.decision("confirmation"):
        return
    known = {candidate_of(THE_PLAN, draft.plan).signals, unchanged.signals, *_known_to_lose(draft)}
    for name, found in chain(draft.shortlist.plans.items(), draft.shortlist.reserves(budget)):
        plan = with_repairs(found, draft.repairs, context.options)
        candidate = candidate_of(name, plan)
        if candidate.signals not in known and _promises_a_gain(plan):
            known.add(candidate.signals)
            yield candidate


def _known_to_lose(draft: Draft) -> list[Signals]:
    """Timings that have lost to the existing ones already get no second draw."""
    decision = draft.decision("timings")
    if decision is None or decision.base.signals != least_change(draft.plan).signals:
        return []
    return [each.signals for each in decision.candidates if each.rejected in LOSSES]


def _promises_a_gain(plan: Plan) -> bool:
    before = plan.existing.prediction
    after = plan.planned.prediction
    assert before and after
    return after.person_delay < before.person_delay or after.bus_delay < before.bus_delay


def _is_still_open(decision: Decision) -> bool:
    """Whether the existing timings lead only because the plan has too few runs to be sure of."""
    plans = [each for each in decision.candidates if each.name == THE_PLAN]
    return decision.chosen is decision.base and any(each.rejected == "too-few-runs" for each in plans)


def _with(decision: Decision, draft: Draft, context: Context) -> Draft:
    """A signal that lost its place in the plan has lost its rules too, so `without_rules` takes it as it now is."""
    options = context.options
    plan = with_chosen(draft.plan, decision, options)
    if draft.without_rules.signals == draft.plan.signals:
        return replace(draft.decided(decision), plan=plan, without_rules=plan)
    replaced = [signal for signal in plan.signals.values() if signal != draft.plan.signals[signal.id]]
    without_rules = restated(draft.without_rules, options, replaced)
    strategist = None if without_rules.signals == plan.signals else draft.strategist
    return replace(draft.decided(decision), plan=plan, without_rules=without_rules, strategist=strategist)
