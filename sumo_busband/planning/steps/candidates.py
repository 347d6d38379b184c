"""Between plans and `select`: a plan as a candidate, what the options allow, and the plan that was chosen."""

from dataclasses import replace

from sumo_busband.bands.timings import restated
from sumo_busband.options import Options
from sumo_busband.plan import Decision, Plan
from sumo_busband.planning.selection.criterion import FOR_BUSES, USUAL_WEIGHTS, CommonCycle, Criterion
from sumo_busband.planning.selection.history import Candidate
from sumo_busband.planning.steps.settings import CHOOSING
from sumo_busband.search.shortlist import car_cap_of_timings
from sumo_busband.timing.groups import signal_groups
from sumo_busband.timing.limits import with_min_green


def candidate_of(name: str, plan: Plan) -> Candidate:
    return Candidate(name, tuple(plan.signals.values()))


def existing_candidate(plan: Plan) -> Candidate:
    return Candidate("existing timings", tuple(plan.existing.network.signals.values()))


def least_change(plan: Plan) -> Candidate:
    """The existing timings, with the user's minimum green where they lack it."""
    existing = existing_candidate(plan)
    signals = tuple(map(with_min_green, existing.signals))
    if signals == existing.signals:
        return existing
    return Candidate("existing timings, with the minimum green", signals)


def criterion_for(timings: Plan, options: Options) -> Criterion:
    """For a finished plan against the existing timings. --cycle binds the signals that these `timings` have on it."""
    existing = timings.existing.network.signals.values()
    criterion = Criterion(ruled_out=frozenset(signal for signal in existing if with_min_green(signal) != signal))
    if options.cycle_range is not None:
        criterion = replace(criterion, cycle=CommonCycle.kept_by(timings.signals, *options.cycle_range))
    if options.max_car_loss is not None:
        criterion = replace(criterion, weights=FOR_BUSES, car_cap=options.max_car_loss / 100)
    return criterion


def criterion_for_timings(timings: Plan, options: Options) -> Criterion:
    """The same for timings that may yet get priority, which then has first call on what cars may lose."""
    criterion = criterion_for(timings, options)
    if options.priority:
        return replace(criterion, weights=USUAL_WEIGHTS, car_cap=car_cap_of_timings(options))
    return criterion


def groupings(plan: Plan) -> list[list[list[str]]]:
    """The signals in large groups, in small ones, and each alone."""
    network = plan.existing.network
    return [signal_groups(network, within=seconds) for seconds in (CHOOSING.platoon_reach, CHOOSING.queue_reach, 0.0)]


def with_chosen(plan: Plan, decision: Decision, options: Options) -> Plan:
    """The plan with the programs that were chosen, if any were."""
    if decision.chosen is None:
        return plan
    return restated(plan, options, decision.chosen.signals)
