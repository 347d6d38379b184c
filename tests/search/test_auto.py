"""The default model: what it finds, and what it may not do."""

from dataclasses import replace

import pytest
from pytest import approx

from sumo_busband import optimize, read_scenario
from sumo_busband.flow.model import FlowModel, predict
from sumo_busband.network import Connection, Lane, Movement
from sumo_busband.options import Options, Refining
from sumo_busband.planning.draft import Draft
from sumo_busband.planning.explain import explain
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import silent
from sumo_busband.search.auto import auto_plans
from sumo_busband.search.design import Designer
from sumo_busband.signals import Phase
from tests.bands.streets import changed, corridor
from tests.simulation.support import plain_measures, plain_trips
from tools.scenarios import Corridor, Junction, random_corridor

pytestmark = pytest.mark.slow


def street(cycles=(80, 80, 80), greens=(40, 40, 40), side=0.05, cars=0.12, times=(40, 40), **fields):
    """Signals with 3 s of yellow, and `side` cars a second on each one's cross street."""
    network = corridor(80, greens, times, cars=cars, **fields)
    for index, (cycle, green) in enumerate(zip(cycles, greens, strict=True)):
        phases = Phase(green, "Gr"), Phase(3, "yr"), Phase(cycle - green - 6, "rG"), Phase(3, "ry")
        network = changed(network, f"S{index}", phases=phases)
    crossing = {f"x{s}": Movement(f"x{s}", s, (Connection(f"x{s}", 1),), side, f"side {s}") for s in network.signals}
    lanes = {name: Lane(name) for name in crossing}
    return replace(network, movements=network.movements | crossing, lanes=network.lanes | lanes)


def messages(plan, kind):
    return " | ".join(finding.message for finding in plan.findings if finding.kind == kind)


def test_signals_half_a_cycle_apart_alternate():
    offsets = [signal.offset for signal in optimize(street()).signals.values()]
    assert [(offsets[1] - offsets[0]) % 80, (offsets[2] - offsets[1]) % 80] == approx([40, 40], abs=3)


def test_it_finds_the_best_of_all_offsets_that_cost_buses_no_more_than_its_own_plan():
    network = changed(street((80, 80), (36, 44), times=(55,), car_times=(27,), stops=[0], dwell_sd=4), "S0", locked="x")
    found = optimize(network).planned.prediction
    everything = [predict(changed(network, "S1", offset=offset)) for offset in range(80)]
    best = min(other.person_delay for other in everything if other.bus_delay <= found.bus_delay + 1e-9)
    assert found.person_delay == approx(best, rel=0.002)


def test_buses_are_never_traded_for_cars():
    """Cars want the offset half a cycle from where the one-way buses want it, and carry far more people."""
    network = street((80, 80), (40, 40), times=(40,), car_times=(80,), buses=(2, 0), offsets=(0, 40), cars=0.2)
    plan = optimize(network)
    assert predict(changed(network, "S1", offset=0)).person_delay < 0.8 * plan.existing.prediction.person_delay
    assert plan.planned.prediction.bus_delay <= plan.existing.prediction.bus_delay + 1e-9


def test_on_one_cycle_only_offsets_change_and_the_same_input_gives_the_same_plan():
    network = street(times=(25, 31))
    plan = optimize(network)
    assert [s.phases for s in plan.signals.values()] == [s.phases for s in network.signals.values()]
    assert optimize(network).signals == plan.signals
    assert (plan.status, plan.bound, plan.cut_short) == ("feasible", None, None)


def test_the_plan_works_around_a_locked_signal():
    network = street(offsets=(0, 17, 0))
    plan = optimize(network, lock=["S1"])
    assert plan.signals["S1"].offset == 17
    assert [plan.signals[name].offset for name in ("S0", "S2")] == approx([57, 57], abs=3)
    assert "'S1' stays as it is" in messages(plan, "left-alone")


def test_without_retiming_a_change_of_cycle_moves_all_greens_the_same_way():
    network = street(cycles=(70, 80, 90))
    for name, after in optimize(network).signals.items():
        before = network.signals[name]
        growth = after.cycle - before.cycle
        assert all((new - old) * growth >= 0 for old, new in zip(before.durations, after.durations, strict=True))
        assert growth or after.durations == before.durations


