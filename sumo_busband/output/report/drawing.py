"""The data from which the page's scripts draw the diagrams and the map."""

from collections.abc import Sequence

from sumo_busband.network import Line
from sumo_busband.output.report import palette
from sumo_busband.output.report.case import Case, ReportPart
from sumo_busband.output.report.diagram import Traces, draw_up
from sumo_busband.output.report.streets import DETECTOR_NAMES, band_breaks, detector_marks, street_map
from sumo_busband.signals import changes

TRACED_PASSAGES = 6000
"""How many crossings of a stop line by a simulated bus a page draws at most, which bounds its size."""


def drawing(parts: Sequence[ReportPart], lines: Sequence[Line]) -> dict[str, object]:
    """Each part's cases in turn, with their diagrams in the order of the `lines`, and then what they all share."""
    most_traces = _traces_a_direction(parts, lines)
    cases = []
    for part in parts:
        cases += [_case_drawing(part, case, lines, most_traces) for case in part.cases]
    existing = parts[0].existing
    return {
        "cases": cases,
        "map": street_map(existing, lines),
        "selected": sorted(existing.selected),
        "thickness": palette.THICKNESS,
        "roomy": palette.ROOMY,
        "thinnest": palette.THINNEST,
        "legend": palette.LEGEND,
        "detector_names": DETECTOR_NAMES,
    }


def _traces_a_direction(parts: Sequence[ReportPart], lines: Sequence[Line]) -> int:
    """As many as the page has room for, but at least one."""
    cases = sum(len(part.cases) for part in parts)
    stop_lines = cases * sum(len(line.passages) for line in lines)
    room = TRACED_PASSAGES // max(stop_lines, 1)
    return min(max(room, 1), Traces.MOST)


def _case_drawing(part: ReportPart, case: Case, lines: Sequence[Line], most_traces: int) -> dict[str, object]:
    signals = case.network.signals.values()
    before = part.existing.network.signals
    own_lines = [case.lines.get(line.id, line) for line in lines]
    return {
        "name": part.label(case.name),
        "diagrams": [draw_up(case, line, most_traces=most_traces) for line in own_lines],
        "breaks": band_breaks(case),
        "retimed": [signal.id for signal in signals if changes(before[signal.id], signal)],
        "priority": [signal.id for signal in signals if signal.priority],
        "detectors": detector_marks(case),
    }
