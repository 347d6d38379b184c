"""A study's report: its grid in the three plots of Chang, Kim and Cheng's report, and as a table."""

import math
from base64 import b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from sumo_busband.evaluation import AS_IS
from sumo_busband.network import CAR_LOAD
from sumo_busband.output.report.case import EXISTING
from sumo_busband.output.report.document import render
from sumo_busband.output.report.figure import literal, picture
from sumo_busband.output.report.palette import SERIES
from sumo_busband.simulation.scores import half_interval
from sumo_busband.wording.words import MODEL_NAMES

Run = Mapping[str, Any]
Runs = Sequence[Run]

DELAYS = {"bus_delay": "Bus delay", "car_delay": "Car delay", "person_delay": "Person delay"}
BUS_LOADS = (1, 10, 20, 30, 40, 50, 60)
MARKERS = "osD^vPX"
PANELS_A_ROW = 3
MOST_SCENARIOS = 4
"""With more scenarios than this, only their mean is plotted. The table has each of them."""


class Plot(NamedTuple):
    title: str
    caption: str
    svg: str


def study_report(rows: Runs, title: str = "") -> bytes:
    """An HTML page for a study's table, which has a row for each run."""
    scenarios = split(rows, "scenario")
    parts = {f"Mean of {len(scenarios)} scenarios": rows} if len(scenarios) > 1 else {}
    if len(scenarios) <= MOST_SCENARIOS:
        parts |= scenarios
    return render(
        "study.html",
        title=title,
        runs=len(rows),
        scenarios=len(scenarios),
        seeds=len(split(rows, "seed")),
        parts={name: list(_plots(runs)) for name, runs in parts.items()},
        table=list(_table(rows)),
        delays=DELAYS,
    )


