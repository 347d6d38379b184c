"""The repair loop and what is then said of the plan, on a table of which programs fail."""

from dataclasses import replace

from sumo_busband.bands.timings import assess, restated
from sumo_busband.options import Options, Refining
from sumo_busband.plan import Decision, Delays, Plan, Tried
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.explain import explain
from sumo_busband.planning.repair import repaired
from sumo_busband.rules import Rules
from sumo_busband.search.shortlist import WITHOUT_RETIMING, ModelPlans
from tests.bands.streets import corridor

OPTIONS = Options(priority=True)
NETWORK = corridor(80, [40, 40, 40], [40, 40], cars=0.1)
RULES = Rules(detectors=(), limits=())


def draft(**changes):
    """A draft in which the signals that are named have these fields changed."""
    existing = assess(NETWORK, OPTIONS)
    signals = [replace(NETWORK.signals[name], **fields) for name, fields in changes.items()]
    plan = restated(Plan("auto", existing, existing, "feasible", 0.0, None, 0.0), OPTIONS, signals)
    return Draft(plan, plan, ModelPlans({WITHOUT_RETIMING: plan}))


def with_rules(plain, name):
    """As if simulation had chosen rules for this signal, which halved every delay."""
    plan = restated(plain.plan, OPTIONS, [replace(plain.plan.signals[name], rules=RULES)])
    base = Tried("no rules", tuple(plain.plan.signals.values()), {1: Delays(40, 40, 40)}, "behind")
    chosen = Tried("rules", tuple(plan.signals.values()), {1: Delays(20, 20, 20)}, None)
    return replace(plain.decided(Decision("rules", (base, chosen), runs=2)), plan=plan)


class Failing:
    """A check under which a signal fails for as long as the condition holds for it."""

    def __init__(self, condition):
        self.condition = condition

    def aligned(self, drafts):
        return list(drafts)

    def faults(self, plans):
        return {signal.id: "it is dark" for plan in plans for signal in plan.changed if self.condition(signal)}


def codes(finished):
    return [finding.code for finding in explain(finished, OPTIONS, Refining()).findings]


def test_the_gain_of_rules_is_quoted_only_while_the_plan_has_them():
    chosen = with_rules(draft(S1={"offset": 40}), "S1")
    assert "rules-gain" in codes(chosen)
    (mended,) = repaired([chosen], Failing(lambda signal: signal.rules), OPTIONS)
    assert (mended.plan.signals["S1"].offset, mended.plan.signals["S1"].rules) == (40, None)
    assert {"rules-removed", "changed-after-runs"} <= set(codes(mended)) and "rules-gain" not in codes(mended)


def test_a_signal_that_fails_only_while_it_adapts_is_put_on_fixed_time_in_every_period():
    drafts = [draft(S1={"offset": offset, "control": "coordinated"}) for offset in (40, 20)]
    mended = repaired(drafts, Failing(lambda signal: signal.adapts and signal.offset == 40), OPTIONS)
    assert [(each.plan.signals["S1"].offset, each.plan.signals["S1"].control) for each in mended] == [
        (40, "fixed"),
        (20, "fixed"),
    ]
    assert "put-on-fixed-time" in codes(mended[1])


def test_a_signal_that_always_fails_goes_through_every_remedy_and_only_the_last_is_told():
    chosen = with_rules(draft(S0={"offset": 5}, S1={"offset": 40, "control": "coordinated"}), "S1")
    (mended,) = repaired([chosen], Failing(lambda signal: signal.id == "S1"), OPTIONS)
    assert [repair.remedy for repair in mended.repairs] == ["no rules", "fixed time", "left alone"]
    assert ([signal.id for signal in mended.plan.changed], mended.plan.signals["S1"].locked) == (["S0"], "it is dark")
    assert {"left-as-it-is", "rules-removed", "put-on-fixed-time"} & set(codes(mended)) == {"left-as-it-is"}


def test_the_rest_is_planned_again_twice_at_most():
    asked = []

    def replan(left_alone):
        asked.append([repair.signal for repair in left_alone])
        return [draft(**{f"S{len(left_alone)}": {"offset": 40}})]

    (mended,) = repaired([draft(S0={"offset": 40})], Failing(lambda _: True), OPTIONS, replan)
    assert (asked, mended.plan.changed) == ([["S0"], ["S0", "S1"]], ())
