"""The scenario's own WAUTs, SUMO's time-of-day schedules, and the times that they leave to a plan."""

import math
from collections.abc import Iterable, Iterator, Sequence

from sumo_busband.sumo import xml
from sumo_busband.sumo.lights import ProgramSpell
from sumo_busband.timing.transitions import MOST_CYCLES

LOOK_AHEAD = 1800.0
"""Seconds after the period in which a switch still counts, since a run goes on until its last vehicles have left."""
STRETCHED_CYCLES = 2
"""Within so many cycles of a switch by a procedure, the program has reached its own offset."""


def with_next_switch(seen: Sequence[ProgramSpell], wauts: Iterable[xml.Element], end: float) -> list[ProgramSpell]:
    """The spells that were `seen` until `end`. The last stops where one of these WAUTs ends it soon after."""
    *earlier, last = seen
    switches = (time for waut in wauts for time in _switches_from(waut, last))
    stop = min((time for time in switches if time <= end + LOOK_AHEAD), default=math.inf)
    return [*earlier, last._replace(stop=stop)]


def _switches_from(waut: xml.Element, spell: ProgramSpell) -> Iterator[float]:
    """The first time after the spell's start at which each of the WAUT's switches leads to another program."""
    period = xml.time(waut, "period", 0.0)
    for switch in waut.iterchildren("wautSwitch"):
        time = xml.time(waut, "refTime", 0.0) + xml.time(switch, "time", 0.0)
        if period > 0:
            time = spell.start + ((time - spell.start) % period or period)
        if time > spell.start and switch.get("to") != spell.program:
            yield time


def open_to_a_plan(
    spells: Iterable[ProgramSpell], begin: float, cycle: float, has_procedure: bool
) -> list[tuple[float, float]]:
    """The part of each spell in which a plan may replace its program, which has this `cycle`.

    A switch fits only the timings that it was made for, so a plan must have time to lead back to those. A procedure
    makes its switch up to a cycle after it has begun to wait for it, and then stretches the program into step.
    """
    way_back = (MOST_CYCLES + 1 if has_procedure else MOST_CYCLES) * cycle
    parts = []
    for _, start, stop in spells:
        in_step = start + STRETCHED_CYCLES * cycle if has_procedure and start > begin else start
        if in_step < stop - way_back:
            parts.append((in_step, stop - way_back))
    return parts
