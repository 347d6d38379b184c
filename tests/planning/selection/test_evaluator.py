"""What one run in real SUMO tells `select`."""

from dataclasses import replace

from pytest import approx

from sumo_busband import read_scenario
from sumo_busband.planning.selection.evaluator import Evaluator, InSumo, Wanted
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.runtime.budget import Budget
from sumo_busband.simulation.bench import Bench
from tests import town
from tests.priority.support import SOUTH, bus, scene, two_stages


def run(scenario, pool, *signals, **more):
    programs = tuple(scenario.network.with_signals(signals).signals.values())
    evaluator = Evaluator(InSumo(Bench(scenario), pool, scenario.network.signals, **more))
    (outcome,) = evaluator.run([Wanted(Candidate("a plan", programs), 1)], Budget())
    return outcome


def test_a_bus_that_waits_at_one_signal_shows_there_and_not_at_the_next(pool, tmp_path):
    """The second bus reaches A at about 131 s, and waits there for the green at 160 s. B always shows green."""
    found = run(read_scenario(scene(tmp_path, bus(0), bus(110))), pool)
    assert found.by_signal["A"].bus == approx(29 / 2, abs=2)
    assert found.by_signal["B"].bus == approx(0, abs=3)
    assert found.by_signal["A"].person == approx(found.by_signal["A"].bus)


def test_a_bus_that_still_waits_when_the_run_stops_counts_with_its_wait_so_far(pool, tmp_path):
    """It is due at A after about 14 s, and the side street's green starts at 203 s."""
    scenario = read_scenario(scene(tmp_path, bus(0, SOUTH), bus(500, town.EAST), additional=two_stages(200, 30)))
    found = run(scenario, pool, latest_stop=100)
    assert found.by_signal["A"].bus == approx(100 - 14, abs=3)


def test_a_signal_that_is_left_alone_runs_its_own_program(pool, tmp_path):
    """One that does not show its greens is marked as running free, which must not reach SUMO."""
    scenario = read_scenario(scene(tmp_path, bus(0), bus(110)))
    marked = replace(scenario.network.signals["A"], control="actuated", offset=40, locked="it is dark")
    assert run(scenario, pool, marked).delays == run(scenario, pool).delays
