"""Files to take back to netedit and sumo-gui: the network with the plan in it, and a configuration that runs it."""

import os
import shlex
import shutil
import subprocess
import warnings
from collections import defaultdict
from collections.abc import Iterable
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


def write_network(scenario: Scenario, plan: Plan, path: str | Path) -> None:
    """Writes the scenario's network so that by itself it runs the planned timings. Nothing else in it changes.

    A signal's program is replaced under its own programID, also where the running one came from an additional file.
    SUMO then runs it alone and with the scenario's files, and a warning says where it does not show the plan.
    """
    check_writable(path, scenario.network.sources)
    root = xml.document(scenario.net_file, with_includes=True)
    programs: defaultdict[str, list[xml.Element]] = defaultdict(list)
    for logic in root.iter("tlLogic"):
        programs[logic.get("id", "")].append(logic)
    links = (link for file in scenario.additional_files for link in xml.elements(file, ["wautJunction"]))
    scheduled = {link.get("junctionID") for link in links}
    for signal in plan.signals.values():
        passive = replace(signal, rules=None) if signal.rules != scenario.network.signals[signal.id].rules else signal
        _install(scenario, passive, programs[signal.id], signal.id in scheduled)
    first = [*root.itersiblings(preceding=True)][-1:] or [root]
    first[0].addprevious(etree.Comment(f" {SIGNATURE}: the network with planned signal timings. "))
    write_file(path, xml.serialize(root, indent=False))
    streets = pack_streets(scenario.setup).with_network(root)
    alone = replace(streets, additionals=(), options={**streets.options, "load-state": ""})
    if fault := _first_fault(alone, plan):
        _warn(f"{path}: by itself it does not run the plan ({fault}); load the plan's file with the scenario")
    if (overridden := _first_fault(streets, plan)) and overridden != fault:
        cause = f"the scenario's additional files load after it and override the plan ({overridden})"
        _warn(f"{path}: {cause}; load the plan's file last too, as --config-output does")


def write_config(
    scenario: Scenario, plan: Plan, path: str | Path, plan_file: str | Path, net_file: str | Path | None = None
) -> None:
    """Writes a .sumocfg that runs the scenario, with all its options, under the plan that `plan_file` holds.

    It names the `net_file` of `write_network`, and the plan's file only if SUMO does not show the plan without it.
    Should both together fail too, it names the scenario's own network.
    """
    check_writable(path, [*scenario.network.sources, plan_file])
    folder, plans = Path(path).resolve().parent, [Path(plan_file)]
    if net_file:
        streets = pack_streets(scenario.setup).with_network(xml.document(as_written(Path(net_file))))
        if not _first_fault(streets, plan):
            plans = []
        elif _first_fault(streets.with_additional(plan_file_of(plan)), plan):
            net_file = None
    options = _carried_options(scenario, folder) | {
        "net-file": _listing([Path(net_file or scenario.net_file)], folder),
        "route-files": _listing(scenario.route_files, folder),
        "additional-files": _listing([*scenario.additional_files, *plans], folder),
        "begin": spell(scenario.begin),
        "end": "" if scenario.end is None else spell(scenario.end),
    }
    root = etree.Element("sumoConfiguration")
    root.addprevious(etree.Comment(f" {SIGNATURE}: the scenario under planned signal timings. "))
    used = (option for option in dict.fromkeys(known_options().values()) if options.get(option.name))
    for section, members in groupby(used, lambda option: option.section):
        etree.SubElement(root, section).extend(etree.Element(each.name, value=options[each.name]) for each in members)
    write_file(path, xml.serialize(root))


def _first_fault(bundle: Bundle, plan: Plan) -> str | None:
    try:
        return next((f"at signal '{name}', {fault}" for name, fault in faults_in(bundle, plan).items()), None)
    except RefusalError as refusal:
        return f"SUMO refuses it: {refusal}"


def _warn(message: str) -> None:
    warnings.warn(message, BusbandWarning, stacklevel=3)


def sumo_command(scenario: Scenario, plan_file: Path, config: Path | None, net_file: Path | None) -> str:
    """A command that runs the plan as it is pasted: by its own `config`, or with what the scenario's does not say.

    `net_file` is a network that the user named. The plan comes last, since SUMO runs what it loads last.
    """

    def options(setup: Setup) -> dict[str, str]:
        routes, end = ",".join(map(str, setup.route_files)), -1 if setup.end is None else setup.end
        return {"-n": str(setup.net_file), "-r": routes, "-b": spell(setup.begin), "-e": spell(end)}

    words = ["sumo" if shutil.which("sumo") else binaries.binary("sumo")]
    words += ["-c", str(config or scenario.config)] if config or scenario.config else []
    if config is None:
        usual = options(read_config(scenario.config, net_file) if scenario.config else Setup(Path()))
        for option, value in options(scenario.setup).items():
            words += [option, value] if value != usual[option] or (option == "-n" and net_file) else []
        words += ["-a", ",".join(map(str, [*scenario.additional_files, plan_file]))]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _install(scenario: Scenario, signal: Signal, programs: list[xml.Element], is_scheduled: bool) -> None:
    """SUMO runs a signal's last program, and netconvert saves them in the order of their ids."""
    new = whole_program(signal)
    if signal.source:  # a network knows no detectors but those that SUMO places itself
        ProgramSource.parse(signal.source).without_own_detectors(new)
    if new.find("condition") is not None and not any(
        logic.get("programID") == new.get("programID") for logic in programs
    ):
        return
    names = [logic.get("programID", "") for logic in programs]
    own = names.index(new.get("programID", "")) if new.get("programID") in names else None
    if own is not None:
        before = read_logic(programs[own], scenario.begin, scenario.setup.step)
        if (before.phases, before.offset, before.control) == (signal.phases, signal.offset, signal.control):
            return
    old = programs[own if is_scheduled and own is not None else -1]
    replaces = own is not None if is_scheduled else names[-1] == max(names) and names[-1] != "off"
    new.set("programID", old.get("programID", "") if replaces else f"{max(names)}.{PROGRAM_ID}")
    etree.indent(new, space="    ", level=1)
    old.addnext(new)
    new.tail = old.tail
    if replaces and (parent := old.getparent()) is not None:
        parent.remove(old)


def _carried_options(scenario: Scenario, folder: Path) -> dict[str, str]:
    """The scenario's own options by their full names, with their paths leading from `folder` to the same files."""
    options = {}
    for word, value in scenario.options.items():
        if scenario.config and (option := known_options().get(word)):
            is_path = option.is_file and value.lower() not in _NOT_FILES
            options[option.name] = _listing(listed_files(scenario.config, value), folder) if is_path else value
    return options


def _listing(files: Iterable[Path], folder: Path) -> str:
    return ",".join(relative(file, folder).as_posix().replace("%", "%25").replace(",", "%2C") for file in files)
