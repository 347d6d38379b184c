"""Findings on progression bands: where they break, what limits them, saturated approaches and crowded stops."""

from typing import Literal, NamedTuple, assert_never

from sumo_busband.signals import LONGEST_CYCLE
from sumo_busband.wording.catalogue import Names, finding

BreakCode = Literal[
    "runs-free",
    "long-cycle",
    "no-green",
    "no-certain-green",
    "short-green",
    "saturated",
    "different-cycles",
    "later-break",
    "berths",
    "queue",
    "missed-green",
    "no-corridor",
]
BandEdge = Literal["berths", "end-of-green", "queue", "start-of-green"]
"""What a band touches at the stop line that limits it."""

_EDGES: dict[BandEdge, str] = {
    "berths": "the berths of the stop beyond",
    "end-of-green": "the end of green",
    "queue": "the queue",
    "start-of-green": "the start of green",
}


class BreakCause(NamedTuple):
    """Why a band does not go on. `signal` is the one at fault, if any.

    `seconds` are the two cycles for "different-cycles", and the narrowest band that counts for "missed-green".
    """

    code: BreakCode
    signal: str = ""
    seconds: tuple[float, ...] = ()


def break_reason(names: Names, cause: BreakCause) -> str:
    """The cause as the end of a sentence."""
    code, signal, seconds = cause
    match code:
        case "runs-free":
            return f"signal {names.signal(signal)} is actuated and runs free"
        case "long-cycle":
            return f"the cycle of signal {names.signal(signal)} is longer than {LONGEST_CYCLE} s"
        case "no-green":
            return f"signal {names.signal(signal)} gives it no green"
        case "no-certain-green":
            return f"signal {names.signal(signal)} gives it no certain green"
        case "short-green":
            return f"signal {names.signal(signal)} gives it too short a green"
        case "saturated":
            return f"the queue at signal {names.signal(signal)} does not clear"
        case "different-cycles":
            return f"their cycles differ ({seconds[0]:g} s and {seconds[1]:g} s)"
        case "later-break":
            return "a band carried further would have to break at a later signal"
        case "berths":
            return "a band through both would bring a stop more buses than it has berths"
        case "queue":
            return "a band through both would run into a queue"
        case "missed-green":
            return f"no band of {seconds[0]:g} s that has come this far meets the green there"
        case "no-corridor":
            return "no corridor that buses share goes this way"
        case _:
            assert_never(code)


def _line(names: Names, line: str, is_corridor: bool) -> str:
    """A corridor stands for the many lines with few buses that share it."""
    noun = "corridor" if is_corridor else "line"
    return f"{noun} {names.line(line)}"


@finding("break", about="line")
def band_breaks(names: Names, line: str, is_corridor: bool, before: str, after: str, cause: BreakCause) -> str:
    if before == after:
        place = f"between two stop lines of signal {names.signal(before)}"
    else:
        place = f"between signals {names.signal(before)} and {names.signal(after)}"
    return f"The band of {_line(names, line, is_corridor)} breaks {place}: {break_reason(names, cause)}."


@finding("limit", about="line")
def band_limited_at_signal(names: Names, line: str, is_corridor: bool, width: float, signal: str, by: BandEdge) -> str:
    return (
        f"The band of {_line(names, line, is_corridor)} is held to {width:.1f} s "
        f"by {_EDGES[by]} at signal {names.signal(signal)}."
    )


@finding("limit", about="line")
def band_limited_by_ratio(
    names: Names, line: str, is_corridor: bool, width: float, opposite: str, opposite_is_corridor: bool
) -> str:
    return (
        f"The band of {_line(names, line, is_corridor)} is held to {width:.1f} s "
        f"by the directional ratio with {_line(names, opposite, opposite_is_corridor)}."
    )


@finding("saturated", about="movement")
def queue_blocks_band(names: Names, movement: str, signal: str, saturation: float) -> str:
    return (
        f"The queue of movement {names.movement(movement)} at signal {names.signal(signal)} does not clear: "
        f"its cars need {saturation:.0%} of its green, so no band passes there."
    )


@finding("overflow", about="stop")
def stop_overflows(names: Names, stop: str, buses_per_hour: float, berths: int, chance: float) -> str:
    return (
        f"Stop {names.stop(stop)} is likely to overflow: if its {buses_per_hour:.0f} buses an hour come at random, "
        f"{chance:.0%} of cycles bring more than the {berths} that it holds."
    )
