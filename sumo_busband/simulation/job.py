"""One run, self-contained so that any process on any machine can do it, and what comes back. Times are seconds."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.network import Network
from sumo_busband.options import Conditions
from sumo_busband.simulation.buses import Bus, Itinerary
from sumo_busband.simulation.demand import BandWindow
from sumo_busband.simulation.interventions import Intervention, PrioritySignal
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.outputs import DrivenRoute, StopLineEvent, Switch

Record = Literal["buses", "traces", "survey", "stop lines", "approaches"]
"""What a run records besides its measures: each bus's halts and crossings, and the priority that it got; those, its
every position and the lights that adapt; every vehicle's route and the wait to enter; with that survey, the events at
the stop lines; and with the buses, each approach's measures."""


@dataclass(frozen=True)
class Pace:
    """How a run's score is followed: it gains these `weights` for each second of each bus, and of each other vehicle.

    The run is given up at the first look at which the score is above the `bar` for that look.
    """

    weights: tuple[float, float]
    bar: tuple[float, ...] = ()


@dataclass(frozen=True)
class Job:
    """`key` is the caller's, to recognise the job by. SUMO runs until `stop` or until it is empty.

    Vehicles count if they are due within `counted`. `loads` are passengers per bus and per car.
    `periods` are measured one by one as well. `adaptive` are the signals whose lights are kept, `priority` those
    whose interventions are counted, and `network` is there only if its approaches are measured.
    """

    bundle: Bundle = field(repr=False)
    seed: int
    name: str
    conditions: Conditions
    loads: tuple[float, float]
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
    pace: Pace | None = field(default=None, repr=False)

    @property
    def label(self) -> str:
        return f"'{self.name}' with seed {self.seed}"


@dataclass(frozen=True)
class Survey:
    """Every vehicle's route, the crossings of each lane's stop line, and each signal's states with their starts.

    `entry_loss` is the counted cars' total wait to enter, by first edge, or under '' if they never did.
    """

    routes: Mapping[str, DrivenRoute]
    entry_loss: Mapping[str, float]
    crossings: Mapping[str, list[StopLineEvent]] = field(default_factory=dict)
    switches: Mapping[str, list[Switch]] = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    """`measures` always has buses, cars, bus_delay, car_delay, person_delay, bus_halts, teleports and unfinished.

    `periods` has a result for each of the job's, without the measures that only a whole run has.
    `scores` are those at each look, where the job has a pace. A run that was given up has no measures.
    """

    measures: Mapping[str, float]
    buses: tuple[Bus, ...] = field(default=(), repr=False)
    survey: Survey | None = field(default=None, repr=False)
    approaches: tuple[ApproachMeasures, ...] = field(default=(), repr=False)
    interventions: tuple[Intervention, ...] = field(default=(), repr=False)
    lights: Mapping[str, tuple[tuple[float, str], ...]] = field(default_factory=dict, repr=False)
    periods: tuple["Result", ...] = field(default=(), repr=False)
    scores: tuple[float, ...] = field(default=(), repr=False)
