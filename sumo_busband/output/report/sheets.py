"""Timing sheets: each signal's cycle, offset, phases and signal groups under every set of timings."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import zip_longest
from typing import NamedTuple

from sumo_busband.network import NOT_SELECTED, Movement
from sumo_busband.output.report.case import Case, ReportPart, parts_of
from sumo_busband.output.report.groups import SignalGroup, signal_groups
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.plan import Plan
from sumo_busband.rules import GreenLimits, Rules
from sumo_busband.signals import Phase, Signal, changes

TICK_STEP = 10
"""The axis of a bar chart names multiples of so many seconds."""
MOST_TICK_STEPS = 13
"""A longer cycle gets wider steps, so that their labels do not touch."""


class BarChart(NamedTuple):
    """The signal groups of a program, with the `names` of the cases in which it has these phases."""

    names: list[str]
    program: Signal
    groups: list[SignalGroup]


class SharedRules(NamedTuple):
    """Switching rules, with the `names` of the cases that have them."""

    names: list[str]
    rules: Rules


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
        """Whether the page has this sheet. It leaves out unchanged signals beyond a selection."""
        return self.programs[0].locked != NOT_SELECTED or bool(self.changes)

    @property
    def charts(self) -> list[BarChart]:
        """A chart for each program, which programs with the same greens share."""
        charts: dict[tuple[SignalGroup, ...], BarChart] = {}
        groups_by_program = signal_groups(self.cases[0].network, self.movements, self.programs)
        for case, program, groups in zip(self.cases, self.programs, groups_by_program, strict=True):
            same = charts.get(tuple(groups))
            names = same.names if same else []
            charts[tuple(groups)] = BarChart([*names, case.name], program, groups)
        return list(charts.values())

    @property
    def rules(self) -> list[SharedRules]:
        """Each set of rules once. Their limits on greens are left out, since the table of phases has those."""
        names = defaultdict(list)
        for case, program in zip(self.cases, self.programs, strict=True):
            if program.rules:
                names[replace(program.rules, limits=())].append(case.name)
        return [SharedRules(sharing, rules) for rules, sharing in names.items()]

    @property
    def phases(self) -> list[tuple[Phase | None, ...]]:
        """Phase by phase across the programs. A plan made elsewhere may have more phases, or fewer."""
        return list(zip_longest(*(program.phases for program in self.programs)))

    @property
    def changes(self) -> list[str]:
        """What any of the plans changes, each kind once."""
        existing, *planned = self.programs
        kinds = []
        for program in planned:
            kinds += changes(existing, program)
        return list(dict.fromkeys(kinds))

    def shows_limits(self, index: int) -> bool:
        """Whether a row with the limits of its phases follows this program.

        A NEMA controller's limits are in its ring diagram. Programs that differ only in their offsets share one row.
        """
        program = self.programs[index]
        if program.rules:
            return True
        if program.is_fixed_time or program.skips_phases:
            return False
        if index + 1 == len(self.programs):
            return True
        following = self.programs[index + 1]
        return following.phases != program.phases or following.rules is not None


def phase_kind(phase: Phase) -> str:
    """The light that says best what the phase is for."""
    lights = phase.state.lower()
    if "y" in lights:
        return "yellow"
    if "g" in lights:
        return "green"
    return "red"


def phase_range(program: Signal, index: int) -> str:
    """The seconds within which a phase may adapt, or '' if it does not."""
    limits = _stated_limits(program, index)
    if limits is None or limits.shortest == limits.longest:
        return ""
    if limits.longest == math.inf:
        return f"{limits.shortest:g}+"
    return f"{limits.shortest:g}\N{EN DASH}{limits.longest:g}"


def _stated_limits(program: Signal, index: int) -> GreenLimits | None:
    if index >= len(program.phases):
        return None
    if program.rules:
        return program.rules.limits[index]
    phase = program.phases[index]
    if phase.min_duration is None or phase.max_duration is None:
        return None
    return GreenLimits(phase.min_duration, phase.max_duration)


def ticks(cycle: float) -> range:
    """The seconds that a bar chart's axis names."""
    step = TICK_STEP * math.ceil(cycle / (TICK_STEP * MOST_TICK_STEPS))
    return range(0, int(cycle) + 1, step)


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
    return [Sheet(signal, cases, movements[signal]) for signal in cases[0].signal_order]


def timing_csv(plan: Plan) -> bytes:
    """The existing and planned timings side by side, with a row for each phase of each signal in each period."""
    return parts_csv(parts_of(plan))


def parts_csv(parts: Sequence[ReportPart]) -> bytes:
    rows = []
    for part in parts:
        times = {}
        if part.period:
            begin, end = part.period
            times = {"period_begin": begin, "period_end": end}
        for sheet in timing_sheets(part.cases):
            rows += [{**row, **times} for row in _rows(sheet)]
    return csv_bytes(rows)


def _rows(sheet: Sheet) -> Iterator[dict[str, object]]:
    for index, phases in enumerate(sheet.phases):
        row: dict[str, object] = {"signal": sheet.id, "phase": index}
        for case, program, phase in zip(sheet.cases, sheet.programs, phases, strict=True):
            cells = _phase_cells(program, phase) | _ring_cells(program, index)
            row |= {f"{case.column}_{key}": value for key, value in cells.items()}
        yield row


def _phase_cells(program: Signal, phase: Phase | None) -> dict[str, object]:
    """`phase` is None where another program of the signal has more phases than this one."""
    return {
        "control": program.control,
        "cycle_s": program.cycle,
        "offset_s": program.offset,
        "state": phase.state if phase else None,
        "duration_s": phase.duration if phase else None,
        "min_s": phase.min_duration if phase else None,
        "max_s": phase.max_duration if phase else None,
    }


def _ring_cells(program: Signal, index: int) -> dict[str, object]:
    """The NEMA phase that is green in each ring during the phase `index`, with its longest green."""
    cells: dict[str, object] = {}
    for ring_phase in program.rings:
        if index in ring_phase.stages:
            ring = f"ring{ring_phase.ring + 1}"
            cells[f"{ring}_phase"] = ring_phase.name
            cells[f"{ring}_max_s"] = program.ring_green(ring_phase)
    return cells
