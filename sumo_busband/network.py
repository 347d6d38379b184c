"""What a scenario says about its streets, signals and traffic: frozen data in seconds, metres and vehicles/s."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_busband.findings import Finding as Finding
from sumo_busband.findings import FindingKind as FindingKind
from sumo_busband.signals import Signal

BUS_LOAD = 30.0
"""People in a bus, unless the scenario or the user gives another number."""
CAR_LOAD = 1.2
"""People in a car, likewise."""

BAND_MARGIN_DEVIATIONS = 1.5
"""A band allows a bus this many standard deviations of its running time, beyond the mean."""
BAND_MARGIN_SHARE = 0.06
"""That margin is at most this share of the running time."""
_ROUNDING = 1e-9
"""Keeps a whole number of steps from being rounded down to the one before."""

NOT_SELECTED = "it is not in the selection"
"""Why a signal is locked when the user works on others only."""
SCHEDULE = "schedule"
"""The subject of a finding about all periods of a plan together."""
NO_CHANGE = "no change"
"""The subject of the finding that says why a plan changes nothing."""

Point = tuple[float, float]


@dataclass(frozen=True)
class Edge:
    """One direction of a street, whose `name` the network may give. `lanes` counts those open to cars."""

    id: str
    length: float
    speed: float
    lanes: int
    car_flow: float = 0.0
    shape: tuple[Point, ...] = ()
    name: str = ""


@dataclass(frozen=True)
class Lane:
    """A lane at a stop line. `saturation_flow` is cars per second of green, yellow not counted.

    Lanes that fan out from one lane upstream, as a turning pocket and its neighbour do, share a `trunk`.
    `length` runs from the stop line back to that fork, or else to the previous signal or the start of the road.
    """

    id: str
    saturation_flow: float = 0.5
    length: float = math.inf
    trunk: str | None = None


@dataclass(frozen=True)
class Connection:
    """A way across a stop line from `lane`, shown at `index` of the signal's states. A bus lane's has no `cars`."""

    lane: str
    index: int
    cars: bool = True


@dataclass(frozen=True)
class Movement:
    """All signalised connections from one edge to another.

    `direction` is SUMO's (s, l, r, L, R or t) and `speed` the limit inside the junction.
    `yields_to` are the movements that it gives way to while its state is a yielding one,
    and `waiting_room` is how far into the junction its vehicles may advance to do so.
    `profile` is its cars' flow in equal slices of the period, over the mean; it is empty where the flow is steady.
    `bicycle_flow` counts the bicycles that queue among its other traffic, in the `bicycle_lanes`.
    """

    id: str
    signal: str
    connections: tuple[Connection, ...]
    car_flow: float = 0.0
    from_edge: str = ""
    to_edge: str = ""
    direction: str = "s"
    speed: float = 13.89
    yields_to: tuple[str, ...] = ()
    waiting_room: float = 0.0
    profile: tuple[float, ...] = ()
    bicycle_flow: float = 0.0
    bicycle_lanes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Link:
    """The cars that make movement `target` next after `source`, or as their first if `source` is None.

    `travel_time` is that of a car that only bicycles hold up, from stop line (or departure) to stop line.
    `edges` is the path that most of them take, ending with the target's `from_edge`.
    Where cars enter in platoons, as from a signal outside the network, `platoons` is their flow in each second of
    that cycle, over its mean. The cycle counts from time 0.
    """

    source: str | None
    target: str
    car_flow: float
    distance: float
    travel_time: float
    edges: tuple[str, ...] = ()
    platoons: tuple[float, ...] = ()


@dataclass(frozen=True)
class Stop:
    """A place where buses call. In a `bay` they stand clear of the traffic.

    `dwell` and `dwell_sd` are what the user typed for it, which no calibration replaces.
    """

    id: str
    berths: int = 1
    name: str = ""
    edge: str = ""
    lane: str = ""
    position: Point = (0.0, 0.0)
    bay: bool = False
    dwell: float | None = None
    dwell_sd: float | None = None


@dataclass(frozen=True)
class Call:
    """A line's halt at a stop, `distance` into its leg, reached after `running_time` of driving on that leg.

    `dwell` is the mean standing time of a bus that no signal has held up. Under a timetable the bus leaves
    no earlier than `until` after the start of its trip, and stands for `least_dwell` even when it is late.
    SUMO knows how late a bus is only if its next stop `has_arrival`, a time at which it is due there.
    """

    stop: str
    distance: float
    dwell: float
    dwell_sd: float = 0.0
    running_time: float = 0.0
    until: float | None = None
    least_dwell: float = 0.0
    has_arrival: bool = False


@dataclass(frozen=True)
class Leg:
    """A line's way between two stop lines, or from its start to the first, or from the last to its end.

    `running_time` has no signal wait and no dwell in it, but does have the braking and pulling out at stops.
    """

    distance: float
    running_time: float
    calls: tuple[Call, ...] = ()
    running_sd: float = 0.0
    edges: tuple[str, ...] = ()

    @property
    def travel_time(self) -> float:
        return self.running_time + sum(call.dwell for call in self.calls)

    @property
    def band_time(self) -> float:
        """The travel time that a band allows: a little more than the mean where running times vary.

        A bus that is late for its band meets a red, while an early one only slows down.
        """
        margin = min(BAND_MARGIN_DEVIATIONS * self.running_sd, BAND_MARGIN_SHARE * self.running_time)
        return self.travel_time + margin

    @property
    def dwell_sd(self) -> float:
        """The standard deviation of the leg's whole dwell, with its stops taken as independent."""
        return math.hypot(*(call.dwell_sd for call in self.calls))


