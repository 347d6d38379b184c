"""All that the user asks of one plan, checked before any work is done."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sumo_busband.bands.planner import check_solver
from sumo_busband.errors import InputError, nearest
from sumo_busband.options import Conditions, Execution, ModelExport, Options, Refining, Schedule
from sumo_busband.planning.model_file import check_model_path

PLANNING_OPTIONS = frozenset(
    name for each in (Options, Schedule, ModelExport, Refining, Execution) for name in each.declared()
)


@dataclass(frozen=True)
class Request:
    options: Options
    refining: Refining
    execution: Execution
    periods: tuple[float, ...]
    model_path: Path | None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Request":
        """Raises InputError for an option that is unknown, or that cannot be met on any scenario."""
        if unknown := sorted(given.keys() - PLANNING_OPTIONS):
            raise InputError(f"there is no option '{unknown[0]}'; {nearest(unknown[0], PLANNING_OPTIONS)}")
        options = Options.among(given)
        refining = Refining.among(given)
        if refining.refine_runs and not refining.refine:
            raise InputError("--refine-runs bounds the search of --refine; add --refine S")
        if refining.refine and options.model != "auto":
            raise InputError(f"refining needs the model 'auto', since it would not keep '{options.model}' pure")
        model_path = ModelExport.among(given).write_model
        if model_path:
            check_model_path(model_path)
        check_solver(options)
        return cls(options, refining, Execution.among(given), Schedule.among(given).periods, model_path)

    @property
    def conditions(self) -> Conditions:
        """Those of the runs that serve planning."""
        return Conditions.among(vars(self.options) | vars(self.execution))
