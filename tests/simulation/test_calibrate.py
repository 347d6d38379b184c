"""Calibration finds what the files do not say, and leaves signal waits out."""

from dataclasses import replace
from statistics import fmean

import pytest
from lxml import etree
from pytest import approx

from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.calibrate import calibrate
from tests.simulation.support import edit, plain_trips
from tools.scenarios import Corridor, Junction, Stop

pytestmark = pytest.mark.slow


def calibrated(pool, config):
    return calibrate(read_scenario(config), executor=pool).network


def east(network):
    return next(line for line in network.lines if line.id == "east")


def test_running_time_is_that_of_buses_which_meet_no_red(pool, tmp_path):
    """Every eastbound bus waits at S2 and S3. With the signals off, plain SUMO gives the time without those waits."""
    junctions = [Junction(40), Junction(40), Junction(40, offset=70)]
    config = Corridor(100, junctions, [400, 500], {0: Stop(20)}, buses=36, end=1000).write(tmp_path)
    edit(tmp_path / "buses.rou.xml", 'vClass="bus"', 'vClass="bus" sigma="1"')

    def trip_time(*options):
        trips = plain_trips(config, 1, 3000, *options)
        return fmean(float(trip["duration"]) for trip in trips if trip["id"].startswith("east"))

    unhindered = trip_time("--tls.all-off")
    assert trip_time() > unhindered + 40
    assert sum(leg.travel_time for leg in east(calibrated(pool, config)).legs) == approx(unhindered, abs=2.5)


def test_dwell_caused_by_boarding_passengers_is_found_by_reading_and_kept_by_calibration(pool, tmp_path):
    """Ten people wait for each bus, and each takes 3 s to board, where the file asks for a dwell of 5 s."""
    config = Corridor(100, [Junction(40)] * 2, [400], {0: Stop(5)}, buses=36, end=1000).write(tmp_path)
    edit(tmp_path / "buses.rou.xml", 'vClass="bus"', 'vClass="bus" boardingDuration="3"')
    ride = '<stop busStop="stop_S1_S2" duration="0"/><ride to="S2_E" lines="east"/>'
    people = (f'<person id="p{i}" depart="{i // 10 * 100}">{ride}</person>' for i in range(100))
    (tmp_path / "people.rou.xml").write_text(f"<routes>{''.join(people)}</routes>")
    edit(config, "buses.rou.xml", "buses.rou.xml,people.rou.xml")
    for network in (read_scenario(config).network, calibrated(pool, config)):
        (call,) = east(network).legs[1].calls
        assert (call.dwell, call.dwell_sd) == (approx(30, abs=1.5), approx(0, abs=1))


def test_a_stated_distribution_is_kept_where_the_run_agrees_and_replaced_where_not(pool, tmp_path):
    scenario = read_scenario(Corridor(100, [Junction(40)] * 2, [400], {0: Stop(30, 8)}, buses=36).write(tmp_path))
    line = east(scenario.network)
    (stated,) = line.legs[1].calls
    misread = replace(line.legs[1], calls=(replace(stated, dwell=10, dwell_sd=1),))
    misled = replace(scenario.network, lines=(replace(line, legs=(line.legs[0], misread, line.legs[2])),))
    (kept,) = east(calibrate(scenario, executor=pool).network).legs[1].calls
    (found,) = east(calibrate(replace(scenario, network=misled), executor=pool).network).legs[1].calls
    assert (kept.dwell, kept.dwell_sd) == (stated.dwell, stated.dwell_sd)
    assert (found.dwell, found.dwell_sd) == (approx(30, abs=4), approx(8, abs=3))


