"""The table of approaches: each one's capacity analysis before and after, predicted and simulated."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import approach_name


class Analysis(NamedTuple):
    """`figures` has one entry for each case, which is None where no vehicle came."""

    basis: str
    figures: tuple[ApproachMeasures | None, ...]

    @property
    def worse(self) -> bool:
        before, after = self.figures[0], self.figures[-1]
        return bool(before and after and after.is_worse_than(before))

    @property
    def added_delay(self) -> float:
        before, after = self.figures[0], self.figures[-1]
        return after.delay - before.delay if before and after else 0.0


@dataclass(frozen=True)
class ApproachRow:
    signal: str
    edge: str
    name: str
    analyses: tuple[Analysis, ...]

    @property
    def worse(self) -> bool:
        """By simulation, where there was any."""
        return self.analyses[-1].worse


def approach_rows(cases: Sequence[Case], signals: Sequence[str]) -> list[ApproachRow]:
    """In the order of `signals`. Those outside a selection are left out, unless they get worse."""
    sources = {
        "predicted": [case.timings.prediction.approaches if case.timings.prediction else () for case in cases],
        "simulated": [case.row.approaches if case.row else () for case in cases],
    }
    found = {basis: [{(a.signal, a.edge): a for a in each} for each in source] for basis, source in sources.items()}
    order = {signal: place for place, signal in enumerate(signals)}
    rows = []
    for key in sorted(
        {key for source in found.values() for each in source for key in each}, key=lambda key: (order[key[0]], key[1])
    ):
        analyses = (Analysis(basis, tuple(each.get(key) for each in source)) for basis, source in found.items())
        name = approach_name(cases[0].network, key[1])
        rows.append(ApproachRow(*key, name, tuple(each for each in analyses if any(each.figures))))
    return [row for row in rows if row.worse or row.signal in cases[0].selected]


def worst_first(rows: Sequence[ApproachRow]) -> list[ApproachRow]:
    return sorted((row for row in rows if row.worse), key=lambda row: -row.analyses[-1].added_delay)
