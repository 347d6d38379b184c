"""The default model: from M-2's bands and the existing timings to the least predicted delay for people."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from sumo_busband.bands.planner import BandStart, band_start, with_bands
from sumo_busband.bands.timings import assess, with_prediction
from sumo_busband.flow.model import KERNEL, FlowModel, predict
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import PLANNING, Progress
from sumo_busband.search.annealing import Candidate
from sumo_busband.search.choices import Choices
from sumo_busband.search.design import UNSURE, Design, Designer, with_emphasis
from sumo_busband.search.early_return import offsets_for_early_return
from sumo_busband.search.shortlist import WITHOUT_RETIMING, Alternatives, ModelPlans, car_cap_of_timings
from sumo_busband.search.tradeoff import USUAL_EMPHASIS, along_the_tradeoff
from sumo_busband.signals import Signal
from sumo_busband.timing.changes import NOTICEABLE
from sumo_busband.timing.cycles import coordinate
from sumo_busband.timing.limits import with_min_green


@dataclass(frozen=True)
class Tuning:
    """Which plans are made, and how the time is shared among them."""

    worth_separating: float = 0.02
    """The share of person delay that separate cycles must save."""
    most_plans: int = 6
    """So many plans at most are left for SUMO to decide between."""
    bus_emphasis: float = 6.0
    """What a bus passenger's second counts in one of them, since buses weigh more in SUMO's choice than here."""
    most_held: int = 6
    """So many timings are judged for the best that holds free-running signals to a cycle."""
    share_before_tradeoff: float = 0.3
    """Under --max-car-loss, the share of the time for the usual plan. The rest goes to those on either side of it."""
    glance_effort: float = 0.03
    """The share of a full search that is spent on whether --retime would help, where nothing else does."""
    band_share: float = 0.25
    """The share of the time for M-2's bands."""
    band_evaluations: float = 8.0
    """M-2 is left out unless the time limit is so many times what one evaluation of the bands took."""
    final_evaluations: float = 1.5
    """So many times what the existing timings took to assess is kept back for assessing the plan."""
    share_after_compiling: float = 0.5
    """The share of the time limit that the search still gets when the flow model first had to be compiled."""


TUNING = Tuning()


class Part(NamedTuple):
    """One search among several: the shares of the progress bar that lie before it and that it fills."""

    before: float
    share: float


ONLY_SEARCH = Part(before=0.0, share=1.0)
FIRST_SEARCH = Part(before=0.0, share=0.2)
RETIMING = Part(before=0.2, share=0.65)


def auto_plans(
    network: Network, options: Options, budget: Budget, progress: Progress, alternatives: Alternatives
) -> ModelPlans:
    """The plans of the default model. They have no findings yet."""
    KERNEL.start()
    with budget.interruptible():
        progress(PLANNING, 0, 0)
        banded, _ = with_bands(network, options.band_model, options.reliability)
        assessing = budget.elapsed
        start = BandStart(network, "search")
        if budget.remaining > TUNING.band_evaluations * assessing:
            start = band_start(network, options, budget.share(TUNING.band_share))

        KERNEL.load(progress)
        if KERNEL.was_compiled:
            budget.leave_at_least(TUNING.share_after_compiling)
        loaded = budget.elapsed
        model = FlowModel(network)
        existing = with_prediction(banded, model)
        assessing += budget.elapsed - loaded

        searcher = _Searcher(model, existing, start.network, options, budget, progress)
        search = budget.less(TUNING.final_evaluations * assessing)
        found = searcher.plans(search, alternatives)
    plans = {
        name: replace(plan, solve_seconds=budget.elapsed, method=start.method, cut_short=budget.cut_short)
        for name, plan in found.plans.items()
    }
    return replace(found, plans=plans)


def in_force(network: Network, signals: Iterable[Signal], options: Options) -> Network:
    """The network with the programs that a controller needs to run these timings."""
    changed = (signal for signal in signals if signal != network.signals[signal.id])
    network = network.with_signals(coordinate(network, signal, fixed_time=options.fixed_time) for signal in changed)
    return network.with_signals(map(with_min_green, network.signals.values()))


