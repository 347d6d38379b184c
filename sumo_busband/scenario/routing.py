"""Has duarouter find the routes of trips. It is given each distinct trip once, in files that are written here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.scratch import scratch_folder
from sumo_busband.scenario.demand import Request
from sumo_busband.scenario.roads import Roads
from sumo_busband.scenario.stops import StoppingPlace
from sumo_busband.sumo import binaries, xml
from sumo_busband.sumo.config import Setup, known_options


class Query(NamedTuple):
    """All that a trip's route depends on."""

    request: Request
    stops: tuple[StoppingPlace, ...]
    vehicle_class: str
    max_speed: float


def request_along(edges: Sequence[str]) -> Request:
    """Asks for a route over these edges, which need not be connected."""
    request = [("from", edges[0]), ("to", edges[-1])]
    if between := edges[1:-1]:
        request.append(("via", " ".join(between)))
    return tuple(request)


def without_spare_districts(request: Request) -> Request:
    """A trip that names both an edge and a district for one of its ends goes by the edge."""
    return tuple((name, value) for name, value in request if not _is_spare_district(name, request))


def _is_spare_district(attribute: str, request: Request) -> bool:
    return attribute.endswith("Taz") and attribute.removesuffix("Taz") in dict(request)


def check_request(request: Request, label: str, roads: Roads, districts: Collection[str]) -> None:
    """Raises InputError if the vehicle with this `label` names an edge, junction or district that does not exist."""
    for name, text in without_spare_districts(request):
        places = text.split() if name.startswith("via") else [text]
        for place in places:
            if name in ("from", "to", "via") and place not in roads.edges:
                raise InputError(f"{label} uses {roads.unknown_edge(place)}")
            if "Junction" in name and place not in roads.junctions:
                raise InputError(f"{label} uses junction '{place}', which {roads.path} lacks")
            if name.endswith("Taz") and place not in districts and place not in roads.junctions:
                raise InputError(f"{label} uses district '{place}', which no file defines; add its file with -a")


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

        options = _options(setup, ordered)
        done = binaries.run("duarouter", ["-n", setup.net_file.absolute(), *options], cwd=folder)
        if done.returncode:
            # duarouter is stricter about encodings than the reader here, and takes no comma in a path. A copy helps.
            (folder / "net.xml").write_bytes(xml.serialize(xml.document(setup.net_file, with_includes=True)))
            done = binaries.run("duarouter", ["-n", "net.xml", *options], cwd=folder)
        if done.returncode:
            errors = [line for line in done.stderr.splitlines() if line.startswith("Error")]
            cause = errors[0].removeprefix("Error: ").rstrip(".") if errors else f"status {done.returncode}"
            raise InputError(f"{setup.net_file}: duarouter cannot route on it ({cause}); check that sumo loads it")

        found = {}
        for vehicle in xml.elements(folder / "routes.xml", {"vehicle"}):
            query = ordered[int(vehicle.get("id", ""))]
            route = vehicle[0]
            found[query] = route.get("edges", "")
        return found


def _trips(queries: Sequence[Query]) -> bytes:
    """A route file with a trip for each query, whose id is the query's place in the list."""
    root = etree.Element("routes")
    kinds = dict.fromkeys((query.vehicle_class, query.max_speed) for query in queries)
    type_names = {kind: f"type{index}" for index, kind in enumerate(kinds)}
    for (vehicle_class, speed), name in type_names.items():
        etree.SubElement(root, "vType", id=name, vClass=vehicle_class, maxSpeed=str(speed), speedDev="0")
    for index, query in enumerate(queries):
        type_name = type_names[query.vehicle_class, query.max_speed]
        trip = etree.SubElement(root, "trip", dict(query.request), id=str(index), type=type_name, depart="0")
        for place in query.stops:
            etree.SubElement(trip, "stop", edge=place.lane.edge, endPos=str(place.end), friendlyPos="1", duration="1")
    return xml.serialize(root, indent=False)


def _options(setup: Setup, queries: Sequence[Query]) -> list[str]:
    """duarouter weighs edges as the scenario's SUMO does, but without chance."""
    arguments = ["-r", "trips.xml", "-a", "zones.xml"]
    arguments += ["-o", "routes.xml", "--alternatives-output", "NUL", "--ignore-errors", "--no-warnings"]
    arguments += ["--no-step-log", "--xml-validation", "never", "--xml-validation.routes", "never"]
    attributes = {name for query in queries for name, _ in query.request}
    if setup.flag("junction-taz") or any("Junction" in name for name in attributes):
        arguments.append("--junction-taz")
    for name, value in setup.options.items():
        if name.startswith("weights.") and "random" not in name and name in known_options("duarouter"):
            arguments += [f"--{name}", value]
    return arguments
