"""Which files make up a scenario, and the options of SUMO's that bear on a plan."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from sumo_busband.errors import InputError
from sumo_busband.options.values import is_true, to_seconds
from sumo_busband.sumo import binaries, xml

_SYNONYMS = {
    **dict.fromkeys(("n", "net", "sumo-net", "sumo-net-file"), "net-file"),
    **dict.fromkeys(("r", "routes"), "route-files"),
    **dict.fromkeys(("a", "additional"), "additional-files"),
    "b": "begin",
    "e": "end",
    "sumocfg": "sumocfg-file",
    "carfollow.model": "default.carfollowmodel",
}


@dataclass(frozen=True)
class Setup:
    """A scenario's files and period. `options` are all that its configuration sets, under their long names.

    Where the period is a part of the scenario's own, that is `whole`.
    """

    net_file: Path
    route_files: tuple[Path, ...] = ()
    additional_files: tuple[Path, ...] = ()
    begin: float = 0.0
    end: float | None = None
    config: Path | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    whole: tuple[float, float | None] | None = None

    @property
    def flow_span(self) -> tuple[float, float | None]:
        """The times from which a flow that states none takes its begin and end."""
        return self.whole or (self.begin, self.end)

    def open_end(self, begin: float) -> float:
        """When a flow from `begin` ends that has only a number, or only a rate."""
        end = self.flow_span[1]
        return begin + 86400.0 if end is None else max(begin, end)

    @cached_property
    def step(self) -> float:
        """Seconds in a simulation step."""
        return self.number("step-length", 1.0) or 1.0

    @property
    def lenient(self) -> bool:
        """Whether SUMO runs on past faulty routes and stops."""
        return self.flag("ignore-route-errors")

    @property
    def reroutes(self) -> bool:
        """Whether vehicles with a given route may choose another."""
        wanted = (self.options.get(f"device.rerouting.{name}", "0") for name in ("probability", "explicit", "period"))
        return any(text not in ("0", "0.0", "-1") for text in wanted)

    def flag(self, name: str) -> bool:
        return is_true(self.options.get(name))

    def number(self, name: str, default: float) -> float:
        return _number(self.config, self.options, name, default)


def is_config(path: Path) -> bool:
    root = xml.root_tag(path)
    return root.lower().endswith("configuration") or (root != "net" and path.suffix in (".sumocfg", ".netecfg"))


def read_options(path: Path) -> dict[str, str]:
    """The options of a SUMO or netedit configuration, under their long names, with ${VARIABLES} filled in."""
    return {
        _SYNONYMS.get(element.tag, element.tag): re.sub(r"\$\{(.+?)\}", lambda m: os.environ.get(m[1], m[0]), value)
        for element in xml.document(path).iter("*")
        if (value := setting(element))
    }


def setting(element: xml.Element) -> str:
    return (element.get("value") or element.get("v") or element.text or "").strip()


def relative(file: Path, folder: Path) -> Path:
    """The way to a file from the folder of a configuration."""
    full = file.parent.resolve() / file.name
    return Path(os.path.relpath(full, folder.resolve())) if full.drive == folder.resolve().drive else full


def listed_files(config: Path, text: str) -> tuple[Path, ...]:
    """The files that one of a configuration's options lists. SUMO saves a space in a name as %20."""
    files = []
    for name in filter(None, map(str.strip, text.split(","))):
        spellings = (unquote(name), name, unquote(name).replace("\\", "/"))
        paths = [config.parent / os.path.expanduser(spelling) for spelling in spellings]  # noqa: PTH111 - never raises
        files.append(next(filter(os.path.exists, paths), paths[0]))
    return tuple(files)


def read_config(path: Path, net_file: Path | None = None) -> Setup:
    """The scenario of a .sumocfg, or of netedit's own configuration, which may name a .sumocfg in its turn."""
    options = read_options(path)
    inner = listed_files(path, options.pop("sumocfg-file", ""))
    layers = [(file, read_options(file)) for file in inner[:1]] + [(path, options)]

    def files(name: str) -> tuple[Path, ...]:
        return next((listed_files(file, found[name]) for file, found in reversed(layers) if name in found), ())

    nets = (net_file,) if net_file else files("net-file")
    if len(nets) != 1:
        raise InputError(f"{path}: names {len(nets) or 'no'} network files; give it one net-file, or use -n")
    config, options = layers[0]
    end = _number(config, options, "end", -1.0)
    is_netedits = not inner and ("netedit" in xml.root_tag(path) or path.suffix == ".netecfg")
    return Setup(
        nets[0],
        files("route-files"),
        files("additional-files"),
        _number(config, options, "begin", 0.0),
        end if end >= 0 else None,
        None if is_netedits else config,
        {} if is_netedits else options,
    )


def _number(config: Path | None, options: Mapping[str, str], name: str, default: float) -> float:
    try:
        return to_seconds(options[name]) if name in options else default
    except ValueError:
        raise InputError(f"{config}: {name} is '{options[name]}'; write a number, or a time as H:MM:SS") from None


class KnownOption(NamedTuple):
    name: str
    section: str
    is_file: bool


@cache
def known_options(program: str = "sumo") -> dict[str, KnownOption]:
    """A program's options as it lists them itself, in order, and under each of their names."""
    template = xml.parse(binaries.run(program, ["--save-template", "stdout"]).stdout.partition("?>")[2])
    return {
        name: KnownOption(str(option.tag), str(section.tag), option.get("type") == "FILE")
        for section in template.iterchildren("*")
        for option in section.iterchildren("*")
        for name in (str(option.tag), *option.get("synonymes", "").split())
    }
