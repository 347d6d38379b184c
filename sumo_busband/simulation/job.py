"""One run, self-contained so that any process on any machine can do it, and what comes back. Times are seconds."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.network import Network
from sumo_busband.options import Conditions
from sumo_busband.simulation.arrivals import MovementDelay
from sumo_busband.simulation.buses import Bus, Itinerary
from sumo_busband.simulation.demand import BandWindow
from sumo_busband.simulation.interventions import Intervention, PrioritySignal
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.outputs import DrivenRoute, StopLineEvent, Switch

Record = Literal["buses", "traces", "survey", "stop lines", "approaches", "movements"]
"""What a run records besides its measures.

- buses: each bus's halts and crossings, and the priority that it got
- traces: the same, with its every position, and the lights of the signals that adapt
- survey: every vehicle's route
- stop lines: together with a survey, each vehicle's crossing of each stop line
- approaches: together with the buses, each approach's volume, capacity, delay and queue
- movements: the time that buses and cars lose on the way to each movement
"""


class Loads(NamedTuple):
    """Passengers in a vehicle."""

    bus: float
    car: float


@dataclass(frozen=True)
class Job:
    """`key` is the caller's, to recognise the job by. SUMO runs until `stop` or until it is empty.

    Vehicles count if they are due within `counted`.
    `periods` are measured one by one as well. `adaptive` are the signals whose lights are kept, `priority` those
    whose interventions are counted, and `network` is there only if approaches or movements are measured.
    """

    bundle: Bundle = field(repr=False)
    seed: int
    name: str
    conditions: Conditions
    loads: Loads
    versions: Mapping[str, str]
    counted: tuple[float, float]
    stop: float
    itineraries: tuple[Itinerary, ...] = field(repr=False)
    record: frozenset[Record] = frozenset()
    releases: Mapping[str, BandWindow] = field(default_factory=dict, repr=False)
    key: Hashable = None
    periods: tuple[tuple[float, float], ...] = ()
    adaptive: frozenset[str] = field(default=frozenset(), repr=False)
    priority: tuple[PrioritySignal, ...] = field(default=(), repr=False)
    network: Network | None = field(default=None, repr=False)

    @property
    def label(self) -> str:
        return f"'{self.name}' with seed {self.seed}"


@dataclass(frozen=True)
class Survey:
    """Every vehicle's route, the crossings of each lane's stop line, and each signal's states with their starts."""

    routes: Mapping[str, DrivenRoute]
    crossings: Mapping[str, list[StopLineEvent]] = field(default_factory=dict)
    switches: Mapping[str, list[Switch]] = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    """`measures` always has buses, cars, bus_delay, car_delay, person_delay, bus_halts, teleports and unfinished.

    `periods` has a result for each of the job's, without the measures that only a whole run has.
    `persons` are the passengers of all the buses and cars that count.
    """

    measures: Mapping[str, float]
    buses: tuple[Bus, ...] = field(default=(), repr=False)
    survey: Survey | None = field(default=None, repr=False)
    approaches: tuple[ApproachMeasures, ...] = field(default=(), repr=False)
    interventions: tuple[Intervention, ...] = field(default=(), repr=False)
    lights: Mapping[str, tuple[tuple[float, str], ...]] = field(default_factory=dict, repr=False)
    periods: tuple["Result", ...] = field(default=(), repr=False)
    persons: float = field(default=0.0, repr=False)
    movements: Mapping[str, MovementDelay] = field(default_factory=dict, repr=False)
