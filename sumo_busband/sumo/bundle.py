"""A scenario packed for travel: every file that SUMO reads, renamed to run in any one folder and write only there."""

import hashlib
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from lxml import etree

from sumo_busband.errors import InputError, nearest
from sumo_busband.options.values import spell, to_seconds
from sumo_busband.runtime.files.scratch import scratch_folder
from sumo_busband.sumo import binaries, isolation, xml
from sumo_busband.sumo.config import Setup, known_options, listed_files

Kind = Literal["bus", "car", "other"]
CONFIG = "run.sumocfg"
QUIET = {
    "no-warnings": "true",
    "no-step-log": "true",
    "xml-validation": "never",
    "xml-validation.net": "never",
    "xml-validation.routes": "never",
}
FLOW_TAGS = ("flow", "personFlow", "containerFlow")
FLOW_RATES = ("period", "vehsPerHour", "perHour", "probability")
TRAFFIC_TAGS = ("vehicle", "trip", "person", "container", "calibrator", *FLOW_TAGS)
FREE_TEXT = ("line", "lines", "intended", "tripId", "actType")
"""Attributes that SUMO copies into its outputs without escaping them."""
_NO_VEHICLES = dict.fromkeys(("number", "begin", "end", "depart", "time", "speedFactor", "decel"), "0")
"""The counts that a saved state must have."""
LONGEST_NAME = 60
"""Characters of a file's own name that its copy keeps."""


class RefusalError(Exception):
    """SUMO will not run some files. The caller knows whose fault that is."""


@dataclass(frozen=True)
class Bundle:
    """All that SUMO needs to run a scenario. `files` are compressed, and `origins` says where each came from.

    `net`, `routes` and `additionals` are names among the `files`, and `demand` are those of them that hold vehicles.
    `kinds` says of each vehicle type whether it counts as a bus or a car.
    `precision` is the user's option of that name. It is no part of `options`, since it would blur what runs measure,
    but SUMO also rounds the values in a signal's conditions to it.
    """

    files: Mapping[str, bytes]
    origins: Mapping[str, str]
    net: str
    routes: tuple[str, ...]
    additionals: tuple[str, ...]
    options: Mapping[str, str]
    begin: float
    demand: tuple[str, ...] = ()
    kinds: Mapping[str, Kind] = field(default_factory=dict)
    precision: str = ""

    @property
    def step_length(self) -> float:
        return to_seconds(self.options.get("step-length", "1"))

    def with_additional(self, content: bytes) -> "Bundle":
        """With one more additional file, loaded last, that names no other file."""
        name = f"{len(self.files)}-added.xml"
        return replace(self.with_file(name, content), additionals=(*self.additionals, name))

    def with_additional_files(self, paths: Iterable[Path]) -> "Bundle":
        packer = Packer(self)
        names = tuple(packer.add_xml(path) for path in paths)
        return replace(self, files=packer.packed(), origins=packer.origins, additionals=self.additionals + names)

    def unpack(self, folder: Path) -> None:
        for name, content in self.files.items():
            (folder / name).write_bytes(zlib.decompress(content))

    def configure(self, folder: Path, options: Mapping[str, str]) -> list[str]:
        """Write the configuration, with these further options, and give the arguments that run it in `folder`."""
        inputs = {
            "net-file": self.net,
            "route-files": ",".join(self.routes),
            "additional-files": ",".join(self.additionals),
            "begin": spell(self.begin),
        }
        root = etree.Element("configuration")
        for name, value in {**self.options, **inputs, **QUIET, **options}.items():
            if value:
                etree.SubElement(root, name, value=value)
        (folder / CONFIG).write_bytes(xml.serialize(root))
        return ["-c", CONFIG]

    def with_file(self, name: str, content: bytes) -> "Bundle":
        return replace(self, files={**self.files, name: _compressed(content)})

    def with_network(self, root: xml.Element) -> "Bundle":
        """With this network in place of its own."""
        root = deepcopy(root)
        for param in root.findall("tlLogic/param"):
            isolation.redirect_parameter(param)
        return self.with_file(self.net, xml.serialize(root, indent=False))

    def documents(self, names: Iterable[str], *tags: str) -> Iterator[tuple[str, xml.Element]]:
        """The name and the root of each of these files that has an element with one of the `tags`."""
        for name in names:
            content = zlib.decompress(self.files[name])
            if any(f"<{tag}".encode() in content for tag in tags):
                yield name, xml.parse(content)

    def without(self, *tags: str) -> "Bundle":
        """With no such elements in its additional files."""
        bundle = self
        for name, root in self.documents(self.origins.keys() - {self.net}, *tags):
            etree.strip_elements(root, *tags)
            bundle = bundle.with_file(name, xml.serialize(root, indent=False))
        return bundle

    @contextmanager
    def unpacked(self) -> Iterator[Path]:
        with scratch_folder() as folder:
            self.unpack(folder)
            yield folder

    def run(self, folder: Path, options: Mapping[str, str]) -> None:
        """Have plain SUMO run what is unpacked in `folder`. Raises RefusalError with its words if it will not."""
        done = binaries.run("sumo", self.configure(folder, options), cwd=folder)
        if done.returncode:
            raise RefusalError(self.with_real_names(binaries.complaint(done.stderr)) or f"status {done.returncode}")

    def digest(self) -> str:
        """Changes whenever the simulation might, and stays when the scenario only moves."""
        digest = hashlib.sha256(repr((self.routes, self.additionals, self.options, self.begin)).encode())
        for content in self.files.values():
            digest.update(zlib.decompress(content))
        return digest.hexdigest()

    def with_real_names(self, message: str) -> str:
        """A message of SUMO's, naming the user's files in place of their copies."""
        return re.sub(r"\d+-[\w.]*\w", lambda name: self.origins.get(name[0], name[0]), message)


