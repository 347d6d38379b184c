"""Improving a plan in SUMO: the flow model proposes, runs correct it, and fresh seeds have the last word."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from sumo_busband.assessment import assess, with_separate_cycles
from sumo_busband.auto import in_force, plan_from
from sumo_busband.bands.planner import band_start
from sumo_busband.delay.design import Designer
from sumo_busband.delay.model import KERNEL, FlowModel
from sumo_busband.errors import InputError
from sumo_busband.network import Finding, Network
from sumo_busband.options import Conditions, Engine, Execution, Options, Refining
from sumo_busband.plan import Plan
from sumo_busband.refinement.capacities import capacity_factors, with_capacities
from sumo_busband.refinement.decide import open_trial, with_priority
from sumo_busband.refinement.race import Entry, Race
from sumo_busband.runtime.budget import Budget
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.calibrate import calibrate
from sumo_busband.simulation.execution.executors import open_executor

SEARCH_SEEDS, FRESH_SEEDS = 1000, 500_000
FINAL_SHARE, FEWEST_FINAL_SEEDS, MOST_FINAL_SEEDS = 0.12, 2, 10
PROPOSALS, RETURNING = 4, 2
WIDE_ROUNDS = (0, 1, 3, 7, 15)
"""Rounds that search all cycles anew, and give the runners-up another chance. The others vary the leader."""
REMEMBERED = 20
"""The latest plans, whose runs correct the model together with the leader's and the existing timings'."""
TUNING_SHARE = 0.4
"""Of the time, for switching rules where they are asked for."""
CAPACITY_DOUBT = 0.06
BUS_EMPHASES = (0.6, 1.0, 1.5, 2.5)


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
        whole, where = Budget(seconds), Execution.among(locals())
        shared = {**vars(where), **vars(chosen.passive), "refine_runs": refine_runs, "progress": progress}
        passive = refine(scenario, seconds * (1 - TUNING_SHARE), **shared)
        with open_trial(scenario, chosen, where, lambda: None) as trial:
            return with_priority(trial, passive, chosen, seconds=whole.remaining, runs=refine_runs or math.inf)
    derived = chosen.applied_to(scenario.network)
    KERNEL.load()
    budget = Budget(seconds)
    conditions = Conditions.among(vars(chosen) | {"engine": engine, "patience": patience})

    def report() -> None:
        if progress:
            progress(min(budget.elapsed, seconds), seconds)

    with budget.interruptible():
        banded = band_start(derived, chosen, budget.share(0.05)).network
        unrefined = [
            Designer(FlowModel(derived), banded, chosen, keep_splits=keep).best(budget.share(0.2)).signals
            for keep in (False, True)[: 1 + chosen.retime]
        ]
    with open_executor(jobs, scheduler) as executor:
        scenario = calibrate(scenario, conditions=conditions, executor=executor)
        bench, network = Bench(scenario, conditions), chosen.applied_to(scenario.network)
        existing = tuple(network.signals.values())
        race = Race(bench, executor, Entry(existing, bench.variant()), report)
        proposer = _PlanProposer(bench, network, chosen, banded)
        with budget.interruptible():
            _search(
                race,
                proposer,
                [proposer.entry(signals) for signals in dict.fromkeys(unrefined)],
                budget,
                PROPOSALS if refine_runs else max(PROPOSALS, executor.workers),
                refine_runs or math.inf,
            )
            stands, verdict = _final_check(race, budget, 1 if refine_runs else executor.workers)
    timings = assess(network, chosen)
    plan = plan_from(timings, race.leader.signals if stands else existing, chosen, budget)
    if chosen.retime and stands:
        plan = with_separate_cycles(plan, "they did best of all the plans that were raced in SUMO")
    findings = Finding("verdict", "", verdict), *plan.findings
    return replace(plan, findings=findings, cut_short="interrupt" if budget.interrupted else None)


def _search(
    race: Race, proposer: "_PlanProposer", unrefined: Sequence[Entry], budget: Budget, proposals: int, runs: float
) -> None:
    """The unrefined plans race too, the default's among them, so that more freedom cannot leave the user with less."""
    race.entries += [entry for entry in unrefined if entry.signals != race.existing.signals]
    reserve = FINAL_SHARE * budget.remaining
    for number in count():
        left = budget.less(max(reserve, 2 * (FEWEST_FINAL_SEEDS + 1) * race.seconds_a_run))
        if number and (left.remaining < 3 * race.seconds_a_run + 1 or race.runs >= runs):
            return
        challengers = proposer.propose(race, number, proposals, left.share(0.25))
        challengers += race.runners_up(RETURNING) if number in WIDE_ROUNDS else []
        race.round(challengers, SEARCH_SEEDS + number, left)


