"""Reads one `<tlLogic>` as a Signal. `logic_writer` goes the other way."""

import json
import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import is_true
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import Control, Phase, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.link_limits import with_link_limits
from sumo_busband.sumo.nema import read_nema
from sumo_busband.sumo.rule_reader import RuledProgram, read_rules
from sumo_busband.timing.cycles import fit_durations
from sumo_busband.timing.limits import actuated_phases, running_limits

MOST_PHASES = 1000
LIMIT_FIELDS = {
    "minDur": "min_duration",
    "maxDur": "max_duration",
    "earliestEnd": "earliest_end",
    "latestEnd": "latest_end",
}
"""By the attribute of a `<phase>`, the field of Phase that holds it."""
ADAPTIVE_TYPES = ("actuated", "delay_based")
"""The types of program that vary their greens within stated limits, and keep the order of their phases."""
EDITED = "its timings were edited after its plan was written (rebuild that plan)"
"""The reason why such a signal is locked."""
_STATES = set("GgrsuyYoO")
_STEP_TOLERANCE = 1e-6
"""A duration within this share of a step from a whole number of steps is one."""
_ROUNDING = 1e-9
"""Keeps a whole number of steps from being rounded down to the one before."""


class ProgramSource(NamedTuple):
    """What `Signal.source` holds: the program as its file spells it, and all else that it takes to write a new one.

    `unused` is a programID that the signal does not have, and `running` that of its program at `begin`.
    `spells` are the times from and to which a plan may replace this program: those at which SUMO runs it, less the
    time to lead back to it before the scenario switches to another. `offset` is the one that it then shows.
    A saved state or a switching procedure may have `placed` it, so that its file's offset has no say.
    `lanes` are those that its parameters give detectors of their own.
    """

    logic: xml.Element
    begin: float
    step: float
    unused: str
    running: str
    spells: Sequence[Sequence[float]]
    offset: float
    placed: bool = False
    lanes: Sequence[str] = ()

    @classmethod
    def parse(cls, text: str) -> "ProgramSource":
        logic, *others = json.loads(text)
        return cls(xml.parse(logic), *others)

    def __str__(self) -> str:
        logic = deepcopy(self.logic)
        etree.cleanup_namespaces(logic)
        _, *others = self
        return json.dumps([etree.tostring(logic, encoding="unicode", with_tail=False), *others])

    @property
    def signal(self) -> Signal:
        """The timings of this program, before any plan."""
        return replace(read_logic(self.logic, self.begin, self.step), offset=self.offset)

    @property
    def ruled(self) -> RuledProgram | None:
        """The program with its switching rules, if it has ours."""
        return _read_plainly(self.logic, self.begin, self.step).ruled

    def takeover(self, start: float) -> float:
        """When a plan's program takes over from this one, in the spell from `start`.

        That is a step after the scenario's own switch to it, since SUMO takes simultaneous switches in any order.
        """
        return start + self.step if start > self.begin else start

    def without_own_detectors(self, logic: xml.Element) -> None:
        """Takes out the parameters that name detectors, so that SUMO places its usual ones."""
        for param in logic.findall("param"):
            if param.get("key") in self.lanes:
                logic.remove(param)


class _Read(NamedTuple):
    """A `signal` as if it had no rules of ours, and as it is `ruled` by them if it has."""

    signal: Signal
    ruled: RuledProgram | None = None


def read_logic(logic: xml.Element, begin: float, step: float) -> Signal:
    """The program as SUMO runs it from `begin`: its phases in running order, and the offset that results."""
    signal, ruled = _read_plainly(logic, begin, step)
    if ruled is None:
        return signal
    locked = None
    if ruled.is_edited:
        locked = EDITED
    elif ruled.written.runs_free:
        locked = "it runs free under switching rules"
    signal = ruled.running or signal
    return replace(signal, offset=round(signal.offset % signal.cycle, 3), locked=locked)


def stated_durations(logic: xml.Element) -> list[float]:
    """In running order, and whatever SUMO makes of them."""
    elements = logic.findall("phase")
    return [xml.time(elements[index], "duration", 0.0) for index in running_order(elements)]


def _read_plainly(logic: xml.Element, begin: float, step: float) -> _Read:
    name = xml.required(logic, "id")
    kind = logic.get("type", "static")
    elements = logic.findall("phase")
    if len(elements) > MOST_PHASES:
        raise xml.fault(
            logic, f"has {len(elements):,} phases, and the limit is {MOST_PHASES:,}; join those that are alike"
        )
    phases = [_phase(element, links=len(elements[0].get("state", ""))) for element in elements]
    if kind == "NEMA":
        return _Read(read_nema(logic, begin))

    file_order = list(range(len(elements)))
    has_no_fixed_order = kind != "static" and any(_has_choice_of_next(element) for element in elements)
    order = file_order if has_no_fixed_order else running_order(elements)
    running = tuple(phases[index] for index in order)
    offset = _stated_offset(logic, phases, begin, step)

    signal = Signal(name, running, offset, control=_control(logic, running), locked=_obstacle(logic, kind))
    ruled = None
    if kind == "actuated":
        ruled = read_rules(logic, [elements[index] for index in order], signal)
        signal = replace(signal, phases=with_link_limits(running, xml.params(logic)))
    if signal.adapts_within_cycle:
        signal = _fitted(signal, _cycle_time(logic) or signal.cycle)
    elif order != file_order:
        offset = _first_start(elements, [phase.duration for phase in phases], order[0], offset, begin)
    return _Read(replace(signal, offset=round(offset % signal.cycle, 3)), ruled)


