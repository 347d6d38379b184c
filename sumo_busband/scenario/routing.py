"""Has duarouter find the routes of trips. It is given each distinct trip once, in files that are written here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.scratch import scratch_folder
from sumo_busband.scenario.demand import Request
from sumo_busband.scenario.stops import StoppingPlace
from sumo_busband.sumo import binaries, xml
from sumo_busband.sumo.config import Setup, known_options


class Query(NamedTuple):
    """All that a trip's route depends on."""

    request: Request
    stops: tuple[StoppingPlace, ...]
    vehicle_class: str
    max_speed: float


def find_routes(setup: Setup, queries: Collection[Query], districts: Sequence[xml.Element]) -> dict[Query, str]:
    """The fastest route on empty streets, as edges between spaces, for each query that has one."""
    if not queries:
        return {}
    ordered = list(queries)
    with scratch_folder() as folder:
        (folder / "trips.xml").write_bytes(_trips(ordered))
        zones = etree.Element("additional")
        zones.extend(districts)
        (folder / "zones.xml").write_bytes(xml.serialize(zones, indent=False))
        done = binaries.run("duarouter", ["-n", setup.net_file.absolute(), *_options(setup, ordered)], cwd=folder)
        if done.returncode:  # it is stricter about encodings than the reader here, and takes no comma in a path
            (folder / "net.xml").write_bytes(xml.serialize(xml.document(setup.net_file, with_includes=True)))
            done = binaries.run("duarouter", ["-n", "net.xml", *_options(setup, ordered)], cwd=folder)
        if done.returncode:
            errors = [line for line in done.stderr.splitlines() if line.startswith("Error")]
            cause = errors[0].removeprefix("Error: ").rstrip(".") if errors else f"status {done.returncode}"
            raise InputError(f"{setup.net_file}: duarouter cannot route on it ({cause}); check that sumo loads it")
        return {
            ordered[int(vehicle.get("id", ""))]: vehicle[0].get("edges", "")
            for vehicle in xml.elements(folder / "routes.xml", {"vehicle"})
        }


def _trips(queries: Sequence[Query]) -> bytes:
    root = etree.Element("routes")
    kinds = dict.fromkeys((query.vehicle_class, query.max_speed) for query in queries)
    names = {kind: f"type{index}" for index, kind in enumerate(kinds)}
    for (vehicle_class, speed), name in names.items():
        etree.SubElement(root, "vType", id=name, vClass=vehicle_class, maxSpeed=str(speed), speedDev="0")
    for index, query in enumerate(queries):
        kind = names[query.vehicle_class, query.max_speed]
        trip = etree.SubElement(root, "trip", dict(query.request), id=str(index), type=kind, depart="0")
        for place in query.stops:
            etree.SubElement(trip, "stop", edge=place.lane.edge, endPos=str(place.end), friendlyPos="1", duration="1")
    return xml.serialize(root, indent=False)


def _options(setup: Setup, queries: Sequence[Query]) -> list[str]:
    arguments = ["-r", "trips.xml", "-a", "zones.xml"]
    arguments += ["-o", "routes.xml", "--alternatives-output", "NUL", "--ignore-errors", "--no-warnings"]
    arguments += ["--no-step-log", "--xml-validation", "never", "--xml-validation.routes", "never"]
    if setup.flag("junction-taz") or any("Junction" in name for query in queries for name, _ in query.request):
        arguments.append("--junction-taz")
    for name, value in setup.options.items():
        if name.startswith("weights.") and "random" not in name and name in known_options("duarouter"):
            arguments += [f"--{name}", value]
    return arguments
