"""Which files make the scenario that the user named, and whether they and its period can be used."""

import math
from pathlib import Path
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.scenario.discovery import LeftOut, discover
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup, is_config, read_config


class FoundFiles(NamedTuple):
    """A scenario's files.

    Where they were found beside a bare network, `description` tells the user which are used and which are `left_out`.
    """

    setup: Setup
    description: str | None = None
    left_out: tuple[LeftOut, ...] = ()


def find_files(path: Path | None, net_file: Path | None, *, others_given: bool) -> FoundFiles:
    """`path` is a configuration or a network. With `others_given`, the user named route or additional files."""
    if path is not None and is_config(path):
        return FoundFiles(read_config(path, net_file))
    if path is not None and net_file is not None:
        raise InputError(f"{path}: is not a configuration, and -n names a network too; give only one of them")
    network = path or net_file
    if network is None:
        raise InputError("no scenario is given; name a .sumocfg or a network file")
    if others_given or xml.root_tag(network) != "net":
        return FoundFiles(Setup(network))

    setup, left_out = discover(network)
    used = [setup.config] if setup.config else [*setup.route_files, *setup.additional_files]
    sentences = [file.sentence for file in left_out]
    if used:
        sentences.insert(0, f"Using {', '.join(file.name for file in used)}, found beside {network}.")
    return FoundFiles(setup, " ".join(sentences) or None, tuple(left_out))


def check_setup(setup: Setup) -> None:
    """Raises InputError for a period or a step that SUMO cannot run, or a file that is missing or of the wrong kind."""
    origin = setup.config or setup.net_file
    begins_well = 0 <= setup.begin < math.inf
    ends_well = setup.end is None or setup.begin < setup.end < math.inf
    if not (begins_well and ends_well):
        raise InputError(
            f"{origin}: the period from {setup.begin:g} s to {setup.end or 0:g} s is empty or negative; set -b and -e"
        )
    if setup.step < 0 or setup.number("scale", default=1.0) < 0:
        raise InputError(f"{origin}: step-length and scale must be positive; mend them")
    for file in (setup.net_file, *setup.route_files, *setup.additional_files):
        if setup.config and not file.exists():
            raise InputError(f"{file}: there is no such file; check the path in {setup.config} or on the command line")
    for file in (*setup.route_files, *setup.additional_files):
        if xml.root_tag(file) == "net" or is_config(file):
            raise InputError(
                f"{file}: is a network or a configuration, not a route or additional file; check -r and -a"
            )
