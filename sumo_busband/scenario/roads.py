"""The few facts of a SUMO network that a plan needs: lanes, the ways between them, and right of way."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sumo_busband.errors import nearest
from sumo_busband.network import Point
from sumo_busband.scenario.vehicle_types import UNCOUNTED
from sumo_busband.signals import Crosswalk
from sumo_busband.sumo import xml

_PATH_USERS = UNCOUNTED | {"scooter", "wheelchair"}


class Permission(NamedTuple):
    """Who may use a lane or a connection: `only` the `listed` vehicle classes, or else all but those."""

    listed: frozenset[str]
    only: bool

    def allows(self, vehicle_class: str) -> bool:
        if vehicle_class == "ignoring":  # SUMO's class that may go anywhere
            return True
        if self.only:
            return vehicle_class in self.listed
        return vehicle_class not in self.listed

    @property
    def is_path(self) -> bool:
        """Whether it lets in nothing but bicycles, pedestrians and their like."""
        return self.only and self.listed <= _PATH_USERS


@dataclass(slots=True, eq=False)
class RoadLane:
    """A lane, with `index` 0 at the kerb. `class_speeds` are the limits of classes that have their own."""

    id: str
    edge: str
    index: int
    length: float
    speed: float
    permission: Permission
    shape: str
    class_speeds: dict[str, float]

    def limit(self, vehicle_class: str) -> float:
        return self.class_speeds.get(vehicle_class, self.speed)

    @property
    def points(self) -> tuple[Point, ...]:
        corners = (corner.split(",") for corner in self.shape.split())
        return tuple((float(corner[0]), float(corner[1])) for corner in corners)


class Road(NamedTuple):
    """A normal edge, between the junctions `start` and `end`."""

    start: str
    end: str
    lanes: list[RoadLane]
    name: str = ""


@dataclass(slots=True, eq=False)
class Way:
    """A connection from one lane to another across a junction.

    `via` is its first lane inside the junction, `index` its place in the states of its `signal`, and `state` its right
    of way without a signal. `sight` is the metres before a give-way line from which a driver sees its foes.
    """

    source: RoadLane
    target: RoadLane
    via: RoadLane | None
    signal: str | None
    index: int
    direction: str
    state: str
    sight: float
    permission: Permission

    @property
    def turn(self) -> tuple[str, str]:
        """The edges that it joins."""
        return self.source.edge, self.target.edge

    @property
    def _permissions(self) -> tuple[Permission, ...]:
        inside = self.via or self.source
        return self.permission, self.source.permission, self.target.permission, inside.permission

    def allows(self, vehicle_class: str) -> bool:
        return all(permission.allows(vehicle_class) for permission in self._permissions)

    @property
    def is_path(self) -> bool:
        return any(permission.is_path for permission in self._permissions)


class Junction(NamedTuple):
    """A junction. Only one with a signal has its incoming `lanes` and its `responses`.

    Number the ways out of these lanes in order. Then `responses[i]` has a "1" for each way that way i yields to,
    counted from the right: "0110" yields to ways 1 and 2.
    """

    kind: str
    position: Point
    lanes: list[str]
    responses: list[str]
    params: dict[str, float]


@dataclass
class Roads:
    """A network, with its connections filed for each use.

    `ways` are by the pair of normal edges that they join, `leaving` by the lane that they start from, `entering` by
    the edge that they lead to, and `controlled` by their signal. `onward` is the way out of each lane inside a
    junction. `crossings` has, for each signal, the state indices of each pedestrian crossing's lane.
    """

    path: Path
    edges: dict[str, Road] = field(default_factory=dict)
    lanes: dict[str, RoadLane] = field(default_factory=dict)
    junctions: dict[str, Junction] = field(default_factory=dict)
    ways: dict[tuple[str, str], list[Way]] = field(default_factory=dict)
    leaving: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    entering: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    onward: dict[str, Way] = field(default_factory=dict)
    controlled: defaultdict[str, list[Way]] = field(default_factory=lambda: defaultdict(list))
    crossings: defaultdict[str, defaultdict[RoadLane, set[int]]] = field(
        default_factory=lambda: defaultdict(lambda: defaultdict(set))
    )
    programs: list[xml.Element] = field(default_factory=list)

    def interior(self, way: Way) -> list[RoadLane]:
        """The lanes inside the junction. There are two where turning traffic waits between them."""
        lanes: list[RoadLane] = []
        lane = way.via
        while lane is not None and lane not in lanes:
            lanes.append(lane)
            lane = self.onward[lane.id].via if lane.id in self.onward else None
        return lanes

    def junctions_of(self, signal: str) -> list[str]:
        ways = self.controlled.get(signal, ())
        return sorted({self.edges[way.source.edge].end for way in ways} & self.junctions.keys())

    def crosswalks(self, signal: str) -> tuple[Crosswalk, ...]:
        crosswalks = [
            Crosswalk(id=lane.edge, indices=tuple(sorted(indices)), length=lane.length)
            for lane, indices in self.crossings.get(signal, {}).items()
        ]
        return tuple(sorted(crosswalks))

    def streets_at(self, signal: str) -> str:
        """The names of the two streets with the most lanes into a signal, as in "Main St / 1st Ave"."""
        names = Counter(self.edges[way.source.edge].name.strip() for way in self.controlled.get(signal, ()))
        widest_first = [name for name, _ in names.most_common() if name]
        return " / ".join(widest_first[:2])

    def unknown_edge(self, edge: str) -> str:
        """The end of a message about an edge that is not here."""
        return f"edge '{edge}', which {self.path} does not have; {nearest(edge, self.edges)}"
