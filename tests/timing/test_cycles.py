"""Bringing signals to a common cycle, and the checks on options."""

from dataclasses import replace

import pytest

from sumo_busband import optimize
from sumo_busband.errors import InputError
from sumo_busband.signals import Phase, Signal
from sumo_busband.timing.cycles import coordinate, on_cycle
from tests.bands.streets import changed, corridor


def two_stage(main, side):
    return Signal("S0", (main, Phase(3, "yr"), Phase(2, "rr"), side, Phase(4, "rG"), Phase(3, "ry")))


@pytest.mark.parametrize(
    ("main", "side", "cycle", "greens"),
    [
        (Phase(40, "Gr"), Phase(20, "rG"), 102, (60, 30)),
        (Phase(40, "Gr", 10, 45), Phase(20, "rG"), 102, (45, 45)),
        (Phase(40, "Gr"), Phase(20, "rG", 18, 30), 42, (12, 18)),
        (Phase(40, "Gr", 40, 40), Phase(20.5, "rG"), 80, (40, 28)),
    ],
)
def test_only_adjustable_greens_change_in_proportion_and_within_their_limits(main, side, cycle, greens):
    assert on_cycle(two_stage(main, side), cycle).durations == (greens[0], 3, 2, greens[1], 4, 3)


@pytest.mark.parametrize("cycle", [31, 88])
def test_a_cycle_beyond_the_limits_is_refused(cycle):
    assert on_cycle(two_stage(Phase(40, "Gr", 10, 45), Phase(20, "rG", 10, 30)), cycle) is None


def test_a_band_model_joins_what_it_can_and_names_the_rest():
    network = changed(corridor(80, [40, 40, 40], [40, 40]), "S1", phases=(Phase(30, "Gr"), Phase(30, "rG")))
    network = changed(network, "S2", phases=(Phase(25, "Gr", 25, 25), Phase(25, "rG", 20, 30)))
    plan = optimize(network, "m1", cycle=80)
    assert [signal.durations for signal in plan.signals.values()] == [(40, 40), (40, 40), (25, 25)]
    text = " ".join(finding.message for finding in plan.findings)
    assert "Signal 'S1' changes its cycle from 60 to 80 s" in text
    assert "Signal 'S2' keeps its 50 s cycle: its green limits allow at most 55 s" in text


def test_within_a_range_a_band_model_takes_the_cycle_of_twice_the_travel_time():
    assert optimize(corridor(90, [45, 45], [35]), "m1", cycle=(60, 100)).cycle == 70


def test_a_coordinated_program_fixes_the_end_of_the_bus_green_and_lets_the_side_street_end_early():
    signal = replace(two_stage(Phase(40, "Gr", 5, 50), Phase(28, "rG", 5, 50)), control="actuated")
    network = corridor(80, [40, 40], [40]).with_signals([signal])
    main, _, _, side, _, _ = coordinate(network, signal, fixed_time=False).phases
    assert (main.earliest_end, main.latest_end) == pytest.approx((40, 40), abs=0.02)
    assert (side.earliest_end, side.latest_end) == (63, 73)  # the main green has room for 10 s more


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "m3"}, "no model 'm3'; the nearest is 'm"),
        ({"lines": ["eats"]}, "no line 'eats'; the nearest is 'east'"),
        ({"lock": ["S11"]}, "no signal 'S11'; the nearest is 'S1'"),
        ({"cycle": (90, 60)}, "write 60:90"),
        ({"cycle": 80.5}, "whole number"),
        ({"reliability": 1}, "between 0 and 1"),
        ({"time_limit": float("nan")}, "above 0"),
        ({"model": "m1", "retime": True}, "needs the model 'auto'"),
    ],
)
def test_bad_options_are_refused_with_the_way_out(options, message):
    with pytest.raises(InputError, match=message):
        optimize(corridor(80, [40, 40], [40]), **options)
