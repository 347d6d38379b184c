"""A Pyomo model solved by HiGHS, from a start, within a node count and a budget that Ctrl-C can end.

Pyomo's own interface blocks until HiGHS returns and so cannot do the last.
"""

import math
from contextlib import suppress
from typing import Any, NamedTuple

import highspy
import numpy as np
from pyomo.core import Constraint, SOSConstraint, Var
from pyomo.repn.standard_repn import generate_standard_repn

from sumo_busband.errors import InputError
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError, side_by_side

TUNING = {"threads": 1, "mip_rel_gap": 0.0, "mip_allow_cut_separation_at_nodes": False, "mip_pool_soft_limit": 50}
WITH_A_START = {"mip_heuristic_effort": 0.0, "mip_allow_restart": False} | {
    f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}
"""These models are small and their starts good, so the time is best spent on branching. Older HiGHS ignores some."""


class SolverTask(NamedTuple):
    """Maximise `goal` to within `gap`, in at most so many `nodes`; if `started`, from the variables' values."""

    goal: Any
    gap: float
    nodes: int | None = None
    started: bool = False


class SolverResult(NamedTuple):
    """Whether the model's variables now hold a solution, and a bound on the goal."""

    found: bool = False
    bound: float = math.inf
    infeasible: bool = False


def run_highs(model: Any, task: SolverTask, budget: Budget) -> SolverResult:
    variables = list(model.component_data_objects(Var))
    highs = _loaded(model, task.goal, variables, budget)
    if highs is None:
        return SolverResult()
    options = TUNING | {"mip_abs_gap": task.gap, "time_limit": budget.remaining}
    options |= {} if task.nodes is None else {"mip_max_nodes": task.nodes}
    for name, value in (options | (WITH_A_START if task.started else {})).items():
        highs.setOptionValue(name, value)
    if task.started:
        highs.setSolution(len(variables), np.arange(len(variables)), np.array([each.value for each in variables]))
    bounds, solutions, infeasible = [math.inf], [], False

    def watch(event: Any) -> None:
        bounds[0] = event.data_out.mip_dual_bound
        event.interrupt(budget.remaining == 0)

    highs.cbMipInterrupt.subscribe(watch)
    highs.cbMipImprovingSolution.subscribe(lambda event: solutions.append(np.array(event.data_out.mip_solution)))
    with suppress(OutOfTimeError):
        side_by_side([highs.run], budget)
        info, infeasible = highs.getInfo(), highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        bounds[0] = math.inf if infeasible else info.mip_dual_bound
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            solutions.append(np.array(highs.getSolution().col_value))
    for variable, value in zip(variables, solutions[-1].tolist(), strict=True) if (found := bool(solutions)) else ():
        variable.set_value(round(value) if variable.is_integer() else value, skip_validation=True)
    return SolverResult(found, bounds[0], infeasible)


def _loaded(model: Any, goal: Any, variables: list[Any], budget: Budget) -> Any:
    """HiGHS with the model in it, or None if the budget is spent first."""
    column = {id(variable): index for index, variable in enumerate(variables)}
    highs = highspy.Highs()
    highs.silent()
    for index, variable in enumerate(variables):
        highs.addVar(*((variable.value,) * 2 if variable.fixed else _limits(variable, 0.0)))
        if variable.is_integer():
            highs.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    for constraint in model.component_data_objects((Constraint, SOSConstraint), active=True):
        if budget.spent():
            return None
        row = _linear(getattr(constraint, "body", None), constraint)
        columns = np.array([column[id(variable)] for variable in row.linear_vars], np.int32)
        highs.addRow(*_limits(constraint, row.constant), len(columns), columns, np.array(row.linear_coefs, float))
    objective = _linear(goal, "the objective")
    for variable, cost in zip(objective.linear_vars, objective.linear_coefs, strict=True):
        highs.changeColCost(column[id(variable)], cost)
    highs.changeObjectiveOffset(objective.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def _linear(expression: Any, owner: object) -> Any:
    terms = None if expression is None else generate_standard_repn(expression, quadratic=False)
    if terms is None or not terms.is_linear():
        raise InputError(f"{owner} is not linear, which HiGHS cannot take; linearise it, or choose another solver")
    return terms


def _limits(item: Any, constant: float) -> tuple[float, float]:
    return -math.inf if item.lb is None else item.lb - constant, math.inf if item.ub is None else item.ub - constant
