"""A part of a scenario has the traffic that plain SUMO sends off in that time of the whole."""

from dataclasses import replace

import pytest
from pytest import approx

from sumo_busband import read_scenario, validate
from tests.faults.support import flow, saved_state, sumo_output, town
from tests.town import BUS, EAST, WEST, count

pytestmark = pytest.mark.slow

OPEN = f'<flow id="cars" number="45"><route edges="{EAST}"/></flow>'
TRAFFIC = BUS + OPEN + flow("east", EAST, 'type="bus" period="50"', end=300)
TRAFFIC += flow("west", WEST, 'type="bus" period="100"', begin=300, end=600)


def test_a_part_has_its_own_lines_and_an_open_flow_keeps_its_rate(tmp_path):
    config = town(tmp_path, routes=TRAFFIC)
    trips = sumo_output(config, "tripinfo", "tripinfo", "--tripinfo-output.write-unfinished")
    cars = sum(t["id"].startswith("cars") and 310 <= float(t["depart"]) - float(t["departDelay"]) < 610 for t in trips)
    part = read_scenario(config).between(310, 610)
    assert [line.id for line in part.network.lines] == ["west"]
    assert count(part.network, part.network.car_flow) == approx(cars) == 15
    measures = validate(part, seeds=[1], jobs=1).rows[0].measures
    assert (measures["cars"], measures["buses"]) == (cars, 2)


def test_a_part_keeps_the_signals_loads_and_scale_and_needs_no_bus(tmp_path):
    whole = read_scenario(town(tmp_path, routes=TRAFFIC)).with_car_scale(2)
    locked = whole.network.with_signals([replace(whole.network.signals["A"], locked="as asked")])
    network = replace(whole, network=replace(locked, bus_load=7)).between(600, 900).network
    assert (network.lines, network.signals["A"].locked, network.bus_load) == ((), "as asked", 7)
    assert count(network, network.car_flow) == approx(2 * 15)
    assert whole.between(2000, 3000).network.car_flow == 0


def test_a_later_part_does_not_start_from_the_saved_state(tmp_path):
    part = read_scenario(saved_state(town(tmp_path), 100)).between(500, 900)
    assert validate(part, seeds=[1], jobs=1).rows[0].measures["buses"] == 5 + 3
