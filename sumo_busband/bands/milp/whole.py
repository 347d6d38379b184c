"""The MILP of one or more parts: built, started from a known plan, solved, and read back."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Self

import numpy as np
from pyomo.core import Objective, Var, maximize, value

from sumo_busband.bands.arrays import Ints
from sumo_busband.bands.evaluate import LaidPiece
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.highs import SolverResult, SolverTask, run_highs
from sumo_busband.bands.milp.linear import Linear
from sumo_busband.bands.milp.model import PartModel
from sumo_busband.bands.problem import TICKS, Best, Part, Stretch
from sumo_busband.bands.scoring import Piece, score
from sumo_busband.runtime.budget import Budget
from sumo_busband.wording.words import MODEL_NAMES

START_NODES = 500
"""The most nodes in which HiGHS fills in the bands of a start's offsets."""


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
            own = PartModel(milp, part, part.breaks_in(score(part, part.existing)), breakable)
            own.build(Budget())
            milp.add(own)
            if breakable:
                milp.pyomo.objective.expr -= part.penalty * (sum(own.breaks.values()) - own.most_breaks)
        return milp

    def add(self, part: PartModel) -> None:
        self.parts.append(part)
        self.pyomo.objective.expr += part.worth

    @property
    def gap(self) -> float:
        """What the linearisation leaves of the parts' tolerance."""
        return sum(0.99 * each.part.tolerance - each.error for each in self.parts)

    def solve(self, goal: Any, solver: str, start: Ints | None, nodes: int | None, budget: Budget) -> SolverResult:
        """Maximise `goal`, from the offsets `start` if the model allows them."""
        for variable in (each for each in self.pyomo.component_data_objects(Var) if not each.fixed):
            variable.set_value(None)
        started = start is not None and self._fill_in(goal, start, budget)
        task = SolverTask(goal, self.gap, nodes, started)
        if solver == "highs":
            result = run_highs(self.pyomo, task, budget)
        else:
            from sumo_busband.bands.milp.solvers import run_solver  # heavy: Pyomo's interfaces

            result = run_solver(solver, self.pyomo, task, budget)
        return result._replace(found=result.found or started, infeasible=result.infeasible and not started)

    def _fill_in(self, goal: Any, start: Ints, budget: Budget) -> bool:
        """Give every variable its value under these offsets, in a run of its own, since solvers want a whole start."""
        fixed = []
        for each in self.parts:
            part, first = each.part, each.part.signals[0]
            shift = (part.existing[first] - start[first]) * part.floating
            for signal, offset in ((s, offset) for s, offset in each.offsets.items() if not offset.fixed):
                offset.fix(int(start[signal] + shift) % part.seconds, skip_validation=True)
                fixed.append(offset)
        try:
            within = all(offset.lb <= offset.value <= offset.ub for offset in fixed)
            return within and run_highs(self.pyomo, SolverTask(goal, 1e-3, START_NODES), budget).found
        finally:
            for offset in fixed:
                offset.unfix()

    def offsets(self, others: Sequence[int] | Ints) -> Ints:
        """The solution's offsets, among those of the `others`."""
        offsets = np.array(others)
        for signal, offset in (entry for each in self.parts for entry in each.offsets.items()):
            offsets[signal] = round(offset.value or 0)
        return offsets

    def bands(self) -> dict[tuple[str, str], list[LaidPiece]]:
        """The solution's bands, by the name of their stretch's first stop line."""
        return {
            stretch.stop_lines[0].name: list(_pieces(each, stretch))
            for each in self.parts
            for stretch in each.part.stretches
        }


def _pieces(model: PartModel, stretch: Stretch) -> Iterator[LaidPiece]:
    stop_lines = stretch.stop_lines
    cuts = (index + 1 for index, stop_line in enumerate(stop_lines[:-1]) if value(model.breaks[stop_line]) > 0.5)
    for first, end in pairwise([0, *cuts, len(stop_lines)]):
        head = stop_lines[first]
        time = round(model.offsets[head.signal].value) + model.centres[head].value - head.time
        tick = round(TICKS * ((time + 1e-3) % head.cycle))
        widths = np.array([model.widths[stop_line].value for stop_line in stop_lines[first:end]]).round(6)
        yield LaidPiece(Piece(first, end - 1, tick), widths)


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
    own = kind(milp, part, part.breaks_in(start.score) if start else part.size)
    result = SolverResult()
    if own.build(budget):
        own.imply_whole_offsets()
        milp.add(own)
        goal = own.worth - part.penalty * sum(own.breaks.values())
        result = milp.solve(goal, solver, start.offsets if start else None, nodes, budget)
    offsets = milp.offsets(part.existing) if result.found else part.existing
    reached = score(part, offsets)
    is_sound = result.bound > max(reached, start.score if start else -math.inf) - part.tolerance / 2
    return Best(offsets, reached, result.bound if is_sound else math.inf, "milp", "milp")
