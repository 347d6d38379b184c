"""Findings in groups, with those that an engineer can act on first."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sumo_busband.evaluation import Row
from sumo_busband.findings import Finding, FindingKind
from sumo_busband.measures import DISCARDED, TELEPORTS
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import StreetNames
from sumo_busband.wording import simulated
from sumo_busband.wording.catalogue import Names, sentence
from sumo_busband.wording.kinds import LISTED_KINDS, VERDICT
from sumo_busband.wording.words import as_sentence

NOTABLE_OVERFLOW = 0.1
"""The share of simulated buses that must find a stop full before the report says so."""
SHOWN = 3
"""Findings of one kind that are in view before the reader asks for the rest."""


class Sourced(NamedTuple):
    """A finding, with the name of the timings or the period that it is about, where the page has several."""

    finding: Finding
    source: str = ""

    def text(self, names: Names) -> str:
        words = as_sentence(sentence(self.finding, names))
        return f"{self.source}: {words}" if self.source else words


@dataclass(frozen=True)
class FindingGroup:
    kind: FindingKind
    title: str
    advice: str
    messages: tuple[str, ...]

    @property
    def shown(self) -> tuple[str, ...]:
        """The first few messages. A single one more is not worth folding away."""
        if len(self.messages) <= SHOWN + 1:
            return self.messages
        return self.messages[:SHOWN]

    @property
    def folded(self) -> tuple[str, ...]:
        return self.messages[len(self.shown) :]


def verdicts(case: Case, findings: Iterable[Sourced]) -> list[str]:
    """What simulation decided, in the names of the case's streets."""
    names = StreetNames(case.network)
    return [each.text(names) for each in findings if each.finding.kind == VERDICT.name]


def grouped(cases: Sequence[Case], findings: Iterable[Sourced]) -> list[FindingGroup]:
    """`findings`, the network's own and those of simulation, each once and in the names of the streets."""
    existing = cases[0]
    everything = [*findings, *map(Sourced, existing.network.findings), *_of_simulation(cases)]
    listed = [each for each in everything if not _goes_without_saying(each.finding, existing)]
    names = StreetNames(existing.network)
    groups = []
    for kind in LISTED_KINDS:
        messages = [each.text(names) for each in listed if each.finding.kind == kind.name]
        if messages:
            groups.append(FindingGroup(kind.name, kind.heading, kind.advice, tuple(dict.fromkeys(messages))))
    return groups


def _goes_without_saying(finding: Finding, case: Case) -> bool:
    """Whether it says that a signal outside the selection is left alone."""
    is_outside = finding.subject in case.network.signals and finding.subject not in case.selected
    return is_outside and finding.kind == "left-alone"


def _of_simulation(cases: Sequence[Case]) -> Iterator[Sourced]:
    """Stops that overflow under the existing timings are named only where there is no plan."""
    for case in cases:
        if case.row is None:
            continue
        findings = list(_understated_delay(case.row))
        if case is not cases[0] or len(cases) == 1:
            findings += _crowded_stops(case.row)
        for finding in findings:
            yield Sourced(finding, case.name)


def _understated_delay(row: Row) -> Iterator[Finding]:
    if teleported := row.measures.get(TELEPORTS.key):
        yield simulated.vehicles_teleported(vehicles=teleported)
    if discarded := row.measures.get(DISCARDED.key):
        yield simulated.vehicles_discarded(vehicles=discarded)


def _crowded_stops(row: Row) -> Iterator[Finding]:
    """The most crowded comes first."""
    for stop in sorted(row.overflow, key=lambda stop: -row.overflow[stop]):
        if row.overflow[stop] >= NOTABLE_OVERFLOW:
            yield simulated.buses_found_stop_full(stop=stop, share=row.overflow[stop])
