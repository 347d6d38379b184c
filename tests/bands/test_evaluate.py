"""The bands of given timings, on cases small enough to work out by hand."""

import json
from dataclasses import replace

import pytest
from pytest import approx

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.signals import Phase
from sumo_busband.wording.catalogue import Names, sentence
from tests.bands.streets import changed, corridor, with_line

ONE_WAY = (12, 0)


def widths(network, model="m1"):
    return [[entry.band_width for entry in band.passages] for band in evaluate_bands(network, model).bands]


def said(network, kind, model="m1"):
    return [finding.message for finding in evaluate_bands(network, model).findings if finding.kind == kind]


def test_the_band_is_the_overlap_of_greens_one_travel_time_apart():
    network = corridor(80, [40, 40], [30], offsets=[70, 30], buses=ONE_WAY)
    first, second = evaluate_bands(network, "m1").bands[0].passages
    assert (first.green_start, first.band_start, first.band_width, first.travel_time) == (70, 0, 30, 30)
    assert (second.green_start, second.band_start, second.band_width, second.travel_time) == (30, 30, 30, None)


def test_a_band_that_meets_a_red_breaks_there():
    network = corridor(80, [30, 30, 30], [20, 20], offsets=[0, 20, 0], buses=ONE_WAY)
    progression = evaluate_bands(network, "m2")
    assert [entry.break_reason is not None for entry in progression.bands[0].passages] == [False, True, False]
    assert progression.rank == (-1, approx(15))
    assert "between signals 'S1' and 'S2'" in said(network, "break")[0]


def test_a_narrow_band_is_not_broken_to_widen_it():
    network = corridor(80, [40, 40, 40], [20, 20], offsets=[0, 20, 76], buses=ONE_WAY)
    assert evaluate_bands(network, "m2").rank == (0, approx(4))


def test_a_break_names_the_queue_that_causes_it():
    network = corridor(80, [40, 40], [20], offsets=[0, 52], buses=ONE_WAY, cars=0.1, side_cars=0.05)
    assert "queue" in said(network, "break")[0]


def test_m2_changes_width_at_a_stop_and_m1_does_not():
    network = corridor(80, [20, 20, 45], [30, 30], offsets=[0, 30, 47.9], buses=ONE_WAY, stops=[1], dwell_sd=15)
    network = changed(network, "S2", phases=(Phase(0.5, "rG"), Phase(45, "Gr"), Phase(34.5, "rG")))
    assert widths(network, "m1") == [[20, 20, 20]]
    assert widths(network, "m2") == [[20, 20, 45]]
    assert evaluate_bands(network, "m2").objective == approx((20 + 16.7620) / 2, abs=1e-4)


def test_a_small_stop_keeps_the_band_at_an_edge_of_green():
    """60 buses an hour in half of the cycle are one in 30 s of green, so one berth holds a band of 15.95 s."""
    network = corridor(80, [40, 40], [30], offsets=[0, 30], buses=(60, 0), stops=[0], berths=1)
    assert widths(network)[0] == approx([15.95, 15.95], abs=1)
    assert "berths" in said(network, "limit")[0]
    assert "east-stop0" in said(network, "overflow")[0]


def test_a_line_that_was_not_chosen_gets_no_band_but_still_fills_the_stop():
    network = corridor(80, [40, 40], [30], offsets=[0, 30], buses=(30, 0), stops=[0], berths=1)
    network = replace(network, lines=(*network.lines, replace(network.lines[0], id="other", chosen=False)))
    assert widths(network) == [approx([15.95, 15.95], abs=1)]


def test_the_band_takes_the_one_of_two_greens_that_suits():
    network = corridor(80, [20, 20], [50], buses=ONE_WAY)
    network = changed(network, "S1", phases=(Phase(30, "Gr"), Phase(20, "rG"), Phase(15, "Gr"), Phase(15, "rG")))
    entry = evaluate_bands(network, "m1").bands[0].passages[1]
    assert (entry.green_start, entry.green_length, entry.band_width) == (50, 15, 15)


