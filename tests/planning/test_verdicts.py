"""What the summary says of a decision, on tables of figures."""

from dataclasses import replace

import pytest

from sumo_busband.options import Options, Refining
from sumo_busband.plan import Decision, Delays, Tried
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
    "confirmed": (PLANNED, [WON, decision("confirmation", "behind", None)], ["refined"]),
    "lost on fresh seeds": (EXISTING, [WON, decision("confirmation", None, "behind", 110)], ["refined-plan-loses"]),
    "failed on fresh seeds": (EXISTING, [WON, decision("confirmation", None, "failed")], ["refined-plan-fails"]),
    "failed, but on the cycle": (
        PLANNED,
        [WON, decision("confirmation", "not-allowed", "failed")],
        ["plan-on-cycle-fails"],
    ),
    "none better": (EXISTING, [decision("timings", None, "behind", 110)], ["refining-found-no-gain"]),
    "undone by a repair": (EXISTING, [WON], ["changed-after-runs"]),
    "Ctrl-C after a gain": (PLANNED, [replace(WON, cut_short="interrupt")], ["refined-unconfirmed"]),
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
