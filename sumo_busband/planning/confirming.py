"""What the confirmation showed of the plan as it now stands."""

from collections.abc import Iterator
from dataclasses import replace

from sumo_busband.findings import Finding
from sumo_busband.options import Options, Refining
from sumo_busband.plan import Decision, Delays, Tried
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.selection.criterion import CAR_TOLERANCE, Criterion
from sumo_busband.planning.steps.candidates import criterion_for
from sumo_busband.planning.steps.confirmation import THE_PLAN
from sumo_busband.planning.verdicts import best_of
from sumo_busband.wording import confirmation as say


def stands(draft: Draft, options: Options) -> bool:
    """Whether traffic has shown the plan to be no worse than the existing timings, or it is those."""
    if draft.interrupted or draft.traffic_fails:
        return False
    if not draft.plan.changed:
        return True
    compared = _simulated(draft)
    return compared is not None and _strict(draft, options).admits(*compared)


def confirmation_findings(draft: Draft, options: Options, refining: Refining) -> Iterator[Finding]:
    """The simulated figures first, since the summary leads with them. Or else why there are none."""
    decision = draft.decision("confirmation")
    compared = _simulated(draft)
    if decision and not draft.plan.changed:
        if decision.chosen is decision.base:
            yield _why_kept(decision)
        elif decision.chosen:
            yield say.no_plan_passes_both()
    elif decision and decision.chosen and compared:
        yield from _figures(draft, decision, options)
    elif reason := _why_unconfirmed(draft, options, refining):
        yield reason
    if cost := _cost_to_cars(draft, options, compared):
        yield cost


def _strict(draft: Draft, options: Options) -> Criterion:
    return replace(criterion_for(draft.without_rules, options), tie=0.0)


def _simulated(draft: Draft) -> tuple[Delays, Delays] | None:
    """The delays under the plan and under the existing timings, if the confirmation chose these very programs."""
    decision = draft.decision("confirmation")
    if decision is None or decision.chosen is None:
        return None
    if decision.chosen.signals != tuple(draft.plan.signals.values()):
        return None
    return decision.chosen.beside(decision.base)


def _figures(draft: Draft, decision: Decision, options: Options) -> Iterator[Finding]:
    chosen = decision.chosen
    assert chosen
    compared = chosen.beside(decision.base)
    assert compared
    seeds = _shared_seeds(chosen, decision.base)
    if draft.plan.confirmed:
        yield say.confirmed(seeds, *compared)
    else:
        yield say.simulated(seeds, *compared)
    losses = {kind for kind, loss in _strict(draft, options).losses(*compared).items() if loss > 0}
    if losses:
        yield say.options_cost_delay(
            has_cycle=options.cycle is not None, breaks_only_the_cap=losses == {"worse-for-cars"}
        )
    confirmations = [each for each in draft.decisions if each.stage == "confirmation"]
    for each in confirmations:
        if replaced := _first_plan_replaced(each, is_last=each is decision):
            yield replaced


def _first_plan_replaced(decision: Decision, is_last: bool) -> Finding | None:
    first = next((each for each in decision.candidates if each.name == THE_PLAN), None)
    if first is None or decision.chosen is None or decision.chosen is first:
        return None
    compared = first.beside(decision.base)
    if compared is None:
        return None
    return say.first_plan_replaced(*compared, instead=decision.chosen.name, is_final=is_last)


def _why_kept(decision: Decision) -> Finding:
    plans = [each for each in decision.candidates[1:] if each.runs and each.rejected != "failed"]
    compared = best_of(plans, beside=decision.base)
    if compared is None:
        return say.plan_fails_in_traffic()
    best = next(each for each in plans if each.beside(decision.base) == compared)
    return say.existing_timings_kept(len(plans), *compared, rejected=best.rejected)


def _shared_seeds(one: Tried, other: Tried) -> int:
    return len(one.runs.keys() & other.runs.keys())


def _why_unconfirmed(draft: Draft, options: Options, refining: Refining) -> Finding | None:
    plan = draft.plan
    if plan.model != "auto" or not plan.checked or not plan.changed:
        return None
    decision = draft.decision("confirmation")
    if draft.traffic_fails:
        return say.traffic_fails(draft.traffic_fails)
    if refining.no_confirm:
        return say.unconfirmed("--no-confirm")
    if options.time_limit is not None and not refining.refine:
        return say.unconfirmed("--time-limit")
    if draft.interrupted:
        return say.unconfirmed("Ctrl-C")
    if decision and decision.chosen is None and not decision.cut_short:
        return say.plan_on_cycle_fails()
    return None


def _cost_to_cars(draft: Draft, options: Options, simulated: tuple[Delays, Delays] | None) -> Finding | None:
    """By the runs where there are any, and else by the flow model, which knows nothing of switching rules."""
    plan = draft.plan
    before = plan.existing.prediction
    after = plan.planned.prediction
    if simulated:
        planned, existing = (delays.car for delays in simulated)
    elif options.max_car_loss is not None and plan.signals != draft.without_rules.signals:
        return say.cap_unchecked_for_rules()
    elif before and after:
        planned, existing = after.car_delay, before.car_delay
    else:
        return None
    if not existing:
        return None
    loss = 100 * (planned / existing - 1)
    cap = options.max_car_loss
    if cap is not None and loss > cap and not simulated:
        return say.cap_exceeded(loss, cap)
    if loss > 100 * CAR_TOLERANCE:
        return say.cars_lose(loss, is_simulated=bool(simulated), cap=cap, is_band_model=plan.model != "auto")
    return None
