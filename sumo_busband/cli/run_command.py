"""The command that is printed to run a plan, for file names that SUMO would misread too.

SUMO splits a list of files at commas, with no way to escape one, and that goes for the folder of a configuration too.
It also trims spaces from a name, and expands a leading ~ and any ${NAME}.
"""

import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

from sumo_busband.cli.commands import PlanOutputs
from sumo_busband.errors import InputError
from sumo_busband.output.netedit import sumo_command
from sumo_busband.scenario.reader import Scenario
from sumo_busband.sumo.config import relative

_MISREAD = re.compile(r",|\$\{.+\}|^[~ ]| $")


def run_command(scenario: Scenario, outputs: PlanOutputs, net_file: Path | None) -> str:
    """It changes to another folder first, if only from there SUMO can be given the files.

    `net_file` is a network that the user named. Raises InputError where no folder will do, so call it before planning.
    """
    files = [outputs.output_file, scenario.net_file, *scenario.route_files, *scenario.additional_files]
    if outputs.config_output:
        config_folder = outputs.config_output.resolve().parent
        listed = [*files, outputs.net_output] if outputs.net_output else files
        for file in listed:
            if "," in str(relative(file, config_folder)):
                raise _refusal(file)
        files = [outputs.config_output]
    elif scenario.config:
        files.append(scenario.config)
    if not any(map(_is_misread, files)):
        return sumo_command(scenario, outputs.output_file, outputs.config_output, net_file)

    folder = _folder_to_start_in(files)
    moved = replace(
        scenario,
        config=scenario.config and _named_from(folder, scenario.config),
        net_file=_named_from(folder, scenario.net_file),
        route_files=tuple(_named_from(folder, file) for file in scenario.route_files),
        additional_files=tuple(_named_from(folder, file) for file in scenario.additional_files),
    )
    plan_file = _named_from(folder, outputs.output_file)
    config = outputs.config_output and _named_from(folder, outputs.config_output)
    with chdir(folder):
        command = sumo_command(moved, plan_file, config, moved.net_file if net_file else None)
    if os.name == "nt":
        return f"{subprocess.list2cmdline(['pushd', str(folder)])} && {command}"
    return f"(cd {shlex.quote(str(folder))} && {command})"


def _is_misread(path: Path) -> bool:
    return _MISREAD.search(str(path)) is not None


def _named_from(folder: Path, file: Path) -> Path:
    """The way from the folder to the file, or the file's full path if SUMO would misread that way."""
    way = relative(file, folder)
    return file.resolve() if _is_misread(way) else way


def _folder_to_start_in(files: Sequence[Path]) -> Path:
    """The first of the files' own folders from which SUMO can be given them all."""
    folders = [file.resolve().parent for file in files]
    for folder in folders:
        if not any(_is_misread(_named_from(folder, file)) for file in files):
            return folder
    by_own_name = [file for file in files if _is_misread(Path("folder", file.name))]
    raise _refusal((by_own_name or [file for file in files if _is_misread(file)])[0])


def _refusal(file: Path) -> InputError:
    return InputError(
        f"{file}: SUMO could not load it under this path, since it splits one at a comma and expands ${{...}}; "
        "choose another name or folder"
    )
