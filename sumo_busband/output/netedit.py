"""Files to take back to netedit and sumo-gui: the network with the plan in it, and a configuration that runs it."""

import os
import shlex
import shutil
import subprocess
import warnings
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from lxml import etree

from sumo_busband.errors import BusbandWarning
from sumo_busband.options.values import spell
from sumo_busband.plan import Plan
from sumo_busband.runtime.files.output import as_written, check_writable, write_file
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.check_lights import faults_in
from sumo_busband.sumo import binaries, xml
from sumo_busband.sumo.bundle import Bundle, RefusalError, pack_streets
from sumo_busband.sumo.config import Setup, known_options, listed_files, read_config, relative
from sumo_busband.sumo.logics import ProgramSource, read_logic
from sumo_busband.sumo.plan_file import PROGRAM_ID, SIGNATURE, whole_program
from sumo_busband.sumo.plan_file import plan_file as plan_file_of

_NOT_FILES = ("stdout", "stderr", "-", "nul", "/dev/null")
"""What an option of SUMO may have in place of a file."""
_NO_END = -1
"""SUMO's end time for a run that lasts until the last vehicle has arrived."""


def write_network(scenario: Scenario, plan: Plan, path: str | Path) -> None:
    """Writes the scenario's network so that by itself it runs the planned timings. Nothing else in it changes.

    A signal's program is replaced under its own programID, also where the running one came from an additional file.
    SUMO then runs it alone and with the scenario's files, and a warning says where it does not show the plan.
    """
    check_writable(path, scenario.network.sources)
    root = xml.document(scenario.net_file, with_includes=True)
    _install_plan(root, scenario, plan)
    _sign(root)
    write_file(path, xml.serialize(root, indent=False))

    streets = pack_streets(scenario.setup)
    with_scenario = streets.with_network(root)
    alone = replace(with_scenario, additionals=(), options={**with_scenario.options, "load-state": ""})
    fault_alone = _first_fault(alone, plan, streets)
    if fault_alone:
        _warn(f"{path}: by itself it does not run the plan ({fault_alone}); load the plan's file with the scenario")
    fault = _first_fault(with_scenario, plan, streets)
    if fault and fault != fault_alone:
        cause = f"the scenario's additional files load after it and override the plan ({fault})"
        _warn(f"{path}: {cause}; load the plan's file last too, as --config-output does")


def write_config(
    scenario: Scenario, plan: Plan, path: str | Path, plan_file: str | Path, net_file: str | Path | None = None
) -> None:
    """Writes a .sumocfg that runs the scenario, with all its options, under the plan that `plan_file` holds.

    It names the `net_file` of `write_network`, and the plan's file only if SUMO does not show the plan without it.
    Should both together fail too, it names the scenario's own network.
    """
    check_writable(path, [*scenario.network.sources, plan_file])
    folder = Path(path).resolve().parent
    network = Path(scenario.net_file)
    additional_files = [*scenario.additional_files, Path(plan_file)]
    if net_file:
        streets = pack_streets(scenario.setup)
        written = streets.with_network(xml.document(as_written(Path(net_file))))
        if not _first_fault(written, plan, streets):
            network = Path(net_file)
            additional_files = list(scenario.additional_files)
        elif not _first_fault(written.with_additional(plan_file_of(plan)), plan, streets):
            network = Path(net_file)
    options = _carried_options(scenario, folder) | {
        "net-file": _listing([network], folder),
        "route-files": _listing(scenario.route_files, folder),
        "additional-files": _listing(additional_files, folder),
        "begin": spell(scenario.begin),
        "end": "" if scenario.end is None else spell(scenario.end),
    }
    write_file(path, xml.serialize(_configuration(options)))


def _configuration(options: Mapping[str, str]) -> xml.Element:
    """A .sumocfg with the options that have a value, in SUMO's own sections and order."""
    root = etree.Element("sumoConfiguration")
    root.addprevious(etree.Comment(f" {SIGNATURE}: the scenario under planned signal timings. "))
    each_once = dict.fromkeys(known_options().values())
    used = [option for option in each_once if options.get(option.name)]
    for heading, members in groupby(used, key=lambda option: option.section):
        section = etree.SubElement(root, heading)
        for option in members:
            etree.SubElement(section, option.name, value=options[option.name])
    return root


def _first_fault(bundle: Bundle, plan: Plan, streets: Bundle) -> str | None:
    """The first way in which SUMO, with these files, does not show the plan's lights."""
    try:
        faults = faults_in(bundle, plan, streets)
    except RefusalError as refusal:
        return f"SUMO refuses it: {refusal}"
    for signal, fault in faults.items():
        return f"at signal '{signal}', {fault}"
    return None


def _warn(message: str) -> None:
    warnings.warn(message, BusbandWarning, stacklevel=3)


