"""What a run asks SUMO to write, and how that is read back.

SUMO stamps what happened during a step with the step's start, the time of the signal states that applied.
Positions and crossings are given here by the step's end, so that they can be held against the signals' times.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import unescape

from lxml import etree

from sumo_busband.options.values import is_true, spell
from sumo_busband.sumo import binaries, xml

LOG = "sumo.log"
TRIPS, STATISTICS, ROUTES, STOPS = "trips.xml", "statistics.xml", "routes.xml", "stops.xml"
POSITIONS, LOOPS, SWITCHES = "positions.csv", "loops.xml", "switches.xml"
NOBODY = "busband.nobody"
"""Naming a vehicle that does not exist keeps a device from all that do not ask for it."""
_SWITCH = re.compile(r'<tlsState time="(.*?)" id="(.*?)" programID="(.*?)" phase="(\d+)" state="(\w*)"')
"""The log is not read as XML, since SUMO writes a phase's name into it unescaped."""
_CROSSING = re.compile(r'id="busband\.([^"]*)" time="([^"]*)" state="enter" vehID="([^"]*)" speed="([^"]*)"')
"""Most of a meter's events are of other kinds, and this skips them several times faster than a parser."""


class Trip(NamedTuple):
    """`due` is when the vehicle wanted to leave. One that never entered has no `first_edge`.

    `places` are how far along its first and its last edge it set off and arrived.
    """

    vehicle: str
    type: str
    due: float
    depart_delay: float
    time_loss: float
    duration: float
    halts: int
    first_edge: str
    arrived: bool
    places: tuple[float, float] = (0.0, 0.0)

    @property
    def delay(self) -> float:
        return self.time_loss + self.depart_delay


class DrivenRoute(NamedTuple):
    """`exits` are the times by which the vehicle had left each of the edges that it got through."""

    type: str
    depart: float
    edges: tuple[str, ...]
    exits: tuple[float, ...]

    @property
    def edges_left(self) -> tuple[str, ...]:
        """The edges from which the vehicle drove on to another."""
        return self.edges[:-1][: len(self.exits)]


class Stay(NamedTuple):
    """A vehicle's time at a stop. `stop` is '' where the scenario names only a place on `lane`.

    `label` is the stop's tripId, and `until` when its timetable lets it leave. A vehicle that `passed` did not stand:
    the stop is a waypoint, or nobody asked for it. For `blocked` seconds before, others stood in its way.
    """

    vehicle: str
    stop: str
    lane: str
    start: float
    end: float
    label: str = ""
    until: float | None = None
    parked: bool = False
    passed: bool = False
    blocked: float = 0.0

    @property
    def place(self) -> str:
        """The id of the stop, or else that of the lane."""
        return self.stop or self.lane


class Position(NamedTuple):
    """`along` counts from the start of the edge, and `odometer` from the departure."""

    time: float
    speed: float
    edge: str
    along: float
    odometer: float


class StopLineEvent(NamedTuple):
    """A vehicle's front at a stop line."""

    time: float
    vehicle: str
    speed: float


class Switch(NamedTuple):
    """A signal's change to the `phase` at that place of its `program`."""

    time: float
    state: str
    program: str = ""
    phase: int = 0


def output_options(seed: int, end: float, *, positions: bool, all_routes: bool) -> dict[str, str]:
    options = {
        "seed": str(seed),
        "end": spell(end),
        "tripinfo-output": TRIPS,
        "tripinfo-output.write-unfinished": "true",
        "tripinfo-output.write-undeparted": "true",
        "statistic-output": STATISTICS,
        "stop-output": STOPS,
        "stop-output.write-unfinished": "true",
        "vehroute-output": ROUTES,
        "vehroute-output.exit-times": "true",
        "vehroute-output.last-route": "true",
        "vehroute-output.write-unfinished": "true",
        "device.vehroute.explicit": "" if all_routes else NOBODY,
    }
    if positions:
        options |= {
            "fcd-output": POSITIONS,
            "fcd-output.skip-empty": "true",
            "fcd-output.attributes": "speed,lane,pos,odometer",
            "device.fcd.explicit": NOBODY,
            "person-device.fcd.explicit": NOBODY,
        }
    return options


def stop_line_meters(lanes: Iterable[str], *, switches: bool) -> bytes:
    """An additional file that logs every vehicle at these lanes' ends, and if asked every signal's `switches`."""
    root = etree.Element("additional")
    for lane in lanes:
        place = {"lane": lane, "pos": "-0.1", "friendlyPos": "true"}
        etree.SubElement(root, "instantInductionLoop", place, id=f"busband.{lane}", file=LOOPS)
    if switches:
        etree.SubElement(root, "timedEvent", type="SaveTLSSwitchStates", dest=SWITCHES)
    return xml.serialize(root)


