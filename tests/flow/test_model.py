"""The flow model against delays worked out by hand."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from sumo_busband.flow.arrays import MOVE
from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.berths import berth_waits
from sumo_busband.flow.kernel import COST, SearchLimits, try_moves
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Call, Connection, Edge, Lane, Leg, Line, Link, Movement, Network, Stop
from sumo_busband.signals import Phase, Signal
from tests.bands.streets import changed, corridor, passage

IDEAL = Behaviour(green_lag=0, stop_loss=0, pace=1, spread=0, randomness=0, doubt=0, turning=0, bus_spread=0)
IDEAL = IDEAL._replace(start_loss=0, rolling=1, sneakers=1, packing=1, forcing=0, blocking=1)
"""The textbook's traffic: even arrivals, platoons that hold together, and no lost time."""


def predicted(network, behaviour=IDEAL):
    model = FlowModel(network, behaviour)
    return model.prediction(model.state(list(network.signals.values())))


def junction(phases, *movements, **fields):
    lanes = {c.lane: Lane(c.lane, 0.5) for movement in movements for c in movement.connections}
    signal = Signal("S", tuple(Phase(*phase) for phase in phases))
    return Network({"S": signal}, {movement.id: movement for movement in movements}, lanes, (), **fields)


def movement(name, index, flow, lanes=("a",), edge="in", **fields):
    return Movement(name, "S", tuple(Connection(lane, index) for lane in lanes), flow, edge, **fields)


def with_nimble_buses(network, lines=None):
    """Too few to add to a queue, and losing no time in pulling away."""
    return replace(network, lines=tuple(replace(x, flow=1e-6, acceleration=1e6) for x in lines or network.lines))


def test_even_arrivals_wait_websters_uniform_delay():
    network = junction([(30, "G"), (50, "r")], movement("m", 0, 0.1))
    assert predicted(network).car_delay == approx(50**2 / (2 * 80 * (1 - 0.1 / 0.5)), abs=0.1)


def test_two_lanes_share_a_movement():
    network = junction([(30, "G"), (50, "r")], movement("m", 0, 0.2, lanes="ab"))
    assert predicted(network).saturation["m"] == approx(0.1 * 80 / (0.5 * 30))


def test_an_overloaded_lane_adds_half_the_period_times_its_excess():
    network = junction([(40, "G"), (40, "r")], movement("m", 0, 0.3))
    assert predicted(network).car_delay == approx(40 / 2 + 3600 / 2 * (0.3 / 0.25 - 1), abs=0.5)


def test_a_peak_leaves_a_queue_that_the_mean_flow_would_not():
    """Half an hour of 0.3 cars/s at a capacity of 0.25 leaves 90 cars, which 0.1 cars/s lets clear in 600 s."""
    steady = movement("m", 0, 0.2)
    delays = [
        predicted(junction([(40, "G"), (40, "r")], m)).car_delay for m in (steady, replace(steady, profile=(1.5, 0.5)))
    ]
    full_cycles = 40 / 2 - 40**2 / (2 * 80 * (1 - 0.2 / 0.5))
    assert delays[1] - delays[0] == approx(90 * (1800 + 600) / 2 / 720 + full_cycles, rel=0.03)


def test_a_jam_holds_up_the_cars_that_only_share_the_street_with_it():
    """The queue is 360 + 20 s long and starts at once on the shared edge, where nobody can pass."""
    edges = {"in": Edge("in", 0.1, 14, 1, 0.3), "shared": Edge("shared", 500, 14, 1, 0.4)}
    link = Link(None, "m", 0.3, 500, 36, ("shared", "in"))
    network = junction([(40, "G"), (40, "r")], movement("m", 0, 0.3), edges=edges, links=(link,), car_flow=0.4)
    assert predicted(network).car_delay == approx(380, abs=1)


@pytest.mark.parametrize(("green", "cars"), [(5, 2.0), (10, 4.4), (15, 7.16), (25, 12.6)])
def test_a_green_serves_about_as_many_as_in_sumo(green, cars):
    """The counts are SUMO's, for its default car going straight on from a standing queue, with 3 s of yellow."""
    network = junction([(green, "G"), (3, "y"), (45, "r")], movement("m", 0, 0.01))
    assert 0.01 * (green + 48) / predicted(network, Behaviour()).saturation["m"] == approx(cars, rel=0.08)


