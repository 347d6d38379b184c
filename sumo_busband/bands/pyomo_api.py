"""A band model in Pyomo, for a researcher to change and solve."""

import math
from dataclasses import replace
from typing import Any

from pyomo.core import Objective, value

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.whole import BandMilp
from sumo_busband.bands.planner import check_solver, with_offsets
from sumo_busband.bands.problem import TOLERANCE
from sumo_busband.bands.timings import band_plan, predicted
from sumo_busband.errors import BusbandError, InputError, nearest
from sumo_busband.network import Network
from sumo_busband.options import Focus, Options
from sumo_busband.plan import BandModel, Plan, Timings
from sumo_busband.runtime.budget import Budget

MODEL_OPTIONS = frozenset(
    {*Focus.declared(), "cycle", "fixed_time", "lines", "lock", "min_green", "walking_speed", "time_limit"} - {"model"}
)
ROUNDING = 1e-3 * TOLERANCE
"""By so much a solver may overstep its own gap, and still have proved its answer."""


class BandProgramme:
    """One band model of a whole network. Change `pyomo` as you like, and `solve` makes a plan of it.

    `options` are those of `optimize` that shape a band model, such as `cycle`, `lines`, `lock` and `reliability`.
    The search runs first, within `time_limit`, for the cycle, the fewest breaks and a start.
    """

    def __init__(self, network: Network, model: BandModel = "m2", **options: Any) -> None:
        if unknown := sorted(options.keys() - MODEL_OPTIONS):
            raise InputError(f"a band model has no option '{unknown[0]}'; {nearest(unknown[0], MODEL_OPTIONS)}")
        self._options = Options(model=model, **options)
        searching = replace(self._options, model=self._options.band_model, method="search")
        self._start = band_plan(searching.applied_to(network), searching, Budget(searching.time_limit))
        self._layout = BandLayout(self._start.planned.network, self._options.band_model, self._options.reliability)
        self._milp = BandMilp.of(self._layout, breakable=True)
        if not self._milp.parts:
            raise InputError("no line passes two signals that a band could join, so there is no model to solve")
        self._own_goal = self.pyomo.objective.expr

    @property
    def pyomo(self) -> Any:
        """The `ConcreteModel`. docs/models.md lists its variables and constraints."""
        return self._milp.pyomo

    def solve(self, solver: str = Options.solver, time_limit: float | None = None) -> Plan:
        """Solve the model as it now stands: to a proof, or until `time_limit` or Ctrl-C.

        The plan has the solution's own bands. It has a bound only while the objective is the model's own.
        """
        options = replace(self._options, solver=solver, time_limit=time_limit)
        check_solver(options)
        objectives = list(self.pyomo.component_data_objects(Objective, active=True))
        if len(objectives) != 1:
            raise InputError(f"the model has {len(objectives)} active objectives; deactivate all but one")
        (objective,) = objectives
        budget = Budget(options.time_limit)
        goal = -objective.expr if objective.is_minimizing() else objective.expr
        with budget.interruptible():
            result = self._milp.solve(goal, solver, self._layout.offsets, None, budget)
        if result.infeasible:
            raise InputError(
                "no plan meets the model's constraints; ease yours, or deactivate fewest_breaks to let bands break "
                "more often, or kept_offset to let every signal move"
            )
        if not result.found:
            where = "in time" if budget.cut_short else "for the model"
            raise BusbandError(f"'{solver}' found no plan {where}")
        planned, worth = self._timings()
        room = max(0.0, result.bound - value(goal))
        bound = room + value(sum(part.worth for part in self._milp.parts))
        is_bounded = goal is self._own_goal and room < math.inf
        plan = replace(
            self._start,
            planned=planned,
            status="optimal" if room <= self._milp.gap + ROUNDING else "feasible",
            objective=worth,
            bound=max(bound, worth) if is_bounded else None,
            solve_seconds=budget.elapsed,
            cut_short=budget.cut_short,
            method="milp",
            found_by="milp",
            bound_by="milp" if is_bounded else None,
        )
        return predicted(plan)

    def _timings(self) -> tuple[Timings, float]:
        layout = self._layout
        signals = [signal for each in self._milp.parts for signal in each.part.signals]
        offsets = self._milp.offsets(layout.offsets)
        moved = (signal for signal in signals if offsets[signal] != layout.offsets[signal])
        network = with_offsets(layout.network, layout.named(offsets, moved))
        progression = evaluate_bands(network, layout.model, layout.reliability, self._milp.bands())
        return progression.timings(network), progression.objective
