"""The way from one set of timings to another, on programs small enough to work out by hand."""

import math
from dataclasses import replace

import pytest

from sumo_busband.rules import GreenLimits, Rules
from sumo_busband.signals import Phase, Signal
from sumo_busband.timing.transitions import LATEST, day_plan, transition

STATES = ("Gr", "yr", "rG", "ry")
YELLOW = GreenLimits.exactly(3)
ANY_GREEN = GreenLimits(7, math.inf)


def two_stage(main=30, side=24, offset=0, **more):
    """By default the main green ends at 30 s, the side green lasts from 33 s to 57 s, and the cycle is 60 s."""
    phases = (Phase(duration, state) for duration, state in zip((main, 3, side, 3), STATES, strict=True))
    return Signal("A", tuple(phases), offset, **more)


def limits(main=ANY_GREEN, side=ANY_GREEN):
    return [main, YELLOW, side, YELLOW]


def state_at(signal, time):
    into_cycle = (time - signal.offset) % signal.cycle
    for phase in signal.phases:
        if into_cycle < phase.duration:
            return phase.state
        into_cycle -= phase.duration
    raise AssertionError("the phases do not fill the cycle")


@pytest.mark.parametrize(("time", "start"), [(0, 0), (10, 30), (31, 33), (58, 60), (3601, 3630)])
def test_the_old_timings_finish_the_phase_that_they_are_showing(time, start):
    assert transition(two_stage(), two_stage(offset=6), limits(), time).start == start


@pytest.mark.parametrize(
    ("offset", "durations"),
    [
        (6, (36,)),  # a fifth longer
        (54, (24,)),  # a fifth shorter
        (12, (37, 3, 29)),  # 12 s would be two fifths of one green, so both share them as 30 to 24
    ],
)
def test_a_new_offset_is_reached_by_the_fewest_greens_that_change_by_at_most_a_quarter(offset, durations):
    way = transition(two_stage(), two_stage(offset=offset), limits(), time=0)
    assert way.program.durations == durations
    assert (way.start, way.end) == (0, sum(durations))


def test_half_a_cycle_is_made_up_by_shrinking_five_greens():
    """30 s are 28% of the first four greens, and 22% of the first five, which last 138 s."""
    way = transition(two_stage(), two_stage(offset=30), limits(), time=0)
    assert way.end == 120
    assert sorted(way.program.durations[::2]) == [19, 19, 23, 23, 24]


def test_a_longer_cycle_is_joined_with_greens_in_proportion_to_the_new_ones():
    """At 60 s the new cycle of 90 s has 30 s to go. They are 36% of two of its greens, and 23% of three."""
    way = transition(two_stage(), two_stage(main=45, side=39), limits(), time=60)
    assert (way.start, way.end) == (60, 225)
    assert sorted(way.program.durations[::2]) == [48, 55, 56]


def test_what_one_green_may_not_give_comes_from_the_next():
    way = transition(two_stage(), two_stage(offset=54), limits(main=GreenLimits(28, 60)), time=0)
    assert way.program.durations == (28, 3, 20)


def test_a_stretch_is_spread_over_two_cycles_rather_than_keep_a_street_red_for_over_three_minutes():
    """The side street waits 156 s. All 30 s on one main green would make that 186 s."""
    only_main_stretches = limits(main=GreenLimits(150, math.inf), side=GreenLimits.exactly(24))
    way = transition(two_stage(main=150), two_stage(main=150, offset=30), only_main_stretches, time=0)
    assert [phase.duration for phase in way.program.phases if phase.state == "Gr"] == [165, 165]


@pytest.mark.parametrize(("offset", "is_possible"), [(3, True), (4, False)])
def test_a_signal_must_be_in_step_within_three_cycles(offset, is_possible):
    """The main green can take one second more in each."""
    tight = limits(main=GreenLimits(30, 31), side=GreenLimits.exactly(24))
    way = transition(two_stage(), two_stage(offset=offset), tight, time=0)
    assert (way is not None) == is_possible


def test_a_free_running_signal_can_be_neither_left_nor_joined():
    free = two_stage(control="actuated")
    assert transition(free, two_stage(), limits(), time=0) is None
    assert transition(two_stage(), free, limits(), time=0) is None


