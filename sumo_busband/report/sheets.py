"""Timing sheets: each signal's cycle, offset and phases under every set of timings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from sumo_busband.files.spreadsheet import csv_bytes
from sumo_busband.plan import Plan
from sumo_busband.report.case import Case, cases_of
from sumo_busband.signals import Phase, Signal, changes

CONTROL_NAMES = {"fixed": "fixed time", "actuated": "actuated", "coordinated": "coordinated actuated"}


@dataclass(frozen=True)
class Sheet:
    """One signal's program in each case, the existing one first."""

    name: str
    programs: tuple[Signal, ...]

    @property
    def phases(self) -> list[tuple[Phase | None, ...]]:
        """Phase by phase across the programs. A plan made elsewhere may have more phases, or fewer."""
        return list(zip_longest(*(program.phases for program in self.programs)))

    @property
    def changes(self) -> list[str]:
        return list(dict.fromkeys(name for new in self.programs[1:] for name in changes(self.programs[0], new)))


def phase_kind(phase: Phase) -> str:
    """The light that says best what the phase is for."""
    return "yellow" if "y" in phase.state.lower() else "green" if "g" in phase.state.lower() else "red"


def phase_range(phase: Phase | None) -> str:
    """How far an actuated phase may adapt, or '' if it does not."""
    if phase is None or phase.min_duration is None or phase.max_duration in (None, phase.min_duration):
        return ""
    return f"{phase.min_duration:g}\N{EN DASH}{phase.max_duration:g}"


def timing_sheets(cases: Sequence[Case]) -> list[Sheet]:
    """A sheet for every signal, in the order in which the main lines pass them."""
    first = cases[0]
    passed = (passage.signal for line in first.lines.values() for passage in line.passages)
    return [
        Sheet(
            first.signal_names[id_], tuple(case.network.signals.get(id_, first.network.signals[id_]) for case in cases)
        )
        for id_ in dict.fromkeys((*passed, *first.network.signals))
    ]


def timing_csv(plan: Plan) -> bytes:
    """The existing and planned timings side by side, with a row for each phase of each signal."""
    return sheets_csv(cases_of(plan))


def sheets_csv(cases: Sequence[Case]) -> bytes:
    return csv_bytes(row for sheet in timing_sheets(cases) for row in _rows(sheet, cases))


def _rows(sheet: Sheet, cases: Sequence[Case]) -> Iterator[dict[str, object]]:
    for index, phases in enumerate(sheet.phases):
        row: dict[str, object] = {"signal": sheet.programs[0].id, "phase": index}
        for case, program, phase in zip(cases, sheet.programs, phases, strict=True):
            values = {
                "control": program.control,
                "cycle_s": program.cycle,
                "offset_s": program.offset,
                "state": phase and phase.state,
                "duration_s": phase and phase.duration,
                "min_s": phase and phase.min_duration,
                "max_s": phase and phase.max_duration,
            }
            row |= {f"{case.column}_{key}": value for key, value in values.items()}
        yield row
