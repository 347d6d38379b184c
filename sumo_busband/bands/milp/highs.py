"""A Pyomo model solved by HiGHS, from a start, within a node count and a budget that Ctrl-C can end.

Pyomo's own interface blocks until HiGHS returns and so can do neither of the last two.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from pyomo.core import Constraint, Var
from pyomo.repn.standard_repn import generate_standard_repn

from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import OutOfTimeError, side_by_side


@dataclass
class SolverResult:
    """Whether the model's variables now hold a solution, and a bound on its objective."""

    found: bool = False
    bound: float = math.inf


def maximise(model: Any, gap: float, nodes: int | None, budget: Budget) -> SolverResult:
    """Maximise `model.objective` to within `gap`. Variables that have values are the start."""
    variables = list(model.component_data_objects(Var))
    highs = _loaded(model, variables, budget)
    outcome, solution = SolverResult(), []
    if highs is None:
        return outcome
    options = {"threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": gap, "time_limit": budget.remaining}
    for name, value in (options | ({} if nodes is None else {"mip_max_nodes": nodes})).items():
        highs.setOptionValue(name, value)
    given = [column for column, variable in enumerate(variables) if variable.value is not None]

    def watch(event: Any) -> None:
        event.interrupt(budget.remaining == 0)

    def note_bound(event: Any) -> None:
        outcome.bound = event.data_out.mip_dual_bound

    def note_solution(event: Any) -> None:
        solution.append(np.array(event.data_out.mip_solution))

    highs.cbMipInterrupt.subscribe(watch)
    highs.cbMipImprovingSolution.subscribe(note_solution)
    with suppress(OutOfTimeError):
        _start(highs, {column: variables[column] for column in given}, budget)
        highs.cbMipInterrupt.subscribe(note_bound)
        side_by_side([highs.run], budget)
        info = highs.getInfo()
        infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        outcome.bound = math.inf if infeasible else info.mip_dual_bound
        if info.primal_solution_status == highspy.kSolutionStatusFeasible:
            solution.append(np.array(highs.getSolution().col_value))
    for variable, value in zip(variables, solution[-1], strict=True) if solution else ():
        variable.set_value(float(value), skip_validation=True)
    return SolverResult(bool(solution), outcome.bound)


def _start(highs: Any, given: dict[int, Any], budget: Budget) -> None:
    """Completes the start in a run of its own. Left to do so itself, HiGHS reports that run's bound as the model's."""
    if not given:
        return
    for column, variable in given.items():
        highs.changeColBounds(column, variable.value, variable.value)
    side_by_side([highs.run], budget)
    completed = (
        highs.getSolution() if highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible else None
    )
    for column, variable in given.items():
        highs.changeColBounds(column, *_limits(variable, 0.0))
    highs.clearSolver()
    if completed:
        highs.setSolution(completed)


def _loaded(model: Any, variables: list[Any], budget: Budget) -> Any:
    """HiGHS with the model in it, or None if the budget is spent first."""
    column = {id(variable): index for index, variable in enumerate(variables)}
    highs = highspy.Highs()
    highs.silent()
    for index, variable in enumerate(variables):
        highs.addVar(*_limits(variable, 0.0))
        if variable.is_integer():
            highs.changeColIntegrality(index, highspy.HighsVarType.kInteger)
    for constraint in model.component_data_objects(Constraint):
        if budget.spent():
            return None
        row = generate_standard_repn(constraint.body, quadratic=False)
        columns = np.array([column[id(variable)] for variable in row.linear_vars], np.int32)
        highs.addRow(*_limits(constraint, row.constant), len(columns), columns, np.array(row.linear_coefs, float))
    objective = generate_standard_repn(model.objective.expr, quadratic=False)
    for variable, cost in zip(objective.linear_vars, objective.linear_coefs, strict=True):
        highs.changeColCost(column[id(variable)], cost)
    highs.changeObjectiveOffset(objective.constant)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def _limits(item: Any, constant: float) -> tuple[float, float]:
    return -math.inf if item.lb is None else item.lb - constant, math.inf if item.ub is None else item.ub - constant