class _Searcher:
    def __init__(
        self, model: FlowModel, existing: Timings, banded: Network, options: Options, budget: Budget, progress: Progress
    ) -> None:
        self._model = model
        self._existing = existing
        self._banded = banded
        self._options = options
        self._budget = budget
        self._progress = progress

    def plans(self, search: Budget, alternatives: Alternatives) -> ModelPlans:
        cap = car_cap_of_timings(self._options)
        if cap is None:
            return self._usual(search, alternatives)
        usual = self._usual(search.share(TUNING.share_before_tradeoff), "none")
        unchanged = None if self._options.cycle_range else self._with_timings(self._existing.network.signals.values())
        bolder = not self._options.priority
        plans = along_the_tradeoff(usual.favourite, unchanged, self, cap, bolder, search)
        return replace(usual, plans=plans, needs_runs=alternatives != "none" and bolder)

    def _usual(self, search: Budget, alternatives: Alternatives) -> ModelPlans:
        return self._retimed(search, alternatives) if self._options.retime else self._on_existing_splits(search)

    def _on_existing_splits(self, search: Budget) -> ModelPlans:
        """Where nothing changes, a short search shows whether --retime would help."""
        designer = self._designer(self._options, ONLY_SEARCH)
        design = designer.best(search)
        plan = self._plan(design.plan, search)
        found = ModelPlans({WITHOUT_RETIMING: plan}, reserves=partial(self._others, designer, design))
        if plan.changed or self._budget.cut_short or all(signal.locked for signal in plan.signals.values()):
            return found
        network = self._existing.network
        designer = Designer(self._model, network, replace(self._options, retime=True), TUNING.glance_effort)
        retimed = network.with_signals(designer.glance(search.share(0.5)).signals)
        return replace(found, retiming_gain=plan.objective - predict(retimed, self._model).person_delay)

    def _retimed(self, search: Budget, alternatives: Alternatives) -> ModelPlans:
        """The plan without retiming is among them, so that more freedom cannot cost."""
        first = self._designer(replace(self._options, retime=False), FIRST_SEARCH)
        kept = first.best(search.share(FIRST_SEARCH.share)).plan
        designer = self._designer(self._options, RETIMING)
        design = designer.best(search.share(1 - FIRST_SEARCH.share))
        shared = designer.on_one_cycle(design, search)

        plans = {"retimed": self._plan(design.plan, search)}
        if shared is not None:
            plans = _shared_or_separate(plans["retimed"], self._plan(shared, search))
        default = self._plan(kept, search)
        favourite = next(iter(plans.values()))
        if default.objective < favourite.objective - NOTICEABLE:
            favourite = default
            plans = {WITHOUT_RETIMING: default, **plans}

        needs_runs = alternatives == "always" or (alternatives == "where unsure" and _is_unsure(favourite))
        others = partial(self._others, designer, design)
        plans = _distinct(plans, default, others(search) if needs_runs else iter(()))
        return ModelPlans(
            plans, needs_runs, shortest_cycle=Choices(self._model, self._options).shortest, reserves=others
        )

    def _others(self, designer: Designer, design: Design, budget: Budget) -> Iterator[tuple[str, Plan]]:
        """Plans that may do better in SUMO than the design's, the likeliest first."""
        what = "retimed" if self._options.retime else "timed"
        if not self._options.retime:
            if held := self._held(designer, design, budget):
                yield "timed on a common cycle", held
            yield "timed for all persons alike", self._held_or_weighted(budget, emphasis=1.0)
        yield f"{what} to favour buses", self.weighted(budget, TUNING.bus_emphasis)
        for number, other in enumerate(designer.rivals(design, budget), start=1):
            yield f"{what}, alternative {number}", self._plan(other, budget)

    def _held(self, designer: Designer, design: Design, budget: Budget) -> Plan | None:
        """The best plan that holds free-running signals to a cycle, where the design's leaves them all free.

        The search judges them by their longest greens, so several of its timings are judged again as they would run.
        """
        plans = [self._plan(each, budget) for each in designer.holding(design)[: TUNING.most_held]]
        return min((plan for plan in plans if plan.changed), key=lambda plan: plan.objective, default=None)

    def _held_or_weighted(self, budget: Budget, emphasis: float) -> Plan:
        """Traffic is to judge this plan, so holding free-running signals need not promise a clear gain."""
        designer = self._with_emphasis(emphasis)
        design = designer.best(budget)
        return self._held(designer, design, budget) or self._plan(design.plan, budget)

    def weighted(self, budget: Budget, emphasis: float) -> Plan:
        """The plan in which a bus passenger's second counts so many times."""
        return self._plan(self._with_emphasis(emphasis).best(budget).plan, budget)

    def _with_emphasis(self, emphasis: float) -> Designer:
        """With less than the usual emphasis, buses need only do as well as today, and not as under M-2's bands."""
        network = self._model.network
        start = self._banded if emphasis > USUAL_EMPHASIS else network
        return with_emphasis(network, start, self._options, emphasis)

    def eased(self, budget: Budget, start: Plan, bus_delay: float, emphasis: float) -> Plan:
        """The `start`, searched again under a lower `emphasis`, for as far as its bus delay stays under this."""
        assert start.planned.prediction
        designer = with_emphasis(self._model.network, start.planned.network, self._options, emphasis)
        factor = bus_delay / max(start.planned.prediction.bus_delay, NOTICEABLE)
        return self._plan(designer.eased(factor, budget), budget)

    def _designer(self, options: Options, part: Part) -> Designer:
        def tell(done: float) -> None:
            share = part.before + part.share * done
            if self._options.time_limit:
                share = max(share, self._budget.elapsed / self._options.time_limit)
            self._progress(PLANNING, min(0.99, share), 1)

        return Designer(self._model, self._banded, options, tell=tell)

    def _plan(self, found: Candidate, search: Budget) -> Plan:
        """The search judged coordinated signals by their splits. As they run, the existing timings may be better."""
        network = self._existing.network
        signals = offsets_for_early_return(self._model, network.with_signals(found.signals), search)
        plan = self._with_timings(signals)
        before = self._existing.prediction
        after = plan.planned.prediction
        assert before and after
        is_worse = after.person_delay > before.person_delay or after.bus_delay > before.bus_delay
        if is_worse and any(signal.adapts_within_cycle for signal in signals) and not self._options.cycle_range:
            return self._with_timings(network.signals.values())
        return plan

    def _with_timings(self, signals: Iterable[Signal]) -> Plan:
        existing = self._existing
        network = in_force(existing.network, signals, self._options)
        is_unchanged = network.signals == existing.network.signals
        planned = existing if is_unchanged else assess(network, self._options, self._model)
        assert planned.prediction
        objective = planned.prediction.person_delay
        return Plan("auto", planned, existing, "feasible", objective, bound=None, solve_seconds=0.0)