def sumo_command(scenario: Scenario, plan_file: Path, config: Path | None, net_file: Path | None) -> str:
    """A command that runs the plan as it is pasted: by its own `config`, or with what the scenario's does not say.

    `net_file` is a network that the user named. The plan comes last, since SUMO runs what it loads last.
    """
    words = ["sumo" if shutil.which("sumo") else binaries.binary("sumo")]
    if config:
        words += ["-c", str(config)]
    else:
        words += _scenario_words(scenario, net_file)
        words += ["-a", ",".join(map(str, [*scenario.additional_files, plan_file]))]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _scenario_words(scenario: Scenario, net_file: Path | None) -> list[str]:
    """The scenario's configuration, and the options in which the scenario as it was read differs from that."""
    words = []
    configured = Setup(Path())
    if scenario.config:
        words += ["-c", str(scenario.config)]
        configured = read_config(scenario.config, net_file)
    already_said = _main_options(configured)
    if net_file:
        del already_said["-n"]
    for flag, value in _main_options(scenario.setup).items():
        if value != already_said.get(flag):
            words += [flag, value]
    return words


def _main_options(setup: Setup) -> dict[str, str]:
    return {
        "-n": str(setup.net_file),
        "-r": ",".join(map(str, setup.route_files)),
        "-b": spell(setup.begin),
        "-e": spell(_NO_END if setup.end is None else setup.end),
    }


def _sign(root: xml.Element) -> None:
    """Puts our comment at the very top of the network, above netconvert's."""
    top = root
    while (earlier := top.getprevious()) is not None:
        top = earlier
    top.addprevious(etree.Comment(f" {SIGNATURE}: the network with planned signal timings. "))


def _install_plan(root: xml.Element, scenario: Scenario, plan: Plan) -> None:
    """Puts the planned timings into a network. New switching rules stay out, since it cannot hold their detectors."""
    programs: defaultdict[str, list[xml.Element]] = defaultdict(list)
    for logic in root.iter("tlLogic"):
        programs[logic.get("id", "")].append(logic)
    scheduled = set()
    for file in scenario.additional_files:
        scheduled |= {link.get("junctionID") for link in xml.elements(file, ["wautJunction"])}
    for signal in plan.signals.values():
        has_new_rules = signal.rules != scenario.network.signals[signal.id].rules
        timings = replace(signal, rules=None) if has_new_rules else signal
        _install(scenario, timings, programs[signal.id], is_scheduled=signal.id in scheduled)


def _install(scenario: Scenario, signal: Signal, programs: list[xml.Element], is_scheduled: bool) -> None:
    """Makes the signal's program the one that runs, among its `programs` in a network.

    SUMO runs a signal's last program, and netconvert saves them in the order of their ids. So the new one replaces
    the last if that also sorts last, and else is added under an id that does. A signal that `is_scheduled` by a WAUT
    is switched to a program by its id, so there the program with the same id is replaced.
    """
    new = whole_program(signal)
    if signal.source:  # a network knows no detectors but those that SUMO places itself
        ProgramSource.parse(signal.source).without_own_detectors(new)
    ids = [logic.get("programID", "") for logic in programs]
    same_id = next((logic for logic in programs if logic.get("programID") == new.get("programID")), None)
    has_switching_rules = new.find("condition") is not None
    if same_id is None and has_switching_rules:
        return  # the program belongs with its detectors, in an additional file
    if same_id is not None and _has_timings(scenario, same_id, signal):
        return
    old = programs[-1]
    if not is_scheduled:
        replaces = ids[-1] == max(ids) and ids[-1] != "off"
    elif same_id is not None:
        old = same_id
        replaces = True
    else:
        replaces = False
    new.set("programID", old.get("programID", "") if replaces else f"{max(ids)}.{PROGRAM_ID}")
    etree.indent(new, space="    ", level=1)
    old.addnext(new)
    new.tail = old.tail
    parent = old.getparent()
    if replaces and parent is not None:
        parent.remove(old)


def _has_timings(scenario: Scenario, logic: xml.Element, signal: Signal) -> bool:
    """Whether a network's program already is the signal's."""
    program = read_logic(logic, scenario.begin, scenario.setup.step)
    return (program.phases, program.offset, program.control) == (signal.phases, signal.offset, signal.control)


def _carried_options(scenario: Scenario, folder: Path) -> dict[str, str]:
    """The scenario's own options by their full names, with their paths leading from `folder` to the same files."""
    if scenario.config is None:
        return {}
    options = {}
    for word, value in scenario.options.items():
        option = known_options().get(word)
        if option is None:
            continue
        if option.is_file and value.lower() not in _NOT_FILES:
            options[option.name] = _listing(listed_files(scenario.config, value), folder)
        else:
            options[option.name] = value
    return options


def _listing(files: Iterable[Path], folder: Path) -> str:
    """The files as SUMO lists them, from `folder`. A comma within a name is escaped as in a URL."""
    paths = [relative(file, folder).as_posix() for file in files]
    return ",".join(path.replace("%", "%25").replace(",", "%2C") for path in paths)
