"""What the user allows, and what makes one candidate better than another. Every choice is judged by this."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from sumo_busband.plan import Delays, Rejection
from sumo_busband.planning.selection.history import Signals
from sumo_busband.signals import Signal

NO_DELAY = 1e-9
"""Seconds that are added to both sides of a ratio, so that a scenario with no buses or no cars gives 1."""
CAR_TOLERANCE = 0.03
"""The share by which car delay may rise before that counts against a plan a second time, and the summary says so."""


@dataclass(frozen=True)
class CommonCycle:
    """What --cycle asks: the `signals` run a cycle from `shortest` to `longest` seconds, or half of one if `halved`."""

    shortest: float
    longest: float
    signals: frozenset[str]
    halved: frozenset[str] = frozenset()

    @classmethod
    def kept_by(cls, planned: Mapping[str, Signal], shortest: float, longest: float) -> "CommonCycle":
        """It binds the signals that the `planned` timings have on such a cycle. Green limits keep the others off it."""
        timed = [signal for signal in planned.values() if signal.keeps_cycle and not signal.locked]
        whole = frozenset(signal.id for signal in timed if shortest <= signal.cycle <= longest)
        halved = frozenset(signal.id for signal in timed if shortest <= 2 * signal.cycle <= longest) - whole
        return cls(shortest, longest, whole | halved, halved)

    def is_kept(self, signals: Signals) -> bool:
        return all(self._is_run_by(signal) for signal in signals if signal.id in self.signals)

    def _is_run_by(self, signal: Signal) -> bool:
        if signal.runs_free:
            return False
        if signal.id in self.halved and self.shortest <= 2 * signal.cycle <= self.longest:
            return True
        return self.shortest <= signal.cycle <= self.longest


class Weights(NamedTuple):
    """What one per cent of each delay counts."""

    person: float
    bus: float
    car: float = 0.0

    def of(self, delays: Delays, base: Delays) -> float:
        """The weighted sum of the delays, each as a share of the base's."""
        persons = self.person * _ratio(delays.person, base.person)
        return persons + self.bus * _ratio(delays.bus, base.bus) + self.car * _ratio(delays.car, base.car)


USUAL_WEIGHTS = Weights(person=1.0, bus=0.5)
FOR_BUSES = Weights(person=0.1, bus=1.0)
"""Where the user has capped what cars may lose. Person delay only tells apart plans that serve buses alike."""


@dataclass(frozen=True)
class Criterion:
    """A candidate is eligible if it is allowed, no worse than the base for persons and buses, and within the cap."""

    cycle: CommonCycle | None = None
    weights: Weights = USUAL_WEIGHTS
    car_cap: float | None = None
    """The share by which car delay may rise."""
    car_tolerance: float = CAR_TOLERANCE
    """Where there is no cap, a rise in car delay beyond this share counts in the score."""
    tie: float = 0.005
    """A rise by a smaller share counts as none. No number of runs that a choice can afford tells it from chance."""
    ruled_out: frozenset[Signal] = frozenset()
    """Existing programs that may not stay, since a green of theirs is under the user's minimum."""

    def allows(self, signals: Signals) -> bool:
        """Whether these programs may be written at all. No run is needed to tell."""
        return self.ruled_out.isdisjoint(signals) and (self.cycle is None or self.cycle.is_kept(signals))

    def losses(self, delays: Delays, base: Delays) -> dict[Rejection, float]:
        """The share by which each delay has risen beyond what it may. A gain is negative."""
        losses: dict[Rejection, float] = {"worse-for-persons": _ratio(delays.person, base.person) - 1 - self.tie}
        if delays.bus or base.bus:
            losses["worse-for-buses"] = _ratio(delays.bus, base.bus) - 1 - self.tie
        if self.car_cap is not None and (delays.car or base.car):
            losses["worse-for-cars"] = _ratio(delays.car, base.car) - 1 - self.car_cap
        return losses

    def admits(self, delays: Delays, base: Delays) -> bool:
        return max(self.losses(delays, base).values()) <= 0

    def score(self, delays: Delays, base: Delays) -> float:
        """Lower is better. A difference of 0.01 is worth one per cent of the delay that weighs most."""
        score = self.weights.of(delays, base)
        if self.car_cap is None:
            score += max(0.0, _ratio(delays.car, base.car) - 1 - self.car_tolerance)
        return score


def _ratio(delay: float, base: float) -> float:
    return (delay + NO_DELAY) / (base + NO_DELAY)
