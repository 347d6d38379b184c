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
        if refining.refine and refining.no_confirm:
            raise InputError("--refine improves the plan in runs with traffic, which --no-confirm rules out; give one")
        if refining.refine and options.model != "auto":
            raise InputError(f"refining needs the model 'auto', since it would not keep '{options.model}' pure")
        model_path = ModelExport.among(given).write_model
        if model_path:
            check_model_path(model_path)
        check_solver(options)
        return cls(options, refining, Execution.among(given), Schedule.among(given).periods, model_path)

    @property
    def chooses_in_traffic(self) -> bool:
        """Whether SUMO may be asked which plan is best. Under --refine, --time-limit bounds only the models' search."""
        if self.refining.refine:
            return True
        return not self.refining.no_confirm and self.options.time_limit is None

    @property
    def confirms(self) -> bool:
        """Whether the plan must meet the existing timings in traffic. The band models stay as published."""
        return self.chooses_in_traffic and self.options.model == "auto"

    @property
    def conditions(self) -> Conditions:
        """Those of the runs that serve planning."""
        return Conditions.among(vars(self.options) | vars(self.execution))
