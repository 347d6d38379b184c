"""Derives all of a plan's findings from the finished plan and its decisions, so that none can go stale."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_busband.bands.timings import timing_findings
from sumo_busband.findings import Finding
from sumo_busband.options import Options, Refining
from sumo_busband.plan import Plan
from sumo_busband.planning.confirming import confirmation_findings
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.verdicts import best_of, verdicts
from sumo_busband.signals import Signal
from sumo_busband.timing.changes import unmet_options, unmovable_greens
from sumo_busband.timing.common_cycle import banded_signals, separate_neighbours
from sumo_busband.wording import planning as say

WORTH_NAMING = 1.0
"""The seconds that --retime must be predicted to save a person, for it to be suggested."""
LONGEST_USUAL_CYCLE = 120
"""Seconds. The upper end of the range of cycles that is suggested."""


def explain(draft: Draft, options: Options, refining: Refining) -> Plan:
    """The draft's plan, finished. To add a finding, write a function like those below and call it here."""
    plan, strategies = _with_strategies(draft)
    plan = replace(plan, decisions=draft.decisions, cut_short="interrupt" if draft.interrupted else plan.cut_short)
    draft = replace(draft, plan=plan)
    network = plan.existing.network
    findings = [
        *confirmation_findings(draft, options, refining),
        *verdicts(draft, options, refining),
        *_why_unchanged(draft, options, refining),
        *_payoff(plan, options),
        *_retiming(draft, options),
        *_repairs(draft),
        *unmet_options(network, options.cycle_range, options.fixed_time),
        *strategies,
        *timing_findings(plan),
    ]
    return replace(plan, findings=tuple(dict.fromkeys(findings)))


def _with_strategies(draft: Draft) -> tuple[Plan, list[Finding]]:
    """The plan with the reason for its rules written into each signal, and the findings that give the same reasons."""
    plan = draft.plan
    if draft.strategist is None:
        return plan, []
    repaired = {repair.signal for repair in draft.repairs if repair.remedy != "fixed time"}
    signals = [signal for signal in plan.signals.values() if signal.id not in repaired]
    tried = [each for decision in draft.decisions if decision.stage != "timings" for each in decision.candidates]
    simulated = {signal for each in tried if each.runs for signal in each.signals}
    with_reasons, findings = draft.strategist.explained(signals, simulated)
    planned = replace(plan.planned, network=plan.planned.network.with_signals(with_reasons))
    return replace(plan, planned=planned), findings


def _why_unchanged(draft: Draft, options: Options, refining: Refining) -> Iterator[Finding]:
    """Only where the models found nothing. Where SUMO or a repair undid their plan, other findings say so."""
    plan = draft.plan
    if plan.changed or plan.cut_short or draft.shortlist.favourite.changed or refining.refine:
        return
    if plan.model != "auto":
        yield say.no_better_bands(has_bands=bool(banded_signals(plan.existing.network)))
        return
    unlocked = [signal for signal in plan.signals.values() if not signal.locked]
    if not unlocked:
        return
    if options.max_car_loss is not None and (ruled_out := _ruled_out_by_the_cap(draft)):
        yield ruled_out
        return
    runs_free = any(signal.runs_free for signal in unlocked)
    saving = draft.shortlist.retiming_gain
    if saving is not None and saving >= WORTH_NAMING:
        yield say.only_retiming_helps(runs_free, saving)
    else:
        untried = ("refine",) if options.priority else ("priority", "refine")
        yield say.no_gain_predicted(runs_free, retiming_tried=saving is not None, untried=untried)


def _ruled_out_by_the_cap(draft: Draft) -> Finding | None:
    """Of the plans that are predicted to gain for buses and persons, the one that costs cars least."""
    before = draft.plan.existing.prediction
    assert before
    predictions = [plan.planned.prediction for plan in draft.shortlist.plans.values() if plan.planned.prediction]
    gains = [
        each for each in predictions if each.bus_delay < before.bus_delay and each.person_delay <= before.person_delay
    ]
    if not gains or not before.car_delay:
        return None
    nearest = min(gains, key=lambda each: each.car_delay)
    loss = 100 * (nearest.car_delay / before.car_delay - 1)
    return say.cap_rules_out_all_gains(saving=before.bus_delay - nearest.bus_delay, car_loss=loss)


def _payoff(plan: Plan, options: Options) -> Iterator[Finding]:
    """`optimize` predicts no delay for a band model, so that it need not load the flow model."""
    if plan.checked and plan.model != "auto" and not options.asks_for_rules:
        from sumo_busband.bands.payoff import payoff  # heavy: Numba

        if found := payoff(plan, options):
            yield found


def _retiming(draft: Draft, options: Options) -> Iterator[Finding]:
    if not options.retime:
        return
    plan = draft.plan
    yield from unmovable_greens(plan.existing.network)
    if pairs := separate_neighbours(plan.planned.network):
        yield _why_separate(draft, pairs)
    before = plan.existing.network.signals
    timed = [signal for signal in plan.changed if signal.keeps_cycle]
    new_cycles = [each.cycle for each in timed if before[each.id].runs_free or before[each.id].cycle != each.cycle]
    shortest = draft.shortlist.shortest_cycle
    if new_cycles and min(new_cycles) < shortest:
        yield say.short_cycle_kept(min(new_cycles), shortest, longest=max(shortest, LONGEST_USUAL_CYCLE))


def _why_separate(draft: Draft, pairs: Sequence[tuple[Signal, Signal]]) -> Finding:
    """By simulation if it compared these timings with some on a shared cycle, and else by the flow model."""
    named = tuple((_on_cycle(one), _on_cycle(other)) for one, other in pairs)
    timings = draft.without_rules
    network = timings.planned.network
    apart = len(separate_neighbours(network))

    decision = draft.decision("timings")
    if decision and decision.chosen and decision.chosen.signals == tuple(timings.signals.values()):
        shared = [
            each for each in decision.candidates if len(separate_neighbours(network.with_signals(each.signals))) < apart
        ]
        if compared := best_of(shared, beside=decision.chosen):
            theirs, ours = compared
            return say.separate_cycles_simulated(named, ours.person, ours.bus, theirs.person, theirs.bus)

    plans = draft.shortlist.plans.values()
    objectives = [plan.objective for plan in plans if len(separate_neighbours(plan.planned.network)) < apart]
    if objectives and min(objectives) > timings.objective:
        return say.separate_cycles_predicted(named, saving=min(objectives) - timings.objective)
    return say.separate_cycles(named)


def _on_cycle(signal: Signal) -> say.OnCycle:
    return say.OnCycle(signal.id, signal.name, signal.cycle)


def _repairs(draft: Draft) -> Iterator[Finding]:
    """Of each signal's repairs, those that still show in the plan."""
    plan = draft.plan
    changed = {signal.id for signal in plan.changed}
    for repair in draft.repairs:
        signal = plan.signals[repair.signal]
        if repair.remedy == "left alone":
            yield say.left_as_it_is(signal.id, signal.locked or repair.reason)
        elif repair.remedy == "no rules" and not signal.locked:
            yield say.rules_removed(signal.id, repair.reason)
        elif repair.remedy == "fixed time" and signal.id in changed and signal.is_fixed_time:
            yield say.put_on_fixed_time(signal.id, repair.reason)
