"""What a run asks SUMO to write, and how that is read back.

SUMO stamps what happened during a step with the step's start, the time of the signal states that applied.
Positions and crossings are given here by the step's end, so that they can be compared with the signals' times.
"""

import csv
import re
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import unescape

from lxml import etree

from sumo_busband.options.values import is_true, spell
from sumo_busband.sumo import binaries, xml

LOG = "sumo.log"
TRIPS = "trips.xml"
STATISTICS = "statistics.xml"
ROUTES = "routes.xml"
STOPS = "stops.xml"
POSITIONS = "positions.csv"
LOOPS = "loops.xml"
SWITCHES = "switches.xml"
NEVER = -1.0
"""The time that SUMO writes for a departure, an arrival or an end that did not come about."""
NOBODY = "busband.nobody"
"""Naming a vehicle that does not exist keeps a device from all that do not ask for it."""
_SWITCH = re.compile(r'<tlsState time="(.*?)" id="(.*?)" programID="(.*?)" phase="(\d+)" state="(\w*)"')
"""The log is not read as XML, since SUMO writes a phase's name into it unescaped."""
_CROSSING = re.compile(r'id="busband\.([^"]*)" time="([^"]*)" state="enter" vehID="([^"]*)" speed="([^"]*)"')
"""Most of a meter's events are of other kinds, and this skips them several times faster than a parser."""


class TripEnds(NamedTuple):
    """Metres along its first edge at which a vehicle set off, and along its last at which it arrived."""

    departure: float = 0.0
    arrival: float = 0.0


class Trip(NamedTuple):
    """One vehicle's trip. `due` is when it wanted to leave. One that never entered has no `first_edge`."""

    vehicle: str
    type: str
    due: float
    depart_delay: float
    time_loss: float
    duration: float
    halts: int
    first_edge: str
    arrived: bool
    places: TripEnds = TripEnds()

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
    """Where a vehicle was: metres `along` its edge, and on its `odometer` since it set off."""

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
    """SUMO's options for a run. Buses alone log their `positions`, and their routes unless `all_routes` are wanted."""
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


def read_trips(folder: Path, stopped_at: float, types: Container[str] = ()) -> list[Trip]:
    """Every vehicle that was due by the time at which the run stopped, also those that never entered or arrived.

    `types` are the ids of the scenario's vehicle types.
    """
    return [_trip(element, stopped_at, types) for element in xml.elements(folder / TRIPS, ["tripinfo"])]


def _trip(element: xml.Element, stopped_at: float, types: Container[str]) -> Trip:
    get = element.get
    depart = float(get("depart", NEVER))
    waited = float(get("departDelay", 0))
    if depart >= 0:
        due = depart - waited
        lane = get("departLane", "")
        first_edge = _edge_of(lane) or lane
    else:
        due = stopped_at - waited
        first_edge = ""
    return Trip(
        vehicle=get("id", ""),
        type=_base_type(get("vType", ""), get("id", ""), types),
        due=due,
        depart_delay=waited,
        time_loss=float(get("timeLoss", 0)),
        duration=float(get("duration", 0)),
        halts=int(get("waitingCount", 0)),
        first_edge=first_edge,
        arrived=float(get("arrival", NEVER)) >= 0,
        places=TripEnds(float(get("departPos", 0)), float(get("arrivalPos", 0))),
    )


def read_walks(folder: Path) -> list[tuple[float, float]]:
    """For each person who walked, when they set off and the time that they lost on foot."""
    if b"<walk " not in (folder / TRIPS).read_bytes():
        return []
    walkers = []
    for person in xml.elements(folder / TRIPS, ["personinfo"]):
        walks = person.findall("walk")
        if any(float(walk.get("depart", NEVER)) >= 0 for walk in walks):
            time_loss = sum(float(walk.get("timeLoss", 0)) for walk in walks)
            walkers.append((float(person.get("depart", 0)), time_loss))
    return walkers


def read_statistics(folder: Path) -> dict[str, int]:
    """SUMO's own counts of vehicles `loaded` and `inserted`, and of teleports in `total`."""
    counts = {}
    for element in xml.elements(folder / STATISTICS, ["vehicles", "teleports"]):
        for name, value in element.items():
            counts[str(name)] = int(value)
    return counts


