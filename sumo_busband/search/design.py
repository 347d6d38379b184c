"""The search for the timings of least person delay: cycles first, then who joins them, then offsets and splits."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from sumo_busband.flow.kernel import BUS_PREFERENCE
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.search.annealing import Annealer, Candidate, Effort, search_work
from sumo_busband.search.choices import Choices
from sumo_busband.signals import Signal
from sumo_busband.timing.common_cycle import separate_neighbours

SATURATION_LIMIT = 0.95
"""No lane is driven beyond this degree of saturation, or beyond its existing one where that is higher."""
SCREENING, DEEPENING, POLISHING = 250, 700, 250
"""The most moves a signal in each stage."""
RETIMING_MOVES, RETIMING_WORK = 2, 8
"""The factors on those moves, and on the work of a search, where splits are free."""
FINALISTS, FEW_SIGNALS = 4, 15
"""So many cycles are searched in depth, or half as many on more than a few signals."""
HEAT = 0.03
CAP_MARGIN = 0.995
"""The search aims a little under the cap on bus delay, since its running totals are not exact."""
RELAYINGS = 3
"""How often timings are polished on their own layout, where that puts them above the cap."""
WORTH_RETRYING, RETRIES = 0.02, 8
"""Where keeping the cap raises the cost by this share, a small network is searched so many times more."""
UNSURE, WARINESS = 0.9, 4.0
"""The degree of saturation from which the model may rank plans wrongly, and by what factor it may miss blocking."""
WORTHWHILE = 0.001
"""The share of one signal's cost that changing it must save."""
CLEAR_GAIN = 0.1
"""The share of the free-running signals' cost that holding any of them to a cycle must save.

Free-running control also absorbs the disturbances that the model does not see.
"""


