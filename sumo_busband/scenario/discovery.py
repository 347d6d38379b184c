"""Finds the rest of a scenario beside a bare network."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.text import read_chunks
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import TRAFFIC_TAGS, Packer, RefusalError
from sumo_busband.sumo.config import Setup, listed_files, read_config, read_options
from sumo_busband.sumo.plan_file import SIGNATURE

"""Stands in a comment at the top of every plan, network and configuration that is written here."""

REFUSED = "SUMO refuses it"
_KINDS = {"net": "network", "routes": "route", "flows": "route", "trips": "route"}
_KINDS |= dict.fromkeys(("additional", "additionals", "add", "tazs"), "additional")
_ENDINGS = {".net.xml": "network", ".rou.xml": "route", ".trips.xml": "route", ".add.xml": "additional"}
_DEFINITIONS = {"vehicle": "vehicle", "trip": "vehicle", "flow": "vehicle", "tlLogic": "signal", "busStop": "stop"}
_NAMED = {"vType": "type", "vTypeDistribution": "type", "route": "route", "routeDistribution": "route", "WAUT": "WAUT"}
_NAMED |= {"busStop": "stop", "trainStop": "stop", "parkingArea": "stop"}
_REFERENCES = {"type": "type", "vTypes": "type", "route": "route", "routes": "route", "refId": "", "wautID": "WAUT"}
_REFERENCES |= {"busStop": "stop", "trainStop": "stop", "parkingArea": "stop", "startProg": "program", "to": "program"}
_OUTER_TAGS = {*_NAMED, *TRAFFIC_TAGS, "tlLogic", "wautJunction"}


def discover(net_file: Path) -> tuple[Setup, dict[Path, str]]:
    """The one configuration beside the network that names it, or else the route and additional files there.

    With it comes a sentence for each file that is left out.
    """
    beside = sorted(path for path in net_file.parent.iterdir() if path.is_file() and not path.name.startswith("."))
    configs = [path for path in beside if path.suffix == ".sumocfg" and _names(path, net_file)]
    configs = [path for path in configs if _is_ours(net_file) or not _is_ours(path)]
    if len(configs) > 1:
        _refuse(net_file, "several configurations name it", configs, "give one of them in its place")
    if configs:
        return read_config(configs[0]), {}
    kinds = {path: kind for path in beside if not path.samefile(net_file) and (kind := _kind(path))}
    left_out = {
        path: f"{path.name} is left out: it is an output of SUMO." for path, kind in kinds.items() if kind == "output"
    }
    files = [path for path, kind in kinds.items() if kind not in ("network", "output")]
    if files and "network" in kinds.values():
        named_alike = [path for path in files if _stem(path) == _stem(net_file)]
        others = {_stem(path) for path, kind in kinds.items() if kind == "network"} - {_stem(net_file)}
        if others and not (named_alike and all(_stem(path) in others for path in set(files) - set(named_alike))):
            _refuse(net_file, "other networks lie beside it, and these files may be theirs", files)
        files = named_alike if others else files
    _refuse_rivals(net_file, files)

    def setup_of(chosen: Sequence[Path]) -> Setup:
        routes, others = ([path for path in chosen if kinds[path] == kind] for kind in ("route", "additional"))
        return Setup(net_file, tuple(routes), tuple(others))

    files = _in_loading_order(sorted(files, key=lambda path: (kinds[path] == "route", ".trips." in path.name)))
    if len(files) > 1 and _refusal(setup_of(files)) and not _refusal(setup_of([])):
        for path in files:
            before = [other for other in files[: files.index(path) + 1] if other not in left_out]
            if cause := _refusal(setup_of(before)):
                left_out[path] = f"{path.name} is left out: {REFUSED} ({cause.rstrip('.')})."
    return setup_of([path for path in files if path not in left_out]), left_out


def _refusal(setup: Setup) -> str | None:
    """What SUMO says if it cannot load all of these files."""
    packer = Packer()
    bundle = replace(packer.add_setup(setup), files=packer.packed())
    try:
        with bundle.unpacked() as folder:
            bundle.run(folder, {"end": "0.001", "route-steps": "0"})
    except RefusalError as refusal:
        return str(refusal)
    return None


def _in_loading_order(files: Sequence[Path]) -> list[Path]:
    """A file comes after the first one that defines a type, route, stop or program which it uses."""
    homes: dict[tuple[str, str], Path] = {}
    uses: dict[Path, set[tuple[str, str]]] = {path: set() for path in files}
    for path in files if len(files) > 1 else ():
        defined: set[tuple[str, str]] = set()
        for element in (inner for outer in xml.elements(path, _OUTER_TAGS) for inner in outer.iter("*")):
            kind = _NAMED.get(str(element.tag))
            if element.tag == "tlLogic":
                (defined if element.find("phase") is not None else uses[path]).add(
                    ("program", element.get("programID", ""))
                )
            elif kind and (name := element.get("id")):
                defined.add((kind, name))
            for attribute, used in _REFERENCES.items():
                uses[path].update((used or kind or "", name) for name in element.get(attribute, "").split())
        uses[path] -= defined
        homes = dict.fromkeys(defined, path) | homes
    ordered: list[Path] = []
    while waiting := [path for path in files if path not in ordered]:
        ready = (path for path in waiting if all(homes[name] in ordered for name in uses[path] & homes.keys()))
        ordered.append(next(ready, waiting[0]))
    return ordered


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
    is_run_output |= bool(re.search(r"generated on .* by Eclipse SUMO sumo\b", next(read_chunks(path))[:1000]))
    return "output" if kind and is_run_output else kind


def _definitions(path: Path, included: list[Path]) -> Iterator[tuple[str, str]]:
    for element in xml.elements(path, _DEFINITIONS, included):
        is_shift = element.tag == "tlLogic" and element.find("phase") is None
        yield "the offset of signal" if is_shift else _DEFINITIONS[element.tag], element.get("id", "")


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
