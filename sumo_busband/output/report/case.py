"""What a report compares: sets of timings, each with what simulation found out about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation, PriorityMeasures, Row
from sumo_busband.network import NOT_SELECTED, Line, Network
from sumo_busband.output.report.names import signal_names
from sumo_busband.plan import Band, Plan, Timings
from sumo_busband.wording.words import period_name, short_names, shortened

EXISTING, PLANNED = "Existing", "Planned"
LONGEST_LINE = 36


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
        return {band.line.id: band for band in (*self.timings.bands, *self.timings.corridors)}

    @cached_property
    def priority(self) -> Mapping[str, PriorityMeasures]:
        return {each.signal: each for each in self.row.priority} if self.row else {}

    @cached_property
    def passed(self) -> frozenset[str]:
        """The signals on any bus's way."""
        return frozenset(passage.signal for line in self.network.lines for passage in line.passages)

    @cached_property
    def selected(self) -> frozenset[str]:
        """The signals that the user works on: all, unless there is a selection."""
        return frozenset(id_ for id_, signal in self.network.signals.items() if signal.locked != NOT_SELECTED)

    @cached_property
    def lines(self) -> Mapping[str, Line]:
        """The lines that pass a signal: first those with their own band, then those that meet most signals an hour.

        But in a selection, the first are those that run along most of it.
        """
        lines = {line.id: line for line in (*self.network.lines, *(band.line for band in self.bands.values()))}

        def rank(line: Line) -> tuple[bool, bool, float, float]:
            inside = [passage.signal in self.selected for passage in line.passages]
            links = sum(a and b for a, b in pairwise(inside)) * (len(self.selected) < len(self.network.signals))
            has_none = line.id not in self.bands or self.bands[line.id].shared
            return not any(inside), has_none, -line.flow * links, -line.flow * sum(inside)

        return {line.id: line for line in sorted(lines.values(), key=rank) if line.passages}

    @cached_property
    def reference(self) -> str | None:
        """The signal from which offsets count: the user's, or else the first on the main lines that keeps a cycle."""
        passed = (passage.signal for line in self.lines.values() for passage in line.passages)
        signals = (self.network.signals[id_] for id_ in (*passed, *self.network.signals) if id_ in self.selected)
        return self.network.reference or next((signal.id for signal in signals if signal.keeps_cycle), None)

    def offset(self, id_: str) -> float | None:
        """From the start of the reference signal's cycle to that of this one's. None if they drift apart."""
        signal, reference = self.network.signals[id_], self.network.signals.get(self.reference or "")
        if reference is None or "actuated" in (signal.control, reference.control):
            return None
        short, long = sorted((signal.cycle, reference.cycle))
        if abs(math.remainder(long, short)) > 1e-6:
            return None
        return round((signal.offset - reference.offset) % signal.cycle, 3)

    @cached_property
    def signal_names(self) -> Mapping[str, str]:
        return signal_names(self.network.signals.values())

    def line_name(self, line: Line) -> str:
        """Also of a line that runs only in another period."""
        return self._line_names.get(line.id) or shortened(line.label, LONGEST_LINE)

    @cached_property
    def _line_names(self) -> Mapping[str, str]:
        short = short_names((line.label for line in self.lines.values()), LONGEST_LINE)
        return {line.id: short[line.label] for line in self.lines.values()}


@dataclass(frozen=True, eq=False)
class ReportPart:
    """The cases of one period, or of the whole run. The existing timings come first."""

    cases: Sequence[Case]
    period: tuple[float, float] | None = None

    def label(self, name: str, whole: str = "") -> str:
        """The name with the period's times, or with the word for the `whole`."""
        return ", ".join(filter(None, (name, period_name(*self.period) if self.period else whole)))


def parts_of(plan: Plan, evaluation: Evaluation | None = None) -> list[ReportPart]:
    """A part for each period of the plan or of its evaluation, or else one for the whole."""
    simulated = {(each.begin, each.end): each.evaluation for each in evaluation.periods} if evaluation else {}
    plans = {(period.begin, period.end): period.plan for period in plan.periods} or dict.fromkeys(simulated, plan)
    parts = [ReportPart(cases_of(own, simulated.get(times)), times) for times, own in plans.items()]
    return parts or [ReportPart(cases_of(plan, evaluation))]


def with_one_reference(parts: Sequence[ReportPart]) -> list[ReportPart]:
    """So that offsets can be compared, all count from the signal that suits the last plan."""
    cases = (case for part in reversed(parts) for case in reversed(part.cases))
    reference = next(filter(None, (case.reference for case in cases)), None)

    def counted(case: Case) -> Case:
        return replace(case, timings=replace(case.timings, network=replace(case.network, reference=reference)))

    return [ReportPart(tuple(map(counted, part.cases)), part.period) for part in parts]


def cases_of(plan: Plan, evaluation: Evaluation | None = None) -> tuple[Case, Case]:
    """The existing and the planned timings. An `evaluation` must be of this plan alone."""
    if evaluation is None:
        return Case(EXISTING, plan.existing), Case(PLANNED, plan.planned)
    if len(evaluation.rows) != 2:
        raise InputError(
            f"the evaluation holds {len(evaluation.rows) - 1} plans, but one is shown; "
            "pass the result of validate(scenario, [plan])"
        )
    return Case(EXISTING, plan.existing, evaluation.rows[0]), Case(PLANNED, plan.planned, evaluation.rows[1])


def vehicles_of(line: Line) -> str:
    """What runs on the line, in the plural."""
    return {"passenger": "cars", "tram": "trams", "coach": "coaches"}.get(line.vehicle_class, "buses")
