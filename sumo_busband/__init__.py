"""Bus progression for SUMO: signal timings that carry buses through on green, checked in simulation.

    scenario = sumo_busband.read_scenario("corridor.sumocfg")
    plan = sumo_busband.make_plan(scenario, model="m2")
    print(plan.summary())
    sumo_busband.write_plan(plan, "busband.add.xml")

Each name loads its module at first use, so importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sumo_busband.version import __version__ as __version__

if TYPE_CHECKING:
    from sumo_busband.bands.pyomo_api import BandProgramme
    from sumo_busband.errors import BusbandError, BusbandWarning, InputError, SimulationError
    from sumo_busband.evaluation import Evaluation
    from sumo_busband.findings import Breach, Judgement
    from sumo_busband.network import Network
    from sumo_busband.output.plan_files import read_plan, write_plan
    from sumo_busband.output.report.figure import plot_diagram
    from sumo_busband.output.report.page import write_report
    from sumo_busband.plan import Plan
    from sumo_busband.planning.optimize import optimize
    from sumo_busband.planning.pipeline import make_plan, refine
    from sumo_busband.planning.rebuild import rebuild
    from sumo_busband.scenario.reader import Scenario, read_scenario
    from sumo_busband.simulation.calibrate import calibrate
    from sumo_busband.simulation.check import check
    from sumo_busband.simulation.validate import validate
    from sumo_busband.study.grid import run_study


__all__ = [
    "BandProgramme",
    "Breach",
    "BusbandError",
    "BusbandWarning",
    "Evaluation",
    "InputError",
    "Judgement",
    "Network",
    "Plan",
    "Scenario",
    "SimulationError",
    "calibrate",
    "check",
    "make_plan",
    "optimize",
    "plot_diagram",
    "read_plan",
    "read_scenario",
    "rebuild",
    "refine",
    "run_study",
    "validate",
    "write_plan",
    "write_report",
]

_MODULES = {
    "errors": ("BusbandError", "BusbandWarning", "InputError", "SimulationError"),
    "evaluation": ("Evaluation",),
    "findings": ("Breach", "Judgement"),
    "output.plan_files": ("read_plan", "write_plan"),
    "simulation.check": ("check",),
    "scenario.reader": ("Scenario", "read_scenario"),
    "bands.pyomo_api": ("BandProgramme",),
    "network": ("Network",),
    "plan": ("Plan",),
    "planning.pipeline": ("make_plan", "refine"),
    "planning.rebuild": ("rebuild",),
    "planning.optimize": ("optimize",),
    "output.report.figure": ("plot_diagram",),
    "output.report.page": ("write_report",),
    "simulation.calibrate": ("calibrate",),
    "study.grid": ("run_study",),
    "simulation.validate": ("validate",),
}

if not TYPE_CHECKING:  # hidden from type checkers, which would otherwise accept any name

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
