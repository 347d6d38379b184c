"""What simulation found out about some plans. Times are seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

AS_IS = "as-is"

Verdict = Literal["better", "worse", "no clear difference"]


@dataclass(frozen=True)
class Change:
    """A plan's measure minus the first row's, with the paired 95% confidence interval (None with one seed)."""

    mean: float
    interval: tuple[float, float] | None
    verdict: Verdict


@dataclass(frozen=True)
class PassageMeasures:
    """A line's buses at one signal: halts a bus, and the share that arrived inside the band, if there is one."""

    signal: str
    halts: float
    in_band: float | None


@dataclass(frozen=True)
class LineMeasures:
    """One line's buses. `halt_shares[k]` is the share of them with k signal halts."""

    buses: float
    delay: float
    travel_time: float
    travel_time_sd: float
    halt_shares: tuple[float, ...]
    passages: tuple[PassageMeasures, ...]


@dataclass(frozen=True)
class Trajectory:
    """One bus: simulation times, and metres along its line, on the scale of the line's legs."""

    line: str
    vehicle: str
    times: tuple[float, ...]
    distances: tuple[float, ...]


@dataclass(frozen=True)
class Row:
    """One plan, as means over the seeds.

    `measures` has at least bus_delay, car_delay, person_delay, bus_halts and teleports, and `changes` compares
    them with the first row. `overflow` is each stop's share of buses that found it full.
    `trajectories` are those of the first seed, and `runs` the measures of each seed.
    """

    plan: str
    measures: Mapping[str, float]
    changes: Mapping[str, Change]
    halt_shares: tuple[float, ...]
    lines: Mapping[str, LineMeasures]
    overflow: Mapping[str, float]
    trajectories: tuple[Trajectory, ...] = ()
    runs: tuple[Mapping[str, float], ...] = ()


@dataclass(frozen=True)
class Evaluation:
    """The scenario as it stands in the first row, then each plan, all on the same seeds.

    `conditions` has a phrase for each way in which the runs departed from the scenario, such as a warm-up.
    `versions` are those of `sumo` and `sumo_busband` that made the runs.
    """

    seeds: tuple[int, ...]
    rows: tuple[Row, ...]
    conditions: tuple[str, ...] = ()
    versions: Mapping[str, str] = field(default_factory=dict)
