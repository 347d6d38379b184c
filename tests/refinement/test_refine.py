"""Refinement in real SUMO."""

from dataclasses import replace

import pytest

from sumo_busband import read_scenario, refine, write_plan, write_report
from sumo_busband.errors import InputError
from sumo_busband.network import Connection, Lane, Movement, Network
from sumo_busband.refinement.capacities import capacity_factors
from sumo_busband.signals import Phase, Signal
from tests.simulation.support import plain_measures, plain_trips
from tools.scenarios import Corridor, Junction


def verdict(plan):
    return next(finding.message for finding in plan.findings if finding.kind == "verdict")


@pytest.fixture(scope="module")
def red_wave(tmp_path_factory):
    """Two signals half a cycle apart that turn green together, so that everybody meets red."""
    street = Corridor(cycle=60, junctions=[Junction(green=25), Junction(green=25)], spacings=[400], cars=200, end=400)
    return read_scenario(replace(street, buses=60).write(tmp_path_factory.mktemp("red-wave")))


def test_a_refined_plan_beats_the_existing_timings_on_seeds_that_it_never_saw(red_wave, tmp_path):
    plan = refine(red_wave, 3600, refine_runs=6, jobs=1)
    assert verdict(plan).startswith("Refined")
    write_plan(plan, tmp_path / "plan.xml")
    loaded = "-a", f"{red_wave.additional_files[0]},{tmp_path / 'plan.xml'}"
    existing, planned = (plain_measures(plain_trips(red_wave.config, 101, 900, *options)) for options in ((), loaded))
    assert planned["person_delay"] < 0.8 * existing["person_delay"]
    assert planned["bus_delay"] < existing["bus_delay"]


def test_where_nothing_can_be_gained_the_existing_timings_are_kept_and_it_says_so(red_wave, tmp_path):
    plan = refine(red_wave, 2, jobs=1, lock=["S1", "S2"])
    assert plan.changed == ()
    assert verdict(plan).startswith("The existing timings are kept")
    write_report(plan, tmp_path / "report.html")
    assert verdict(plan) in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_only_the_default_model_can_be_refined(red_wave):
    with pytest.raises(InputError, match="needs the model 'auto'"):
        refine(red_wave, 5, model="m1")


def test_runs_reveal_a_lane_that_discharges_a_fifth_slower_than_assumed():
    """At 0.4 cars/s the lane is overloaded: a car waits half the red, and half the hour times the excess."""
    signals = [Signal("S", (Phase(green, "G"), Phase(80 - green, "r"))) for green in (30, 35, 40)]
    network = Network({"S": signals[0]}, {"m": Movement("m", "S", (Connection("a", 0),), 0.25)}, {"a": Lane("a")}, ())
    seen = [([s], {"m": s.durations[1] / 2 + 1800 * (0.25 * 80 / (0.4 * s.durations[0]) - 1)}) for s in signals]
    assert capacity_factors(network, seen) == {"a": 0.8}
