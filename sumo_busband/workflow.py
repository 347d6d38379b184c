"""From a Scenario to a Plan, with whatever runs of SUMO the options ask for."""

from functools import partial
from typing import Any

from sumo_busband.errors import InputError, nearest
from sumo_busband.options import Conditions, Execution, Options, Refining
from sumo_busband.plan import Plan
from sumo_busband.planning import optimize
from sumo_busband.runtime.progress import Progress, silent
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.calibrate import calibrate

PLANNING_OPTIONS = frozenset(Options.declared() | Refining.declared() | Execution.declared())


def make_plan(scenario: Scenario, *, progress: Progress = silent, **options: Any) -> Plan:
    """Plan a scenario as the command line does.

    `options` are those of `optimize`, and `calibrate`, `refine`, `refine_runs`, `jobs`, `scheduler`, `engine` and
    `patience`. `progress` is told each stage, and how much of how much of it is done.
    """
    if unknown := sorted(options.keys() - PLANNING_OPTIONS):
        raise InputError(f"there is no option '{unknown[0]}'; {nearest(unknown[0], PLANNING_OPTIONS)}")
    chosen, refining, where = Options.among(options), Refining.among(options), Execution.among(options)
    if refining.refine:
        from sumo_busband.refinement.refine import refine  # heavy: Numba

        report = partial(progress, "Refining in SUMO")
        return refine(
            scenario, refining.refine, refine_runs=refining.refine_runs, progress=report, **vars(where), **vars(chosen)
        )
    if refining.refine_runs:
        raise InputError("--refine-runs bounds the search of --refine; add --refine S")
    if refining.calibrate:
        progress("Calibrating in SUMO", 0, 0)
        scenario = calibrate(scenario, conditions=Conditions.among(options))
    progress("Planning (Ctrl-C keeps the best plan so far)", 0, 0)
    return optimize(scenario.network, **vars(chosen))
