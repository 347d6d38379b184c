"""What any solver is asked, and what it answers."""

import math
from typing import Any, NamedTuple


class SolverTask(NamedTuple):
    """Maximise `goal` to within `gap`, in at most so many `nodes`; if `started`, from the variables' values."""

    goal: Any
    gap: float
    nodes: int | None = None
    started: bool = False


class SolverResult(NamedTuple):
    """Whether a solution was `found`, which the model's variables then hold, and a `bound` on the goal."""

    found: bool = False
    bound: float = math.inf
    infeasible: bool = False
