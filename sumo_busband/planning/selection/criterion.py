"""What the user allows, and what makes one candidate better than another. Every choice is judged by this."""

from collections.abc import Mapping
from dataclasses import dataclass

from sumo_busband.plan import Delays, Rejection
from sumo_busband.planning.selection.history import Signals
from sumo_busband.signals import Signal

NO_DELAY = 1e-9
"""Seconds that are added to both sides of a ratio, so that a scenario with no buses or no cars gives 1."""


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


@dataclass(frozen=True)
class Criterion:
    """A candidate is eligible if it is allowed, and no worse than the base for persons and for buses."""

    cycle: CommonCycle | None = None
    bus_weight: float = 0.5
    """What a per cent of bus delay counts in the score, beside a per cent of person delay."""
    car_tolerance: float = 0.03
    """The share by which car delay may rise before that counts against a candidate a second time."""
    tie: float = 0.005
    """A rise by a smaller share counts as none. No number of runs that a choice can afford tells it from chance."""

    def allows(self, signals: Signals) -> bool:
        """Whether these programs may be written at all. No run is needed to tell."""
        return self.cycle is None or self.cycle.is_kept(signals)

    def losses(self, delays: Delays, base: Delays) -> dict[Rejection, float]:
        """The share by which each delay that must not rise has risen, beyond a tie. A gain is negative."""
        return {
            "worse-for-persons": _ratio(delays.person, base.person) - 1 - self.tie,
            "worse-for-buses": _ratio(delays.bus, base.bus) - 1 - self.tie,
        }

    def admits(self, delays: Delays, base: Delays) -> bool:
        return max(self.losses(delays, base).values()) <= 0

    def score(self, delays: Delays, base: Delays) -> float:
        """Lower is better. A difference of 0.01 is worth one per cent of the base's person delay."""
        car_loss = max(0.0, _ratio(delays.car, base.car) - 1 - self.car_tolerance)
        return _ratio(delays.person, base.person) + self.bus_weight * _ratio(delays.bus, base.bus) + car_loss


def _ratio(delay: float, base: float) -> float:
    return (delay + NO_DELAY) / (base + NO_DELAY)
