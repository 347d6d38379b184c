"""The table of lines: each one's band and delay under every set of timings."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from sumo_busband.report.case import Case


def line_columns(cases: Sequence[Case]) -> dict[str, dict[str, list[float | None]]]:
    """By heading and then by line, the value in each case. A column that would be empty is left out."""
    values = {line: [dict(_figures(case, line)) for case in cases] for line in cases[-1].lines}
    headings = dict.fromkeys(heading for row in values.values() for figures in row for heading in figures)
    return {
        heading: {line: [figures.get(heading) for figures in row] for line, row in values.items()}
        for heading in headings
    }


def _figures(case: Case, line: str) -> Iterator[tuple[str, float]]:
    if band := case.bands.get(line):
        yield "Narrowest band (s)", band.width
        yield "Mean band (s)", fmean(passage.band_width for passage in band.passages)
        yield "Breaks", band.breaks
    if case.row and (measures := case.row.lines.get(line)):
        yield "Simulated delay (s)", measures.delay
        yield "Trip time (s)", round(measures.travel_time)
        yield "No signal halt (%)", round(100 * sum(measures.halt_shares[:1]))
    elif not case.row and case.timings.prediction and line in case.timings.prediction.line_delay:
        yield "Predicted delay (s)", case.timings.prediction.line_delay[line]
