"""Seeded scenarios from SUMO's options, programs, schedules and stops. `python -m tools.check_plans` runs 500.

Refusing a scenario, or changing nothing, breaches nothing either. So each seed here says what must become of it.
"""

import pytest

from tools.check_plans import PASSES, verdict
from tools.random_cases import draw_case

pytestmark = pytest.mark.slow

WORTH_A_PLAN = {
    18: "--model m1",
    19: "",
    20: "--actuate",
    21: "--fixed-time",
    22: "",
    23: "--cycle 60",
    41: "--model m2",
    56: "--priority",
    60: "--periods",
}
"""By seed, the option that its case is here for."""


@pytest.mark.parametrize(("seed", "option"), WORTH_A_PLAN.items())
def test_a_plan_changes_a_signal_loads_shows_its_bands_and_breaches_nothing(tmp_path, seed, option):
    case = draw_case(tmp_path, seed)
    assert option in " ".join(case.options)
    assert verdict(case) == "planned:"


def test_a_scenario_whose_signals_are_all_off_is_refused_by_name(tmp_path):
    said = verdict(draw_case(tmp_path, 26))
    assert said.startswith("refused:") and "switched off" in said, said


def test_a_scenario_with_little_to_gain_is_left_alone_or_planned_lawfully(tmp_path):
    assert verdict(draw_case(tmp_path, 28)) in ("planned:", "unchanged:")


@pytest.mark.parametrize("seed", [24, 27])
def test_a_scenario_on_which_sumo_itself_fails_ends_in_no_fault_of_ours(tmp_path, seed):
    """SUMO 1.29 crashes on the first, and cannot read its own saved state of the second. A later one may run them."""
    said = verdict(draw_case(tmp_path, seed))
    assert said.partition(":")[0] in PASSES, said
