"""A scenario packed for travel: every file that SUMO reads, renamed to run in any one folder and write only there."""

import hashlib
import re
import tempfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.scenario.demand import VEHICLES
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.demand import Kind, car_scale_file, scale_cars, spread_dwell, vehicle_kinds
from sumo_busband.sumo import binaries, xml
from sumo_busband.sumo.config import listed_files
from sumo_busband.values import spell, to_seconds

CONFIG = "run.sumocfg"
DROPPED_SECTIONS = {"output", "report", "traci_server", "fcd_device", "tripinfo_device", "vehroutes_device"}
DROPPED_OPTIONS = {
    *("net-file", "route-files", "additional-files", "begin", "end", "seed", "random"),
    *("device.rerouting.output", "device.taxi.dispatch-algorithm.output", "device.taxi.idle-algorithm.output"),
    *("pedestrian.jupedsim.wkt", "pedestrian.jupedsim.py", "gui-testing.setting-output"),
    *("edgedata-files", "alternative-net-file", "selection-file"),
}
INPUT_OPTIONS = {
    *("weight-files", "load-state", "astar.all-distances", "astar.landmark-distances", "gui-settings-file"),
    *("device.ssm.filter-edges.input-file", "device.fcd-replay.files"),
}
OUTPUT_PARAMETERS = {"device.ssm.file", "device.toc.file"}
OWN_DEVICES = {"has.fcd.device", "has.vehroute.device", "has.tripinfo.device"}
DETECTORS = (
    *("e1Detector", "inductionLoop", "instantInductionLoop", "e2Detector", "laneAreaDetector"),
    *("e3Detector", "entryExitDetector", "edgeData", "laneData", "vTypeProbe", "routeProbe"),
)
OUTPUT_ATTRIBUTES = {**dict.fromkeys(DETECTORS, "file"), "timedEvent": "dest", "calibrator": "output"}
XML_ATTRIBUTES = {"include": "href", "variableSpeedSign": "file", "rerouter": "file", "calibrator": "file"}


@dataclass(frozen=True)
class Bundle:
    """`files` are compressed and `origins` says where each came from. `kinds` sorts the vehicle types.

    `demand` names the files of any kind that hold vehicles.
    """

    files: Mapping[str, bytes]
    origins: Mapping[str, str]
    net: str
    routes: tuple[str, ...]
    additionals: tuple[str, ...]
    demand: tuple[str, ...]
    options: Mapping[str, str]
    kinds: Mapping[str, Kind]
    begin: float

    @property
    def step_length(self) -> float:
        return to_seconds(self.options.get("step-length", "1"))

    def with_additional(self, content: bytes) -> "Bundle":
        """With one more additional file, loaded last, that names no other file."""
        name = f"{len(self.files)}-added.xml"
        files = {**self.files, name: zlib.compress(content, 1)}
        return replace(self, files=files, additionals=(*self.additionals, name))

    def with_additional_files(self, paths: Iterable[Path]) -> "Bundle":
        packer = _Packer(self)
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
        for name, value in {**self.options, **inputs, **options}.items():
            if value:
                etree.SubElement(root, name, value=value)
        (folder / CONFIG).write_bytes(xml.serialize(root))
        return ["-c", CONFIG]

    def digest(self) -> str:
        """Changes whenever the simulation might, and stays when the scenario only moves."""
        digest = hashlib.sha256(repr((self.routes, self.additionals, self.options, self.begin)).encode())
        for content in self.files.values():
            digest.update(zlib.decompress(content))
        return digest.hexdigest()

    def with_real_names(self, message: str) -> str:
        """A message of SUMO's, naming the user's files in place of their copies."""
        return re.sub(r"\d+-[\w.]*\w", lambda name: self.origins.get(name[0], name[0]), message)


def pack(scenario: Scenario, *, dwell_sd: float | None = None, car_scale: float = 1.0) -> Bundle:
    """The scenario as it stands, or with normally distributed dwell and scaled car demand."""
    packer = _Packer()
    net = packer.add_xml(scenario.net_file)
    additionals = tuple(packer.add_xml(path) for path in scenario.additional_files)
    routes = tuple(packer.add_xml(path) for path in scenario.route_files)
    options = {} if scenario.config is None else packer.add_options(scenario.config)
    roots = list(packer.documents.values())
    kinds = vehicle_kinds(roots)
    _equip_buses(roots, kinds)
    if dwell_sd is not None:
        spread_dwell(roots, kinds, dwell_sd)
    if car_scale != 1:
        scale_cars(roots, kinds, car_scale)
        additionals = (packer.add_document(car_scale_file(roots, car_scale)), *additionals)
    demand = tuple(name for name, root in packer.documents.items() if next(root.iter(*VEHICLES), None) is not None)
    return Bundle(packer.packed(), packer.origins, net, routes, additionals, demand, options, kinds, scenario.begin)


