"""Each approach's figures, predicted and simulated, against Webster's arithmetic and SUMO's own detectors."""

import xml.etree.ElementTree as ET
from dataclasses import replace
from statistics import fmean, stdev

import numpy as np
import pytest
from pytest import approx

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.flow.model import predict
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.validate import validate
from tests import town
from tests.simulation.support import plain_trips, row_of, simulate

pytestmark = pytest.mark.slow

PROGRAMS = town.program("40 G", "3 y", "37 r") + town.program("80 G", signal="B")


def street(folder, cars, more=""):
    """Cars on one lane from the west, with 40 s of green in 80. At 0.51 cars a second that is 918 an hour."""
    flow = f'<flow id="car" begin="0" end="1600" vehsPerHour="{cars}" departSpeed="max"><route edges="W_A A_B"/></flow>'
    bus = f'<vehicle id="bus" type="bus" depart="0"><route edges="{town.WEST}"/></vehicle>'
    return town.write(folder, town.BUS + bus + flow, PROGRAMS + more, end=1600)


def from_the_west(approaches):
    return next(approach for approach in approaches if approach.edge == "W_A")


def test_even_arrivals_give_the_textbook_figures(pool, tmp_path):
    config = street(tmp_path, 540)
    simulated = from_the_west(simulate(pool, config, ["buses", "approaches"]).approaches)
    predicted = from_the_west(predict(read_scenario(config).network).approaches)
    uniform_delay = 80 * 0.5**2 / (2 * (1 - 0.5 * 540 / 918))
    stopping = 540 / 3600 * 40 / (1 - 540 / 3600 / 0.51)
    for approach in (simulated, predicted):
        assert (approach.flow * 3600, approach.capacity * 3600) == (approx(540), approx(918, rel=0.08))
        assert uniform_delay < approach.delay < uniform_delay + 7
    assert simulated.queue == approx(7.5 * stopping, abs=8)
    assert 7.5 * stopping < predicted.queue < 2 * 7.5 * stopping


def test_an_overloaded_approach_has_the_capacity_that_sumo_lets_through(pool, tmp_path):
    config = street(tmp_path, 1200)
    arrivals = [float(trip["arrival"]) for trip in plain_trips(config, 1, 3400) if trip["id"] != "bus"]
    approach = from_the_west(simulate(pool, config, ["buses", "approaches"]).approaches)
    assert approach.capacity == approx(sum(400 <= time < 1600 for time in arrivals) / 1200, rel=0.05)
    assert (approach.saturation > 1.2, approach.level_of_service) == (True, "F")


def test_the_queue_reaches_a_little_beyond_the_longest_jam_that_a_detector_sees(pool, tmp_path):
    config = street(
        tmp_path, 540, '<laneAreaDetector id="d" lane="W_A_0" pos="0" period="80" length="285" file="d.xml"/>'
    )
    town.run("sumo", "-c", config, "--seed", 1)
    jams = [float(each.get("maxJamLengthInMeters")) for each in ET.parse(tmp_path / "d.xml").iter("interval")]
    queue = from_the_west(simulate(pool, config, ["buses", "approaches"]).approaches).queue
    assert np.percentile(jams, 95) <= queue <= 1.6 * np.percentile(jams, 95)


@pytest.mark.parametrize(
    ("delay", "grade"), [(0, "A"), (10, "A"), (10.1, "B"), (35, "C"), (55, "D"), (80, "E"), (81, "F")]
)
def test_levels_of_service_are_those_of_the_highway_capacity_manual(delay, grade):
    assert ApproachMeasures("A", "e", 0.1, 0.5, delay, 0).level_of_service == grade


@pytest.mark.parametrize(
    ("fields", "worse"),
    [({"delay": 34}, False), ({"delay": 35.5}, True), ({"saturation": 0.8}, False), ({"saturation": 0.9}, True)],
)
def test_an_approach_is_worse_by_a_grade_or_by_nearing_its_capacity(fields, worse):
    before = ApproachMeasures("A", "e", 0.1, 0.5, 33, 0)
    assert replace(before, **fields).is_worse_than(before) is worse


def test_pedestrians_and_bicycles_count_apart_and_only_where_there_are_any(tmp_path, corridor):
    others = f'<flow id="bike" type="DEFAULT_BIKETYPE" end="200" period="40"><route edges="{town.EAST}"/></flow>'
    others += '<personFlow id="p" begin="0" end="200" period="25"><walk from="An_A" to="A_As"/></personFlow>'
    net = town.network("--sidewalks.guess", "--crossings.guess")
    config = town.write(tmp_path, town.BUSES + others, net=net, end=300)
    bikes = [trip for trip in plain_trips(config, 1, 2100) if trip["vType"] == "DEFAULT_BIKETYPE"]
    walks = [float(walk.get("timeLoss")) for walk in ET.parse(tmp_path / "plain-trips.xml").iter("walk")]
    measures = validate(read_scenario(config), seeds=[1], jobs=1).rows[0].measures
    assert (measures["bicycles"], measures["pedestrians"], measures["cars"]) == (5, 8, 0)
    assert measures["bicycle_delay"] == approx(fmean(float(t["timeLoss"]) + float(t["departDelay"]) for t in bikes))
    assert measures["pedestrian_delay"] == approx(fmean(walks))
    assert not {"bicycle_delay", "pedestrian_delay"} & validate(corridor, seeds=[1], jobs=1).rows[0].measures.keys()


def test_the_spread_of_headways_is_that_of_plain_sumos_arrivals(pool, own_config):
    trips = plain_trips(own_config, 1, 2400)
    arrivals = sorted(float(trip["arrival"]) for trip in trips if trip["id"].startswith("east"))
    assert row_of(pool, own_config).lines["east"].headway_sd == approx(stdev(np.diff(arrivals).tolist()))
