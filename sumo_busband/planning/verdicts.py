"""What simulation decided, as findings. A figure is quoted only for programs that the plan still has."""

from collections.abc import Iterable, Iterator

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
    if chosen and draft.plan.changed and (differing := _differences(draft.plan, chosen[-1])):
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


def _refinement(draft: Draft) -> Iterator[Finding]:
    """What the search did. The confirmation says what came of it."""
    searches = [decision for decision in draft.decisions if decision.stage != "confirmation"]
    runs = sum(decision.runs for decision in searches)
    plans = len({each.signals for decision in searches for each in decision.candidates[1:] if each.runs})
    timings = draft.decision("timings")
    has_winner = any(each.chosen and each.chosen is not each.base for each in searches)
    if has_winner or draft.decision("confirmation"):
        yield say.refined(runs, plans)
    elif timings and timings.chosen:
        yield say.refining_found_no_gain(runs, plans) if plans else say.nothing_to_refine()
    elif draft.interrupted:
        yield say.timings_not_compared()
    else:
        yield say.no_time_to_refine()
