"""Each of the engineer's controls, judged by the lights that plain SUMO shows."""

import json
from pathlib import Path

import pytest
from lxml import etree

from tests import town
from tests.priority.support import MAIN_LINK, SIDE_LINK, TYPES, cars, lengths, shown, spells, two_stages

pytestmark = pytest.mark.slow

TRAFFIC = town.BUSES.replace(town.BUS, TYPES).replace('period="300"', 'period="90"') + cars(town.EAST, 800, 0, 3600)
"""Nobody uses the side streets, so a plan gives them the least green that it may."""


def street(folder, first=None, net=None):
    programs = (first or two_stages()) + two_stages(signal="B", offset=9) if net is None else ""
    return town.write(folder / "town", TRAFFIC, programs, net, end=900)


def lights(busband, config, *options, signal="A", seconds=600):
    finished = busband(config, "--no-confirm", *options)
    assert finished.status == 0, finished.err
    return shown(config, Path("busband.add.xml").resolve(), seconds, signal)


def with_side_limit(least, **attributes):
    return two_stages(**attributes).replace('duration="30"', f'duration="30" minDur="{least}" maxDur="50"')


@pytest.mark.parametrize(
    ("program", "options", "least"),
    [
        (two_stages(), [], 7),
        (two_stages(), ["--min-green", 12], 12),
        (two_stages(), ["--min-green", 5], 5),
        (two_stages(side=9), ["--min-green", 12], 9),
        (with_side_limit(5), [], 5),
        (with_side_limit(5), ["--min-green", 12], 12),
        (two_stages(more='<param key="busband.min-green" value="16"/>'), ["--min-green", 12], 16),
        (with_side_limit(5, type="actuated"), ["--min-green", 12], 12),
    ],
)
def test_an_unused_green_is_cut_to_its_minimum_and_no_further(busband, tmp_path, program, options, least):
    states = lights(busband, street(tmp_path, program), "--retime", "--cycle", 60, *options)
    assert min(lengths(states, SIDE_LINK)) == least


def test_a_minimum_green_holds_for_a_band_model_and_at_a_signal_that_stays_free(busband, tmp_path):
    config = street(tmp_path)
    assert set(lengths(lights(busband, config, "--model", "m1", "--cycle", 50, "--min-green", 21), SIDE_LINK)) == {21}
    config = street(tmp_path, with_side_limit(5, type="actuated"))
    assert set(lengths(lights(busband, config, "--min-green", 11, "--lock", "B"), SIDE_LINK)) == {11}


def test_retiming_keeps_to_cycles_of_60_to_120_s_that_neighbours_share(busband, tmp_path):
    config = street(tmp_path)
    cycles = set()
    for states in (lights(busband, config, "--retime"), shown(config, Path("busband.add.xml").resolve(), 600, "B")):
        (first, _), (second, _), *_ = spells(states, MAIN_LINK)
        cycles.add(second - first)
    assert 60 <= min(cycles) <= max(cycles) <= 120 and max(cycles) / min(cycles) in (1, 2)


@pytest.mark.parametrize("model", ["auto", "m1"])
@pytest.mark.parametrize("option", ["--reference", "--signals"])
def test_the_reference_keeps_its_offset_and_unselected_signals_stay(busband, tmp_path, model, option):
    config = street(tmp_path)
    states = lights(busband, config, "--model", model, option, "B" if option == "--reference" else "A", signal="B")
    assert {(start % 80, stop - start) for start, stop in spells(states, MAIN_LINK)} == {(9, 44)}
    (start, _), *_ = spells(shown(config, Path("busband.add.xml").resolve(), 300), MAIN_LINK)
    assert (9 - start) % 80 == pytest.approx(400 / 13.9, abs=9)  # A moves, to about a link's drive before B


@pytest.mark.parametrize("speed", [1.2, 0.7])
def test_no_cut_leaves_a_crossing_less_time_than_it_takes_to_walk(busband, tmp_path, speed):
    edges = town.two_way("W A", "A B", "B E", more='numLanes="3" sidewalkWidth="2"') + town.two_way(
        *town.STREETS[3:], more='sidewalkWidth="2"'
    )
    net = town.network("--crossings.guess", "--tls.cycle.time", "100", edges=edges)
    root = etree.fromstring(net.encode())
    longest = max(
        root.xpath("//edge[@function='crossing'][starts-with(@id, ':A')]/lane"),
        key=lambda lane: float(lane.get("length")),
    )
    (link,) = map(int, root.xpath(f"//connection[@to='{longest.getparent().get('id')}']/@linkIndex"))
    config = street(tmp_path, net=net)
    states = lights(busband, config, "--retime", "--cycle", 80, "--walking-speed", speed, "-v", "--json", "plan.json")
    (main,) = map(int, root.xpath("//connection[@from='W_A'][@to='A_B']/@linkIndex")[:1])
    (walk, end), *_ = spells(states, link)
    release = next(start for start, _ in spells(states, main) if start > walk)
    assert float(longest.get("length")) / speed <= release - walk < max(float(longest.get("length")) / speed + 2, 19)
    said = [
        each["message"]
        for each in json.loads(Path("plan.json").read_bytes())["findings"]
        if each["kind"] == "pedestrians"
    ]
    assert any(
        f"'{longest.getparent().get('id')}' green " in text and f" to {end - walk:g} s, longest wait" in text
        for text in said
    )


def test_times_read_as_people_type_them(busband, tmp_path):
    assert "300 to 720 s" in busband("inspect", street(tmp_path), "-b", "0:05", "-e", "0:12").out


def test_a_line_load_counts_in_person_delay_and_is_saved_with_the_options(busband, tmp_path):
    config = street(tmp_path)
    busband("validate", config, "--line-load", "east=90", "--seeds", 1, "--json", "out.json", "-C", "saved.cfg")
    assert busband("validate", "-c", "saved.cfg").status == 0
    (row,) = json.loads(Path("out.json").read_bytes())["rows"]
    riders, drivers = 90 * row["buses"], 1.2 * row["cars"]
    expected = (riders * row["bus_delay"] + drivers * row["car_delay"]) / (riders + drivers)
    assert row["person_delay"] == pytest.approx(expected, abs=0.01)
    assert "there is no line 'est'" in busband(config, "--no-confirm", "--line-load", "est=9").err


def test_neighbours_that_cannot_share_a_cycle_are_named_with_the_reason(busband, tmp_path):
    def pinned(main, side, signal):
        program = two_stages(main, side, signal=signal)
        for green in (main, side):
            program = program.replace(f'duration="{green}"', f'duration="{green}" minDur="{green}" maxDur="{green}"')
        return program

    config = town.write(tmp_path / "town", TRAFFIC, pinned(44, 30, "A") + pinned(54, 40, "B"), end=900)
    assert "separate cycles: 'A' at 80 s and 'B' at 100 s" in busband(config, "--no-confirm", "--retime").out
