"""Files to take back to netedit and sumo-gui: the network with the plan in it, and a configuration that runs it."""

import os
import shlex
import shutil
import subprocess
import warnings
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from lxml import etree

from sumo_busband.errors import BusbandWarning
from sumo_busband.export.programs import whole_program
from sumo_busband.files.output import check_writable, write_file
from sumo_busband.plan import Plan
from sumo_busband.scenario.controllers import PROGRAM_ID
from sumo_busband.scenario.discovery import SIGNATURE
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.sumo import binaries, xml
from sumo_busband.sumo.config import Setup, listed_files, read_config, relative
from sumo_busband.sumo.logics import read_logic
from sumo_busband.values import spell

_NOT_FILES = ("stdout", "stderr", "-", "nul", "/dev/null")


def write_network(scenario: Scenario, plan: Plan, path: str | Path) -> None:
    """Writes the scenario's network so that by itself it runs the planned timings. Nothing else in it changes.

    A signal's program is replaced under its own programID, also where the running one came from an additional file.
    Warns if the scenario's additional files would override the plan, which `write_config` allows for.
    """
    check_writable(path, scenario.network.sources)
    root = xml.document(scenario.net_file, with_includes=True)
    programs: defaultdict[str, list[xml.Element]] = defaultdict(list)
    for logic in root.iter("tlLogic"):
        programs[logic.get("id", "")].append(logic)
    scheduled = {link.get("junctionID") for link in _in_additional_files(scenario, "wautJunction")}
    for signal in plan.signals.values():
        _install(scenario, signal, programs[signal.id], signal.id in scheduled)
    first = [*root.itersiblings(preceding=True)][-1:] or [root]
    first[0].addprevious(etree.Comment(f" {SIGNATURE}: the network with planned signal timings. "))
    write_file(path, xml.serialize(root, indent=False))
    if overridden := _overridden(scenario, plan):
        warnings.warn(
            f"{path}: the scenario's additional files load after it and override the plan at {len(overridden)} of its "
            f"signals ('{overridden[0]}' first); load the plan's file last too, as --config-output does",
            BusbandWarning,
            stacklevel=2,
        )


def write_config(
    scenario: Scenario, plan: Plan, path: str | Path, plan_file: str | Path, net_file: str | Path | None = None
) -> None:
    """Writes a .sumocfg that runs the scenario, with all its options, under the plan that `plan_file` holds.

    With the `net_file` of `write_network`, the plan's file is loaded only where that network is overridden.
    """
    check_writable(path, [*scenario.network.sources, plan_file])
    folder = Path(path).resolve().parent
    plans = [Path(plan_file)] if net_file is None or _overridden(scenario, plan) else []
    options = _carried_options(scenario, folder) | {
        "net-file": _listing([Path(net_file or scenario.net_file)], folder),
        "route-files": _listing(scenario.route_files, folder),
        "additional-files": _listing([*scenario.additional_files, *plans], folder),
        "begin": spell(scenario.begin),
        "end": "" if scenario.end is None else spell(scenario.end),
    }
    root = etree.Element("sumoConfiguration")
    root.addprevious(etree.Comment(f" {SIGNATURE}: the scenario under planned signal timings. "))
    sections = {"input": ["net-file", "route-files", "additional-files"], "time": ["begin", "end"]}
    for title, names in (sections | {"processing": list(options)}).items():
        values = {name: value for name in names if (value := options.pop(name, ""))}
        if values:
            etree.SubElement(root, title).extend(etree.Element(name, value=value) for name, value in values.items())
    write_file(path, xml.serialize(root))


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


def _in_additional_files(scenario: Scenario, *tags: str) -> Iterable[xml.Element]:
    return (element for file in scenario.additional_files for element in xml.elements(file, tags))


def _overridden(scenario: Scenario, plan: Plan) -> list[str]:
    """The changed signals that the scenario's additional files give a program, an offset or a schedule."""
    elements = _in_additional_files(scenario, "tlLogic", "wautJunction")
    named = {element.get("junctionID") or element.get("id") for element in elements}
    return [signal.id for signal in plan.changed if signal.id in named]


def _carried_options(scenario: Scenario, folder: Path) -> dict[str, str]:
    """The scenario's own options, with the paths in them leading from `folder` to the same files."""
    options = dict(scenario.options)
    if scenario.config is None:
        return options
    template = xml.parse(binaries.run("sumo", ["--save-template", "stdout"]).stdout.partition("?>")[2])
    for option in template.iterfind(".//*[@type='FILE']"):
        for name in {option.tag, *option.get("synonymes", "").split()} & options.keys():
            if options[name].lower() not in _NOT_FILES:
                options[name] = _listing(listed_files(scenario.config, options[name]), folder)
    return options


def _listing(files: Iterable[Path], folder: Path) -> str:
    return ",".join(relative(file, folder).as_posix().replace("%", "%25") for file in files)
