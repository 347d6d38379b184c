"""What a run measures, against plain SUMO and against cases worked out by hand."""

import xml.etree.ElementTree as ET
from dataclasses import replace
from statistics import fmean, stdev

import numpy as np
import pytest
from pytest import approx

from sumo_busband.errors import InputError
from sumo_busband.options import Conditions
from sumo_busband.planning.optimize import optimize
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.demand import BandWindow, release_buses
from sumo_busband.simulation.scores import paired_change
from sumo_busband.simulation.validate import validate
from tests.simulation.support import edit, plain_measures, plain_trips, row_of, simulate
from tools.scenarios import Corridor, Junction, Stop, random_corridor

pytestmark = pytest.mark.slow


def green_then_red(stop: Stop | None = None, **options) -> Corridor:
    """An eastbound bus that leaves at 0 s meets S1 at about 20 s, in its green from 0 to 40 s. It reaches S2 30 s
    later, or 60 s with a stop of 20 s, and S2 is red from 40 to 100 s."""
    stops = {0: stop} if stop else {}
    return Corridor(100, [Junction(40), Junction(40)], [400], stops, **{"buses": 36, "end": 500, **options})


def test_measures_are_those_of_plain_sumo(pool, own_config):
    expected = plain_measures(plain_trips(own_config, seed=7, end=2400))
    measures = simulate(pool, own_config, seed=7).measures
    assert {name: measures[name] for name in expected} == approx(expected)


def test_cars_that_never_get_in_count_with_their_wait(pool, tmp_path):
    config = Corridor(100, [Junction(5)], [], cars=3000, lanes=1, end=400).write(tmp_path)
    trips = plain_trips(config, seed=1, end=2200)
    assert sum(trip["depart"].startswith("-1") for trip in trips) > 100
    measures, expected = simulate(pool, config).measures, plain_measures(trips)
    assert {name: measures[name] for name in expected} == approx(expected)
    assert measures["unfinished"] == sum(trip["arrival"].startswith("-1") for trip in trips)


def test_vehicles_due_after_the_period_or_in_the_warm_up_do_not_count(pool, tmp_path):
    config = green_then_red(end=1000).write(tmp_path)
    edit(config, 'end value="1000"', 'end value="550"')
    assert simulate(pool, config).measures["buses"] == 2 * 6  # due at 0, 100 ... 500
    assert simulate(pool, config, warmup=250).measures["buses"] == 2 * 3


def test_a_halt_belongs_to_its_signal_and_dwell_is_no_halt(pool, tmp_path):
    east = row_of(pool, green_then_red(Stop(dwell=20)).write(tmp_path)).lines["east"]
    assert [(passage.signal, passage.halts) for passage in east.passages] == [("S1", 0), ("S2", 1)]
    assert east.halt_shares == (0, 1)


def test_a_trajectory_stands_at_the_stop_line_until_the_green(pool, tmp_path):
    config = green_then_red().write(tmp_path)
    east = next(line for line in read_scenario(config).network.lines if line.id == "east")
    bus = next(bus for bus in row_of(pool, config).trajectories if bus.vehicle == "east.0")
    second_signal = east.legs[0].distance + east.legs[1].distance
    assert np.interp([60, 99], bus.times, bus.distances) == approx(second_signal - 1, abs=1)
    assert np.interp(103, bus.times, bus.distances) > second_signal


@pytest.mark.parametrize(("berths", "overflow"), [(1, 0.5), (2, 0)])
def test_the_second_of_two_buses_finds_a_single_berth_full(pool, tmp_path, berths, overflow):
    config = Corridor(100, [Junction(80)] * 2, [200], {0: Stop(12, berths=berths)}, buses=720, end=10).write(tmp_path)
    row = row_of(pool, config)
    assert row.overflow["stop_S1_S2"] == overflow
    assert row.lines["east"].halt_shares == (1,)


def test_dwell_is_drawn_for_each_bus_about_its_own_mean(pool, tmp_path):
    config = green_then_red(Stop(dwell=30, dwell_sd=2), end=7200).write(tmp_path)

    def dwells(deviation):
        return [stay.end - stay.start for bus in simulate(pool, config, dwell_sd=deviation).buses for stay in bus.stays]

    drawn = dwells(8)
    assert (len(drawn), fmean(drawn), stdev(drawn)) == (144, approx(30, abs=2), approx(8, abs=1.5))
    assert set(dwells(0)) == {30}


