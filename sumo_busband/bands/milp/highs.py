"""A Pyomo model solved by HiGHS, from a start, within a node count and a budget that Ctrl-C can end.

Pyomo's own interface blocks until HiGHS returns, and so would not hear Ctrl-C.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import highspy
import numpy as np
from pyomo.core import Constraint, SOSConstraint, Var
from pyomo.repn.standard_repn import generate_standard_repn

from sumo_busband.bands.arrays import Floats
from sumo_busband.bands.milp.task import SolverResult, SolverTask
from sumo_busband.errors import InputError
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError, side_by_side

TUNING = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pool_soft_limit": 50,
}
"""These models are small, so the time is best spent on branching, not on cuts. Only the gap in seconds counts."""
WITH_A_START = {
    "mip_heuristic_effort": 0.0,
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
"""The search's starts are good, so HiGHS need not look for others. An older HiGHS ignores some of these options."""


class _Watcher:
    """Keeps HiGHS's latest bound and solution while it runs, and stops it when the budget is spent."""

    def __init__(self, highs: Any, budget: Budget) -> None:
        self._budget = budget
        self.bound = math.inf
        self.solution: Floats | None = None
        highs.cbMipInterrupt.subscribe(self._on_pause)
        highs.cbMipImprovingSolution.subscribe(self._on_solution)

    def _on_pause(self, event: Any) -> None:
        self.bound = event.data_out.mip_dual_bound
        event.interrupt(self._budget.remaining == 0)

    def _on_solution(self, event: Any) -> None:
        self.solution = np.array(event.data_out.mip_solution)


def run_highs(model: Any, task: SolverTask, budget: Budget) -> SolverResult:
    """Solve the model, and leave the best solution in its variables."""
    variables = list(model.component_data_objects(Var))
    highs = _loaded(model, task.goal, variables, budget)
    if highs is None:
        return SolverResult()
    for name, value in _options(task, budget).items():
        highs.setOptionValue(name, value)
    if task.started:
        start = np.array([variable.value for variable in variables])
        highs.setSolution(len(variables), np.arange(len(variables)), start)

    latest = _Watcher(highs, budget)
    infeasible = False
    with suppress(OutOfTimeError):  # then the watcher's figures stand
        side_by_side([highs.run], budget)
        info = highs.getInfo()
        infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        latest.bound = math.inf if infeasible else info.mip_dual_bound
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            latest.solution = np.array(highs.getSolution().col_value)

    solution = latest.solution
    if solution is not None:
        for variable, value in zip(variables, solution.tolist(), strict=True):
            variable.set_value(round(value) if variable.is_integer() else value, skip_validation=True)
    return SolverResult(solution is not None, latest.bound, infeasible)


def _options(task: SolverTask, budget: Budget) -> dict[str, float]:
    options = {**TUNING, "mip_abs_gap": task.gap, "time_limit": budget.remaining}
    if task.nodes is not None:
        options["mip_max_nodes"] = task.nodes
    if task.started:
        options |= WITH_A_START
    return options


def _loaded(model: Any, goal: Any, variables: Sequence[Any], budget: Budget) -> Any:
    """HiGHS with the model in it, or None if the budget is spent first."""
    highs = highspy.Highs()
    highs.silent()
    columns = _add_columns(highs, variables)
    for constraint in model.component_data_objects((Constraint, SOSConstraint), active=True):
        if budget.spent():
            return None
        _add_row(highs, constraint, columns)
    objective = _linear(goal, "the objective")
    for variable, cost in zip(objective.linear_vars, objective.linear_coefs, strict=True):
        highs.changeColCost(columns[id(variable)], cost)
    highs.changeObjectiveOffset(objective.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def _add_columns(highs: Any, variables: Sequence[Any]) -> dict[int, int]:
    """Returns each variable's column by its `id`, since Pyomo's variables cannot be keys."""
    columns = {}
    for column, variable in enumerate(variables):
        if variable.fixed:
            highs.addVar(variable.value, variable.value)
        else:
            highs.addVar(*_limits(variable))
        if variable.is_integer():
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        columns[id(variable)] = column
    return columns


def _add_row(highs: Any, constraint: Any, columns: Mapping[int, int]) -> None:
    body = getattr(constraint, "body", None)  # a special ordered set has none, and is refused
    row = _linear(body, constraint)
    low, high = _limits(constraint)
    used = np.array([columns[id(variable)] for variable in row.linear_vars], np.int32)
    highs.addRow(low - row.constant, high - row.constant, len(used), used, np.array(row.linear_coefs, float))


def _linear(expression: Any, owner: object) -> Any:
    """The expression's constant, variables and coefficients. `owner` is named if it is not linear."""
    if expression is not None:
        terms = generate_standard_repn(expression, quadratic=False)
        if terms.is_linear():
            return terms
    raise InputError(f"{owner} is not linear, which HiGHS cannot take; linearise it, or choose another solver")


def _limits(item: Any) -> tuple[float, float]:
    """The lower and upper bound of a variable or a constraint."""
    low = -math.inf if item.lb is None else item.lb
    high = math.inf if item.ub is None else item.ub
    return low, high
