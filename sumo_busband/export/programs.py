"""Writes plans as additional files, and reads anyone's back."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from lxml import etree

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.files.output import check_writable, write_file
from sumo_busband.network import Network
from sumo_busband.plan import Plan
from sumo_busband.scenario.controllers import CONTROL_TAGS, PROGRAM_ID, Controllers
from sumo_busband.scenario.discovery import SIGNATURE
from sumo_busband.scenario.reader import Scenario
from sumo_busband.scenario.roads import read_roads
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets
from sumo_busband.sumo.logics import ProgramSource, write_logic
from sumo_busband.timing.transitions import transition
from sumo_busband.values import spell


def plan_xml(signals: Iterable[Signal]) -> bytes:
    """An additional file that gives the signals their timings when it is loaded after the scenario's own files.

    It only shifts a fixed-time program whose phases are as they were. Any other gets a new program.
    """
    root = etree.Element("additional")
    root.addprevious(etree.Comment(f" {SIGNATURE}. Load it after the scenario's own additional files. "))
    for signal in signals:
        root.extend(_elements(signal))
    return xml.serialize(root)


def plan_file(plan: Plan) -> bytes:
    """All that SUMO needs to run the plan."""
    return plan_xml(plan.changed)


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes the programs that the plan changes as a SUMO additional file, whole or not at all."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_file(plan))


def apply_plan(scenario: Scenario, paths: Iterable[str | Path]) -> Network:
    """The scenario's network under the timings of these additional files, whoever made them.

    Warns of an offset that SUMO would silently ignore.
    """
    setup, network = scenario.setup, scenario.network
    controllers, plans = Controllers(setup, read_roads(setup.net_file, [])), [Path(path) for path in paths]
    for path in (*setup.additional_files, *plans):
        if path in plans and xml.root_tag(path) == "net":
            raise InputError(f"{path}: is a network, not a plan; give the additional file with the programs")
        for element in xml.elements(path, CONTROL_TAGS):
            controllers.add(element)
    try:
        streets = pack_streets(replace(setup, additional_files=(*setup.additional_files, *plans)))
        signals, findings = controllers.signals(streets, network.begin, network.end, None)
    except RefusalError as refusal:
        raise InputError(f"{', '.join(map(str, plans))}: SUMO refuses it ({refusal}); mend the file") from None
    for finding in findings:
        if finding.kind == "note" and finding not in network.findings:
            warnings.warn(finding.message, BusbandWarning, stacklevel=2)
    return network.with_signals(signals.get(name) or _switched_off(old) for name, old in network.signals.items())


def whole_program(signal: Signal) -> xml.Element:
    """The signal's `<tlLogic>` with all its phases, under the programID that it was read with."""
    if not signal.source:
        return write_logic(signal, None, 0.0)
    source = ProgramSource.parse(signal.source)
    before = source.signal
    if (before.phases, before.control, before.offset) == (signal.phases, signal.control, signal.offset):
        return source.logic
    was_delay_based, logic = source.logic.get("type") == "delay_based", write_logic(signal, source.logic, source.begin)
    if was_delay_based and logic.get("type") == "actuated":  # which needs loops, not lane areas
        source.without_own_detectors(logic)
    return logic


def _elements(signal: Signal) -> list[xml.Element]:
    """The signal's `<tlLogic>`, and the schedule that switches to it where SUMO would otherwise run the old one."""
    logic = whole_program(signal)
    if not signal.source:
        logic.set("programID", PROGRAM_ID)
        return [logic]
    source, program = ProgramSource.parse(signal.source), logic.get("programID", "<unknown>")
    before = source.signal
    is_shifted_only = (signal.control == "fixed" and not source.placed) or signal.offset == before.offset
    if is_shifted_only and (before.phases, before.control) == (signal.phases, signal.control):
        return [etree.Element("tlLogic", id=signal.id, programID=program, offset=logic.get("offset", "0"))]
    logic.set("programID", source.unused)
    starts = [start for start, _ in source.spells if start > source.begin or source.placed]
    if not starts:
        return [logic]
    name, first = (
        f"{source.unused}:{signal.id}",
        source.running if source.running != program or source.placed else source.unused,
    )
    programs, schedule = [logic], etree.Element("WAUT", id=name, refTime="0", startProg=first)
    for number, start in enumerate(starts, 1):
        time = start + source.step  # since SUMO takes simultaneous switches in any order
        cycle_start = time + (before.offset - time) % before.cycle
        if source.placed and before.control == "fixed" and (found := transition(before, signal, cycle_start)):
            programs.append(write_logic(found[0], None, 0.0))
            programs[-1].set("programID", f"{source.unused}.transition{number}")
            etree.SubElement(schedule, "wautSwitch", time=spell(cycle_start), to=programs[-1].get("programID", ""))
            time = found[1]
        etree.SubElement(schedule, "wautSwitch", time=spell(time), to=source.unused)
    return [*programs, schedule, etree.Element("wautJunction", wautID=name, junctionID=signal.id)]


def _switched_off(signal: Signal) -> Signal:
    dark = replace(signal.phases[0], duration=signal.cycle, state="O" * len(signal.phases[0].state))
    return replace(signal, phases=(dark,), control="fixed", locked="it is switched off")
