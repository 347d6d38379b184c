"""The table of lines: each one's band and delay under every set of timings."""

from collections.abc import Iterable, Sequence
from statistics import fmean

from sumo_busband.evaluation import LineMeasures
from sumo_busband.output.report.case import Case
from sumo_busband.plan import Band

LEAST_FLOW = 1e-9
"""Vehicles a second: the weight of a line that has none, so that a mean over such lines is still defined."""
BUSES_FOR_NO_DEVIATION = 2
"""With no more buses in a run than this, a line has at most one headway, and deviations say nothing."""

Column = dict[str, list[float | None]]
"""By line, the value in each case."""


def line_columns(cases: Sequence[Case], lines: Iterable[str]) -> dict[str, Column]:
    """The columns by their headings. One that would be empty is left out."""
    line_ids = list(lines)
    columns: dict[str, Column] = {}
    for line in line_ids:
        for place, case in enumerate(cases):
            for heading, value in _figures(case, line).items():
                if heading not in columns:
                    columns[heading] = {each: [None] * len(cases) for each in line_ids}
                columns[heading][line][place] = value
    return columns


def effective_width(bands: Iterable[Band]) -> float:
    """Seconds of band that carry on from one stop line to the next, as a mean over the vehicles that go that way."""
    widths = []
    flows = []
    for band in bands:
        for passage in band.passages[:-1]:
            widths.append(passage.effective_width)
            flows.append(band.line.flow or LEAST_FLOW)
    return fmean(widths, flows) if widths else 0.0


def _figures(case: Case, line: str) -> dict[str, float]:
    """By heading. Predicted delay is given only where nothing was simulated."""
    figures: dict[str, float] = {}
    band = case.bands.get(line)
    if band and len(band.passages) > 1:
        figures["End-to-end band (s)"] = 0.0 if band.breaks else band.width
        figures["Effective band (s)"] = effective_width([band])
        figures["Breaks"] = band.breaks
    prediction = case.timings.prediction
    if case.row:
        if line in case.row.lines:
            figures |= _simulated_figures(case.row.lines[line])
    elif prediction and line in prediction.line_delay:
        figures["Predicted delay (s)"] = prediction.line_delay[line]
    return figures


def _simulated_figures(line: LineMeasures) -> dict[str, float]:
    figures = {"Simulated delay (s)": line.delay, "Trip time (s)": round(line.travel_time)}
    if line.buses > BUSES_FOR_NO_DEVIATION:
        figures["Its deviation (s)"] = round(line.travel_time_sd)
        figures["Deviation of headways (s)"] = round(line.headway_sd)
    no_halt_share = line.halt_shares[0] if line.halt_shares else 0.0
    figures["No stop at a signal (%)"] = round(100 * no_halt_share)
    return figures