def test_a_saturated_junction_keeps_the_long_cycle_that_it_needs():
    """Its two streams need 0.47 + 0.47 of the time, which with 6 s of yellow takes a cycle of 100 s or more."""
    network = street(cycles=(50, 50, 140), greens=(22, 22, 67), times=(25, 200), cars=0.03)
    busy = {name: replace(network.movements[name], car_flow=0.235) for name in ("east2", "xS2")}
    cycles = [
        signal.cycle for signal in optimize(replace(network, movements=network.movements | busy)).signals.values()
    ]
    assert cycles[2] >= 100
    assert max(cycles[:2]) <= 70


def test_a_signal_that_cannot_reach_the_cycle_runs_half_of_it():
    phases = Phase(20, "Gr", 5, 30), Phase(3, "yr"), Phase(14, "rG", 5, 20), Phase(3, "ry")
    plan = optimize(changed(street(), "S1", phases=phases), cycle=90)
    assert [signal.cycle for signal in plan.signals.values()] == [90, 45, 90]


def test_retiming_shares_green_by_need_and_starves_no_side_street():
    plan = optimize(street(cars=0.25, side=0.08, buses=(60, 60)), retime=True)
    for signal in plan.signals.values():
        main, yellow, side, other_yellow = signal.durations
        assert (yellow, other_yellow) == (3, 3)
        assert main > side >= 0.08 * signal.cycle / (0.5 * 0.95) - 0.5
    assert "worst-hit approach is 'side S" in messages(plan, "changed")


def test_retiming_keeps_green_limits_and_pedestrian_greens():
    phases = Phase(40, "Grr", 35, 42), Phase(3, "yrr"), Phase(20, "rGG"), Phase(3, "ryr"), Phase(14, "rrG")
    network = changed(street(side=0.005), "S1", phases=phases, crossings=frozenset({2}))
    main, _, shared_walk, _, own_walk = optimize(network, retime=True).signals["S1"].durations
    assert 35 <= main <= 42
    assert 10 <= shared_walk < 20
    assert own_walk == 14


@pytest.mark.parametrize(("fixed_time", "control"), [(False, "coordinated"), (True, "fixed")])
def test_an_actuated_signal_that_joins_stays_actuated_unless_fixed_time_is_asked_for(fixed_time, control):
    phases = Phase(40, "Gr", 5, 60), Phase(3, "yr"), Phase(34, "rG", 5, 60), Phase(3, "ry")
    network = changed(street(), "S1", phases=phases, control="actuated")
    signal = optimize(network, cycle=80, fixed_time=fixed_time).signals["S1"]
    assert (signal.control, signal.cycle) == (control, 80)


@pytest.mark.parametrize(("car_times", "control"), [((20, 20), "coordinated"), ((400, 400), "actuated")])
def test_actuated_signals_are_held_to_a_cycle_only_where_platoons_survive(car_times, control):
    phases = Phase(40, "Gr", 5, 60), Phase(3, "yr"), Phase(34, "rG", 5, 60), Phase(3, "ry")
    network = street(
        cars=0.2, times=car_times, car_times=car_times, buses=(30, 30), stops=[0, 1], dwell_sd=car_times[0] / 10
    )
    for name in network.signals:
        network = changed(network, name, phases=phases, control="actuated")
    assert optimize(network).signals["S1"].control == control


def test_a_time_limit_that_leaves_no_time_still_gives_a_plan_and_says_so():
    plan = optimize(street(), retime=True, time_limit=1e-6)
    assert plan.cut_short == "time limit"
    assert plan.planned.prediction.bus_delay <= plan.existing.prediction.bus_delay


@pytest.mark.parametrize("options", [{}, {"retime": True}, {"model": "m2"}])
def test_a_program_that_runs_for_days_is_left_alone_and_named(options):
    plan = optimize(changed(street(), "S2", phases=(Phase(1e6, "Gr"), Phase(30, "rG"))), **options)
    assert plan.signals["S2"].durations == (1e6, 30)
    assert "'S2' stays as it is: its cycle is over 600 s" in messages(plan, "left-alone")


