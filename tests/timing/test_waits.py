"""The limits on a crossing's wait and clearance and on any red: worked out by hand, and as plain SUMO shows them."""

from dataclasses import replace
from itertools import pairwise, product

import pytest

from sumo_busband import optimize, read_scenario, write_plan
from sumo_busband.rules import Detector, GreenLimits, Rules
from sumo_busband.signals import Controls, Crosswalk, Phase, RingPhase, Signal
from sumo_busband.timing.cycles import coordinate, nearest_cycle, on_cycle
from sumo_busband.timing.limits import green_limits
from sumo_busband.timing.transitions import transition
from sumo_busband.timing.waits import holding_reds, with_short_reds_under_rules
from tests import town
from tests.bands.streets import corridor
from tests.priority.support import MAIN_LINK, TYPES, cars, shown, spells, two_stages

ZONE = Detector("bus", "west", far=100, near=0, phases=(0,), spans=())


def with_crossings(main=50, side=24, wait=120, **more):
    """Links 0 and 1 are the main and the side street. Crossings 2 and 3 go with them, in that order."""
    phases = (Phase(main, "GrGr"), Phase(3, "yrrr"), Phase(side, "rGrG"), Phase(3, "ryrr"))
    return Signal("S0", phases, crossings=frozenset({2, 3}), controls=Controls(max_pedestrian_wait=wait), **more)


@pytest.mark.parametrize(
    ("wait", "cycle", "greens"),
    [
        (120, 117, (75, 36)),  # in proportion
        (70, 117, (64, 47)),  # crossing 3 waits through the main green and both yellows
        (40, 90, (50, 34)),  # it waits 56 s today, which may stay; crossing 2 may wait 40 s
        (40, 91, None),
    ],
)
def test_a_longer_cycle_lets_no_wait_grow_beyond_the_limit(wait, cycle, greens):
    scaled = on_cycle(with_crossings(wait=wait), cycle)
    assert (scaled and scaled.durations[::2]) == greens


def test_the_longest_cycle_is_that_at_which_both_streets_wait_all_that_they_may():
    assert nearest_cycle(with_crossings(wait=70), 200) == 64 + 64 + 6
    assert nearest_cycle(replace(with_crossings(), crossings=frozenset()), 500) == 174 + 174 + 6


def test_a_signal_that_cannot_join_the_cycle_names_the_option():
    network = corridor(80, [40, 40], [40]).with_signals([with_crossings()])
    plan = optimize(network, "m1", cycle=100, max_pedestrian_wait=40)
    assert plan.signals["S0"].cycle == 80
    assert any("(--max-pedestrian-wait) allow at most 90 s" in each.message for each in plan.findings)


def test_no_split_that_a_search_may_try_makes_a_wait_too_long():
    """The crossing has green in the first two of three stages, and waits 30 s of the 45 s that it may."""
    phases = (Phase(30, "GrrG"), Phase(20, "rGrG"), Phase(30, "rrGr"))
    signal = Signal("A", phases, crossings=frozenset({3}), controls=Controls(max_pedestrian_wait=45))
    first, second, _ = holding_reds(signal, signal.durations, green_limits(signal))
    assert (first.shortest, second.shortest) == (20, 15)  # they share the 15 s as their room above 10 s does


def test_a_nema_crossing_counts_as_waiting_from_the_shortest_green_of_its_phase():
    """Its phase may end after 10 s, so on a cycle of 100 s it waits 90 s."""
    side = RingPhase("4", 0, 0, "rGG", 10, 3, 0, coordinated=False, stages=(0,))
    main = RingPhase("2", 0, 1, "Grr", 10, 3, 0, coordinated=True, stages=(2,))
    phases = (Phase(30, "rGG", 10), Phase(3, "ryr"), Phase(44, "Grr", 10), Phase(3, "yrr"))
    signal = Signal("A", phases, control="coordinated", crossings=frozenset({2}), rings=(side, main))
    assert nearest_cycle(replace(signal, controls=Controls(max_pedestrian_wait=90)), 120) == 100


def test_an_actuated_green_can_neither_end_nor_last_so_that_a_wait_is_too_long():
    signal = with_crossings(wait=62, control="actuated")
    phases = [replace(each, min_duration=10, max_duration=90) if each.is_green else each for each in signal.phases]
    signal = replace(signal, phases=tuple(phases))
    main, _, side, _ = coordinate(corridor(80, [40, 40], [40]).with_signals([signal]), signal, fixed_time=False).phases
    assert (main.max_duration, side.max_duration) == (62 - 6, 62 - 6)
    assert side.latest_end - side.earliest_end == 62 - 56


