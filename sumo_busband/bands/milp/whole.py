"""The MILP of one or more parts: built, started from a known plan, solved, and read back."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Self

import numpy as np
from pyomo.core import Objective, Var, maximize, value

from sumo_busband.bands.arrays import Ints
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.highs import run_highs
from sumo_busband.bands.milp.linear import Linear, Term
from sumo_busband.bands.milp.model import PartModel
from sumo_busband.bands.milp.task import SolverResult, SolverTask
from sumo_busband.bands.problem import TICKS, Best, Part, StopLineName, Stretch
from sumo_busband.bands.scoring import LaidPiece, Piece, score
from sumo_busband.runtime.budget import Budget
from sumo_busband.wording.words import MODEL_NAMES

START_NODES = 500
"""The most nodes in which HiGHS fills in the bands of a start's offsets."""
START_GAP = 1e-3
"""Seconds. Those bands are worth at most this much less than the best under the same offsets."""
USABLE_TOLERANCE = 0.99
"""The share of the tolerance that the solver's gap and the linearisation may use. The rest covers rounding."""
SOLVER_ROUNDING = 1e-3
"""Seconds. A centre line that a solver puts this little before the end of the cycle lies at its start."""


class BandMilp(Linear):
    """The parts' bands in one Pyomo model, whose objective is their worth."""

    def __init__(self, name: str = "bands") -> None:
        super().__init__(name)
        self.parts: list[PartModel] = []
        self.pyomo.objective = Objective(expr=0, sense=maximize)

    @classmethod
    def of(cls, layout: BandLayout, *, breakable: bool = False) -> Self:
        """A whole network's model, with no more breaks in a part than the network's own offsets give it.

        If `breakable`, only the constraints `fewest_breaks` see to that, and one more break costs the part's penalty.
        """
        milp = cls(MODEL_NAMES[layout.model])
        for part in layout.parts():
            most_breaks = part.breaks_in(score(part, part.existing))
            model = PartModel(milp, part, most_breaks, breakable)
            model.build(Budget())
            milp.add(model)
            if breakable:
                milp.pyomo.objective.expr -= part.penalty * (model.break_count - most_breaks)
        return milp

    def add(self, part: PartModel) -> None:
        self.parts.append(part)
        self.pyomo.objective.expr += part.worth

    @property
    def gap(self) -> float:
        """What the linearisation leaves of the parts' tolerance."""
        return sum(USABLE_TOLERANCE * model.part.tolerance - model.error for model in self.parts)

    def solve(self, goal: Any, solver: str, start: Ints | None, nodes: int | None, budget: Budget) -> SolverResult:
        """Maximise `goal`, from the offsets `start` if the model allows them."""
        for variable in self.pyomo.component_data_objects(Var):
            if not variable.fixed:
                variable.set_value(None)
        started = start is not None and self._fill_in(goal, start, budget)
        task = SolverTask(goal, self.gap, nodes, started)
        if solver == "highs":
            result = run_highs(self.pyomo, task, budget)
        else:
            from sumo_busband.bands.milp.solvers import run_solver  # heavy: Pyomo's interfaces

            result = run_solver(solver, self.pyomo, task, budget)
        if started:  # the start is a solution, whatever the solver made of it
            return result._replace(found=True, infeasible=False)
        return result

    def offsets(self, others: Sequence[int] | Ints) -> Ints:
        """The offsets of all signals: the solution's where the model has them, and else those of `others`."""
        offsets = np.array(others)
        for model in self.parts:
            for signal, offset in model.offsets.by_signal.items():
                offsets[signal] = 0 if offset.value is None else round(offset.value)
        return offsets

    def bands(self) -> dict[StopLineName, list[LaidPiece]]:
        """The solution's bands, by the name of their stretch's first stop line."""
        bands = {}
        for model in self.parts:
            for stretch in model.part.stretches:
                bands[stretch.stop_lines[0].name] = list(_pieces(model, stretch))
        return bands

    def _fill_in(self, goal: Any, start: Ints, budget: Budget) -> bool:
        """Give every variable its value under these offsets, in a run of its own, since solvers want a whole start.

        False if the model does not allow them.
        """
        fixed = []
        for model in self.parts:
            fixed += _fix_offsets(model, start)
        try:
            if not all(offset.lb <= offset.value <= offset.ub for offset in fixed):
                return False
            return run_highs(self.pyomo, SolverTask(goal, START_GAP, START_NODES), budget).found
        finally:
            for offset in fixed:
                offset.unfix()


def _fix_offsets(model: PartModel, start: Ints) -> list[Term]:
    """Fix the offsets at `start`, and return their variables. Those that the user has fixed are left alone."""
    part = model.part
    shift = 0
    if part.floating:  # the model keeps the first signal's offset, so the start is shifted to it
        first = part.signals[0]
        shift = part.existing[first] - start[first]
    fixed = []
    for signal, offset in model.offsets.by_signal.items():
        if not offset.fixed:
            offset.fix(int(start[signal] + shift) % part.seconds, skip_validation=True)
            fixed.append(offset)
    return fixed


def _pieces(model: PartModel, stretch: Stretch) -> Iterator[LaidPiece]:
    """The unbroken pieces of a stretch's band in the solution."""
    stop_lines = stretch.stop_lines
    after_breaks = [index + 1 for index, each in enumerate(stop_lines[:-1]) if round(value(model.breaks[each])) == 1]
    for first, end in pairwise([0, *after_breaks, len(stop_lines)]):
        head = stop_lines[first]
        offset = round(model.offsets.by_signal[head.signal].value)
        time = offset + model.centres[head].value - head.time
        tick = round(TICKS * ((time + SOLVER_ROUNDING) % head.cycle))
        widths = np.array([model.widths[stop_line].value for stop_line in stop_lines[first:end]])
        yield LaidPiece(Piece(first, end - 1, tick), widths.round(decimals=6))


def solve_milp(
    part: Part,
    start: Best | None,
    budget: Budget,
    solver: str = "highs",
    nodes: int | None = None,
    kind: type[PartModel] = PartModel,
) -> Best:
    """The MILP's best plan as the evaluator scores it, or else the existing one, with the MILP's own bound.

    A `start` limits the breaks to its own, and one with none takes them out of the model.
    """
    milp = BandMilp()
    most_breaks = part.size if start is None else part.breaks_in(start.score)
    model = kind(milp, part, most_breaks)
    result = SolverResult()
    if model.build(budget):
        model.offsets.leave_wholeness_to_lags()
        milp.add(model)
        goal = model.worth - part.penalty * model.break_count
        result = milp.solve(goal, solver, None if start is None else start.offsets, nodes, budget)

    offsets = milp.offsets(part.existing) if result.found else part.existing
    reached = score(part, offsets)
    best_known = reached if start is None else max(reached, start.score)
    is_sound = result.bound > best_known - part.tolerance / 2  # a bound below a known plan is the solver's error
    bound = result.bound if is_sound else math.inf
    return Best(offsets, reached, bound, found_by="milp", bound_by="milp")
