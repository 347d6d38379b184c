"""Optimal offsets: hand-worked corridors, networks against enumeration, and budgets."""

import signal
import subprocess
import sys
import threading
from dataclasses import replace
from itertools import count, product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.bands.problem import TOLERANCE
from sumo_busband.bands.scoring import street_scores
from sumo_busband.bands.solve import solve_bands
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Phase
from tests.bands.streets import changed, corridor, random_corridor, with_line, with_offsets

MODELS = ["m1", "m2", "maxband", "multiband"]


def solved(network, model="m1"):
    solution = solve_bands(network, model, 0.9, Budget())
    progression = evaluate_bands(with_offsets(network, solution.offsets), model)
    assert solution.proven
    assert progression.objective - 1e-6 <= solution.bound <= progression.objective + TOLERANCE + 1e-6
    return progression


@pytest.mark.parametrize("model", MODELS)
def test_signals_half_a_cycle_apart_give_both_directions_the_whole_green(model):
    assert [band.width for band in solved(corridor(80, [40, 40], [40]), model).bands] == [40, 40]


def test_equal_flows_share_what_a_quarter_cycle_leaves():
    assert [band.width for band in solved(corridor(80, [40, 40], [20])).bands] == [20, 20]


def test_the_quieter_direction_keeps_its_share():
    """The two widths add up to 40 s, and a third of the buses get a third of the other width."""
    assert [band.width for band in solved(corridor(80, [40, 40], [20], buses=(10, 30))).bands] == approx([10, 30])


def test_where_no_two_way_band_exists_one_link_breaks():
    progression = solved(corridor(80, [10, 10], [20]))
    assert sorted(band.breaks for band in progression.bands) == [0, 1]
    assert [band.width for band in progression.bands] == [10, 10]


def test_the_plan_works_around_locked_signals():
    network = corridor(80, [40, 40, 40], [20, 20], offsets=[7, 0, 57], buses=(12, 0))
    network = changed(changed(network, "S0", locked="asked"), "S2", locked="asked")
    assert set(solve_bands(network, "m1", 0.9, Budget()).offsets) == {"S1"}
    assert solved(network).bands[0].width == 30


def test_the_reference_signal_keeps_its_offset():
    network = replace(corridor(80, [40, 40, 40], [20, 20], offsets=[0, 33, 0], buses=(12, 0)), reference="S1")
    assert solve_bands(network, "m1", 0.9, Budget()).offsets == {"S0": 13, "S2": 53}


def loaded(network, *loads):
    return replace(network, lines=tuple(replace(line, load=n) for line, n in zip(network.lines, loads, strict=True)))


def test_a_stated_load_counts_like_more_buses():
    """The two widths add up to 40 s. 90 passengers are three ordinary buses' worth."""
    network = loaded(corridor(80, [40, 40], [20]), None, 90)
    assert [band.width for band in solved(network).bands] == approx([10, 30])
    assert [band.width for band in solved(loaded(network, 7, 7)).bands] == [20, 20]


@pytest.mark.parametrize(("loads", "widths"), [((60, 10), [38, 2]), ((10, 60), [2, 38]), ((0, 10), [2, 38])])
def test_m2_gives_the_fuller_line_all_but_the_narrowest_band(loads, widths):
    assert [band.width for band in solved(loaded(corridor(80, [40, 40], [20]), *loads), "m2").bands] == widths


def test_a_long_green_is_centred_on_the_band():
    network = changed(corridor(80, [20, 60], [30], offsets=[0, 50], buses=(12, 0)), "S0", locked="asked")
    assert solve_bands(network, "m1", 0.9, Budget()).offsets == {"S1": 10}


def test_groups_on_different_cycles_are_solved_apart():
    network = corridor(80, [40, 40, 40, 40], [40, 25, 30])
    for name in ("S2", "S3"):
        network = changed(network, name, phases=(Phase(30, "Gr"), Phase(30, "rG")))
    assert [entry.band_width for entry in solved(network).bands[0].passages] == [40, 40, 30, 30]


def test_lines_that_meet_one_signal_leave_nothing_to_solve():
    assert [band.width for band in solved(corridor(80, [40], [])).bands] == [40, 40]


def awkward(kind, seed):
    network = random_corridor(seed, 3, 20)
    if kind == "loop":
        return with_line(network, "loop", ["east-in0", "east1", "west-in2", "west0"], [9.3, 14.1, 22.7], 60)
    if kind == "shared":
        return with_line(network, "express", ["east0", "east1", "east2"], [7.2, 11.9], 100)
    if kind == "locked":
        return changed(changed(network, "S0", locked="asked"), "S2", locked="asked")
    if kind == "twice green":
        phases = (Phase(4, "Gr"), Phase(3, "rG"), Phase(6, "Gr"), Phase(4, "rG"), Phase(3, "Gr"))
        return changed(network, "S1", phases=phases)
    return network.with_signals(
        s.with_durations([s.durations[0], s.durations[1] + 0.5]) for s in network.signals.values()
    )


