"""A NEMA ring-and-barrier controller as a Signal, and a Signal's cycle, splits and offset back in its `<tlLogic>`.

The Signal's cycle starts at the barrier after the coordinated phases, which no early return to green moves.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from lxml import etree

from sumo_busband.options.values import is_true, spell
from sumo_busband.signals import Phase, RingPhase, Signal
from sumo_busband.sumo import binaries, xml

CYCLE_KEYS = ("total-cycle-length", "cycle-length", "cycleTime")
"""The parameters under which SUMO looks for the cycle, in its order."""
DEFAULT_CYCLE = 60.0
"""SUMO's, in seconds."""
DEFAULT_MIN_RECALL = tuple("12345678")
"""The phases that SUMO puts on minimum recall where a controller has no `minRecall`. An empty one recalls none."""
LAGGING_SINCE = (1, 29)
"""Before this version, SUMO holds a coordinated phase until the barrier, even if another is to follow it."""
RINGS = (0, 1)
PHASES_PER_SIDE = 2
"""A ring lists two places on each side of the barrier."""
NO_PHASE = "0"
"""Stands in a ring's list for a place that is empty."""
SHORTEST_STAGE = 1.0
"""Seconds to which a time with green in both rings may shrink, if no minimum green needs more."""
_LIGHTS_BY_RANK = "GgyuOosr"
"""Where two phases show a link different lights, the one that comes first here wins."""

Params = Mapping[str, xml.Element]


class _Stated(NamedTuple):
    """A phase as the file gives it, with its longest green."""

    phase: RingPhase
    green: float


class _Split(NamedTuple):
    """A phase in the cycle: its green from `start` to `end`, and then its yellow and red."""

    phase: RingPhase
    start: float
    end: float

    @property
    def yellow_end(self) -> float:
        return round(self.end + self.phase.yellow, 3)

    @property
    def cleared(self) -> float:
        return round(self.end + self.phase.yellow + self.phase.red, 3)

    def light(self, link: int, time: float) -> str:
        """What the phase shows this link at a time between its start and its end of red."""
        in_green = self.phase.state[link]
        if time < self.end or in_green == "s":
            return in_green
        if in_green in "Gg" and time < self.yellow_end:
            return "y"
        return "r"


def read_nema(logic: xml.Element, begin: float) -> Signal:
    """The Signal's phases are stages: the times between two changes in either ring, with every green at its longest."""
    params = xml.params(logic)
    stated = list(_stated_phases(logic, params))
    splits = list(_laid_out(stated))
    changes = set()
    for split in splits:
        changes |= {split.start, split.end, split.yellow_end, split.cleared}
    stages = list(pairwise(sorted(changes)))
    rings = tuple(_with_stages(split, stages) for split in splits)
    phases = _with_minimum_greens([_stage(splits, start, end) for start, end in stages], rings)
    signal = Signal(xml.required(logic, "id"), phases, control="actuated", rings=rings)
    if _has_lagging_phase(rings) and binaries.is_older_than(LAGGING_SINCE):
        version = binaries.version()
        reason = f"it is a NEMA controller with a lagging phase, which needs SUMO 1.29 or later, and this is {version}"
        return replace(signal, locked=reason)
    if not is_true(_text(params, "coordinate-mode")):
        return signal

    cycle = _stated_cycle(params)
    stated_green = sum(each.green for each in stated)
    shown_green = sum(split.end - split.start for split in splits)
    if not math.isclose(cycle, signal.cycle) or not math.isclose(stated_green, shown_green):
        return replace(signal, locked="it is a NEMA controller whose rings do not add up to its cycle and barriers")
    offset = begin if logic.get("offset") == "begin" else xml.time(logic, "offset", 0.0)
    offset -= _offset_reference(signal, params)
    return replace(signal, control="coordinated", offset=round(offset % cycle, 3))


