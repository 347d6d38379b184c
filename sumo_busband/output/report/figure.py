"""Time-space diagrams in matplotlib, for papers."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from sumo_busband.errors import InputError, nearest
from sumo_busband.evaluation import Evaluation
from sumo_busband.network import Line
from sumo_busband.output.report.case import Case, ReportPart, cases_of, parts_of, with_one_reference
from sumo_busband.output.report.diagram import Diagram, Direction, StopLineMark, draw_up, repeats
from sumo_busband.output.report.palette import COLOURS, LEGEND, ROOMY, THICKNESS, THINNEST
from sumo_busband.plan import Plan
from sumo_busband.wording.words import number

METADATA: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
}
"""For each format, what to leave out so that the same plan gives the same bytes."""

POINTS_A_PIXEL = 0.75
LABEL_POINTS, TITLE_POINTS, OFFSET_POINTS = 8.0, 11.0, 28.0
BAND_OPACITY = 0.28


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
    case = part.cases[0 if existing else 1]
    if cycles is not None and cycles < 1:
        raise InputError(f"a diagram cannot be {cycles} cycles wide; give 1 or more")
    diagram = draw_up(case, _chosen(case, line), cycles=cycles)
    if ax is None:
        from matplotlib import pyplot  # heavy: it starts a window system

        ax = pyplot.figure(figsize=_size(case, line), layout="constrained").add_subplot()
    room = _height(ax) / POINTS_A_PIXEL / len(diagram.directions[0].stop_lines)
    for direction in diagram.directions:
        _draw_bands(ax, direction, diagram.times)
        _draw_lights(ax, direction, diagram.times, min(max(room / ROOMY, THINNEST), 1.0))
        _draw_buses(ax, direction)
        _mark_breaks(ax, direction)
    ax.set(xlim=diagram.times, ylim=diagram.selection or diagram.positions, ylabel="Distance (m)")
    title = f"Line {diagram.directions[0].name}: {part.label(case.name.lower() + ' timings')}, {diagram.cycles}"
    ax.set_title(literal(title), fontsize=TITLE_POINTS)
    ax.set_xlabel("Time (s)" if diagram.period else "Simulation time (s)")
    _name_signals(ax, diagram)
    _add_legend(ax, diagram)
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
    figure = Figure(figsize=_size(cases_of(plan)[1], line), layout="constrained")
    plot_diagram(plan, line, figure.add_subplot(), existing=existing, evaluation=evaluation)
    return picture(figure, picture_format)


def picture(figure: Figure, picture_format: str) -> bytes:
    """The figure as a file whose text stays text, as journals ask."""
    stream = BytesIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "busband", "pdf.fonttype": 42}):
        figure.savefig(stream, format=picture_format, dpi=160, metadata=METADATA[picture_format])
    return stream.getvalue()


def literal(text: str) -> str:
    """Text that matplotlib will not take for a formula."""
    return text.replace("$", r"\$")


def _main_part(plan: Plan, evaluation: Evaluation | None) -> ReportPart:
    if not plan.periods:
        return ReportPart(cases_of(plan, evaluation))
    parts = parts_of(plan, evaluation)
    return next((part for part in parts if part.cases[1].timings == plan.planned), parts[0])


def _chosen(case: Case, line: str | None) -> Line:
    if not case.lines:
        raise InputError("no line passes a signal, so there is no diagram to draw")
    if line is not None and line not in case.lines:
        raise InputError(f"there is no line '{line}' to draw; {nearest(line, case.lines)}")
    return case.lines[next(iter(case.lines)) if line is None else line]


def _size(case: Case, line: str | None) -> tuple[float, float]:
    """Inches: taller for more signals, up to a page."""
    return 9.0, min(max(5.2, 1.5 + 0.25 * len(_chosen(case, line).passages)), 11.5)


def _height(ax: Axes) -> float:
    """In points."""
    return ax.bbox.height / ax.figure.dpi * 72


def _role(direction: Direction) -> str:
    return "line" if direction.sense > 0 else "opposite"


def _draw_bands(ax: Axes, direction: Direction, times: tuple[float, float]) -> None:
    polygons = [
        [(time + shift, position) for time, position in outline]
        for stop_line in direction.stop_lines
        for outline in stop_line.outlines
        for shift in repeats(min(outline)[0], max(outline)[0], stop_line.cycle, times)
    ]
    colour = COLOURS[_role(direction)]
    bands = PolyCollection(polygons, facecolors=(colour, BAND_OPACITY), edgecolors=(colour, 0.7), linewidths=0.6)
    bands.set_gid(f"{_role(direction)}-band")
    ax.add_collection(bands)
    for stop in direction.stops:
        ax.axhline(stop.position, color=colour, linewidth=0.7, linestyle=":", zorder=0.5)


def _draw_lights(ax: Axes, direction: Direction, times: tuple[float, float], boldness: float) -> None:
    """Each direction's bars lie on the side of the signal from which it comes."""
    for light, pixels in THICKNESS.items():
        bars = [
            [(span.start + shift, stop_line.position), (span.start + span.length + shift, stop_line.position)]
            for stop_line in direction.stop_lines
            for span in stop_line.spans
            if span.light == light
            for shift in (
                [0.0] if stop_line.ran else repeats(span.start, span.start + span.length, stop_line.cycle, times)
            )
        ]
        points = boldness * pixels * POINTS_A_PIXEL
        aside = ScaledTranslation(0, -direction.sense * (points / 2 + 0.3) / 72, ax.figure.dpi_scale_trans)
        collection = LineCollection(bars, colors=COLOURS[light], linewidths=points, capstyle="butt", zorder=3)
        collection.set(transform=ax.transData + aside, gid=f"{_role(direction)}-{light}")
        ax.add_collection(collection, autolim=False)


