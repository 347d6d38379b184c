"""What is true of any timings, whoever made them: their bands, their predicted delay, and the words for both."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from sumo_busband.bands.planner import plan_bands, with_bands
from sumo_busband.findings import Finding
from sumo_busband.network import NO_CHANGE, Network
from sumo_busband.options import Banding, Options
from sumo_busband.plan import Plan, Timings
from sumo_busband.signals import Signal, named
from sumo_busband.timing.changes import describe_changes
from sumo_busband.timing.common_cycle import separate_neighbours
from sumo_busband.timing.limits import with_min_green
from sumo_busband.wording.words import count

if TYPE_CHECKING:
    from sumo_busband.flow.model import FlowModel

SEPARATE, MOST_PAIRS = "separate cycles", 3


def assess(network: Network, banding: Banding, like: "FlowModel | None" = None) -> Timings:
    """The bands and the predicted delay of any timings. `like` is a flow model of the same streets and traffic."""
    return with_prediction(with_bands(network, banding.band_model, banding.reliability)[0], like)


def with_prediction(timings: Timings, like: "FlowModel | None" = None) -> Timings:
    from sumo_busband.flow.early_return import as_run  # heavy: Numba
    from sumo_busband.flow.model import predict  # heavy: Numba

    return replace(timings, prediction=predict(as_run(timings.network, like), like))


def predicted(plan: Plan) -> Plan:
    """The plan with predicted delays, which the band models leave out because they do not need them."""
    if plan.planned.prediction:
        return plan
    return described(
        replace(plan, planned=with_prediction(plan.planned), existing=with_prediction(plan.existing)), plan.findings
    )


def described(plan: Plan, others: Iterable[Finding] = ()) -> Plan:
    """The plan with the findings that follow from its timings, after any `others`."""
    return replace(plan, findings=tuple(dict.fromkeys((*others, *describe_changes(plan), *plan.planned.findings))))


def restated(
    plan: Plan,
    options: Options,
    planned: Iterable[Signal],
    existing: Iterable[Signal] = (),
    news: Iterable[Finding] = (),
) -> Plan:
    """The plan with some signals replaced, and with the bands, the delay and the words that are then true."""
    after, objective = with_bands(plan.planned.network.with_signals(planned), options.band_model, options.reliability)
    before = assess(plan.existing.network.with_signals(existing), options)
    after, is_same = with_prediction(after), abs(objective - plan.objective) < 1e-6
    assert after.prediction
    objective = after.prediction.person_delay if plan.model == "auto" else objective
    new = replace(plan, planned=after, existing=before, objective=objective)
    if not is_same:
        new = replace(new, status="feasible", bound=None, bound_by=None)
    derived = set(described(plan).findings)
    kept = (each for each in plan.findings if each not in derived and not (each.subject == NO_CHANGE and new.changed))
    return described(new, (*news, *kept))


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


def band_plan(network: Network, options: Options) -> Plan:
    """A band model's plan, with the user's minimum green."""
    plan = plan_bands(network, options)
    plan = described(plan, plan.findings)
    if any(signal.controls.min_green for signal in network.signals.values()):
        plan = restated(plan, options, map(with_min_green, plan.signals.values()))
    return plan
