"""Paints a time-space diagram on matplotlib's axes. Sizes are points, unless they say otherwise."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from sumo_busband.network import Point
from sumo_busband.output.report.marks import Diagram, Direction, Interval, StopLineMark, repeats
from sumo_busband.output.report.palette import COLOURS, LEGEND, ROOMY, THICKNESS, THINNEST
from sumo_busband.wording.words import number

POINTS_AN_INCH = 72
POINTS_A_PIXEL = 0.75


class Look:
    """The sizes and opacities of a diagram, which follow those of the report's page."""

    TITLE_FONT = 11.0
    LABEL_FONT = 8.0
    BAND_OPACITY = 0.28
    """Light enough for two bands to show through each other."""
    BAND_EDGE_OPACITY = 0.7
    BAR_GAP = 0.3
    """Between a stop line and the bar of its lights, so that the bars of the two directions do not touch."""
    OFFSET_COLUMN = 28.0
    """The width of the offsets, between the frame and the signals' names."""
    OFFSET_HEADING_RISE = 6
    NAME_GAP = 3
    BREAK_ASIDE_UP = (-8, 9)
    BREAK_ASIDE_DOWN = (-19, -9)
    """From the right end of a stop line to the cross that marks a break, for each direction."""
    LEGEND_DROP = 0.48
    """Inches from the frame down to the legend, which clears the label of the time axis."""


def paint(ax: Axes, diagram: Diagram, title: str) -> None:
    pixels_a_stop_line = _height(ax) / POINTS_A_PIXEL / len(diagram.directions[0].stop_lines)
    boldness = min(max(pixels_a_stop_line / ROOMY, THINNEST), 1.0)
    for direction in diagram.directions:
        _paint_bands(ax, direction, diagram.times)
        _paint_stops(ax, direction)
        _paint_lights(ax, direction, diagram.times, boldness)
        _paint_buses(ax, direction)
        _mark_breaks(ax, direction)
    ax.set(xlim=diagram.times, ylim=diagram.selection or diagram.positions, ylabel="Distance (m)")
    ax.set_title(literal(title), fontsize=Look.TITLE_FONT)
    ax.set_xlabel("Time (s)" if diagram.period else "Simulation time (s)")
    _name_signals(ax, diagram)
    _add_legend(ax, diagram)


def literal(text: str) -> str:
    """Text that matplotlib will not take for a formula."""
    return text.replace("$", r"\$")


def _height(ax: Axes) -> float:
    return ax.bbox.height / ax.figure.dpi * POINTS_AN_INCH


def _role(direction: Direction) -> str:
    """The direction's key among the colours."""
    return "line" if direction.runs_up else "opposite"


def _paint_bands(ax: Axes, direction: Direction, times: Interval) -> None:
    polygons = []
    for stop_line in direction.stop_lines:
        for outline in stop_line.outlines:
            corner_times = [time for time, _ in outline]
            for shift in repeats(min(corner_times), max(corner_times), stop_line.cycle, times):
                polygons.append([(time + shift, position) for time, position in outline])
    colour = COLOURS[_role(direction)]
    bands = PolyCollection(
        polygons, facecolors=(colour, Look.BAND_OPACITY), edgecolors=(colour, Look.BAND_EDGE_OPACITY), linewidths=0.6
    )
    bands.set_gid(f"{_role(direction)}-band")
    ax.add_collection(bands)


def _paint_stops(ax: Axes, direction: Direction) -> None:
    for stop in direction.stops:
        ax.axhline(stop.position, color=COLOURS[_role(direction)], linewidth=0.7, linestyle=":", zorder=0.5)


def _paint_lights(ax: Axes, direction: Direction, times: Interval, boldness: float) -> None:
    """Each direction's bars lie on the side of the signal from which it comes. `boldness` scales their thickness."""
    for light, pixels in THICKNESS.items():
        bars: list[list[Point]] = []
        for stop_line in direction.stop_lines:
            bars += _bars(stop_line, light, times)
        thickness = boldness * pixels * POINTS_A_PIXEL
        inches_up = -direction.sense * (thickness / 2 + Look.BAR_GAP) / POINTS_AN_INCH
        collection = LineCollection(bars, colors=COLOURS[light], linewidths=thickness, capstyle="butt", zorder=3)
        collection.set(transform=ax.transData + _raised(ax, inches_up), gid=f"{_role(direction)}-{light}")
        ax.add_collection(collection, autolim=False)


def _bars(stop_line: StopLineMark, light: str, times: Interval) -> Iterator[list[Point]]:
    """The two ends of every showing of this light."""
    for span in stop_line.spans:
        if span.light != light:
            continue
        end = span.start + span.length
        shifts = [0.0] if stop_line.ran else repeats(span.start, end, stop_line.cycle, times)
        for shift in shifts:
            yield [(span.start + shift, stop_line.position), (end + shift, stop_line.position)]


