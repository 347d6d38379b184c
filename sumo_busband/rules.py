"""What lets a signal answer to traffic: its detectors, and the limits within which it obeys them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple


class GreenLimits(NamedTuple):
    """The seconds for which a phase may be shown. Those of an intergreen are equal."""

    shortest: float
    longest: float

    @classmethod
    def exactly(cls, duration: float) -> "GreenLimits":
        return cls(duration, duration)

    @property
    def is_adjustable(self) -> bool:
        return self.shortest < self.longest

    def nearest(self, duration: float) -> float:
        """The duration within these limits that is nearest to this one."""
        return min(max(duration, self.shortest), self.longest)


class LaneSpan(NamedTuple):
    """Lanes that follow each other, from `start` metres into the first to `end` metres into the last."""

    lanes: tuple[str, ...]
    start: float
    end: float


@dataclass(frozen=True)
class Detector:
    """A zone that sees only buses, or all traffic, on the way to the stop line of the edge `approach`.

    It lies from `far` to `near` metres before that line, along `shape`, and asks for the `phases` that serve it.
    A zone sees vehicles of the `types` that are bound for the edge `exit`. They carry `load` passengers each, and
    need `lead` seconds from its middle to the stop line. Where only some lines get priority, they go `via` that edge.
    """

    kind: Literal["bus", "traffic"]
    approach: str
    far: float
    near: float
    phases: tuple[int, ...]
    spans: tuple[LaneSpan, ...]
    shape: tuple[tuple[float, float], ...] = ()
    exit: str = ""
    types: tuple[str, ...] = ()
    load: float = 0.0
    lead: float = 0.0
    via: str = ""


@dataclass(frozen=True)
class Rules:
    """Switching rules on top of a signal's timings, which are what it shows with no bus about.

    `limits` are each phase's shortest and longest duration. For a bus, a green may end `extension` seconds late, and
    another `truncation` seconds early; if `late` is given, only for one that is so far behind its timetable.
    `floors` are the durations to which a phase may shrink when nobody uses it, and `usual` those at which a
    free-running signal ends it unless a bus comes. Outside the times from and to which the rules are `active`, the
    signal shows its timings whoever comes. `reason` says why the signal has these rules.
    """

    detectors: tuple[Detector, ...]
    limits: tuple[GreenLimits, ...]
    extension: float = 0.0
    truncation: float = 0.0
    late: float | None = None
    reason: str = field(default="", compare=False)
    floors: tuple[float, ...] = ()
    usual: tuple[float, ...] = ()
    active: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        """Limits may be given as plain pairs."""
        object.__setattr__(self, "limits", tuple(GreenLimits(*pair) for pair in self.limits))

    @property
    def priority(self) -> bool:
        return any(detector.kind == "bus" for detector in self.detectors)

    @property
    def gap_control(self) -> bool:
        return any(detector.kind == "traffic" for detector in self.detectors)
