"""The default model: from M-2's bands and the existing timings to the least predicted delay for people."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Literal

from sumo_busband.bands.planner import BandStart, band_start, with_bands
from sumo_busband.bands.timings import SEPARATE, assess, described, with_prediction, with_separate_cycles
from sumo_busband.findings import Finding
from sumo_busband.flow.model import KERNEL, FlowModel, predict
from sumo_busband.network import NO_CHANGE, Network
from sumo_busband.options import Options
from sumo_busband.plan import Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import PLANNING, Progress
from sumo_busband.search.annealing import Candidate
from sumo_busband.search.choices import RETIMED_CYCLES, Choices
from sumo_busband.search.design import UNSURE, Designer, favouring_buses
from sumo_busband.search.early_return import offsets_for_early_return
from sumo_busband.signals import Signal
from sumo_busband.timing.changes import NOTICEABLE, unmovable_greens
from sumo_busband.timing.cycles import coordinate
from sumo_busband.timing.limits import with_min_green

WORTH_SEPARATING = 0.02
"""The share of person delay that separate cycles must save."""
TRIAL_EFFORT, WORTH_NAMING = 0.03, 1.0
"""The share of a full search, and the seconds that it must save a person, for --retime to be suggested."""
MOST_RIVALS = 6
"""So many plans at most are left for SUMO to decide between."""
BUS_EMPHASIS = 6.0
"""What a bus passenger's second counts in one of them, since buses weigh more in that decision than in the search."""


Rivals = Literal["none", "where unsure", "all"]


def auto_plans(network: Network, options: Options, progress: Progress, rivals: Rivals) -> list[Plan]:
    """The best plan, and under --retime its `rivals`: those that may do better in SUMO, the default's plan last."""
    budget = Budget(options.time_limit)
    KERNEL.start()
    with budget.interruptible():
        progress(PLANNING, 0, 0)
        banded = with_bands(network, options.band_model, options.reliability)[0]
        assessing, start = budget.elapsed, BandStart(network, "search")
        if budget.remaining > 8 * assessing:  # or it would take all the time that there is
            start = band_start(network, options, budget.share(0.25))
        KERNEL.load(progress)
        budget.leave_at_least(0.5 if KERNEL.was_compiled else 0.0)
        loaded = budget.elapsed
        model = FlowModel(network)
        existing = with_prediction(banded, model)
        assessing += budget.elapsed - loaded
        searcher = _Searcher(model, existing, start.network, options, budget, progress)
        plans = searcher.plans(budget.less(1.5 * assessing), rivals)
        return [
            replace(plan, solve_seconds=budget.elapsed, method=start.method, cut_short=budget.cut_short)
            for plan in plans
        ]


def plan_from(
    existing: Timings, signals: Iterable[Signal], options: Options, budget: Budget, like: FlowModel | None = None
) -> Plan:
    """The `auto` plan that gives the network these timings."""
    network = in_force(existing.network, signals, options)
    planned = existing if network.signals == existing.network.signals else assess(network, options, like)
    assert planned.prediction
    objective = planned.prediction.person_delay
    return described(Plan("auto", planned, existing, "feasible", objective, None, budget.elapsed, (), budget.cut_short))


def in_force(network: Network, signals: Iterable[Signal], options: Options) -> Network:
    """The network with the programs that a controller needs to run these timings."""
    changed = (signal for signal in signals if signal != network.signals[signal.id])
    network = network.with_signals(coordinate(network, signal, fixed_time=options.fixed_time) for signal in changed)
    return network.with_signals(map(with_min_green, network.signals.values()))


