"""What SUMO assumes where a NEMA controller is silent, and what depends on SUMO's version."""

import os
from pathlib import Path

import pytest
from lxml import etree

import sumo_busband
from sumo_busband.sumo import binaries
from tests import town
from tests.sumo.test_nema import STAGGERED, STATES, controller

pytestmark = pytest.mark.slow

LEFT_TURNS = {name: STATES[int(name)].index("G") for name in "15"}


@pytest.mark.parametrize("stated", [{}, {"minRecall": ""}, {"minRecall": "1,2,4,6,8"}])
def test_the_left_turns_on_recall_are_those_that_sumo_serves_in_empty_streets(tmp_path, stated):
    config = town.write(tmp_path, town.BUSES.replace('begin="0"', 'begin="400"'), controller(**stated))
    rings = sumo_busband.read_scenario(config).network.signals["A"].rings
    states = [state for time, state in town.lights("-c", config, seconds=360)["A"].items() if time >= 180]
    served = {name for name, link in LEFT_TURNS.items() if any(state[link] == "G" for state in states)}
    assert {phase.name for phase in rings if phase.recall and phase.name in LEFT_TURNS} == served


@pytest.fixture(params=["own", "netedit's"])
def each_sumo(request, monkeypatch):
    """The installed SUMO, and the one that NETEDIT_BINARY belongs to, which in CI is 1.28."""
    if request.param != "own":
        netedit = os.environ.get("NETEDIT_BINARY") or pytest.skip("NETEDIT_BINARY names no second SUMO")
        monkeypatch.setenv(binaries.HOME_VARIABLE, str(Path(netedit).parents[1]))
    binaries.version.cache_clear()
    yield
    binaries.version.cache_clear()


def test_a_lagging_turn_is_read_as_sumo_shows_it_or_the_version_that_it_needs_is_named(tmp_path, each_sumo):
    lead_lag = controller(STAGGERED, ring2="6,5,0,8", coordinatePhases="2,6", maxRecall="1,2,4,5,6,8", offset=17)
    signal = sumo_busband.read_scenario(town.write(tmp_path, additional=lead_lag)).network.signals["A"]
    log = '<timedEvent type="SaveTLSStates" source="A" dest="lights.xml"/>'
    town.run("sumo", "-c", town.write(tmp_path, additional=lead_lag + log, end=450))
    states = {float(each.get("time")): each.get("state") for each in etree.parse(tmp_path / "lights.xml").getroot()}
    settled = {time: state for time, state in states.items() if time >= 270}
    main_green = sum(state[STATES[6].index("G")] == "G" for state in settled.values()) / 2
    if main_green == STAGGERED[6]:
        assert (signal.locked, town.disagreements(signal, settled)) == (None, [])
    else:
        assert "needs SUMO 1.29 or later" in signal.locked