def test_a_signal_that_is_always_green_holds_nothing_up():
    network = corridor(80, [40, 40, 40], [25, 25], offsets=[0, 0, 50], buses=ONE_WAY)
    [band] = evaluate_bands(changed(network, "S1", phases=(Phase(33, "Gr"),)), "m1").bands
    assert (band.width, band.breaks, band.passages[1].band_start) == (40, 0, 25)


def test_no_band_passes_a_signal_that_is_never_green_or_runs_free():
    network = corridor(80, [40, 40, 40], [20, 20], offsets=[0, 20, 40], buses=ONE_WAY)
    for fields, reason in (({"phases": (Phase(80, "rG"),)}, "no green"), ({"control": "actuated"}, "runs free")):
        assert widths(changed(network, "S2", **fields)) == [[40, 40, 0]]
        assert reason in said(changed(network, "S2", **fields), "break")[0]


def test_a_band_breaks_where_the_cycle_changes():
    network = changed(corridor(80, [40, 40], [20], buses=ONE_WAY), "S1", phases=(Phase(30, "Gr"), Phase(30, "rG")))
    assert widths(network) == [[40, 30]]
    assert "80 s and 60 s" in said(network, "break")[0]


def test_an_approach_whose_queue_never_clears_has_no_band():
    network = corridor(80, [50, 20], [20], buses=ONE_WAY, cars=0.15)
    assert widths(network)[0][1] == 0
    assert "120%" in said(network, "saturated")[0]


def test_the_signal_with_the_shortest_green_is_named_as_the_limit():
    network = corridor(80, [40, 20, 40], [20, 20], offsets=[0, 30, 40], buses=ONE_WAY)
    assert "20.0 s" in said(network, "limit")[0] and "'S1'" in said(network, "limit")[0]


def test_a_line_may_pass_one_signal_twice():
    """The main green is 0-40 s and the side green 40-80 s, so buses that leave in 10-40 s are back on green."""
    network = with_line(corridor(80, [40], [], buses=(0, 0)), "loop", ["east0", "east-in0"], [30], 6)
    assert widths(network) == [[30, 30]]


def test_car_bands_take_the_cars_time_and_ignore_stops():
    network = corridor(80, [40, 40], [55], offsets=[0, 20], buses=(60, 0), stops=[0], berths=1, car_times=[20])
    [band] = evaluate_bands(network, "maxband").bands
    assert (band.width, band.passages[0].travel_time, band.line.vehicle_class) == (40, 20, "passenger")


def test_multiband_gives_each_link_its_own_width():
    network = corridor(80, [40, 40, 20], [20, 20], offsets=[0, 20, 50], buses=ONE_WAY)
    assert widths(network, "multiband") == [[40, 20, 20]]
    assert widths(network, "maxband") == [[20, 20, 20]]


@pytest.mark.parametrize(("step", "start", "width"), [(0.5, 20.5, 39.5), (1, 20, 40)])
def test_an_offset_keeps_the_fraction_that_the_simulations_steps_can_show(step, start, width):
    """The second green opens `start` after the first, and the bus needs 20 s."""
    network = replace(corridor(80, [40, 40], [20], offsets=[0, 20.6], buses=(12, 0)), step=step)
    (band,) = evaluate_bands(network, "m1").bands
    assert (band.passages[1].green_start, band.width) == (start, approx(width, abs=0.51))


class StreetNames(Names):
    def signal(self, name, streets=""):
        return {"S0": "Elm St", "S1": "Oak St"}[name]


def test_a_break_keeps_its_cause_as_data_that_can_be_worded_with_street_names():
    """540 cars an hour need 24 s of an 80 s cycle at 1,800 an hour of green, and get 20 s."""
    network = corridor(80, [50, 20], [20], buses=ONE_WAY, cars=0.15)
    found = {finding.code: finding for finding in evaluate_bands(network, "m1").findings}
    assert found["queue-blocks-band"].values == {"movement": "east1", "signal": "S1", "saturation": approx(24 / 20)}
    read_back = replace(found["band-breaks"], values=json.loads(json.dumps(found["band-breaks"].values)))
    assert sentence(read_back, StreetNames()) == (
        "The band of line 'east' breaks between signals Elm St and Oak St: the queue at signal Oak St does not clear."
    )
