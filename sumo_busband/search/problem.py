"""What all steps of one search share: where it starts, what it may change, and how it judges timings."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.search.annealing import Annealer, Candidate
from sumo_busband.search.choices import Choices
from sumo_busband.search.schedules import POLISH_TO_CAP, Scheduler
from sumo_busband.signals import Signal


class Caps(NamedTuple):
    """What a plan may not exceed, and how the search keeps to it."""

    saturation: float = 0.95
    """No lane is driven beyond this degree of saturation, or beyond its existing one where that is higher."""
    margin: float = 0.995
    """The search aims at this share of the cap on bus delay, since its running totals are not exact."""
    attempts: int = 3
    """How often timings are polished on their own layout, where that puts them above the cap on bus delay."""


CAPS = Caps()


class Starts(NamedTuple):
    """Where the user named the cycle, both are already put on it."""

    existing: Candidate
    banded: Candidate


class Problem:
    """No step changes it, but for its cache of judged timings and its count of progress.

    `annealer` moves on the model that is laid out on the existing greens, and holds buses to the better start's delay.
    That model is exact only for those greens. So every decision between plans is taken on `judged` candidates, which
    is also how the summary shows them.
    """

    def __init__(
        self, model: FlowModel, banded: Network, options: Options, effort: float, tell: Callable[[float], None]
    ) -> None:
        self.network = model.network
        self.choices = Choices(model, options)
        self.scheduler = Scheduler(len(self.network.signals), effort=effort, retimes=options.retime, tell=tell)

        first = tuple(self.network.signals.values())
        second = tuple(banded.signals.values())
        if self.choices.forced:
            usual = Counter(signal.cycle for signal in second).most_common(1)[0][0]
            cycle = min(self.choices.cycles, key=lambda allowed: abs(allowed - usual))
            first = tuple(self.choices.joined(signal, cycle) for signal in first)
            second = tuple(self.choices.joined(signal, cycle) for signal in second)

        self.saturation_limits = {lane: max(CAPS.saturation, busy) for lane, busy in model.saturations(first).items()}
        self._model = model.with_saturation_limits(self.saturation_limits)
        self.starts = Starts(
            existing=Candidate(first, self._model.state(first)),
            banded=Candidate(second, self._model.state(second)),
        )
        least_bus_delay = min(start.bus_delay for start in self.starts)
        self.annealer = Annealer(self._model, self.choices.limits, CAPS.margin * least_bus_delay)
        self._judged: dict[tuple[Signal, ...], Candidate] = {}
        if not self.choices.forced:
            self._judged[first] = self.starts.existing

    @property
    def existing(self) -> Candidate:
        """The existing timings, judged."""
        return self.judged(self.starts.existing)

    def model_of(self, signals: Sequence[Signal]) -> FlowModel:
        """The flow model that is laid out on these timings, with the search's limits on saturation."""
        return self._model.under(signals).with_saturation_limits(self.saturation_limits)

    def judged(self, candidate: Candidate) -> Candidate:
        """The same timings, in the flow model that is laid out on them."""
        signals = candidate.signals
        if signals not in self._judged:
            self._judged[signals] = Candidate(signals, self.model_of(signals).state(signals))
        return self._judged[signals]

    def annealer_under(self, cap: float) -> Annealer:
        """`annealer`, for another cap on bus delay."""
        return self.annealer.with_cap(CAPS.margin * cap)

    def within_cap(self, candidate: Candidate, cap: float, budget: Budget) -> Candidate:
        """The judged candidate, polished on its own layout for as long as that puts its buses above `cap`."""
        judged = self.judged(candidate)
        for attempt in range(1, CAPS.attempts + 1):
            if judged.bus_delay <= cap or budget.spent():
                break
            aim = CAPS.margin ** (attempt**2) * cap
            annealer = Annealer(self.model_of(judged.signals), self.choices.limits, aim)
            judged = self.judged(self.scheduler.run(POLISH_TO_CAP, annealer, judged, budget, seed=attempt))
        return judged


def search_each(search: Callable[[int], Candidate], count: int, budget: Budget) -> list[Candidate]:
    """The results of `count` numbered searches, run side by side, but for those with no time to start."""

    def unless_spent(number: int) -> Candidate | None:
        return None if budget.spent() else search(number)

    results = side_by_side(partial(unless_spent, number) for number in range(count))
    return [found for found in results if found is not None]