class _PlanProposer:
    def __init__(self, bench: Bench, network: Network, options: Options, banded: Network) -> None:
        self._bench, self._network, self._options, self._banded = bench, network, options, banded

    def propose(self, race: Race, number: int, wanted: int, budget: Budget) -> list[Entry]:
        """New timings that the model, corrected by the runs so far, thinks well of."""
        if self._options.time_limit:
            budget = budget.less(max(0.0, budget.remaining - self._options.time_limit))
        known = dict.fromkeys((race.existing, race.leader, *race.entries[-REMEMBERED:]))
        seen = [(entry.signals, entry.delays) for entry in known if entry.delays is not None]
        factors = capacity_factors(self._network, seen) if seen else {}
        if number in WIDE_ROUNDS:
            designer = self._designer(with_capacities(self._network, factors), 1.0, 0.5)
            found = [candidate.signals for candidate in designer.finalists(budget, seed=number)[:wanted]]
        else:
            seeds = range(number * wanted, (number + 1) * wanted)
            found = [self._variation(race.leader.signals, factors, seed, budget) for seed in seeds]
        tried = {entry.signals for entry in race.entries}
        return [self.entry(signals) for signals in dict.fromkeys(found) if signals not in tried]

    def _variation(
        self, leader: Sequence[Signal], factors: dict[str, float], seed: int, budget: Budget
    ) -> tuple[Signal, ...]:
        """The leader, improved for one draw from what is still in doubt: the capacities, and what buses are worth."""
        rng = np.random.default_rng(seed)
        doubted = {lane: factors.get(lane, 1.0) * rng.lognormal(0, CAPACITY_DOUBT) for lane in self._network.lanes}
        designer = self._designer(with_capacities(self._network, doubted), rng.choice(BUS_EMPHASES), 0.15)
        start = designer.annealer.candidate(leader)
        return designer.varied(start, seed, budget).signals

    def _designer(self, network: Network, emphasis: float, effort: float) -> Designer:
        model = FlowModel(replace(network, car_load=network.car_load / emphasis))
        return Designer(model, self._banded, self._options, effort)

    def entry(self, signals: Iterable[Signal]) -> Entry:
        signals = tuple(signals)
        programs = in_force(self._network, signals, self._options).signals.values()
        changed = (program for program in programs if program != self._network.signals[program.id])
        return Entry(signals, self._bench.variant(changed, "a proposed plan"))


def _final_check(race: Race, budget: Budget, workers: int) -> tuple[bool, str]:
    """Whether the leader stands, and why in words."""
    if race.leader is race.existing and not any(entry.runs for entry in race.entries[1:]):
        race.leader = race.entries[:2][-1]  # there was no time to race, so the model's favourite is checked
    plan, existing = race.leader, race.existing
    searched = f"{race.runs} runs of {len(race.entries) - 1} plans"
    if plan is existing:
        return False, f"The existing timings are kept: in {searched}, none did better."
    affordable = int(0.9 * budget.remaining / (2 * race.seconds_a_run or 1))
    seeds = range(FRESH_SEEDS, FRESH_SEEDS + min(max(affordable, FEWEST_FINAL_SEEDS), max(MOST_FINAL_SEEDS, workers)))
    pairs = [(entry, seed) for seed in seeds for entry in (existing, plan)]
    race.run(pairs[: 2 * FEWEST_FINAL_SEEDS], budget.unlimited())
    race.run(pairs, budget)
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
