"""The bundled scenarios are what their script writes, and hold the published figures."""

from collections import Counter

import pytest
from lxml import etree

from tools.make_networks import NETWORKS, write_networks

STAND_IN = NETWORKS / "dongzhimenwai"


def test_the_script_writes_the_bundled_files(tmp_path):
    write_networks(tmp_path)
    for path in tmp_path.glob("*/*"):
        bundled = NETWORKS / path.relative_to(tmp_path)
        if path.name.endswith(".net.xml"):  # the geometry's last digits are netconvert's own affair
            assert programs(path) == programs(bundled)
        else:
            assert path.read_text() == bundled.read_text()


def programs(net):
    found = etree.parse(net).iter("tlLogic")
    return {program.get("id"): [float(phase.get("duration")) for phase in program] for program in found}


def test_the_stand_in_has_the_published_cycle_and_greens():
    timings = programs(STAND_IN / "dongzhimenwai.net.xml")
    assert [timings[name][0] for name in ("I", "II", "III", "IV", "V")] == [70, 120, 105, 55, 108]
    assert {sum(durations) for durations in timings.values()} == {150}


def test_the_stand_in_has_the_published_demand():
    inputs = Counter()
    for flow in etree.parse(STAND_IN / "cars3.rou.xml").iter("flow"):
        inputs[flow.find("route").get("edges").split()[0]] += 3600 * float(flow.get("period").strip("exp()"))
    assert sorted(inputs.values()) == pytest.approx([80, 80, 80, 80, 150, 200, 250, 400, 400, 1800, 1800], abs=0.01)
