"""Between plans and `select`: a plan as a candidate, what the options allow, and the plan that was chosen."""

from sumo_busband.bands.timings import restated
from sumo_busband.options import Options
from sumo_busband.plan import Decision, Plan
from sumo_busband.planning.selection.criterion import CommonCycle, Criterion
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.timing.limits import with_min_green


def candidate_of(name: str, plan: Plan) -> Candidate:
    return Candidate(name, tuple(plan.signals.values()))


def existing_candidate(plan: Plan) -> Candidate:
    """Even the existing timings get the user's minimum green."""
    return Candidate("existing timings", tuple(map(with_min_green, plan.existing.network.signals.values())))


def criterion_for(timings: Plan, options: Options) -> Criterion:
    """Under --cycle, it binds the signals that these `timings` have on the cycle."""
    if options.cycle_range is None:
        return Criterion()
    return Criterion(CommonCycle.kept_by(timings.signals, *options.cycle_range))


def with_chosen(plan: Plan, decision: Decision, options: Options) -> Plan:
    """The plan with the programs that were chosen, if any were."""
    if decision.chosen is None:
        return plan
    return restated(plan, options, decision.chosen.signals)