def _raised(ax: Axes, inches: float) -> ScaledTranslation:
    return ScaledTranslation(xt=0, yt=inches, scale_trans=ax.figure.dpi_scale_trans)


def _paint_buses(ax: Axes, direction: Direction) -> None:
    for trace in direction.traces:
        times, positions = zip(*trace.points, strict=True)
        ax.plot(times, positions, color=COLOURS[f"{_role(direction)}-bus"], linewidth=0.7, alpha=0.8, zorder=4)


def _mark_breaks(ax: Axes, direction: Direction) -> None:
    """A cross at the right edge, just beyond the last stop line that the band reaches."""
    for position in _breaks(direction):
        ax.annotate(
            "\N{MULTIPLICATION SIGN}",
            xy=(1, position),
            xycoords=ax.get_yaxis_transform(),
            xytext=Look.BREAK_ASIDE_UP if direction.runs_up else Look.BREAK_ASIDE_DOWN,
            textcoords="offset points",
            ha="center",
            va="center",
            weight="bold",
        )


def _breaks(direction: Direction) -> list[float]:
    """The positions of the stop lines after which the band breaks."""
    return [mark.position for mark in direction.stop_lines if mark.band and mark.band.break_reason]


def _name_signals(ax: Axes, diagram: Diagram) -> None:
    """Offsets and names down the right side."""
    named = _with_room_for_a_name(ax, diagram)
    offsets = {mark.position: mark.offset for mark in named if mark.offset is not None}
    style: dict[str, Any] = {
        "textcoords": "offset points",
        "ha": "right",
        "va": "center",
        "color": COLOURS["stop"],
        "fontsize": Look.LABEL_FONT,
    }
    for position, offset in offsets.items():
        text = f"{number(offset, digits=0)} s"
        ax.annotate(text, xy=(1, position), xycoords=ax.get_yaxis_transform(), xytext=(Look.OFFSET_COLUMN, 0), **style)
    gap: float = Look.NAME_GAP
    if offsets:
        above_offsets = (Look.OFFSET_COLUMN, Look.OFFSET_HEADING_RISE)
        ax.annotate("Offset", xy=(1, 1), xycoords="axes fraction", xytext=above_offsets, **style)
        gap += Look.OFFSET_COLUMN
    side = ax.secondary_yaxis("right")
    side.set_ticks([mark.position for mark in named], [literal(mark.name) for mark in named], fontsize=Look.LABEL_FONT)
    side.tick_params(pad=gap)


def _with_room_for_a_name(ax: Axes, diagram: Diagram) -> list[StopLineMark]:
    """The stop lines in view, without those whose name would overlap an earlier one's."""
    low, high = diagram.selection or diagram.positions
    metres_a_name = (high - low) * Look.LABEL_FONT / _height(ax)
    named: list[StopLineMark] = []
    for mark in diagram.stop_lines:
        is_clear = all(abs(mark.position - other.position) >= metres_a_name for other in named)
        if low <= mark.position <= high and is_clear:
            named.append(mark)
    return named


def _add_legend(ax: Axes, diagram: Diagram) -> None:
    """Under the time axis."""
    labels, styles = zip(*_legend_entries(diagram), strict=True)
    ax.legend(
        [Line2D([], [], solid_capstyle="butt", **style) for style in styles],
        labels,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + _raised(ax, -Look.LEGEND_DROP),
        ncols=5,
        frameon=False,
        fontsize=Look.LABEL_FONT,
        borderaxespad=0.2,
    )


def _legend_entries(diagram: Diagram) -> Iterator[tuple[str, dict[str, Any]]]:
    """A label and a line's style for each kind of thing that the diagram shows."""
    for direction in diagram.directions:
        yield _band_label(direction), {"color": COLOURS[_role(direction)], "linewidth": 8, "alpha": Look.BAND_OPACITY}
    if any(direction.traces for direction in diagram.directions):
        yield "Simulated bus", {"color": COLOURS["line-bus"], "linewidth": 0.9}
    shown = {span.light for stop_line in diagram.stop_lines for span in stop_line.spans}
    for light, label in LEGEND.items():
        if light in shown:
            yield label, {"color": COLOURS[light], "linewidth": THICKNESS[light] * POINTS_A_PIXEL}
    if any(direction.stops for direction in diagram.directions):
        yield "Stop", {"color": COLOURS["stop"], "linewidth": 0.9, "linestyle": ":"}
    if any(_breaks(direction) for direction in diagram.directions):
        yield "Band break", {"color": "black", "marker": "x", "markersize": 4, "linestyle": ""}


def _band_label(direction: Direction) -> str:
    arrow = "↑" if direction.runs_up else "↓"
    name = f"{arrow} {literal(direction.name)}"
    if not any(stop_line.outlines for stop_line in direction.stop_lines):
        return f"{name}: no band"
    if direction.vehicles == "cars":
        return f"{name}: car band"
    return f"{name}: band"
