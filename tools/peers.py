"""SUMO's own timing tools, run as their documentation says."""

import subprocess
import sys
from pathlib import Path

from sumo_busband.scenario.reader import Scenario
from sumo_busband.sumo import binaries

ROUTED, OFFSETS, SPLITS = "routed.rou.xml", "coordinated.add.xml", "adapted.add.xml"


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
