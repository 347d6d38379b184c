"""A proof is claimed only where there is one."""

from itertools import count

from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.bands.problem import Best
from sumo_busband.bands.scoring import score
from sumo_busband.bands.solve import solve_bands
from sumo_busband.runtime.budget import Budget
from tests.bands.streets import random_corridor, with_offsets


def test_the_milps_bound_is_never_below_the_optimum_wherever_the_time_limit_ends_it():
    """The clock goes on each time that it is read, so the limits end the solver at one step after another.

    The start is worse than the optimum, which comes from the corridor's dynamic programme.
    """
    network = random_corridor(1, signals=4)
    [solved] = BandLayout(with_offsets(network, solve_bands(network, "m2", 0.9, Budget()).offsets), "m2", 0.9).parts()
    [part] = BandLayout(network, "m2", 0.9).parts()
    optimum, start = score(solved, solved.existing), Best(part.existing, score(part, part.existing), part.ceiling)
    assert start.score < optimum - 1
    bounds = []
    for limit in (1.3**power for power in count(20)):
        end = solve_milp(part, start, Budget(limit, clock=count().__next__))
        bounds.append(end.bound)
        if part.proves(end):
            break
    assert len(bounds) > 2
    assert min(bounds) >= optimum - 1e-5
