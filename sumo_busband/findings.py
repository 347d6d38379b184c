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
