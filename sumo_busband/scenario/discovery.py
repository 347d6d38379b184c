"""Finds the rest of a scenario beside a bare network."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple, NoReturn

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.runtime.files.text import read_chunks
from sumo_busband.scenario.loading_order import in_loading_order
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Packer, RefusalError
from sumo_busband.sumo.config import Setup, listed_files, read_config, read_options
from sumo_busband.sumo.plan_file import SIGNATURE
from sumo_busband.wording import reading

FileKind = Literal["network", "route", "additional", "output"]

SIGNATURE_WITHIN = 400
"""Characters at the top of a file that hold our signature, if this program wrote it."""
SUMO_HEADER_WITHIN = 1000
"""Characters at the top of a file that hold SUMO's header, if a simulation wrote it."""

_KIND_BY_ROOT_TAG: dict[str, FileKind] = {
    "net": "network",
    "routes": "route",
    "flows": "route",
    "trips": "route",
    "additional": "additional",
    "additionals": "additional",
    "add": "additional",
    "tazs": "additional",
}
_KIND_BY_ENDING: dict[str, FileKind] = {
    ".net.xml": "network",
    ".rou.xml": "route",
    ".trips.xml": "route",
    ".add.xml": "additional",
}
_DEFINITIONS = {"vehicle": "vehicle", "trip": "vehicle", "flow": "vehicle", "tlLogic": "signal", "busStop": "stop"}
"""The elements that only one file of a scenario should define, and what a message calls them."""
_SUMO_HEADER = re.compile(r"generated on .* by Eclipse SUMO sumo\b")


class LeftOut(NamedTuple):
    """A file beside the network that is not used. Either SUMO gave this `refusal` of it, or it is SUMO's own output."""

    path: Path
    refusal: str | None = None

    @property
    def warning(self) -> Finding | None:
        """Only a refused file was meant as input, so only that is worth a warning."""
        if self.refusal is None:
            return None
        return reading.file_refused(file=self.path.name, cause=self.refusal.rstrip("."))

    @property
    def sentence(self) -> str:
        if self.warning:
            return self.warning.message
        return f"{self.path.name} is left out: it is an output of SUMO."


def discover(net_file: Path) -> tuple[Setup, list[LeftOut]]:
    """The one configuration beside the network that names it, or else the route and additional files there."""
    beside = sorted(path for path in net_file.parent.iterdir() if path.is_file() and not path.name.startswith("."))
    if config := _config_for(net_file, beside):
        return read_config(config), []

    kinds: dict[Path, FileKind] = {}
    for path in beside:
        if not path.samefile(net_file) and (kind := _kind(path)):
            kinds[path] = kind
    files = _without_included(net_file, _files_of_network(net_file, kinds))
    files.sort(key=lambda path: (kinds[path] == "route", ".trips." in path.name))  # additionals, routes, then trips
    files = in_loading_order(files)

    outputs = [LeftOut(path) for path, kind in kinds.items() if kind == "output"]
    accepted, refused = _as_far_as_sumo_loads(net_file, files, kinds)
    return _setup_of(net_file, accepted, kinds), outputs + refused


def _config_for(net_file: Path, beside: Sequence[Path]) -> Path | None:
    """A configuration that this program wrote counts only for a network that it wrote too."""
    configs = [path for path in beside if path.suffix == ".sumocfg" and _names_network(path, net_file)]
    if not _is_ours(net_file):
        configs = [path for path in configs if not _is_ours(path)]
    if len(configs) > 1:
        _refuse(net_file, "several configurations name it", configs, cure="give one of them in its place")
    return configs[0] if configs else None


def _files_of_network(net_file: Path, kinds: Mapping[Path, FileKind]) -> list[Path]:
    """The route and additional files. Where other networks share the folder, each file's name must say whose it is."""
    files = [path for path, kind in kinds.items() if kind in ("route", "additional")]
    other_networks = {_stem(path) for path, kind in kinds.items() if kind == "network"} - {_stem(net_file)}
    if not files or not other_networks:
        return files
    own = [path for path in files if _stem(path) == _stem(net_file)]
    unclaimed = [path for path in files if path not in own and _stem(path) not in other_networks]
    if unclaimed or not own:
        _refuse(net_file, "other networks lie beside it, and these files may be theirs", files)
    return own


