"""A NEMA ring-and-barrier controller as a Signal, and a Signal's cycle, splits and offset back in its `<tlLogic>`.

The Signal's cycle starts at the barrier after the coordinated phases, which no early return to green moves.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from lxml import etree

from sumo_busband.options.values import is_true, spell
from sumo_busband.signals import Phase, RingPhase, Signal
from sumo_busband.sumo import xml

CYCLE_KEYS = ("total-cycle-length", "cycle-length", "cycleTime")
_BEST_LIGHT = "GgyuOosr"


class _Split(NamedTuple):
    """A phase in the cycle: its green from `start` to `end`, and then its yellow and red."""

    phase: RingPhase
    start: float
    end: float

    @property
    def cleared(self) -> float:
        return round(self.end + self.phase.yellow + self.phase.red, 3)


def read_nema(logic: xml.Element, begin: float) -> Signal:
    params = {param.get("key", ""): param for param in logic.iterchildren("param")}
    stated = list(_stated_phases(logic, params))
    splits = list(_laid_out(stated))
    times = sorted({round(time, 3) for s in splits for time in (s.start, s.end, s.end + s.phase.yellow, s.cleared)})
    stages = list(pairwise(times))
    rings = tuple(
        split.phase._replace(stages=tuple(i for i, (start, _) in enumerate(stages) if split.start <= start < split.end))
        for split in splits
    )
    phases = _with_floors([_stage(splits, *stage) for stage in stages], rings)
    signal = Signal(xml.required(logic, "id"), phases, control="actuated", rings=rings)
    if not is_true(_text(params, "coordinate-mode")):
        return signal
    cycle = next((xml.time(params[key], "value", 60.0) for key in CYCLE_KEYS if key in params), 60.0)
    greens = sum(green for _, green in stated), sum(split.end - split.start for split in splits)
    if not (math.isclose(cycle, signal.cycle) and math.isclose(*greens)):
        return replace(signal, locked="it is a NEMA controller whose rings do not add up to its cycle and barriers")
    offset = begin if logic.get("offset") == "begin" else xml.time(logic, "offset", 0.0)
    return replace(signal, control="coordinated", offset=round((offset - _zero(signal, params)) % cycle, 3))


def write_nema(signal: Signal, logic: xml.Element) -> xml.Element:
    """The controller `logic`, changed in place. One that runs free keeps its longest greens."""
    params = {param.get("key", ""): param for param in logic.iterchildren("param")}
    for element in logic.iterchildren("phase"):
        if own := [phase for phase in signal.rings if phase.name == element.get("name")]:
            longest = min(signal.ring_green(phase) for phase in own)
            longest = longest if signal.adapts_within_cycle else max(_longest(element), own[0].min_green)
            element.attrib.update({"minDur": spell(own[0].min_green), "maxDur": spell(longest)})
    if signal.adapts_within_cycle:
        logic.set("offset", spell((signal.offset + _zero(signal, params)) % signal.cycle))
        for key in {"coordinate-mode", "maxRecall", *CYCLE_KEYS} & params.keys():
            logic.remove(params[key])
        if signal.on_max_recall:
            etree.SubElement(logic, "param", key="maxRecall", value=",".join(sorted(signal.on_max_recall)))
        etree.SubElement(logic, "param", key="coordinate-mode", value="true")
        etree.SubElement(logic, "param", key=CYCLE_KEYS[0], value=spell(signal.cycle))
    return logic


def _text(params: Mapping[str, xml.Element], key: str) -> str:
    return params[key].get("value", "") if key in params else ""


def _longest(element: xml.Element) -> float:
    return xml.time(element, "maxDur", xml.time(element, "duration", 0.0))


def _stated_phases(logic: xml.Element, params: Mapping[str, xml.Element]) -> Iterator[tuple[RingPhase, float]]:
    """Each with its longest green."""

    def numbers(key: str) -> list[str]:
        return _text(params, key).replace(",", " ").split()

    elements = {element.get("name", ""): element for element in logic.iterchildren("phase")}
    coordinated = numbers("coordinatePhases") or numbers("barrier2Phases")
    for ring in (0, 1):
        names = numbers(f"ring{ring + 1}")
        if (missing := {*names} - {"0", *elements}) or not {*names} & {*coordinated}:
            cause = f"names the phase '{min(missing)}', which it lacks" if missing else "has no coordinated phase"
            raise xml.fault(logic, f"is a NEMA controller whose ring{ring + 1} {cause}; mend its parameters")
        for place, element in ((place, elements[name]) for place, name in enumerate(names) if name != "0"):
            least = xml.time(element, "minDur", xml.time(element, "duration", 0.0))
            intergreen = xml.time(element, "yellow", 0.0), xml.time(element, "red", 0.0)
            name, state = element.get("name", ""), element.get("state", "")
            phase = RingPhase(name, ring, min(place // 2, 1), state, least, *intergreen, name in coordinated)
            phase = phase._replace(recall="min") if name in numbers("minRecall") else phase
            phase = phase._replace(recall="max") if name in numbers("maxRecall") else phase
            yield phase, max(least, _longest(element))


def _laid_out(stated: Sequence[tuple[RingPhase, float]]) -> Iterator[_Split]:
    """Both rings cross a barrier together, so the last phase of the shorter one stays green until then."""
    main, barrier = next(phase.side for phase, _ in stated if phase.coordinated), 0.0
    for side in (1 - main, main):
        rings = [[each for each in stated if (each[0].side, each[0].ring) == (side, ring)] for ring in (0, 1)]
        length = max(sum(green + phase.yellow + phase.red for phase, green in ring) for ring in rings)
        for ring in rings:
            time = barrier
            for place, (phase, green) in enumerate(ring, 1):
                end = barrier + length - phase.yellow - phase.red if place == len(ring) else time + green
                yield (split := _Split(phase, round(time, 3), round(end, 3)))
                time = split.cleared
        barrier += length


def _stage(splits: Sequence[_Split], start: float, end: float) -> Phase:
    """Only a time in which both rings show green may change its length."""
    running = [split for split in splits if split.start <= start < split.cleared]

    def shown(split: _Split, link: int) -> str:
        light = split.phase.state[link]
        if start < split.end or light not in "Gg":
            return light if start < split.end or light == "s" else "r"
        return "y" if start < round(split.end + split.phase.yellow, 3) else "r"

    def light(link: int) -> str:
        protecting = [split for split in running if split.phase.state[link] == "G"]
        return min((shown(split, link) for split in protecting or running), key=_BEST_LIGHT.find, default="r")

    duration, state = round(end - start, 3), "".join(map(light, range(len(splits[0].phase.state))))
    is_green = all(start < split.end for split in running)
    return Phase(duration, state, min(duration, 1.0)) if is_green else Phase(duration, state, duration, duration)


def _with_floors(phases: list[Phase], rings: Sequence[RingPhase]) -> tuple[Phase, ...]:
    """What a minimum green still lacks goes to the longest of its stages that may change."""
    for ring_phase in rings:
        free = (index for index in ring_phase.stages if phases[index].max_duration is None)
        for index in sorted(free, key=lambda index: -phases[index].duration):
            lacking = ring_phase.min_green - sum(phases[each].min_duration or 0.0 for each in ring_phase.stages)
            least = min((phases[index].min_duration or 0.0) + max(lacking, 0.0), phases[index].duration)
            phases[index] = replace(phases[index], min_duration=least)
    return tuple(phases)


def _zero(signal: Signal, params: Mapping[str, xml.Element]) -> float:
    """The second of the Signal's cycle from which the file's offset counts.

    For a TS2 controller that is the first start of a coordinated green, and for a Type 170 the first end of its red.
    """
    starts, phases = [0.0, *accumulate(signal.durations)], [phase for phase in signal.rings if phase.coordinated]
    if "170" in _text(params, "controllerType"):
        return min(starts[phase.stages[-1] + 1] + phase.yellow + phase.red for phase in phases)
    return min(starts[phase.stages[0]] for phase in phases)
