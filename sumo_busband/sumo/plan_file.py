"""Writes plans as additional files."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lxml import etree

from sumo_busband.options.values import spell
from sumo_busband.plan import Plan
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.logics import ProgramSource, write_logic
from sumo_busband.sumo.switching import detector_elements, id_stem
from sumo_busband.timing.limits import green_limits
from sumo_busband.timing.transitions import LATEST, Transition, day_plan, transition

PROGRAM_ID = "busband"
SIGNATURE = "Written by sumo-busband"


def plan_xml(signals: Iterable[Signal]) -> bytes:
    """An additional file that gives the signals their timings when it is loaded after the scenario's own files.

    It only shifts a fixed-time program whose phases are as they were. Any other gets a new program.
    """
    return _file(element for signal in signals for element in (*_detectors(signal), *_elements(signal)))


def _file(elements: Iterable[xml.Element]) -> bytes:
    root = etree.Element("additional")
    root.addprevious(etree.Comment(f" {SIGNATURE}. Load it after the scenario's own additional files. "))
    root.extend(elements)
    return xml.serialize(root)


def plan_file(plan: Plan) -> bytes:
    """All that SUMO needs to run the plan."""
    if not plan.periods:
        return plan_xml(plan.changed)
    return _file(element for name in plan.signals for element in _scheduled(plan, name))


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes the programs that the plan changes as a SUMO additional file, whole or not at all."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_file(plan))


def whole_program(signal: Signal, suffix: str = "") -> xml.Element:
    """The signal's `<tlLogic>` with all its phases, under the programID that it was read with.

    Its rules read the detectors that are written with the same `suffix`.
    """
    if not signal.source:
        return write_logic(signal, None, 0.0, id_stem(signal.id, PROGRAM_ID))
    source = ProgramSource.parse(signal.source)
    before = source.signal
    if signal.locked:  # it may count as running free, whatever its program says
        return source.logic
    if _same_program(before, signal) and (before.offset == signal.offset or before.rules):
        if before.offset != signal.offset:  # its rules count from its offset, and its detectors are loaded already
            source.logic.set("offset", spell(signal.offset))
        return source.logic
    was_delay_based = source.logic.get("type") == "delay_based"
    logic = write_logic(signal, source.logic, source.begin, id_stem(signal.id, source.unused + suffix))
    if was_delay_based and logic.get("type") == "actuated":  # which needs loops, not lane areas
        source.without_own_detectors(logic)
    return logic


def _same_program(one: Signal, other: Signal) -> bool:
    return (one.phases, one.control, one.rules) == (other.phases, other.control, other.rules)


def _detectors(signal: Signal, suffix: str = "") -> list[xml.Element]:
    source = ProgramSource.parse(signal.source) if signal.source else None
    if not signal.rules or (source and source.signal.rules):
        return []
    return list(detector_elements(signal.rules, id_stem(signal.id, source.unused + suffix if source else PROGRAM_ID)))


def _elements(signal: Signal) -> list[xml.Element]:
    """The signal's `<tlLogic>`, and the schedule that switches to it where SUMO would otherwise run the old one."""
    logic = whole_program(signal)
    if not signal.source:
        logic.set("programID", PROGRAM_ID)
        return [logic]
    source, program = ProgramSource.parse(signal.source), logic.get("programID", "<unknown>")
    before = source.signal
    shifts = signal.is_fixed_time and not source.placed and not signal.rules
    if (shifts or signal.offset == before.offset) and _same_program(before, signal):
        return [etree.Element("tlLogic", id=signal.id, programID=program, offset=logic.get("offset", "0"))]
    logic.set("programID", source.unused)
    if not (starts := [start for start, _ in source.spells if start > source.begin or source.placed]):
        return [logic]
    first = source.running if source.running != program or source.placed else source.unused
    programs, schedule = [], etree.Element("WAUT", id=f"{source.unused}:{signal.id}", refTime="0", startProg=first)
    leads = source.placed and before.is_fixed_time
    for number, start in enumerate(starts, 1):
        time = start + source.step * (start > source.begin)  # SUMO takes simultaneous switches in any order
        if leads and (way := transition(before, signal, green_limits(before), time)):
            programs.append(_transition_program(way, f"{source.unused}.transition{number}", schedule))
            time = way.end
            if signal.rules and not before.rules:  # until then, buses must not move it off the phase that is met
                logic = whole_program(replace(signal, rules=replace(signal.rules, active=(time, LATEST))))
                logic.set("programID", source.unused)
        etree.SubElement(schedule, "wautSwitch", time=spell(time), to=source.unused)
    return [
        logic,
        *programs,
        schedule,
        etree.Element("wautJunction", wautID=schedule.get("id", ""), junctionID=signal.id),
    ]


def _scheduled(plan: Plan, name: str) -> list[xml.Element]:
    """A program for each period in which the signal changes, and the WAUT that leads from each to the next."""
    existing = plan.existing.network.signals[name]
    source = ProgramSource.parse(existing.source)
    stages = day_plan(
        existing, [(each.begin, each.end, each.plan.signals[name]) for each in plan.periods], source.begin
    )
    assert stages, "the workflow leaves alone each signal that has no way from one period to the next"
    if len(stages) == 1:
        return [] if stages[0].signal == existing else [*_detectors(stages[0].signal), *_elements(stages[0].signal)]
    elements, schedule = [], etree.Element("WAUT", id=f"{source.unused}:{name}", refTime="0")
    for number, (signal, way) in enumerate(stages):
        program = source.running
        if signal != existing:
            logic, program = whole_program(signal, f".{number}"), f"{source.unused}.{number}"
            logic.set("programID", program)
            elements += [*_detectors(signal, f".{number}"), logic]
        if way is None:
            schedule.set("startProg", program)
        else:
            elements.append(_transition_program(way, f"{source.unused}.transition{number}", schedule))
            etree.SubElement(schedule, "wautSwitch", time=spell(way.end), to=program)
    return [*elements, schedule, etree.Element("wautJunction", wautID=schedule.get("id", ""), junctionID=name)]


def _transition_program(way: Transition, program: str, schedule: xml.Element) -> xml.Element:
    """Its `<tlLogic>`, to which the `schedule` then switches."""
    etree.SubElement(schedule, "wautSwitch", time=spell(way.start), to=program)
    logic = write_logic(way.program, None, 0.0)
    logic.set("programID", program)
    return logic
