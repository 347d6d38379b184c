"""NEMA controllers as read and as planned, against the lights that plain SUMO shows."""

import csv
import json
import re
from pathlib import Path

import pytest
from lxml import etree

import sumo_busband
from sumo_busband.flow.early_return import as_run
from tests import town
from tests.priority.support import MAIN_LINK, SIDE_LINK, SOUTH, cars, lengths, shown, spells
from tools.nema import nema_corridor

pytestmark = pytest.mark.slow

STATES = {
    1: "rrrrrGrrrrrr",
    2: "rrrrrrrrrGGr",
    4: "GGgrrrrrrrrr",
    5: "rrrrrrrrrrrG",
    6: "rrrGGrrrrrrr",
    8: "rrrrrrGGgrrr",
}
EVEN, STAGGERED = {1: 10, 2: 35, 5: 10, 6: 35, 4: 30, 8: 30}, {1: 8, 2: 37, 5: 20, 6: 25, 4: 30, 8: 30}
"""With 5 s of yellow and red after each, a cycle of 90 s."""


def controller(greens=EVEN, signal="A", offset=0, **more):
    params = {"ring1": "1,2,0,4", "ring2": "5,6,0,8", "barrierPhases": "4,8", "barrier2Phases": "2,6"}
    params |= {"coordinate-mode": "true", "total-cycle-length": 90} | {k.replace("_", "-"): v for k, v in more.items()}
    phases = (
        f'99 {STATES[n]} name="{n}" minDur="6" maxDur="{green}" vehext="2" yellow="3" red="2"'
        for n, green in greens.items()
    )
    text = "".join(f'<param key="{key}" value="{value}"/>' for key, value in params.items())
    return town.program(*phases, signal=signal, type="NEMA", offset=offset, more=text)


@pytest.mark.parametrize("kind", ["TS2", "Type170"])
@pytest.mark.parametrize("greens", [EVEN, STAGGERED])
def test_with_every_phase_at_its_longest_sumo_shows_the_greens_that_were_read(tmp_path, greens, kind):
    config = town.write(
        tmp_path, additional=controller(greens, offset=17, controllerType=kind, maxRecall="1,2,4,5,6,8")
    )
    signal = sumo_busband.read_scenario(config).network.signals["A"]
    settled = {time: state for time, state in town.lights("-c", config, seconds=540)["A"].items() if time >= 270}
    assert (signal.control, signal.cycle, signal.locked, town.disagreements(signal, settled)) == (
        "coordinated",
        90,
        None,
        [],
    )


def street(folder, **more):
    traffic = (
        town.BUSES.replace('period="300"', 'period="100"') + cars(town.EAST, 500, 0, 3600) + cars(SOUTH, 120, 0, 3600)
    )
    return town.write(folder / "town", traffic, controller(STAGGERED, **more) + controller(signal="B", **more), end=900)


@pytest.mark.parametrize(
    ("options", "more"),
    [([], {}), (["--retime", "--cycle", 70], {}), (["--model", "m1"], {"coordinate_mode": "false"})],
)
def test_a_plan_stays_nema_and_its_bands_lie_in_the_coordinated_greens(busband, tmp_path, options, more):
    config = street(tmp_path, **more)
    status, out, _ = busband(config, "--no-confirm", *options, "--json", "plan.json")
    logics = etree.parse("busband.add.xml").findall("tlLogic")
    assert (status, "Warnings" in out, {logic.get("type") for logic in logics}) == (0, False, {"NEMA"})
    results = json.loads(Path("plan.json").read_bytes())
    for passage in results["lines"][0]["passages"]:
        states = shown(config, Path("busband.add.xml").resolve(), 900, passage["signal"])
        band = [
            t for t in range(400, 900) if (t - passage["band_start"]) % results["cycle"] < passage["band_width"] - 1
        ]
        assert len(band) > 20 and all(states[time][MAIN_LINK] == "G" for time in band)
        assert len({end % results["cycle"] for start, end in spells(states, MAIN_LINK) if start > 400}) == 1
        assert (min(lengths(states, SIDE_LINK)) >= 6, set(lengths(states, MAIN_LINK, "y"))) == (True, {3})


