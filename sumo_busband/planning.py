"""From a network to a plan: the common cycle, the bands, and for `auto` the search on person delay."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from sumo_busband.bands.planner import band_start, check_solver, plan_bands, with_bands
from sumo_busband.network import NO_CHANGE, Finding, Network
from sumo_busband.options import Banding, MethodChoice, Options
from sumo_busband.plan import Model, Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal, named
from sumo_busband.timing.changes import NOTICEABLE, describe_changes, unmovable_greens
from sumo_busband.timing.common_cycle import separate_neighbours
from sumo_busband.timing.cycles import coordinate
from sumo_busband.timing.limits import with_min_green
from sumo_busband.wording import count

WORTH_SEPARATING = 0.02
"""The share of person delay that separate cycles must save."""
SEPARATE, MOST_PAIRS = "separate cycles", 3
TRIAL_EFFORT, WORTH_NAMING = 0.04, 1.0
"""The share of a full search, and the seconds that it must save a person, for --retime to be suggested."""


def optimize(
    network: Network,
    model: Model = "auto",
    *,
    time_limit: float | None = None,
    cycle: float | tuple[float, float] | None = None,
    retime: bool = False,
    fixed_time: bool = False,
    lines: Collection[str] | None = None,
    lock: Collection[str] = (),
    dwell_sd: float | None = None,
    bus_load: float | None = None,
    car_load: float | None = None,
    reliability: float = Options.reliability,
    line_load: Mapping[str, float] | None = None,
    signals: Collection[str] | None = None,
    reference: str | None = None,
    min_green: float | None = None,
    walking_speed: float = Options.walking_speed,
    method: MethodChoice = Options.method,
    solver: str = Options.solver,
    priority: bool = False,
    actuate: bool = False,
    late: float | None = None,
    max_extension: float = Options.max_extension,
    max_truncation: float = Options.max_truncation,
) -> Plan:
    """Plan signal timings. Times are seconds.

    `model` is one of the published band models, or "auto", which starts from M-2 and lowers predicted person delay.
    `cycle` is the common cycle or its range. `retime` also chooses the cycle and the splits. `fixed_time` turns
    actuated signals that the plan coordinates into fixed-time ones. `lines` are the lines that get bands, and `lock`
    the signals that stay as they are. `dwell_sd` replaces every stop's dwell spread, the loads replace the network's
    passengers per vehicle, and `reliability` is the chance that a band's buses find room at a stop.
    With `priority` or `actuate`, signals get the safest switching rules; `make_plan` has SUMO choose better ones.
    docs/reference.md has the other options. After `time_limit`, or on Ctrl-C, the best plan so far is returned.
    """
    options = Options.among(locals())
    check_solver(options)
    network = options.applied_to(network)
    plan = passive_plans(network, options)[0]
    if not (options.priority or options.actuate):
        return plan
    from sumo_busband.priority.strategies import Strategist  # heavy: Numba

    strategist = Strategist(plan.existing.network, plan.planned.network, options)
    on_plan = strategist.signals(strategist.safest())
    return with_rules(plan, options, *strategist.explained(on_plan, simulated=False))


def passive_plans(network: Network, options: Options, keep_splits: bool = False) -> list[Plan]:
    """The best plan without switching rules, and after it any that the flow model cannot rule out.

    With `keep_splits`, greens change only with the cycle, as they do without --retime.
    """
    if options.model == "auto":
        return _plan_delay(network, options, keep_splits)
    plan = plan_bands(network, options)
    if any(signal.controls.min_green for signal in network.signals.values()):
        plan = restated(plan, options, map(with_min_green, plan.signals.values()))
    return [replace(plan, findings=tuple(dict.fromkeys((*plan.findings, *_described(plan).findings))))]


def with_rules(passive: Plan, options: Options, signals: Iterable[Signal], findings: Iterable[Finding]) -> Plan:
    plan = restated(passive, options, signals)
    kept = (
        finding
        for finding in passive.findings
        if finding.kind == "note" and not (finding.subject == NO_CHANGE and plan.changed)
    )
    return replace(plan, findings=tuple(dict.fromkeys((*findings, *kept, *plan.findings))))


def assess(network: Network, banding: Banding) -> Timings:
    """The bands and the predicted delay of any timings."""
    return _with_prediction(with_bands(network, banding.band_model, banding.reliability)[0])


def predicted(plan: Plan) -> Plan:
    """The plan with predicted delays, which the band models leave out because they do not need them."""
    if plan.planned.prediction:
        return plan
    known = _described(replace(plan, planned=_with_prediction(plan.planned), existing=_with_prediction(plan.existing)))
    return replace(known, findings=tuple(dict.fromkeys((*known.findings, *plan.findings))))


def with_band_payoff(plan: Plan, options: Options) -> Plan:
    """A band model's plan with a note on whether bus bands pay on its street."""
    from sumo_busband.bands.payoff import with_payoff  # heavy: Numba
    from sumo_busband.delay.model import predict  # heavy: Numba

    return with_payoff(predicted(plan), options, predict)


def restated(plan: Plan, options: Options, planned: Iterable[Signal], existing: Iterable[Signal] = ()) -> Plan:
    """The plan with some signals replaced, and with the bands, the delay and the words that are then true."""
    after, objective = with_bands(plan.planned.network.with_signals(planned), options.band_model, options.reliability)
    before = assess(plan.existing.network.with_signals(existing), options)
    after, is_same = _with_prediction(after), abs(objective - plan.objective) < 1e-6
    assert after.prediction
    objective = after.prediction.person_delay if plan.model == "auto" else objective
    verdicts = tuple(
        finding for finding in plan.findings if finding.kind in ("verdict", "priority") or finding.subject == SEPARATE
    )
    status, bound = (plan.status, plan.bound) if is_same else ("feasible", None)
    plan = replace(plan, bound_by=plan.bound_by if is_same else None)
    plan = _described(replace(plan, planned=after, existing=before, objective=objective, status=status, bound=bound))
    return replace(plan, findings=(*verdicts, *plan.findings))


