"""A bare network is read with the files beside it, or not at all where that would be a guess."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from sumo_busband.errors import InputError
from sumo_busband.output.netedit import write_config, write_network
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.sumo.plan_file import write_plan
from tests.town import EAST, PLAIN, plan_of, program, run, write

pytestmark = pytest.mark.slow


@pytest.fixture
def net(tmp_path: Path) -> Path:
    write(tmp_path, additional=program(*PLAIN, offset=9), begin=600)
    return tmp_path / "town.net.xml"


def test_the_one_configuration_that_names_it_is_used(net: Path):
    net.with_name("other.sumocfg").write_text('<configuration><n v="other.net.xml"/></configuration>')
    scenario = read_scenario(net)
    assert (scenario.config.name, scenario.begin) == ("town.sumocfg", 600)
    assert "town.sumocfg" in scenario.discovered


def test_two_configurations_are_listed(net: Path):
    shutil.copy(net.with_name("town.sumocfg"), net.with_name("evening.sumocfg"))
    with pytest.raises(InputError, match=r"several configurations.*evening.sumocfg, town.sumocfg"):
        read_scenario(net)


def test_without_one_the_inputs_beside_it_are_used_whatever_their_names(net: Path):
    run("sumo", "-c", net.with_name("town.sumocfg"), "-e", 900, "--vehroute-output", net.with_name("driven.rou.xml"))
    net.with_name("town.sumocfg").unlink()
    net.with_name("cars.xml").write_text(
        f'<routes><vehicle id="c" depart="0"><route edges="{EAST}"/></vehicle></routes>'
    )
    net.with_name("notes.xml").write_text("not XML")
    scenario = read_scenario(net.rename(net.with_name("streets")))
    assert scenario.discovered.startswith("Using cars.xml, town.rou.xml, town.add.xml, found beside")


@pytest.mark.parametrize("has_config", [True, False])
def test_earlier_outputs_are_never_taken_for_inputs(net: Path, has_config: bool):
    if not has_config:
        net.with_name("town.sumocfg").unlink()
    scenario = read_scenario(net)
    plan = plan_of(scenario.network, replace(scenario.network.signals["B"], offset=30))
    write_plan(plan, net.with_name("any.add.xml"))
    write_network(scenario, plan, net.with_name("planned.net.xml"))
    write_config(scenario, plan, net.with_name("planned.sumocfg"), net.with_name("any.add.xml"))
    assert read_scenario(net) == scenario


@pytest.mark.parametrize(
    ("original", "copy", "cause"),
    [
        ("town.rou.xml", "peak.rou.xml", "both define vehicle 'east'"),
        ("town.add.xml", "tuned.add.xml", "both define signal 'A'"),
    ],
)
def test_rival_files_are_listed(net: Path, original: str, copy: str, cause: str):
    net.with_name("town.sumocfg").unlink()
    shutil.copy(net.with_name(original), net.with_name(copy))
    with pytest.raises(InputError, match=f"{cause}; choose with -r and -a: .*{copy}"):
        read_scenario(net)
    assert read_scenario(net, route_files=net.with_name("town.rou.xml")).discovered is None


def test_beside_other_networks_only_files_named_after_one_are_certain(net: Path):
    net.with_name("town.sumocfg").unlink()
    shutil.copy(net, net.with_name("village.net.xml"))
    shutil.copy(net.with_name("town.rou.xml"), net.with_name("village.rou.xml"))
    assert [path.name for path in read_scenario(net).route_files] == ["town.rou.xml"]
    net.with_name("cars.rou.xml").write_text("<routes/>")
    with pytest.raises(InputError, match="other networks lie beside it"):
        read_scenario(net)
