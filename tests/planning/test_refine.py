"""Refinement in real SUMO."""

from copy import copy
from dataclasses import replace
from itertools import product

import pytest
from lxml import etree

from sumo_busband import optimize, read_scenario, refine, write_plan, write_report
from sumo_busband.errors import InputError
from sumo_busband.flow.model import FlowModel, predict
from sumo_busband.network import Connection, Lane, Movement, Network
from sumo_busband.options import Conditions, Options
from sumo_busband.planning.proposers.surrogate import Observation, Surrogate
from sumo_busband.planning.steps.focus import without_distant_cars
from sumo_busband.signals import Phase, Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.calibrate import calibrated
from tests.simulation.support import plain_measures, plain_trips
from tools.scenarios import Corridor, Junction

pytestmark = pytest.mark.slow


def verdict(plan):
    return next(finding.message for finding in plan.findings if finding.kind == "verdict")


@pytest.fixture(scope="module")
def red_wave(tmp_path_factory):
    """Two signals half a cycle apart that turn green together, so that everybody meets red."""
    street = Corridor(cycle=60, junctions=[Junction(green=25), Junction(green=25)], spacings=[400], cars=200, end=400)
    return read_scenario(replace(street, buses=60).write(tmp_path_factory.mktemp("red-wave")))


def test_a_refined_plan_beats_the_existing_timings_on_seeds_that_it_never_saw(red_wave, tmp_path):
    plan = refine(red_wave, 3600, refine_runs=6, jobs=1)
    assert plan.confirmed and verdict(plan).startswith("Confirmed in traffic")
    write_plan(plan, tmp_path / "plan.xml")
    loaded = "-a", f"{red_wave.additional_files[0]},{tmp_path / 'plan.xml'}"
    existing, planned = (plain_measures(plain_trips(red_wave.config, 101, 900, *options)) for options in ((), loaded))
    assert planned["person_delay"] < 0.8 * existing["person_delay"]
    assert planned["bus_delay"] < existing["bus_delay"]


def test_where_nothing_can_be_gained_the_existing_timings_are_kept_and_it_says_so(red_wave, tmp_path):
    plan = refine(red_wave, 2, jobs=1, lock=["S1", "S2"])
    assert plan.changed == ()
    assert verdict(plan).startswith("The existing timings are kept")
    write_report(plan, tmp_path / "report.html")
    assert verdict(plan) in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_only_the_default_model_can_be_refined(red_wave):
    with pytest.raises(InputError, match="needs the model 'auto'"):
        refine(red_wave, 5, model="m1")


def test_a_refinement_that_is_bounded_by_runs_repeats_on_any_number_of_processes(red_wave):
    one, two = (refine(red_wave, 3600, refine_runs=8, jobs=jobs) for jobs in (1, 2))
    assert (one.signals, verdict(one)) == (two.signals, verdict(two))


def test_a_leader_that_holds_actuated_signals_learns_from_the_runs_in_which_they_ran_free(tmp_path):
    street = Corridor(60, [Junction(green=25)] * 2, [400], cars=200, buses=60, end=400, actuated=True)
    network = read_scenario(street.write(tmp_path)).network
    free = tuple(network.signals.values())
    held = tuple(replace(signal, control="coordinated") for signal in free)
    seen = [Observation(signals, 1, dict.fromkeys(network.movements, d), {}) for signals, d in ((free, 60), (held, 5))]
    cost = Surrogate(FlowModel(network.with_signals(held)), seen, 1.0).cost
    assert cost(held) < cost(free)


def test_the_best_of_two_runs_is_put_together_although_their_totals_are_equal():
    """At two signals that share no traffic, each run is 30 s worse than predicted at one of them."""
    phases = {green: (Phase(green, "Gr"), Phase(80 - green, "rG")) for green in (30, 50)}
    movements = [Movement(f"{s}{i}", s, (Connection(f"{s}{i}", i),), 0.1, f"{s}{i}") for s in "AB" for i in (0, 1)]

    def timings(*greens):
        return tuple(Signal(name, phases[green]) for name, green in zip("AB", greens, strict=True))

    lanes = {m.id: Lane(m.id) for m in movements}
    network = Network({s.id: s for s in timings(30, 30)}, {m.id: m for m in movements}, lanes, ())
    seen = []
    for signals, worse in ((timings(30, 30), "A"), (timings(50, 50), "B")):
        delays = predict(network.with_signals(signals)).movement_delay
        seen.append(Observation(signals, 1, {m: delay + 30 * (m[0] == worse) for m, delay in delays.items()}, {}))
    cost = Surrogate(FlowModel(network), seen, 1.0).cost
    assert min(product((30, 50), repeat=2), key=lambda greens: cost(timings(*greens))) == (50, 30)


def test_only_cars_that_come_near_the_signals_in_hand_are_run(grid_config, pool):
    scenario, routes = calibrated(read_scenario(grid_config), conditions=Conditions(), executor=pool)
    bench = Bench(scenario)

    def counts(signals):
        part, network = copy(bench), Options(signals=signals).applied_to(scenario.network)
        part.bundle = without_distant_cars(bench.bundle, network, routes)
        [(_, result)] = pool.run([part.job(part.variant(), 1)])
        return result.measures["cars"], result.measures["buses"]

    (cars, buses), (all_cars, all_buses) = counts(["x1y1"]), counts(None)
    routes = [route.get("edges") for route in etree.parse(grid_config.parent / "cars.rou.xml").iter("route")]
    assert (buses, all_cars) == (all_buses, len(routes))
    assert sum("_x1y1 " in edges for edges in routes) <= cars < 0.85 * all_cars


@pytest.mark.slow
def test_refining_goes_on_where_the_model_has_nothing_to_offer(tmp_path):
    """The existing offsets are the model's own, so the first round has no run to learn from."""
    street = Corridor(60, [Junction(green=25)] * 2, [400], cars=200, buses=30, end=400)
    offsets = (each.offset for each in optimize(read_scenario(street.write(tmp_path)).network).signals.values())
    planned = replace(street, junctions=[Junction(green=25, offset=offset) for offset in offsets])
    timings = refine(read_scenario(planned.write(tmp_path)), 3600, refine_runs=4, jobs=1).decisions[0]
    assert [candidate.name for candidate in timings.candidates[:2]] == ["existing timings", "refined in round 1"]
    assert timings.runs == 4
