"""What SUMO chooses keeps to the options, and the plan says only what is true of it and what runs have shown."""

import signal
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from sumo_busband import make_plan, read_scenario, refine
from tests import town
from tests.faults.support import crossroads
from tests.priority.support import SOUTH, TYPES, bus, cars, scene, two_stages
from tools.scenarios import Corridor, Junction, Stop

pytestmark = pytest.mark.slow


def said(plan, kind=None):
    return " | ".join(finding.message for finding in plan.findings if kind in (None, finding.kind))


def quiet_street(folder):
    buses = (bus(time) for time in range(40, 1200, 97))
    return read_scenario(scene(folder, cars(town.EAST, 200), cars(SOUTH, 100), *buses))


def two_periods(folder, programs=None):
    buses = f'<flow id="b" type="bus" begin="0" end="1800" period="131"><route edges="{town.EAST}"/></flow>'
    traffic = cars(town.EAST, 400, 0, 900), cars(SOUTH, 100, 0, 1800), cars(town.WEST, 400, 900, 1800)
    programs = programs or two_stages() + two_stages(signal="B", offset=60)
    return read_scenario(town.write(folder, "".join([TYPES, buses, *traffic]), programs, end=1800))


class CtrlC:
    """A `progress` that presses Ctrl-C once, at the first stage with these words at which a search can hear it."""

    def __init__(self, *words):
        self.words, self.usual, self.pressed = words, signal.getsignal(signal.SIGINT), False

    def __call__(self, *told):
        is_heard = signal.getsignal(signal.SIGINT) is not self.usual
        if is_heard and not self.pressed and all(word in str(told[0]) for word in self.words):
            self.pressed = True
            signal.raise_signal(signal.SIGINT)


def test_refining_keeps_to_the_cycle_that_was_asked_for_although_the_existing_one_is_better(tmp_path):
    """The side streets have their shortest green already, so on 40 s the main street loses a fifth of its time."""
    junctions = [Junction(green=63), Junction(green=63, offset=40)]
    config = Corridor(80, junctions, [530], cars=300, buses=30, end=600).write(tmp_path)
    plan = make_plan(read_scenario(config), cycle=40, refine=3600, refine_runs=3)
    assert [each.cycle for each in plan.signals.values()] == [40, 40]
    assert "does worse than the existing timings" in said(plan, "warning")


def test_actuation_keeps_the_cycle_that_was_asked_for_although_running_free_is_better(tmp_path):
    """Traffic is light, and dwell scatters the buses out of any band."""
    junctions, stops = [Junction(green=35, side_cars=(100, 100))] * 3, {0: Stop(20, 12), 1: Stop(20, 12)}
    config = Corridor(80, junctions, [300, 450], stops, cars=200, buses=20, regular=False, end=900).write(tmp_path)
    plan = make_plan(read_scenario(config), cycle=70, actuate=True, priority=True)
    assert {(each.control == "actuated", each.cycle) for each in plan.signals.values()} == {(False, 70)}


def test_signals_that_run_free_are_not_said_to_run_separate_cycles(tmp_path):
    """Green limits keep A's cycle under 50 s and B's from 104 s, so that they share not even a half."""
    short, long = '20 minDur="7" maxDur="21"', '60 minDur="49" maxDur="70"'
    scenario = two_periods(tmp_path / "town", crossroads("A", short, short) + crossroads("B", long, long))
    assert "separate cycles" in said(make_plan(scenario, retime=True, no_confirm=True))
    plan = make_plan(scenario, retime=True, actuate=True)
    assert any(each.control == "actuated" for each in plan.signals.values())
    assert "separate cycles" not in said(plan)


def test_the_warning_that_no_green_can_move_outlasts_refining_and_the_choice_of_rules(tmp_path):
    stuck = '42 minDur="42" maxDur="42"'
    scenario = two_periods(tmp_path / "town", crossroads("A") + crossroads("B", stuck, stuck))
    plan = make_plan(scenario, retime=True, priority=True, refine=3600, refine_runs=1)
    assert "--retime can move no green" in said(plan, "warning")