def _draw_buses(ax: Axes, direction: Direction) -> None:
    for trace in direction.traces:
        times, positions = zip(*trace.points, strict=True)
        ax.plot(times, positions, color=COLOURS[f"{_role(direction)}-bus"], linewidth=0.7, alpha=0.8, zorder=4)


def _mark_breaks(ax: Axes, direction: Direction) -> None:
    """At the right edge, just beyond the last stop line that the band reaches."""
    for position in _breaks(direction):
        aside = (-8, 9) if direction.sense > 0 else (-19, -9)
        place: dict[str, Any] = {"xycoords": ax.get_yaxis_transform(), "textcoords": "offset points"}
        ax.annotate("\N{MULTIPLICATION SIGN}", (1, position), aside, ha="center", va="center", weight="bold", **place)


def _breaks(direction: Direction) -> list[float]:
    return [each.position for each in direction.stop_lines if each.band and each.band.break_reason]


def _name_signals(ax: Axes, diagram: Diagram) -> None:
    """Offsets and names down the right side, as many as fit."""
    low, high = diagram.selection or diagram.positions
    gap = (high - low) * LABEL_POINTS / _height(ax)
    named: dict[float, StopLineMark] = {}
    for each in (each for direction in diagram.directions for each in direction.stop_lines):
        if low <= each.position <= high and all(abs(each.position - taken) >= gap for taken in named):
            named[each.position] = each
    offsets = {at: f"{number(each.offset, 0)} s" for at, each in named.items() if each.offset is not None}
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "right", "va": "center", "color": COLOURS["stop"]}
    for at, text in offsets.items():
        ax.annotate(text, (1, at), (OFFSET_POINTS, 0), ax.get_yaxis_transform(), fontsize=LABEL_POINTS, **style)
    if offsets:
        ax.annotate("Offset", (1, 1), (OFFSET_POINTS, 6), "axes fraction", fontsize=LABEL_POINTS, **style)
    side = ax.secondary_yaxis("right")
    side.set_ticks(list(named), [literal(each.name) for each in named.values()], fontsize=LABEL_POINTS)
    side.tick_params(pad=3 + OFFSET_POINTS * bool(offsets))


def _add_legend(ax: Axes, diagram: Diagram) -> None:
    """Under the time axis."""
    labels, styles = zip(*_legend_entries(diagram), strict=True)
    ax.legend(
        [Line2D([], [], solid_capstyle="butt", **style) for style in styles],
        labels,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + ScaledTranslation(0, -0.48, ax.figure.dpi_scale_trans),
        ncols=5,
        frameon=False,
        fontsize=LABEL_POINTS,
        borderaxespad=0.2,
    )


def _legend_entries(diagram: Diagram) -> Iterator[tuple[str, dict[str, Any]]]:
    for direction in diagram.directions:
        name, role = f"{'↑' if direction.sense > 0 else '↓'} {literal(direction.name)}", _role(direction)
        has_band = any(stop_line.outlines for stop_line in direction.stop_lines)
        band = "no band" if not has_band else "car band" if direction.vehicles == "cars" else "band"
        yield f"{name}: {band}", {"color": COLOURS[role], "linewidth": 8, "alpha": BAND_OPACITY}
    if any(direction.traces for direction in diagram.directions):
        yield "Simulated bus", {"color": COLOURS["line-bus"], "linewidth": 0.9}
    shown = {span.light for each in diagram.directions for stop_line in each.stop_lines for span in stop_line.spans}
    for light, label in LEGEND.items():
        if light in shown:
            yield label, {"color": COLOURS[light], "linewidth": THICKNESS[light] * POINTS_A_PIXEL}
    if any(direction.stops for direction in diagram.directions):
        yield "Stop", {"color": COLOURS["stop"], "linewidth": 0.9, "linestyle": ":"}
    if any(map(_breaks, diagram.directions)):
        yield "Band break", {"color": "black", "marker": "x", "markersize": 4, "linestyle": ""}
