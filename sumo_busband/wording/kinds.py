"""The kinds of finding, as the terminal and the report both show them."""

from dataclasses import dataclass

from sumo_busband.findings import FindingKind


@dataclass(frozen=True)
class Kind:
    """The `heading` stands above the findings of this kind, and the `advice` says what to make of them."""

    name: FindingKind
    heading: str
    advice: str = ""


VERDICT = Kind("verdict", "Verdict")
"""What simulation decided. It stands beside the result, and not in the list of findings."""

LISTED_KINDS = (
    Kind("warning", "Warnings", "These bear on whether the plan works."),
    Kind("saturated", "Saturated approaches", "No offset helps where a queue never clears. They need more green."),
    Kind("overflow", "Stops likely to overflow", "Buses will queue for a berth. Add one, or shorten the dwell."),
    Kind("pedestrians", "Pedestrians", "These crossings get less green or a longer wait."),
    Kind("break", "Band breaks", "Buses should expect a red here."),
    Kind("limit", "What limits each band", "More green or a shorter queue at these signals would widen the band."),
    Kind("left-alone", "Left alone", "The plan works around these."),
    Kind("changed", "Changes to check", "Beyond offsets, these need an engineer's approval."),
    Kind("priority", "Strategies", "How each signal is controlled, and why."),
    Kind("assumed", "Assumed, not read", "The scenario does not give these values. Check them against the street."),
    Kind("note", "Notes"),
)
"""In the order in which they are listed, with those that an engineer can act on first."""

KINDS = (VERDICT, *LISTED_KINDS)
