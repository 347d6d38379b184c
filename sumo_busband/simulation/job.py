"""One run, self-contained so that any process on any machine can do it, and what comes back. Times are seconds."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from sumo_busband.errors import InputError, nearest
from sumo_busband.network import BUS_LOAD, CAR_LOAD
from sumo_busband.simulation.bundle import Bundle
from sumo_busband.simulation.buses import Bus, Course
from sumo_busband.simulation.demand import Release
from sumo_busband.sumo.engine import Engine
from sumo_busband.sumo.outputs import Crossing, Route

Record = Literal["buses", "traces", "traffic", "survey", "stop lines"]
"""What a run records besides its measures: each bus's halts and crossings; those and its every position;
the wait to enter and the delay by line; every vehicle's route; and with that survey, the events at the stop lines."""

LARGEST_SEED = 2**31 - 1


@dataclass(frozen=True)
class Conditions:
    """How a scenario is run and scored. The defaults leave it untouched.

    Vehicles that are due within `warmup` of the start run but do not count. `dwell_sd` draws every dwell from a
    normal distribution. `release_in_band` holds each bus back until it will meet its first signal inside the band.
    SUMO counts as hung when a simulated minute takes it longer than `patience`.
    """

    warmup: float = 0.0
    dwell_sd: float | None = None
    car_scale: float = 1.0
    release_in_band: bool = False
    bus_load: float = BUS_LOAD
    car_load: float = CAR_LOAD
    engine: Engine = "auto"
    gui: bool = False
    patience: float = 300.0

    def __post_init__(self) -> None:
        for name in ("warmup", "dwell_sd", "car_scale", "bus_load", "car_load", "patience"):
            value, positive = getattr(self, name), name in ("bus_load", "patience")
            if value is not None and (not 0 <= value < math.inf or (positive and value == 0)):
                allowed = "above 0" if positive else "0 or more"
                raise InputError(f"{name.replace('_', '-')} is {value:g}; it must be a finite number, {allowed}")
        if self.engine not in get_args(Engine):
            raise InputError(f"there is no engine '{self.engine}'; {nearest(self.engine, get_args(Engine))}")

    def in_words(self) -> tuple[str, ...]:
        """A phrase for each way in which the scenario is not run and counted as it stands."""
        phrases = {
            f"a warm-up of {self.warmup:g} s": self.warmup > 0,
            f"cars scaled by {self.car_scale:g}": self.car_scale != 1,
            f"dwell drawn with a deviation of {self.dwell_sd or 0:g} s": self.dwell_sd is not None,
            "buses released inside the band": self.release_in_band,
        }
        return tuple(phrase for phrase, applies in phrases.items() if applies)


@dataclass(frozen=True)
class Job:
    """`key` is the caller's, to recognise the job by. SUMO runs until `stop` or until it is empty.

    Vehicles count if they are due within `counted`.
    """

    bundle: Bundle = field(repr=False)
    seed: int
    name: str
    conditions: Conditions
    counted: tuple[float, float]
    stop: float
    courses: tuple[Course, ...] = field(repr=False)
    record: frozenset[Record] = frozenset()
    releases: Mapping[str, Release] = field(default_factory=dict, repr=False)
    key: Hashable = None

    @property
    def label(self) -> str:
        return f"'{self.name}' with seed {self.seed}"


@dataclass(frozen=True)
class Traffic:
    """`entry_loss` is the counted cars' total wait to enter, by first edge, or under '' if they never did.

    `line_delay` is a bus's mean delay.
    """

    entry_loss: Mapping[str, float]
    line_delay: Mapping[str, float]


@dataclass(frozen=True)
class Survey:
    """Every vehicle's route, the crossings of each lane's stop line, and each signal's states with their starts."""

    routes: Mapping[str, Route]
    crossings: Mapping[str, list[Crossing]] = field(default_factory=dict)
    switches: Mapping[str, list[tuple[float, str]]] = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    """`measures` always has buses, cars, bus_delay, car_delay, person_delay, bus_halts, teleports and unfinished."""

    measures: Mapping[str, float]
    buses: tuple[Bus, ...] = field(default=(), repr=False)
    traffic: Traffic | None = field(default=None, repr=False)
    survey: Survey | None = field(default=None, repr=False)
