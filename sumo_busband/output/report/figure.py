"""Time-space diagrams in matplotlib, for papers."""

from io import BytesIO
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sumo_busband.errors import InputError, nearest
from sumo_busband.evaluation import Evaluation
from sumo_busband.network import Line
from sumo_busband.output.report.case import Case, ReportPart, cases_of, parts_of, with_one_reference
from sumo_busband.output.report.diagram import draw_up
from sumo_busband.output.report.painting import paint
from sumo_busband.plan import Plan

METADATA: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
}
"""For each format, what to leave out so that the same plan gives the same bytes."""

DOTS_AN_INCH = 160
TRUETYPE = 42
"""Matplotlib's number for PDF fonts whose text can be searched and edited."""


class Size:
    """A new figure, in inches. It is taller for more signals, up to a page."""

    WIDTH = 9.0
    BASE_HEIGHT = 1.5
    HEIGHT_A_SIGNAL = 0.25
    LEAST_HEIGHT = 5.2
    MOST_HEIGHT = 11.5


def plot_diagram(
    plan: Plan,
    line: str | None = None,
    ax: Axes | None = None,
    *,
    existing: bool = False,
    evaluation: Evaluation | None = None,
    cycles: int | None = None,
) -> Axes:
    """Draw the time-space diagram of a line and its opposite direction on `ax`, or else on a new pyplot figure.

    `line` is an id, by default that of the line whose buses meet most signals an hour. `existing` draws the
    timings from before the plan, an `evaluation` of the plan adds simulated buses, and `cycles` sets the width.
    Of a plan with periods it draws the busiest; pass `plan.periods[i].plan` for another.
    """
    (part,) = with_one_reference([_main_part(plan, evaluation)])
    case = part.existing if existing else part.plans[0]
    if cycles is not None and cycles < 1:
        raise InputError(f"a diagram cannot be {cycles} cycles wide; give 1 or more")
    diagram = draw_up(case, _chosen(case, line), cycles=cycles)
    if ax is None:
        from matplotlib import pyplot  # heavy: it starts a window system

        ax = pyplot.figure(figsize=_size(case, line), layout="constrained").add_subplot()
    timings = part.label(f"{case.name.lower()} timings")
    paint(ax, diagram, title=f"Line {diagram.directions[0].name}: {timings}, {diagram.cycles}")
    return ax


def plot_format(path: str | Path) -> str:
    """The picture format that the file's name asks for."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in METADATA:
        raise InputError(f"{path}: the name does not say which picture format to write; end it in .svg, .png or .pdf")
    return suffix


def plot_file(
    plan: Plan, path: str | Path, line: str | None = None, evaluation: Evaluation | None = None, existing: bool = False
) -> bytes:
    """What a picture file of this name should hold. It needs no display, and leaves pyplot alone."""
    picture_format = plot_format(path)
    _, planned = cases_of(plan)
    figure = Figure(figsize=_size(planned, line), layout="constrained")
    plot_diagram(plan, line, figure.add_subplot(), existing=existing, evaluation=evaluation)
    return picture(figure, picture_format)


def picture(figure: Figure, picture_format: str) -> bytes:
    """The figure as a file whose text stays text, as journals ask."""
    stream = BytesIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "busband", "pdf.fonttype": TRUETYPE}):
        figure.savefig(stream, format=picture_format, dpi=DOTS_AN_INCH, metadata=METADATA[picture_format])
    return stream.getvalue()


def _main_part(plan: Plan, evaluation: Evaluation | None) -> ReportPart:
    """The whole of a plan, or the busiest of its periods."""
    if not plan.periods:
        return ReportPart(cases_of(plan, evaluation))
    parts = parts_of(plan, evaluation)
    return next((part for part in parts if part.plans[0].timings == plan.planned), parts[0])


def _chosen(case: Case, line: str | None) -> Line:
    if not case.lines:
        raise InputError("no line passes a signal, so there is no diagram to draw")
    if line is None:
        return next(iter(case.lines.values()))
    if line not in case.lines:
        raise InputError(f"there is no line '{line}' to draw; {nearest(line, case.lines)}")
    return case.lines[line]


def _size(case: Case, line: str | None) -> tuple[float, float]:
    height = Size.BASE_HEIGHT + Size.HEIGHT_A_SIGNAL * len(_chosen(case, line).passages)
    return Size.WIDTH, min(max(Size.LEAST_HEIGHT, height), Size.MOST_HEIGHT)
