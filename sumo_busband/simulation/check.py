"""`check`: judges the lights of anyone's plan against the scenario's own, with no traffic run."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sumo_busband.errors import InputError
from sumo_busband.findings import Judgement
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.scenario.edits import edits_among, ignored_edits
from sumo_busband.scenario.plan_reader import Files, apply_plan, plan_paths
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.judging import Judge, own_switches, runs_for, watch_all
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle, RefusalError, pack_streets
from sumo_busband.sumo.logics import read_logic
from sumo_busband.sumo.plan_file import plan_file

ONE_DAY = 86400.0
"""Seconds from the begin within which a plan's switches are watched, even if the scenario ends sooner."""


def check(scenario: Scenario, plan: Plan | Files = (), *, walking_speed: float = Options.walking_speed) -> Judgement:
    """The breaches of a Plan, of an additional file, or of a list of files that are loaded together.

    A breach is what the plan does and the scenario does not. With no plan, the `findings` are the faults of the
    scenario's own lights. A crossing must be cleared at `walking_speed`, in m/s.
    """
    if not scenario.network.signals:
        raise InputError(f"{scenario.net_file}: has no signal whose lights could be checked")
    scenario = replace(scenario, network=Options(walking_speed=walking_speed).applied_to(scenario.network))
    if isinstance(plan, Plan):
        if plan.signals.keys() != scenario.network.signals.keys():
            raise InputError("the plan was made for other signals; check it on the scenario that it came from")
    elif paths := plan_paths(plan):
        apply_plan(scenario, paths)  # which names the line of a fault, where SUMO would not
    return judged(scenario, plan)


def judged(scenario: Scenario, plan: Plan | Files) -> Judgement:
    """As `check`, for a plan that is known to fit the scenario."""
    streets = pack_streets(scenario.setup)
    paths = plan.files if isinstance(plan, Plan) else plan_paths(plan)
    try:
        if paths:
            judgement = _of_plan(scenario, streets, streets.with_additional_files(paths))
            return replace(judgement, findings=tuple(ignored_edits(scenario, paths)))
        if isinstance(plan, Plan):
            return _of_plan(scenario, streets, streets.with_additional(plan_file(plan)))
        return _of_own_lights(scenario, streets)
    except RefusalError as refusal:
        origin = ", ".join(map(str, paths)) or scenario.config or scenario.net_file
        raise InputError(f"{origin}: SUMO stops while it runs these lights ({refusal}); mend the file") from None


def _of_plan(scenario: Scenario, streets: Bundle, bundle: Bundle) -> Judgement:
    """Only the signals that the plan names are judged."""
    network = scenario.network
    added = [name for name in bundle.files if name not in streets.files]
    roots = [root for _, root in bundle.documents(added, "tlLogic", "WAUT", "wautJunction")]
    logics = [logic for root in roots for logic in root.iter("tlLogic")]
    named = {logic.get("id") for logic in logics}
    named |= {each.get("junctionID") for root in roots for each in root.iter("wautJunction")}
    existing = [signal for signal in network.signals.values() if signal.id in named]
    if not existing:
        return Judgement((), (), (), scenario.begin, network.end)

    whole = (logic for logic in logics if logic.find("phase") is not None)
    programs = [read_logic(logic, scenario.begin, network.step) for logic in whole]
    planned_switches = (time for time in _switch_times(roots) if time < max(network.end, scenario.begin + ONE_DAY))
    switches = [*planned_switches, *own_switches(existing, network.end)]
    runs = runs_for([*existing, *programs], scenario.begin, network.end, max(switches, default=None))
    breaches = Judge(streets, runs).breaches(existing, watch_all(bundle, runs))
    return Judgement(tuple(breaches), (), _ids(existing), scenario.begin, runs[0].end)


def _switch_times(roots: Sequence[xml.Element]) -> Iterator[float]:
    for root in roots:
        for schedule in root.iter("WAUT"):
            for switch in schedule.iter("wautSwitch"):
                yield xml.time(schedule, "refTime", 0.0) + xml.time(switch, "time", 0.0)


def _of_own_lights(scenario: Scenario, streets: Bundle) -> Judgement:
    signals = list(scenario.network.signals.values())
    if not signals:
        return Judgement((), (), (), scenario.begin, scenario.network.end)
    end = scenario.network.end
    runs = runs_for(signals, scenario.begin, end, max(own_switches(signals, end), default=None))
    faults = Judge(streets, runs).own_faults(signals)
    findings = [replace(fault.finding, message=fault.message) for fault in faults]
    findings += edits_among(scenario.network.findings)
    return Judgement((), tuple(findings), _ids(signals), scenario.begin, runs[0].end)


def _ids(signals: Sequence[Signal]) -> tuple[str, ...]:
    return tuple(signal.id for signal in signals)