class Designer:
    """Searches from the existing timings and from `banded`, the same network under the band solution.

    The model that the search moves on holds exactly only for the existing greens. Every decision between plans is
    therefore taken on their own layouts, which the summary shows too. `tell` is told the share of the search done.
    """

    def __init__(
        self,
        model: FlowModel,
        banded: Network,
        options: Options,
        effort: float = 1.0,
        tell: Callable[[float], None] = lambda _: None,
    ) -> None:
        self._choices, count = Choices(model, options), len(model.network.signals)
        self._moves = effort * count * (RETIMING_MOVES if self._choices.retimes else 1)
        self._work = effort * search_work(count) * (RETIMING_WORK if self._choices.retimes else 1)
        self._finalists = FINALISTS if count <= FEW_SIGNALS or self._choices.retimes else FINALISTS // 2
        self._tell, self._done = tell, 0.0
        timings = [tuple(network.signals.values()) for network in (model.network, banded)]
        self._existing = timings[0]
        if self._choices.forced:
            cycle = Counter(signal.cycle for signal in timings[1]).most_common(1)[0][0]
            cycle = min(self._choices.cycles, key=lambda allowed: abs(allowed - cycle))
            timings = [tuple(self._choices.joined(signal, cycle) for signal in signals) for signals in timings]
        self._limits = {lane: max(SATURATION_LIMIT, busy) for lane, busy in model.saturations(timings[0]).items()}
        model.limit_saturation(self._limits)
        self.starts = [Candidate(signals, model.state(signals)) for signals in timings]
        self._judged: dict[tuple[Signal, ...], Candidate] = {}
        self._screened: list[Candidate] = []
        self._lawful: list[Candidate] = []
        self._held_or_free: list[Candidate] = []
        if not self._choices.forced:
            self._judged[self._existing] = self.starts[0]
        self._network, self._cap = model.network, min(start.bus_delay for start in self.starts)
        self.annealer = Annealer(model, self._choices.limits, CAP_MARGIN * self._cap)

    def best(self, budget: Budget) -> Candidate:
        """The plan. Where holding buses to the band solution's delay costs more than it saves, the cap is eased."""
        existing = self._judge(self.starts[0])
        self._cap = min(self._judge(start).bus_delay for start in self.starts)
        finalists = self.finalists(budget)[: self._finalists]
        found = self._best_of(finalists, budget)
        if len(found.signals) <= FEW_SIGNALS and self._lost_to_cap(finalists[0], found):
            found = self._best_of([*self._lawful, *self._searched_again(found, budget)], budget)
        if found.cost > existing.cost:
            self._cap, self.annealer.bus_cap = existing.bus_delay, CAP_MARGIN * existing.bus_delay
            starts = (self.annealer.candidate(start.signals) for start in (found, existing))
            found = self._best_of([self._improved(start, 0, 0.1, budget) for start in starts], budget)
        return self._unless_as_good_free(found, budget)

    def glance(self, budget: Budget) -> Candidate:
        """The best of a screening, or the existing timings where that is no clear gain."""
        existing, found = self._judge(self.starts[0]), self._judge(self._screen(budget, 0)[0])
        is_held = any(old.control != new.control for old, new in zip(existing.signals, found.signals, strict=True))
        return found if found.cost < (1 - CLEAR_GAIN * is_held) * existing.cost else existing

    def on_one_cycle(self, found: Candidate, budget: Budget) -> Candidate:
        """The best timings in which fewer neighbours run separate cycles, or else `found` itself."""

        def apart(signals: Sequence[Signal]) -> int:
            return len(separate_neighbours(self._network.with_signals(signals)))

        if not apart(found.signals) or budget.spent():
            return found
        joined = [
            [signal if signal.runs_free else self._choices.joined(signal, cycle) for signal in found.signals]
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
            warm = self._anneal(starts[index], SCREENING, 0.05, HEAT, (index, 6), budget)
            return self._anneal(warm, POLISHING, 0.04, HEAT / 10, (index, 7), budget)

        existing = self._judge(self.starts[0])
        best = min(_each(settle, len(starts), budget) or starts, key=self.annealer.score)
        best = self._within_cap(best, existing.bus_delay, budget)
        return best if best.cost <= existing.cost and best.bus_delay <= existing.bus_delay else found

    def rivals(self, found: Candidate, budget: Budget) -> list[Candidate]:
        """Other timings that may do better in SUMO than `found`, the likeliest first.

        They are: with the actuated signals held or free where `found` is not, timed for queues that block far more than
        the model thinks, and the other finalists.
        """
        others = [*self._held_or_free, self._wary(found, budget), *sorted(self._lawful, key=self.annealer.score)]
        kinds = {_kind(found): found}
        for other in others:
            kinds.setdefault(_kind(other), other)
        return list(kinds.values())[1:]

    def _wary(self, found: Candidate, budget: Budget) -> Candidate:
        """Capacity is worth more than the model thinks where a queue never clears. So its signal may take any cycle."""
        saturations = self._judge(found).state.lanes["saturation"]
        if saturations.max(initial=0.0) <= UNSURE or budget.spent():
            return found
        own = self.model_of(found.signals)
        behaviour = own.layout.behaviour._replace(blocking=WARINESS * own.layout.behaviour.blocking)
        model = FlowModel(
            own.network, behaviour._replace(spillback=WARINESS * behaviour.spillback, doubt=2 * behaviour.doubt)
        )
        model.limit_saturation(self._limits)
        wary = Annealer(model, self._choices.limits, math.inf)
        index = model.layout.signals[model.layout.lanes[int(saturations.argmax())][0].movement.signal]
        now, signals = found.signals[index], list(found.signals)
        longer = (self._choices.on_cycle(now, cycle) for cycle in reversed(self._choices.cycles) if cycle > now.cycle)
        if saturations.max() > 1 and now.keeps_cycle:
            signals[index] = next(filter(None, longer), now)
        return self._judge(self._anneal(wary.candidate(signals), POLISHING, 0.06, HEAT / 5, (0, 8), budget, wary))

    def _judge(self, candidate: Candidate) -> Candidate:
        """The same timings, in the flow model that is laid out on them."""
        if candidate.signals not in self._judged:
            self._judged[candidate.signals] = Candidate(
                candidate.signals, self.model_of(candidate.signals).state(candidate.signals)
            )
        return self._judged[candidate.signals]

    def model_of(self, signals: Sequence[Signal]) -> FlowModel:
        """The flow model that is laid out on these timings, with the search's limits on saturation."""
        model = self.annealer.model.under(signals)
        model.limit_saturation(self._limits)
        return model

    def _within_cap(self, candidate: Candidate, cap: float, budget: Budget) -> Candidate:
        """The judged candidate, polished on its own layout for as long as that puts its buses above `cap`."""
        judged = self._judge(candidate)
        for attempt in range(1, RELAYINGS + 1):
            if judged.bus_delay <= cap or budget.spent():
                break
            own = Annealer(self.model_of(judged.signals), self._choices.limits, CAP_MARGIN ** (attempt**2) * cap)
            judged = self._judge(self._anneal(judged, POLISHING // 2, 0.015, HEAT / 10, (attempt, 5), budget, own))
        return judged

    def _lost_to_cap(self, favourite: Candidate, found: Candidate) -> bool:
        judged, score = self._judge(favourite), self.annealer.score
        return judged.bus_delay > self._cap and score(found) > (1 + WORTH_RETRYING) * score(judged)

    def _searched_again(self, start: Candidate, budget: Budget) -> list[Candidate]:
        """Where the best timings lie just above the cap, those nearly as good under it may be quite different ones."""
        annealer = Annealer(self.model_of(start.signals), self._choices.limits, CAP_MARGIN * self._cap)

        def search(index: int) -> Candidate:
            warm = self._anneal(start, DEEPENING, 0.06, HEAT, (index, 9), budget, annealer)
            return self._anneal(warm, POLISHING, 0.02, HEAT / 10, (index, 10), budget, annealer)

        return [found for found in _each(search, RETRIES, budget) if self._judge(found).bus_delay <= self._cap]

    def _unless_as_good_free(self, found: Candidate, budget: Budget) -> Candidate:
        """`found`, or else with its actuated signals running free again, if holding them gains too little."""
        existing, annealer = self._judge(self.starts[0]), self.annealer
        free = [index for index, signal in enumerate(existing.signals) if signal.runs_free]
        if self._choices.forced or not free:
            return found
        if all(found.signals[index].runs_free for index in free):
            self._held_or_free = [c for c in self._screened if any(c.signals[i].keeps_cycle for i in free)][:1]
            return found
        annealer.bus_cap = CAP_MARGIN * existing.bus_delay
        freed = annealer.candidate([(existing if i in free else found).signals[i] for i in range(len(found.signals))])
        freed = self._within_cap(
            self._anneal(freed, POLISHING, 0.04, HEAT / 10, (0, 4), budget), existing.bus_delay, budget
        )
        if freed.cost > existing.cost or freed.bus_delay > existing.bus_delay:
            freed = existing
        clear_gain = CLEAR_GAIN * self.model_of(freed.signals).signal_costs(freed.state)[free].sum()
        self._held_or_free = [found, freed]
        return found if freed.cost - found.cost >= clear_gain else freed

    def _best_of(self, candidates: Iterable[Candidate], budget: Budget) -> Candidate:
        """The best of those within the cap that cost people no more than any start that is within it."""
        starts = [self._judge(start) for start in self.starts]
        found = [self._within_cap(c, self._cap, budget) for i, c in enumerate(candidates) if not (i and budget.spent())]
        dearest = min(start.cost for start in starts if start.bus_delay <= self._cap)
        self._lawful = [c for c in (*starts, *found) if c.bus_delay <= self._cap and c.cost <= dearest]
        return min(self._lawful, key=self.annealer.score)

    def finalists(self, budget: Budget, seed: int = 0) -> list[Candidate]:
        """Good timings on the most promising cycles, best first."""
        is_screened = len(self._choices.cycles) > 1
        screened = (
            self._screen(budget.share(0.45), seed) if is_screened else sorted(self.starts, key=self.annealer.score)
        )
        self._screened, deepening, count = screened, budget.share(0.95), min(self._finalists, len(screened))
        share = (0.6 if is_screened else 0.95) / count

        def deepen(index: int) -> Candidate:
            return self._improved(screened[index], seed * FINALISTS + index, share, deepening, screened)

        deepened = _each(deepen, count, deepening)
        return sorted([*deepened, *screened[len(deepened) :]], key=self.annealer.score)

    def _screen(self, budget: Budget, seed: int) -> list[Candidate]:
        """A short search from each start, and on each cycle. The best come first."""
        starts = [start.signals for start in self.starts]
        starts += [tuple(self._choices.joined(signal, cycle) for signal in starts[1]) for cycle in self._choices.cycles]

        def screen(index: int) -> Candidate:
            start = self.starts[index] if index < len(self.starts) else self.annealer.candidate(starts[index])
            return self._anneal(start, SCREENING, 0.35 / len(starts), HEAT, (seed, 0, index), budget)

        return sorted(_each(screen, len(starts), budget) or self.starts, key=self.annealer.score)

    def _improved(
        self, start: Candidate, seed: int, share: float, budget: Budget, donors: Sequence[Candidate] = ()
    ) -> Candidate:
        found = self._regroup(start, donors, budget) if self._finalists == FINALISTS else start
        found = self._anneal(found, DEEPENING, 0.75 * share, HEAT, (seed, 1), budget)
        found = self._regroup(found, donors, budget)
        found = self._anneal(found, POLISHING, 0.25 * share, HEAT / 10, (seed, 2), budget)
        return self._without_idle_changes(found, budget)

    def _anneal(
        self,
        start: Candidate,
        moves: int,
        share: float,
        heat: float,
        seed: Sequence[int],
        budget: Budget,
        annealer: Annealer | None = None,
    ) -> Candidate:
        """With `moves` a signal, or this `share` of the whole search's work. A large network is kept cooler."""

        def tell(done: float) -> None:
            self._done += share * done
            self._tell(self._done)

        effort = Effort(moves * self._moves, share * self._work, tell)
        heat *= min(1.0, (10 / len(start.signals)) ** 0.3)
        return (annealer or self.annealer).anneal(start, effort, heat, np.random.default_rng(seed), budget)

    def _regroup(self, found: Candidate, donors: Sequence[Candidate], budget: Budget) -> Candidate:
        """Let signals leave the common cycle: for half of it, for their own, or in a group for another candidate's."""
        if self._choices.forced or len(self._choices.cycles) <= 1:
            return found
        cycle = Counter(s.cycle for s in found.signals if s.keeps_cycle).most_common(1)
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
        annealer, first, slack = self.annealer, found, WORTHWHILE * found.cost / len(found.signals)
        before = self.starts[0].signals
        for index, (old, new) in enumerate(zip(before, first.signals, strict=True)):
            if (old.durations, old.control) != (new.durations, new.control) and not budget.spent():
                undone = annealer.candidate([*found.signals[:index], old, *found.signals[index + 1 :]], found)
                found = undone if annealer.score(undone) <= annealer.score(found) + slack else found
        return annealer.with_offsets(found, [signal.offset for signal in before], slack)


def favouring_buses(network: Network, banded: Network, options: Options, emphasis: float) -> Designer:
    """A shorter search, in which a bus passenger's second counts `emphasis` times another's."""
    factor = emphasis / (1 + BUS_PREFERENCE)
    lines = tuple(line if line.load is None else replace(line, load=factor * line.load) for line in network.lines)
    return Designer(FlowModel(replace(network, lines=lines, bus_load=factor * network.bus_load)), banded, options, 0.4)


def _kind(candidate: Candidate) -> Hashable:
    """Timings of one kind differ in their offsets at most."""
    return tuple((signal.control, signal.durations) for signal in candidate.signals)


def _each(task: Callable[[int], Candidate], count: int, budget: Budget) -> list[Candidate]:
    """The results of tasks 0 to `count`, but for those with no time to start."""
    jobs = (partial(lambda index: None if budget.spent() else task(index), index) for index in range(count))
    return [found for found in side_by_side(jobs) if found is not None]
