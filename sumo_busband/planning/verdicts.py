"""What simulation decided, as findings. A figure is quoted only for programs that the plan still has."""

from collections.abc import Iterable, Iterator, Sequence

from sumo_busband.findings import Finding
from sumo_busband.options import Options, Refining
from sumo_busband.plan import Decision, Delays, Plan, Tried
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.selection.criterion import Criterion
from sumo_busband.wording import decisions as say


def verdicts(draft: Draft, options: Options, refining: Refining) -> Iterator[Finding]:
    if refining.refine:
        yield from _refinement(draft)
    else:
        yield from _timings(draft)
    if options.asks_for_rules:
        yield from _rules(draft, options.priority)
    chosen = [decision.chosen for decision in draft.decisions if decision.chosen]
    if chosen and (differing := _differences(draft.plan, chosen[-1])):
        yield say.changed_after_runs(differing)


def best_of(candidates: Iterable[Tried], beside: Tried) -> tuple[Delays, Delays] | None:
    """The delays of the best of the candidates, and those of the other on the same seeds. None if none has run."""
    compared = [pair for each in candidates if each is not beside and (pair := each.beside(beside))]
    return min(compared, key=lambda pair: Criterion().score(*pair), default=None)


def _differences(plan: Plan, tried: Tried) -> tuple[str, ...]:
    return tuple(signal.id for signal in tried.signals if signal != plan.signals[signal.id])


def _timings(draft: Draft) -> Iterator[Finding]:
    decision = draft.decision("timings")
    if decision is None:
        return
    if decision.chosen is None:
        if decision.cut_short:
            yield say.timings_not_compared()
        return
    compared = best_of(decision.candidates, beside=decision.chosen)
    if compared and not _differences(draft.without_rules, decision.chosen):
        runner_up, best = compared
        yield say.best_in_simulation(sum(bool(each.runs) for each in decision.candidates), best, runner_up)


def _rules(draft: Draft, priority: bool) -> Iterator[Finding]:
    decided = [each for each in draft.decisions if each.stage in ("rules", "tuning") and each.chosen]
    if not decided:
        if draft.interrupted and draft.strategist is None:
            yield say.rules_not_tried(priority)
        return
    decision = decided[-1]
    assert decision.chosen
    if decision.chosen is decision.base:
        yield _why_no_rules(decision, priority)
        return
    compared = decision.chosen.beside(decision.base)
    if compared and not _differences(draft.plan, decision.chosen):
        with_rules, without = compared
        yield say.rules_gain(with_rules, without)
    elif confirmation := draft.decision("confirmation"):
        chosen = confirmation.chosen
        with_rules_tried = confirmation.candidates[1]
        if chosen and chosen is not confirmation.base and chosen is not with_rules_tried:
            yield _rules_lose(with_rules_tried, chosen, priority)


def _why_no_rules(decision: Decision, priority: bool) -> Finding:
    strategies = decision.candidates[1:]
    if not strategies:
        return say.no_signal_takes_rules(priority)
    compared = best_of((each for each in strategies if each.rejected != "failed"), beside=decision.base)
    if compared is None:
        return say.rules_fail_in_sumo(priority)
    best, without = compared
    if any(each.rejected == "too-few-runs" for each in strategies):
        return say.rules_unproven(priority, best, without)
    return say.rules_do_not_pay(priority, sum(bool(each.runs) for each in strategies), best, without)


def _rules_lose(with_rules: Tried, without_rules: Tried, priority: bool) -> Finding:
    compared = with_rules.beside(without_rules)
    if compared is None:
        return say.rules_fail_in_sumo(priority)
    return say.rules_lose_on_fresh_seeds(priority, *compared)


def _refinement(draft: Draft) -> Iterator[Finding]:
    searches = [decision for decision in draft.decisions if decision.stage in ("timings", "rules", "tuning")]
    runs = sum(decision.runs for decision in searches)
    tried = {each.signals for decision in searches for each in decision.candidates[1:] if each.runs}
    confirmation = draft.decision("confirmation")
    if confirmation and confirmation.chosen:
        yield from _confirmed(draft.plan, confirmation, runs, len(tried))
    elif confirmation and not confirmation.cut_short:
        yield say.plan_on_cycle_fails()
    else:
        yield from _unconfirmed(draft, searches, runs, len(tried))


def _confirmed(plan: Plan, confirmation: Decision, runs: int, plans: int) -> Iterator[Finding]:
    chosen = confirmation.chosen
    existing = confirmation.base
    assert chosen
    if chosen is existing:
        compared = best_of((each for each in confirmation.candidates if each.rejected != "failed"), beside=existing)
        if compared is None:
            yield say.refined_plan_fails()
        else:
            yield say.refined_plan_loses(runs, plans, len(existing.runs), *compared)
    elif not _differences(plan, chosen) and (compared := chosen.beside(existing)):
        seeds = len(chosen.runs.keys() & existing.runs.keys())
        yield say.refined(runs, plans, seeds, *compared)
        if not Criterion(tie=0.0).admits(*compared):
            yield say.cycle_costs_delay()


def _unconfirmed(draft: Draft, searches: Sequence[Decision], runs: int, plans: int) -> Iterator[Finding]:
    """Either Ctrl-C came before the fresh seeds, or there was no plan to run on them."""
    timings = draft.decision("timings")
    winners = [each.chosen for each in searches if each.chosen and each.chosen is not each.base]
    if winners:
        if not _differences(draft.plan, winners[-1]):
            yield say.refined_unconfirmed(runs, plans)
    elif timings and timings.chosen:
        yield say.refining_found_no_gain(runs, plans) if plans else say.nothing_to_refine()
    elif draft.interrupted:
        yield say.timings_not_compared()
    else:
        yield say.no_time_to_refine()