def test_an_unused_green_whose_min_dur_is_zero_keeps_the_second_that_sumo_needs():
    phases = Phase(40, "Gr"), Phase(3, "yr"), Phase(34, "rG", 0, 60), Phase(3, "ry")
    assert optimize(changed(street(side=0), "S1", phases=phases), retime=True).signals["S1"].durations[2] == 1


def test_the_search_judges_its_plan_as_the_summary_does(corridor_config):
    """Retiming changes the use of lanes, so the model that is laid out on the existing greens would differ."""
    network = read_scenario(corridor_config).network
    found = Designer(FlowModel(network), network, Options(retime=True), effort=0.1).best(Budget()).plan
    shown = predict(network.with_signals(found.signals))
    assert [signal.durations for signal in found.signals] != [signal.durations for signal in network.signals.values()]
    assert found.bus_delay == approx(30 * network.bus_flow * shown.bus_delay, rel=1e-9)


def test_the_default_plan_lowers_delay_in_plain_sumo(busband, tmp_path):
    """The signals stand half a cycle apart and turn green together, so that everybody meets red."""
    config = Corridor(60, [Junction(25)] * 3, [400, 400], cars=300, buses=30, end=900).write(tmp_path / "town")
    assert busband(config, "--no-confirm").status == 0
    plan = "-a", f"{config.with_name('stops.add.xml')},{tmp_path / 'busband.add.xml'}"
    before, after = (plain_measures(plain_trips(config, 101, 1500, *options)) for options in ((), plan))
    assert all(after[name] < 0.7 * before[name] for name in ("bus_delay", "car_delay", "person_delay"))


def test_retiming_may_choose_the_defaults_plan_even_on_a_short_cycle_and_then_says_so():
    network = street(times=(20, 20), car_times=(20, 20), cars=0.1, side=0.03)
    for name, signal in network.signals.items():
        phases = tuple(replace(p, min_duration=5, max_duration=50) if p.duration > 3 else p for p in signal.phases)
        network = changed(network, name, phases=phases, control="actuated")
    default, options = optimize(network), Options(retime=True)
    shortlist = auto_plans(network, options, Budget(), silent, "always")
    kept = shortlist.plans["without retiming"]
    assert default.cycle < 60 and kept.signals == default.signals
    assert "give --cycle 60:120" in messages(explain(Draft(kept, kept, shortlist), options, Refining()), "warning")
    assert optimize(network, retime=True).objective <= default.objective + 0.1


@pytest.mark.parametrize(("metres", "is_unsure"), [(20, True), (500, False)])
def test_the_choice_is_left_for_sumo_where_a_queue_reaches_the_signal_behind(metres, is_unsure):
    """Platoons meet red: 0.12 cars a second for 40 s or more are five cars, or 35 m, at a v/c of 0.5."""
    network = street()
    network = replace(network, links=tuple(replace(link, distance=metres) for link in network.links))
    shortlist = auto_plans(network, Options(retime=True, cycle=80), Budget(), silent, "where unsure")
    assert shortlist.needs_runs == is_unsure


def test_a_warning_on_the_timings_outlasts_adding_priority():
    network = street()
    for name, signal in network.signals.items():
        phases = tuple(replace(p, min_duration=p.duration, max_duration=p.duration) for p in signal.phases)
        network = changed(network, name, phases=phases)
    assert "--retime can move no green" in optimize(network, retime=True, priority=True).summary()


def test_a_search_that_had_no_time_does_not_claim_that_nothing_can_be_gained():
    plan = optimize(street(), time_limit=1e-9)
    assert (plan.changed, plan.cut_short) == ((), "time limit")
    assert "predicted to save" not in plan.summary()


def test_where_the_best_offsets_lie_just_above_the_cap_on_bus_delay_good_ones_under_it_are_found(tmp_path):
    """The known offsets keep the cap, and save a tenth of person delay in SUMO."""
    config = random_corridor(tmp_path, cycle=90, cars=700, buses=6, dwell=20, dwell_sd=8)
    network = read_scenario(config).network
    known = (replace(s, offset=offset) for s, offset in zip(network.signals.values(), (61, 4, 65, 88, 50), strict=True))
    assert optimize(network).objective < predict(network.with_signals(known)).person_delay + 0.5