def plan_from(existing: Timings, signals: Iterable[Signal], options: Options, budget: Budget) -> Plan:
    """The `auto` plan that gives the network these timings."""
    from sumo_busband.delay.early_return import offsets_for_early_return  # heavy: Numba

    planned = assess(offsets_for_early_return(in_force(existing.network, signals, options), budget), options)
    assert planned.prediction
    objective = planned.prediction.person_delay
    return _described(
        Plan("auto", planned, existing, "feasible", objective, None, budget.elapsed, (), budget.cut_short)
    )


def in_force(network: Network, signals: Iterable[Signal], options: Options) -> Network:
    """The network with the programs that a controller needs to run these timings."""
    changed = (signal for signal in signals if signal != network.signals[signal.id])
    network = network.with_signals(coordinate(network, signal, fixed_time=options.fixed_time) for signal in changed)
    return network.with_signals(map(with_min_green, network.signals.values()))


def _with_prediction(timings: Timings) -> Timings:
    from sumo_busband.delay.early_return import as_run  # heavy: Numba
    from sumo_busband.delay.model import predict  # heavy: Numba

    return replace(timings, prediction=predict(as_run(timings.network)))


def _described(plan: Plan) -> Plan:
    return replace(plan, findings=(*describe_changes(plan), *plan.planned.findings))


def _plan_delay(network: Network, options: Options, keep_splits: bool) -> list[Plan]:
    from sumo_busband.delay.design import Designer  # heavy: Numba
    from sumo_busband.delay.model import FlowModel, load_kernel  # heavy: Numba

    load_kernel()
    budget = Budget(options.time_limit)
    with budget.interruptible():
        existing = assess(network, options)
        search = budget.less(2 * budget.elapsed)  # assessing the plan will take as long again
        start = band_start(network, options, search.share(0.3))
        designer = Designer(FlowModel(network), start.network, options, keep_splits=keep_splits)
        best = designer.best(search.share(0.8) if options.retime else search)
        common = designer.on_one_cycle(best, search) if options.retime and not keep_splits else best
        plan = plan_from(existing, best.signals, options, budget)
        plans = [plan] if common is best else _weighed(plan, plan_from(existing, common.signals, options, budget))
        if options.retime and not keep_splits and (roomy := designer.with_most_capacity(best, search)) is not best:
            plans.append(plan_from(existing, roomy.signals, options, budget))
        advice = [*unmovable_greens(network)] if options.retime else []
        if not plan.changed and not plan.cut_short and not all(signal.locked for signal in network.signals.values()):
            advice.append(Finding("note", NO_CHANGE, _why_unchanged(plan, options, search)))
        if options.retime and not any(finding.subject == SEPARATE for finding in plans[0].findings):
            why = "the search found no shared cycle that their green limits allow and that spares buses and cars"
            plans[0] = with_separate_cycles(plans[0], why)
        solved = (replace(plan, solve_seconds=budget.elapsed, method=start.method) for plan in plans)
        return [replace(plan, findings=(*advice, *plan.findings)) for plan in solved]


def _weighed(separate: Plan, common: Plan) -> list[Plan]:
    """Neighbours share a cycle unless that costs clearly, and then the plan says how much."""
    gain = common.objective - separate.objective
    if gain < max(WORTH_SEPARATING * common.objective, NOTICEABLE):
        return [common, separate][: 1 + (gain > 0)]
    why = f"that saves a predicted {gain:.1f} s per person against the best plan found with a shared cycle"
    return [with_separate_cycles(separate, why), common]


def with_separate_cycles(plan: Plan, why: str) -> Plan:
    """The plan with a warning that names the neighbours on different cycles, if there are any."""
    if not (pairs := separate_neighbours(plan.planned.network)):
        return plan
    listed = "; ".join(" and ".join(f"{named(s)} at {s.cycle:g} s" for s in pair) for pair in pairs[:MOST_PAIRS])
    more = f", and {count(len(pairs) - MOST_PAIRS, 'more pair')}" * (len(pairs) > MOST_PAIRS)
    finding = Finding(
        "warning", SEPARATE, f"Neighbours on a line run separate cycles: {listed}{more}. {why[0].upper()}{why[1:]}."
    )
    return replace(plan, findings=(finding, *(each for each in plan.findings if each.subject != SEPARATE)))


def _why_unchanged(plan: Plan, options: Options, budget: Budget) -> str:
    """The reason, and the option that would help. Retiming is named only if a short search finds that it would."""
    from sumo_busband.delay.design import Designer  # heavy: Numba
    from sumo_busband.delay.model import FlowModel, predict  # heavy: Numba

    network, reason = plan.existing.network, "no other timings are predicted to save delay without costing buses"
    if any(signal.control == "actuated" and not signal.locked for signal in network.signals.values()):
        reason = "the actuated signals are predicted to do about as well running free as on a common cycle"
    if not options.retime:
        trial = Designer(FlowModel(network), network, replace(options, retime=True), TRIAL_EFFORT).best(
            budget.share(0.5)
        )
        saved = plan.objective - predict(network.with_signals(trial.signals)).person_delay
        if saved >= WORTH_NAMING:
            return f"{reason}. With --retime a short search already saves a predicted {saved:.0f} s per person."
        reason += ". A short search of other cycles and splits found no gain"
    return f"{reason}. With --refine 600, SUMO decides."