def write_nema(signal: Signal, logic: xml.Element) -> xml.Element:
    """The controller `logic`, changed in place. One that runs free keeps its longest greens."""
    for element in logic.iterchildren("phase"):
        in_rings = [phase for phase in signal.rings if phase.name == element.get("name")]  # one may be in both
        if not in_rings:
            continue
        shortest = in_rings[0].min_green
        if signal.adapts_within_cycle:
            longest = min(signal.ring_green(phase) for phase in in_rings)
        else:
            longest = max(_green(element, "maxDur"), shortest)
        element.attrib.update({"minDur": spell(shortest), "maxDur": spell(longest)})
    if signal.adapts_within_cycle:
        _write_coordination(signal, logic)
    return logic


def _write_coordination(signal: Signal, logic: xml.Element) -> None:
    params = xml.params(logic)
    logic.set("offset", spell((signal.offset + _offset_reference(signal, params)) % signal.cycle))
    for key in {"coordinate-mode", "maxRecall", *CYCLE_KEYS} & params.keys():
        logic.remove(params[key])
    if signal.on_max_recall:
        etree.SubElement(logic, "param", key="maxRecall", value=",".join(sorted(signal.on_max_recall)))
    etree.SubElement(logic, "param", key="coordinate-mode", value="true")
    etree.SubElement(logic, "param", key=CYCLE_KEYS[0], value=spell(signal.cycle))


def _text(params: Params, key: str) -> str:
    return params[key].get("value", "") if key in params else ""


def _phase_names(params: Params, key: str) -> list[str]:
    return _text(params, key).replace(",", " ").split()


def _stated_cycle(params: Params) -> float:
    for key in CYCLE_KEYS:
        if key in params:
            return xml.time(params[key], "value", DEFAULT_CYCLE)
    return DEFAULT_CYCLE


def _green(element: xml.Element, limit: Literal["minDur", "maxDur"]) -> float:
    """A phase that does not state this limit has its duration for it."""
    return xml.time(element, limit, xml.time(element, "duration", 0.0))


def _recall(params: Params, name: str) -> Literal["min", "max"] | None:
    if name in _phase_names(params, "maxRecall"):
        return "max"
    on_min_recall = _phase_names(params, "minRecall") if "minRecall" in params else DEFAULT_MIN_RECALL
    if name in on_min_recall:
        return "min"
    return None


def _has_lagging_phase(rings: Sequence[RingPhase]) -> bool:
    """Whether a phase follows a coordinated one in its ring, before the barrier."""
    return any(
        first.coordinated and (first.ring, first.side) == (second.ring, second.side)
        for first, second in pairwise(rings)
    )


def _stated_phases(logic: xml.Element, params: Params) -> Iterator[_Stated]:
    """The phases of the first ring in their order, and then those of the second."""
    elements = {element.get("name", ""): element for element in logic.iterchildren("phase")}
    coordinated = _phase_names(params, "coordinatePhases") or _phase_names(params, "barrier2Phases")
    for ring in RINGS:
        key = f"ring{ring + 1}"
        names = _phase_names(params, key)
        missing = set(names) - {NO_PHASE, *elements}
        if missing or set(names).isdisjoint(coordinated):
            cause = f"names the phase '{min(missing)}', which it lacks" if missing else "has no coordinated phase"
            raise xml.fault(logic, f"is a NEMA controller whose {key} {cause}; mend its parameters")
        for place, name in enumerate(names):
            if name == NO_PHASE:
                continue
            element = elements[name]
            phase = RingPhase(
                name=name,
                ring=ring,
                side=0 if place < PHASES_PER_SIDE else 1,
                state=element.get("state", ""),
                min_green=_green(element, "minDur"),
                yellow=xml.time(element, "yellow", 0.0),
                red=xml.time(element, "red", 0.0),
                coordinated=name in coordinated,
                recall=_recall(params, name),
            )
            yield _Stated(phase, green=max(phase.min_green, _green(element, "maxDur")))


