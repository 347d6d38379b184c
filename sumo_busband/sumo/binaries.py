"""Finds SUMO's programs: the eclipse-sumo wheel's, unless SUMO_BUSBAND_SUMO names another installation."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from sumo_busband.errors import SimulationError

HOME_VARIABLE = "SUMO_BUSBAND_SUMO"


def sumo_home() -> Path:
    """The folder that holds SUMO's bin, data and tools."""
    if chosen := os.environ.get(HOME_VARIABLE):
        return Path(chosen)
    wheel = find_spec("sumo")  # importing it would change this process's environment
    if wheel is not None and wheel.origin and (Path(wheel.origin).parent / "bin").is_dir():
        return Path(wheel.origin).parent
    if installed := os.environ.get("SUMO_HOME"):
        return Path(installed)
    raise SimulationError("SUMO is not installed; run 'pip install eclipse-sumo'")


def binary(name: str) -> str:
    """The full path of a program such as "sumo" or "duarouter"."""
    folder = sumo_home() / "bin"
    found = shutil.which(name, path=folder)
    if found is None:
        raise SimulationError(f"{folder} holds no '{name}'; set {HOME_VARIABLE} to SUMO's folder, or unset it")
    return found


def environment() -> dict[str, str]:
    """This process's environment, with what SUMO's programs need to find their own schemas and projections."""
    home = sumo_home()
    variables = {**os.environ, "SUMO_HOME": str(home)}
    projections = home / "data" / "proj"
    if projections.is_dir() and not (variables.get("PROJ_LIB") or variables.get("PROJ_DATA")):
        variables["PROJ_LIB"] = variables["PROJ_DATA"] = str(projections)
    return variables


def run(name: str, arguments: Sequence[str | Path], cwd: Path | None = None) -> subprocess.CompletedProcess[str]:
    """Runs one of SUMO's programs to its end and captures what it prints. The caller judges the exit status."""
    command = [binary(name), *map(str, arguments)]
    try:
        return subprocess.run(
            command,
            cwd=cwd,
            env=environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise SimulationError(f"{command[0]} could not be started: {error.strerror}") from None
