"""What netconvert makes of the streets: the user's own ids, and no two foes with the right of way at once."""

from itertools import combinations

import pytest
import sumolib

from sumo_busband.builder.corridor_file import read_corridor
from tests import town

pytestmark = pytest.mark.slow


def build(folder, content):
    (folder / "street.toml").write_text(f"duration = 120\n{content}", encoding="utf-8")
    config = read_corridor(folder / "street.toml").arterial.write(folder)
    town.run("sumo", "-c", config)
    return sumolib.net.readNet(str(folder / "corridor.net.xml"), withPrograms=True)


def test_ids_keep_their_spelling_in_any_script(tmp_path):
    """In UTF-8 each of the first three has a byte that is an umlaut or an accent in Latin-1."""
    ids = ["上海", "Vračar", "שוק", "5%41"]
    tables = (f'[[signal]]\nid = "{name}"\nposition = {300 * place}\n' for place, name in enumerate(ids, start=1))
    assert {signal.getID() for signal in build(tmp_path, "".join(tables)).getTrafficLights()} == set(ids)


def test_of_two_paths_that_cross_or_merge_one_gives_way(tmp_path):
    """The left turns cross in the small junction. In the other, two lanes go straight on into one."""
    small = '[[signal]]\nid = "small"\nposition = 300\nleft_green = 10\n'
    merging = '[[signal]]\nid = "merging"\nposition = 600\nside_lanes = [2, 1]\n'
    net = build(tmp_path, f"lanes = 1\npocket = 0\n{small}{merging}")
    for signal in net.getTrafficLights():
        junction = net.getNode(signal.getID())
        states = [phase.state for phase in signal.getPrograms()["0"].getPhases()]
        shared = set()
        for one, other in combinations(junction.getConnections(), 2):
            are_foes = junction.areFoes(junction.getLinkIndex(one), junction.getLinkIndex(other))
            if are_foes and one.getDirection() == other.getDirection():
                major, minor = (one, other) if junction.forbids(one, other) else (other, one)
                shared |= {state[major.getTLLinkIndex()] + state[minor.getTLLinkIndex()] for state in states}
        assert "Gg" in shared and shared.isdisjoint({"GG", "gG"})