def _laid_out(stated: Sequence[_Stated]) -> Iterator[_Split]:
    """Each phase's place in the cycle. The side of the barrier that has the coordinated phases comes last."""
    main_side = next(each.phase.side for each in stated if each.phase.coordinated)
    barrier = 0.0
    for side in (1 - main_side, main_side):
        on_side = [each for each in stated if each.phase.side == side]
        rings = [_in_ring(on_side, ring) for ring in RINGS]
        next_barrier = barrier + max(_length(ring) for ring in rings)
        for ring in rings:
            yield from _between_barriers(ring, barrier, next_barrier)
        barrier = next_barrier


def _in_ring(stated: Sequence[_Stated], ring: int) -> list[_Stated]:
    return [each for each in stated if each.phase.ring == ring]


def _length(stated: Sequence[_Stated]) -> float:
    return sum(green + phase.yellow + phase.red for phase, green in stated)


def _between_barriers(ring: Sequence[_Stated], barrier: float, next_barrier: float) -> Iterator[_Split]:
    """Both rings cross a barrier together, so the last phase of the shorter one stays green until then."""
    start = barrier
    for place, (phase, green) in enumerate(ring, start=1):
        is_last = place == len(ring)
        end = next_barrier - phase.yellow - phase.red if is_last else start + green
        split = _Split(phase, round(start, 3), round(end, 3))
        yield split
        start = split.cleared


def _with_stages(split: _Split, stages: Sequence[tuple[float, float]]) -> RingPhase:
    in_green = tuple(index for index, (start, _) in enumerate(stages) if split.start <= start < split.end)
    return split.phase._replace(stages=in_green)


def _stage(splits: Sequence[_Split], start: float, end: float) -> Phase:
    """What both rings show between these times. Only a stage in which both are green may change its length."""
    running = [split for split in splits if split.start <= start < split.cleared]
    links = range(len(splits[0].phase.state))
    state = "".join(_light(running, link, start) for link in links)
    duration = round(end - start, 3)
    if all(start < split.end for split in running):
        return Phase(duration, state, min_duration=min(duration, SHORTEST_STAGE))
    return Phase(duration, state, min_duration=duration, max_duration=duration)


def _light(running: Sequence[_Split], link: int, time: float) -> str:
    """A phase that gives the link a protected green decides its light, also during its yellow and red."""
    protecting = [split for split in running if split.phase.state[link] == "G"]
    lights = [split.light(link, time) for split in protecting or running]
    return min(lights, key=_LIGHTS_BY_RANK.find, default="r")


def _with_minimum_greens(phases: list[Phase], rings: Sequence[RingPhase]) -> tuple[Phase, ...]:
    """Spreads each minimum green over its stages. What it still lacks goes to the longest that may change."""
    for ring_phase in rings:
        adjustable = [index for index in ring_phase.stages if phases[index].max_duration is None]
        for index in sorted(adjustable, key=lambda index: -phases[index].duration):
            assured = sum(phases[each].min_duration or 0.0 for each in ring_phase.stages)
            lacking = max(ring_phase.min_green - assured, 0.0)
            stage = phases[index]
            shortest = min((stage.min_duration or 0.0) + lacking, stage.duration)
            phases[index] = replace(stage, min_duration=shortest)
    return tuple(phases)


def _offset_reference(signal: Signal, params: Params) -> float:
    """The second of the Signal's cycle from which the file's offset counts.

    For a TS2 controller that is the first start of a coordinated green, and for a Type 170 the first end of its red.
    """
    starts = [0.0, *accumulate(signal.durations)]
    coordinated = [phase for phase in signal.rings if phase.coordinated]
    if "170" in _text(params, "controllerType"):
        return min(starts[phase.stages[-1] + 1] + phase.yellow + phase.red for phase in coordinated)
    return min(starts[phase.stages[0]] for phase in coordinated)
