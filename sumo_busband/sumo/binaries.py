"""Finds SUMO's programs: the eclipse-sumo wheel's, unless SUMO_BUSBAND_SUMO names another installation."""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import dropwhile
from pathlib import Path

from sumo_busband.errors import SimulationError
from sumo_busband.version import __version__

HOME_VARIABLE = "SUMO_BUSBAND_SUMO"
LIBRARIES = "apt-get install libgl1 libxext6 libxrender1 libatomic1"
"""The command that installs what SUMO's wheel needs and a bare Linux lacks."""
MOST_ERROR_LINES = 6
"""Of SUMO's own words, in one of our messages."""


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
        variables["PROJ_LIB"] = str(projections)
        variables["PROJ_DATA"] = str(projections)
    return variables


def run(name: str, arguments: Sequence[str | Path], cwd: Path | None = None) -> subprocess.CompletedProcess[str]:
    """Runs one of SUMO's programs to its end and captures what it prints. The caller judges the exit status."""
    command = [binary(name), *map(str, arguments)]
    try:
        done = subprocess.run(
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
    if missing := re.search(r"error while loading shared libraries: ([^:\s]+)", done.stderr):
        raise SimulationError(f"SUMO's {name} needs the library {missing[1]}; on Debian or Ubuntu, run: {LIBRARIES}")
    return done


@cache
def version() -> str:
    """The version of SUMO's programs, such as 1.28.0."""
    banner, _, _ = run("sumo", ["--version"]).stdout.partition("\n")
    return release(banner)


def is_older_than(wanted: tuple[int, int]) -> bool:
    """Whether SUMO's programs are of a version before this major and minor number."""
    found = re.match(r"(\d+)[._](\d+)", version())
    return found is not None and (int(found[1]), int(found[2])) < wanted


def release(banner: str) -> str:
    """The version in a text that SUMO or libsumo names itself by."""
    found = re.search(r"\d+[._]\d+[._]\d+\S*", banner)
    return found[0] if found else banner


def versions(sumo: str | None = None) -> dict[str, str]:
    """The versions of SUMO and of this package, as result files record them."""
    return {"sumo": sumo or version(), "sumo_busband": __version__}


def complaint(log: str) -> str:
    """What SUMO said from its first error on, each line once."""
    from_first_error = dropwhile(lambda line: not re.search("(?i)error|unable", line), log.splitlines())
    said = []
    for line in from_first_error:
        words = line.strip().removeprefix("Error: ")
        if words and words not in said and not line.startswith("Quitting"):
            said.append(words)
        if len(said) == MOST_ERROR_LINES:
            break
    return " ".join(said)


def mismatch(who: str, found: Mapping[str, str], wanted: Mapping[str, str]) -> str:
    """The message for a worker that has other `versions` than this command."""

    def spelt(versions: Mapping[str, str]) -> str:
        return f"SUMO {versions['sumo']} and sumo-busband {versions['sumo_busband']}"

    return f"{who} has {spelt(found)}, where this command runs {spelt(wanted)}; install the same versions there"


def version_cells(versions: Mapping[str, str]) -> dict[str, str]:
    """The `versions` as the last columns of a table."""
    return {f"{name}_version": version for name, version in versions.items()}
