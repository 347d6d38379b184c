"""The table of lines: each one's band and delay under every set of timings."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean

from sumo_busband.output.report.case import Case
from sumo_busband.plan import Band


def line_columns(cases: Sequence[Case], lines: Iterable[str]) -> dict[str, dict[str, list[float | None]]]:
    """By heading and then by line, the value in each case. A column that would be empty is left out."""
    values = {line: [dict(_figures(case, line)) for case in cases] for line in lines}
    headings = dict.fromkeys(heading for row in values.values() for figures in row for heading in figures)
    return {
        heading: {line: [figures.get(heading) for figures in row] for line, row in values.items()}
        for heading in headings
    }


def effective_width(bands: Iterable[Band]) -> float:
    """Seconds of band that carry on from one stop line to the next, as a mean over the vehicles that go that way."""
    links = [(passage.effective_width, band.line.flow or 1e-9) for band in bands for passage in band.passages[:-1]]
    return fmean(*zip(*links, strict=True)) if links else 0.0


def _figures(case: Case, line: str) -> Iterator[tuple[str, float]]:
    if (band := case.bands.get(line)) and len(band.passages) > 1:
        yield "End-to-end band (s)", 0.0 if band.breaks else band.width
        yield "Effective band (s)", effective_width([band])
        yield "Breaks", band.breaks
    if case.row and (measures := case.row.lines.get(line)):
        yield "Simulated delay (s)", measures.delay
        yield "Trip time (s)", round(measures.travel_time)
        if measures.buses > 2:
            yield "Its deviation (s)", round(measures.travel_time_sd)
            yield "Deviation of headways (s)", round(measures.headway_sd)
        yield "No stop at a signal (%)", round(100 * sum(measures.halt_shares[:1]))
    elif not case.row and case.timings.prediction and line in case.timings.prediction.line_delay:
        yield "Predicted delay (s)", case.timings.prediction.line_delay[line]
