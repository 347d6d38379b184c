"""Writes plans as additional files."""

import json
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from pathlib import Path

from lxml import etree

from sumo_busband.options.values import spell
from sumo_busband.plan import Plan
from sumo_busband.runtime.files.output import check_writable, write_file
from sumo_busband.signals import Controls, Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.logic_writer import write_logic
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.sumo.switching import detector_elements, id_stem
from sumo_busband.timing.transitions import Stage, day_plan, visit

PROGRAM_ID = "busband"
SIGNATURE = "Written by sumo-busband"
PLANNED_WITH = "busband.planned-with"
"""The parameter in which a program holds its signal's `Controls`, where they are not the defaults, for `rebuild`."""
TRANSITION = ".transition"
"""Stands in the id of each program that leads from one set of timings to the next."""


def planned_with(logic: xml.Element) -> Controls | None:
    """The minimum green and the limits for pedestrians under which this program was planned, if it says."""
    param = xml.params(logic).get(PLANNED_WITH)
    if param is None:
        return None
    try:
        controls = Controls(*json.loads(param.get("value", "")))
        if (
            all(value is None or value >= 0 for value in controls)
            and min(controls.walking_speed, controls.max_pedestrian_wait) > 0
        ):
            return controls
    except (ValueError, TypeError):
        pass
    raise xml.fault(param, f"'{PLANNED_WITH}' is not as sumo-busband wrote it; take it out")


def schedule_id(stem: str, signal: str) -> str:
    return f"{stem}:{signal}"


class _Schedule:
    """The WAUT that switches one signal between programs, whose ids begin with `stem`. For example:

    <WAUT id="busband:A" refTime="0" startProg="0">
        <wautSwitch time="21600" to="busband.transition1"/>
        <wautSwitch time="21774" to="busband.1"/>
    </WAUT>
    <wautJunction wautID="busband:A" junctionID="A"/>
    """

    def __init__(self, signal: str, stem: str) -> None:
        self._signal = signal
        self._stem = stem
        self._transitions = 0
        self._id = schedule_id(stem, signal)
        self._waut = etree.Element("WAUT", id=self._id, refTime="0")

    def start_with(self, program: str) -> None:
        self._waut.set("startProg", program)

    def switch(self, time: float, program: str) -> None:
        etree.SubElement(self._waut, "wautSwitch", time=spell(time), to=program)

    def lead_to(self, stage: Stage, program: str) -> list[xml.Element]:
        """Switches to the stage's `program`. Gives its transition's `<tlLogic>`, which must come before the WAUT."""
        if stage.way is None:
            self.start_with(program)
            return []
        self._transitions += 1
        transition = f"{self._stem}{TRANSITION}{self._transitions}"
        self.switch(stage.way.start, transition)
        self.switch(stage.way.end, program)
        logic = write_logic(stage.way.in_whole_cycles(stage.signal))
        logic.set("programID", transition)
        return [logic]

    def elements(self) -> list[xml.Element]:
        return [self._waut, etree.Element("wautJunction", wautID=self._id, junctionID=self._signal)]


def plan_xml(signals: Iterable[Signal]) -> bytes:
    """An additional file that gives the signals their timings when it is loaded after the scenario's own files.

    A fixed-time program whose phases are as they were is only shifted. Any other gets a new program:

        <tlLogic id="A" programID="0" offset="12"/>
        <tlLogic id="B" type="static" programID="busband" offset="40">
            <phase duration="44" state="GGrr"/>
            ...
        </tlLogic>
    """
    return _file(chain.from_iterable(_signal_elements(signal) for signal in signals))


def _file(elements: Iterable[xml.Element]) -> bytes:
    root = etree.Element("additional")
    root.addprevious(etree.Comment(f" {SIGNATURE}. Load it after the scenario's own additional files. "))
    root.extend(elements)
    return xml.serialize(root)


def plan_file(plan: Plan) -> bytes:
    """All that SUMO needs to run the plan."""
    if not plan.periods:
        return plan_xml(plan.changed)
    return _file(chain.from_iterable(_day_elements(plan, name) for name in plan.signals))


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes the programs that the plan changes as a SUMO additional file, whole or not at all."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_file(plan))


def whole_program(signal: Signal) -> xml.Element:
    """The signal's `<tlLogic>` as a network can hold it: without our switching rules, which need their detectors."""
    if signal.rules:
        signal = replace(signal, rules=None, locked=None)
    return _logic(signal)


