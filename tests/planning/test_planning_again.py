"""A scenario that has a schedule or an earlier plan of ours, and one in which detectors see nothing."""

from dataclasses import replace
from itertools import pairwise

import pytest

from sumo_busband import make_plan, optimize, read_scenario, write_plan
from sumo_busband.output.netedit import write_network
from sumo_busband.sumo.plan_file import plan_xml
from tests import town
from tests.priority.support import MAIN, MAIN_LINK, SIDE_LINK, bus, lengths, planned, scene, shown, spells, two_stages

pytestmark = pytest.mark.slow


def scheduled(*times, **attributes):
    """A runs "own" at first, and then in turn a program whose id an earlier plan might have given, and that again."""
    switches = "".join(
        f'<wautSwitch time="{time}" to="{("busband.transition1", "own")[n % 2]}"/>' for n, time in enumerate(times)
    )
    waut = f'<WAUT id="day" refTime="0" startProg="own">{switches}</WAUT><wautJunction wautID="day" junctionID="A"/>'
    return two_stages(**attributes) + two_stages(20, 54, programID="busband.transition1") + waut


@pytest.mark.parametrize("end", [2000, 700], ids=["within the period", "after it"])
@pytest.mark.parametrize("greens", [(44, 3, 30, 3), (50, 3, 14, 3)], ids=["shifted", "retimed"])
def test_a_plan_leads_back_before_each_switch_of_the_scenario_and_takes_over_after_it(tmp_path, greens, end):
    config = scene(tmp_path, bus(10), additional=scheduled(800, 960), end=end)
    signal = replace(read_scenario(config).network.signals["A"].with_durations(greens), offset=27)
    (path := tmp_path / "plan.xml").write_bytes(plan_xml([signal]))
    states = shown(config, path, 1500)

    changes = [(was, now) for was, now in pairwise(states.values()) if was != now]
    assert len(set(changes)) == 4  # the order of the phases, and nothing else
    assert set(lengths(states, MAIN_LINK, "y") + lengths(states, SIDE_LINK, "y")) == {3}
    main = spells(states, MAIN_LINK)
    assert (27 + 2 * sum(greens), 27 + 2 * sum(greens) + greens[0]) in main
    assert (800, 820) in main and (880, 900) in main
    start, stop = main[-1]
    assert ((start - 27) % sum(greens) == 0, stop - start) == ((True, greens[0]) if end == 2000 else (False, 44))
    warnings = town.run("sumo", "-c", config, "-a", f"{config.with_name('town.add.xml')},{path}", "--end", 1)
    assert "transition" in path.read_text() and "transition" not in warnings


@pytest.mark.parametrize(
    ("programs", "words"),
    [
        (scheduled(800).replace("static", "actuated").replace(f'"{MAIN}"', f'"{MAIN}" minDur="9"'), "no known second"),
        (scheduled(160, 320, 480, 640, 800), "too soon"),
    ],
)
def test_a_signal_that_no_plan_can_lead_back_is_left_alone_with_the_reason(tmp_path, programs, words):
    config = scene(tmp_path, bus(10), additional=programs, end=800)
    plan = make_plan(read_scenario(config), model="m1", cycle=70, no_confirm=True)
    assert words in plan.signals["A"].locked and "A" not in [signal.id for signal in plan.changed]


@pytest.fixture(scope="module")
def with_rules(tmp_path_factory):
    """The scenario with a plan loaded whose rules run at A, at an offset of 13 s."""
    config = scene(tmp_path_factory.mktemp("ruled"), bus(190), additional=two_stages(offset=13), end=400)
    return read_scenario(config, additional_files=[config.with_name("town.add.xml"), planned(config)[0]])


def test_limits_that_cannot_apply_to_rules_which_stay_are_named(with_rules):
    plan = optimize(with_rules.network, "m1", priority=True, max_extension=5, min_green=30)
    assert "--min-green, --priority and --max-extension are ignored at 1 signal ('A' first)" in plan.summary()
    assert "ignored" not in optimize(with_rules.network, "m1").summary()


@pytest.mark.filterwarnings("ignore::sumo_busband.BusbandWarning")
def test_a_network_gets_the_timings_of_rules_that_stay(with_rules, tmp_path):
    write_network(with_rules, town.plan_of(with_rules.network), path := tmp_path / "planned.net.xml")
    assert spells(town.lights("-n", path)["A"], MAIN_LINK)[:2] == [(13, 57), (93, 137)]


def test_under_the_mesoscopic_model_no_signal_gets_rules_and_a_warning_says_so(tmp_path):
    config = town.write(tmp_path, mesosim=True, meso_junction_control=True, end=600)
    plan = optimize(read_scenario(config).network, "m1", priority=True, actuate=True)
    write_plan(plan, path := tmp_path / "plan.xml")
    assert "Detector" not in path.read_text() and "actuated" not in path.read_text()
    assert "--priority and --actuate do nothing here" in plan.summary()
