"""The search for the timings of least person delay: cycles first, then who joins them, then offsets and splits."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sumo_busband.flow.kernel import BUS_PREFERENCE
from sumo_busband.flow.model import FlowModel
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.runtime.budget import Budget
from sumo_busband.search import alternatives
from sumo_busband.search.annealing import Annealer, Candidate
from sumo_busband.search.finalists import ROUNDS, finalist_count, improved, screen, shortlist
from sumo_busband.search.problem import CAPS, Problem, search_each
from sumo_busband.search.schedules import DEEPEN_AGAIN, POLISH_AGAIN
from sumo_busband.signals import Signal

UNSURE = alternatives.WARINESS.saturation
"""The degree of saturation from which the model may rank plans wrongly."""


class Tuning(NamedTuple):
    """When the search goes on after its finalists, and what it takes to be a gain."""

    worth_retrying: float = 0.02
    """Where keeping the cap on bus delay raises the score by this share, a small network is searched again."""
    retries: int = 8
    """It is searched so many times more."""
    eased_effort: float = 0.1
    """The share of the whole search's work for each of the two searches under an eased cap."""
    easing_effort: float = 0.5
    """The same for a search that gives some of the buses' gain back to the cars."""
    clear_gain: float = 0.1
    """The share of the free-running signals' cost that holding any of them to a cycle must save.

    Free-running control also absorbs the disturbances that the model does not see.
    """
    favouring_effort: float = 0.4
    """The work of a search with another emphasis on buses, as a share of a full one's."""


TUNING = Tuning()


@dataclass(frozen=True)
class Design:
    """What a search found."""

    plan: Candidate
    screened: tuple[Candidate, ...]
    """The result of the short search on each cycle, best first."""
    lawful: tuple[Candidate, ...]
    """The starts and finalists that keep the cap on bus delay, and cost no more than a start that keeps it."""
    held_or_free: tuple[Candidate, ...]
    """Timings that decide otherwise whether free-running signals are held to a cycle. The plan may be among them."""
    bus_cap: float
    """The bus delay, in person-seconds a second, that the search last aimed to stay under."""


