"""The files found beside a bare network are a scenario that SUMO loads, as the printed command shows."""

import shlex

import pytest

from tests.faults.support import town
from tests.town import BUS, run

pytestmark = pytest.mark.slow


@pytest.fixture
def net(tmp_path):
    config = town(tmp_path)
    config.unlink()
    return config.with_name("town.net.xml")


def planned_and_run(busband, net):
    status, out, err = busband(net, "--model", "m1")
    assert status == 0, err
    command = shlex.split(out.splitlines()[-1])
    run("sumo", *command[1:], "-e", 200)
    return [
        word.rpartition("/")[2] for option in ("-r", "-a") for word in command[command.index(option) + 1].split(",")
    ], err


def test_a_file_comes_after_the_one_that_defines_what_it_uses(busband, net):
    routes = net.with_name("town.rou.xml")
    routes.write_text(routes.read_text().replace(BUS, ""))
    net.with_name("vehicles.rou.xml").write_text(f"<routes>{BUS}</routes>")
    net.with_name("a.add.xml").write_text('<additional><tlLogic id="A" programID="z" offset="5"/></additional>')
    phases = '<phase duration="42" state="GGGGGGGGGGGG"/><phase duration="48" state="rrrrrrrrrrrr"/>'
    net.with_name("z.add.xml").write_text(
        f'<additional><tlLogic id="A" programID="z" type="static">{phases}</tlLogic></additional>'
    )
    files, _ = planned_and_run(busband, net)
    assert files == ["vehicles.rou.xml", "town.rou.xml", "town.add.xml", "z.add.xml", "a.add.xml", "busband.add.xml"]


def test_a_file_that_sumo_would_refuse_is_left_out_and_named(busband, net):
    trip = '<trip id="left over" type="bus" depart="0" from="W_A" to="B_E"/>'
    net.with_name("draft.trips.xml").write_text(f"<routes>{BUS}{trip}</routes>")
    files, said = planned_and_run(busband, net)
    assert files == ["town.rou.xml", "town.add.xml", "busband.add.xml"]
    assert "draft.trips.xml is left out: SUMO refuses it" in said


def test_sumos_own_outputs_are_left_out_and_named(busband, net):
    probe = net.parent.with_name("probe.xml")
    probe.write_text(
        '<additional><timedEvent type="SaveTLSProgram" source="A" dest="town/shown.add.xml"/></additional>'
    )
    inputs = "-n", net, "-r", net.with_name("town.rou.xml"), "-a", f"{net.with_name('town.add.xml')},{probe}"
    run("sumo", *inputs, "-e", 300, "--vehroute-output", net.with_name("driven.rou.xml"))
    files, said = planned_and_run(busband, net)
    assert files == ["town.rou.xml", "town.add.xml", "busband.add.xml"]
    assert "driven.rou.xml" in said
    assert "shown.add.xml" in said
