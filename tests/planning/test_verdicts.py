"""What the summary says of a decision, on tables of figures."""

from dataclasses import replace

import pytest

from sumo_busband.options import Options, Refining
from sumo_busband.plan import Decision, Delays, Tried
from sumo_busband.planning.confirming import confirmation_findings, stands
from sumo_busband.planning.verdicts import verdicts
from tests.planning.test_repair import draft

EXISTING, PLANNED = draft(), draft(S1={"offset": 40})


def decision(stage, base, other, delay=80, cut_short=None):
    """Between the existing and the planned timings, each given by why it was rejected."""
    existing = Tried("existing", tuple(EXISTING.plan.signals.values()), {1: Delays(100, 100, 100)}, base)
    planned = Tried("planned", tuple(PLANNED.plan.signals.values()), {1: Delays(delay, delay, delay)}, other)
    return Decision(stage, (existing, planned), runs=2, cut_short=cut_short)


def codes(final, decisions, options, refining):
    for each in decisions:
        final = final.decided(each)
    return [finding.code for finding in verdicts(final, options, refining)]


WON = decision("timings", "behind", None)
REFINED = {
    "a gain": (PLANNED, [WON, decision("confirmation", "behind", None)], ["refined"]),
    "none better": (EXISTING, [decision("timings", None, "behind", 110)], ["refining-found-no-gain"]),
    "undone by a repair": (draft(S1={"offset": 41}), [WON], ["refined", "changed-after-runs"]),
    "Ctrl-C at once": (
        PLANNED,
        [decision("timings", "cut-short", "cut-short", 150, "interrupt")],
        ["timings-not-compared"],
    ),
    "no time": (EXISTING, [decision("timings", "cut-short", "cut-short", 80, "time limit")], ["no-time-to-refine"]),
}


@pytest.mark.parametrize(("final", "decisions", "said"), REFINED.values(), ids=REFINED)
def test_refining_says_only_what_its_runs_showed_of_the_final_plan(final, decisions, said):
    assert codes(final, decisions, Options(), Refining(refine=60)) == said


def confirmation(base, other, delay=80, cut_short=None):
    return decision("confirmation", base, other, delay, cut_short)


CONFIRMATIONS = {
    "a gain": (PLANNED, confirmation("behind", None), {}, True, ["confirmed"]),
    "a loss": (EXISTING, confirmation(None, "worse-for-persons", 110), {}, True, ["existing-timings-kept"]),
    "a crash": (EXISTING, confirmation(None, "failed"), {}, True, ["plan-fails-in-traffic"]),
    "a crash on the cycle": (PLANNED, confirmation("not-allowed", "failed"), {}, False, ["plan-on-cycle-fails"]),
    "a loss on the cycle": (
        PLANNED,
        confirmation("not-allowed", None, 110),
        {"cycle": 80},
        False,
        ["simulated", "options-cost-delay", "cars-lose"],
    ),
    "Ctrl-C": (PLANNED, confirmation("cut-short", "cut-short", 80, "interrupt"), {}, False, ["unconfirmed"]),
    "undone afterwards": (EXISTING, confirmation("behind", None), {}, True, ["no-plan-passes-both"]),
    "changed afterwards": (draft(S1={"offset": 41}), confirmation("behind", None), {}, False, []),
}


@pytest.mark.parametrize(("final", "made", "given", "is_confirmed", "said"), CONFIRMATIONS.values(), ids=CONFIRMATIONS)
def test_a_plan_is_confirmed_only_by_runs_of_its_own_programs(final, made, given, is_confirmed, said):
    final, options = final.decided(made), Options(**given)
    assert stands(final, options) == is_confirmed
    final = replace(final, plan=replace(final.plan, checked=True, confirmed=is_confirmed))
    assert [finding.code for finding in confirmation_findings(final, options, Refining())] == said


@pytest.mark.parametrize(("car_delay", "is_named"), [(102.9, False), (103.1, True)])
def test_the_cap_is_named_where_cars_lose_over_three_per_cent(car_delay, is_named):
    made = confirmation("behind", None)
    planned = replace(made.chosen, runs={1: Delays(bus=50, car=car_delay, person=90)})
    final = PLANNED.decided(replace(made, candidates=(made.base, planned)))
    said = " ".join(finding.message for finding in confirmation_findings(final, Options(), Refining()))
    assert ("--max-car-loss" in said) == is_named


@pytest.mark.parametrize(
    ("rejected", "delay", "said"),
    [
        ("worse-for-persons", 110, "rules-do-not-pay"),
        ("too-few-runs", 80, "rules-unproven"),
        ("failed", 80, "rules-fail-in-sumo"),
    ],
)
def test_rules_that_are_left_out_are_said_not_to_pay_only_if_they_lost(rejected, delay, said):
    assert codes(EXISTING, [decision("rules", None, rejected, delay)], Options(priority=True), Refining()) == [said]
