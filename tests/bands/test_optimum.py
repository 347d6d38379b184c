"""The evaluator, the MILP and the dynamic programme against exhaustive enumeration, and against each other."""

import random
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from sumo_busband.bands.corridor.sweeps import solve_corridor
from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.bands.problem import TOLERANCE, Best
from sumo_busband.bands.scoring import score
from sumo_busband.bands.solve import solve_bands
from sumo_busband.runtime.budget import Budget
from tests.bands.brute_force import BruteForce
from tests.bands.streets import random_corridor, with_offsets
from tools.appendix_b import WithoutCuts

pytestmark = pytest.mark.slow

SEEDS = range(8)
STEPPING = 0.02
"""The brute force's own error."""
cases = pytest.mark.parametrize(("seed", "model"), [(seed, model) for seed in SEEDS for model in ("m1", "m2")])


def small_corridor(seed):
    return random_corridor(seed, 4, 16) if seed % 4 == 3 else random_corridor(seed)


@cache
def enumerated(seed, model):
    return BruteForce(small_corridor(seed), model)


def part_of(network, model):
    [part] = BandLayout(network, model, 0.9).parts()
    return part


def by_milp(part):
    return solve_milp(part, None, Budget(), kind=WithoutCuts)


def by_milp_with_cuts(part):
    return solve_milp(part, None, Budget())


def by_programme(part):
    return solve_corridor(part, Best(part.existing, score(part, part.existing), part.ceiling), True, Budget())


@cases
def test_the_evaluator_gives_the_enumerated_bands_of_any_offsets(seed, model):
    ranks = enumerated(seed, model).ranks
    for offsets in random.Random(seed).sample(sorted(ranks), 20):
        network = with_offsets(small_corridor(seed), {f"S{i}": offset for i, offset in enumerate(offsets)})
        assert evaluate_bands(network, model).rank == approx(ranks[offsets], abs=STEPPING)


@cases
@pytest.mark.parametrize("method", [by_milp, by_milp_with_cuts, by_programme])
def test_the_proven_optimum_is_the_enumerated_one(seed, model, method):
    part = part_of(small_corridor(seed), model)
    best = method(part)
    fewest, objective = enumerated(seed, model).best
    optimum = objective + fewest * part.penalty
    assert part.proves(best)
    assert optimum - TOLERANCE <= best.score <= optimum + STEPPING
    assert best.bound >= optimum - STEPPING


@pytest.mark.parametrize("model", ["m1", "m2"])
def test_queues_berths_and_breaks_all_bind_in_the_enumerated_corridors(model):
    def optimum(network):
        return evaluate_bands(with_offsets(network, solve_bands(network, model, 0.9, Budget()).offsets), model).rank

    def binds(relax):
        ranks = [(optimum(relax(small_corridor(seed))), enumerated(seed, model).best) for seed in SEEDS]
        return sum(free > (fewest, objective + 0.3) for free, (fewest, objective) in ranks)

    assert binds(lambda n: replace(n, stops={k: replace(stop, berths=9) for k, stop in n.stops.items()})) >= 4
    assert (
        binds(lambda n: replace(n, links=(), movements={k: replace(m, car_flow=0) for k, m in n.movements.items()}))
        >= 4
    )
    assert 0 < sum(enumerated(seed, model).best[0] < 0 for seed in SEEDS) < len(SEEDS)


@pytest.mark.parametrize("model", ["m1", "m2", "maxband", "multiband"])
@pytest.mark.parametrize("seed", [21])
def test_the_programme_and_the_milp_agree_beyond_enumeration(seed, model):
    part = part_of(random_corridor(seed, signals=5, cycle=30, shortest=0.45), model)
    programme, milp = by_programme(part), by_milp(part)
    assert part.proves(programme) and part.proves(milp)
    assert programme.score <= milp.bound + 1e-5 and milp.score <= programme.bound + 1e-5
