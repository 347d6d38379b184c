"""What a report compares: sets of timings, each with what simulation found out about it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from sumo_busband.errors import InputError
from sumo_busband.evaluation import Evaluation, Row
from sumo_busband.network import Line, Network
from sumo_busband.plan import Band, Plan, Timings
from sumo_busband.wording import short_names

EXISTING, PLANNED = "Existing", "Planned"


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
        return {band.line.id: band for band in self.timings.bands}

    @cached_property
    def lines(self) -> Mapping[str, Line]:
        """The lines that pass a signal. Those with a band come first, then those that meet most signals an hour."""
        lines = {line.id: line for line in (*self.network.lines, *(band.line for band in self.timings.bands))}
        ranked = sorted(lines.values(), key=lambda line: (line.id not in self.bands, -line.flow * len(line.passages)))
        return {line.id: line for line in ranked if line.passages}

    @cached_property
    def signal_names(self) -> Mapping[str, str]:
        return short_names(self.network.signals)

    @cached_property
    def line_names(self) -> Mapping[str, str]:
        short = short_names((line.label for line in self.lines.values()), longest=36)
        return {line.id: short[line.label] for line in self.lines.values()}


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
