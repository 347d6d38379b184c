"""Findings in groups, with those that an engineer can act on first."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from sumo_busband.findings import Finding, FindingKind
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.names import approach_name, turn_name
from sumo_busband.wording.kinds import LISTED_KINDS
from sumo_busband.wording.words import number

NOTABLE_OVERFLOW = 0.1
"""The share of simulated buses that must find a stop full before the report says so."""
SHOWN = 3
"""Findings of one kind that are in view before the reader asks for the rest."""
_QUOTED = re.compile(r"([Ss]top |[Ll]ine |[Ss]ignal )?(?<!\w)'([^'\s]+)'")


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


def grouped(cases: Sequence[Case], findings: Iterable[Finding]) -> list[FindingGroup]:
    """`findings`, the network's own and those of simulation, each once and in the reader's names."""
    outside = cases[0].network.signals.keys() - cases[0].selected
    everything = [*findings, *cases[0].network.findings, *_simulated(cases)]
    everything = [each for each in everything if each.kind != "left-alone" or each.subject not in outside]
    sentence = wording_for(cases[0])
    groups = []
    for kind in LISTED_KINDS:
        messages = [sentence(each.message) for each in everything if each.kind == kind.name]
        if messages:
            groups.append(FindingGroup(kind.name, kind.heading, kind.advice, tuple(dict.fromkeys(messages))))
    return groups


def wording_for(case: Case) -> Callable[[str], str]:
    """Makes a message a sentence, with streets in place of the ids that it quotes, and long ids shortened."""
    network = case.network
    names = {name: approach_name(network, name) for name, edge in network.edges.items() if edge.name}
    for id_, movement in network.movements.items():
        if movement.from_edge in names:
            names[id_] = f"{names[movement.from_edge]}: {turn_name(movement)}"
    stops = {id_: stop.name for id_, stop in network.stops.items() if stop.name}
    signals = case.signal_names

    def renamed(match: re.Match[str]) -> str:
        before, id_ = match[1] or "", match[2]
        known = {"stop ": stops, "line ": {}, "signal ": signals}.get(before.lower())
        name = known.get(id_, id_) if known is not None else signals.get(id_) or names.get(id_, id_)
        return f"{before}'{name}'"

    def sentence(message: str) -> str:
        message = re.sub(r"^[a-z]+ ", lambda word: word[0].capitalize(), message)
        return message and _QUOTED.sub(renamed, message).removesuffix(".") + "."

    return sentence


def _simulated(cases: Sequence[Case]) -> Iterator[Finding]:
    for case in cases:
        if case.row is None:
            continue
        if teleports := case.row.measures.get("teleports"):
            message = f"{case.name}: SUMO teleported {number(teleports)} stuck vehicles a run, so delay is understated."
            yield Finding("note", "", message)
        if gone := case.row.measures.get("discarded"):
            yield Finding(
                "warning", "", f"{case.name}: SUMO discarded {number(gone)} vehicles a run, so delay is understated."
            )
        if case is cases[0] and len(cases) > 1:
            continue
        for stop, share in sorted(case.row.overflow.items(), key=lambda item: -item[1]):
            if share >= NOTABLE_OVERFLOW:
                yield Finding(
                    "overflow", stop, f"{case.name}: {share:.0%} of simulated buses found stop '{stop}' full."
                )
