"""`check`, `rebuild` and `read_plan` on files that others wrote, and what `report` and `validate` say of them."""

import json
import shlex
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
import sumolib

import sumo_busband
from sumo_busband.simulation.judging import Run
from sumo_busband.sumo.bundle import pack_streets
from sumo_busband.sumo.config import read_config
from sumo_busband.sumo.lights import buses_come_and_go
from sumo_busband.sumo.own_programs import OwnPrograms
from tests import town
from tests.faults.support import MAIN, SIDE, crossroads, traffic
from tests.priority.support import bus, planned, scene, shown

pytestmark = pytest.mark.slow

UNSAFE = town.program(f"30 {MAIN}", f"2 {SIDE}", "20 G", signal="B")


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    """Both signals give the side street 42 s from second 0 of their 90, and then the main street."""
    return town.write(tmp_path_factory.mktemp("town"), traffic(end=600), town.STOP, end=600)


@pytest.fixture(scope="module")
def scenario(config):
    return sumo_busband.read_scenario(config)


def written(path, text):
    Path(path).write_text(f"<additional>{text}</additional>")
    return path


def switching(time, program, start="0"):
    schedule = f'<WAUT id="w" startProg="{start}"><wautSwitch time="{time}" to="own"/></WAUT>'
    return program + schedule + '<wautJunction wautID="w" junctionID="B"/>'


def test_check_report_and_validate_give_the_same_breaches_and_only_check_fails(busband, config):
    written("unsafe.xml", UNSAFE)
    assert busband("check", config, "unsafe.xml", "--json", "check.json").status == 3
    breaches = json.loads(Path("check.json").read_text())["breaches"]
    found = {(each["signal"], each["code"], each["time"]) for each in breaches}
    assert {("B", "no-yellow", 30), ("B", "phase-too-short", 30), ("B", "conflicting-greens", 32)} <= found
    for command, *more in (["report"], ["validate", "--seeds", 1, "--jobs", 1]):
        status, out, _ = busband(command, config, "unsafe.xml", "--json", "r.json", "--report", "r.html", *more)
        messages = [each["message"] for each in json.loads(Path("r.json").read_text())["breaches"]]
        assert (status, messages) == (0, [each["message"] for each in breaches])
        assert out.startswith("Unsafe lights under unsafe.xml") and messages[0] in out
        page = Path("r.html").read_text()
        assert page.index("from green to red with no yellow") < page.index('id="result"')


def test_the_faults_of_a_scenario_are_named_but_are_no_breach_of_a_plan_that_keeps_them(busband, tmp_path):
    config = town.write(tmp_path / "town", additional=UNSAFE, end=400)
    status, out, _ = busband("check", config)
    assert (status, "no yellow" in out, "links that conflict" in out) == (0, True, True)
    assert busband("check", config, written("p.xml", '<tlLogic id="B" programID="own" offset="9"/>')).status == 0


def test_foes_are_those_that_sumolib_reads_with_crossings_too(tmp_path):
    config = town.write(tmp_path, net=town.network("--sidewalks.guess", "--crossings.guess"))
    net = sumolib.net.readNet(str(tmp_path / "town.net.xml"), withInternal=True, withPedestrianConnections=True)
    node = net.getNode("A")
    links = {each.getTLLinkIndex(): node.getLinkIndex(each) for each in node.getConnections() if each.getTLSID()}
    expected = {(a, b) for a, b in combinations(sorted(links), 2) if node.areFoes(links[a], links[b])}
    streets = pack_streets(sumo_busband.read_scenario(config).setup)
    assert (len(links), OwnPrograms(streets).foes["A"]) == (16, expected)


@pytest.mark.parametrize(("time", "jumps"), [(1845, []), (1830, [1830])])
def test_a_switch_is_watched_even_after_the_scenario_has_ended(scenario, tmp_path, time, jumps):
    """The main street's green starts at 1845 s in the old program, and at the switch in the new."""
    plan = written(tmp_path / "p.xml", switching(time, crossroads(offset=time)))
    breaches = sumo_busband.check(scenario, plan).breaches
    assert [each.time for each in breaches if each.code == "no-yellow"] == jumps
    assert bool(breaches) == bool(jumps)


