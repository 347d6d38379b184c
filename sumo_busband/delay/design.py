"""The search for the timings of least person delay: cycles first, then who joins them, then offsets and splits."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sumo_busband.delay.choices import Choices
from sumo_busband.delay.model import FlowModel
from sumo_busband.delay.search import Annealer, Candidate
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.signals import Signal
from sumo_busband.timing.common_cycle import separate_neighbours

SATURATION_LIMIT = 0.95
"""No lane is driven beyond this degree of saturation, or beyond its existing one where that is higher."""
SCREENING, DEEPENING, POLISHING = 250, 700, 250
"""Moves a signal in each stage, on a network of up to ten signals. Larger ones get fewer."""
FINALISTS = 4
HEAT = 0.03
CAP_MARGIN = 0.995
"""The search aims a little under the cap on bus delay, since its running totals are not exact."""
RELAYINGS = 3
"""How often timings are polished on their own layout, where that puts them above the cap."""
WORTHWHILE = 0.001
"""The share of one signal's cost that changing it must save."""
CLEAR_GAIN = 0.1
"""The share of the free-running signals' cost that holding any of them to a cycle must save.

Free-running control also absorbs the disturbances that the model does not see.
"""


class Designer:
    """Searches from the existing timings and from `banded`, the same network under the band solution.

    Lane use and berth queues follow the greens, so the model that the search moves on holds exactly only for the
    existing ones. Every decision between plans is therefore taken on their own layouts, which the summary shows too.
    """

    def __init__(
        self, model: FlowModel, banded: Network, options: Options, effort: float = 1.0, keep_splits: bool = False
    ) -> None:
        self._choices = Choices(model, options, keep_splits)
        self._effort = effort * (2 if self._choices.retimes else 1)
        if not self._choices.retimes and len(self._choices.cycles) <= 1:
            self._effort *= min(1.0, len(model.network.signals) / 10)  # only offsets move, and a few are soon settled
        timings = [tuple(network.signals.values()) for network in (model.network, banded)]
        self._existing = timings[0]
        if self._choices.forced:
            cycle = Counter(signal.cycle for signal in timings[1]).most_common(1)[0][0]
            cycle = min(self._choices.cycles, key=lambda allowed: abs(allowed - cycle))
            timings = [tuple(self._choices.joined(signal, cycle) for signal in signals) for signals in timings]
        self._limits = {lane: max(SATURATION_LIMIT, busy) for lane, busy in model.saturations(timings[0]).items()}
        model.limit_saturation(self._limits)
        self.starts = [Candidate(signals, model.state(signals)) for signals in timings]
        self._judged: dict[tuple[Signal, ...], tuple[FlowModel, Candidate]] = {}
        self._screened: list[Candidate] = []
        if not self._choices.forced:
            self._judged[self._existing] = model, self.starts[0]
        self._network, self._cap = model.network, min(start.bus_delay for start in self.starts)
        self.annealer = Annealer(model, self._choices.limits, CAP_MARGIN * self._cap)

    def best(self, budget: Budget) -> Candidate:
        """The plan. Where holding buses to the band solution's delay costs more than it saves, the cap is eased."""
        existing = self._judge(self.starts[0])
        self._cap = min(self._judge(start).bus_delay for start in self.starts)
        found = self._best_of(self.finalists(budget)[:FINALISTS], budget)
        if found.cost > existing.cost:
            self._cap, self.annealer.bus_cap = existing.bus_delay, CAP_MARGIN * existing.bus_delay
            starts = (self.annealer.candidate(start.signals) for start in (found, existing))
            found = self._best_of([self.improved(start, 0, budget) for start in starts], budget)
        return self._unless_as_good_free(found, budget)

    def on_one_cycle(self, found: Candidate, budget: Budget) -> Candidate:
        """The best timings in which fewer neighbours run separate cycles, or else `found` itself."""

        def apart(signals: Sequence[Signal]) -> int:
            return len(separate_neighbours(self._network.with_signals(signals)))

        if not apart(found.signals) or budget.spent():
            return found
        joined = [
            [
                signal if signal.control == "actuated" else self._choices.joined(signal, cycle)
                for signal in found.signals
            ]
            for cycle in self._choices.cycles
        ]
        fewest = min(map(apart, joined))
        if fewest >= apart(found.signals):
            return found
        starts = [self.annealer.candidate(signals) for signals in joined if apart(signals) == fewest]
        starts = [
            *sorted(starts, key=self.annealer.score)[:2],
            *(c for c in self._screened if apart(c.signals) == fewest),
        ]
        starts = starts[: FINALISTS - 1]

        def settle(index: int) -> Candidate:
            warm = self._anneal(starts[index], SCREENING, HEAT, (index, 6), budget)
            return self._anneal(warm, POLISHING, HEAT / 10, (index, 7), budget)

        existing = self._judge(self.starts[0])
        best = min(_each(settle, len(starts), budget) or starts, key=self.annealer.score)
        best = self._within_cap(best, existing.bus_delay, budget)
        return best if best.cost <= existing.cost and best.bus_delay <= existing.bus_delay else found

    def with_most_capacity(self, found: Candidate, budget: Budget) -> Candidate:
        """The timings with the most overloaded signal on its longest cycle, or else `found` itself.

        A queue that never clears blocks more than the model sees, so capacity may be worth more there than it thinks.
        """
        layout, signals = self.annealer.model.layout, list(found.signals)
        saturations = self.annealer.candidate(signals).state.lanes["saturation"]
        if saturations.max(initial=0.0) <= 1 or budget.spent():
            return found
        index = layout.signals[layout.lanes[int(saturations.argmax())][0].movement.signal]
        now = signals[index]
        longer = (self._choices.on_cycle(now, cycle) for cycle in reversed(self._choices.cycles) if cycle > now.cycle)
        if now.control == "actuated" or not (longest := next(filter(None, longer), None)):
            return found
        signals[index] = longest
        return self._judge(self._anneal(self.annealer.candidate(signals), POLISHING, HEAT / 10, (0, 8), budget))

    def _judge(self, candidate: Candidate) -> Candidate:
        """The same timings, in the flow model that is laid out on them."""
        if candidate.signals not in self._judged:
            model = FlowModel(self._network.with_signals(candidate.signals))
            model.limit_saturation(self._limits)
            self._judged[candidate.signals] = model, Candidate(candidate.signals, model.state(candidate.signals))
        return self._judged[candidate.signals][1]

    def _within_cap(self, candidate: Candidate, cap: float, budget: Budget) -> Candidate:
        """The judged candidate, polished on its own layout for as long as that puts its buses above `cap`."""
        judged = self._judge(candidate)
        for attempt in range(1, RELAYINGS + 1):
            if judged.bus_delay <= cap or budget.spent():
                break
            own = Annealer(self._judged[judged.signals][0], self._choices.limits, CAP_MARGIN ** (attempt**2) * cap)
            judged = self._judge(self._anneal(judged, POLISHING // 2, HEAT / 10, (attempt, 5), budget, own))
        return judged

    def _unless_as_good_free(self, found: Candidate, budget: Budget) -> Candidate:
        """`found`, or else with its actuated signals running free again, if holding them gains too little."""
        existing, annealer = self._judge(self.starts[0]), self.annealer
        free = [index for index, signal in enumerate(existing.signals) if signal.control == "actuated"]
        if self._choices.forced or all(found.signals[index].control == "actuated" for index in free):
            return found
        annealer.bus_cap = CAP_MARGIN * existing.bus_delay
        freed = annealer.candidate([(existing if i in free else found).signals[i] for i in range(len(found.signals))])
        freed = self._within_cap(self._anneal(freed, POLISHING, HEAT / 10, (0, 4), budget), existing.bus_delay, budget)
        if freed.cost > existing.cost or freed.bus_delay > existing.bus_delay:
            freed = existing
        clear_gain = CLEAR_GAIN * self._judged[freed.signals][0].signal_costs(freed.state)[free].sum()
        return found if freed.cost - found.cost >= clear_gain else freed

    def _best_of(self, candidates: Iterable[Candidate], budget: Budget) -> Candidate:
        """The best of those within the cap that cost people no more than any start that is within it."""
        starts = [self._judge(start) for start in self.starts]
        found = [self._within_cap(c, self._cap, budget) for i, c in enumerate(candidates) if not (i and budget.spent())]
        dearest = min(start.cost for start in starts if start.bus_delay <= self._cap)
        lawful = (c for c in (*starts, *found) if c.bus_delay <= self._cap and c.cost <= dearest)
        return min(lawful, key=self.annealer.score)

    def finalists(self, budget: Budget, seed: int = 0) -> list[Candidate]:
        """Good timings on the most promising cycles, best first."""
        choices, annealer = self._choices, self.annealer
        starts = [start.signals for start in self.starts]
        if len(choices.cycles) > 1:
            starts += [tuple(choices.joined(signal, cycle) for signal in starts[1]) for cycle in choices.cycles]
        screening = budget.share(0.45)

        def screen(index: int) -> Candidate:
            start = self.starts[index] if index < len(self.starts) else annealer.candidate(starts[index])
            return self._anneal(start, SCREENING, HEAT, (seed, 0, index), screening)

        screened = sorted(_each(screen, len(starts), screening) or self.starts, key=annealer.score)
        self._screened, deepening = screened, budget.share(0.95)

        def deepen(index: int) -> Candidate:
            return self.improved(screened[index], seed * FINALISTS + index, deepening, donors=screened)

        deepened = _each(deepen, min(FINALISTS, len(screened)), deepening)
        return sorted([*deepened, *screened[len(deepened) :]], key=annealer.score)

    def improved(self, start: Candidate, seed: int, budget: Budget, donors: Sequence[Candidate] = ()) -> Candidate:
        found = self._regroup(start, donors, budget)
        found = self._anneal(found, DEEPENING, HEAT, (seed, 1), budget)
        found = self._regroup(found, donors, budget)
        found = self._anneal(found, POLISHING, HEAT / 10, (seed, 2), budget)
        return self._without_idle_changes(found, budget)

    def varied(self, start: Candidate, seed: int, budget: Budget) -> Candidate:
        """A nearby candidate, found with anything from no heat to the full amount."""
        heat = HEAT * np.random.default_rng(seed).random() ** 2
        return self._anneal(start, DEEPENING, heat, (seed, 3), budget)

    def _anneal(
        self,
        start: Candidate,
        moves: int,
        heat: float,
        seed: Sequence[int],
        budget: Budget,
        annealer: Annealer | None = None,
    ) -> Candidate:
        count = len(start.signals)
        ease = min(1.0, (10 / count) ** 0.6)
        total = round(moves * self._effort * ease * count)
        return (annealer or self.annealer).anneal(start, total, heat * ease, np.random.default_rng(seed), budget)

    def _regroup(self, found: Candidate, donors: Sequence[Candidate], budget: Budget) -> Candidate:
        """Let signals leave the common cycle: for half of it, for their own, or in a group for another candidate's."""
        if self._choices.forced or len(self._choices.cycles) <= 1:
            return found
        cycle = Counter(s.cycle for s in found.signals if s.control != "actuated").most_common(1)
        for index, existing in enumerate(self._existing):
            if budget.spent():
                return found
            now = found.signals[index]
            common = (self._choices.on_cycle(now, c) for c, _ in cycle)
            halved = (self._choices.on_half_cycle(now, c) for c, _ in cycle)
            for other in (existing, *common, *halved):
                if other and (other.cycle, other.control) != (now.cycle, now.control):
                    found = self._graft(found, {index: other})
        for donor in donors:
            for group in self._better_parts(found, donor):
                if budget.spent():
                    return found
                found = self._graft(found, {index: donor.signals[index] for index in group})
        return found

    def _better_parts(self, found: Candidate, donor: Candidate) -> list[list[int]]:
        """Groups of neighbours whose timings cost less in `donor`, each grown as far as the gain still rises."""
        model = self.annealer.model
        gains = model.signal_costs(found.state) - model.signal_costs(donor.state)
        groups: list[list[int]] = []
        taken: set[int] = set()
        for index in np.argsort(-gains, kind="stable").tolist():
            if gains[index] > 0 and index not in taken and donor.signals[index].cycle != found.signals[index].cycle:
                near = list(self.annealer.neighbourhood(index))
                group = near[: int(np.argmax(np.cumsum(gains[near]))) + 1]
                groups.append(group)
                taken.update(group)
        return groups

    def _graft(self, found: Candidate, signals: dict[int, Signal]) -> Candidate:
        annealer = self.annealer
        grafted = annealer.candidate([signals.get(index, now) for index, now in enumerate(found.signals)], found)
        return min(found, annealer.align(grafted, list(signals), step=6), key=annealer.score)

    def _without_idle_changes(self, found: Candidate, budget: Budget) -> Candidate:
        """Put back what gains next to nothing, so that the engineer is not sent to change a signal in vain."""
        annealer, first = self.annealer, found
        for index, before in enumerate(self.starts[0].signals):
            for signal in (before, replace(found.signals[index], offset=before.offset)):
                if signal != found.signals[index] and not budget.spent():
                    undone = annealer.candidate([*found.signals[:index], signal, *found.signals[index + 1 :]], found)
                    slack = WORTHWHILE * found.cost / len(found.signals)
                    if annealer.score(undone) <= annealer.score(found) + slack:
                        found = undone
                        break
        return found if found is first else annealer.candidate(found.signals)


def _each(task: Callable[[int], Candidate], count: int, budget: Budget) -> list[Candidate]:
    """The results of tasks 0 to `count`, but for those with no time to start."""
    jobs = (partial(lambda index: None if budget.spent() else task(index), index) for index in range(count))
    return [found for found in side_by_side(jobs) if found is not None]
