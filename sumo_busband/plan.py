"""What an optimiser returns. Times are seconds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from pathlib import Path
from statistics import fmean
from typing import Literal, NamedTuple

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.findings import Breach, Finding, Judgement
from sumo_busband.network import Line, Network
from sumo_busband.signals import Signal

BandModel = Literal["m1", "m2", "maxband", "multiband"]
Model = Literal["auto", "m1", "m2", "maxband", "multiband"]
Method = Literal["milp", "search"]
CutShort = Literal["time limit", "interrupt"]
Stage = Literal["timings", "rules", "tuning", "confirmation"]
"""What simulation chooses: the timings, the switching rules, better rules under --refine, and whether a plan stands."""
Rejection = Literal[
    "not-allowed",
    "failed",
    "not-run",
    "worse-for-persons",
    "worse-for-buses",
    "worse-for-cars",
    "behind",
    "too-few-runs",
    "cut-short",
]
"""Why a candidate was not chosen. docs/choosing.md explains each."""


@dataclass(frozen=True)
class BandPassage:
    """A band at one stop line. `green_start` and `band_start` are simulation time modulo the signal's cycle.

    `travel_time` runs to the line's next passage, dwell included, and is None at the last.
    `effective_width` is the part of the band that is still inside it at the next passage.
    `break_reason` says why the band does not go on to the next passage, and is None where it does.
    """

    signal: str
    green_start: float
    green_length: float
    queue_clearance: float
    band_start: float
    band_width: float
    effective_width: float
    travel_time: float | None
    break_reason: str | None = None


@dataclass(frozen=True)
class Band:
    """The band of one line, with one entry for each of its passages.

    It is `shared` if the line has too few buses for one of its own, and rides those of the corridors on its way.
    """

    line: Line
    passages: tuple[BandPassage, ...]
    shared: bool = False

    @property
    def width(self) -> float:
        """The width at the narrowest place."""
        return min((passage.band_width for passage in self.passages), default=0.0)

    @property
    def breaks(self) -> int:
        return sum(passage.break_reason is not None for passage in self.passages)


@dataclass(frozen=True)
class Prediction:
    """Mean delay at signals by the flow model: a bus's, a car's and a person's over the whole trip.

    `movement_delay` is a car's mean delay at each movement, and `saturation` its flow over its capacity.
    """

    bus_delay: float
    car_delay: float
    person_delay: float
    line_delay: Mapping[str, float]
    movement_delay: Mapping[str, float]
    saturation: Mapping[str, float]
    approaches: tuple[ApproachMeasures, ...] = ()


@dataclass(frozen=True)
class Timings:
    """A network under one set of timings, with the bands, the predicted delay and the findings that they give.

    `bands` has one for each chosen line. Where very many lines have next to no buses, the `corridors` that they
    share get bands for them.
    """

    network: Network
    bands: tuple[Band, ...]
    prediction: Prediction | None = None
    findings: tuple[Finding, ...] = ()
    corridors: tuple[Band, ...] = ()

    @property
    def own_bands(self) -> tuple[Band, ...]:
        """The bands that were laid: those of the lines that share none, and of the corridors."""
        return (*(band for band in self.bands if not band.shared), *self.corridors)


class Delays(NamedTuple):
    """The mean delay of a trip in simulation, in seconds."""

    bus: float
    car: float
    person: float

    @classmethod
    def mean(cls, runs: Iterable["Delays"]) -> "Delays":
        return cls(*(fmean(column) for column in zip(*runs, strict=True)))


@dataclass(frozen=True)
class Tried:
    """One candidate of a decision, with its delays by seed. `rejected` is None for the one that was chosen."""

    name: str
    signals: tuple[Signal, ...] = field(repr=False)
    runs: Mapping[int, Delays]
    rejected: Rejection | None

    @property
    def delays(self) -> Delays | None:
        """The mean over its seeds, or None if it has no run."""
        return Delays.mean(self.runs.values()) if self.runs else None

    def beside(self, other: "Tried") -> tuple[Delays, Delays] | None:
        """Its mean delays and the other's, on the seeds that both ran. None if there are none."""
        seeds = [seed for seed in self.runs if seed in other.runs]
        if not seeds:
            return None
        return Delays.mean(self.runs[seed] for seed in seeds), Delays.mean(other.runs[seed] for seed in seeds)


