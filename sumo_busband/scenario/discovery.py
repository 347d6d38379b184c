"""Finds the rest of a scenario beside a bare network."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from sumo_busband.errors import InputError
from sumo_busband.files.text import read_chunks
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup, listed_files, read_config, read_options

SIGNATURE = "Written by sumo-busband"
"""Stands in a comment at the top of every plan, network and configuration that is written here."""

_KINDS = {"net": "network", "routes": "route", "flows": "route", "trips": "route"}
_KINDS |= dict.fromkeys(("additional", "additionals", "add", "tazs"), "additional")
_ENDINGS = {".net.xml": "network", ".rou.xml": "route", ".trips.xml": "route", ".add.xml": "additional"}
_DEFINITIONS = {"vehicle": "vehicle", "trip": "vehicle", "flow": "vehicle", "tlLogic": "signal", "busStop": "stop"}


def discover(net_file: Path) -> Setup:
    """The one configuration beside the network that names it, or else the route and additional files there."""
    beside = sorted(path for path in net_file.parent.iterdir() if path.is_file() and not path.name.startswith("."))
    configs = [path for path in beside if path.suffix == ".sumocfg" and _names(path, net_file)]
    configs = [path for path in configs if _is_ours(net_file) or not _is_ours(path)]
    if len(configs) > 1:
        _refuse(net_file, "several configurations name it", configs, "give one of them in its place")
    if configs:
        return read_config(configs[0])
    kinds = {path: kind for path in beside if not path.samefile(net_file) and (kind := _kind(path))}
    files = [path for path, kind in kinds.items() if kind != "network"]
    if files and "network" in kinds.values():
        named_alike = [path for path in files if _stem(path) == _stem(net_file)]
        others = {_stem(path) for path, kind in kinds.items() if kind == "network"} - {_stem(net_file)}
        if others and not (named_alike and all(_stem(path) in others for path in set(files) - set(named_alike))):
            _refuse(net_file, "other networks lie beside it, and these files may be theirs", files)
        files = named_alike if others else files
    _refuse_rivals(net_file, files)
    return Setup(
        net_file,
        tuple(path for path in files if kinds[path] == "route"),
        tuple(path for path in files if kinds[path] == "additional"),
    )


def _stem(path: Path) -> str:
    return path.name.partition(".")[0]


def _is_ours(path: Path) -> bool:
    with suppress(InputError):
        return SIGNATURE in next(read_chunks(path))[:400]
    return False


def _names(config: Path, net_file: Path) -> bool:
    named = listed_files(config, read_options(config).get("net-file", ""))
    return any(path.exists() and path.samefile(net_file) for path in named)


def _kind(path: Path) -> str | None:
    """What an input file holds. A damaged one counts by its name, so that it is reported and not passed over."""
    name = path.name.lower().removesuffix(".gz")
    if not name.endswith(".xml") or name.endswith(".alt.xml") or _is_ours(path):
        return None
    try:
        kind = _KINDS.get(xml.root_tag(path))
        first = next(xml.elements(path, {"vehicle", "trip", "flow"}), None) if kind == "route" else None
    except InputError:
        return next((kind for ending, kind in _ENDINGS.items() if name.endswith(ending)), None)
    is_run_output = first is not None and "arrival" in first.attrib
    return None if is_run_output else kind


def _definitions(path: Path, included: list[Path]) -> Iterator[tuple[str, str]]:
    for element in xml.elements(path, _DEFINITIONS, included):
        yield _DEFINITIONS[element.tag], element.get("id", "")


def _refuse_rivals(net_file: Path, files: list[Path]) -> None:
    """Drops the files that others include. Two that define the same thing are variants, and only the user knows."""
    included: list[Path] = []
    defined = {path: set(_definitions(path, included)) for path in files} if len(files) > 1 else {}
    files[:] = [path for path in files if not any(path.samefile(other) for other in included)]
    for index, path in enumerate(files):
        for other in files[:index]:
            if shared := defined[path] & defined[other]:
                kind, name = min(shared)
                _refuse(net_file, f"{other.name} and {path.name} beside it both define {kind} '{name}'", files)


def _refuse(net_file: Path, cause: str, candidates: Sequence[Path], cure: str = "choose with -r and -a") -> NoReturn:
    raise InputError(f"{net_file}: {cause}; {cure}: {', '.join(path.name for path in candidates)}")
