"""The table of approaches: each one's capacity analysis before and after, predicted and simulated."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import approach_name
from sumo_busband.wording.words import number, per_hour

COLUMNS: Mapping[str, Callable[[ApproachMeasures], str]] = {
    "Volume (veh/h)": lambda approach: number(per_hour(approach.flow), digits=0),
    "Capacity (veh/h)": lambda approach: number(round(per_hour(approach.capacity), ndigits=-1), digits=0),
    "v/c": lambda approach: f"{approach.saturation:.2f}",
    "Delay (s)": lambda approach: number(approach.delay, digits=0),
    "LOS": lambda approach: approach.level_of_service,
    "95th-percentile queue (m)": lambda approach: number(approach.queue, digits=0),
}
"""Each column's heading, and its text for an approach."""
NO_FIGURE = "\N{EN DASH}"


class _Approach(NamedTuple):
    signal: str
    edge: str


class Analysis(NamedTuple):
    """An approach's predicted or simulated figures. They are None under timings in which no vehicle came."""

    basis: str
    before: ApproachMeasures | None
    after: ApproachMeasures | None

    @property
    def worse(self) -> bool:
        if self.before is None or self.after is None:
            return False
        return self.after.is_worse_than(self.before)

    @property
    def added_delay(self) -> float:
        """Seconds a vehicle."""
        if self.before is None or self.after is None:
            return 0.0
        return self.after.delay - self.before.delay

    @property
    def cells(self) -> list[tuple[str, str]]:
        """For each of the `COLUMNS`, the text before and after."""
        return list(zip(_texts(self.before), _texts(self.after), strict=True))


@dataclass(frozen=True)
class ApproachRow:
    """The predicted analysis comes before the simulated one. Either may be missing."""

    signal: str
    edge: str
    name: str
    analyses: tuple[Analysis, ...]

    @property
    def worse(self) -> bool:
        """By simulation, where there was any."""
        return self.analyses[-1].worse


def approach_rows(before: Case, after: Case, signals: Sequence[str]) -> list[ApproachRow]:
    """In the order of `signals`. Those outside a selection are left out, unless they get worse."""
    sources = {
        "predicted": (_predicted(before), _predicted(after)),
        "simulated": (_simulated(before), _simulated(after)),
    }
    analyses: dict[_Approach, list[Analysis]] = {}
    for basis, (old, new) in sources.items():
        for approach in old.keys() | new.keys():
            analyses.setdefault(approach, []).append(Analysis(basis, old.get(approach), new.get(approach)))
    places = {signal: place for place, signal in enumerate(signals)}
    rows = []
    for approach in sorted(analyses, key=lambda approach: (places[approach.signal], approach.edge)):
        name = approach_name(before.network, approach.edge)
        row = ApproachRow(approach.signal, approach.edge, name, tuple(analyses[approach]))
        if row.worse or row.signal in before.selected:
            rows.append(row)
    return rows


def worst_first(rows: Sequence[ApproachRow]) -> list[ApproachRow]:
    """The approaches that get worse, by the delay that they gain."""
    return sorted((row for row in rows if row.worse), key=lambda row: -row.analyses[-1].added_delay)


def _predicted(case: Case) -> dict[_Approach, ApproachMeasures]:
    prediction = case.timings.prediction
    return _by_approach(prediction.approaches) if prediction else {}


def _simulated(case: Case) -> dict[_Approach, ApproachMeasures]:
    return _by_approach(case.row.approaches) if case.row else {}


def _by_approach(approaches: Iterable[ApproachMeasures]) -> dict[_Approach, ApproachMeasures]:
    return {_Approach(measures.signal, measures.edge): measures for measures in approaches}


def _texts(approach: ApproachMeasures | None) -> list[str]:
    return [text(approach) if approach else NO_FIGURE for text in COLUMNS.values()]