def test_a_nema_plan_is_held_to_the_controllers_own_yellows_and_greens(tmp_path):
    scenario = sumo_busband.read_scenario(town.write(tmp_path, additional=town.NEMA, end=300))
    hasty = (
        town.NEMA.replace('"own"', '"hasty"').replace('yellow="3"', 'yellow="2"').replace('minDur="5"', 'minDur="1"')
    )
    breaches = sumo_busband.check(scenario, written(tmp_path / "p.xml", hasty)).breaches
    assert {(each.code, each.finding.values["limit"]) for each in breaches} == {
        ("yellow-too-short", 3),
        ("green-too-short", 5),
    }
    assert {link for each in breaches for link in each.finding.values["links"]} == set(range(town.LIGHTS))


def test_a_file_that_switches_programs_is_read_and_drawn_period_by_period(scenario, tmp_path):
    file = written(tmp_path / "day.xml", switching(315, crossroads(main="30", side="24", offset=315)))
    plan = sumo_busband.read_plan(scenario, file)
    periods = [(period.begin, period.end, period.plan.signals["B"].cycle) for period in plan.periods]
    assert (periods, plan.breaches) == ([(0, 315, 90), (315, 600, 60)], ())
    evaluation = sumo_busband.validate(scenario, plan, seeds=[1], jobs=1)
    assert [(period.begin, period.end) for period in evaluation.periods] == [(0, 315), (315, 600)]
    sumo_busband.write_report(plan, tmp_path / "r.html", evaluation)
    assert "0:05\N{EN DASH}0:10" in (tmp_path / "r.html").read_text(encoding="utf-8")
    sumo_busband.write_plan(plan, tmp_path / "copy.xml")
    lights = [town.lights("-n", scenario.net_file, "-a", each, seconds=400) for each in (file, tmp_path / "copy.xml")]
    assert lights[0] == lights[1]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("town.sumocfg", "is a configuration"), ("town.rou.xml", "<routes>"), ("town.add.xml", "no signal program")],
)
def test_a_file_with_no_signal_program_is_no_plan(scenario, config, name, cause):
    with pytest.raises(sumo_busband.InputError, match=f"{name}.*{cause}"):
        sumo_busband.validate(scenario, config.with_name(name))


@pytest.fixture(scope="module")
def with_rules(tmp_path_factory):
    """A street, and a plan for it with greens of 44 and 30 s that gives priority to late buses."""
    config = scene(
        tmp_path_factory.mktemp("rules"), bus(184, more='<stop lane="B_E_0" arrival="200" duration="5"/>'), end=400
    )
    return config, planned(config, late=10)[0]


def test_forced_buses_count_as_late(with_rules):
    config, plan = with_rules
    assert " d:" in plan.read_text()
    bundle = pack_streets(read_config(config, None)).with_additional_files([plan])
    assert Run(buses_come_and_go, 400).lights(bundle) != Run(None, 400).lights(bundle)


def test_the_lights_are_watched_at_the_users_precision(scenario, tmp_path):
    """SUMO rounds the 0.4 of this condition to 0 at precision 0, so that the green never ends early."""
    condition = '<condition id="over" value="( 0.2 * 2 ) > 0"/>'
    program = crossroads(
        main='42 minDur="9" maxDur="42"', yellow='3 earlyTarget="over"', type="actuated", more=condition
    )
    plan = written(tmp_path / "p.xml", program)
    for precision, green in (("2", 9), ("0", 42)):
        setup = replace(scenario.setup, options={**scenario.options, "precision": precision})
        assert Run(None, 100).lights(pack_streets(setup).with_additional_files([plan]))["B"][1].time == green


def test_an_edit_that_sumo_ignores_is_named_with_the_command_that_mends_it(busband, with_rules):
    config, plan = with_rules
    edited = plan.read_text().replace('duration="44"', 'duration="40"').replace('duration="30"', 'duration="34"')
    Path("my plan.add.xml").write_text(edited)
    status, out, _ = busband("report", config, "my plan.add.xml", "--json", "r.json")
    assert (status, "40/34 s, but SUMO runs 44/30 s" in out) == (0, True)
    drawn = json.loads(Path("r.json").read_text())["signals"][0]["phases"]
    assert [phase["duration"] for phase in drawn] == [44, 3, 30, 3]

    command = next(line for line in out.splitlines() if "rebuild" in line).partition("sumo-busband ")[2]
    assert busband(*shlex.split(command)).status == 0
    states = list(shown(config, Path("my plan-rebuilt.add.xml"), seconds=560).values())[-80:]
    assert (states.count(MAIN), states.count(SIDE)) == (40, 34)