def pack_streets(setup: Setup) -> Bundle:
    """The scenario with nobody in it: streets, stops, detectors and signals, and what a saved state says of those."""
    packer = Packer()
    bundle = packer.add_setup(replace(setup, route_files=()))
    for name, root in packer.documents.items():
        if root.tag == "snapshot":
            root[:] = [etree.Element("delay", _NO_VEHICLES), *root.findall("tlLogic")]
        elif name != bundle.net:
            etree.strip_elements(root, *TRAFFIC_TAGS, "poly", "poi")
            for kind in root.iter("vType"):
                etree.strip_attributes(kind, "scale")
    return replace(bundle, files=packer.packed())


class Packer:
    """Gives each input a plain name of its own, and points every reference at that name."""

    def __init__(self, base: Bundle | None = None) -> None:
        self.origins = dict(base.origins) if base else {}
        self.documents: dict[str, xml.Element] = {}
        self._files = dict(base.files) if base else {}
        self._names: dict[Path, str] = {}

    def packed(self) -> dict[str, bytes]:
        """All files, compressed, with the `documents` as they are now."""
        documents = self.documents.items()
        return self._files | {name: _compressed(xml.serialize(root, indent=False)) for name, root in documents}

    def add_xml(self, path: Path) -> str:
        """Adds the file and all that it names, each once, and gives its name in the bundle."""
        if path.resolve() not in self._names:
            root = xml.document(path)
            self.documents[self._name(path)] = root
            self._redirect(root, path.parent)
            escape_free_text(root)
        return self._names[path.resolve()]

    def add_document(self, root: xml.Element) -> str:
        name = f"{len(self._files)}-added.xml"
        self._files[name] = b""
        self.documents[name] = root
        return name

    def add_setup(self, setup: Setup) -> Bundle:
        """The bundle's `files` are still to be filled in by `packed`, once the `documents` are as they should be."""
        net = self.add_xml(setup.net_file)
        additionals = tuple(self.add_xml(path) for path in setup.additional_files)
        routes = tuple(self.add_xml(path) for path in setup.route_files)
        options = {} if setup.config is None else self._add_options(setup.config, setup.options)
        for root in self.documents.values():
            for flow in root.iter(*FLOW_TAGS):
                in_calibrator = next(flow.iterancestors("calibrator"), None) is not None
                if not in_calibrator:
                    pin_flow(flow, setup)
        precision = setup.options.get("precision", "")
        return Bundle({}, self.origins, net, routes, additionals, options, setup.begin, precision=precision)

    def _add_options(self, config: Path, given: Mapping[str, str]) -> dict[str, str]:
        """The options that shape the simulation, under their full names. Those that only write outputs are left out."""
        options = {}
        known = known_options()
        for word, value in given.items():
            if word.startswith("osg-"):  # known only to a sumo-gui with a 3D view
                continue
            if word not in known:
                raise InputError(f"{config}: SUMO {binaries.version()} has no option '{word}'; {nearest(word, known)}")
            name = known[word].name
            if known[word].section in isolation.DROPPED_SECTIONS:
                continue
            if name == "load-state":
                options[name] = ",".join(map(self.add_xml, listed_files(config, value)))
            elif name in isolation.INPUT_OPTIONS:
                paths = listed_files(config, value)
                if name == "gui-settings-file":  # plain SUMO runs without them
                    paths = tuple(path for path in paths if path.is_file())
                options[name] = ",".join(map(self._add_plain, paths))
            elif name in isolation.OUTPUT_PARAMETERS:
                options[name] = isolation.output_name(value)
            elif name == "phemlight-path":
                options[name] = str(listed_files(config, value)[0].resolve())
            elif name not in isolation.DROPPED_OPTIONS:
                options[name] = value
        return options

    def _add_plain(self, path: Path) -> str:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}), and the scenario names it") from None
        name = self._name(path)
        self._files[name] = _compressed(content)
        return name

    def _name(self, path: Path) -> str:
        """Gives the file a numbered name of plain letters, and reserves its place among the files."""
        plain = re.sub(r"[^A-Za-z0-9.]", "_", path.name.removesuffix(".gz"))
        name = f"{len(self._files)}-{plain[-LONGEST_NAME:]}"
        self._names[path.resolve()] = name
        self._files[name] = b""
        self.origins[name] = str(path)
        return name

    def _redirect(self, root: xml.Element, folder: Path) -> None:
        """Points each file name in a document from `folder` at the packed copy, or at an output of the run."""
        for element in list(root.iter("param", *isolation.OUTPUT_ATTRIBUTES, *isolation.XML_ATTRIBUTES)):
            tag = str(element.tag)
            if tag == "param":
                isolation.redirect_parameter(element)
            if tag in isolation.OUTPUT_ATTRIBUTES and (target := element.get(isolation.OUTPUT_ATTRIBUTES[tag])):
                element.set(isolation.OUTPUT_ATTRIBUTES[tag], isolation.output_name(target))
            if tag in isolation.XML_ATTRIBUTES and (source := element.get(isolation.XML_ATTRIBUTES[tag])):
                element.set(isolation.XML_ATTRIBUTES[tag], self.add_xml(folder / source))
            if source := element.get("edgesFile"):
                element.set("edgesFile", self._add_plain(folder / source))


