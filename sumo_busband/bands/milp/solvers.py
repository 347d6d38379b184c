"""Any other MILP solver that Pyomo drives, with a time limit and a start where it takes them."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from pyomo.common.log import LoggingIntercept
from pyomo.core import ConcreteModel, Constraint, Integers, Objective, Var, value
from pyomo.environ import SolverFactory, TerminationCondition

from sumo_busband.bands.milp.highs import SolverResult, SolverTask
from sumo_busband.errors import BusbandError, InputError, nearest
from sumo_busband.runtime.budget import Budget

FOR_NODES = 120
"""Seconds that a solver other than HiGHS gets in place of a count of nodes, for which Pyomo has no common option."""
_INFEASIBLE = (TerminationCondition.infeasible, TerminationCondition.infeasibleOrUnbounded)
_NO_SOLUTION = (*_INFEASIBLE, TerminationCondition.intermediateNonInteger, TerminationCondition.noSolution)
OWN_OPTIONS = {"cbc": {"preprocess": "off"}}
"""After preprocessing, CBC 2.10 can lose a start and then call a worse solution optimal."""
WAYS_TO_INSTALL = {
    "cbc": "on Debian or Ubuntu, run: apt-get install coinor-cbc",
    "glpk": "on Debian or Ubuntu, run: apt-get install glpk-utils",
    "scip": "put its program on the PATH, or run 'pip install pyscipopt' and choose scip_direct",
    "scip_direct": "run: pip install pyscipopt",
}


@cache
def try_solver(name: str) -> None:
    """Raises InputError unless the solver is there and finds the largest whole number up to 2.5."""
    known = [each for each in SolverFactory if not each.startswith("_")]
    if name not in known:
        raise InputError(f"solver: Pyomo drives no solver '{name}'; {nearest(name.lower(), known)}")
    try:
        with _quietly():
            is_there = SolverFactory(name).available(exception_flag=False)
    except Exception:  # each interface has its own way to fail
        is_there = False
    if not is_there:
        way = WAYS_TO_INSTALL.get(name, "install it so that Pyomo finds it")
        raise InputError(f"solver: '{name}' is not installed; {way}; or leave the option out for HiGHS")
    model = ConcreteModel()
    model.x = Var(domain=Integers, bounds=(0, 9))
    model.limit = Constraint(expr=2 * model.x <= 5)
    try:
        result = run_solver(name, model, SolverTask(model.x, 0.1), Budget())
    except BusbandError as error:
        raise InputError(f"solver: {error}") from None
    if not result.found or abs(model.x.value - 2) > 1e-3:
        raise InputError(f"solver: '{name}' does not solve mixed-integer programmes; choose one such as highs or cbc")


def run_solver(name: str, model: Any, task: SolverTask, budget: Budget) -> SolverResult:
    if budget.spent():
        return SolverResult()
    with _quietly(), _minimising(model, -task.goal):
        try:
            results = _solved(name, model, task, budget)
            ending = results.solver.termination_condition
            if found := len(results.solution) > 0 and ending not in _NO_SOLUTION:
                model.solutions.load_from(results, default_variable_value=0)
        except Exception as error:  # each interface has its own way to fail
            if budget.spent():
                return SolverResult()
            cause = " ".join(str(error).split())[:300]
            raise BusbandError(f"'{name}' failed ({cause}); choose another, or leave the option out") from None
    reached = value(task.goal, exception=False) if found else None
    least = results.problem.lower_bound
    bound = -least if isinstance(least, int | float) and math.isfinite(least) else math.inf
    if ending == TerminationCondition.optimal and reached is not None:
        return SolverResult(True, max(reached, bound) if bound < math.inf else reached)
    if ending not in _INFEASIBLE and (task.nodes or budget.remaining < math.inf):
        budget.mark_cut_short()
    trusted = reached is not None and bound > reached + task.gap  # some report their best solution as the bound
    return SolverResult(reached is not None, bound if trusted else math.inf, ending in _INFEASIBLE)


def _solved(name: str, model: Any, task: SolverTask, budget: Budget) -> Any:
    """Pyomo has three generations of interfaces. The newer two take settings through their `config`."""
    solver = SolverFactory(name)
    settings: dict[str, Any] = {"load_solutions": False}
    if (seconds := budget.remaining if task.nodes is None else min(budget.remaining, FOR_NODES)) < math.inf:
        settings["timelimit"] = max(1, math.floor(seconds))
    if name in OWN_OPTIONS:
        settings["options"] = OWN_OPTIONS[name]
    config = getattr(solver, "config", ())
    wanted = {"abs_gap": task.gap, "rel_gap": 0.0, "warmstart_discrete_vars": task.started}
    for key in (key for key in wanted if key in config):
        setattr(solver.config, key, wanted[key])
    if task.started and getattr(solver, "warm_start_capable", lambda: False)():
        settings["warmstart"] = True
    if hasattr(solver, "set_instance") and not hasattr(solver, "config"):
        solver.set_instance(model)
    return solver.solve(model, **settings)


@contextmanager
def _minimising(model: Any, cost: Any) -> Iterator[None]:
    """CBC gets the sign of a start and of a bound wrong in a model that maximises."""
    objectives = list(model.component_data_objects(Objective, active=True))
    for objective in objectives:
        objective.deactivate()
    model.negated_goal = Objective(expr=cost)
    try:
        yield
    finally:
        model.del_component("negated_goal")
        for objective in objectives:
            objective.activate()


def _quietly() -> Any:
    """Pyomo logs to standard output, where it would mingle with the results."""
    return LoggingIntercept(io.StringIO(), "pyomo")