def test_ctrl_c_while_sumo_chooses_the_rules_says_that_priority_was_not_tried(tmp_path):
    plan = make_plan(quiet_street(tmp_path / "town"), priority=True, jobs=1, progress=CtrlC("Deciding"))
    assert (plan.cut_short, plan.checked, plan.signals["A"].priority) == ("interrupt", True, False)
    assert "Priority was not tried" in said(plan, "verdict")
    assert "did not pay" not in said(plan)


def test_refining_does_not_go_on_to_the_rules_after_ctrl_c(tmp_path):
    plan = refine(quiet_street(tmp_path / "town"), 3600, refine_runs=3, priority=True, progress=CtrlC())
    assert (plan.cut_short, plan.signals["A"].priority) == ("interrupt", False)
    assert "Priority was not tried" in said(plan, "verdict")


@pytest.mark.parametrize("stage", ["Planning", "Deciding"])
def test_ctrl_c_in_the_second_period_keeps_the_first(tmp_path, stage):
    scenario, options = two_periods(tmp_path / "town"), {"periods": (0, 900, 1800), "priority": stage == "Deciding"}
    options["no_confirm"] = stage == "Planning"
    try:
        plan = make_plan(scenario, progress=CtrlC("0:15\N{EN DASH}0:30", stage), **options)
    except KeyboardInterrupt:
        pytest.fail("the finished period is lost")
    first, second = (period.plan for period in plan.periods)
    assert (plan.cut_short, second.cut_short, plan.confirmed) == ("interrupt", "interrupt", False)
    assert first.changed and any(each.priority for each in first.changed) == options["priority"]


def test_ctrl_c_during_the_check_of_the_lights_keeps_the_plan(tmp_path):
    plan = make_plan(two_periods(tmp_path / "town"), periods=(0, 900, 1800), model="m1", progress=CtrlC("Checking"))
    assert (plan.cut_short, plan.checked, len(plan.periods)) == ("interrupt", True, 2)
    assert all(period.plan.changed for period in plan.periods)


def test_planning_again_around_a_signal_does_not_start_the_time_of_refine_anew(tmp_path):
    """B's greens can each change by one second, so it cannot reach another offset within three cycles."""
    tight = '37 minDur="37" maxDur="38"'
    scenario = two_periods(tmp_path / "town", two_stages() + crossroads("B", tight, tight, offset=60))
    spent = []

    def progress(stage, done, total):
        if stage.startswith("0:00") and "Refining" in stage:
            spent.append(done)

    plan = make_plan(scenario, periods=(0, 900, 1800), refine=3600, refine_runs=2, reference="A", progress=progress)
    assert "'B' is left as it is all day" in said(plan)
    assert spent and all(earlier <= later for earlier, later in pairwise(spent))


def test_periods_may_be_a_numpy_array(tmp_path):
    plan = make_plan(two_periods(tmp_path / "town"), periods=np.array([0, 900, 1800]), model="m1")
    assert [(period.begin, period.end) for period in plan.periods] == [(0, 900), (900, 1800)]


def test_a_refined_plan_with_rules_is_itself_the_one_that_met_the_fresh_seeds(tmp_path):
    street = Corridor(60, [Junction(green=25), Junction(green=25)], [400], cars=200, end=600)
    plan = refine(read_scenario(replace(street, buses=30).write(tmp_path)), 3600, refine_runs=2, priority=True)
    assert plan.confirmed and any(each.priority for each in plan.signals.values())
    *choices, confirmation = plan.decisions
    assert confirmation.chosen.signals == tuple(plan.signals.values())
    used = {seed for decision in choices for candidate in decision.candidates for seed in candidate.runs}
    assert len(confirmation.chosen.runs) >= 2 and used.isdisjoint(confirmation.chosen.runs)
