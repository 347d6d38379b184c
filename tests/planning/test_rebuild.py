"""A plan with rules whose timings were edited: how it is read, and what SUMO shows before and after rebuilding."""

from dataclasses import replace
from pathlib import Path

import pytest

from sumo_busband import InputError, read_scenario, write_plan
from sumo_busband.plan import Period
from sumo_busband.planning.rebuild import rebuild
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.sumo.plan_file import plan_xml
from sumo_busband.timing.cycles import coordinate
from tests import town
from tests.priority.support import (
    MAIN,
    MAIN_LINK,
    SIDE,
    SIDE_LINK,
    SOUTH,
    bus,
    lengths,
    planned,
    scene,
    shown,
    spells,
    two_stages,
)

pytestmark = pytest.mark.slow

SPLIT = {'duration="44"': 'duration="37"', 'duration="30"': 'duration="37"'}
RELEASED = Path(__file__).parents[1] / "released" / "271bd69"


@pytest.fixture(scope="module")
def street(tmp_path_factory):
    """The plan has greens of 44 and 30 s in every 80 s. A bus reaches the stop line at about 205 s."""
    config = scene(tmp_path_factory.mktemp("street"), bus(184), end=400)
    return config, planned(config)[0].read_text()


def edited(street, folder, edits):
    config, text = street
    for old, new in edits.items():
        assert old in text
        text = text.replace(old, new, 1)
    (folder / "edited.xml").write_text(text)
    return config, folder / "edited.xml"


def loaded(config, plan):
    return read_scenario(config, additional_files=[config.with_name("town.add.xml"), plan]).network


def greens_in_sumo(config, plan, link):
    """The last green of a run, when the bus has long gone."""
    start, end = spells(shown(config, plan, 560), link)[-1]
    return start % 80, end - start


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        (SPLIT, "greens of 37/37 s, but SUMO runs 44/30 s"),
        ({'duration="30"': 'duration="40"', 'offset="0"': 'offset="5"'}, "44/40 s, but SUMO runs 44/30 s"),
        ({'duration="3"': 'duration="5"'}, "44/30 s, but SUMO runs 44/28 s"),
        ({'maxDur="69"': 'maxDur="40"'}, "44/30 s, but SUMO runs 40/34 s"),
    ],
)
def test_an_edited_plan_is_read_as_sumo_runs_it_with_both_sets_of_figures(street, tmp_path, edits, words):
    config, path = edited(street, tmp_path, edits)
    network = loaded(config, path)
    (finding,) = (each for each in network.findings if each.code == "rules-ignore-edit")
    assert words in finding.message and "sumo-busband rebuild" in finding.message
    signal = network.signals["A"]
    ((start, length),) = signal.greens([SIDE_LINK])
    assert ((start + signal.offset) % 80, length) == greens_in_sumo(config, path, SIDE_LINK)


def test_the_rebuilt_plan_runs_the_edited_split_and_offset_and_still_extends_a_green(street, tmp_path):
    config, path = edited(street, tmp_path, SPLIT | {'offset="0"': 'offset="2"'})
    plan = rebuild(read_scenario(config), [path])
    write_plan(plan, rebuilt := tmp_path / "rebuilt.xml")
    first, with_bus, _, later, *_ = spells(shown(config, rebuilt, 560), MAIN_LINK)[1:]
    assert (first, later) == ((82, 119), (322, 359))
    assert with_bus[0] == 162 and 203 <= with_bus[1] <= 208
    assert plan.checked and not any("edit" in each.code for each in loaded(config, rebuilt).findings)


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({'duration="3"': 'duration="1"'}, "signal 'A' cannot be rebuilt"),
        ({'id="end0" value="': 'id="end0" value="0 and '}, "conditions were edited"),
    ],
)
def test_an_edit_that_is_unlawful_or_goes_beyond_timings_is_refused(street, tmp_path, edits, words):
    config, path = edited(street, tmp_path, edits)
    with pytest.raises(InputError, match=f"edited.xml: .*{words}"):
        rebuild(read_scenario(config), [path])