def _phase(element: xml.Element, links: int) -> Phase:
    state = xml.required(element, "state")
    duration = xml.time(element, "duration", 0.0)
    if duration <= 0:
        raise xml.fault(element, "needs a duration above 0; give it one")
    if unknown := set(state) - _STATES:
        raise xml.fault(element, f"has the unknown light '{min(unknown)}' in its state; use only G g r s u y Y o O")
    if len(state) != links:
        raise xml.fault(element, f"has {len(state)} lights where the first phase has {links}; make them equal")
    limits = {field: _limit(element, attribute) for attribute, field in LIMIT_FIELDS.items()}
    return Phase(duration, state, **limits)


def _limit(element: xml.Element, attribute: str) -> float | None:
    """A negative value is no limit: it tells SUMO to look for a condition that gives one."""
    seconds = xml.time(element, attribute, None)
    return None if seconds is None or seconds < 0 else seconds


def _stated_offset(logic: xml.Element, phases: Sequence[Phase], begin: float, step: float) -> float:
    """A program whose phases all last whole steps shows its offset rounded down to a step."""
    offset = begin if logic.get("offset") == "begin" else xml.time(logic, "offset", 0.0)
    if all(_is_multiple(phase.duration, step) for phase in phases):
        return math.floor(offset / step + _ROUNDING) * step
    return offset


def _cycle_time(logic: xml.Element) -> float | None:
    param = xml.params(logic).get("cycleTime")
    return None if param is None else xml.time(param, "value", None)


def _is_multiple(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < _STEP_TOLERANCE


def _has_choice_of_next(phase: xml.Element) -> bool:
    return len(phase.get("next", "").split()) > 1


def _control(logic: xml.Element, phases: Sequence[Phase]) -> Control:
    """An actuated program keeps a cycle only if it says so and ties some phase's end to that cycle."""
    kind = logic.get("type", "static")
    if kind == "static":
        return "fixed"
    param = xml.params(logic).get("coordinated")
    says_coordinated = param is not None and is_true(param.get("value"))
    has_anchor = any(phase.earliest_end is not None or phase.latest_end is not None for phase in phases)
    if kind == "actuated" and says_coordinated and has_anchor and not _obstacle(logic, kind):
        return "coordinated"
    return "actuated"


def _obstacle(logic: xml.Element, kind: str) -> str | None:
    """Why the program's greens cannot be foreseen, if they cannot."""
    if kind == "static":
        return None
    if kind not in ADAPTIVE_TYPES:
        return f"its type '{kind}' chooses its phases by rules of its own"
    for phase in logic.iterchildren("phase"):
        if _has_choice_of_next(phase):
            return "it chooses among several next phases, so their order is not fixed"
        overridden = any(xml.time(phase, attribute, 0.0) < 0 for attribute in LIMIT_FIELDS)
        if overridden or phase.get("earlyTarget") or phase.get("finalTarget"):
            return "it switches by conditions of its own"
    return None


def _fitted(signal: Signal, cycle: float) -> Signal:
    """A coordinated program runs on its cycleTime, whatever its durations add up to: its greens take up the rest."""
    actuated = actuated_phases(signal)
    limits = list(running_limits(signal))
    for index, duration in enumerate(signal.durations):
        if index not in actuated and limits[index].shortest != limits[index].longest:
            limits[index] = GreenLimits.exactly(duration)
    durations = fit_durations(signal.durations, limits, cycle)
    if durations is None:  # it cannot keep that cycle, and so runs free
        return replace(signal, control="actuated")
    return signal.with_durations(durations)


def _successor(elements: Sequence[xml.Element], index: int) -> int:
    """The place in the file of the phase that follows this one: the first that it names as `next`, if any."""
    named = elements[index].get("next", "").split()
    if not named or named[0] == "-1":
        return (index + 1) % len(elements)
    following = named[0]
    if not following.isdecimal() or int(following) >= len(elements):
        raise xml.fault(elements[index], f'has next="{following}", but the phases are 0 to {len(elements) - 1}')
    return int(following)


def running_order(elements: Sequence[xml.Element]) -> list[int]:
    """The phases of the loop that the program settles into, by their places in the file."""
    visited: list[int] = []
    index = 0
    while index not in visited:
        visited.append(index)
        index = _successor(elements, index)
    return visited[visited.index(index) :]


def phase_at(durations: Sequence[float], elapsed: float) -> int:
    """The place of the phase that runs `elapsed` seconds into the cycle."""
    return next((index for index, end in enumerate(accumulate(durations)) if elapsed < end), 0)


def _first_start(
    elements: Sequence[xml.Element], durations: Sequence[float], first: int, offset: float, begin: float
) -> float:
    """When phase `first` starts. SUMO picks the phase to begin with by the file's order, and only then obeys `next`."""
    elapsed = (begin - offset) % sum(durations)
    index = phase_at(durations, elapsed)
    start = begin - (elapsed - sum(durations[:index]))
    for _ in elements:
        if index == first:
            break
        start += durations[index]
        index = _successor(elements, index)
    return start