def _without_included(net_file: Path, files: list[Path]) -> list[Path]:
    """Drops the files that others include.

    Two of the rest that define the same thing are variants of the scenario, and the user has to choose between them.
    """
    if len(files) < 2:
        return files
    included: list[Path] = []
    defined = {path: set(_definitions(path, included)) for path in files}
    kept = [path for path in files if not any(path.samefile(other) for other in included)]
    for index, path in enumerate(kept):
        for other in kept[:index]:
            if shared := defined[path] & defined[other]:
                kind, name = min(shared)
                _refuse(net_file, f"{other.name} and {path.name} beside it both define {kind} '{name}'", kept)
    return kept


def _definitions(path: Path, included: list[Path]) -> Iterator[tuple[str, str]]:
    """What the file defines, each as the word for its kind and its id."""
    for element in xml.elements(path, _DEFINITIONS, included):
        is_only_an_offset = element.tag == "tlLogic" and element.find("phase") is None
        kind = "the offset of signal" if is_only_an_offset else _DEFINITIONS[element.tag]
        yield kind, element.get("id", "")


def _as_far_as_sumo_loads(
    net_file: Path, files: list[Path], kinds: Mapping[Path, FileKind]
) -> tuple[list[Path], list[LeftOut]]:
    """The files that SUMO loads together, and those that it refuses.

    A fault in the only file, or in the network itself, is left for the reader to report with its line.
    """

    def refusal_of(chosen: Sequence[Path]) -> str | None:
        return _refusal(_setup_of(net_file, chosen, kinds))

    if len(files) < 2 or not refusal_of(files) or refusal_of([]):
        return files, []
    accepted: list[Path] = []
    refused = []
    for path in files:
        if refusal := refusal_of([*accepted, path]):
            refused.append(LeftOut(path, refusal))
        else:
            accepted.append(path)
    return accepted, refused


def _setup_of(net_file: Path, files: Sequence[Path], kinds: Mapping[Path, FileKind]) -> Setup:
    return Setup(
        net_file,
        route_files=tuple(path for path in files if kinds[path] == "route"),
        additional_files=tuple(path for path in files if kinds[path] == "additional"),
    )


def _refusal(setup: Setup) -> str | None:
    """What SUMO says if it cannot load all of these files."""
    packer = Packer()
    bundle = replace(packer.add_setup(setup), files=packer.packed())
    load_all_and_stop = {"end": "0.001", "route-steps": "0"}
    try:
        with bundle.unpacked() as folder:
            bundle.run(folder, load_all_and_stop)
    except RefusalError as refusal:
        return str(refusal)
    return None


def _stem(path: Path) -> str:
    """The name up to its first dot: "town" for town.net.xml."""
    return path.name.partition(".")[0]


def _is_ours(path: Path) -> bool:
    """Whether this program wrote the file. Its plans, networks and configurations say so in a comment at the top."""
    with suppress(InputError):
        return SIGNATURE in next(read_chunks(path))[:SIGNATURE_WITHIN]
    return False


def _names_network(config: Path, net_file: Path) -> bool:
    named = listed_files(config, read_options(config).get("net-file", ""))
    return any(path.exists() and path.samefile(net_file) for path in named)


def _kind(path: Path) -> FileKind | None:
    """What an input file holds. A damaged one counts by its name, so that it is reported and not passed over."""
    name = path.name.lower().removesuffix(".gz")
    if not name.endswith(".xml") or name.endswith(".alt.xml") or _is_ours(path):
        return None
    try:
        kind = _KIND_BY_ROOT_TAG.get(xml.root_tag(path))
        has_arrivals = kind == "route" and _first_vehicle_has_arrived(path)
    except InputError:
        return next((kind for ending, kind in _KIND_BY_ENDING.items() if name.endswith(ending)), None)
    has_sumo_header = _SUMO_HEADER.search(next(read_chunks(path))[:SUMO_HEADER_WITHIN])
    if kind and (has_arrivals or has_sumo_header):
        return "output"
    return kind


def _first_vehicle_has_arrived(path: Path) -> bool:
    """Only the routes that a simulation writes have arrival times."""
    first = next(xml.elements(path, {"vehicle", "trip", "flow"}), None)
    return first is not None and "arrival" in first.attrib


def _refuse(net_file: Path, cause: str, candidates: Sequence[Path], cure: str = "choose with -r and -a") -> NoReturn:
    raise InputError(f"{net_file}: {cause}; {cure}: {', '.join(path.name for path in candidates)}")
