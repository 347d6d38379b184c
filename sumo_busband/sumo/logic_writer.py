"""Writes a Signal as a `<tlLogic>`."""

from collections.abc import Sequence

from lxml import etree

from sumo_busband.options.values import spell
from sumo_busband.signals import Phase, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.logics import ADAPTIVE_TYPES, LIMIT_FIELDS, phase_at, running_order
from sumo_busband.sumo.nema import write_nema
from sumo_busband.sumo.switching import add_rules, remove_rules
from sumo_busband.timing.limits import actuated_phases


def write_logic(signal: Signal, original: xml.Element | None = None, begin: float = 0.0, stem: str = "") -> xml.Element:
    """The signal as a full program. All that `original` holds beyond timings is kept; it is changed in place.

    `begin` is when the simulation starts. The ids of the detectors that the signal's rules read begin with `stem`.
    A fixed-time signal with a green and a yellow gives:

        <tlLogic id="A" type="static" programID="0" offset="12">
            <phase duration="44" state="GGrr"/>
            <phase duration="3" state="yyrr"/>
        </tlLogic>
    """
    if signal.rings and original is not None:
        return write_nema(signal, original)
    logic = etree.Element("tlLogic") if original is None else original
    remove_rules(logic)
    if original is None or len(running_order(logic.findall("phase"))) != len(signal.phases):
        etree.strip_elements(logic, "phase")
        logic[:0] = [etree.Element("phase") for _ in signal.phases]
    elements = logic.findall("phase")
    order = running_order(elements)
    running = [elements[index] for index in order]
    for element, phase in zip(running, signal.phases, strict=True):
        _write_phase(element, phase)

    coordinated = _needs_coordination(signal)
    offset = _coordinated_offset(signal, begin) if coordinated else _file_offset(signal, elements, order, begin)
    kind = "actuated" if coordinated else _uncoordinated_type(signal, logic.get("type", ""))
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
        add_rules(logic, running, signal, stem)
    return logic


def _write_phase(element: xml.Element, phase: Phase) -> None:
    """A limit that has not changed keeps its spelling."""
    element.attrib.update({"duration": spell(phase.duration), "state": phase.state})
    for attribute, field in LIMIT_FIELDS.items():
        value = getattr(phase, field)
        if value is None:
            etree.strip_attributes(element, attribute)
        elif value != xml.time(element, attribute, None):
            element.set(attribute, spell(value))


def _needs_coordination(signal: Signal) -> bool:
    """Whether SUMO's own coordination holds it to its cycle.

    Switching rules do that themselves. And without a green that can wait, SUMO would ignore the offset.
    """
    return signal.adapts_within_cycle and not signal.rules and bool(actuated_phases(signal))


def _coordinated_offset(signal: Signal, begin: float) -> float:
    """The offset, or the same a cycle earlier if it lies after `begin`.

    Until its offset SUMO counts a program's time in the cycle below zero, and holds each green to its maxDur.
    """
    return signal.offset - signal.cycle if signal.offset > begin else signal.offset


def _uncoordinated_type(signal: Signal, original_type: str) -> str:
    if not signal.runs_free:
        return "static"
    return original_type if original_type in ADAPTIVE_TYPES else "actuated"


def _file_offset(signal: Signal, elements: Sequence[xml.Element], order: list[int], begin: float) -> float:
    """The offset to write so that SUMO shows the signal's own.

    They differ where `next` attributes reorder or skip phases, since SUMO picks its first phase by the file's order.
    """
    if order == list(range(len(elements))):
        return signal.offset
    durations = [xml.time(element, "duration", 0.0) for element in elements]
    elapsed = (begin - signal.offset) % signal.cycle
    place = phase_at(signal.durations, elapsed)
    elapsed_in_file = sum(durations[: order[place]]) + elapsed - sum(signal.durations[:place])
    return (begin - elapsed_in_file) % sum(durations)