def test_a_platoon_that_meets_green_passes_and_one_that_meets_red_waits_it_out():
    network = corridor(80, [40, 40], [25], buses=(0, 0), cars=0.245)
    assert predicted(changed(network, "S1", offset=25)).movement_delay["east1"] == approx(0, abs=0.1)
    assert predicted(changed(network, "S1", offset=65)).movement_delay["east1"] == approx(40, abs=0.5)


def test_a_signal_on_another_cycle_sees_even_arrivals_whatever_its_offset():
    network = changed(
        corridor(80, [40, 40], [25], buses=(0, 0), cars=0.1), "S1", phases=(Phase(30, "Gr"), Phase(41, "rG"))
    )
    for offset in (0, 30):
        delay = predicted(changed(network, "S1", offset=offset)).movement_delay["east1"]
        assert delay == approx(41**2 / (2 * 71 * (1 - 0.1 / 0.5)), abs=0.1)


def test_a_half_cycle_passes_a_platoon_on_to_the_next_full_one():
    network = corridor(80, [20, 40, 20], [10, 10], offsets=[0, 10, 20], buses=(0, 0), cars=0.12)
    delays = predicted(changed(network, "S1", phases=(Phase(20, "Gr"), Phase(20, "rG")))).movement_delay
    assert [delays["east1"], delays["east2"]] == approx([0, 0], abs=0.1)


def test_a_car_at_a_red_arrow_blocks_its_shared_lane():
    """With one car in four turning, three pass on average before the first turner; then 10 s serve five."""
    phases = [(60, "Gr"), (10, "GG"), (30, "rr")]
    network = junction(phases, movement("ahead", 0, 0.03), movement("left", 1, 0.01))
    assert predicted(network).saturation["ahead"] == approx(0.04 * 100 / (3 + 5), rel=0.02)


def test_a_turn_on_red_waits_behind_those_who_go_straight_on_in_its_lane():
    """Both lanes fill alike, and with nine in ten cars stopped by the red few turners reach the stop line."""
    ahead, right = movement("ahead", 1, 0.19, lanes="ab"), movement("right", 0, 0.01)
    delays = predicted(junction([(30, "GG"), (50, "gr")], ahead, right)).movement_delay
    assert delays["right"] == approx(50**2 / (2 * 80 * (1 - 0.1 / 0.5)), rel=0.1)


def test_a_yielding_turn_against_a_dense_stream_moves_only_as_its_green_ends():
    """Two cars find room in the 15 m inside the junction, and one more leaves the stop line."""
    turn = movement("left", 0, 0.01, yields_to=("oncoming",), waiting_room=15)
    oncoming = movement("oncoming", 1, 0.49, lanes="bc", edge="other")
    network = junction([(40, "gG"), (40, "rr")], turn, oncoming)
    assert predicted(network).saturation["left"] == approx(0.01 * 80 / 3, rel=0.02)


def test_a_bus_in_its_own_lane_waits_for_the_red_alone_and_one_among_cars_for_their_queue_too():
    cars = movement("m", 0, 0.15)
    shared = junction([(30, "G"), (50, "r")], cars)
    own = junction([(30, "G"), (50, "r")], replace(cars, connections=(*cars.connections, Connection("b", 0, False))))
    delays = [
        predicted(with_nimble_buses(n, [Line("1", 1, (passage(n.movements["m"]),), (Leg(9, 1),) * 2)])).bus_delay
        for n in (own, shared)
    ]
    assert delays == approx([50**2 / (2 * 80), 50**2 / (2 * 80 * (1 - 0.15 / 0.5))], abs=0.6)


def test_dwell_spread_throws_buses_out_of_the_green_wave():
    """Buses leave a 2 s green for the middle of a 20 s one. The early wait for it, and the late for the next."""
    network = corridor(100, [2, 20], [60], offsets=[0, 50], buses=(12, 0), stops=[0], dwell_sd=10)
    (line,) = network.lines
    legs = (line.legs[0], Leg(300, 20, (Call("east-stop0", 50, 40, 10),)), line.legs[2])
    errors = np.array([NormalDist(0, 10).inv_cdf((k + 0.5) / 2000) for k in range(2000)])
    second = np.where(errors < -10, -10 - errors, np.where(errors > 10, 90 - errors, 0)).mean()
    delay = predicted(with_nimble_buses(network, [replace(line, legs=legs)])).bus_delay
    assert delay == approx(98**2 / 200 + second, abs=1.5)


