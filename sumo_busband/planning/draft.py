"""A plan on its way through the pipeline, with all that `explain` needs to know of how it came about."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from sumo_busband.bands.timings import band_plan
from sumo_busband.network import Network
from sumo_busband.options import Options
from sumo_busband.plan import Decision, Plan, Stage
from sumo_busband.runtime.budget import Budget
from sumo_busband.runtime.progress import PLANNING, Progress
from sumo_busband.search.shortlist import WITHOUT_RETIMING, Alternatives, ModelPlans

if TYPE_CHECKING:
    from sumo_busband.priority.strategies import Strategist

Remedy = Literal["no rules", "fixed time", "left alone"]
"""What can be done about a signal whose lights SUMO does not show as planned, the gentlest first."""


@dataclass(frozen=True)
class Repair:
    """The `reason` says what went wrong. A signal that is not `predictable` fails even under its existing program."""

    signal: str
    remedy: Remedy
    reason: str
    predictable: bool = True


@dataclass(frozen=True)
class Draft:
    """One period's plan, which has no findings yet."""

    plan: Plan
    without_rules: Plan
    """The same timings before any switching rules were added."""
    shortlist: ModelPlans
    decisions: tuple[Decision, ...] = ()
    repairs: tuple[Repair, ...] = ()
    strategist: "Strategist | None" = None
    """What made the switching rules, once they have been chosen."""
    interrupted: bool = False
    """Whether Ctrl-C ended a step, or kept one from starting."""
    traffic_fails: str | None = None
    """What SUMO said, if it cannot run the scenario's traffic even under the existing timings."""

    def decision(self, stage: Stage) -> Decision | None:
        """The latest of this stage."""
        return next((decision for decision in reversed(self.decisions) if decision.stage == stage), None)

    def decided(self, decision: Decision) -> "Draft":
        interrupted = self.interrupted or decision.cut_short == "interrupt"
        return replace(self, decisions=(*self.decisions, decision), interrupted=interrupted)


def by_the_models(
    network: Network, options: Options, budget: Budget, progress: Progress, alternatives: Alternatives
) -> Draft:
    """The best timings that the models find. The `options` have been applied to the `network`."""
    if options.model == "auto":
        from sumo_busband.search.auto import auto_plans  # heavy: Numba

        shortlist = auto_plans(network, options, budget, progress, alternatives)
    else:
        progress(PLANNING, 0, 0)
        shortlist = ModelPlans({WITHOUT_RETIMING: band_plan(network, options, budget)})
    plan = shortlist.favourite
    return Draft(plan, plan, shortlist, interrupted=plan.cut_short == "interrupt")
