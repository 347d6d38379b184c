"""What a report compares: sets of timings, each with what simulation found out about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation, PriorityMeasures, Row
from sumo_busband.network import NOT_SELECTED, Line, Network
from sumo_busband.output.report.names import signal_names
from sumo_busband.plan import Band, Plan, Timings
from sumo_busband.wording.words import period_name, short_names, shortened

EXISTING = "Existing"
PLANNED = "Planned"
LONGEST_LINE = 36
"""Characters in the name of a line."""
CYCLE_TOLERANCE = 1e-6
"""Seconds by which a cycle may miss a multiple of another, through rounding alone."""
VEHICLES = {"passenger": "cars", "tram": "trams", "coach": "coaches", "rail_urban": "trains"}
"""By SUMO's vehicle class. All others are called buses."""


class _Rank(NamedTuple):
    """A line's place among the lines. The fields are compared in this order, and the greatest comes first."""

    meets_selection: bool
    has_own_band: bool
    flow_along_selection: float
    """Its vehicles a second, times its links between selected signals. It is zero where all are selected."""
    flow_at_signals: float
    """Its vehicles a second, times the selected signals that it passes."""


@dataclass(frozen=True)
class Case:
    """One set of timings under the name that the reader sees. `row` is None where it was not simulated."""

    name: str
    timings: Timings
    row: Row | None = None

    @property
    def network(self) -> Network:
        return self.timings.network

    @property
    def column(self) -> str:
        """How the names of its CSV columns begin."""
        return self.name.lower() if self.name in (EXISTING, PLANNED) else self.name

    @cached_property
    def bands(self) -> Mapping[str, Band]:
        """By the id of their line or corridor."""
        return {band.line.id: band for band in (*self.timings.bands, *self.timings.corridors)}

    @cached_property
    def priority(self) -> Mapping[str, PriorityMeasures]:
        """By signal, how often it gave priority in simulation."""
        if self.row is None:
            return {}
        return {counts.signal: counts for counts in self.row.priority}

    @cached_property
    def passed(self) -> frozenset[str]:
        """The signals on any bus's way."""
        return frozenset(passage.signal for line in self.network.lines for passage in line.passages)

    @cached_property
    def selected(self) -> frozenset[str]:
        """The signals that the user works on: all, unless there is a selection."""
        return frozenset(signal.id for signal in self.network.signals.values() if signal.locked != NOT_SELECTED)

    @property
    def has_selection(self) -> bool:
        return len(self.selected) < len(self.network.signals)

    @cached_property
    def lines(self) -> Mapping[str, Line]:
        """The lines that pass a signal, with the one that matters most first."""
        lines = {line.id: line for line in self.network.lines}
        lines |= {band.line.id: band.line for band in self.bands.values()}
        ranked = sorted(lines.values(), key=self._rank, reverse=True)
        return {line.id: line for line in ranked if line.passages}

    def _rank(self, line: Line) -> _Rank:
        inside = [passage.signal in self.selected for passage in line.passages]
        links_inside = 0
        if self.has_selection:
            links_inside = sum(here and there for here, there in pairwise(inside))
        return _Rank(
            meets_selection=any(inside),
            has_own_band=line.id in self.bands and not self.bands[line.id].shared,
            flow_along_selection=line.flow * links_inside,
            flow_at_signals=line.flow * sum(inside),
        )

    @cached_property
    def signal_order(self) -> Sequence[str]:
        """All signals, in the order in which the main lines pass them."""
        passed = [passage.signal for line in self.lines.values() for passage in line.passages]
        return list(dict.fromkeys([*passed, *self.network.signals]))

    @cached_property
    def reference(self) -> str | None:
        """The signal from which offsets count: the user's, or else the first on the main lines that keeps a cycle."""
        if self.network.reference:
            return self.network.reference
        for signal in self.signal_order:
            if signal in self.selected and self.network.signals[signal].keeps_cycle:
                return signal
        return None

    def offset(self, signal_id: str) -> float | None:
        """Seconds from the start of the reference signal's cycle to that of this one's. None if they drift apart."""
        signal = self.network.signals[signal_id]
        reference = self.network.signals.get(self.reference or "")
        if reference is None or signal.runs_free or reference.runs_free:
            return None
        if not keep_in_step([signal.cycle, reference.cycle]):
            return None
        return round((signal.offset - reference.offset) % signal.cycle, 3)

    @cached_property
    def signal_names(self) -> Mapping[str, str]:
        return signal_names(self.network.signals.values())

    def line_name(self, line: Line) -> str:
        """The label of a line, which may be one that runs only in another period."""
        return self._line_names.get(line.id) or shortened(line.label, LONGEST_LINE)

    @cached_property
    def _line_names(self) -> Mapping[str, str]:
        short = short_names((line.label for line in self.lines.values()), LONGEST_LINE)
        return {line.id: short[line.label] for line in self.lines.values()}

    def counted_from(self, reference: str | None) -> "Case":
        """The same case, with offsets that count from this signal."""
        network = replace(self.network, reference=reference)
        return replace(self, timings=replace(self.timings, network=network))


