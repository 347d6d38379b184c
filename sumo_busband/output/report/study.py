"""A study's report: its grid as plots and as a table."""

from base64 import b64encode
from collections.abc import Iterator
from typing import NamedTuple

from matplotlib.figure import Figure

from sumo_busband.measures import BUS_HALTS, DELAYS, NO_HALT_SHARE, Measure
from sumo_busband.output.report.document import render
from sumo_busband.output.report.figure import picture
from sumo_busband.output.report.study_plots import delay_figure, halts_figure, load_figure
from sumo_busband.output.report.study_runs import Runs, by_conditions, estimate, model_name, split

MOST_SCENARIOS = 4
"""With more scenarios than this, only their mean is plotted. The table has each of them."""


class Plot(NamedTuple):
    """`svg` is the picture in base 64."""

    title: str
    caption: str
    svg: str


class ModelRow(NamedTuple):
    """One model's means in one cell of the grid."""

    model: str
    runs: int
    means: dict[Measure, float]


class TableSection(NamedTuple):
    """One cell of the grid, with a row for each model."""

    title: str
    rows: list[ModelRow]


def study_report(rows: Runs, title: str = "") -> bytes:
    """An HTML page for a study's table, which has a row for each run."""
    scenarios = split(rows, "scenario")
    plotted: dict[str, Runs] = {}
    if len(scenarios) > 1:
        plotted[f"Mean of {len(scenarios)} scenarios"] = rows
    if len(scenarios) <= MOST_SCENARIOS:
        plotted |= scenarios
    return render(
        "study.html",
        title=title,
        runs=len(rows),
        scenarios=len(scenarios),
        seeds=len(split(rows, "seed")),
        parts={name: _plots(runs) for name, runs in plotted.items()},
        table=list(_table(rows)),
    )


def _plots(runs: Runs) -> list[Plot]:
    whiskers = "Whiskers are 95% confidence intervals of the mean."
    return [
        Plot(
            "Stops at signals by demand level",
            f"The share of buses that stop at no signal. {whiskers}",
            _embedded(halts_figure(runs)),
        ),
        Plot("Delay by model", f"Time lost a trip. {whiskers}", _embedded(delay_figure(runs))),
        Plot(
            "Person delay against bus load",
            "The same runs, weighted as if buses carried more or fewer.",
            _embedded(load_figure(runs)),
        ),
    ]


def _embedded(figure: Figure) -> str:
    return b64encode(picture(figure, "svg")).decode()


def _table(runs: Runs) -> Iterator[TableSection]:
    for scenario, scenario_runs in split(runs, "scenario").items():
        for conditions, cell in by_conditions(scenario_runs).items():
            title = " · ".join(name for name in (scenario, conditions) if name)
            yield TableSection(title, [_row(model, model_runs) for model, model_runs in split(cell, "model").items()])


def _row(model: str, runs: Runs) -> ModelRow:
    means = {measure: estimate(runs, measure).mean for measure in (*DELAYS, BUS_HALTS, NO_HALT_SHARE)}
    return ModelRow(model_name(model), len(runs), means)