@pytest.mark.parametrize("scale", [0, 0.5, 2])
def test_scaling_changes_the_cars_and_leaves_the_buses(pool, tmp_path, scale):
    config = green_then_red(cars=300, end=1800).write(tmp_path)
    measures = simulate(pool, config, car_scale=scale).measures
    assert (measures["buses"], measures["cars"]) == (36, approx(300 * scale, rel=0.2))


def test_a_survey_says_when_cars_left_each_edge(pool, own_config):
    result = simulate(pool, own_config, ["survey"])
    trips = plain_trips(own_config, 1, 2400)
    assert all(result.survey.routes[trip["id"]].exits[-1] == float(trip["arrival"]) + 1 for trip in trips)


def test_a_line_with_its_own_load_weighs_that_much(pool, corridor):
    lines = tuple(replace(line, load=90.0) for line in corridor.network.lines)
    bench = Bench(replace(corridor, network=replace(corridor.network, lines=lines)))
    ((_, result),) = pool.run([bench.job(bench.variant(), 1)])
    m = result.measures
    riders, drivers = 90 * m["buses"], 1.2 * m["cars"]
    assert m["person_delay"] == approx((riders * m["bus_delay"] + drivers * m["car_delay"]) / (riders + drivers))


def test_buses_released_in_the_band_cross_the_first_stop_line_inside_it(tmp_path):
    scenario = read_scenario(random_corridor(tmp_path, 3, cycle=90, cars=0, buses=12, dwell_sd=0))
    plan = optimize(scenario.network, "m1")
    _, planned = validate(scenario, [plan], seeds=[1], jobs=1, release_in_band=True).rows
    assert planned.measures["buses"] == 24
    assert [line.passages[0].in_band for line in planned.lines.values()] == [1, 1]
    assert planned.measures["no_halt_share"] >= 0.9


def test_a_release_moves_a_timetable_with_its_bus_and_leaves_a_car_of_the_same_name(tmp_path):
    (path := tmp_path / "demand.xml").write_text(
        """<routes>
        <flow id="7" type="bus" route="r" begin="0" end="200" period="100"><stop busStop="s" until="50"/></flow>
        <vehicle id="7" route="r" depart="10"/>
        </routes>"""
    )
    release_buses(path, {"7": BandWindow(cycle=60, start=30, width=0)}, {"bus": "bus"}, (0, 3600), seed=1)
    root = ET.parse(path).getroot()
    assert [(each.get("id"), each.get("depart")) for each in root] == [("7", "10"), ("7.0", "30"), ("7.1", "150")]
    assert [stop.get("until") for stop in root.iter("stop")] == ["80", "200"]


def test_paired_interval_is_students():
    """Differences -2, -4, -6 have mean -4 and standard error 2/sqrt(3); t is 4.303 for two degrees of freedom."""
    change = paired_change([10, 50, 90], [8, 46, 84])
    assert (change.mean, change.verdict) == (-4, "no clear difference")
    assert change.interval == approx((-8.968, 0.968), abs=1e-3)


def test_a_steady_change_is_clear_however_much_the_seeds_differ():
    before, after = [10, 50, 90], [8, 47.9, 88.1]
    assert paired_change(before, after).verdict == "better"
    assert paired_change(after, before).verdict == "worse"
    assert paired_change(before, after, higher_is_better=True).verdict == "worse"
    assert paired_change(before, before).verdict == "no clear difference"
    assert paired_change([10], [1]).interval is None


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"seeds": []}, "no seeds"),
        ({"seeds": [3, 3]}, "seed 3 is given twice"),
        ({"seeds": [2**31]}, "not a whole number from 0"),
        ({"jobs": 0}, "from 1 up"),
        ({"warmup": 600}, "leaves nothing"),
        ({"car_scale": -1}, "car-scale: must be 0 or more"),
        ({"engine": "tracy"}, "the nearest is 'traci'"),
        ({"gui": True, "scheduler": "anywhere"}, "cannot go with --scheduler"),
    ],
)
def test_options_out_of_range_are_refused(corridor, options, message):
    with pytest.raises(InputError, match=message):
        validate(corridor, **options)


def test_both_engines_give_the_same_results_whatever_ran_before(pool, corridor):
    def run(engine, seed):
        bench = Bench(corridor, Conditions(engine=engine))
        return next(pool.run([bench.job(bench.variant(), seed, ["traces", "survey"])]))[1]

    first, other, again = run("libsumo", 1), run("libsumo", 2), run("libsumo", 1)
    assert first == again == run("traci", 1)
    assert first.measures != other.measures