@dataclass(frozen=True, eq=False)
class ReportPart:
    """The cases of one period, or of the whole run. The existing timings come first."""

    cases: Sequence[Case]
    period: tuple[float, float] | None = None

    @property
    def existing(self) -> Case:
        return self.cases[0]

    @property
    def plans(self) -> Sequence[Case]:
        return self.cases[1:]

    @property
    def subjects(self) -> Sequence[Case]:
        """The cases that the report is about: the plans, or the existing timings if there is no plan."""
        return self.plans or self.cases

    def label(self, name: str, whole: str = "") -> str:
        """The name and the period's times. A part that is no period has the words of `whole` in place of times."""
        times = period_name(*self.period) if self.period else whole
        return ", ".join(text for text in (name, times) if text)


def parts_of(plan: Plan, evaluation: Evaluation | None = None) -> list[ReportPart]:
    """A part for each period of the plan or of its evaluation, or else one for the whole."""
    simulated = {}
    if evaluation:
        simulated = {(period.begin, period.end): period.evaluation for period in evaluation.periods}
    if plan.periods:
        plans = {(period.begin, period.end): period.plan for period in plan.periods}
    elif simulated:
        plans = dict.fromkeys(simulated, plan)
    else:
        return [ReportPart(cases_of(plan, evaluation))]
    return [ReportPart(cases_of(period_plan, simulated.get(times)), times) for times, period_plan in plans.items()]


def with_one_reference(parts: Sequence[ReportPart]) -> list[ReportPart]:
    """The parts with all offsets counted from the signal that suits the last plan, so that they can be compared."""
    cases = [case for part in parts for case in part.cases]
    reference = next((case.reference for case in reversed(cases) if case.reference), None)
    counted = []
    for part in parts:
        counted.append(ReportPart(tuple(case.counted_from(reference) for case in part.cases), part.period))
    return counted


def cases_of(plan: Plan, evaluation: Evaluation | None = None) -> tuple[Case, Case]:
    """The existing and the planned timings. An `evaluation` must be of this plan alone."""
    if evaluation is None:
        return Case(EXISTING, plan.existing), Case(PLANNED, plan.planned)
    existing, *planned = evaluation.rows
    if len(planned) != 1:
        raise InputError(
            f"the evaluation holds {len(planned)} plans, but one is shown; "
            "pass the result of validate(scenario, [plan])"
        )
    return Case(EXISTING, plan.existing, existing), Case(PLANNED, plan.planned, planned[0])


def keep_in_step(cycles: Sequence[float]) -> bool:
    """Whether each cycle divides the longest, so that the signals' offsets stay the same all day."""
    longest = max(cycles)
    return all(abs(math.remainder(longest, cycle)) <= CYCLE_TOLERANCE for cycle in cycles)


def is_for_cars(line: Line) -> bool:
    """Whether it is the path of a car band, as MAXBAND and MULTIBAND lay them."""
    return line.vehicle_class == "passenger"


def vehicles_of(line: Line) -> str:
    """What runs on the line, in the plural."""
    return VEHICLES.get(line.vehicle_class, "buses")