@dataclass(frozen=True)
class Decision:
    """A choice that was made in simulation. The first of the `candidates` is the one that the others had to beat.

    `runs` counts the runs that were made for it. One that was `cut_short` may have chosen nothing.
    """

    stage: Stage
    candidates: tuple[Tried, ...]
    runs: int
    cut_short: CutShort | None = None

    @property
    def base(self) -> Tried:
        return self.candidates[0]

    @property
    def chosen(self) -> Tried | None:
        return next((candidate for candidate in self.candidates if candidate.rejected is None), None)


@dataclass(frozen=True, repr=False)
class Plan:
    """Planned timings beside the existing ones.

    A band model maximises `objective`, and `auto` minimises it: there it is the predicted person delay.
    `status` is "optimal" only with a proof, which holds for whole-second offsets. `bound` is None where
    none is known. `cut_short` says what ended the search early, and is None where it ran its course.
    A plan is `checked` once SUMO has been seen to show its lights.
    `method` is the last that ran on the band model, `found_by` gave the timings, and `bound_by` the bound.
    A plan for several times of day has `periods`, and its other fields are those of the busiest one's plan.
    `decisions` are the choices that simulation made, in their order.
    A plan is `confirmed` once these very programs have run in traffic, no worse than the existing ones.
    One from `read_plan` has the `files` that it was read from, and the `judgement` of its lights. No search
    made it, so its `status` and `method` say nothing.
    """

    model: Model
    planned: Timings
    existing: Timings
    status: Literal["optimal", "feasible"]
    objective: float
    bound: float | None
    solve_seconds: float
    findings: tuple[Finding, ...] = ()
    cut_short: CutShort | None = None
    checked: bool = False
    method: Method = "search"
    found_by: Method = "search"
    bound_by: Method | None = None
    periods: tuple["Period", ...] = ()
    decisions: tuple[Decision, ...] = ()
    confirmed: bool = False
    files: tuple[Path, ...] = ()
    judgement: Judgement | None = None

    @property
    def breaches(self) -> tuple[Breach, ...]:
        return self.judgement.breaches if self.judgement else ()

    @property
    def bands(self) -> tuple[Band, ...]:
        return self.planned.bands

    @property
    def signals(self) -> Mapping[str, Signal]:
        return self.planned.network.signals

    @cached_property
    def changed(self) -> tuple[Signal, ...]:
        """The signals whose timings differ from the existing ones."""
        before = self.existing.network.signals
        return tuple(signal for signal in self.signals.values() if signal != before[signal.id])

    @property
    def cycle(self) -> float | None:
        """The cycle that most of the planned signals run, or else most others. None if every signal runs free."""
        timed = [signal for signal in self.signals.values() if signal.keeps_cycle]
        changed = [signal for signal in self.changed if signal.keeps_cycle]
        unlocked = [signal for signal in timed if not signal.locked]
        cycles = Counter(signal.cycle for signal in changed or unlocked or timed)
        return max(cycles, key=lambda cycle: (cycles[cycle], cycle), default=None)

    @property
    def gap(self) -> float | None:
        """How far the objective may be from the best, as a share of the bound."""
        if self.bound is None:
            return None
        return abs(self.bound - self.objective) / self.bound if self.bound else 0.0

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """The plan's findings and those from reading its network, each once."""
        judged = self.judgement.findings if self.judgement else ()
        return tuple(dict.fromkeys((*judged, *self.findings, *self.existing.network.findings)))

    def summary(self) -> str:
        """What changed and what it buys, in a few lines of plain text."""
        from sumo_busband.output.summary import summarize  # goes up: the one import against the order of the rooms

        return "\n".join([*(f"Unsafe: {breach.message}" for breach in self.breaches), summarize(self)])

    def __repr__(self) -> str:
        signals = "signal" if len(self.signals) == 1 else "signals"
        parts = [f"{len(self.changed)} of {len(self.signals):,} {signals} changed"]
        if self.periods:
            parts.append("1 period" if len(self.periods) == 1 else f"{len(self.periods)} periods")
        elif self.cycle is not None:
            parts.append(f"cycle {self.cycle:g} s")
        return f"<Plan {self.model}: {', '.join([*parts, self.status])}>"

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        return f"<pre>{escape(self.summary())}</pre>"


@dataclass(frozen=True)
class Period:
    """A time of day, with the plan that was made for its demand. The change to it starts at `begin`."""

    begin: float
    end: float
    plan: Plan