@dataclass(frozen=True)
class Passage:
    """A line's crossing of one stop line, by those of the movement's connections that its vehicles may use."""

    movement: str
    signal: str
    connections: tuple[Connection, ...]

    @property
    def indices(self) -> frozenset[int]:
        """The places in the signal's states of the lights that the line may use."""
        return frozenset(connection.index for connection in self.connections)


@dataclass(frozen=True)
class Line:
    """Buses, coaches or trams that make the same signalised movements.

    `legs[i]` leads to `passages[i]`, and one more leg follows the last passage.
    `departures` are the trips' start times where the scenario fixes them, and empty where they are random.
    `vehicles` are the ids of its vehicles and flows, and `load` its passengers per vehicle where the scenario gives it.
    A line that is not `chosen` gets no band, but still takes up berths and carries people.
    `name` is for display, where the id is that of just one of several flows or vehicles.
    `types` are the ids of its vehicle types.
    """

    id: str
    flow: float
    passages: tuple[Passage, ...]
    legs: tuple[Leg, ...]
    departures: tuple[float, ...] = ()
    vehicles: tuple[str, ...] = ()
    load: float | None = None
    vehicle_class: str = "bus"
    vehicle_length: float = 12.0
    acceleration: float = 1.2
    deceleration: float = 4.0
    chosen: bool = True
    name: str = ""
    types: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True)
class LaneMap:
    """Where detectors can lie: the `lanes` of an edge, and those `open_to` each class of transit.

    `onward` has, for a lane and a next edge, each lane that it leads to and the length of the junction between.
    """

    lanes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    open_to: Mapping[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)
    onward: Mapping[tuple[str, str], Mapping[str, float]] = field(default_factory=dict)


@dataclass(frozen=True)
class Network:
    """Signals with their timings, and the traffic that passes them between `begin` and `end`.

    `car_flow` and `bus_flow` count all vehicles, also those that meet no signal.
    `car_spacing` is the road that one queueing car takes up. `sources` are the files that were read.
    `bus_load` and `car_load` are passengers per vehicle. `step` is the length of a simulation step.
    `reference` is the signal that keeps its offset, and from which the sheets count, if the user names one.
    With `bicycles_abreast`, as in SUMO's sublane model, a lane has room for a bicycle beside a car or another bicycle.
    """

    signals: Mapping[str, Signal]
    movements: Mapping[str, Movement]
    lanes: Mapping[str, Lane]
    lines: tuple[Line, ...]
    links: tuple[Link, ...] = ()
    stops: Mapping[str, Stop] = field(default_factory=dict)
    edges: Mapping[str, Edge] = field(default_factory=dict)
    begin: float = 0.0
    end: float = 3600.0
    car_flow: float = 0.0
    bus_flow: float = 0.0
    car_spacing: float = 7.5
    findings: tuple[Finding, ...] = ()
    sources: tuple[Path, ...] = ()
    bus_load: float = BUS_LOAD
    car_load: float = CAR_LOAD
    step: float = 1.0
    reference: str | None = None
    lane_map: LaneMap = field(default_factory=LaneMap, repr=False, compare=False)
    bicycles_abreast: bool = False

    def in_steps(self, time: float) -> float:
        """The start of the simulation step in which `time` falls, which is when a switch that is due then shows."""
        steps = math.floor(time / self.step + _ROUNDING)
        return round(steps * self.step, 3)

    def with_signals(self, signals: Iterable[Signal]) -> "Network":
        """The same streets and traffic under other timings for some signals."""
        changed = {signal.id: signal for signal in signals}
        return replace(self, signals={**self.signals, **changed})