def read_routes(folder: Path, step: float, types: Container[str] = ()) -> dict[str, DrivenRoute]:
    """By vehicle. `types` are the ids of the scenario's vehicle types."""
    routes = {}
    for vehicle in xml.elements(folder / ROUTES, ["vehicle"]):
        route = vehicle.find("route")
        if route is None:
            continue
        exit_times = map(float, route.get("exitTimes", "").split())
        routes[vehicle.get("id", "")] = DrivenRoute(
            type=_base_type(vehicle.get("type", "DEFAULT_VEHTYPE"), vehicle.get("id", ""), types),
            depart=_number_or(vehicle.get("depart", ""), default=0.0),
            edges=tuple(route.get("edges", "").split()),
            exits=tuple(time + step for time in exit_times if time >= 0),
        )
    return routes


def read_stays(folder: Path, step: float, stopped_at: float) -> list[Stay]:
    """A stay that had not ended lasts until the run stopped."""
    return [_stay(element, step, stopped_at) for element in xml.elements(folder / STOPS, ["stopinfo"])]


def _stay(element: xml.Element, step: float, stopped_at: float) -> Stay:
    get = element.get
    ended = float(get("ended", NEVER))
    end = (ended if ended >= 0 else stopped_at) + step
    until = None
    if get("delay") and get("ended") != "-1":  # SUMO gives a timetabled departure only as the delay against it
        until = end - float(get("delay", 0))
    return Stay(
        vehicle=get("id", ""),
        stop=get("busStop") or get("trainStop") or "",
        lane=get("lane", ""),
        start=float(get("started", 0)) + step,
        end=end,
        label=get("tripId", ""),
        until=until,
        parked=is_true(get("parking")),
        passed=get("state") in ("waypoint", "skippedOnDemand"),
        blocked=float(get("blockedDuration", 0)),
    )


def read_positions(folder: Path, step: float) -> dict[str, list[Position]]:
    """By vehicle, in order of time."""
    positions = defaultdict(list)
    with (folder / POSITIONS).open(encoding="utf-8", newline="") as file:
        rows = csv.reader(file, delimiter=";", quoting=csv.QUOTE_NONE)
        header = next(rows, [])
        names = ("timestep_time", "vehicle_id", "vehicle_speed", "vehicle_lane", "vehicle_pos", "vehicle_odometer")
        if not set(names) <= set(header):
            return {}
        wanted_cells = itemgetter(*map(header.index, names))
        for row in rows:
            if len(row) != len(header):
                continue
            time, vehicle, speed, lane, along, odometer = wanted_cells(row)
            if odometer:
                position = Position(float(time) + step, float(speed), _edge_of(lane), float(along), float(odometer))
                positions[vehicle].append(position)
    return dict(positions)


def read_crossings(folder: Path, step: float) -> Mapping[str, list[StopLineEvent]]:
    """By lane, in order of time."""
    crossings = defaultdict(list)
    for lane, time, vehicle, speed in _CROSSING.findall(_text_if_any(folder / LOOPS)):
        crossings[unescape(lane)].append(StopLineEvent(float(time) + step, unescape(vehicle), float(speed)))
    return {lane: sorted(events) for lane, events in crossings.items()}


def read_switches(folder: Path) -> Mapping[str, list[Switch]]:
    """Each signal's states, with the time at which each began."""
    switches = defaultdict(list)
    for time, signal, program, phase, state in _SWITCH.findall(_text_if_any(folder / SWITCHES)):
        switches[unescape(signal)].append(Switch(float(time), state, unescape(program), int(phase)))
    return dict(switches)


def error_messages(folder: Path) -> str:
    """What SUMO complained of in the run's log, or ''."""
    return binaries.complaint(_text_if_any(folder / LOG, errors="replace"))


def _text_if_any(path: Path, errors: str = "strict") -> str:
    return path.read_text(encoding="utf-8", errors=errors) if path.exists() else ""


def _base_type(name: str, vehicle: str, types: Container[str]) -> str:
    """SUMO appends @vehicle to a type that it changed for one vehicle. A type's own id may hold an @ too."""
    return name if name in types else name.removesuffix(f"@{vehicle}")


def _edge_of(lane: str) -> str:
    return lane.rpartition("_")[0]


def _number_or(text: str, default: float) -> float:
    try:
        return float(text)
    except ValueError:
        return default