def read_trips(folder: Path, stopped_at: float) -> list[Trip]:
    trips = []
    for element in xml.elements(folder / TRIPS, ["tripinfo"]):
        get = element.get
        depart, waited = float(get("depart", -1)), float(get("departDelay", 0))
        trips.append(
            Trip(
                vehicle=get("id", ""),
                type=_base_type(get("vType", "")),
                due=(depart if depart >= 0 else stopped_at) - waited,
                depart_delay=waited,
                time_loss=float(get("timeLoss", 0)),
                duration=float(get("duration", 0)),
                halts=int(get("waitingCount", 0)),
                first_edge=(_edge_of(get("departLane", "")) or get("departLane", "")) if depart >= 0 else "",
                arrived=float(get("arrival", -1)) >= 0,
                places=(float(get("departPos", 0)), float(get("arrivalPos", 0))),
            )
        )
    return trips


def read_walks(folder: Path) -> list[tuple[float, float]]:
    """For each person who walked, when they set off and the time that they lost on foot."""
    if b"<walk " not in (folder / TRIPS).read_bytes():
        return []
    people = ((person, person.findall("walk")) for person in xml.elements(folder / TRIPS, ["personinfo"]))
    return [
        (float(person.get("depart", 0)), sum(float(walk.get("timeLoss", 0)) for walk in walks))
        for person, walks in people
        if any(float(walk.get("depart", -1)) >= 0 for walk in walks)
    ]


def read_statistics(folder: Path) -> dict[str, int]:
    """SUMO's own counts of vehicles `loaded` and `inserted`, and of teleports in `total`."""
    elements = xml.elements(folder / STATISTICS, ["vehicles", "teleports"])
    return {str(name): int(value) for element in elements for name, value in element.attrib.items()}


def read_routes(folder: Path, step: float) -> dict[str, DrivenRoute]:
    routes = {}
    for vehicle in xml.elements(folder / ROUTES, ["vehicle"]):
        if (route := vehicle.find("route")) is not None:
            exits = (time + step for time in map(float, route.get("exitTimes", "").split()) if time >= 0)
            routes[vehicle.get("id", "")] = DrivenRoute(
                _base_type(vehicle.get("type", "DEFAULT_VEHTYPE")),
                _number_or(vehicle.get("depart", ""), 0.0),
                tuple(route.get("edges", "").split()),
                tuple(exits),
            )
    return routes


def read_stays(folder: Path, step: float, stopped_at: float) -> list[Stay]:
    stays = []
    for element in xml.elements(folder / STOPS, ["stopinfo"]):
        get = element.get
        start, end = float(get("started", 0)), float(get("ended", -1))
        stop = get("busStop") or get("trainStop") or ""
        end, state = (end if end >= 0 else stopped_at) + step, get("state", "")
        until = end - float(get("delay", 0)) if get("delay") and get("ended") != "-1" else None
        how = get("tripId", ""), until, is_true(get("parking")), state in ("waypoint", "skippedOnDemand")
        stays.append(
            Stay(get("id", ""), stop, get("lane", ""), start + step, end, *how, float(get("blockedDuration", 0)))
        )
    return stays


def read_positions(folder: Path, step: float) -> dict[str, list[Position]]:
    positions = defaultdict(list)
    with (folder / POSITIONS).open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter=";", quoting=csv.QUOTE_NONE)
        header = next(rows, [])
        names = ("timestep_time", "vehicle_id", "vehicle_speed", "vehicle_lane", "vehicle_pos", "vehicle_odometer")
        if not set(names) <= set(header):
            return {}
        time, vehicle, speed, lane, along, odometer = map(header.index, names)
        for row in rows:
            if len(row) == len(header) and row[odometer]:
                edge = _edge_of(row[lane])
                position = float(row[time]) + step, float(row[speed]), edge, float(row[along]), float(row[odometer])
                positions[row[vehicle]].append(Position(*position))
    return dict(positions)


def read_crossings(folder: Path, step: float) -> Mapping[str, list[StopLineEvent]]:
    """By lane, in order of time."""
    crossings = defaultdict(list)
    text = (folder / LOOPS).read_text(encoding="utf-8") if (folder / LOOPS).exists() else ""
    for lane, time, vehicle, speed in _CROSSING.findall(text):
        crossings[unescape(lane)].append(StopLineEvent(float(time) + step, unescape(vehicle), float(speed)))
    return {lane: sorted(events) for lane, events in crossings.items()}


def read_switches(folder: Path) -> Mapping[str, list[Switch]]:
    """Each signal's states, with the time at which each began."""
    switches, log = defaultdict(list), folder / SWITCHES
    for time, signal, program, phase, state in _SWITCH.findall(log.read_text(encoding="utf-8") if log.exists() else ""):
        switches[unescape(signal)].append(Switch(float(time), state, unescape(program), int(phase)))
    return dict(switches)


def error_messages(folder: Path) -> str:
    log = folder / LOG
    return binaries.complaint(log.read_text(encoding="utf-8", errors="replace") if log.exists() else "")


def _base_type(name: str) -> str:
    """SUMO appends @vehicle to a type that it changed for one vehicle."""
    return name.partition("@")[0]


def _edge_of(lane: str) -> str:
    return lane.rpartition("_")[0]


def _number_or(text: str, default: float) -> float:
    try:
        return float(text)
    except ValueError:
        return default
