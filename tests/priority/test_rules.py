"""What a signal with priority shows in plain SUMO. Its plan has the main green from 0 to 44 in every 80 s."""

import random
from dataclasses import replace

import pytest

import sumo_busband
from sumo_busband.scenario.plan_reader import apply_plan
from tests import town
from tests.priority.support import (
    MAIN_LINK,
    SIDE_LINK,
    SOUTH,
    TYPES,
    bus,
    cars,
    lengths,
    planned,
    scene,
    shown,
    spells,
    two_stages,
)

PASSIVE = [(80 * cycle, 80 * cycle + 44) for cycle in range(1, 7)]


def main_greens(config, **options):
    return spells(shown(config, planned(config, **options)[0], 550), MAIN_LINK)


def test_with_no_bus_about_the_signal_shows_its_passive_plan(tmp_path):
    assert main_greens(scene(tmp_path, cars(SOUTH, 300), bus(1100))) == PASSIVE


def test_a_bus_that_would_just_miss_the_green_gets_it_extended_and_the_plan_returns(tmp_path):
    config = scene(tmp_path, bus(190))  # at the stop line at about 211, and the green is planned to end at 204
    greens = main_greens(config)
    assert (greens[1][0], 209 <= greens[1][1] <= 213, greens[2:]) == (160, True, PASSIVE[2:])


def test_a_bus_that_comes_on_red_gets_its_green_early(tmp_path):
    greens = main_greens(scene(tmp_path, bus(210)), max_extension=10)  # at the stop line at 231, 9 s before its green
    assert (greens[1], 215 <= greens[2][0] <= 231, greens[3:]) == (PASSIVE[1], True, PASSIVE[3:])


@pytest.mark.slow
def test_a_tram_on_a_turn_from_the_side_street_is_served_too(tmp_path):
    tram = '<vType id="tram" vClass="tram" sigma="0"/>'
    net = town.network(edges=town.two_way(*town.STREETS, more='allow="all"'))
    greens = main_greens(scene(tmp_path, bus(170, "An_A A_B", kind="tram"), types=tram, net=net))
    assert greens[1][1] < 204 - 10


def test_cars_and_lines_that_are_not_chosen_move_no_green(tmp_path):
    other = bus(190, "W_A A_As", name="other")
    config = scene(tmp_path, bus(190, kind="DEFAULT_VEHTYPE", name="car"), other, bus(1100, name="chosen"))
    assert main_greens(config, lines=["chosen"]) == PASSIVE


def test_a_bus_that_dwells_before_the_stop_line_holds_no_green(tmp_path):
    stop = '<busStop id="near" lane="W_A_0" startPos="240" endPos="260"/>'
    config = scene(tmp_path, bus(170, more='<stop busStop="near" duration="60"/>'), additional=two_stages() + stop)
    assert main_greens(config) == PASSIVE  # it stands from about 192 to 252, and crosses in the next green


@pytest.mark.slow
@pytest.mark.parametrize(("extension", "truncation"), [(25, 25), (6, 9), (0, 12), (12, 0)])
def test_whatever_buses_do_order_yellows_and_limits_hold_and_the_plan_returns(tmp_path, extension, truncation):
    draw = random.Random(1)
    routes = town.EAST, town.WEST, SOUTH, "As_A A_W"
    config = scene(tmp_path, *(bus(time, draw.choice(routes)) for time in sorted(draw.sample(range(900), 45))))
    states = shown(config, planned(config, max_extension=extension, max_truncation=truncation)[0])
    growth, cut = extension or truncation, truncation or extension
    for link, green in ((MAIN_LINK, 44), (SIDE_LINK, 30)):
        assert set(lengths(states, link, "y")) == {3}
        assert max(green - cut, 7) <= min(lengths(states, link)) < green < max(lengths(states, link)) <= green + growth
    ends = [(end - 44 + 40) % 80 - 40 for _, end in spells(states, MAIN_LINK)]
    assert -truncation <= min(ends) <= max(ends) <= extension
    assert spells(states, MAIN_LINK)[-1] == (1120, 1164)