def test_priority_says_that_it_leaves_them_out_and_a_minimum_green_holds(busband, tmp_path):
    config = street(tmp_path)
    assert (
        "NEMA controller cannot take switching rules"
        in busband(config, "--no-confirm", "--priority", "--min-green", 9).out
    )
    assert min(lengths(shown(config, Path("busband.add.xml").resolve(), 900, "B"), SIDE_LINK)) == 9


def test_a_ring_that_names_a_missing_phase_is_refused(busband, tmp_path):
    status, _, err = busband(town.write(tmp_path / "town", additional=controller(ring1="1,2,3,4")))
    assert (status, "ring1 names the phase '3'" in err) == (2, True)


def assert_mean_green(config, name, link, cycle):
    [expected] = as_run(sumo_busband.read_scenario(config).network).signals[name].greens({link})
    lights = [state[link] for time, state in town.lights("-c", config, seconds=1800)[name].items() if time >= 2 * cycle]
    assert expected.length == pytest.approx(cycle * lights.count("G") / len(lights), abs=4)


@pytest.mark.parametrize(("side", "recall"), [(250, {}), (250, {"maxRecall": "4,8"}), (1, {})])
def test_the_main_green_is_expected_to_start_as_early_as_it_does_in_sumo(tmp_path, side, recall):
    """Nobody turns left, but those who go straight on in the same lane call those phases."""
    traffic = town.BUSES + cars(town.EAST, 500, 0, 3600) + cars(town.WEST, 500, 0, 3600) + cars(SOUTH, side, 0, 3600)
    assert_mean_green(town.write(tmp_path, traffic, controller(**recall), end=1800), "A", MAIN_LINK, 90)


def test_so_it_is_where_turns_from_a_pocket_are_often_skipped(tmp_path):
    assert_mean_green(nema_corridor(tmp_path, signals=2, end=1800), "S2", 0, 100)


def side_street(folder, **more):
    """Buses come from the north at A, in phase 4, turn left and pass B on the main street."""
    buses = town.BUSES.replace('period="300"', 'period="70"').replace(town.EAST, "An_A A_B B_E")
    programs = controller(**more) + controller(signal="B", **more)
    return town.write(folder / "town", buses + cars(town.EAST, 300, 0, 3600), programs, end=1200)


def test_a_bus_from_a_side_street_is_timed_on_green(tmp_path):
    """It has 181 m to go at 13.9 m/s, and slows for the turn."""
    [line] = sumo_busband.read_scenario(side_street(tmp_path)).network.lines
    assert [passage.signal for passage in line.passages] == ["A", "B"]
    assert 13 < line.legs[0].running_time < 16


@pytest.mark.parametrize("options", [["--cycle", 90], ["--model", "m1"]])
def test_a_side_phase_that_buses_are_aimed_at_is_shown_in_full(busband, tmp_path, options):
    config = side_street(tmp_path)
    out = busband(config, "--no-confirm", *options, "--json", "plan.json", "--timing-sheet", "sheet.csv").out
    assert ("has phase 4 on maximum recall" in out, "Warnings" in out) == (True, False)
    states = shown(config, Path("busband.add.xml").resolve(), 1200, "A")
    assert set(lengths(states, SIDE_LINK)[2:]) == {EVEN[4]}
    passage = json.loads(Path("plan.json").read_bytes())["lines"][0]["passages"][0]
    band = [t for t in range(400, 1200) if (t - passage["band_start"]) % 90 < passage["band_width"] - 1]
    assert len(band) > 50 and all(states[time][SIDE_LINK] == "G" for time in band)
    rows = csv.DictReader(Path("sheet.csv").read_text().splitlines())
    splits = {(row[f"planned_ring{n}_phase"], row[f"planned_ring{n}_max_s"]) for row in rows for n in (1, 2)}
    assert {int(name): float(green) for name, green in splits if name} == EVEN


def test_changes_go_by_the_controllers_phase_numbers_and_what_cannot_be_done_is_said(busband, tmp_path):
    config = side_street(tmp_path)
    out = busband(config, "--no-confirm", "--model", "m1", "--cycle", 120, "--fixed-time", "-v").out
    assert {int(n): int(old) for n, old in re.findall(r"phase (\d+) from (\d+) to", out)} == EVEN
    assert "--fixed-time leaves out 2 NEMA controllers" in out
    shortest = 3 * (6 + 3 + 2)
    assert (
        f"a cycle of 20 s: the nearest that green limits allow is {shortest} s"
        in busband(config, "--no-confirm", "--cycle", 20).out
    )