@pytest.mark.parametrize("offset", [10, 25, 40])
def test_a_transition_stretches_no_green_beyond_a_crossings_wait(offset):
    old = with_crossings(wait=58)
    way = transition(old, replace(old, offset=offset), green_limits(old), time=0)
    assert max(phase.duration for phase in way.program.phases) <= 58 - 6


def test_where_the_main_green_can_neither_grow_nor_shrink_a_transition_stretches_the_side_green_alone():
    old = with_crossings(wait=56)
    limits = [GreenLimits(50, 90), *green_limits(old)[1:]]
    assert transition(old, replace(old, offset=6), limits, time=0).program.durations == (50, 3, 30)


def test_priority_may_add_to_a_wait_all_that_is_left_of_its_limit():
    """Crossing 3 waits 56 s, through the one main green, so that may grow by 10 s at either end."""
    signal = with_crossings(wait=66)
    limits = ((25, 75), (3, 3), (10, 49), (3, 3))
    rules = with_short_reds_under_rules(signal, replace(signal, rules=Rules((ZONE,), limits, 25, 25))).rules
    assert (rules.extension, rules.truncation, rules.limits[0].longest) == (10, 10, 60)


def test_on_a_short_cycle_priority_leaves_time_to_get_back_into_step():
    signal = replace(with_crossings(22, 22), crossings=frozenset())
    rules = Rules((ZONE,), ((7, 47), (3, 3), (7, 47), (3, 3)), 25, 25)
    rules = with_short_reds_under_rules(signal, replace(signal, rules=rules)).rules
    assert rules.extension == rules.truncation == (50 - 10) / 2


@pytest.mark.parametrize(("length", "least"), [(24, 20), (30.6, 23), (60, 25)])
def test_the_clearance_alone_covers_the_walk_or_stays_as_it_is(length, least):
    """At 1.2 m/s the walks take 20, 25.5 and 50 s. The yellow gives 3 s, and no clearance is cut below 20 s."""
    phases = (Phase(40, "GrG"), Phase(25, "Grr"), Phase(3, "yrr"), Phase(30, "rGr"), Phase(3, "ryr"))
    signal = Signal("A", phases, crossings=frozenset({2}), crosswalks=(Crosswalk("c", (2,), length),))
    assert green_limits(signal)[1].shortest == least


@pytest.mark.slow
def test_in_sumo_no_crossing_waits_too_long_whatever_the_buses_do(tmp_path):
    """Today none waits over 53 s. With no limit, a stream of buses on both streets makes that much longer."""
    net = town.network(
        "--crossings.guess", "--tls.cycle.time", "90", edges=town.two_way(*town.STREETS, more='sidewalkWidth="2"')
    )
    buses = "".join(
        f'<flow id="{name}" type="bus" begin="0" end="900" period="{period}"><route edges="{route}"/></flow>'
        for name, period, route in (("east", 37, town.EAST), ("south", 101, "An_A A_As"))
    )
    config = town.write(tmp_path, TYPES + buses + cars(town.EAST, 500, 0, 900), net=net, end=900)
    network = read_scenario(config).network
    longest = {}
    for limit, actuate in product((120, 64), (False, True)):
        plan = optimize(network, "m1", priority=True, actuate=actuate, max_pedestrian_wait=limit)
        assert plan.signals["A"].priority
        write_plan(plan, path := tmp_path / "plan.xml")
        states = shown(config, path, 900)
        greens = [spells(states, link) for link in network.signals["A"].crossings]
        longest[limit, actuate] = max(start - end for own in greens for (_, end), (start, _) in pairwise(own))
    assert max(longest[64, False], longest[64, True]) <= 64 < min(longest[120, False], longest[120, True])


@pytest.mark.slow
def test_a_coordinated_program_whose_offset_lies_after_the_start_is_in_step_from_the_start(tmp_path):
    limits = 'minDur="5" maxDur="70" state'
    program = (
        two_stages(type="actuated").replace('"44" state', f'"44" {limits}').replace('"30" state', f'"30" {limits}')
    )
    config = town.write(tmp_path, additional=program)
    network = read_scenario(config).network
    signal = coordinate(network, replace(network.signals["A"], offset=70), fixed_time=False)
    write_plan(town.plan_of(network, signal), path := tmp_path / "plan.xml")
    states = shown(config, path, 200)
    yellows = [start for start, _ in spells(states, MAIN_LINK, "y")]
    assert yellows == [70 + 44 - 80, 70 + 44, 70 + 44 + 80]
