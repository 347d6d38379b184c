"""A study's grid in the three plots of Chang, Kim and Cheng's report."""

import math
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from sumo_busband.measures import DELAYS, NO_HALT_SHARE
from sumo_busband.output.report.painting import literal
from sumo_busband.output.report.palette import GRID, SERIES
from sumo_busband.output.report.study_runs import (
    Runs,
    by_conditions,
    dwell_name,
    estimate,
    model_name,
    person_delay,
    split,
)

BUS_LOADS = (1, 10, 20, 30, 40, 50, 60)
"""The passengers per bus for which person delay is plotted."""
MARKERS = "osD^vPX"
"""One for each model, so that the lines can be told apart without colour."""

Style = dict[str, Any]
"""The colour, marker and label of one model, as matplotlib's keywords."""


class Layout:
    """The sizes in a figure of several panels."""

    PANELS_A_ROW = 3
    LEGEND_COLUMNS = 5
    BASE_WIDTH = 4.6
    """Inches of the figure's width that do not depend on its panels."""
    PANEL_WIDTH = 2.1
    """Inches more for each column of panels."""
    BASE_HEIGHT = 0.9
    """Inches for the legend."""
    PANEL_HEIGHT = 2.5
    """Inches more for each row of panels."""
    GROUP_WIDTH = 0.8
    """The share of the room from one tick to the next that the bars of all models take."""
    BAR_FILL = 0.92
    """The share of its own room that a bar fills, which leaves a gap to the next."""
    PERCENT_AXIS = (-3, 103)
    """A little more than 0 to 100%, so that markers at either end show whole."""


def halts_figure(runs: Runs) -> Figure:
    """The share of buses that stop at no signal, by demand level, with a panel for each dwell spread."""
    demands = list(split(runs, "demand"))
    margin = Layout.GROUP_WIDTH / 2

    def draw(ax: Axes, model_runs: Runs, style: Style) -> None:
        levels = split(model_runs, "demand")
        shares = [estimate(level, NO_HALT_SHARE) for level in levels.values()]
        places = [demands.index(demand) for demand in levels]
        percents = [100 * share.mean for share in shares]
        errors = [100 * share.error for share in shares]
        ax.errorbar(places, percents, errors, capsize=2, **style)
        ax.set_xticks(range(len(demands)), map(literal, demands))
        ax.set(ylim=Layout.PERCENT_AXIS, xlim=(-margin, len(demands) - 1 + margin))
        ax.set(xlabel="Demand level", ylabel="No stop at a signal (%)")

    panels = {dwell_name(spread): group for spread, group in split(runs, "dwell_sd").items()}
    return _figure(runs, panels, draw)


def delay_figure(runs: Runs) -> Figure:
    """Bus, car and person delay, with a bar for each model."""
    models = list(split(runs, "model"))
    room = Layout.GROUP_WIDTH / len(models)

    def draw(ax: Axes, model_runs: Runs, style: Style) -> None:
        model = models.index(str(model_runs[0]["model"]))
        shift = room * (model + 0.5) - Layout.GROUP_WIDTH / 2
        delays = [estimate(model_runs, measure) for measure in DELAYS]
        ax.bar(
            [place + shift for place in range(len(DELAYS))],
            [delay.mean for delay in delays],
            width=Layout.BAR_FILL * room,
            yerr=[delay.error for delay in delays],
            color=style["color"],
            label=style["label"],
            capsize=2,
        )
        ax.set_xticks(range(len(DELAYS)), [measure.per.capitalize() for measure in DELAYS])
        ax.set_ylabel("Mean delay (s)")

    return _figure(runs, by_conditions(runs), draw)


def load_figure(runs: Runs) -> Figure:
    """Person delay against the passengers per bus, with a line for each model."""

    def draw(ax: Axes, model_runs: Runs, style: Style) -> None:
        delays = []
        for load in BUS_LOADS:
            delays.append(fmean(person_delay(run, load) for run in model_runs))
        ax.plot(BUS_LOADS, delays, **style)
        ax.set(xlabel="Passengers per bus", ylabel="Person delay (s)")

    return _figure(runs, by_conditions(runs), draw)


def _figure(runs: Runs, panels: Mapping[str, Runs], draw: Callable[[Axes, Runs, Style], None]) -> Figure:
    """A panel for each group of the runs, all on one scale. `draw` adds one model's runs, in that model's style."""
    styles = {model: _style(model, index) for index, model in enumerate(split(runs, "model"))}
    columns = min(len(panels), Layout.PANELS_A_ROW)
    rows = math.ceil(len(panels) / columns)
    width = Layout.BASE_WIDTH + Layout.PANEL_WIDTH * columns
    height = Layout.BASE_HEIGHT + Layout.PANEL_HEIGHT * rows
    figure = Figure(figsize=(width, height), layout=ConstrainedLayoutEngine(hspace=0.07, wspace=0.05))
    legend: dict[str, Artist] = {}
    for place, (title, group) in enumerate(panels.items(), start=1):
        first_panel = figure.axes[0] if figure.axes else None
        ax = figure.add_subplot(rows, columns, place, sharey=first_panel)
        for model, model_runs in split(group, "model").items():
            draw(ax, model_runs, styles[model])
        ax.set_title(literal(title), fontsize=10)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(axis="y", color=GRID)
        ax.set_axisbelow(True)
        handles, labels = ax.get_legend_handles_labels()
        legend.update(zip(labels, handles, strict=True))
    legend_columns = min(len(legend), Layout.LEGEND_COLUMNS)
    figure.legend(list(legend.values()), list(legend), loc="outside upper center", ncols=legend_columns, frameon=False)
    return figure


def _style(model: str, index: int) -> Style:
    return {
        "color": SERIES[index % len(SERIES)],
        "marker": MARKERS[index % len(MARKERS)],
        "markersize": 5,
        "label": literal(model_name(model)),
    }