def pin_flow(flow: xml.Element, setup: Setup) -> None:
    """Writes out the times that a flow takes from SUMO's options, so that a run of another span has its vehicles."""
    stated: dict[str, str] = {}
    for element in (*flow.iterancestors("interval"), flow):
        stated |= {str(name): str(value) for name, value in element.items()}
    begin = stated.get("begin", "begin")
    if begin == "begin":
        scenario_begin, _ = setup.flow_span
        begin = spell(scenario_begin)
        flow.set("begin", begin)
    has_rate = any(name in stated for name in (*FLOW_RATES, "personsPerHour", "containersPerHour"))
    ends_by_itself = "end" in stated or (has_rate and "number" in stated)
    if not ends_by_itself:
        seconds = to_seconds(begin) if begin[:1].isdigit() else 0.0  # it may be a word, such as "triggered"
        flow.set("end", spell(setup.open_end(seconds)))


def escape_free_text(root: xml.Element) -> None:
    """Renames lines such as P&R alike everywhere, so that SUMO's outputs stay XML."""
    for element in root.iter(*TRAFFIC_TAGS, "flowState", "stop", "ride", "transport"):
        for name in FREE_TEXT:
            if text := element.get(name):
                element.set(name, re.sub("[&<>\"']", lambda found: f"%{ord(found[0]):X}", text))


def _compressed(content: bytes) -> bytes:
    return zlib.compress(content, level=zlib.Z_BEST_SPEED)
