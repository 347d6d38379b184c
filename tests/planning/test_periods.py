"""A plan for each time of day, judged by the lights that plain SUMO shows."""

import json
from itertools import groupby, pairwise
from pathlib import Path

import pytest

from tests import town
from tests.priority.support import (
    MAIN,
    MAIN_LINK,
    SIDE,
    SIDE_LINK,
    SOUTH,
    TYPES,
    cars,
    lengths,
    shown,
    spells,
    two_stages,
)

pytestmark = pytest.mark.slow

ORDER = [MAIN, "rrryyyrrryyy", SIDE, "yyyrrryyyrrr"]


def day(folder, programs=None):
    """The main street is busy from 600 to 1800, and A's side street from then to 3000. A and B run 80 s cycles."""
    traffic = cars(town.EAST, 700, 0, 1800), cars(SOUTH, 60, 0, 1800)
    later = cars(town.WEST, 100, 1800, 3600), cars(SOUTH, 650, 1800, 3600)
    buses = f'<flow id="b" type="bus" begin="0" end="3600" period="131"><route edges="{town.EAST}"/></flow>'
    programs = programs or two_stages() + two_stages(signal="B", offset=7)
    return town.write(folder, "".join([TYPES, buses, *traffic, *later]), programs, end=3600)


def assert_lawful(states):
    order = [state for state, _ in groupby(states.values())]
    assert all(ORDER.index(then) == (ORDER.index(now) + 1) % 4 for now, then in pairwise(order))
    for link in (MAIN_LINK, SIDE_LINK):
        assert (set(lengths(states, link, "y")), min(lengths(states, link)) >= 7) == ({3}, True)


def greens_within(states, begin, end):
    return [(start, stop) for start, stop in spells(states, MAIN_LINK) if begin <= start and stop <= end]


def test_each_period_runs_its_own_plan_within_three_cycles_and_the_existing_one_runs_outside(busband, tmp_path):
    config = day(tmp_path / "town")
    status, out, _ = busband(config, "--no-confirm", "--retime", "--periods", "0:10,0:30,0:50", "--json", "plan.json")
    assert (status, "== 0:10" in out, "left as it is" in out) == (0, True, False)
    periods = json.loads(Path("plan.json").read_bytes())["periods"]
    for number, name in enumerate("AB"):
        states = shown(config, tmp_path / "busband.add.xml", 3600, name)
        assert_lawful(states)
        for period in periods:
            signal = period["signals"][number]
            greens = greens_within(states, period["begin"] + 3 * signal["cycle"], period["end"])
            planned = (0, signal["phases"][0]["duration"])
            assert {((start - signal["offset"]) % signal["cycle"], stop - start) for start, stop in greens} == {planned}
        outside = [*greens_within(states, 0, 600), *greens_within(states, 3000 + 3 * 80, 3600)]
        assert {(start % 80, stop - start) for start, stop in outside} == {(7 * number, 44)}
    shares = [period["signals"][0]["phases"][0]["duration"] / period["signals"][0]["cycle"] for period in periods]
    assert shares[0] > 0.6 > 0.5 > shares[1]


def test_priority_rests_around_each_change_so_that_no_light_is_cut(busband, tmp_path):
    config = day(tmp_path / "town")
    status, out, _ = busband(config, "--no-confirm", "--priority", "--periods", "600,1800,3000", "--cycle", 70)
    assert (status, "with bus priority" in out, "left as it is" in out) == (0, True, False)
    states = shown(config, tmp_path / "busband.add.xml", 3600)
    assert_lawful(states)
    assert len({stop - start for start, stop in greens_within(states, 900, 1600)}) > 1


def test_a_free_running_signal_is_switched_only_if_the_periods_cover_the_run(busband, tmp_path):
    def actuated(name):
        program = two_stages(signal=name, type="actuated")
        return program.replace('duration="44"', 'duration="44" minDur="8" maxDur="60"').replace(
            'duration="30"', 'duration="30" minDur="8" maxDur="60"'
        )

    config = day(tmp_path / "town", actuated("A") + actuated("B"))
    assert (
        "cannot switch it at a known phase"
        in busband(config, "--no-confirm", "--periods", "600,1800,3000", "--cycle", 70).out
    )
    out = busband(config, "--no-confirm", "--periods", "0,1800,3600", "--cycle", 70).out
    states = shown(config, tmp_path / "busband.add.xml", 3600)
    assert_lawful(states)
    assert "left as it is" not in out
    ends = [stop for _, stop in greens_within(states, 2100, 3600)]
    assert all(abs(later - end - 70) <= 1 for end, later in pairwise(ends)) and len(ends) > 15


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ("6:00", "the start and the end"),
        ("9:00,6:00", "must rise"),
        ("6:00,9:00", "outside the periods"),
        ("0,60", "600 s or more"),
        ("6:7,9:00", "not a time"),
    ],
)
def test_periods_that_cannot_be_planned_are_refused_with_the_cause(busband, tmp_path, times, cause):
    status, _, err = busband(day(tmp_path / "town"), "--periods", times)
    assert (status, cause in err, Path("busband.add.xml").exists()) == (2, True, False)