def test_a_typed_dwell_outlasts_calibration_while_its_deviation_is_measured(pool, tmp_path):
    config = Corridor(100, [Junction(40)] * 2, [400], {0: Stop(20)}, buses=36, end=600).write(tmp_path)
    stops = etree.parse(tmp_path / "stops.add.xml")
    etree.SubElement(stops.find("busStop[@id='stop_S1_S2']"), "param", key="busband.dwell", value="45")
    stops.write(tmp_path / "stops.add.xml")
    (call,) = east(calibrated(pool, config)).legs[1].calls
    assert (call.dwell, call.dwell_sd) == (45, approx(0, abs=1))


@pytest.mark.parametrize("driver", ["", 'sigma="0"', 'tau="2"'])
def test_saturation_flow_is_what_a_standing_queue_gets_through_a_green(pool, tmp_path, driver):
    config = Corridor(80, [Junction(40)], [], cars=1500, buses=1, lanes=1, end=1200).write(tmp_path)
    edit(tmp_path / "buses.rou.xml", "<vType", f'<vType id="DEFAULT_VEHTYPE" {driver}/><vType')
    trips = plain_trips(config, 1, 3000)
    through = sum(trip["departLane"] == "W_S1_0" and 400 <= float(trip["arrival"]) < 1200 for trip in trips)
    assert calibrated(pool, config).lanes["W_S1_0"].saturation_flow == approx(through / (10 * 40), rel=0.05)


def test_a_lane_that_is_blocked_downstream_or_nearly_empty_keeps_its_derived_flow(pool, tmp_path):
    junctions = [Junction(60, side_cars=(20, 20)), Junction(12, offset=65)]
    config = Corridor(90, junctions, [70], cars=1200, buses=1, lanes=1, end=1200).write(tmp_path)
    derived, measured = read_scenario(config).network.lanes, calibrated(pool, config).lanes
    assert (measured["W_S1_0"], measured["S1n_S1_0"]) == (derived["W_S1_0"], derived["S1n_S1_0"])


def test_car_flows_follow_a_rerouter_that_the_files_alone_do_not_show(pool, tmp_path):
    config = Corridor(90, [Junction(40)] * 2, [400], cars=300, end=600).write(tmp_path)
    divert = '<interval begin="0" end="9000"><destProbReroute id="S1_S1s"/></interval>'
    rerouter = f'<rerouter id="divert" edges="W_S1" vTypes="DEFAULT_VEHTYPE">{divert}</rerouter>'
    (tmp_path / "stops.add.xml").write_text(f"<additional>{rerouter}</additional>")
    movements = calibrated(pool, config).movements
    assert [3600 * movements[f"W_S1->{way}"].car_flow for way in ("S1_S2", "S1_S1s")] == approx([0, 300], abs=1)


def test_an_actuated_signal_without_traffic_shows_its_shortest_greens(pool, tmp_path):
    config = Corridor(90, [Junction(50)], [], buses=1, actuated=True, end=1200).write(tmp_path)
    edit(tmp_path / "buses.rou.xml", 'period="3600"', 'period="1100"')
    (signal,) = calibrated(pool, config).signals.values()
    assert signal.observed == approx([phase.min_duration or phase.duration for phase in signal.phases], abs=0.5)


def test_the_findings_give_what_was_measured_beside_what_the_files_said(pool, tmp_path):
    """With no cars there is no queue to measure, and the signal shows its shortest greens."""
    config = Corridor(90, [Junction(50)], [], buses=1, actuated=True, end=1200).write(tmp_path)
    edit(tmp_path / "buses.rou.xml", 'period="3600"', 'period="1100"')
    network = calibrated(pool, config)
    found = {(finding.code, finding.subject): finding.values for finding in network.findings}
    shortest_cycle = sum(phase.min_duration or phase.duration for phase in network.signals["S1"].phases)
    assert found["actuated-cycle-measured", "S1"]["mean_cycle"] == approx(shortest_cycle, abs=2)
    assert found["actuated-cycle-measured", "S1"]["written_cycle"] == 90
    assert found["car-flows-measured", ""] == {"seed": 900, "largest_change": 0}
    assert found["line-measured", "east"]["legs"] == 2
    assert ("saturation-flows-not-measured", "") in found
