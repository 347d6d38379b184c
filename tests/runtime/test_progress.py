"""What a user is told while waiting."""

import pytest

from sumo_busband.cli import console
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import COMPILING, time_left


@pytest.mark.parametrize(
    ("elapsed", "done", "total", "words"),
    [(10, 0.25, 1, "about 30 s left"), (60, 1, 11, "about 10 min left"), (1, 0.001, 1, ""), (5, 0, 0, "")],
)
def test_the_time_left_follows_from_the_pace_so_far(elapsed, done, total, words):
    assert time_left(elapsed, done, total) == words


def test_a_log_names_the_compiling_and_the_time_left(capfd):
    with console.progress(verbose=False) as tell:
        tell(COMPILING, 0, 0)
        tell("Validating", 5, 10)
    assert capfd.readouterr().err == f"{COMPILING} ...\nValidating: 5 of 10, about 1 s left\n"


@pytest.mark.parametrize(("compiling", "left"), [(3, 17), (15, 10)])
def test_compiling_counts_against_a_limit_but_leaves_the_search_half_of_it(compiling, left):
    now = [0.0]
    budget = Budget(20, clock=lambda: now[0])
    now[0] = compiling
    budget.leave_at_least(0.5)
    assert budget.remaining == left