def test_the_second_of_two_buses_that_come_together_waits_for_a_single_berth():
    """It waits for the other's dwell of 20 s, and the 8 s of pulling in and out."""
    network = junction([(80, "G")], movement("m", 0, 0))
    legs = Leg(200, 20, (Call("x", 100, 20),)), Leg(9, 1)
    line = Line(
        "1", 0.01, (passage(network.movements["m"]),), legs, departures=tuple(200 * (n // 2) for n in range(36))
    )
    waits = [
        berth_waits(replace(network, lines=(line,), stops={"x": Stop("x", n)}), 4, IDEAL)["x"].tolist() for n in (1, 2)
    ]
    assert waits == [[0, 0, 28, 28], [0, 0, 0, 0]]


def test_four_buses_at_two_berths_are_served_in_pairs():
    network = junction([(80, "G")], movement("m", 0, 0), stops={"x": Stop("x", 2)})
    passages = (passage(network.movements["m"]),)
    lines = tuple(
        Line(str(start), 0.01, passages, (Leg(200, 20, (Call("x", 100, dwell),)), Leg(9, 1)), departures=(start,))
        for start, dwell in enumerate((20, 20, 20, 40))
    )
    assert berth_waits(replace(network, lines=lines), 4, IDEAL)["x"].tolist() == [0, 0, 26, 27]


def test_a_timetable_decides_when_in_the_cycle_a_bus_arrives():
    """Held until 100 s into a trip that starts with the cycle, it arrives 30 s into it: 30 s before the green."""
    network = junction([(60, "r"), (20, "G")], movement("m", 0, 0), stops={"x": Stop("x")})
    leg = Leg(200, 20, (Call("x", 100, 90, running_time=10, until=100, least_dwell=5),))
    line = Line("1", 1, (passage(network.movements["m"]),), (leg, Leg(9, 1)), departures=(0, 800, 1600))
    assert predicted(with_nimble_buses(network, [line])).bus_delay == approx(30, abs=1)


def test_a_bus_that_stands_in_a_single_lane_holds_up_cars_unless_it_has_a_bay():
    """A bus every 100 s stands for 20 s, so a fifth of the cars wait 10 s on average."""
    network = junction([(80, "G")], movement("m", 0, 0.1), edges={"in": Edge("in", 900, 14, 1)})
    line = Line("1", 0.01, (passage(network.movements["m"]),), (Leg(900, 70, (Call("x", 10, 20),)), Leg(9, 1)))
    delays = [
        predicted(replace(network, lines=(line,), stops={"x": Stop("x", edge="in", bay=bay)})).movement_delay["m"]
        for bay in (False, True)
    ]
    assert delays == approx([2, 0], abs=0.01)


def test_a_queue_costs_more_on_a_link_too_short_to_hold_it():
    """Eight cars a cycle meet red, and the 25 m hold three or four: about half of them find the link full."""
    network = corridor(80, [40, 40], [5], offsets=[0, 45], buses=(0, 0), cars=0.1)
    short, long, longer = (
        predicted(replace(network, links=(Link("east0", "east1", 0.1, metres, 5),))).movement_delay["east1"]
        for metres in (25, 300, 900)
    )
    assert short - long == approx(IDEAL.spillback * 80 / 2, rel=0.2)
    assert long == approx(longer)


def test_running_totals_stay_true_through_a_search():
    """Greens 25 s apart end in a wave, so only the first signal delays anyone: by Webster's uniform delay."""
    network = corridor(80, [40, 40, 40], [25, 25], buses=(0, 0), cars=0.1)
    eastbound = {name: movement for name, movement in network.movements.items() if name.startswith("east")}
    network = replace(network, movements=eastbound, links=tuple(k for k in network.links if k.target in eastbound))
    model = FlowModel(network, IDEAL)
    state, kept = (model.state(list(network.signals.values())) for _ in range(2))
    moves = np.zeros(2000, MOVE)
    rng = np.random.default_rng(1)
    moves["member0"], moves["shift"] = rng.integers(3, size=2000), rng.integers(80, size=2000)
    moves["member1"], moves["threshold"] = moves["member0"] + 1, np.linspace(2, -2, 2000).clip(0)
    limits = SearchLimits(state.durations, state.durations, np.inf)
    try_moves(model.tables, state, kept, model.scratch(state), limits, moves, np.arange(3))
    assert state.totals[COST] == approx(1.2 * 0.1 * 40**2 / (2 * 80 * (1 - 0.1 / 0.5)), rel=0.02)


def test_a_standing_bus_costs_its_own_lane_capacity_and_not_the_one_that_it_turns_from():
    """At the stop line a bus every 100 s for 20 s takes half of that fifth."""
    right, left = movement("right", 0, 0.1, lanes=["in_0"]), movement("left", 0, 0.1, lanes=["in_1"])
    network = junction([(80, "G")], right, left, stops={"x": Stop("x", edge="in", lane="in_0")})
    line = Line("1", 0.01, (passage(left),), (Leg(100, 9, (Call("x", 60, 20),)), Leg(9, 1)))
    saturation = predicted(replace(network, lines=(line,))).saturation
    assert saturation == approx({"right": 0.1 / (0.5 * 0.9), "left": (0.1 + 0.01 * 14.5 / 7.5) / 0.5})


def test_a_bus_in_a_single_lane_holds_up_only_the_cars_that_come_that_way():
    edges = {"narrow": Edge("narrow", 900, 14, 1), "in": Edge("in", 90, 14, 2)}
    ways = movement("bus", 0, 0.1, lanes=["in_0"]), movement("cars", 0, 0.1, lanes=["in_1"])
    links = Link(None, "bus", 0.1, 90, 7, ("in",)), Link(None, "cars", 0.1, 990, 70, ("narrow", "in"))
    line = Line("1", 0.01, (passage(ways[0]),), (Leg(990, 70, (Call("x", 10, 20),)), Leg(9, 1)))
    network = junction([(80, "G")], *ways, edges=edges, links=links, stops={"x": Stop("x", edge="narrow")})
    assert predicted(replace(network, lines=(line,))).movement_delay == approx({"bus": 0, "cars": 2}, abs=0.01)


@pytest.mark.parametrize(("green", "share"), [(100, 0.0), (50, 0.2)])
def test_a_red_brings_buses_to_a_stop_together_at_whatever_offset(green, share):
    """Two buses reach the signal 30 s apart. A red of 50 s holds both at 20 of 100 offsets, and the second then waits
    for the first's 20 s of dwell and 8 s of pulling in and out."""
    network = junction([(green, "G"), (100 - green, "r")][: 1 + (green < 100)], movement("m", 0, 0))
    network = replace(network, stops={"x": Stop("x")})
    departures = tuple(100 * (n // 2) + 30 * (n % 2) for n in range(72))
    legs = Leg(100, 10), Leg(900, 70, (Call("x", 800, 20, running_time=60),))
    line = Line("1", 0.02, (passage(network.movements["m"]),), legs, departures)
    waits = berth_waits(replace(network, lines=(line,)), 100, IDEAL)["x"]
    assert np.mean(waits > 27.9) == approx(share / 2, abs=0.06)
    assert waits.max() == approx(28 if share else 0)


@pytest.mark.parametrize(("offset", "delay"), [(10, 0), (50, 40 - 20 + 8 * 2 / 2)])
def test_platoons_that_enter_the_network_meet_green_or_red_as_the_offset_has_it(offset, delay):
    """Eight cars set off in the first 40 s of every 80, and take 10 s. On red they wait, and leave 2 s apart."""
    link = Link(None, "m", 0.1, 140, 10, platoons=(2.0,) * 40 + (0.0,) * 40)
    network = junction([(40, "G"), (40, "r")], movement("m", 0, 0.1), links=(link,), car_flow=0.1)
    assert predicted(changed(network, "S", offset=offset), IDEAL._replace(insertion=9)).car_delay == approx(
        delay, abs=1
    )


def test_on_another_cycle_such_platoons_come_evenly():
    link = Link(None, "m", 0.1, 140, 10, platoons=(3.0,) * 27 + (0.0,) * 54)
    network = junction([(30, "G"), (50, "r")], movement("m", 0, 0.1), links=(link,), car_flow=0.1)
    assert predicted(network, IDEAL._replace(insertion=9)).car_delay == approx(50**2 / (2 * 80 * 0.8), abs=0.1)


def test_an_overloaded_signal_lets_only_its_capacity_through_to_the_next():
    """S1 could not take the demand of 0.4 cars/s either, but it can take the 0.125 that leave S0."""
    network = corridor(80, (20, 40), (30,), cars=0.4, buses=(0, 0), offsets=(0, 30))
    assert predicted(network, IDEAL._replace(spillback=0)).movement_delay["east1"] == approx(0, abs=1)
