"""Turns one `<tlLogic>` into a Signal, and a Signal back into a `<tlLogic>`."""

import json
import math
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import accumulate, takewhile
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import is_true, spell
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import Control, Phase, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.nema import read_nema, write_nema
from sumo_busband.sumo.switching import add_rules, read_rules
from sumo_busband.timing.cycles import fit_durations
from sumo_busband.timing.limits import actuated_phases, running_limits

MOST_PHASES = 1000
_STATES = set("GgrsuyYoO")
_LIMITS = {"minDur": "min_duration", "maxDur": "max_duration", "earliestEnd": "earliest_end", "latestEnd": "latest_end"}
_ADAPTIVE = ("actuated", "delay_based")


class ProgramSource(NamedTuple):
    """What `Signal.source` holds: the program as its file spells it, and all else that it takes to write a new one.

    `unused` is a programID that the signal does not have, and `running` that of its program at `begin`.
    `spells` are the times from and to which SUMO runs this program, and `offset` the one that it then shows.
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
        return json.dumps([etree.tostring(logic, encoding="unicode", with_tail=False), *self[1:]])

    @property
    def signal(self) -> Signal:
        return replace(read_logic(self.logic, self.begin, self.step), offset=self.offset)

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


def read_logic(logic: xml.Element, begin: float, step: float) -> Signal:
    """The program as SUMO runs it from `begin`: its phases in running order, and the offset that results."""
    name, kind = xml.required(logic, "id"), logic.get("type", "static")
    elements = logic.findall("phase")
    if len(elements) > MOST_PHASES:
        raise xml.fault(
            logic, f"has {len(elements):,} phases, and the limit is {MOST_PHASES:,}; join those that are alike"
        )
    phases = [_phase(element, len(elements[0].get("state", ""))) for element in elements]
    if kind == "NEMA":
        return read_nema(logic, begin)
    chooses = kind != "static" and any(len(element.get("next", "").split()) > 1 for element in elements)
    order = list(range(len(elements))) if chooses else running_order(elements)
    running = tuple(phases[index] for index in order)
    running = _with_link_limits(running, logic) if kind == "actuated" else running
    offset = begin if logic.get("offset") == "begin" else xml.time(logic, "offset", 0.0)
    if all(_is_multiple(phase.duration, step) for phase in phases):
        offset = math.floor(offset / step + 1e-9) * step
    signal = Signal(name, running, control=_control(logic, running), locked=_obstacle(logic, kind))
    if kind == "actuated" and (ruled := read_rules(logic, signal)):
        signal = ruled if ruled.keeps_cycle else replace(ruled, locked="it runs free under switching rules")
    elif signal.adapts_within_cycle:
        signal = _fitted(signal, _cycle_time(logic) or signal.cycle)
    elif order != list(range(len(phases))):
        offset = _first_return(elements, [phase.duration for phase in phases], order[0], offset, begin)
    return replace(signal, offset=round(offset % signal.cycle, 3))


def write_logic(signal: Signal, original: xml.Element | None, begin: float, stem: str = "") -> xml.Element:
    """The signal as a full program. All that `original` holds beyond timings is kept; it is changed in place.

    The ids of the detectors that its rules read begin with `stem`.
    """
    if signal.rings and original is not None:
        return write_nema(signal, original)
    logic = etree.Element("tlLogic") if original is None else original
    if original is None or len(running_order(logic.findall("phase"))) != len(signal.phases):
        etree.strip_elements(logic, "phase")
        logic[:0] = [etree.Element("phase") for _ in signal.phases]
    elements = logic.findall("phase")
    order = running_order(elements)
    for index, phase in zip(order, signal.phases, strict=True):
        elements[index].attrib.update({"duration": spell(phase.duration), "state": phase.state})
        for attribute, name in _LIMITS.items():
            if (value := getattr(phase, name)) is None:
                etree.strip_attributes(elements[index], attribute)
            elif value != xml.time(elements[index], attribute, None):
                elements[index].set(attribute, spell(value))
    adapts = bool(actuated_phases(signal)) and not signal.rules
    coordinated = signal.adapts_within_cycle and adapts  # without a green that can wait, SUMO ignores the offset
    free = logic.get("type", "") if logic.get("type") in _ADAPTIVE else "actuated"
    kind = "actuated" if coordinated else free if signal.runs_free else "static"
    offset = signal.offset if coordinated else _file_offset(signal, elements, order, begin)
    program = logic.get("programID", "<unknown>")
    logic.attrib.clear()
    logic.attrib.update({"id": signal.id, "type": kind, "programID": program, "offset": spell(offset)})
    for param in logic.findall("param"):
        if param.get("key") in ("coordinated", "cycleTime"):
            logic.remove(param)
    if coordinated:
        etree.SubElement(logic, "param", key="coordinated", value="true")
        etree.SubElement(logic, "param", key="cycleTime", value=spell(signal.cycle))
    if signal.rules:
        add_rules(logic, [elements[index] for index in order], signal, stem)
    return logic


def _phase(element: xml.Element, size: int) -> Phase:
    state, duration = xml.required(element, "state"), xml.time(element, "duration", 0.0)
    if duration <= 0:
        raise xml.fault(element, "needs a duration above 0; give it one")
    if unknown := set(state) - _STATES:
        raise xml.fault(element, f"has the unknown light '{min(unknown)}' in its state; use only G g r s u y Y o O")
    if len(state) != size:
        raise xml.fault(element, f"has {len(state)} lights where the first phase has {size}; make them equal")
    limits = (xml.time(element, attribute, -1.0) for attribute in _LIMITS)
    return Phase(duration, state, *(value if value >= 0 else None for value in limits))


def _with_link_limits(phases: tuple[Phase, ...], logic: xml.Element) -> tuple[Phase, ...]:
    """linkMinDur and linkMaxDur bound the whole green of a link. Here they bound the last phase of that green."""
    bounded = list(phases)
    for key, param in _params(logic).items():
        name, _, link = key.partition(":")
        if name not in ("linkMinDur", "linkMaxDur") or not link.isdecimal() or int(link) >= len(phases[0].state):
            continue
        limit, shown = xml.time(param, "value", 0.0), [phase.state[int(link)] in "Gg" for phase in phases]
        for last in (i for i, phase in enumerate(phases) if shown[i] and not shown[(i + 1) % len(phases)]):
            run = list(takewhile(shown.__getitem__, range(last, last - len(phases), -1)))
            index = next((index for index in run if phases[index].is_green), last)
            lows = {i: bounded[i].min_duration or bounded[i].duration for i in run}
            left, phase = limit - sum(lows.values()) + lows[index], bounded[index]
            high = phase.max_duration or (math.inf if phase.min_duration else phase.duration)
            if name == "linkMinDur" and left > lows[index]:
                bounded[index] = replace(
                    phase, min_duration=left, max_duration=None if high == math.inf else max(left, high)
                )
            elif name == "linkMaxDur" and left < high and phase.min_duration:
                bounded[index] = replace(phase, max_duration=max(left, phase.min_duration))
    return tuple(bounded)


def _params(logic: xml.Element) -> dict[str, xml.Element]:
    return {param.get("key", ""): param for param in logic.iterchildren("param")}


def _cycle_time(logic: xml.Element) -> float | None:
    param = _params(logic).get("cycleTime")
    return None if param is None else xml.time(param, "value", None)


def _is_multiple(value: float, step: float) -> bool:
    return abs(value / step - round(value / step)) < 1e-6


def _control(logic: xml.Element, phases: Sequence[Phase]) -> Control:
    kind, coordinated = logic.get("type", "static"), _params(logic).get("coordinated")
    if kind == "static":
        return "fixed"
    has_anchor = any(phase.earliest_end is not None or phase.latest_end is not None for phase in phases)
    holds_cycle = coordinated is not None and is_true(coordinated.get("value")) and has_anchor
    return "coordinated" if kind == "actuated" and holds_cycle and not _obstacle(logic, kind) else "actuated"


def _obstacle(logic: xml.Element, kind: str) -> str | None:
    """Why the program's greens cannot be foreseen, if they cannot."""
    if kind == "static":
        return None
    if kind not in _ADAPTIVE:
        return f"its type '{kind}' chooses its phases by rules of its own"
    for phase in logic.iterchildren("phase"):
        if len(phase.get("next", "").split()) > 1:
            return "it chooses among several next phases, so their order is not fixed"
        overridden = any(xml.time(phase, attribute, 0.0) < 0 for attribute in _LIMITS)
        if overridden or phase.get("earlyTarget") or phase.get("finalTarget"):
            return "it switches by conditions of its own"
    return None