class _Packer:
    """Gives each input a plain name of its own, and points every reference at that name."""

    def __init__(self, base: Bundle | None = None) -> None:
        self.origins = dict(base.origins) if base else {}
        self.documents: dict[str, xml.Element] = {}
        self._files = dict(base.files) if base else {}
        self._names: dict[Path, str] = {}

    def packed(self) -> dict[str, bytes]:
        documents = self.documents.items()
        return self._files | {name: zlib.compress(xml.serialize(root, indent=False), 1) for name, root in documents}

    def add_xml(self, path: Path) -> str:
        if path.resolve() not in self._names:
            root = xml.document(path)
            self.documents[self._name(path)] = root
            self._redirect(root, path.parent)
        return self._names[path.resolve()]

    def add_document(self, root: xml.Element) -> str:
        name = f"{len(self._files)}-added.xml"
        self._files[name], self.documents[name] = b"", root
        return name

    def add_options(self, config: Path) -> dict[str, str]:
        """The options that shape the simulation. Those that only write outputs are left out."""
        options = {}
        for name, value in _read_options(config):
            if name in INPUT_OPTIONS:
                paths = listed_files(config, value)
                needed = [path for path in paths if name != "gui-settings-file" or path.is_file()]
                options[name] = ",".join(map(self._add_plain, needed))
            elif name in OUTPUT_PARAMETERS:
                options[name] = _output_name(value)
            elif name == "phemlight-path":
                options[name] = str(listed_files(config, value)[0].resolve())
            elif name not in DROPPED_OPTIONS:
                options[name] = value
        return options

    def _add_plain(self, path: Path) -> str:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}), and the scenario names it") from None
        name = self._name(path)
        self._files[name] = zlib.compress(content, 1)
        return name

    def _name(self, path: Path) -> str:
        name = f"{len(self._files)}-{re.sub(r'[^A-Za-z0-9.]', '_', path.name.removesuffix('.gz'))[-60:]}"
        self._names[path.resolve()], self._files[name], self.origins[name] = name, b"", str(path)
        return name

    def _redirect(self, root: xml.Element, folder: Path) -> None:
        for element in list(root.iter("param", *OUTPUT_ATTRIBUTES, *XML_ATTRIBUTES)):
            tag = str(element.tag)
            if tag == "param":
                _redirect_parameter(element)
            if tag in OUTPUT_ATTRIBUTES and (target := element.get(OUTPUT_ATTRIBUTES[tag])):
                element.set(OUTPUT_ATTRIBUTES[tag], _output_name(target))
            if tag in XML_ATTRIBUTES and (source := element.get(XML_ATTRIBUTES[tag])):
                element.set(XML_ATTRIBUTES[tag], self.add_xml(folder / source))
            if source := element.get("edgesFile"):
                element.set("edgesFile", self._add_plain(folder / source))


def _redirect_parameter(param: xml.Element) -> None:
    key, owner = param.get("key"), param.getparent()
    if owner is None:
        return
    if key in OWN_DEVICES:
        owner.remove(param)
    elif key in OUTPUT_PARAMETERS or (key == "file" and owner.tag == "tlLogic"):
        param.set("value", _output_name(param.get("value", "")))


def _output_name(target: str) -> str:
    """A name in the run's folder for whatever the scenario writes to: a path of any kind, or a socket."""
    return f"output-{zlib.crc32(target.encode()):08x}.xml"


def _equip_buses(roots: Sequence[xml.Element], kinds: Mapping[str, Kind]) -> None:
    """Only buses get the devices that record positions and routes, which keeps a run cheap."""
    for root in roots:
        for vehicle_type in root.iter("vType"):
            if kinds.get(vehicle_type.get("id", "")) == "bus":
                for key in ("has.fcd.device", "has.vehroute.device"):
                    etree.SubElement(vehicle_type, "param", key=key, value="true")


def _read_options(config: Path) -> list[tuple[str, str]]:
    """SUMO itself spells out the configuration: full option names, sorted into sections, and absolute paths."""
    with tempfile.TemporaryDirectory(prefix="busband-") as scratch:
        saved = Path(scratch) / CONFIG
        done = binaries.run("sumo", ["-c", config.resolve(), "--save-configuration", saved], cwd=Path(scratch))
        if done.returncode or not saved.exists():
            raise InputError(f"{config}: SUMO refuses it ({' '.join(done.stderr.split())}); mend the file")
        return [
            (str(option.tag), option.get("value", ""))
            for section in xml.document(saved).iterchildren("*")
            if section.tag not in DROPPED_SECTIONS
            for option in section.iterchildren("*")
        ]
