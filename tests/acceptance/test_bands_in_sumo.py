"""Reported bands against buses in plain SUMO. `python -m tools.check_bands` does the same on more corridors."""

import pytest

from tools.check_bands import BUSES, check, empty_corridor, widest_band
from tools.scenarios import Corridor, Junction


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "model"), [(1, "m1"), (2, "m1"), (3, "m2")])
def test_buses_released_inside_a_band_pass_without_a_halt(tmp_path, seed, model):
    outcome = check(empty_corridor(seed), model, tmp_path)
    assert outcome.released == 2 * BUSES
    assert outcome.passed >= 0.95 * outcome.released
    if model == "m1":
        assert outcome.band == pytest.approx(outcome.widest, abs=5)


@pytest.mark.parametrize(("travel_time", "widest"), [(40, 40), (20, 20), (30, 30)])
def test_the_oracle_knows_the_band_of_two_signals(travel_time, widest):
    """Each direction loses half of what the round trip lacks of a whole cycle."""
    times = {"east": {"S1": 0, "S2": travel_time}, "west": {"S2": 0, "S1": travel_time}}
    assert widest_band(Corridor(80, [Junction(40), Junction(40)], [400]), times) == pytest.approx(widest, abs=0.1)