def _fitted(signal: Signal, cycle: float) -> Signal:
    """A coordinated program runs on its cycleTime, whatever its durations add up to: its greens take up the rest."""
    actuated, limits = actuated_phases(signal), list(running_limits(signal))
    for index, (duration, (low, high)) in enumerate(zip(signal.durations, limits, strict=True)):
        limits[index] = GreenLimits(low, high) if index in actuated or low == high else GreenLimits.exactly(duration)
    durations = fit_durations(signal.durations, limits, cycle)
    return replace(signal, control="actuated") if durations is None else signal.with_durations(durations)


def _successor(elements: Sequence[xml.Element], index: int) -> int:
    following = [*elements[index].get("next", "").split(), "-1"][0]
    if following == "-1":
        return (index + 1) % len(elements)
    if not following.isdecimal() or int(following) >= len(elements):
        raise xml.fault(elements[index], f'has next="{following}", but the phases are 0 to {len(elements) - 1}')
    return int(following)


def running_order(elements: Sequence[xml.Element]) -> list[int]:
    """The phases of the loop that the program settles into, by their places in the file."""
    visited: dict[int, int] = {}
    index = 0
    while index not in visited:
        visited[index] = len(visited)
        index = _successor(elements, index)
    return list(visited)[visited[index] :]


def _first_return(
    elements: Sequence[xml.Element], durations: Sequence[float], first: int, offset: float, begin: float
) -> float:
    """When phase `first` starts. SUMO picks the phase to begin with by the file's order, and only then obeys `next`."""
    elapsed = (begin - offset) % sum(durations)
    index = next((index for index, end in enumerate(accumulate(durations)) if elapsed < end), 0)
    start = begin - (elapsed - sum(durations[:index]))
    for _ in elements:
        if index == first:
            break
        start, index = start + durations[index], _successor(elements, index)
    return start


def _file_offset(signal: Signal, elements: Sequence[xml.Element], order: list[int], begin: float) -> float:
    """The offset to write so that the signal has its own: the inverse of `_first_return`."""
    if order == list(range(len(elements))):
        return signal.offset
    durations = [xml.time(element, "duration", 0.0) for element in elements]
    elapsed = (begin - signal.offset) % signal.cycle
    place = next((place for place, end in enumerate(accumulate(signal.durations)) if elapsed < end), 0)
    in_file = sum(durations[: order[place]]) + elapsed - sum(signal.durations[:place])
    return (begin - in_file) % sum(durations)