@pytest.mark.slow
def test_a_stream_of_buses_cannot_starve_the_side_street(tmp_path):
    buses = f'<flow id="b" type="bus" begin="0" end="1200" period="20"><route edges="{town.EAST}"/></flow>'
    config = scene(tmp_path, buses, cars(SOUTH, 500))
    side = lengths(shown(config, planned(config)[0]), SIDE_LINK)
    assert 500 / 3600 * 80 / 0.51 <= min(side) < 30  # the green that discharges a cycle's cars, at 0.51 a second


@pytest.mark.slow
@pytest.mark.parametrize(("main_load", "side_load", "is_extended"), [(60, 5, True), (5, 60, False)])
def test_of_two_buses_that_conflict_the_one_with_many_more_passengers_goes_first(
    tmp_path, main_load, side_load, is_extended
):
    config = scene(tmp_path, bus(187, name="main"), bus(197, SOUTH, name="side"), bus(1100, town.WEST))
    greens = main_greens(config, line_load={"main": main_load, "side": side_load})
    assert (greens[1][1] > 204) == is_extended


@pytest.mark.slow
@pytest.mark.parametrize(("due", "is_extended"), [(100, True), (400, False)])
def test_with_late_only_a_bus_behind_its_timetable_is_served(tmp_path, due, is_extended):
    stop = f'<stop busStop="market" duration="10" arrival="{due}"/>'  # it can be there at about 230
    config = scene(tmp_path, bus(190, more=stop), bus(1100), additional=two_stages() + town.STOP)
    assert (main_greens(config, late=60)[1][1] > 204) == is_extended


def test_late_names_the_signals_whose_timetable_has_no_arrival(tmp_path):
    config = scene(tmp_path, bus(190, more='<stop busStop="market" until="300"/>'), additional=two_stages() + town.STOP)
    plan = planned(config, late=60)[1]
    assert not plan.signals["A"].priority
    assert "1 signal: 'A'" in plan.summary() and "an `arrival` beside its `until`" in plan.summary()


def test_a_signals_own_limits_go_before_the_options(tmp_path):
    params = '<param key="busband.max-extension" value="3"/><param key="busband.max-truncation" value="0"/>'
    config = scene(tmp_path, bus(190), bus(290), bus(345), additional=two_stages(more=params))
    assert max(lengths(shown(config, planned(config)[0]), MAIN_LINK)) == 47


def test_ids_with_brackets_stay_out_of_the_expressions(tmp_path):
    odd = "or(1)+a:x"
    config = scene(tmp_path, bus(190, kind=odd), types=TYPES.replace('id="bus"', f'id="{odd}"'))
    assert main_greens(config)[1][1] > 204


@pytest.mark.slow
def test_a_plan_with_rules_reads_back_and_can_be_planned_again(tmp_path):
    config = scene(tmp_path, bus(190))
    path, plan = planned(config)
    assert apply_plan(sumo_busband.read_scenario(config), [path]).signals["A"] == plan.signals["A"]
    files = [config.with_name("town.add.xml"), path]
    again = sumo_busband.read_scenario(config, additional_files=files).network
    sumo_busband.write_plan(
        town.plan_of(again, replace(again.signals["A"], offset=80 - 2)), later := tmp_path / "later.xml"
    )
    greens = spells(town.lights("-c", config, "-a", ",".join(map(str, [*files, later])), seconds=400)["A"], MAIN_LINK)
    assert (greens[1][0], greens[1][1] > 204, greens[3]) == (158, True, (318, 362))


@pytest.mark.slow
def test_rules_that_were_edited_are_left_alone(tmp_path):
    config = scene(tmp_path, bus(190))
    path, _ = planned(config)
    path.write_text(path.read_text().replace('id="end0" value="', 'id="end0" value="0 and '))
    assert "conditions of its own" in apply_plan(sumo_busband.read_scenario(config), [path]).signals["A"].locked


@pytest.mark.slow
def test_the_rules_do_the_same_when_sumo_rounds_to_whole_numbers(tmp_path):
    config = scene(tmp_path, bus(190), bus(280, SOUTH), bus(285))
    path, _ = planned(config)
    files = f"{config.with_name('town.add.xml')},{path}"
    rounded, usual = (town.lights("-c", config, "-a", files, "--precision", n, seconds=550)["A"] for n in (0, 2))
    assert rounded == usual and spells(rounded, MAIN_LINK)[-1] == PASSIVE[-1]
