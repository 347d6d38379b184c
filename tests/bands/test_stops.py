"""Stop capacity and effective width, against published values and quadrature."""

import numpy as np
import pytest
from pytest import approx

from sumo_busband.bands.objective import effective_width
from sumo_busband.bands.stops import berth_capacity
from tests.bands.brute_force import integrated_width


@pytest.mark.parametrize(("berths", "buses"), [(1, 0.5318), (2, 1.1021), (3, 1.7448)])
def test_a_stop_holds_this_mean_count_nine_times_in_ten(berths, buses):
    assert berth_capacity(berths, 0.9) == approx(buses, abs=1e-4)


@pytest.mark.parametrize(
    ("arriving", "departing", "sd", "kept"), [(30, 30, 5, 26.0106), (30, 30, 12, 20.4735), (20, 45, 15, 16.7620)]
)
def test_dwell_spread_scatters_buses_out_of_the_band(arriving, departing, sd, kept):
    assert effective_width(np.array(arriving), np.array(departing), sd) == approx(kept, abs=1e-4)


@pytest.mark.parametrize("sd", [0, 4, 12, 40])
def test_the_closed_form_equals_the_integral(sd):
    arriving, departing = np.random.default_rng(1).uniform(0, 60, (2, 100))
    assert effective_width(arriving, departing, sd) == approx(integrated_width(arriving, departing, sd), abs=1e-4)
