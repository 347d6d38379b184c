"""What simulation found out about some plans. Times are seconds."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sumo_busband.findings import Breach, Judgement

AS_IS = "as-is"
"""The name of the row for the existing timings."""

Verdict = Literal["better", "worse", "no clear difference"]

GRADE_LIMITS = (10.0, 20.0, 35.0, 55.0, 80.0)
"""The longest mean delay at levels of service A to E, as in the Highway Capacity Manual."""
NOTABLE_DELAY = 3.0
"""An approach whose mean delay rises by this many seconds has become worse."""
NOTABLE_SATURATION = 0.05
"""So has one whose v/c rises by this much, and is then `NEARLY_FULL` or more."""
NEARLY_FULL = 0.85
"""The v/c from which queues no longer clear in every cycle."""


@dataclass(frozen=True)
class Change:
    """A plan's measure minus another row's, with the paired 95% confidence interval (None with one seed)."""

    mean: float
    interval: tuple[float, float] | None
    verdict: Verdict


@dataclass(frozen=True)
class PassageMeasures:
    """A line's buses at one signal: their mean number of halts, and the share that arrived inside the band.

    `in_band` is None where the line has no band.
    """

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
    headway_sd: float = 0.0


@dataclass(frozen=True)
class ApproachMeasures:
    """The lanes of one edge at a signal, as predicted or simulated. `flow` is cars and buses a second.

    `saturation` is the v/c of its busiest lane, and `queue` the 95th-percentile length of its longest, in metres.
    """

    signal: str
    edge: str
    flow: float
    saturation: float
    delay: float
    queue: float

    @property
    def capacity(self) -> float:
        """The flow, with the same turning shares, at which the busiest lane is full."""
        return self.flow / self.saturation

    @property
    def level_of_service(self) -> str:
        return "ABCDEF"[bisect_left(GRADE_LIMITS, self.delay)]

    def is_worse_than(self, before: "ApproachMeasures") -> bool:
        """Whether it has lost a level of service, gained some seconds of delay, or come close to its capacity."""
        fuller = self.saturation >= max(before.saturation + NOTABLE_SATURATION, NEARLY_FULL)
        lower_level = self.level_of_service > before.level_of_service
        slower = self.delay >= before.delay + NOTABLE_DELAY
        return fuller or lower_level or slower


@dataclass(frozen=True)
class PriorityMeasures:
    """How often in a run a signal gave priority, and the seconds of green that this took from each approach's edge."""

    signal: str
    green_extensions: float
    early_greens: float
    green_taken: Mapping[str, float]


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
    `approaches` are means over the first half of the seeds. `lights` has, for each signal
    that adapts or changes its plan, the time and state of every switch in the first seed's run.
    `judgement` is what `check` says of the plan. The existing timings have one only if they stand alone.
    """

    plan: str
    measures: Mapping[str, float]
    changes: Mapping[str, Change]
    halt_shares: tuple[float, ...]
    lines: Mapping[str, LineMeasures]
    overflow: Mapping[str, float]
    trajectories: tuple[Trajectory, ...] = ()
    runs: tuple[Mapping[str, float], ...] = ()
    approaches: tuple[ApproachMeasures, ...] = ()
    priority: tuple[PriorityMeasures, ...] = ()
    lights: Mapping[str, tuple[tuple[float, str], ...]] = field(default_factory=dict, repr=False)
    judgement: Judgement | None = None

    @property
    def breaches(self) -> tuple[Breach, ...]:
        return self.judgement.breaches if self.judgement else ()


@dataclass(frozen=True)
class Comparison:
    """The `changes` from the row named `against` to the row named `plan`."""

    plan: str
    against: str
    changes: Mapping[str, Change]


@dataclass(frozen=True)
class Evaluation:
    """The scenario as it stands in the first row, then each plan, all on the same seeds.

    `conditions` has a phrase for each way in which the runs departed from the scenario, such as a warm-up.
    `versions` are those of `sumo` and `sumo_busband` that made the runs.
    `comparisons` hold each plan against every earlier one. `periods` count the same runs by time of day.
    """

    seeds: tuple[int, ...]
    rows: tuple[Row, ...]
    conditions: tuple[str, ...] = ()
    versions: Mapping[str, str] = field(default_factory=dict)
    comparisons: tuple[Comparison, ...] = ()
    periods: tuple["PeriodEvaluation", ...] = ()


@dataclass(frozen=True)
class PeriodEvaluation:
    """What became of the vehicles that were due to leave from `begin` until `end`."""

    begin: float
    end: float
    evaluation: Evaluation
