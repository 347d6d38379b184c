"""A study's runs, sorted into the cells of its grid, with their means."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from sumo_busband import measures
from sumo_busband.evaluation import AS_IS
from sumo_busband.measures import Measure
from sumo_busband.network import CAR_LOAD
from sumo_busband.output.report.case import EXISTING
from sumo_busband.simulation.scores import half_interval
from sumo_busband.wording.words import MODEL_NAMES

Run = Mapping[str, Any]
"""One row of a study's table, by column."""
Runs = Sequence[Run]


class Estimate(NamedTuple):
    """A mean, and half the width of its 95% confidence interval."""

    mean: float
    error: float


def split(runs: Runs, column: str) -> dict[str, list[Run]]:
    """The runs by their value in `column`, in order of appearance."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        value = run.get(column, AS_IS)
        name = f"{value:g}" if isinstance(value, float) else str(value)
        groups.setdefault(name, []).append(run)
    return groups


def by_conditions(runs: Runs) -> dict[str, Runs]:
    """The runs of each demand level and dwell spread, under a title that names whichever of the two varies."""
    levels = split(runs, "demand")
    dwell_varies = len(split(runs, "dwell_sd")) > 1
    groups: dict[str, Runs] = {}
    for demand, level in levels.items():
        for spread, group in split(level, "dwell_sd").items():
            names = []
            if len(levels) > 1:
                names.append(f"Demand {demand}")
            if dwell_varies:
                names.append(dwell_name(spread))
            groups[" · ".join(names)] = group
    return groups


def estimate(runs: Runs, measure: Measure) -> Estimate:
    """Over the runs that have the measure."""
    values = [float(run[measure.key]) for run in runs if run.get(measure.key) not in (None, "")]
    if not values:
        return Estimate(math.nan, 0.0)
    if len(values) == 1:
        return Estimate(values[0], 0.0)
    return Estimate(fmean(values), half_interval(values))


def person_delay(run: Run, bus_load: float) -> float:
    """The run's delay a person if each bus carried `bus_load` people (Eq. 41 of Chang, Kim and Cheng)."""
    in_buses = bus_load * float(run[measures.BUSES.key])
    in_cars = float(run.get("car_load", CAR_LOAD)) * float(run[measures.CARS.key])
    if in_buses + in_cars == 0:
        return 0.0
    total = in_buses * float(run[measures.BUS_DELAY.key]) + in_cars * float(run[measures.CAR_DELAY.key])
    return total / (in_buses + in_cars)


def model_name(model: str) -> str:
    return EXISTING if model == AS_IS else MODEL_NAMES.get(model, model)


def dwell_name(spread: str) -> str:
    return "Dwell as in the scenario" if spread == AS_IS else f"Dwell deviation {spread} s"
