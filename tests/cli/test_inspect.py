"""`inspect` shows what was read."""

import json
import re
from pathlib import Path

import pytest

from sumo_busband.sumo import binaries
from tests.town import BUSES, EAST, PLAIN, STOP, program, write

GAMES = sorted((binaries.sumo_home() / "tools" / "game").glob("*.sumocfg"))


def test_it_shows_lines_greens_stops_and_flows(tmp_path: Path, busband):
    buses = BUSES.replace("</flow>", '<stop busStop="market" duration="norm(20,3)"/></flow>')
    cars = f'<flow id="cars" end="3600" number="600"><route edges="{EAST}"/></flow>'
    stop = STOP.replace("lane=", 'name="[bold]Market[/x]" lane=')
    status, out, _ = busband("inspect", write(tmp_path, buses + cars, stop + program(*PLAIN, offset=70)), "--json", "j")
    assert status == 0
    for row in (
        "A fixed 80 70 30 3 47",
        "east bus 12 fixed 2 1",
        "market at 214 m: 20 (3)",
        "market [bold]Market[/x] A_B_0 1 in traffic east",
        "W_A A_B s 70-100 600 1 0",
    ):
        assert row in re.sub(" +", " ", out)
    (line,) = json.loads((tmp_path / "j").read_text())["lines"]
    assert (line["buses_per_hour"], line["passages"][0]["greens"]) == (12, [{"start": 70, "length": 30}])


@pytest.mark.slow
@pytest.mark.parametrize("config", GAMES, ids=[config.stem for config in GAMES])
def test_it_reads_each_scenario_that_ships_with_sumo(busband, config: Path):
    status, out, err = busband("inspect", config)
    assert (status, [line for line in err.splitlines() if "so far" not in line]) == (0, [])
    assert "There is nothing to plan" in out or "\nLines\n" in out