def test_an_actuated_program_is_left_only_at_a_second_that_no_detector_can_move():
    """The side green may end from 45 s on, so after 33 s nothing is certain until the main green ends at 90 s."""
    main = Phase(30, "Gr", 7, 60, earliest_end=30, latest_end=30)
    side = Phase(24, "rG", 7, 60, earliest_end=45, latest_end=57)
    old = Signal("A", (main, Phase(3, "yr"), side, Phase(3, "ry")), control="coordinated")
    way = transition(old, replace(old, offset=6), limits(), time=40)
    assert way.start == 90
    assert way.program.is_fixed_time


def test_a_green_that_may_run_a_step_over_is_left_at_its_own_end_and_not_after_its_yellow():
    """A latestEnd a little after the earliestEnd lets SUMO hold the green for one more step."""
    main = Phase(30, "Gr", 7, 60, earliest_end=30, latest_end=30.01)
    side = Phase(24, "rG", 7, 60, earliest_end=45, latest_end=57)
    old = Signal("A", (main, Phase(3, "yr"), side, Phase(3, "ry")), control="coordinated")
    assert transition(old, replace(old, offset=6), limits(), time=31).start == 90


@pytest.mark.parametrize("offset", range(0, 90, 11))
def test_second_by_second_the_lights_keep_their_order_their_yellows_and_their_least_green(offset):
    old = two_stage(offset=17)
    new = two_stage(main=45, side=39, offset=offset)
    way = transition(old, new, limits(), time=100)
    seconds = [state_at(old, time) for time in range(17, round(way.start))]
    seconds += [state_at(way.program, time) for time in range(round(way.start), round(way.end))]
    seconds += [state_at(new, time) for time in range(round(way.end), 600)]

    changes = [0] + [time for time in range(1, len(seconds)) if seconds[time] != seconds[time - 1]]
    for number in range(len(changes) - 1):
        state = seconds[changes[number]]
        length = changes[number + 1] - changes[number]
        assert state == STATES[number % 4]
        if "y" in state:
            assert length == 3
        else:
            assert length >= 7


def spans(stages):
    """Each stage's offset, and the start and end of the way to it."""
    return [(stage.signal.offset, stage.way and (stage.way.start, stage.way.end)) for stage in stages]


def test_the_existing_timings_come_before_and_after_a_period():
    """The way back starts with the yellow at 1203 s, and the main green then ends 6 s early."""
    stages = day_plan(two_stage(), [(600, 1200, two_stage(offset=6))], begin=0)
    assert spans(stages) == [(0, None), (6, (600, 636)), (0, (1203, 1230))]


def test_periods_with_the_same_timings_need_no_transition():
    shifted = two_stage(offset=6)
    stages = day_plan(two_stage(), [(0, 600, shifted), (600, 1200, shifted)], begin=0)
    assert spans(stages) == [(6, None), (0, (1203, 1230))]


def test_a_transition_waits_for_the_one_before_it():
    """The period is over at 610 s, but the way into it lasts until 636 s. Then the side green gives up 6 s."""
    stages = day_plan(two_stage(), [(600, 610, two_stage(offset=6))], begin=0)
    assert spans(stages) == [(0, None), (6, (600, 636)), (0, (636, 657))]


def test_a_signal_that_runs_free_today_gets_a_plan_only_from_the_start_and_keeps_it():
    free = two_stage(control="actuated")
    assert spans(day_plan(free, [(0, 600, two_stage(offset=6))], begin=0)) == [(6, None)]
    assert day_plan(free, [(300, 600, two_stage(offset=6))], begin=0) is None


def with_rules(signal):
    return replace(signal, rules=Rules(detectors=(), limits=tuple(limits())))


def test_rules_work_from_after_the_way_in_until_two_cycles_before_the_way_out():
    stages = day_plan(two_stage(), [(600, 1200, with_rules(two_stage(offset=6)))], begin=0)
    assert stages[1].signal.rules.active == (637, 1203 - 2 * 60)


def test_rules_that_nothing_follows_work_to_the_end():
    periods = [(0, 600, two_stage()), (600, 1200, with_rules(two_stage(offset=6)))]
    stages = day_plan(two_stage(control="actuated"), periods, begin=0)
    assert stages[-1].signal.rules.active == (637, LATEST)
