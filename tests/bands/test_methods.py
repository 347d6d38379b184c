"""Which method answers, and the solvers that the MILP may be given to."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sumo_busband import InputError, optimize
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.linear import fewest_pieces
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.bands.problem import TOLERANCE, Best
from sumo_busband.bands.scoring import score
from sumo_busband.runtime.budget import Budget
from tests.bands.brute_force import BruteForce
from tests.bands.streets import corridor, random_corridor, with_line


def program(solver, name):
    return pytest.param(solver, marks=pytest.mark.skipif(not shutil.which(name), reason=f"pip does not install {name}"))


other_solvers = pytest.mark.parametrize("solver", ["scip_direct", program("cbc", "cbc"), program("glpk", "glpsol")])


def branching():
    return with_line(random_corridor(1, 3, 20), "express", ["east0", "east1", "east2"], [7.2, 11.9], 100)


def methods(plan):
    return plan.method, plan.found_by, plan.bound_by


@pytest.mark.slow
def test_the_search_proves_a_corridor_and_the_milp_a_network():
    assert methods(optimize(random_corridor(1), "m2")) == ("search", "search", "search")
    plan = optimize(branching(), "m2")
    assert (plan.status, plan.method, plan.bound_by) == ("optimal", "milp", "milp")


@pytest.mark.parametrize("model", ["m1", "m2", "maxband", "multiband"])
def test_asked_for_the_milp_gives_its_own_bound_where_the_search_has_a_proof(model):
    """Signals half a cycle apart carry the whole green both ways, which even the greens alone prove."""
    plan = optimize(corridor(80, [40, 40], [40]), model, method="milp")
    assert (plan.status, *methods(plan)) == ("optimal", "milp", "search", "milp")
    assert [band.width for band in plan.bands] == [40, 40]
    assert "the answer is from the search, and the bound from the MILP" in plan.summary()


def test_the_milp_is_credited_with_a_plan_that_it_improves():
    [part] = BandLayout(corridor(80, [40, 40], [40]), "m1", 0.9).parts()
    start = Best(part.existing, score(part, part.existing), np.inf)
    best = start.merged(solve_milp(part, start, Budget()))
    assert (best.score, best.found_by) == (80, "milp")


def test_the_default_model_can_start_from_the_milp():
    assert optimize(random_corridor(1), method="milp").method == "milp"


@pytest.mark.slow
def test_the_search_never_loads_pyomo():
    script = (
        "import sys; from sumo_busband import optimize; from tests.bands.streets import random_corridor, with_line;"
        "network = with_line(random_corridor(1, 3, 20), 'express', ['east0', 'east1'], [7.2], 100);"
        "plan = optimize(network, 'm2', method='search'); print(plan.status, plan.method, 'pyomo' in sys.modules)"
    )
    said = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2], text=True)
    assert said.split() == ["feasible", "search", "False"]


@pytest.mark.slow
@other_solvers
@pytest.mark.parametrize(("seed", "model"), [(1, "m1"), (2, "m2")])
def test_another_solver_proves_the_enumerated_optimum_with_and_without_a_start(solver, seed, model, capfd):
    network = random_corridor(seed)
    fewest, objective = BruteForce(network, model).best
    plan = optimize(network, model, method="milp", solver=solver, time_limit=60)
    assert (plan.status, plan.bound_by, plan.cut_short) == ("optimal", "milp", None)
    assert plan.objective == approx(objective, abs=TOLERANCE)
    [part] = BandLayout(network, model, 0.9).parts()
    unstarted = solve_milp(part, None, Budget(), solver)
    assert part.proves(unstarted) and unstarted.score == approx(objective + fewest * part.penalty, abs=TOLERANCE)
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
@other_solvers
def test_another_solver_stops_at_the_time_limit_and_claims_no_proof(solver):
    [part] = BandLayout(random_corridor(1, signals=14, cycle=40), "m2", 0.9).parts()
    start = Best(part.existing, score(part, part.existing), np.inf)
    budget = Budget(2.5)
    best = start.merged(solve_milp(part, start, budget, solver))
    assert budget.cut_short == "time limit" and not part.proves(best)


@pytest.mark.parametrize(
    ("solver", "words"),
    [("higs", "no solver 'higs'; the nearest is 'highs'"), ("baron", "'baron' is not installed"), ("", "no solver ''")],
)
@pytest.mark.parametrize("model", ["m1", "auto"])
def test_a_missing_solver_is_named_even_where_the_search_would_do(solver, words, model):
    with pytest.raises(InputError, match=words):
        optimize(corridor(80, [40, 40], [40]), model, solver=solver)


def test_a_bend_between_whole_numbers_takes_one_corner():
    xs = np.arange(11.0)
    across, up = fewest_pieces(xs, np.minimum(2 * xs, 13.5 - xs))
    assert (across.tolist(), up.tolist()) == ([0, 4.5, 10], [0, 9, 3.5])
