"""Improving a plan in SUMO: the flow model proposes, runs correct it, and fresh seeds have the last word."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from sumo_busband.bands.timings import assess, with_separate_cycles
from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.options import Conditions, Engine, Execution, Options, Refining
from sumo_busband.plan import Plan
from sumo_busband.planning.refinement.decide import open_trial, with_priority
from sumo_busband.planning.refinement.focus import without_distant_cars
from sumo_busband.planning.refinement.proposals import Proposer, Signals
from sumo_busband.planning.refinement.race import Entry, Race
from sumo_busband.runtime.budget import Budget
from sumo_busband.scenario.reader import Scenario
from sumo_busband.search.auto import auto_plans, in_force, plan_from
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.calibrate import calibrated
from sumo_busband.simulation.execution.executors import open_executor

SEARCH_SEEDS, FRESH_SEEDS = 1000, 500_000
FINAL_SHARE, FEWEST_FINAL_SEEDS, MOST_FINAL_SEEDS = 0.05, 2, 10
PLANNING_SHARE = 0.15
PROPOSALS, RETURNING = 4, 2
WIDE_ROUNDS = (2, 7, 15, 31)
"""Rounds that also search all cycles anew. The others only vary the leader."""
TUNING_SHARE = 0.4
"""Of the time, for switching rules where they are asked for."""


def refine(
    scenario: Scenario,
    seconds: float,
    *,
    refine_runs: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    engine: Engine = Conditions.engine,
    patience: float = Conditions.patience,
    progress: Callable[[float, float], None] | None = None,
    **options: Any,
) -> Plan:
    """Calibrate, plan and improve the plan in SUMO, within `seconds` in all. `options` are those of `optimize`.

    The plan stands only if, on fresh seeds, it has less person delay than the existing timings and no more bus delay.
    The calibration run and two such seeds are made even where they overrun the budget.
    With `refine_runs` the search ends with the round that reaches so many runs, and repeats if `seconds` is ample.
    """
    chosen = Options(**options)
    Refining(refine=seconds, refine_runs=refine_runs)
    if chosen.model != "auto":
        raise InputError(f"refining needs the model 'auto', since it would not keep '{chosen.model}' pure")
    if chosen != chosen.passive:
        clock, where = Budget(seconds), Execution.among(locals())
        shared = {**vars(where), **vars(chosen.passive), "refine_runs": refine_runs, "progress": progress}
        passive = refine(scenario, seconds * (1 - TUNING_SHARE), **shared)
        with open_trial(scenario, chosen, where, lambda: None) as trial:
            return with_priority(trial, passive, chosen, seconds=clock.remaining, runs=refine_runs or math.inf)
    budget = Budget(seconds)
    conditions = Conditions.among(vars(chosen) | {"engine": engine, "patience": patience})

    def report() -> None:
        if progress:
            progress(min(budget.elapsed, seconds), seconds)

    limited = replace(chosen, time_limit=min(chosen.time_limit or math.inf, PLANNING_SHARE * seconds))
    unrefined = auto_plans(chosen.applied_to(scenario.network), limited, lambda *_: report(), "all")
    if unrefined[0].cut_short == "interrupt":
        return unrefined[0]
    with open_executor(jobs, scheduler) as executor:
        scenario, routes = calibrated(scenario, conditions=conditions, executor=executor)
        whole, network = Bench(scenario, conditions), chosen.applied_to(scenario.network)
        part = copy(whole)
        part.bundle = without_distant_cars(whole.bundle, network, routes)
        existing, proposer = tuple(network.signals.values()), Proposer(network, chosen)
        race = Race(part, executor, Entry(existing, part.variant()), report, learns=True)
        firsts = [tuple(map(proposer.as_searched, plan.signals.values())) for plan in unrefined]
        proposals = PROPOSALS if refine_runs else max(PROPOSALS, executor.workers)
        with budget.interruptible():
            _search(
                race,
                proposer,
                partial(_entry, part, network, chosen),
                firsts,
                budget,
                proposals,
                refine_runs or math.inf,
            )
            check = Race(whole, executor, Entry(existing, whole.variant()), report)
            check.leader = _entry(whole, network, chosen, race.leader.signals)
            stands, verdict = _final_check(race, check, budget, 1 if refine_runs else executor.workers)
    plan = plan_from(assess(network, chosen), race.leader.signals if stands else existing, chosen, budget)
    if chosen.retime and stands:
        plan = with_separate_cycles(plan, "they did best of all the plans that were raced in SUMO")
    findings = Finding("verdict", "", verdict), *plan.findings
    return replace(plan, findings=findings, cut_short="interrupt" if budget.interrupted else None)


def _entry(bench: Bench, network: Network, options: Options, signals: Signals) -> Entry:
    programs = in_force(network, signals, options).signals.values()
    return Entry(
        signals, bench.variant((each for each in programs if each != network.signals[each.id]), "a proposed plan")
    )


def _search(
    race: Race,
    proposer: Proposer,
    entry_of: Callable[[Signals], Entry],
    unrefined: Sequence[Signals],
    budget: Budget,
    proposals: int,
    runs: float,
) -> None:
    """The unrefined plans race first, the default's among them, so that more freedom cannot cost."""
    reserve, found = FINAL_SHARE * budget.remaining, list(unrefined)
    for number in count():
        left = budget.less(max(reserve, 2.2 * FEWEST_FINAL_SEEDS * race.seconds_a_run))
        if number:
            if left.remaining < 2 * race.seconds_a_run + 1 or race.runs >= runs or not proposer.free:
                return
            thinking = left.share(0.25)
            found = proposer.anew(race, number, proposals // 2, thinking) if number in WIDE_ROUNDS and race.seen else []
            found += proposer.nearby(race, number, proposals - len(found), thinking)
        tried = {entry.signals for entry in race.entries}
        challengers = [entry_of(signals) for signals in dict.fromkeys(found) if signals not in tried]
        challengers += race.runners_up(RETURNING) if number == 1 else []
        race.round(challengers, SEARCH_SEEDS + number, left)
        if not number and challengers and not any(entry.runs for entry in challengers):
            race.leader = challengers[0]  # no time to race, so the model's favourite is checked
            return


def _final_check(race: Race, check: Race, budget: Budget, workers: int) -> tuple[bool, str]:
    """Whether the race's leader stands in whole runs of the whole scenario, and why in words."""
    plan, existing = check.leader, check.existing
    searched = f"{race.runs} runs of {len(race.entries) - 1} plans"
    if len(race.entries) == 1:
        return False, "The existing timings are kept: the search found no others to try."
    if race.leader is race.existing:
        return False, f"The existing timings are kept: in {searched}, none did better."
    affordable = int(0.8 * budget.remaining / (2 * race.seconds_a_run or 1))
    seeds = range(FRESH_SEEDS, FRESH_SEEDS + min(max(affordable, FEWEST_FINAL_SEEDS), max(MOST_FINAL_SEEDS, workers)))
    pairs = [(entry, seed) for seed in seeds for entry in (existing, plan)]
    check.run(pairs[: 2 * FEWEST_FINAL_SEEDS], budget.unlimited())
    check.run(pairs, budget)
    done = [seed for seed in seeds if seed in plan.runs and seed in existing.runs]
    if not done and budget.interrupted:
        return True, f"This is the best plan after {searched}. It was not checked on fresh seeds: validate it."
    if not done:
        return False, "The existing timings are kept: SUMO failed under the best plan on fresh seeds."
    person, bus = ((existing.mean(name, done), plan.mean(name, done)) for name in ("person_delay", "bus_delay"))
    figures = (
        f"on {len(done)} fresh seeds, person delay went from {person[0]:.1f} to {person[1]:.1f} s "
        f"and bus delay from {bus[0]:.1f} to {bus[1]:.1f} s"
    )
    if person[1] < person[0] and bus[1] <= bus[0]:
        return True, f"Refined in {searched}; {figures}."
    return False, f"The existing timings are kept: with the best of {searched}, {figures}."
