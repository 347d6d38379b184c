"""A plan loads, runs as it is stated and breaches nothing. `Planned` has plain SUMO judge each."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from sumo_busband import make_plan, optimize, read_scenario
from sumo_busband.simulation.check_lights import check_plan
from sumo_busband.sumo.binaries import sumo_home
from sumo_busband.sumo.bundle import pack_streets
from tests.faults.support import MAIN, ROUTES, SIDE, Planned, crossroads, params, saved_state, town
from tests.town import network, plan_of, run, sumo
from tools.lights_oracle import Observer

pytestmark = pytest.mark.slow

ADAPTS = '42 minDur="5" maxDur="50"'


def actuated(signal="B", main=ADAPTS, side=ADAPTS, type="actuated", **more):
    return crossroads(signal, main, side, type=type, **more)


def test_min_dur_counts_where_the_duration_lies_below_it(busband, tmp_path):
    config = town(tmp_path, actuated(side='6 minDur="14" maxDur="20"', main='60 minDur="5" maxDur="80"'))
    plan = Planned(busband, config, "--model", "m2")
    assert plan.signals["B"]["changed"]
    assert min(plan.lengths("B", SIDE)) >= 14


def test_a_yellow_keeps_the_length_that_it_ran_with_on_fixed_time(busband, tmp_path):
    plan = Planned(busband, town(tmp_path, actuated(yellow='3 minDur="6" maxDur="6"')), "--model", "m2", "--fixed-time")
    assert plan.signals["B"]["control"] == "fixed"
    assert set(plan.lengths("B", "rrryyyrrryyy")) == {6}


def test_a_links_shortest_green_bounds_its_phase(busband, tmp_path):
    config = town(tmp_path, actuated(more=params(**{"linkMinDur:1": 28})))
    plan = Planned(busband, config, "--model", "m2", "--cycle", 50)
    assert plan.signals["B"]["cycle"] == 50
    assert min(plan.lengths("B", SIDE)) >= 28


@pytest.mark.parametrize("options", [["--retime"], ["--model", "m1", "--cycle", 70]])
def test_the_time_to_clear_a_crossing_is_not_cut(busband, tmp_path, options):
    net = network("--sidewalks.guess", "--crossings.guess", "--tls.crossing-clearance.time", "11")
    config = town(tmp_path, net=net)
    (config.parent / "town.add.xml").write_text((config.parent / "town.add.xml").read_text().replace("A_B_0", "A_B_1"))
    plan = Planned(busband, config, *options)
    clearances = etree.fromstring(net.encode()).xpath("tlLogic[@id='B']/phase[@duration='11']/@state")
    assert plan.signals["B"]["phases"] != plan.results["existing"]["signals"][1]["phases"]
    assert min(length for state in clearances for length in plan.lengths("B", state)) >= 11


def coordinated(signal):
    main, side = (f'37 minDur="5" maxDur="60" earliestEnd="{a}" latestEnd="{b}"' for a, b in ((15, 42), (77, 77)))
    return actuated(signal, main, side, more=params(coordinated="true", cycleTime=80))


def schedule(time, procedure="", **later):
    return "".join(
        crossroads(name, "50", "34", programID="am", offset=31, more=params(GSP=5), **later)
        + f'<WAUT id="{name}" refTime="0" startProg="0"><wautSwitch time="{time}" to="am"/></WAUT>'
        + f'<wautJunction wautID="{name}" junctionID="{name}" {procedure}/>'
        for name in "AB"
    )


TAKES_EFFECT = {
    "no time to catch up": ("".join(actuated(n, *['42 minDur="5" maxDur="43"'] * 2) for n in "AB"), "--model m2"),
    "a green that may end early": (coordinated("A") + coordinated("B"), "--model m2"),
    "a schedule": (schedule(60), "--retime"),
    "a switching procedure": (schedule(60, 'procedure="GSP" synchron="true"'), "--retime"),
}


@pytest.mark.parametrize(("programs", "options"), TAKES_EFFECT.values(), ids=TAKES_EFFECT)
def test_the_planned_program_runs_and_shows_its_bands(busband, tmp_path, programs, options):
    plan = Planned(busband, town(tmp_path, programs), *options.split())
    assert plan.lights != plan.observer.before
    assert (plan.results["lines"][0]["breaks"], plan.results["checked"]) == (0, True)
    assert plan.results["lines"][0]["band_width"] > 2


def test_a_program_that_traffic_starts_is_left_as_it_is_and_carries_no_band(busband, tmp_path):
    """The procedure waits for a point in the cycle of the actuated program before it."""
    programs = actuated("A") + actuated("B") + schedule(60, 'procedure="GSP"').replace('Prog="0"', 'Prog="own"')
    plan = Planned(busband, town(tmp_path, programs), "--model", "m2", "--net-output", "p.net.xml")
    assert plan.out.startswith("No plan can take effect")
    assert {passage["band_width"] for line in plan.results["lines"] for passage in line["passages"]} == {0}
    assert set(etree.parse("p.net.xml").xpath("tlLogic/@type")) == {"static"}


@pytest.mark.parametrize("programs", ["", actuated("A") + actuated("B")], ids=["fixed", "actuated"])
def test_a_plan_takes_effect_after_a_saved_state(busband, tmp_path, programs):
    plan = Planned(busband, saved_state(town(tmp_path, programs), 133), "--model", "m2")
    assert plan.lights != plan.observer.before
    assert plan.results["lines"][0]["band_width"] > 2


@pytest.mark.parametrize("options", [{}, {"meso_junction_control": True, "meso_tls_penalty": 1}])
def test_where_no_plan_can_take_effect_the_first_line_says_so_and_nothing_changes(busband, tmp_path, options):
    plan = Planned(busband, town(tmp_path, mesosim=True, **options))
    assert plan.out.startswith("No plan can take effect")
    assert "meso" in plan.out.splitlines()[0]
    assert len(etree.parse(plan.file).getroot()) == 0
    assert plan.results["lines"] == plan.results["existing"]["lines"]
    assert [signal["offset"] for signal in plan.signals.values()] == [0, 0]


CAMERA = '<laneAreaDetector id="own" lane="Bn_B_0" pos="100" length="80" period="300" file="NUL"/>'
LOOP = '<inductionLoop id="own" lane="Bn_B_0" pos="150" period="300" file="NUL"/>'


@pytest.mark.parametrize(("detector", "kind"), [(CAMERA, "delay_based"), (LOOP, "actuated")], ids=["area", "loop"])
def test_a_program_with_a_detector_of_its_own_loads_also_from_the_written_network(busband, tmp_path, detector, kind):
    config = town(tmp_path, detector + actuated(type=kind, more=params(Bn_B_0="own")))
    plan = Planned(busband, config, "--model", "m2", "--net-output", "p.net.xml", "--config-output", "p.sumocfg")
    assert plan.signals["B"]["control"] == "coordinated"
    run("sumo", "-n", "p.net.xml", "-e", 10)
    assert "override the plan" in plan.err
    assert etree.parse("p.sumocfg").find(".//additional-files").get("value").endswith("busband.add.xml")


def test_a_parameter_that_a_later_element_sets_is_kept(busband, tmp_path):
    config = town(tmp_path, actuated() + f'<tlLogic id="B" programID="own">{params(**{"max-gap": 7})}</tlLogic>')
    plan = Planned(busband, config, "--model", "m2")
    with sumo("-c", config, "-a", f"{config.with_name('town.add.xml')},{plan.file}") as simulation:
        assert simulation.trafficlight.getProgram("B") != "own"
        assert simulation.trafficlight.getParameter("B", "max-gap") == "7"


def test_the_written_configuration_fits_sumos_schema(busband, tmp_path):
    config = town(tmp_path, step_length=0.5, time_to_teleport=99, seed=3, no_step_log="true")
    assert busband(config, "--no-confirm", "--config-output", "p.sumocfg").status == 0
    etree.XMLSchema(etree.parse(sumo_home() / "data/xsd/sumoConfiguration.xsd")).assertValid(etree.parse("p.sumocfg"))


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda b: b.with_durations([43, 2, 42, 3]), "for 2 s, where at least 3 s"),
        (lambda b: b.with_durations([81, 3, 3, 3]), "for 3 s, where at least"),
        (lambda b: replace(b, phases=tuple(b.phases[index] for index in (0, 3, 2, 1))), "with no yellow"),
        (lambda b: replace(b, phases=tuple(replace(p, state=p.state[:3]) for p in b.phases)), "SUMO refuses"),
    ],
    ids=["short yellow", "short green", "order", "unloadable"],
)
def test_the_check_finds_a_spoilt_program_and_blames_its_signal_alone(tmp_path, spoil, fault):
    scenario = read_scenario(town(tmp_path))
    a, b = scenario.network.signals.values()
    faults = check_plan(pack_streets(scenario.setup), plan_of(scenario.network, replace(a, offset=9), spoil(b)))
    assert list(faults) == ["B"]
    assert fault in faults["B"]


def test_only_a_plan_that_sumo_has_shown_is_marked_as_checked(tmp_path):
    scenario = read_scenario(town(tmp_path))
    assert "Not checked in SUMO" in optimize(scenario.network, "m1").summary()
    assert make_plan(scenario, model="m1").checked


@pytest.mark.parametrize(
    ("written", "fault"),
    [
        ('<tlLogic id="B" programID="0" offset="77"/>', "band on red"),
        (crossroads("B", yellow="2"), "breach"),
        (crossroads("B", "4", "80").replace(MAIN, SIDE, 1), "breach"),
        ('<tlLogic id="B" programID="none" offset="7"/>', "does not load"),
    ],
    ids=["shifted", "short yellow", "order", "unloadable"],
)
def test_the_oracle_finds_a_spoilt_plan(busband, tmp_path, written, fault):
    config = town(tmp_path)
    assert busband(config, "--no-confirm", "--model", "m1", "--lock", "A", "--json", "plan.json").status == 0
    (spoilt := tmp_path / "spoilt.xml").write_text(f"<additional>{written}</additional>")
    faults = Observer(config).faults(spoilt, json.loads(Path("plan.json").read_bytes()), ROUTES)
    assert any(each.startswith(fault) for each in faults)
