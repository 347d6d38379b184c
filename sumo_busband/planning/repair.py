"""The one loop that mends a plan until SUMO shows its lights."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Protocol

from sumo_busband.bands.timings import restated
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.planning.draft import Draft, Repair
from sumo_busband.signals import Signal
from sumo_busband.timing.cycles import as_fixed_time

MOST_REPLANS = 2
"""After so many, a further signal that fails is left as it is, and its neighbours keep their timings."""

Replan = Callable[[Sequence[Repair]], list[Draft]]
"""Plans every period again, around the signals that these repairs leave alone."""


class LightCheck(Protocol):
    def aligned(self, drafts: Sequence[Draft]) -> list[Draft]:
        """The drafts as they can run one after another."""

    def faults(self, plans: Sequence[Plan]) -> Mapping[str, str]:
        """By signal, why it cannot run as these plans have it."""


def repaired(drafts: Sequence[Draft], check: LightCheck, options: Options, replan: Replan | None = None) -> list[Draft]:
    """The drafts, one for each period, with every signal that fails mended in all of them.

    Each round takes only the gentlest remedy that fits some signal, since one bad program may make others fail. Every
    round takes a signal one remedy further, and one that is left alone promises nothing, so the rounds end.
    """
    replans = 0
    while True:
        drafts = check.aligned(drafts)
        plans = [draft.plan for draft in drafts]
        faults = check.faults(plans)
        if not faults:
            return drafts
        repairs = _gentlest_repairs(plans, faults)
        is_cut_short = any(draft.interrupted or draft.plan.cut_short for draft in drafts)
        if replan and repairs[0].remedy == "left alone" and replans < MOST_REPLANS and not is_cut_short:
            left_alone = [each for each in (*drafts[0].repairs, *repairs) if each.remedy == "left alone"]
            drafts = [replace(draft, repairs=tuple(left_alone)) for draft in replan(left_alone)]
            replans += 1
        else:
            drafts = [_with(repairs, draft, options) for draft in drafts]


def _gentlest_repairs(plans: Sequence[Plan], faults: Mapping[str, str]) -> list[Repair]:
    def changes(name: str) -> list[tuple[Signal, Signal]]:
        pairs = ((plan.existing.network.signals[name], plan.signals[name]) for plan in plans)
        return [(before, after) for before, after in pairs if before != after]

    if with_rules := [name for name in faults if any(after.rules != before.rules for before, after in changes(name))]:
        return [Repair(name, "no rules", faults[name]) for name in with_rules]
    if adaptive := [name for name in faults if any(_can_be_fixed(after) for _, after in changes(name))]:
        return [Repair(name, "fixed time", faults[name]) for name in adaptive]
    return [Repair(name, "left alone", reason, predictable=bool(changes(name))) for name, reason in faults.items()]


def _can_be_fixed(signal: Signal) -> bool:
    return signal.adapts_within_cycle and signal.can_run_fixed_time and not signal.rules


def _with(repairs: Sequence[Repair], draft: Draft, options: Options) -> Draft:
    stripped = [draft.without_rules.signals[each.signal] for each in repairs if each.remedy == "no rules"]
    plan = with_repairs(restated(draft.plan, options, stripped), repairs, options)
    without_rules = plan if draft.without_rules is draft.plan else with_repairs(draft.without_rules, repairs, options)
    return replace(draft, plan=plan, without_rules=without_rules, repairs=(*draft.repairs, *repairs))


def with_repairs(plan: Plan, repairs: Sequence[Repair], options: Options) -> Plan:
    """Any timings with the signals put on fixed time, or left alone, that had to be so in others."""
    if not repairs:
        return plan
    fixed = {each.signal for each in repairs if each.remedy == "fixed time"}
    on_fixed_time = [as_fixed_time(signal) for signal in plan.changed if signal.id in fixed and _can_be_fixed(signal)]
    locked = left_alone(plan.existing.network, repairs)
    return restated(plan, options, planned=[*on_fixed_time, *locked], existing=locked)


def left_alone(network: Network, repairs: Iterable[Repair]) -> list[Signal]:
    """The existing signals, locked. One that does not even show its own greens counts as running free."""
    signals: dict[str, Signal] = {}
    for repair in repairs:
        if repair.remedy == "left alone":
            signal = signals.get(repair.signal, network.signals[repair.signal])
            control = signal.control if repair.predictable else "actuated"
            signals[signal.id] = replace(signal, control=control, locked=signal.locked or repair.reason)
    return list(signals.values())