@pytest.mark.slow
@pytest.mark.parametrize("model", ["m1", "m2"])
@pytest.mark.parametrize(
    ("seed", "kind"), list(enumerate(["loop", "shared", "locked", "twice green", "fractional cycle"]))
)
def test_awkward_networks_reach_the_best_of_all_offsets(seed, kind, model):
    network = awkward(kind, seed)
    [part] = BandLayout(network, model, 0.9).parts()
    choices = [range(part.seconds) if i in part.movable else [part.existing[i]] for i in part.signals]
    best = street_scores(part.streets, np.array(list(product(*choices))), part.penalty).sum(axis=0).max()
    plain = solve_milp(part, None, Budget())
    solution = solve_bands(network, model, 0.9, Budget())
    fewest, objective = evaluate_bands(with_offsets(network, solution.offsets), model).rank
    assert plain.bound >= best - 1e-5
    assert objective + fewest * part.penalty == approx(best, abs=TOLERANCE)
    assert solution.proven and plain.score == approx(best, abs=TOLERANCE)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["m1", "m2"])
def test_the_order_of_lines_and_a_common_shift_change_no_optimum(model):
    network = random_corridor(5, signals=8, cycle=60)
    other = with_offsets(network, {name: s.offset + 17 for name, s in network.signals.items()})
    other = replace(other, lines=other.lines[::-1], signals=dict(reversed(other.signals.items())))
    assert solved(other, model).rank == approx(solved(network, model).rank, abs=TOLERANCE)


def test_a_signal_with_a_hundred_greens_carries_the_band_in_its_longest():
    phases = (*(Phase(1, state) for _ in range(99) for state in ("Gr", "rG")), Phase(30, "Gr"), Phase(12, "rG"))
    network = changed(corridor(240, [60, 60], [50], buses=(12, 0), cars=0.001), "S1", phases=phases)
    entry = solved(network).bands[0].passages[1]
    assert (entry.green_length, entry.band_width) == (30, approx(30, abs=0.6))


def test_a_corridor_on_the_longest_cycle_is_searched_without_the_sweeps():
    """Half a cycle apart, as above, and so proven by the greens alone."""
    assert [band.width for band in solved(corridor(600, [300] * 6, [300] * 5), "m2").bands] == [300, 300]


def test_a_spent_budget_keeps_the_existing_offsets_and_claims_no_proof():
    network, budget = random_corridor(1, signals=6), Budget(0)
    solution = solve_bands(network, "m2", 0.9, budget)
    assert solution.offsets == {name: s.offset for name, s in network.signals.items()}
    assert (solution.proven, budget.cut_short) == (False, "time limit")


@pytest.mark.slow
def test_a_network_too_large_for_the_milp_is_searched_until_the_time_limit():
    """Its clock goes on a second each time that it is read. The band is checked second by second."""
    network = corridor(30, [15] * 60, [10] * 59, buses=(12, 0))
    network = with_line(network, "express", [f"east{i}" for i in range(50)], [10.3] * 49, 12)
    budget = Budget(250, clock=count().__next__)
    solution = solve_bands(network, "m1", 0.9, budget)
    offsets = [solution.offsets[f"S{i}"] for i in range(60)]
    (band, _) = evaluate_bands(with_offsets(network, solution.offsets), "m1").bands
    assert (solution.proven, budget.cut_short, band.breaks) == (False, "time limit", 0)
    passing = [start for start in range(30) if all((start + 10 * i - offsets[i]) % 30 < 15 for i in range(60))]
    assert len(passing) == approx(band.width, abs=0.5) and band.width >= 2


@pytest.mark.slow
def test_ctrl_c_stops_highs_in_a_search_of_hours():
    [part] = BandLayout(random_corridor(1, signals=30, cycle=90), "m2", 0.9).parts()
    budget = Budget()
    with budget.interruptible():
        threading.Timer(3, signal.raise_signal, [signal.SIGINT]).start()
        best = solve_milp(part, None, budget)
    assert budget.cut_short == "interrupt" and not part.proves(best)


@pytest.mark.slow
def test_the_quick_search_repeats_itself_and_needs_no_pyomo():
    script = (
        "import sys; from sumo_busband.bands.solve import solve_bands; from sumo_busband.runtime.budget import Budget;"
        "from tests.bands.streets import random_corridor, with_line;"
        "network = with_line(random_corridor(1, 5), 'express', ['east0', 'east1', 'east2'], [7, 12], 100);"
        "print(solve_bands(network, 'm2', 0.9, Budget(), prove=False)); sys.exit('pyomo' in sys.modules)"
    )
    root = Path(__file__).parents[2]
    first, second = (subprocess.check_output([sys.executable, "-c", script], cwd=root) for _ in range(2))
    assert first == second