class Designer:
    """Searches from the existing timings and from `banded`, the same network under the band solution.

    Its steps may be called in any order, and leave `model` as it is. `effort` is 1 for a full search, and `tell` is
    told the share of the search that is done.
    """

    def __init__(
        self,
        model: FlowModel,
        banded: Network,
        options: Options,
        effort: float = 1.0,
        tell: Callable[[float], None] = lambda _: None,
    ) -> None:
        self._problem = Problem(model, banded, options, effort, tell)

    def best(self, budget: Budget) -> Design:
        """The plan. Where holding buses to the band solution's delay costs more than it saves, the cap is eased."""
        problem = self._problem
        existing = problem.existing
        cap = min(problem.judged(start).bus_delay for start in problem.starts)
        screened, deepened = shortlist(problem, budget)
        finalists = deepened[: finalist_count(problem)]

        annealer = problem.annealer
        lawful = self._lawful(finalists, cap, budget)
        found = min(lawful, key=annealer.score)
        if self._is_worth_retrying(finalists[0], found, cap):
            lawful = self._lawful([*lawful, *self._searched_again(found, cap, budget)], cap, budget)
            found = min(lawful, key=annealer.score)

        if found.cost > existing.cost:
            annealer = problem.annealer_under(existing.bus_delay)
            starts = [annealer.candidate(found.signals), annealer.candidate(existing.signals)]
            eased = [improved(problem, annealer, start, budget, effort=TUNING.eased_effort) for start in starts]
            lawful = self._lawful(eased, existing.bus_delay, budget)
            found = min(lawful, key=annealer.score)

        design = Design(found, tuple(screened), tuple(lawful), held_or_free=(), bus_cap=annealer.bus_cap)
        return self._unless_as_good_free(design, budget)

    def eased(self, factor: float, budget: Budget) -> Candidate:
        """The best timings near the second start, with at most this `factor` of that start's bus delay."""
        problem = self._problem
        start = problem.starts.banded
        cap = factor * problem.judged(start).bus_delay
        found = improved(problem, problem.annealer_under(cap), start, budget, effort=TUNING.easing_effort)
        return problem.within_cap(found, cap, budget)

    def glance(self, budget: Budget) -> Candidate:
        """The best of a screening, or the existing timings where that is no clear gain."""
        existing = self._problem.existing
        found = self._problem.judged(screen(self._problem, budget)[0])
        cost_to_beat = existing.cost
        if any(old.control != new.control for old, new in zip(existing.signals, found.signals, strict=True)):
            cost_to_beat *= 1 - TUNING.clear_gain
        return found if found.cost < cost_to_beat else existing

    def finalists(self, budget: Budget, seed: int = 0) -> list[Candidate]:
        """Good timings on the most promising cycles, best first."""
        return shortlist(self._problem, budget, seed).deepened

    def on_one_cycle(self, design: Design, budget: Budget) -> Candidate | None:
        """The best timings in which fewer neighbours run separate cycles than in the design's plan.

        None where there are none, or where they would be worse than the existing timings.
        """
        annealer = self._problem.annealer.with_cap(design.bus_cap)
        return alternatives.joined(self._problem, annealer, design.plan, design.screened, budget)

    def rivals(self, design: Design, budget: Budget) -> list[Candidate]:
        """Other timings that may do better in SUMO than the design's plan, the likeliest first.

        They are: with the actuated signals held or free where the plan's are not, timed for queues that block far more
        than the model thinks, and the other finalists.
        """
        annealer = self._problem.annealer.with_cap(design.bus_cap)
        wary = alternatives.wary(self._problem, design.plan, budget)
        rivals = []
        kinds = {_kind(design.plan)}
        for other in (*design.held_or_free, wary, *sorted(design.lawful, key=annealer.score)):
            if _kind(other) not in kinds:
                kinds.add(_kind(other))
                rivals.append(other)
        return rivals

    def holding(self, design: Design) -> list[Candidate]:
        """The timings that hold some free-running signal to a cycle, where the design's plan holds none."""
        if self._holds_any(design.plan):
            return []
        return [each for each in (*design.held_or_free, *design.screened) if self._holds_any(each)]

    def model_of(self, signals: Sequence[Signal]) -> FlowModel:
        """The flow model that is laid out on these timings, with the search's limits on saturation."""
        return self._problem.model_of(signals)

    def neighbourhood(self, signal: int) -> Sequence[int]:
        """The signal at this place in the network, then those most strongly tied to it."""
        return self._problem.annealer.neighbourhood(signal)

    def _lawful(self, candidates: Sequence[Candidate], cap: float, budget: Budget) -> list[Candidate]:
        """Those of the starts and candidates within the cap that cost people no more than any start that is within it.

        Each candidate is first brought under the cap if it can be. The first is judged even with no time left.
        """
        starts = [self._problem.judged(start) for start in self._problem.starts]
        judged: list[Candidate] = []
        for candidate in candidates:
            if judged and budget.spent():
                break
            judged.append(self._problem.within_cap(candidate, cap, budget))
        dearest = min(start.cost for start in starts if start.bus_delay <= cap)
        return [each for each in (*starts, *judged) if each.bus_delay <= cap and each.cost <= dearest]

    def _is_worth_retrying(self, favourite: Candidate, found: Candidate, cap: float) -> bool:
        """Whether, on a small network, the best finalist broke the cap and what was found in its place is far worse."""
        if len(found.signals) > ROUNDS.few_signals:
            return False
        judged = self._problem.judged(favourite)
        score = self._problem.annealer.score
        return judged.bus_delay > cap and score(found) > (1 + TUNING.worth_retrying) * score(judged)

    def _searched_again(self, start: Candidate, cap: float, budget: Budget) -> list[Candidate]:
        """Where the best timings lie just above the cap, those nearly as good under it may be quite different ones."""
        problem = self._problem
        annealer = Annealer(problem.model_of(start.signals), problem.choices.limits, CAPS.margin * cap)

        def search(number: int) -> Candidate:
            deepened = problem.scheduler.run(DEEPEN_AGAIN, annealer, start, budget, seed=number)
            return problem.scheduler.run(POLISH_AGAIN, annealer, deepened, budget, seed=number)

        results = search_each(search, TUNING.retries, budget)
        return [found for found in results if problem.judged(found).bus_delay <= cap]

    def _holds_any(self, candidate: Candidate) -> bool:
        pairs = zip(self._problem.existing.signals, candidate.signals, strict=True)
        return any(old.runs_free and new.keeps_cycle for old, new in pairs)

    def _unless_as_good_free(self, design: Design, budget: Budget) -> Design:
        """The design, or else one with its actuated signals running free again, if holding them gains too little."""
        problem = self._problem
        free = [index for index, signal in enumerate(problem.existing.signals) if signal.runs_free]
        if problem.choices.forced or not free:
            return design

        if not self._holds_any(design.plan):
            return replace(design, held_or_free=tuple(self.holding(design)[:1]))

        held = design.plan
        annealer = problem.annealer_under(problem.existing.bus_delay)
        freed = alternatives.freed(problem, annealer, held, budget)
        clear_gain = TUNING.clear_gain * problem.model_of(freed.signals).signal_costs(freed.state)[free].sum()
        plan = held if freed.cost - held.cost >= clear_gain else freed
        return replace(design, plan=plan, held_or_free=(held, freed), bus_cap=annealer.bus_cap)


def with_emphasis(network: Network, banded: Network, options: Options, emphasis: float) -> Designer:
    """A shorter search, in which a bus passenger's second counts `emphasis` times another's."""
    factor = emphasis / (1 + BUS_PREFERENCE)
    lines = tuple(line if line.load is None else replace(line, load=factor * line.load) for line in network.lines)
    model = FlowModel(replace(network, lines=lines, bus_load=factor * network.bus_load))
    return Designer(model, banded, options, effort=TUNING.favouring_effort)


def _kind(candidate: Candidate) -> Hashable:
    """Timings of one kind differ in their offsets at most."""
    return tuple((signal.control, signal.durations) for signal in candidate.signals)
