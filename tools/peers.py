"""SUMO's own ways of timing signals, used as its documentation says."""

import subprocess
import sys
from pathlib import Path

from lxml import etree

from sumo_busband.scenario.reader import Scenario
from sumo_busband.sumo import binaries

ROUTED, OFFSETS, SPLITS = "routed.rou.xml", "coordinated.add.xml", "adapted.add.xml"
ACTUATED = "actuated.add.xml"


def _run(command: list[object], folder: Path) -> None:
    subprocess.run(list(map(str, command)), cwd=folder, env=binaries.environment(), check=True, capture_output=True)


def _tool(name: str, scenario: Scenario) -> list[object]:
    return [sys.executable, binaries.sumo_home() / "tools" / name, "-n", scenario.net_file, "-r", ROUTED]


def route(scenario: Scenario, folder: Path) -> None:
    """Both tools need routed vehicles."""
    routes, extras = (",".join(map(str, files)) for files in (scenario.route_files, scenario.additional_files))
    command = [binaries.binary("duarouter"), "-n", scenario.net_file, "-r", routes, "-o", ROUTED]
    command += ["--ignore-errors", "--ptline-routing", "--skip-new-routes", *(["-a", extras] if extras else [])]
    _run(command, folder)


def coordinate(scenario: Scenario, folder: Path, programs: Path | None = None) -> Path:
    """tlsCoordinator.py's offsets, for the scenario's running programs or else for `programs`."""
    extras = (
        [programs] if programs else [path for path in scenario.additional_files if b"<tlLogic" in path.read_bytes()]
    )
    extra = ["-a", ",".join(map(str, extras))] if extras else []
    _run([*_tool("tlsCoordinator.py", scenario), "-o", OFFSETS, *extra], folder)
    return folder / OFFSETS


def adapt_cycles(scenario: Scenario, folder: Path) -> Path:
    """tlsCycleAdaptation.py's Webster splits on one cycle."""
    begin = scenario.network.begin
    _run([*_tool("tlsCycleAdaptation.py", scenario), "-o", SPLITS, "-b", begin, "--unified-cycle"], folder)
    return folder / SPLITS


def actuate(scenario: Scenario, folder: Path) -> Path:
    """Fixed-time signals as plain `actuated` ones, with netconvert's 5 to 50 s where no limits are stated."""
    programs = etree.Element("additional")
    for signal in (signal for signal in scenario.network.signals.values() if signal.control == "fixed"):
        program = etree.SubElement(programs, "tlLogic", id=signal.id, type="actuated", programID="actuated")
        for phase in signal.phases:
            element = etree.SubElement(program, "phase", duration=f"{phase.duration:g}", state=phase.state)
            low, high = phase.limits
            if low < high:
                longest = high if phase.max_duration else max(50, phase.duration)
                element.attrib.update({"minDur": f"{low:g}", "maxDur": f"{longest:g}"})
    etree.ElementTree(programs).write(folder / ACTUATED)
    return folder / ACTUATED
