"""Any MILP solver but HiGHS that Pyomo drives, with a time limit and a start where it takes them."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from pyomo.common.log import LoggingIntercept
from pyomo.core import ConcreteModel, Constraint, Integers, Objective, Var, value
from pyomo.environ import SolverFactory, TerminationCondition

from sumo_busband.bands.milp.task import SolverResult, SolverTask
from sumo_busband.errors import BusbandError, InputError, nearest
from sumo_busband.runtime.budget import Budget

SECONDS_FOR_NODES = 120
"""The time that such a solver gets in place of a count of nodes, for which Pyomo has no common option."""
LONGEST_CAUSE = 300
"""Characters of a solver's own error message that are passed on."""
WHOLE_ENOUGH = 1e-3
"""How far a solver's whole number may lie from the true one."""
OWN_OPTIONS = {"cbc": {"preprocess": "off"}}
"""After preprocessing, CBC 2.10 can lose a start and then call a worse solution optimal."""
TIME_LIMIT_OPTIONS = {
    **dict.fromkeys(("gurobi", "gurobi_direct", "gurobi_persistent"), "TimeLimit"),
    **dict.fromkeys(("cplex_direct", "cplex_persistent"), "timelimit"),
    **dict.fromkeys(("xpress", "xpress_direct", "xpress_persistent"), "timelimit"),
    **dict.fromkeys(("mosek", "mosek_direct", "mosek_persistent"), "dparam.optimizer_max_time"),
    "cuopt": "time_limit",
    "baron": "MaxTime",
}
"""These interfaces accept Pyomo's time limit and do not pass it on, so the solver's own option is set."""
WAYS_TO_INSTALL = {
    "cbc": "on Debian or Ubuntu, run: apt-get install coinor-cbc",
    "glpk": "on Debian or Ubuntu, run: apt-get install glpk-utils",
    "scip": "put its program on the PATH, or run 'pip install pyscipopt' and choose scip_direct",
    "scip_direct": "run: pip install pyscipopt",
}
_INFEASIBLE = (TerminationCondition.infeasible, TerminationCondition.infeasibleOrUnbounded)
_NO_SOLUTION = (*_INFEASIBLE, TerminationCondition.intermediateNonInteger, TerminationCondition.noSolution)


@cache
def try_solver(name: str) -> None:
    """Raises InputError unless the solver is there and solves a small integer programme."""
    known = [each for each in SolverFactory if not each.startswith("_")]
    if name not in known:
        raise InputError(f"solver: Pyomo drives no solver '{name}'; {nearest(name.lower(), known)}")
    if not _is_installed(name):
        way = WAYS_TO_INSTALL.get(name, "install it so that Pyomo finds it")
        raise InputError(f"solver: '{name}' is not installed; {way}; or leave the option out for HiGHS")
    if not _keeps_to_whole_numbers(name):
        raise InputError(f"solver: '{name}' does not solve mixed-integer programmes; choose one such as highs or cbc")


def run_solver(name: str, model: Any, task: SolverTask, budget: Budget) -> SolverResult:
    """Solve the model, and leave the best solution in its variables."""
    if budget.spent():
        return SolverResult()
    with _quietly(), _minimising(model, -task.goal):
        try:
            results = _solved(name, model, task, budget)
            ending = results.solver.termination_condition
            has_solution = len(results.solution) > 0 and ending not in _NO_SOLUTION
            if has_solution:
                model.solutions.load_from(results, default_variable_value=0)
        except Exception as error:  # each interface has its own way to fail
            if budget.spent():
                return SolverResult()
            cause = " ".join(str(error).split())[:LONGEST_CAUSE]
            raise BusbandError(f"'{name}' failed ({cause}); choose another, or leave the option out") from None

    reached = value(task.goal, exception=False) if has_solution else None
    bound = _reported_bound(results)
    if ending == TerminationCondition.optimal and reached is not None:
        return SolverResult(found=True, bound=reached if bound == math.inf else max(reached, bound))

    infeasible = ending in _INFEASIBLE
    if not infeasible and _seconds_for(task, budget) < math.inf:
        budget.mark_cut_short()
    if reached is None or bound <= reached + task.gap:  # some solvers report their best solution as the bound
        bound = math.inf
    return SolverResult(reached is not None, bound, infeasible)


def _is_installed(name: str) -> bool:
    try:
        with _quietly():
            return bool(SolverFactory(name).available(exception_flag=False))
    except Exception:  # each interface has its own way to fail
        return False


def _keeps_to_whole_numbers(name: str) -> bool:
    """Whether the solver finds that 2 is the largest whole number up to 2.5."""
    model = ConcreteModel()
    model.x = Var(domain=Integers, bounds=(0, 9))
    model.limit = Constraint(expr=2 * model.x <= 5)
    try:
        result = run_solver(name, model, SolverTask(goal=model.x, gap=0.1), Budget())
    except BusbandError as error:
        raise InputError(f"solver: {error}") from None
    return result.found and math.isclose(model.x.value, 2, abs_tol=WHOLE_ENOUGH)


def _reported_bound(results: Any) -> float:
    """The solver's bound on the goal, whose negative it minimised. Infinite if it gives none."""
    least = results.problem.lower_bound
    if isinstance(least, int | float) and math.isfinite(least):
        return -least
    return math.inf


def _seconds_for(task: SolverTask, budget: Budget) -> float:
    if task.nodes is None:
        return budget.remaining
    return min(budget.remaining, SECONDS_FOR_NODES)


def _solved(name: str, model: Any, task: SolverTask, budget: Budget) -> Any:
    """Pyomo's results. It has three generations of interfaces, and the newer two take settings through `config`."""
    solver = SolverFactory(name)
    settings: dict[str, Any] = {"load_solutions": False}
    options: dict[str, Any] = dict(OWN_OPTIONS.get(name, {}))
    seconds = _seconds_for(task, budget)
    if seconds < math.inf:
        settings["timelimit"] = max(1, math.floor(seconds))
        if name in TIME_LIMIT_OPTIONS:
            options[TIME_LIMIT_OPTIONS[name]] = settings["timelimit"]
    if options:
        settings["options"] = options
    if hasattr(solver, "config"):
        wanted = {"abs_gap": task.gap, "rel_gap": 0.0, "warmstart_discrete_vars": task.started}
        for key, setting in wanted.items():
            if key in solver.config:
                setattr(solver.config, key, setting)
    if task.started and hasattr(solver, "warm_start_capable") and solver.warm_start_capable():
        settings["warmstart"] = True
    if hasattr(solver, "set_instance") and not hasattr(solver, "config"):
        solver.set_instance(model)
    return solver.solve(model, **settings)


@contextmanager
def _minimising(model: Any, cost: Any) -> Iterator[None]:
    """Makes `cost` the model's only objective. CBC gets the sign of a start and of a bound wrong if it maximises."""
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
