"""What an engineer should know about a scenario or a plan. `wording/` has the sentence for each code."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

FindingKind = Literal[
    "verdict",
    "warning",
    "assumed",
    "left-alone",
    "changed",
    "break",
    "limit",
    "saturated",
    "overflow",
    "note",
    "pedestrians",
    "priority",
]


@dataclass(frozen=True)
class Finding:
    """One thing that was found. `subject` is the id of the signal, line, stop or movement concerned, or ''.

    Programs tell findings apart by their `code`, and read the figures from `values`. `message` is the same in a
    sentence, with things called by their ids.
    """

    kind: FindingKind
    subject: str
    message: str
    code: str = field(default="", compare=False)
    values: Mapping[str, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Breach:
    """A rule of safe signalling that SUMO's lights broke at the simulation `time`. The `finding` says how."""

    time: float
    finding: Finding

    @property
    def signal(self) -> str:
        return self.finding.subject

    @property
    def code(self) -> str:
        return self.finding.code

    @property
    def message(self) -> str:
        """The finding's clause as a sentence."""
        clause = self.finding.message
        return f"{clause[:1].upper()}{clause[1:]}."


@dataclass(frozen=True)
class Judgement:
    """What came of watching the lights of these `signals` from `begin` to `end`.

    `findings` are the edits of a plan that SUMO does not follow or, with no plan, the faults of the scenario's lights.
    """

    breaches: tuple[Breach, ...]
    findings: tuple[Finding, ...]
    signals: tuple[str, ...]
    begin: float
    end: float
