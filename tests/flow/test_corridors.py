"""Bands where every bus is a line of its own."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from sumo_busband import optimize
from sumo_busband.flow.corridors import banded_lines
from sumo_busband.network import Edge
from sumo_busband.wording.words import shortened
from tests.bands.streets import changed, corridor, with_line
from tools.scenarios import imported


def single_buses(*groups):
    """Four signals 300 m apart, and for each group so many lines of one bus along those movements."""
    network = corridor(80, [40] * 4, [30] * 3, buses=(0, 0))
    for number, (count, movements) in enumerate(groups):
        for bus in range(count):
            network = with_line(network, f"{number}.{bus}", movements.split(), [30] * movements.count(" "), 1)
    for index in range(4):
        network = changed(network, f"S{index}", position=(300.0 * index, 0.0))
    return network


TRIPS = (8, "east0 east1 east2"), (6, "east1 east2 east3"), (1, "west3 west2")


def test_trips_that_overlap_make_one_corridor_and_a_lone_bus_makes_none():
    own, [shared], pooled = banded_lines(single_buses(*TRIPS))
    assert (own, len(pooled), shared.id) == ([], 15, "S0 to S3, eastbound")
    assert [passage.movement for passage in shared.passages] == ["east0", "east1", "east2", "east3"]
    assert shared.flow * 3600 == approx((8 + 14 + 6) / 3)


def test_a_corridor_is_named_by_its_street_and_a_real_line_keeps_its_own_band():
    network = with_line(single_buses(*TRIPS), "7", ["west1", "west0"], [30], 12)
    lines = [replace(line, legs=tuple(replace(leg, edges=("e",)) for leg in line.legs)) for line in network.lines]
    edges = {"e": Edge("e", 300, 14, 1, name="High Street")}
    own, [shared], _ = banded_lines(replace(network, lines=tuple(lines), edges=edges))
    assert ([line.id for line in own], shared.id) == (["7"], "High Street, eastbound")


def test_a_few_rare_lines_keep_their_own_bands():
    own, corridors, _ = banded_lines(single_buses((5, "east0 east1")))
    assert (len(own), corridors) == (5, [])


def test_the_corridor_gets_the_whole_green_and_every_bus_counts_in_the_delay():
    network = single_buses(*TRIPS)
    [band] = optimize(network, "m1").planned.corridors
    assert [passage.band_width for passage in band.passages] == approx([40] * 4, abs=1)
    assert optimize(network).planned.prediction.line_delay.keys() == {line.id for line in network.lines}


@pytest.mark.slow
def test_an_import_is_planned_and_drawn_by_its_corridors(busband, tmp_path):
    config = imported(tmp_path / "import", 12, cars=200, buses=60)
    status, out, _ = busband(config, "--no-confirm", "--cycle", 60, "--json", "plan.json", "--report", "plan.html")
    results = json.loads(Path("plan.json").read_bytes())
    names = [each["id"] for each in results["corridors"]]
    assert status == 0 and 0 < len(names) < len(results["lines"]) / 2
    assert names[0] in out and names[0] in Path("plan.html").read_text(encoding="utf-8")


def test_a_long_name_keeps_its_heading():
    assert shortened("Martin Luther King Jr Boulevard, eastbound", 30) == "Martin Luther King…, eastbound"