def _logic(signal: Signal, suffix: str = "") -> xml.Element:
    """The signal's `<tlLogic>` with all its phases, under the programID that it was read with.

    Its rules read the detectors that are written with the same `suffix`.
    """
    if not signal.source:
        return write_logic(signal, stem=id_stem(signal.id, PROGRAM_ID))
    source = ProgramSource.parse(signal.source)
    before = source.signal
    if signal.locked:  # it may count as running free, whatever its program says
        return source.logic
    if _same_program(before, signal) and before.offset == signal.offset:
        return source.logic
    if _same_program(before, signal) and before.rules:  # they count from its offset, and have their detectors already
        source.logic.set("offset", spell(signal.offset))
        return source.logic
    was_delay_based = source.logic.get("type") == "delay_based"
    logic = write_logic(signal, source.logic, source.begin, id_stem(signal.id, source.unused + suffix))
    if was_delay_based and logic.get("type") == "actuated":  # which needs loops, not lane areas
        source.without_own_detectors(logic)
    return logic


def _same_program(one: Signal, other: Signal) -> bool:
    """Whether they differ in nothing but their offsets."""
    return one.phases == other.phases and one.control == other.control and one.rules == other.rules


def _detectors(signal: Signal, suffix: str = "") -> list[xml.Element]:
    """Those that the signal's rules need and the scenario does not have."""
    if not signal.rules:
        return []
    program = PROGRAM_ID
    if signal.source:
        source = ProgramSource.parse(signal.source)
        if source.signal.rules:
            return []
        program = source.unused + suffix
    return list(detector_elements(signal.rules, id_stem(signal.id, program)))


def _signal_elements(signal: Signal) -> list[xml.Element]:
    """The signal's detectors and `<tlLogic>`, and a schedule wherever SUMO would otherwise run the old program."""
    if not signal.source:
        logic = _logic(signal)
        logic.set("programID", PROGRAM_ID)
        return [*_detectors(signal), logic]
    source = ProgramSource.parse(signal.source)
    if _offset_is_enough(signal, source):
        logic = _logic(signal)
        old_program = logic.get("programID", "<unknown>")
        return [etree.Element("tlLogic", id=signal.id, programID=old_program, offset=logic.get("offset", "0"))]
    if signal.switched or source.placed:
        return _taking_over(signal, source)
    return _new_program(signal, source)  # SUMO starts with the program that it loaded last


def _new_program(signal: Signal, source: ProgramSource, suffix: str = "") -> list[xml.Element]:
    logic = _logic(signal, suffix)
    logic.set("programID", source.unused + suffix)
    if (earlier := xml.params(logic).get(PLANNED_WITH)) is not None:
        logic.remove(earlier)
    if signal.controls != Controls():
        etree.SubElement(logic, "param", key=PLANNED_WITH, value=json.dumps(signal.controls))
    return [*_detectors(signal, suffix), logic]


def _offset_is_enough(signal: Signal, source: ProgramSource) -> bool:
    """Whether a `<tlLogic>` with no phases, which only shifts the old program, gives the signal its timings."""
    before = source.signal
    can_be_shifted = signal.is_fixed_time and not (source.placed or signal.switched or signal.rules)
    return _same_program(before, signal) and (can_be_shifted or signal.offset == before.offset)


def _taking_over(signal: Signal, source: ProgramSource) -> list[xml.Element]:
    """Replaces the old program in each of its spells, so that the scenario's own switches still meet the old timings.

    A spell that leaves no way to the new timings and back keeps the old ones.
    """
    old = source.signal
    existing = replace(
        signal, phases=old.phases, offset=old.offset, control=old.control, rules=old.rules, rings=old.rings
    )
    old_program = source.logic.get("programID", "<unknown>")
    schedule = _Schedule(signal.id, source.unused)
    schedule.start_with(source.running)
    elements = []
    for number, (start, stop) in enumerate(source.spells):
        is_running = start > source.begin or source.placed
        stages = visit(existing, signal, source.takeover(start) if is_running else None, stop)
        suffix = f".{number}" if number else ""
        if stages:
            elements += _new_program(stages[0].signal, source, suffix)
            for stage, program in zip(stages, (source.unused + suffix, old_program), strict=False):
                elements += schedule.lead_to(stage, program)
        elif not signal.switched:  # a saved state has placed it, and the run starts with the new program
            elements += _new_program(signal, source)
            schedule.switch(start, source.unused)
    return [*elements, *schedule.elements()] if elements else []


def _day_elements(plan: Plan, name: str) -> list[xml.Element]:
    """A program for each period in which the signal changes, and the WAUT that leads from each to the next."""
    existing = plan.existing.network.signals[name]
    source = ProgramSource.parse(existing.source)
    periods = [(period.begin, period.end, period.plan.signals[name]) for period in plan.periods]
    stages = day_plan(existing, periods, source.begin)
    assert stages, "planning leaves alone each signal that has no way from one period to the next"
    if len(stages) == 1:
        all_day = stages[0].signal
        return [] if all_day == existing else _signal_elements(all_day)

    elements = []
    schedule = _Schedule(name, source.unused)
    for number, stage in enumerate(stages):
        program = source.running
        if stage.signal != existing:
            program = f"{source.unused}.{number}"
            elements += _new_program(stage.signal, source, suffix=f".{number}")
        elements += schedule.lead_to(stage, program)
    return [*elements, *schedule.elements()]
