"""What is true of any timings, whoever made them: their bands, their predicted delay, and what follows from both."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from sumo_busband.bands.planner import plan_bands, with_bands
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Banding, Options
from sumo_busband.plan import Plan, Timings
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Signal
from sumo_busband.timing.changes import describe_changes
from sumo_busband.timing.limits import with_min_green

if TYPE_CHECKING:
    from sumo_busband.flow.model import FlowModel

SAME_OBJECTIVE = 1e-6
"""Objectives that differ by less are equal, so that a proof of the one holds for the other."""


def assess(network: Network, banding: Banding, like: "FlowModel | None" = None) -> Timings:
    """The bands and the predicted delay of any timings. `like` is a flow model of the same streets and traffic."""
    timings, _ = with_bands(network, banding.band_model, banding.reliability)
    return with_prediction(timings, like)


def with_prediction(timings: Timings, like: "FlowModel | None" = None) -> Timings:
    from sumo_busband.flow.early_return import as_run  # heavy: Numba
    from sumo_busband.flow.model import predict  # heavy: Numba

    return replace(timings, prediction=predict(as_run(timings.network, like), like))


def with_predictions(plan: Plan) -> Plan:
    """The plan with predicted delays, which the band models leave out because they do not need them."""
    if plan.planned.prediction:
        return plan
    return replace(plan, planned=with_prediction(plan.planned), existing=with_prediction(plan.existing))


def predicted(plan: Plan) -> Plan:
    """A finished plan with predicted delays, and with the findings that follow from them added to its own."""
    if plan.planned.prediction:
        return plan
    plan = with_predictions(plan)
    return replace(plan, findings=tuple(dict.fromkeys((*plan.findings, *timing_findings(plan)))))


def timing_findings(plan: Plan) -> tuple[Finding, ...]:
    """The findings that follow from the plan's timings alone, however they were found."""
    return (*describe_changes(plan), *plan.planned.findings)


def restated(plan: Plan, options: Options, planned: Iterable[Signal], existing: Iterable[Signal] = ()) -> Plan:
    """A plan that has no findings yet, with some signals replaced, and with the bands and delays that are then true."""
    before = plan.existing.network.with_signals(existing)
    after = plan.planned.network.with_signals(planned)
    if before.signals != plan.existing.network.signals or not plan.existing.prediction:
        plan = replace(plan, existing=assess(before, options))
    if after.signals == plan.signals and plan.planned.prediction:
        return plan

    timings, band_objective = with_bands(after, options.band_model, options.reliability)
    timings = with_prediction(timings)
    assert timings.prediction
    if not math.isclose(band_objective, plan.objective, rel_tol=0.0, abs_tol=SAME_OBJECTIVE):
        plan = replace(plan, status="feasible", bound=None, bound_by=None)
    objective = timings.prediction.person_delay if plan.model == "auto" else band_objective
    return replace(plan, planned=timings, objective=objective)


def band_plan(network: Network, options: Options, budget: Budget) -> Plan:
    """A band model's plan, with the user's minimum green. It has no findings yet."""
    plan = plan_bands(network, options, budget)
    if any(signal.controls.min_green for signal in network.signals.values()):
        return restated(plan, options, map(with_min_green, plan.signals.values()))
    return plan