def _shared_or_separate(separate: Plan, shared: Plan) -> dict[str, Plan]:
    """The better first. Neighbours share a cycle unless that costs clearly."""
    gain = shared.objective - separate.objective
    if gain <= 0:
        return {"retimed on a shared cycle": shared}
    if gain < max(TUNING.worth_separating * shared.objective, NOTICEABLE):
        return {"retimed on a shared cycle": shared, "retimed on separate cycles": separate}
    return {"retimed on separate cycles": separate, "retimed on a shared cycle": shared}


def _distinct(plans: Mapping[str, Plan], default: Plan, others: Iterator[tuple[str, Plan]]) -> dict[str, Plan]:
    """The plans, the default's, and as many `others` as there is room for. No timings stand twice."""
    distinct: dict[str, Plan] = {}

    def add(name: str, plan: Plan) -> None:
        if all(plan.signals != known.signals for known in distinct.values()):
            distinct[WITHOUT_RETIMING if plan.signals == default.signals else name] = plan

    for name, plan in (*plans.items(), (WITHOUT_RETIMING, default)):
        add(name, plan)
    while len(distinct) < TUNING.most_plans and (other := next(others, None)):
        add(*other)
    return distinct


def _is_unsure(plan: Plan) -> bool:
    """Queues that block each other, and signals that adapt, are what the flow model knows least."""
    adapts = any(signal.adapts and not signal.locked for signal in plan.signals.values())
    return adapts or _is_congested(plan.existing) or _is_congested(plan.planned)


def _is_congested(timings: Timings) -> bool:
    """Whether a lane is nearly full, or a long queue reaches the signal behind it."""
    assert timings.prediction
    if max(timings.prediction.saturation.values(), default=0.0) >= UNSURE:
        return True
    queues = {approach.edge: approach.queue for approach in timings.prediction.approaches}
    movements = timings.network.movements
    between_signals = (link for link in timings.network.links if link.source)
    return any(queues.get(movements[link.target].from_edge, 0.0) > link.distance for link in between_signals)
