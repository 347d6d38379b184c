"""Queue clearance, against the reference table, a queue stepped through time, and hand calculation."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.queues import Approach, Platoon
from sumo_busband.network import Connection, Lane, Movement
from sumo_busband.signals import Window
from tests.bands.brute_force import stepped_clearance
from tests.bands.streets import MAIN, corridor, passage


@pytest.mark.parametrize(
    ("head", "clearance"), [(0, 8.89), (20, 7.50), (45, 16.43), (60, 21.79), (100, 25.36), (130, 20.00)]
)
def test_the_queue_depends_on_when_the_platoon_arrives(head, clearance):
    approach = Approach(150, (Window(0, 70),), 1.5, platoons=(Platoon(0, 55, 0.6), Platoon(55, 95, 0.1)))
    assert approach.clearance(np.array([head]))[0, 0] == approx(clearance, abs=0.005)


@pytest.mark.parametrize(("green", "upstream"), [(70, 30), (110, 100), (50, 110)])
def test_all_six_arrival_types_match_a_stepped_queue(green, upstream):
    """Between them these greens give platoons inside a green, inside a red, and across either or both."""
    approach = Approach(150, (Window(0, green),), 2.0, 0.1, (Platoon(0, upstream, 0.5),))
    heads = np.arange(0, 150, 7.0)
    stepped = [stepped_clearance(150, green, 2.0, lambda t, h=h: 0.1 + 0.5 * ((t - h) % 150 < upstream)) for h in heads]
    assert approach.clearance(heads)[0] == approx(stepped, abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_any_number_of_movements_may_feed_the_queue(seed):
    draw = random.Random(seed)
    platoons = tuple(Platoon(draw.uniform(0, 200), draw.uniform(5, 25), draw.uniform(0.1, 0.4)) for _ in range(4))
    stepped = stepped_clearance(90, 50, 1.0, lambda t: sum(rate * ((t - at) % 90 < n) for at, n, rate in platoons))
    assert Approach(90, (Window(0, 50),), 1.0, 0, platoons).clearance(np.zeros(1))[0, 0] == approx(stepped, abs=0.01)


def test_what_a_short_green_leaves_waits_for_the_long_one():
    """From 60 s to 120 s 12 cars arrive and the short green serves 2.5; the other 9.5 clear at 0.3 a second."""
    approach = Approach(100, (Window(0, 5), Window(20, 40)), 0.5, steady=0.2)
    assert approach.clearance(np.zeros(1))[:, 0] == approx([5, 9.5 / 0.3])


def one_signal(*movements):
    """A line through the first of `movements`, with 30 s of red a cycle and lanes that discharge 0.5 cars a second."""
    network = corridor(60, [30], [], buses=(12, 0))
    line = replace(network.lines[0], passages=(passage(movements[0]),))
    lanes = {c.lane: Lane(c.lane) for movement in movements for c in movement.connections}
    network = replace(network, movements={m.id: m for m in movements}, lanes=lanes, lines=(line,))
    return evaluate_bands(network, "m1").bands[0].passages[0]


def movement(name, flow, *lanes):
    return Movement(name, "S0", tuple(Connection(lane, MAIN, cars=lane != "bus") for lane in lanes), flow)


def test_a_bus_lane_has_no_car_queue():
    assert one_signal(movement("on", 0.1, "right")).queue_clearance == approx(3 / 0.4)
    assert one_signal(movement("on", 0.1, "right", "bus")).queue_clearance == 0


def test_cars_that_turn_from_the_same_lane_queue_with_the_bus():
    assert one_signal(movement("on", 0.1, "right"), movement("off", 0.1, "right")).queue_clearance == approx(6 / 0.3)
    assert one_signal(movement("on", 0.1, "right"), movement("off", 0.1, "left")).queue_clearance == approx(3 / 0.4)


def test_through_cars_make_way_for_a_turning_line():
    """0.05 turn from the right lane and 0.15 go on from either. Each lane carries half of them and of the buses."""
    cars = 0.1 - 12 / 3600 * (14.5 / 7.5) / 2
    entry = one_signal(movement("off", 0.05, "right"), movement("on", 0.15, "right", "left"))
    assert entry.queue_clearance == approx(30 * cars / (0.5 - cars), abs=0.05)
