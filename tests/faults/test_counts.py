"""A validation run has the traffic of `sumo -c`, and accounts for every vehicle that SUMO loads."""

import json
import re
from pathlib import Path
from statistics import fmean

import pytest
from pytest import approx

from sumo_busband import read_scenario, validate
from tests.faults.support import crossroads, flow, saved_state, sumo_output, town, traffic
from tests.town import EAST, run

pytestmark = pytest.mark.slow


def as_is(config, **conditions):
    return validate(read_scenario(config), seeds=[1], jobs=1, **conditions).rows[0]


def statistics(config, *options):
    (counts,) = sumo_output(config, "statistic", "vehicles", "--seed", 1, *options)
    return {name: int(value) for name, value in counts.items()}


@pytest.mark.parametrize("size", ['number="60"', 'period="15"', 'probability="0.05"'])
def test_a_flow_without_an_end_sends_all_its_cars_within_the_period(tmp_path, size):
    config = town(tmp_path, routes=traffic() + f'<flow id="more" {size}><route edges="As_A A_An"/></flow>')
    measures = as_is(config).measures
    assert measures["buses"] + measures["cars"] == measures["loaded"] == statistics(config)["loaded"]


def test_cars_that_sumo_discards_are_counted_as_such_and_named(busband, tmp_path):
    routes = traffic() + flow("jam", "As_A A_An", 'period="3"')
    config = town(tmp_path, crossroads("A", "74", "10"), routes, max_depart_delay=20)
    _, out, _ = busband("validate", config, "--seeds", 1, "--jobs", 1, "--json", "runs.json")
    (row,), plain = json.loads(Path("runs.json").read_bytes())["rows"], statistics(config, "--end", 3000)
    assert row["discarded"] == plain["loaded"] - plain["inserted"] > 100
    assert row["buses"] + row["cars"] == plain["inserted"]
    assert re.search(rf"discarded {row['discarded']}\b", out)


def test_more_cars_bring_no_more_buses_whose_type_refers_to_a_cars(tmp_path):
    types = '<vType id="base" sigma="0.3"/><vType id="bus" refId="base" vClass="bus"/>'
    config = town(tmp_path, routes=traffic().replace('<vType id="bus" vClass="bus"/>', types))
    measures = as_is(config, car_scale=2).measures
    assert (measures["buses"], measures["cars"]) == (13 + 7, approx(2 * 4 * 65, abs=4))


def test_the_buses_of_a_saved_state_count_in_their_lines_and_its_past_is_not_discarded(tmp_path):
    config = saved_state(town(tmp_path), 300)
    row, trips = as_is(config), sumo_output(config, "tripinfo", "tripinfo", "--seed", 1, "--end", 3000)
    for name, line in row.lines.items():
        delays = [float(t["timeLoss"]) + float(t["departDelay"]) for t in trips if t["id"].startswith(name)]
        assert (line.buses, line.delay) == (len(delays), approx(fmean(delays), abs=0.1))
    assert (row.measures["buses"] + row.measures["cars"], row.measures["discarded"]) == (len(trips), 0)


@pytest.mark.parametrize(("folder", "line"), [("town", "P&amp;R &lt;7&gt;"), ("Berlin, Mitte", "east")])
def test_ordinary_text_in_a_name_breaks_no_run(busband, tmp_path, monkeypatch, folder, line):
    config = town(tmp_path, routes=traffic(line=line) + f'<trip id="t" depart="9" from="W_A" to="{EAST[-3:]}"/>')
    config.parent.rename(tmp_path / folder)
    monkeypatch.chdir(tmp_path / folder)
    monkeypatch.setenv("TMPDIR", str(tmp_path / folder))
    monkeypatch.setattr("tempfile.tempdir", None)
    outputs = "--json", "p.json", "--config-output", "p.sumocfg", "--net-output", "p.net.xml"
    status, _, err = busband(config.name, "--calibrate", "--validate", "--seeds", 1, "--jobs", 1, *outputs)
    assert status == 0, err
    before, after = json.loads(Path("p.json").read_bytes())["validation"]["rows"]
    assert sorted(each["buses"] for each in after["lines"]) == [7, 13]
    assert after["bus_delay"] < before["bus_delay"]
    run("sumo", "-c", "p.sumocfg", "-e", 10)
