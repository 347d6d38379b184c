"""Writes plans as additional files, and reads anyone's back."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.files import xml
from sumo_busband.files.controllers import CONTROL_TAGS, PROGRAM_ID, Controllers
from sumo_busband.files.discovery import SIGNATURE
from sumo_busband.files.logics import read_logic, write_logic
from sumo_busband.files.output import check_writable, write_file
from sumo_busband.files.roads import read_roads
from sumo_busband.network import Network
from sumo_busband.plan import Plan
from sumo_busband.signals import Signal

if TYPE_CHECKING:
    from sumo_busband.files.scenario import Scenario


def plan_xml(signals: Iterable[Signal]) -> bytes:
    """An additional file that gives the signals their timings when it is loaded after the scenario's own files.

    It only shifts a fixed-time program whose phases are as they were. Any other gets a new program.
    """
    root = etree.Element("additional")
    root.addprevious(etree.Comment(f" {SIGNATURE}. Load it after the scenario's own additional files. "))
    for signal in signals:
        root.extend(signal_elements(signal))
    return xml.serialize(root)


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes the programs that the plan changes as a SUMO additional file, whole or not at all."""
    check_writable(path, plan.existing.network.sources)
    write_file(path, plan_xml(plan.changed))


def apply_plan(scenario: "Scenario", paths: Iterable[str | Path]) -> Network:
    """The scenario's network under the timings of these additional files, whoever made them."""
    setup, network = scenario.setup, scenario.network
    controllers = Controllers(setup, read_roads(setup.net_file, []))
    plans = [Path(path) for path in paths]
    for path in (*setup.additional_files, *plans):
        if path in plans and xml.root_tag(path) == "net":
            raise InputError(f"{path}: is a network, not a plan; give the additional file with the programs")
        for element in xml.elements(path, CONTROL_TAGS):
            controllers.add(element)
    signals, _ = controllers.signals(network.begin, network.end, None)
    return network.with_signals(signals.get(name) or _switched_off(old) for name, old in network.signals.items())


def signal_elements(signal: Signal, *, whole: bool = False) -> list[xml.Element]:
    """The signal's `<tlLogic>`, with its phases if they changed or if `whole`, and what it takes to make it run."""
    if not signal.source:
        return [write_logic(signal, None, PROGRAM_ID, 0.0)]
    source = xml.parse(signal.source)
    original, begin, step = source[0], float(source.get("begin", 0)), float(source.get("step", 1))
    before, program = read_logic(original, begin, step), original.get("programID", "<unknown>")
    same = (before.phases, before.control) == (signal.phases, signal.control)
    if same and not whole and (before.offset == signal.offset or signal.control == "actuated"):
        return [etree.Element("tlLogic", id=signal.id, programID=program, offset=original.get("offset", "0"))]
    new = source.get("unused", PROGRAM_ID)
    logic = write_logic(signal, original, new, begin)
    if same and not whole and signal.control == "fixed":
        return [etree.Element("tlLogic", id=signal.id, programID=program, offset=logic.get("offset", "0"))]
    switches = [float(switch.get("time", 0)) for switch in source.iterchildren("switch")]
    if not switches:
        return [logic]
    name, running = f"{new}:{signal.id}", source.get("running", "")
    schedule = etree.Element("WAUT", id=name, refTime="0", startProg=new if running == program else running)
    for time in switches:  # one step after the scenario's own switch, since SUMO takes simultaneous ones in any order
        etree.SubElement(schedule, "wautSwitch", time=xml.spell(time + step), to=new)
    return [logic, schedule, etree.Element("wautJunction", wautID=name, junctionID=signal.id)]


def _switched_off(signal: Signal) -> Signal:
    dark = replace(signal.phases[0], duration=signal.cycle, state="O" * len(signal.phases[0].state))
    return replace(signal, phases=(dark,), control="fixed", locked="it is switched off")
