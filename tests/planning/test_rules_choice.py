"""SUMO's deciding runs, and all that is done with a plan that has rules."""

import json
from pathlib import Path
from statistics import fmean

import pytest
from lxml import etree

from tests import town
from tests.priority.support import MAIN_LINK, SIDE_LINK, SOUTH, TYPES, bus, cars, lengths, scene, shown, two_stages

pytestmark = pytest.mark.slow


def time_lost(config, *plan):
    """By buses and by cars, in plain SUMO on a seed of its own."""
    files = ",".join(map(str, [config.with_name("town.add.xml"), *plan]))
    town.run(
        "sumo",
        "-c",
        config,
        "-a",
        files,
        "--seed",
        77,
        "-e",
        1500,
        "--tripinfo-output",
        trips := config.with_name("trips.xml"),
    )
    found = etree.parse(trips).findall("tripinfo")
    return [
        fmean(float(t.get("timeLoss")) for t in found if (t.get("vType") == "bus") == kind) for kind in (True, False)
    ]


def quiet_street(folder, programs=None):
    traffic = cars(town.EAST, 200), cars(SOUTH, 100), *(bus(time) for time in range(40, 1200, 97))
    if programs is None:
        return scene(folder, *traffic)
    return town.write(folder, TYPES + "".join(traffic), programs, end=1200)


def test_priority_lowers_bus_delay_in_plain_sumo_and_the_choice_repeats(busband, tmp_path):
    config = quiet_street(tmp_path / "town")
    outputs = "--net-output", "out.net.xml", "--config-output", "out.sumocfg", "--report", "report.html"
    status, out, _ = busband(config, "--priority", "--json", "plan.json", "-v", *outputs)
    assert (status, "Signal 'A': fixed time with bus priority" in out) == (0, True)
    assert [signal["priority"] for signal in json.loads(Path("plan.json").read_bytes())["signals"]] == [True, False]
    decisions = json.loads(Path("plan.json").read_bytes())["decisions"]
    (decision,) = [each for each in decisions if each["stage"] != "confirmation"]
    (chosen,) = [candidate for candidate in decision["candidates"] if candidate["rejected"] is None]
    assert (decision["stage"], decision["chosen"]) == ("rules", chosen["name"])
    assert decision["runs"] == sum(candidate["seeds"] for candidate in decision["candidates"]) <= 16
    assert all(candidate["name"] in out for candidate in decision["candidates"])
    assert "busband.add.xml" in Path("out.sumocfg").read_text()
    town.run("sumo", "-n", "out.net.xml", "-e", 10, cwd=tmp_path)
    busband(config, "--no-confirm", "-o", "plain.add.xml")
    assert b"Detector" not in Path("plain.add.xml").read_bytes()
    assert time_lost(config, tmp_path / "busband.add.xml")[0] < 0.6 * time_lost(config, tmp_path / "plain.add.xml")[0]
    busband(config, "--priority", "--jobs", 1, "-o", "again.add.xml")
    assert Path("again.add.xml").read_bytes() == Path("busband.add.xml").read_bytes()


def test_actuation_ends_greens_that_nobody_uses_at_a_quiet_signal(busband, tmp_path):
    config = quiet_street(tmp_path / "town")
    assert " actuated; " in busband(config, "--actuate", "--min-green", 9).out
    states = shown(config, tmp_path / "busband.add.xml")
    assert min(lengths(states, SIDE_LINK)) == 9 <= min(lengths(states, MAIN_LINK))
    assert sum(time_lost(config, tmp_path / "busband.add.xml")) < 0.85 * sum(time_lost(config))


def test_refining_goes_on_to_tune_the_rules(busband, tmp_path):
    """Two signals in one group, of which the shortlist gives both one strategy. Tuning tries them apart."""
    config = quiet_street(tmp_path / "town", two_stages() + two_stages(signal="B", offset=20))
    status, _, _ = busband(config, "--priority", "--actuate", "--refine", 3600, "--refine-runs", 6, "--json", "p.json")
    decisions = {decision["stage"]: decision for decision in json.loads(Path("p.json").read_bytes())["decisions"]}
    assert (status, list(decisions)) == (0, ["timings", "rules", "tuning", "confirmation"])
    shortlisted = {candidate["name"] for candidate in decisions["rules"]["candidates"]}
    tuned = [each for each in decisions["tuning"]["candidates"] if each["name"] not in shortlisted]
    assert len(tuned) >= 3 and all(each["seeds"] >= 1 for each in tuned)
    assert time_lost(config, tmp_path / "busband.add.xml")[0] < 0.6 * time_lost(config)[0]


def test_options_that_need_priority_say_so(busband, corridor_config):
    for option in ("--late", "--max-extension", "--max-truncation"):
        status, _, err = busband(corridor_config, option, 10)
        assert (status, "add --priority" in err) == (2, True)
