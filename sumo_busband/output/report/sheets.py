"""Timing sheets: each signal's cycle, offset, phases and signal groups under every set of timings."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, zip_longest
from typing import NamedTuple

from sumo_busband.network import NOT_SELECTED, Movement
from sumo_busband.output.report.case import Case, ReportPart, parts_of
from sumo_busband.output.report.groups import SignalGroup, signal_groups
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.plan import Plan
from sumo_busband.rules import Rules
from sumo_busband.signals import Phase, Signal, changes

CONTROL_NAMES = {"fixed": "fixed time", "actuated": "actuated", "coordinated": "coordinated actuated"}


class BarChart(NamedTuple):
    """The signal groups of a program, with the `names` of the cases in which it has these phases."""

    names: list[str]
    program: Signal
    groups: list[SignalGroup]


@dataclass(frozen=True)
class Sheet:
    """One signal's program in each of the `cases`, the existing one first."""

    id: str
    cases: Sequence[Case]
    movements: Sequence[Movement]

    @property
    def name(self) -> str:
        return self.cases[0].signal_names[self.id]

    @cached_property
    def programs(self) -> tuple[Signal, ...]:
        return tuple(case.network.signals[self.id] for case in self.cases)

    @property
    def offsets(self) -> list[float | None]:
        return [case.offset(self.id) for case in self.cases]

    @property
    def shown(self) -> bool:
        """The page leaves out the signals beyond a selection."""
        return self.programs[0].locked != NOT_SELECTED or bool(self.changes)

    @property
    def charts(self) -> list[BarChart]:
        charts: dict[object, BarChart] = {}
        groups = signal_groups(self.cases[0].network, self.movements, self.programs)
        for case, program, own in zip(self.cases, self.programs, groups, strict=True):
            names = charts[tuple(own)].names if tuple(own) in charts else []
            charts[tuple(own)] = BarChart([*names, case.name], program, own)
        return list(charts.values())

    @property
    def rules(self) -> list[tuple[list[str], Rules]]:
        """Each set of rules, with the names of the cases that have it."""
        names = defaultdict(list)
        for case, program in zip(self.cases, self.programs, strict=True):
            if program.rules:
                names[replace(program.rules, limits=())].append(case.name)
        return [(own, rules) for rules, own in names.items()]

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


def phase_range(program: Signal, index: int) -> str:
    """How far a phase may adapt, or '' if it does not."""
    if index >= len(program.phases):
        return ""
    phase = program.phases[index]
    low, high = program.rules.limits[index] if program.rules else (phase.min_duration, phase.max_duration)
    if low is None or high is None or low == high:
        return ""
    return f"{low:g}\N{EN DASH}{high:g}" if high < math.inf else f"{low:g}+"


def runs_of(numbers: Iterable[int]) -> str:
    """Such as 0-2, 7."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}\N{EN DASH}{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def ticks(cycle: float) -> range:
    """The seconds that a bar diagram's axis names."""
    return range(0, int(cycle) + 1, 10 * math.ceil(cycle / 130))


def signal_order(case: Case) -> list[str]:
    """All signals, in the order in which the main lines pass them."""
    passed = (passage.signal for line in case.lines.values() for passage in line.passages)
    return list(dict.fromkeys((*passed, *case.network.signals)))


def distinct_cases(parts: Sequence[ReportPart]) -> list[Case]:
    """The cases of all periods in one list. Timings that are the same in every period stand there once."""
    found = []
    for cases in zip(*(part.cases for part in parts), strict=True):
        if all(case.network.signals == cases[0].network.signals for case in cases):
            found.append(cases[0])
        else:
            found += [replace(case, name=part.label(case.name)) for part, case in zip(parts, cases, strict=True)]
    return found


def timing_sheets(cases: Sequence[Case]) -> list[Sheet]:
    movements = defaultdict(list)
    for movement in cases[0].network.movements.values():
        movements[movement.signal].append(movement)
    return [Sheet(id_, cases, movements[id_]) for id_ in signal_order(cases[0])]


def timing_csv(plan: Plan) -> bytes:
    """The existing and planned timings side by side, with a row for each phase of each signal in each period."""
    return parts_csv(parts_of(plan))


def parts_csv(parts: Sequence[ReportPart]) -> bytes:
    return csv_bytes(
        row | dict(zip(("period_begin", "period_end"), part.period or (), strict=False))
        for part in parts
        for sheet in timing_sheets(part.cases)
        for row in _rows(sheet, part.cases)
    )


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
            for each in (each for each in program.rings if index in each.stages):
                ring = f"ring{each.ring + 1}"
                values |= {f"{ring}_phase": each.name, f"{ring}_max_s": program.ring_green(each)}
            row |= {f"{case.column}_{key}": value for key, value in values.items()}
        yield row