def test_a_plan_of_an_earlier_release_is_rebuilt_too(tmp_path):
    """Its first signal has greens of 40 and 26 s, beside a lead of 4 s."""
    text = (RELEASED / "rules.add.xml").read_text()
    text = text.replace('duration="40"', 'duration="33"', 1).replace('duration="26"', 'duration="33"', 1)
    (path := tmp_path / "edited.xml").write_text(text)
    street = read_scenario(RELEASED / "street" / "corridor.sumocfg")
    assert apply_plan(street, [path]).signals["Market"].durations == (4, 40, 4, 1, 26, 4, 1)
    market = rebuild(street, path).signals["Market"]
    assert market.priority and market.durations == (4, 33, 4, 1, 33, 4, 1)


def test_each_period_is_rebuilt_with_transitions_that_fit_it(street, tmp_path):
    """The second period's program, at an offset of 10 s, is the one that is edited."""
    scenario = read_scenario(street[0])
    first = planned(street[0])[1]
    second = town.plan_of(first.existing.network, replace(first.signals["A"], offset=10))
    write_plan(replace(first, periods=(Period(0, 600, first), Period(600, 1200, second))), path := tmp_path / "day.xml")
    before, program, after = path.read_text().partition('programID="busband.1"')
    for old, new in SPLIT.items():
        after = after.replace(old, new, 1)
    path.write_text(before + program + after)

    write_plan(rebuild(scenario, path), rebuilt := tmp_path / "rebuilt.xml")
    states = shown(street[0], rebuilt, 1600)
    assert {(480, 524), (1050, 1087), (1520, 1564)} <= set(spells(states, MAIN_LINK))
    assert set(lengths(states, MAIN_LINK, "y") + lengths(states, SIDE_LINK, "y")) == {3}
    assert dict(spells(states, MAIN_LINK))[160] > 204  # for the bus


def test_a_coordinated_program_ignores_an_edited_split_too_until_it_is_rebuilt(tmp_path):
    own = two_stages(type="actuated")
    for state in (MAIN, SIDE):
        own = own.replace(f'"{state}"', f'"{state}" minDur="5" maxDur="70"')
    config = scene(tmp_path, bus(10), bus(20, SOUTH), additional=own, end=400)
    scenario = read_scenario(config)
    held = coordinate(scenario.network, scenario.network.signals["A"], fixed_time=False)
    _, path = edited((config, plan_xml([held]).decode()), tmp_path, SPLIT)
    network = loaded(config, path)
    assert network.signals["A"].greens([SIDE_LINK]) == (greens_in_sumo(config, path, SIDE_LINK),) == ((47, 30),)
    assert "greens of 37/37 s, but SUMO runs 44/30 s" in town.messages(network)
    write_plan(rebuild(scenario, path), rebuilt := tmp_path / "rebuilt.xml")
    assert greens_in_sumo(config, rebuilt, SIDE_LINK) == (40, 37)


def test_rebuilt_rules_keep_the_limit_on_waits_that_the_plan_was_made_with(tmp_path):
    """The crossings wait 53 s today. Once a green is 6 s longer, 5 s of the 64 s are left for priority."""
    net = town.network("--crossings.guess", edges=town.two_way(*town.STREETS, more='sidewalkWidth="2"'))
    config = town.write(tmp_path, net=net, end=400)
    path, plan = planned(config, max_pedestrian_wait=64)
    assert plan.signals["A"].durations[:3] == (37, 5, 3)
    path.write_text(path.read_text().replace('duration="37"', 'duration="43"', 1))
    rebuilt = rebuild(read_scenario(config), path)
    assert rebuilt.signals["A"].rules.extension == 5
    assert "at most 5 s late" in rebuilt.summary()
