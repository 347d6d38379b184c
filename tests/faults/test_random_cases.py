"""Seeded scenarios from SUMO's options, programs, schedules and stops. `python -m tools.check_plans` runs 500."""

import pytest

from tools.check_plans import PASSES, verdict
from tools.random_cases import draw_case


@pytest.mark.parametrize("seed", [*range(18, 29), 56])
def test_a_scenario_is_refused_by_name_or_its_plan_loads_shows_its_bands_and_breaches_nothing(tmp_path, seed):
    said = verdict(draw_case(tmp_path, seed))
    assert said.partition(":")[0] in PASSES, said
