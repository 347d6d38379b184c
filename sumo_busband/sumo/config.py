"""Which files make up a scenario, and the options of SUMO's that bear on a plan."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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
OPEN_FLOW_SECONDS = 86400.0
"""How long SUMO lets a flow last when neither the flow nor the scenario states an end."""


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
        _, end = self.flow_span
        return begin + OPEN_FLOW_SECONDS if end is None else max(begin, end)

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
    if root.lower().endswith("configuration"):
        return True
    return root != "net" and path.suffix in (".sumocfg", ".netecfg")


def read_options(path: Path) -> dict[str, str]:
    """The options of a SUMO or netedit configuration, under their long names, with ${VARIABLES} filled in."""
    options = {}
    for element in xml.document(path).iter("*"):
        if value := setting(element):
            options[_SYNONYMS.get(element.tag, element.tag)] = _with_variables(value)
    return options


def _with_variables(text: str) -> str:
    """A ${VARIABLE} that the environment lacks stays as it is written."""
    return re.sub(r"\$\{(.+?)\}", lambda found: os.environ.get(found[1], found[0]), text)


def setting(element: xml.Element) -> str:
    """The value of one option, in any of the three ways in which a configuration may give it."""
    return (element.get("value") or element.get("v") or element.text or "").strip()


def relative(file: Path, folder: Path) -> Path:
    """The way to a file from the folder of a configuration. To another drive there is only the full path."""
    full = file.parent.resolve() / file.name
    if full.drive != folder.resolve().drive:
        return full
    return Path(os.path.relpath(full, folder.resolve()))


def listed_files(config: Path, text: str) -> tuple[Path, ...]:
    """The files that one of a configuration's options lists. SUMO saves a space in a name as %20."""
    names = [name.strip() for name in text.split(",")]
    return tuple(_find_file(config.parent, name) for name in names if name)


def _find_file(folder: Path, name: str) -> Path:
    """The first spelling of the name that exists, or else the first of all."""
    spellings = (unquote(name), name, unquote(name).replace("\\", "/"))
    paths = [folder / os.path.expanduser(spelling) for spelling in spellings]  # noqa: PTH111 - never raises
    return next(filter(os.path.exists, paths), paths[0])


def read_config(path: Path, net_file: Path | None = None) -> Setup:
    """The scenario of a .sumocfg, or of netedit's own configuration, which may name a .sumocfg in its turn.

    Then netedit's files go before those of the .sumocfg, and the period and all other options are the .sumocfg's.
    """
    own_options = read_options(path)
    named_configs = listed_files(path, own_options.pop("sumocfg-file", ""))
    config = named_configs[0] if named_configs else path
    options = read_options(config) if named_configs else own_options

    def files(name: str) -> tuple[Path, ...]:
        if name in own_options:
            return listed_files(path, own_options[name])
        return listed_files(config, options.get(name, ""))

    nets = (net_file,) if net_file else files("net-file")
    if len(nets) != 1:
        raise InputError(f"{path}: names {len(nets) or 'no'} network files; give it one net-file, or use -n")
    end = _number(config, options, "end", default=-1.0)
    setup = Setup(
        net_file=nets[0],
        route_files=files("route-files"),
        additional_files=files("additional-files"),
        begin=_number(config, options, "begin", default=0.0),
        end=end if end >= 0 else None,
    )
    if not named_configs and ("netedit" in xml.root_tag(path) or path.suffix == ".netecfg"):
        return setup  # netedit's own options mean nothing to SUMO
    return replace(setup, config=config, options=options)


def _number(config: Path | None, options: Mapping[str, str], name: str, default: float) -> float:
    try:
        return to_seconds(options[name]) if name in options else default
    except ValueError:
        raise InputError(f"{config}: {name} is '{options[name]}'; write a number, or a time as H:MM:SS") from None


class KnownOption(NamedTuple):
    """An option of one of SUMO's programs, with its full `name`."""

    name: str
    section: str
    is_file: bool


@cache
def known_options(program: str = "sumo") -> dict[str, KnownOption]:
    """A program's options as it lists them itself, in order, and under each of their names."""
    printed = binaries.run(program, ["--save-template", "stdout"]).stdout
    _, _, template = printed.partition("?>")  # lxml takes no text that declares an encoding
    known = {}
    for section in xml.parse(template).iterchildren("*"):
        for element in section.iterchildren("*"):
            option = KnownOption(str(element.tag), str(section.tag), is_file=element.get("type") == "FILE")
            for name in (option.name, *element.get("synonymes", "").split()):
                known[name] = option
    return known