def split(runs: Runs, column: str) -> dict[str, list[Run]]:
    """The runs by their value in `column`, in order of appearance."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        value = run.get(column, AS_IS)
        groups.setdefault(f"{value:g}" if isinstance(value, float) else str(value), []).append(run)
    return groups


def estimate(runs: Runs, column: str) -> tuple[float, float]:
    """The mean, and half the width of its 95% confidence interval."""
    values = [float(run[column]) for run in runs if run.get(column) not in (None, "")]
    if len(values) < 2:
        return values[0] if values else math.nan, 0.0
    return fmean(values), half_interval(values)


def person_delay(run: Run, bus_load: float) -> float:
    """The run's delay a person if each bus carried `bus_load` people (the report's Eq. 41)."""
    riders, drivers = bus_load * float(run["buses"]), float(run.get("car_load", CAR_LOAD)) * float(run["cars"])
    return (riders * float(run["bus_delay"]) + drivers * float(run["car_delay"])) / (riders + drivers or 1.0)


def halts_figure(runs: Runs) -> Figure:
    demands = list(split(runs, "demand"))

    def draw(ax: Axes, part: Runs, style: dict[str, Any]) -> None:
        levels = split(part, "demand")
        shares, errors = zip(*(estimate(level, "no_halt_share") for level in levels.values()), strict=True)
        places = [demands.index(demand) for demand in levels]
        ax.errorbar(places, [100 * each for each in shares], [100 * each for each in errors], capsize=2, **style)
        ax.set_xticks(range(len(demands)), map(literal, demands))
        ax.set(ylim=(-3, 103), xlim=(-0.4, len(demands) - 0.6), xlabel="Demand level", ylabel="No stop at a signal (%)")

    return _figure(runs, {_dwell(spread): part for spread, part in split(runs, "dwell_sd").items()}, draw)


def delay_figure(runs: Runs) -> Figure:
    models = list(split(runs, "model"))
    width = 0.8 / len(models)

    def draw(ax: Axes, part: Runs, style: dict[str, Any]) -> None:
        shift = width * (models.index(str(part[0]["model"])) + 0.5) - 0.4
        means, errors = zip(*(estimate(part, column) for column in DELAYS), strict=True)
        places = [place + shift for place in range(len(DELAYS))]
        ax.bar(places, means, 0.92 * width, yerr=errors, color=style["color"], label=style["label"], capsize=2)
        ax.set_xticks(range(len(DELAYS)), ["Bus", "Car", "Person"])
        ax.set_ylabel("Mean delay (s)")

    return _figure(runs, dict(_cells(runs)), draw)


def load_figure(runs: Runs) -> Figure:
    def draw(ax: Axes, part: Runs, style: dict[str, Any]) -> None:
        ax.plot(BUS_LOADS, [fmean(person_delay(run, load) for run in part) for load in BUS_LOADS], **style)
        ax.set(xlabel="Passengers per bus", ylabel="Person delay (s)")

    return _figure(runs, dict(_cells(runs)), draw)


def _plots(runs: Runs) -> Iterator[Plot]:
    whiskers = "Whiskers are 95% confidence intervals of the mean."
    for title, caption, figure in (
        ("Stops at signals by demand level", f"The share of buses that stop at no signal. {whiskers}", halts_figure),
        ("Delay by model", f"Time lost a trip. {whiskers}", delay_figure),
        ("Person delay against bus load", "The same runs, weighted as if buses carried more or fewer.", load_figure),
    ):
        yield Plot(title, caption, b64encode(picture(figure(runs), "svg")).decode())


def _figure(runs: Runs, panels: Mapping[str, Runs], draw: Callable[[Axes, Runs, dict[str, Any]], None]) -> Figure:
    """A panel for each part of the runs, on one scale. `draw` adds one model's runs, in that model's style."""
    styles = {
        model: {"color": SERIES[index % len(SERIES)], "marker": MARKERS[index % len(MARKERS)], "markersize": 5}
        for index, model in enumerate(split(runs, "model"))
    }
    columns = min(len(panels), PANELS_A_ROW)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(
        figsize=(4.6 + 2.1 * columns, 0.9 + 2.5 * rows), layout=ConstrainedLayoutEngine(hspace=0.07, wspace=0.05)
    )
    legend: dict[str, Artist] = {}
    for place, (title, part) in enumerate(panels.items(), 1):
        ax = figure.add_subplot(rows, columns, place, sharey=figure.axes[0] if figure.axes else None)
        for model, own in split(part, "model").items():
            draw(ax, own, {**styles[model], "label": literal(_model(model))})
        ax.set_title(literal(title), fontsize=10)
        ax.spines[["top", "right"]].set_visible(False)
        ax.grid(axis="y", color="#e4e8ec")
        ax.set_axisbelow(True)
        legend |= {label: handle for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    figure.legend(
        list(legend.values()), list(legend), loc="outside upper center", ncols=min(len(legend), 5), frameon=False
    )
    return figure


def _cells(runs: Runs) -> Iterator[tuple[str, Runs]]:
    """The runs of each demand level and dwell spread, under a title that names whichever of the two varies."""
    varies = [len(split(runs, column)) > 1 for column in ("demand", "dwell_sd")]
    for demand, level in split(runs, "demand").items():
        for spread, part in split(level, "dwell_sd").items():
            names = zip((f"Demand {demand}", _dwell(spread)), varies, strict=True)
            yield " · ".join(name for name, shown in names if shown), part


def _table(runs: Runs) -> Iterator[tuple[str, list[dict[str, Any]]]]:
    """For each cell of the grid, each model's means, with the change in per cent against the first model."""
    for scenario, own in split(runs, "scenario").items():
        for title, part in _cells(own):
            rows = [
                {"model": _model(model), "runs": len(each)}
                | {column: estimate(each, column)[0] for column in (*DELAYS, "bus_halts", "no_halt_share")}
                for model, each in split(part, "model").items()
            ]
            yield " · ".join(filter(None, (scenario, title))), rows


def _model(model: str) -> str:
    return EXISTING if model == AS_IS else MODEL_NAMES.get(model, model)


def _dwell(spread: str) -> str:
    return "Dwell as in the scenario" if spread == AS_IS else f"Dwell deviation {spread} s"
