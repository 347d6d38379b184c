"""Bad input ends with status 2 and one message that names the file and the cause, and nothing is written."""

import re
import shutil

import pytest

OUTPUTS = ["--json", "plan.json", "--net-output", "planned.net.xml", "--report", "plan.html"]


def substitute(pattern, replacement):
    return lambda path: path.write_text(re.sub(pattern, replacement, path.read_text(), flags=re.DOTALL))


def cut_in_half(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


def remove_signals(path):
    substitute(r'<tlLogic.*?</tlLogic>| tl="\w+" linkIndex="\d+"', "")(path)
    substitute('type="traffic_light"', 'type="priority"')(path)


FAULTS = {
    "no configuration": ("corridor.sumocfg", lambda path: path.unlink(), "exist|no such|not found|no file"),
    "no network": ("corridor.net.xml", lambda path: path.unlink(), "exist|no such|not found|no file"),
    "no routes": ("cars.rou.xml", lambda path: path.unlink(), "exist|no such|not found|no file"),
    "cut configuration": ("corridor.sumocfg", cut_in_half, "XML"),
    "cut network": ("corridor.net.xml", cut_in_half, "XML"),
    "cut routes": ("buses.rou.xml", cut_in_half, "XML"),
    "empty network": ("corridor.net.xml", lambda path: path.write_bytes(b""), "empty"),
    "binary stops": ("stops.add.xml", lambda path: path.write_bytes(bytes(range(256))), "XML|text"),
    "routes for a network": ("corridor.net.xml", lambda path: path.write_text("<routes/>"), "network"),
    "unknown stop": ("buses.rou.xml", substitute("stop_S._S.", "market"), "market"),
    "unknown edge": ("buses.rou.xml", substitute("W_S1 ", "nowhere "), "nowhere"),
    "unknown lane": ("stops.add.xml", substitute('lane="', 'lane="lost_'), "lost_"),
    "unknown type": ("buses.rou.xml", substitute('type="bus"', 'type="tram9"'), "tram9"),
    "route with a gap": ("buses.rou.xml", substitute("S1_S2 S1_S2.pocket ", ""), "east"),
    "word for a duration": ("corridor.net.xml", substitute('duration="3"', 'duration="soon"'), "soon"),
    "no buses": ("buses.rou.xml", substitute('vClass="bus"', 'vClass="truck"'), "bus"),
    "no signals": ("corridor.net.xml", remove_signals, "signal"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_scenario_gets_one_message_and_no_output(busband, corridor_config, tmp_path, fault):
    name, spoil, cause = FAULTS[fault]
    folder = shutil.copytree(corridor_config.parent, tmp_path / "town")
    spoil(folder / name)
    before = set(tmp_path.rglob("*"))

    status, out, err = busband(folder / corridor_config.name, *OUTPUTS)

    assert (status, out) == (2, "")
    assert err.startswith("error: ")
    assert err.count("\n") == 1
    assert name in err or (fault.startswith("no ") and corridor_config.name in err)
    assert re.search(cause, err.replace(str(folder), "").replace(name, ""), re.IGNORECASE)
    assert set(tmp_path.rglob("*")) == before


def test_a_period_without_buses_is_no_success(busband, corridor_config, tmp_path):
    status, _, err = busband(corridor_config, "-b", "2:00:00", "-e", "3:00:00")
    assert status == 2
    assert "7200" in err or "2:00" in err
    assert not list(tmp_path.iterdir())