class _Searcher:
    def __init__(
        self, model: FlowModel, existing: Timings, banded: Network, options: Options, budget: Budget, progress: Progress
    ) -> None:
        self._model, self._existing, self._banded = model, existing, banded
        self._options, self._budget, self._progress = options, budget, progress

    def plans(self, search: Budget, rivals: Rivals) -> list[Plan]:
        network, advice = self._existing.network, list[Finding]()
        if self._options.retime:
            plans, advice = self._retimed(search, rivals), [*unmovable_greens(network)]
        else:
            plans = [self._plan(self._designer(self._options, 0.0, 1.0).best(search).plan, search)]
        if not (plans[0].changed or self._budget.cut_short or all(s.locked for s in network.signals.values())):
            advice.append(Finding("note", NO_CHANGE, self._why_unchanged(plans[0], search)))
        return [
            replace(plan, findings=(*(f for f in advice if f.subject != NO_CHANGE or not plan.changed), *plan.findings))
            for plan in plans
        ]

    def _designer(self, options: Options, done: float, share: float) -> Designer:
        """Its search is this `share` of the whole, after the share that is `done`."""

        def tell(part: float) -> None:
            limit = self._options.time_limit
            self._progress(
                PLANNING, min(0.99, max(done + share * part, self._budget.elapsed / limit if limit else 0.0)), 1
            )

        return Designer(self._model, self._banded, options, tell=tell)

    def _plan(self, found: Candidate, search: Budget) -> Plan:
        """The search judged NEMA controllers by their splits. As they run, the existing timings may yet be better."""
        network, before = self._existing.network, self._existing.prediction
        signals = offsets_for_early_return(self._model, network.with_signals(found.signals), search)
        plan = plan_from(self._existing, signals, self._options, self._budget, self._model)
        after = plan.planned.prediction
        assert before and after
        is_worse = after.person_delay > before.person_delay or after.bus_delay > before.bus_delay
        if is_worse and any(signal.returns_early for signal in signals) and not self._options.cycle_range:
            return plan_from(self._existing, network.signals.values(), self._options, self._budget, self._model)
        return plan

    def _retimed(self, search: Budget, rivals: Rivals) -> list[Plan]:
        """The default's plan is a candidate too, so that more freedom cannot cost."""
        kept = self._designer(replace(self._options, retime=False), 0.0, 0.2).best(search.share(0.2)).plan
        designer = self._designer(self._options, 0.2, 0.65)
        best = designer.best(search.share(0.8))
        common = designer.on_one_cycle(best, search)
        plans = [self._plan(best.plan, search)]
        if common is not None:
            plans = _weighed(plans[0], self._plan(common, search))
        default = self._as_default(self._plan(kept, search))
        plans = [default] * (default.objective < plans[0].objective - NOTICEABLE) + plans
        if not any(finding.subject == SEPARATE for finding in plans[0].findings):
            why = "the search found no shared cycle that their green limits allow and that spares buses and cars"
            plans[0] = with_separate_cycles(plans[0], why)
        if rivals == "none" or (rivals == "where unsure" and not _is_unsure(plans[0])):
            return plans[:1]
        for_buses = favouring_buses(self._model.network, self._banded, self._options, BUS_EMPHASIS).best(search)
        others = (self._plan(other, search) for other in (for_buses.plan, *designer.rivals(best, search)))
        rest = islice(_distinct(chain([default], plans[1:], others), plans[0]), MOST_RIVALS - 1)
        return [plans[0], *(plan for plan in rest if plan is not default), default]

    def _as_default(self, plan: Plan) -> Plan:
        """With a warning where it holds signals to a shorter cycle than retiming would."""
        floor = Choices(self._model, self._options).shortest
        if (cycle := min((s.cycle for s in plan.changed if s.keeps_cycle), default=floor)) >= floor:
            return plan
        message = (
            f"Retiming did not beat the default's plan, which has a cycle of {cycle:g} s. "
            f"For none under {floor:g} s, give --cycle {floor:g}:{RETIMED_CYCLES[1]}."
        )
        return replace(plan, findings=(Finding("warning", "", message), *plan.findings))

    def _why_unchanged(self, plan: Plan, budget: Budget) -> str:
        """The reason, and the option that would help. Retiming is named only if a short search finds that it would."""
        network, reason = plan.existing.network, "no other timings are predicted to save delay without costing buses"
        if any(signal.runs_free and not signal.locked for signal in network.signals.values()):
            reason = "the actuated signals are predicted to do about as well running free as on a common cycle"
        if not self._options.retime:
            designer = Designer(self._model, network, replace(self._options, retime=True), TRIAL_EFFORT)
            trial = network.with_signals(designer.glance(budget.share(0.5)).signals)
            saved = plan.objective - predict(trial, self._model).person_delay
            if saved >= WORTH_NAMING:
                return f"{reason}. With --retime a short search already saves a predicted {saved:.0f} s per person."
            reason += ". A short search of other cycles and splits found no gain" * (not self._budget.cut_short)
        return f"{reason}. With --priority signals favour the buses that they detect; with --refine 600, SUMO decides."


def _weighed(separate: Plan, common: Plan) -> list[Plan]:
    """Neighbours share a cycle unless that costs clearly, and then the plan says how much."""
    gain = common.objective - separate.objective
    if gain < max(WORTH_SEPARATING * common.objective, NOTICEABLE):
        return [common, separate][: 1 + (gain > 0)]
    why = f"that saves a predicted {gain:.1f} s per person against the best plan found with a shared cycle"
    return [with_separate_cycles(separate, why), common]


def _distinct(plans: Iterable[Plan], known: Plan) -> Iterator[Plan]:
    seen = {tuple(known.signals.values())}
    for plan in plans:
        if (key := tuple(plan.signals.values())) not in seen:
            seen.add(key)
            yield plan


def _is_unsure(plan: Plan) -> bool:
    """Queues that block each other, and signals that adapt, are what the flow model knows least."""
    adapts = any(signal.adapts and not signal.locked for signal in plan.signals.values())
    return adapts or _is_congested(plan.existing) or _is_congested(plan.planned)


def _is_congested(timings: Timings) -> bool:
    """Whether a lane is nearly full, or a long queue reaches the signal behind it."""
    assert timings.prediction
    queues = {approach.edge: approach.queue for approach in timings.prediction.approaches}
    movements = timings.network.movements
    return max(timings.prediction.saturation.values(), default=0.0) >= UNSURE or any(
        link.source and queues.get(movements[link.target].from_edge, 0.0) > link.distance
        for link in timings.network.links
    )
